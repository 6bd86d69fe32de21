//! Makes one value out of several, which may arrive in pieces.
//!
//! Sums run from the oldest value to the newest, one rounded addition at a time, as rrdtool's do.
//! So the result is the same to the last bit, however the values are cut into pieces.

use rrdgraph_base::keyword;
use rrdgraph_base::series::UNKNOWN;

use crate::Cf;

/// What the known values of several rows are replaced by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reducer {
    Average,
    Minimum,
    Maximum,
    Last,
    /// The sum of value × seconds: an amount, from a rate.
    Total,
    /// Of amounts.
    Sum,
    /// Of a meter's readings, over resets too.
    Increase,
}

impl From<Cf> for Reducer {
    fn from(cf: Cf) -> Self {
        match cf {
            Cf::Minimum => Self::Minimum,
            Cf::Maximum | Cf::Failures => Self::Maximum,
            Cf::Last => Self::Last,
            _ => Self::Average,
        }
    }
}

/// The sum, extreme or last of the known values so far, and how many they are.
#[derive(Debug, Clone, Copy)]
pub struct Running {
    by: Reducer,
    value: f64,
    count: i64,
}

impl Reducer {
    const NAMES: [(&str, Self); 7] = [
        ("AVERAGE", Self::Average),
        ("MIN", Self::Minimum),
        ("MAX", Self::Maximum),
        ("LAST", Self::Last),
        ("TOTAL", Self::Total),
        ("SUM", Self::Sum),
        ("INCREASE", Self::Increase),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        keyword::find(&Self::NAMES, name).or_else(|| Cf::from_name(name).map(Self::from))
    }

    pub fn name(self) -> &'static str {
        keyword::name(&Self::NAMES, &self)
    }

    /// Whether its results are amounts, which add up.
    pub fn adds_up(self) -> bool {
        matches!(self, Self::Total | Self::Sum | Self::Increase)
    }

    pub fn begin(self) -> Running {
        // Adding anything to −0 gives that thing, even if it is a zero of either sign.
        let value = match self {
            Self::Minimum => f64::INFINITY,
            Self::Maximum => f64::NEG_INFINITY,
            _ => -0.0,
        };
        Running { by: self, value, count: 0 }
    }
}

impl Running {
    /// Takes in more values, oldest first. Of equal extremes the newest is kept.
    #[inline]
    pub fn add(&mut self, values: impl Iterator<Item = f64>) {
        match self.by {
            Reducer::Average | Reducer::Total | Reducer::Sum | Reducer::Increase => {
                self.fold(values, |sum, new| sum + if new.is_nan() { -0.0 } else { new });
            }
            Reducer::Minimum => self.fold(values, |old, new| if new <= old { new } else { old }),
            Reducer::Maximum => self.fold(values, |old, new| if new >= old { new } else { old }),
            Reducer::Last => self.fold(values, |old, new| if new.is_nan() { old } else { new }),
        }
    }

    /// Takes in a value as if it came `times` times.
    #[inline]
    pub fn add_times(&mut self, value: f64, times: i64) {
        if times > 0 && !value.is_nan() {
            let is_sum = self.by == Reducer::Average || self.by.adds_up();
            self.add([if is_sum { value * times as f64 } else { value }].into_iter());
            self.count += times - 1;
        }
    }

    #[inline]
    fn fold(&mut self, values: impl Iterator<Item = f64>, next: impl Fn(f64, f64) -> f64) {
        (self.value, self.count) = values.fold((self.value, self.count), |(value, count), new| {
            (next(value, new), count + i64::from(!new.is_nan()))
        });
    }

    pub fn count(&self) -> i64 {
        self.count
    }

    /// The result, if each value lasted `seconds`. The bits of a NaN vary with its maker, so they
    /// are not kept.
    pub fn result(&self, seconds: i64) -> f64 {
        let result = match self.by {
            Reducer::Average => self.value / self.count as f64,
            Reducer::Total => self.value * seconds as f64,
            _ => self.value,
        };
        if self.count == 0 || result.is_nan() { UNKNOWN } else { result }
    }
}
