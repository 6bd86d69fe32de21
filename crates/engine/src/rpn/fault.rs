//! Why the evaluation of a row stops short.

use rrdgraph_base::error::{Error, error};
use rrdgraph_base::number::printf::Directive;

use super::work::Work;

/// The most values on the stack.
pub const MAX_DEPTH: usize = 100_000;

/// The most windows in one prediction.
pub const MAX_SHIFTS: usize = 100_000;

#[derive(Debug, Clone, Copy)]
pub enum Fault {
    /// The rows of a block need different work, and must be done one at a time.
    Diverged,
    /// There is no telling how many operands there are, so the row is unknown.
    Shapeless,
    Underflow,
    BadCount(f64),
    FinalSize,
    NoTrendSeries,
    NoPredictionSeries,
    BadPercent(f64),
    BadPercentile(f64),
    NegativeShift(f64),
    TooDeep,
    TooManyShifts,
    TooLong,
}

impl Fault {
    /// Whether other data might have done better.
    pub fn comes_of_unknown(self) -> bool {
        matches!(self, Self::BadCount(value) | Self::BadPercent(value) if value.is_nan())
            || matches!(self, Self::Shapeless)
    }

    pub fn error(self, work: &Work) -> Error {
        let underflow = || error!("RPN stack underflow");
        match self {
            Self::Diverged | Self::Shapeless | Self::Underflow => underflow(),
            Self::BadCount(count) => underflow().hint(format!("{} is no count", show(count))),
            Self::FinalSize => {
                error!("RPN final stack size != 1").hint("exactly one value must be left")
            }
            Self::NoTrendSeries => error!("malformed trend arguments")
                .hint("the token two places before the operator must name a DEF or CDEF"),
            Self::NoPredictionSeries => {
                underflow().hint("the token before the operator must name a DEF or CDEF")
            }
            Self::BadPercent(_) => error!("percentile argument must be between 0 and 100"),
            Self::BadPercentile(p) => error!("unsupported percentile: {p:.6}"),
            Self::NegativeShift(shift) => error!("negative shift step not allowed: {shift}"),
            Self::TooDeep => Error::limit("values on the RPN stack", MAX_DEPTH),
            Self::TooManyShifts => Error::limit("shifts in a prediction", MAX_SHIFTS),
            Self::TooLong => work.refusal(),
        }
    }
}

/// A value as messages and the manual write it.
pub fn show(value: f64) -> String {
    let general = Directive::parse(".10g").filter(|_| !value.is_nan());
    general.map_or_else(|| "U".to_owned(), |(directive, _)| directive.format(value))
}
