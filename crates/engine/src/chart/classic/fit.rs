//! Keeps the labels that rrdgraph makes longer than rrdtool's from being cut or overprinted.
//!
//! rrdtool gives value labels a fixed band. We lengthen them in two ways. A format with a prefix,
//! which rrdtool refuses, may widen the band. Added decimals may not, since the picture must keep
//! rrdtool's size: they are taken back unless every label has room.

use rrdgraph_base::error::Result;

use super::frame::LABEL_GAP;
use super::grid::{LabelSide, Mark};
use super::layout::Layout;
use crate::chart::typesetter::Typesetter;
use crate::chart::{Caption, Chart};

/// The width of the widest label, if that is more than there is room for.
pub fn too_wide(
    chart: &Chart,
    layout: &Layout,
    marks: &[Mark],
    side: LabelSide,
    typesetter: &mut Typesetter,
) -> Result<Option<i64>> {
    // The widest label of a linear axis is near one of its ends, however many there are.
    const AT_EACH_END: usize = 50;
    let (labels, mut widest) = (marks.iter().filter_map(|mark| side.ink(mark)), 0);
    for label in labels.clone().take(AT_EACH_END).chain(labels.rev().take(AT_EACH_END)) {
        widest = widest.max(typesetter.greatest_width(label, &chart.look.fonts.axis)?);
    }
    let mut reach = |caption| half_width(chart, caption, typesetter);
    let room = match side {
        LabelSide::Left => {
            let beside_caption =
                reach(&chart.axes[0].caption)?.map(|r| layout.axes[0].caption_x + r);
            let end = layout.frame.left - chart.look.fonts.axis.points.ceil() as i64;
            end - beside_caption.unwrap_or(layout.free.start)
        }
        LabelSide::Mirror => {
            let beside_caption = reach(&chart.right_caption)?.map(|r| layout.right_caption_x - r);
            let end = beside_caption.unwrap_or(layout.free.end).min(layout.frame.picture_width);
            end - (layout.frame.right() + LABEL_GAP)
        }
    };
    Ok((widest > room).then_some(widest))
}

/// How far a caption reaches to either side of its middle, as it is turned.
fn half_width(
    chart: &Chart,
    caption: &Caption,
    typesetter: &mut Typesetter,
) -> Result<Option<i64>> {
    if caption.text.is_empty() {
        return Ok(None);
    }
    let (width, height) = typesetter.size(&caption.text, &chart.look.fonts.caption)?;
    let (sin, cos) = caption.degrees.to_radians().sin_cos();
    Ok(Some(((width as f64 * cos.abs() + height as f64 * sin.abs()) / 2.0).round() as i64))
}
