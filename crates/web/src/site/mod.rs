//! `rrdgraph site`: the [`Overview`] of a folder as static files.
//!
//! A run first plans every picture, each with a stamp that changes when its content would. The
//! [`output`] folder remembers the stamps of the files that it was given, so only those whose stamp
//! differs are made, and those that are no longer planned are removed.
//!
//! Pictures are drawn in rounds. After each, the record is saved and the [`pages`] show the pictures
//! that exist, so a run that is ended leaves a site that works, and the next goes on from there.

mod names;
mod output;
mod pages;
mod picture;

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::Path;

use output::{Output, Planned};
use pages::{Showing, Site};
use picture::Tile;
use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_base::time::DAY;
use rrdgraph_base::warning::Warning;
use rrdgraph_system::confine::{Confinement, Fault};
use rrdgraph_system::context::Hosted;
use rrdgraph_system::parallel;

use crate::overview::Overview;

const PERIODS: [Period; 4] = [
    Period { name: "day", seconds: DAY },
    Period { name: "week", seconds: 7 * DAY },
    Period { name: "month", seconds: 31 * DAY },
    Period { name: "year", seconds: 365 * DAY },
];
/// The pictures of the first round. Each later one has as many as all before it, up to a share of the whole.
const FIRST_ROUND: usize = 16;
const FEWEST_ROUNDS: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Hash)]
struct Period {
    name: &'static str,
    seconds: i64,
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
    let mut output = Output::open(out)?;
    let overview = Overview::new(confinement, &listing.files, None, (jobs, &Limits::default()))?;
    for (path, why) in
        overview.files.iter().filter_map(|(path, it)| Some((path, it.health.problem.as_ref()?)))
    {
        report.warnings.push(Warning::new(format!("{path} is not drawn: {why}")));
    }

    let title = confinement.folder.path().file_name().map_or("/".into(), raw::decode_os);
    let clock = confinement.visit(Limits::default()).context.clock(None, None)?;
    let site = Site::new(&title, &overview, &clock);
    let tiles = Tile::all(&site, &overview, confinement, jobs);
    let (mut showings, mut due) = (HashMap::new(), Vec::new());
    for tile in &tiles {
        let showing = match output.plan(&tile.name, tile.stamp) {
            Ok(Planned::Current) => {
                report.kept += 1;
                Showing::Drawn(tile.stamp)
            }
            Ok(Planned::Due { old }) => {
                due.push((old.is_some(), tile));
                old.map_or(Showing::Awaited, Showing::Drawn)
            }
            Err(error) => {
                report.errors.push(error);
                Showing::Failed("another file is in its place".to_owned())
            }
        };
        showings.insert(&*tile.name, showing);
    }
    // What is missing comes first, or runs that are always cut short would never get to it.
    due.sort_by_key(|(exists, tile)| (*exists, tile.period.seconds));

    let (mut rest, most) = (&due[..], (due.len() / FEWEST_ROUNDS).max(16 * FIRST_ROUND));
    while !rest.is_empty() {
        output.save()?;
        let round;
        (round, rest) =
            rest.split_at((due.len() - rest.len()).clamp(FIRST_ROUND, most).min(rest.len()));
        let draw = |(_, tile): &(bool, &Tile)| {
            let (bytes, warnings) = tile.draw(confinement)?;
            output.write(&tile.name, &bytes).map(|()| warnings).map_err(Fault::Daemon)
        };
        for ((_, tile), drawn) in round.iter().zip(parallel::map(round, jobs, draw)) {
            showings.insert(&tile.name, settle(tile, drawn, &mut output, &mut report));
        }
        if !round[0].0 && !rest.is_empty() {
            output.save()?;
            // The last pages to be written are the ones that are reported.
            publish(&site, &showings, &mut output, &mut Report::default())?;
        }
    }
    publish(&site, &showings, &mut output, &mut report)?;

    // What could not be listed may well be there still.
    if listing.unread.is_empty() {
        output.remove_unplanned(&mut report)?;
    }
    let unread = listing.unread.iter().map(|path| error!(Io: "the folder '{path}' cannot be read"));
    report.errors.extend(unread);
    Ok(report)
}

fn settle(
    tile: &Tile,
    drawn: Result<Vec<Warning>, Fault>,
    output: &mut Output,
    report: &mut Report,
) -> Showing {
    let (told, error) = match drawn {
        Ok(warnings) => {
            output.confirm(&tile.name, tile.stamp);
            report.written += 1;
            for warning in warnings {
                report.warnings.extend((!report.warnings.contains(&warning)).then_some(warning));
            }
            return Showing::Drawn(tile.stamp);
        }
        Err(Fault::Command(error)) => (error.to_string(), error),
        // Its message is about the machine, which is no visitor's business.
        Err(Fault::Daemon(error)) => ("it could not be drawn".to_owned(), error),
    };
    report.errors.push(error.prefixed(&format!("{}: ", tile.name)));
    Showing::Failed(told)
}

/// Writes the pages that have changed, or whose pictures have.
fn publish(
    site: &Site,
    showings: &HashMap<&str, Showing>,
    output: &mut Output,
    report: &mut Report,
) -> Result<()> {
    let mut due = Vec::new();
    for page in site.pages(showings) {
        match output.plan(&page.name, page.stamp) {
            Ok(Planned::Current) => report.kept += 1,
            Ok(Planned::Due { .. }) => due.push(page),
            Err(error) => report.errors.push(error),
        }
    }
    output.save()?;
    for page in due {
        match output.write(&page.name, page.text.as_bytes()) {
            Ok(()) => {
                output.confirm(&page.name, page.stamp);
                report.written += 1;
            }
            Err(error) => report.errors.push(error),
        }
    }
    output.save()
}

/// The same in every run.
fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
