//! Every option: one entry feeds the parser, the help, the manual and the completions.

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::keyword;
use rrdgraph_base::number::parse::loose_integer;
use rrdgraph_base::time::Spec;
use rrdgraph_draw::font::Hinting;
use rrdgraph_draw::like::Like;

use super::values::{self, at_least_ten, finite, limit, word};
use super::{Command, FORMATS, Options};
use crate::chart::{Direction, Grid, Position, Rounding, Style, Theme, Transform};
use crate::data::Periods;

type Apply = fn(&mut Options, &str) -> Result<()>;

pub struct Opt {
    pub short: Option<char>,
    pub long: &'static str,
    /// What its value is called; a flag has none.
    pub value: Option<&'static str>,
    pub help: &'static str,
    /// The complaint, if it may not be repeated.
    pub once: Option<&'static str>,
    pub apply: Apply,
}

/// `opt!(['s'] "long" <"VALUE">, "Help", |options, value| effect)`; the letter and the value may be
/// left out, and the effect may fail with `?`.
macro_rules! opt {
    (@first $given:expr $(, $default:expr)?) => { $given };
    ($([$short:literal])? $long:literal $(<$value:literal>)?, $help:literal, |$o:pat_param $(, $v:ident)?| $effect:expr) => {
        Opt {
            short: opt!(@first $(Some($short),)? None),
            long: $long,
            value: opt!(@first $(Some($value),)? None),
            help: $help,
            once: None,
            apply: |$o, _value| {
                $(let $v = _value;)?
                $effect;
                Ok(())
            },
        }
    };
}

impl Opt {
    const fn once(self, complaint: &'static str) -> Self {
        Self { once: Some(complaint), ..self }
    }
}

/// A command's options, each with the heading of its group.
pub fn options(command: Command) -> impl Iterator<Item = (&'static str, &'static Opt)> {
    let groups = if command == Command::Xport { XPORT } else { GRAPH };
    groups.iter().flat_map(|&(heading, group)| group.iter().map(move |option| (heading, option)))
}

const GRAPH: &[(&str, &[Opt])] = &[
    ("Time and data", RANGE),
    ("Time and data", DATA),
    ("CSV files", CSV),
    ("Output", OUTPUT),
    ("Output", ROWS),
    ("Size", SIZE),
    ("Value range", LIMITS),
    ("Value axis", LEFT_AXIS),
    ("Right axis", RIGHT_AXIS),
    ("Time axis and grid", GRID),
    ("Text and legend", TEXT),
    ("Painting", PAINTING),
    ("Accepted and ignored", IGNORED),
];

const XPORT: &[(&str, &[Opt])] =
    &[("Time and data", RANGE), ("CSV files", CSV), ("Export", EXPORT), ("Export", ROWS)];

const RANGE: &[Opt] = &[
    opt!(['s'] "start" <"TIME">, "Start of the range [default: end-24h]",
        |o, v| o.start = values::time(v, &o.clock, "start")?),
    opt!(['e'] "end" <"TIME">, "End of the range [default: now]",
        |o, v| o.end = values::time(v, &o.clock, "end")?),
    opt!("period" <"PERIOD">, "Start and end at once, such as yesterday, 'last month', 2024-03 or 2024-W10",
        |o, v| [o.start, o.end] = Spec::period(v, &o.clock)?),
    // The next two are read before all others, because times depend on them.
    opt!("now" <"TIME">, "Pin the clock [default: $RRDGRAPH_NOW]", |_| {}),
    opt!("timezone" <"ZONE">, "Local zone, such as Europe/Berlin [default: $TZ]", |_| {}),
    opt!(['d'] "daemon" <"ADDRESS">, "Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]",
        |o, v| o.daemon = Some(v.to_owned()))
    .once("You cannot specify --daemon more than once."),
    opt!("exact-stats", "VDEF, PRINT and GPRINT use the finest archive that covers the range, at any width",
        |o| o.exact_stats = true),
    opt!("per" <"UNIT">, "Make each row an hour, day, week, month or year of the local calendar",
        |o, v| o.per = Some(keyword::choose(&Periods::UNITS, v, || error!("unknown period '{v}'"))?)),
    opt!("check", "Only validate the command: open no RRD and write nothing", |o| o.check = true),
    opt!("explain", "Print the whole command that an automatic graph stands for, and draw nothing", |o| o.explain = true),
    opt!("quiet", "Print no warnings", |o| o.quiet = true),
];

const CSV: &[Opt] = &[
    opt!("csv-time" <"COLUMN">, "Name or number of the column of times", |o, v| o.csv.time_column = Some(v.to_owned())),
    opt!("csv-dates" <"ORDER">, "dmy, mdy or ymd: how to read 01/02/03", |o, v| o.csv.set_date_order(v)?),
    opt!("csv-zone" <"ZONE">, "Zone of times without an offset [default: the local one]",
        |o, v| o.csv.zone = Some(o.clock.zone_named(v)?)),
    opt!("csv-decimal" <"MARK">, "point or comma: the decimal mark in 1,234 and 1.234", |o, v| o.csv.set_decimal_mark(v)?),
    opt!("csv-stamp" <"EDGE">, "end or start: where in its interval a row's time lies [default: end]",
        |o, v| o.csv.set_stamp(v)?),
    opt!("csv-gap" <"LENGTH">, "Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]",
        |o, v| o.csv.set_gap(v)?),
    opt!("csv-encoding" <"NAME">, "Such as shift_jis [default: UTF-8, UTF-16, or else Windows-1252]",
        |o, v| o.csv.set_encoding(v)?),
];

const DATA: &[Opt] = &[
    opt!(['S'] "step" <"SECONDS">, "Least seconds to a row [default: those of one pixel]",
        |o, v| o.step = loose_integer(v)),
    opt!(['Z'] "use-nan-for-all-missing-data", "A missing file, archive or data source gives unknown values",
        |o| o.missing_is_unknown = true),
    opt!("utc", "Show the time axis and :strftime in UTC", |o| o.utc = true),
];

const EXPORT: &[Opt] = &[
    opt!(['S'] "step" <"SECONDS">, "Least seconds to a row", |o, v| o.step = loose_integer(v)),
    opt!(['m'] "maxrows" <"ROWS">, "Choose a step that gives about this many rows at most [default: 400]",
        |o, v| (o.width, o.xport.limits_rows) = (at_least_ten(v, "maxrows below 10 rows")?, true)),
    opt!("json", "Write JSON, not XML", |o| o.xport.json = true),
    opt!(['t'] "showtime", "Put its time in every row", |o| o.xport.times = true),
    opt!("enumds", "Number the value tags of XML", |o| o.xport.numbered = true),
];

const ROWS: &[Opt] = &[
    opt!(
        "csv",
        "Write CSV for a spreadsheet, with ISO times and, unless --maxrows is given, every row",
        |o| o.xport.csv = true
    ),
    opt!("all-rows", "Export every row of the finest archive that covers the range", |o| o
        .xport
        .all_rows =
        true),
];

const OUTPUT: &[Opt] = &[
    opt!(['a'] "imgformat" <"FORMAT">, "PNG, SVG, PDF or EPS; for the data, XML, XMLENUM, JSON, JSONTIME, CSV, TSV or SSV",
        |o, v| o.given_format = Some(word(&FORMATS, v, "unsupported graphics format")?)),
    opt!(
        "interactive",
        "Make an SVG for the web: sized in pixels, with real text, and values on hover",
        |o| o.interactive = true
    ),
    opt!(['f'] "imginfo" <"FORMAT">, "Print the file's name, width and height by a format with %s, %lu and %lu",
        |o, v| o.imginfo = v.to_owned()),
    opt!(['z'] "lazy", "Keep a picture that is younger than one pixel's worth of time", |o| o.lazy = true),
    opt!("add-jsontime", "Make graphv also print the data, as JSONTIME", |o| o.add_json = true)
        .once("--add-jsontime can only be used once!"),
    opt!("graph-type" <"TYPE">, "TIME; XY is refused, as in rrdtool",
        |o, v| o.xy = word(&[("TIME", false), ("XY", true)], v, "unsupported graphics type")?),
];

const SIZE: &[Opt] = &[
    opt!(['w'] "width" <"PIXELS">, "Width of the plot area [default: 400]",
        |o, v| o.width = at_least_ten(v, "width below 10 pixels")?),
    opt!(['h'] "height" <"PIXELS">, "Height of the plot area [default: 100]",
        |o, v| o.height = at_least_ten(v, "height below 10 pixels")?),
    opt!(['D'] "full-size-mode", "Width and height are those of the whole picture", |o| o.full_size = true),
    opt!(['j'] "only-graph", "Draw the plot area alone", |o| o.only_graph = true),
    opt!(['m'] "zoom" <"FACTOR">, "Magnify everything [default: 1]", |o, v| o.look.zoom = values::zoom(v)?),
    opt!("border" <"PIXELS">, "Width of the picture's edge [default: 2]",
        |o, v| o.border = Some(loose_integer(v).clamp(0, i32::MAX.into()))),
];

const LIMITS: &[Opt] = &[
    opt!(['u'] "upper-limit" <"VALUE">, "Top of the range, unless the data goes higher",
        |o, v| o.left.bounds.upper = limit(v, "-u")?),
    opt!(['l'] "lower-limit" <"VALUE">, "Bottom of the range, unless the data goes lower",
        |o, v| o.left.bounds.lower = limit(v, "-l")?),
    opt!(['r'] "rigid", "Keep the limits, whatever the data", |o| o.left.bounds.rigid = true),
    opt!("allow-shrink", "With --rigid, still narrow the range to the data", |o| o
        .left
        .bounds
        .shrink =
        true),
    opt!(['A'] "alt-autoscale", "Follow the data closely at both ends", |o| round(o, Rounding::PadBoth)),
    opt!(['J'] "alt-autoscale-min", "Follow the data closely at the bottom", |o| round(o, Rounding::PadBottom)),
    opt!(['M'] "alt-autoscale-max", "Follow the data closely at the top", |o| round(o, Rounding::PadTop)),
    opt!(['o'] "logarithmic", "Use a logarithmic axis", |o| o.left.transform = Transform::Logarithmic),
];

fn round(options: &mut Options, rounding: Rounding) {
    options.left.bounds.rounding = rounding.max(options.left.bounds.rounding);
}

const LEFT_AXIS: &[Opt] = &[
    opt!(['v'] "vertical-label" <"TEXT">, "Caption of the axis", |o, v| o.left.caption.text = v.to_owned()),
    opt!("vertical-label-angle" <"DEGREES">, "Turn the caption: 90 reads upwards, 270 downwards [default: 90]",
        |o, v| o.left.caption.degrees = finite(v, "--vertical-label-angle")?),
    opt!(['b'] "base" <"BASE">, "1000 or 1024: the base of SI prefixes [default: 1000]",
        |o, v| o.left.base = values::base(v)?),
    opt!(['X'] "units-exponent" <"POWER">, "Fix the labels' power of ten: 0 for no prefix, 3 for k",
        |o, v| o.left.exponent = values::exponent(v)),
    opt!(['L'] "units-length" <"CHARACTERS">, "Room for the labels [default: 6]",
        |o, v| o.units_length = Some(loose_integer(v))),
    opt!("units" <"si">, "Use SI prefixes on a logarithmic axis",
        |o, v| o.left.logarithmic_prefixes =
            keyword::choose(&[("si", true)], v, || error!("invalid argument for --units: {v}"))?)
    .once("--units can only be used once!"),
    opt!(['y'] "y-grid" <"STEP:FACTOR">, "A line every STEP and a label every FACTOR lines, or none",
        |o, v| values::set_value_grid(o, values::value_grid(v)?)),
    opt!(['Y'] "alt-y-grid", "Choose the grid by the length of the range, which suits narrow ones",
        |o| values::set_value_grid(o, Grid::Alternative)),
    opt!("left-axis-formatter" <"KIND">, "numeric, timestamp or duration [default: numeric]",
        |o, v| o.left_labels.formatter = values::formatter(v, "left")?),
    opt!("left-axis-format" <"FORMAT">, "Format of the labels, such as '%.1lf %sB/s', where %s is the SI prefix",
        |o, v| o.left_labels.format = v.to_owned()),
];

const RIGHT_AXIS: &[Opt] = &[
    opt!("right-axis" <"SCALE:SHIFT">, "Label the right side with value * SCALE + SHIFT; auto gives the elements marked :yaxis=2 an axis of their own",
        |o, v| o.right.kind = Some(values::right_axis(v)?)),
    opt!("right-upper-limit" <"VALUE">, "Top of an auto axis", |o, v| o.right.upper = limit(v, "--right-upper-limit")?),
    opt!("right-lower-limit" <"VALUE">, "Bottom of an auto axis", |o, v| o.right.lower = limit(v, "--right-lower-limit")?),
    opt!("right-axis-label" <"TEXT">, "Caption of the axis", |o, v| o.right.caption.text = v.to_owned()),
    opt!("right-axis-label-angle" <"DEGREES">, "Turn the caption [default: 90]",
        |o, v| o.right.caption.degrees = finite(v, "--right-axis-label-angle")?),
    opt!("right-axis-range" <"MIN:MAX">, "Leave out the labels outside this range; either end may be empty",
        |o, v| o.right.label_range = values::label_range(v)?),
    opt!("right-axis-formatter" <"KIND">, "As --left-axis-formatter",
        |o, v| o.right_labels.formatter = values::formatter(v, "right")?),
    opt!("right-axis-format" <"FORMAT">, "As --left-axis-format; without %s, values are not scaled",
        |o, v| o.right_labels.format = v.to_owned()),
];

const GRID: &[Opt] = &[
    opt!(['x'] "x-grid" <"GRID">, "UNIT:N:UNIT:N:UNIT:N:SPAN:FORMAT for minor lines, major lines and labels, the seconds that a label spans, and its strftime format; or none. UNIT is SECOND, MINUTE, HOUR, DAY, WEEK, MONTH or YEAR",
        |o, v| values::set_time_grid(o, v)?),
    opt!("week-fmt" <"FORMAT">, "Format of automatic week labels [default: Week %V]", |o, v| values::set_week_format(o, v)),
    opt!(['I'] "no-minor", "Leave out minor grid lines", |o| o.look.minor_grid = false),
    opt!("grid-dash" <"ON:OFF">, "Dashes of grid lines; 1:0 is solid [default: 1:1]",
        |o, v| o.grid_dash = Some(values::grid_dash(v)?)),
];

const POSITIONS: [(&str, Position); 4] = [
    ("north", Position::North),
    ("south", Position::South),
    ("west", Position::West),
    ("east", Position::East),
];
const DIRECTIONS: [(&str, Direction); 3] = [
    ("topdown", Direction::TopDown),
    ("bottomup", Direction::BottomUp),
    ("bottomup2", Direction::BottomUpBetweenComments),
];
const HINTINGS: [(&str, Hinting); 3] =
    [("normal", Hinting::Normal), ("light", Hinting::Light), ("mono", Hinting::Mono)];

const TEXT: &[Opt] = &[
    opt!(['t'] "title" <"TEXT">, "Title, of up to three lines parted by \\n or <br>", |o, v| o.title = Some(v.to_owned())),
    opt!(['W'] "watermark" <"TEXT">, "Faint text at the bottom", |o, v| o.watermark = v.to_owned()),
    opt!("disable-rrdtool-tag", "Drop the margin that rrdtool writes its name in", |o| o
        .look
        .tag_margin =
        false),
    opt!(['g'] "no-legend", "Leave out the legend", |o| o.legend = false),
    opt!(['F'] "force-rules-legend", "Keep the legends of rules that are out of range", |o| o.force_rules_legend = true),
    opt!("legend-position" <"SIDE">, "north, south, west or east [default: south]",
        |o, v| o.legend_position = word(&POSITIONS, v, "unknown legend-position")?),
    opt!("legend-direction" <"ORDER">, "topdown, bottomup, or bottomup2, which leaves outer comments in place [default: topdown]",
        |o, v| o.legend_direction = word(&DIRECTIONS, v, "unknown legend-position")?),
    opt!("dynamic-labels", "Give swatches the shape of their element", |o| o.dynamic_labels = true),
    opt!(['T'] "tabwidth" <"PIXELS">, "Distance between tab stops [default: 40]", |o, v| o.look.tab_width = values::real(v, "-T")?),
    opt!(['P'] "pango-markup", "Read all text as Pango markup", |o| o.look.markup = true),
    opt!(['n'] "font" <"TAG:SIZE:FONT">, "Font of DEFAULT, TITLE, AXIS, UNIT, LEGEND or WATERMARK; size 0 keeps the size",
        |o, v| values::set_font(&mut o.look.fonts, v)?),
    opt!(['R'] "font-render-mode" <"MODE">, "normal, light (slightly hinted) or mono (not smoothed)",
        |o, v| o.look.hinting = word(&HINTINGS, v, "unknown font-render-mode")?),
];

const PAINTING: &[Opt] = &[
    opt!("like" <"SYSTEM">, "Paint as the rrdtool of debian12, ubuntu24.04, rhel9 and others does; or 1.8,cairo-1.18; or installed",
        |o, v| if v != "installed" { o.look.like = Like::parse(v)? }),
    // Read before all others, because it sets the fonts that they change.
    opt!("look" <"LOOK">, "classic is rrdtool's layout; modern has measured margins, round labels and a quiet grid, in the light or dark theme [default: classic]",
        |_, v| word(&Style::NAMES, v, "unknown look")?),
    opt!("theme" <"THEME">, "classic, light or dark [default: classic]", |o, v| o.theme = word(&Theme::NAMES, v, "unknown theme")?),
    opt!("force-theme", "Ignore every --color, for front ends that pass their own", |o| o
        .force_theme =
        true),
    opt!(['c'] "color" <"TAG#RRGGBB[AA]">, "Colour of BACK, CANVAS, SHADEA, SHADEB, GRID, MGRID, FONT, AXIS, ARROW or FRAME",
        |o, v| o.colors.push(values::color(v)?)),
    opt!(['E'] "slope-mode", "Join values by slopes, not stairs", |o| o.look.slopes = true),
    opt!(['N'] "no-gridfit", "Do not snap lines and areas to pixels", |o| o.look.snap = false),
    opt!(['G'] "graph-render-mode" <"MODE">, "normal, or mono for no anti-aliasing",
        |o, v| o.look.antialias = word(&[("normal", true), ("mono", false)], v, "unknown graph-render-mode")?),
];

const IGNORED: &[Opt] = &[
    opt!(['i'] "interlaced", "No effect, as in rrdtool", |_| {}),
    opt!("alt-y-mrtg", "No effect, as in rrdtool", |_| {}),
    opt!(['B'] "font-smoothing-threshold" <"SIZE">, "No effect, as in rrdtool", |_| {}),
];
