//! What stands under a picture: a table for each axis, a footer, and the warnings.

use rrdgraph_base::unit::{Prefixes, Written};
use rrdgraph_draw::scene::Color;
use rrdgraph_engine::chart::{Axis, Legend, Note, Swatch, Table, TableRow, prose};

use crate::graph::Graph;
use crate::line::Line;
use crate::{listing, number, when};

const MOST_LINES: usize = 50;
/// In characters.
const LONGEST_TEXT: usize = 500;
const MOST_WARNINGS: usize = 10;
const WARNING_COLOR: Color = Color::hex(0xFFC8_00FF);
const HEADINGS: [&str; 6] = ["Max", "Min", "Avg", "Last", "Tot", "Cnt"];

pub fn of(graph: &Graph, axes: &[Axis]) -> Legend {
    let share =
        if graph.lines().count() > MOST_LINES { MOST_LINES / axes.len() } else { MOST_LINES };
    let columns = if graph.settings.legend_statistics { HEADINGS.len() } else { 0 };
    let (mut tables, mut first_plot) = (Vec::new(), 0);
    for (position, (axis, drawn)) in graph.axes.iter().zip(axes).enumerate() {
        let prefixes = graph.settings_of(axis).ticks.unwrap_or(Prefixes::Decimal);
        let row = |(plot, line): (usize, &Line)| TableRow {
            name: shortened(&line.legend),
            swatch: Swatch::square(line.color.color()),
            plot: Some(plot),
            cells: cells(line, prefixes).take(columns).collect(),
        };
        tables.push(Table {
            title: shortened(&match &*drawn.caption.text {
                _ if axes.len() == 1 => String::new(),
                "" => format!("Axis {position}"),
                caption => format!("Axis {position}: {caption}"),
            }),
            headings: HEADINGS[..columns].iter().map(|&heading| heading.to_owned()).collect(),
            rows: (first_plot..).zip(axis.lines.iter().take(share)).map(row).collect(),
            footer: match axis.lines.len().saturating_sub(share) {
                0 => String::new(),
                others => format!("... {others} suppressed ..."),
            },
        });
        first_plot += axis.lines.len();
    }
    Legend { tables, notes: notes(graph), ..Legend::default() }
}

fn shortened(text: &str) -> String {
    prose::wrap(text, LONGEST_TEXT, 1).concat()
}

/// In the order of the [`HEADINGS`].
fn cells(line: &Line, prefixes: Prefixes) -> impl Iterator<Item = Written> {
    let (all, decimals) =
        (&line.data.statistics, if prefixes == Prefixes::Decimal { 3 } else { 2 });
    let values = [all.max, all.min, all.avg(), all.last, all.total];
    let count = Written { digits: all.count.to_string(), unit: String::new() };
    values.into_iter().map(move |value| number::scaled(value, prefixes, decimals)).chain([count])
}

/// Unlike Byblos's, the footer leaves out the fetch time, so that the same data gives the same bytes.
fn notes(graph: &Graph) -> Vec<Note> {
    let (points, warnings) = (&graph.settings.points, &graph.warnings);
    let plain = |text| Note { text, swatch: None };
    let footer = format!(
        "Span {}, end {}, step {}",
        when::exact_duration(points.end() - points.start),
        listing::timestamp(points.end(), &graph.settings.zones[0]),
        when::exact_duration(points.step),
    );
    let warning = |text| Note {
        text: shortened(&format!("Warning: {text}")),
        swatch: Some(Swatch::square(WARNING_COLOR)),
    };
    let more = (warnings.len() > MOST_WARNINGS)
        .then(|| format!("... {} more ...", warnings.len() - MOST_WARNINGS));
    [plain(footer)]
        .into_iter()
        .chain(warnings.iter().take(MOST_WARNINGS).map(warning))
        .chain(more.map(plain))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Parameters, sample};

    fn tables(link: &str) -> Vec<Table> {
        let settings = sample::settings(Parameters::parse(link)).unwrap();
        let graph = sample::graph(&settings).unwrap();
        of(&graph, &vec![Axis::default(); graph.axes.len()]).tables
    }

    #[test]
    fn statistics_are_in_the_units_of_their_axis() {
        let cells =
            |link| Vec::from_iter(tables(link)[0].rows[0].cells.iter().map(Written::to_string));
        assert_eq!(cells("load"), ["2.500 k", "1.500 k", "1.700 k", "2.500 k", "8.500 k", "5"]);
        assert_eq!(cells("q=load&tick_labels=binary")[..2], ["2.44 Ki", "1.46 Ki"]);
    }

    #[test]
    fn axes_share_fifty_rows() {
        let tables = tables(&format!("q={}2,3,:axis&no_legend_stats", "1,".repeat(60)));
        let shapes =
            Vec::from_iter(tables.iter().map(|it| (&*it.title, it.rows.len(), &*it.footer)));
        assert_eq!(shapes, [("Axis 0", 25, "... 35 suppressed ..."), ("Axis 1", 1, "")]);
    }
}
