//! `rrdgraph query`: graphs of Prometheus, in the stack language.

mod options;
mod server;

use std::process::ExitCode;
use std::time::Instant;

use clap::ArgMatches;
use clap::error::ErrorKind;

pub use options::command;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::keyword;
use rrdgraph_base::raw;
use rrdgraph_draw::render::Format;
use rrdgraph_engine::stack::{self, Graph, Parameters, Settings, Table};

use super::streams::{self, Detail};
use crate::command::picture;
use crate::system::context::Context;

#[derive(Clone, Copy)]
enum Output {
    Picture(Format),
    Table(Table),
}

/// By name and by file ending, so `stats.json` must come before `json`.
const OUTPUTS: &[(&str, Output)] = &[
    ("png", Output::Picture(Format::Png)),
    ("svg", Output::Picture(Format::Svg)),
    ("pdf", Output::Picture(Format::Pdf)),
    ("eps", Output::Picture(Format::Eps)),
    ("csv", Output::Table(Table::Csv)),
    ("txt", Output::Table(Table::Tabs)),
    ("stats.json", Output::Table(Table::Statistics)),
    ("json", Output::Table(Table::Json)),
];

/// Runs the command on the arguments after `query`.
pub fn run(arguments: &[String]) -> ExitCode {
    let stdout = match command().no_binary_name(true).try_get_matches_from(arguments) {
        Ok(matches) => draw(&matches),
        Err(help) if help.kind() == ErrorKind::DisplayHelp => Ok(help.to_string().into_bytes()),
        Err(fault) => Err(options::reworded(&fault, arguments)),
    };
    streams::finish(stdout.into(), Detail::Explained)
}

/// Returns what goes to stdout.
fn draw(matches: &ArgMatches) -> Result<Vec<u8>> {
    let [file, expression] =
        ["file", "expression"].map(|name| matches.get_one::<String>(name).map_or("", |text| text));
    let parameters = options::parameters(matches).or(Parameters::parse(expression));
    let format = parameters.get("format").map_or_else(|| ending(file).into(), str::to_lowercase);
    let output = keyword::choose(OUTPUTS, &format, || error!("unknown format '{format}'"))?;
    let context = Context::from_env();
    let clock = context.clock(None, None)?;
    let settings = Settings::new(&parameters, &clock)?;

    let started = Instant::now();
    let mut graph = Graph::new(&settings, &|queries, points| match server::configure(matches) {
        Ok(server) => server.query(queries, points),
        Err(error) => vec![Err(error)],
    })?;
    graph.fetch_time = started.elapsed();
    let bytes = match output {
        Output::Table(table) => table.render(&graph).into_bytes(),
        Output::Picture(format) => {
            let scene =
                stack::picture::draw(&graph, format, &clock, &context.fonts, &context.limits)?;
            picture::encode(&scene, format, file, &context.limits)?
        }
    };
    let stdout = match file {
        "-" => bytes,
        _ => picture::save(file, &bytes, &format).map(|()| Vec::new())?,
    };
    for warning in &graph.warnings {
        streams::write_stderr(&raw::encode(&format!("WARNING: {warning}\n")));
    }
    Ok(stdout)
}

fn ending(file: &str) -> &'static str {
    let file = file.to_lowercase();
    let mut names = OUTPUTS.iter().map(|&(name, _)| name);
    names.find(|name| file.ends_with(&format!(".{name}"))).unwrap_or("png")
}
