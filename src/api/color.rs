//! Colours.

use std::str::FromStr;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_draw::scene;

/// A colour. `0xRRGGBB` converts into one, and `"#cc0000"` or `"#c008"` parses as one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Color([u8; 4]);

impl Color {
    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self::rgba(red, green, blue, u8::MAX)
    }

    /// With an alpha from 0, which is invisible, to 255.
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self([red, green, blue, alpha])
    }

    pub(super) fn faded(self, opacity: f64) -> scene::Color {
        let [red, green, blue, alpha] = self.0;
        scene::Color::hex(u32::from_be_bytes([
            red,
            green,
            blue,
            (f64::from(alpha) * opacity).round() as u8,
        ]))
    }
}

impl From<u32> for Color {
    fn from(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self::rgb(red, green, blue)
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let color = scene::Color::from_hex_digits(text.strip_prefix('#').unwrap_or(text));
        let invalid = || {
            error!("invalid colour '{text}'")
                .hint("write #RGB or #RRGGBB, and any alpha after that")
        };
        Ok(Self(color.ok_or_else(invalid)?.to_hex().to_be_bytes()))
    }
}
