//! Colours by name and number, and the palettes that hand them to lines.

use std::rc::Rc;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::keyword;
use rrdgraph_draw::scene::Color;

use crate::choice;
use rrdgraph_engine::chart::{self, Style, Theme};

/// `0xAARRGGBB`: the alpha comes first, unlike in rrdtool.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Argb(pub u32);

const OPAQUE: u8 = 0xFF;

impl Argb {
    pub const fn opaque(rgb: u32) -> Self {
        Self(rgb).with_alpha(OPAQUE)
    }

    pub const fn with_alpha(self, alpha: u8) -> Self {
        Self(self.0 & 0xFF_FFFF | (alpha as u32) << 24)
    }

    pub const fn color(self) -> Color {
        Color::hex(self.0.rotate_left(8))
    }

    /// A shade of the theme, such as `red2`, or hex digits.
    pub fn parse(text: &str, theme: Theme) -> Result<Self> {
        Self::shade(text, theme).map_or_else(|| Self::hex(text), Ok).map_err(|error| {
            let hues = SHADES.map(|(hue, _)| hue).join(", ");
            error.hint(format!("or one of {hues} followed by 1, 2 or 3"))
        })
    }

    fn shade(name: &str, theme: Theme) -> Option<Self> {
        let (hue, number) = name.split_at_checked(name.len().checked_sub(1)?)?;
        let shades = keyword::find(&SHADES, hue)?[usize::from(theme == Theme::Dark)];
        shades.get(number.parse::<usize>().ok()?.checked_sub(1)?).copied().map(Self::opaque)
    }

    fn hex(text: &str) -> Result<Self> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        let value = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
        match (value, digits.len()) {
            (Some(n), 3) => Ok(Self::opaque(((n & 0xF00) << 8 | (n & 0xF0) << 4 | n & 0xF) * 0x11)),
            (Some(rgb), 6) => Ok(Self::opaque(rgb)),
            (Some(argb), 8) => Ok(Self(argb)),
            _ => Err(error!("invalid color '{text}'").hint("write RGB, RRGGBB or AARRGGBB")),
        }
    }
}

/// A list of colours, never empty, and how far it has been used.
#[derive(Debug, Clone, PartialEq)]
pub struct Palette {
    colors: Rc<[Argb]>,
    /// Whether the legend picks the colour, so that a line keeps it from graph to graph.
    hashed: bool,
    used: usize,
}

impl Palette {
    pub fn of(style: Style, theme: Theme) -> Self {
        let colors = match (style, theme) {
            (Style::Modern, _) => &chart::palette(theme),
            (_, Theme::Dark) => LIGHT24,
            _ => ARMYTAGE,
        };
        Self::new(colors.iter().copied().map(Argb::opaque).collect())
    }

    fn new(colors: Rc<[Argb]>) -> Self {
        Self { colors, hashed: false, used: 0 }
    }

    /// A name, `colors:f00,00f` or `(,f00,00f,)`, with or without `hash:` before it.
    pub fn parse(text: &str) -> Result<Self> {
        let plain = text.strip_prefix("hash:").unwrap_or(text);
        let bracketed = || plain.strip_prefix('(')?.strip_suffix(')');
        let palette = match plain.strip_prefix("colors:").or_else(bracketed) {
            Some(list) => Self::list(list.split(',').map(str::trim).filter(|c| !c.is_empty()))?,
            None => Self::named(plain)?,
        };
        Ok(Self { hashed: plain != text, ..palette })
    }

    pub fn list<'a>(colors: impl Iterator<Item = &'a str>) -> Result<Self> {
        let colors: Rc<[Argb]> = colors.map(Argb::hex).collect::<Result<_>>()?;
        if colors.is_empty() {
            bail!("a palette needs at least one color");
        }
        Ok(Self::new(colors))
    }

    fn named(name: &str) -> Result<Self> {
        let (parts, alpha) = choice::among(PALETTES, "palette", name)?;
        Ok(Self::new(parts.concat().into_iter().map(|rgb| Argb(rgb).with_alpha(alpha)).collect()))
    }

    /// The colour of the next line.
    pub fn take(&mut self, legend: &str) -> Argb {
        let index = if self.hashed { java_hash(legend).unsigned_abs() as usize } else { self.used };
        self.used += 1;
        self.colors[index % self.colors.len()]
    }
}

/// Java's hash of a string, so that a `hash:` palette picks the colours that Byblos does.
fn java_hash(text: &str) -> i32 {
    text.encode_utf16().fold(0, |hash: i32, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

/// Three shades of each hue, for the light theme and for the dark one.
const SHADES: [(&str, [[u32; 3]; 2]); 6] = [
    ("blue", [[0x6BAED6, 0x2171B5, 0x08306B], [0xC6DBEF, 0x6BAED6, 0x2171B5]]),
    ("gray", [[0x888888, 0x444444, 0x000000], [0xFFFFFF, 0xBBBBBB, 0x777777]]),
    ("green", [[0x74C476, 0x238B45, 0x00441B], [0xC7E9C0, 0x74C476, 0x238B45]]),
    ("orange", [[0xFD8D3C, 0xD94801, 0x7F2704], [0xFDD0A2, 0xFD8D3C, 0xD94801]]),
    ("purple", [[0x9E9AC8, 0x6A51A3, 0x3F007D], [0xDADAEB, 0x9E9AC8, 0x6A51A3]]),
    ("red", [[0xFB6A4A, 0xCB181D, 0x67000D], [0xFCBBA1, 0xFB6A4A, 0xCB181D]]),
];

/// Runs of colours, and the alpha of all of them.
type Recipe = (&'static [&'static [u32]], u8);

const PALETTES: &[(&str, Recipe)] = &[
    ("armytage", (&[ARMYTAGE], OPAQUE)),
    ("light24", (&[LIGHT24], OPAQUE)),
    ("dark24", (&[DARK24], OPAQUE)),
    ("blues", (&[BLUES], OPAQUE)),
    ("greens", (&[GREENS], OPAQUE)),
    ("oranges", (&[ORANGES], OPAQUE)),
    ("purples", (&[PURPLES], OPAQUE)),
    ("reds", (&[REDS], OPAQUE)),
    ("bw", (&[BW], 0xC0)),
    ("lightgray", (&[LIGHTGRAY], OPAQUE)),
    ("epic", (&[EPIC], OPAQUE)),
    ("highcharts", (&[HIGHCHARTS, EPIC], OPAQUE)),
];

const ARMYTAGE: &[u32] = &[
    0x0075DC, 0x993F00, 0x9DCC00, 0x4C005C, 0x00998F, 0xFFA405, 0x5EF1F2, 0xF0A3FF, 0x94FFB5,
    0xFF0010, 0x2BCE48, 0x740AFF, 0x191919, 0xFF5005, 0x005C31, 0xFFCC99, 0x808080, 0x8F7C00,
    0xC20088, 0x003380, 0xFFA8BB, 0x426600, 0x990000, 0xFFE100,
];
const LIGHT24: &[u32] = &[
    0x00B5F7, 0xE48F72, 0x86CE00, 0xD626FF, 0x479B55, 0xFF9616, 0x0DF9FF, 0xEEA6FB, 0x22FFA7,
    0xFD3216, 0x00FE35, 0x7E7DCD, 0x6E899C, 0xFC6955, 0xC9FBE5, 0xB68E00, 0xDC587D, 0xFED4C4,
    0xFE00CE, 0x6A76FC, 0xFF0092, 0xE3EE9E, 0xBC7196, 0xF6F926,
];
const DARK24: &[u32] = &[
    0x2E91E5, 0x862A16, 0x1CA71C, 0x750D86, 0x00A08B, 0xEB663B, 0x511CFB, 0xDA60CA, 0x6C7C32,
    0xFB0D0D, 0x0D2A63, 0xA777F1, 0x222A2A, 0xE15F99, 0x778AAE, 0xB2828D, 0xDA16FF, 0x620042,
    0xFC0080, 0x1616A7, 0xFB00D1, 0x6C4516, 0xAF0038, 0xB68100,
];
const BLUES: &[u32] = &[0x08306B, 0x08519C, 0x2171B5, 0x4292C6, 0x6BAED6, 0x9ECAE1, 0xC6DBEF];
const GREENS: &[u32] = &[0x00441B, 0x006D2C, 0x238B45, 0x41AB5D, 0x74C476, 0xA1D99B, 0xC7E9C0];
const ORANGES: &[u32] = &[0x7F2704, 0xA63603, 0xD94801, 0xF16913, 0xFD8D3C, 0xFDAE6B, 0xFDD0A2];
const PURPLES: &[u32] = &[0x3F007D, 0x54278F, 0x6A51A3, 0x807DBA, 0x9E9AC8, 0xBCBDDC, 0xDADAEB];
const REDS: &[u32] = &[0x67000D, 0xA50F15, 0xCB181D, 0xEF3B2C, 0xFB6A4A, 0xFC9272, 0xFCBBA1];
const BW: &[u32] =
    &[0x000000, 0xCCCCCC, 0x444444, 0xEEEEEE, 0x222222, 0xAAAAAA, 0x666666, 0x888888];
const LIGHTGRAY: &[u32] =
    &[0xFFFFFF, 0x777777, 0xEEEEEE, 0x888888, 0xDDDDDD, 0x999999, 0xCCCCCC, 0xAAAAAA];
const EPIC: &[u32] = &[
    0xFF0000, 0x00FF00, 0x0000FF, 0x880000, 0x008800, 0x000088, 0xA3F6C2, 0x0F0F0F, 0x3366FF,
    0x6633FF, 0xCC33FF, 0xFF33CC, 0x33CCFF, 0x003DF5, 0x002EB8, 0xFF3366, 0x33FFCC, 0xB88A00,
    0xF5B800, 0xFF6633, 0x33FF66, 0x66FF33, 0xCCFF33, 0xFFCC33, 0xA0A0A0, 0xD3D3D3, 0x3D3D3D,
    0x747474, 0x474747, 0x181818, 0x818181, 0x80E70F, 0x488ED0, 0xD5795B, 0x1D4FBE, 0xDB6C69,
    0x6FA47A, 0x4B3CA0, 0xC7641B, 0xF28323, 0x2FF8B5, 0x215C6C, 0x7A8A62, 0xA3907A, 0xC7D4AF,
    0x7CF75B, 0xD7D233, 0xFAD754,
];
const HIGHCHARTS: &[u32] =
    &[0x4572A7, 0xAA4643, 0x89A54E, 0x80699B, 0x3D96AE, 0xDB843D, 0x92A8CD, 0xA47D7C, 0xB5CA92];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colors_are_hex_or_shades_of_the_theme() {
        let dark = |text| Argb::parse(text, Theme::Dark).ok().map(|color| color.0);
        assert_eq!(dark("#1aF"), Some(0xFF11_AAFF));
        assert_eq!(dark("80ff0000"), Some(0x80FF_0000));
        assert_eq!(dark("red2"), Some(0xFFFB_6A4A));
        for text in ["red", "red0", "red4", "+12", "1234", "##123", "é", ""] {
            assert_eq!(dark(text), None, "{text}");
        }
    }

    #[test]
    fn palettes_start_over() {
        let third = |text| {
            let mut palette = Palette::parse(text).unwrap();
            ["a", "b", "c"].map(|legend| palette.take(legend).0)[2]
        };
        assert_eq!(third("colors:f00,00f"), 0xFFFF_0000);
        assert_eq!(third("hash:(,f00,00f,)"), 0xFF00_00FF);
        assert_eq!(third("bw"), 0xC044_4444);
        assert_eq!(Palette::parse("highcharts").unwrap().colors.len(), 57);
        assert!(Palette::parse("colors:").is_err());
    }

    #[test]
    fn the_least_hash_has_a_color_too() {
        assert_eq!(java_hash("polygenelubricants"), i32::MIN);
        assert_eq!(Palette::parse("hash:reds").unwrap().take("polygenelubricants").0, 0xFFCB_181D);
    }
}
