//! How to show a graph's series: their names, axes, shapes and colours.

mod axes;
pub mod names;
mod shapes;

use std::ops::Deref;

use rrdgraph_base::track::SECOND;
use rrdgraph_base::{keyword, raw, time};
use rrdgraph_engine::chart::{Style, Theme, palette};
use rrdgraph_engine::script::automatic::Automatic;
use rrdgraph_engine::script::options::RightKind;
use rrdgraph_engine::script::{Draft, Options, Text};
pub use shapes::{Shape, is_one_whole};

use crate::conventions::capitalized;
use crate::fleet::Graph;
use crate::meaning::{Role, Threshold};
use crate::quantity::Prefixes;
use crate::trace::Trace;

pub struct Design<'a> {
    /// In the order of drawing: the stack from its bottom, and then the rest.
    pub plots: Vec<Plot<'a>>,
    pub gaps: Option<Trace<'a>>,
    pub notes: Vec<String>,
    pub has_statistics: bool,
    /// Each series is also drawn as it was so much earlier.
    pub lag: Option<(i64, time::Unit)>,
    title: String,
    is_of_sheet: bool,
}

/// One trace, as it is drawn.
pub struct Plot<'a> {
    pub trace: Trace<'a>,
    /// Its name in RPN.
    pub variable: String,
    pub label: String,
    pub shape: Shape,
    pub on_right: bool,
    pub color: u32,
    /// Its colour is one that an earlier plot has.
    pub is_dashed: bool,
}

impl<'a> Deref for Plot<'a> {
    type Target = Trace<'a>;

    fn deref(&self) -> &Trace<'a> {
        &self.trace
    }
}

impl Plot<'_> {
    fn has_zero(&self) -> bool {
        let is_positive = self.extremes.as_ref().is_none_or(|it| *it.start() >= 0.0)
            && self.meaning.role != Role::Mirrored;
        is_positive
            && (self.meaning.quantity.has_zero || matches!(self.shape, Shape::Layer | Shape::Bars))
    }
}

impl<'a> Design<'a> {
    pub fn new(
        graph: Graph<'a>,
        own_elements: &[String],
        automatic: &Automatic,
        draft: &Draft,
        is_of_sheet: bool,
    ) -> Self {
        let (Graph { mut traces, crowd, gaps, is_sorted, notes }, options) =
            (graph, &draft.options);
        let is_given = is_sorted || traces.iter().any(|it| it.input.picked.is_some());
        if !is_given && !names::are_of_several_wholes(&traces) {
            traces.sort_by_key(|trace| trace.meaning.order);
        }
        let named = traces.len();
        let on_right = axes::choose(&traces, options);
        traces.extend(crowd);
        let title = [
            if is_of_sheet { names::title_among_others } else { names::title }(&traces),
            periods(&traces, options),
        ];
        let title = Vec::from_iter(title.into_iter().filter(|part| !part.is_empty())).join(", ");
        let is_nameless =
            traces.iter().all(|it| it.meaning.instance.is_empty() && it.meaning.topic.is_empty());
        let labels = names::labels(&traces);
        let variables = names::variables(&traces, &labels, own_elements);
        let plot = |(place, (trace, (label, variable)))| {
            let (shape, on_right) = (
                if place < named { Shape::Line } else { Shape::Crowd },
                on_right.get(place) == Some(&true),
            );
            Plot { trace, variable, label, shape, on_right, color: 0, is_dashed: false }
        };
        let mut plots = Vec::from_iter(
            traces.into_iter().zip(labels.into_iter().zip(variables)).enumerate().map(plot),
        );
        shapes::choose(&mut plots[..named], automatic.shape, is_sorted, options);
        choose_colors(&mut plots, Theme::Light.suiting(draft.look().colors.back));
        let title = if is_nameless { capitalized(&title) } else { title };
        let notes = notes.iter().map(|note| options.shown(&raw::readable(note))).collect();
        Self {
            title,
            plots,
            gaps,
            notes,
            has_statistics: !automatic.no_statistics,
            lag: automatic.compare,
            is_of_sheet,
        }
    }

    /// Those of the left axis, if they are few enough to be told apart.
    pub fn thresholds(&self) -> Vec<Threshold> {
        const MOST: usize = 4;
        let mut all = Vec::new();
        for threshold in
            self.plots.iter().filter(|it| !it.on_right).flat_map(|it| &it.meaning.thresholds)
        {
            if all.len() <= MOST && !all.contains(threshold) {
                all.push(*threshold);
            }
        }
        if all.len() > MOST { Vec::new() } else { all }
    }

    pub fn choose_options(&self, options: &mut Options) {
        options.style.get_or_insert(Style::Modern);
        options.width.get_or_insert(if self.is_of_sheet { 660 } else { 800 });
        options.height.get_or_insert(if options.full_size {
            400
        } else if self.is_of_sheet {
            150
        } else {
            240
        });
        if options.title.is_none() && !self.title.is_empty() {
            options.title = Some(Text::plain(options.shown(&self.title)));
        }
        if options.no_legend && !self.notes.is_empty() {
            options.watermark.get_or_insert_with(|| self.notes.join(". "));
        }

        let (right, left): (Vec<_>, Vec<_>) = self.plots.iter().partition(|plot| plot.on_right);
        let [left_caption, right_caption] = [&left, &right].map(|side| {
            let caption = shared(side.iter().map(|plot| caption(plot, options)));
            let caption = caption.or_else(|| {
                shared(side.iter().map(|plot| plot.meaning.quantity.symbol.to_string()))
            });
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
        let [lower, upper] =
            [0, 1].map(|end| shared(left.iter().map(|it| it.meaning.bounds[end])).flatten());
        if !follows_data {
            let zero = left.iter().all(|plot| plot.has_zero()).then_some(0.0);
            options.left.lower = options.left.lower.or(lower).or(zero);
            options.left.upper = options.left.upper.or(upper.filter(|_| !options.pads_top));
        }
        if right.is_empty() {
            return;
        }
        options.right_kind.get_or_insert(RightKind::Independent);
        if right.iter().all(|plot| plot.has_zero())
            && options.right.upper.is_none_or(|upper| upper > 0.0)
        {
            options.right.lower.get_or_insert(0.0);
        }
        if right.iter().all(|plot| matches!(plot.meaning.role, Role::Loss(_))) {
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

/// The value that all items have.
fn shared<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.all(|item| item == first).then_some(first)
}

fn choose_colors(plots: &mut [Plot], theme: Theme) {
    const RED: usize = 3;
    let (colors, [pale, grey]) = (
        palette(theme),
        if theme == Theme::Dark { [0x4A_4F57, 0x5A_606A] } else { [0xD5_D9DE, 0xBC_C2CA] },
    );
    // Dashes tell a second round of colours from the first, and no more.
    let (mut used, has_dashes) =
        (0, plots.iter().filter(|it| it.shape != Shape::Crowd).count() <= 2 * colors.len());
    for plot in plots {
        plot.color = match plot.meaning.role {
            _ if plot.shape == Shape::Crowd => grey,
            Role::Rest if plot.shape == Shape::Layer => pale,
            Role::Loss(_) if plot.on_right && used == 1 => colors[RED],
            _ => {
                plot.is_dashed = has_dashes && used >= colors.len();
                used += 1;
                colors[(used - 1) % colors.len()]
            }
        };
    }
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
