//! What each tag and attribute does. `None` means that the markup is not valid.

use super::color;
use super::token::Attribute;
use crate::font::{Description, FaceStyle, Size, Slant, StyleWord};
use crate::text::span::{ColorOverride, FontAttributes, Paint, Rgb, Shift, Underline};

/// What is in force inside a tag.
#[derive(Clone)]
pub struct Scope {
    pub attrs: FontAttributes,
    pub paint: Paint,
    /// What the innermost tag itself sets.
    pub sets: Sets,
    /// What `larger` and `smaller` count from, and their net number since.
    base: Base,
    steps: i32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sets {
    Nothing,
    Paint,
    Font,
}

#[derive(Clone, Copy)]
enum Base {
    Size(i64),
    Factor(f64),
}

/// Accepted so that the text is valid, and without effect.
const IGNORED: &str = "variant font_features font_scale baseline_shift line_height text_transform \
                       lang fallback gravity gravity_hint show segment allow_breaks insert_hyphens";

impl Scope {
    pub fn new(attrs: FontAttributes) -> Self {
        let (paint, base) = (Paint::default(), Base::Factor(1.0));
        Self { attrs, paint, sets: Sets::Nothing, base, steps: 0 }
    }

    /// The scope inside a tag. No other `<sub>` or `<sup>` of the text has the same `number`.
    pub fn enter(&self, tag: &str, attributes: &[Attribute], number: usize) -> Option<Self> {
        let mut inner = Self { sets: Sets::Nothing, ..self.clone() };
        match tag {
            "span" => inner.set_all(attributes)?,
            _ if !attributes.is_empty() => return None,
            "b" => inner.set("weight", "bold")?,
            "i" => inner.set("style", "italic")?,
            "tt" => inner.set("face", "monospace")?,
            "u" => inner.set("underline", "single")?,
            "s" => inner.set("strikethrough", "true")?,
            "big" => inner.set("size", "larger")?,
            "small" => inner.set("size", "smaller")?,
            "sub" | "sup" => {
                inner.attrs.shifts.push(Shift { tag: number, upward: tag == "sup" });
                inner.sets = Sets::Font;
            }
            "markup" => {}
            _ => return None,
        }
        Some(inner)
    }

    /// `font` and the colours go first, so that the others override their parts.
    fn set_all(&mut self, attributes: &[Attribute]) -> Option<()> {
        let mut named: Vec<_> = attributes.iter().map(|(name, to)| (canonical(name), to)).collect();
        named.sort_by_key(|(name, _)| (name != "font", name.ends_with("alpha"), name.clone()));
        if named.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return None;
        }
        named.iter().try_for_each(|(name, value)| self.set(name, value))
    }

    fn set(&mut self, name: &str, value: &str) -> Option<()> {
        let sets = if IGNORED.split_whitespace().any(|ignored| ignored == name) {
            Sets::Nothing
        } else if set_paint(&mut self.paint, name, value).is_some() {
            Sets::Paint
        } else {
            self.set_font(name, value).and(Some(Sets::Font))?
        };
        self.sets = self.sets.max(sets);
        Some(())
    }

    fn set_font(&mut self, name: &str, value: &str) -> Option<()> {
        let attrs = &mut self.attrs;
        match name {
            "font" => self.describe(Description::parse(value)),
            "face" => attrs.request.set_families(value),
            "size" => self.resize(value)?,
            "weight" | "style" | "stretch" => attrs.request.style.apply(style_word(name, value)?),
            "rise" => attrs.rise = number(value)?,
            "letter_spacing" => attrs.spacing = integer(value)?,
            _ => return None,
        }
        Some(())
    }

    fn describe(&mut self, Description { families, style, size }: Description) {
        self.attrs.request.style = style;
        if let Some(families) = families {
            self.attrs.request.set_families(families);
        }
        if let Some(size) = size {
            self.set_size(size);
        }
    }

    fn resize(&mut self, value: &str) -> Option<()> {
        const NAMED: [&str; 7] =
            ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large"];
        if let Some(place) = NAMED.iter().position(|name| *name == value) {
            self.set_factor(power(place as i32 - 3));
        } else if value == "larger" || value == "smaller" {
            self.step(if value == "larger" { 1 } else { -1 });
        } else if let Some(percent) = value.strip_suffix('%') {
            self.set_factor(real(percent).filter(|&percent| percent > 0.0)? / 100.0);
        } else {
            self.set_size(Size::Points(number(value).filter(|&size| size > 0)?));
        }
        Some(())
    }

    fn set_size(&mut self, size: Size) {
        let (Size::Points(base) | Size::Pixels(base)) = size;
        (self.attrs.size, self.base, self.steps) = (size, Base::Size(base), 0);
    }

    fn set_factor(&mut self, factor: f64) {
        (self.attrs.factor, self.base, self.steps) = (Some(factor), Base::Factor(factor), 0);
    }

    fn step(&mut self, step: i32) {
        self.steps += step;
        let power = power(self.steps);
        match self.base {
            Base::Size(size) => self.attrs.size = Size::Points((power * size as f64) as i64),
            Base::Factor(factor) => self.attrs.factor = Some(factor * power),
        }
    }
}

/// 1.2 to a power, taken step by step because the last bit can decide a size.
fn power(steps: i32) -> f64 {
    (0..steps.abs()).fold(1.0, |power, _| if steps > 0 { power * 1.2 } else { power / 1.2 })
}

fn canonical(name: &str) -> String {
    let name = name.replace('-', "_");
    let short = match name.as_str() {
        "font_desc" => "font",
        "font_family" => "face",
        "font_size" | "font_weight" | "font_style" | "font_stretch" | "font_variant" => &name[5..],
        "fgcolor" | "color" => "foreground",
        "bgcolor" => "background",
        "fgalpha" => "alpha",
        "bgalpha" => "background_alpha",
        other => other,
    };
    short.to_owned()
}

fn style_word(attribute: &str, value: &str) -> Option<StyleWord> {
    let weight = || value.parse().ok().filter(|&weight| weight >= 0).map(StyleWord::Weight);
    match (attribute, StyleWord::parse(value).or_else(weight)?) {
        ("weight", StyleWord::Normal) => Some(StyleWord::Weight(FaceStyle::REGULAR.weight)),
        ("style", StyleWord::Normal) => Some(StyleWord::Slant(Slant::Upright)),
        ("stretch", StyleWord::Normal) => Some(StyleWord::Stretch(FaceStyle::REGULAR.stretch)),
        ("weight", word @ StyleWord::Weight(_))
        | ("style", word @ StyleWord::Slant(_))
        | ("stretch", word @ StyleWord::Stretch(_)) => Some(word),
        _ => None,
    }
}

fn set_paint(paint: &mut Paint, name: &str, value: &str) -> Option<()> {
    match (name, value) {
        ("foreground", _) => set_color(&mut paint.text, value)?,
        ("background", _) => set_color(&mut paint.background, value)?,
        ("alpha", _) => paint.text.alpha = Some(alpha(value)?),
        ("background_alpha", _) => paint.background.alpha = Some(alpha(value)?),
        ("underline", "none") => paint.underline = None,
        ("underline", "single" | "single-line" | "error" | "error-line") => {
            paint.underline = Some(Underline::Single)
        }
        ("underline", "double" | "double-line") => paint.underline = Some(Underline::Double),
        ("underline", "low") => paint.underline = Some(Underline::Low),
        ("overline", "none" | "single") => paint.overline = value == "single",
        ("strikethrough", "true" | "yes" | "t" | "y") => paint.strikethrough = true,
        ("strikethrough", "false" | "no" | "f" | "n") => paint.strikethrough = false,
        ("underline_color", _) => paint.underline_color = Some(opaque(value)?),
        ("overline_color", _) => paint.overline_color = Some(opaque(value)?),
        ("strikethrough_color", _) => paint.strikethrough_color = Some(opaque(value)?),
        _ => return None,
    }
    Some(())
}

/// To rrdtool, a colour's full alpha leaves that in force, and an alpha of 0 means none given.
fn set_color(tint: &mut ColorOverride, value: &str) -> Option<()> {
    let (rgb, alpha) = color::parse(value)?;
    let alpha = alpha.filter(|&alpha| alpha != u16::MAX).or(tint.alpha);
    *tint = ColorOverride { rgb: Some(rgb), alpha: alpha.filter(|&alpha| alpha != 0) };
    Some(())
}

fn opaque(value: &str) -> Option<Rgb> {
    color::parse(value).and_then(|(rgb, alpha)| alpha.is_none().then_some(rgb))
}

fn alpha(value: &str) -> Option<u16> {
    let alpha = match value.strip_suffix('%') {
        Some(percent) => integer(percent)? * 65535 / 100,
        None => integer(value)?,
    };
    u16::try_from(alpha).ok().filter(|&alpha| alpha > 0)
}

/// In 1024ths, or in points if it says so.
fn number(value: &str) -> Option<i64> {
    match value.strip_suffix("pt") {
        Some(points) => Some(((real(points)? * 1024.0) as i32).into()),
        None => integer(value),
    }
}

fn integer(value: &str) -> Option<i64> {
    value.trim_ascii_start().parse::<i32>().ok().map(i64::from)
}

fn real(value: &str) -> Option<f64> {
    value.trim_ascii_start().parse().ok().filter(|real: &f64| real.is_finite())
}
