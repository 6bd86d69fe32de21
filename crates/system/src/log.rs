//! A line for each command of a front end, as a sure sign of who drew. It is off unless asked for.

use std::fs::OpenOptions;
use std::io::Write;
use std::path::{self, PathBuf};
use std::process;
use std::time::SystemTime;

use rrdgraph_base::error::Error;
use rrdgraph_base::raw;
use rrdgraph_base::time::Clock;

use super::context::{process_variable, unix_time};
use super::rrd;

/// Enough of a command to tell which it was.
const MAX_COMMAND_BYTES: usize = 200;

pub struct Log(PathBuf);

impl Log {
    /// The file that `RRDGRAPH_LOG` names.
    pub fn from_env() -> Option<Self> {
        let path = raw::path(&process_variable("RRDGRAPH_LOG")?);
        path::absolute(path).ok().map(Self)
    }

    pub fn at(path: PathBuf) -> Self {
        Self(path)
    }

    /// Appends a line in one write, so that many processes can share the file. A log that cannot
    /// be written must not cost a graph, so that is no failure.
    pub fn note(&self, verb: &str, arguments: &[String], failure: Option<&Error>) {
        if self.0.is_file() && rrd::is_rrd(&self.0) {
            return;
        }
        let time = Clock::at(0).strftime("%FT%TZ", unix_time(SystemTime::now()));
        let command = raw::visible(&raw::cut(&arguments.join(" "), MAX_COMMAND_BYTES));
        let result =
            failure.map_or("OK".into(), |e| format!("ERROR: {}", raw::visible(e.message())));
        let line = format!("{time} rrdgraph[{}]: {verb} {command}: {result}\n", process::id());
        if let Ok(mut file) = OpenOptions::new().append(true).create(true).open(&self.0) {
            let _ = file.write_all(line.as_bytes());
        }
    }
}
