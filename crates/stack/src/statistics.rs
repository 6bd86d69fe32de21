//! What a legend says of a line's values, and the orders that lines can be put in.

use std::cmp::Ordering;
use std::rc::Rc;

use rrdgraph_base::keyword;

/// Taken over the values that are not NaN. Without any, all but the count are NaN.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Statistics {
    pub count: usize,
    pub total: f64,
    pub min: f64,
    pub max: f64,
    pub last: f64,
}

impl Statistics {
    const NONE: Self =
        Self { count: 0, total: f64::NAN, min: f64::NAN, max: f64::NAN, last: f64::NAN };

    pub fn of(values: &[f64]) -> Self {
        values.iter().filter(|value| !value.is_nan()).fold(Self::NONE, |so_far, &value| Self {
            count: so_far.count + 1,
            total: if so_far.count == 0 { value } else { so_far.total + value },
            min: so_far.min.min(value),
            max: so_far.max.max(value),
            last: value,
        })
    }

    pub fn avg(&self) -> f64 {
        self.total / self.count as f64
    }

    /// The value of a legend's variable such as `byblos.max`. The count has none.
    pub fn variable(&self, name: &str) -> Option<f64> {
        let name = name.strip_prefix("byblos.").filter(|&name| name != "count")?;
        keyword::find(MEASURES, name).map(|measure| measure(self))
    }
}

type Measure = fn(&Statistics) -> f64;

const MEASURES: &[(&str, Measure)] = &[
    ("min", |s| s.min),
    ("max", |s| s.max),
    ("avg", Statistics::avg),
    ("total", |s| s.total),
    ("last", |s| s.last),
    ("count", |s| s.count as f64),
];

/// An order for lines. It leaves equal ones as they were.
#[derive(Debug, Clone, Default)]
pub struct Sorting {
    /// `legend`, or the name of a statistic.
    pub key: Option<Rc<str>>,
    pub descending: bool,
}

impl Sorting {
    pub fn is_given(&self) -> bool {
        self.key.is_some() || self.descending
    }

    pub fn warning(&self) -> Option<String> {
        let key = self.key.as_deref().filter(|&key| key != "legend" && self.measure().is_none())?;
        Some(format!("Invalid sort mode '{key}'. Using default of 'legend'."))
    }

    fn measure(&self) -> Option<Measure> {
        keyword::find(MEASURES, self.key.as_deref()?)
    }

    pub fn sort<T>(&self, lines: &mut [T], facts: impl Fn(&T) -> (&str, &Statistics)) {
        let directed = |order: Ordering| if self.descending { order.reverse() } else { order };
        let Some(measure) = self.measure() else {
            return lines.sort_by(|a, b| directed(facts(a).0.cmp(facts(b).0)));
        };
        lines.sort_by(|a, b| {
            let (a, b) = (measure(facts(a).1), measure(facts(b).1));
            a.partial_cmp(&b).map_or_else(|| a.is_nan().cmp(&b.is_nan()), directed)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_are_skipped() {
        let statistics = Statistics::of(&[f64::NAN, 3.0, -1.0, 1.0, f64::NAN]);
        assert_eq!(statistics, Statistics { count: 3, total: 3.0, min: -1.0, max: 3.0, last: 1.0 });
        assert_eq!(statistics.variable("byblos.avg"), Some(1.0));
        assert_eq!(statistics.variable("byblos.count"), None);
        assert!(Statistics::of(&[f64::NAN]).total.is_nan());
    }

    #[test]
    fn nan_is_last_and_ties_keep_their_order_in_both_directions() {
        for (descending, wanted) in [(false, ["c", "b", "d", "a"]), (true, ["b", "d", "c", "a"])] {
            let mut lines = [("a", f64::NAN), ("b", 2.0), ("c", 1.0), ("d", 2.0)]
                .map(|(legend, value)| (legend, Statistics::of(&[value])));
            Sorting { key: Some("max".into()), descending }.sort(&mut lines, |l| (l.0, &l.1));
            assert_eq!(lines.map(|line| line.0), wanted);
        }
    }
}
