//! The options of `rrdgraph query`. Most are other spellings of the parameters of a link.

use clap::{Arg, ArgAction, ArgMatches, Command};
use rrdgraph_base::error::{Error, error};
use rrdgraph_base::locale::Locale;
use rrdgraph_stack::Parameters;

use super::server_arguments;

struct Spelling {
    /// The option, and then its forms for single axes if it has any.
    longs: &'static [&'static str],
    short: Option<char>,
    parameter: &'static str,
    /// Empty for a flag.
    value: &'static str,
    help: &'static str,
}

const fn option(
    longs: &'static [&'static str],
    short: Option<char>,
    parameter: &'static str,
    value: &'static str,
    help: &'static str,
) -> Spelling {
    Spelling { longs, short, parameter, value, help }
}

macro_rules! per_axis {
    ($long:literal) => {
        per_axis!($long, "" ".0" ".1" ".2" ".3" ".4")
    };
    ($long:literal, $($suffix:literal)*) => {
        &[$(concat!($long, $suffix)),*]
    };
}

#[rustfmt::skip]
const TIME: &[Spelling] = &[
    option(&["start"], Some('s'), "s", "TIME", "Where the graph starts [default: e-3h]"),
    option(&["end"], Some('e'), "e", "TIME", "Where the graph ends [default: now]"),
    option(&["period"], None, "period", "PERIOD", "Start and end at once, such as yesterday, 'last month' or 2024-03"),
    option(&["step"], Some('S'), "step", "DURATION", "Puts the points at least this far apart"),
    option(&["min-step"], None, "min_step", "DURATION", "The finest step there is data for [default: 1m]"),
    option(&["now"], None, "now", "TIME", "Takes this for the present"),
    option(&["timezone"], None, "tz", "ZONE", "A name or offset; repeat it for more time axes [default: local]"),
];

#[rustfmt::skip]
const PICTURE: &[Spelling] = &[
    option(&["imgformat"], Some('a'), "format", "FORMAT", "png, svg, pdf, eps, csv, txt, json or stats.json [default: by FILE's ending, or png]"),
    option(&["width"], Some('w'), "w", "PIXELS", "From 64 to 2000 [default: 700]"),
    option(&["height"], Some('h'), "h", "PIXELS", "From 64 to 1000 [default: 300]"),
    option(&["layout"], None, "layout", "LAYOUT", "What the size measures: canvas, image, iw or ih [default: canvas]"),
    option(&["title"], Some('t'), "title", "TEMPLATE", "May use the labels that all lines share"),
    option(&["look"], None, "look", "LOOK", "classic or modern [default: classic]"),
    option(&["zoom"], Some('m'), "zoom", "FACTOR", "Magnifies everything, from 0.1 to 10 times [default: 1]"),
    option(&["interactive"], None, "interactive", "", "Makes an SVG for the web, with values on hover"),
    option(&["theme"], None, "theme", "THEME", "light, dark or classic [default: light]"),
    option(&["no-legend"], Some('g'), "no_legend", "", "Leaves out the legend"),
    option(&["no-legend-stats"], None, "no_legend_stats", "", "Leaves the statistics out of the legend"),
    option(&["only-graph"], Some('j'), "only_graph", "", "Draws the plot area alone"),
    option(&["axis-per-line"], None, "axis_per_line", "", "Gives each of up to four lines its own axis"),
    option(&["hints"], None, "hints", "LIST", "ambiguous-multi-y keeps several axes in the text colour"),
];

#[rustfmt::skip]
const AXES: &[Spelling] = &[
    option(per_axis!("lower-limit"), Some('l'), "l", "BOUND", "A number, auto-style or auto-data [default: auto-style]"),
    option(per_axis!("upper-limit"), Some('u'), "u", "BOUND", "The same for the top"),
    option(per_axis!("vertical-label"), Some('v'), "ylabel", "TEMPLATE", "May use the labels that the axis's lines share"),
    option(per_axis!("scale"), None, "scale", "SCALE", "linear, log, pow2 or sqrt [default: linear]"),
    option(per_axis!("logarithmic"), Some('o'), "o", "", "Short for --scale log"),
    option(per_axis!("tick-labels"), None, "tick_labels", "UNITS", "decimal, binary, duration or off [default: decimal]"),
    option(per_axis!("stack"), None, "stack", "", "Stacks the lines that have no style of their own"),
    option(per_axis!("palette"), None, "palette", "PALETTE", "A name or colors:f00,00f, with or without hash: before it"),
    option(per_axis!("sort"), None, "sort", "KEY", "legend, min, max, avg, total, last or count"),
    option(per_axis!("order"), None, "order", "ORDER", "asc or desc [default: asc]"),
];

const GROUPS: [(&str, &[Spelling]); 3] = [
    ("Time", TIME),
    ("Output", PICTURE),
    ("Axes (add .0 to .4 for one axis, as in --upper-limit.1 100)", AXES),
];

const EXAMPLES: &str = "\
Examples:
  rrdgraph query load.png 'node_load1,$instance,:legend,4,f00,:color' --start e-1d
  rrdgraph query - 'q=sum(up)&s=e-1w&format=csv' --prometheus http://localhost:9090";

pub fn command() -> Command {
    let flag = |long, help| Arg::new(long).long(long).action(ArgAction::SetTrue).help(help);
    let font = Arg::new("font")
        .long("font")
        .short('n')
        .value_name("TAG:SIZE:FONT")
        .action(ArgAction::Append)
        .help("Font of DEFAULT, TITLE, AXIS, UNIT or LEGEND; size 0 keeps the size")
        .help_heading("Output");
    let spelt = GROUPS.iter().flat_map(|&(heading, options)| {
        options.iter().flat_map(Spelling::arguments).map(move |arg| arg.help_heading(heading))
    });
    let expression = Arg::new("expression")
        .value_name("EXPRESSION")
        .help("PromQL, an expression of the stack language, or a Byblos link");
    Command::new("query")
        .bin_name("rrdgraph query")
        .about("Graph Prometheus queries")
        .after_help(EXAMPLES)
        .args_override_self(true)
        .disable_help_flag(true)
        .arg(Arg::new("file").value_name("FILE").required(true).help("The output, or - for stdout"))
        .arg(expression.required(true).allow_hyphen_values(true))
        .arg(Arg::new("help").long("help").action(ArgAction::Help).help("Print help"))
        .arg(flag("check", "Only validate the command: ask no server and write nothing"))
        .arg(flag("quiet", "Print no warnings"))
        .args(server_arguments())
        .args(spelt)
        .arg(font)
}

impl Spelling {
    fn arguments(&self) -> impl Iterator<Item = Arg> {
        self.longs.iter().enumerate().map(|(index, &long)| {
            let arg = Arg::new(long).long(long).help(self.help);
            let arg = if index == 0 { arg.short(self.short) } else { arg.hide(true) };
            let action = if self.parameter == "tz" { ArgAction::Append } else { ArgAction::Set };
            match self.value {
                "" => arg.action(action).num_args(0).default_missing_value("1"),
                value => arg.action(action).value_name(value).allow_hyphen_values(true),
            }
        })
    }
}

/// What the options and then the expression say, in the terms of a link.
pub fn parameters(matches: &ArgMatches, locale: &Locale) -> Parameters {
    let mut parameters = Parameters::default();
    for option in GROUPS.iter().flat_map(|(_, options)| *options) {
        for long in option.longs {
            let name = [option.parameter, &long[option.longs[0].len()..]].concat();
            let values = matches.get_many::<String>(long).into_iter().flatten();
            values.for_each(|value| parameters.add(&name, &locale.readable(value)));
        }
    }
    let expression = matches.get_one::<String>("expression").map_or("", String::as_str);
    parameters.or(Parameters::parse(&locale.readable(expression)))
}

/// Puts clap's complaint in the form of the other errors.
pub fn reworded(fault: &clap::Error, arguments: &[String]) -> Error {
    let command = command();
    let longs: Vec<_> = command.get_arguments().filter_map(Arg::get_long).collect();
    // An expression may start with a minus, so clap can mistake a misspelt option for one.
    let mut typed = arguments.iter().filter_map(|text| text.strip_prefix("--")?.split('=').next());
    if let Some(name) = typed.find(|name| !name.is_empty() && !longs.contains(name)) {
        let options = longs.iter().map(|long| format!("--{long}"));
        return error!("invalid option '--{name}'").suggest(&format!("--{name}"), options);
    }
    let text = fault.to_string();
    let summary = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    match summary.contains("://") {
        // It may have a password in it.
        true => error!("unexpected URL").hint("the server's address goes after --prometheus"),
        false => Error::new(summary.replace("\n ", "")).hint("see rrdgraph query --help"),
    }
}
