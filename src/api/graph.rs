//! A graph that is described with types.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::raw;
use rrdgraph_base::time::{self, Clock, Spec};
use rrdgraph_base::unit::{self, Prefixes};
use rrdgraph_draw::render::Format;
use rrdgraph_engine::chart::{self, Style};
use rrdgraph_engine::script::element::{Element, Label, Rule, Scalar};
use rrdgraph_engine::script::{self, Builder, Command, Draft, Options, RightKind, Text};
use rrdgraph_engine::syntax;
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::pipeline::Ready;

use super::plot::dashes;
use super::{Color, Drawing, Period, Plot, Script, Unit};

/// A graph, described without rrdtool's syntax. The [crate's page](crate) has an example.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Graph {
    title: Option<String>,
    caption: Option<String>,
    size: Option<[u32; 2]>,
    zoom: Option<f64>,
    times: Option<Times>,
    per: Option<Unit>,
    zone: Option<String>,
    lower: Option<f64>,
    upper: Option<f64>,
    logarithmic: bool,
    binary_prefixes: bool,
    look: Look,
    theme: Option<Theme>,
    statistics: bool,
    plots: Vec<Plot>,
    rules: Vec<(f64, Color, String)>,
    arguments: Vec<String>,
}

#[derive(Debug, Clone)]
enum Times {
    Between(Range<i64>),
    Last(Duration),
    Period(Period),
}

/// A layout.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Look {
    /// Measured margins, round labels and a quiet grid.
    #[default]
    Modern,
    /// rrdtool's.
    Classic,
}

/// A set of colours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theme {
    /// Dark on white.
    Light,
    /// Light on near black.
    Dark,
}

impl Graph {
    /// An empty graph in the modern look, with a plot area of 640 by 200 pixels.
    pub fn new() -> Self {
        Self::default()
    }

    /// The text above the graph.
    pub fn title(self, text: impl AsRef<str>) -> Self {
        Self { title: Some(text.as_ref().to_owned()), ..self }
    }

    /// The caption of the value axis, such as its unit.
    pub fn vertical_label(self, text: impl AsRef<str>) -> Self {
        Self { caption: Some(text.as_ref().to_owned()), ..self }
    }

    /// The size of the plot area in pixels. Labels and legend are added around it.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: Some([width, height]), ..self }
    }

    /// Magnifies everything: by 2, say, for a screen with dense pixels.
    pub fn zoom(self, factor: f64) -> Self {
        Self { zoom: Some(factor), ..self }
    }

    /// The range, in Unix times. The default is that of the series in memory, or else the last day.
    pub fn range(self, times: Range<i64>) -> Self {
        Self { times: Some(Times::Between(times)), ..self }
    }

    /// A range that ends now.
    pub fn last(self, length: Duration) -> Self {
        Self { times: Some(Times::Last(length)), ..self }
    }

    /// A range of whole days, months or the like.
    pub fn period(self, period: Period) -> Self {
        Self { times: Some(Times::Period(period)), ..self }
    }

    /// Makes each row an hour, a day or a longer unit of the calendar.
    pub fn per(self, unit: Unit) -> Self {
        Self { per: Some(unit), ..self }
    }

    /// The zone of the time axis, such as `Europe/Berlin`. The default is the context's.
    pub fn timezone(self, name: impl AsRef<str>) -> Self {
        Self { zone: Some(name.as_ref().to_owned()), ..self }
    }

    /// Makes the value axis reach down to this, at least.
    pub fn lower_limit(self, value: f64) -> Self {
        Self { lower: Some(value), ..self }
    }

    /// Makes the value axis reach up to this, at least.
    pub fn upper_limit(self, value: f64) -> Self {
        Self { upper: Some(value), ..self }
    }

    /// Makes the value axis logarithmic.
    pub fn logarithmic(self) -> Self {
        Self { logarithmic: true, ..self }
    }

    /// Makes k mean 1024, as for memory.
    pub fn binary_prefixes(self) -> Self {
        Self { binary_prefixes: true, ..self }
    }

    /// The layout.
    pub fn look(self, look: Look) -> Self {
        Self { look, ..self }
    }

    /// The colours.
    pub fn theme(self, theme: Theme) -> Self {
        Self { theme: Some(theme), ..self }
    }

    /// Gives each plot in the legend its minimum, average, maximum and last value. These come from
    /// the finest data there is, however narrow the picture.
    pub fn statistics(self) -> Self {
        Self { statistics: true, ..self }
    }

    /// Adds a line or an area, in front of those that are there.
    pub fn plot(mut self, plot: Plot) -> Self {
        self.plots.push(plot);
        self
    }

    /// Adds a dashed horizontal line. The legend may be empty.
    pub fn rule(mut self, value: f64, color: impl Into<Color>, legend: impl AsRef<str>) -> Self {
        self.rules.push((value, color.into(), legend.as_ref().to_owned()));
        self
    }

    /// Adds options and elements in rrdtool's syntax, for whatever has no method. They override
    /// the methods. The series of the plots are named `p0`, `p1` and so on.
    pub fn arguments(mut self, arguments: impl IntoIterator<Item: Into<String>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }

    /// Checks the graph, which is the first of its stages.
    pub fn build(&self, context: &Context) -> Result<Script> {
        let given =
            syntax::scan(Command::Graph, &[&["-".to_owned()], &self.arguments[..]].concat());
        let choose = |options: &mut Options, clock: &Clock| self.choose(options, clock);
        let (draft, elements) = syntax::draft_with(
            Command::Graph,
            given,
            &context.defaults(),
            self.zone.as_deref(),
            choose,
        )?;
        Ok(Script(Ready::new(self.script(draft, elements)?, context)))
    }

    /// Takes the graph through its stages, up to the encoding.
    pub fn draw(&self, format: Format, context: &Context) -> Result<Drawing> {
        self.build(context)?.load()?.draw(format)
    }

    /// The bytes of a PNG file.
    pub fn to_png(&self, context: &Context) -> Result<Vec<u8>> {
        self.draw(Format::Png, context)?.encode()
    }

    /// Writes a picture in the format that the file's ending names: PNG, SVG, PDF or EPS.
    pub fn save(&self, path: impl AsRef<Path>, context: &Context) -> Result<()> {
        let name = raw::decode_os(path.as_ref());
        let Some(script::Format::Picture(format)) = script::Format::of_file(&name) else {
            return Err(error!("the ending of '{name}' names no format")
                .hint("pictures end in .png, .svg, .pdf or .eps"));
        };
        self.draw(format, context)?.save(path)
    }

    /// Changes the options that the context gives to every graph.
    fn choose(&self, options: &mut Options, clock: &Clock) -> Result<()> {
        let [width, height] = self.size.unwrap_or([640, 200]).map(i64::from);
        (options.width, options.height) = (Some(width), Some(height));
        options.style =
            Some(if self.look == Look::Modern { Style::Modern } else { Style::Classic });
        options.theme = self.theme.map(Theme::of_chart).or(options.theme);
        options.title = self.title.as_ref().map(Text::plain).or(options.title.take());
        options.zoom = self.zoom.or(options.zoom);
        options.per = self.per.map(Unit::of_calendar).or(options.per);
        options.base = self.binary_prefixes.then_some(1024.0).or(options.base);
        options.logarithmic |= self.logarithmic;
        options.exact_stats |= self.statistics && options.per.is_none();
        let left = &mut options.left;
        (left.lower, left.upper) = (self.lower.or(left.lower), self.upper.or(left.upper));
        left.caption = self.caption.clone().or(left.caption.take());
        if self.plots.iter().any(|plot| plot.on_right) {
            options.right_kind = Some(RightKind::Independent);
        }
        let extents = self.plots.iter().flat_map(|plot| plot.data.extents());
        let whole = extents.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        (options.start, options.end, options.period) =
            match self.times.clone().or(whole.map(Times::Between)) {
                Some(Times::Between(times)) => {
                    (Some(Spec::at(times.start)), Some(Spec::at(times.end)), None)
                }
                Some(Times::Last(length)) => {
                    let seconds = length.as_secs().try_into().unwrap_or(i64::MAX);
                    (Some(Spec::before_end(seconds, time::Unit::Second)), Some(Spec::now()), None)
                }
                Some(Times::Period(period)) => (None, None, Some(period.resolve(clock)?)),
                None => return Ok(()),
            };
        Ok(())
    }

    fn script(&self, draft: Draft, typed: Vec<String>) -> Result<script::Script> {
        let palette = chart::palette(draft.options.theme.unwrap_or(chart::Theme::Light));
        let mut builder = Builder::new(draft)?;
        for ((index, plot), color) in self.plots.iter().enumerate().zip(palette.into_iter().cycle())
        {
            let name = format!("p{index}");
            let series = plot.data.define(&name, &mut builder)?;
            builder.add(Element::Plot(plot.element(
                series,
                color.into(),
                &builder.draft().options,
            )));
            if self.statistics && plot.is_listed() {
                let prefixes =
                    builder.draft().options.base.map_or(Prefixes::IfNeeded, Prefixes::of_base);
                builder.statistics(series, &unit::Unit::new("", prefixes))?;
            }
        }
        for (value, color, legend) in &self.rules {
            let label = Label {
                color: color.faded(1.0),
                legend: Text::plain(builder.draft().options.shown(legend)),
            };
            let at = Scalar::Number(*value);
            builder.add(Element::Rule(Rule {
                upright: false,
                at,
                label,
                dash: Some(dashes()),
                on_right: false,
            }));
        }
        syntax::add_elements(&mut builder, typed)?;
        Ok(builder.finish())
    }
}

impl Theme {
    fn of_chart(self) -> chart::Theme {
        match self {
            Self::Light => chart::Theme::Light,
            Self::Dark => chart::Theme::Dark,
        }
    }
}
