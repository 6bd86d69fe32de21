//! The colours of everything but the data.

use rrdgraph_draw::scene::Color;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Theme {
    #[default]
    Classic,
    Light,
    Dark,
}

#[derive(Debug, Clone, Copy)]
pub struct Colors {
    pub back: Color,
    pub canvas: Color,
    /// The border's top and left.
    pub shade_a: Color,
    pub shade_b: Color,
    pub grid: Color,
    pub major_grid: Color,
    pub font: Color,
    pub axis: Color,
    pub arrow: Color,
    /// Around a legend's swatch.
    pub frame: Color,
}

const fn grey(level: f64) -> Color {
    Color::rgba(level, level, level, 1.0)
}

const CLASSIC: Colors = Colors {
    back: grey(0.95),
    canvas: grey(1.0),
    shade_a: grey(0.81),
    shade_b: grey(0.62),
    grid: grey(0.56).with_alpha(0.75),
    major_grid: Color::rgba(0.87, 0.31, 0.31, 0.60),
    font: grey(0.0),
    axis: grey(0.12),
    arrow: Color::rgba(0.50, 0.12, 0.12, 1.0),
    frame: grey(0.0),
};

const LIGHT: Colors = Colors {
    back: Color::hex(0xFFFF_FFFF),
    canvas: Color::hex(0xFBFC_FDFF),
    shade_a: Color::hex(0xD8DE_E4FF),
    shade_b: Color::hex(0xD8DE_E4FF),
    grid: Color::hex(0x5760_6A24),
    major_grid: Color::hex(0x5760_6A4C),
    font: Color::hex(0x2429_2FFF),
    axis: Color::hex(0x5760_6AFF),
    arrow: Color::hex(0x5760_6AFF),
    frame: Color::hex(0x2429_2F50),
};

const DARK: Colors = Colors {
    back: Color::hex(0x181B_20FF),
    canvas: Color::hex(0x1F23_2AFF),
    shade_a: Color::hex(0x343A_43FF),
    shade_b: Color::hex(0x343A_43FF),
    grid: Color::hex(0xB4BE_CA20),
    major_grid: Color::hex(0xB4BE_CA44),
    font: Color::hex(0xDDE2_E8FF),
    axis: Color::hex(0xA0AA_B6FF),
    arrow: Color::hex(0xA0AA_B6FF),
    frame: Color::hex(0xDDE2_E850),
};

impl Theme {
    pub const NAMES: [(&str, Self); 3] =
        [("classic", Self::Classic), ("light", Self::Light), ("dark", Self::Dark)];

    /// Front ends pass a background of their own. Text has to stay readable on it.
    pub fn suiting(self, back: Color) -> Self {
        match self {
            _ if self == Self::Classic || back.alpha < 0.5 => self,
            _ if brightness(back) < 0.5 => Self::Dark,
            _ => Self::Light,
        }
    }

    pub fn colors(self) -> Colors {
        match self {
            Self::Classic => CLASSIC,
            Self::Light => LIGHT,
            Self::Dark => DARK,
        }
    }

    /// The modern style has no panel: the data lies on the background itself.
    pub(super) fn modern_colors(self) -> Colors {
        let colors = self.colors();
        Colors { canvas: colors.back.with_alpha(0.0), ..colors }
    }
}

fn brightness(color: Color) -> f64 {
    0.299 * color.red + 0.587 * color.green + 0.114 * color.blue
}

/// Mixes white into a colour that is too dark to be seen on a dark canvas. The darkest become the
/// lightest, so that a black line still stands out, as it does on white.
pub(super) fn lifted(color: Color, canvas: Color) -> Color {
    /// Just under that of pure red.
    const LEAST: f64 = 0.29;
    let level = brightness(color);
    if level >= LEAST || brightness(canvas) >= LEAST {
        return color;
    }
    let brightest = color.red.max(color.green).max(color.blue);
    let wanted = (0.85 - brightest).max(LEAST + 0.1);
    let mix = |channel: f64| channel + (1.0 - channel) * (wanted - level) / (1.0 - level);
    Color::rgba(mix(color.red), mix(color.green), mix(color.blue), color.alpha)
}

/// A colour, made darker or lighter until its contrast with the ground is 3:1, as WCAG asks of graphics.
pub(super) fn standing_out(color: Color, ground: Color) -> Color {
    /// A little more, for the rounding to bytes.
    const CONTRAST: f64 = 3.1;
    let level = |Color { red, green, blue, .. }| {
        let linear =
            |c: f64| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) };
        0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue) + 0.05
    };
    let towards = if brightness(ground) < 0.5 { 1.0 } else { 0.0 };
    let mixed = |step: u8| {
        let mix = |channel: f64| channel + (towards - channel) * f64::from(step) / 20.0;
        Color::rgba(mix(color.red), mix(color.green), mix(color.blue), color.alpha)
    };
    let stands_out =
        |&it: &Color| (level(it) / level(ground)).max(level(ground) / level(it)) >= CONTRAST;
    (0..=20).map(mixed).find(stands_out).unwrap_or(color)
}

/// One of the [`Colors`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Part {
    Back,
    Canvas,
    ShadeA,
    ShadeB,
    Grid,
    MajorGrid,
    Font,
    Arrow,
    Axis,
    Frame,
}

impl Colors {
    pub fn part(&mut self, part: Part) -> &mut Color {
        match part {
            Part::Back => &mut self.back,
            Part::Canvas => &mut self.canvas,
            Part::ShadeA => &mut self.shade_a,
            Part::ShadeB => &mut self.shade_b,
            Part::Grid => &mut self.grid,
            Part::MajorGrid => &mut self.major_grid,
            Part::Font => &mut self.font,
            Part::Arrow => &mut self.arrow,
            Part::Axis => &mut self.axis,
            Part::Frame => &mut self.frame,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_dark_colours_on_a_dark_canvas_are_lifted() {
        let [black, navy, orange] = [0x0000_00FF, 0x0000_80FF, 0xFF80_00FF].map(Color::hex);
        assert!(brightness(lifted(black, DARK.canvas)) > 0.8);
        assert!(brightness(lifted(navy, DARK.canvas)) > 0.35);
        assert_eq!([lifted(orange, DARK.canvas), lifted(black, LIGHT.canvas)], [orange, black]);
    }

    #[test]
    fn the_ink_follows_an_opaque_background() {
        assert_eq!(Theme::Dark.suiting(LIGHT.back), Theme::Light);
        assert_eq!(Theme::Dark.suiting(LIGHT.back.with_alpha(0.0)), Theme::Dark);
        assert_eq!(Theme::Classic.suiting(DARK.back), Theme::Classic);
    }
}
