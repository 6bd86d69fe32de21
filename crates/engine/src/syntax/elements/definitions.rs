//! DEF, CDEF, VDEF and SHIFT.

use std::borrow::Cow;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::number::parse;
use rrdgraph_base::time::{Spec, Unit};
use rrdgraph_base::track::Kind;
use rrdgraph_base::warning::Warning;
use rrdgraph_base::{keyword, raw};
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::Reducer;

use super::fields::{self, Field, Fields};
use super::keys::{bare, not_found};
use crate::rpn::{Aggregate, Expression, Scope, Variable};
use crate::script::element::{Def, Element, Measure, Scalar};
use crate::script::{Builder, WithOwn};

/// The keys of one kind of definition.
struct Grammar {
    /// The key of what is defined, then those of the further slots.
    slots: &'static [&'static str],
    settings: &'static [&'static str],
}

const DEF: Grammar = Grammar {
    slots: &["rrd", "ds", "cf"],
    settings: &[
        "step",
        "start",
        "end",
        "reduce",
        "daemon",
        "debug",
        "as",
        "scale",
        "drop-above",
        "earlier",
    ],
};
const COMPUTED: Grammar = Grammar { slots: &["rpn"], settings: &["debug"] };

const LONGEST_FILE_NAME: usize = 1023;

impl Grammar {
    /// Takes the first field if it can only be `name=…`, even should that name also be a key.
    fn leading_name<'a>(&self, fields: &mut Fields<'a>) -> Option<Field<'a>> {
        let (first, others) = fields.remaining().split_first()?;
        let is_setting =
            |field: &&Field| field.key().is_some_and(|key| self.settings.contains(&key));
        let fills_slot =
            |field: &Field| field.key().is_none_or(|key| self.slots[1..].contains(&key));
        let mut rest = others.iter().filter(|field| !is_setting(field));
        let alone = rest.clone().count() < self.slots.len() && rest.all(fills_slot);
        if first.key().is_some() && alone { fields.next() } else { None }
    }

    /// Takes the keys of `name=…`, and the field that supplies what they do not.
    fn name_and_body<'a>(
        &self,
        fields: &mut Fields<'a>,
        leading: Option<Field<'a>>,
    ) -> Result<(String, Cow<'a, str>)> {
        let (name, body) = match (fields.by_key("vname"), fields.by_key(self.slots[0])) {
            (Some(name), Some(body)) => (name.into_owned(), body),
            (name, body) => {
                let field = leading.or_else(|| fields.next());
                let field = field.ok_or_else(|| missing("vdef/rrd", fields))?;
                let name = name.map_or_else(|| field.name(), Cow::into_owned);
                (name, body.unwrap_or_else(|| field.into_value()))
            }
        };
        Ok((bare(&name).into_owned(), body))
    }
}

fn missing(slot: &str, fields: &Fields) -> Error {
    error!("No argument for definition of {slot} in {}", fields.argument)
}

/// If the fault of a DEF is a colon in one of its fields, keeps rrdtool's message but points at that.
pub fn advise_on_colons(error: Error, argument: &str) -> Error {
    let spans = Vec::from_iter(fields::spans(argument));
    let pieces: Vec<&str> = spans.iter().map(|span| &argument[span.clone()]).collect();
    let at_colon_after = |piece: usize| {
        Error::new(error.message()).at(argument, spans[piece].end..spans[piece].end + 1)
    };
    let is_setting =
        |piece: &&str| piece.split_once('=').is_some_and(|it| DEF.settings.contains(&it.0));
    let Some(cf) = pieces.iter().rposition(|piece| Cf::from_name(piece).is_some()) else {
        return error;
    };
    // `DEF`, `name=file` and the data source come before the function.
    if cf > 3 && pieces[1..cf].iter().skip(1).all(|piece| !is_setting(piece)) {
        let (file, rest) = (pieces[1..cf - 1].join("\\:"), pieces[cf - 1..].join(":"));
        return at_colon_after(1)
            .hint(format!("a colon in a file name is written \\: as in 'DEF:{file}:{rest}'"));
    }
    let is_cut = |&at: &usize| is_setting(&pieces[at]) && !pieces[at + 1].contains('=');
    let cut = (cf..pieces.len() - 1).find(is_cut);
    match cut.and_then(|at| Some((pieces[at].split_once('=')?.0, at))) {
        Some(("daemon", at)) => {
            at_colon_after(at).hint(r"a colon in an address is written \: as in daemon=host\:42217")
        }
        Some(("start" | "end", at)) => {
            at_colon_after(at).hint(r"a colon in a time is written \: as in start=12\:30")
        }
        _ => error,
    }
}

pub fn def(builder: &mut Builder, fields: &mut Fields) -> Result<Element> {
    let leading = DEF.leading_name(fields);
    let reduce = fields.debugged()?.checked("reduce", "bad reduce CF", Reducer::from_name)?;
    let daemon = fields.by_key("daemon").map(Cow::into_owned);
    // To rrdtool, these are only names.
    let is_measured =
        leading.is_some() || fields.remaining().iter().any(|it| it.key() == Some("vname"));
    let measure = if is_measured { measure(fields)? } else { None };
    let positive = |text: &str| parse::strict_integer(text).filter(|&step| step >= 1);
    let step = fields.checked("step", "Bad step value", positive)?;
    let mut edge = |key: &str| {
        let read = |text: Cow<str>| Spec::parse(&text, &builder.draft.clock);
        fields
            .by_key(key)
            .map(read)
            .transpose()
            .map_err(|error| error.prefixed(&format!("{key} time: ")))
    };
    let range = [edge("start")?, edge("end")?];
    let span = builder.span_of(&range)?;
    let (source, cf) = (fields.by_key("ds"), fields.by_key("cf"));
    let (name, file) = DEF.name_and_body(fields, leading)?;
    let source = fields.value_slot(source).ok_or_else(|| missing("DS", fields))?;
    let cf = fields.value_slot(cf).ok_or_else(|| missing("CF", fields))?;
    builder.names.check_unused_by_def(&name)?;
    let cf = fields.cf(&cf, "bad CF")?;
    Ok(Element::Def(Def {
        series: builder.names.add_series(name),
        file: raw::cut(&file, LONGEST_FILE_NAME).into_owned(),
        source: source.into_owned(),
        cf,
        reduce: reduce.unwrap_or(cf.into()),
        points: None,
        range,
        span,
        step,
        daemon,
        measure,
    }))
}

fn measure(fields: &mut Fields) -> Result<Option<Measure>> {
    let Some(kind) =
        fields.checked("as", "bad kind of series", |word| keyword::find(&Kind::NAMES, word))?
    else {
        return Ok(None);
    };
    Ok(Some(Measure {
        kind,
        scale: fields.checked("scale", "bad scale", parse::prefixed)?.unwrap_or(1.0),
        ceiling: fields.checked("drop-above", "bad limit", parse::prefixed)?,
        lag: fields.checked("earlier", "bad length of time", Unit::length)?,
    }))
}

fn computed<'a>(builder: &Builder, fields: &mut Fields<'a>) -> Result<(String, Cow<'a, str>)> {
    let leading = COMPUTED.leading_name(fields);
    let (name, expression) = COMPUTED.name_and_body(fields.debugged()?, leading)?;
    builder.names.check_unused(&name)?;
    Ok((name, expression))
}

pub fn cdef(builder: &mut Builder, fields: &mut Fields) -> Result<Element> {
    let (name, text) = computed(builder, fields)?;
    let expression = Expression::compile(&text, &builder.names)
        .or_else(|error| naming_itself(builder, &name, &text, error))?;
    Ok(if expression.is_single_value() {
        Element::Formula { value: builder.names.add_value(name), expression }
    } else {
        Element::Cdef { series: builder.names.add_series(name), expression }
    })
}

/// rrdtool survives a CDEF that names itself if it names no other series, and finds it unknown.
fn naming_itself(
    builder: &mut Builder,
    name: &str,
    text: &str,
    error: Error,
) -> Result<Expression> {
    let Ok(expression) = Expression::compile(text, &WithOwn(&builder.names, name)) else {
        return Err(error);
    };
    if expression.series_used().any(|input| input != builder.names.series.len()) {
        return Err(error.hint("a CDEF cannot name itself; PREV is its result in the row before"));
    }
    let message = format!("CDEF:{name} is made from nothing but itself, so it is unknown");
    builder.draft.warnings.push(Warning::new(message));
    Ok(expression.unknown_like(0))
}

pub fn vdef(builder: &mut Builder, fields: &mut Fields) -> Result<Element> {
    let (name, text) = computed(builder, fields)?;
    let Some((series, tail)) = text.split_once(',') else {
        bail!("Comma expected in VDEF definition {text}");
    };
    let undefined = || error!("Not a valid vname: {series} in line {text}");
    let Variable::Series(of) = fields.variable(&builder.names, series, undefined)? else {
        let error = error!("variable '{series}' not DEF nor CDEF in VDEF '{text}'");
        return Err(error.hint(format!("'{series}' is a single value, and has no rows")));
    };
    let aggregate = Aggregate::parse(tail, &name)?;
    Ok(Element::Vdef { value: builder.names.add_value(name), of, aggregate })
}

pub fn shift(builder: &mut Builder, fields: &mut Fields) -> Result<Element> {
    let name = fields.by_key("vname");
    let name = fields.value_slot(name).ok_or_else(|| missing("vdef/rrd", fields))?;
    let name = bare(&name);
    let Variable::Series(series) = fields.variable(&builder.names, &name, || not_found(&name))?
    else {
        return Err(fields.cannot_shift(&name));
    };
    let offset = fields.by_key("shift");
    let offset = fields.value_slot(offset).ok_or_else(|| error!("No shift given"))?;
    let seconds = match (builder.names.find(&offset), parse::strict_integer(&offset)) {
        (Some(Variable::Value(index)), _) => Scalar::Vdef(index),
        (Some(Variable::Series(_)), _) => {
            bail!("Offset cannot be a (C)DEF: '{offset}' in line '{}'\n", fields.argument)
        }
        (None, Some(seconds)) => Scalar::Number(seconds as f64),
        (None, None) => {
            let error = error!("error parsing number {offset}").hint("the offset is in seconds");
            return Err(fields.point_at(&offset, error));
        }
    };
    Ok(Element::Shift { series, seconds })
}
