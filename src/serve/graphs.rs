//! The routes that run rrdtool's commands.

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::warning::Warning;
use rrdgraph_draw::render;
use rrdgraph_engine::figure::{self, Figure};
use rrdgraph_engine::report::print::{self, Dialect};
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::options::{Command, Document, Format, Options, XportFlags};

use super::confine::Visit;
use super::form::Form;
use super::problem::Problem;
use super::reply::{JSON, Reply, SVG, TEXT};
use super::{App, lifetime, view};
use crate::command::{self, Verb};
use crate::system::context::Context;

const CSV: &str = "text/csv; charset=utf-8";
const XML: &str = "application/xml";
/// A picture of this height has room for any legend that a page can show.
const TALL: u32 = 4000;

pub fn graph(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    run(Verb::ShortGraph, Command::ShortGraph, &to_stdout(form)?, &app.confinement.visit(limits))
}

pub fn xport(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    form.required("arg")?;
    let arguments: Vec<_> = form.all("arg").collect();
    run(Verb::Xport, Command::Xport, &arguments, &app.confinement.visit(limits))
}

pub fn view(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (arguments, visit) = (to_stdout(form)?, app.confinement.visit(limits));
    let plot_height = form.number("plot_height", 10..=TALL)?;
    visit.verdict(annotated(&arguments, plot_height, &visit.context))
}

/// The arguments of a graph. With `-` for its file, a command writes nothing.
fn to_stdout(form: &Form) -> Result<Vec<String>, Problem> {
    form.required("arg")?;
    Ok(["-".to_owned()].into_iter().chain(form.all("arg")).collect())
}

/// The output is held whole, so that a late failure still gets its status, and a reply its tag.
fn run(verb: Verb, kind: Command, arguments: &[String], visit: &Visit) -> Result<Reply, Problem> {
    let outcome = verb.capture(arguments, &visit.context);
    let warnings = texts(&outcome.warnings);
    let stdout = visit.verdict(outcome.into_result())?;
    let options = lifetime::later_options(kind, arguments, visit)?;
    let content_type = match kind {
        _ if options.explain || stdout.is_empty() => TEXT,
        Command::Xport => export_type(&options),
        _ => graph_type(&options),
    };
    let lifetime = lifetime::of_command(&options, visit, visit.context.clock(None, None)?.now);
    Ok(Reply::new(content_type, stdout).lasting(lifetime).warning(warnings))
}

/// A PNG, whatever format the arguments ask for, with the annotations of an interactive SVG.
fn annotated(arguments: &[String], plot_height: Option<u32>, context: &Context) -> Result<Reply> {
    let Context { fonts, limits, .. } = context;
    let mut script = command::parse(Command::ShortGraph, arguments, context)?;
    if !script.elements.iter().any(Element::draws) {
        bail!("nothing is drawn yet: add a LINE or an AREA, or name a data file");
    }
    script.options.interactive = true;
    let mut dataset = command::load(&script, context)?;
    let printed = print::texts(&script, &dataset, Dialect::default())?;
    if let Some(wanted) = plot_height {
        script.options.height = TALL.into();
        let measured = figure::measure(&script, &dataset, &printed, (fonts, limits))?.plot.height;
        script.options.height += i64::from(wanted) - measured;
    }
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

fn export_type(options: &Options) -> &'static str {
    match options.xport {
        XportFlags { csv: true, .. } => CSV,
        XportFlags { json: true, .. } => JSON,
        _ => XML,
    }
}

fn graph_type(options: &Options) -> &'static str {
    match options.format() {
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
