//! `query`: graphs of Prometheus, in the stack language.
//!
//! Options and links both become the language's parameters. An [`Output`] takes those through its
//! stages, and a [`Server`] answers its queries.

mod options;
mod output;
mod server;

use std::io::Write;

use clap::ArgMatches;
use clap::error::ErrorKind;
pub use options::command;
pub use output::{Form, Output, Rendered, ask, placard};
use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::series::Series;
use rrdgraph_base::warning::Warning;
use rrdgraph_stack::matrix::{Labels, Matrix};
use rrdgraph_stack::{Parameters, Settings, Times};
pub use server::{server, server_arguments};

use crate::context::{Context, Hosted};
use crate::output::{save, unwritten};
use crate::prometheus::Server;

/// Those after the word `query`.
#[derive(Clone)]
pub enum Arguments {
    Graph { file: String, matches: ArgMatches },
    Help(String),
    Fault(Error),
}

impl Arguments {
    pub fn parse(words: &[String]) -> Self {
        match command().no_binary_name(true).try_get_matches_from(words) {
            Ok(mut matches) => {
                Self::Graph { file: matches.remove_one("file").unwrap_or_default(), matches }
            }
            Err(help) if help.kind() == ErrorKind::DisplayHelp => Self::Help(help.to_string()),
            Err(fault) => Self::Fault(options::reworded(&fault, words)),
        }
    }

    pub fn run(
        self,
        context: &Context,
        out: &mut dyn Write,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        let printed = match self {
            Self::Graph { file, matches } => draw(&file, &matches, context, warnings)?,
            Self::Help(text) => text.into_bytes(),
            Self::Fault(error) => return Err(error),
        };
        out.write_all(&printed).map_err(unwritten)
    }

    /// The output file, and the expression with the options that a link can hold.
    pub fn into_link(self) -> Result<(String, Parameters)> {
        match self {
            Self::Graph { file, matches } => {
                Ok((file, options::parameters(&matches, &Default::default())))
            }
            Self::Help(_) => Err(error!("--help draws no graph")),
            Self::Fault(error) => Err(error),
        }
    }
}

/// Returns what goes to stdout.
fn draw(
    file: &str,
    matches: &ArgMatches,
    context: &Context,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<u8>> {
    let clock = context.clock(None, None)?;
    let parameters = options::parameters(matches, &clock.locale);
    let output = Output::choose(&parameters, file)?;
    let mut settings = Settings::new(&parameters, &clock, Times::Extended)?;
    for font in matches.get_many::<String>("font").into_iter().flatten() {
        settings.set_font(font)?;
    }
    let check = matches.get_flag("check");
    if check {
        server(matches)?;
    }
    let fetch = |queries: &[String], points: &Series| match check {
        true => stand_ins(queries, points),
        false => match required_server(matches) {
            Ok(server) => ask(&server, queries, points, &context.limits, |_| true),
            Err(error) => vec![Err(error)],
        },
    };
    let rendered = output.render(&settings, &fetch, &clock, context)?;
    if !matches.get_flag("quiet") {
        warnings.extend(rendered.notices.into_iter().map(Warning::new));
    }
    match file {
        _ if check => Ok(Vec::new()),
        "-" => Ok(rendered.bytes),
        _ => save(file, &rendered.bytes, output.name).map(|()| Vec::new()),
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
