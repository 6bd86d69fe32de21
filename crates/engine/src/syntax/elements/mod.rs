//! Reads elements, such as `LINE2:load#ff0000:Load`.
//!
//! An element is cut at its colons into fields. Each kind takes those it knows by their `key=`, and
//! fills its other slots from the rest, in order; what is left over is an error. The checks come in
//! rrdtool's order, so that of several faults the same one is reported.

mod definitions;
mod drawn;
mod fields;
mod keys;
mod texts;

pub use drawn::DEFAULT_GRADIENT_HEIGHT;
use fields::Fields;
pub use fields::is_flag;
use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::number::parse;

use crate::script::Builder;
use crate::script::element::{Element, KINDS};

/// Whether rrdtool would take an argument for one of its elements, be it sound or not.
pub fn is_element(argument: &str) -> bool {
    let is_kind = |kind: &str| {
        let has_width = |width: &str| parse::real(width).is_some();
        KINDS.contains(&kind) || kind.strip_prefix("LINE").is_some_and(has_width)
    };
    let keyed_kind = || Fields::split(argument).ok()?.kind().ok();
    argument
        .split_once(':')
        .is_some_and(|(kind, _)| is_kind(kind) || keyed_kind().is_some_and(|it| is_kind(&it)))
}

/// The name that an element defines, if it is written in the usual way.
pub fn defined_name(argument: &str) -> Option<&str> {
    let (kind, rest) = argument.split_once(':')?;
    Some(rest.split_once('=')?.0).filter(|_| kind.ends_with("DEF"))
}

pub fn parse(builder: &mut Builder, argument: &str) -> Result<Element> {
    element(builder, argument).map_err(|error| match argument.starts_with("DEF:") {
        true => definitions::advise_on_colons(error, argument),
        false => error,
    })
}

fn element(builder: &mut Builder, argument: &str) -> Result<Element> {
    let mut fields = Fields::split(argument)?;
    let (kind, f) = (fields.kind()?, &mut fields);
    let element = match &*kind {
        "DEF" => definitions::def(builder, f),
        "CDEF" => definitions::cdef(builder, f),
        "VDEF" => definitions::vdef(builder, f),
        "SHIFT" => definitions::shift(builder, f.debugged()?),
        "AREA" => drawn::area(builder, f.debugged()?),
        "STACK" => drawn::stack(builder, f.debugged()?),
        "TICK" => drawn::tick(builder, f.debugged()?),
        "HRULE" => drawn::rule(builder, f.debugged()?, false),
        "VRULE" => drawn::rule(builder, f.debugged()?, true),
        "XPORT" => drawn::xport(builder, f.debugged()?),
        "PRINT" => texts::print(builder, f.debugged()?, false),
        "GPRINT" => texts::print(builder, f.debugged()?, true),
        "CELL" => texts::cell(builder, f),
        "COMMENT" => texts::comment(f.debugged()?),
        "TEXTALIGN" => texts::text_align(f.debugged()?),
        kind => match kind.strip_prefix("LINE") {
            Some(width) => drawn::line(builder, f.debugged()?, width),
            None => Err(unknown_kind(kind, argument)),
        },
    }?;
    fields.finish().map(|()| element)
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
