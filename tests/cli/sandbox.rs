//! A temporary folder in which shell commands find the programs and the sample RRDs.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use rrdgraph_compare::Picture;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_rrdgraph");
/// When the sample RRDs end.
pub const NOW: &str = "1712147696";

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        symlink(repository("golden/rrd"), sandbox.path("rrd")).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// A program that runs here, with a pinned clock and nothing of the caller's environment.
    pub fn command(&self, program: &str) -> Command {
        let programs = Path::new(PROGRAM).parent().unwrap().display();
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_clear().envs([
            ("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()).as_str()),
            ("TZ", "UTC"),
            ("LC_ALL", "C.UTF-8"),
            ("RRDGRAPH_FONTS", "bundled"),
            ("RRDGRAPH_NOW", NOW),
        ]);
        command
    }

    /// A headless browser that keeps off the network.
    pub fn chromium(&self) -> Command {
        let mut command = self.command("chromium");
        command.env("HOME", self.0.path()).args([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--allow-file-access-from-files",
            "--user-data-dir=profile",
        ]);
        // Its own sandbox does not start as root.
        command.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
        command
    }

    pub fn shell(&self, script: &str) -> Output {
        self.command("sh").args(["-ec", script]).output().unwrap()
    }
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Runs a program that must succeed, and gives its stdout.
#[track_caller]
pub fn stdout(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", text(&output.stderr));
    text(&output.stdout)
}

/// The first line of a run that must have failed.
#[track_caller]
pub fn first_error(output: &Output) -> String {
    assert_eq!(output.status.code(), Some(1));
    text(&output.stderr).lines().next().unwrap_or_default().to_owned()
}

/// The picture on the stdout of a run that must have had no complaint.
#[track_caller]
pub fn picture(output: &Output) -> Picture {
    assert_eq!(text(&output.stderr), "");
    Picture::decode(&output.stdout).unwrap()
}

#[track_caller]
pub fn load_picture(path: impl AsRef<Path>) -> Picture {
    let path = path.as_ref();
    let bytes = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    Picture::decode(&bytes).unwrap()
}

/// A complaint, unless a generated file is current. `RRDGRAPH_BLESS=1` also rewrites it.
pub fn stale(path: &str, content: &[u8]) -> Option<String> {
    if fs::read(repository(path)).is_ok_and(|old| old == content) {
        return None;
    }
    if std::env::var_os("RRDGRAPH_BLESS").is_some() {
        fs::write(repository(path), content).unwrap();
    }
    Some(format!("{path} is stale; RRDGRAPH_BLESS=1 cargo test rewrites it"))
}
