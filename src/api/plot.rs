//! One line or area of a [`Graph`](super::Graph), and the elements that it stands for.

use std::path::Path;

use rrdgraph_base::raw;
use rrdgraph_rrd::Cf;

use super::Series;

/// What a [`Plot`] shows. A [`Series`] converts into this.
#[derive(Debug, Clone)]
pub struct Data {
    origin: Origin,
    cf: Cf,
    factor: f64,
}

#[derive(Debug, Clone)]
enum Origin {
    Memory(Series),
    Stored { file: String, name: String },
}

impl Data {
    /// A data source of an RRD file, a column of a CSV file, or whatever a
    /// [`Source`](super::Source) has under these names.
    pub fn file(path: impl AsRef<Path>, name: impl Into<String>) -> Self {
        Self::of(Origin::Stored { file: raw::decode_os(path.as_ref()), name: name.into() })
    }

    fn of(origin: Origin) -> Self {
        Self { origin, cf: Cf::Average, factor: 1.0 }
    }

    /// How the values that share a pixel become one. The default is their average.
    pub fn cf(self, cf: Cf) -> Self {
        Self { cf, ..self }
    }

    /// Multiplies the values: by 8, say, to show bytes as bits.
    pub fn times(self, factor: f64) -> Self {
        Self { factor: self.factor * factor, ..self }
    }
}

impl From<Series> for Data {
    fn from(series: Series) -> Self {
        Self::of(Origin::Memory(series))
    }
}

impl From<&Series> for Data {
    fn from(series: &Series) -> Self {
        series.clone().into()
    }
}

/// A line or an area.
#[derive(Debug, Clone)]
#[must_use]
pub struct Plot {
    data: Data,
    /// An area has none.
    width: Option<f64>,
    legend: String,
    /// As `0xRRGGBB`.
    color: Option<u32>,
    opacity: f64,
    stacked: bool,
    dashed: bool,
    pub(super) on_right: bool,
}

/// The file under which the DEFs of a builder find its series. No path has a NUL in it.
pub(super) const IN_MEMORY: &str = "\0memory";

impl Plot {
    /// A line through the values.
    pub fn line(data: impl Into<Data>) -> Self {
        Self::area(data).width(1.5)
    }

    /// An area from zero to the values.
    pub fn area(data: impl Into<Data>) -> Self {
        Self {
            data: data.into(),
            width: None,
            legend: String::new(),
            color: None,
            opacity: 1.0,
            stacked: false,
            dashed: false,
            on_right: false,
        }
    }

    /// Its name in the legend, of which 190 bytes are shown. Without one it is not listed.
    pub fn legend(self, text: impl Into<String>) -> Self {
        Self { legend: text.into(), ..self }
    }

    /// Its colour, as `0xRRGGBB`. The default is the next of a palette.
    pub fn color(self, rgb: u32) -> Self {
        Self { color: Some(rgb), ..self }
    }

    /// From 0, which is invisible, to 1.
    pub fn opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    /// Makes it a line of so many pixels.
    pub fn width(self, pixels: f64) -> Self {
        Self { width: Some(pixels), ..self }
    }

    /// Dashes a line.
    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }

    /// Puts it on top of the plot before it.
    pub fn stacked(self) -> Self {
        Self { stacked: true, ..self }
    }

    /// Measures it against a second axis, on the right.
    pub fn on_right(self) -> Self {
        Self { on_right: true, ..self }
    }

    pub(super) fn series(&self) -> Option<&Series> {
        match &self.data.origin {
            Origin::Memory(series) => Some(series),
            Origin::Stored { .. } => None,
        }
    }

    pub(super) fn is_listed(&self) -> bool {
        !self.legend.is_empty()
    }

    /// The elements that define the series `name`. One in memory is stored under that name too.
    pub(super) fn definition(&self, name: &str) -> Vec<String> {
        let Data { origin, cf, factor } = &self.data;
        let (file, source) = match origin {
            Origin::Memory(_) => (IN_MEMORY, name),
            Origin::Stored { file, name } => (file.as_str(), name.as_str()),
        };
        let [file, source] = [file, source].map(|text| text.replace(':', "\\:"));
        let def = |name: &str| format!("DEF:vname={name}:rrd={file}:ds={source}:cf={}", cf.name());
        if *factor == 1.0 {
            return vec![def(name)];
        }
        vec![def(&format!("{name}_raw")), format!("CDEF:{name}={name}_raw,{factor},*")]
    }

    /// The element that draws the series `name`.
    pub(super) fn element(&self, name: &str, default_color: u32) -> String {
        let kind = self.width.map_or("AREA".to_owned(), |width| format!("LINE{width}"));
        let rgb = self.color.unwrap_or(default_color) & 0xFF_FFFF;
        let alpha = (self.opacity * 255.0).round() as u8;
        let flags = [
            (self.stacked, ":stack=1"),
            (self.dashed && self.width.is_some(), ":dashes=5,5"),
            (self.on_right, ":yaxis=2"),
        ];
        let flags: String = flags.iter().filter(|(set, _)| *set).map(|(_, flag)| *flag).collect();
        format!("{kind}:{name}#{rgb:06x}{alpha:02x}{flags}{}", legend_field(&self.legend))
    }
}

/// The last field of an element, which shows `text` as it is.
pub(super) fn legend_field(text: &str) -> String {
    /// Leaves room for the code at the end within rrdtool's 200.
    const LONGEST: usize = 190;
    if text.is_empty() {
        return String::new();
    }
    let text = literal(text);
    let text = &text[..text.floor_char_boundary(LONGEST)];
    // A backslash near the end would begin a code, unless the code for nothing follows.
    let end = if text.chars().rev().take(2).any(|c| c == '\\') { "\\." } else { "" };
    format!(":legend={}{end}", text.replace(':', "\\:"))
}

/// Keeps `\t`, `\n` and `<br>` from being read as codes, by an invisible joiner inside them.
pub(super) fn literal(text: &str) -> String {
    text.replace("\\t", "\\\u{2060}t").replace("\\n", "\\\u{2060}n").replace("<br", "<\u{2060}br")
}
