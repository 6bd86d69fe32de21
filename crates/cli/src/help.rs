//! `--help` and `--version`, and the commands' descriptions for the manual and completions.

use std::process::ExitCode;

use clap::{Arg, ArgAction, Command, ValueHint};
use rrdgraph_engine::{script, syntax};
use rrdgraph_system::command::Verb;
use rrdgraph_system::reading;

use crate::SUBCOMMANDS;
use crate::arguments::spelt;
use crate::streams::{Detail, finish};

const VERSION: &str = env!("CARGO_PKG_VERSION");

const GRAPH_USAGE: &str = "\
rrdgraph FILE DATA[:SOURCE,...]... [OPTION...]
       rrdgraph [graph|graphv] FILE [OPTION...] ELEMENT...
       rrdgraph COMMAND ...";

const GRAPH_ABOUT: &str =
    "Draw RRD or CSV files: automatically, or from elements as rrdtool graph does";

const EXAMPLES: &str = "\
Examples:
  rrdgraph load.png sys.rrd:load --period yesterday
  rrdgraph load.png --start -1d DEF:load=sys.rrd:load:AVERAGE 'LINE2:load#cc0000:Load'
  rrdgraph serve /var/lib/collectd/rrd

FILE is the picture, and - is stdout. Without the word graph, its ending picks the format.
DATA is a file to draw with no element typed; --explain prints the elements that were chosen.
graphv also prints the picture's geometry. A lone - reads commands from stdin.
A front end that runs rrdtool needs the link that rrdgraph link sets up, not this name.";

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
  CELL:vdef:heading[:unit]    COMMENT:text
  TEXTALIGN:left|right|center|justified    XPORT:series[:legend]

A colon in text is written \\: and a legend may end in \\l, \\r, \\c or \\j to end its line.";

/// The options of a script. Clap only describes them: rrdtool's rules parse them.
fn with_options(command: Command, kind: script::Command) -> Command {
    let options =
        syntax::options(kind).map(|(heading, option)| spelt(option.spelling).help_heading(heading));
    let rest = Arg::new("ELEMENT").action(ArgAction::Append).num_args(0..).hide(true);
    command.no_binary_name(true).disable_help_flag(true).args(options).arg(rest)
}

fn graph() -> Command {
    let command = Command::new("rrdgraph").version(VERSION).disable_version_flag(true);
    let command = with_options(command, script::Command::Graph).override_usage(GRAPH_USAGE);
    let first_screen = format!("{}\n{EXAMPLES}", list_of_commands());
    let template = "{about}\n\n{usage-heading} {usage}\n\n{before-help}{all-args}{after-help}";
    command
        .about(GRAPH_ABOUT)
        .before_help(first_screen)
        .after_help(ELEMENTS)
        .help_template(template)
}

/// Each with its one line, and those that only read on a line together.
fn list_of_commands() -> String {
    let line = |name: &str, about: &str| format!("  {name:<9}{}\n", about.trim_end_matches('.'));
    let own = own_commands()
        .map(|it| line(it.get_name(), &it.get_about().unwrap_or_default().to_string()));
    let reading = reading::Command::ALL.map(reading::Command::word).join(", ");
    format!(
        "Commands, each with its own --help:\n{}  {reading}: as in rrdtool\n",
        String::from_iter(own)
    )
}

fn xport() -> Command {
    with_options(Command::new("xport"), script::Command::Xport)
        .override_usage("rrdgraph xport [OPTION...] ELEMENT... XPORT:series[:legend]...")
        .about("Print series as XML, JSON or CSV, as rrdtool xport does.")
}

fn reading(command: reading::Command) -> Command {
    use reading::Command::{Dump, Fetch, First, Info, Last, LastUpdate, List};
    let (operands, about) = match command {
        Info => ("FILE", "Print the header of an RRD file, as rrdtool info does."),
        Fetch => ("FILE CF", "Print the rows of one archive, as rrdtool fetch does."),
        Last => ("FILE", "Print the time of the last update, as rrdtool last does."),
        First => ("FILE", "Print the time of an archive's oldest row, as rrdtool first does."),
        LastUpdate => {
            ("FILE", "Print the last update's time and inputs, as rrdtool lastupdate does.")
        }
        Dump => ("FILE [OUT]", "Write a whole RRD file as XML, as rrdtool dump does."),
        List => ("PATH", "List the RRD files in a folder, as rrdtool list does."),
    };
    Command::new(command.word())
        .override_usage(format!("rrdgraph {} {operands} [OPTION...]", command.word()))
        .about(about)
        .disable_help_flag(true)
        .args(command.flags().iter().map(|flag| spelt(flag.spelling())))
        .arg(Arg::new("OPERAND").num_args(1..).value_hint(ValueHint::AnyPath).hide(true))
}

/// Those that do more than read.
fn own_commands() -> impl Iterator<Item = Command> {
    let verbs = [
        xport(),
        #[cfg(feature = "prometheus")]
        rrdgraph_system::command::query::command(),
    ];
    SUBCOMMANDS.iter().map(|it| it.command()).chain(verbs)
}

/// The graph command, and then each of the others.
pub fn commands() -> Vec<Command> {
    [graph()].into_iter().chain(own_commands()).chain(reading::Command::ALL.map(reading)).collect()
}

pub fn show(verb: Verb) -> ExitCode {
    let mut command = match verb {
        Verb::Xport => xport(),
        Verb::Read(command) => reading(command),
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
