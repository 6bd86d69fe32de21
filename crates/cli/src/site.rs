//! `rrdgraph site`: its options.

use std::process::ExitCode;
use std::time::Duration;

use clap::{Arg, ArgMatches, Command, ValueHint};
use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_web::site;

use crate::arguments::{self, Subcommand, jobs_option};
use crate::serve::{confinement, daemon_option};
use crate::streams::{self, Detail};

const DETAILS: &str = "\
Each data file gets a graph of its day, week, month and year, light and dark. Run it from cron:
it redraws only what is out of date, replaces files whole, and removes only files that it made.

  rrdgraph site /var/lib/collectd/rrd /var/www/html/graphs";

pub const COMMAND: Subcommand = Subcommand { word: "site", describe, run: write, failure: 1 };

fn describe(command: Command) -> Command {
    let folder =
        |name, help| Arg::new(name).required(true).value_hint(ValueHint::DirPath).help(help);
    command
        .about("Write the graphs of a folder of RRD files as static pages")
        .after_help(DETAILS)
        .args([
            folder("DIR", "The folder of data files"),
            folder("OUT", "The folder for the pages, which is made if need be"),
            daemon_option(),
            jobs_option(),
        ])
}

fn write(matches: &ArgMatches) -> Result<ExitCode> {
    let confinement = confinement(matches, Duration::MAX)?;
    let out = arguments::path(matches, "OUT").unwrap_or_default();
    let report = site::write(&confinement, &out, arguments::jobs(matches))?;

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
