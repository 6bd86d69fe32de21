//! Colours as Cairo stores them.

use crate::scene::{Color, Gradient};

pub fn sixteen_bits(channel: f64) -> u16 {
    (channel * 65535.0 + 0.5) as u16
}

pub fn byte(channel: f64) -> u8 {
    (sixteen_bits(channel) >> 8) as u8
}

/// The colour of a gradient that has no length or no change.
pub fn plain(gradient: &Gradient) -> Option<Color> {
    let ((start, a), (end, b)) = (gradient.from, gradient.to);
    let mean = |channel: fn(Color) -> f64| (channel(a) + channel(b)) / 2.0;
    (start == end || a == b).then(|| {
        Color::rgba(mean(|c| c.red), mean(|c| c.green), mean(|c| c.blue), mean(|c| c.alpha))
    })
}
