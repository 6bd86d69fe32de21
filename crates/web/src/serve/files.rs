//! The routes that tell what is in the folder.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use rrdgraph_base::ending;
use rrdgraph_base::limits::Limits;
use rrdgraph_catalogue::Pick;
use rrdgraph_system::command::inspect::{Facts, State};
use rrdgraph_system::context::Hosted;
use rrdgraph_system::folder::{Denial, Folder};
use serde_json::{Value, json};

use super::form::Form;
use super::index::Search;
use super::problem::Problem;
use super::reply::Reply;
use super::screen::typed;
use super::served::Opened;
use super::{App, index};
use crate::overview::{Health, Overview};

const DEFAULT_PAGE: usize = 100;
const LARGEST_PAGE: usize = 1000;

/// The offset and the limit of a list.
pub fn page(form: &Form) -> Result<(usize, usize), Problem> {
    let offset = form.number("offset", 0..=u32::MAX as usize)?.unwrap_or(0);
    Ok((offset, form.number("limit", 0..=LARGEST_PAGE)?.unwrap_or(DEFAULT_PAGE)))
}

pub fn list(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (offset, limit) = page(form)?;
    let file_limit = match form.get("only").as_deref() {
        None => limit,
        Some("folders") => 0,
        Some(_) => return Err(Problem::usage("'only' can only be 'folders'")),
    };
    let prefix = match form.get("folder").unwrap_or_default().trim_end_matches('/') {
        "" => String::new(),
        folder => format!("{folder}/"),
    };
    let (search, opened) =
        (Search::new(&form.get("search").unwrap_or_default())?, app.served.current());
    let (snapshot, refreshing) = opened.index.get(&limits)?;
    let found = snapshot.find(&prefix, &search, &limits)?;
    let folders = index::subfolders(&found, &prefix);
    let is_bare = snapshot.listing.files.is_empty();
    let links = if is_bare { links_leading_out(&opened.confinement.folder) } else { 0 };
    let overview = OnceCell::new();
    let describe = |path: &&str| limits.check().map(|()| entry(&opened, &overview, path, &limits));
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

/// A table has no header that tells its state, and is not read whole for a list. The overview
/// soon knows whether one is damaged.
fn entry(
    opened: &Opened,
    overview: &OnceCell<Option<Arc<Overview>>>,
    path: &str,
    limits: &Limits,
) -> Value {
    let mut entry = if ending::is_csv(path) {
        let latest = || Some(opened.overview.get_within(Duration::ZERO).ok()??.0);
        let known = overview
            .get_or_init(latest)
            .as_ref()
            .and_then(|it| Some(it.files.get(path)?.health.clone()));
        known.map_or_else(|| json!({ "state": "unread" }), |health| json!(health))
    } else {
        let Facts { state, last_update, .. } = opened.confinement.facts(path, limits);
        json!(Health::of(state, last_update))
    };
    entry["path"] = path.into();
    entry["text"] = typed::lay_out(&[Pick::argument(path)]).into();
    entry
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
