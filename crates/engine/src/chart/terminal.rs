//! A chart in characters, for a terminal that shows no pictures.
//!
//! Each character is two dots by four, as in Braille. Without colour, several series could not be told
//! apart by their dots, so each then has a mark of its own.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::{self, DAY, Interval};
use rrdgraph_base::unit::Unit;
use rrdgraph_base::{grid, raw};
use rrdgraph_draw::scene::Color;

use super::columns::{self, Columns, Layer, Stacker};
use super::modern::{calendar, spikes};
use super::scale::Range;
use super::ticks::round;
use super::{Chart, Plot, Shape, Stacking, prose};

const MARKS: &str = "*o+x#@%=~^&$";
/// The bit of each dot, by its row and its column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const MOST_STEPS: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub struct Terminal {
    pub columns: usize,
    /// Of the plot area, roughly.
    pub rows: usize,
    pub has_color: bool,
}

/// An axis with a label on every few rows.
struct Ruler {
    range: Range,
    /// One for each row, from the top.
    labels: Vec<String>,
}

struct Canvas<'a> {
    chart: &'a Chart<'a>,
    width: usize,
    rows: usize,
    /// Each character's dots, and the last plot that has any of them.
    cells: Vec<(u8, usize)>,
}

pub fn draw(chart: &Chart, terminal: Terminal, limits: &Limits) -> Result<String> {
    let columns = Columns::of_rows(chart, 2 * terminal.columns as i64);
    let mut extents = columns::extents(chart, &columns, limits)?;
    let spikes = spikes::cut(chart, &columns, &mut extents);
    let mut rulers = vec![Ruler::new(chart, 0, extents[0], terminal.rows)];
    let rows = rulers[0].labels.len();
    rulers.extend((1..extents.len()).map(|axis| Ruler::new(chart, axis, extents[axis], rows)));
    let margins = [0, 1].map(|axis| {
        rulers
            .get(axis)
            .into_iter()
            .flat_map(|it| &it.labels)
            .map(|it| it.chars().count() + 2)
            .max()
            .unwrap_or(0)
    });
    let width = terminal.columns.saturating_sub(margins[0] + margins[1] + 1).max(10);
    let mut canvas = Canvas { chart, width, rows, cells: vec![(0, 0); width * rows] };
    let (mut stacker, mut below) = (Stacker::new(chart, &columns), Vec::new());
    for (index, plot) in chart.plots.iter().enumerate() {
        let layer = stacker.stack(plot);
        if plot.stacking == Stacking::Alone {
            below.clear();
        }
        if is_shown(plot) {
            canvas.plot(index, &layer, &below, &columns, rulers[plot.axis].range);
        }
        below.resize(layer.values.len(), 0.0);
        below
            .iter_mut()
            .zip(layer.values)
            .filter(|(_, top)| !top.is_nan())
            .for_each(|(base, top)| *base = *top);
    }

    let shown =
        Vec::from_iter((0..chart.plots.len()).filter(|&index| is_shown(&chart.plots[index])));
    let mark = |plot: usize, dots: char| match shown.binary_search(&plot) {
        Err(_) => " ".to_owned(),
        Ok(_) if terminal.has_color => colored(dots, chart.plots[plot].color),
        Ok(_) if shown.len() == 1 => dots.into(),
        Ok(place) => MARKS.chars().cycle().skip(place).take(1).collect(),
    };
    let caption = &chart.axes[0].caption.text;
    let heading = chart.title.iter().chain(
        Some(caption)
            .filter(|it| !it.is_empty() && chart.plots.iter().all(|it| symbol(it).is_empty())),
    );
    let mut text = plain(&Vec::from_iter(heading.cloned()).join(", ")) + "\n";
    for (row, cells) in canvas.cells.chunks(width).enumerate() {
        let label = &rulers[0].labels[row];
        text +=
            &format!("{label:>0$} {1}", margins[0] - 2, if label.is_empty() { '│' } else { '┤' });
        let glyph = |&(dots, plot): &(u8, usize)| {
            char::from_u32(0x2800 + u32::from(dots))
                .filter(|_| dots != 0)
                .map_or(" ".to_owned(), |it| mark(plot, it))
        };
        text.extend(
            cells
                .iter()
                .map(glyph)
                .chain(rulers.get(1).map(|right| format!("│ {}", right.labels[row]))),
        );
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text.extend(
        time_axis(chart, width)?
            .map(|line| format!("{}{}\n", " ".repeat(margins[0] - 1), line.trim_end())),
    );
    text += &legend(chart, &|plot| mark(plot, '⣿'));
    for spike in spikes {
        let unit = chart.plots[spike.plot].unit.clone().unwrap_or(Unit::NONE);
        text += &format!(
            "Cut at the top: {}\n",
            plain(&unit.write(spike.value, chart.clock.locale.decimal_mark()).to_string())
        );
    }
    Ok(text)
}

/// A tint would bury the lines.
fn is_shown(plot: &Plot) -> bool {
    plot.color.alpha > 0.25 && !matches!(plot.shape, Shape::Tick(_))
}

fn symbol<'a>(plot: &'a Plot) -> &'a str {
    plot.unit.as_ref().map_or("", |unit| &unit.symbol)
}

/// A user's text must not command the terminal.
fn plain(text: &str) -> String {
    prose::printable(&raw::readable(text)).collect()
}

/// In the nearest of the 216 colours that nearly all terminals have.
fn colored(glyph: char, color: Color) -> String {
    let [red, green, blue] = [color.red, color.green, color.blue]
        .map(|it| ((it * 255.0 - 35.0) / 40.0).clamp(0.0, 5.0) as u8);
    format!("\x1b[38;5;{}m{glyph}\x1b[0m", 16 + 36 * red + 6 * green + blue)
}

impl Ruler {
    /// Its steps are whole numbers of rows, so that each label is the value in the middle of its row.
    fn new(chart: &Chart, axis: usize, extent: Option<Range>, rows: usize) -> Self {
        let (bounds, fallback) = (&chart.axes[axis].bounds, Range { low: 0.0, high: 1.0 });
        let data = extent.unwrap_or(fallback).with_zero(bounds.include_zero);
        let end = |given: Option<f64>, own: f64, outer: fn(f64, f64) -> f64| {
            given.map_or(own, |it| if bounds.rigid { it } else { outer(it, own) })
        };
        let range = Range {
            low: end(bounds.lower, data.low, f64::min),
            high: end(bounds.upper, data.high, f64::max),
        };
        let range = range.or(range.padded(0.0, range.largest().max(1.0))).or(fallback);
        let unit = chart
            .plots
            .iter()
            .filter(|plot| plot.axis == axis)
            .find_map(|plot| plot.unit.clone())
            .unwrap_or(Unit::NONE);
        let step = round::round_up(range.length() / MOST_STEPS / 1.26, unit.prefixes);
        let rounded = range.to_multiples(step).or(fallback);
        let steps = ((rounded.length() / step).round() as usize).clamp(1, rows - 1);
        // The first axis decides how many rows there are, and any other makes do with those.
        let every = (rows - 1 + if axis == 0 { steps / 2 } else { 0 }) / steps;
        let rows = if axis == 0 { every * steps + 1 } else { rows };
        let row_height = step / every as f64;
        let label = |row: usize| {
            let value = rounded.low + row as f64 * row_height;
            let written =
                unit.write_beside(value, step, chart.clock.locale.decimal_mark()).trimmed();
            if row.is_multiple_of(every) { plain(&written.to_string()) } else { String::new() }
        };
        let range = Range {
            low: rounded.low - row_height / 2.0,
            high: rounded.low + (rows as f64 - 0.5) * row_height,
        };
        Self { range, labels: (0..rows).rev().map(label).collect() }
    }
}

impl Canvas<'_> {
    fn plot(
        &mut self,
        index: usize,
        layer: &Layer,
        below: &[f64],
        columns: &Columns,
        range: Range,
    ) {
        let (span, is_area) =
            (self.chart.span, matches!(self.chart.plots[index].shape, Shape::Area(_)));
        let (across, down) = (2.0 * self.width as f64, 4.0 * self.rows as f64);
        let x = |time: i64| {
            ((time as f64 / columns.per_second as f64 - span.start as f64)
                / (span.end - span.start) as f64
                * across)
                .clamp(0.0, across)
        };
        let y = |value: f64| {
            ((range.high - value) / range.length() * down).clamp(0.0, down - 1.0) as usize
        };
        for (column, &value) in layer.values.iter().enumerate().filter(|(_, value)| !value.is_nan())
        {
            let base = layer.bases.unwrap_or(below).get(column).copied().unwrap_or(0.0);
            let before = column
                .checked_sub(1)
                .map(|it| layer.values[it])
                .filter(|it| !it.is_nan())
                .unwrap_or(value);
            let [low, high] = layer.extremes.map_or([value; 2], |both| both.map(|it| it[column]));
            let (first, last) =
                (x(columns.bounds[column]) as usize, x(columns.bounds[column + 1]).ceil() as usize);
            for dot in first..last {
                let from = if is_area {
                    base
                } else if dot == first {
                    before
                } else {
                    value
                };
                let (top, bottom) = (y(value.max(from).max(high)), y(value.min(from).min(low)));
                // A layer leaves the dots at its foot to the one below.
                for height in top..bottom + usize::from(!is_area || base == 0.0 && value != 0.0) {
                    let cell = &mut self.cells[height / 4 * self.width + dot / 2];
                    *cell = (cell.0 | DOTS[height % 4][dot % 2], index);
                }
            }
        }
    }
}

/// A line with ticks at round times, and their labels.
fn time_axis(chart: &Chart, width: usize) -> Result<[String; 2]> {
    use time::Unit::{Day, Hour, Minute, Month, Second, Year};
    const ROOM: i64 = 11;
    const STEPS: [(time::Unit, &[i64], &str); 6] = [
        (Second, &[1, 5, 15, 30], "%T"),
        (Minute, &[1, 2, 5, 10, 15, 30], "%R"),
        (Hour, &[1, 2, 3, 6, 12], "%R"),
        (Day, &[1, 2, 7, 14], "%b %e"),
        (Month, &[1, 3, 6], "%b %Y"),
        (Year, &[1, 2, 5, 10, 50, 500, 50_000], "%Y"),
    ];
    let (span, clock) = (chart.span, &chart.clock);
    let mut steps = STEPS.into_iter().flat_map(|(unit, counts, format)| {
        counts.iter().map(move |&count| (Interval { count, unit }, format))
    });
    let step = steps.find(|(it, _)| {
        calendar::seconds(*it).saturating_mul(width as i64) / ROOM >= span.end - span.start
    });
    let (mut line, mut labels) = (vec!['─'; width], String::new());
    if let Some((interval, format)) = step {
        for time in calendar::instants(interval, span, clock)? {
            let place = ((time - span.start) as f64 / (span.end - span.start) as f64 * width as f64)
                as usize;
            let is_new_day =
                calendar::seconds(interval) < DAY && calendar::begins_day(time, &clock.zone);
            let label = plain(&clock.strftime(if is_new_day { "%b %e" } else { format }, time));
            let (start, taken) =
                ((place + 1).saturating_sub(label.chars().count() / 2), labels.chars().count());
            if place < width && start >= taken && start + label.chars().count() <= width + 1 {
                line[place] = '┬';
                labels += &format!("{}{label} ", " ".repeat(start - taken));
            }
        }
    }
    Ok([['└'].into_iter().chain(line).collect(), labels])
}

fn legend(chart: &Chart, mark: &dyn Fn(usize) -> String) -> String {
    let Some(legend) = &chart.legend else { return String::new() };
    let marked = |plot: Option<usize>| plot.map_or(" ".to_owned(), mark);
    let mut text = String::new();
    for table in &legend.tables {
        let row = |row: &super::TableRow| {
            [plain(&row.name)]
                .into_iter()
                .chain(row.cells.iter().map(|it| plain(&it.to_string())))
                .collect()
        };
        let headings =
            [&table.title].into_iter().chain(&table.headings).map(|it| plain(it)).collect();
        let lines = grid::aligned(
            &Vec::from_iter([headings].into_iter().chain(table.rows.iter().map(row))),
            " ",
            1,
        );
        let plots = [None].into_iter().chain(table.rows.iter().map(|row| row.plot));
        text.extend(
            plots.zip(lines.lines()).map(|(plot, line)| format!("{}{line}\n", marked(plot))),
        );
    }
    let entries = legend
        .entries
        .iter()
        .map(|it| (it.plot, &it.text))
        .chain(legend.notes.iter().map(|it| (None, &it.text)));
    text.extend(
        entries
            .filter(|(_, it)| !it.trim().is_empty())
            .map(|(plot, it)| format!("{} {}\n", marked(plot), plain(it.trim()))),
    );
    text
}
