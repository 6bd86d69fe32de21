//! What each command prints.

use std::io::{self, Write};

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_rrd::text::Printer;

use super::arguments::{Arguments, Command, Scanned};
use super::{LastUpdate, list};
use crate::context::Context;
use crate::output::unwritten;

impl Command {
    /// Prints as it goes, so a failure may come after output.
    pub fn run(self, scanned: Scanned, context: &Context, out: &mut dyn Write) -> Result<()> {
        let mut printer =
            Printer::new(out, unwritten, context.defaults.clock.locale.decimal_mark());
        let mut unreachable = Ok(());
        let printed = Arguments::parse(self, scanned, context).and_then(|arguments| {
            // Like rrdtool, this goes on without a daemon that is down, and reports that last.
            let mut daemon = arguments.daemon(context);
            if let Some(Err(error)) = daemon.map(|daemon| context.files.daemons()?.connect(daemon))
            {
                if self == Self::List && arguments.daemon.is_some() {
                    complain(&format!("Error connecting to rrdcached: {}\n", error.message()));
                    return Err(error);
                }
                (daemon, unreachable) = (None, Err(error));
            }
            self.print(&arguments, daemon, context, &mut printer)
        });
        if printed.is_err() && matches!(self, Self::First | Self::Last) {
            printer.text("-1\n");
        }
        let flushed = printer.flush();
        printed.and(unreachable).and(flushed)
    }

    fn print(
        self,
        arguments: &Arguments,
        daemon: Option<&str>,
        context: &Context,
        printer: &mut Printer,
    ) -> Result<()> {
        let Arguments { cf, resolution, archive, header, .. } = *arguments;
        let rrd = arguments.rrd(context).via(daemon);
        match (self, arguments.operands.get(1)) {
            (Self::Info, _) => rrd.entries(&mut |key, item| printer.entry(key, &item)),
            (Self::Fetch, _) => rrd.send_rows(cf, arguments.range.clone(), resolution, printer),
            (Self::Last, _) => print_lines([rrd.last()?.to_string()], printer),
            (Self::First, _) => print_lines([rrd.first(archive)?.to_string()], printer),
            (Self::LastUpdate, _) => print_last_update(&rrd.last_update()?, printer),
            (Self::Dump, Some(file)) => rrd.save_dump(header, file),
            (Self::Dump, None) => rrd.print_dump(header, printer)?.verdict,
            (Self::List, _) => match list::names(arguments, daemon, context) {
                Err(complaint) if daemon.is_none() => {
                    complain(complaint.message());
                    Ok(())
                }
                names => print_lines(names?, printer),
            },
        }
    }
}

fn print_lines(lines: impl IntoIterator<Item = String>, printer: &mut Printer) -> Result<()> {
    lines.into_iter().try_for_each(|line| {
        printer.text(&line);
        printer.end_line()
    })
}

fn print_last_update(update: &LastUpdate, printer: &mut Printer) -> Result<()> {
    update.inputs.iter().for_each(|(name, _)| printer.text(&format!(" {name}")));
    printer.text("\n\n");
    printer.stamp(update.time);
    update.inputs.iter().for_each(|(_, input)| printer.text(&format!(" {input}")));
    printer.end_line()
}

/// rrdtool's `list` puts its complaints on stderr as they are, even in pipe mode, and succeeds.
fn complain(text: &str) {
    let _ = io::stderr().write_all(&raw::encode(text));
}
