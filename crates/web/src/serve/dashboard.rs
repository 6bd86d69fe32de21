//! A batch file as a list of graphs for the page.
//!
//! The page draws them through the ordinary routes, so they get no more rights than any request.
//! What a cron job says about its machine is therefore translated here: paths come to count from
//! the folder, and the daemon, font files and the output are left out.

use std::path::Path;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_catalogue::Pick;
use rrdgraph_draw::font::has_font_ending;
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::{Command, Defaults, Draft};
use rrdgraph_engine::syntax;
use rrdgraph_system::batch;
use rrdgraph_system::command::{Arguments, Invocation};
use rrdgraph_system::context::Hosted;
use serde::Serialize;
use serde_json::json;

use super::App;
use super::form::Form;
use super::problem::Problem;
use super::reply::Reply;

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
        let panel = line.and_then(|line| batch::split(&line)).and_then(|(verb, words)| {
            match Invocation::new(verb, &words).arguments {
                Arguments::Script(Command::Graph | Command::ShortGraph, scanned) => {
                    graph_panel(scanned, folder, defaults)
                }
                Arguments::Query(arguments) => {
                    let (output, link) = arguments.into_link()?;
                    Ok(Panel {
                        title: title(link.get("title"), &output),
                        content: Content::Link(link.to_query_string()),
                    })
                }
                _ => bail!("'{}' draws no graph", verb.word()),
            }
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

fn graph_panel(scanned: syntax::Scanned, folder: &Path, defaults: &Defaults) -> Result<Panel> {
    let (mut draft, operands) = syntax::draft(Command::Graph, scanned, defaults)?;
    let output = draft.output.clone().ok_or_else(|| error!("missing filename"))?;
    let options = &mut draft.options;
    (options.daemon, options.imginfo, options.interactive, options.lazy) = Default::default();
    for font in &mut options.fonts {
        font.description.take_if(|name| name.contains('/') || has_font_ending(name));
    }
    let standing = syntax::standing_options(Command::Graph, defaults)?;
    let mut arguments =
        syntax::option_words(Command::Graph, &draft.options, &standing, &draft.clock);
    for operand in operands {
        arguments.push(match Pick::of(&operand, |name| raw::path(name).exists()) {
            Some(pick) => Pick { file: relocated(&pick.file, folder)?, ..pick }.word(),
            None if operand.starts_with("DEF:") => relocated_def(operand, &draft, folder)?,
            None => operand,
        });
    }
    let own_title = draft.options.title.as_ref().map(|title| &*title.string);
    Ok(Panel { title: title(own_title, &output), content: Content::Arguments(arguments) })
}

/// The graph's own, or else the name of its picture.
fn title(own: Option<&str>, output: &str) -> String {
    let stem = raw::decode_os(raw::path(output).file_stem().unwrap_or_default());
    raw::readable(own.unwrap_or(&stem)).replace("\\n", " ")
}

/// A DEF needs no other element, so it is a script by itself. The others may need an automatic graph's series.
fn relocated_def(argument: String, draft: &Draft, folder: &Path) -> Result<String> {
    let mut script = syntax::script(draft.clone(), vec![argument])?;
    if let Element::Def(def) = &mut script.elements[0] {
        (def.file, def.daemon) = (relocated(&def.file, folder)?, None);
    }
    Ok(syntax::element_word(&script.elements[0], &script))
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
