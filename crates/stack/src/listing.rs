//! A graph's numbers as CSV, tab-separated text or JSON.

use chrono::DateTime;
use rrdgraph_base::csv;
use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::{HOUR, MINUTE, Zone};
use serde::{Serialize, Serializer};

use crate::graph::Graph;
use crate::matrix::Labels;
use crate::number;
use crate::statistics::Statistics;
use crate::when::SECOND;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Listing {
    Csv,
    Tabs,
    Json,
    Statistics,
}

impl Listing {
    pub fn render(self, graph: &Graph, limits: &Limits) -> Result<String> {
        limits.check()?;
        Ok(match self {
            Self::Csv => separated(graph, ",", limits)?,
            Self::Tabs => separated(graph, "\t", limits)?,
            Self::Json => Document::with_values(graph).render(),
            Self::Statistics => Document::with_statistics(graph).render(),
        })
    }
}

fn separated(graph: &Graph, separator: &str, limits: &Limits) -> Result<String> {
    let points = &graph.settings.points;
    let headings = ["timestamp"].into_iter().chain(graph.lines().map(|line| &*line.legend));
    let headings: Vec<_> = headings.map(csv::quoted).collect();
    let mut text = headings.join(separator) + "\n";
    for row in 0..points.values.len() {
        limits.check()?;
        text += &timestamp(points.stamp(row), &graph.settings.zones[0]);
        for line in graph.lines() {
            text.extend([separator, &number::fixed(line.data.series.values[row], 6)]);
        }
        text.push('\n');
    }
    Ok(text)
}

/// `2023-11-14T14:15:00-08:00`
pub fn timestamp(time: i64, zone: &Zone) -> String {
    let east = zone.offset(time).seconds;
    let wall = DateTime::from_timestamp(time + east, 0).unwrap_or_default().naive_utc();
    let (sign, size) = (if east < 0 { '-' } else { '+' }, east.abs());
    let offset = format!("{sign}{:02}:{:02}", size / HOUR, size % HOUR / MINUTE);
    match (east, size % MINUTE) {
        (0, _) => format!("{wall:?}Z"),
        (_, 0) => format!("{wall:?}{offset}"),
        (_, seconds) => format!("{wall:?}{offset}:{seconds:02}"),
    }
}

/// Times are in milliseconds.
#[derive(Serialize)]
struct Document<'a> {
    /// The first point.
    start: i64,
    /// One step after the last point.
    end: i64,
    step: i64,
    legend: Vec<&'a str>,
    metrics: Vec<&'a Labels>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Vec<Vec<Number>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Vec<Summary>>,
    notices: Vec<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explain: Option<Explanation>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Explanation {
    fetch_time: u128,
    graph_lines: usize,
    graph_datapoints: usize,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Summary {
    Empty { count: usize },
    Full { count: usize, avg: Number, total: Number, max: Number, min: Number, last: Number },
}

/// A string if it is not finite, as JSON has no such numbers.
struct Number(f64);

impl<'a> Document<'a> {
    fn new(graph: &'a Graph) -> Self {
        let points = &graph.settings.points;
        Self {
            start: points.stamp(0) * SECOND,
            end: (points.end() + points.step) * SECOND,
            step: points.step * SECOND,
            legend: graph.lines().map(|line| &*line.legend).collect(),
            metrics: graph.lines().map(|line| &line.data.labels).collect(),
            values: None,
            stats: None,
            notices: graph.notices().collect(),
            explain: None,
        }
    }

    fn with_values(graph: &'a Graph) -> Self {
        let (lines, rows) = (graph.lines().count(), graph.settings.points.values.len());
        let row = |row: usize| graph.lines().map(|l| Number(l.data.series.values[row])).collect();
        let explanation = Explanation {
            fetch_time: graph.fetch_time.as_millis(),
            graph_lines: lines,
            graph_datapoints: lines * (rows + 1),
        };
        let values = Some((0..rows).map(row).collect());
        Self { values, explain: Some(explanation), ..Self::new(graph) }
    }

    fn with_statistics(graph: &'a Graph) -> Self {
        let stats = graph.lines().map(|line| Summary::of(&line.data.statistics)).collect();
        Self { stats: Some(stats), ..Self::new(graph) }
    }

    fn render(&self) -> String {
        serde_json::to_string(self).expect("every key is a string") + "\n"
    }
}

impl Summary {
    fn of(s: &Statistics) -> Self {
        let [avg, total, max, min, last] = [s.avg(), s.total, s.max, s.min, s.last].map(Number);
        match s.count {
            0 => Self::Empty { count: 0 },
            count => Self::Full { count, avg, total, max, min, last },
        }
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match number::special(self.0) {
            Some(name) => serializer.serialize_str(name),
            None => serializer.serialize_f64(self.0),
        }
    }
}
