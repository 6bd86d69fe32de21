//! Shell escapes: single commands, and a shell that lasts from one command to the next.

use std::fs::{self, File, Permissions};
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

use rrdgraph_base::error::{error, reason};
use rrdgraph_base::raw;
use rustix::fs::{CWD, Mode};
use tempfile::TempDir;

use super::console::Console;
use super::fault::{Fault, Outcome};
use super::input;

/// Runs a command with `/bin/sh`, and hands over each line that it prints.
pub fn each_line(command: &str, mut take: impl FnMut(&str) -> Outcome) -> Outcome {
    let mut shell = Command::new("/bin/sh");
    shell.arg("-c").arg(raw::path(command)).stdout(Stdio::piped());
    let mut child = shell.spawn().map_err(failure)?;
    let output = child.stdout.take().map(BufReader::new);
    let taken = output.into_iter().flat_map(input::lines).try_for_each(|line| take(&line?));
    child.wait().map_err(failure)?;
    taken
}

fn failure(cause: io::Error) -> Fault {
    error!("cannot run the shell: {}", reason(&cause)).into()
}

/// `csh`, or `/bin/sh` where there is none. It starts with the first command.
#[derive(Default)]
pub struct Shell(Option<Process>);

impl Shell {
    pub fn run(&mut self, command: &str, console: &mut dyn Console) -> Outcome {
        let mut process = self.0.take().map_or_else(Process::start, Ok).map_err(failure)?;
        if !process.run(command, console)? {
            return Err(Fault::Soft(error!("the shell has ended; the next command starts anew")));
        }
        self.0 = Some(process);
        Ok(())
    }
}

/// A shell whose script is a named pipe, which leaves standard input to the commands.
struct Process {
    child: Child,
    script: File,
    folder: TempDir,
    /// This shell's way to run a file and keep its effects.
    source: &'static str,
}

impl Process {
    fn start() -> io::Result<Self> {
        let folder =
            tempfile::Builder::new().permissions(Permissions::from_mode(0o700)).tempdir()?;
        let pipe = folder.path().join("script");
        rustix::fs::mkfifoat(CWD, &pipe, Mode::RUSR | Mode::WUSR)?;
        // Opened for writing alone, it would wait for the shell.
        let script = File::options().read(true).write(true).open(&pipe)?;
        let spawn = |program, source| {
            let child = Command::new(program).arg(&pipe).stdout(Stdio::piped()).spawn();
            child.map(|child| (child, source))
        };
        let (child, source) = spawn("csh", "source").or_else(|_| spawn("/bin/sh", "command ."))?;
        Ok(Self { child, script, folder, source })
    }

    /// Relays the command's output, and says whether the shell outlived it.
    fn run(&mut self, command: &str, console: &mut dyn Console) -> Outcome<bool> {
        let mark = format!("{:032x}\n", fastrand::u128(..));
        self.send(command, &mark).map_err(failure)?;
        let Some(output) = self.child.stdout.as_mut() else { return Ok(false) };
        relay(BufReader::new(output), &mark, console)
    }

    /// The command travels in a file, so that an open quote cannot swallow the `echo` after it.
    fn send(&mut self, command: &str, mark: &str) -> io::Result<()> {
        /// After an error csh discards what it has read ahead, which is less than this.
        const PADDING: usize = 16_384;
        let file = self.folder.path().join("command");
        fs::write(&file, raw::encode(&format!("{command}\n")))?;
        let path = raw::decode_os(file).replace('\'', r"'\''");
        let request = format!("{} '{path}'\n{:PADDING$}\necho {mark}", self.source, "");
        self.script.write_all(&raw::encode(&request))
    }
}

/// Copies output up to the mark, and says whether that came.
fn relay(mut output: impl BufRead, mark: &str, console: &mut dyn Console) -> Outcome<bool> {
    let mut bytes = Vec::new();
    while output.read_until(b'\n', &mut bytes).map_err(failure)? > 0 {
        let line = raw::decode(&std::mem::take(&mut bytes));
        if let Some(last) = line.strip_suffix(mark) {
            console.print(last)?;
            return Ok(true);
        }
        console.print(&line)?;
    }
    Ok(false)
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
