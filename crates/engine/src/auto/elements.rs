//! Spells a design out as elements.

use rrdgraph_base::raw;
use rrdgraph_rrd::Cf;

use super::conventions::Role;
use super::design::{Design, Shape, Trace};
use super::range::Range;
use super::{Choices, History};
use crate::chart::Style;
use crate::script::options::Options;

/// With more, the bands hide each other.
const MOST_BANDS: usize = 6;
const LONGEST_LABEL: usize = 48;

/// The legend's columns: a heading, the suffix of a variable, and its VDEF function.
const STATISTICS: [(&str, &str, &str); 4] = [
    ("Min", "min", "MINIMUM"),
    ("Average", "avg", "AVERAGE"),
    ("Max", "max", "MAXIMUM"),
    ("Last", "last", "LAST"),
];

/// Whether a trace's variable, followed by this, may name one of its helpers.
pub fn is_suffix(text: &str) -> bool {
    const PLAIN: [&str; 7] = ["raw", "low", "high", "min", "avg", "max", "last"];
    const NUMBERED: [&str; 2] = ["band", "ping"];
    let Some(suffix) = text.strip_prefix('_') else { return false };
    let suffix = suffix.strip_suffix("_raw").unwrap_or(suffix);
    PLAIN.contains(&suffix)
        || NUMBERED.contains(&suffix.trim_end_matches(|c: char| c.is_ascii_digit()))
}

/// Text that is to be shown as it is: no backslash code, line break or markup in it takes effect.
pub fn plain(text: &str, options: &Options) -> String {
    let text = text.replace('\\', "∖").replace(char::is_control, " ").replace("<br>", "‹br›");
    if options.look().markup { text.replace('&', "&amp;").replace('<', "&lt;") } else { text }
}

fn field(text: &str) -> String {
    text.replace(':', "\\:")
}

/// A field that could be taken for a key or a flag is given its own key.
fn slot(key: &str, text: &str) -> String {
    let is_flag = matches!(text, "STACK" | "skipscale" | "dashes") || text.contains("strf");
    if is_flag || text.contains('=') { format!("{key}={}", field(text)) } else { field(text) }
}

pub fn export(design: &Design) -> Vec<String> {
    let mut elements = Vec::new();
    for trace in &design.traces {
        elements.extend(definition(trace, &trace.variable, &trace.column.name, trace.cf(), None));
        let legend = match &*trace.meaning.unit.symbol {
            "" => trace.label.clone(),
            symbol => format!("{} ({symbol})", trace.label),
        };
        elements.push(format!("XPORT:{}:{}", trace.variable, slot("legend", &legend)));
    }
    elements
}

/// Definitions come first, then bands, so that they lie behind every line, and then the legend's
/// rows.
pub(super) fn picture(
    design: &Design,
    range: &Range,
    options: &Options,
    choices: &mut Choices,
) -> Vec<String> {
    let is_classic = choices.is_given("look") && options.look().style == Style::Classic;
    let labels: Vec<_> = design.traces.iter().map(|trace| label(trace, options)).collect();
    let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    let symbols = design.traces.iter().map(|trace| trace.meaning.unit.symbol.chars().count());
    let mut writer = Writer {
        design,
        range,
        options,
        has_bands: design.traces.len() <= MOST_BANDS && options.per.is_none(),
        has_smoke: options.per.is_none()
            && design.traces.iter().filter(|it| !it.on_right).count() == 1,
        padding: is_classic.then_some((longest, symbols.max().unwrap_or(0))),
        definitions: Vec::new(),
        bands: Vec::new(),
        rows: Vec::new(),
    };
    writer.header();
    for (place, (trace, label)) in design.traces.iter().zip(&labels).enumerate() {
        writer.trace(trace, label, place > 0);
    }
    match range.note.as_ref().map(|note| plain(note, options)) {
        Some(note) if options.legend => {
            writer.rows.push(format!("COMMENT:{}\\l", slot("legend", &note)))
        }
        Some(note) => choices.set("watermark", note),
        None => {}
    }
    [writer.definitions, writer.bands, writer.rows].concat()
}

fn label(trace: &Trace, options: &Options) -> String {
    let label = raw::readable(&trace.label);
    let mut shown: String = label.chars().take(LONGEST_LABEL).collect();
    if shown.len() < label.len() {
        shown.push('…');
    }
    plain(&shown, options) + if trace.on_right { " (right)" } else { "" }
}

/// How far back the archives of a function go.
fn reach(trace: &Trace, cf: Cf) -> Option<i64> {
    trace.history.archives().iter().filter(|it| it.cf == cf).map(|archive| archive.start).min()
}

/// The step of the finest archive that reaches back to `start`, if a finer one does not. A DEF that
/// names it is spared the warning of `--exact-stats`, which the user has not asked for.
fn coarse_step(trace: &Trace, cf: Cf, start: i64) -> Option<i64> {
    let all = trace.history.archives();
    let archives = || all.iter().filter(|it| it.cf.serves(cf, it.holds_lone_samples));
    let step = archives().min_by_key(|archive| (archive.start.max(start), archive.step))?.step;
    archives().any(|archive| archive.step < step).then_some(step)
}

/// Four for values that two would flatten. Traces of one unit have the same, so that they line up.
fn decimals(trace: &Trace, design: &Design) -> usize {
    let unit = &trace.meaning.unit;
    let peers =
        design.traces.iter().filter(|it| !unit.symbol.is_empty() && it.meaning.unit == *unit);
    let size = peers.map(Trace::size).fold(trace.size(), f64::max);
    if !trace.has_prefixes() && (1e-9..0.5).contains(&size) { 4 } else { 2 }
}

/// Defines `variable` as a source of the trace's file, in the trace's unit.
fn definition(
    trace: &Trace,
    variable: &str,
    source: &str,
    cf: Cf,
    step: Option<i64>,
) -> Vec<String> {
    let step = step.map(|step| format!(":step={step}")).unwrap_or_default();
    let def = |name: &str| {
        format!("DEF:{name}={}:{}:{}{step}", field(trace.file), slot("ds", source), cf.name())
    };
    let conversion = match trace.meaning.role {
        Role::Loss(pings) => Some(format!("100,*,{pings},/")),
        _ => trace.meaning.unit.conversion.map(String::from),
    };
    match conversion {
        Some(rpn) => {
            vec![def(&format!("{variable}_raw")), format!("CDEF:{variable}={variable}_raw,{rpn}")]
        }
        None => vec![def(variable)],
    }
}

struct Writer<'a> {
    design: &'a Design<'a>,
    range: &'a Range,
    options: &'a Options,
    has_bands: bool,
    has_smoke: bool,
    /// The classic look lines nothing up by itself: the widths of a label and of a unit.
    padding: Option<(usize, usize)>,
    definitions: Vec<String>,
    bands: Vec<String>,
    rows: Vec<String>,
}

impl Writer<'_> {
    fn define(&mut self, trace: &Trace, variable: &str, source: &str, cf: Cf) {
        // Each period of `--per` finds its own archive.
        let step =
            coarse_step(trace, cf, self.range.span.start).filter(|_| self.options.per.is_none());
        self.definitions.extend(definition(trace, variable, source, cf, step));
    }

    fn header(&mut self) {
        let (indent, width) = self.padding.map_or((0, 0), |(label, unit)| (label + 2, unit + 10));
        if indent > 0 {
            self.rows.push(format!("COMMENT:{:indent$}", ""));
        }
        let cells = STATISTICS.map(|(heading, ..)| format!("COMMENT:{heading:>width$}"));
        self.row(cells);
    }

    fn row(&mut self, mut cells: [String; 4]) {
        cells[3] += "\\l";
        self.rows.extend(cells);
    }

    fn trace(&mut self, trace: &Trace, label: &str, has_one_below: bool) {
        let Trace { variable, color, .. } = trace;
        self.define(trace, variable, &trace.column.name, trace.cf());
        let low = self.extreme(trace, Cf::Minimum, "low");
        let high = self.extreme(trace, Cf::Maximum, "high");
        match trace.meaning.role {
            Role::Median(pings) if self.has_smoke => self.smoke(trace, pings),
            Role::Median(_) | Role::Loss(_) => {}
            _ if self.has_bands && trace.shape != Shape::Layer && low != high => {
                self.band(trace, &format!("{variable}_band"), &low, &high);
            }
            _ => {}
        }

        let (label_width, unit_width) = self.padding.unwrap_or_default();
        let (legend, axis) = (slot("legend", &format!("{label:label_width$}")), axis(trace));
        let dashes = if trace.is_dashed { ":dashes=6,3" } else { "" };
        let line = format!("LINE1.5:{variable}#{color:06x}:{legend}{dashes}{axis}");
        match trace.shape {
            Shape::Line => self.rows.push(line),
            Shape::Area => {
                self.bands.push(format!("AREA:{variable}#{color:06x}24"));
                self.rows.push(line);
            }
            Shape::Layer | Shape::Bars => {
                let stack =
                    if trace.shape == Shape::Layer && has_one_below { ":STACK" } else { "" };
                let paler = if trace.is_dashed { "80" } else { "" };
                self.rows.push(format!("AREA:{variable}#{color:06x}{paler}:{legend}{stack}"));
            }
        }

        let subjects = [&low, variable, &high, variable];
        for ((_, suffix, function), subject) in STATISTICS.iter().zip(subjects) {
            self.definitions.push(format!("VDEF:{variable}_{suffix}={subject},{function}"));
        }
        let symbol = plain(&trace.meaning.unit.symbol, self.options);
        let symbol = format!("{symbol:unit_width$}").replace('%', "%%");
        let width = if self.padding.is_some() { "8" } else { "" };
        let decimals = decimals(trace, self.design);
        let prefix = if trace.has_prefixes() {
            "%s"
        } else if self.padding.is_some() {
            " "
        } else {
            ""
        };
        let format = format!("%{width}.{decimals}lf {prefix}{symbol}");
        let format =
            slot("format", if self.padding.is_some() { &format } else { format.trim_end() });
        self.row(STATISTICS.map(|(_, suffix, _)| format!("GPRINT:{variable}_{suffix}:{format}")));
    }

    /// The variable that has the trace's least or greatest values. That is its own, unless the file
    /// keeps them for the whole range, or has several points to a pixel. Periods speak for themselves.
    fn extreme(&mut self, trace: &Trace, cf: Cf, suffix: &str) -> String {
        let span = self.range.span;
        let is_kept = match trace.history {
            _ if self.options.per.is_some() => false,
            History::Archives { .. } => {
                let wanted = reach(trace, Cf::Average).map(|start| start.max(span.start));
                reach(trace, cf).zip(wanted).is_some_and(|(start, wanted)| start <= wanted)
            }
            History::Points { spacing, .. } => {
                self.has_bands
                    && (span.end - span.start) / spacing > 2 * self.options.width.max(800)
            }
        };
        if !is_kept {
            return trace.variable.clone();
        }
        let variable = format!("{}_{suffix}", trace.variable);
        self.define(trace, &variable, &trace.column.name, cf);
        variable
    }

    /// An area on an unseen line.
    fn band(&mut self, trace: &Trace, name: &str, low: &str, high: &str) {
        let (color, axis) = (trace.color, axis(trace));
        self.definitions.push(format!("CDEF:{name}={high},{low},-"));
        self.bands.push(format!("LINE:{low}{axis}"));
        self.bands.push(format!("AREA:{name}#{color:06x}38::STACK{axis}"));
    }

    /// Bands within each other: all pings, the middle 80% and the middle half. SmokePing puts those
    /// that were lost at both ends, so the outer bands may be unknown.
    fn smoke(&mut self, trace: &Trace, pings: usize) {
        let mut skipped = vec![0, pings / 10, pings / 4];
        skipped.dedup();
        for skipped in skipped.into_iter().filter(|skipped| 2 * skipped + 1 < pings) {
            let [low, high] = [skipped + 1, pings - skipped].map(|rank| {
                let variable = format!("{}_ping{rank}", trace.variable);
                self.define(trace, &variable, &format!("ping{rank}"), trace.cf());
                variable
            });
            self.band(trace, &format!("{}_band{skipped}", trace.variable), &low, &high);
        }
    }
}

fn axis(trace: &Trace) -> &'static str {
    if trace.on_right { ":yaxis=2" } else { "" }
}
