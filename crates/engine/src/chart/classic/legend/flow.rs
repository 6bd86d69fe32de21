//! Breaks a legend into lines and places its entries.

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::{Point, point};

use crate::chart::typesetter::Typesetter;
use crate::chart::{Align, Direction, Ending, Legend, Look};

#[derive(Debug, Default)]
pub struct Flow {
    pub width: i64,
    pub height: i64,
    placed: Vec<Placed>,
}

#[derive(Debug, Clone, Copy)]
pub struct Placed {
    /// An index into [`Legend::entries`].
    pub entry: usize,
    /// The bottom left corner of its text.
    pub corner: Point,
}

struct Word {
    entry: usize,
    width: i64,
    glued: bool,
}

struct Line {
    words: Vec<Word>,
    load: i64,
    ending: Ending,
}

/// Flows a legend into a picture of some width; with none, lines end only where entries say.
pub fn flow(
    legend: &Legend,
    look: &Look,
    typesetter: &mut Typesetter,
    wrap_width: Option<i64>,
) -> Result<Flow> {
    let points = look.fonts.legend.points;
    // The margin, and also the space between two entries.
    let gap = (points * 2.0) as i64;
    let room = wrap_width.map(|width| width - 2 * gap);
    let measure = |text: &str| typesetter.width(text, &look.fonts.legend, gap as f64);
    let lines = break_lines(legend, gap, room.unwrap_or(i64::MAX), measure)?;
    let room = room.unwrap_or_else(|| lines.iter().map(|line| line.load).max().unwrap_or(0));

    let mut placed = Vec::new();
    let mut y = 0;
    for line in &lines {
        let end = line.place(room, gap, (y + gap) as f64, &mut placed);
        y = descend(y, points, line.ending, end > gap as f64);
    }
    mirror(&mut placed, legend);
    Ok(Flow { width: room + 2 * gap, height: (y as f64 + gap as f64 * 0.6) as i64, placed })
}

fn break_lines(
    legend: &Legend,
    gap: i64,
    room: i64,
    mut measure: impl FnMut(&str) -> Result<i64>,
) -> Result<Vec<Line>> {
    let mut lines = Vec::new();
    let mut open = Line::new();
    let mut wrap = Ending::Line(Align::Justified);
    for (index, entry) in legend.entries.iter().enumerate() {
        wrap = entry.realign.map_or(wrap, Ending::Line);
        let soft = matches!(entry.ending, Ending::Gap | Ending::Glue);
        if !entry.text.is_empty() {
            let glued = entry.ending == Ending::Glue;
            let mut word = Word { entry: index, width: measure(&entry.text)?, glued };
            if soft && !open.words.is_empty() && open.load_with(&word, gap) > room {
                lines.push(open.end(wrap));
                word.glued = false;
            }
            open.load = open.load_with(&word, gap);
            open.words.push(word);
        }
        let overfull = !open.words.is_empty() && open.load > room;
        if !soft {
            lines.push(open.end(entry.ending));
        } else if overfull || index + 1 == legend.entries.len() {
            lines.push(open.end(wrap));
        }
    }
    Ok(lines)
}

impl Line {
    fn new() -> Self {
        Self { words: Vec::new(), load: 0, ending: Ending::Gap }
    }

    fn end(&mut self, ending: Ending) -> Self {
        Self { ending, ..std::mem::replace(self, Self::new()) }
    }

    /// rrdtool drops the gap before a glued word here, but the one after it when placing.
    fn load_with(&self, word: &Word, gap: i64) -> i64 {
        self.load + word.width + if self.words.is_empty() || word.glued { 0 } else { gap }
    }

    /// Returns where the line ends.
    fn place(&self, room: i64, gap: i64, bottom: f64, placed: &mut Vec<Placed>) -> f64 {
        let spare = (room - self.load) as f64;
        let (indent, stretch) = match (self.ending, self.words.len()) {
            (Ending::Line(Align::Right), _) => (spare, 0.0),
            (Ending::Line(Align::Center), _) => (spare / 2.0, 0.0),
            (Ending::Line(Align::Justified), words @ 2..) => (0.0, spare / (words - 1) as f64),
            _ => (0.0, 0.0),
        };
        self.words.iter().fold(gap as f64 + indent, |x, word| {
            placed.push(Placed { entry: word.entry, corner: point(x, bottom) });
            x + ((word.width + if word.glued { 0 } else { gap }) as f64 + stretch)
        })
    }
}

/// Each move is truncated on its own, as in rrdtool.
fn descend(y: i64, points: f64, ending: Ending, used: bool) -> i64 {
    let moved = |y: i64, distance: f64| (y as f64 + distance) as i64;
    let below = if used || ending == Ending::ShortLine { moved(y, points * 1.8) } else { y };
    match ending {
        Ending::ShortLine => moved(below, -points),
        Ending::SameLine => moved(below, -points * 1.8),
        _ => below,
    }
}

/// Turns the stretch of entries that the direction asks for upside down.
fn mirror(placed: &mut [Placed], legend: &Legend) {
    let moves = |placed: &Placed| match legend.direction {
        Direction::TopDown => false,
        Direction::BottomUp => true,
        Direction::BottomUpBetweenComments => !legend.entries[placed.entry].comment,
    };
    let ends = placed.iter().position(moves).zip(placed.iter().rposition(moves));
    if let Some((first, last)) = ends {
        let sum = placed[first].corner.y + placed[last].corner.y;
        placed[first..=last].iter_mut().for_each(|placed| placed.corner.y = sum - placed.corner.y);
    }
}

impl Flow {
    pub fn moved_to(mut self, (x, y): (i64, i64)) -> Vec<Placed> {
        for Placed { corner, .. } in &mut self.placed {
            *corner = point(x as f64 + corner.x, y as f64 + corner.y);
        }
        self.placed
    }
}
