//! The description of a legend.

use rrdgraph_base::unit::Written;
use rrdgraph_draw::scene::Color;

/// The characters that a swatch and the gap after it take.
pub const INDENT: &str = "  ";

/// Its parts stand in this order.
#[derive(Debug, Clone, Default)]
pub struct Legend {
    pub tables: Vec<Table>,
    /// Text that flows, as in rrdtool.
    pub entries: Vec<Entry>,
    pub notes: Vec<Note>,
    pub direction: Direction,
}

/// A row for each series. With no headings it has only names, and those flow.
#[derive(Debug, Clone, Default)]
pub struct Table {
    /// Stands over the names.
    pub title: String,
    pub headings: Vec<String>,
    pub rows: Vec<TableRow>,
    /// Stands under them, and says what was left out.
    pub footer: String,
}

#[derive(Debug, Clone)]
pub struct TableRow {
    pub name: String,
    pub swatch: Swatch,
    /// The index of the plot that it stands for.
    pub plot: Option<usize>,
    /// One for each heading.
    pub cells: Vec<Written>,
}

/// A sentence that begins a line, and is wrapped to the picture.
#[derive(Debug, Clone)]
pub struct Note {
    pub text: String,
    pub swatch: Option<Swatch>,
}

impl Legend {
    /// All that it says, but for the numbers in its tables.
    pub(super) fn texts(&self) -> impl Iterator<Item = &String> {
        let tables = self.tables.iter().flat_map(|table| {
            table.rows.iter().map(|row| &row.name).chain(&table.headings).chain([&table.title])
        });
        tables
            .chain(self.entries.iter().map(|it| &it.text))
            .chain(self.notes.iter().map(|it| &it.text))
    }
}

impl Entry {
    /// With room for the swatch, if there is one. Without one it is a comment.
    pub(super) fn new(text: &str, swatch: Option<Swatch>) -> Self {
        let text = [if swatch.is_some() { INDENT } else { "" }, text].concat();
        Self { text, swatch, comment: swatch.is_none(), ..Self::default() }
    }
}

impl Swatch {
    pub fn square(color: Color) -> Self {
        Self { color, shape: SwatchShape::Square { dashed: false } }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Position {
    North,
    #[default]
    South,
    West,
    East,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Direction {
    #[default]
    TopDown,
    BottomUp,
    /// Comments at either end stay where they are.
    BottomUpBetweenComments,
}

/// One with no text shows nothing, but can still end a line or change the alignment.
#[derive(Debug, Clone, Default)]
pub struct Entry {
    /// With a swatch, it begins with two spaces to make room.
    pub text: String,
    pub ending: Ending,
    pub swatch: Option<Swatch>,
    pub comment: bool,
    /// The alignment of lines that wrap, from this one on.
    pub realign: Option<Align>,
    /// The index of the plot that it stands for.
    pub plot: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Ending {
    /// The next entry follows after a gap, if it fits.
    #[default]
    Gap,
    /// The next entry follows at once.
    Glue,
    Line(Align),
    /// Ends a left-aligned line, and moves down by less than a line.
    ShortLine,
    /// Ends a left-aligned line, and lets the next one share its height.
    SameLine,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Right,
    Center,
    Justified,
}

impl Align {
    pub const NAMES: [(&str, Self); 4] = [
        ("left", Self::Left),
        ("right", Self::Right),
        ("center", Self::Center),
        ("justified", Self::Justified),
    ];
}

#[derive(Debug, Clone, Copy)]
pub struct Swatch {
    pub color: Color,
    pub shape: SwatchShape,
}

#[derive(Debug, Clone, Copy)]
pub enum SwatchShape {
    Square {
        dashed: bool,
    },
    Level {
        dashed: bool,
    },
    Upright,
    Slope {
        width: f64,
    },
    /// As the bar of a period that is only partly known.
    Hatched,
}
