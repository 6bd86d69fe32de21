//! Chooses how each shape is measured, and owns the buffers that all shapes share.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use super::{
    bars::Bars,
    canvas::Target,
    mono,
    polygon::Polygon,
    rectilinear::Rectilinear,
    scan::Scanner,
    segment_cache::{CachedSegment, SegmentCache},
    stairs::Stairs,
    stroker::{Cap, Chains, Stroker},
    upright::{self, Upright},
};
use crate::render::{
    dash::Dasher,
    units::{Bounds, Vector, quantize, trace},
};
use crate::scene::{Path, Point, Rect, Scene, Stroke};

/// Cairo skips a line that is no wider than this, in pixels.
const INVISIBLE_WIDTH: f64 = 0.05;

pub struct Rasterizer<'a> {
    limits: &'a Limits,
    zoom: f64,
    antialias: bool,
    bevels_shallow_joins: bool,
    canvas: Bounds,
    clip: Bounds,
    path: Vec<Vector>,
    region: Rectilinear,
    chains: Chains,
    polygon: Polygon,
    scanner: Scanner,
    stairs: Stairs,
    segments: SegmentCache,
    /// Nothing if the pixels have to be Cairo's.
    upright: Option<Upright>,
}

impl<'a> Rasterizer<'a> {
    pub fn new(width: u32, height: u32, scene: &Scene, limits: &'a Limits) -> Self {
        let canvas = Bounds::of_picture(width, height);
        Self {
            limits,
            zoom: scene.zoom,
            antialias: scene.antialias,
            bevels_shallow_joins: scene.like.bevelled_shallow_joins,
            canvas,
            clip: canvas,
            path: Vec::new(),
            region: Rectilinear::default(),
            chains: Chains::default(),
            polygon: Polygon::new(canvas),
            scanner: Scanner::default(),
            stairs: Stairs::default(),
            segments: SegmentCache::default(),
            upright: (scene.like.own_plots && scene.antialias).then(Upright::default),
        }
    }

    pub fn set_clip(&mut self, clip: Option<Rect>) {
        let clip = clip.map_or(self.canvas, |clip| Bounds::from_layout(clip, self.zoom));
        self.clip = self.sharpened(clip).intersection(self.canvas);
    }

    pub fn fill(&mut self, points: &[Point], target: &mut impl Target) -> Result<()> {
        trace(&mut self.path, points.iter().chain(points.first()), self.zoom);
        if self.path.windows(2).all(|ends| (ends[1] - ends[0]).is_upright()) {
            if !self.antialias {
                self.path.iter_mut().for_each(|point| *point = point.on_boundaries());
            }
            self.region.set_polygon(&self.path);
            self.paint_region(target)?;
        } else if !self.clip.is_empty()
            && !self.upright.as_mut().is_some_and(|it| it.area(&self.path, self.clip, target))
            && self.start_polygon(Bounds::around(self.path.iter().copied()))
        {
            self.polygon.add_chain(&self.path, 1)?;
            self.paint_polygon(target)?;
        }
        Ok(())
    }

    /// Fills the rectangle between two corners, and returns the part of it within the clip.
    pub fn rectangle(
        &mut self,
        corners: [Point; 2],
        target: &mut impl Target,
    ) -> Result<Option<Bounds>> {
        let [a, b] = corners.map(|corner| Vector::from_layout(corner, self.zoom));
        self.region.rectangles.clear();
        self.region.rectangles.push(self.sharpened(Bounds::between(a, b)));
        self.paint_region(target)?;
        Ok(self.region.bounds())
    }

    pub fn stroke(&mut self, stroke: &Stroke, target: &mut impl Target) -> Result<()> {
        if stroke.width * self.zoom <= INVISIBLE_WIDTH {
            return Ok(());
        }
        let zoom = self.zoom;
        let device = |point| Vector::from_layout(point, zoom);
        match &stroke.path {
            Path::Round(subpaths) if self.take_as_stairs(stroke, subpaths) => {
                self.stairs.paint(self.clip, target);
                Ok(())
            }
            Path::Round(subpaths) if self.paint_upright(stroke, subpaths, target) => Ok(()),
            Path::Round(subpaths) => self.outline(stroke, subpaths, Cap::Round, target),
            Path::Segment(ends) => match ends.map(device) {
                [start, end] if (end - start).is_upright() => {
                    self.segment(stroke, [start, end], target)
                }
                _ => self.outline(stroke, &[ends], Cap::Butt, target),
            },
            Path::Frame(corners) => {
                self.bars(stroke).frame(corners.map(device))?;
                self.region.unite();
                self.paint_bars(target)
            }
        }
    }

    /// False if it is not such a line.
    fn paint_upright(
        &mut self,
        stroke: &Stroke,
        subpaths: &[Vec<Point>],
        target: &mut impl Target,
    ) -> bool {
        let radius = self.radius(stroke);
        let is_plain =
            stroke.dash.is_none() && radius <= upright::MOST_RADIUS && !self.clip.is_empty();
        let fits = || subpaths.iter().all(|points| points.is_sorted_by(|a, b| a.x <= b.x));
        let Some(upright) = self.upright.as_mut().filter(|_| is_plain && fits()) else {
            return false;
        };
        for points in subpaths {
            trace(&mut self.path, points, self.zoom);
            upright.line(&self.path, radius, self.clip, target);
        }
        true
    }

    fn take_as_stairs(&mut self, stroke: &Stroke, subpaths: &[Vec<Point>]) -> bool {
        let is_plain = self.antialias && self.radius(stroke) == 0.5;
        let mut dasher = Dasher::new(stroke, self.zoom);
        self.stairs.clear();
        let mut add = |points: &Vec<Point>| {
            // Most lines that slope are known by their first few points, without tracing.
            points.windows(2).all(|ends| ends[0].x == ends[1].x || ends[0].y == ends[1].y) && {
                trace(&mut self.path, points, self.zoom);
                match &mut dasher {
                    Some(dasher) => self.stairs.add_dashed(&self.path, dasher, self.zoom),
                    None => self.stairs.add(&self.path),
                }
            }
        };
        is_plain && self.clip.is_whole_pixels() && subpaths.iter().all(&mut add)
    }

    fn segment(
        &mut self,
        stroke: &Stroke,
        ends: [Vector; 2],
        target: &mut impl Target,
    ) -> Result<()> {
        let [start, end] = ends;
        let touched =
            Bounds::between(start, end).grown(quantize(self.radius(stroke))).rounded_out();
        if stroke.dash.is_none() || !self.clip.contains(touched) {
            self.bars(stroke).segment(start, end)?;
            self.paint_bars(target)?;
        } else if let Some(cached) = self.segments.find(stroke, ends) {
            cached.paint(start, target);
        } else {
            let mut blocks = Vec::new();
            self.bars(stroke).segment(start, end)?;
            self.paint_bars(&mut blocks)?;
            let cached = CachedSegment::new(stroke, ends, blocks);
            cached.paint(start, target);
            self.segments.keep(cached);
        }
        Ok(())
    }

    fn paint_bars(&mut self, target: &mut impl Target) -> Result<()> {
        if !self.antialias {
            self.region.rectangles.iter_mut().for_each(|bar| *bar = bar.on_boundaries());
        }
        self.paint_region(target)
    }

    fn bars(&mut self, stroke: &Stroke) -> Bars<'_> {
        let (reach, dasher) = (quantize(self.radius(stroke)), Dasher::new(stroke, self.zoom));
        self.region.rectangles.clear();
        Bars { rectangles: &mut self.region.rectangles, reach, dasher, zoom: self.zoom }
    }

    fn outline(
        &mut self,
        stroke: &Stroke,
        subpaths: &[impl AsRef<[Point]>],
        cap: Cap,
        target: &mut impl Target,
    ) -> Result<()> {
        let (radius, zoom) = (self.radius(stroke), self.zoom);
        let subpaths = subpaths.iter().map(AsRef::as_ref).filter(|points| points.len() > 1);
        let points = subpaths.clone().flatten().map(|&point| Vector::from_layout(point, zoom));
        if !self.start_polygon(Bounds::around(points).map(|bounds| bounds.grown(quantize(radius))))
        {
            return Ok(());
        }
        let mut dasher = Dasher::new(stroke, self.zoom);
        let mut stroker = Stroker::new(&mut self.polygon, &mut self.chains, radius, cap);
        if self.bevels_shallow_joins && dasher.is_none() {
            stroker.bevel_shallow_joins();
        }
        for points in subpaths {
            trace(&mut self.path, points, zoom);
            match &mut dasher {
                Some(dasher) => stroker.dashed(&self.path, dasher, zoom)?,
                None => stroker.solid(&self.path)?,
            }
        }
        self.paint_polygon(target)
    }

    fn radius(&self, stroke: &Stroke) -> f64 {
        stroke.width * self.zoom / 2.0
    }

    fn sharpened(&self, rectangle: Bounds) -> Bounds {
        if self.antialias { rectangle } else { rectangle.on_boundaries() }
    }

    /// Empties the polygon for a shape within `bounds`, and tells whether any of it can show.
    fn start_polygon(&mut self, bounds: Option<Bounds>) -> bool {
        let Some(bounds) = bounds.filter(|_| !self.clip.is_empty()) else { return false };
        // Cairo does not clip a shape that stays within the pixels that the clip touches.
        let touched = self.clip.rounded_out();
        self.polygon.restart(if touched.contains(bounds) { touched } else { self.clip });
        true
    }

    fn paint_polygon(&mut self, target: &mut impl Target) -> Result<()> {
        if self.antialias {
            self.scanner.paint(&self.polygon, target, self.limits)
        } else {
            mono::paint(&mut self.polygon, target, self.limits)
        }
    }

    fn paint_region(&mut self, target: &mut impl Target) -> Result<()> {
        self.region.clip(self.clip);
        let clear_of_the_rim = |bounds: Bounds| self.clip.contains(bounds.rounded_out());
        if self.clip.is_whole_pixels() || self.region.bounds().is_none_or(clear_of_the_rim) {
            self.region.paint(target);
            return Ok(());
        }
        // Cairo samples a shape that reaches into a pixel which the clip cuts.
        self.polygon.restart(self.clip);
        for &Bounds { left, top, right, bottom } in &self.region.rectangles {
            for (x, sign) in [(left, 1), (right, -1)] {
                self.polygon.add(Vector { x, y: top }, Vector { x, y: bottom }, sign);
            }
        }
        self.paint_polygon(target)
    }
}
