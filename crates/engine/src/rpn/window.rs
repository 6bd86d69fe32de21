//! `TREND` and the `PREDICT` family, which read stretches of a series.
//!
//! rrdtool adds up each row's window afresh, newest first, and a running sum would round
//! differently. So the additions stay as they are, but those of neighbouring rows run side by side.
//! Where there is no number of rrdtool's to match, a long TREND is left to [`sliding`].

use std::array::from_fn;
use std::ops::Range;

use rrdgraph_base::memory;
use rrdgraph_base::series::UNKNOWN;

use super::fault::{Fault, MAX_SHIFTS};
use super::operator::Prediction;
use super::work::Budget;
use super::{rows::Input, sets, sliding, stack::Stack};

/// Sums that fit a processor's vector registers together. A block is a whole number of them.
pub const TILE: usize = 16;

/// How many rows of a window are added in a step of work, for a block of rows and for a single one.
pub const ROWS_PER_STEP: usize = 8;
const ROWS_PER_STEP_ALONE: usize = 2;
pub const STEPS_PER_SHIFT: usize = 2;
const STEPS_PER_SAMPLE: usize = 4;

/// The most values that one row's percentile is taken of.
const MAX_SAMPLES: usize = 20_000_000;

/// Room that is kept from one block of rows to the next.
#[derive(Default)]
pub struct Windows {
    shifts: Vec<f64>,
    samples: Vec<f64>,
    known_before: Vec<u32>,
    /// The means of all rows, for each series and window that has been met. Nothing if those would not do.
    slid: Option<Vec<(Slide, Vec<f64>)>>,
}

/// Where a series lies in memory, the rows in a window, and whether unknown ones are skipped.
type Slide = (usize, i64, bool);

/// Some rows of a series for the first row of a block. Each later row has them one further on.
struct Window {
    rows: Range<i64>,
    /// Rows before this one do not count.
    floor: i64,
}

/// What the known samples of each row add up to.
struct Totals<const N: usize> {
    count: [f64; N],
    sum: [f64; N],
    /// Only if they are asked for.
    squares: Option<[f64; N]>,
}

impl Windows {
    pub fn new(is_free: bool) -> Self {
        Self { slid: is_free.then(Vec::new), ..Self::default() }
    }

    /// Each takes as much memory as its series, so only a few long windows get one.
    fn slid(&mut self, x: &Input, length: i64, skip_unknown: bool) -> Option<&[f64]> {
        const MOST: usize = 2;
        let (all, key) = (
            self.slid.as_mut().filter(|_| length > TILE as i64)?,
            (x.values.as_ptr().addr(), length, skip_unknown),
        );
        if all.len() < MOST
            && all.iter().all(|(other, _)| *other != key)
            && memory::expect(3 * size_of_val(x.values)).is_ok()
        {
            all.push((key, sliding::means(x.values, length.try_into().ok()?, skip_unknown)));
        }
        all.iter().find(|(other, _)| *other == key).map(|(_, means)| &means[..])
    }

    pub fn trend<const N: usize>(
        &mut self,
        stack: &mut Stack<N>,
        x: Option<&Input>,
        first: i64,
        skip_unknown: bool,
    ) -> Result<[f64; N], Fault> {
        let seconds = stack.pop_shared()?;
        stack.discard(1)?;
        let x = in_step::<N>(x.ok_or(Fault::NoTrendSeries)?)?;
        let first_full = rows_in(seconds, x) - 1;
        if !seconds.is_finite() || first + N as i64 <= first_full {
            return Ok([UNKNOWN; N]);
        }
        let length = ((seconds as i64).saturating_sub(1) / x.step + 1).max(1);
        if let Some(means) = self.slid(x, length, skip_unknown) {
            let mean = |row: i64| {
                means.get(usize::try_from(x.ended(row) - 1).ok()?).filter(|_| row >= first_full)
            };
            return Ok(from_fn(|lane| mean(first + lane as i64).copied().unwrap_or(UNKNOWN)));
        }
        let window = Window { rows: x.ended(first) - length..x.ended(first), floor: 0 };
        let mut totals = Totals::<N>::new(false);
        self.add(&window, x, &mut totals, &mut stack.budget)?;
        Ok(from_fn(|lane| {
            let whole = skip_unknown || totals.count[lane] == length as f64;
            if whole && first + lane as i64 >= first_full { totals.mean(lane) } else { UNKNOWN }
        }))
    }

    pub fn predict<const N: usize>(
        &mut self,
        stack: &mut Stack<N>,
        x: Option<&Input>,
        first: i64,
        prediction: Prediction,
    ) -> Result<[f64; N], Fault> {
        let x = in_step::<N>(x.ok_or(Fault::NoPredictionSeries)?)?;
        stack.discard(1)?;
        let percent = if prediction.takes_percent() { stack.pop_shared()? } else { 0.0 };
        if percent.abs() > 100.0 {
            return Err(Fault::BadPercentile(percent));
        }
        let seconds = stack.pop_shared()?;
        self.pop_shifts(stack)?;
        if !self.shifts.iter().chain([&seconds, &percent]).all(|value| value.is_finite()) {
            return Ok([UNKNOWN; N]);
        }
        if let Some(&shift) = self.shifts.iter().find(|&&shift| shift < 0.0) {
            return Err(Fault::NegativeShift(shift));
        }
        if prediction == Prediction::Percentile {
            return self.percentiles(x, first, seconds, percent, &mut stack.budget);
        }
        let mut totals = Totals::<N>::new(prediction == Prediction::Deviation);
        for index in 0..self.shifts.len() {
            let window = Window::shifted(x, first, self.shifts[index], seconds);
            self.add(&window, x, &mut totals, &mut stack.budget)?;
        }
        Ok(from_fn(|lane| totals.deviation(lane).unwrap_or_else(|| totals.mean(lane))))
    }

    /// Either n shifts and n, or one shift and −n for its first n multiples, from 0.
    fn pop_shifts<const N: usize>(&mut self, stack: &mut Stack<N>) -> Result<(), Fault> {
        let written = stack.pop_shared()?.trunc();
        if !written.is_finite() {
            return Err(Fault::Shapeless);
        }
        let count = written.abs() as usize;
        self.shifts.clear();
        for _ in 0..if written < 0.0 { 1 } else { count } {
            self.shifts.push(stack.pop_shared()?);
        }
        if count > MAX_SHIFTS {
            return Err(Fault::TooManyShifts);
        }
        stack.budget.spend(count * STEPS_PER_SHIFT)?;
        self.shifts.reverse();
        if let Some(unit) = self.shifts.pop_if(|_| written < 0.0) {
            self.shifts.extend((0..count).map(|multiple| multiple as f64 * unit));
        }
        self.shifts.iter_mut().for_each(|shift| *shift = shift.trunc());
        Ok(())
    }

    fn add<const N: usize>(
        &mut self,
        window: &Window,
        x: &Input,
        totals: &mut Totals<N>,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        // Rows that lie outside the series for the whole block are left out.
        let oldest = window.rows.start.max(window.floor + 1 - N as i64);
        let length = (window.rows.end.min(x.values.len() as i64) - oldest).max(0) as usize;
        budget.spend(length / if N == 1 { ROWS_PER_STEP_ALONE } else { ROWS_PER_STEP })?;
        if length == 0 {
            return Ok(());
        }
        if N == 1 {
            totals.add_to_first_row(window.of(x));
            return Ok(());
        }
        let stretch = Window { rows: oldest..oldest + (length + N - 1) as i64, ..*window };
        self.load(&stretch, x);
        for (lane, count) in totals.count.iter_mut().enumerate() {
            *count += f64::from(self.known_before[lane + length] - self.known_before[lane]);
        }
        add_backwards(&mut totals.sum, &self.samples, length);
        if let Some(squares) = &mut totals.squares {
            self.samples.iter_mut().for_each(|sample| *sample *= *sample);
            add_backwards(squares, &self.samples, length);
        }
        Ok(())
    }

    /// Copies rows with 0 in place of unknown, which changes no sum, and counts the known ones.
    fn load(&mut self, stretch: &Window, x: &Input) {
        let (rows, present) = (&stretch.rows, stretch.of(x));
        self.samples.clear();
        self.samples.resize((stretch.floor - rows.start).max(0) as usize, UNKNOWN);
        self.samples.extend_from_slice(present);
        self.samples.resize((rows.end - rows.start) as usize, UNKNOWN);

        let mut known = 0;
        self.known_before.clear();
        self.known_before.push(known);
        self.known_before.extend(self.samples.iter_mut().map(|sample| {
            known += u32::from(!sample.is_nan());
            *sample = if sample.is_nan() { 0.0 } else { *sample };
            known
        }));
    }

    fn percentiles<const N: usize>(
        &mut self,
        x: &Input,
        first: i64,
        seconds: f64,
        percent: f64,
        budget: &mut Budget,
    ) -> Result<[f64; N], Fault> {
        let windows = self.shifts.iter().map(|&shift| Window::shifted(x, first, shift, seconds));
        let windows = Vec::from_iter(windows);
        let stretches =
            |lane: usize| windows.iter().map(move |window| window.later(lane as i64).of(x));
        let most = (0..N).map(|lane| stretches(lane).map(<[f64]>::len).sum()).fold(0, usize::max);
        // Besides taking time, one row's samples must fit in memory.
        budget.spend(if most > MAX_SAMPLES { usize::MAX } else { most * STEPS_PER_SAMPLE })?;
        Ok(from_fn(|lane| {
            self.samples.clear();
            stretches(lane).for_each(|rows| self.samples.extend_from_slice(rows));
            self.samples.retain(|sample| !sample.is_nan());
            percentile(&mut self.samples, percent)
        }))
    }
}

impl Window {
    /// As in rrdtool, it has a row more than its length needs and ends a row late; and it reaches
    /// back fewer rows than the CDEF has behind it.
    fn shifted(x: &Input, row: i64, shift: f64, seconds: f64) -> Self {
        let newest = x.ended(row) - rows_in(shift, x);
        Self {
            rows: newest - rows_in(seconds, x)..newest + 1,
            floor: (x.ended(row) - row + 1).max(0),
        }
    }

    fn later(&self, rows: i64) -> Self {
        Self { rows: self.rows.start + rows..self.rows.end + rows, ..*self }
    }

    fn of<'a>(&self, x: &Input<'a>) -> &'a [f64] {
        let end = self.rows.end.clamp(0, x.values.len() as i64);
        &x.values[self.rows.start.max(self.floor).min(end) as usize..end as usize]
    }
}

impl<const N: usize> Totals<N> {
    fn new(with_squares: bool) -> Self {
        Self { count: [0.0; N], sum: [0.0; N], squares: with_squares.then_some([0.0; N]) }
    }

    fn add_to_first_row(&mut self, samples: &[f64]) {
        let known = samples.iter().rev().filter(|sample| !sample.is_nan());
        self.count[0] += known.clone().count() as f64;
        self.sum[0] = known.clone().fold(self.sum[0], |sum, sample| sum + sample);
        if let Some(squares) = &mut self.squares {
            squares[0] = known.fold(squares[0], |sum, sample| sum + sample * sample);
        }
    }

    fn mean(&self, lane: usize) -> f64 {
        self.sum[lane] / self.count[lane]
    }

    fn deviation(&self, lane: usize) -> Option<f64> {
        let (count, sum, squares) =
            (self.count[lane], self.sum[lane], self.squares.as_ref()?[lane]);
        let variance = (count * squares - sum * sum) / (count * (count - 1.0));
        Some(if count < 2.0 { UNKNOWN } else { variance.sqrt() })
    }
}

/// Windows slide evenly through a block only if the series has the CDEF's step.
fn in_step<'a, 'b, const N: usize>(x: &'a Input<'b>) -> Result<&'a Input<'b>, Fault> {
    if N == 1 || x.stretch == 1 { Ok(x) } else { Err(Fault::Diverged) }
}

/// rrdtool divides in single precision.
fn rows_in(seconds: f64, x: &Input) -> i64 {
    const BEYOND_ANY_SERIES: f32 = 1e12;
    let rows = (seconds.trunc() as f32 / x.step as f32).ceil();
    rows.clamp(-BEYOND_ANY_SERIES, BEYOND_ANY_SERIES) as i64
}

/// Adds `samples[i..i + length]` to `sums[i]`, the last sample first.
fn add_backwards(sums: &mut [f64], samples: &[f64], length: usize) {
    for (index, tile) in sums.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
        let addends = samples[index * TILE..][..length + TILE - 1].windows(TILE);
        *tile = addends.rfold(*tile, |sums, addends| from_fn(|lane| sums[lane] + addends[lane]));
    }
}

fn percentile(samples: &mut [f64], percent: f64) -> f64 {
    let place = percent.abs() / 100.0 * samples.len().saturating_sub(1) as f64;
    if percent < 0.0 || place.fract() == 0.0 {
        return sets::ranked(samples, place.round() as usize);
    }
    let (lower, upper) = sets::neighbours(samples, place as usize);
    lower + (upper - lower) * place.fract()
}
