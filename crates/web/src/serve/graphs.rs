//! The routes that run rrdtool's commands.

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::warning::Warning;
use rrdgraph_draw::render;
use rrdgraph_engine::report::print::Dialect;
use rrdgraph_engine::script::Command;
use rrdgraph_system::command::{self, Invocation, Outcome, Verb};
use rrdgraph_system::confine::Visit;
use rrdgraph_system::context::{Context, Hosted};

use super::form::Form;
use super::problem::Problem;
use super::reply::{Reply, TEXT};
use super::{App, lifetime, view};

/// A picture of this height has room for any legend that a page can show.
const TALL: u32 = 4000;

pub fn graph(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    run(Invocation::new(Verb::ShortGraph, &to_stdout(form)?), &app.confinement.visit(limits))
}

pub fn xport(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    form.required("arg")?;
    run(
        Invocation::new(Verb::Xport, &Vec::from_iter(form.all("arg"))),
        &app.confinement.visit(limits),
    )
}

pub fn view(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (arguments, visit) = (to_stdout(form)?, app.confinement.visit(limits));
    let plot_height = form.number("plot_height", 10..=TALL)?;
    Ok(visit.verdict(annotated(&arguments, plot_height, &visit.context))?)
}

/// The arguments of a graph. With `-` for its file, a command writes nothing.
fn to_stdout(form: &Form) -> Result<Vec<String>, Problem> {
    form.required("arg")?;
    Ok(["-".to_owned()].into_iter().chain(form.all("arg")).collect())
}

/// The output is held whole, so that a late failure still gets its status, and a reply its tag.
fn run(invocation: Invocation, visit: &Visit) -> Result<Reply, Problem> {
    let Outcome { stdout, error, warnings, provenance } = invocation.capture(&visit.context);
    visit.verdict(error.map_or(Ok(()), Err))?;
    let format = provenance.format.filter(|_| !stdout.is_empty());
    let lifetime = lifetime::of_command(&provenance, visit.context.clock(None, None)?.now);
    let reply = Reply::new(format.map_or(TEXT, |format| format.content_type()), stdout);
    Ok(reply.lasting(lifetime).warning(texts(&warnings)))
}

/// A PNG, whatever format the arguments ask for, with the annotations of an interactive SVG.
fn annotated(arguments: &[String], plot_height: Option<u32>, context: &Context) -> Result<Reply> {
    let ready = command::ready(Command::ShortGraph, arguments, context)?;
    if !ready.script.draws() {
        bail!("nothing is drawn yet: add a LINE or an AREA, or name a data file");
    }
    let mut loaded = ready.load()?.faultless()?;
    let printed = loaded.texts(Dialect::default())?;
    if let Some(wanted) = plot_height {
        loaded.script.set_height(TALL.into());
        let around = i64::from(TALL) - loaded.measure(&printed)?.plot.height;
        loaded.script.set_height(i64::from(wanted) + around);
    }
    let figure = loaded.sound_figure(&printed, render::Format::Png, true)?;
    view::reply(&figure.encode(loaded.limits())?, &figure, &texts(&loaded.warnings()))
}

fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}
