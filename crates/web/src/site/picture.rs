//! The pictures of a site: when each is out of date, and its drawing.

use std::collections::HashMap;

use rrdgraph_base::ending;
use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::{DAY, Spec, Unit};
use rrdgraph_base::warning::Warning;
use rrdgraph_catalogue::Pick;
use rrdgraph_draw::render;
use rrdgraph_engine::chart::Theme;
use rrdgraph_engine::report::print::Dialect;
use rrdgraph_engine::script::{Command, Draft, Format, Options, Script};
use rrdgraph_engine::syntax;
use rrdgraph_system::command::host;
use rrdgraph_system::confine::{Confinement, Fault};
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::parallel;
use rrdgraph_system::pipeline::{Loaded, Ready};

use super::pages::Site;
use super::{PERIODS, Period, fingerprint};
use crate::overview::{Condition, File, Graph, Overview};

/// Of the plot area.
const WIDTH: i64 = 460;
const HEIGHT: i64 = 170;

/// One picture of the site.
pub struct Tile<'a> {
    pub name: String,
    pub period: Period,
    pub stamp: u64,
    graph: &'a Graph,
}

impl<'a> Tile<'a> {
    pub fn all(
        site: &Site<'a>,
        overview: &Overview,
        confinement: &Confinement,
        jobs: usize,
    ) -> Vec<Self> {
        let files =
            Vec::from_iter(overview.files.iter().filter(|(_, it)| it.health.problem.is_none()));
        let pasts =
            parallel::map(&files, jobs, |&(path, file)| (path, past(path, file, confinement)));
        let (pasts, look) = (HashMap::<_, _>::from_iter(pasts), surroundings(confinement));
        let mut tiles = Vec::new();
        for place in site.places().filter(|it| it.graph.health.problem.is_none()) {
            let entry = &place.graph.entry;
            for &period in place.periods {
                let of_file =
                    |path: &String| (stamp(path, &overview.files[path], period), pasts[path]);
                let of_files = Vec::from_iter(entry.files.iter().map(of_file));
                let stamp = fingerprint((look, &entry.arguments, &entry.names, of_files));
                tiles.push(Self { name: place.picture(period), period, stamp, graph: place.graph });
            }
        }
        tiles
    }

    pub fn draw(&self, confinement: &Confinement) -> Result<(Vec<u8>, Vec<Warning>), Fault> {
        let visit = confinement.visit(Limits::default());
        visit.verdict(host::surviving(|| self.make(&visit.context)))
    }

    /// Only a graph's day gives its warnings, which the others would repeat.
    fn make(&self, context: &Context) -> Result<(Vec<u8>, Vec<Warning>)> {
        let (defaults, arguments) = (context.defaults(), &self.graph.entry.arguments);
        let scanned = syntax::scan(Command::Graph, &[&["-".to_owned()], &arguments[..]].concat());
        let (mut draft, operands) = syntax::draft(Command::Graph, scanned, &defaults)?;
        let options = &mut draft.options;
        (options.format, options.interactive, options.zoom) = (Some(Format::SVG), false, None);
        options.start = Some(Spec::before_end(self.period.seconds, Unit::Second));
        (options.width, options.height) = (Some(WIDTH), Some(HEIGHT));
        let ready = |theme| {
            let mut draft = draft.clone();
            draft.options.theme = Some(theme);
            Ready::of(draft, operands.clone(), context)
        };
        let scene = |loaded: &Loaded| {
            let texts = loaded.texts(Dialect::default())?;
            loaded.sound_figure(&texts, render::Format::Svg, false).map(|figure| figure.scene)
        };
        let mut loaded = ready(Theme::Light)?.load()?.faultless()?;
        let (light, warnings, dark) = (scene(&loaded)?, loaded.warnings(), ready(Theme::Dark)?);
        // A theme changes only the colours of a script, so the data serves for both.
        if !loaded.is_sheet() && is_alike(&dark.script, &loaded.script) {
            loaded.script = dark.script;
        } else {
            loaded = dark.load()?.faultless()?;
        }
        let dark = scene(&loaded)?;
        let bytes = render::encode_themed(&light, &dark, &Limits::default())?;
        Ok((bytes, if self.period == PERIODS[0] { warnings } else { Vec::new() }))
    }
}

/// They are not if a file has changed between the making of the two.
fn is_alike(a: &Script, b: &Script) -> bool {
    let parts = |it: &Script| (it.span.start, it.span.end, it.elements.len());
    (parts(a), &a.series_names, &a.value_names) == (parts(b), &b.series_names, &b.value_names)
}

/// All that changes every picture.
fn surroundings(confinement: &Confinement) -> u64 {
    let defaults = confinement.visit(Limits::default()).context.defaults();
    let dates = [0, 182 * DAY].map(|time| defaults.clock.strftime("%c %z", 20_000 * DAY + time));
    fingerprint((env!("CARGO_PKG_VERSION"), dates, defaults.options, defaults.font))
}

/// A day is redrawn for every change, and so is all of a file that gets no steady updates.
/// The longer periods wait until they have grown by a pixel.
fn stamp(path: &str, File { health, version, .. }: &File, period: Period) -> u64 {
    let is_steady = health.state == Condition::Ok && !ending::is_csv(path);
    let last_update = health.last_update.unwrap_or(0);
    let every_change = (!is_steady || period.seconds == DAY).then_some((version, last_update));
    fingerprint((is_steady, every_change, version.length, last_update / (period.seconds / WIDTH)))
}

/// Tells an RRD that was replaced from one that was updated, which its inode cannot: `cp` keeps that,
/// and `rsync` never does. An update leaves the whole days of the last year as they were.
fn past(path: &str, file: &File, confinement: &Confinement) -> u64 {
    let end = file.health.last_update.unwrap_or(0) / DAY * DAY;
    let start = ((file.oldest / DAY + 2) * DAY).max(end - 365 * DAY);
    let context = &confinement.glance(Limits::default()).context;
    let rows = || {
        let (start, end) = (Some(Spec::at(start)), Some(Spec::at(end)));
        let options = Options { start, end, max_rows: Some(100), ..Options::default() };
        let draft = Draft::new(Command::Xport, options, &context.defaults())?;
        let loaded =
            Ready::automatic(draft, vec![Pick::whole(path)], Vec::new(), context)?.load()?;
        loaded.export(false)?.table()
    };
    let table = (start < end && !ending::is_csv(path)).then(rows).and_then(Result::ok);
    let values = table
        .iter()
        .flat_map(|table| table.rows())
        .flat_map(|(_, row)| row)
        .filter(|value| !value.is_nan());
    match Vec::from_iter(values.map(|value| value.to_bits())) {
        known if known.is_empty() => file.version.inode,
        known => fingerprint(known),
    }
}
