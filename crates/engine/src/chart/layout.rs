//! The door to both layouts.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_draw::font::Fonts;

use super::drawing::Drawing;
use super::frame::{Frame, check_side};
use super::legend::Legend;
use super::look::Style;
use super::model::Chart;
use super::typesetter::{self, Typesetter};
use super::{classic, modern};

const MAX_ZOOM: f64 = 100.0;
const MAX_POINTS: f64 = 1000.0;

/// Where the plot area would lie, without painting anything.
pub fn measure(chart: &Chart, fonts: &Fonts, limits: &Limits) -> Result<Frame> {
    limits.check()?;
    check_limits(chart)?;
    let typesetter = Typesetter::new(fonts, chart, limits);
    match chart.look.style {
        Style::Classic => classic::measure(chart, typesetter, limits),
        Style::Modern => modern::measure(chart, typesetter, limits),
    }
}

pub fn draw(chart: &Chart, fonts: &Fonts, limits: &Limits) -> Result<Drawing> {
    limits.check()?;
    check_limits(chart)?;
    let typesetter = Typesetter::new(fonts, chart, limits);
    match chart.look.style {
        Style::Classic => classic::draw(chart, typesetter, limits),
        Style::Modern => modern::draw(chart, typesetter, limits),
    }
}

fn check_limits(chart: &Chart) -> Result<()> {
    check_side(chart.width.given().max(chart.height.given()))?;
    if chart.look.zoom > MAX_ZOOM {
        return Err(Error::limit("for the zoom", MAX_ZOOM));
    }
    let fonts = &chart.look.fonts;
    let all = [&fonts.title, &fonts.axis, &fonts.caption, &fonts.legend, &fonts.watermark];
    if all.iter().any(|font| font.points > MAX_POINTS) {
        return Err(Error::limit("points for a font", MAX_POINTS));
    }
    typesetter::check_amount(chart.legend.iter().flat_map(Legend::texts))
}
