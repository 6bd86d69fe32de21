//! A batch file as a list of graphs for the page.
//!
//! The page draws them through the ordinary routes, so they get no more rights than any request.
//! What a cron job says about its machine is therefore translated here: paths come to count from
//! the folder, and the daemon, font files and the output are left out.

use std::path::Path;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_draw::font::has_font_ending;
use rrdgraph_engine::script::options::{self, Command};
use rrdgraph_engine::script::{Defaults, is_element};
use rrdgraph_engine::stack::Parameters;
use serde::Serialize;
use serde_json::json;

use super::App;
use super::form::Form;
use super::problem::Problem;
use super::reply::Reply;
use crate::cli::batch::{self, job::Job};
use crate::command::{Verb, query};

#[derive(Debug, Serialize)]
pub struct Panel {
    title: String,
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
    let defaults = app.confinement.visit(limits.clone()).context.defaults();
    let graphs = read(file, app.confinement.folder.path(), &defaults, &limits);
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
        let panel = line.and_then(|line| Job::parse(&line)).and_then(|job| match job.verb {
            Verb::Graph | Verb::Graphv | Verb::ShortGraph => {
                graph_panel(&job.arguments, folder, defaults)
            }
            Verb::Query => query_panel(&job.arguments),
            Verb::Xport | Verb::Read(_) => bail!("'{}' draws no graph", job.word()),
        });
        panel.unwrap_or_else(|error| Panel {
            title: format!("Line {number}"),
            content: Content::Problem(format!("line {number}: {error}")),
        })
    };
    batch::commands(&raw::decode_os(file))?
        .map(|line| limits.check().map(|()| panel(line)))
        .collect()
}

fn graph_panel(given: &[String], folder: &Path, defaults: &Defaults) -> Result<Panel> {
    let (options, _) = options::parse(Command::Graph, given, defaults)?;
    let parts = options::parts(Command::Graph, given, defaults)?;
    let (output, rest) = parts.rest.split_first().ok_or_else(|| error!("missing filename"))?;
    let mut arguments = Vec::new();
    for (name, value) in &parts.options {
        let value = match (*name, value.as_deref()) {
            ("daemon" | "imginfo" | "interactive" | "lazy", _) => continue,
            ("font", font) => font.map(without_font_file),
            (_, value) => value,
        };
        arguments.push(format!("--{name}"));
        arguments.extend(value.map(str::to_owned));
    }
    for argument in rest {
        arguments.push(match argument {
            def if def.starts_with("DEF:") => relocated_def(def, folder)?,
            element if is_element(element) => element.clone(),
            pick => relocated_pick(pick, folder)?,
        });
    }
    let title = title(options.title.as_deref(), output);
    Ok(Panel { title, content: Content::Arguments(arguments) })
}

fn query_panel(given: &[String]) -> Result<Panel> {
    let (link, output) = (query::link(given)?, query::file(given).unwrap_or_default());
    let title = title(Parameters::from_query_string(&link).get("title"), &output);
    Ok(Panel { title, content: Content::Link(link) })
}

/// The graph's own, or else the name of its picture.
fn title(own: Option<&str>, output: &str) -> String {
    let stem = raw::decode_os(raw::path(output).file_stem().unwrap_or_default());
    raw::readable(own.unwrap_or(&stem)).replace("\\n", " ")
}

/// `TAG:SIZE` of `TAG:SIZE:FONT`, if the font is a file.
fn without_font_file(font: &str) -> &str {
    match font.rsplit_once(':') {
        Some((size, name)) if name.contains('/') || has_font_ending(name) => size,
        _ => font,
    }
}

fn relocated_def(def: &str, folder: &Path) -> Result<String> {
    const OTHER_KEYS: [&str; 7] = ["vname", "ds", "cf", "step", "start", "end", "reduce"];
    // No argument has a NUL, so it can stand for an escaped colon.
    let protected = def.replace("\\:", "\0");
    let mut fields = Vec::new();
    for (place, field) in protected.split(':').enumerate() {
        let is_keyed = |key| OTHER_KEYS.contains(&key) && (place > 1 || def.contains(":rrd="));
        match field.split_once('=') {
            Some(("daemon", _)) if place > 1 => {}
            Some((key, file)) if !is_keyed(key) => {
                let file = relocated(&file.replace('\0', ":"), folder)?;
                fields.push(format!("{key}={}", file.replace(':', "\0")));
            }
            _ => fields.push(field.to_owned()),
        }
    }
    Ok(fields.join(":").replace('\0', "\\:"))
}

/// `FILE` or `FILE:SOURCE` of an automatic graph. Either part may have a colon of its own.
fn relocated_pick(pick: &str, folder: &Path) -> Result<String> {
    let mut ends = [pick.len()].into_iter().chain(pick.rmatch_indices(':').map(|(at, _)| at));
    let end = ends.find(|&end| raw::path(&pick[..end]).exists()).or(pick.find(':'));
    let (file, source) = pick.split_at(end.unwrap_or(pick.len()));
    Ok(relocated(file, folder)? + source)
}

/// A relative name counts from the current directory, as in a batch, or else from the folder.
fn relocated(name: &str, folder: &Path) -> Result<String> {
    let path = raw::path(name);
    // A file that is not there yet may still be meant to be inside.
    let beside = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let real = path.canonicalize().ok().or_else(|| beside().filter(|_| path.is_absolute()));
    match real.as_ref().unwrap_or(&path).strip_prefix(folder) {
        Ok(inside) => Ok(raw::decode_os(inside)),
        Err(_) if path.is_relative() && !name.contains("..") && real.is_none() => Ok(name.into()),
        Err(_) => bail!("it reads a file outside the folder that is served"),
    }
}
