//! Parameters, checked and given their defaults.

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::series::Series;
use rrdgraph_base::time::{Clock, MINUTE, Period, Zone};
use rrdgraph_base::unit::Prefixes;

use crate::expression::{AXES, Shape};
use crate::number;
use crate::palette::Palette;
use crate::parameters::Parameters;
use crate::statistics::Sorting;
use crate::when::{self, Present, SECOND, Times};
use crate::{choice, step};
use rrdgraph_engine::chart::{Extent, Look, Style, TextFonts, Theme, Transform};
use rrdgraph_engine::syntax;

const MAX_ZONES: usize = 8;

#[derive(Debug, Clone)]
pub struct Settings {
    pub expression: String,
    /// A series without values, whose stamps are the graph's points.
    pub points: Series,
    /// Whether the same parameters would have other points a while later.
    pub follows_clock: bool,
    /// Never empty; the first is the main one.
    pub zones: Vec<Zone>,
    pub width: Extent,
    pub height: Extent,
    pub title: Option<String>,
    pub theme: Theme,
    pub style: Style,
    pub zoom: f64,
    pub fonts: TextFonts,
    pub palette: Palette,
    pub legend: bool,
    pub legend_statistics: bool,
    pub only_graph: bool,
    pub axis_per_line: bool,
    /// Whether each of several axes takes the colour of its first line.
    pub tinted_axes: bool,
    /// One for each axis that a line can name.
    pub axes: Vec<AxisSettings>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct AxisSettings {
    pub lower: Bound,
    pub upper: Bound,
    pub label: Option<String>,
    pub scale: Transform,
    /// Nothing if the ticks have no labels.
    pub ticks: Option<Prefixes>,
    pub shape: Shape,
    pub palette: Option<Palette>,
    pub sorting: Sorting,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Bound {
    Fixed(f64),
    /// As far as the data goes, and as far as zero if something is filled from there.
    AutoStyle,
    AutoData,
}

const THEMES: &[(&str, Theme)] =
    &[("light", Theme::Light), ("dark", Theme::Dark), ("classic", Theme::Classic)];

/// Whether the width, and the height, are those of the whole picture.
const LAYOUTS: &[(&str, [bool; 2])] =
    &[("canvas", [false; 2]), ("image", [true; 2]), ("iw", [true, false]), ("ih", [false, true])];

const SCALES: &[(&str, Transform)] = &[
    ("linear", Transform::Linear),
    ("log", Transform::SignedLogarithmic),
    ("pow2", Transform::Square),
    ("sqrt", Transform::SquareRoot),
];

const TICK_LABELS: &[(&str, Option<Prefixes>)] = &[
    ("decimal", Some(Prefixes::Decimal)),
    ("binary", Some(Prefixes::Binary)),
    ("duration", Some(Prefixes::Time)),
    ("off", None),
];

impl Settings {
    pub fn new(given: &Parameters, clock: &Clock, times: Times) -> Result<Self> {
        Self::unstyled(given, clock, times)?.styled(given)
    }

    /// All but palettes, bounds and scales. Byblos answers a fault so far as a bad request, and one
    /// in the rest with a picture of this size.
    pub fn unstyled(given: &Parameters, clock: &Clock, times: Times) -> Result<Self> {
        let expression = given.get("q").ok_or_else(|| error!("missing required parameter 'q'"))?;
        pick(&[("stable", ()), ("unstable", ())], "feature set", given.get("features"))?;
        let theme = pick(THEMES, "theme", given.get("theme"))?;
        let style = pick(&Style::NAMES, "look", given.get("look"))?;
        let [whole_width, whole_height] = pick(LAYOUTS, "layout", given.get("layout"))?;
        let mut warnings = Vec::new();
        let width = pixels("width", given.get("w").unwrap_or("700"), 2000, &mut warnings)?;
        let height = pixels("height", given.get("h").unwrap_or("300"), 1000, &mut warnings)?;
        let zones = zones(given, clock)?;
        let clock = Clock { zone: zones[0].clone(), ..clock.clone() };
        let mut hints = given.get("hints").unwrap_or_default().split(',');
        let (span, moves) = span(given, &Present::new(clock, given.get("now"), times)?)?;
        let least = given.read("min_step", when::duration)?.unwrap_or(MINUTE * SECOND);
        Ok(Self {
            expression: expression.to_owned(),
            points: step::points(
                span,
                least,
                given.read("step", when::duration)?.unwrap_or(0),
                width,
            )?,
            follows_clock: moves && given.get("now").is_none(),
            zones,
            width: extent(width, whole_width),
            height: extent(height, whole_height),
            title: given.get("title").map(str::to_owned),
            theme,
            style,
            zoom: given.read("zoom", zoom)?.unwrap_or(1.0),
            fonts: Look::styled(style, theme).fonts,
            palette: Palette::of(style, theme),
            legend: !(given.flag("no_legend") || given.flag("only_graph") || whole_height),
            legend_statistics: !given.flag("no_legend_stats"),
            only_graph: given.flag("only_graph"),
            axis_per_line: given.flag("axis_per_line"),
            tinted_axes: !hints.any(|hint| hint.trim() == "ambiguous-multi-y"),
            axes: (0..AXES).map(|axis| AxisSettings::new(given, axis)).collect::<Result<_>>()?,
            warnings,
        })
    }

    /// Adds what [`Self::unstyled`] has left out.
    pub fn styled(mut self, given: &Parameters) -> Result<Self> {
        self.palette = given.read("palette", Palette::parse)?.unwrap_or(self.palette);
        for (number, axis) in self.axes.iter_mut().enumerate() {
            axis.style(given, number)?;
        }
        Ok(self)
    }

    /// Takes `TAG:SIZE:FONT`. That is no parameter of a link, since a font may be a file.
    pub fn set_font(&mut self, text: &str) -> Result<()> {
        self.fonts.change(&syntax::font(text).map_err(|error| error.within(text))?);
        Ok(())
    }

    pub(crate) fn look(&self) -> Look {
        Look { zoom: self.zoom, fonts: self.fonts.clone(), ..Look::styled(self.style, self.theme) }
    }
}

impl AxisSettings {
    fn new(given: &Parameters, axis: usize) -> Result<Self> {
        let get = |name| given.on_axis(name, axis);
        Ok(Self {
            lower: Bound::AutoStyle,
            upper: Bound::AutoStyle,
            label: get("ylabel").map(str::to_owned),
            scale: Transform::Linear,
            ticks: pick(TICK_LABELS, "kind of tick labels", get("tick_labels"))?,
            shape: if get("stack") == Some("1") { Shape::Stack } else { Shape::Line },
            palette: None,
            sorting: Sorting {
                key: get("sort").map(Into::into),
                descending: get("order") == Some("desc"),
            },
        })
    }

    fn style(&mut self, given: &Parameters, axis: usize) -> Result<()> {
        self.lower = Bound::parse(given.on_axis("l", axis))?;
        self.upper = Bound::parse(given.on_axis("u", axis))?;
        if let (Bound::Fixed(lower), Bound::Fixed(upper)) = (self.lower, self.upper)
            && lower >= upper
        {
            bail!("the lower bound {lower} of axis {axis} is not below its upper bound {upper}");
        }
        let scale = |suffix: &str| {
            let logarithmic = given.flag(&format!("o{suffix}")).then_some("log");
            given.get(&format!("scale{suffix}")).or(logarithmic)
        };
        self.scale = pick(SCALES, "scale", scale(&format!(".{axis}")).or_else(|| scale("")))?;
        self.palette = given.read(&format!("palette.{axis}"), Palette::parse)?;
        Ok(())
    }
}

impl Bound {
    pub fn fixed(self) -> Option<f64> {
        if let Self::Fixed(value) = self { Some(value) } else { None }
    }

    fn parse(text: Option<&str>) -> Result<Self> {
        match text {
            None | Some("auto-style") => Ok(Self::AutoStyle),
            Some("auto-data") => Ok(Self::AutoData),
            Some(text) => match number::parse(text) {
                Some(value) if value.is_finite() => Ok(Self::Fixed(value)),
                _ => Err(error!("invalid bound '{text}'")
                    .hint("write a number, auto-style or auto-data")),
            },
        }
    }
}

/// The first choice is the default.
fn pick<T: Copy>(choices: &[(&str, T)], what: &str, name: Option<&str>) -> Result<T> {
    choice::among(choices, what, name.unwrap_or(choices[0].0))
}

fn pixels(what: &str, text: &str, most: i32, warnings: &mut Vec<String>) -> Result<u32> {
    const LEAST: i32 = 64;
    let asked: i32 = text.parse().map_err(|_| error!("invalid {what} '{text}'"))?;
    if asked > most {
        warnings.push(format!("Restricted graph {what} to {most}."));
    }
    Ok(asked.clamp(LEAST, most).unsigned_abs())
}

fn zoom(text: &str) -> Result<f64> {
    let zoom = number::parse(text).filter(|zoom| (0.1..=10.0).contains(zoom));
    zoom.ok_or_else(|| error!("invalid zoom '{text}'").hint("write a number from 0.1 to 10"))
}

fn extent(pixels: u32, whole: bool) -> Extent {
    if whole { Extent::Picture(pixels.into()) } else { Extent::Plot(pixels.into()) }
}

fn zones(given: &Parameters, clock: &Clock) -> Result<Vec<Zone>> {
    match given.all("tz").count() {
        0 => Ok(vec![clock.zone.clone()]),
        1..=MAX_ZONES => given.all("tz").map(|name| when::zone(name, clock)).collect(),
        _ => Err(Error::limit("time zones", MAX_ZONES)),
    }
}

/// The start and the end in milliseconds, and whether they move with the present.
fn span(given: &Parameters, present: &Present) -> Result<((i64, i64), bool)> {
    let period = given.read("period", |text| Period::parse(text, present.clock()))?;
    let [start, end] = match &period {
        Some(Period { span, .. }) => [span.start, span.end].map(|time| format!("epoch{time:+}s")),
        None => ["e-3h", "now"].map(str::to_owned),
    };
    let (start, end) = (given.get("s").unwrap_or(&start), given.get("e").unwrap_or(&end));
    let moves =
        present.moves(start) || present.moves(end) || period.is_some_and(|it| it.follows_clock);
    Ok((present.span(start, end)?, moves))
}
