//! `rrdgraph site`: its options.

use std::process::ExitCode;
use std::time::Duration;

use clap::{Arg, ArgMatches, Command, ValueHint, value_parser};
use rrdgraph_base::error::Result;
use rrdgraph_base::raw;

use super::batch::cores;
use super::serve::{confinement, daemon_option, run_command};
use super::streams::{self, Detail};
use crate::site;

const DETAILS: &str = "\
Each data file gets a graph of its day, week, month and year, light and dark. Run it from cron:
it redraws only what is out of date, replaces files whole, and removes only files that it made.

  rrdgraph site /var/lib/collectd/rrd /var/www/html/graphs";

pub fn command() -> Command {
    let folder =
        |name, help| Arg::new(name).required(true).value_hint(ValueHint::DirPath).help(help);
    Command::new("site")
        .bin_name("rrdgraph site")
        .about("Write the graphs of a folder of RRD files as static pages")
        .after_help(DETAILS)
        .args_override_self(true)
        .args([
            folder("DIR", "The folder of data files"),
            folder("OUT", "The folder for the pages, which is made if need be"),
            daemon_option(),
            Arg::new("jobs")
                .long("jobs")
                .short('j')
                .value_name("N")
                .value_parser(value_parser!(u16).range(1..=1024))
                .help("Draw at most this many at a time [default: one for each core]"),
        ])
}

/// Takes the arguments after the word `site`.
pub fn run(arguments: &[String]) -> ExitCode {
    run_command(command(), arguments, write)
}

fn write(matches: &ArgMatches) -> Result<ExitCode> {
    let confinement = confinement(matches, Duration::MAX)?;
    let out = raw::path(matches.get_one::<String>("OUT").map_or("", String::as_str));
    let jobs = matches.get_one::<u16>("jobs").map_or_else(cores, |&jobs| jobs.into());
    let report = site::write(&confinement, &out, jobs)?;

    streams::show_warnings(&report.warnings);
    let site::Report { written, kept, removed, .. } = report;
    if std::io::IsTerminal::is_terminal(&std::io::stdout()) {
        let index = raw::visible(&raw::decode_os(out.join("index.html")));
        streams::print(
            format!("{index}: {written} files written, {kept} kept, {removed} removed\n")
                .as_bytes(),
        )?;
    }
    let fail = |error| streams::fail(error, Detail::Explained);
    Ok(report.errors.iter().map(fail).fold(ExitCode::SUCCESS, |_, status| status))
}
