//! Adds a design's elements to a script.

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_base::track::Kind;
use rrdgraph_base::unit::{Prefixes, Unit};
use rrdgraph_draw::scene::{Color, Dash};
use rrdgraph_engine::chart::{self, Line};
use rrdgraph_engine::rpn::{Aggregate, Term};
use rrdgraph_engine::script::element::{self, Cell, Element, Label, Rule, Scalar};
use rrdgraph_engine::script::{Builder, Text};

use crate::design::{Design, Plot, Shape, names};
use crate::meaning::{Role, Threshold};
use crate::trace::{Joining, Trace};

const AMBER: u32 = 0xE8_A0_00;
const RED: u32 = 0xD9_30_30;
const GREY: u32 = 0x80_88_90;

pub fn export(design: &Design, mut builder: Builder) -> Result<Builder> {
    let has_periods = builder.draft().options.per.is_some();
    let mut add = |trace: &Trace, variable: &str, label: &str| {
        let symbol = &*trace.meaning.quantity.symbol;
        let is_said =
            symbol.is_empty() || label == symbol || (symbol == "%" && label.contains(symbol));
        let unit = if is_said { String::new() } else { format!("({symbol})") };
        let words = [label, if has_periods { trace.taken() } else { "" }, &unit];
        let legend =
            Text::plain(Vec::from_iter(words.into_iter().filter(|it| !it.is_empty())).join(" "));
        let series = trace.define(&mut builder, variable)?;
        builder.add(Element::Xport { series, label: Label { color: Color::TRANSPARENT, legend } });
        Ok(())
    };
    for plot in &design.plots {
        // A file's own rows are its readings.
        let own = plot.changed(|it| {
            if it.meaning.quantity.kind == Kind::Reading && !has_periods {
                it.meaning.quantity.kind = Kind::Level;
            }
        });
        let earlier = design.lag.map(|lag| {
            (
                own.earlier(lag),
                format!("{}_earlier", plot.variable),
                names::earlier(&plot.label, lag),
            )
        });
        for (trace, variable, label) in
            [(own, plot.variable.clone(), plot.label.clone())].into_iter().chain(earlier)
        {
            add(&trace, &variable, &label)?;
            let quantity = &trace.meaning.quantity;
            if has_periods && quantity.kind == Kind::Rate && quantity.total().is_some() {
                add(&trace.changed(Trace::make_total), &format!("{variable}_total"), &label)?;
            }
        }
    }
    Ok(builder)
}

/// Definitions come first, then the crowd, smoke and tints, so that they lie behind every line, and then
/// the legend's rows.
pub fn picture(design: &Design, mut builder: Builder) -> Result<Builder> {
    let mut defined = Vec::new();
    for plot in &design.plots {
        let series = plot.define(&mut builder, &plot.variable)?;
        let drawn =
            plot.define_mirrored(&mut builder, &format!("{}_down", plot.variable), series)?;
        defined.push((plot, series, drawn));
    }
    let has_smoke = builder.draft().options.per.is_none()
        && design.plots.iter().filter(|it| !it.on_right).count() == 1;
    for &(plot, _, drawn) in &defined {
        match (plot.meaning.role, plot.shape) {
            (Role::Median(pings), _) if has_smoke && plot.joined.is_none() => {
                smoke(&mut builder, plot, pings)?
            }
            (_, Shape::Area) => builder.add(Element::Plot(area(plot, drawn, 0x24))),
            (_, Shape::Crowd) => builder.add(Element::Plot(element::Plot {
                shape: line(1.0, false),
                ..area(plot, drawn, 0xFF)
            })),
            _ => {}
        }
    }
    let (layers, others): (Vec<_>, Vec<_>) = defined
        .into_iter()
        .filter(|it| it.0.shape != Shape::Crowd)
        .partition(|it| it.0.shape == Shape::Layer);
    let (layers, others) = if let [only] = layers[..] {
        (Vec::new(), [vec![only], others].concat())
    } else {
        (layers, others)
    };
    let mut legend = Legend { design, builder };
    for &(plot, series, drawn) in &layers {
        let drawn = element::Plot {
            stacked: true,
            ..area(plot, drawn, if plot.is_dashed { 0x80 } else { 0xFF })
        };
        legend.row(drawn, &plot.label, plot, (series, &plot.variable))?;
    }
    legend.stack_total(&layers)?;
    for (plot, series, drawn) in others {
        let shaped = |series, alpha, is_dashed| match plot.shape {
            Shape::Layer | Shape::Bars => {
                area(plot, series, if is_dashed { alpha / 2 } else { alpha })
            }
            _ => element::Plot { shape: line(1.5, is_dashed), ..area(plot, series, alpha) },
        };
        legend.earlier(plot, &plot.label, &plot.variable, |series| shaped(series, 0xA0, true))?;
        legend.row(
            shaped(drawn, 0xFF, plot.is_dashed),
            &plot.label,
            plot,
            (series, &plot.variable),
        )?;
    }
    let mut builder = legend.builder;
    if let Some(gaps) = &design.gaps {
        let (series, legend) =
            (gaps.define(&mut builder, names::GAPS)?, Text::plain("Some are unknown"));
        builder.add(Element::Plot(element::Plot::new(
            series,
            chart::Shape::Tick(0.04),
            opaque(AMBER),
            legend,
        )));
    }
    for Threshold { value, is_critical } in design.thresholds() {
        let (color, word) = if is_critical { (RED, "Critical") } else { (AMBER, "Warning") };
        let plot = &design.plots[0];
        let written = unit(&builder, &plot.meaning.quantity.symbol, plot.prefixes())
            .write(value, builder.draft().clock.locale.decimal_mark());
        let label =
            Label { color: opaque(color), legend: Text::plain(format!("{word} at {written}")) };
        builder.add(Element::Rule(Rule {
            upright: false,
            at: Scalar::Number(value),
            label,
            dash: Some(dash()),
            on_right: false,
        }));
    }
    if !builder.draft().options.no_legend {
        design.notes.iter().for_each(|note| builder.add(Element::Comment(Text::plain(note))));
    }
    Ok(builder)
}

struct Legend<'d> {
    design: &'d Design<'d>,
    builder: Builder,
}

impl Legend<'_> {
    /// Draws something, and gives it the statistics of a series, which comes with its variable.
    fn row(
        &mut self,
        mut drawn: element::Plot,
        label: &str,
        trace: &Trace,
        (series, name): (usize, &str),
    ) -> Result<()> {
        let (builder, quantity) = (&mut self.builder, &trace.meaning.quantity);
        let side = if drawn.on_right { " (right)" } else { "" };
        drawn.label.legend =
            Text::plain(builder.draft().options.shown(&raw::readable(label)) + side);
        builder.add(Element::Plot(drawn));
        if !self.design.has_statistics {
            return Ok(());
        }
        builder.statistics(series, &unit(builder, &quantity.symbol, trace.prefixes()))?;
        let Some(total) = quantity.total() else { return Ok(()) };
        let suffix = if total.scale == 1.0 { "total" } else { "sum" };
        let mut value = builder.vdef(&format!("{name}_{suffix}"), series, Aggregate::TOTAL)?;
        if total.scale != 1.0 {
            value = builder.multiple(&format!("{name}_total"), value, total.scale)?;
        }
        let unit = unit(builder, &total.unit.symbol, total.unit.prefixes);
        builder.add(Element::Cell(Cell { value, heading: "Total".to_owned(), unit }));
        Ok(())
    }

    /// What `--compare` lays under a trace.
    fn earlier(
        &mut self,
        trace: &Trace,
        label: &str,
        variable: &str,
        shaped: impl Fn(usize) -> element::Plot,
    ) -> Result<()> {
        let Some(lag) = self.design.lag else { return Ok(()) };
        let (earlier, name) = (trace.earlier(lag), format!("{variable}_earlier"));
        let series = earlier.define(&mut self.builder, &name)?;
        let drawn = earlier.define_mirrored(&mut self.builder, &format!("{name}_down"), series)?;
        self.row(shaped(drawn), &names::earlier(label, lag), trace, (series, &name))
    }

    /// A row for all layers together. It is this that is compared with an earlier time.
    fn stack_total(&mut self, layers: &[(&Plot, usize, usize)]) -> Result<()> {
        let traces = Vec::from_iter(layers.iter().map(|it| it.0.trace.clone()));
        if crate::group::units(&traces) != 1 {
            return Ok(());
        }
        let total = Trace::join(Joining::Sum, traces);
        let unstacked = |series, color, is_dashed| {
            element::Plot::new(series, line(1.5, is_dashed), color, Text::default())
        };
        let has_own_total =
            self.design.plots.iter().any(|plot| plot.label.eq_ignore_ascii_case("total"));
        if self.design.has_statistics && !has_own_total {
            let series = self.builder.cdef(
                names::STACK,
                &Joining::Sum.terms(&Vec::from_iter(layers.iter().map(|it| it.1))),
            )?;
            self.row(
                unstacked(series, Color::TRANSPARENT, false),
                "Total",
                &total,
                (series, names::STACK),
            )?;
        }
        self.earlier(&total, "Total", names::STACK, |series| unstacked(series, opaque(GREY), true))
    }
}

/// `--base` overrides the kind of prefixes.
fn unit(builder: &Builder, symbol: &str, prefixes: Prefixes) -> Unit {
    let options = &builder.draft().options;
    let prefixes = match (prefixes, options.base) {
        (Prefixes::Decimal | Prefixes::Binary, Some(base)) => Prefixes::of_base(base),
        (prefixes, _) => prefixes,
    };
    Unit { symbol: options.shown(symbol).into(), prefixes }
}

/// Bands within each other: all pings, the middle 80% and the middle half. SmokePing puts those that
/// were lost at both ends, so the outer bands may be unknown.
fn smoke(builder: &mut Builder, plot: &Plot, pings: usize) -> Result<()> {
    let mut skipped = vec![0, pings / 10, pings / 4];
    skipped.dedup();
    for skipped in skipped.into_iter().filter(|skipped| 2 * skipped + 1 < pings) {
        let [low, high] = [skipped + 1, pings - skipped].map(|rank| {
            builder.def(&format!("{}_ping{rank}", plot.variable), plot.def(&format!("ping{rank}")))
        });
        let (low, high) = (low?, high?);
        let height = builder.cdef(
            &format!("{}_band{skipped}", plot.variable),
            &[Term::Series(high), Term::Series(low), Term::Operator("-")],
        )?;
        builder.add(Element::Plot(element::Plot { shape: line(1.0, false), ..area(plot, low, 0) }));
        builder.add(Element::Plot(element::Plot { stacked: true, ..area(plot, height, 0x38) }));
    }
    Ok(())
}

/// In the plot's colour, and unseen if `alpha` is 0.
fn area(plot: &Plot, series: usize, alpha: u32) -> element::Plot {
    let color = if alpha == 0 { Color::TRANSPARENT } else { Color::hex(plot.color << 8 | alpha) };
    element::Plot {
        on_right: plot.on_right,
        ..element::Plot::new(series, chart::Shape::Area(None), color, Text::default())
    }
}

fn line(width: f64, is_dashed: bool) -> chart::Shape {
    chart::Shape::Line(Line { width, dash: is_dashed.then(dash) })
}

fn dash() -> Dash {
    Dash { lengths: vec![6.0, 3.0], offset: 0.0 }
}

fn opaque(color: u32) -> Color {
    Color::hex(color << 8 | 0xFF)
}
