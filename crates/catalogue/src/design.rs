//! How to show the columns: their names, axes, shapes and colours.

use std::collections::HashSet;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::{keyword, raw};
use rrdgraph_rrd::Cf;

use rrdgraph_base::time;
use rrdgraph_base::track::{Kind, SECOND};
use rrdgraph_base::unit::Unit;
use rrdgraph_engine::chart::{Style, Theme, palette};
use rrdgraph_engine::script::automatic::{self, Automatic};
use rrdgraph_engine::script::element::{Def, Measure};
use rrdgraph_engine::script::options::RightKind;
use rrdgraph_engine::script::{Draft, Options, Text};
use rrdgraph_engine::syntax::defined_name;
use rrdgraph_rrd::request::{Reducer, listing};

use crate::conventions::{self, Meaning, Role};
use crate::description::{Column, History, MAX_TRACES};
use crate::input::{Input, Placing};
use crate::quantity::{Prefixes, Quantity, Total};

/// Beside values this many times larger, a line lies flat on the axis.
const DWARFED: f64 = 50.0;

pub struct Design<'a> {
    /// In the order of drawing: the stack from its bottom, and then the rest.
    pub traces: Vec<Trace<'a>>,
    pub has_statistics: bool,
    title: String,
}

/// One column, as it is drawn.
pub struct Trace<'a> {
    pub file: &'a str,
    pub history: &'a History,
    pub column: &'a Column,
    pub meaning: Meaning,
    /// Its name in RPN.
    pub variable: String,
    pub label: String,
    pub shape: Shape,
    pub on_right: bool,
    pub color: u32,
    /// Its colour is one that an earlier trace has.
    pub is_dashed: bool,
    /// It is a rate that is shown as what it comes to in each period.
    pub is_total: bool,
    placing: Placing,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    Line,
    /// A line, tinted below.
    Area,
    /// A layer of the stack.
    Layer,
    /// A bar for each period, beside those of the others.
    Bars,
}

impl Trace<'_> {
    /// The size of its largest value, or 0.
    pub fn size(&self) -> f64 {
        let is_reading = self.meaning.quantity.kind == Kind::Reading;
        self.column.extremes.as_ref().map_or(0.0, |it| {
            if is_reading { it.end() - it.start() } else { it.start().abs().max(it.end().abs()) }
        })
    }

    /// The function that it is drawn from.
    pub fn cf(&self) -> Cf {
        let is_kept = |cf: &Cf| self.history.archives().iter().any(|archive| archive.cf == *cf);
        let preferred = [Cf::Average, Cf::Last, Cf::Maximum, Cf::Minimum];
        preferred.into_iter().find(is_kept).unwrap_or(Cf::Average)
    }

    /// Of its own source, or of another in its file that measures the same.
    pub fn def(&self, source: &str) -> Def {
        let Quantity { kind, scale, .. } = self.meaning.quantity;
        let scale =
            if let Role::Loss(pings) = self.meaning.role { 100.0 / pings as f64 } else { scale };
        let measure =
            Some(Measure { scale, ..Measure::new(if self.is_total { Kind::Rate } else { kind }) });
        let def = Def::new(self.file, source, self.cf());
        Def { measure, reduce: if self.is_total { Reducer::Total } else { def.reduce }, ..def }
    }

    /// What it is over a period.
    pub fn taken(&self) -> &'static str {
        match (self.meaning.quantity.kind, self.cf()) {
            _ if self.is_total => "total",
            (Kind::Amount, _) => "sum",
            (Kind::Reading, _) => "increase",
            (_, Cf::Minimum) => "minimum",
            (_, Cf::Maximum) => "maximum",
            (_, Cf::Last) => "last value",
            _ => "average",
        }
    }

    /// Whether its values need prefixes is settled for all of them at once.
    pub fn prefixes(&self) -> Prefixes {
        match self.meaning.quantity.prefixes {
            Prefixes::IfNeeded if Prefixes::IfNeeded.largest(self.size()).size != 1.0 => {
                Prefixes::Decimal
            }
            prefixes => prefixes,
        }
    }

    fn has_zero(&self) -> bool {
        let is_positive = self.column.extremes.as_ref().is_none_or(|it| *it.start() >= 0.0);
        is_positive
            && (self.meaning.quantity.has_zero || matches!(self.shape, Shape::Layer | Shape::Bars))
    }

    fn is_part(&self) -> bool {
        matches!(self.meaning.role, Role::Part | Role::Rest)
    }
}

impl<'a> Design<'a> {
    pub fn new(
        mut traces: Vec<Trace<'a>>,
        own_elements: &[String],
        automatic: &Automatic,
        draft: &Draft,
    ) -> Self {
        let options = &draft.options;
        if options.right_kind.is_none() {
            choose_axes(&mut traces);
        }
        for trace in traces.iter_mut().filter(|trace| trace.placing != Placing::Free) {
            trace.on_right = trace.placing == Placing::Right;
        }
        choose_shapes(&mut traces, automatic.shape, options);
        choose_colors(&mut traces, Theme::Light.suiting(draft.look().colors.back));
        choose_labels(&mut traces);
        choose_variables(&mut traces, own_elements);
        let title = [title(&traces), periods(&traces, options)];
        let title = Vec::from_iter(title.into_iter().filter(|part| !part.is_empty())).join(", ");
        let title = match title.chars().next() {
            Some(first)
                if traces
                    .iter()
                    .all(|it| it.meaning.instance.is_empty() && it.meaning.topic.is_empty()) =>
            {
                first.to_uppercase().chain(title.chars().skip(1)).collect()
            }
            _ => title,
        };
        Self { title, traces, has_statistics: !automatic.no_statistics }
    }

    pub fn choose_options(&self, options: &mut Options) {
        options.style.get_or_insert(Style::Modern);
        options.width.get_or_insert(800);
        options.height.get_or_insert(if options.full_size { 400 } else { 240 });
        if options.title.is_none() && !self.title.is_empty() {
            options.title = Some(Text::plain(options.shown(&self.title)));
        }

        let (right, left): (Vec<_>, Vec<_>) = self.traces.iter().partition(|trace| trace.on_right);
        let [left_caption, right_caption] = [&left, &right].map(|side| {
            let caption = shared(side.iter().map(|trace| caption(trace, options)));
            caption.filter(|caption| !caption.is_empty()).map(|caption| options.shown(&caption))
        });
        options.left.caption = options.left.caption.take().or(left_caption);
        options.right.caption = options.right.caption.take().or(right_caption);
        if !options.logarithmic
            && left.iter().all(|it| matches!(it.prefixes(), Prefixes::None | Prefixes::IfNeeded))
        {
            options.exponent.get_or_insert(0);
        }
        let follows_data = options.logarithmic || options.pads_both || options.pads_bottom;
        if !follows_data && left.iter().all(|trace| trace.has_zero()) {
            options.left.lower.get_or_insert(0.0);
        }
        if right.is_empty() {
            return;
        }
        options.right_kind.get_or_insert(RightKind::Independent);
        if right.iter().all(|trace| trace.has_zero())
            && options.right.upper.is_none_or(|upper| upper > 0.0)
        {
            options.right.lower.get_or_insert(0.0);
        }
        if right.iter().all(|trace| matches!(trace.meaning.role, Role::Loss(_))) {
            options.right.upper.get_or_insert(100.0);
        }
    }
}

/// An amount means nothing without the time that it is of.
fn caption(trace: &Trace, options: &Options) -> String {
    let (quantity, timeline) = (&trace.meaning.quantity, trace.column.timeline.as_ref());
    let seconds = timeline
        .map(|it| it.spacing / SECOND)
        .filter(|&it| it > 0 && quantity.adds_up() && options.per.is_none());
    let length = |seconds: i64| {
        let units = [time::Unit::Day, time::Unit::Hour, time::Unit::Minute];
        let unit = units
            .into_iter()
            .find(|unit| seconds % unit.mean_seconds() == 0)
            .unwrap_or(time::Unit::Second);
        format!(
            "{} in {}",
            quantity.caption,
            time::Unit::length_text((seconds / unit.mean_seconds(), unit))
        )
    };
    seconds
        .filter(|_| !quantity.caption.is_empty())
        .map_or_else(|| quantity.caption.to_string(), length)
}

/// One for each series that is to be shown, of the kind that the user has said if they have.
pub fn traces<'a>(inputs: &'a [Input], automatic: &Automatic) -> Result<Vec<Trace<'a>>> {
    let mut traces = Vec::from_iter(inputs.iter().flat_map(|it| traces_of(it, inputs.len())));
    match traces.len() {
        0 => bail!(Input: "'{}' has no column of numbers", inputs[0].file),
        count if count > MAX_TRACES => {
            return Err(Error::limit("series in an automatic graph", MAX_TRACES));
        }
        _ => {}
    }
    for (source, kind) in &automatic.kinds {
        let is_meant = |trace: &Trace| {
            source.as_ref().is_none_or(|name| trace.column.answers_to(name) || trace.file == name)
        };
        if let Some(name) = source.as_ref().filter(|_| !traces.iter().any(is_meant)) {
            let names = Vec::from_iter(traces.iter().map(|trace| &trace.column.name));
            return Err(error!(NotFound: "--as names '{name}', which is not drawn")
                .hint(format!("the series are {}", listing(&names))));
        }
        traces
            .iter_mut()
            .filter(|trace| is_meant(trace))
            .for_each(|it| it.meaning.quantity = it.meaning.quantity.clone().of_kind(*kind));
    }
    for trace in
        traces.iter_mut().filter(|it| automatic.totals && it.meaning.quantity.kind == Kind::Rate)
    {
        let quantity = &mut trace.meaning.quantity;
        let total = quantity.total().unwrap_or(Total { unit: Unit::NONE, scale: 1.0 });
        let caption =
            if total.unit.symbol == "B" { "bytes".into() } else { total.unit.symbol.clone() };
        let (symbol, prefixes, scale) =
            (total.unit.symbol, total.unit.prefixes, quantity.scale * total.scale);
        (*quantity, trace.is_total) = (
            Quantity { kind: Kind::Amount, caption, symbol, scale, prefixes, has_zero: true },
            true,
        );
    }
    Ok(traces)
}

fn traces_of(input: &Input, files: usize) -> Vec<Trace<'_>> {
    let Input { file, description, picked, placing } = input;
    let meanings = conventions::meanings(file, description);
    // The loss of several targets would bury their latencies.
    let is_shown = |&place: &usize| match meanings[place].role {
        Role::Hidden => false,
        Role::Loss(_) => files == 1,
        _ => true,
    };
    let mut all: Vec<_> = (0..meanings.len()).filter(is_shown).collect();
    all.sort_by_key(|&place| matches!(meanings[place].role, Role::Loss(_)));
    let trace = |&place: &usize| Trace {
        file,
        history: &description.history,
        column: &description.columns[place],
        meaning: meanings[place].clone(),
        variable: String::new(),
        label: String::new(),
        shape: Shape::Line,
        on_right: false,
        color: 0,
        is_dashed: false,
        is_total: false,
        placing: *placing,
    };
    picked.as_ref().unwrap_or(&all).iter().map(trace).collect()
}

/// The value that all items have.
fn shared<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.all(|item| item == first).then_some(first)
}

/// A second unit gets the right axis. Failing that, the widest gap in size parts the traces, if it
/// would flatten some and nothing says that they measure the same.
fn choose_axes(traces: &mut [Trace]) {
    let captions = || traces.iter().map(|trace| &trace.meaning.quantity.caption);
    let first = traces[0].meaning.quantity.caption.clone();
    let second = captions().find(|caption| **caption != first).cloned();
    if let Some(second) = second.filter(|second| captions().all(|it| *it == first || it == second))
    {
        traces
            .iter_mut()
            .for_each(|trace| trace.on_right = trace.meaning.quantity.caption == second);
    } else if shared(traces.iter().map(|it| &it.meaning.quantity)).is_none_or(|it| {
        it.caption.is_empty() && it.symbol.is_empty() && traces[0].meaning.topic.is_empty()
    }) {
        let mut sizes: Vec<_> = traces.iter().map(Trace::size).filter(|&size| size > 0.0).collect();
        sizes.sort_by(f64::total_cmp);
        let ratio = |pair: &&[f64]| pair[1] / pair[0];
        let widest = sizes.windows(2).max_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        let widest =
            widest.filter(|pair| ratio(pair) > DWARFED && !traces.iter().all(Trace::is_part));
        if let Some(&[_, least_large]) = widest {
            let is_first_large = traces[0].size() >= least_large;
            traces
                .iter_mut()
                .for_each(|it| it.on_right = (it.size() >= least_large) != is_first_large);
        }
    }
}

fn choose_shapes(traces: &mut [Trace], given: Option<automatic::Shape>, options: &Options) {
    /// These lie at the bottom of a stack, and so have the same colours in every graph.
    const LOWEST: [&str; 6] = ["used", "user", "apps", "system", "wait", "iowait"];
    // A logarithmic axis has no zero to fill from.
    let may_fill = !options.logarithmic;
    let stacks_parts = may_fill && has_a_whole(traces);
    let is_alone = traces.iter().filter(|trace| !trace.on_right).count() == 1;
    for trace in traces.iter_mut().filter(|trace| !trace.on_right) {
        let (quantity, is_free) = (&trace.meaning.quantity, trace.placing == Placing::Free);
        // Without periods, one area would hide another.
        let has_bars = if options.per.is_some() {
            quantity.has_zero || quantity.is_unknown()
        } else {
            quantity.adds_up() && is_alone
        };
        trace.shape = match given {
            _ if trace.placing == Placing::Stacked => Shape::Layer,
            Some(automatic::Shape::Line) => Shape::Line,
            Some(automatic::Shape::Area) => Shape::Area,
            Some(automatic::Shape::Stack) => Shape::Layer,
            Some(automatic::Shape::Bar) => {
                if is_alone || options.per.is_some() {
                    Shape::Bars
                } else {
                    Shape::Area
                }
            }
            None if stacks_parts && trace.is_part() && is_free => Shape::Layer,
            None if may_fill && has_bars => Shape::Bars,
            None => Shape::Line,
        };
    }
    if given.is_some() {
        return;
    }
    traces.sort_by_key(|trace| {
        let is_chosen = trace.shape == Shape::Layer && trace.placing == Placing::Free;
        let rank = LOWEST.iter().position(|name| *name == trace.meaning.name);
        let height = (trace.meaning.role == Role::Rest, rank.unwrap_or(LOWEST.len()));
        (trace.shape != Shape::Layer, !is_chosen, is_chosen.then_some(height))
    });

    let mut left: Vec<_> = traces.iter_mut().filter(|trace| !trace.on_right).collect();
    let may_tint = |trace: &Trace| {
        let is_median = matches!(trace.meaning.role, Role::Median(_));
        trace.shape == Shape::Line && trace.has_zero() && !is_median
    };
    let has_one_unit = shared(left.iter().map(|trace| &trace.meaning.quantity)).is_some();
    if may_fill && has_one_unit && left.len() <= 2 && left.iter().all(|trace| may_tint(trace)) {
        left[0].shape = Shape::Area;
    }
}

/// Whether the left axis has several parts, all of one whole.
fn has_a_whole(traces: &[Trace]) -> bool {
    let left = || traces.iter().filter(|trace| !trace.on_right);
    let parts = || left().filter(|trace| trace.is_part() && trace.placing == Placing::Free);
    let wholes = parts().map(|it| (&it.meaning.host, &it.meaning.topic, &it.meaning.instance));
    // A convention knows what else belongs on a stack's axis; mere names do not.
    let is_known =
        parts().all(|it| !it.meaning.topic.is_empty()) || parts().count() == left().count();
    parts().count() > 1 && shared(wholes).is_some() && is_known
}

fn choose_colors(traces: &mut [Trace], theme: Theme) {
    const RED: usize = 3;
    let (colors, grey) = (palette(theme), if theme == Theme::Dark { 0x4A_4F57 } else { 0xD5_D9DE });
    let mut used = 0;
    for trace in traces {
        trace.color = match trace.meaning.role {
            Role::Rest if trace.shape == Shape::Layer => grey,
            Role::Loss(_) if trace.on_right && used == 1 => colors[RED],
            _ => {
                trace.is_dashed = used / colors.len() % 2 == 1;
                used += 1;
                colors[(used - 1) % colors.len()]
            }
        };
    }
}

fn choose_labels(traces: &mut [Trace]) {
    let words = |trace: &Trace| {
        let Meaning { host, topic, instance, name, .. } = trace.meaning.clone();
        [host, topic, instance, name]
    };
    let all: Vec<_> = traces.iter().map(words).collect();
    let differs = [0, 1, 2, 3].map(|part| shared(all.iter().map(|it| &it[part])).is_none());
    let label = |words: &[String; 4]| {
        let telling =
            words.iter().zip(differs).filter(|(word, differs)| *differs && !word.is_empty());
        let telling: Vec<_> = telling.map(|(word, _)| word.as_str()).collect();
        let [_, topic, instance, name] = words;
        let lone = [name, topic, instance].into_iter().find(|word| !word.is_empty());
        if telling.is_empty() { lone.cloned().unwrap_or_default() } else { telling.join(" ") }
    };
    let labels: Vec<_> = all.iter().map(label).collect();
    for (trace, label) in traces.iter_mut().zip(&labels) {
        let is_repeated = labels.iter().filter(|other| *other == label).count() > 1;
        let folder = trace.file.rsplit_once('/').map(|(folder, _)| folder).filter(|_| is_repeated);
        trace.label = folder.map_or_else(|| label.clone(), |folder| format!("{folder} {label}"));
    }
}

/// Lower case keeps them apart from RPN's operators.
fn choose_variables(traces: &mut [Trace], own_elements: &[String]) {
    const LONGEST: usize = 24;
    /// These read as numbers, or as keys of an element.
    const RESERVED: [&str; 20] = [
        "inf",
        "infinity",
        "nan",
        "vname",
        "rrd",
        "ds",
        "cf",
        "rpn",
        "cmd",
        "step",
        "start",
        "end",
        "reduce",
        "daemon",
        "debug",
        "dashes",
        "skipscale",
        "strftime",
        "valstrftime",
        "valstrfduration",
    ];
    let defined: Vec<_> = own_elements.iter().filter_map(|it| defined_name(it)).collect();
    let mut taken: HashSet<String> = RESERVED.map(String::from).into();
    for (place, trace) in traces.iter_mut().enumerate() {
        let is_plain = trace.meaning.topic.is_empty() || trace.meaning.name.is_empty();
        let words = if is_plain { &trace.label } else { &trace.meaning.name }.to_ascii_lowercase();
        if *trace.history == (History::Points { is_nameless: true }) {
            trace.variable = format!("p{place}");
            continue;
        }
        let words = words.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        let mut stem = raw::cut(&words.collect::<Vec<_>>().join("_"), LONGEST).into_owned();
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 'v');
        }
        // Its helpers are named with a suffix after an underscore.
        let extends = |long: &str, short: &str| long.strip_prefix(short).is_some_and(is_suffix);
        let is_free = |name: &String| {
            !taken.contains(name)
                && !defined.iter().any(|own| own == name || extends(own, name))
                && !taken.iter().any(|other| extends(other, name) || extends(name, other))
        };
        let mut names = [stem.clone()].into_iter().chain((2..).map(|n| format!("{stem}_{n}")));
        trace.variable = names.find(is_free).unwrap_or_default();
        taken.insert(trace.variable.clone());
    }
}

/// Whether a trace's variable, followed by this, may name one of its helpers.
fn is_suffix(text: &str) -> bool {
    const PLAIN: [&str; 6] = ["min", "avg", "max", "last", "sum", "total"];
    const NUMBERED: [&str; 2] = ["band", "ping"];
    let Some(suffix) = text.strip_prefix('_') else { return false };
    PLAIN.contains(&suffix)
        || NUMBERED.contains(&suffix.trim_end_matches(|c: char| c.is_ascii_digit()))
}

/// Such as `Traffic eth0 on web1`.
fn title(traces: &[Trace]) -> String {
    const LISTED: usize = 3;
    let distinct = |word: fn(&Meaning) -> &str| {
        let mut seen = HashSet::new();
        let words = traces.iter().map(|trace| word(&trace.meaning));
        words.filter(|word| !word.is_empty() && seen.insert(*word)).collect::<Vec<_>>()
    };
    let subjects = distinct(|it| if it.topic.is_empty() { &it.instance } else { &it.topic });
    let mut title = match subjects.split_at_checked(LISTED) {
        Some((listed, [_, ..])) => {
            format!("{} and {} more", listed.join(", "), subjects.len() - LISTED)
        }
        _ => subjects.join(", "),
    };
    if let ([_], [instance]) = (&distinct(|it| &it.topic)[..], &distinct(|it| &it.instance)[..]) {
        title = format!("{title} {instance}");
    }
    if let [host] = distinct(|it| &it.host)[..] {
        title = format!("{title} on {host}");
    }
    title
}

/// Says what a row of `--per` is, since a bar could be taken for a total.
fn periods(traces: &[Trace], options: &Options) -> String {
    let Some(unit) = options.per else { return String::new() };
    let mut taken = Vec::new();
    for word in traces.iter().map(Trace::taken) {
        taken.extend(Some(word).filter(|word| !taken.contains(word)));
    }
    let what = taken.join(" or ");
    format!("{what} of each {}", keyword::name(&time::Unit::PERIODS, &unit))
}
