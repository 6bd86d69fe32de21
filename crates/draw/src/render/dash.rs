//! Cutting a path into steps that are on or off.

use std::f64::consts::PI;

use rrdgraph_base::error::{Error, Result};

use super::units::TOLERANCE;
use crate::scene::{Path, Stroke};

/// Dashes in one line.
const MOST_DASHES: usize = 1_000_000;

/// A length, in layout units, that counts as none.
const NEGLIGIBLE: f64 = 1.0 / 512.0;

/// The share of a gap, up to the line's width, that Cairo takes two round caps to cover.
const ROUND_CAP_SHARE: f64 = 9.0 * PI / 32.0;

/// A place in a dash pattern. Lengths are in layout units.
pub struct Dasher {
    /// On, off, on, off...
    lengths: Vec<f64>,
    offset: f64,
    entry: usize,
    /// What is left of the entry.
    credit: f64,
    steps: usize,
}

impl Dasher {
    /// `None` if the line is solid.
    pub fn new(stroke: &Stroke, zoom: f64) -> Option<Self> {
        let dash = stroke.dash.as_ref()?;
        let lengths = on_off_pairs(&dash.lengths);
        if lengths.iter().skip(1).step_by(2).sum::<f64>() < NEGLIGIBLE {
            return None;
        }
        let period: f64 = lengths.iter().sum();
        let offset = dash.offset.rem_euclid(period).min(f64::MAX);
        let mut dasher = Self { lengths, offset, entry: 0, credit: 0.0, steps: 0 };
        dasher.restart();
        if period < TOLERANCE / zoom {
            let cap_share =
                if matches!(stroke.path, Path::Round(_)) { ROUND_CAP_SHARE } else { 0.0 };
            dasher.coarsen(period, TOLERANCE / zoom, stroke.width, cap_share);
        }
        Some(dasher)
    }

    /// The lengths and offset, for formats that do their own dashing.
    pub fn pattern(&self) -> (&[f64], f64) {
        (&self.lengths, self.offset)
    }

    /// Replaces a pattern too fine to see by one dash and one gap that are about as dark.
    fn coarsen(&mut self, period: f64, coarse_period: f64, width: f64, cap_share: f64) {
        let inked = self.lengths.chunks(2).map(|pair| pair[0] + cap_share * pair[1].min(width));
        let share = (inked.sum::<f64>() / period).min(1.0);
        let on = (coarse_period * (share - cap_share) / (1.0 - cap_share))
            .max(coarse_period * share - cap_share * width)
            .max(0.0);
        self.offset = if self.is_on() { 0.0 } else { on };
        self.lengths = vec![on, coarse_period - on];
        self.restart();
    }

    /// Goes back to where each subpath starts.
    pub fn restart(&mut self) {
        let mut offset = self.offset;
        self.entry = 0;
        while offset > 0.0 && offset >= self.lengths[self.entry] {
            offset -= self.lengths[self.entry];
            self.next_entry();
        }
        self.credit = self.lengths[self.entry] - offset;
    }

    pub fn is_on(&self) -> bool {
        self.entry.is_multiple_of(2)
    }

    /// Takes one step off the `remaining` length of a segment, and tells whether it was on.
    #[inline]
    pub fn step(&mut self, remaining: &mut f64) -> Result<bool> {
        self.steps += 1;
        if self.steps > 2 * MOST_DASHES {
            return Err(Error::limit("dashes in a line", MOST_DASHES));
        }
        let (was_on, length) = (self.is_on(), self.credit.min(*remaining));
        *remaining -= length;
        self.credit -= length;
        if self.credit < NEGLIGIBLE {
            self.next_entry();
            self.credit += self.lengths[self.entry];
        }
        Ok(was_on)
    }

    fn next_entry(&mut self) {
        self.entry = if self.entry + 1 == self.lengths.len() { 0 } else { self.entry + 1 };
    }
}

/// Joins the neighbours of each inner zero, and repeats a list of odd length.
fn on_off_pairs(lengths: &[f64]) -> Vec<f64> {
    let mut pairs: Vec<f64> = Vec::with_capacity(2 * lengths.len());
    for &length in lengths {
        if let [.., before, 0.0] = pairs.as_mut_slice() {
            *before += length;
            pairs.pop();
        } else {
            pairs.push(length);
        }
    }
    if !pairs.len().is_multiple_of(2) {
        pairs.extend_from_within(..);
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Color, Dash};

    fn lengths(lengths: &[f64]) -> Option<Vec<f64>> {
        let dash = Some(Dash { lengths: lengths.to_vec(), offset: 0.0 });
        let path = Path::Segment(Default::default());
        Dasher::new(&Stroke { path, width: 1.0, color: Color::TRANSPARENT, dash }, 1.0)
            .map(|dasher| dasher.lengths)
    }

    #[test]
    fn a_list_becomes_pairs_without_inner_zeros() {
        assert_eq!(lengths(&[0.0, 2.0, 0.0, 3.0]), Some(vec![0.0, 5.0]));
        assert_eq!(lengths(&[1.0, 0.0, 2.0]), Some(vec![3.0, 3.0]));
    }

    #[test]
    fn gaps_too_small_to_see_are_closed_or_widened() {
        assert_eq!(lengths(&[4.0, 0.0]), None);
        assert_eq!(lengths(&[0.0001]), None);
        assert_eq!(lengths(&[0.01]), Some(vec![0.05, 0.05]));
    }
}
