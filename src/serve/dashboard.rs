//! A batch file as a list of graphs for the page.
//!
//! The page draws them through the ordinary routes, so they get no more rights than any request.
//! What a cron job says about its machine is therefore translated here: paths come to count from
//! the folder, and the daemon, font files and the output are left out.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use rrdgraph_base::error::{Result, bail, error, reason};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::{raw, textfile, words};
use rrdgraph_draw::font::has_font_ending;
use rrdgraph_engine::script::options::{self, Command};
use rrdgraph_engine::script::{Defaults, is_element};
use serde::Serialize;
use serde_json::json;

use super::App;
use super::form::Form;
use super::problem::Problem;
use super::reply::Reply;

const LONGEST_LINE: usize = 1 << 20;

#[derive(Debug, Serialize)]
pub struct Panel {
    title: String,
    arguments: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
}

/// The file is read for each request, so that a change needs no restart.
pub fn list(app: &App, _: &Form, limits: Limits) -> Result<Reply, Problem> {
    let missing =
        || Problem::not_found("there is no dashboard").hint("give the server --graphs FILE");
    let file = app.graphs.as_ref().ok_or_else(missing)?;
    let defaults = app.confinement.visit(limits).context.defaults();
    let graphs = read(file, app.confinement.folder.path(), &defaults).map_err(Problem::internal)?;
    Ok(Reply::json(&json!({ "graphs": graphs })))
}

pub fn read(file: &Path, folder: &Path, defaults: &Defaults) -> Result<Vec<Panel>> {
    let unopened = |cause| error!(Io: "opening '{}': {}", file.display(), reason(&cause));
    let lines = textfile::lines(BufReader::new(File::open(file).map_err(unopened)?), LONGEST_LINE);
    let mut panels = Vec::new();
    for (number, line) in (1..).zip(lines) {
        let line = line?;
        if line.trim().is_empty() || line.trim_start().starts_with('#') {
            continue;
        }
        panels.push(panel(&line, folder, defaults).unwrap_or_else(|error| Panel {
            title: format!("Line {number}"),
            arguments: Vec::new(),
            problem: Some(format!("line {number}: {error}")),
        }));
    }
    Ok(panels)
}

fn panel(line: &str, folder: &Path, defaults: &Defaults) -> Result<Panel> {
    let words = words::split(line).ok_or_else(|| error!("a quote is not closed"))?;
    let mut arguments = match words.first().map(String::as_str) {
        Some(verb @ ("xport" | "query")) => bail!("only graphs of files are shown, not {verb}"),
        Some("graph" | "graphv") => without_machine_options(&words[1..]),
        _ => without_machine_options(&words),
    };
    let (options, rest) = options::parse(Command::Graph, &arguments, defaults)?;
    let (output, rest) = rest.split_first().ok_or_else(|| error!("missing filename"))?;
    if let Some(place) = arguments.iter().position(|argument| argument == output) {
        arguments.remove(place);
    }
    for argument in arguments.iter_mut().filter(|argument| rest.contains(argument)) {
        if argument.starts_with("DEF:") {
            *argument = relocated_def(argument, folder)?;
        } else if !is_element(argument) {
            *argument = relocated_pick(argument, folder)?;
        }
    }
    let name = || raw::decode_os(raw::path(output).file_stem().unwrap_or_default());
    let title = raw::readable(&options.title.unwrap_or_else(name)).replace("\\n", " ");
    Ok(Panel { title, arguments, problem: None })
}

fn without_machine_options(words: &[String]) -> Vec<String> {
    let (mut kept, mut words) = (Vec::new(), words.iter());
    while let Some(word) = words.next() {
        let (name, attached) = match word.split_once('=') {
            Some((name, value)) if word.starts_with("--") => (name, value),
            _ if word.starts_with("--") => (word.as_str(), ""),
            _ => word.split_at_checked(2).unwrap_or((word, "")),
        };
        let mut value = || match attached {
            "" => words.next().map_or("", String::as_str),
            attached => attached,
        };
        match name {
            "--interactive" => {}
            "--daemon" | "-d" | "--imginfo" | "-f" => _ = value(),
            "--font" | "-n" => kept.extend([name, without_font_file(value())].map(str::to_owned)),
            _ => kept.push(word.clone()),
        }
    }
    kept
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

/// `FILE` or `FILE:SOURCE` of an automatic graph.
fn relocated_pick(pick: &str, folder: &Path) -> Result<String> {
    match pick.rsplit_once(':').filter(|_| !raw::path(pick).exists()) {
        Some((file, source)) => Ok(format!("{}:{source}", relocated(file, folder)?)),
        None => relocated(pick, folder),
    }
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
