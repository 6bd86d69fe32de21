//! The elements that have a colour and a legend.

use std::borrow::Cow;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::number::parse;
use rrdgraph_draw::scene::Color;

use super::fields::Fields;
use super::keys::{bare, cut, not_found, real_or};
use crate::chart::{Gradient, Line, Shape};
use crate::rpn::{Scope, Variable};
use crate::script::element::{Element, Label, Operand, Plot, Rule, Scalar};
use crate::script::{Builder, Text};

pub const DEFAULT_GRADIENT_HEIGHT: f64 = 50.0;

/// What the slots `name#colour#colour2[:fraction]:legend` hold.
struct Slots<'a> {
    name: String,
    operand: Operand,
    label: Label,
    second_color: Option<Color>,
    fraction: Option<Cow<'a, str>>,
}

/// The keys that LINE, AREA and STACK share.
struct Placing {
    stacked: bool,
    scales: bool,
    on_right: bool,
}

impl Placing {
    fn take(fields: &mut Fields) -> Result<Self> {
        let (stacked, scales) = (fields.is_set("stack"), !fields.is_set("skipscale"));
        Ok(Self { stacked, scales, on_right: fields.axes()? })
    }

    fn plot(self, slots: Slots, shape: Shape) -> Element {
        let Self { stacked, scales, on_right } = self;
        let Slots { operand, label, .. } = slots;
        Element::Plot(Plot { operand, shape, label, stacked, scales, on_right })
    }
}

pub fn line(builder: &Builder, fields: &mut Fields, suffix: &str) -> Result<Element> {
    let placing = Placing::take(fields)?;
    let text = if suffix.is_empty() { fields.by_key("linewidth") } else { Some(suffix.into()) };
    let text = text.unwrap_or_default();
    let width = real_or(1.0, &text).filter(|width| (0.0..=f64::MAX).contains(width));
    let width = width.ok_or_else(|| error!("Bad line width: {text}"))?;
    let dash = fields.dash()?;
    Ok(placing.plot(slots(builder, fields, false)?, Shape::Line(Line { width, dash })))
}

pub fn area(builder: &Builder, fields: &mut Fields) -> Result<Element> {
    let placing = Placing::take(fields)?;
    let read = |text: &str| real_or(DEFAULT_GRADIENT_HEIGHT, text);
    let height = fields.checked("gradheight", "Bad gradheight", read)?;
    let slots = slots(builder, fields, false)?;
    let shape = slots.area(height);
    Ok(placing.plot(slots, shape))
}

pub fn stack(builder: &Builder, fields: &mut Fields) -> Result<Element> {
    let placing = Placing { stacked: true, scales: true, on_right: fields.axes()? };
    let slots = slots(builder, fields, false)?;
    let last = builder.elements.iter().rev().find_map(|element| match element {
        Element::Plot(Plot { shape: shape @ (Shape::Line(_) | Shape::Area(_)), .. }) => Some(shape),
        _ => None,
    });
    let shape = match last {
        Some(Shape::Line(line)) => Shape::Line(Line { width: line.width, dash: None }),
        Some(_) => slots.area(None),
        None => bail!("No previous LINE or AREA found for {}", fields.argument),
    };
    Ok(placing.plot(slots, shape))
}

pub fn tick(builder: &Builder, fields: &mut Fields) -> Result<Element> {
    let slots = slots(builder, fields, true)?;
    let name = &slots.name;
    let fraction = match (slots.fraction.as_deref().unwrap_or_default(), slots.operand) {
        (_, Operand::Scalar(Scalar::Number(_))) => return Err(not_found(name)),
        ("vname", Operand::Series(_)) => 0.5,
        ("vname", _) => {
            bail!("variable '{name}' not DEF nor CDEF when using dynamic fractions")
        }
        (text, _) => parse::real(text).ok_or_else(|| {
            let error = error!("error parsing number {name}");
            fields.point_at(text, error.hint("a share of the height, such as 0.1, comes first"))
        })?,
    };
    let placing = Placing { stacked: false, scales: false, on_right: false };
    Ok(placing.plot(slots, Shape::Tick(fraction)))
}

pub fn rule(builder: &Builder, fields: &mut Fields, upright: bool) -> Result<Element> {
    let (on_right, dash) = (fields.axes()?, fields.dash()?);
    let Slots { name, operand, label, .. } = slots(builder, fields, false)?;
    let Operand::Scalar(at) = operand else {
        let error = error!("Using vname {name} of wrong type in line {}\n", fields.argument);
        return Err(fields.point_at(&name, error.hint("a rule needs a number or a VDEF")));
    };
    Ok(Element::Rule(Rule { upright, at, label, dash, on_right }))
}

pub fn xport(builder: &Builder, fields: &mut Fields) -> Result<Element> {
    let Slots { name, operand, label, .. } = slots(builder, fields, false)?;
    match operand {
        Operand::Series(series) => Ok(Element::Xport { series, label }),
        Operand::Scalar(Scalar::Vdef(_)) => Err(fields.cannot_shift(&name)),
        Operand::Scalar(Scalar::Number(_)) => {
            bail!("Encountered unknown type variable '' in line '{}'", fields.argument)
        }
    }
}

fn slots<'a>(builder: &Builder, fields: &mut Fields<'a>, with_fraction: bool) -> Result<Slots<'a>> {
    let [name, legend, verbatim, color, second] =
        ["vname", "legend", "verbatim", "color", "color2"].map(|key| fields.by_key(key));
    let fraction = with_fraction.then(|| fields.by_key("fraction"));
    let named = fields.value_slot(name).ok_or_else(|| error!("No positional VNAME"))?;
    let fraction = fraction
        .map(|keyed| fields.value_slot(keyed).ok_or_else(|| error!("No positional FRACTION")))
        .transpose()?;
    let legend = match verbatim {
        Some(text) => Text::plain(text),
        None => Text::coded(cut(&fields.text_slot(legend).unwrap_or_default())),
    };

    let name = bare(&named).into_owned();
    let operand = operand(builder, fields, &name)?;
    let mut written = named.splitn(3, '#').skip(1);
    let mut next_color = |keyed: Option<Cow<str>>| {
        let digits = written.next();
        keyed.as_deref().or(digits).map(|digits| parse_color(fields, digits)).transpose()
    };
    let color = next_color(color)?.unwrap_or(Color::TRANSPARENT);
    let second_color = next_color(second)?;
    Ok(Slots { name, operand, label: Label { color, legend }, second_color, fraction })
}

fn operand(builder: &Builder, fields: &Fields, name: &str) -> Result<Operand> {
    if let (None, Some(number)) = (builder.names.find(name), parse::real(name)) {
        return Ok(Operand::Scalar(Scalar::Number(number)));
    }
    Ok(
        match fields
            .variable(&builder.names, name, || error!("{name} is not a vname nor a number"))?
        {
            Variable::Series(index) => Operand::Series(index),
            Variable::Value(index) => Operand::Scalar(Scalar::Vdef(index)),
        },
    )
}

impl Slots<'_> {
    fn area(&self, height: Option<f64>) -> Shape {
        let height = height.unwrap_or(DEFAULT_GRADIENT_HEIGHT);
        Shape::Area(self.second_color.map(|to| Gradient { to, height }))
    }
}

fn parse_color(fields: &Fields, digits: &str) -> Result<Color> {
    Color::from_hex_digits(digits).ok_or_else(|| {
        let error = error!("invalid color '{digits}' in {}", fields.argument);
        fields.point_at(digits, error.hint("a colour is 3, 4, 6 or 8 hex digits, such as ff0000"))
    })
}
