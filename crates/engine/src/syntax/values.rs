//! Reads the values of options, and writes them again.

use std::ops::RangeInclusive;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::keyword;
use rrdgraph_base::number::parse::{self, split_part};
use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::raw;
use rrdgraph_base::time::{Clock, Interval, Spec, Unit};
use rrdgraph_base::track::Kind;
use rrdgraph_draw::scene::Color;

use crate::chart::{FontChange, Grid, Intervals, Part, Texts};
use crate::script::options::{Formatter, RightKind};

pub const FORMATTERS: [(&str, Formatter); 3] = [
    ("numeric", Formatter::Numeric),
    ("timestamp", Formatter::Timestamp),
    ("duration", Formatter::Duration),
];
const UNITS: [(&str, Unit); 7] = [
    ("SECOND", Unit::Second),
    ("MINUTE", Unit::Minute),
    ("HOUR", Unit::Hour),
    ("DAY", Unit::Day),
    ("WEEK", Unit::Week),
    ("MONTH", Unit::Month),
    ("YEAR", Unit::Year),
];
const PARTS: [(&str, Part); 10] = [
    ("BACK", Part::Back),
    ("CANVAS", Part::Canvas),
    ("SHADEA", Part::ShadeA),
    ("SHADEB", Part::ShadeB),
    ("GRID", Part::Grid),
    ("MGRID", Part::MajorGrid),
    ("FONT", Part::Font),
    ("ARROW", Part::Arrow),
    ("AXIS", Part::Axis),
    ("FRAME", Part::Frame),
];
const TEXTS: [(&str, Texts); 6] = [
    ("DEFAULT", Texts::All),
    ("TITLE", Texts::Title),
    ("AXIS", Texts::Axis),
    ("UNIT", Texts::Caption),
    ("LEGEND", Texts::Legend),
    ("WATERMARK", Texts::Watermark),
];

/// A value that can be written as its option reads it.
pub trait Spell {
    fn spell(&self, clock: &Clock) -> String;
}

macro_rules! spell {
    ($($type:ty: |$value:pat_param $(, $clock:ident)?| $text:expr;)*) => {$(
        impl Spell for $type {
            fn spell(&self, _clock: &Clock) -> String {
                let $value = self;
                $(let $clock = _clock;)?
                $text
            }
        }
    )*};
}

spell! {
    i64: |number| number.to_string();
    f64: |number| parse::spelling(*number);
    String: |text| text.clone();
    (Option<String>, Kind): |(source, kind)| Vec::from_iter(source.as_deref().into_iter().chain([keyword::name(&Kind::NAMES, kind)])).join("=");
    (i64, Unit): |length| Unit::length_text(*length);
    Spec: |spec, clock| spec.words(clock);
    Formatter: |formatter| keyword::name(&FORMATTERS, formatter).to_owned();
    [f64; 2]: |pair| pair.map(parse::spelling).join(":");
    RangeInclusive<f64>: |range| [*range.start(), *range.end()].map(parse::spelling).join(":");
    (Part, Color): |(part, color)| format!("{}#{}", keyword::name(&PARTS, part), color.hex_digits());
    RightKind: |kind| match kind {
        RightKind::Mirror { scale, shift } => [*scale, *shift].map(parse::spelling).join(":"),
        RightKind::Independent => "auto".to_owned(),
    };
    Grid: |grid| match grid {
        Grid::Fixed { step, label_every } => format!("{}:{label_every}", parse::spelling(*step)),
        _ => "none".to_owned(),
    };
    (Intervals, String): |(Intervals { minor, major, label, label_span }, format)| {
        let interval = |it: &Interval| format!("{}:{}:", keyword::name(&UNITS, &it.unit), it.count);
        format!("{}{label_span}:{format}", [minor, major, label].map(interval).concat())
    };
    FontChange: |FontChange { texts, points, description }| {
        let description = description.as_ref().map(|it| format!(":{it}")).unwrap_or_default();
        format!("{}:{points}{description}", keyword::name(&TEXTS, texts))
    };
}

/// One of a few words; `complaint` and the word in quotes are the error for any other.
pub fn word<T: Copy>(table: &[(&str, T)], text: &str, complaint: &str) -> Result<T> {
    keyword::choose(table, text, || error!("{complaint} '{text}'"))
}

/// `amount`, or `rain=amount`.
pub fn kind(text: &str) -> Result<(Option<String>, Kind)> {
    let (source, kind) = text
        .rsplit_once('=')
        .map_or((None, text), |(source, kind)| (Some(source.to_owned()), kind));
    Ok((source, word(&Kind::NAMES, kind, "unknown kind")?))
}

pub fn time(text: &str, clock: &Clock, which: &str) -> Result<Spec> {
    Spec::parse(text, clock).map_err(|error| error.prefixed(&format!("{which} time: ")))
}

pub fn count(text: &str, option: &str) -> Result<i64> {
    let count = parse::prefixed(text).filter(|it| *it >= 1.0 && it.fract() == 0.0);
    Ok(count.ok_or_else(|| error!("{option} needs a whole number above 0, not '{text}'"))? as i64)
}

pub fn length(text: &str, option: &str) -> Result<(i64, Unit)> {
    Unit::length(text)
        .ok_or_else(|| error!("{option} needs a length of time such as 1d, 1w or 1y, not '{text}'"))
}

pub fn prefixed(text: &str, option: &str) -> Result<f64> {
    parse::prefixed(text)
        .ok_or_else(|| error!("{option} needs a number such as 500 or 1.5G, not '{text}'"))
}

pub fn at_least_ten(text: &str, complaint: &str) -> Result<i64> {
    Some(parse::loose_integer(text)).filter(|&n| n >= 10).ok_or_else(|| error!("{complaint}"))
}

pub fn real(text: &str, option: &str) -> Result<f64> {
    match parse::leading_real(text) {
        Some((value, "")) => Ok(value),
        Some((value, tail)) => {
            let value = Directive::fixed(0, 6).format(value);
            bail!("option {option} - Converted '{text}' to {value}, but cannot convert '{tail}'")
        }
        None => bail!("option {option} - Cannot convert '{text}' to float"),
    }
}

pub fn finite(text: &str, option: &str) -> Result<f64> {
    let value = Some(real(text, option)?).filter(|value| value.is_finite());
    value.ok_or_else(|| error!("option {option} - '{text}' is not a finite number"))
}

/// `nan` leaves a limit unset.
pub fn limit(text: &str, option: &str) -> Result<f64> {
    if real(text, option)?.is_nan() { Ok(f64::NAN) } else { finite(text, option) }
}

pub fn zoom(text: &str) -> Result<f64> {
    let zoom = Some(real(text, "-m")?).filter(|&zoom| zoom > 0.0);
    zoom.ok_or_else(|| error!("zoom factor must be > 0"))
}

pub fn base(text: &str) -> Result<f64> {
    match parse::loose_integer(text) {
        base @ (1000 | 1024) => Ok(base as f64),
        _ => bail!("the only sensible value for base apart from 1000 is 1024"),
    }
}

pub fn formatter(text: &str, side: &str) -> Result<Formatter> {
    keyword::choose(&FORMATTERS, text, || error!("Unknown {side} axis formatter"))
}

/// A part, and the text after the colon that follows it.
fn part_and_colon(text: &str) -> Option<(&str, &str)> {
    let (part, rest) = split_part(text);
    Some((part, rest.strip_prefix(':')?)).filter(|_| !part.is_empty())
}

/// Two parts around a colon. Whatever follows them is ignored.
fn two_parts(text: &str) -> Option<[&str; 2]> {
    let (first, rest) = part_and_colon(text)?;
    Some([first, split_part(rest).0]).filter(|[_, second]| !second.is_empty())
}

fn finite_pair(parts: [&str; 2]) -> Option<[f64; 2]> {
    let [first, second] = parts.map(|part| parse::real(part).filter(|value| value.is_finite()));
    Some([first?, second?])
}

pub fn value_grid(text: &str) -> Result<Grid> {
    if text == "none" {
        return Ok(Grid::None);
    }
    let shape =
        part_and_colon(text).and_then(|(step, rest)| Some((step, parse::leading_integer(rest)?.0)));
    let (step, label_every) = shape.ok_or_else(|| error!("invalid y-grid format"))?;
    match real(step, "-y")? {
        step if step <= 0.0 => bail!("grid step must be > 0"),
        _ if label_every < 1 => bail!("label factor must be > 0"),
        step => Ok(Grid::Fixed { step, label_every }),
    }
}

pub fn right_axis(text: &str) -> Result<RightKind> {
    match two_parts(text).and_then(finite_pair) {
        _ if text == "auto" => Ok(RightKind::Independent),
        Some([0.0, _]) => bail!("the second_axis_scale  must not be 0"),
        Some([scale, shift]) => Ok(RightKind::Mirror { scale, shift }),
        None => bail!("invalid right-axis format expected scale:shift"),
    }
}

pub fn label_range(text: &str) -> Result<RangeInclusive<f64>> {
    let end = |text: &str, open: f64| match text {
        "" => Some(open),
        _ => parse::real(text).map(|end| if end.is_nan() { open } else { end }),
    };
    let ends = text
        .split_once(':')
        .and_then(|(min, max)| Some(end(min, f64::NEG_INFINITY)?..=end(max, f64::INFINITY)?));
    match ends {
        None => bail!("invalid right-axis-range format expected min:max"),
        Some(range) if range.is_empty() => bail!("the right-axis-range min must not be above max"),
        Some(range) => Ok(range),
    }
}

pub fn grid_dash(text: &str) -> Result<[f64; 2]> {
    let parts = two_parts(text).ok_or_else(|| error!("invalid grid-dash format"))?;
    let lengths = finite_pair(parts).filter(|lengths| lengths.iter().all(|&length| length >= 0.0));
    lengths.ok_or_else(|| error!("expected grid-dash format float:float"))
}

pub fn time_grid(text: &str) -> Result<(Intervals, String)> {
    let invalid = || error!("invalid x-grid format").hint("an example is HOUR:1:DAY:1:DAY:1:0:%a");
    let number = |text: &str| parse::strict_integer(text).and_then(|n| i32::try_from(n).ok());
    let fields: Vec<_> = text.splitn(8, ':').collect();
    let &[u1, n1, u2, n2, u3, n3, span, format] = fields.as_slice() else {
        let hint = match fields.len() {
            7 => format!("the format of the labels is missing at the end, as in {text}:%H:%M"),
            6 => format!("the span and format of the labels are missing, as in {text}:0:%H:%M"),
            _ => return Err(invalid()),
        };
        return Err(error!("invalid x-grid format").hint(hint));
    };
    let [minor, major, label] = [(u1, n1), (u2, n2), (u3, n3)].map(|(unit, count)| {
        let count = number(count).filter(|&count| count > 0 && is_tag(unit))?;
        let unit = keyword::choose(&UNITS, unit, || error!("unknown keyword {unit}"));
        Some(unit.map(|unit| Interval { count: count.into(), unit }))
    });
    let (Some(minor), Some(major), Some(label), Some(span)) = (minor, major, label, number(span))
    else {
        return Err(invalid());
    };
    Ok((
        Intervals { minor: minor?, major: major?, label: label?, label_span: span.into() },
        format.into(),
    ))
}

fn is_tag(text: &str) -> bool {
    (1..=10).contains(&text.len()) && text.bytes().all(|b| b.is_ascii_uppercase())
}

pub fn color(text: &str) -> Result<(Part, Color)> {
    let (tag, rest) = text.split_once('#').unwrap_or_default();
    let digits = &rest[..rest.bytes().take(8).take_while(u8::is_ascii_hexdigit).count()];
    if !is_tag(tag) || digits.is_empty() {
        return Err(error!("invalid color def format").hint("an example is BACK#ffffff"));
    }
    let color = Color::from_hex_digits(digits);
    let color = color.ok_or_else(|| error!("the color format is #RRGGBB[AA]"))?;
    Ok((word(&PARTS, tag, "invalid color name")?, color))
}

/// Reads `TAG:SIZE:FONT`.
pub fn font(text: &str) -> Result<FontChange> {
    let (tag, rest) = text.split_once(':').unwrap_or_default();
    let (size, rest) = split_part(rest);
    let Some(points) = parse::real(size).filter(|_| is_tag(tag)) else {
        return Err(error!("invalid text property format").hint("an example is TITLE:12:Sans Bold"));
    };
    let texts = word(&TEXTS, tag, "invalid fonttag")?;
    // rrdtool overlooks two bytes after the size, such as `pt` or a lone colon.
    let description = match rest.strip_prefix(':') {
        _ if raw::encode(rest).len() <= 2 => None,
        None => bail!("expected : after font size in '{text}'"),
        description => description,
    };
    Ok(FontChange { texts, points, description: description.map(str::to_owned) })
}
