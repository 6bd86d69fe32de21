//! From settings to the bytes of a picture or a listing.

use std::time::Instant;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::keyword;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::Clock;
use rrdgraph_draw::render::{self, Format};
use rrdgraph_engine::figure;
use rrdgraph_engine::script::foreign_ending;
use rrdgraph_engine::stack::matrix::Matrix;
use rrdgraph_engine::stack::{Fetch, Graph, Listing, Parameters, Picture, Settings};

use crate::system::context::Context;
use crate::system::prometheus::Server;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Picture(Format),
    Listing(Listing),
}

#[derive(Clone, Copy)]
pub struct Output {
    pub name: &'static str,
    pub form: Form,
    #[cfg_attr(not(feature = "serve"), expect(dead_code, reason = "only replies have a type"))]
    pub content_type: &'static str,
    interactive: bool,
}

pub const JSON: &str = "application/json";

/// By name and by file ending, so `stats.json` must come before `json`.
const OUTPUTS: [(&str, Form, &str); 8] = [
    ("png", Form::Picture(Format::Png), "image/png"),
    ("svg", Form::Picture(Format::Svg), "image/svg+xml"),
    ("pdf", Form::Picture(Format::Pdf), "application/pdf"),
    ("eps", Form::Picture(Format::Eps), "application/postscript"),
    ("csv", Form::Listing(Listing::Csv), "text/csv"),
    ("txt", Form::Listing(Listing::Tabs), "text/plain"),
    ("stats.json", Form::Listing(Listing::Statistics), JSON),
    ("json", Form::Listing(Listing::Json), JSON),
];

impl Output {
    /// The format that is named, or else the one that the file's ending suggests.
    pub fn choose(given: &Parameters, file: &str) -> Result<Self> {
        let interactive = given.flag("interactive");
        let outputs = OUTPUTS.map(|(name, form, content_type)| {
            (name, Self { name, form, content_type, interactive })
        });
        let file = file.to_lowercase();
        let ending = outputs.iter().map(|it| it.0).find(|name| file.ends_with(&format!(".{name}")));
        let usual = if interactive { "svg" } else { "png" };
        if given.get("format").or(ending).is_none()
            && let Some(foreign) = foreign_ending(&file)
        {
            bail!(
                ".{foreign} is not a format of rrdgraph: pictures end in .png, .svg, .pdf or .eps"
            );
        }
        let name = given.get("format").or(ending).unwrap_or(usual).to_lowercase();
        let output = keyword::choose(&outputs, &name, || error!("unknown format '{name}'"))?;
        if interactive && output.form != Form::Picture(Format::Svg) {
            bail!("an interactive picture needs the format svg");
        }
        Ok(output)
    }
}

pub struct Job<'a> {
    pub settings: &'a Settings,
    pub output: Output,
    /// Whether a picture is to have annotations even if it is not interactive.
    pub annotated: bool,
    pub clock: &'a Clock,
    pub context: &'a Context,
}

pub struct Product {
    pub bytes: Vec<u8>,
    /// Unless it is a listing.
    #[cfg_attr(
        not(feature = "serve"),
        expect(dead_code, reason = "only a page asks where things are")
    )]
    pub picture: Option<Picture>,
    pub notices: Vec<String>,
}

impl Job<'_> {
    pub fn run(&self, fetch: Fetch) -> Result<Product> {
        let Context { fonts, limits, .. } = self.context;
        let started = Instant::now();
        let mut graph = Graph::new(self.settings, fetch, limits)?;
        graph.fetch_time = started.elapsed();
        let notices = graph.notices().cloned().collect();
        let format = match self.output.form {
            Form::Picture(format) => format,
            Form::Listing(listing) => {
                let bytes = listing.render(&graph, limits)?.into_bytes();
                return Ok(Product { bytes, picture: None, notices });
            }
        };
        let annotated = self.annotated || self.output.interactive;
        let picture = Picture::draw(&graph, format, annotated, self.clock, (fonts, limits))?;
        let bytes = match picture.annotations.as_ref().filter(|_| self.output.interactive) {
            Some(annotations) => render::encode_interactive(&picture.scene, annotations),
            None => figure::encode(&picture.scene, format, limits)?,
        };
        Ok(Product { bytes, picture: Some(picture), notices })
    }

    /// The server's answers. `addressed` picks the errors that may say where it is.
    pub fn ask(
        &self,
        server: &Server,
        queries: &[String],
        points: &Series,
        addressed: fn(&Error) -> bool,
    ) -> Vec<Result<Matrix>> {
        let attribute = |error: Error| match addressed(&error) {
            true => error.prefixed(&format!("Prometheus at {}: ", server.address())),
            false => error.prefixed("Prometheus: "),
        };
        let answers = server.query(queries, points, &self.context.limits);
        answers.into_iter().map(|answer| answer.map_err(attribute)).collect()
    }
}
