//! Grid lines are thousands of dashes, but of a few kinds: each kind is measured only once.

use super::canvas::{Block, Target};
use crate::render::units::Vector;
use crate::scene::{Dash, Stroke};

/// Minor and major lines of two axes, with room to spare.
const KEPT: usize = 8;

/// The coverage of one upright segment.
pub struct CachedSegment {
    ends: [Vector; 2],
    width: f64,
    dash: Option<Dash>,
    shades: Vec<Shade>,
}

/// Pixels that are covered alike, so that their paint is mixed only once.
struct Shade {
    coverage: u8,
    pixels: Vec<[u32; 2]>,
}

impl CachedSegment {
    pub fn new(stroke: &Stroke, ends: [Vector; 2], mut blocks: Vec<Block>) -> Self {
        let pixels = |Block { columns, rows, .. }: &Block| {
            let columns = columns.clone();
            rows.clone().flat_map(move |y| columns.clone().map(move |x| [x as u32, y as u32]))
        };
        blocks.sort_by_key(|block| block.coverage);
        let shades = blocks.chunk_by(|a, b| a.coverage == b.coverage).map(|alike| Shade {
            coverage: alike[0].coverage,
            pixels: alike.iter().flat_map(pixels).collect(),
        });
        Self { ends, width: stroke.width, dash: stroke.dash.clone(), shades: shades.collect() }
    }

    /// Whether the stroke is this one, moved by whole pixels.
    fn fits(&self, stroke: &Stroke, [start, end]: [Vector; 2]) -> bool {
        let shift = start - self.ends[0];
        shift == end - self.ends[1]
            && shift == shift.on_boundaries()
            && (self.width, &self.dash) == (stroke.width, &stroke.dash)
    }

    pub fn paint(&self, start: Vector, target: &mut impl Target) {
        let shift = start - self.ends[0];
        let moved = |pixel: u32, units: i32| pixel.wrapping_add_signed(units >> 8) as usize;
        for Shade { coverage, pixels } in &self.shades {
            let places = pixels.iter().map(|&[x, y]| [moved(x, shift.x), moved(y, shift.y)]);
            target.dots(places, *coverage);
        }
    }
}

#[derive(Default)]
pub struct SegmentCache(Vec<CachedSegment>);

impl SegmentCache {
    pub fn find(&self, stroke: &Stroke, ends: [Vector; 2]) -> Option<&CachedSegment> {
        self.0.iter().find(|cached| cached.fits(stroke, ends))
    }

    pub fn keep(&mut self, cached: CachedSegment) {
        self.0.truncate(KEPT - 1);
        self.0.insert(0, cached);
    }
}
