//! A real rrdtool as the source of the expected results.
//!
//! It is given the test's zone, locale and fonts. Its clock cannot be set, so a range that counts
//! from the present is spelt out in seconds, for both programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use rrdgraph_base::error::{Result, bail, error, reason};
use rrdgraph_base::warning::Warning;
use rrdgraph_base::{raw, xml};
use rrdgraph_draw::font::Bundled;
use rrdgraph_draw::render;
use rrdgraph_engine::script::options::{self, Document, Format};
use tempfile::TempDir;

use super::case::{Case, FAILURE};
use super::results::{Failure, Results, Scratch, find};
use crate::cli::compare::reporting::absolute;
use crate::cli::rrdtool::{about, peer};
use crate::command::{self, Verb};
use crate::reading;
use crate::system::context::Context;
use crate::system::like;

/// What would make it draw otherwise than the test does.
const UNSET: [&str; 4] = ["RRD_DEFAULT_FONT", "RRDCACHED_ADDRESS", "LANGUAGE", "FONTCONFIG_PATH"];

/// A range that stays put when the clock goes back by this, over a year, does not depend on it.
const LONG_AGO: i64 = 40_000_001;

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
        let word = case.job.as_ref().map_err(Clone::clone)?.word();
        let scratch = Scratch::new(case, arguments)?;
        let mut command = Command::new(&self.program);
        command.arg(word).args(scratch.arguments.iter().map(|text| raw::path(text)));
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
    let job = case.job.as_ref().map_err(Clone::clone)?;
    let (mut arguments, mut warnings) = (job.arguments.clone(), Vec::new());
    let kind = match job.verb {
        Verb::Graph | Verb::Graphv => options::Command::Graph,
        Verb::ShortGraph => options::Command::ShortGraph,
        Verb::Xport => options::Command::Xport,
        Verb::Read(command) => {
            let given = reading::Arguments::parse(command, &arguments, context).ok();
            if let Some(given) = given.filter(|_| command == reading::Command::Fetch) {
                arguments.extend(spelt_out(given.range.into_inner()));
            }
            return Ok((arguments, warnings));
        }
        #[cfg(feature = "prometheus")]
        Verb::Query => bail!("rrdtool has no query command to compare with"),
    };
    let script = match command::parse(kind, &job.arguments, context) {
        Ok(script) => script,
        // If its file is not known, rrdtool might draw over the real one.
        Err(error) if job.verb != Verb::Xport && job.file(context).is_none() => return Err(error),
        Err(_) => return Ok((arguments, warnings)),
    };

    let (mut earlier, span) = (context.clone(), (script.span.start, script.span.end));
    earlier.defaults.pinned_now = Some((script.options.clock.now - LONG_AGO).to_string());
    let moved = command::parse(kind, &job.arguments, &earlier).ok();
    if moved.is_none_or(|moved| (moved.span.start, moved.span.end) != span) {
        arguments.extend(spelt_out(span));
    }
    let format = match script.options.format() {
        _ if job.verb == Verb::Xport => None,
        Format::Picture(render::Format::Png) => None,
        Format::Picture(format) => {
            let name = format!("{format:?}").to_uppercase();
            let why = "each program writes that format in its own way";
            warnings.push(Warning::new(format!("compared as PNG, not as {name}: {why}")));
            Some("PNG")
        }
        // rrdtool does not look at the file's name.
        Format::Data(document) => (job.verb == Verb::ShortGraph).then(|| name_of(document)),
    };
    arguments.extend(format.map(|name| format!("--imgformat={name}")));
    Ok((arguments, warnings))
}

fn spelt_out((start, end): (i64, i64)) -> [String; 2] {
    [format!("--start={start}"), format!("--end={end}")]
}

fn name_of(document: Document) -> &'static str {
    match document {
        Document::Xml { numbered: false, .. } => "XML",
        Document::Xml { numbered: true, .. } => "XMLENUM",
        Document::Json { times: false } => "JSON",
        Document::Json { times: true } => "JSONTIME",
        Document::Separated('\t') => "TSV",
        Document::Separated(';') => "SSV",
        Document::Separated(_) | Document::Spreadsheet => "CSV",
    }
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
