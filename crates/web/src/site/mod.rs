//! `rrdgraph site`: the overview of a folder as static files.
//!
//! A run first plans every file of the site, each with a stamp that changes when its content
//! would. The [`output`] folder remembers the stamps of the files that it was given, so only those
//! whose stamp differs are made, and those that are no longer planned are removed. Pictures come
//! before the [`pages`] that show them, and removal comes last, so a visitor meets no gap.

mod output;
mod pages;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use output::{Made, Output};
use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::{DAY, Spec, Unit};
use rrdgraph_base::warning::Warning;
use rrdgraph_base::{ending, keyword, raw};
use rrdgraph_catalogue::Pick;
use rrdgraph_draw::render;
use rrdgraph_engine::chart::Theme;
use rrdgraph_engine::report::print::Dialect;
use rrdgraph_engine::script::{Command, Draft, Format, Options};
use rrdgraph_engine::syntax;
use rrdgraph_system::command::host;
use rrdgraph_system::command::inspect::State;
use rrdgraph_system::confine::{Confinement, Fault};
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::parallel;
use rrdgraph_system::pipeline::Ready;

const PERIODS: [Period; 4] = [
    Period { name: "day", seconds: DAY },
    Period { name: "week", seconds: 7 * DAY },
    Period { name: "month", seconds: 31 * DAY },
    Period { name: "year", seconds: 365 * DAY },
];
const THEMES: [Theme; 2] = [Theme::Light, Theme::Dark];
/// Of the plot area, in a page's pixels. A picture has twice as many each way.
const WIDTH: i64 = 460;
const HEIGHT: i64 = 170;

#[derive(Debug, Clone, Copy, PartialEq, Hash)]
struct Period {
    name: &'static str,
    seconds: i64,
}

/// A data file, as far as the site shows it.
struct Entry {
    path: String,
    state: State,
    last_update: i64,
    /// The file's length, and the time of its last change.
    version: (u64, i64, i64),
}

/// One picture of the site.
struct Tile<'a> {
    entry: &'a Entry,
    period: Period,
    theme: Theme,
}

#[derive(Default)]
pub struct Report {
    pub written: usize,
    pub kept: usize,
    pub removed: usize,
    pub warnings: Vec<Warning>,
    /// Each stopped one file of the site, and no other.
    pub errors: Vec<Error>,
}

pub fn write(confinement: &Confinement, out: &Path, jobs: usize) -> Result<Report> {
    let listing = confinement.folder.list();
    if listing.files.is_empty() {
        let folder = raw::decode_os(confinement.folder.path());
        let error =
            error!(NotFound: "'{folder}' has no RRD or CSV files, so the site stays as it is");
        return Err(error.hint("if they are on a disk of their own, see that it is mounted"));
    }
    let mut report = Report::default();
    let mut output = Output::open(out, jobs)?;
    let entries = parallel::map(&listing.files, jobs, |path| Entry::read(path, confinement));
    for entry in &entries {
        if let State::Damaged(why) | State::Unread(why) = &entry.state {
            report.warnings.push(Warning::new(format!("{} is not drawn: {why}", entry.path)));
        }
    }

    let look = surroundings(confinement);
    let pictures: Vec<_> = entries.iter().flat_map(Tile::all_of).collect();
    let planned = pictures.iter().map(|it| (it.name(), fingerprint((look, it.stamp()))));
    output.update(planned.collect(), |index| pictures[index].draw(confinement), &mut report)?;

    let title = confinement.folder.path().file_name().map_or("/".into(), raw::decode_os);
    let pages = pages::all(&title, &entries);
    let planned = pages.iter().map(|(name, text)| (name.clone(), fingerprint(text)));
    let page =
        |index: usize| Ok(Made { bytes: pages[index].1.clone().into(), warnings: Vec::new() });
    output.update(planned.collect(), page, &mut report)?;

    // What could not be listed may well be there still.
    if listing.unread.is_empty() {
        output.remove_unplanned(&mut report)?;
    }
    let unread = listing.unread.iter().map(|path| error!(Io: "the folder '{path}' cannot be read"));
    report.errors.extend(unread);
    Ok(report)
}

/// All that changes every picture.
fn surroundings(confinement: &Confinement) -> u64 {
    let defaults = confinement.visit(Limits::default()).context.defaults();
    let dates = [0, 182 * DAY].map(|time| defaults.clock.strftime("%c %z", 20_000 * DAY + time));
    fingerprint((env!("CARGO_PKG_VERSION"), dates, defaults.options, defaults.font))
}

/// The same in every run.
fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl Entry {
    fn read(path: &str, confinement: &Confinement) -> Self {
        let facts = confinement.facts(path, &Limits::default());
        let about =
            confinement.folder.file(&raw::path(path)).ok().and_then(|it| it.metadata().ok());
        let version = about.map(|it| (it.len(), it.mtime(), it.mtime_nsec())).unwrap_or_default();
        Self { path: path.to_owned(), state: facts.state, last_update: facts.last_update, version }
    }

    fn picture_name(&self, period: Period, theme: Theme) -> String {
        let theme = keyword::name(&Theme::NAMES, &theme);
        format!("{}-{}-{theme}.png", self.path, period.name)
    }
}

impl<'a> Tile<'a> {
    fn all_of(entry: &'a Entry) -> impl Iterator<Item = Self> {
        let periods = PERIODS
            .into_iter()
            .filter(|_| !matches!(entry.state, State::Damaged(_) | State::Unread(_)));
        periods.flat_map(move |period| THEMES.map(|theme| Self { entry, period, theme }))
    }

    fn name(&self) -> String {
        self.entry.picture_name(self.period, self.theme)
    }

    /// A day is redrawn for every change, and so is all of a file that gets no steady updates.
    /// The longer periods wait until they have grown by a pixel.
    fn stamp(&self) -> impl Hash {
        let Entry { path, state, last_update, version } = self.entry;
        let is_steady = matches!(state, State::Ok) && ending::is_rrd(path);
        let every_change =
            (!is_steady || self.period.seconds == DAY).then_some((*version, *last_update));
        (is_steady, every_change, version.0, last_update / (self.period.seconds / WIDTH))
    }

    fn draw(&self, confinement: &Confinement) -> Result<Made> {
        let visit = confinement.visit(Limits::default());
        let made = visit.verdict(host::surviving(|| self.make(&visit.context)));
        made.map_err(|(Fault::Command(error) | Fault::Daemon(error))| error)
    }

    /// Only one picture of a file gives its warnings, which the others would repeat.
    fn make(&self, context: &Context) -> Result<Made> {
        let (Self { entry, period, theme }, defaults) = (self, context.defaults());
        let options = Options {
            format: Some(Format::PNG),
            start: Some(Spec::before_end(period.seconds, Unit::Second)),
            width: Some(WIDTH),
            height: Some(HEIGHT),
            zoom: Some(2.0),
            theme: Some(*theme),
            ..syntax::standing_options(Command::Graph, &defaults)?
        };
        let mut draft = Draft::new(Command::Graph, options, &defaults)?;
        draft.output = Some("-".to_owned());
        let picks = vec![Pick::whole(format!("./{}", entry.path))];
        let loaded = Ready::automatic(draft, picks, Vec::new(), context)?.load()?.faultless()?;
        let figure =
            loaded.sound_figure(&loaded.texts(Dialect::default())?, render::Format::Png, false)?;
        let is_first = (*period, *theme) == (PERIODS[0], THEMES[0]);
        let warnings = if is_first { loaded.warnings() } else { Vec::new() };
        Ok(Made { bytes: figure.encode(loaded.limits())?, warnings })
    }
}
