//! `rrdgraph link`: makes the folder that a front end is pointed at, and proves that it works.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::{self, Path, PathBuf};
use std::process::{self, ExitCode, Stdio};
use std::{env, io};

use clap::{Arg, ArgMatches, Command, ValueHint};
use rrdgraph_base::error::{self, Error, Result, bail, error};
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_system::context::Context;
use rrdgraph_system::{like, output};

use crate::arguments::{self, Subcommand, option};
use crate::rrdtool::folder::{self, LOG, OPTIONS, REAL};
use crate::rrdtool::{NAME, about, peer};
use crate::streams::{print, show_warnings};

/// Where rrdtool is installed besides `PATH`. Its own default is `/opt/rrdtool-VERSION`.
const USUAL_FOLDERS: [&str; 3] = ["/usr/local/bin", "/usr/bin", "/opt/local/bin"];
const USUAL_PREFIXES: [&str; 2] = ["/opt", "/usr/local"];

/// A file is made, updated, read and drawn. The last line printed shows that the update arrived.
const TRIAL: [&str; 3] = [
    "create trial.rrd --start 999999900 --step 300 DS:a:GAUGE:600:U:U RRA:AVERAGE:0.5:1:9",
    "update trial.rrd 1000000200:42",
    "graph trial.png --start 999999900 --end 1000000200 DEF:a=trial.rrd:a:AVERAGE LINE:a#000000 \
     PRINT:a:MAX:%.0lf",
];
const TRIAL_ANSWER: &str = "42";

const LIKE_NOTE: &str = "# Paint as the real rrdtool did when this folder was made.\n";

pub const COMMAND: Subcommand = Subcommand { word: "link", describe, run: set_up, failure: 1 };

fn describe(command: Command) -> Command {
    command
        .about("Set up the rrdtool link for a front end, and try it")
        .after_help("Run it again to check the folder, or to change what it holds.")
        .args([
            Arg::new("FOLDER")
                .required(true)
                .value_hint(ValueHint::DirPath)
                .help("A folder for the link alone, such as /opt/rrdgraph"),
            option("rrdtool", "PROGRAM", "The real rrdtool [default: the first that is found]")
                .value_hint(ValueHint::ExecutablePath),
            option("options", "TEXT", "Options for every graph, such as '--zoom 2'")
                .allow_hyphen_values(true),
        ])
}

fn set_up(matches: &ArgMatches) -> Result<ExitCode> {
    let text = |name| arguments::text(matches, name);
    let folder = arguments::path(matches, "FOLDER").unwrap_or_default();
    let folder = path::absolute(&folder).map_err(failed("making", &folder))?;
    let link = folder.join(NAME);
    let program = env::current_exe().map_err(failed("finding", Path::new("rrdgraph")))?;
    check_vacant(&link)?;
    let (real, version) = find_real(text("rrdtool"), &folder)?;
    let checked = |text: &str| folder::checked_options(text.to_owned(), &Context::from_env());
    let options =
        text("options").map(checked).transpose().map_err(|e| e.prefixed("--options: "))?;
    let mut warnings = Vec::new();
    let like = match link.symlink_metadata() {
        Err(_) if !folder.join(OPTIONS).exists() => like_of(&real, &mut warnings),
        _ => noted_like(&folder.join(OPTIONS)),
    };
    let content = match (&like, options) {
        (_, None) if folder.join(OPTIONS).exists() => None,
        (None, None) => None,
        (like, options) => Some(options_file(like.as_deref(), options.as_deref())),
    };

    // A folder that is in use changes only once the same links have worked in a scratch one.
    let scratch = tempfile::tempdir().map_err(failed("making a folder in", &env::temp_dir()))?;
    // The web server and the poller are other users, whatever this one's umask.
    rustix::process::umask(rustix::fs::Mode::from_raw_mode(0o022));
    for folder in [&scratch.path().join("link"), &folder] {
        fs::create_dir_all(folder).map_err(failed("making", folder))?;
        replace_link(&folder.join(REAL), &real)?;
        replace_link(&folder.join(NAME), &program)?;
        if let Some(content) = &content {
            save_options(&folder.join(OPTIONS), content)?;
        }
        try_out(&folder.join(NAME), scratch.path())?;
    }

    let closed = [&link, &program, &real].into_iter().filter_map(|path| closed_to_others(path));
    warnings.extend(closed);
    show_warnings(&warnings);
    print(&raw::encode(&advice(&folder, &real, &version, like.as_deref())))
        .map(|()| ExitCode::SUCCESS)
}

/// The option that keeps a front end's pictures as they were.
fn like_of(real: &Path, warnings: &mut Vec<Warning>) -> Option<String> {
    let unmatched =
        |error| Warning::new(format!("pictures will differ a little from rrdtool's: {error}"));
    let build = like::detect(real).map_err(|error| warnings.push(unmatched(error))).ok()?;
    Some(format!("--like {}", build.system().map_or_else(|| build.to_string(), str::to_owned)))
}

/// The one that an earlier run wrote, which outlasts new `--options`.
fn noted_like(path: &Path) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    Some(text.split_once(LIKE_NOTE)?.1.lines().next()?.to_owned())
}

fn options_file(like: Option<&str>, options: Option<&str>) -> String {
    let like = like.map(|like| format!("{LIKE_NOTE}{like}\n")).unwrap_or_default();
    let options = options.map(|options| format!("{options}\n")).unwrap_or_default();
    format!("{like}# Options for every graph that is drawn through this folder.\n{options}")
}

fn advice(folder: &Path, real: &Path, version: &str, like: Option<&str>) -> String {
    let like =
        like.map(|like| format!("\nIt has {like}, for the same pixels.")).unwrap_or_default();
    let [link, options, log] = [NAME, OPTIONS, LOG].map(|name| raw::decode_os(folder.join(name)));
    let [folder, real] = [folder, real].map(raw::decode_os);
    format!(
        "{link} draws with rrdgraph, and leaves storage to {real} ({version}).
A scratch file was created, updated and drawn through it.

Cacti      Settings, Paths, RRDtool Binary Path: {link}
           and then log in again
LibreNMS   lnms config:set rrdtool {link}
Ganglia    $conf['rrdtool'] = \"{link}\";
Scripts    PATH={folder}:/usr/local/bin:/usr/bin:/bin

Options for every graph go in {options}.{like}
To see who draws, create {log}, writable by the front end.
"
    )
}

/// Only a link to an rrdgraph may be replaced, or one that leads nowhere.
fn check_vacant(link: &Path) -> Result<()> {
    let is_ours = |target: PathBuf| target.ends_with("rrdgraph") || peer::is_this_program(link);
    if link.exists() && !fs::read_link(link).is_ok_and(is_ours) {
        let error =
            error!("'{}' is there already, and is no link to rrdgraph", raw::decode_os(link));
        return Err(error.hint("name a folder of its own, such as /opt/rrdgraph"));
    }
    Ok(())
}

/// Its path, and its name and version.
fn find_real(given: Option<&str>, folder: &Path) -> Result<(PathBuf, String)> {
    let choice = given.map(raw::path).or_else(peer::choice);
    let places = choice.as_deref().map_or_else(|| usual_places(folder), peer::candidates);
    let is_real = |path: PathBuf| {
        let version = about::real_version(&path)?;
        Some((path::absolute(path).ok()?, version))
    };
    places.into_iter().find_map(is_real).ok_or_else(|| match choice.map(raw::decode_os) {
        Some(name) => error!(NotFound: "'{name}' is not the real rrdtool, or does not run"),
        None => error!(NotFound: "the real rrdtool was not found, and updates need it")
            .hint("install the rrdtool package, or give its path with --rrdtool"),
    })
}

fn usual_places(folder: &Path) -> Vec<PathBuf> {
    let entries = USUAL_PREFIXES.iter().filter_map(|prefix| fs::read_dir(prefix).ok()).flatten();
    let mut installs: Vec<PathBuf> = entries
        .flatten()
        .filter(|entry| entry.file_name().as_encoded_bytes().starts_with(NAME.as_bytes()))
        .map(|entry| entry.path().join("bin"))
        .collect();
    installs.sort_by(|a, b| b.cmp(a));
    let others = USUAL_FOLDERS.iter().map(PathBuf::from).chain(installs).map(|bin| bin.join(NAME));
    let earlier = fs::read_link(folder.join(REAL)).map(|target| folder.join(target));
    earlier.into_iter().chain(peer::candidates(Path::new(NAME))).chain(others).collect()
}

/// At no moment is the link missing, as a poller may be using it.
fn replace_link(link: &Path, target: &Path) -> Result<()> {
    if fs::read_link(link).is_ok_and(|old| old == target) {
        return Ok(());
    }
    if link.exists() && !link.is_symlink() {
        bail!("'{}' is there already, and is no link", raw::decode_os(link));
    }
    let new = link.with_added_extension(process::id().to_string());
    symlink(target, &new).and_then(|()| fs::rename(&new, link)).map_err(failed("making", link))
}

fn save_options(path: &Path, text: &str) -> Result<()> {
    let written = output::write(&raw::decode_os(path), &raw::encode(text));
    let readable = written.and_then(|()| fs::set_permissions(path, Permissions::from_mode(0o644)));
    readable.map_err(failed("writing", path))
}

/// With no variable and an empty `PATH`, which is the worst that cron or PHP can do.
fn try_out(link: &Path, scratch: &Path) -> Result<()> {
    let mut printed = Vec::new();
    for line in TRIAL {
        let mut command = process::Command::new(link);
        command.args(line.split(' ')).current_dir(scratch).env_clear().env("PATH", "");
        let output = command.stdin(Stdio::null()).output().map_err(failed("running", link))?;
        if !output.status.success() || !output.stderr.is_empty() {
            let (said, word) =
                (raw::decode(&output.stderr), line.split(' ').next().unwrap_or(line));
            let said = said.lines().next().map_or(output.status.to_string(), str::to_owned);
            bail!(Io: "the trial's {word} failed: {}", said.trim_start_matches("ERROR: "));
        }
        printed = output.stdout;
    }
    if raw::decode(&printed).lines().last() != Some(TRIAL_ANSWER) {
        bail!(Io: "the trial's update did not reach its file");
    }
    Ok(())
}

/// A program under a home folder is often out of the web server's reach.
fn closed_to_others(path: &Path) -> Option<Warning> {
    let is_closed = |part: &&Path| part.metadata().is_ok_and(|part| part.mode() & 0o001 == 0);
    let closed = raw::decode_os(path.ancestors().find(is_closed)?);
    let path = raw::decode_os(path);
    Some(Warning::new(format!("other users cannot run '{path}', as '{closed}' is closed to them")))
}

fn failed(doing: &str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| error::failed(doing, &raw::decode_os(path), &cause)
}
