//! Finds the real rrdtool.

use std::os::unix::fs::MetadataExt;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use rrdgraph_base::error::{Error, Result, error, reason};
use rrdgraph_base::raw;

use super::{NAME, folder};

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
    /// The one that the variable names, or else the link beside ours, or else the first on `PATH`.
    pub fn find() -> Result<Self> {
        let mut visited = env::var(VISITED).unwrap_or_default();
        visited.extend(env::current_exe().ok().and_then(|path| identity(&path)));
        let is_new = |path: PathBuf| {
            let identity = identity(&path).filter(|identity| !visited.contains(identity))?;
            Some(Self { path: path::absolute(path).ok()?, visited: visited.clone() + &identity })
        };
        let (places, advice) = if let Some(name) = choice() {
            let advice = format!("install the rrdtool package and set {CHOICE} to its path");
            (candidates(&name), format!("'{}' is not it; {advice}", raw::decode_os(&name)))
        } else if let Some(link) = folder::find(folder::REAL) {
            // A script may look at its own path.
            let target = fs::read_link(&link).map_or(link.clone(), |to| link.with_file_name(to));
            let link = raw::decode_os(link);
            (vec![target], format!("'{link}' does not lead to it; run rrdgraph link again"))
        } else {
            let advice = format!("install the rrdtool package, or set {CHOICE} to its path");
            (candidates(Path::new(NAME)), format!("none is on PATH; {advice}"))
        };
        let found = places.into_iter().find_map(is_new);
        found.ok_or_else(|| error!(NotFound: "this command needs the real rrdtool, and {advice}"))
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.env(VISITED, &self.visited);
        command
    }

    pub fn failed(&self, cause: &io::Error) -> Error {
        error!(Io: "running {}: {}", raw::decode_os(&self.path), reason(cause))
    }
}

/// The program that the environment asks for.
pub fn choice() -> Option<PathBuf> {
    env::var_os(CHOICE).filter(|name| !name.is_empty()).map(PathBuf::from)
}

pub fn is_this_program(path: &Path) -> bool {
    identity(path)
        .is_some_and(|it| env::current_exe().ok().and_then(|me| identity(&me)) == Some(it))
}

/// Where a shell would look for this name.
pub fn candidates(name: &Path) -> Vec<PathBuf> {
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
