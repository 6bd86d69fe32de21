//! Font descriptions in Pango's form: `[family[,family...]] [style words] [size]`.

use std::sync::Arc;

use super::region::Region;

/// What is asked of a face, apart from its size.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Request {
    /// Names with commas between them, the most wanted first.
    pub families: Arc<str>,
    /// A font file, which goes before all of them.
    pub file: Option<Arc<str>>,
    pub style: FaceStyle,
    /// Whose shapes of Han characters a fallback font should have.
    pub region: Option<Region>,
}

/// What tells the faces of one family apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FaceStyle {
    /// 400 is regular and 700 bold.
    pub weight: i32,
    pub slant: Slant,
    /// In percent of the normal width.
    pub stretch: i32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slant {
    Upright,
    Oblique,
    Italic,
}

/// An em, in 1024ths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Size {
    Points(i64),
    Pixels(i64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Description<'a> {
    pub families: Option<&'a str>,
    pub style: FaceStyle,
    pub size: Option<Size>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum StyleWord {
    Weight(i32),
    Slant(Slant),
    Stretch(i32),
    Normal,
    /// Small capitals and rotation, which are accepted and have no effect.
    Other,
}

impl Request {
    /// From the value of `--font`: a description, whose size does not count, or a path.
    pub fn new(font: &str) -> Self {
        let Description { families, style, .. } = Description::parse(font);
        let file = (font.contains('/') || has_font_ending(font)).then(|| font.into());
        Self { families: families.unwrap_or("serif").into(), file, style, region: None }
    }

    pub fn set_families(&mut self, families: &str) {
        self.families = families.into();
        self.file = None;
    }
}

pub fn has_font_ending(path: &str) -> bool {
    let known = |(_, ending): (_, &str)| {
        ["ttf", "otf", "ttc", "otc"].iter().any(|known| ending.eq_ignore_ascii_case(known))
    };
    path.rsplit_once('.').is_some_and(known)
}

impl FaceStyle {
    pub const REGULAR: Self = Self { weight: 400, slant: Slant::Upright, stretch: 100 };

    pub fn is_bold(self) -> bool {
        self.weight >= 550
    }

    pub fn is_slanted(self) -> bool {
        self.slant != Slant::Upright
    }

    pub fn apply(&mut self, word: StyleWord) {
        match word {
            StyleWord::Weight(weight) => self.weight = weight,
            StyleWord::Slant(slant) => self.slant = slant,
            StyleWord::Stretch(stretch) => self.stretch = stretch,
            StyleWord::Normal | StyleWord::Other => {}
        }
    }
}

impl<'a> Description<'a> {
    /// Words are taken off from the right; whatever is left names the families.
    pub fn parse(mut text: &'a str) -> Self {
        let size = take_last(&mut text, Size::parse);
        let mut style = FaceStyle::REGULAR;
        while let Some(word) = take_last(&mut text, StyleWord::parse) {
            style.apply(word);
        }
        let text = text.trim_ascii();
        let families = text.strip_suffix(',').unwrap_or(text).trim_ascii();
        Self { families: Some(families).filter(|list| !list.is_empty()), style, size }
    }
}

fn take_last<T>(text: &mut &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let trimmed = text.trim_ascii_end();
    let start = trimmed.rfind(|c: char| c == ',' || c.is_ascii_whitespace()).map_or(0, |at| at + 1);
    let value = parse(&trimmed[start..])?;
    *text = &trimmed[..start];
    Some(value)
}

impl Size {
    fn parse(word: &str) -> Option<Self> {
        let pixels = word.strip_suffix("px");
        let number = pixels.unwrap_or(word).parse().ok().filter(|n| (0.0..=1e6).contains(n));
        let size = number.map(|number: f64| (number * 1024.0 + 0.5) as i64)?;
        Some(if pixels.is_some() { Self::Pixels(size) } else { Self::Points(size) })
    }
}

impl StyleWord {
    pub fn parse(word: &str) -> Option<Self> {
        let word = word.to_ascii_lowercase();
        if let Some(weight) = word.strip_prefix("weight=") {
            return weight.parse().ok().filter(|&weight| weight >= 0).map(Self::Weight);
        }
        Some(match word.replace('-', "").as_str() {
            "thin" => Self::Weight(100),
            "ultralight" | "extralight" => Self::Weight(200),
            "light" => Self::Weight(300),
            "semilight" | "demilight" => Self::Weight(350),
            "book" => Self::Weight(380),
            "regular" => Self::Weight(400),
            "medium" => Self::Weight(500),
            "semibold" | "demibold" => Self::Weight(600),
            "bold" => Self::Weight(700),
            "ultrabold" | "extrabold" => Self::Weight(800),
            "heavy" | "black" => Self::Weight(900),
            "ultraheavy" | "extraheavy" | "ultrablack" | "extrablack" => Self::Weight(1000),
            "roman" => Self::Slant(Slant::Upright),
            "oblique" => Self::Slant(Slant::Oblique),
            "italic" => Self::Slant(Slant::Italic),
            "ultracondensed" => Self::Stretch(50),
            "extracondensed" => Self::Stretch(63),
            "condensed" => Self::Stretch(75),
            "semicondensed" => Self::Stretch(87),
            "semiexpanded" => Self::Stretch(113),
            "expanded" => Self::Stretch(125),
            "extraexpanded" => Self::Stretch(150),
            "ultraexpanded" => Self::Stretch(200),
            "normal" => Self::Normal,
            "smallcaps" | "allsmallcaps" | "petitecaps" | "allpetitecaps" | "unicase"
            | "titlecaps" | "notrotated" | "upsidedown" | "rotatedleft" | "rotatedright"
            | "north" | "south" | "east" | "west" => Self::Other,
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_taken_from_the_right() {
        let parsed = Description::parse("DejaVu Sans, Arial semi-bold Light ITALIC 10.5px");
        let style = FaceStyle { weight: 600, slant: Slant::Italic, stretch: 100 };
        let size = Some(Size::Pixels(10752));
        assert_eq!(parsed, Description { families: Some("DejaVu Sans, Arial"), style, size });
    }

    #[test]
    fn a_comma_protects_a_name_that_ends_in_a_style_word() {
        assert_eq!(Description::parse("Times New Roman").families, Some("Times New"));
        assert_eq!(Description::parse("Times New Roman,").families, Some("Times New Roman"));
        assert_eq!(Description::parse(" Bold 12").families, None);
    }
}
