//! From settings to the bytes of a picture or a listing.

use std::time::Instant;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::Clock;
use rrdgraph_base::{ending, keyword};
use rrdgraph_draw::render::Format;
use rrdgraph_engine::figure::{self, Figure};
use rrdgraph_engine::script;
use rrdgraph_stack::matrix::Matrix;
use rrdgraph_stack::{Fetch, Graph, Listing, Parameters, Placard, Settings};

use crate::context::Context;
use crate::prometheus::Server;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Picture(Format),
    Listing(Listing),
}

#[derive(Clone, Copy)]
pub struct Output {
    pub name: &'static str,
    pub form: Form,
    /// Whether a picture has annotations, which make an SVG interactive.
    pub is_annotated: bool,
}

pub struct Rendered {
    pub bytes: Vec<u8>,
    /// Unless it is a listing.
    pub figure: Option<Figure>,
    pub notices: Vec<String>,
}

/// By name and by file ending, so `stats.json` must come before `json`.
const FORMS: [(&str, Form); 8] = [
    ("png", Form::Picture(Format::Png)),
    ("svg", Form::Picture(Format::Svg)),
    ("pdf", Form::Picture(Format::Pdf)),
    ("eps", Form::Picture(Format::Eps)),
    ("csv", Form::Listing(Listing::Csv)),
    ("txt", Form::Listing(Listing::Tabs)),
    ("stats.json", Form::Listing(Listing::Statistics)),
    ("json", Form::Listing(Listing::Json)),
];

impl Output {
    /// The format that is named, or else the one that the file's ending suggests.
    pub fn choose(given: &Parameters, file: &str) -> Result<Self> {
        let (is_annotated, file) = (given.flag("interactive"), file.to_lowercase());
        let outputs = FORMS.map(|(name, form)| (name, Self { name, form, is_annotated }));
        let by_ending =
            FORMS.iter().map(|it| it.0).find(|name| file.ends_with(&format!(".{name}")));
        let name = match given.get("format").or(by_ending) {
            Some(name) => name.to_lowercase(),
            None if ending::is_foreign(&file) => bail!(
                ".{} is not a format of rrdgraph: pictures end in .png, .svg, .pdf or .eps",
                ending::of(&file).unwrap_or_default()
            ),
            None => if is_annotated { "svg" } else { "png" }.to_owned(),
        };
        let output = keyword::choose(&outputs, &name, || error!("unknown format '{name}'"))?;
        if is_annotated && output.form != Form::Picture(Format::Svg) {
            bail!("an interactive picture needs the format svg");
        }
        Ok(output)
    }

    pub fn content_type(self) -> &'static str {
        match self.form {
            Form::Picture(format) => script::Format::Picture(format).content_type(),
            // Byblos names no character set.
            Form::Listing(Listing::Csv) => "text/csv",
            Form::Listing(Listing::Tabs) => "text/plain",
            Form::Listing(_) => "application/json",
        }
    }

    pub fn render(
        self,
        settings: &Settings,
        fetch: Fetch,
        clock: &Clock,
        context: &Context,
    ) -> Result<Rendered> {
        let Context { fonts, limits, .. } = context;
        let started = Instant::now();
        let mut graph = Graph::new(settings, fetch, limits)?;
        graph.fetch_time = started.elapsed();
        let (bytes, figure) = match self.form {
            Form::Listing(listing) => (listing.render(&graph, limits)?.into_bytes(), None),
            Form::Picture(format) => {
                let figure = graph.draw(format, self.is_annotated, clock, fonts, limits)?;
                (figure.encode(limits)?, Some(figure))
            }
        };
        Ok(Rendered { bytes, figure, notices: graph.notices().cloned().collect() })
    }
}

/// The picture of a failure. It is small, and is drawn even after the context's deadline.
pub fn placard(
    placard: Placard,
    settings: &Settings,
    format: Format,
    context: &Context,
) -> Result<Vec<u8>> {
    figure::encode(&placard.draw(settings, &context.fonts)?, format, &Limits::default())
}

/// The server's answers. `is_addressed` picks the errors that may say where it is.
pub fn ask(
    server: &Server,
    queries: &[String],
    points: &Series,
    limits: &Limits,
    is_addressed: fn(&Error) -> bool,
) -> Vec<Result<Matrix>> {
    let attribute = |error: Error| match is_addressed(&error) {
        true => error.prefixed(&format!("Prometheus at {}: ", server.address())),
        false => error.prefixed("Prometheus: "),
    };
    server
        .query(queries, points, limits)
        .into_iter()
        .map(|answer| answer.map_err(attribute))
        .collect()
}
