//! A graph that is described with types.
//!
//! It is spelled out as ordinary arguments, so that it is checked and drawn by the same code as
//! every other graph.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::{keyword, raw};
use rrdgraph_draw::render::Format;
use rrdgraph_engine::chart;

use super::plot::{IN_MEMORY, legend_field, literal};
use super::{Drawing, Memory, Plot, Script};
use crate::system::context::Context;

/// A graph, described without rrdtool's syntax. The [crate's page](crate) has an example.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Graph {
    /// Later ones override earlier ones.
    options: Vec<String>,
    has_range: bool,
    look: Look,
    theme: Option<Theme>,
    statistics: bool,
    plots: Vec<Plot>,
    /// The arguments that follow the plots.
    tail: Vec<String>,
}

/// A layout.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Look {
    /// Measured margins, round labels and a quiet grid.
    #[default]
    Modern,
    /// rrdtool's.
    Classic,
}

/// A set of colours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theme {
    /// Dark on white.
    Light,
    /// Light on near black.
    Dark,
}

/// The heading and the VDEF function of each column of [`Graph::statistics`].
const STATISTICS: [(&str, &str); 4] =
    [("Min", "MINIMUM"), ("Avg", "AVERAGE"), ("Max", "MAXIMUM"), ("Last", "LAST")];

impl Graph {
    /// An empty graph in the modern look, with a plot area of 640 by 200 pixels.
    pub fn new() -> Self {
        Self::default()
    }

    fn option(mut self, name: &str, value: impl ToString) -> Self {
        self.options.push(format!("--{name}={}", value.to_string()));
        self
    }

    /// The text above the graph.
    pub fn title(self, text: impl AsRef<str>) -> Self {
        self.option("title", literal(text.as_ref()))
    }

    /// The caption of the value axis, such as its unit.
    pub fn vertical_label(self, text: impl AsRef<str>) -> Self {
        self.option("vertical-label", text.as_ref())
    }

    /// The size of the plot area in pixels. Labels and legend are added around it.
    pub fn size(self, width: u32, height: u32) -> Self {
        self.option("width", width).option("height", height)
    }

    /// Magnifies everything: by 2, say, for a screen with dense pixels.
    pub fn zoom(self, factor: f64) -> Self {
        self.option("zoom", factor)
    }

    /// The range, in Unix times. The default is that of the series in memory, or else the last day.
    pub fn range(self, times: Range<i64>) -> Self {
        Self { has_range: true, ..self }.option("start", times.start).option("end", times.end)
    }

    /// A range that ends now.
    pub fn last(self, length: Duration) -> Self {
        let start = format!("end-{}s", length.as_secs());
        Self { has_range: true, ..self }.option("start", start).option("end", "now")
    }

    /// The zone of the time axis, such as `Europe/Berlin`. The default is the context's.
    pub fn timezone(self, name: impl AsRef<str>) -> Self {
        self.option("timezone", name.as_ref())
    }

    /// Makes the value axis reach down to this, at least.
    pub fn lower_limit(self, value: f64) -> Self {
        self.option("lower-limit", value)
    }

    /// Makes the value axis reach up to this, at least.
    pub fn upper_limit(self, value: f64) -> Self {
        self.option("upper-limit", value)
    }

    /// Makes the value axis logarithmic.
    pub fn logarithmic(mut self) -> Self {
        self.options.push("--logarithmic".to_owned());
        self
    }

    /// Makes k mean 1024, as for memory.
    pub fn binary_prefixes(self) -> Self {
        self.option("base", 1024)
    }

    /// The layout.
    pub fn look(self, look: Look) -> Self {
        Self { look, ..self }
    }

    /// The colours.
    pub fn theme(self, theme: Theme) -> Self {
        Self { theme: Some(theme), ..self }
    }

    /// Gives each plot in the legend its minimum, average, maximum and last value. These come from
    /// the finest data there is, however narrow the picture.
    pub fn statistics(self) -> Self {
        Self { statistics: true, ..self }
    }

    /// Adds a line or an area, in front of those that are there.
    pub fn plot(mut self, plot: Plot) -> Self {
        self.plots.push(plot);
        self
    }

    /// Adds a dashed horizontal line, in a colour given as `0xRRGGBB`. The legend may be empty.
    pub fn rule(self, value: f64, rgb: u32, legend: impl AsRef<str>) -> Self {
        let (rgb, legend) = (rgb & 0xFF_FFFF, legend_field(legend.as_ref()));
        self.arguments([format!("HRULE:{value}#{rgb:06x}:dashes=5,5{legend}")])
    }

    /// Adds options and elements in rrdtool's syntax, for whatever has no method. They override
    /// the methods. The series of the plots are named `p0`, `p1` and so on.
    pub fn arguments(mut self, arguments: impl IntoIterator<Item: Into<String>>) -> Self {
        self.tail.extend(arguments.into_iter().map(Into::into));
        self
    }

    /// Checks the graph, which is the first of its stages.
    pub fn build(&self, context: &Context) -> Result<Script> {
        let series = self.named_plots().filter_map(|(name, plot)| Some((name, plot.series()?)));
        let memory = series
            .fold(Memory::new(), |all, (name, series)| all.with(IN_MEMORY, name, series.clone()));
        let words = [vec!["-".to_owned()], self.all_options(), self.elements(), self.tail.clone()];
        Script::of_words(&words.concat(), context.clone().with_source(memory))
    }

    /// Takes the graph through its stages, up to the encoding.
    pub fn draw(&self, format: Format, context: &Context) -> Result<Drawing> {
        self.build(context)?.load()?.draw(format)
    }

    /// The bytes of a PNG file.
    pub fn to_png(&self, context: &Context) -> Result<Vec<u8>> {
        self.draw(Format::Png, context)?.encode()
    }

    /// Writes a picture in the format that the file's ending names: PNG, SVG, PDF or EPS.
    pub fn save(&self, path: impl AsRef<Path>, context: &Context) -> Result<()> {
        const ENDINGS: [(&str, Format); 4] = [
            ("png", Format::Png),
            ("svg", Format::Svg),
            ("pdf", Format::Pdf),
            ("eps", Format::Eps),
        ];
        let path = path.as_ref();
        let ending = raw::decode_os(path.extension().unwrap_or_default()).to_lowercase();
        let unknown = || error!("the ending of '{}' names no format", path.display());
        self.draw(keyword::choose(&ENDINGS, &ending, unknown)?, context)?.save(path)
    }

    fn named_plots(&self) -> impl Iterator<Item = (String, &Plot)> {
        self.plots.iter().enumerate().map(|(index, plot)| (format!("p{index}"), plot))
    }

    fn all_options(&self) -> Vec<String> {
        let look = if self.look == Look::Modern { "modern" } else { "classic" };
        let mut chosen = Self::new().size(640, 200).option("look", look);
        if let Some(theme) = self.theme {
            chosen = chosen.option("theme", if theme == Theme::Dark { "dark" } else { "light" });
        }
        if self.statistics {
            chosen.options.push("--exact-stats".to_owned());
        }
        if self.plots.iter().any(|plot| plot.on_right) {
            chosen = chosen.option("right-axis", "auto");
        }
        let extents = self.plots.iter().filter_map(|plot| plot.series()?.extent());
        let whole = extents.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        if let Some(whole) = whole.filter(|_| !self.has_range) {
            chosen = chosen.range(whole);
        }
        [chosen.options, self.options.clone()].concat()
    }

    fn elements(&self) -> Vec<String> {
        let is_dark = self.theme == Some(Theme::Dark);
        let palette =
            chart::palette(if is_dark { chart::Theme::Dark } else { chart::Theme::Light });
        let mut elements = Vec::new();
        if self.statistics && self.plots.iter().any(Plot::is_listed) {
            elements.extend(row(STATISTICS.map(|(heading, _)| format!("COMMENT:{heading}"))));
        }
        for ((name, plot), color) in self.named_plots().zip(palette.into_iter().cycle()) {
            elements.extend(plot.definition(&name));
            elements.push(plot.element(&name, color));
            if self.statistics && plot.is_listed() {
                elements
                    .extend(STATISTICS.map(|(_, how)| format!("VDEF:{name}_{how}={name},{how}")));
                elements.extend(row(
                    STATISTICS.map(|(_, how)| format!("GPRINT:{name}_{how}:%.2lf %s"))
                ));
            }
        }
        elements
    }
}

/// Ends the legend's line after the last cell.
fn row(mut cells: [String; 4]) -> [String; 4] {
    cells[3].push_str("\\l");
    cells
}
