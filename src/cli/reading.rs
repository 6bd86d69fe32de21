//! The help of the read-only commands.

use clap::{Arg, ArgAction};

use crate::reading::{Command, Flag};

/// A command's description, for its help, its manual page and the completions.
pub fn command(command: Command) -> clap::Command {
    let (operands, about) = match command {
        Command::Info => ("FILE", "Print the header of an RRD file, as rrdtool info does."),
        Command::Fetch => ("FILE CF", "Print the rows of one archive, as rrdtool fetch does."),
        Command::Last => ("FILE", "Print the time of the last update, as rrdtool last does."),
        Command::First => {
            ("FILE", "Print the time of an archive's oldest row, as rrdtool first does.")
        }
        Command::LastUpdate => {
            ("FILE", "Print the last update's time and inputs, as rrdtool lastupdate does.")
        }
        Command::Dump => ("FILE [OUT]", "Write a whole RRD file as XML, as rrdtool dump does."),
        Command::List => ("PATH", "List the RRD files in a folder, as rrdtool list does."),
    };
    let operand = Arg::new("OPERAND").num_args(1..).value_hint(clap::ValueHint::AnyPath).hide(true);
    clap::Command::new(command.word())
        .override_usage(format!("rrdgraph {} {operands} [OPTION...]", command.word()))
        .about(about)
        .disable_help_flag(true)
        .args(command.flags().iter().copied().map(argument))
        .arg(operand)
}

fn argument(flag: Flag) -> Arg {
    let (short, long, value) = flag.spelling();
    let argument = Arg::new(long).long(long).short(short).help(match flag {
        Flag::Daemon => "Ask this rrdcached; RRDCACHED_ADDRESS by default",
        Flag::NoFlush => "Do not have rrdcached write its pending updates first",
        Flag::Start => "The start of the range; end-24h by default",
        Flag::End => "The end of the range; now by default",
        Flag::Resolution => "Prefer the archive with this step, such as 300, 5m or 1d",
        Flag::AlignStart => "Move the range back to begin on a multiple of the resolution",
        Flag::RraIndex => "The archive, counting from 0",
        Flag::Header => "How the XML names its grammar: dtd (the default), xsd or none",
        Flag::NoHeader => "The same as --header none",
        Flag::Recursive => "List the files in all folders below, too",
    });
    match value {
        Some(name) => argument.value_name(name),
        None => argument.action(ArgAction::SetTrue),
    }
}
