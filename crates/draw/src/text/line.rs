//! The lines of a text, each a row of runs in the order that they are seen.

use std::ops::Range;

use rrdgraph_base::error::Result;
use unicode_bidi::{BidiInfo, Direction, Level, get_base_direction, get_base_direction_full};

use super::piece;
use super::run::{Run, RunShaper, Shifts};
use super::span::Styled;
use super::tabs::Tabs;

pub struct Line<'a> {
    /// From left to right.
    pub runs: Vec<Run<'a>>,
    pub right_to_left: bool,
    pub ascent: i64,
    pub descent: i64,
}

impl Line<'_> {
    pub fn width(&self) -> i64 {
        self.runs.iter().map(Run::width).sum()
    }
}

/// A line with no direction of its own has that of the one before.
pub fn set_all<'a>(shaper: &RunShaper, styled: &'a Styled, tabs: &Tabs) -> Result<Vec<Line<'a>>> {
    let text = &*styled.text;
    let mut level = Level::ltr();
    let mixed = !text.is_ascii();
    if mixed {
        level = strong(get_base_direction_full(text)).unwrap_or(level);
    }
    let lines = split(text).map(|line| {
        if mixed {
            level = strong(get_base_direction(&text[line.clone()])).unwrap_or(level);
        }
        set(shaper, styled, line, level, tabs)
    });
    lines.collect()
}

fn strong(direction: Direction) -> Option<Level> {
    match direction {
        Direction::Ltr => Some(Level::ltr()),
        Direction::Rtl => Some(Level::rtl()),
        Direction::Mixed => None,
    }
}

fn split(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let ending = text[start..].match_indices(['\n', '\r', '\u{2028}', '\u{2029}']).next();
        let end = ending.map_or(text.len(), |(length, _)| start + length);
        next = ending.map(|(_, c)| end + if text[end..].starts_with("\r\n") { 2 } else { c.len() });
        Some(start..end)
    })
}

fn set<'a>(
    shaper: &RunShaper,
    styled: &'a Styled,
    line: Range<usize>,
    level: Level,
    tabs: &Tabs,
) -> Result<Line<'a>> {
    let mut runs: Vec<Run> = Vec::new();
    let mut shifts = Shifts::default();
    for piece in piece::cut(shaper.fonts, styled, line.clone(), level)? {
        shifts.follow(&piece.span.attrs.shifts, runs.last());
        runs.push(shaper.set(&styled.text, line.clone(), piece, &shifts)?);
    }
    let order = visual_order(&runs);
    space_letters(&mut runs, &order);
    widen_tabs(&mut runs, tabs);

    let [ascent, descent] = match runs.is_empty() {
        true => shaper.empty_extents(&styled.span(line.start).attrs)?,
        false => runs.iter().fold([0, 0], |[ascent, descent], run| {
            [ascent.max(run.ascent + run.rise), descent.max(run.descent - run.rise)]
        }),
    };
    let mut unplaced: Vec<_> = runs.into_iter().map(Some).collect();
    let mut runs = Vec::with_capacity(order.len());
    for run in order.iter().filter_map(|&number| unplaced[number].take()) {
        split_by_paint(run, styled, &mut runs);
    }
    Ok(Line { runs, right_to_left: level.is_rtl(), ascent, descent })
}

fn visual_order(runs: &[Run]) -> Vec<usize> {
    if runs.iter().all(|run| run.level == Level::ltr()) {
        return (0..runs.len()).collect();
    }
    BidiInfo::reorder_visual(&runs.iter().map(|run| run.level).collect::<Vec<_>>())
}

/// No space is added toward a tab or an end of the line.
fn space_letters(runs: &mut [Run], order: &[usize]) {
    for (place, &number) in order.iter().enumerate() {
        let is_text = |place: usize| order.get(place).is_some_and(|&other| !runs[other].is_tab);
        let ends = [place > 0 && is_text(place - 1), is_text(place + 1)];
        runs[number].space_letters(ends);
    }
}

fn widen_tabs(runs: &mut [Run], tabs: &Tabs) {
    let mut pen = 0;
    for run in runs {
        if let (true, [space]) = (run.is_tab, &mut run.glyphs[..]) {
            space.advance = tabs.after(pen, space.advance) - pen;
        }
        pen += run.width();
    }
}

/// Tags that only paint cut a run after shaping; a ligature goes with its first character.
fn split_by_paint<'a>(mut run: Run<'a>, styled: &'a Styled, runs: &mut Vec<Run<'a>>) {
    if styled.spans.len() == 1 {
        return runs.push(run);
    }
    let glyphs = std::mem::take(&mut run.glyphs);
    let number = |at| styled.span_number(at);
    let parts = glyphs.chunk_by(|a, b| number(a.source.start) == number(b.source.start));
    runs.extend(parts.map(|part| Run {
        span: styled.span(part[0].source.start),
        glyphs: part.to_vec(),
        ..run.clone()
    }));
}
