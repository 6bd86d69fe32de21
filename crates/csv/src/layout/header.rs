//! The rows above the data: names, and perhaps groups above them or units below.

use super::sample::{Row, Sample};
use crate::heading::{Heading, Words, split_brackets, tidy};
use crate::series::is_known_unit;
use crate::text::narrow;

/// Nothing if the table has no header.
pub fn headings(sample: &Sample, first: usize, time: usize) -> Option<Vec<Heading>> {
    let data = &sample.rows[first];
    // A title or a comment fills only the first cell, or is a sentence of other words than the data has.
    let is_wide = |row: &&Row| row.filled().any(|(column, _)| column > 0);
    let is_prose =
        |row: &&Row| row.text(0).starts_with('#') && 2 * row.cells.len() <= data.cells.len();
    let above = sample.rows[..first].iter().rev().skip_while(|row| !is_wide(row) || is_prose(row));
    let above = Vec::from_iter(above.take_while(is_wide).take(3));
    let has_units = |below: usize| {
        above.get(below + 1).is_some_and(|names| are_units(above[below], names, time))
    };
    let (names, units, groups) = match above.len() {
        0 => return None,
        // Data loggers add a third row, which says how each value was sampled.
        3 if above[0].text(time).is_empty()
            && Words::of(above[2].text(time)).has(super::timing::TIME_WORDS) =>
        {
            (above[2], Some(above[1]), None)
        }
        _ if has_units(0) => (above[1], Some(above[0]), None),
        _ => (above[0], None, above.get(1).copied()),
    };
    let heading = |column: usize| {
        let cell = |row: Option<&Row>| row.map_or("", |row| row.text(column)).to_owned();
        let (name, above) = (tidy(names.text(column), column), cell(groups));
        let unit: String =
            cell(units).chars().map(narrow).filter(|c| !"()[]".contains(*c)).collect();
        // A dash says that there is none, and a digit begins a format.
        let unit = if unit == "-" || unit.starts_with(|c: char| c.is_ascii_digit()) {
            String::new()
        } else {
            unit
        };
        Heading { name: if name.is_empty() { above.clone() } else { name }, above, unit }
    };
    let mut headings = Vec::from_iter((0..names.cells.len()).map(heading));
    let names = Vec::from_iter(headings.iter().map(|it| it.name.clone()));
    // A group stands only over its first column, and tells apart names that recur.
    let mut group = String::new();
    for heading in headings
        .iter_mut()
        .filter(|_| groups.is_some() && sample.separator != b' ' && names.len() <= 1000)
    {
        group = if heading.above.is_empty() { group } else { heading.above.clone() };
        if names.iter().filter(|name| **name == heading.name).count() > 1 && group != heading.name {
            heading.name = format!("{group} {}", heading.name).trim().to_owned();
        }
    }
    if sample.separator == b' ' {
        match_blanks(&mut headings, data, time)?;
    }
    Some(headings)
}

fn are_units(row: &Row, names: &Row, time: usize) -> bool {
    let cells = || row.filled().filter(|&(column, _)| column != time).map(|(_, cell)| &*cell.text);
    let is_bracketed = |cell: &str| split_brackets(cell).0.is_empty();
    let is_unnamed = row.text(time).is_empty() && !names.text(time).is_empty();
    let is_complete = row.filled().all(|(column, _)| !names.text(column).is_empty());
    let are_known = cells().filter(|cell| is_known_unit(cell)).count() * 5 >= cells().count();
    // The databases of the USGS give each column's width and type, as in `20d` and `14n`.
    let is_format = |cell: &str| {
        cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u8>().is_ok())
    };
    let is_below_names = Words::of(names.text(time)).has(super::timing::TIME_WORDS);
    is_complete
        && (is_unnamed
            || cells().all(is_bracketed)
            || cells().all(is_format)
            || (are_known && is_below_names))
}

/// Between blanks, a comment's mark is a cell of its own, and one heading may stand over a date and a time.
/// Nothing if the words are no header.
fn match_blanks(headings: &mut Vec<Heading>, data: &Row, time: usize) -> Option<()> {
    headings.retain(|heading| !heading.name.is_empty());
    let cells = data.filled().count();
    if headings.len() + 1 == cells
        && time < headings.len()
        && data.moment(time + 1).is_some_and(|it| it.date.is_none())
    {
        headings.insert(time + 1, Heading::default());
    }
    (headings.len() == cells).then_some(())
}
