//! Finds the files that a command's DATA stands for, and looks into them for the catalogue.

use std::io::Read;

use rrdgraph_base::error::{Error, ErrorKind, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::{raw, text};
use rrdgraph_catalogue::{Found, Host, Input, Origin, Papers, Pick, Shelf, name_hosts};
use rrdgraph_engine::source::Source;

use crate::inputs::Inputs;
use crate::{expand, parallel};

/// A thread looks into this many files at a time.
const SHARE: usize = 64;
/// Of a file in which a collector describes its RRDs. Munin's has about 100 kB for each host.
const LONGEST_PAPER: u64 = 256 << 20;

/// A file, and the name that has all the folders that may say what it is.
struct Candidate {
    pick: Pick,
    path: String,
    origin: Origin,
}

/// What was looked into, and the files that could not be.
pub struct Survey {
    pub inputs: Vec<Input>,
    pub failed: Vec<(String, Error)>,
}

impl Inputs {
    /// A file that was named has to be readable. Of the others, those that are not are passed over with
    /// a note, and so is the `output`.
    pub fn find(&mut self, picks: &[Pick], output: Option<&str>) -> Result<Found> {
        let (mut candidates, mut notes, mut name) = (Vec::new(), Vec::new(), String::new());
        let output = output.and_then(|it| std::path::absolute(raw::path(it)).ok());
        for pick in picks {
            let (files, limits) = (&self.context.files, &self.context.limits);
            let (origin, listing) = expand::files(&pick.file, files, limits)?;
            if listing.files.is_empty() {
                let what = if origin == Origin::Folder { "holds" } else { "matches" };
                return Err(error!(NotFound: "'{}' {what} no RRD or CSV file", pick.file));
            }
            // A folder called `.` has a name too.
            let top =
                if origin == Origin::Named { String::new() } else { files.whereabouts(&pick.file) };
            if origin != Origin::Named && name.is_empty() {
                let place = raw::path(&[&*top, &pick.file].concat());
                let mut names = place
                    .iter()
                    .map(raw::decode_os)
                    .take_while(|it| !rrdgraph_catalogue::is_pattern(it));
                name =
                    names.by_ref().filter(|it| it != "." && it != "..").last().unwrap_or_default();
            }
            notes.extend(
                listing
                    .unread
                    .iter()
                    .take(3)
                    .map(|folder| format!("Not read: the folder {folder}")),
            );
            for file in listing.files {
                let path = [&*top, &file].concat();
                if origin == Origin::Named || output.as_deref() != Some(&raw::path(&path)) {
                    candidates.push(Candidate {
                        path,
                        pick: Pick { file, columns: pick.columns.clone(), placing: pick.placing },
                        origin,
                    });
                }
            }
        }
        candidates.iter().for_each(|it| self.expect(&it.pick.file, it.pick.columns.as_deref()));
        let Survey { inputs, mut failed } = self.look_into(&candidates)?;
        if let Some((_, error)) = failed.iter().find(|(_, error)| error.is_limit()) {
            return Err(error.clone());
        }
        if inputs.is_empty() {
            return Err(failed.drain(..).next().map_or_else(
                || error!(NotFound: "there is no file to read but the output"),
                |it| it.1,
            ));
        }
        // A pattern may lead to files that are not there, or that have other sources.
        failed.retain(|(_, error)| error.kind() != ErrorKind::NotFound);
        if let Some((file, error)) = failed.first() {
            let more = if failed.len() > 1 {
                format!(" and {} more", failed.len() - 1)
            } else {
                String::new()
            };
            let cause = if failed.len() > 1 {
                "rrdgraph inspect --problems says why"
            } else {
                error.message()
            };
            notes.push(format!("Not read: {file}{more}; {cause}"));
        }
        Ok(Found {
            name: if name.is_empty() { inputs[0].file().to_owned() } else { name },
            inputs,
            notes,
        })
    }

    /// Looks into files that a listing has found.
    pub fn survey(&self, files: &[String]) -> Result<Survey> {
        let top = self.context.files.whereabouts("");
        let candidate = |file: &String| Candidate {
            pick: Pick::whole(file),
            path: [&*top, file].concat(),
            origin: Origin::Folder,
        };
        self.look_into(&Vec::from_iter(files.iter().map(candidate)))
    }

    fn look_into(&self, candidates: &[Candidate]) -> Result<Survey> {
        let shelf = Shelf::new(self);
        let look = |Candidate { pick, path, origin }: &Candidate| {
            self.context.limits.check()?;
            let description = self
                .describe(&pick.file, pick.columns.as_deref())
                .map_err(|error| pick.blame(error))?;
            Input::new(pick.clone(), path, *origin, description, &shelf)
        };
        let shares = self.map(&Vec::from_iter(candidates.chunks(SHARE)), |share| {
            Vec::from_iter(share.iter().map(look))
        });
        self.context.limits.check()?;
        let mut survey =
            Survey { inputs: Vec::with_capacity(candidates.len()), failed: Vec::new() };
        for (candidate, input) in candidates.iter().zip(shares.into_iter().flatten()) {
            match input {
                Ok(input) => survey.inputs.push(input),
                Err(error) if candidate.origin == Origin::Named => return Err(error),
                Err(error) => survey.failed.push((candidate.pick.file.clone(), error)),
            }
        }
        name_hosts(&mut survey.inputs);
        Ok(survey)
    }
}

impl Papers for Inputs {
    fn text(&self, name: &str) -> Option<String> {
        let (file, mut bytes) = (self.context.files.open_paper(name)?, Vec::new());
        file.take(LONGEST_PAPER).read_to_end(&mut bytes).ok()?;
        Some(text::decode(&bytes, None).0.into_owned())
    }

    fn names(&self, prefix: &str) -> Vec<String> {
        expand::names(prefix, &self.context.files)
    }
}

impl Host for Inputs {
    fn source(&self) -> &dyn Source {
        self
    }

    fn limits(&self) -> &Limits {
        &self.context.limits
    }

    fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        parallel::on_all_cores(items, work)
    }
}
