//! What one command has spent on its data.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::{Extent, Series};

use crate::rpn::{Environment, Expression, Work};
use crate::script::Script;
use crate::script::element::{Element, Print, Subject};

pub struct Budget<'a> {
    pub limits: &'a Limits,
    pub work: Work<'a>,
    /// Values in the series that are in memory.
    pub held: u64,
    /// Values taken from archives.
    read: u64,
}

impl<'a> Budget<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self { limits, work: Work::new(limits), held: 0, read: 0 }
    }

    pub fn has_room_for(&self, values: u64) -> bool {
        self.limits.check_values(self.held.saturating_add(values)).is_ok()
    }

    pub fn hold(&mut self, values: u64) -> Result<()> {
        self.held = self.held.saturating_add(values);
        self.limits.check_values(self.held)
    }

    /// Evaluates a CDEF, and pays for its rows and its steps.
    pub fn evaluate(
        &mut self,
        expression: &Expression,
        environment: Environment,
    ) -> Result<Series> {
        self.hold(expression.extent(|input| environment.series[input].extent())?.rows())?;
        expression.evaluate(environment, &mut self.work)
    }

    pub fn count_read(&mut self, values: u64) -> Result<()> {
        self.read = self.read.saturating_add(values);
        self.limits.check_reading(self.read)
    }

    /// Refuses at once what is sure to be refused later. `extents` has those of the DEFs, and is
    /// given those of the CDEFs; `statistics` says whether they are taken of these series.
    pub fn foresee(&self, script: &Script, extents: &mut [Extent], statistics: bool) -> Result<()> {
        let (mut held, mut steps) = (self.held, 0_u64);
        for (index, element) in script.elements.iter().enumerate() {
            let more = match element {
                Element::Cdef { series, expression } => {
                    // The lack of a series is reported in its turn.
                    let Ok(extent) = expression.extent(|input| extents[input]) else { break };
                    extents[*series] = extent;
                    held = held.saturating_add(extent.rows());
                    expression.least_steps(extent, |input| extents[input])
                }
                Element::Vdef { of, aggregate, .. } if statistics => {
                    extents[*of].rows().saturating_mul(aggregate.steps())
                }
                Element::Print(Print { subject: Subject::Series(of, _), .. }) if statistics => {
                    extents[*of].rows()
                }
                _ => continue,
            };
            steps = steps.saturating_add(more);
            let allowed = self.limits.check_values(held).and_then(|()| self.work.foresee(steps));
            allowed.map_err(|error| script.blame(index, error))?;
        }
        Ok(())
    }
}
