//! The routes that tell what is in the folder.

use rrdgraph_base::limits::Limits;
use rrdgraph_engine::auto::is_named_rrd;
use serde_json::{Value, json};

use super::form::Form;
use super::problem::Problem;
use super::reply::{JSON, Reply};
use super::{App, index};
use crate::command::inspect::{Facts, State};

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
    if !is_named_rrd(path) {
        return json!({ "path": path, "state": "unread" });
    }
    let Facts { state, last_update, .. } = app.confinement.facts(path, limits);
    match state {
        State::Ok => json!({ "path": path, "state": "ok", "last_update": last_update }),
        State::Stale => json!({ "path": path, "state": "stale", "last_update": last_update }),
        State::Damaged(why) => {
            json!({ "path": path, "state": "damaged", "problem": why.to_string() })
        }
    }
}

pub fn info(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (name, visit) = (form.required("file")?, app.confinement.visit(limits));
    let context = &visit.context;
    let read = || {
        // A file that is not there is an error; a damaged one is described as such.
        context.files.open(&name)?;
        match Facts::read(&name, context) {
            Facts { state: State::Damaged(error), .. } if error.is_limit() => Err(error),
            facts => Ok(facts.json(context.clock(None, None)?.now)),
        }
    };
    Ok(Reply::new(JSON, visit.verdict(read())?))
}
