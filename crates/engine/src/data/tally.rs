//! Statistics on their way: those of VDEFs, and those of `PRINT:series:CF`, which differ a little.

use rrdgraph_base::error::Result;
use rrdgraph_rrd::request::{Reducer, Running};

use crate::rpn::{Accumulator, Aggregate, Statistic, Stretch};

pub enum Tally {
    Aggregate(Accumulator),
    /// Of the finite rows.
    Summary(Running),
}

impl Tally {
    /// For rows that may differ in weight, which matters only to an average.
    pub fn summary(by: Reducer) -> Self {
        match by {
            Reducer::Average => Self::Aggregate(Accumulator::new(&Aggregate::AVERAGE, 0)),
            _ => Self::Summary(by.begin()),
        }
    }

    pub fn add(&mut self, rows: Stretch) -> Result<()> {
        match self {
            Self::Aggregate(accumulator) => accumulator.add(rows)?,
            Self::Summary(running) => running.add(finite(rows.values)),
        }
        Ok(())
    }

    pub fn finish(self) -> Statistic {
        match self {
            Self::Aggregate(accumulator) => accumulator.finish(),
            Self::Summary(running) => Statistic { value: running.result(1), ..Statistic::UNKNOWN },
        }
    }
}

/// The summary of rows that all weigh the same.
pub fn summary(values: &[f64], by: Reducer) -> f64 {
    let mut running = by.begin();
    running.add(finite(values));
    running.result(1)
}

fn finite(values: &[f64]) -> impl Iterator<Item = f64> {
    values.iter().copied().filter(|value| value.is_finite())
}
