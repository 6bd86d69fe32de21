//! How a chart is painted: its style, colours, fonts and switches.

use rrdgraph_draw::font::{Hinting, Region};
use rrdgraph_draw::like::Like;
use rrdgraph_draw::scene::Color;
use rrdgraph_draw::text::Font;

use super::{Colors, Theme, theme};

/// Which of the two layouts a chart gets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Style {
    /// rrdtool's, to the pixel.
    #[default]
    Classic,
    /// Measured margins, proportional faces, and a quiet grid behind the data.
    Modern,
}

impl Style {
    pub const NAMES: [(&str, Self); 2] = [("classic", Self::Classic), ("modern", Self::Modern)];
}

/// How things are painted.
#[derive(Debug, Clone)]
pub struct Look {
    pub style: Style,
    pub colors: Colors,
    pub border: i64,
    pub arrows: bool,
    /// Data colours that would drown in a dark canvas are lightened.
    pub lifts_dark_data: bool,
    /// The lengths on and off of a grid line.
    pub grid_dash: [f64; 2],
    pub minor_grid: bool,
    /// Keeps the margin in which rrdtool writes its name.
    pub tag_margin: bool,
    pub fonts: TextFonts,
    pub hinting: Hinting,
    /// The rrdtool to imitate.
    pub like: Like,
    /// Whose shapes Han characters take.
    pub region: Option<Region>,
    pub markup: bool,
    pub tab_width: f64,
    pub zoom: f64,
    pub antialias: bool,
    /// Joins values by slopes, not stairs.
    pub slopes: bool,
    /// Moves vertices so that lines and edges fall on whole pixels.
    pub snap: bool,
}

impl Look {
    /// The classic style.
    pub fn new(theme: Theme) -> Self {
        let classic = theme == Theme::Classic;
        Self {
            style: Style::Classic,
            colors: theme.colors(),
            border: if classic { 2 } else { 1 },
            arrows: classic,
            lifts_dark_data: theme == Theme::Dark,
            grid_dash: [1.0, if classic { 1.0 } else { 0.0 }],
            minor_grid: true,
            tag_margin: true,
            fonts: TextFonts::new(TextFonts::DEFAULT_FAMILY),
            hinting: Hinting::Normal,
            like: Like::default(),
            region: None,
            markup: false,
            tab_width: 40.0,
            zoom: 1.0,
            antialias: true,
            slopes: false,
            snap: true,
        }
    }

    /// The modern style has no classic theme, and takes the light one for it.
    pub fn styled(style: Style, theme: Theme) -> Self {
        match style {
            Style::Classic => Self::new(theme),
            Style::Modern => {
                let theme = if theme == Theme::Classic { Theme::Light } else { theme };
                Self {
                    style,
                    colors: theme.modern_colors(),
                    border: 0,
                    fonts: TextFonts::modern(),
                    ..Self::new(theme)
                }
            }
        }
    }

    /// Front ends rub out the lower part of an area by painting white over it.
    pub(super) fn area_color(&self, color: Color) -> Color {
        let erases = self.lifts_dark_data && color == Color::hex(0xFFFF_FFFF);
        if erases { self.ground() } else { self.legible(color) }
    }

    /// The colour behind the data.
    pub(super) fn ground(&self) -> Color {
        let Colors { back, canvas, .. } = self.colors;
        if self.style == Style::Modern && canvas.alpha == 0.0 { back } else { canvas }
    }

    /// The colour that a plot, rule or swatch is really painted in.
    pub(super) fn legible(&self, color: Color) -> Color {
        if self.lifts_dark_data { theme::lifted(color, self.ground()) } else { color }
    }
}

#[derive(Debug, Clone)]
pub struct TextFonts {
    pub title: Font,
    pub axis: Font,
    pub caption: Font,
    pub legend: Font,
    pub watermark: Font,
}

impl TextFonts {
    pub const DEFAULT_FAMILY: &str = "DejaVu Sans Mono,Bitstream Vera Sans Mono,monospace,Courier";

    pub fn new(description: &str) -> Self {
        let [title, axis, caption, legend, watermark] = [9.0, 7.0, 8.0, 8.0, 5.5]
            .map(|points| Font { description: description.to_owned(), points });
        Self { title, axis, caption, legend, watermark }
    }

    fn modern() -> Self {
        let font = |description: &str, points| Font { description: description.to_owned(), points };
        let [axis, caption, legend, watermark] =
            [8.0, 8.0, 8.0, 7.0].map(|points| font("DejaVu Sans", points));
        Self { title: font("DejaVu Sans Bold", 10.0), axis, caption, legend, watermark }
    }

    pub fn change(&mut self, FontChange { texts, points, description }: &FontChange) {
        let Self { title, axis, caption, legend, watermark } = self;
        let kinds = [Texts::Title, Texts::Axis, Texts::Caption, Texts::Legend, Texts::Watermark];
        for (font, kind) in [title, axis, caption, legend, watermark].into_iter().zip(kinds) {
            if [Texts::All, kind].contains(texts) {
                description.iter().for_each(|it| it.clone_into(&mut font.description));
                font.points = if *points > 0.0 { *points } else { font.points };
            }
        }
    }

    /// The same sizes in another face.
    pub fn set_family(&mut self, description: &str) {
        let description = Some(description.to_owned());
        self.change(&FontChange { texts: Texts::All, points: 0.0, description });
    }
}

/// A new size or face for some of the texts.
#[derive(Debug, Clone, PartialEq)]
pub struct FontChange {
    pub texts: Texts,
    /// 0 keeps the size.
    pub points: f64,
    pub description: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Texts {
    All,
    Title,
    Axis,
    Caption,
    Legend,
    Watermark,
}
