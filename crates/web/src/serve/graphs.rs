//! The routes that run rrdtool's commands.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::script::Command;
use rrdgraph_system::command::{self, Invocation, Outcome, Verb};
use rrdgraph_system::confine::Visit;
use rrdgraph_system::context::{Context, Hosted};

use super::form::Form;
use super::problem::Problem;
use super::reply::{Reply, TEXT};
use super::{App, lifetime, view};

pub fn graph(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    run(
        Invocation::new(Verb::ShortGraph, &to_stdout(form)?),
        &app.served.current().confinement.visit(limits),
    )
}

pub fn xport(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    form.required("arg")?;
    run(
        Invocation::new(Verb::Xport, &Vec::from_iter(form.all("arg"))),
        &app.served.current().confinement.visit(limits),
    )
}

pub fn view(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (arguments, visit) = (to_stdout(form)?, app.served.current().confinement.visit(limits));
    let plot_height = form.number("plot_height", 10..=view::TALL)?;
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

fn annotated(arguments: &[String], plot_height: Option<u32>, context: &Context) -> Result<Reply> {
    let (mut loaded, texts) = view::load(command::ready(Command::ShortGraph, arguments, context)?)?;
    if let Some(height) = plot_height {
        view::set_plot_height(&mut loaded, &texts, height)?;
    }
    Ok(Reply::json(&view::of_script(&loaded, &texts)?))
}

fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}
