//! What a plot shows: stored series, and those that are computed from them.

use std::ops::{self, Range};
use std::path::Path;

use rrdgraph_base::error::Result;
use rrdgraph_base::{raw, track};
use rrdgraph_engine::rpn::Term;
use rrdgraph_engine::script::Builder;
use rrdgraph_engine::script::element::{Def, Measure};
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

/// What a series measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Such as a temperature. Over a period it is the mean. This is the default.
    Level,
    /// Such as watts. Over a period it is the mean too.
    Rate,
    /// Such as the rain of each row. Over a period it is the sum.
    Amount,
    /// That of a meter. It is drawn as its increase, over resets too.
    Reading,
}

/// Of an expression in postfix order.
#[derive(Debug, Clone)]
enum Step {
    Read(Origin, Cf, Option<Kind>),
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
        Self(vec![Step::Read(origin, Cf::Average, None)])
    }

    /// How the values that share a pixel become one. The default is their average.
    pub fn cf(mut self, cf: Cf) -> Self {
        for step in &mut self.0 {
            if let Step::Read(_, own, _) = step {
                *own = cf;
            }
        }
        self
    }

    /// What the values are, which decides what they come to over a [period](super::Graph::per).
    pub fn kind(mut self, kind: Kind) -> Self {
        for step in &mut self.0 {
            if let Step::Read(.., own) = step {
                *own = Some(kind);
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
            Step::Read(Origin::Memory(series), ..) => series.extent(),
            _ => None,
        })
    }

    /// Adds it to a script as the series `name`, and gives its index.
    pub(super) fn define(&self, name: &str, builder: &mut Builder) -> Result<usize> {
        // The classic look keeps to rrdtool's rows, and so does a function that was asked for.
        let is_modern = builder.draft().options.is_modern();
        let def = |name: &str, origin: &Origin, cf: Cf, kind: Option<Kind>, scale: f64| {
            let kind = kind
                .map(Kind::of_track)
                .or((is_modern && cf == Cf::Average).then_some(track::Kind::Level));
            Def {
                measure: kind.map(|kind| Measure { scale, ..Measure::new(kind) }),
                ..origin.def(name, cf)
            }
        };
        // A multiple keeps its extremes, which the peak of a sum cannot.
        if let [Step::Read(origin, cf, kind), rest @ ..] = &self.0[..]
            && let Some(scale) = factor(rest).filter(|scale| scale.is_normal())
            && let def = def(name, origin, *cf, *kind, scale)
            && (rest.is_empty() || def.measure.is_some())
        {
            return builder.def(name, def);
        }
        let term = |(place, step): (usize, &Step)| match step {
            Step::Read(origin, cf, kind) => {
                let name = format!("{name}_{place}");
                builder.def(&name, def(&name, origin, *cf, *kind, 1.0)).map(Term::Series)
            }
            Step::Compute(term) => Ok(*term),
        };
        let terms: Vec<_> = self.0.iter().enumerate().map(term).collect::<Result<_>>()?;
        builder.cdef(name, &terms)
    }
}

/// What some steps multiply by, if they do nothing else.
fn factor(steps: &[Step]) -> Option<f64> {
    steps.chunks(2).try_fold(1.0, |factor, pair| match pair {
        [Step::Compute(Term::Number(by)), Step::Compute(Term::Operator("*"))] => Some(factor * by),
        [Step::Compute(Term::Number(by)), Step::Compute(Term::Operator("/"))] => Some(factor / by),
        _ => None,
    })
}

impl Kind {
    fn of_track(self) -> track::Kind {
        match self {
            Self::Level => track::Kind::Level,
            Self::Rate => track::Kind::Rate,
            Self::Amount => track::Kind::Amount,
            Self::Reading => track::Kind::Reading,
        }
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
