//! Adds a design's elements to a script.

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_base::unit::{Prefixes, Unit};
use rrdgraph_draw::scene::{Color, Dash};
use rrdgraph_engine::chart::{self, Line};
use rrdgraph_engine::rpn::Term;
use rrdgraph_engine::script::element::{Def, Element, Label, Plot};
use rrdgraph_engine::script::{Builder, Text};
use rrdgraph_rrd::Cf;

use crate::conventions::Role;
use crate::description::History;
use crate::design::{Design, Shape, Trace};

/// With more, the bands hide each other.
const MOST_BANDS: usize = 6;

/// The series that a trace is drawn from.
struct Defined {
    main: usize,
    /// Its least and its greatest values, which may be the main series again.
    extremes: [usize; 2],
    /// Each is a series to stand on, and one for the height.
    bands: Vec<[usize; 2]>,
}

pub fn export(design: &Design, mut builder: Builder) -> Result<Builder> {
    for trace in &design.traces {
        let series =
            define(&mut builder, trace, "", Def::new(trace.file, &trace.column.name, trace.cf()))?;
        let legend = match &*trace.meaning.unit.symbol {
            "" => trace.label.clone(),
            symbol => format!("{} ({symbol})", trace.label),
        };
        let label = Label { color: Color::TRANSPARENT, legend: Text::plain(legend) };
        builder.add(Element::Xport { series, label });
    }
    Ok(builder)
}

/// Definitions come first, then bands, so that they lie behind every line, and then the legend's
/// rows.
pub fn picture(design: &Design, note: Option<String>, mut builder: Builder) -> Result<Builder> {
    let defined = design.traces.iter().map(|trace| definitions(&mut builder, trace, design));
    let defined = defined.collect::<Result<Vec<_>>>()?;
    for (trace, Defined { main, bands, .. }) in design.traces.iter().zip(&defined) {
        for &[base, height] in bands {
            builder.add(Element::Plot(Plot { shape: line(1.0, false), ..area(trace, base, 0) }));
            builder.add(Element::Plot(Plot { stacked: true, ..area(trace, height, 0x38) }));
        }
        if trace.shape == Shape::Area {
            builder.add(Element::Plot(area(trace, *main, 0x24)));
        }
    }
    for (place, (trace, defined)) in design.traces.iter().zip(&defined).enumerate() {
        let mut plot = match trace.shape {
            Shape::Line | Shape::Area => {
                Plot { shape: line(1.5, trace.is_dashed), ..area(trace, defined.main, 0xFF) }
            }
            Shape::Layer | Shape::Bars => {
                area(trace, defined.main, if trace.is_dashed { 0x80 } else { 0xFF })
            }
        };
        let options = &builder.draft().options;
        let side = if trace.on_right { " (right)" } else { "" };
        plot.label.legend = Text::plain(options.shown(&raw::readable(&trace.label)) + side);
        plot.stacked = trace.shape == Shape::Layer && place > 0;
        let prefixes = match (trace.prefixes(), options.base) {
            (Prefixes::Decimal | Prefixes::Binary, Some(base)) => Prefixes::of_base(base),
            (prefixes, _) => prefixes,
        };
        let unit = Unit { symbol: options.shown(&trace.meaning.unit.symbol).into(), prefixes };
        builder.add(Element::Plot(plot));
        builder.statistics(defined.main, defined.extremes, &unit)?;
    }
    if let Some(note) = note.filter(|_| !builder.draft().options.no_legend) {
        builder.add(Element::Comment(Text::plain(note)));
    }
    Ok(builder)
}

/// In the trace's colour, and unseen if `alpha` is 0.
fn area(trace: &Trace, series: usize, alpha: u32) -> Plot {
    let color = if alpha == 0 { Color::TRANSPARENT } else { Color::hex(trace.color << 8 | alpha) };
    Plot {
        on_right: trace.on_right,
        ..Plot::new(series, chart::Shape::Area(None), color, Text::default())
    }
}

fn line(width: f64, is_dashed: bool) -> chart::Shape {
    chart::Shape::Line(Line {
        width,
        dash: is_dashed.then(|| Dash { lengths: vec![6.0, 3.0], offset: 0.0 }),
    })
}

fn definitions(builder: &mut Builder, trace: &Trace, design: &Design) -> Result<Defined> {
    let (span, options) = (builder.span(), &builder.draft().options);
    // Periods speak for themselves, and each finds its own archive.
    let has_rows = options.per.is_none();
    let has_bands = has_rows && design.traces.len() <= MOST_BANDS;
    let has_smoke = has_rows && design.traces.iter().filter(|it| !it.on_right).count() == 1;
    let keeps_extremes = [Cf::Minimum, Cf::Maximum].map(|cf| match trace.history {
        History::Archives { .. } => has_rows && trace.history.keeps(cf, span.start),
        History::Points { spacing, .. } => {
            has_bands && (span.end - span.start) / spacing > 2 * options.width().max(800)
        }
    });
    let read = |builder: &mut Builder, suffix: &str, source: &str, cf| {
        let step = coarse_step(trace, cf, span.start).filter(|_| has_rows);
        define(builder, trace, suffix, Def { step, ..Def::new(trace.file, source, cf) })
    };
    let band = |builder: &mut Builder, suffix: &str, [low, high]: [usize; 2]| {
        let height = [Term::Series(high), Term::Series(low), Term::Operator("-")];
        builder
            .cdef(&format!("{}_band{suffix}", trace.variable), &height)
            .map(|height| [low, height])
    };

    let source = &trace.column.name;
    let main = read(builder, "", source, trace.cf())?;
    let low = if keeps_extremes[0] { read(builder, "_low", source, Cf::Minimum)? } else { main };
    let high = if keeps_extremes[1] { read(builder, "_high", source, Cf::Maximum)? } else { main };
    let mut bands = Vec::new();
    match trace.meaning.role {
        // Bands within each other: all pings, the middle 80% and the middle half. SmokePing puts
        // those that were lost at both ends, so the outer bands may be unknown.
        Role::Median(pings) if has_smoke => {
            let mut skipped = vec![0, pings / 10, pings / 4];
            skipped.dedup();
            for skipped in skipped.into_iter().filter(|skipped| 2 * skipped + 1 < pings) {
                let [low, high] = [skipped + 1, pings - skipped].map(|rank| {
                    read(builder, &format!("_ping{rank}"), &format!("ping{rank}"), trace.cf())
                });
                bands.push(band(builder, &skipped.to_string(), [low?, high?])?);
            }
        }
        Role::Median(_) | Role::Loss(_) => {}
        _ if has_bands && trace.shape != Shape::Layer && low != high => {
            bands.push(band(builder, "", [low, high])?)
        }
        _ => {}
    }
    Ok(Defined { main, extremes: [low, high], bands })
}

/// Defines the trace's variable with a suffix, as a DEF in the trace's unit.
fn define(builder: &mut Builder, trace: &Trace, suffix: &str, def: Def) -> Result<usize> {
    let name = format!("{}{suffix}", trace.variable);
    let [times, over] = match trace.meaning.role {
        Role::Loss(pings) => [100.0, pings as f64],
        _ => trace.meaning.unit.conversion,
    };
    if times == over {
        return builder.def(&name, def);
    }
    let mut terms = vec![Term::Series(builder.def(&format!("{name}_raw"), def)?)];
    for (number, operator) in [(times, "*"), (over, "/")].into_iter().filter(|(it, _)| *it != 1.0) {
        terms.extend([Term::Number(number), Term::Operator(operator)]);
    }
    builder.cdef(&name, &terms)
}

/// The step of the finest archive that reaches back to `start`, if a finer one does not. A DEF that
/// names it is spared the warning of `--exact-stats`, which the user has not asked for.
fn coarse_step(trace: &Trace, cf: Cf, start: i64) -> Option<i64> {
    let all = trace.history.archives();
    let archives = || all.iter().filter(|it| it.cf.serves(cf, it.holds_lone_samples));
    let step = archives().min_by_key(|archive| (archive.start.max(start), archive.step))?.step;
    archives().any(|archive| archive.step < step).then_some(step)
}
