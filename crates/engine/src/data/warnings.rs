//! Warnings about the data, kept few: a graph of a thousand files must not print a thousand.

use std::collections::HashSet;

use rrdgraph_base::error::Error;
use rrdgraph_base::time::Clock;
use rrdgraph_base::warning::Warning;

/// Of each topic, this many files are named.
const NAMED: usize = 3;

/// Something that may be said of any number of files.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Topic {
    Stale,
    CoarseStatistics,
    SharedRows,
}

#[derive(Default)]
pub struct Warnings<'a> {
    given: Vec<Warning>,
    seen: HashSet<Warning>,
    files: [HashSet<&'a str>; 3],
    /// The messages of the errors that `-Z` has let pass.
    excused: HashSet<String>,
    /// What was assumed or left out, for the picture to say.
    pub notes: Vec<String>,
}

impl<'a> Warnings<'a> {
    /// Adds a warning, unless it has been given.
    pub fn push(&mut self, warning: Warning) {
        if self.seen.insert(warning.clone()) {
            self.given.push(warning);
        }
    }

    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) && self.notes.len() <= NAMED {
            self.notes.push(note);
        }
    }

    pub fn about(&mut self, topic: Topic, file: &'a str, message: impl FnOnce() -> String) {
        let files = &mut self.files[topic as usize];
        if files.insert(file) && files.len() <= NAMED {
            self.given.push(topic.warning(message()));
        }
    }

    /// A daemon's error is the same for all its files, and so counts once.
    pub fn excused(&mut self, error: &Error) {
        let message = error.message().trim_end();
        if self.excused.insert(message.to_owned()) && self.excused.len() <= NAMED {
            self.given.push(Warning::new(format!("{message}; -Z shows unknown values")));
        }
    }

    pub fn finish(mut self) -> Vec<Warning> {
        if let more @ 1.. = self.excused.len().saturating_sub(NAMED) {
            self.given.push(Warning::new(format!("further errors that -Z lets pass: {more}")));
        }
        for (topic, what) in [
            (Topic::Stale, "last updated before the range"),
            (Topic::CoarseStatistics, "read from a coarser archive"),
            (Topic::SharedRows, "with rows that are shared between periods"),
        ] {
            let more = self.files[topic as usize].len().saturating_sub(NAMED);
            if more > 0 {
                self.given.push(topic.warning(format!("further files {what}: {more}")));
            }
        }
        self.given
    }
}

impl Topic {
    fn warning(self, message: String) -> Warning {
        if self == Self::Stale { Warning::routine(message) } else { Warning::new(message) }
    }
}

/// A time, as warnings write it.
pub fn date(clock: &Clock, time: i64) -> String {
    clock.strftime("%Y-%m-%d %H:%M %Z", time)
}
