//! Lines up the cells of a table.
//!
//! A number stands with its decimal mark under the others', the words before it flush left, and its
//! unit after it. A table that is too wide first closes its gaps, then wraps its names, and then
//! puts each name on a line of its own.

use rrdgraph_base::error::Result;

use super::rows::{Cell, Row};
use super::{Band, LegendBuilder, Piece};
use crate::chart::modern::ink::muted;
use crate::chart::modern::text::Label;

const WIDE_GAP: i64 = 22;
const NARROW_GAP: i64 = 8;
/// Names do not wrap in a column that is narrower than this.
const NARROWEST_NAMES: i64 = 90;
/// Between the words before a number and the number.
const LEAD_GAP: i64 = 5;

#[derive(Clone, Copy, Default)]
struct Column {
    /// The widest words before a number, and the widest parts before and from its decimal mark.
    lead: i64,
    whole: i64,
    rest: i64,
    /// The widest cell that has no number.
    words: i64,
}

impl Column {
    fn numbers(self) -> i64 {
        self.lead + self.whole + self.rest
    }

    fn width(self) -> i64 {
        self.numbers().max(self.words)
    }
}

pub struct TableLayout {
    columns: Vec<Column>,
    gap: i64,
    /// The width of the first column; nothing if its cells have lines of their own.
    names: Option<i64>,
}

/// A cell's text, cut before its number and at that number's decimal mark.
#[derive(Debug, PartialEq)]
struct Number<'a> {
    lead: &'a str,
    whole: &'a str,
    /// The number with all that follows it.
    text: &'a str,
}

/// The first number with decimals that begins a word, or else the last one without.
fn number(text: &str) -> Option<Number<'_>> {
    let starts = [0].into_iter().chain(text.match_indices(' ').map(|(at, _)| at + 1));
    let mut numbers = starts.filter_map(|start| {
        let (lead, text) = text.split_at(start);
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        let whole = &text[..text.len() - rest.len()];
        (rest.len() < digits.len()).then_some(Number { lead: lead.trim_end(), whole, text })
    });
    let has_decimals = |number: &Number| number.text[number.whole.len()..].starts_with(['.', ',']);
    numbers.clone().find(has_decimals).or_else(|| numbers.next_back())
}

/// A row's first cell if that is a name, and the others with their columns. They end in the last.
fn split(row: &Row, count: usize) -> (Option<&Cell>, impl Iterator<Item = (usize, &Cell)>) {
    let cells = (count - row.cells.len()..).zip(&row.cells);
    (
        row.cells.first().filter(|_| row.cells.len() == count),
        cells.filter(|&(column, _)| column > 0),
    )
}

impl LegendBuilder<'_, '_> {
    fn number<'c>(&self, cell: &'c Cell) -> Option<Number<'c>> {
        let marked_up = self.chart.look.markup && cell.text.contains(['<', '&']);
        number(&cell.text).filter(|_| !(cell.comment || marked_up))
    }

    /// The table of some rows, unless its numbers alone are too wide.
    pub(super) fn table(&mut self, rows: &[&Row], count: usize) -> Result<Option<TableLayout>> {
        let (mut columns, mut names) = (vec![Column::default(); count], 0);
        for row in rows {
            let (name, cells) = split(row, count);
            if let Some(name) = name {
                names = names.max(self.cell_width(name)?);
            }
            for (index, cell) in cells {
                let column = &mut columns[index];
                let Some(Number { lead, whole, text }) = self.number(cell) else {
                    column.words = column.words.max(self.width(&cell.text)?);
                    continue;
                };
                if !lead.is_empty() {
                    column.lead = column.lead.max(self.width(lead)? + LEAD_GAP);
                }
                let whole = self.width(whole)?;
                column.whole = column.whole.max(whole);
                column.rest = column.rest.max(self.width(text)? - whole);
            }
        }
        let gaps = count as i64 - 1;
        let spare = self.room - columns.iter().map(|column| column.width()).sum::<i64>();
        let (gap, names) = match spare - gaps * NARROW_GAP {
            left if left >= names => (((spare - names) / gaps).min(WIDE_GAP), Some(names)),
            left if left >= NARROWEST_NAMES => (NARROW_GAP, Some(left)),
            left if left + NARROW_GAP >= 0 => ((spare / gaps).clamp(NARROW_GAP, WIDE_GAP), None),
            _ => return Ok(None),
        };
        Ok(Some(TableLayout { columns, gap, names }))
    }

    pub(super) fn table_row(&mut self, row: &Row, table: &TableLayout) -> Result<Band> {
        let look = &self.chart.look;
        let (name, cells) = split(row, table.columns.len());
        let color = if row.is_comments() { muted(look) } else { look.colors.font };
        let mut band = Band::default();
        if let Some(name) = name.filter(|name| name.has_swatch || !name.text.is_empty()) {
            band.pieces.push(self.piece(name, table.names.unwrap_or(self.room), color)?);
        }
        let y = if table.names.is_some() { 0 } else { band.height() };
        let widths = table.columns[1..].iter().map(|column| table.gap + column.width());
        let mut right = table.names.unwrap_or_else(|| (self.room - widths.sum::<i64>()).min(0));
        let mut passed = 1;
        for (index, cell) in cells {
            right +=
                table.columns[passed..=index].iter().map(|c| table.gap + c.width()).sum::<i64>();
            passed = index + 1;
            let column = table.columns[index];
            let number = self.number(cell);
            let mut label = |text: &str| self.setter.label(text, &look.fonts.legend, color);
            let labels = match number {
                Some(Number { lead, whole, text }) => {
                    let x = right - column.rest - label(whole)?.width;
                    let lead = label(lead)?.at(right - column.numbers(), y);
                    vec![Label { color: muted(look), ..lead }, label(text)?.at(x, y)]
                }
                _ => {
                    let label = label(&cell.text)?;
                    let x = right - if column.numbers() > 0 { label.width } else { column.width() };
                    vec![label.at(x, y)]
                }
            };
            band.pieces.push(Piece::of_labels(cell.entries.clone(), labels));
        }
        Ok(band)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_cut_at_its_number() {
        let parts = |text| number(text).map(|number| [number.lead, number.whole, number.text]);
        assert_eq!(parts("avg -12,5 kB"), Some(["avg", "-12", "-12,5 kB"]));
        assert_eq!(parts("95th 3.2 at 12:00"), Some(["95th", "3", "3.2 at 12:00"]));
        assert_eq!(parts("95th 300"), Some(["95th", "300", "300"]));
        assert_eq!(parts("eth0 -"), None);
    }
}
