//! Says what the parts of a drawing mean.

use std::collections::HashMap;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::si::Power;
use rrdgraph_draw::scene::{AnnotatedSeries, Annotations, Item, Rect};

use super::draw::PaintedEntry;
use super::{Chart, Drawing, Plot, columns};

/// Each takes some eight bytes of the file.
const MAX_VALUES: usize = 2_000_000;

/// `names` has what to call each plot if the legend does not say.
pub fn annotate(chart: &Chart, drawing: &Drawing, names: Vec<String>) -> Result<Annotations> {
    let frame = drawing.frame;
    if (chart.plots.len() + 1).saturating_mul(frame.width as usize) > MAX_VALUES {
        return Err(Error::limit("values in an interactive picture", MAX_VALUES));
    }
    let times = columns::times(chart.span, frame.width as usize);
    let plot_of = |entry: &PaintedEntry| chart.legend.as_ref()?.entries[entry.index].plot;
    let entries: HashMap<_, _> =
        drawing.entries.iter().filter_map(|entry| Some((plot_of(entry)?, entry))).collect();
    let series = |(index, (plot, name)): (usize, (&Plot, String))| {
        let entry = entries.get(&index);
        let legend = entry.map(|entry| shown_text(&drawing.scene.items[entry.items.clone()]));
        AnnotatedSeries {
            name: legend.filter(|text| !text.is_empty()).unwrap_or(name),
            color: chart.look.legible(plot.color),
            values: if plot.color.alpha > 0.0 { values(chart, plot, &times) } else { Vec::new() },
            heights: Vec::new(),
            belongs_to: None,
            items: drawing.plot_items[index].clone(),
            entry: entry.map(|entry| entry.text_box),
        }
    };
    // A stair lies to the left of its column, and a slope's point on it.
    let x = frame.left as f64 - if chart.look.slopes { 0.5 } else { 1.0 };
    let colors = &chart.look.colors;
    Ok(Annotations {
        title: shown_text(&drawing.scene.items[drawing.title_items.clone()]),
        columns: Rect {
            x,
            y: frame.top as f64,
            width: frame.width as f64,
            height: frame.height as f64,
        },
        times: times.iter().map(|&time| chart.clock.strftime("%a %F %T", time)).collect(),
        edges: Vec::new(),
        series: chart.plots.iter().zip(names).enumerate().map(series).collect(),
        ink: colors.font,
        paper: colors.back,
    })
}

/// The words that some items show, free of markup.
fn shown_text(items: &[Item]) -> String {
    let runs = items.iter().filter_map(|item| match item {
        Item::Glyphs(run, _) => Some(run.text()),
        _ => None,
    });
    runs.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

/// The plot's own values, not stacked.
fn values(chart: &Chart, plot: &Plot, times: &[i64]) -> Vec<String> {
    let directive = Directive::fixed(0, 2).with_mark(chart.clock.locale.decimal_mark());
    let shown = |value: f64| {
        let plain = !value.is_finite() || (0.1..1.0).contains(&value.abs());
        let power = Power::of(if plain { 1.0 } else { value }, chart.axes[plot.axis].base);
        let number =
            if value.is_nan() { "-".to_owned() } else { directive.format(value / power.factor) };
        format!("{number} {}", power.prefix()).trim_end().to_owned()
    };
    columns::samples(plot.data, times).into_iter().map(shown).collect()
}
