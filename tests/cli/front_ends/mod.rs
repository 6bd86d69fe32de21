//! The program as front ends call it: under the name `rrdtool`, and in pipe mode.

mod folder;
mod pipe;
mod stand_in;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Output, Stdio};

use tempfile::TempDir;

use crate::sandbox::{PROGRAM, repository, text};

const GRAPH: &str = "--end 1712147696 DEF:x=sys.rrd:load:AVERAGE LINE:x#c00";

/// A folder with `sys.rrd`, and with `bin/rrdtool` as a link to the program.
struct Site {
    _folder: TempDir,
    root: PathBuf,
    path: String,
}

impl Site {
    /// With no other rrdtool on `PATH`.
    fn alone() -> Self {
        let folder = TempDir::new().unwrap();
        let root = folder.path().canonicalize().unwrap();
        fs::create_dir(root.join("bin")).unwrap();
        symlink(PROGRAM, root.join("bin/rrdtool")).unwrap();
        symlink(repository("golden/rrd/sys.rrd"), root.join("sys.rrd")).unwrap();
        Self { _folder: folder, path: root.join("bin").display().to_string(), root }
    }

    /// With this folder next on `PATH`.
    fn before(mut self, folder: &str) -> Self {
        self.path = format!("{}:{folder}", self.path);
        self
    }

    fn with_mock() -> Self {
        Self::alone().before(&fixture("mock"))
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", &self.path).env("TZ", "UTC").current_dir(&self.root);
        command
    }

    fn rrdtool(&self, words: &str) -> Output {
        self.command("rrdtool").args(words.split_whitespace()).output().unwrap()
    }

    /// The replies to all of `input`, with the times taken out of each `OK`.
    fn replies(&self, input: impl AsRef<[u8]>) -> String {
        let (replies, complaints) = self.replies_and_complaints(input);
        assert_eq!(complaints, "");
        replies
    }

    /// The same, and stderr.
    fn replies_and_complaints(&self, input: impl AsRef<[u8]>) -> (String, String) {
        let output = fed(self.command("rrdtool").arg("-"), input.as_ref());
        assert_eq!(output.status.code(), Some(0));
        let replies = text(&output.stdout).lines().map(|line| without_times(line) + "\n").collect();
        (replies, text(&output.stderr))
    }

    fn converse(&self) -> Conversation {
        let mut command = self.command("rrdtool");
        let mut child =
            command.arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Conversation { replies: BufReader::new(child.stdout.take().unwrap()), child }
    }
}

/// Pipe mode, with each reply awaited before the next line is sent.
struct Conversation {
    child: Child,
    replies: BufReader<ChildStdout>,
}

impl Conversation {
    fn ask(&mut self, line: &str) -> String {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
        let mut reply = Vec::new();
        for line in (&mut self.replies).lines() {
            reply.push(without_times(&line.unwrap()));
            if reply.last().is_some_and(|last| last == "OK" || last.starts_with("ERROR: ")) {
                break;
            }
        }
        reply.join("\n")
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        self.child.wait().unwrap();
    }
}

fn fixture(name: &str) -> String {
    format!("{}/tests/cli/front_ends/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn fed(command: &mut Command, input: &[u8]) -> Output {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input).unwrap();
    command.stdin(file.reopen().unwrap()).output().unwrap()
}

fn without_times(line: &str) -> String {
    let Some((before, times)) = line.split_once("OK u:") else { return line.to_owned() };
    let shape = times.split(' ').map(|time| time.split_once('.').map(|(_, cents)| cents.len()));
    assert!(shape.eq([Some(2); 3]) && times.contains(" s:") && times.contains(" r:"), "{times}");
    format!("{before}OK")
}
