//! The modern legend: tables whose numbers line up, and names that flow.
//!
//! The entries are read as `rows`. Each row becomes one or more bands, either as a row of a `table`
//! or by flowing its cells from the left. The bands are stacked, and cut short if they are too many.

mod paint;
mod rows;
mod table;

use std::collections::BTreeMap;

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::Color;

use self::rows::{Cell, Row, Rows};
use super::ink::muted;
use super::text::{Label, LabelSetter, depth};
use crate::chart::{Align, Chart, Direction, Entry};

/// Between two entries of a line, and between a name and the numbers that follow it.
const ENTRY_GAP: i64 = 18;
const CELL_GAP: i64 = 8;
/// Between two bands.
const LEADING: i64 = 4;

/// A cell as it is set.
struct Piece {
    entries: Vec<usize>,
    /// The top left corner of its box. With a swatch, that stands there.
    corner: (i64, i64),
    has_swatch: bool,
    labels: Vec<Label>,
}

/// Pieces that share a line, measured from the top of that line.
#[derive(Default)]
struct Band {
    pieces: Vec<Piece>,
}

#[derive(Default)]
pub struct SetLegend {
    bands: Vec<Band>,
    entries: Vec<Entry>,
    room: i64,
    list: bool,
    origin: (i64, i64),
}

struct LegendBuilder<'a, 'b> {
    chart: &'a Chart<'a>,
    setter: &'a mut LabelSetter<'b>,
    room: i64,
    /// The room that a swatch takes before its text.
    indent: i64,
}

/// Sets a legend no wider than `room`. One that is a `list` has a line for each series.
pub fn set(chart: &Chart, room: i64, list: bool, setter: &mut LabelSetter) -> Result<SetLegend> {
    let rows = chart.legend.as_ref().map(Rows::of).unwrap_or_default();
    set_rows(chart, rows, room, list, setter)
}

fn set_rows(
    chart: &Chart,
    Rows { rows, entries }: Rows,
    room: i64,
    list: bool,
    setter: &mut LabelSetter,
) -> Result<SetLegend> {
    let line = setter.line_height(&chart.look.fonts.legend)?;
    let indent = paint::swatch_width(line) + line / 2;
    let Some(legend) = chart.legend.as_ref().filter(|_| room >= indent + 2 * line) else {
        return Ok(SetLegend::default());
    };
    let mut builder = LegendBuilder { chart, setter, room, indent };
    let mut members = BTreeMap::<usize, Vec<&Row>>::new();
    for row in &rows {
        row.table.into_iter().for_each(|table| members.entry(table).or_default().push(row));
    }
    let mut tables = BTreeMap::new();
    for (columns, rows) in members {
        tables.extend(builder.table(&rows, columns)?.map(|table| (columns, table)));
    }
    let mut bands = Vec::new();
    for row in &rows {
        match row.table.and_then(|columns| tables.get(&columns)) {
            _ if row.is_blank() => bands.extend(bands.last().map(|_| Band::default())),
            Some(table) => bands.push(builder.table_row(row, table)?),
            None => bands.extend(builder.flow(row, list)?),
        }
    }
    while bands.pop_if(|band| band.pieces.is_empty()).is_some() {}
    // Headings and notes stay where they are.
    let named = |band: &Band| band.names() > 0;
    if let Some((first, last)) = bands.iter().position(named).zip(bands.iter().rposition(named))
        && legend.direction != Direction::TopDown
    {
        bands[first..=last].reverse();
    }
    Ok(SetLegend { bands, entries, room, list, origin: (0, 0) })
}

impl LegendBuilder<'_, '_> {
    fn width(&mut self, text: &str) -> Result<i64> {
        self.setter.width(text, &self.chart.look.fonts.legend)
    }

    fn cell_width(&mut self, cell: &Cell) -> Result<i64> {
        Ok(self.width(&cell.text)? + if cell.has_swatch { self.indent } else { 0 })
    }

    /// A cell at the origin, wrapped to a width.
    fn piece(&mut self, cell: &Cell, room: i64, color: Color) -> Result<Piece> {
        let indent = if cell.has_swatch { self.indent } else { 0 };
        let ink = (&self.chart.look.fonts.legend, color);
        let mut labels = self.setter.paragraph(&cell.text, ink, room - indent, usize::MAX)?;
        labels.iter_mut().for_each(|label| label.shift(indent, 0));
        Ok(Piece {
            entries: cell.entries.clone(),
            corner: (0, 0),
            has_swatch: cell.has_swatch,
            labels,
        })
    }

    /// Sets the cells one after another. A name moves to the next line with its numbers.
    fn flow(&mut self, row: &Row, list: bool) -> Result<Vec<Band>> {
        let (mut bands, mut band, mut end) = (Vec::new(), Band::default(), 0);
        for group in row.cells.chunk_by(|_, next| !next.has_swatch) {
            let mut whole = -CELL_GAP;
            for cell in group {
                whole += self.cell_width(cell)? + CELL_GAP;
            }
            for (index, cell) in group.iter().enumerate() {
                let mut piece = self.piece(cell, self.room, self.chart.look.colors.font)?;
                let (gap, needed) =
                    if index == 0 { (ENTRY_GAP, whole) } else { (CELL_GAP, piece.right()) };
                if !band.pieces.is_empty()
                    && (end + gap + needed > self.room || (list && index == 0))
                {
                    bands.push(std::mem::take(&mut band));
                }
                // Numbers that are parted from their name stand under it, not under its swatch.
                let hangs = index > 0 && group[0].has_swatch;
                let margin = if hangs { self.indent.min(self.room - piece.right()) } else { 0 };
                piece.shift(if band.pieces.is_empty() { margin } else { end + gap }, 0);
                end = piece.right();
                band.pieces.push(piece);
            }
        }
        bands.push(band);
        for band in bands.iter_mut().filter(|_| !list) {
            let by = match row.align {
                Align::Left | Align::Justified => 0,
                Align::Center => (self.room - band.width()) / 2,
                Align::Right => self.room - band.width(),
            };
            band.pieces.iter_mut().for_each(|piece| piece.shift(by, 0));
        }
        Ok(bands)
    }
}

impl Piece {
    fn of_labels(entries: Vec<usize>, mut labels: Vec<Label>) -> Self {
        labels.retain(|label| !label.text.is_empty());
        let corner = labels.first().map_or((0, 0), |label| (label.x, label.y));
        Self { entries, corner, has_swatch: false, labels }
    }

    fn shift(&mut self, across: i64, down: i64) {
        self.corner = (self.corner.0 + across, self.corner.1 + down);
        self.labels.iter_mut().for_each(|label| label.shift(across, down));
    }

    fn right(&self) -> i64 {
        self.labels.iter().map(Label::right).max().unwrap_or(self.corner.0)
    }
}

impl Band {
    fn width(&self) -> i64 {
        self.pieces.iter().map(Piece::right).max().unwrap_or(0)
    }

    fn height(&self) -> i64 {
        self.pieces.iter().map(|piece| depth(&piece.labels)).max().unwrap_or(0)
    }

    fn names(&self) -> usize {
        self.pieces.iter().filter(|piece| piece.has_swatch).count()
    }
}

impl SetLegend {
    pub fn width(&self) -> i64 {
        self.bands.iter().map(Band::width).max().unwrap_or(0)
    }

    pub fn height(&self) -> i64 {
        (self.bands.iter().map(|band| band.height() + LEADING).sum::<i64>() - LEADING).max(0)
    }

    pub fn move_to(&mut self, origin: (i64, i64)) {
        self.origin = origin;
    }

    /// Makes it fit a height. Every series should keep its name, so the numbers are the first to
    /// go. Then the last bands go too, and a note stands in their place.
    pub fn cut_to(mut self, height: i64, chart: &Chart, setter: &mut LabelSetter) -> Result<Self> {
        let named = |bands: &[Band]| bands.iter().rposition(|band| band.names() > 0);
        let names_end = named(&self.bands).map_or(0, |last| last + 1);
        let needed =
            self.bands[..names_end].iter().map(|band| band.height() + LEADING).sum::<i64>();
        let (font, line) =
            (&chart.look.fonts.legend, setter.line_height(&chart.look.fonts.legend)?);
        if let Some(legend) = &chart.legend
            && self.height() > height
            && needed + line > height
        {
            self = set_rows(chart, Rows::of(legend).into_names(), self.room, self.list, setter)?;
        }
        let (mut used, mut hidden) = (self.height(), 0);
        if used <= height {
            return Ok(self);
        }
        let room = if self.list { self.width() } else { self.room };
        while used + LEADING + line > height
            && let Some(band) = self.bands.pop()
        {
            used -= band.height() + LEADING;
            hidden += band.names();
        }
        if line <= height {
            let note = if hidden > 0 { format!("+ {hidden} more") } else { "…".to_owned() };
            let labels = setter.paragraph(&note, (font, muted(&chart.look)), room, 1)?;
            self.bands.push(Band { pieces: vec![Piece::of_labels(Vec::new(), labels)] });
        }
        Ok(self)
    }
}
