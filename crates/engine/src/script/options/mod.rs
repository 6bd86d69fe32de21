//! The options of `graph` and `xport`.
//!
//! Each is a row of `table`, with what it does to an [`Options`]. `scan` finds them among the
//! arguments. They are then applied in order, those of `RRDGRAPH_OPTIONS` first, so that a later one
//! overrides an earlier one; `values` reads what they are given. `help` describes them.

mod help;
mod scan;
mod table;
mod values;

use std::ops::RangeInclusive;

pub use help::command;
pub use values::set_font;

use super::{Defaults, hints};
use crate::chart::{
    Axis, Caption, Colors, Direction, LabelFormat, Look, Position, Style, Theme, TimeGrid,
    Transform,
};
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::keyword;
use rrdgraph_base::number::template::{self, Template, pattern};
use rrdgraph_base::time::{Clock, Spec, Unit};
use rrdgraph_base::words;
use rrdgraph_csv::Dialect;
use rrdgraph_draw::font::Region;
use rrdgraph_draw::like::{Build, Like};
use rrdgraph_draw::render;
use rrdgraph_draw::scene::Color;

/// The command whose arguments are read.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Graph,
    /// `rrdgraph FILE ...`, where the file's extension picks the format.
    ShortGraph,
    Xport,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Picture(render::Format),
    Data(Document),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Document {
    Xml {
        times: bool,
        numbered: bool,
    },
    Json {
        times: bool,
    },
    Separated(char),
    /// `xport --csv`.
    Spreadsheet,
}

const FORMATS: [(&str, Format); 11] = [
    ("PNG", Format::Picture(render::Format::Png)),
    ("SVG", Format::Picture(render::Format::Svg)),
    ("PDF", Format::Picture(render::Format::Pdf)),
    ("EPS", Format::Picture(render::Format::Eps)),
    ("XML", Format::Data(Document::Xml { times: true, numbered: false })),
    ("XMLENUM", Format::Data(Document::Xml { times: true, numbered: true })),
    ("JSON", Format::Data(Document::Json { times: false })),
    ("JSONTIME", Format::Data(Document::Json { times: true })),
    ("CSV", Format::Data(Document::Separated(','))),
    ("TSV", Format::Data(Document::Separated('\t'))),
    ("SSV", Format::Data(Document::Separated(';'))),
];

/// Picks one of a theme's colours.
type Part = fn(&mut Colors) -> &mut Color;

#[derive(Debug)]
pub struct Options {
    pub clock: Clock,
    pub start: Spec,
    pub end: Spec,
    pub step: i64,
    pub missing_is_unknown: bool,
    pub daemon: Option<String>,
    pub utc: bool,
    pub exact_stats: bool,
    pub per: Option<Unit>,

    given_format: Option<Format>,
    pub imginfo: String,
    pub lazy: bool,
    pub add_json: bool,
    pub xy: bool,
    pub check: bool,
    pub quiet: bool,
    pub explain: bool,
    pub csv: Dialect,
    pub interactive: bool,
    /// What `--like installed` found.
    pub installed_rrdtool: Option<Build>,
    pub xport: XportFlags,

    pub width: i64,
    pub height: i64,
    pub full_size: bool,
    pub only_graph: bool,
    theme: Theme,
    force_theme: bool,
    /// As far as options set it directly; [`Options::look`] completes it.
    look: Look,
    colors: Vec<(Part, Color)>,
    border: Option<i64>,
    grid_dash: Option<[f64; 2]>,

    pub left: Axis,
    left_labels: Labels,
    pub units_length: Option<i64>,
    pub right: RightAxis,
    right_labels: Labels,
    /// `None` is `--x-grid none`.
    pub time_grid: Option<TimeGrid>,
    /// The format of the last full `--x-grid`, which exports use for their times.
    pub time_format: Option<String>,

    pub title: Option<String>,
    pub watermark: String,
    pub legend: bool,
    pub legend_position: Position,
    pub legend_direction: Direction,
    pub force_rules_legend: bool,
    pub dynamic_labels: bool,
}

#[derive(Debug, Default)]
pub struct XportFlags {
    pub json: bool,
    pub csv: bool,
    /// Whether `--maxrows` was given.
    pub limits_rows: bool,
    pub all_rows: bool,
    pub times: bool,
    pub numbered: bool,
}

#[derive(Debug)]
pub struct RightAxis {
    pub kind: Option<RightKind>,
    pub format: LabelFormat,
    pub caption: Caption,
    pub label_range: RangeInclusive<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RightKind {
    Mirror { scale: f64, shift: f64 },
    Independent,
}

/// One side's formatter and format, which can be checked only when both are known.
#[derive(Debug, Default)]
struct Labels {
    formatter: Formatter,
    format: String,
}

#[derive(Debug, Clone, Copy, Default)]
enum Formatter {
    #[default]
    Numeric,
    Timestamp,
    Duration,
}

/// The options among the arguments, after those of `RRDGRAPH_OPTIONS`, and the other arguments.
pub fn parse(
    kind: Command,
    arguments: &[String],
    defaults: &Defaults,
) -> Result<(Options, Vec<String>)> {
    let standing = if kind == Command::Xport { Vec::new() } else { default_options(defaults)? };
    let scanned = scan::scan(kind, arguments);
    let last = |name| {
        let mut all = standing.iter().chain(&scanned.options);
        all.rfind(|given| given.option.long == name).map(|given| given.value.as_str())
    };
    let style =
        last("look").and_then(|name| keyword::find(&Style::NAMES, name)).unwrap_or_default();
    let mut options = Options::new(defaults.clock(last("timezone"), last("now"))?, style, defaults);
    apply(&standing, &mut options).map_err(|error| error.hint("this is in RRDGRAPH_OPTIONS"))?;
    apply(&scanned.options, &mut options)?;
    if let Some(fault) = scanned.fault {
        return Err(fault);
    }
    if last("like") == Some("installed") {
        let probe = defaults.rrdtool.as_ref();
        let build =
            probe.ok_or_else(|| error!("--like installed is not to be had here"))?.installed()?;
        (options.look.like, options.installed_rrdtool) = (build.into(), Some(build));
    }
    if let (Command::ShortGraph, [file, rest @ ..]) = (kind, &scanned.rest[..]) {
        options.given_format = options.given_format.or_else(|| format_by_extension(file));
        hints::check_output(file, rest, &options)?;
    }
    options.settle_interactive(
        scanned.options.iter().any(|given| given.option.long == "interactive"),
    )?;
    options.finish()?;
    Ok((options, scanned.rest))
}

/// A command's arguments, sorted but not understood.
pub struct Parts {
    /// The long names of the options in `RRDGRAPH_OPTIONS`.
    pub standing: Vec<&'static str>,
    /// Long names, with a value unless they are flags.
    pub options: Vec<(&'static str, Option<String>)>,
    pub rest: Vec<String>,
}

/// For arguments that [`parse`] has accepted.
pub fn parts(kind: Command, arguments: &[String], defaults: &Defaults) -> Result<Parts> {
    let standing = if kind == Command::Xport { Vec::new() } else { default_options(defaults)? };
    let scan::Scanned { options, rest, .. } = scan::scan(kind, arguments);
    let part = |given: scan::Given| (given.option.long, given.option.value.map(|_| given.value));
    Ok(Parts {
        standing: standing.iter().map(|given| given.option.long).collect(),
        options: options.into_iter().map(part).collect(),
        rest,
    })
}

fn default_options(defaults: &Defaults) -> Result<Vec<scan::Given>> {
    if defaults.options.is_empty() {
        return Ok(Vec::new());
    }
    let words = words::split(&defaults.options);
    let words = words.ok_or_else(|| error!("RRDGRAPH_OPTIONS: a quote is not closed"))?;
    let scanned = scan::scan(Command::Graph, &words);
    match (scanned.fault, scanned.rest.first()) {
        (Some(fault), _) => Err(fault.prefixed("RRDGRAPH_OPTIONS: ")),
        (None, Some(word)) => bail!("RRDGRAPH_OPTIONS: '{word}' is not an option"),
        (None, None) => Ok(scanned.options),
    }
}

fn apply(given: &[scan::Given], options: &mut Options) -> Result<()> {
    for (index, scan::Given { option, value }) in given.iter().enumerate() {
        let repeated = || given[..index].iter().any(|other| other.option.long == option.long);
        let done = match option.once {
            Some(complaint) if repeated() => Err(error!("{complaint}")),
            _ => (option.apply)(options, value),
        };
        done.map_err(|error| {
            let shown = format!("--{} {value}", option.long);
            let error = if value.is_empty() { error } else { error.within(value) };
            hints::explain(error, shown.trim_end_matches(' '), "")
        })?;
    }
    Ok(())
}

pub(super) fn format_by_extension(file: &str) -> Option<Format> {
    keyword::find(&FORMATS, &file.rsplit_once('.')?.1.to_ascii_uppercase())
}

impl Options {
    fn new(clock: Clock, style: Style, defaults: &Defaults) -> Self {
        let mut look = Look::styled(style, Theme::Classic);
        defaults.font.iter().for_each(|family| look.fonts.set_family(family));
        Self {
            start: Spec::day_before_end(),
            end: Spec::now(&clock),
            clock,
            step: 0,
            missing_is_unknown: false,
            daemon: defaults.daemon.clone(),
            utc: false,
            exact_stats: false,
            per: None,
            given_format: None,
            imginfo: String::new(),
            lazy: false,
            add_json: false,
            xy: false,
            check: false,
            quiet: false,
            explain: false,
            csv: Dialect { is_discreet: defaults.is_discreet, ..Dialect::default() },
            interactive: false,
            installed_rrdtool: None,
            xport: XportFlags::default(),
            width: 400,
            height: 100,
            full_size: false,
            only_graph: false,
            theme: if style == Style::Modern { Theme::Light } else { Theme::Classic },
            force_theme: false,
            look,
            colors: Vec::new(),
            border: None,
            grid_dash: None,
            left: Axis::default(),
            left_labels: Labels::default(),
            units_length: None,
            right: RightAxis {
                kind: None,
                format: LabelFormat::Number(None),
                caption: Caption::default(),
                label_range: f64::NEG_INFINITY..=f64::INFINITY,
                lower: None,
                upper: None,
            },
            right_labels: Labels::default(),
            time_grid: Some(TimeGrid::Automatic { week_format: TimeGrid::WEEK_FORMAT.to_owned() }),
            time_format: None,
            title: None,
            watermark: String::new(),
            legend: true,
            legend_position: Position::default(),
            legend_direction: Direction::default(),
            force_rules_legend: false,
            dynamic_labels: false,
        }
    }

    /// On the command line it asks for SVG. As a default, it concerns only graphs that are SVG.
    fn settle_interactive(&mut self, on_command_line: bool) -> Result<()> {
        const SVG: Format = Format::Picture(render::Format::Svg);
        if on_command_line && *self.given_format.get_or_insert(SVG) != SVG {
            bail!("--interactive needs the format SVG");
        }
        self.interactive &= self.format() == SVG;
        Ok(())
    }

    /// The checks that concern several options.
    fn finish(&mut self) -> Result<()> {
        self.left.format = self.left_labels.resolve("--left-axis-format")?;
        self.right.format = self.right_labels.resolve("--right-axis-format")?;
        let (bounds, logarithmic) =
            (self.left.bounds, self.left.transform == Transform::Logarithmic);
        if logarithmic && bounds.lower.is_some_and(|limit| limit <= 0.0) {
            bail!("for a logarithmic yaxis you must specify a lower-limit > 0");
        }
        if logarithmic && bounds.rigid && bounds.upper.is_some_and(|limit| limit <= 0.0) {
            bail!("for a logarithmic yaxis you must specify an upper-limit > 0");
        }
        if self.right.lower.zip(self.right.upper).is_some_and(|(lower, upper)| lower >= upper) {
            bail!("--right-lower-limit must be below --right-upper-limit");
        }
        Ok(())
    }

    /// Whether the format was chosen, and is not just the default.
    pub fn names_format(&self) -> bool {
        self.given_format.is_some() || self.xport.csv
    }

    pub fn format(&self) -> Format {
        let spreadsheet = self.xport.csv.then_some(Format::Data(Document::Spreadsheet));
        spreadsheet.or(self.given_format).unwrap_or(Format::Picture(render::Format::Png))
    }

    /// The theme, under whatever single options change in it.
    pub fn look(&self) -> Look {
        let paint = |mut colors: Colors| {
            let given = self.colors.iter().filter(|_| !self.force_theme);
            given.for_each(|&(part, color)| *part(&mut colors) = color);
            colors
        };
        let themed =
            Look::styled(self.look.style, self.theme.suiting(paint(self.theme.colors()).back));
        let colors = paint(themed.colors);
        // A grid colour that was chosen for dotted lines is too heavy for solid ones.
        let own_grid = colors.grid != themed.colors.grid;
        let grid_dash = if own_grid { self.look.grid_dash } else { themed.grid_dash };
        Look {
            colors,
            border: self.border.unwrap_or(themed.border),
            grid_dash: self.grid_dash.unwrap_or(grid_dash),
            arrows: themed.arrows,
            lifts_dark_data: themed.lifts_dark_data,
            snap: matches!(self.format(), Format::Picture(format) if self.snaps(format)),
            region: Region::of_language(self.clock.locale.language()),
            ..self.look.clone()
        }
    }

    /// Whether lines and edges are moved to whole pixels, in a picture of this format.
    pub fn snaps(&self, format: render::Format) -> bool {
        let for_screens = self.look.style == Style::Modern && format == render::Format::Svg;
        self.look.snap && (self.interactive || for_screens || format == render::Format::Png)
    }

    /// The rrdtool to imitate.
    pub fn like(&self) -> Like {
        self.look.like
    }

    /// The clock of the time axis and of `:strftime`.
    pub fn shown_clock(&self) -> Clock {
        if self.utc { self.clock.in_utc() } else { self.clock.clone() }
    }
}

impl Labels {
    fn resolve(&self, option: &str) -> Result<LabelFormat> {
        /// Every label is a copy of it.
        const LONGEST: usize = 500;
        let format = &self.format;
        if format.len() > LONGEST {
            return Err(Error::limit("bytes in the format of an axis", LONGEST));
        }
        Ok(match self.formatter {
            Formatter::Timestamp => LabelFormat::Timestamp(format.clone()),
            Formatter::Duration => LabelFormat::Duration(format.clone()),
            Formatter::Numeric if format.is_empty() => LabelFormat::Number(None),
            Formatter::Numeric => {
                let template = Template::parse(format);
                LabelFormat::Number(Some(template.ok_or_else(|| {
                    template::refusal(format, pattern::AXIS).within(&format!("{option} {format}"))
                })?))
            }
        })
    }
}
