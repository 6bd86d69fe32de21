//! The routes that run rrdtool's commands.

use std::io::{self, Write};

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::warning::Warning;
use rrdgraph_draw::render;
use rrdgraph_engine::data::Dataset;
use rrdgraph_engine::figure::{self, Figure};
use rrdgraph_engine::report::print::{self, Dialect};
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::options::{Command, Document, Format, XportFlags};

use super::form::Form;
use super::problem::Problem;
use super::reply::{JSON, Reply, SVG, TEXT};
use super::{App, lifetime, view};
use crate::command::{self, Verb};
use crate::system::context::Context;

const LARGEST_REPLY: usize = 32 << 20;
const CSV: &str = "text/csv; charset=utf-8";
const XML: &str = "application/xml";

/// The arguments of a graph. With `-` for its file, a command writes nothing.
fn to_stdout(form: &Form) -> Result<Vec<String>, Problem> {
    form.required("arg")?;
    Ok(["-".to_owned()].into_iter().chain(form.all("arg")).collect())
}

pub fn graph(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (arguments, visit) = (to_stdout(form)?, app.confinement.visit(limits));
    let run = || {
        let script = command::parse(Command::ShortGraph, &arguments, &visit.context)?;
        let info = command::graph::run_script(&script, &visit.context)?.checked()?;
        let kind =
            if info.image().is_some() { content_type(script.options.format()) } else { TEXT };
        let mut body = Bounded::default();
        body.write_all(&info.brief(&arguments)).map_err(|_| Bounded::error())?;
        let lifetime = lifetime::of_command(Command::ShortGraph, &arguments, &script, &visit);
        Ok(Reply::new(kind, body.bytes).lasting(lifetime).warning(texts(info.warnings())))
    };
    visit.verdict(run())
}

pub fn xport(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    form.required("arg")?;
    let (arguments, visit) = (form.all("arg").collect::<Vec<_>>(), app.confinement.visit(limits));
    let run = || {
        let script = command::parse(Command::Xport, &arguments, &visit.context)?;
        let (mut body, mut warnings) = (Bounded::default(), Vec::new());
        let done = Verb::Xport.run(&arguments, &visit.context, &mut body, &mut warnings);
        done.map_err(|error| if body.is_full { Bounded::error() } else { error })?;
        let kind = match script.options.xport {
            XportFlags { csv: true, .. } => CSV,
            XportFlags { json: true, .. } => JSON,
            _ => XML,
        };
        let lifetime = lifetime::of_command(Command::Xport, &arguments, &script, &visit);
        Ok(Reply::new(kind, body.bytes).lasting(lifetime).warning(texts(&warnings)))
    };
    visit.verdict(run())
}

pub fn view(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (arguments, visit) = (to_stdout(form)?, app.confinement.visit(limits));
    visit.verdict(annotated(&arguments, &visit.context))
}

/// A PNG, whatever format the arguments ask for, with the annotations of an interactive SVG.
fn annotated(arguments: &[String], context: &Context) -> Result<Reply> {
    let Context { fonts, limits, .. } = context;
    let mut script = command::parse(Command::ShortGraph, arguments, context)?;
    script.options.interactive = true;
    let mut dataset = Dataset::load(&script, context.source(), limits)?;
    if !script.elements.iter().any(Element::draws) {
        bail!("nothing is drawn yet: add a LINE or an AREA, or name a data file");
    }
    let printed = print::texts(&script, &dataset, Dialect::default())?;
    let figure = Figure::draw(&script, &dataset, &printed, render::Format::Svg, (fonts, limits))?;
    if let Some(fault) = dataset.fault.take().or(figure.fault) {
        return Err(fault);
    }
    let png = figure::encode(&figure.scene, render::Format::Png, limits)?;
    let notes = figure.annotations.ok_or_else(|| error!(Internal: "a figure lacks its values"))?;
    Ok(view::reply(&png, &figure.geometry, &notes, &texts(&command::warnings(&script, &dataset))))
}

fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

fn content_type(format: Format) -> &'static str {
    match format {
        Format::Picture(render::Format::Png) => "image/png",
        Format::Picture(render::Format::Svg) => SVG,
        Format::Picture(render::Format::Pdf) => "application/pdf",
        Format::Picture(render::Format::Eps) => "application/postscript",
        Format::Data(Document::Xml { .. }) => XML,
        Format::Data(Document::Json { .. }) => JSON,
        Format::Data(Document::Separated('\t')) => "text/tab-separated-values; charset=utf-8",
        Format::Data(_) => CSV,
    }
}

/// A reply's body, which refuses to grow past the limit.
#[derive(Default)]
struct Bounded {
    bytes: Vec<u8>,
    is_full: bool,
}

impl Bounded {
    fn error() -> Error {
        Error::limit("bytes in a reply", LARGEST_REPLY)
    }
}

impl Write for Bounded {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.is_full |= self.bytes.len() + more.len() > LARGEST_REPLY;
        if self.is_full { Err(io::ErrorKind::FileTooLarge.into()) } else { self.bytes.write(more) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
