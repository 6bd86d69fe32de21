//! The areas in a row, from its fifteen sample lines. Each line is one lane of a vector.
//!
//! On a line, the crossings of the active edges are sorted and their signs summed from the left. A span
//! opens where the sum leaves 0 and closes where it returns. Each such end adds to, or takes from, the
//! cell of its pixel: one line more or less from there on, and the part of that pixel to its left.
//!
//! Most edges of a thick staircase are [`Post`]s, which are the same on every line and need no vector.

use fearless_simd::{Level, dispatch, f64x8, i32x16, i64x8, prelude::*};

use super::{
    cells::{Cells, ONE_LINE},
    crossing::{LINES, SampledEdge, lines_of},
};
use crate::render::units::ROUNDER;

/// For each line, four times an x, plus 1, plus the sign of the edge there or 0 if it is not active.
type Keys = [i32; 16];

#[derive(Default)]
pub struct Sampler {
    /// Every lane is sorted on its own.
    sorted: Vec<Keys>,
    /// From left to right.
    posts: Vec<Post>,
}

/// A vertical edge through the whole row, which no other edge passes there.
#[derive(Clone, Copy)]
struct Post {
    x: i32,
    sign: i32,
    /// How many of the sorted keys lie to its left.
    place: usize,
}

/// For each line, on the way from left to right.
struct Winding<S: Simd> {
    /// The sum of the signs so far.
    sum: i32x16<S>,
    /// 1 where that is 0, and so nothing is covered.
    outside: i32x16<S>,
}

impl Sampler {
    /// `active` is in the order of the edges' x in the middle of the row.
    pub fn measure<'a>(
        &mut self,
        active: impl Iterator<Item = &'a SampledEdge>,
        row: i32,
        cells: &mut Cells,
    ) {
        self.posts.clear();
        self.sorted.clear();
        // A floor, under which nothing is inserted.
        self.sorted.push([i32::MIN; 16]);
        let (top, limits) = (lines_of(row).start, cells.limits());
        dispatch!(Level::new(), simd => {
            for edge in active {
                self.add(simd, edge, top, limits);
            }
            let count = self.keep_ends_of_spans(simd, cells);
            add_up(simd, &mut self.sorted[..count], cells);
        });
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, edge: &SampledEdge, top: i32, [left, right]: [i32; 2]) {
        if edge.step == 0.0 && edge.first <= top && top + LINES <= edge.end {
            let (x, place) = (edge.on(top).max(left).min(right), self.sorted.len());
            let post = Post { x, sign: edge.sign, place };
            match i32x16::load_array(simd, self.sorted[place - 1]).simd_gt(x << 2 | 3).any_true() {
                true => insert(post.keys(simd), &mut self.sorted),
                false => self.posts.push(post),
            }
            return;
        }
        let keys = keys(simd, edge, top, [left, right]);
        while let Some(passed) = self.posts.pop_if(|post| keys.simd_lt(post.x << 2).any_true()) {
            insert(passed.keys(simd), &mut self.sorted);
        }
        insert(keys, &mut self.sorted);
    }

    /// A line is covered wherever the signs so far do not add up to 0. Leaves only the crossings at
    /// which that changes, with a sign of 1 where a span opens, and returns their number. Those of the
    /// posts go into the cells at once.
    #[inline(always)]
    fn keep_ends_of_spans<S: Simd>(&mut self, simd: S, cells: &mut Cells) -> usize {
        let (sorted, mut posts) = (self.sorted.as_mut_slice(), self.posts.iter().peekable());
        let mut winding = Winding { sum: i32x16::splat(simd, 0), outside: i32x16::splat(simd, 1) };
        let mut count = 0;
        for place in 1..=sorted.len() {
            while let Some(post) = posts.next_if(|post| post.place == place) {
                let opened = winding.cross(on_each_line(simd, post.sign)).reduce_sum();
                cells.add(post.x as usize >> 8, opened * (ONE_LINE + 2 * (post.x & 255)));
            }
            let Some(&keys) = sorted.get(place) else { break };
            let keys = i32x16::load_array(simd, keys);
            let change = winding.cross((keys & 3) - 1);
            sorted[count] = *((keys & !3) + change + 1);
            count += usize::from(change.simd_eq(0).any_false());
        }
        count
    }
}

impl Post {
    #[inline(always)]
    fn keys<S: Simd>(self, simd: S) -> i32x16<S> {
        on_each_line(simd, self.sign) + (self.x << 2) + 1
    }
}

impl<S: Simd> Winding<S> {
    /// Gives 1 where a span opens, and -1 where one closes.
    #[inline(always)]
    fn cross(&mut self, signs: i32x16<S>) -> i32x16<S> {
        let (zero, one) = (i32x16::splat(signs.simd, 0), i32x16::splat(signs.simd, 1));
        self.sum += signs;
        let outside = self.sum.simd_eq(zero).select(one, zero);
        std::mem::replace(&mut self.outside, outside) - outside
    }
}

/// The last lane is no line, and gets 0.
#[inline(always)]
fn on_each_line<S: Simd>(simd: S, value: i32) -> i32x16<S> {
    i32x16::from_fn(simd, |lane| -i32::from(lane < LINES as usize)) & value
}

/// Where an edge is not active it keeps the x of its nearer end, and so its place in the order.
#[inline(always)]
fn keys<S: Simd>(simd: S, edge: &SampledEdge, top: i32, [left, right]: [i32; 2]) -> i32x16<S> {
    let (offset, lines) = (top - edge.first, edge.end - edge.first);
    let offsets = i32x16::from_fn(simd, |lane| lane as i32) + offset;
    let active = offsets.simd_ge(0) & offsets.simd_lt(lines.min(offset + LINES));
    let [upper, lower] = [half(simd, edge, offset), half(simd, edge, offset + 8)];
    let x = simd.narrow_i64x8(upper, lower).max(left).min(right);
    (x << 2) + active.select(i32x16::splat(simd, 1 + edge.sign), i32x16::splat(simd, 1))
}

/// [`SampledEdge::on`] for eight lines, in the low half of each lane.
#[inline(always)]
fn half<S: Simd>(simd: S, edge: &SampledEdge, offset: i32) -> i64x8<S> {
    let offsets = f64x8::from_fn(simd, |lane| lane as f64) + f64::from(offset);
    let offsets = offsets.max(0.0).min(f64::from(edge.end - edge.first - 1));
    (offsets * edge.step + edge.start + ROUNDER).bitcast()
}

/// One step of an insertion sort, in all lanes at once.
#[inline(always)]
fn insert<S: Simd>(mut keys: i32x16<S>, sorted: &mut Vec<Keys>) {
    let mut place = sorted.len();
    sorted.push(*keys);
    loop {
        let before = i32x16::load_array(keys.simd, sorted[place - 1]);
        sorted[place] = *before.max(keys);
        if before.simd_gt(keys).all_false() {
            return;
        }
        (keys, place) = (before.min(keys), place - 1);
    }
}

/// Adds the ends of spans to the cells. A pass takes one column from each vector, and leaves the
/// lanes in other columns to the next pass, since their number cannot be foreseen.
#[inline(always)]
fn add_up<S: Simd>(simd: S, ends: &mut [Keys], cells: &mut Cells) {
    let zero = i32x16::splat(simd, 0);
    let mut count = ends.len();
    while count > 0 {
        let mut left_over = 0;
        for place in 0..count {
            let keys = i32x16::load_array(simd, ends[place]);
            let (waiting, opens) = ((keys & 1).simd_eq(zero), (keys & 2).simd_eq(2));
            let column = ends[place][waiting.to_bitmask().trailing_zeros() as usize % 16] >> 10;
            let here = waiting & (keys >> 10).simd_eq(column);
            let change = ((keys >> 1) & 0x1fe) + ONE_LINE;
            let change = here.select(opens.select(change, -change), zero);
            cells.add(column as usize, change.reduce_sum());
            ends[left_over] = *here.select(keys | 1, keys);
            left_over += usize::from((waiting ^ here).any_true());
        }
        count = left_over;
    }
}
