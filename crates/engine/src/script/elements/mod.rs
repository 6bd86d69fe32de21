//! Reads elements, such as `LINE2:load#ff0000:Load`.
//!
//! An element is cut at its colons into fields. Each kind takes those it knows by their `key=`, and
//! fills its other slots from the rest, in order; what is left over is an error. The checks come in
//! rrdtool's order, so that of several faults the same one is reported.

mod definitions;
mod drawn;
mod fields;
mod keys;
mod names;
mod texts;

use fields::Fields;
use names::Names;

use super::element::Element;
use crate::chart::Shape;
use crate::rpn::{Scope, Variable};
use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::number::parse;
use rrdgraph_base::raw;
use rrdgraph_base::time::{Clock, Span};
use rrdgraph_base::warning::Warning;

const KINDS: [&str; 15] = [
    "DEF",
    "CDEF",
    "VDEF",
    "LINE",
    "AREA",
    "STACK",
    "TICK",
    "HRULE",
    "VRULE",
    "SHIFT",
    "PRINT",
    "GPRINT",
    "COMMENT",
    "TEXTALIGN",
    "XPORT",
];

/// Reads one element after another, each in the light of those before it.
pub struct Parser<'a> {
    span: Span,
    clock: &'a Clock,
    names: Names,
    /// What a STACK would become.
    last_shape: Option<Shape>,
    warnings: Vec<Warning>,
}

pub fn looks_like_one(argument: &str) -> bool {
    let kind = argument.split_once(':').map(|(kind, _)| kind);
    kind.is_some_and(|kind| KINDS.contains(&kind) || kind.starts_with("LINE"))
}

impl<'a> Parser<'a> {
    pub fn new(span: Span, clock: &'a Clock) -> Self {
        Self { span, clock, names: Names::default(), last_shape: None, warnings: Vec::new() }
    }

    /// The name of each series, and what is doubtful in the elements.
    pub fn finish(mut self) -> (Vec<String>, Vec<Warning>) {
        self.warnings.dedup();
        (self.names.series, self.warnings)
    }

    pub fn parse(&mut self, argument: &str) -> Result<Element> {
        self.element(argument).map_err(|error| {
            if argument.starts_with("DEF:") {
                definitions::advise_on_colons(error, argument)
            } else {
                error
            }
        })
    }

    fn element(&mut self, argument: &str) -> Result<Element> {
        let mut fields = Fields::split(argument)?;
        let kind = fields.kind()?;
        let f = &mut fields;
        let element = match &*kind {
            "DEF" => self.def(f),
            "CDEF" => self.cdef(f),
            "VDEF" => self.vdef(f),
            "SHIFT" => self.shift(debugged(f)?),
            "AREA" => self.area(debugged(f)?),
            "STACK" => self.stack(debugged(f)?),
            "TICK" => self.tick(debugged(f)?),
            "HRULE" => self.rule(debugged(f)?, false),
            "VRULE" => self.rule(debugged(f)?, true),
            "XPORT" => self.xport(debugged(f)?),
            "PRINT" => self.print(debugged(f)?, false),
            "GPRINT" => self.print(debugged(f)?, true),
            "COMMENT" => texts::comment(debugged(f)?),
            "TEXTALIGN" => texts::text_align(debugged(f)?),
            kind => match kind.strip_prefix("LINE") {
                Some(width) => self.line(debugged(f)?, width),
                None => Err(unknown_kind(kind, argument)),
            },
        }?;
        fields.finish().map(|()| element)
    }

    /// A defined name's meaning; `missing` words the error for any other.
    fn variable(
        &self,
        fields: &Fields,
        name: &str,
        missing: impl FnOnce() -> Error,
    ) -> Result<Variable> {
        let undefined = || fields.point_at(name, self.names.suggest(name, missing()));
        self.names.find(name).ok_or_else(undefined)
    }
}

/// Takes `debug=`, which every kind accepts and ignores.
fn debugged<'f, 'a>(fields: &'f mut Fields<'a>) -> Result<&'f mut Fields<'a>> {
    fields.checked("debug", "Bad debug value", parse::strict_integer)?;
    Ok(fields)
}

fn unknown_kind(kind: &str, argument: &str) -> Error {
    let error = error!("'{kind}' is not a valid function name in {argument}");
    let error = error.at(kind, 0..kind.len()).suggest(kind, KINDS);
    if argument.contains(':') || !argument.is_ascii() {
        error
    } else {
        error.hint("a text with spaces needs quotes around it")
    }
}

/// rrdtool's room for a legend, comment or format.
fn legend_text(text: &str) -> String {
    const LONGEST: usize = 200;
    raw::cut(text, LONGEST).into_owned()
}

fn not_found(name: &str) -> Error {
    error!("vname {name} not found")
}

/// XPORT borrows this message from SHIFT.
fn cannot_shift(name: &str, fields: &Fields) -> Error {
    let error = error!("Cannot shift a VDEF: '{name}' in line '{}'\n", fields.argument);
    fields.point_at(name, error)
}
