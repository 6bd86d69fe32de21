//! One series on its way to a graph or a table, and the elements that define it.

use std::ops::RangeInclusive;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::time;
use rrdgraph_base::track::Kind;
use rrdgraph_base::unit::Unit;
use rrdgraph_engine::rpn::Term::{self, Number, Operator, Series};
use rrdgraph_engine::script::Builder;
use rrdgraph_engine::script::automatic::Automatic;
use rrdgraph_engine::script::element::{Def, Measure};
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::{Reducer, listing};

use crate::description::Column;
use crate::group;
use crate::input::Input;
use crate::meaning::{Meaning, Role, Token};
use crate::quantity::{Prefixes, Quantity, Total};

#[derive(Clone)]
pub struct Trace<'a> {
    /// If it is joined, these two are of its first part.
    pub input: &'a Input,
    pub column: &'a Column,
    pub meaning: Meaning,
    pub joined: Option<(Joining, Vec<Trace<'a>>)>,
    /// Of its stored values, as far as they have been seen.
    pub extremes: Option<RangeInclusive<f64>>,
    /// It is a rate that is shown as what it comes to in each period.
    pub is_total: bool,
    pub lag: Option<(i64, time::Unit)>,
    ceiling: Option<f64>,
}

/// How several series make one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Joining {
    /// Of those that are known.
    Sum,
    Mean,
    Greatest,
    /// The first as a percentage of all.
    Share,
    /// 1 where some are known and some are not, and else 0.
    Gaps,
}

/// One for each series that is to be shown, of the kind that the user has said if they have.
pub fn traces<'a>(
    inputs: impl ExactSizeIterator<Item = &'a Input> + Clone,
    automatic: &Automatic,
) -> Result<Vec<Trace<'a>>> {
    let trace = |input: &'a Input, place: usize| Trace {
        input,
        column: &input.description.columns[place],
        meaning: input.meanings[place].clone(),
        joined: None,
        extremes: input.description.columns[place].extremes.clone(),
        is_total: false,
        lag: None,
        ceiling: automatic.ceiling,
    };
    let all = inputs.clone().flat_map(|input| {
        input.shown(inputs.len()).into_iter().map(move |place| trace(input, place))
    });
    let mut traces = Vec::from_iter(all);
    if traces.is_empty() {
        bail!(Input: "'{}' has no column of numbers", inputs.into_iter().next().map_or("", Input::file));
    }
    for (source, kind) in &automatic.kinds {
        let is_meant = |trace: &Trace| {
            source
                .as_ref()
                .is_none_or(|name| trace.column.answers_to(name) || trace.input.file == *name)
        };
        if let Some(name) = source.as_ref().filter(|_| !traces.iter().any(is_meant)) {
            let names = Vec::from_iter(traces.iter().map(|trace| &trace.column.name));
            return Err(error!(NotFound: "--as names '{name}', which is not drawn")
                .hint(format!("the series are {}", listing(&names))));
        }
        for trace in traces.iter_mut().filter(|trace| is_meant(trace)) {
            trace.meaning.quantity = trace.meaning.quantity.clone().of_kind(*kind);
        }
    }
    let is_wanted =
        |trace: &&mut Trace| automatic.totals && trace.meaning.quantity.kind == Kind::Rate;
    traces.iter_mut().filter(is_wanted).for_each(Trace::make_total);
    Ok(traces)
}

/// Gives columns whose units differ only in their prefix the same one, so that they share an axis and
/// can be ranked and added.
pub fn reconcile_units(traces: &mut [Trace]) {
    let in_base_unit = |(place, trace): (usize, &Trace)| {
        trace.column.timeline.as_ref()?;
        Some((place, trace.meaning.quantity.without_prefix()?))
    };
    let columns = Vec::from_iter(traces.iter().enumerate().filter_map(in_base_unit));
    for alike in group::by(columns, |(_, plain)| plain.symbol.clone()) {
        let symbol = |&(place, _): &(usize, Quantity)| &traces[place].meaning.quantity.symbol;
        if alike.iter().any(|other| symbol(other) != symbol(&alike[0])) {
            alike.into_iter().for_each(|(place, plain)| traces[place].meaning.quantity = plain);
        }
    }
}

impl<'a> Trace<'a> {
    /// It means what the first does, of which there is one.
    pub fn join(joining: Joining, parts: Vec<Self>) -> Self {
        let first = &parts[0];
        let extremes =
            parts.iter().filter_map(|part| part.extremes.clone()).reduce(|a, b| match joining {
                Joining::Sum => a.start() + b.start()..=a.end() + b.end(),
                _ => a.start().min(*b.start())..=a.end().max(*b.end()),
            });
        let meaning = Meaning { formula: None, thresholds: Vec::new(), ..first.meaning.clone() };
        let Self { input, column, is_total, lag, ceiling, .. } = *first;
        Self {
            input,
            column,
            meaning,
            extremes,
            joined: Some((joining, parts)),
            is_total,
            lag,
            ceiling,
        }
    }

    /// The same with a change to it and to all its parts.
    pub fn changed(&self, change: impl Fn(&mut Self)) -> Self {
        fn apply<'a>(trace: &mut Trace<'a>, change: &dyn Fn(&mut Trace<'a>)) {
            change(trace);
            trace
                .joined
                .iter_mut()
                .flat_map(|(_, parts)| parts)
                .for_each(|part| apply(part, change));
        }
        let mut changed = self.clone();
        apply(&mut changed, &change);
        changed
    }

    pub fn earlier(&self, lag: (i64, time::Unit)) -> Self {
        self.changed(|trace| trace.lag = Some(lag))
    }

    /// Turns a rate into what it comes to in each period.
    pub fn make_total(&mut self) {
        let quantity = &mut self.meaning.quantity;
        let Total { unit: Unit { symbol, prefixes }, scale } =
            quantity.total().unwrap_or(Total { unit: Unit::NONE, scale: 1.0 });
        let caption = if symbol == "B" { "bytes".into() } else { symbol.clone() };
        self.ceiling = self.ceiling.map(|ceiling| ceiling * scale);
        let scale = quantity.scale * scale;
        *quantity =
            Quantity { kind: Kind::Amount, caption, symbol, scale, prefixes, has_zero: true };
        (self.is_total, self.meaning.bounds) = (true, [None; 2]);
        self.meaning.thresholds.clear();
    }

    /// Itself, or all that it is joined from.
    pub fn leaves(&self) -> Vec<&Self> {
        match &self.joined {
            Some((_, parts)) => parts.iter().flat_map(Self::leaves).collect(),
            None => vec![self],
        }
    }

    /// The size of its largest value, or 0.
    pub fn size(&self) -> f64 {
        let quantity = &self.meaning.quantity;
        let size = |it: &RangeInclusive<f64>| match quantity.kind {
            Kind::Reading => it.end() - it.start(),
            _ => it.start().abs().max(it.end().abs()),
        };
        self.extremes.as_ref().map_or(0.0, size)
            * if self.is_total { 1.0 } else { quantity.scale.abs() }
    }

    /// What it is over a period.
    pub fn taken(&self) -> &'static str {
        match (self.meaning.quantity.kind, self.input.description.history.cf()) {
            _ if self.is_total => "total",
            (Kind::Amount, _) => "sum",
            (Kind::Reading, _) => "increase",
            (_, Cf::Minimum) => "minimum",
            (_, Cf::Maximum) => "maximum",
            (_, Cf::Last) => "last value",
            _ => "average",
        }
    }

    /// Whether its values need prefixes is settled for all of them at once.
    pub fn prefixes(&self) -> Prefixes {
        match self.meaning.quantity.prefixes {
            Prefixes::IfNeeded if Prefixes::IfNeeded.largest(self.size()).size != 1.0 => {
                Prefixes::Decimal
            }
            prefixes => prefixes,
        }
    }

    /// Of its own source, or of another in its file that measures the same.
    pub fn def(&self, source: &str) -> Def {
        self.read(&self.input.file, source, self.meaning.quantity.scale, self.ceiling)
    }

    fn read(&self, file: &str, source: &str, scale: f64, ceiling: Option<f64>) -> Def {
        let kind = if self.is_total { Kind::Rate } else { self.meaning.quantity.kind };
        let def = Def::new(file, source, self.input.description.history.cf());
        let reduce = if self.is_total { Reducer::Total } else { def.reduce };
        Def { measure: Some(Measure { kind, scale, ceiling, lag: self.lag }), reduce, ..def }
    }

    /// Gives the index of its series. Those that it is made of are `NAME_part0` and so on.
    pub fn define(&self, builder: &mut Builder, name: &str) -> Result<usize> {
        let part = |place: usize| format!("{name}_part{place}");
        if let Some((joining, parts)) = &self.joined {
            let parts =
                parts.iter().enumerate().map(|(place, it)| it.define(builder, &part(place)));
            let terms = joining.terms(&parts.collect::<Result<Vec<_>>>()?);
            return builder.cdef(name, &terms);
        }
        let Some(formula) = &self.meaning.formula else {
            return builder.def(name, self.def(&self.column.name));
        };
        let term = |(place, token): (usize, &Token)| match token {
            Token::Stored { file, source } => {
                builder.def(&part(place), self.read(file, source, 1.0, None)).map(Series)
            }
            Token::Number(number) => Ok(Number(*number)),
            Token::Operator(name) => Ok(Operator(name)),
        };
        let mut terms = formula.iter().enumerate().map(term).collect::<Result<Vec<_>>>()?;
        let scale = Some(self.meaning.quantity.scale).filter(|&scale| scale != 1.0);
        terms.extend(scale.into_iter().flat_map(|scale| [Number(scale), Operator("*")]));
        terms.extend(
            self.ceiling
                .into_iter()
                .flat_map(|most| [Number(f64::MIN), Number(most), Operator("LIMIT")]),
        );
        builder.cdef(name, &terms)
    }

    /// Defines its mirror image, given its own series. One that is read anew keeps its extremes.
    pub fn define_mirrored(
        &self,
        builder: &mut Builder,
        name: &str,
        series: usize,
    ) -> Result<usize> {
        if self.meaning.role != Role::Mirrored {
            Ok(series)
        } else if self.ceiling.is_none() && self.joined.is_none() {
            self.changed(|it| it.meaning.quantity.scale *= -1.0).define(builder, name)
        } else {
            builder.cdef(name, &[Series(series), Number(-1.0), Operator("*")])
        }
    }
}

impl Joining {
    pub fn terms(self, series: &[usize]) -> Vec<Term> {
        let folded = |each: &[Term], operator| {
            let step = |(place, &it): (usize, &usize)| {
                [&[Series(it)], each, &[Operator(operator)][..place.min(1)]].concat()
            };
            Vec::from_iter(series.iter().enumerate().flat_map(step))
        };
        let count = Number(series.len() as f64);
        match self {
            Self::Sum => folded(&[], "ADDNAN"),
            Self::Greatest => folded(&[], "MAXNAN"),
            Self::Mean => {
                series.iter().copied().map(Series).chain([count, Operator("AVG")]).collect()
            }
            Self::Share => [
                vec![Series(series[0])],
                folded(&[], "+"),
                vec![Operator("/"), Number(100.0), Operator("*")],
            ]
            .concat(),
            Self::Gaps => [
                folded(&[Operator("UN")], "+"),
                vec![count, Operator("%"), Number(0.0), Operator("GT")],
            ]
            .concat(),
        }
    }
}
