//! What stands under a picture: the lines with their statistics, a footer, and the warnings.
//!
//! The classic layout knows only rows of text, so its table is made here of padded, monospaced
//! characters. The modern one is given the cells, and lines them up itself.

use rrdgraph_draw::scene::Color;

use super::graph::Graph;
use super::line::Line;
use super::number::Units;
use super::{listing, when};
use crate::chart::{Align, Axis, Ending, Entry, Legend, Swatch, SwatchShape};

const MARGINS: i64 = 32;
/// The characters that a swatch and the gap after it take.
const INDENT: &str = "  ";

const MOST_LINES: usize = 50;
/// In characters, where the layout wraps and shortens text itself.
const LONGEST_ROW: usize = 500;
const MOST_WARNINGS: usize = 10;
const WARNING_ROWS: usize = 8;
const WARNING_COLOR: Color = Color::hex(0xFFC8_00FF);

const HEADINGS: [&str; 6] = ["Max", "Min", "Avg", "Last", "Tot", "Cnt"];
/// The width of a statistic: a gap, `-999.999` and a prefix.
const CELL: usize = 10;
/// A picture with fewer characters to a row shows no statistics.
const NARROWEST: i64 = 45;

/// Where the statistics go.
#[derive(Clone, Copy, PartialEq)]
enum Arrangement {
    /// Nowhere, and the names flow in columns.
    Names,
    /// Beside the names, under one row of headings.
    Columns,
    /// Under each name, this many to a row.
    Rows(usize),
    /// Beside the names, each an entry of its own.
    Cells,
}

struct Writer {
    entries: Vec<Entry>,
    /// Characters to a row, after the indent. Nothing if the layout fits the text itself.
    room: Option<usize>,
    longest_name: usize,
    arrangement: Arrangement,
}

/// `character` is the width of one, in pixels.
pub fn classic(graph: &Graph, axes: &[Axis], picture_width: i64, character: i64) -> Legend {
    let listed = graph.axes.iter().flat_map(|axis| axis.lines.iter().take(share(graph)));
    let longest_name = listed.map(|line| line.legend.chars().count()).max().unwrap_or(0);
    let room = usize::try_from((picture_width - MARGINS) / character).unwrap_or(0);
    let room = room.saturating_sub(INDENT.len()).max(1);
    let arrangement = match room {
        _ if !graph.settings.legend_statistics => Arrangement::Names,
        _ if picture_width / character < NARROWEST => Arrangement::Names,
        _ if room >= longest_name + HEADINGS.len() * CELL => Arrangement::Columns,
        _ if room >= HEADINGS.len() * (CELL + "  Last".len()) => Arrangement::Rows(6),
        _ => Arrangement::Rows(2),
    };
    Writer { entries: Vec::new(), room: Some(room), longest_name, arrangement }.write(graph, axes)
}

pub fn modern(graph: &Graph, axes: &[Axis]) -> Legend {
    let statistics = graph.settings.legend_statistics;
    let arrangement = if statistics { Arrangement::Cells } else { Arrangement::Names };
    Writer { entries: Vec::new(), room: None, longest_name: 0, arrangement }.write(graph, axes)
}

/// How many lines each axis may list.
fn share(graph: &Graph) -> usize {
    if graph.lines().count() > MOST_LINES { MOST_LINES / graph.axes.len() } else { MOST_LINES }
}

impl Writer {
    fn write(mut self, graph: &Graph, axes: &[Axis]) -> Legend {
        let (most, mut first_plot) = (share(graph), 0);
        for (position, (axis, drawn)) in graph.axes.iter().zip(axes).enumerate() {
            self.heading(&match &*drawn.caption.text {
                _ if axes.len() == 1 => String::new(),
                "" => format!("Axis {position}"),
                caption => format!("Axis {position}: {caption}"),
            });
            let units = graph.settings_of(axis).ticks.unwrap_or(Units::Decimal);
            for (plot, line) in (first_plot..).zip(axis.lines.iter().take(most)) {
                let first_entry = self.entries.len();
                self.line(line, units);
                self.entries[first_entry].plot = Some(plot);
            }
            self.end_row();
            if axis.lines.len() > most {
                self.row(format!("{INDENT}... {} suppressed ...", axis.lines.len() - most), None);
            }
            self.entries.push(Entry { ending: Ending::ShortLine, ..Entry::default() });
            first_plot += axis.lines.len();
        }
        self.footer(graph);
        self.warnings(&graph.warnings);
        Legend { entries: self.entries, ..Legend::default() }
    }

    fn room(&self) -> usize {
        self.room.unwrap_or(LONGEST_ROW)
    }

    /// Pads or cuts text to `width` characters, unless the layout will see to that.
    fn fit(&self, text: &str, width: usize) -> String {
        if self.room.is_some() { fit(text, width) } else { wrap(text, LONGEST_ROW, 1).concat() }
    }

    fn heading(&mut self, heading: &str) {
        let first_entry = self.entries.len();
        if self.arrangement == Arrangement::Columns {
            let headings = HEADINGS.map(|heading| format!("{heading:>0$} ", CELL - 1));
            self.row(tabulate(heading, &headings, self.room() + INDENT.len()), None);
        } else if self.arrangement == Arrangement::Cells {
            self.entries.extend((!heading.is_empty()).then(|| entry(self.fit(heading, 0), None)));
            self.cells(HEADINGS.map(str::to_owned));
        } else if !heading.is_empty() {
            self.row(self.fit(heading, self.room()), None);
        }
        self.mute(first_entry);
    }

    /// Makes comments of the entries from this one on, which the modern look draws paler.
    fn mute(&mut self, first_entry: usize) {
        self.entries[first_entry..].iter_mut().for_each(|entry| entry.comment = true);
    }

    fn line(&mut self, line: &Line, units: Units) {
        let color = Some(line.color.color());
        let name = self.fit(&line.legend, self.longest_name.min(self.room()));
        match self.arrangement {
            Arrangement::Names => {
                self.entries.push(Entry { realign: Some(Align::Left), ..entry(name, color) });
            }
            Arrangement::Columns => {
                self.row(tabulate(&line.legend, &cells(line, units), self.room()), color)
            }
            Arrangement::Rows(length) => {
                self.row(name.trim_end().to_owned(), color);
                let named = HEADINGS.iter().zip(cells(line, units));
                let named: Vec<_> = named.map(|(name, cell)| format!("  {name:4}{cell}")).collect();
                named
                    .chunks(length)
                    .for_each(|row| self.row(INDENT.to_owned() + &row.concat(), None));
            }
            Arrangement::Cells => {
                self.entries.push(entry(name, color));
                self.cells(cells(line, units));
            }
        }
    }

    fn cells(&mut self, cells: [String; 6]) {
        self.entries.extend(cells.map(|cell| entry(cell.trim().to_owned(), None)));
        self.entries
            .last_mut()
            .into_iter()
            .for_each(|last| last.ending = Ending::Line(Align::Left));
    }

    /// Unlike Byblos's, it leaves out the fetch time, so that the same data gives the same bytes.
    fn footer(&mut self, graph: &Graph) {
        let points = &graph.settings.points;
        let text = format!(
            "Span {}, end {}, step {}",
            when::exact_duration(points.end() - points.start),
            listing::timestamp(points.end(), &graph.settings.zones[0]),
            when::exact_duration(points.step),
        );
        let first_entry = self.entries.len();
        wrap(&text, self.room(), usize::MAX).into_iter().for_each(|row| self.row(row, None));
        self.mute(first_entry);
    }

    fn warnings(&mut self, warnings: &[String]) {
        for warning in warnings.iter().take(MOST_WARNINGS) {
            let mut rows =
                wrap(&format!("Warning: {warning}"), self.room(), WARNING_ROWS).into_iter();
            self.row(rows.next().unwrap_or_default(), Some(WARNING_COLOR));
            rows.for_each(|row| self.row(INDENT.to_owned() + &row, None));
        }
        if warnings.len() > MOST_WARNINGS {
            self.row(format!("{INDENT}... {} more ...", warnings.len() - MOST_WARNINGS), None);
        }
    }

    fn row(&mut self, text: String, swatch: Option<Color>) {
        self.entries.push(entry(text, swatch));
        self.end_row();
    }

    /// An entry that ends a row itself would never wrap.
    fn end_row(&mut self) {
        self.entries.push(Entry { ending: Ending::Line(Align::Left), ..Entry::default() });
    }
}

fn entry(text: String, swatch: Option<Color>) -> Entry {
    let text = if swatch.is_some() { INDENT.to_owned() + &text } else { text };
    let swatch = swatch.map(|color| Swatch { color, shape: SwatchShape::Square { dashed: false } });
    Entry { text, swatch, ..Entry::default() }
}

/// In the order of the [`HEADINGS`], with the decimal points under each other.
fn cells(line: &Line, units: Units) -> [String; 6] {
    let cell = |units: Units, value| {
        let (decimals, after) = if units == Units::Decimal { (3, 1) } else { (2, 2) };
        let (digits, symbol) = units.scale(value, decimals);
        format!(" {digits:>0$}{symbol:after$}", CELL - 1 - after)
    };
    let s = &line.data.statistics;
    let [max, min, avg, last, total] =
        [s.max, s.min, s.avg(), s.last, s.total].map(|v| cell(units, v));
    [max, min, avg, last, total, format!("{:1$} ", s.count, CELL - 1)]
}

fn tabulate(name: &str, cells: &[String], width: usize) -> String {
    let cells = cells.concat();
    fit(name, width.saturating_sub(cells.chars().count())) + &cells
}

/// A label may hold a newline or a tab, which would upset the rows.
pub fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c })
}

/// Pads or cuts text to exactly `width` characters.
fn fit(text: &str, width: usize) -> String {
    let cut = text.chars().nth(width).map(|_| '…');
    let kept = printable(text).chain(std::iter::repeat(' '));
    kept.take(width.saturating_sub(cut.iter().len())).chain(cut).collect()
}

/// Breaks text at blanks into at most `most` rows.
pub fn wrap(text: &str, width: usize, most: usize) -> Vec<String> {
    let text: String = printable(text).collect();
    let mut rest = text.trim();
    let mut rows = Vec::new();
    while let Some((limit, next)) = rest.char_indices().nth(width).filter(|_| rows.len() + 1 < most)
    {
        let end = rest[..limit + next.len_utf8()].rfind(' ').unwrap_or(limit);
        rows.push(rest[..end].to_owned());
        rest = rest[end..].trim_start();
    }
    rows.push(fit(rest, width).trim_end().to_owned());
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stack::{Parameters, sample};

    fn rows(link: &str, picture_width: i64) -> Vec<String> {
        let settings = sample::settings(Parameters::parse(link)).unwrap();
        let graph = sample::graph(&settings).unwrap();
        let legend = classic(&graph, &vec![Axis::default(); graph.axes.len()], picture_width, 7);
        let texts = legend.entries.iter().map(|entry| entry.text.trim_end().to_owned());
        texts.filter(|text| !text.is_empty()).collect()
    }

    #[test]
    fn statistics_take_the_room_there_is() {
        let table = [
            "            Max       Min       Avg      Last       Tot       Cnt",
            "  load    2.500k    1.500k    1.700k    2.500k    8.500k        5",
        ];
        assert_eq!(rows("load", 494)[..2], table);
        assert_eq!(rows("load", 493)[..2], ["  load", "    Max     2.500k  Min     1.500k"]);
        assert!(rows("load", 314)[1].starts_with("Span 5m, end 2023-11-14T22:19:00Z"));
        assert!(rows("q=load&tick_labels=binary", 700)[1].contains(" 2.44Ki    1.46Ki "));
    }

    #[test]
    fn axes_share_fifty_rows() {
        let rows = rows(&format!("q={}2,3,:axis&no_legend_stats", "1,".repeat(60)), 700);
        assert_eq!(rows[0], "Axis 0");
        assert_eq!(rows[25..29], ["  1.0", "  ... 35 suppressed ...", "Axis 1", "  2.0"]);
    }

    #[test]
    fn text_is_cut_and_wrapped_by_characters() {
        assert_eq!([fit("größe", 4), fit("a\nb", 4)], ["grö…", "a b "]);
        assert_eq!(wrap("one two three", 7, 9), ["one two", "three"]);
        assert_eq!(wrap("ééééééééé", 3, 2), ["ééé", "éé…"]);
    }
}
