//! What a plot shows: stored series, and those that are computed from them.

use std::ops::{self, Range};
use std::path::Path;

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_catalogue::Description;
use rrdgraph_engine::rpn::Term;
use rrdgraph_engine::script::Builder;
use rrdgraph_engine::script::element::Def;
use rrdgraph_rrd::Cf;
use rrdgraph_system::own::{self, Series};

/// What a [`Plot`](super::Plot) shows. A [`Series`] converts into this.
///
/// `+`, `-`, `*` and `/` compute new data from other data and from numbers, row by row. A row is
/// unknown if any of its parts is.
///
/// ```
/// use rrdgraph::Data;
///
/// let port = |name| Data::file("net.rrd", name);
/// let bits_both_ways = (port("in") + port("out")) * 8.0;
/// ```
#[derive(Debug, Clone)]
pub struct Data(Vec<Step>);

/// Of an expression in postfix order.
#[derive(Debug, Clone)]
enum Step {
    Read(Origin, Cf),
    Compute(Term),
}

#[derive(Debug, Clone)]
enum Origin {
    Memory(Series),
    Stored { file: String, name: String },
}

impl Data {
    /// A data source of an RRD file, a column of a CSV file, or whatever a
    /// [`Source`](crate::Source) has under these names.
    pub fn file(path: impl AsRef<Path>, name: impl Into<String>) -> Self {
        Self::of(Origin::Stored { file: raw::decode_os(path.as_ref()), name: name.into() })
    }

    fn of(origin: Origin) -> Self {
        Self(vec![Step::Read(origin, Cf::Average)])
    }

    /// How the values that share a pixel become one. The default is their average.
    pub fn cf(mut self, cf: Cf) -> Self {
        for step in &mut self.0 {
            if let Step::Read(_, own) = step {
                *own = cf;
            }
        }
        self
    }

    /// Multiplies the values: by 8, say, to show bytes as bits.
    pub fn times(self, factor: f64) -> Self {
        self * factor
    }

    fn then(mut self, steps: impl IntoIterator<Item = Step>, operator: &'static str) -> Self {
        self.0.extend(steps.into_iter().chain([Step::Compute(Term::Operator(operator))]));
        self
    }

    /// Those of its series in memory.
    pub(super) fn extents(&self) -> impl Iterator<Item = Range<i64>> {
        self.0.iter().filter_map(|step| match step {
            Step::Read(Origin::Memory(series), _) => series.extent(),
            _ => None,
        })
    }

    /// Adds it to a script as the series `name`, and gives its index.
    pub(super) fn define(&self, name: &str, builder: &mut Builder) -> Result<usize> {
        if let [Step::Read(origin, cf)] = &self.0[..] {
            return builder.def(name, origin.def(name, *cf));
        }
        let term = |(place, step): (usize, &Step)| match step {
            Step::Read(origin, cf) => {
                let name = format!("{name}_{place}");
                builder.def(&name, origin.def(&name, *cf)).map(Term::Series)
            }
            Step::Compute(term) => Ok(*term),
        };
        let terms: Vec<_> = self.0.iter().enumerate().map(term).collect::<Result<_>>()?;
        builder.cdef(name, &terms)
    }

    /// Its least and its greatest values, if a file keeps those apart from its averages.
    ///
    /// That helps only one series and its multiples: the peak of a sum is not the sum of the peaks.
    pub(super) fn extremes(
        &self,
        start: i64,
        describe: &dyn Fn(&str) -> Result<Description>,
    ) -> [Option<Self>; 2] {
        let [Step::Read(Origin::Stored { file, .. }, Cf::Average), rest @ ..] = &self.0[..] else {
            return [None, None];
        };
        let turns = rest.chunks(2).try_fold(false, |turns, pair| match pair {
            [Step::Compute(Term::Number(by)), Step::Compute(Term::Operator("*" | "/"))] => {
                Some(turns ^ (*by < 0.0))
            }
            [Step::Compute(Term::Number(_)), _] => Some(turns),
            _ => None,
        });
        // A source of the caller's own has no description, and loading reports any other failure.
        let (Some(turns), Ok(Description { history, .. })) = (turns, describe(file)) else {
            return [None, None];
        };
        let functions = if turns { [Cf::Maximum, Cf::Minimum] } else { [Cf::Minimum, Cf::Maximum] };
        functions.map(|cf| history.keeps(cf, start).then(|| self.clone().cf(cf)))
    }
}

impl Origin {
    fn def(&self, variable: &str, cf: Cf) -> Def {
        match self {
            Self::Memory(series) => {
                Def { points: Some(own::points(series)), ..Def::new("memory", variable, cf) }
            }
            Self::Stored { file, name } => Def::new(file, name, cf),
        }
    }
}

impl From<Series> for Data {
    fn from(series: Series) -> Self {
        Self::of(Origin::Memory(series))
    }
}

impl From<&Series> for Data {
    fn from(series: &Series) -> Self {
        series.clone().into()
    }
}

macro_rules! arithmetic {
    ($($operation:ident $method:ident $word:literal),*) => {$(
        impl ops::$operation for Data {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.then(other.0, $word)
            }
        }

        impl ops::$operation<f64> for Data {
            type Output = Self;

            fn $method(self, number: f64) -> Self {
                self.then([Step::Compute(Term::Number(number))], $word)
            }
        }
    )*};
}

arithmetic!(Add add "+", Sub sub "-", Mul mul "*", Div div "/");

impl ops::Neg for Data {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}
