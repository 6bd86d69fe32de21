//! From an upright line with butt caps to the rectangles that it covers.

use rrdgraph_base::error::Result;

use crate::render::{
    dash::Dasher,
    units::{Bounds, Vector, quantize},
};

pub struct Bars<'a> {
    pub rectangles: &'a mut Vec<Bounds>,
    /// Half the line's width, in units.
    pub reach: i32,
    pub dasher: Option<Dasher>,
    pub zoom: f64,
}

impl Bars<'_> {
    /// Adds a segment, and tells whether a corner at its end is drawn.
    pub fn segment(&mut self, start: Vector, end: Vector) -> Result<bool> {
        let direction = end - start;
        let across = Vector { x: direction.y, y: direction.x }.with_length(self.reach);
        let mut add =
            |from: Vector, to| self.rectangles.push(Bounds::between(from - across, to + across));
        let Some(dasher) = &mut self.dasher else {
            add(start, end);
            return Ok(true);
        };
        let mut remaining = direction.normalize().1 / self.zoom;
        let (mut from, mut on) = (start, false);
        while remaining > 0.0 {
            on = dasher.step(&mut remaining)?;
            let to = end - direction.with_length(quantize(remaining * self.zoom));
            if on {
                add(from, to);
            }
            from = to;
        }
        Ok(on || dasher.is_on())
    }

    /// Adds the sides of a rectangle, and the squares that mitre its corners.
    pub fn frame(&mut self, corners: [Vector; 4]) -> Result<()> {
        for index in 0..4 {
            let [start, corner, next] = [0, 1, 2].map(|ahead| corners[(index + ahead) % 4]);
            if self.segment(start, corner)? {
                let outward = (corner - start).with_length(self.reach)
                    + (corner - next).with_length(self.reach);
                self.rectangles.push(Bounds::between(corner, corner + outward));
            }
        }
        Ok(())
    }
}
