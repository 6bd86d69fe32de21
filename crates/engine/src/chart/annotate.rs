//! Says what the parts of a drawing mean, for pictures that answer the pointer.
//!
//! The classic look reports an instant for each column of pixels. The modern look and calendar
//! periods report each row: the time that it covers, in a named zone, and values with their unit.

use std::collections::{HashMap, HashSet};

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::si::Power;
use rrdgraph_base::time::{MINUTE, Unit};
use rrdgraph_base::unit::{self, Prefixes};
use rrdgraph_draw::scene::{AnnotatedSeries, Annotations, Color, Item, Layer, Rect};

use super::columns::{ColumnKind, Stacker};
use super::labels::Labeller;
use super::scale::Scale;
use super::{Chart, Drawing, Grid, LabelFormat, Plot, Shape, Stacking, Style};

/// Each takes some eight bytes of the file.
const MAX_VALUES: usize = 2_000_000;

/// `names` has what to call each plot if the legend does not say.
pub fn annotate(chart: &Chart, drawing: &Drawing, names: Vec<String>) -> Result<Annotations> {
    let (frame, columns) = (drawing.frame, &drawing.columns);
    if (chart.plots.len() + 1).saturating_mul(columns.len()) > MAX_VALUES {
        return Err(Error::limit("values in an interactive picture", MAX_VALUES));
    }
    let by_pixel = columns.kind == ColumnKind::Pixels;
    let entries: HashMap<_, _> =
        drawing.entries.iter().filter_map(|entry| Some((entry.plot?, entry))).collect();
    let rows = chart.legend.iter().flat_map(|legend| &legend.tables).flat_map(|table| &table.rows);
    let whole_names: HashMap<_, _> = rows.filter_map(|row| Some((row.plot?, &row.name))).collect();
    let owners = owners(chart, |plot| entries.contains_key(&plot));
    let stacks = stacks(chart);
    let [mut stacker, mut unstacked] = [(); 2].map(|()| Stacker::new(chart, columns));
    let series = |(index, (plot, name)): (usize, (&Plot, String))| {
        let entry = entries.get(&index);
        let shown = || entry.map(|entry| shown_text(&drawing.scene.items[entry.items.clone()]));
        // A table may cut a name short, or have numbers after it.
        let legend = whole_names.get(&index).map(|&name| name.clone()).or_else(shown);
        let listed = plot.color.alpha > 0.0 && (by_pixel || owners[index].is_none());
        let mut heights = stacker.stack(plot).values.to_vec();
        // A layer or a tint is drawn without its peaks, but has them all the same.
        let alone = Plot { stacking: Stacking::Alone, color: Color::hex(0xFF), ..plot.clone() };
        let peaks = unstacked.stack(&alone).extremes.map(|[_, highs]| highs.to_vec());
        drawing.scales[plot.axis].to_heights(&mut heights);
        let marked =
            listed && columns.kind == ColumnKind::Rows && !matches!(plot.shape, Shape::Tick(_));
        AnnotatedSeries {
            name: legend.filter(|text| !text.is_empty()).unwrap_or(name),
            color: chart.look.legible(plot.color),
            values: match stacker.sample(plot.data) {
                _ if !listed => Vec::new(),
                values => {
                    let means = quantities(chart, plot, values, by_pixel);
                    let peaks = peaks.map(|peaks| quantities(chart, plot, &peaks, by_pixel));
                    let both = |(mean, peak): (&String, String)| {
                        if *mean == peak { peak } else { format!("mean {mean}, peak {peak}") }
                    };
                    peaks.map(|peaks| means.iter().zip(peaks).map(both).collect()).unwrap_or(means)
                }
            },
            heights: if marked { heights } else { Vec::new() },
            belongs_to: owners[index],
            items: drawing.plot_items[index].clone(),
            entry: entry.map(|entry| entry.text_box),
            layer: stacks[index].map(|stack| Layer {
                stack,
                by_sign: plot.stacking == Stacking::BySign,
                amounts: stacker.sample(plot.data).to_vec(),
                axis: knots(&drawing.scales[plot.axis]),
                line_width: match &plot.shape {
                    Shape::Line(line) => Some(line.width),
                    _ => None,
                },
                sides: bar_sides(chart, drawing, index),
            }),
        }
    };
    let series = chart.plots.iter().zip(names).enumerate().map(series).collect();
    let [x, y, width, height] =
        [frame.left, frame.top, frame.width, frame.height].map(|v| v as f64);
    let (back, times, edges) = if by_pixel {
        let times = columns
            .beginnings()
            .iter()
            .map(|&time| chart.clock.strftime("%a %F %T", time.div_euclid(columns.per_second)));
        // A stair lies to the left of its column, and a slope's point on it.
        (if chart.look.slopes { 0.5 } else { 1.0 }, times.collect(), Vec::new())
    } else {
        let times = columns
            .bounds
            .windows(2)
            .map(|row| stretch(chart, [row[0], row[1]], columns.per_second));
        (0.0, times.collect::<Vec<_>>(), columns.edges(chart, &frame))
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

/// For each plot that shares a stack with another, the index of the stack's first.
fn stacks(chart: &Chart) -> Vec<Option<usize>> {
    let mut open = HashMap::new();
    let first = |(index, plot): (usize, &Plot)| {
        let pile = (plot.axis, plot.stacking == Stacking::BySign);
        if plot.stacking == Stacking::Alone {
            open.remove(&pile);
        }
        (!matches!(plot.shape, Shape::Tick(_))).then(|| *open.entry(pile).or_insert(index))
    };
    let firsts: Vec<_> = chart.plots.iter().enumerate().map(first).collect();
    let later = firsts.iter().enumerate().filter(|&(index, first)| *first != Some(index));
    let shared: HashSet<_> = later.filter_map(|(_, first)| *first).collect();
    firsts.into_iter().map(|first| first.filter(|it| shared.contains(it))).collect()
}

/// Values and their ys, close enough together that straight pieces are true to a fraction of a pixel.
fn knots(scale: &Scale) -> Vec<[f64; 2]> {
    const MOST: usize = 500;
    let knot = |value| [value, scale.y(value)];
    let (mut knots, mut ahead) = (vec![knot(scale.range.low)], vec![knot(scale.range.high)]);
    while let (Some(&[from, from_y]), Some(&[to, to_y])) = (knots.last(), ahead.last()) {
        // Off the middle, where a curve that is symmetric about 0 would seem straight.
        let between = knot(from + 0.4 * (to - from));
        let is_bent = (between[1] - (from_y + 0.4 * (to_y - from_y))).abs() > 0.25;
        if is_bent && knots.len() + ahead.len() < MOST {
            ahead.push(between);
        } else {
            knots.extend(ahead.pop());
        }
    }
    knots
}

/// Those of the bar that is painted in each period, or else of the period. Other columns have no bars.
fn bar_sides(chart: &Chart, drawing: &Drawing, plot: usize) -> Vec<[f64; 2]> {
    if drawing.columns.kind != ColumnKind::Periods {
        return Vec::new();
    }
    let edges = drawing.columns.edges(chart, &drawing.frame);
    let mut bars = vec![None; edges.len().saturating_sub(1)];
    for item in &drawing.scene.items[drawing.plot_items[plot].clone()] {
        let Item::Fill(fill) = item else { continue };
        let xs = || fill.points.iter().map(|point| point.x);
        let [left, right] = [xs().fold(f64::MAX, f64::min), xs().fold(f64::MIN, f64::max)];
        let period = edges.partition_point(|&edge| edge <= left.midpoint(right)).wrapping_sub(1);
        // The hatching of a bar comes after it.
        if period < bars.len() && right - left < edges[period + 1] - edges[period] + 1.0 {
            bars[period].get_or_insert([left, right]);
        }
    }
    bars.into_iter()
        .zip(edges.windows(2))
        .map(|(bar, ends)| bar.unwrap_or([ends[0], ends[1]]))
        .collect()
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
fn stretch(chart: &Chart, ends: [i64; 2], per_second: i64) -> String {
    let shown = |format: &str, time| chart.clock.strftime(format, time);
    let [from, to] = ends.map(|time| time.div_euclid(per_second));
    if ends[1] - ends[0] < per_second {
        let [first, second] = ends.map(|time| time.rem_euclid(per_second));
        return shown(&format!("%a %F %T.{first:03} – "), from)
            + &shown(&format!("%T.{second:03} %Z"), to);
    }
    match chart.periods.as_ref().map(|periods| periods.unit) {
        Some(Unit::Week) => return shown("%a %F – ", from) + &shown("%a %F %Z", to - 1),
        Some(unit @ (Unit::Day | Unit::Month | Unit::Year)) => {
            return shown(unit.full_format(), from) + &shown(" %Z", from);
        }
        _ => {}
    }
    let time = if from % MINUTE == 0 && to % MINUTE == 0 { "%R" } else { "%T" };
    let same = |format| shown(format, from) == shown(format, to);
    let (zone, date) =
        (if same("%Z") { "" } else { " %Z" }, if same("%F") { "" } else { "%a %F " });
    shown(&format!("%a %F {time}{zone} – "), from) + &shown(&format!("{date}{time} %Z"), to)
}

/// Values in the plot's own unit. Failing that, they are as their axis writes them, with its
/// format's unit or else its caption, unless they are to be `bare` numbers.
fn quantities(chart: &Chart, plot: &Plot, values: &[f64], bare: bool) -> Vec<String> {
    let (axis, mark) = (&chart.axes[plot.axis], chart.clock.locale.decimal_mark());
    let captions = [&axis.caption, &chart.right_caption].map(|caption| caption.text.trim());
    let caption = if captions[0].is_empty() && plot.axis > 0 { captions[1] } else { captions[0] };
    // A long caption is no unit, and every value would repeat it.
    let caption = if caption.chars().count() <= 24 && !bare { caption } else { "" };
    let prefixes = match axis.grid {
        Grid::Round(prefixes @ (Prefixes::Binary | Prefixes::Time)) => prefixes,
        _ if !bare
            && (axis.exponent == Some(0)
                || chart.look.style == Style::Modern && is_narrow(values)) =>
        {
            Prefixes::None
        }
        _ => Prefixes::of_base(axis.base),
    };
    let is_symbol = unit::Unit::of(caption).prefixes != Prefixes::None;
    let (unit, words) = match &plot.unit {
        Some(unit) if !unit.symbol.is_empty() => (unit.clone(), ""),
        Some(unit) => (unit.clone(), caption),
        None if is_symbol => (unit::Unit { prefixes, ..unit::Unit::of(caption) }, ""),
        None => (unit::Unit::new("", prefixes), caption),
    };
    let is_plain = bare || plot.unit.is_some() || matches!(axis.format, LabelFormat::Hidden);
    let format = if is_plain { &LabelFormat::Number(None) } else { &axis.format };
    let mut texts = Labeller::new(&chart.clock, true).all(format, values, |labeller, template| {
        let quantity = |&value: &f64| {
            let text = match template {
                Some(template) if template.has_prefix() => {
                    let power =
                        Power::of(if prefixes == Prefixes::None { 1.0 } else { value }, axis.base);
                    let number = value / power.factor;
                    let digits = labeller.number(Directive::fixed(0, decimals(number)), number);
                    template.fill(&digits, power.prefix().trim_start())
                }
                Some(template) => {
                    let size =
                        axis.base.powf(axis.exponent.map_or(0, |exponent| exponent / 3) as f64);
                    let directive = Directive {
                        precision: template.directive.precision.max(decimals(value / size)),
                        ..template.directive
                    };
                    template.fill(&labeller.number(directive, value / size), "")
                }
                None => format!("{} {words}", unit.write(value, mark)),
            };
            // The bar parts the values in the file.
            text.replace('|', "¦").split_whitespace().collect::<Vec<_>>().join(" ")
        };
        values.iter().map(quantity).collect()
    });
    for (row, (text, value)) in texts.iter_mut().zip(values).enumerate() {
        match plot.data.doubts(row) {
            _ if value.is_nan() => *text = "-".to_owned(),
            [true, _] => text.push_str(" (partly known)"),
            [_, true] => text.insert(0, unit::ESTIMATE),
            _ => {}
        }
    }
    texts
}

/// Two, or as many as give a small number two digits, whatever its axis makes do with.
fn decimals(number: f64) -> usize {
    match number.abs() {
        size @ 1e-12..0.1 => (1.0 - size.log10().floor()) as usize,
        _ => 2,
    }
}

/// Whether large values differ so little that a prefix would round the differences away.
fn is_narrow(values: &[f64]) -> bool {
    let known = || values.iter().copied().filter(|value| value.is_finite());
    let (low, high) = (known().fold(f64::MAX, f64::min), known().fold(f64::MIN, f64::max));
    (1000.0..1e12).contains(&low.abs()) && high > low && high - low < low.abs() / 20.0
}
