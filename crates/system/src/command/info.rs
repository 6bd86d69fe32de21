//! The keys and values that describe a finished graph.

use rrdgraph_base::error::Error;
use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::figure::{Area, Figure, Geometry};

/// What `graphv` prints: `print[0]`, `image_width`, `value_max` and the rest, in that order.
#[derive(Debug, Clone, Default)]
pub struct Info {
    entries: Vec<(String, Value)>,
    geometry: Option<Geometry>,
    /// A failure that, as in rrdtool, is reported after the usual output.
    pub(crate) late_error: Option<Error>,
    pub(crate) warnings: Vec<Warning>,
}

/// The value of one key of an [`Info`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A size, a position or a Unix time.
    Integer(i64),
    /// An end of the value axis.
    Real(f64),
    /// Printed text or a legend. It has the bytes that were given, which need not be UTF-8.
    Text(Vec<u8>),
    /// A picture or a document.
    Blob(Vec<u8>),
}

/// What `graph` leaves out.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Brevity {
    Full,
    NoSize,
    PictureAlone,
}

impl Brevity {
    /// rrdtool decides this by the arguments as they were typed.
    pub fn of(words: &[String]) -> Self {
        match words {
            [file, ..] if file == "-" => Self::PictureAlone,
            _ if words.iter().any(|word| word == "-f" || word == "--imginfo") => Self::NoSize,
            _ => Self::Full,
        }
    }
}

impl Info {
    /// The first value under a key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.iter().find(|&(name, _)| name == key).map(|(_, value)| value)
    }

    /// Every key with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.entries.iter().map(|(key, value)| (key.as_str(), value))
    }

    /// The picture, if the file was `-`.
    pub fn image(&self) -> Option<&[u8]> {
        self.get("image").and_then(Value::bytes)
    }

    /// The text of each PRINT.
    pub fn prints(&self) -> impl Iterator<Item = &[u8]> {
        self.iter()
            .filter(|(key, _)| key.starts_with("print["))
            .filter_map(|(_, value)| value.bytes())
    }

    /// Where the plot area lies, if a picture was drawn. Under `--lazy` its values may be NaN.
    pub fn geometry(&self) -> Option<Geometry> {
        self.geometry
    }

    /// What the user should know, though the command did not fail.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether there is neither a picture nor printed text.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn push_geometry(&mut self, geometry: Geometry) {
        self.geometry = Some(geometry);
        self.push_integers([
            ("graph_left", geometry.plot.left),
            ("graph_top", geometry.plot.top),
            ("graph_width", geometry.plot.width),
            ("graph_height", geometry.plot.height),
            ("image_width", geometry.image_width),
            ("image_height", geometry.image_height),
            ("graph_start", geometry.start),
            ("graph_end", geometry.end),
        ]);
    }

    pub(crate) fn push_figure(&mut self, figure: &Figure) {
        self.push_geometry(figure.geometry);
        self.push("value_min", Value::Real(figure.geometry.value_min));
        self.push("value_max", Value::Real(figure.geometry.value_max));
        for (index, entry) in figure.legend.iter().enumerate() {
            let Area { left, top, width, height } = entry.area;
            let (right, bottom) = (left.wrapping_add(width), top.wrapping_add(height));
            self.push(format!("legend[{index}]"), Value::Text(entry.bytes()));
            self.push_text(format!("coords[{index}]"), &format!("{left},{top},{right},{bottom}"));
        }
        self.fail_late(figure.fault.clone());
    }

    pub(crate) fn push(&mut self, key: impl Into<String>, value: Value) {
        self.entries.push((key.into(), value));
    }

    pub(crate) fn push_text(&mut self, key: impl Into<String>, text: &str) {
        self.push(key, Value::Text(raw::encode(text).into_owned()));
    }

    pub(crate) fn push_integers<const N: usize>(&mut self, integers: [(&str, i64); N]) {
        integers.into_iter().for_each(|(key, integer)| self.push(key, Value::Integer(integer)));
    }

    /// Keeps the first of the failures that did not stop the work.
    pub(crate) fn fail_late(&mut self, error: Option<Error>) {
        self.late_error = self.late_error.take().or(error);
    }

    /// For callers that take either a result or a failure.
    pub(crate) fn checked(mut self) -> Result<Self, Error> {
        match self.late_error.take() {
            Some(error) => Err(error),
            None => Ok(self),
        }
    }

    /// The output of `graphv`. Texts are not escaped, because rrdtool's readers expect none.
    pub(crate) fn verbose(&self, decimal_mark: char) -> Vec<u8> {
        let real_format = Directive::exponent(0, 10).with_mark(decimal_mark);
        let mut out = Vec::new();
        for (key, value) in self.iter() {
            let (opening, bytes, closing) = match value {
                Value::Integer(integer) => (integer.to_string(), &[][..], "\n"),
                Value::Real(real) => (real_format.format(*real), &[][..], "\n"),
                Value::Text(text) => ("\"".to_owned(), &text[..], "\"\n"),
                Value::Blob(blob) => (format!("BLOB_SIZE:{}\n", blob.len()), &blob[..], ""),
            };
            for piece in [key.as_bytes(), b" = ", opening.as_bytes(), bytes, closing.as_bytes()] {
                out.extend_from_slice(piece);
            }
        }
        out
    }

    /// The output of `graph`.
    pub(crate) fn brief(&self, brevity: Brevity) -> Vec<u8> {
        let mut out = self.image().unwrap_or_default().to_vec();
        if self.is_empty() || brevity == Brevity::PictureAlone {
            return out;
        }
        if brevity != Brevity::NoSize {
            let (width, height) =
                self.geometry.map_or((0, 0), |it| (it.image_width, it.image_height));
            out.extend(format!("{width}x{height}\n").bytes());
        }
        for line in self.get("image_info").and_then(Value::bytes).into_iter().chain(self.prints()) {
            out.extend_from_slice(line);
            out.push(b'\n');
        }
        out
    }
}

impl Value {
    fn bytes(&self) -> Option<&[u8]> {
        match self {
            Self::Text(bytes) | Self::Blob(bytes) => Some(bytes),
            Self::Integer(_) | Self::Real(_) => None,
        }
    }
}
