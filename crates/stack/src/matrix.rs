//! What a host answers to a PromQL query.

use std::collections::BTreeMap;

use rrdgraph_base::series::Series;

/// The most series that all the queries of a graph may return together.
pub const MAX_SERIES: usize = 20_000;

pub type Labels = BTreeMap<String, String>;

/// What one query returned.
#[derive(Debug, Clone, Default)]
pub struct Matrix {
    pub series: Vec<(Labels, Series)>,
    /// Why the series may be wrong or incomplete.
    pub warnings: Vec<String>,
    /// What the server remarks on a query that it has answered in full.
    pub remarks: Vec<String>,
}
