//! `--help` and `--version`, and the commands' descriptions for the manual and completions.

use std::process::ExitCode;

use rrdgraph_engine::script::options::{self, Command};

use super::streams::{Detail, finish};
use crate::command::Verb;

const VERSION: &str = env!("CARGO_PKG_VERSION");

const GRAPH_USAGE: &str = "\
rrdgraph FILE DATA[:SOURCE,...]... [OPTION...]
       rrdgraph FILE [OPTION...] [ELEMENT...]
       rrdgraph graph|graphv FILE [OPTION...] [ELEMENT...]
       rrdgraph inspect|xport|query|serve|site|batch|test|compare|link --help
       rrdgraph info|fetch|last|first|lastupdate|dump|list FILE ...
       rrdgraph -";

const GRAPH_ABOUT: &str = "\
Draw a graph of RRD or CSV files: automatically, or from elements as rrdtool graph does.

FILE is the picture; - is stdout. Without the word graph, its extension picks the format.
DATA is a file to draw with no element typed; --explain prints the elements that were chosen.
graphv also prints the picture's geometry. A lone - reads commands from stdin.
A front end that runs rrdtool needs the link that rrdgraph link sets up, not this name.

  rrdgraph load.png sys.rrd:load --period yesterday
  rrdgraph load.png --start -1d DEF:load=sys.rrd:load:AVERAGE 'LINE2:load#cc0000:Load'";

const ELEMENTS: &str = "\
Elements:
  DEF:name=file:source:CF[:step=S][:start=T][:end=T][:reduce=CF][:daemon=A]
  CDEF:name=RPN
  VDEF:name=series,[parameter,]FUNCTION
  SHIFT:series:seconds
  LINE[width]:value[#colour][:legend][:STACK][:skipscale][:dashes[=on,off]][:yaxis=2]
  AREA:value[#colour[#colour2]][:legend][:STACK][:skipscale][:gradheight=N][:yaxis=2]
  TICK:series#colour:fraction[:legend]
  HRULE:value#colour[:legend][:dashes]    VRULE:time#colour[:legend][:dashes]
  PRINT:vdef:format    GPRINT:vdef:format    PRINT:series:CF:format    GPRINT:series:CF:format
  COMMENT:text    TEXTALIGN:left|right|center|justified    XPORT:series[:legend]

A colon in text is written \\: and a legend may end in \\l, \\r, \\c or \\j to end its line.";

fn graph() -> clap::Command {
    let command = options::command(Command::Graph).version(VERSION).disable_version_flag(true);
    command.override_usage(GRAPH_USAGE).about(GRAPH_ABOUT).after_help(ELEMENTS)
}

fn xport() -> clap::Command {
    options::command(Command::Xport)
        .name("xport")
        .override_usage("rrdgraph xport [OPTION...] ELEMENT... XPORT:series[:legend]...")
        .about("Print series as XML or JSON, as rrdtool xport does.")
}

/// The graph command, and then each of the others.
pub fn commands() -> Vec<clap::Command> {
    let mut commands = vec![
        graph(),
        xport(),
        super::batch::command(),
        super::inspect::command(),
        #[cfg(feature = "compare")]
        super::compare::command(),
        #[cfg(feature = "compare")]
        super::test::command(),
        super::link::command(),
        #[cfg(feature = "prometheus")]
        super::query::command(),
        #[cfg(feature = "serve")]
        super::serve::command(),
        #[cfg(feature = "serve")]
        super::site::command(),
    ];
    commands.extend(crate::reading::Command::ALL.map(super::reading::command));
    commands
}

pub fn show(verb: Verb) -> ExitCode {
    let mut command = match verb {
        Verb::Xport => xport(),
        Verb::Read(command) => super::reading::command(command),
        _ => graph(),
    };
    print(command.render_help().to_string())
}

pub fn show_version() -> ExitCode {
    print(format!("rrdgraph {VERSION}\n"))
}

fn print(text: String) -> ExitCode {
    finish(Ok(text.into_bytes()).into(), Detail::Explained)
}
