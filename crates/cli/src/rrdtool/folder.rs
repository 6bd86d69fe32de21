//! The settings that lie beside the `rrdtool` link, for front ends that can name a program but
//! set no variable.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{self, Path, PathBuf};
use std::sync::LazyLock;
use std::{env, iter};

use rrdgraph_base::error::{Error, ErrorKind, Result, reason};
use rrdgraph_base::{raw, text};
use rrdgraph_engine::script::Command;
use rrdgraph_engine::syntax;
use rrdgraph_system::MAX_LINKS;
use rrdgraph_system::batch::MAX_LINE_BYTES;
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::log::Log;

use super::NAME;
use super::peer::{candidates, is_this_program};
use crate::streams::{Detail, fail};

/// A link to the real rrdtool.
pub const REAL: &str = "rrdtool.real";
/// Options for every graph, which come before those of `RRDGRAPH_OPTIONS`.
pub const OPTIONS: &str = "rrdgraph.options";
/// If this exists, each command is noted in it.
pub const LOG: &str = "rrdgraph.log";

/// The link that started this process, and the links of the same name that it leads through.
/// They are absolute, so that they are still right after `cd`.
static LINKS: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let name = PathBuf::from(env::args_os().next().unwrap_or_default());
    let first = match name.components().count() {
        _ if !name.ends_with(NAME) => None,
        1 => candidates(&name).into_iter().find(|path| is_this_program(path)),
        _ => Some(name),
    };
    let next = |link: &PathBuf| {
        Some(link.with_file_name(fs::read_link(link).ok()?)).filter(|next| next.ends_with(NAME))
    };
    let first = first.and_then(|path| path::absolute(path).ok());
    iter::successors(first, next).take(MAX_LINKS).collect()
});

/// Whether this process runs under the name `rrdtool`.
pub fn is_link() -> bool {
    env::args_os().next().is_some_and(|name| Path::new(&name).ends_with(NAME))
}

/// Must come before the current directory changes.
pub fn locate() {
    LazyLock::force(&LINKS);
}

/// The nearest file of this name, even if it is a link that leads nowhere.
pub fn find(name: &str) -> Option<PathBuf> {
    LINKS.iter().map(|link| link.with_file_name(name)).find(|path| path.symlink_metadata().is_ok())
}

pub fn log() -> Option<Log> {
    Log::from_env().or_else(|| find(LOG).map(Log::at))
}

/// That of the environment, with the folder's options. If those are at fault, stderr names the
/// file and the commands go on without them: a slip there must not take a site's graphs away.
pub fn context() -> Context {
    let mut context = Context::of_program().discreet();
    if let Some(path) = find(OPTIONS) {
        match read_options(&path).and_then(|text| checked_options(text, &context)) {
            Ok(text) => context = context.under_options(&text),
            Err(error) => {
                let prefix = format!("ignoring '{}': ", raw::decode_os(&path));
                fail(&error.prefixed(&prefix), Detail::Line);
            }
        }
    }
    context
}

/// Its lines as one, without the comments.
fn read_options(path: &Path) -> Result<String> {
    let unopened = |cause| Error::new(reason(&cause)).of_kind(ErrorKind::of_io(&cause));
    let file = BufReader::new(File::open(path).map_err(unopened)?);
    let lines: Vec<String> = text::lines(file, MAX_LINE_BYTES).collect::<Result<_>>()?;
    let lines = lines.iter().map(|line| line.trim()).filter(|line| !line.starts_with('#'));
    Ok(Vec::from_iter(lines).join(" "))
}

/// The same text, if it is sound options and nothing else.
pub fn checked_options(text: String, context: &Context) -> Result<String> {
    let words = rrdgraph_base::words::split(&text);
    let words = words.ok_or_else(|| Error::new("a quote is not closed"))?;
    let mut defaults = context.defaults();
    defaults.options.clear();
    match syntax::draft(Command::Graph, syntax::scan(Command::Graph, &words), &defaults)?.0.output {
        Some(word) => Err(Error::new(format!("'{word}' is not an option"))),
        None => Ok(text),
    }
}
