//! A web page that shows every pair that differs, worst first.
//!
//! The page holds the whole list, and the pictures and diffs of as many pairs as keep it quick to
//! open: about two hundred. Those of the rest go into *parts*, small scripts beside it, which it loads
//! when their turn comes. They are scripts because a page on a disk may fetch nothing else.

use std::cmp::Reverse;

use base64::prelude::{BASE64_STANDARD, Engine};
use rrdgraph_base::error::Result;
use serde_json::{Value, json};

use super::comparison::{Comparison, Difference};
use super::outcome::{Outcome, Subject, Verdict};
use super::picture::Picture;
use super::summary::Summary;

const PAGE_BYTES: usize = 8 << 20;
const PART_BYTES: usize = 1 << 20;

/// The expected picture, the actual one and their difference, as far as they exist, in JSON.
///
/// They hold the pixels that were compared, so nothing in an SVG reaches the browser.
pub struct Views(pub String);

impl Views {
    pub fn new(pictures: &[Option<Picture>; 2], comparison: Option<&Comparison>) -> Self {
        let marks = comparison.and_then(|comparison| comparison.marks().ok());
        let url = |picture: &Picture| {
            format!("data:image/png;base64,{}", BASE64_STANDARD.encode(picture.to_png()))
        };
        let urls = [&pictures[0], &pictures[1], &marks].map(|picture| picture.as_ref().map(url));
        Self(json!({ "urls": urls, "focus": comparison.and_then(Comparison::focus) }).to_string())
    }
}

/// Where the views wait, and where parts go, so that neither need be held in memory.
pub trait Storage {
    /// Those of the outcome with this index.
    fn views(&mut self, index: usize) -> Result<Option<Views>>;

    /// Whether there is a place for parts. If not, the page holds everything.
    fn takes_parts(&self) -> bool;

    /// Saves a part, and gives its path from the page.
    fn save_part(&mut self, script: &str) -> Result<String>;
}

pub fn page(summary: Summary, storage: &mut dyn Storage) -> Result<String> {
    let mut shown: Vec<_> = summary.outcomes.iter().enumerate().collect();
    shown.retain(|(_, outcome)| !matches!(outcome.verdict, Verdict::Same(_)));
    // A line that now fails comes first, with its error before what it no longer gives.
    shown.sort_by_key(|(_, outcome)| match outcome.failure {
        Some(_) => {
            (false, outcome.line, !matches!(outcome.verdict, Verdict::Extra), Reverse((0, 0, 0)))
        }
        None => (true, None, false, Reverse(severity(&outcome.verdict))),
    });

    let mut rest = shown.iter().enumerate().peekable();
    let (mut own_details, mut parts) = (None, Vec::new());
    while let Some(&(first, _)) = rest.peek() {
        let room = match own_details {
            _ if !storage.takes_parts() => usize::MAX,
            None => PAGE_BYTES,
            Some(_) => PART_BYTES,
        };
        let mut details = String::new();
        while let Some((place, &(index, outcome))) = rest.next_if(|_| details.len() < room) {
            let views = storage.views(index)?.map_or_else(|| "null".into(), |views| views.0);
            let (comma, diff) = (if place > first { "," } else { "" }, inert(&json!(outcome.diff)));
            details += &format!(r#"{comma}"{place}":{{"views":{views},"diff":{diff}}}"#);
        }
        if own_details.is_none() {
            own_details = Some(details);
        } else {
            let path = storage.save_part(&format!("addDetails({{{details}}});\n"))?;
            parts.push(json!({ "first": first, "path": path }));
        }
    }

    let entries: Value = shown.iter().map(|(_, outcome)| entry(outcome, summary.subject)).collect();
    Ok(format!(
        include_str!("page.html"),
        title = format_args!("rrdgraph {}", summary.subject.command()),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        data = inert(&json!({ "totals": summary.totals(), "entries": entries, "parts": parts })),
        details = format_args!("{{{}}}", own_details.unwrap_or_default()),
    ))
}

fn entry(outcome: &Outcome, subject: Subject) -> Value {
    let mut entry = outcome.to_json(subject);
    if let Some(error) = outcome.failure.as_ref().filter(|_| !outcome.blessed) {
        (entry["status"], entry["message"]) =
            ("fails".into(), format!("now fails: {error}").into());
    }
    entry
}

/// Without a `<`, no file name or printed line can end the element that holds it.
fn inert(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

fn severity(verdict: &Verdict) -> (u8, u64, u8) {
    match *verdict {
        Verdict::Trouble(_) => (6, 0, 0),
        Verdict::Missing => (5, 0, 0),
        Verdict::Different(Difference::Size { .. }) => (4, 0, 0),
        Verdict::Different(Difference::Pixels { count, total, largest_error, .. }) => {
            (3, (count << 32) / total, largest_error)
        }
        Verdict::Changed(_) => (2, 0, 0),
        Verdict::Extra => (1, 0, 0),
        Verdict::Same(_) => (0, 0, 0),
    }
}
