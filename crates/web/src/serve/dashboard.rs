//! A batch file as a list of graphs for the page.
//!
//! The page draws them through the ordinary routes, so they get no more rights than any request.
//! What a cron job says about its machine is therefore made [`portable`].

use std::path::Path;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_engine::script::{Command, Defaults};
use rrdgraph_engine::syntax;
use rrdgraph_system::batch;
use rrdgraph_system::command::{Arguments, Invocation};
use rrdgraph_system::context::Hosted;
use serde::Serialize;
use serde_json::json;

use super::form::Form;
use super::problem::Problem;
use super::reply::Reply;
use super::screen::{query, typed};
use super::{App, portable};

#[derive(Debug, Serialize)]
pub struct Panel {
    title: String,
    /// What the page's editor shows for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(flatten)]
    pub content: Content,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Content {
    /// Those of a graph of files, without its output.
    Arguments(Vec<String>),
    /// The query string of a Prometheus graph.
    Link(String),
    Problem(String),
}

/// The file is read for each request, so that a change needs no restart.
pub fn list(app: &App, _: &Form, limits: Limits) -> Result<Reply, Problem> {
    let missing =
        || Problem::not_found("there is no dashboard").hint("give the server --graphs FILE");
    let file = app.graphs.as_ref().ok_or_else(missing)?;
    let confinement = &app.served.current().confinement;
    let defaults = confinement.visit(limits.clone()).context.defaults();
    let graphs = read(file, confinement.folder.path(), &defaults, &limits);
    limits.check()?;
    let graphs = graphs.map_err(Problem::internal)?;
    Ok(Reply::json(&json!({ "graphs": graphs })))
}

pub fn read(
    file: &Path,
    folder: &Path,
    defaults: &Defaults,
    limits: &Limits,
) -> Result<Vec<Panel>> {
    let panel = |(number, line): (usize, Result<String>)| {
        let panel = line.and_then(|line| batch::split(&line)).and_then(|(verb, words)| {
            match Invocation::new(verb, &words).arguments {
                Arguments::Script(Command::Graph | Command::ShortGraph, scanned) => {
                    graph_panel(scanned, folder, defaults)
                }
                Arguments::Query(arguments) => {
                    let (output, link) = arguments.into_link()?;
                    Ok(Panel {
                        title: title(link.get("title"), &output),
                        text: Some(query::legible(&link)),
                        content: Content::Link(link.to_query_string()),
                    })
                }
                _ => bail!("'{}' draws no graph", verb.word()),
            }
        });
        panel.unwrap_or_else(|error| Panel {
            title: format!("Line {number}"),
            text: None,
            content: Content::Problem(format!("line {number}: {error}")),
        })
    };
    batch::commands(&raw::decode_os(file))?
        .map(|line| limits.check().map(|()| panel(line)))
        .collect()
}

fn graph_panel(scanned: syntax::Scanned, folder: &Path, defaults: &Defaults) -> Result<Panel> {
    let (mut draft, operands) = syntax::draft(Command::Graph, scanned, defaults)?;
    let output = draft.output.clone().ok_or_else(|| error!("missing filename"))?;
    portable::leave_out(&mut draft.options);
    draft.options.interactive = false;
    let (exists, locate) =
        (|name: &str| raw::path(name).exists(), |name: &str| relocated(name, folder));
    let operands = operands.iter().map(|it| portable::relocate(it, &draft, exists, locate));
    let standing = syntax::standing_options(Command::Graph, defaults)?;
    let arguments = portable::words(
        &draft.options,
        &standing,
        &draft.clock,
        &operands.collect::<Result<Vec<_>>>()?,
    );
    Ok(Panel {
        title: title(draft.options.title.as_ref().map(|title| &*title.string), &output),
        text: Some(typed::lay_out(&arguments)),
        content: Content::Arguments(arguments),
    })
}

/// The graph's own, or else the name of its picture.
fn title(own: Option<&str>, output: &str) -> String {
    let stem = raw::decode_os(raw::path(output).file_stem().unwrap_or_default());
    raw::readable(own.unwrap_or(&stem)).replace("\\n", " ")
}

/// A relative name counts from the current directory, as in a batch, or else from the folder.
fn relocated(name: &str, folder: &Path) -> Result<String> {
    let path = raw::path(name);
    // A pattern, or a file that is not there yet, may still be meant to be inside.
    let under =
        |above: &Path| Some(above.canonicalize().ok()?.join(path.strip_prefix(above).ok()?));
    let beside = || path.ancestors().find_map(under).filter(|_| !name.contains(".."));
    let real = path.canonicalize().ok().or_else(|| beside().filter(|_| path.is_absolute()));
    match real.as_ref().unwrap_or(&path).strip_prefix(folder) {
        Ok(inside) => Ok(portable::argument(inside)),
        Err(_) if path.is_relative() && !name.contains("..") && real.is_none() => Ok(name.into()),
        Err(_) => bail!("it reads a file outside the folder that is served"),
    }
}
