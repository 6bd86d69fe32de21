//! `rrdgraph stats`: a row of statistics for each series.

use std::process::ExitCode;

use clap::{ArgMatches, Command};
use rrdgraph_base::error::Result;
use rrdgraph_base::warning::Warning;
use rrdgraph_engine::script;
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::pipeline;

use crate::arguments::{Borrowed, Subcommand, data, flag, words};
use crate::streams;

const DETAILS: &str = "\
Each row has a series' minimum, average, maximum, last value and 95th percentile, its total if it has one
(traffic in bytes), and how much of the range is known. A port has a third row, of the greater of in and
out at each time.";

pub const COMMAND: Subcommand = Subcommand { word: "stats", describe, run, failure: 1 };

const OPTIONS: Borrowed = Borrowed {
    command: script::Command::Xport,
    takes: |heading, name| match heading {
        "Time and data" => {
            matches!(name, "period" | "start" | "end" | "now" | "timezone" | "daemon")
        }
        "Automatic graphs" => !matches!(name, "total" | "shape" | "no-statistics"),
        _ => heading == "CSV files",
    },
};

fn describe(command: Command) -> Command {
    command
        .about("Print the statistics of each series in files, folders or patterns")
        .after_help(DETAILS)
        .arg(data())
        .arg(flag("csv", "Print plain numbers as CSV").conflicts_with("json"))
        .arg(flag("json", "Print plain numbers as JSON"))
        .args(OPTIONS.arguments())
}

fn run(matches: &ArgMatches) -> Result<ExitCode> {
    let context = Context::of_program().with_pipes();
    streams::warn(&context);
    let draft = OPTIONS.draft(matches, &context)?;
    let mut warnings = draft.warnings.clone();
    let table = pipeline::statistics(draft, &words(matches, "DATA"), &context)?;
    let text = if matches.get_flag("csv") {
        warnings.extend(table.notes.iter().map(Warning::new));
        table.csv()
    } else if matches.get_flag("json") {
        table.json()
    } else {
        table.text()
    };
    streams::print(text.as_bytes())?;
    streams::show_warnings(&warnings);
    Ok(ExitCode::SUCCESS)
}
