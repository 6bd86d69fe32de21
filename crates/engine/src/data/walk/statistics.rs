//! A series' statistics: of the series as it is where that is wanted, and else of its rows or periods.

use rrdgraph_base::error::Result;
use rrdgraph_base::track::SECOND;
use rrdgraph_rrd::request::Reducer;

use super::Walk;
use crate::data::tally::{self, Tally};
use crate::data::warnings::{Topic, date};
use crate::rpn::{Aggregate, Statistic, Stretch};

impl Walk<'_, '_> {
    /// Nothing if the statistic is to be of the series' even rows or periods.
    pub(super) fn exact_statistic(
        &mut self,
        of: usize,
        aggregate: &Aggregate,
    ) -> Result<Option<Statistic>> {
        let is_wanted = self.needs.takes_rows(self.script, of, aggregate);
        if is_wanted {
            self.make_exact(of)?;
        }
        let Some(exact) = self.dataset.exact[of].as_ref().filter(|_| is_wanted) else {
            return Ok(None);
        };
        self.reader.budget.work.spend(exact.track.values.len(), aggregate.steps())?;
        let statistic = exact.statistic(aggregate)?;
        if statistic.is_estimate && !exact.is_measured && !exact.is_amount() {
            let (file, until) = (
                self.reader.files.keys().find(|it| ***it == *exact.file),
                exact.track.coarse_until / SECOND,
            );
            let (file, until) =
                (file.copied().unwrap_or_default(), date(&self.script.clock, until));
            self.reader.warnings.about(Topic::CoarseStatistics, file, || {
                format!("up to {until}, '{file}' has only coarse rows, so its extremes and percentiles are estimates")
            });
        }
        Ok(Some(Statistic { is_estimate: statistic.is_estimate && exact.is_measured, ..statistic }))
    }

    pub(super) fn summary(&mut self, of: usize, by: Reducer) -> Result<Statistic> {
        let aggregate = match by {
            Reducer::Minimum => Aggregate::MINIMUM,
            Reducer::Maximum => Aggregate::MAXIMUM,
            Reducer::Last => Aggregate::LAST,
            _ => Aggregate::AVERAGE,
        };
        if let Some(statistic) = self.exact_statistic(of, &aggregate)? {
            return Ok(statistic);
        }
        let rows = &self.dataset.series[of].values;
        self.reader.budget.work.spend(rows.len(), 1)?;
        match self.dataset.periods {
            Some(_) => self.tallied(of, Tally::summary(by)),
            None => Ok(Statistic { value: tally::summary(rows, by), ..Statistic::UNKNOWN }),
        }
    }

    /// A statistic of all of a series' rows.
    pub(super) fn tallied(&self, of: usize, mut tally: Tally) -> Result<Statistic> {
        let (series, is_amount) = (&self.dataset.series[of], self.amounts[of]);
        match &self.dataset.periods {
            Some(periods) => {
                let mut stretches = periods.stretches(series, &self.coverage[of], is_amount);
                stretches.try_for_each(|stretch| tally.add(stretch))?;
            }
            None if is_amount => tally.add(Stretch { factor: 1.0, ..Stretch::of(series) })?,
            None => tally.add(Stretch::of(series))?,
        }
        let is_estimate = self.coverage.get(of).is_some_and(|it| it.estimated.contains(&true))
            && self.needs.is_measured[of]
            && !matches!(&tally, Tally::Aggregate(it) if it.is_sum());
        Ok(Statistic { is_estimate, ..tally.finish() })
    }
}
