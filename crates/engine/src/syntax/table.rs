//! Every option: one entry feeds the parser, the printer, the help, the manual and the completions.

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::number::parse::loose_integer;
use rrdgraph_base::options::Spelling;
use rrdgraph_base::time::{Clock, Period, Unit};
use rrdgraph_base::{keyword, raw};
use rrdgraph_csv::{self as csv, Dialect};
use rrdgraph_draw::font::Hinting;
use rrdgraph_draw::like::Like;

use super::values::{self, Spell, at_least_ten, finite, limit};
use crate::chart::{Direction, Grid, Position, Style, Theme};
use crate::script::automatic::{Figure, Shape};
use crate::script::{Command, Format, Options, Text};

#[derive(Debug)]
pub struct Opt {
    pub spelling: Spelling,
    /// The complaint, if it may not be repeated.
    pub(super) once: Option<&'static str>,
    pub(super) read: fn(&mut Options, &str, &Clock) -> Result<()>,
    /// The values that would set the options so, one for each time that it is to be given.
    pub(super) show: fn(&Options, &Clock) -> Vec<String>,
}

/// `opt!(['s'] "long" <"VALUE">, "Help", effect)`, where the letter and the value may be left out.
/// An expression in the effect may fail with `?`.
///
/// | Effect | Sets |
/// |---|---|
/// | `field` | A flag |
/// | `field in TABLE, "complaint"` | The choice that a word of the table stands for |
/// | `field = \|value, clock\| ...` | What the expression makes of the value |
/// | `field += \|value\| ...` | One more item of a list |
/// | `\|options, value, clock\| ..., \|options, clock\| ...` | Anything; the second gives the values to print |
macro_rules! opt {
    (@first $given:expr $(, $default:expr)?) => { $given };
    (@effect |$o:pat_param, $v:pat_param $(, $c:ident)?| $read:expr, |$so:pat_param $(, $sc:ident)?| $show:expr) => {(
        |$o: &mut Options, $v: &str, _clock: &Clock| {
            $(let $c = _clock;)?
            $read;
            Ok(())
        },
        |$so: &Options, _clock: &Clock| {
            $(let $sc = _clock;)?
            Vec::from_iter($show)
        },
    )};
    (@effect $($field:ident).+) => {
        opt!(@effect |o, _| o.$($field).+ = true, |o| o.$($field).+.then(String::new))
    };
    (@effect $($field:ident).+ in $table:expr, $complaint:literal) => {
        opt!(@effect |o, v| o.$($field).+ = Some(values::word(&$table, v, $complaint)?),
            |o| o.$($field).+.map(|choice| keyword::name(&$table, &choice).to_owned()))
    };
    (@effect $($field:ident).+ = |$v:ident $(, $c:ident)?| $value:expr) => {
        opt!(@effect |o, $v $(, $c)?| o.$($field).+ = Some($value),
            |o, clock| o.$($field).+.iter().map(|value| value.spell(clock)))
    };
    (@effect $($field:ident).+ += |$v:ident| $value:expr) => {
        opt!(@effect |o, $v| o.$($field).+.push($value), |o, clock| o.$($field).+.iter().map(|value| value.spell(clock)))
    };
    ($([$short:literal])? $long:literal $(<$value:literal>)?, $help:literal, $($effect:tt)+) => {{
        let (read, show) = opt!(@effect $($effect)+);
        let (short, value) = (opt!(@first $(Some($short),)? None), opt!(@first $(Some($value),)? None));
        Opt { spelling: Spelling { short, long: $long, value, help: $help }, once: None, read, show }
    }};
}

impl Opt {
    const fn once(self, complaint: &'static str) -> Self {
        Self { once: Some(complaint), ..self }
    }
}

/// A command's options, each with the heading of its group.
pub fn options(command: Command) -> impl Iterator<Item = (&'static str, &'static Opt)> + Clone {
    let groups = if command == Command::Xport { XPORT } else { GRAPH };
    groups.iter().flat_map(|&(heading, group)| group.iter().map(move |option| (heading, option)))
}

const GRAPH: &[(&str, &[Opt])] = &[
    ("Time and data", RANGE),
    ("Time and data", DATA),
    ("Automatic graphs", AUTOMATIC),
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

const XPORT: &[(&str, &[Opt])] = &[
    ("Time and data", RANGE),
    ("Automatic graphs", AUTOMATIC),
    ("CSV files", CSV),
    ("Export", EXPORT),
    ("Export", ROWS),
];

#[rustfmt::skip]
const RANGE: &[Opt] = &[
    // It comes first, so that a printed start or end overrides it.
    opt!("period" <"PERIOD">, "Start and end at once, such as yesterday, 'last month', 2024-03 or 2024-W10",
        |o, v, clock| (o.period, o.start, o.end) = (Some(Period::parse(v, clock)?), None, None),
        |o| o.period.iter().map(|period| period.name.clone())),
    opt!(['s'] "start" <"TIME">, "Start of the range [default: end-24h]",
        start = |v, clock| values::time(v, clock, "start")?),
    opt!(['e'] "end" <"TIME">, "End of the range [default: now]",
        end = |v, clock| values::time(v, clock, "end")?),
    opt!("now" <"TIME">, "Pin the clock [default: $RRDGRAPH_NOW]", now = |v| v.to_owned()),
    opt!("timezone" <"ZONE">, "Local zone, such as Europe/Berlin [default: $TZ]", zone = |v| v.to_owned()),
    opt!(['d'] "daemon" <"ADDRESS">, "Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]",
        daemon = |v| v.to_owned()).once("You cannot specify --daemon more than once."),
    opt!("exact-stats", "VDEF, PRINT and GPRINT use the finest archive that covers the range, at any width",
        exact_stats),
    opt!("per" <"UNIT">, "Make each row an hour, day, week, month or year of the local calendar",
        per in Unit::PERIODS, "unknown period"),
    opt!("check", "Only validate the command: open no RRD and write nothing", check),
    opt!("explain", "Print the whole command that an automatic graph stands for, and draw nothing",
        |o, _| o.explain = true, |_| None),
    opt!("quiet", "Print no warnings", quiet),
];

#[rustfmt::skip]
const AUTOMATIC: &[Opt] = &[
    opt!("as" <"[SOURCE=]KIND">, "level, rate, amount or reading: what every series is, or one [default: what its file says]",
        automatic.kinds += |v| values::kind(v)?),
    opt!("total", "Show what each rate comes to in a period, such as kWh for watts", automatic.totals),
    opt!("shape" <"SHAPE">, "line, area, stack or bar [default: by each series' kind]",
        automatic.shape in Shape::NAMES, "unknown shape"),
    opt!("no-statistics", "Put only names in the legend", automatic.no_statistics),
    opt!("top" <"N">, "Keep the N highest series; of a folder, compare its hosts", automatic.top = |v| values::count(v, "--top")?),
    opt!("by" <"STATISTIC">, "min, average, max, last, p95 or total: what series are sorted by [default: average]",
        automatic.by in Figure::NAMES, "unknown statistic"),
    opt!("sum", "Add the series up; those of one name, where names repeat", automatic.sum),
    opt!("compare" <"LENGTH">, "Also show each series as it was so much earlier, such as 1w or 1y",
        automatic.compare = |v| values::length(v, "--compare")?),
    opt!("drop-above" <"VALUE">, "Greater values, such as over 1G in the unit that is shown, are unknown",
        automatic.ceiling = |v| values::prefixed(v, "--drop-above")?),
    opt!("graph" <"WORDS">, "Of a folder's graphs, only those with this title, or with these words in it", automatic.graph = |v| v.to_owned()),
    opt!("everything", "Also draw a folder's graphs of details, and those of nothing but zeros", automatic.everything),
];

#[rustfmt::skip]
const CSV: &[Opt] = &[
    opt!("csv-time" <"COLUMN">, "Name or number of the column of times", csv.time_column = |v| v.to_owned()),
    opt!("csv-dates" <"ORDER">, "dmy, mdy or ymd: how to read 01/02/03",
        csv.date_order in Dialect::DATE_ORDERS, "unknown order of dates"),
    opt!("csv-zone" <"ZONE">, "Zone of times without an offset [default: the local one]",
        |o, v, clock| o.csv.zone = Some((clock.zone_named(v)?, v.to_owned())), |o| o.csv.zone.iter().map(|(_, name)| name.clone())),
    opt!("csv-decimal" <"MARK">, "point or comma: the decimal mark in 1,234 and 1.234",
        csv.decimal_mark in Dialect::DECIMAL_MARKS, "unknown decimal mark"),
    opt!("csv-stamp" <"EDGE">, "end or start: where in its interval a row's time lies [default: what the file says]",
        csv.stamp in Dialect::STAMPS, "unknown end of an interval"),
    opt!("csv-key" <"COLUMN">, "A column that tells series apart; none makes each row an event [default: what the rows show]",
        csv.keys += |v| v.to_owned()),
    opt!("csv-missing" <"CELL">, "A number or word that stands for an unknown value [default: nines, such as -999, far outside the rest]",
        csv.missing += |v| v.to_owned()),
    opt!("csv-gap" <"LENGTH">, "Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]",
        csv.gap = |v| csv::length(v)?),
    opt!("csv-encoding" <"NAME">, "Such as shift_jis [default: what the file looks like]",
        |o, v| o.csv.encoding = Some(csv::encoding(v)?), |o| o.csv.encoding.map(|it| it.name().to_owned())),
];

#[rustfmt::skip]
const DATA: &[Opt] = &[
    opt!(['S'] "step" <"SECONDS">, "Least seconds to a row [default: those of one pixel]",
        step = |v| loose_integer(v)),
    opt!(['Z'] "use-nan-for-all-missing-data", "A missing file, archive or data source gives unknown values",
        missing_is_unknown),
    opt!("utc", "Show the time axis and :strftime in UTC", utc),
];

#[rustfmt::skip]
const EXPORT: &[Opt] = &[
    opt!(['S'] "step" <"SECONDS">, "Least seconds to a row", step = |v| loose_integer(v)),
    opt!(['m'] "maxrows" <"ROWS">, "Choose a step that gives about this many rows at most [default: 400]",
        max_rows = |v| at_least_ten(v, "maxrows below 10 rows")?),
    opt!("json", "Write JSON, not XML", json),
    opt!(['t'] "showtime", "Put its time in every row", shows_times),
    opt!("enumds", "Number the value tags of XML", numbers_columns),
];

#[rustfmt::skip]
const ROWS: &[Opt] = &[
    opt!("csv", "Write CSV for a spreadsheet, with ISO times and, unless --maxrows is given, every row",
        spreadsheet),
    opt!("all-rows", "Export every row of the finest archive that covers the range", all_rows),
];

#[rustfmt::skip]
const OUTPUT: &[Opt] = &[
    opt!(['a'] "imgformat" <"FORMAT">, "PNG, SVG, PDF or EPS; for the data, XML, XMLENUM, JSON, JSONTIME, CSV, TSV or SSV",
        format in Format::NAMES, "unsupported graphics format"),
    opt!("interactive", "Make an SVG for the web: sized in pixels, with real text, and values on hover",
        interactive),
    opt!(['f'] "imginfo" <"FORMAT">, "Print the file's name, width and height by a format with %s, %lu and %lu",
        imginfo = |v| v.to_owned()),
    opt!(['z'] "lazy", "Keep a picture that is younger than one pixel's worth of time", lazy),
    opt!("add-jsontime", "Make graphv also print the data, as JSONTIME", add_json).once("--add-jsontime can only be used once!"),
    opt!("graph-type" <"TYPE">, "TIME; XY is refused, as in rrdtool",
        is_xy in [("TIME", false), ("XY", true)], "unsupported graphics type"),
];

#[rustfmt::skip]
const SIZE: &[Opt] = &[
    opt!(['w'] "width" <"PIXELS">, "Width of the plot area [default: 400]",
        width = |v| at_least_ten(v, "width below 10 pixels")?),
    opt!(['h'] "height" <"PIXELS">, "Height of the plot area [default: 100]",
        height = |v| at_least_ten(v, "height below 10 pixels")?),
    opt!(['D'] "full-size-mode", "Width and height are those of the whole picture", full_size),
    opt!(['j'] "only-graph", "Draw the plot area alone", only_graph),
    opt!(['m'] "zoom" <"FACTOR">, "Magnify everything [default: 1]", zoom = |v| values::zoom(v)?),
    opt!("border" <"PIXELS">, "Width of the picture's edge [default: 2]",
        border = |v| loose_integer(v).clamp(0, i32::MAX.into())),
];

#[rustfmt::skip]
const LIMITS: &[Opt] = &[
    opt!(['u'] "upper-limit" <"VALUE">, "Top of the range, unless the data goes higher",
        left.upper = |v| limit(v, "-u")?),
    opt!(['l'] "lower-limit" <"VALUE">, "Bottom of the range, unless the data goes lower",
        left.lower = |v| limit(v, "-l")?),
    opt!(['r'] "rigid", "Keep the limits, whatever the data", rigid),
    opt!("allow-shrink", "With --rigid, still narrow the range to the data", shrink),
    opt!(['A'] "alt-autoscale", "Follow the data closely at both ends", pads_both),
    opt!(['J'] "alt-autoscale-min", "Follow the data closely at the bottom", pads_bottom),
    opt!(['M'] "alt-autoscale-max", "Follow the data closely at the top", pads_top),
    opt!(['o'] "logarithmic", "Use a logarithmic axis", logarithmic),
];

#[rustfmt::skip]
const LEFT_AXIS: &[Opt] = &[
    opt!(['v'] "vertical-label" <"TEXT">, "Caption of the axis", left.caption = |v| v.to_owned()),
    opt!("vertical-label-angle" <"DEGREES">, "Turn the caption: 90 reads upwards, 270 downwards [default: 90]",
        left.degrees = |v| finite(v, "--vertical-label-angle")?),
    opt!(['b'] "base" <"BASE">, "1000 or 1024: the base of SI prefixes [default: 1000]",
        base = |v| values::base(v)?),
    opt!(['X'] "units-exponent" <"POWER">, "Fix the labels' power of ten: 0 for no prefix, 3 for k",
        exponent = |v| loose_integer(v)),
    opt!(['L'] "units-length" <"CHARACTERS">, "Room for the labels [default: 6]",
        units_length = |v| loose_integer(v)),
    opt!("units" <"si">, "Use SI prefixes on a logarithmic axis",
        |o, v| o.logarithmic_prefixes = keyword::choose(&[("si", true)], v, || error!("invalid argument for --units: {v}"))?,
        |o| o.logarithmic_prefixes.then(|| "si".to_owned())).once("--units can only be used once!"),
    // In rrdtool, no later option undoes `none`, here or in --x-grid.
    opt!(['y'] "y-grid" <"STEP:FACTOR">, "A line every STEP and a label every FACTOR lines, or none",
        |o, v| o.value_grid = o.value_grid.filter(|&grid| grid == Grid::None).or(Some(values::value_grid(v)?)),
        |o, clock| o.value_grid.map(|grid| grid.spell(clock))),
    opt!(['Y'] "alt-y-grid", "Choose the grid by the length of the range, which suits narrow ones",
        alternative_grid),
    opt!("left-axis-formatter" <"KIND">, "numeric, timestamp or duration [default: numeric]",
        left.formatter = |v| values::formatter(v, "left")?),
    opt!("left-axis-format" <"FORMAT">, "Format of the labels, such as '%.1lf %sB/s', where %s is the SI prefix",
        left.format = |v| v.to_owned()),
];

#[rustfmt::skip]
const RIGHT_AXIS: &[Opt] = &[
    opt!("right-axis" <"SCALE:SHIFT">, "Label the right side with value * SCALE + SHIFT; auto gives the elements marked :yaxis=2 an axis of their own",
        right_kind = |v| values::right_axis(v)?),
    opt!("right-upper-limit" <"VALUE">, "Top of an auto axis",
        right.upper = |v| values::prefixed(v, "--right-upper-limit").or_else(|_| limit(v, "--right-upper-limit"))?),
    opt!("right-lower-limit" <"VALUE">, "Bottom of an auto axis",
        right.lower = |v| values::prefixed(v, "--right-lower-limit").or_else(|_| limit(v, "--right-lower-limit"))?),
    opt!("right-axis-label" <"TEXT">, "Caption of the axis", right.caption = |v| v.to_owned()),
    opt!("right-axis-label-angle" <"DEGREES">, "Turn the caption [default: 90]",
        right.degrees = |v| finite(v, "--right-axis-label-angle")?),
    opt!("right-axis-range" <"MIN:MAX">, "Leave out the labels outside this range; either end may be empty",
        right_range = |v| values::label_range(v)?),
    opt!("right-axis-formatter" <"KIND">, "As --left-axis-formatter",
        right.formatter = |v| values::formatter(v, "right")?),
    opt!("right-axis-format" <"FORMAT">, "As --left-axis-format; without %s, values are not scaled",
        right.format = |v| v.to_owned()),
];

#[rustfmt::skip]
const GRID: &[Opt] = &[
    opt!(['x'] "x-grid" <"GRID">, "UNIT:N:UNIT:N:UNIT:N:SPAN:FORMAT for minor lines, major lines and labels, the seconds that a label spans, and its strftime format; or none. UNIT is SECOND, MINUTE, HOUR, DAY, WEEK, MONTH or YEAR",
        |o, v| if v == "none" { o.no_time_grid = true } else { o.time_grid = Some(values::time_grid(v)?) },
        |o, clock| o.time_grid.iter().map(|grid| grid.spell(clock)).chain(o.no_time_grid.then(|| "none".to_owned()))),
    opt!("week-fmt" <"FORMAT">, "Format of automatic week labels [default: Week %V]",
        week_format = |v| raw::cut(v, LONGEST_WEEK_FORMAT).into_owned()),
    opt!(['I'] "no-minor", "Leave out minor grid lines", no_minor_grid),
    opt!("grid-dash" <"ON:OFF">, "Dashes of grid lines; 1:0 is solid [default: 1:1]",
        grid_dash = |v| values::grid_dash(v)?),
];

const LONGEST_WEEK_FORMAT: usize = 127;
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

#[rustfmt::skip]
const TEXT: &[Opt] = &[
    opt!(['t'] "title" <"TEXT">, "Title, of up to three lines parted by \\n or <br>",
        |o, v| o.title = Some(Text::coded(v)), |o| o.title.iter().filter(|it| !it.is_verbatim).map(|it| it.string.clone())),
    opt!("verbatim-title" <"TEXT">, "Title, in which nothing is a code",
        |o, v| o.title = Some(Text::plain(v)), |o| o.title.iter().filter(|it| it.is_verbatim).map(|it| it.string.clone())),
    opt!(['W'] "watermark" <"TEXT">, "Faint text at the bottom", watermark = |v| v.to_owned()),
    opt!("disable-rrdtool-tag", "Drop the margin that rrdtool writes its name in", no_tag),
    opt!(['g'] "no-legend", "Leave out the legend", no_legend),
    opt!(['F'] "force-rules-legend", "Keep the legends of rules that are out of range", force_rules_legend),
    opt!("legend-position" <"SIDE">, "north, south, west or east [default: south]",
        legend_position in POSITIONS, "unknown legend-position"),
    opt!("legend-direction" <"ORDER">, "topdown, bottomup, or bottomup2, which leaves outer comments in place [default: topdown]",
        legend_direction in DIRECTIONS, "unknown legend-position"),
    opt!("dynamic-labels", "Give swatches the shape of their element", dynamic_labels),
    opt!(['T'] "tabwidth" <"PIXELS">, "Distance between tab stops [default: 40]",
        tab_width = |v| values::real(v, "-T")?),
    opt!(['P'] "pango-markup", "Read all text as Pango markup", markup),
    opt!(['n'] "font" <"TAG:SIZE:FONT">, "Font of DEFAULT, TITLE, AXIS, UNIT, LEGEND or WATERMARK; size 0 keeps the size",
        fonts += |v| values::font(v)?),
    opt!(['R'] "font-render-mode" <"MODE">, "normal, light (slightly hinted) or mono (not smoothed)",
        hinting in HINTINGS, "unknown font-render-mode"),
];

#[rustfmt::skip]
const PAINTING: &[Opt] = &[
    // What is installed is looked for only if no later option overrides it.
    opt!("like" <"SYSTEM">, "Paint as the rrdtool of debian12, ubuntu24.04, rhel9 and others does; or 1.8,cairo-1.18; or installed",
        |o, v| o.like = Some((if v == "installed" { Like::default() } else { Like::parse(v)? }, v.to_owned())),
        |o| o.like.iter().map(|(_, name)| name.clone())),
    opt!("look" <"LOOK">, "classic is rrdtool's layout; modern has measured margins, round labels and a quiet grid, in the light or dark theme [default: classic]",
        style in Style::NAMES, "unknown look"),
    opt!("theme" <"THEME">, "classic, light or dark [default: classic]",
        theme in Theme::NAMES, "unknown theme"),
    opt!("force-theme", "Ignore every --color, for front ends that pass their own", force_theme),
    opt!(['c'] "color" <"TAG#RRGGBB[AA]">, "Colour of BACK, CANVAS, SHADEA, SHADEB, GRID, MGRID, FONT, AXIS, ARROW or FRAME",
        colors += |v| values::color(v)?),
    opt!(['E'] "slope-mode", "Join values by slopes, not stairs", slopes),
    opt!(['N'] "no-gridfit", "Do not snap lines and areas to pixels", no_gridfit),
    opt!(['G'] "graph-render-mode" <"MODE">, "normal, or mono for no anti-aliasing",
        antialias in [("normal", true), ("mono", false)], "unknown graph-render-mode"),
];

#[rustfmt::skip]
const IGNORED: &[Opt] = &[
    opt!(['i'] "interlaced", "No effect, as in rrdtool", |_, _| {}, |_| None),
    opt!("alt-y-mrtg", "No effect, as in rrdtool", |_, _| {}, |_| None),
    opt!(['B'] "font-smoothing-threshold" <"SIZE">, "No effect, as in rrdtool", |_, _| {}, |_| None),
];
