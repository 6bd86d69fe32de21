//! PRINT, GPRINT, CELL, COMMENT and TEXTALIGN.

use std::borrow::Cow;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::keyword;
use rrdgraph_base::unit::{Prefixes, Unit};
use rrdgraph_rrd::Cf;

use super::fields::Fields;
use super::keys::{bare, cut, not_found};
use crate::chart::Align;
use crate::rpn::Variable;
use crate::script::element::{Cell, Element, Print, PrintStyle, Subject};
use crate::script::{Builder, Text};

pub fn print(builder: &Builder, fields: &mut Fields, in_legend: bool) -> Result<Element> {
    let style = style(fields)?;
    let [name, cf, format] = ["vname", "cf", "format"].map(|key| fields.by_key(key));
    let variable = match name {
        Some(name) => fields.variable(&builder.names, &bare(&name), || not_found(&name))?,
        None => {
            let name = fields.text_slot(None).ok_or_else(|| error!("No positional VNAME"))?;
            fields.variable(&builder.names, &name, || error!("undefined vname {name}"))?
        }
    };
    let keyed_cf = cf.map(|name| fields.cf(&name, "bad CF")).transpose()?;
    let subject = match (variable, keyed_cf) {
        (Variable::Value(index), _) => Subject::Vdef(index),
        (Variable::Series(index), Some(cf)) => Subject::Series(index, cf),
        (Variable::Series(index), None) => {
            let name = fields.value_slot(None).ok_or_else(|| error!("No positional CDEF"))?;
            Subject::Series(index, fields.cf(&name, "bad CF for DEF/CDEF")?)
        }
    };
    let format = text(fields, format)?;
    if let (Subject::Vdef(_), Some(_), [_, ..]) =
        (subject, Cf::from_name(&format), fields.remaining())
    {
        return Err(needless_function(&format, fields));
    }
    Ok(Element::Print(Print { subject, format, style, in_legend }))
}

/// For `PRINT:v:AVERAGE:%lf` of a VDEF, where rrdtool takes the function for the format.
fn needless_function(function: &str, fields: &Fields) -> Error {
    let (field, argument) = (format!(":{function}:"), fields.argument);
    let at = argument.rfind(&field).map_or(0, |at| at + 1);
    let mended =
        [&argument[..at], argument.get(at + field.len() - 1..).unwrap_or_default()].concat();
    let hint = format!("a VDEF is one value already, so drop the function: '{mended}'");
    fields.unused().at(argument, at..at + function.len()).hint(hint)
}

fn style(fields: &mut Fields) -> Result<PrintStyle> {
    const FORMATTERS: [(&str, PrintStyle); 2] =
        [("timestamp", PrintStyle::Timestamp), ("duration", PrintStyle::Duration)];
    let of_time = fields.is_set("strftime");
    let formatter = |name: &str| keyword::find(&FORMATTERS, name);
    let of_value = fields.checked("vformatter", "Unsupported vformatter", formatter)?;
    Ok(if of_time { PrintStyle::Time } else { of_value.unwrap_or(PrintStyle::Number) })
}

/// A key with an empty value leaves this slot open.
fn text<'a>(fields: &mut Fields<'a>, keyed: Option<Cow<'a, str>>) -> Result<String> {
    let text = fields.text_slot(keyed.filter(|text| !text.is_empty()));
    text.as_deref().map(cut).ok_or_else(|| error!("No positional CF/FORMAT"))
}

pub fn comment(fields: &mut Fields) -> Result<Element> {
    if let Some(text) = fields.by_key("verbatim") {
        return Ok(Element::Comment(Text::plain(text)));
    }
    let keyed = fields.by_key("legend");
    text(fields, keyed).map(|text| Element::Comment(Text::coded(text)))
}

pub fn cell(builder: &mut Builder, fields: &mut Fields) -> Result<Element> {
    const MOST_COLUMNS: usize = 32;
    let usage = |fault: &str| {
        error!("{fault}").hint("a cell is CELL:vdef:heading[:unit], after a plot or a rule")
    };
    let [name, heading, unit, prefixes] =
        ["vname", "heading", "unit", "prefixes"].map(|key| fields.by_key(key));
    let name = fields.text_slot(name).ok_or_else(|| usage("No positional VNAME"))?;
    let Variable::Value(value) = fields.variable(&builder.names, &name, || not_found(&name))?
    else {
        return Err(fields.point_at(&name, usage("a cell shows a VDEF, and not a series")));
    };
    let heading = fields.text_slot(heading).ok_or_else(|| usage("a cell needs a heading"))?;
    let has_row = |element: &Element| matches!(element, Element::Plot(_) | Element::Rule(_));
    if !builder.elements.iter().rev().any(has_row) {
        return Err(usage("a cell has no row to stand in"));
    }
    if builder.headings.insert(heading.to_string()) && builder.headings.len() > MOST_COLUMNS {
        return Err(Error::limit("columns in a legend's table", MOST_COLUMNS));
    }
    let mut unit = Unit::of(&fields.text_slot(unit).unwrap_or_default());
    if let Some(word) = prefixes {
        unit.prefixes =
            keyword::choose(&Prefixes::NAMES, &word, || error!("unknown prefixes '{word}'"))?;
    }
    Ok(Element::Cell(Cell { value, heading: heading.into_owned(), unit }))
}

pub fn text_align(fields: &mut Fields) -> Result<Element> {
    let keyed = fields.by_key("align");
    let name = fields.value_slot(keyed).ok_or_else(|| error!("No alignment given"))?;
    let unknown = || error!("Unknown alignment type '{name}'");
    keyword::choose(&Align::NAMES, &name, unknown).map(Element::TextAlign)
}
