//! The routes that tell what is in the folder.

use std::path::PathBuf;

use rrdgraph_base::ending;
use rrdgraph_base::limits::Limits;
use rrdgraph_system::command::inspect::{Facts, State};
use rrdgraph_system::context::Hosted;
use rrdgraph_system::folder::{Denial, Folder};
use serde_json::{Value, json};

use super::form::Form;
use super::problem::Problem;
use super::reply::Reply;
use super::screen::typed;
use super::{App, index, portable};

const DEFAULT_PAGE: u32 = 100;
const LARGEST_PAGE: u32 = 1000;

pub fn list(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let offset = form.number("offset", 0..=u32::MAX)?.unwrap_or(0) as usize;
    let limit = form.number("limit", 0..=LARGEST_PAGE)?.unwrap_or(DEFAULT_PAGE) as usize;
    let file_limit = match form.get("only").as_deref() {
        None => limit,
        Some("folders") => 0,
        Some(_) => return Err(Problem::usage("'only' can only be 'folders'")),
    };
    let prefix = match form.get("folder").unwrap_or_default().trim_end_matches('/') {
        "" => String::new(),
        folder => format!("{folder}/"),
    };
    let (snapshot, refreshing) = app.served.current().index.snapshot(&limits)?;
    let found = snapshot.find(&prefix, &form.get("search").unwrap_or_default(), &limits)?;
    let folders = index::subfolders(&found, &prefix);
    let is_bare = snapshot.listing.files.is_empty();
    let links =
        if is_bare { links_leading_out(&app.served.current().confinement.folder) } else { 0 };
    let describe = |path: &&str| limits.check().map(|()| entry(app, path, &limits));
    let files = found.iter().skip(offset).take(file_limit).map(describe);
    Ok(Reply::json(&json!({
        "total": found.len(),
        "files": files.collect::<Result<Vec<_>, _>>()?,
        "folder_total": folders.len(),
        "folders": folders.iter().skip(offset).take(limit).collect::<Vec<_>>(),
        "unread": snapshot.listing.unread.iter().filter(|path| path.starts_with(&prefix)).count(),
        "links_leading_out": links,
        "refreshing": refreshing,
    })))
}

/// Why a folder that looks full may have nothing to serve. The first few names tell enough.
pub fn links_leading_out(folder: &Folder) -> usize {
    const MOST_NAMES: usize = 2000;
    let (mut folders, mut names, mut links) = (vec![PathBuf::new()], 0, 0);
    while let Some(here) = folders.pop() {
        let entries = folder.path().join(&here).read_dir().into_iter().flatten().flatten();
        for entry in entries.take(MOST_NAMES - names) {
            names += 1;
            let path = here.join(entry.file_name());
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => folders.push(path),
                _ => links += usize::from(matches!(folder.file(&path), Err(Denial::Outside))),
            }
        }
    }
    links
}

/// A CSV file has no header that tells its state, and is not read whole for a list.
fn entry(app: &App, path: &str, limits: &Limits) -> Value {
    let mut entry = health(app, path, limits);
    entry["text"] = typed::lay_out(&[portable::file_argument(path)]).into();
    entry
}

fn health(app: &App, path: &str, limits: &Limits) -> Value {
    if !ending::is_rrd(path) {
        return json!({ "path": path, "state": "unread" });
    }
    let Facts { state, last_update, .. } = app.served.latest().confinement.facts(path, limits);
    match state {
        State::Ok => json!({ "path": path, "state": "ok", "last_update": last_update }),
        State::Stale => json!({ "path": path, "state": "stale", "last_update": last_update }),
        State::Unread(_) => json!({ "path": path, "state": "unread" }),
        State::Damaged(why) => {
            json!({ "path": path, "state": "damaged", "problem": why.to_string() })
        }
    }
}

pub fn info(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (name, visit) = (form.required("file")?, app.served.current().confinement.visit(limits));
    let now = visit.context.clock(None, None)?.now;
    let facts = match visit.facts(&name) {
        // A file that cannot be opened is an error; a damaged one is described as such.
        Facts { state: State::Unread(error), .. } => Err(error),
        facts => visit.open(&name).map(|_| facts),
    };
    Ok(Reply::json(&visit.verdict(facts)?.json(now)))
}
