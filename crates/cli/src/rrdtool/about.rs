//! The usage text, from whose first line front ends take rrdtool's version.

use std::path::Path;
use std::process::{Command, Stdio};

use rrdgraph_system::command::Verb;

const SIGNATURE: &str = concat!("  (graphs by rrdgraph ", env!("CARGO_PKG_VERSION"), ")");

/// The version is the one whose graphs rrdgraph draws.
const USAGE: &str = "\
RRDtool 1.9.0

Usage: rrdtool graph|graphv FILE [OPTION...] [ELEMENT...]
       rrdtool xport [OPTION...] ELEMENT...
       rrdtool info|fetch|last|first|lastupdate|dump|list FILE [ARGUMENT...]
       rrdtool - [DIRECTORY]

With -, commands are read from stdin, and may also be quit, ls, cd, mkdir or pwd.
All other commands need the real rrdtool, which was not found.
rrdgraph --help lists the options and elements.
";

const QUESTIONS: [&str; 8] =
    ["help", "--help", "-h", "v", "-v", "version", "-version", "--version"];

/// Whether these arguments ask for the usage text or the version.
pub fn is_asked(arguments: &[String]) -> bool {
    let Some((word, rest)) = arguments.split_first() else { return true };
    QUESTIONS.contains(&word.as_str())
        || (rest.is_empty() && Verb::of_rrdtool().any(|verb| verb.word() == word))
}

/// Such as `RRDtool 1.7.2`, if this program is a real rrdtool, and no rrdgraph in any guise.
pub fn real_version(program: &Path) -> Option<String> {
    let output = Command::new(program).arg("--version").stdin(Stdio::null()).output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    let line = text.lines().next().filter(|line| !line.contains("rrdgraph"))?;
    Some(format!("RRDtool {}", line.strip_prefix("RRDtool ")?.split(' ').next()?))
}

/// For when there is no real rrdtool to ask.
pub fn usage() -> Vec<u8> {
    signed(USAGE.as_bytes())
}

/// Names rrdgraph at the end of rrdtool's first line.
pub fn signed(text: &[u8]) -> Vec<u8> {
    let (line, rest) = text.split_at(text.iter().take_while(|&&byte| byte != b'\n').count());
    let wanted = line.starts_with(b"RRDtool ") && !line.ends_with(SIGNATURE.as_bytes());
    [line, if wanted { SIGNATURE.as_bytes() } else { b"" }, rest].concat()
}
