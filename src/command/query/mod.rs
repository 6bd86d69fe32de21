//! `query` and the graph API: graphs of Prometheus, in the stack language.
//!
//! Options and links both become the engine's parameters. A [`Job`] takes those through the
//! engine's stages and answers its queries from a [`Server`]. [`run`] saves the result, and
//! `answer` puts it, or its failure, in the form of Byblos's HTTP replies.

#[cfg(feature = "serve")]
mod api;
mod job;
mod options;
mod server;

use std::io::Write;

#[cfg(feature = "serve")]
pub use api::{Reply, answer, view};
use clap::ArgMatches;
use clap::error::ErrorKind;
use job::{Job, Output};
pub use options::command;
use rrdgraph_base::error::{Result, error};
use rrdgraph_base::series::Series;
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::stack::matrix::{Labels, Matrix};
use rrdgraph_engine::stack::{Settings, Times};
pub use server::{server, server_arguments};

use super::{picture, unwritten};
use crate::system::context::Context;
use crate::system::prometheus::Server;

/// Runs the command on the arguments after `query`.
pub fn run(
    arguments: &[String],
    context: &Context,
    out: &mut dyn Write,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let printed = match parse(arguments) {
        Ok(matches) => draw(&matches, context, warnings)?,
        Err(help) if help.kind() == ErrorKind::DisplayHelp => help.to_string().into_bytes(),
        Err(fault) => return Err(options::reworded(&fault, arguments)),
    };
    out.write_all(&printed).map_err(unwritten)
}

/// The output file, if the arguments are sound.
pub fn file(arguments: &[String]) -> Option<String> {
    parse(arguments).ok()?.remove_one("file")
}

/// The expression and the options that a link can hold, as a query string.
#[cfg(feature = "serve")]
pub fn link(arguments: &[String]) -> Result<String> {
    let matches = parse(arguments).map_err(|fault| options::reworded(&fault, arguments))?;
    Ok(options::parameters(&matches, &Default::default()).to_query_string())
}

fn parse(arguments: &[String]) -> clap::error::Result<ArgMatches> {
    command().no_binary_name(true).try_get_matches_from(arguments)
}

/// Returns what goes to stdout.
fn draw(matches: &ArgMatches, context: &Context, warnings: &mut Vec<Warning>) -> Result<Vec<u8>> {
    let file = matches.get_one::<String>("file").map_or("", String::as_str);
    let clock = context.clock(None, None)?;
    let parameters = options::parameters(matches, &clock.locale);
    let output = Output::choose(&parameters, file)?;
    let mut settings = Settings::new(&parameters, &clock, Times::Extended)?;
    for font in matches.get_many::<String>("font").into_iter().flatten() {
        settings.set_font(font)?;
    }
    let job = Job { settings: &settings, output, annotated: false, clock: &clock, context };
    let check = matches.get_flag("check");
    let product = if check {
        server(matches)?;
        job.run(&stand_ins)?
    } else {
        job.run(&|queries, points| match required_server(matches) {
            Ok(server) => job.ask(&server, queries, points, |_| true),
            Err(error) => vec![Err(error)],
        })?
    };
    if !matches.get_flag("quiet") {
        warnings.extend(product.notices.into_iter().map(Warning::new));
    }
    match file {
        _ if check => Ok(Vec::new()),
        "-" => Ok(product.bytes),
        _ => picture::save(file, &product.bytes, output.name).map(|()| Vec::new()),
    }
}

fn required_server(matches: &ArgMatches) -> Result<Server> {
    let missing = || error!("a query needs a server: give --prometheus or set PROMETHEUS_URL");
    server(matches)?.ok_or_else(missing)
}

/// One series without values for each query.
fn stand_ins(queries: &[String], points: &Series) -> Vec<Result<Matrix>> {
    let matrix = Matrix { series: vec![(Labels::new(), points.clone())], ..Matrix::default() };
    vec![Ok(matrix); queries.len()]
}
