//! Finds the real rrdtool.

use std::os::unix::fs::MetadataExt;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::raw;

use super::NAME;

const CHOICE: &str = "RRDGRAPH_RRDTOOL";

/// The programs that a command has been through. Without it, two copies of rrdgraph on `PATH`,
/// or one and a script that wraps it, would hand the command back and forth for ever.
const VISITED: &str = "RRDGRAPH_VISITED";

/// PHP-FPM starts programs with no `PATH`.
const DEFAULT_PATH: &str = "/usr/local/bin:/usr/bin:/bin";

#[derive(Clone)]
pub struct Peer {
    /// Absolute, so that it is still right after `cd`.
    path: PathBuf,
    visited: String,
}

impl Peer {
    pub fn find() -> Result<Self> {
        let choice = env::var_os(CHOICE).filter(|name| !name.is_empty());
        let mut visited = env::var(VISITED).unwrap_or_default();
        visited.extend(env::current_exe().ok().and_then(|path| identity(&path)));
        let is_new = |path: PathBuf| {
            let identity = identity(&path).filter(|identity| !visited.contains(identity))?;
            Some(Self { path: path::absolute(path).ok()?, visited: visited.clone() + &identity })
        };
        let name = choice.as_deref().map_or(Path::new(NAME), Path::new);
        candidates(name).into_iter().find_map(is_new).ok_or_else(|| {
            let advice = match choice.map(raw::decode_os) {
                Some(name) => format!("'{name}' is not it; install the rrdtool package and set"),
                None => "none is on PATH; install the rrdtool package, or set".to_owned(),
            };
            error!("this command needs the real rrdtool, and {advice} {CHOICE} to its path")
        })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.env(VISITED, &self.visited);
        command
    }

    pub fn failed(&self, cause: &io::Error) -> Error {
        error!("running {}: {}", raw::decode_os(&self.path), reason(cause))
    }
}

/// Where a shell would look for this name.
fn candidates(name: &Path) -> Vec<PathBuf> {
    if name.components().count() > 1 {
        return vec![name.to_owned()];
    }
    let folders = env::var_os("PATH").unwrap_or_else(|| DEFAULT_PATH.into());
    env::split_paths(&folders).map(|folder| folder.join(name)).collect()
}

/// The same for every link to one program, and `None` for what is no program.
fn identity(path: &Path) -> Option<String> {
    let file = fs::metadata(path).ok().filter(|file| file.is_file() && file.mode() & 0o111 != 0)?;
    Some(format!("[{}:{}]", file.dev(), file.ino()))
}
