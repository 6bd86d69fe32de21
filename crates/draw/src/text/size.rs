//! Font sizes, and the rounding of lengths to device pixels.

use rrdgraph_base::error::Error;
use rrdgraph_base::error::Result;

use crate::font::{Face, Size};
use crate::like::Like;

/// The length of one layout unit.
pub const UNIT: i64 = 1024;

const DOTS_PER_INCH: f64 = 100.0;
const MOST_PIXELS: i64 = 2000;

/// Device pixels to a layout unit.
#[derive(Debug, Clone, Copy)]
pub struct Zoom(pub f64);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Em {
    /// In 1024ths of a device pixel.
    pub device: i64,
    pub length: i64,
}

impl Em {
    /// In device pixels, which outlines know to a 64th.
    pub fn outline_pixels(self) -> f64 {
        ((self.device + 8) / 16) as f64 / 64.0
    }
}

impl Zoom {
    pub fn em(self, size: Size) -> Result<Em> {
        let device = self.device_em(size);
        if device.max(Self(1.0).device_em(size)) > MOST_PIXELS * UNIT {
            let hint = "a point is 1.39 pixels, times --zoom";
            return Err(Error::limit("pixels in a font's size", MOST_PIXELS).hint(hint));
        }
        Ok(Em { device, length: self.shrink(device) })
    }

    fn device_em(self, size: Size) -> i64 {
        let unzoomed = match size {
            Size::Points(points) => points as f64 * DOTS_PER_INCH / 72.0,
            Size::Pixels(pixels) => pixels as f64,
        };
        ((0.5 + self.0 * unzoomed) as i64).max(0)
    }

    /// Divides by the zoom in rrdtool's way, which can come out 1 short.
    pub fn shrink(self, value: i64) -> i64 {
        ((value as f64 * (1.0 / self.0)) as i32).into()
    }

    /// Older Pangos divide some of a font's measures by the zoom, so these do not grow with the text.
    pub fn font_metric(self, length: i64, like: Like) -> i64 {
        if like.unzoomed_font_metrics { length } else { self.shrink(length) }
    }

    /// Rounds a length to whole device pixels.
    pub fn fit(self, length: i64) -> i64 {
        self.shrink(whole(((length as f64 * self.0) as i32).into()))
    }

    /// The length nearest to so many device pixels.
    pub fn length(self, pixels: f64) -> i64 {
        ((pixels / self.0 * UNIT as f64 + 0.5).floor() as i32).into()
    }
}

/// A size in points that has been to pixels and back, as that of `<sub>` and `<sup>` has in rrdtool.
pub fn points_by_way_of_pixels(size: Size) -> i64 {
    (Zoom(1.0).device_em(size) as f64 * (72.0 / 1024.0 / DOTS_PER_INCH) * 1024.0) as i64
}

/// Ascent and descent, each rounded up to whole units.
pub fn extents(face: &Face, em: i64) -> [i64; 2] {
    let metrics = face.metrics;
    [metrics.ascent, metrics.descent].map(|value| units_up(face.scale(value, em)) * UNIT)
}

/// The ascent and descent that an empty line and an overline go by.
pub fn font_extents(face: &Face, em: i64, like: Like) -> [i64; 2] {
    let exact = [face.metrics.ascent, face.metrics.descent].map(|value| face.scale(value, em));
    if like.device_line_heights { exact } else { extents(face, em) }
}

/// To the nearest whole unit.
pub fn whole(length: i64) -> i64 {
    (length + UNIT / 2).div_euclid(UNIT) * UNIT
}

/// In whole units, rounded up.
pub fn units_up(length: i64) -> i64 {
    (length + UNIT - 1).div_euclid(UNIT)
}

pub fn units(length: i64) -> f64 {
    length as f64 / UNIT as f64
}
