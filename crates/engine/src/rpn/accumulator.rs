//! Computes a VDEF from rows that arrive a stretch at a time, so that they need not all be held.
//!
//! Given a whole series as one stretch, each function does rrdtool's arithmetic in rrdtool's order.

use rrdgraph_base::error::Result;
use rrdgraph_base::memory;
use rrdgraph_base::series::{Series, UNKNOWN, canonical};

use super::aggregate::{Aggregate, Method, Statistic};
use super::sets;

/// Neighbouring rows that count alike.
#[derive(Debug, Clone, Copy)]
pub struct Stretch<'a> {
    pub values: &'a [f64],
    pub start: i64,
    pub step: i64,
    /// What each row weighs in a mean.
    pub weight: f64,
    /// What each is multiplied by in a total: for a rate, its seconds.
    pub factor: f64,
}

impl<'a> Stretch<'a> {
    pub fn of(series: &'a Series) -> Self {
        let Series { start, step, ref values } = *series;
        Self { values, start, step, weight: 1.0, factor: step as f64 }
    }

    /// Each known value, after the time at which its row ends.
    fn known(self) -> impl DoubleEndedIterator<Item = (i64, f64)> {
        let stamped = move |(row, &y)| (self.start + (row as i64 + 1) * self.step, y);
        self.values.iter().enumerate().map(stamped).filter(|(_, y): &(i64, f64)| !y.is_nan())
    }

    fn finite(self) -> impl Iterator<Item = f64> {
        self.values.iter().copied().filter(|y| y.is_finite())
    }

    /// The number and the sum of the finite values.
    fn sum(self) -> (f64, f64) {
        let (count, sum) = self.finite().fold((0_u64, 0.0), |(n, sum), y| (n + 1, sum + y));
        (count as f64, sum)
    }
}

pub struct Accumulator {
    method: Method,
    state: State,
}

enum State {
    /// A time and the value there.
    Picked(Option<(i64, f64)>),
    Sum {
        weight: f64,
        sum: f64,
    },
    Spread(Spread),
    Ranking(Ranking),
    Fit(Fit),
}

impl Accumulator {
    /// For a series of at most this many rows.
    pub fn new(aggregate: &Aggregate, rows: u64) -> Self {
        let state = match aggregate.method {
            Method::Maximum | Method::Minimum | Method::First | Method::Last => State::Picked(None),
            Method::Average | Method::Total => State::Sum { weight: 0.0, sum: -0.0 },
            Method::Deviation => State::Spread(Spread::default()),
            Method::Percentile { .. } => State::Ranking(Ranking::new(aggregate.percent, rows)),
            Method::Slope | Method::Intercept | Method::Correlation => State::Fit(Fit::default()),
        };
        Self { method: aggregate.method, state }
    }

    /// Whether it does not matter how a value is divided among rows.
    pub fn is_sum(&self) -> bool {
        matches!(self.state, State::Sum { .. })
    }

    pub fn add(&mut self, rows: Stretch) -> Result<()> {
        match (&mut self.state, self.method) {
            (State::Picked(best), Method::Maximum) => extreme(best, rows, |new, old| new > old),
            (State::Picked(best), Method::Minimum) => extreme(best, rows, |new, old| new < old),
            (State::Picked(first), Method::First) => {
                *first = first.or_else(|| rows.known().next().map(|(t, y)| (t - rows.step, y)));
            }
            (State::Picked(last), _) => *last = rows.known().next_back().or(*last),
            (State::Sum { weight, sum }, method) => {
                let (count, more) = rows.sum();
                *weight += count * rows.weight;
                *sum += more * if method == Method::Total { rows.factor } else { rows.weight };
            }
            (State::Spread(spread), _) => spread.add(rows),
            (State::Ranking(ranking), method) => {
                let all = method == Method::Percentile { skip_unknown: false };
                ranking.add(rows.values.iter().copied().filter(|y| all || !y.is_nan()))?;
            }
            (State::Fit(fit), _) => fit.add(rows.values),
        }
        Ok(())
    }

    pub fn finish(self) -> Statistic {
        let (time, value) = match (self.state, self.method) {
            (State::Picked(Some((time, value))), _) => (Some(time), value),
            (State::Picked(None) | State::Sum { weight: 0.0, .. }, _) => (None, UNKNOWN),
            (State::Sum { sum, .. }, Method::Total) => (None, sum),
            (State::Sum { weight, sum }, _) => (None, sum / weight),
            (State::Spread(spread), _) => (None, spread.deviation()),
            (State::Ranking(ranking), _) => (None, ranking.percentile()),
            (State::Fit(fit), Method::Slope) => (None, fit.slope()),
            (State::Fit(fit), Method::Intercept) => (None, fit.intercept()),
            (State::Fit(fit), _) => (None, fit.correlation()),
        };
        Statistic { value: canonical(value), time, is_estimate: false }
    }
}

/// rrdtool begins with the first known row, even if it is infinite.
fn extreme(best: &mut Option<(i64, f64)>, rows: Stretch, beats: impl Fn(f64, f64) -> bool) {
    let better = |old: (i64, f64), new: (i64, f64)| {
        if beats(new.1, old.1) && new.1.is_finite() { new } else { old }
    };
    *best = best.or_else(|| rows.known().next()).map(|first| rows.known().fold(first, better));
}

/// The squared distances from the mean. Stretches are joined by Chan's formula.
#[derive(Default)]
struct Spread {
    count: f64,
    mean: f64,
    squares: f64,
}

impl Spread {
    fn add(&mut self, rows: Stretch) {
        let (count, sum) = rows.sum();
        let mean = sum / count;
        let squares = sets::sum(rows.finite().map(|y| (y - mean) * (y - mean)));
        if self.count == 0.0 {
            *self = Self { count, mean, squares };
        } else if count > 0.0 {
            let (apart, share) = (mean - self.mean, count / (self.count + count));
            self.squares += squares + apart * apart * self.count * share;
            self.mean += apart * share;
            self.count += count;
        }
    }

    fn deviation(&self) -> f64 {
        // rrdtool calls `pow`, which now and then rounds unlike the `sqrt` a compiler would put in.
        (self.squares / self.count).powf(std::hint::black_box(0.5))
    }
}

/// Finds a percentile while holding only the values that may lie above it: for the 95th, a
/// twentieth of them, and as many again between two weedings.
struct Ranking {
    percent: f64,
    count: u64,
    highest: Vec<f64>,
    /// How many of the highest values are sure to include the percentile.
    needed: u64,
    room: u64,
}

impl Ranking {
    fn new(percent: f64, rows: u64) -> Self {
        const LEAST_ROOM: u64 = 4096;
        let needed = (rows as f64 * (100.0 - percent) / 100.0) as u64 + 2;
        let room = needed.saturating_mul(2).max(LEAST_ROOM).min(rows);
        Self { percent, count: 0, highest: Vec::new(), needed, room }
    }

    fn add(&mut self, values: impl Iterator<Item = f64>) -> Result<()> {
        if self.highest.capacity() == 0 {
            self.highest = memory::with_capacity(usize::try_from(self.room).unwrap_or(usize::MAX))?;
        }
        for value in values {
            if self.highest.len() as u64 == self.room && self.needed < self.room {
                self.highest.select_nth_unstable_by(self.needed as usize, |a, b| b.total_cmp(a));
                self.highest.truncate(self.needed as usize);
            }
            self.highest.push(canonical(value));
            self.count += 1;
        }
        Ok(())
    }

    fn percentile(mut self) -> f64 {
        let rank = (self.percent * (self.count as f64 - 1.0) / 100.0).round();
        if self.count == 0 {
            return UNKNOWN;
        }
        let dropped = self.count - self.highest.len() as u64;
        let rank = (rank as u64).checked_sub(dropped);
        rank.map_or(UNKNOWN, |rank| sets::ranked(&mut self.highest, rank as usize))
    }
}

/// The sums behind a least-squares line through the finite values y, against their row numbers i.
#[derive(Default)]
struct Fit {
    rows: u64,
    n: f64,
    i: f64,
    y: f64,
    ii: f64,
    iy: f64,
    yy: f64,
}

impl Fit {
    fn add(&mut self, values: &[f64]) {
        for (row, &y) in (self.rows..).zip(values).filter(|(_, y)| y.is_finite()) {
            let i = row as f64;
            self.n += 1.0;
            self.i += i;
            self.y += y;
            self.ii += i * i;
            self.iy += i * y;
            self.yy += y * y;
        }
        self.rows += values.len() as u64;
    }

    fn slope(&self) -> f64 {
        let Self { n, i, y, ii, iy, .. } = self;
        (i * y - n * iy) / (i * i - n * ii)
    }

    fn intercept(&self) -> f64 {
        (self.y - self.slope() * self.i) / self.n
    }

    fn correlation(&self) -> f64 {
        let Self { n, i, y, ii, iy, yy, .. } = self;
        (iy - i * y / n) / ((ii - i * i / n) * (yy - y * y / n)).sqrt()
    }
}
