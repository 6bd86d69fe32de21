//! From options to axes.

use rrdgraph_base::time::Clock;
use rrdgraph_base::unit::Prefixes;

use crate::chart::{
    Axis, Bounds, Caption, Grid, LabelRoom, Mirror, Plot, Rounding, Shape, TimeAxis, TimeGrid,
    Transform,
};
use crate::script::options::{AxisOptions, RightKind};
use crate::script::{Options, Script};

/// `yaxis=2` has no effect in rrdtool, and so has none here without `--right-axis auto`.
pub fn axis_index(on_right: bool, options: &Options) -> usize {
    usize::from(on_right && options.right_kind == Some(RightKind::Independent))
}

pub fn time_axis(options: &Options, clock: &Clock) -> Option<TimeAxis> {
    let grid = match options.time_grid.clone() {
        _ if options.no_time_grid => return None,
        Some((intervals, format)) => TimeGrid::Given { intervals, format },
        None => TimeGrid::Automatic {
            week_format: options.week_format.as_deref().unwrap_or(TimeGrid::WEEK_FORMAT).to_owned(),
        },
    };
    Some(TimeAxis { grid, clock: clock.clone(), name: String::new() })
}

pub fn caption(axis: &AxisOptions) -> Caption {
    let degrees = axis.degrees.unwrap_or(Caption::default().degrees);
    Caption { text: axis.caption.clone().unwrap_or_default(), degrees }
}

pub fn value_axes(script: &Script, plots: &[Plot]) -> Vec<Axis> {
    let has_area =
        |axis| plots.iter().any(|plot| plot.axis == axis && matches!(plot.shape, Shape::Area(_)));
    // An axis counts in 1024s if all that its table rows measure does.
    let base = |axis| {
        let mut units =
            plots.iter().filter(|plot| plot.axis == axis).flat_map(|plot| &plot.unit).peekable();
        let is_binary =
            units.peek().is_some() && units.all(|unit| unit.prefixes == Prefixes::Binary);
        script.options.base.unwrap_or(if is_binary { 1024.0 } else { 1000.0 })
    };
    let left = Axis { base: base(0), ..left_axis(script, has_area(0)) };
    let [lower, upper] = script.options.right.limits();
    let right = (script.options.right_kind == Some(RightKind::Independent)).then(|| Axis {
        bounds: Bounds { lower, upper, include_zero: [has_area(1); 2], ..Bounds::default() },
        format: script.label_formats[1].clone(),
        base: base(1),
        ..Axis::round(Prefixes::Decimal)
    });
    [left].into_iter().chain(right).collect()
}

fn left_axis(script: &Script, has_area: bool) -> Axis {
    const USUAL_CHARACTERS: i64 = 6;
    const NO_EXPONENT: i64 = 9999;
    let (options, [format, right_format]) = (&script.options, &script.label_formats);
    let usual_grid = if options.alternative_grid { Grid::Alternative } else { Grid::Automatic };
    let grid = options.value_grid.unwrap_or(usual_grid);
    let room = match (options.units_length, grid) {
        (Some(characters), _) => LabelRoom::Characters(characters),
        (None, Grid::None) => LabelRoom::None,
        (None, _) if format.has_prefix() => LabelRoom::AtLeast(USUAL_CHARACTERS),
        (None, _) => LabelRoom::Characters(USUAL_CHARACTERS),
    };
    let mirror = match options.right_kind {
        Some(RightKind::Mirror { scale, shift }) => Some(Mirror {
            scale,
            shift,
            format: right_format.clone(),
            range: options.right_range.clone().unwrap_or(f64::NEG_INFINITY..=f64::INFINITY),
            measured: right_format.has_prefix() && options.units_length.is_none(),
        }),
        _ => None,
    };
    Axis {
        transform: if options.logarithmic { Transform::Logarithmic } else { Transform::Linear },
        bounds: bounds(options, has_area),
        grid,
        format: format.clone(),
        exponent: options.exponent.filter(|&exponent| exponent != NO_EXPONENT),
        logarithmic_prefixes: options.logarithmic_prefixes,
        room,
        caption: caption(&options.left),
        mirror,
        ..Axis::default()
    }
}

fn bounds(options: &Options, has_area: bool) -> Bounds {
    let rounding = match (options.pads_both, options.pads_bottom, options.pads_top) {
        (true, ..) => Rounding::PadBoth,
        (_, true, _) => Rounding::PadBottom,
        (.., true) => Rounding::PadTop,
        _ => Rounding::Ladder,
    };
    // An area is as tall as its value only if the axis takes in 0. rrdtool does not see to that.
    let is_our_own = options.is_modern() || options.per.is_some();
    let from_zero = is_our_own && has_area && rounding == Rounding::Ladder;
    let [lower, upper] = options.left.limits();
    let include_zero = [lower, upper].map(|limit| from_zero && limit.is_none());
    Bounds { lower, upper, rigid: options.rigid, shrink: options.shrink, rounding, include_zero }
}
