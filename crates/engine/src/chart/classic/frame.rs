//! Paints what surrounds the data: grids, axes and captions.

use rrdgraph_base::error::Result;
use rrdgraph_draw::scene::{Color, Path, Point, point};

use super::grid::Mark;
use super::layout::{self, Layout};
use crate::chart::builder::{SceneBuilder, at};
use crate::chart::scale::Scale;
use crate::chart::typesetter::{self, Placement, Side, Typesetter};
use crate::chart::{Caption, Chart, Position, TimeGrid, Transform};

const AXIS_WIDTH: f64 = 0.6;
/// From an axis on the right to its labels.
pub const LABEL_GAP: i64 = 7;

pub struct Painter<'a, 'b> {
    pub chart: &'a Chart<'a>,
    pub layout: &'a Layout,
    pub builder: SceneBuilder,
    pub typesetter: Typesetter<'b>,
}

impl Painter<'_, '_> {
    pub fn time_grid(&mut self) -> Result<()> {
        let (chart, frame) = (self.chart, &self.layout.frame);
        for (row, axis) in chart.time_axes.iter().enumerate() {
            let marks = match (&chart.periods, &axis.grid) {
                (Some(periods), TimeGrid::Automatic { .. })
                    if periods.are_distinct(frame.width) =>
                {
                    let measure =
                        |text: &str| self.typesetter.width(text, &chart.look.fonts.axis, 0.0);
                    axis.period_marks(periods, frame.width, measure)?
                }
                _ => axis.marks(chart.span, frame.width, chart.look.minor_grid)?,
            };
            typesetter::check_amount(marks.labels.iter().map(|(_, text)| text))?;
            if row == 0 {
                marks.minor.iter().for_each(|&time| self.time_line(time, false));
                marks.major.iter().for_each(|&time| self.time_line(time, true));
            }
            let y = frame.bottom() + 3 + row as i64 * layout::time_row_height(chart);
            self.time_labels(&axis.name, &marks.labels, y)?;
        }
        Ok(())
    }

    /// One row. Its name, if it has one, takes the place of any label that it would touch.
    fn time_labels(&mut self, name: &str, labels: &[(i64, String)], y: i64) -> Result<()> {
        let (font, color) = (&self.chart.look.fonts.axis, self.chart.look.colors.font);
        // rrdtool lets the edge of the picture cut a label, but it has no periods.
        let whole = self.chart.periods.is_some();
        let mut taken = whole.then_some(0);
        if !name.is_empty() {
            self.label(name, Placement::new(at(LABEL_GAP, y), Side::Start, Side::Start), color)?;
            taken = Some(2 * LABEL_GAP + self.typesetter.width(name, font, 0.0)?);
        }
        for (time, text) in labels {
            let x = self.layout.frame.x(self.chart.span, *time);
            if let Some(taken) = taken {
                let half = self.typesetter.width(text, font, 0.0)? / 2;
                if x - half < taken || (whole && x + half >= self.layout.frame.picture_width) {
                    continue;
                }
            }
            self.label(text, Placement::new(at(x, y), Side::Middle, Side::Start), color)?;
        }
        Ok(())
    }

    fn time_line(&mut self, time: i64, major: bool) {
        let frame = &self.layout.frame;
        let (x, top, bottom) = (frame.x(self.chart.span, time), frame.top, frame.bottom());
        let (stub, below, above) = if major { (3, 3, 2) } else { (2, 1, 1) };
        let pieces = [[top - 2, top], [bottom, bottom + stub], [bottom + below, top - above]];
        self.grid_line(pieces.map(|ends| ends.map(|y| at(x, y))), major);
    }

    fn value_line(&mut self, y: f64, major: bool) {
        let (left, right) = (self.layout.frame.left, self.layout.frame.right());
        let beyond = if major { 2 } else { 1 };
        let pieces = [[left - 2, left], [right, right + 2], [left - beyond, right + beyond]];
        self.grid_line(pieces.map(|ends| ends.map(|x| point(x as f64, y))), major);
    }

    /// Two solid stubs outside the plot area, and the dashed line across it.
    fn grid_line(&mut self, [first, second, across]: [[Point; 2]; 3], major: bool) {
        let look = &self.chart.look;
        let (width, color) =
            if major { (0.6, look.colors.major_grid) } else { (0.4, look.colors.grid) };
        self.builder.line(first[0], first[1], width, color);
        self.builder.line(second[0], second[1], width, color);
        if !matches!(look.grid_dash, [0.0, off] if off > 0.0) {
            let dash = self.builder.grid_dash(look.grid_dash, width);
            self.builder.stroke(Path::Segment(across), width, color, dash);
        }
    }

    /// The first axis' lines across the plot area, with their labels on both sides.
    pub fn value_grid(&mut self, scale: &Scale, marks: &[Mark]) -> Result<()> {
        let (look, axis) = (&self.chart.look, &self.chart.axes[0]);
        let logarithmic = axis.transform == Transform::Logarithmic;
        let left = self.layout.frame.left as f64 - look.fonts.axis.points;
        for mark in marks.iter().filter(|mark| mark.major || logarithmic || look.minor_grid) {
            let y = scale.y(mark.value);
            // rrdtool's two grids paint in opposite orders, which shows where things overlap.
            if logarithmic {
                self.value_line(y, mark.major);
            }
            if let Some(text) = &mark.mirror_label {
                self.right_label(text, self.layout.frame.right(), y, look.colors.font)?;
            }
            if let Some(text) = &mark.label {
                let place = Placement::new(point(left, y), Side::End, Side::Middle);
                self.label(text, place, axis.color.unwrap_or(look.colors.font))?;
            }
            if !logarithmic {
                self.value_line(y, mark.major);
            }
        }
        Ok(())
    }

    /// The stubs and labels of an axis on the right.
    pub fn side_marks(&mut self, index: usize, scale: &Scale, marks: &[Mark]) -> Result<()> {
        let (colors, tint) = (&self.chart.look.colors, self.chart.axes[index].color);
        let x = self.layout.axes[index].line_x;
        for mark in marks {
            let y = scale.y(mark.value);
            let [from, to] = [x, x + 4].map(|x| point(x as f64, y));
            self.builder.line(from, to, AXIS_WIDTH, tint.unwrap_or(colors.axis));
            if let Some(text) = &mark.label {
                self.right_label(text, x, y, tint.unwrap_or(colors.font))?;
            }
        }
        Ok(())
    }

    fn right_label(&mut self, text: &str, line_x: i64, y: f64, color: Color) -> Result<()> {
        let anchor = point((line_x + LABEL_GAP) as f64, y);
        self.label(text, Placement::new(anchor, Side::Start, Side::Middle), color)
    }

    fn label(&mut self, text: &str, place: Placement, color: Color) -> Result<()> {
        let font = &self.chart.look.fonts.axis;
        self.typesetter.paint(&mut self.builder, text, font, place, color).map(drop)
    }

    pub fn captions(&mut self) -> Result<()> {
        for (axis, place) in self.chart.axes.iter().zip(&self.layout.axes) {
            self.caption(&axis.caption, place.caption_x, axis.color)?;
        }
        self.caption(&self.chart.right_caption, self.layout.right_caption_x, None)
    }

    fn caption(&mut self, caption: &Caption, x: i64, tint: Option<Color>) -> Result<()> {
        if caption.text.is_empty() {
            return Ok(());
        }
        let look = &self.chart.look;
        let upright = Placement::new(at(x, self.layout.captions_y), Side::Middle, Side::Middle);
        let place = Placement { degrees: caption.degrees, ..upright };
        let color = tint.unwrap_or(look.colors.font);
        self.typesetter.paint(
            &mut self.builder,
            &caption.text,
            &look.fonts.caption,
            place,
            color,
        )?;
        Ok(())
    }

    pub fn title(&mut self) -> Result<()> {
        let (font, color) = (&self.chart.look.fonts.title, self.chart.look.colors.font);
        let x = (self.layout.frame.picture_width / 2) as f64;
        for (index, line) in self.chart.title.iter().enumerate() {
            let y = font.points * 1.3 + font.points * 1.6 * index as f64;
            let place = Placement::new(point(x, y), Side::Middle, Side::Start);
            self.typesetter.paint(&mut self.builder, line, font, place, color)?;
        }
        Ok(())
    }

    /// rrdtool's name, which reads downwards in a margin of its own.
    fn name_tag(&mut self) -> Result<()> {
        const NAME: &str = "RRDTOOL / TOBI OETIKER";
        let look = &self.chart.look;
        if look.like.name_tag {
            let east = self.chart.legend_position == Position::East;
            let x = if east { 15 } else { self.layout.frame.picture_width - 4 };
            let level = Placement::new(at(x, 5), Side::Start, Side::Start);
            let (place, color) =
                (Placement { degrees: -90.0, ..level }, look.colors.font.with_alpha(0.3));
            self.typesetter.paint(&mut self.builder, NAME, &look.fonts.watermark, place, color)?;
        }
        self.typesetter.note_painted();
        Ok(())
    }

    pub fn watermark(&mut self) -> Result<()> {
        let (look, frame, text) = (&self.chart.look, &self.layout.frame, &self.chart.watermark);
        if look.tag_margin {
            self.name_tag()?;
        }
        if !text.is_empty() {
            let anchor = at(frame.picture_width / 2, frame.picture_height - 6);
            let place = Placement::new(anchor, Side::Middle, Side::End);
            let color = look.colors.font.with_alpha(0.3);
            self.typesetter.paint(&mut self.builder, text, &look.fonts.watermark, place, color)?;
        }
        Ok(())
    }

    pub fn axis_lines(&mut self) {
        let (chart, frame) = (self.chart, &self.layout.frame);
        let (left, right, top, bottom) = (frame.left, frame.right(), frame.top, frame.bottom());
        self.builder.line(
            at(left - 4, bottom),
            at(right + 4, bottom),
            AXIS_WIDTH,
            chart.look.colors.axis,
        );
        self.upright_axis(left, chart.axes[0].color);
        self.arrow([at(right + 2, bottom - 3), at(right + 2, bottom + 3), at(right + 7, bottom)]);
        self.arrow([at(left - 3, top - 2), at(left + 3, top - 2), at(left, top - 7)]);

        let mirror = chart.axes[0].mirror.iter().map(|_| (right, None));
        let others = chart.axes.iter().zip(&self.layout.axes).skip(1);
        for (x, tint) in mirror.chain(others.map(|(axis, place)| (place.line_x, axis.color))) {
            self.upright_axis(x, tint);
            // rrdtool's arrow on the right is lopsided.
            self.arrow([at(x - 2, top - 2), at(x + 3, top - 2), at(x, top - 7)]);
        }
    }

    fn upright_axis(&mut self, x: i64, tint: Option<Color>) {
        let (frame, color) = (&self.layout.frame, tint.unwrap_or(self.chart.look.colors.axis));
        self.builder.line(at(x, frame.bottom() + 4), at(x, frame.top - 4), AXIS_WIDTH, color);
    }

    fn arrow(&mut self, corners: [Point; 3]) {
        if self.chart.look.arrows {
            self.builder.fill(corners, self.chart.look.colors.arrow);
        }
    }
}
