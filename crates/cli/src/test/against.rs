//! A real rrdtool as the source of the expected results.
//!
//! It is given the test's zone, locale and fonts. Its clock cannot be set, so a range that counts
//! from the present is spelt out in seconds, for both programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use rrdgraph_base::error::{Result, bail, error, reason};
use rrdgraph_base::warning::Warning;
use rrdgraph_base::{keyword, raw, xml};
use rrdgraph_draw::font::Bundled;
use rrdgraph_draw::render;
use rrdgraph_engine::script::{Document, Format};
use rrdgraph_system::command::{self, Invocation, Verb};
use rrdgraph_system::context::Context;
use rrdgraph_system::{like, reading};
use tempfile::TempDir;

use super::case::{Case, FAILURE};
use super::results::{Failure, Results, Scratch, find};
use crate::compare::reporting::absolute;
use crate::rrdtool::{about, peer};

/// What would make it draw otherwise than the test does.
const UNSET: [&str; 4] = ["RRD_DEFAULT_FONT", "RRDCACHED_ADDRESS", "LANGUAGE", "FONTCONFIG_PATH"];

pub struct Peer {
    program: PathBuf,
    version: String,
    /// What `--like` needs to draw as it does.
    pub like: String,
    fonts: TempDir,
}

impl Peer {
    pub fn new(name: &Path) -> Result<Self> {
        let is_real = |path: PathBuf| Some((about::real_version(&path)?, absolute(path)));
        let Some((version, program)) = peer::candidates(name).into_iter().find_map(is_real) else {
            bail!(NotFound: "'{}' is not a real rrdtool, or does not run", raw::decode_os(name));
        };
        let like = like::detect(&program)?.to_string();
        let fonts = bundled_fonts()
            .map_err(|cause| error!(Io: "writing the fonts for rrdtool: {}", reason(&cause)))?;
        Ok(Self { program, version, like, fonts })
    }

    pub fn introduction(&self) -> String {
        let program = raw::visible(&raw::decode_os(&self.program));
        format!("against {program} ({}), drawing with --like {}", self.version, self.like)
    }

    pub fn results(&self, case: &Case, arguments: &[String]) -> Result<Results> {
        let (verb, _) = case.command.as_ref().map_err(Clone::clone)?;
        let (scratch, mut arguments) = (Scratch::new(case)?, arguments.to_vec());
        if let Some((place, file)) = scratch.redirect(&mut Invocation::new(*verb, &arguments)) {
            arguments[place] = file;
        }
        let mut command = Command::new(&self.program);
        command.arg(verb.word()).args(arguments.iter().map(|text| raw::path(text)));
        command.env("TZ", "UTC").env("LC_ALL", "C").stdin(Stdio::null());
        command.env("FONTCONFIG_FILE", self.fonts.path().join("fonts.conf"));
        command.env("XDG_CONFIG_HOME", self.fonts.path());
        UNSET.iter().for_each(|name| _ = command.env_remove(name));
        let output = command.output().map_err(
            |cause| error!(Io: "running '{}': {}", raw::decode_os(&self.program), reason(&cause)),
        )?;

        // Its libraries may chatter before its own error.
        let start = find(&output.stderr, b"ERROR: ");
        let failure = (start.is_some() || !output.status.success()).then(|| Failure {
            message: output.stderr[start.unwrap_or(0)..].to_vec(),
            status: output.status.to_string().replace("status:", "status"),
        });
        scratch.collect(output.stdout, failure)
    }
}

/// A line that fails in both programs has shown nothing of either, however alike they fail.
pub fn check_comparable(case: &Case, expected: &Results, actual: &Results) -> Result<()> {
    let message = |results: &Results| {
        let failure = raw::decode(results.get(&format!("{}{FAILURE}", case.name))?);
        Some(failure.lines().next()?.trim_start_matches("ERROR: ").to_owned())
    };
    match (message(expected), message(actual)) {
        (Some(theirs), Some(ours)) if theirs == ours => bail!("it fails in both programs: {ours}"),
        (Some(theirs), Some(ours)) => {
            bail!("it fails in rrdtool: {theirs}; and in rrdgraph: {ours}")
        }
        _ => Ok(()),
    }
}

/// The line's arguments, and after them what makes the two programs comparable.
pub fn arguments_for_both(case: &Case, context: &Context) -> Result<(Vec<String>, Vec<Warning>)> {
    let ((verb, mut arguments), mut warnings) = (case.command.clone()?, Vec::new());
    let kind = match verb {
        Verb::Read(command) => {
            let given = reading::Arguments::parse(command, command.scan(&arguments), context).ok();
            if let Some(given) = given.filter(|_| command == reading::Command::Fetch) {
                arguments.extend(spelt_out(given.range.into_inner()));
            }
            return Ok((arguments, warnings));
        }
        _ => verb
            .command()
            .ok_or_else(|| error!("rrdtool has no {} command to compare with", verb.word()))?,
    };
    let script = match command::ready(kind, &arguments, context) {
        Ok(ready) => ready.script,
        // If its file is not known, rrdtool might draw over the real one.
        Err(error)
            if verb != Verb::Xport && Invocation::new(verb, &arguments).output().is_none() =>
        {
            return Err(error);
        }
        Err(_) => return Ok((arguments, warnings)),
    };
    if script.follows_clock() {
        arguments.extend(spelt_out((script.span.start, script.span.end)));
    }
    let format = match script.format() {
        _ if verb == Verb::Xport => None,
        Format::Picture(render::Format::Png) => None,
        Format::Picture(format) => {
            let name = format.name().to_uppercase();
            let why = "each program writes that format in its own way";
            warnings.push(Warning::new(format!("compared as PNG, not as {name}: {why}")));
            Some("PNG")
        }
        // rrdtool does not look at the file's name.
        Format::Data(Document::Spreadsheet) => None,
        format => (verb == Verb::ShortGraph).then(|| keyword::name(&Format::NAMES, &format)),
    };
    arguments.extend(format.map(|name| format!("--imgformat={name}")));
    Ok((arguments, warnings))
}

fn spelt_out((start, end): (i64, i64)) -> [String; 2] {
    [format!("--start={start}"), format!("--end={end}")]
}

/// A folder with the bundled faces, and a `fonts.conf` that has the system's rules but no other font.
fn bundled_fonts() -> io::Result<TempDir> {
    let (folder, bundled) = (tempfile::tempdir()?, Bundled::default());
    fs::create_dir(folder.path().join("faces"))?;
    for (number, kind) in Bundled::kinds().enumerate() {
        fs::write(folder.path().join(format!("faces/{number}.ttf")), bundled.face(kind).bytes())?;
    }
    let path = xml::escaped(&folder.path().to_string_lossy());
    let alias = |(short, family)| {
        format!("<alias><family>{short}</family><prefer><family>{family}</family></prefer></alias>")
    };
    let aliases = [("mono", "monospace"), ("sans", "sans-serif")].map(alias).concat();
    let configuration = format!(
        "<fontconfig><dir>{path}/faces</dir><cachedir>{path}/cache</cachedir>{aliases}\
         <include ignore_missing=\"yes\">/etc/fonts/conf.d</include></fontconfig>\n"
    );
    fs::write(folder.path().join("fonts.conf"), configuration)?;
    Ok(folder)
}
