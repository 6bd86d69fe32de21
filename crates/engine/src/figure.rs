//! A chart, drawn: the scene, and what a caller wants to know about it.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_base::time::Span;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::render::{self, Format};
use rrdgraph_draw::scene::{Annotations, Rect, Scene};

use crate::chart::{self, Chart, Frame};
use crate::script::Draft;
use crate::sheet::Sheet;

/// A graph that is laid out, and only waits to be encoded.
#[derive(Debug)]
pub struct Figure {
    pub scene: Scene,
    /// The pages of a report that follow its first.
    pages: Vec<Scene>,
    pub geometry: Geometry,
    pub legend: Vec<LegendEntry>,
    /// A fault that did not stop the drawing.
    pub fault: Option<Error>,
    format: Format,
    /// If they were asked for. They make an SVG interactive.
    pub annotations: Option<Annotations>,
}

/// Where the plot area lies in a picture, and what it spans. Lengths are pixels at zoom 1.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Geometry {
    /// The width of the whole picture.
    pub image_width: i64,
    /// The height of the whole picture.
    pub image_height: i64,
    /// The plot area.
    pub plot: Area,
    /// The Unix time at its left edge.
    pub start: i64,
    /// The Unix time at its right edge.
    pub end: i64,
    /// The value at its bottom edge.
    pub value_min: f64,
    /// The value at its top edge.
    pub value_max: f64,
}

/// A rectangle of whole pixels, measured from the top left corner of a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Area {
    /// From the left edge of the picture.
    pub left: i64,
    /// From the top edge of the picture.
    pub top: i64,
    /// To the right of that.
    pub width: i64,
    /// Down from that.
    pub height: i64,
}

/// One text of a legend.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LegendEntry {
    given: String,
    /// Where it stands.
    pub area: Area,
}

impl Figure {
    /// With `names`, which say what to call each plot if the legend does not, it gets annotations.
    pub fn draw(
        chart: &Chart,
        format: Format,
        names: Option<Vec<String>>,
        fonts: &Fonts,
        limits: &Limits,
    ) -> Result<Self> {
        let drawing = chart::draw(chart, fonts, limits)?;
        Ok(Self {
            annotations: names.map(|names| chart::annotate(chart, &drawing, names)).transpose()?,
            geometry: Geometry::new(&drawing.frame, chart.span, [drawing.low, drawing.high]),
            legend: drawing
                .entries
                .into_iter()
                .map(|it| LegendEntry { given: it.text, area: Area::nearest(it.text_box) })
                .collect(),
            scene: drawing.scene,
            pages: Vec::new(),
            fault: drawing.fault,
            format,
        })
    }

    /// The figures of a sheet's graphs as one. Its geometry has the size of the whole, and no plot area.
    pub fn of_sheet(
        sheet: &Sheet,
        mut graphs: Vec<Self>,
        draft: &Draft,
        fonts: &Fonts,
        limits: &Limits,
    ) -> Result<Self> {
        let Self { geometry, format, .. } = graphs[0];
        let fault = graphs.iter_mut().find_map(|graph| graph.fault.take());
        let annotations = graphs[0].annotations.take().map(|it| Annotations {
            title: sheet.title.clone(),
            times: Vec::new(),
            edges: Vec::new(),
            series: Vec::new(),
            ..it
        });
        let mut pages = sheet.lay_out(
            graphs.into_iter().map(|graph| graph.scene).collect(),
            draft,
            fonts,
            limits,
        )?;
        let scene = pages.remove(0);
        let geometry = Geometry {
            image_width: scene.width as i64,
            image_height: scene.height as i64,
            plot: Area { left: 0, top: 0, width: 0, height: 0 },
            value_min: f64::NAN,
            value_max: f64::NAN,
            ..geometry
        };
        Ok(Self {
            scene,
            pages,
            geometry,
            legend: Vec::new(),
            fault,
            format,
            annotations: annotations.filter(|_| format != Format::Svg),
        })
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn encode(&self, limits: &Limits) -> Result<Vec<u8>> {
        match (&self.annotations, self.format) {
            (Some(annotations), Format::Svg) => {
                Ok(render::encode_interactive(&self.scene, annotations))
            }
            (_, Format::Pdf) => render::encode_pages(
                &Vec::from_iter([&self.scene].into_iter().chain(&self.pages)),
                limits,
            ),
            _ => encode(&self.scene, self.format, limits),
        }
    }
}

/// The bytes of a scene, if it is within the limits.
pub fn encode(scene: &Scene, format: Format, limits: &Limits) -> Result<Vec<u8>> {
    if let Some(reason) = impossible_size(scene, format) {
        return Err(Error::new("the picture has no size that a PNG can have").hint(reason));
    }
    if format == Format::Png && pixels(scene).iter().product::<f64>() > limits.pixels as f64 {
        return Err(Error::limit("pixels in a picture", limits.pixels));
    }
    render::encode(scene, format, limits)
}

/// The geometry that a figure would have, but for its values, without painting anything.
pub fn measure(chart: &Chart, fonts: &Fonts, limits: &Limits) -> Result<Geometry> {
    Ok(Geometry::new(&chart::measure(chart, fonts, limits)?, chart.span, [f64::NAN; 2]))
}

/// Why a scene cannot be a file of this format, if it cannot.
pub fn impossible_size(scene: &Scene, format: Format) -> Option<String> {
    /// rrdtool's limit, which is Cairo's.
    const MAX_PNG_SIDE: f64 = 32_767.0;
    let [width, height] = pixels(scene);
    (format == Format::Png && (width.min(height) < 1.0 || width.max(height) > MAX_PNG_SIDE)).then(
        || format!("it would be {width}x{height}; a side can have 1 to {MAX_PNG_SIDE} pixels"),
    )
}

fn pixels(scene: &Scene) -> [f64; 2] {
    [scene.width, scene.height].map(|side| (side * scene.zoom).trunc())
}

impl Geometry {
    fn new(frame: &Frame, span: Span, [value_min, value_max]: [f64; 2]) -> Self {
        Self {
            image_width: frame.picture_width,
            image_height: frame.picture_height,
            plot: Area {
                left: frame.left,
                top: frame.top,
                width: frame.width,
                height: frame.height,
            },
            start: span.start,
            end: span.end,
            value_min,
            value_max,
        }
    }
}

impl Area {
    fn nearest(Rect { x, y, width, height }: Rect) -> Self {
        let [left, top, right, bottom] =
            [x, y, x + width, y + height].map(|edge| edge.round_ties_even() as i64);
        Self { left, top, width: right.wrapping_sub(left), height: bottom.wrapping_sub(top) }
    }
}

impl LegendEntry {
    /// What it says, without the spaces around it.
    pub fn text(&self) -> String {
        raw::readable(&self.given).trim().to_owned()
    }

    /// As `graphv` has it: in the bytes that were given, after the spaces that make room for a swatch.
    pub fn bytes(&self) -> Vec<u8> {
        raw::encode(&self.given).into_owned()
    }
}
