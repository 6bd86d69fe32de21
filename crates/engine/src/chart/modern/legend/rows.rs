//! A legend as rows of cells. Its tables say what their columns are; those of its entries are guessed.

use crate::chart::legend::{Align, Ending, Entry, Legend, Table, TableRow};
use crate::chart::modern::text::tidy;

/// An entry, with any that are glued to it.
pub struct Cell {
    /// Indexes into [`Rows::entries`].
    pub entries: Vec<usize>,
    pub text: String,
    pub has_swatch: bool,
    pub comment: bool,
}

pub struct Row {
    pub cells: Vec<Cell>,
    pub align: Align,
    /// The table that it belongs to, which is known by its number of columns.
    pub table: Option<usize>,
}

#[derive(Default)]
pub struct Rows {
    pub rows: Vec<Row>,
    /// The legend's own, and one for each other text that it has, in the order of reading.
    pub entries: Vec<Entry>,
}

impl Cell {
    /// Cut at each tab or wide space. The first part stands for its entries.
    fn split(&self) -> impl Iterator<Item = Self> {
        let parts = self.text.split('\t').flat_map(|part| part.split("  "));
        let mut entries = self.entries.clone();
        parts.filter(|part| !part.trim().is_empty()).map(move |part| Self {
            entries: std::mem::take(&mut entries),
            text: part.to_owned(),
            ..*self
        })
    }
}

impl Row {
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.text.is_empty() && !cell.has_swatch)
    }

    /// Whether it begins with the name of a series.
    pub fn is_named(&self) -> bool {
        self.cells.first().is_some_and(|cell| cell.has_swatch)
    }

    pub fn is_comments(&self) -> bool {
        self.cells.iter().all(|cell| cell.comment && !cell.has_swatch)
    }

    fn is_left(&self) -> bool {
        matches!(self.align, Align::Left | Align::Justified)
    }

    /// Several cells from the left, of which only the first may have a swatch.
    fn is_tabular(&self) -> bool {
        self.is_left()
            && self.cells.len() > 1
            && !self.cells[1..].iter().any(|cell| cell.has_swatch)
    }
}

impl Rows {
    pub fn of(legend: &Legend) -> Self {
        let mut all = Self::default();
        legend.tables.iter().for_each(|table| all.add_table(table));
        all.rows.extend(guess(&legend.entries, all.entries.len()));
        all.entries.extend(legend.entries.iter().cloned());
        for note in &legend.notes {
            all.add([Entry { comment: true, ..Entry::new(&note.text, note.swatch) }], None);
        }
        all
    }

    fn add_table(&mut self, table: &Table) {
        let name =
            |row: &TableRow| Entry { plot: row.plot, ..Entry::new(&row.name, Some(row.swatch)) };
        let title = (!table.title.is_empty()).then(|| Entry::new(&table.title, None));
        if table.headings.is_empty() {
            self.add(title, None);
            self.add(table.rows.iter().map(name), None);
        } else {
            let columns = Some(1 + table.headings.len());
            self.add(
                title.into_iter().chain(table.headings.iter().map(|it| Entry::new(it, None))),
                columns,
            );
            for row in &table.rows {
                let cells = row
                    .cells
                    .iter()
                    .map(|cell| Entry { text: cell.to_string(), ..Entry::default() });
                self.add([name(row)].into_iter().chain(cells), columns);
            }
        }
        self.add((!table.footer.is_empty()).then(|| Entry::new(&table.footer, None)), None);
    }

    fn add(&mut self, entries: impl IntoIterator<Item = Entry>, table: Option<usize>) {
        let cell = |entry: Entry| {
            let (text, has_swatch, comment) =
                (tidy(&entry.text), entry.swatch.is_some(), entry.comment);
            self.entries.push(entry);
            Cell { entries: vec![self.entries.len() - 1], text, has_swatch, comment }
        };
        let cells = Vec::from_iter(entries.into_iter().map(cell));
        self.rows.extend((!cells.is_empty()).then_some(Row { cells, align: Align::Left, table }));
    }

    /// The names of the series alone, and an ellipsis if there was more.
    pub fn into_names(self) -> Self {
        let all = self.rows.into_iter().flat_map(|row| row.cells);
        let (mut cells, others): (Vec<_>, Vec<_>) = all.partition(|cell| cell.has_swatch);
        if !others.is_empty() {
            cells.push(Cell {
                entries: Vec::new(),
                text: "…".to_owned(),
                has_swatch: false,
                comment: true,
            });
        }
        Self { rows: vec![Row { cells, align: Align::Left, table: None }], entries: self.entries }
    }
}

/// `first` is the index that the first entry is to have.
fn guess(entries: &[Entry], first: usize) -> Vec<Row> {
    let (mut rows, mut cells) = (Vec::new(), Vec::<Cell>::new());
    let (mut glued, mut wrap) = (false, Align::Left);
    for (index, entry) in (first..).zip(entries) {
        wrap = entry.realign.unwrap_or(wrap);
        if !entry.text.is_empty() {
            let (text, has_swatch, comment) = (&entry.text, entry.swatch.is_some(), entry.comment);
            match cells.last_mut().filter(|_| glued && !has_swatch) {
                Some(cell) => {
                    cell.entries.push(index);
                    cell.text.push_str(text);
                    cell.comment &= comment;
                }
                None => cells.push(Cell {
                    entries: vec![index],
                    text: text.clone(),
                    has_swatch,
                    comment,
                }),
            }
            glued = entry.ending == Ending::Glue;
        }
        let align = match entry.ending {
            Ending::Line(align) => align,
            Ending::ShortLine | Ending::SameLine => Align::Left,
            Ending::Gap | Ending::Glue if index + 1 == first + entries.len() => wrap,
            Ending::Gap | Ending::Glue => continue,
        };
        if !cells.is_empty() {
            rows.push(Row { cells: std::mem::take(&mut cells), align, table: None });
        }
    }
    split_headings(&mut rows);
    rows.iter_mut().flat_map(|row| &mut row.cells).for_each(|cell| cell.text = tidy(&cell.text));
    assign_tables(&mut rows);
    rows
}

/// Scripts often space out a table's headings within one comment. Each becomes a cell, so that it
/// can stand over its column.
fn split_headings(rows: &mut [Row]) {
    for index in 1..rows.len() {
        let (above, [below, ..]) = rows.split_at_mut(index) else { continue };
        let row = &mut above[index - 1];
        if !(below.is_named() && below.is_tabular() && row.is_left() && row.is_comments()) {
            continue;
        }
        let headings: Vec<_> = row.cells.iter().flat_map(Cell::split).collect();
        if headings.len() > row.cells.len() && fills(headings.len(), below.cells.len()) {
            row.cells = headings;
        }
    }
}

/// Whether a row has a cell for each column of numbers, with or without one for the names.
fn fills(cells: usize, columns: usize) -> bool {
    cells == columns || cells + 1 == columns
}

/// Named rows of equal length share a table. Any other row of cells heads the named row under it,
/// or else sums up the one above it, if it fills its columns.
fn assign_tables(rows: &mut [Row]) {
    for row in rows.iter_mut().filter(|row| row.is_tabular() && row.is_named()) {
        row.table = Some(row.cells.len());
    }
    let join = |table: Option<usize>, row: &mut Row| {
        if row.is_tabular() && row.table.is_none() {
            row.table = table.filter(|&columns| fills(row.cells.len(), columns));
        }
        if row.is_blank() { table } else { row.table }
    };
    rows.iter_mut().rev().fold(None, join);
    rows.iter_mut().fold(None, join);
    for row in rows.iter_mut().filter(|row| row.is_tabular()) {
        row.table.get_or_insert(row.cells.len());
    }
}
