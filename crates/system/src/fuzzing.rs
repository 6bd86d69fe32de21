//! The entries for the targets in `fuzz/`. An error is a proper outcome, and only a panic or a
//! hang is a fault.
//!
//! Whatever the input, nothing here writes a file, opens a socket or reads a file that the caller
//! has not named.

use std::hint::black_box;
use std::path::Path;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::number::template::Template;
use rrdgraph_base::raw;
use rrdgraph_base::time::{self, Spec};
use rrdgraph_base::words;
use rrdgraph_draw::text::{self, Font, Style};
use rrdgraph_engine::report::imginfo;
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::{Command, Script};
use rrdgraph_engine::syntax;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::Request;

use crate::command::{Invocation, Verb};
use crate::context::{Context, Hosted};
use crate::daemon;
use crate::reading;

#[cfg(feature = "prometheus")]
pub use rrdgraph_stack::fuzz as stack;

/// Larger pictures only slow a fuzzer down.
const MOST_PIXELS: f64 = 2e6;

/// A fixed clock in a zone with daylight saving, and the bundled fonts alone.
pub fn context() -> Context {
    let variables = [
        ("TZ", "CET-1CEST,M3.5.0,M10.5.0/3"),
        ("RRDGRAPH_NOW", "1712147696"),
        ("RRDGRAPH_FONTS", "bundled"),
    ];
    Context::from_variables(|name| {
        rrdgraph_base::keyword::find(&variables, name).map(str::to_owned)
    })
}

/// Parses the words of a line as the arguments of each command.
pub fn arguments(line: &[u8], context: &Context) {
    let Some(words) = words_of(&raw::decode(line)) else { return };
    for command in [Command::ShortGraph, Command::Xport] {
        show(syntax::parse(command, &words, &context.defaults()));
    }
    for command in reading::Command::ALL {
        show(reading::Arguments::parse(command, command.scan(&words), context));
    }
}

/// Reads the bytes as an RRD file, with each of the read-only commands.
pub fn reading(bytes: &[u8], context: &Context) {
    let rrd = reading::Rrd::in_memory(bytes, "a.rrd", context);
    show(rrd.info());
    show(rrd.summary());
    show(rrd.last_update());
    show(rrd.first(1));
    show(rrd.dump(Default::default(), std::io::sink()));
    show(rrd.last().and_then(|end| rrd.fetch(Cf::Maximum, end.saturating_sub(9000)..=end, 600)));
}

/// Runs the words of a line as `graphv` and as `xport`. `$/` stands for the folder `samples`.
///
/// Returns how many of the two ran: one that would reach anything else is passed over.
pub fn command(line: &[u8], samples: &str, context: &Context) -> usize {
    let Some(words) = words_of(&raw::decode(line)) else { return 0 };
    let located = words.iter().map(|word| word.replace("$/", &format!("{samples}/")));
    let words: Vec<_> = ["-".to_owned()].into_iter().chain(located).collect();
    [(Verb::Graphv, Command::Graph, &words[..]), (Verb::Xport, Command::Xport, &words[1..])]
        .into_iter()
        .filter(|(_, command, words)| {
            syntax::parse(*command, words, &context.defaults())
                .is_ok_and(|script| is_confined(&script, samples) && is_small(&script))
        })
        .inspect(|(verb, _, words)| {
            Invocation::new(*verb, words).capture(context).error.into_iter().for_each(explain)
        })
        .count()
}

/// Draws a data file with no element typed, and exports it by day.
pub fn automatic(file: &str, context: &Context) {
    let runs = [(Verb::Graphv, ["-", file, "-w400"]), (Verb::Xport, ["--csv", file, "--per=day"])];
    for (verb, words) in runs {
        Invocation::new(verb, &words.map(str::to_owned))
            .capture(context)
            .error
            .into_iter()
            .for_each(explain);
    }
}

/// The name of a zone can be the path of any file.
fn words_of(line: &str) -> Option<Vec<String>> {
    words::split(line).filter(|words| !words.iter().any(|word| word.starts_with("--timezone")))
}

fn is_confined(script: &Script, samples: &str) -> bool {
    let is_sample =
        |file: &Path| file.parent() == Some(samples.as_ref()) && file.extension().is_some();
    let stays_inside = |element: &Element| match element {
        Element::Def(def) => def.daemon.is_none() && is_sample(def.file.as_ref()),
        _ => true,
    };
    matches!(script.output.as_deref(), Some("-") | None)
        && script.options.daemon.is_none()
        && script.elements.iter().all(stays_inside)
}

fn is_small(script: &Script) -> bool {
    let options = &script.options;
    options.width() as f64 * options.height() as f64 * script.look().zoom.powi(2) <= MOST_PIXELS
}

/// Resolves `START|END`.
pub fn times(bytes: &[u8], context: &Context) {
    let text = raw::decode(bytes);
    let (start, end) = text.split_once('|').unwrap_or((&text, "now"));
    show(context.clock(None, None).and_then(|clock| {
        time::resolve(&Spec::parse(start, &clock)?, &Spec::parse(end, &clock)?, &clock)
    }));
}

/// Shows a value, which the first eight bytes give, by the rest as every kind of format.
pub fn formats(bytes: &[u8], context: &Context) {
    let Some((value, format)) = bytes.split_first_chunk() else { return };
    let (value, format) = (f64::from_be_bytes(*value), &raw::decode(format));
    black_box(Template::parse(format).map(|t| t.fill(&t.directive.format(value), "k")));
    show(imginfo::line(format, "file", (1, 1)));
    show(time::duration(format, value, '.'));
    black_box(time::dashes(format));
    show(context.clock(None, None).map(|clock| time::timestamp(format, value, &clock)));
}

/// Lays the bytes out as Pango markup.
pub fn markup(bytes: &[u8], context: &Context) {
    let font = &Font { description: "DejaVu Sans Mono".to_owned(), points: 8.0 };
    let style = Style { markup: true, ..Style::new(font) };
    show(text::lay_out(&context.fonts, &raw::decode(bytes), style, 1.0));
}

/// Cuts a stream into lines, and those into words.
pub fn pipe_lines(bytes: &[u8]) {
    rrdgraph_base::text::lines(std::io::Cursor::new(bytes.to_vec()), 100)
        .for_each(|line| show(line.map(|line| words::split(&line))));
}

/// Reads rrdcached's reply to `info`, to `dump` and to a FETCH from 600 to 1200.
pub fn daemon_reply(mut bytes: &[u8]) {
    let mut nowhere = std::io::sink();
    let mut printer = rrdgraph_rrd::text::Printer::new(&mut nowhere, crate::output::unwritten, '.');
    show(daemon::read_info(&mut daemon::Reply::new(&mut &*bytes, ""), &mut |key, item| {
        printer.entry(key, &item)
    }));
    show(daemon::read_dump(
        &mut daemon::Reply::new(&mut &*bytes, ""),
        Default::default(),
        &mut printer,
    ));
    let names = &["out", "in"];
    let request = Request {
        file: "a",
        cf: Cf::Average,
        start: 600,
        end: 1200,
        step: 1,
        names,
        reduction: rrdgraph_rrd::request::Reduction::None,
    };
    show(daemon::read_reply(
        &mut daemon::Reply::new(&mut bytes, ""),
        &request,
        &Default::default(),
    ));
}

fn show<T>(result: Result<T>) {
    black_box(result.map_err(explain).ok());
}

/// Wording an error slices the user's text, which can go wrong too.
fn explain(error: Error) {
    black_box(format!("{error:#}"));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs(line: &str) -> usize {
        command(line.as_bytes(), "../../golden/rrd", &context())
    }

    #[test]
    fn only_commands_that_stay_among_the_samples_run() {
        assert_eq!(runs("DEF:a=$/net.rrd:in:AVERAGE XPORT:a"), 2);
        for escape in [
            "DEF:a=absent.rrd:in:AVERAGE",
            "DEF:a=$/../absent.rrd:in:AVERAGE",
            "DEF:a=$/..:in:AVERAGE",
            "DEF:a=$/net.rrd:in:AVERAGE:daemon=./absent",
            "-d./absent COMMENT:a",
            "--time'zone'=UTC COMMENT:a",
        ] {
            assert_eq!(runs(escape), 0, "{escape}");
        }
    }
}
