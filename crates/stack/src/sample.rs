//! A few fixed series in place of a server, for the examples and for fuzzing.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::Clock;

use crate::matrix::Matrix;
use crate::{Graph, Parameters, Settings, Times};

/// The query that gives each series, its labels, and its values.
const SERIES: [(&str, &str, [f64; 5]); 7] = [
    ("temp", "__name__=temp floor=0 room=cellar", [10.0, f64::NAN, 12.0, 11.0, 9.0]),
    ("temp", "__name__=temp floor=0 room=hall", [20.0, 40.0, 20.0, 20.0, 20.0]),
    ("temp", "__name__=temp floor=2 room=attic", [30.0, 31.0, 32.0, 33.0, 34.0]),
    ("load", "__name__=load", [1500.0, 1500.0, 1500.0, 1500.0, 2500.0]),
    ("sum by (floor) (temp)", "floor=0", [30.0, f64::NAN, 32.0, 31.0, 29.0]),
    ("sum by (floor) (temp)", "floor=2", [30.0, 31.0, 32.0, 33.0, 34.0]),
    ("sum(temp)", "", [60.0, f64::NAN, 64.0, 64.0, 63.0]),
];

/// Five points, unless the parameters say otherwise.
pub fn settings(parameters: Parameters) -> Result<Settings> {
    let clock = Clock::at(1_700_000_340);
    Settings::new(&parameters.or(Parameters::parse("s=e-5m")), &clock, Times::Extended)
}

pub fn graph(settings: &Settings) -> Result<Graph<'_>> {
    Graph::new(settings, &fetch, &Limits::default())
}

fn fetch(queries: &[String], points: &Series) -> Vec<Result<Matrix>> {
    let labelled = |(_, labels, values): &(_, &str, [f64; 5])| {
        let labels = labels.split(' ').filter_map(|label| label.split_once('='));
        let values = values.iter().copied().cycle().take(points.values.len()).collect();
        (labels.map(|(k, v)| (k.into(), v.into())).collect(), Series { values, ..*points })
    };
    let answer = |query: &String| {
        let series = SERIES.iter().filter(|series| series.0 == *query).map(labelled).collect();
        Ok(Matrix { series, ..Matrix::default() })
    };
    queries.iter().map(answer).collect()
}
