//! Makes the ticks of several axes meet one grid.
//!
//! One axis leads: the first whose limits or grid the user has fixed, or else the left one. Each
//! other takes the smallest round step with which its data fits between the leader's lines. Where
//! two axes both show 0, it lies at the same height.

use rrdgraph_base::unit::SLACK;

use crate::chart::scale::Range;
use crate::chart::ticks::{self, End, Ends, Notation, Room, Ticks};
use crate::chart::{Axis, Grid};

pub fn all(axes: &[Axis], extents: &[Option<Range>], room: Room) -> Vec<Ticks> {
    let mut ends: Vec<_> =
        axes.iter().zip(extents).map(|(axis, &data)| Ends::of(axis, data)).collect();
    let mut all: Vec<_> =
        axes.iter().zip(&ends).map(|(axis, &ends)| ticks::choose(axis, ends, room)).collect();
    let linear: Vec<_> = (0..all.len()).filter(|&index| all[index].step.is_some()).collect();
    let insistence = |index: &&usize| {
        let rigid = ends[**index].kinds.iter().filter(|&&kind| kind == End::Rigid).count();
        rigid + 2 * usize::from(matches!(axes[**index].grid, Grid::Fixed { .. }))
    };
    let Some(&leader) = linear.iter().rev().max_by_key(insistence).filter(|_| linear.len() > 1)
    else {
        return all;
    };
    for &index in linear.iter().filter(|&&index| all[index].range.contains(0.0)) {
        ends[index].range = ends[index].range.with_zero([true; 2]);
    }
    let followers = || linear.iter().copied().filter(|&index| index != leader);
    let shared =
        followers().fold(ends[leader], |lead, index| with_room_for(lead, ends[index].range));
    all[leader] = ticks::choose(&axes[leader], shared, room);
    for index in followers() {
        all[index] = follow(&all[leader], &axes[index], ends[index], all[index].range);
    }
    all
}

/// Extends the leader to the side of 0 that only a follower has.
fn with_room_for(mut leader: Ends, follower: Range) -> Ends {
    let Range { low, high } = leader.range;
    if follower.contains(0.0) {
        let share = |wanted: f64, other: f64| (wanted / other).abs().min(1.0);
        if low == 0.0 && follower.low < 0.0 && leader.kinds[0] != End::Rigid {
            (leader.range.low, leader.kinds[0]) =
                (-high * share(follower.low, follower.high), End::Loose);
        }
        if high == 0.0 && follower.high > 0.0 && leader.kinds[1] != End::Rigid {
            (leader.range.high, leader.kinds[1]) =
                (-low * share(follower.high, follower.low), End::Loose);
        }
    }
    leader
}

/// `alone` is the range that the axis would have by itself. It keeps that if rigid limits forbid
/// another, and is then labelled with whatever values lie on the lines.
fn follow(leader: &Ticks, axis: &Axis, ends: Ends, alone: Range) -> Ticks {
    let (notation, wanted) = (Notation::of(axis), ends.range);
    let unit = notation.unit(wanted);
    // The leader's ends, counted in its steps.
    let [low, high] =
        [leader.range.low, leader.range.high].map(|end| end / leader.step.unwrap_or(1.0));
    let meets_zero = leader.range.contains(0.0)
        && wanted.contains(0.0)
        && (wanted.low == 0.0 || low < 0.0)
        && (wanted.high == 0.0 || high > 0.0);
    let stretched = |step: f64| {
        let shift = if meets_zero { 0.0 } else { shift(ends, step, [low, high]) };
        let range = Range { low: (low + shift) * step, high: (high + shift) * step };
        let beyond = [wanted.low - range.low, range.high - wanted.high].map(|by| by / step);
        let suits = |(by, kind): (&f64, End)| *by > -1e-6 && (kind != End::Rigid || *by < 1e-6);
        beyond.iter().zip(ends.kinds).all(suits).then_some((range, step, shift))
    };
    let first = notation.round_step(wanted.length() / (high - low), unit);
    let steps =
        std::iter::successors(Some(first), |step| Some(notation.round_step(step * 1.1, unit)));
    let (range, values) = match steps.take(24).find_map(stretched) {
        Some((range, step, shift)) => {
            let own = |value: &f64| ((value / leader.step.unwrap_or(1.0)).round() + shift) * step;
            (range, leader.values.iter().map(own).collect())
        }
        None => {
            let share = |value: f64| (value - leader.range.low) / leader.range.length();
            (alone, leader.values.iter().map(|&v| alone.low + share(v) * alone.length()).collect())
        }
    };
    Ticks { range, values, minor: Vec::new(), step: None, unit: Some(unit) }
}

/// By how many of its steps a follower's lines differ from the leader's, whose ends are at `low` and
/// `high` steps. Steps to spare are shared between both ends, but not across 0.
fn shift(Ends { range, kinds }: Ends, step: f64, [low, high]: [f64; 2]) -> f64 {
    let at_foot = (range.low / step - low + SLACK).floor();
    let spare = ((high + at_foot - range.high / step) / 2.0).floor();
    let above_zero = if range.low < 0.0 { spare } else { (low + at_foot).floor() };
    at_foot - if kinds[0] == End::Loose { spare.min(above_zero).max(0.0) } else { 0.0 }
}
