//! Says what the parts of a drawing mean, for pictures that answer the pointer.
//!
//! The classic look reports an instant for each column of pixels. The modern look and calendar
//! periods report each row: the time that it covers, in a named zone, and values with their unit.

use std::collections::HashMap;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::si::Power;
use rrdgraph_base::time::{MINUTE, Unit};
use rrdgraph_draw::scene::{AnnotatedSeries, Annotations, Item, Rect};

use super::columns::{ColumnKind, Stacker};
use super::drawing::PaintedEntry;
use super::labels::Labeller;
use super::round::LabelUnit;
use super::{Chart, Drawing, Grid, LabelFormat, Plot, PlotData, Shape, Style, Units};

/// Each takes some eight bytes of the file.
const MAX_VALUES: usize = 2_000_000;

/// `names` has what to call each plot if the legend does not say.
pub fn annotate(chart: &Chart, drawing: &Drawing, names: Vec<String>) -> Result<Annotations> {
    let (frame, columns) = (drawing.frame, &drawing.columns);
    if (chart.plots.len() + 1).saturating_mul(columns.len()) > MAX_VALUES {
        return Err(Error::limit("values in an interactive picture", MAX_VALUES));
    }
    let by_pixel = columns.kind == ColumnKind::Pixels;
    let plot_of = |entry: &PaintedEntry| chart.legend.as_ref()?.entries[entry.index].plot;
    let entries: HashMap<_, _> =
        drawing.entries.iter().filter_map(|entry| Some((plot_of(entry)?, entry))).collect();
    let owners = owners(chart, |plot| entries.contains_key(&plot));
    let mut stacker = Stacker::new(chart, columns);
    let series = |(index, (plot, name)): (usize, (&Plot, String))| {
        let entry = entries.get(&index);
        let legend = entry.map(|entry| shown_text(&drawing.scene.items[entry.items.clone()]));
        let listed = plot.color.alpha > 0.0 && (by_pixel || owners[index].is_none());
        let mut heights = stacker.stack(plot).values.to_vec();
        drawing.scales[plot.axis].to_heights(&mut heights);
        let marked =
            listed && columns.kind == ColumnKind::Rows && !matches!(plot.shape, Shape::Tick(_));
        AnnotatedSeries {
            name: legend.filter(|text| !text.is_empty()).unwrap_or(name),
            color: chart.look.legible(plot.color),
            values: match stacker.sample(plot.data) {
                _ if !listed => Vec::new(),
                values if by_pixel => values.iter().map(|&v| number(chart, plot, v)).collect(),
                values => quantities(chart, plot, values),
            },
            heights: if marked { heights } else { Vec::new() },
            belongs_to: owners[index],
            items: drawing.plot_items[index].clone(),
            entry: entry.map(|entry| entry.text_box),
        }
    };
    let series = chart.plots.iter().zip(names).enumerate().map(series).collect();
    let [x, y, width, height] =
        [frame.left, frame.top, frame.width, frame.height].map(|v| v as f64);
    let (back, times, edges) = if by_pixel {
        let times = columns.beginnings().iter().map(|&time| chart.clock.strftime("%a %F %T", time));
        // A stair lies to the left of its column, and a slope's point on it.
        (if chart.look.slopes { 0.5 } else { 1.0 }, times.collect(), Vec::new())
    } else {
        let times = columns.bounds.windows(2).map(|row| stretch(chart, row[0], row[1]));
        let edges = columns.bounds.iter().map(|&time| frame.exact_x(chart.span, time));
        (0.0, times.collect::<Vec<_>>(), edges.collect())
    };
    Ok(Annotations {
        title: shown_text(&drawing.scene.items[drawing.title_items.clone()]),
        columns: Rect { x: x - back, y, width, height },
        times: times.iter().map(|time| chart.clock.locale.readable(time).into_owned()).collect(),
        edges,
        series,
        ink: chart.look.colors.font,
        paper: chart.look.colors.back,
    })
}

/// A plot with no legend of its own belongs to the first of its colour that has one, as a band or a
/// fill belongs to its line.
fn owners(chart: &Chart, has_legend: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
    let hue = |plot: &Plot| [plot.color.red, plot.color.green, plot.color.blue].map(f64::to_bits);
    let named = chart.plots.iter().enumerate().rev().filter(|&(index, _)| has_legend(index));
    let by_hue: HashMap<_, _> = named.map(|(index, plot)| (hue(plot), index)).collect();
    let owner = |(index, plot)| by_hue.get(&hue(plot)).copied().filter(|_| !has_legend(index));
    chart.plots.iter().enumerate().map(owner).collect()
}

/// The words that some items show, free of markup.
fn shown_text(items: &[Item]) -> String {
    let runs = items.iter().filter_map(|item| match item {
        Item::Glyphs(run, _) => Some(run.text()),
        _ => None,
    });
    runs.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

/// The time that a row covers, and its zone.
fn stretch(chart: &Chart, from: i64, to: i64) -> String {
    let shown = |format: &str, time| chart.clock.strftime(format, time);
    match chart.periods.as_ref().map(|periods| periods.unit) {
        Some(Unit::Year) => return shown("%Y %Z", from),
        Some(Unit::Month) => return shown("%b %Y %Z", from),
        Some(Unit::Week) => return shown("%a %F – ", from) + &shown("%a %F %Z", to - 1),
        Some(Unit::Day) => return shown("%a %F %Z", from),
        _ => {}
    }
    let time = if from % MINUTE == 0 && to % MINUTE == 0 { "%R" } else { "%T" };
    let same = |format| shown(format, from) == shown(format, to);
    let (zone, date) =
        (if same("%Z") { "" } else { " %Z" }, if same("%F") { "" } else { "%a %F " });
    shown(&format!("%a %F {time}{zone} – "), from) + &shown(&format!("{date}{time} %Z"), to)
}

/// The digits and the prefix of a value.
fn scaled(chart: &Chart, plot: &Plot, value: f64) -> (String, &'static str) {
    let axis = &chart.axes[plot.axis];
    let directive = Directive::fixed(0, 2).with_mark(chart.clock.locale.decimal_mark());
    let plain = !value.is_finite() || (0.1..1.0).contains(&value.abs());
    let power = Power::of(if plain { 1.0 } else { value }, axis.base);
    (directive.format(value / power.factor), power.prefix().trim_start())
}

fn number(chart: &Chart, plot: &Plot, value: f64) -> String {
    let (digits, prefix) = scaled(chart, plot, value);
    if value.is_nan() { "-".to_owned() } else { format!("{digits} {prefix}").trim_end().to_owned() }
}

/// Values as their axis writes them, with its format's unit or else its caption.
fn quantities(chart: &Chart, plot: &Plot, values: &[f64]) -> Vec<String> {
    let axis = &chart.axes[plot.axis];
    let captions = [&axis.caption, &chart.right_caption].map(|caption| caption.text.trim());
    let caption = if captions[0].is_empty() && plot.axis > 0 { captions[1] } else { captions[0] };
    // A long caption is no unit, and every value would repeat it.
    let caption = if caption.chars().count() <= 24 { caption } else { "" };
    let joint = if is_unit_symbol(caption) { "" } else { " " };
    let unscaled =
        axis.exponent == Some(0) || chart.look.style == Style::Modern && is_narrow(values);
    let format = if matches!(axis.format, LabelFormat::Hidden) {
        &LabelFormat::Number(None)
    } else {
        &axis.format
    };
    let mut texts = Labeller::new(&chart.clock, true).all(format, values, |labeller, template| {
        let two_places = |value: f64| labeller.number(Directive::fixed(0, 2), value);
        let quantity = |&value: &f64| {
            let (digits, prefix) = match (axis.grid, template) {
                (_, Some(template)) if !template.has_prefix() => {
                    let size =
                        axis.base.powf(axis.exponent.map_or(0, |exponent| exponent / 3) as f64);
                    let precision = template.directive.precision.max(2);
                    (
                        labeller
                            .number(Directive { precision, ..template.directive }, value / size),
                        String::new(),
                    )
                }
                (Grid::Round(units @ (Units::Binary | Units::Seconds)), _) if value.is_finite() => {
                    let unit = LabelUnit::of(value.abs(), units, axis.base);
                    (two_places(value / unit.size), unit.name)
                }
                _ if unscaled => (two_places(value), String::new()),
                _ => {
                    let (digits, prefix) = scaled(chart, plot, value);
                    (digits, prefix.to_owned())
                }
            };
            let text = template.map_or_else(
                || format!("{digits} {prefix}{joint}{caption}"),
                |template| template.fill(&digits, &prefix),
            );
            // The bar parts the values in the file.
            text.replace('|', "¦").split_whitespace().collect::<Vec<_>>().join(" ")
        };
        values.iter().map(quantity).collect()
    });
    let partial = if let PlotData::Periods { partial, .. } = plot.data { partial } else { &[] };
    for (row, (text, value)) in texts.iter_mut().zip(values).enumerate() {
        if value.is_nan() {
            *text = "-".to_owned();
        } else if partial.get(row) == Some(&true) {
            text.push_str(" (partly known)");
        }
    }
    texts
}

/// Whether a prefix can be written onto it, as in `kB/s`.
fn is_unit_symbol(caption: &str) -> bool {
    const SYMBOLS: [&str; 12] = ["A", "B", "Hz", "J", "Pa", "V", "W", "Wh", "b", "bit", "bps", "s"];
    SYMBOLS.contains(&caption.strip_suffix("/s").unwrap_or(caption))
}

/// Whether large values differ so little that a prefix would round the differences away.
fn is_narrow(values: &[f64]) -> bool {
    let known = || values.iter().copied().filter(|value| value.is_finite());
    let (low, high) = (known().fold(f64::MAX, f64::min), known().fold(f64::MIN, f64::max));
    (1000.0..1e12).contains(&low.abs()) && high > low && high - low < low.abs() / 20.0
}
