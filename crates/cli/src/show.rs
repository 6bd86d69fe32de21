//! `rrdgraph show`: graphs in the terminal.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::{ArgMatches, Command};
use rrdgraph_base::error::Result;
use rrdgraph_base::warning::Warning;
use rrdgraph_base::{ending, raw};
use rrdgraph_catalogue::{Catalogue, HostEntry, Pick, is_pattern};
use rrdgraph_engine::chart::terminal::Terminal;
use rrdgraph_engine::report::print::Dialect;
use rrdgraph_engine::script::{self, Draft, Format};
use rrdgraph_engine::syntax;
use rrdgraph_system::command::{Arguments, Invocation};
use rrdgraph_system::context::{Context, Hosted, process_variable};
use rrdgraph_system::is_rrd;
use rrdgraph_system::pipeline::{self, Loaded, Ready, Texts};

use crate::arguments::{Borrowed, Subcommand, data, flag, words};
use crate::streams;

const DETAILS: &str = "\
A terminal that speaks kitty's, iTerm2's or the sixel protocol gets a picture. Any other, and tmux, screen
or a pipe, gets text, in colour unless NO_COLOR is set.

The word may be left out before DATA with an option, as in: rrdgraph a.rrd --period yesterday";

pub const COMMAND: Subcommand = Subcommand { word: "show", describe, run, failure: 1 };

const OPTIONS: Borrowed = Borrowed {
    command: script::Command::ShortGraph,
    takes: |heading, name| {
        !matches!(heading, "Output" | "Accepted and ignored")
            && !matches!(name, "check" | "explain")
    },
};

fn describe(command: Command) -> Command {
    // `-h` is a graph's height.
    let help = flag("help", "Print help").action(clap::ArgAction::Help);
    command
        .about("Draw files, folders or patterns in the terminal")
        .after_help(DETAILS)
        .disable_help_flag(true)
        .arg(data())
        .args([flag("text", "Draw with characters, whatever the terminal can show"), help])
        .arg(flag(
            "list",
            "Draw nothing, and list each host's graphs by the titles that --graph takes",
        ))
        .args(OPTIONS.arguments())
}

/// Whether the first operand of the program is data, and none is named as a picture.
pub fn is_implied(arguments: &[String]) -> bool {
    let is_picture = |name: &str| matches!(Format::of_file(name), Some(Format::Picture(_)));
    if is_picture(&arguments[0]) {
        return false;
    }
    let operands = syntax::scan(script::Command::ShortGraph, arguments).operands;
    let Some(Pick { file, .. }) =
        operands.first().and_then(|(_, it)| Pick::of(it, |name| raw::path(name).exists()))
    else {
        return false;
    };
    let path = raw::path(&file);
    let is_named_as_data = ending::is_data(&file) || is_pattern(&file);
    let is_data = is_rrd(&path) || path.is_dir() || (operands.len() == 1 && is_named_as_data);
    is_data
        && !operands.iter().any(|(_, it)| {
            syntax::is_element(it) || is_picture(it) || ending::is_csv(it) && *it != operands[0].1
        })
}

fn run(matches: &ArgMatches) -> Result<ExitCode> {
    let context = Context::of_program().with_pipes();
    streams::warn(&context);
    let mut draft: Draft = OPTIONS.draft(matches, &context)?;
    if matches.get_flag("list") {
        let (catalogue, notes) = pipeline::catalogue_of(&draft, &words(matches, "DATA"), &context)?;
        streams::show_warnings(&Vec::from_iter(notes.into_iter().map(Warning::new)));
        return streams::print(list(&catalogue).as_bytes()).map(|()| ExitCode::SUCCESS);
    }
    (draft.output, draft.options.format) = (Some("-".to_owned()), Some(Format::PNG));
    let ready = Ready::of_data(draft, words(matches, "DATA"), &context)?;
    show(ready, matches.get_flag("text")).map(|()| ExitCode::SUCCESS)
}

fn list(catalogue: &Catalogue) -> String {
    let line = |indent, text: &str| format!("{indent}{}\n", raw::visible(&raw::readable(text)));
    let host = |host: &HostEntry| {
        let name = Some(&host.name).filter(|name| !name.is_empty()).map(|name| line("", name));
        String::from_iter(
            name.into_iter().chain(host.graphs.iter().map(|graph| line("  ", &graph.subject))),
        )
    };
    catalogue.hosts.iter().map(host).collect()
}

/// Shows the graph of a command that would write a PNG to a terminal. Nothing for any other.
pub fn in_place_of_png(invocation: &Invocation, context: &Context) -> Option<Result<()>> {
    let Arguments::Script(command, scanned) = &invocation.arguments else { return None };
    let scanned = io::stdout().is_terminal().then(|| scanned.clone())?;
    let (draft, operands) = syntax::draft(*command, scanned, &context.defaults()).ok()?;
    if draft.format() != Format::PNG || draft.options.explain || draft.options.check {
        return None;
    }
    match Ready::of(draft, operands, context) {
        Ok(ready) if !ready.script.draws() => None,
        ready => Some(ready.and_then(|ready| show(ready, false))),
    }
}

fn show(ready: Ready, is_text: bool) -> Result<()> {
    let loaded = ready.load()?.faultless()?;
    let texts = loaded.texts(Dialect::default())?;
    let picture = if is_text { None } else { picture(&loaded, &texts) };
    streams::print(picture.unwrap_or_else(|| loaded.characters(&texts, terminal()))?.as_bytes())?;
    streams::show_warnings(&loaded.warnings());
    Ok(())
}

/// Nothing if the terminal shows none.
#[cfg(feature = "terminal")]
fn picture(loaded: &Loaded, texts: &Texts) -> Option<Result<String>> {
    let protocol = crate::screen::Protocol::of_terminal()?;
    let figure = loaded.sound_figure(texts, rrdgraph_draw::render::Format::Png, false);
    Some(figure.and_then(|figure| protocol.encode(&figure, loaded.limits())))
}

#[cfg(not(feature = "terminal"))]
fn picture(_: &Loaded, _: &Texts) -> Option<Result<String>> {
    None
}

fn terminal() -> Terminal {
    let size = rustix::termios::tcgetwinsize(io::stdout()).ok().filter(|size| size.ws_col > 0);
    let columns =
        size.map(|it| it.ws_col.into()).or_else(|| process_variable("COLUMNS")?.parse().ok());
    let is_plain = process_variable("NO_COLOR").is_some_and(|it| !it.is_empty())
        || process_variable("TERM").is_none_or(|it| it == "dumb");
    Terminal {
        columns: columns.unwrap_or(100).clamp(30, 400),
        rows: 13,
        has_color: io::stdout().is_terminal() && !is_plain,
    }
}
