//! The routes that tell what is in the folder.

use rrdgraph_base::ending;
use rrdgraph_base::limits::Limits;
use rrdgraph_system::command::inspect::{Facts, State};
use rrdgraph_system::context::Hosted;
use serde_json::{Value, json};

use super::form::Form;
use super::problem::Problem;
use super::reply::Reply;
use super::{App, index};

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
    let (snapshot, refreshing) = app.index.snapshot(&limits)?;
    let found = snapshot.find(&prefix, &form.get("search").unwrap_or_default(), &limits)?;
    let folders = index::subfolders(&found, &prefix);
    let describe = |path: &&str| limits.check().map(|()| entry(app, path, &limits));
    let files = found.iter().skip(offset).take(file_limit).map(describe);
    Ok(Reply::json(&json!({
        "total": found.len(),
        "files": files.collect::<Result<Vec<_>, _>>()?,
        "folder_total": folders.len(),
        "folders": folders.iter().skip(offset).take(limit).collect::<Vec<_>>(),
        "unread": snapshot.listing.unread.iter().filter(|path| path.starts_with(&prefix)).count(),
        "refreshing": refreshing,
    })))
}

/// A CSV file has no header that tells its state, and is not read whole for a list.
fn entry(app: &App, path: &str, limits: &Limits) -> Value {
    if !ending::is_rrd(path) {
        return json!({ "path": path, "state": "unread" });
    }
    let Facts { state, last_update, .. } = app.confinement.facts(path, limits);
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
    let (name, visit) = (form.required("file")?, app.confinement.visit(limits));
    let now = visit.context.clock(None, None)?.now;
    let facts = match visit.facts(&name) {
        // A file that cannot be opened is an error; a damaged one is described as such.
        Facts { state: State::Unread(error), .. } => Err(error),
        facts => visit.open(&name).map(|_| facts),
    };
    Ok(Reply::json(&visit.verdict(facts)?.json(now)))
}
