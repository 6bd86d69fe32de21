//! Rows that are periods of the local calendar.

use rrdgraph_base::time::Unit;

#[derive(Debug, Clone, PartialEq)]
pub struct Periods {
    pub unit: Unit,
    /// When each period begins, and then when the last one ends.
    pub bounds: Vec<i64>,
}
