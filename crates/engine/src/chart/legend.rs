//! The description of a legend.

use rrdgraph_draw::scene::Color;

#[derive(Debug, Clone, Default)]
pub struct Legend {
    pub entries: Vec<Entry>,
    pub direction: Direction,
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
