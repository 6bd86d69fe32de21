//! Writes a legend's tables and notes as rows of padded text, which is all that this layout knows.

use rrdgraph_base::unit::Written;

use crate::chart::legend::{Align, Ending, Entry, INDENT, Legend, Note, Table, TableRow};
use crate::chart::prose::{fit, wrap};

const MOST_NOTE_ROWS: usize = 8;
/// Between a name and a number, and between two numbers.
const GAP: usize = 2;

struct Writer {
    entries: Vec<Entry>,
    /// Characters to a row, after the indent.
    room: usize,
}

/// The most characters of a column's digits, and of its units.
#[derive(Clone, Copy)]
struct Column {
    digits: usize,
    unit: usize,
}

/// The same legend with entries alone, for rows of so many characters.
pub fn as_entries(legend: &Legend, characters: usize) -> Legend {
    let mut writer =
        Writer { entries: Vec::new(), room: characters.saturating_sub(INDENT.len()).max(1) };
    legend.tables.iter().for_each(|table| writer.table(table));
    writer.entries.extend(legend.entries.iter().cloned());
    legend.notes.iter().for_each(|note| writer.note(note));
    Legend { entries: writer.entries, direction: legend.direction, ..Legend::default() }
}

fn length(text: &str) -> usize {
    text.chars().count()
}

impl Column {
    fn of(table: &Table, place: usize) -> Self {
        let widest = |part: fn(&Written) -> &str| {
            table.rows.iter().map(|row| length(part(&row.cells[place]))).max()
        };
        let unit = widest(|cell| &cell.unit).map_or(0, |unit| unit + usize::from(unit > 0));
        let heading = length(&table.headings[place]).saturating_sub(unit);
        Self { digits: widest(|cell| &cell.digits).unwrap_or(0).max(heading), unit }
    }

    fn width(self) -> usize {
        GAP + self.digits + self.unit
    }

    fn pad(self, cell: &Written) -> String {
        format!(
            "{:>digits$}{}",
            cell.digits,
            fit(format!(" {}", cell.unit).trim_end(), self.unit),
            digits = GAP + self.digits
        )
    }
}

impl Writer {
    /// The numbers stand beside the names if there is room, and otherwise under each.
    fn table(&mut self, table: &Table) {
        let columns =
            Vec::from_iter((0..table.headings.len()).map(|place| Column::of(table, place)));
        let longest = table.rows.iter().map(|row| length(&row.name)).max().unwrap_or(0);
        let names = longest.max(length(&table.title).saturating_sub(INDENT.len())).min(self.room);
        let is_beside = !columns.is_empty()
            && names + columns.iter().map(|it| it.width()).sum::<usize>() <= self.room;
        let headings = table.headings.iter().zip(&columns).filter(|_| is_beside);
        let headings = String::from_iter(
            headings.map(|(heading, column)| format!("{heading:>0$}", column.width())),
        );
        self.row(Entry::new(&(fit(&table.title, INDENT.len() + names) + &headings), None));
        for row in &table.rows {
            let named = |text: &str| Entry { plot: row.plot, ..Entry::new(text, Some(row.swatch)) };
            let name = fit(&row.name, names);
            if columns.is_empty() {
                self.entries.push(Entry { realign: Some(Align::Left), ..named(&name) });
            } else if is_beside {
                let cells = columns.iter().zip(&row.cells).map(|(column, cell)| column.pad(cell));
                self.row(named(&(name + &String::from_iter(cells))));
            } else {
                self.row(named(&name));
                self.cells_under(row, &table.headings, &columns);
            }
        }
        self.end_row();
        self.row(Entry::new(&[INDENT, &table.footer].concat(), None));
        self.entries.push(Entry { ending: Ending::ShortLine, ..Entry::default() });
    }

    /// Each after its heading, in as few even rows as will hold them.
    fn cells_under(&mut self, row: &TableRow, headings: &[String], columns: &[Column]) {
        let widest = |part: fn(&Column) -> usize| columns.iter().map(part).max().unwrap_or(0);
        let column = Column { digits: widest(|it| it.digits), unit: widest(|it| it.unit) };
        let heading = headings.iter().map(|it| length(it)).max().unwrap_or(0);
        let rows = headings.len().div_ceil((self.room / (GAP + heading + column.width())).max(1));
        let cells = headings
            .iter()
            .zip(&row.cells)
            .map(|(name, cell)| format!("{:GAP$}{name:heading$}{}", "", column.pad(cell)));
        for cells in Vec::from_iter(cells).chunks(headings.len().div_ceil(rows)) {
            self.row(Entry {
                comment: false,
                ..Entry::new(&[INDENT, &cells.concat()].concat(), None)
            });
        }
    }

    fn note(&mut self, Note { text, swatch }: &Note) {
        self.end_row();
        let indent = if swatch.is_some() { INDENT } else { "" };
        for (place, row) in wrap(text, self.room, MOST_NOTE_ROWS).iter().enumerate() {
            let entry = if place == 0 {
                Entry::new(row, *swatch)
            } else {
                Entry::new(&[indent, row].concat(), None)
            };
            self.row(Entry { comment: true, ..entry });
        }
    }

    fn row(&mut self, mut entry: Entry) {
        entry.text.truncate(entry.text.trim_end().len().max(if entry.swatch.is_some() {
            INDENT.len()
        } else {
            0
        }));
        self.entries.push(entry);
        self.end_row();
    }

    /// An entry that ends a row itself would never wrap.
    fn end_row(&mut self) {
        self.entries.push(Entry { ending: Ending::Line(Align::Left), ..Entry::default() });
    }
}

#[cfg(test)]
mod tests {
    use rrdgraph_base::unit::Unit;
    use rrdgraph_draw::scene::Color;

    use super::*;
    use crate::chart::Swatch;

    fn rows(characters: usize) -> Vec<String> {
        let row = |(name, values): (&str, [f64; 2])| TableRow {
            name: name.to_owned(),
            swatch: Swatch::square(Color::TRANSPARENT),
            plot: None,
            cells: values.map(|value| Unit::of("W").write(value, '.')).into(),
        };
        let rows = [("oven", [2500.0, 12.0]), ("lamp", [9.5, f64::NAN])].map(row).into();
        let table =
            Table { headings: vec!["Average".into(), "Last".into()], rows, ..Table::default() };
        let entries =
            as_entries(&Legend { tables: vec![table], ..Legend::default() }, characters).entries;
        entries.into_iter().map(|entry| entry.text).filter(|text| !text.is_empty()).collect()
    }

    #[test]
    fn numbers_line_up_beside_their_names_or_under_them() {
        assert_eq!(
            rows(24),
            ["        Average     Last", "  oven  2.50 kW  12.00 W", "  lamp  9.50 W       –"]
        );
        assert_eq!(rows(23)[..3], ["  oven", "    Average   2.50 kW", "    Last     12.00 W"]);
    }
}
