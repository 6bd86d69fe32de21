//! The HTML of a site: for each folder a grid of every period, and for each file a page of its own.
//!
//! The pages have no script and only relative links, so they also work from the disk.

use std::collections::BTreeMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use rrdgraph_base::{raw, xml};

use super::{Entry, PERIODS, Period};
use crate::serve::{index, page};
use rrdgraph_system::command::inspect::State;

const STYLE: &str = "rrdgraph.css";
const ICON: &str = "rrdgraph.svg";
const POLICY: &str = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'";
const GRAPHS_PER_PAGE: usize = 120;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// The name and the text of every file but the pictures.
pub fn all(title: &str, entries: &[Entry]) -> Vec<(String, String)> {
    let style = [page::THEME, include_str!("site.css")].join("\n");
    let mut files = vec![(STYLE.to_owned(), style), (ICON.to_owned(), page::ICON.to_owned())];
    let mut folders = BTreeMap::from([("", Vec::new())]);
    for entry in entries {
        let ends = entry.path.match_indices('/').map(|(at, _)| at + 1);
        for end in [0].into_iter().chain(ends) {
            folders.entry(&entry.path[..end]).or_default().push(entry);
        }
        files.push((format!("{}.html", entry.path), file_page(title, entry)));
    }
    for (prefix, entries) in folders {
        let folder = Folder { title, prefix, entries };
        for period in PERIODS {
            let page = |number| {
                (format!("{prefix}{}", page_name(period, number)), folder.page(period, number))
            };
            files.extend((0..folder.pages()).map(page));
        }
    }
    files
}

struct Folder<'a> {
    title: &'a str,
    /// Its path with a slash at the end; empty for the top.
    prefix: &'a str,
    /// At any depth.
    entries: Vec<&'a Entry>,
}

impl Folder<'_> {
    fn pages(&self) -> usize {
        self.entries.len().div_ceil(GRAPHS_PER_PAGE)
    }

    fn page(&self, period: Period, number: usize) -> String {
        let periods = PERIODS.map(|it| button(&page_name(it, number), &caption(it), it == period));
        let paths: Vec<_> = self.entries.iter().map(|entry| entry.path.as_str()).collect();
        let folders =
            index::subfolders(&paths, self.prefix).into_iter().filter(|_| number == 0).map(|it| {
                let href = format!("{}/{}", it.name, page_name(period, 0));
                button(&href, &format!("{} <small>{}</small>", text(it.name), it.files), false)
            });
        let shown = self.entries.iter().skip(number * GRAPHS_PER_PAGE).take(GRAPHS_PER_PAGE);
        let cards = shown.map(|entry| {
            let name = &entry.path[self.prefix.len()..];
            let heading = format!(r#"<a href="{}.html">{}</a>"#, url(name), text(name));
            card(entry, period, self.prefix, &heading)
        });
        let turn = |to: Option<usize>, label| {
            to.filter(|&to| to < self.pages())
                .map(|to| button(&page_name(period, to), label, false))
        };
        let turns = [turn(number.checked_sub(1), "Previous"), turn(Some(number + 1), "Next")];
        let body = format!(
            "<nav class=\"choices\">{}</nav>\n<div class=\"grid\">\n{}</div>\n<nav class=\"choices\">{}</nav>",
            folders.collect::<String>(),
            cards.collect::<String>(),
            turns.into_iter().flatten().collect::<String>(),
        );
        let switch =
            format!(r#"<nav class="group" aria-label="Period">{}</nav>"#, periods.concat());
        document(self.title, self.prefix, period, &switch, &body)
    }
}

fn file_page(title: &str, entry: &Entry) -> String {
    let prefix = &entry.path[..entry.path.rfind('/').map_or(0, |at| at + 1)];
    let count =
        if matches!(entry.state, State::Damaged(_) | State::Unread(_)) { 1 } else { PERIODS.len() };
    let cards =
        PERIODS[..count].iter().map(|&period| card(entry, period, prefix, &caption(period)));
    let body = format!("<div class=\"grid\">\n{}</div>", cards.collect::<String>());
    document(title, &entry.path, PERIODS[0], "", &body)
}

/// `path` is a file's, or a folder's prefix. `aside` and `body` are HTML.
fn document(title: &str, path: &str, period: Period, aside: &str, body: &str) -> String {
    let depth = path.matches('/').count();
    let names: Vec<_> = [title].into_iter().chain(path.split_terminator('/')).map(text).collect();
    let crumb = |(level, name): (usize, &String)| match depth.checked_sub(level) {
        Some(up) => format!(r#"<a href="{}{}">{name}</a>"#, "../".repeat(up), page_name(period, 0)),
        None => name.clone(),
    };
    let crumbs: Vec<_> = names.iter().enumerate().map(crumb).collect();
    let (top, name) = ("../".repeat(depth), names.join(" / "));
    let crumbs = crumbs.join(r#"<span class="muted"> / </span>"#);
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{name}</title>
<link rel="icon" href="{top}{ICON}">
<link rel="stylesheet" href="{top}{STYLE}">
<main>
<div class="heading"><h1>{crumbs}</h1>{aside}</div>
{body}
</main>
</html>
"#
    )
}

/// For a page in the folder `prefix`. `heading` is HTML.
fn card(entry: &Entry, period: Period, prefix: &str, heading: &str) -> String {
    let picture = || {
        let [light, dark] =
            super::THEMES.map(|it| url(&entry.picture_name(period, it)[prefix.len()..]));
        let alt = format!("{} of {}", caption(period), text(&entry.path));
        format!(
            r#"<picture><source srcset="{dark} 2x" media="(prefers-color-scheme: dark)"><img src="{light}" srcset="{light} 2x" alt="{alt}" loading="lazy"></picture>"#
        )
    };
    let (badge, body) = match &entry.state {
        State::Ok => ("", picture()),
        State::Stale => (r#"<span class="badge stale">stale</span>"#, picture()),
        State::Damaged(why) | State::Unread(why) => (
            if why.is_limit() { "" } else { r#"<span class="badge damaged">damaged</span>"# },
            format!(r#"<div class="problem"><strong>{}</strong></div>"#, text(&why.to_string())),
        ),
    };
    format!("<article class=\"card\"><header><h2>{heading}</h2>{badge}</header>{body}</article>\n")
}

/// `label` is HTML.
fn button(path: &str, label: &str, is_current: bool) -> String {
    let current = if is_current { r#" aria-current="page""# } else { "" };
    format!(r#"<a class="button" href="{}"{current}>{label}</a>"#, url(path))
}

fn page_name(period: Period, number: usize) -> String {
    let stem = if period == PERIODS[0] { "index" } else { period.name };
    if number == 0 { format!("{stem}.html") } else { format!("{stem}-{}.html", number + 1) }
}

fn caption(period: Period) -> String {
    period.name[..1].to_uppercase() + &period.name[1..]
}

fn text(name: &str) -> String {
    xml::escaped(&raw::readable(name))
}

fn url(path: &str) -> String {
    percent_encode(&raw::encode(path), ESCAPED).to_string()
}
