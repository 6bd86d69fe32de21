//! Adds a design's elements to a script.

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_base::track::Kind;
use rrdgraph_base::unit::{Prefixes, Unit};
use rrdgraph_draw::scene::{Color, Dash};
use rrdgraph_engine::chart::{self, Line};
use rrdgraph_engine::rpn::{Aggregate, Term};
use rrdgraph_engine::script::element::{Cell, Def, Element, Label, Measure, Plot};
use rrdgraph_engine::script::{Builder, Text};
use rrdgraph_rrd::request::Reducer;

use crate::conventions::Role;
use crate::design::{Design, Shape, Trace};

pub fn export(design: &Design, mut builder: Builder) -> Result<Builder> {
    let has_periods = builder.draft().options.per.is_some();
    let add = |builder: &mut Builder, series, words: [&str; 2], symbol: &str| {
        let unit = if symbol.is_empty()
            || words[0] == symbol
            || (symbol == "%" && words[0].contains(symbol))
        {
            String::new()
        } else {
            format!("({symbol})")
        };
        let legend =
            Vec::from_iter(words.into_iter().chain([&*unit]).filter(|it| !it.is_empty())).join(" ");
        builder.add(Element::Xport {
            series,
            label: Label { color: Color::TRANSPARENT, legend: Text::plain(legend) },
        });
    };
    for trace in &design.traces {
        let (quantity, mut def) = (&trace.meaning.quantity, trace.def(&trace.column.name));
        // A file's own rows are its readings.
        if let Some(measure) =
            def.measure.as_mut().filter(|it| it.kind == Kind::Reading && !has_periods)
        {
            measure.kind = Kind::Level;
        }
        let series = builder.def(&trace.variable, def.clone())?;
        add(
            &mut builder,
            series,
            [&trace.label, if has_periods { trace.taken() } else { "" }],
            &quantity.symbol,
        );
        if let Some(total) = quantity
            .total()
            .filter(|_| has_periods && quantity.kind == Kind::Rate && !trace.is_total)
        {
            let measure = def.measure.map(|it| Measure { scale: it.scale * total.scale, ..it });
            let series = builder.def(
                &format!("{}_total", trace.variable),
                Def { measure, reduce: Reducer::Total, ..def },
            )?;
            add(&mut builder, series, [&trace.label, "total"], &total.unit.symbol);
        }
    }
    Ok(builder)
}

/// Definitions come first, then smoke and tints, so that they lie behind every line, and then the
/// legend's rows.
pub fn picture(design: &Design, note: Option<String>, mut builder: Builder) -> Result<Builder> {
    let defined = design
        .traces
        .iter()
        .map(|trace| builder.def(&trace.variable, trace.def(&trace.column.name)));
    let defined = defined.collect::<Result<Vec<_>>>()?;
    let has_smoke = builder.draft().options.per.is_none()
        && design.traces.iter().filter(|it| !it.on_right).count() == 1;
    for (trace, &series) in design.traces.iter().zip(&defined) {
        match trace.meaning.role {
            Role::Median(pings) if has_smoke => smoke(&mut builder, trace, pings)?,
            _ if trace.shape == Shape::Area => {
                builder.add(Element::Plot(area(trace, series, 0x24)))
            }
            _ => {}
        }
    }
    let layers = design.traces.iter().filter(|trace| trace.shape == Shape::Layer).count();
    for (trace, &series) in design.traces.iter().zip(&defined) {
        let mut plot = match trace.shape {
            Shape::Line | Shape::Area => {
                Plot { shape: line(1.5, trace.is_dashed), ..area(trace, series, 0xFF) }
            }
            Shape::Layer | Shape::Bars => {
                area(trace, series, if trace.is_dashed { 0x80 } else { 0xFF })
            }
        };
        let side = if trace.on_right { " (right)" } else { "" };
        plot.label.legend =
            Text::plain(builder.draft().options.shown(&raw::readable(&trace.label)) + side);
        plot.stacked = trace.shape == Shape::Layer && layers > 1;
        builder.add(Element::Plot(plot));
        if design.has_statistics {
            statistics(&mut builder, trace, series)?;
        }
    }
    if let Some(note) = note.filter(|_| !builder.draft().options.no_legend) {
        builder.add(Element::Comment(Text::plain(note)));
    }
    Ok(builder)
}

fn statistics(builder: &mut Builder, trace: &Trace, series: usize) -> Result<()> {
    let options = &builder.draft().options;
    let shown = |symbol: &str, prefixes| {
        let prefixes = match (prefixes, options.base) {
            (Prefixes::Decimal | Prefixes::Binary, Some(base)) => Prefixes::of_base(base),
            (prefixes, _) => prefixes,
        };
        Unit { symbol: options.shown(symbol).into(), prefixes }
    };
    let (quantity, name) = (&trace.meaning.quantity, &trace.variable);
    let total =
        quantity.total().map(|total| (total.scale, shown(&total.unit.symbol, total.unit.prefixes)));
    let unit = shown(&quantity.symbol, trace.prefixes());
    builder.statistics(series, &unit)?;
    let Some((scale, unit)) = total else { return Ok(()) };
    let mut value = builder.vdef(
        &format!("{name}_{}", if scale == 1.0 { "total" } else { "sum" }),
        series,
        Aggregate::TOTAL,
    )?;
    if scale != 1.0 {
        value = builder.multiple(&format!("{name}_total"), value, scale)?;
    }
    builder.add(Element::Cell(Cell { value, heading: "Total".to_owned(), unit }));
    Ok(())
}

/// Bands within each other: all pings, the middle 80% and the middle half. SmokePing puts those that
/// were lost at both ends, so the outer bands may be unknown.
fn smoke(builder: &mut Builder, trace: &Trace, pings: usize) -> Result<()> {
    let mut skipped = vec![0, pings / 10, pings / 4];
    skipped.dedup();
    for skipped in skipped.into_iter().filter(|skipped| 2 * skipped + 1 < pings) {
        let [low, high] = [skipped + 1, pings - skipped].map(|rank| {
            builder
                .def(&format!("{}_ping{rank}", trace.variable), trace.def(&format!("ping{rank}")))
        });
        let (low, high) = (low?, high?);
        let height = builder.cdef(
            &format!("{}_band{skipped}", trace.variable),
            &[Term::Series(high), Term::Series(low), Term::Operator("-")],
        )?;
        builder.add(Element::Plot(Plot { shape: line(1.0, false), ..area(trace, low, 0) }));
        builder.add(Element::Plot(Plot { stacked: true, ..area(trace, height, 0x38) }));
    }
    Ok(())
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
