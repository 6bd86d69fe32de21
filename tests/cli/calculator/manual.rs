//! The table of words: its examples hold, and the manual pages repeat it.

use std::collections::HashSet;
use std::fs;

use rrdgraph_calc::{Entry, Section, sections};

use super::{entries, is_close, rpnl, sh};
use crate::sandbox::{repository, stale};
use crate::transcript::assert_none;

const BEGIN: &str = ".\\\" From here on, written by: RRDGRAPH_BLESS=1 cargo test calculator\n";

fn command(entry: &Entry) -> String {
    entry.example.strip_prefix("$ ").map_or_else(|| format!("rpnl '{}'", entry.example), Into::into)
}

fn fits(got: &str, wanted: &str) -> bool {
    match wanted.split_once("...") {
        Some((start, end)) => got.starts_with(start) && got.ends_with(end),
        None => is_close(got.trim_start(), wanted),
    }
}

#[test]
fn every_example_prints_what_it_says() {
    for entry in entries() {
        let got = sh(&format!("exec 2>&1; {}", command(&entry))).out;
        assert!(fits(&got, entry.output), "{}: {got:?}, not {:?}", entry.name, entry.output);
        assert!(entry.example.contains(entry.name), "{} is not in its example", entry.name);
    }
}

#[test]
fn every_standard_name_is_described_once() {
    let names: HashSet<_> = entries().iter().map(|entry| entry.name).collect();
    assert_eq!(names.len(), entries().len());
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/crates/calc/src/standard.rpn");
    let listing = sh(&format!("RPN_DEFNS='{file}' rpnl smem sudf")).err;
    let defined = listing.lines().filter_map(|line| Some(line.split_once('\t')?.0));
    let public: Vec<_> = defined.filter(|name| !name.starts_with('_')).collect();
    assert!(public.len() > 70);
    for name in public {
        assert!(names.contains(name.trim_end_matches(':')), "{name}");
    }
}

#[test]
fn help_lists_every_word_within_80_columns() {
    let help = rpnl("help").err;
    assert!(entries().iter().all(|entry| help.contains(&format!("\n  {} ", entry.name))));
    assert_eq!(help.lines().filter(|line| line.len() > 80).collect::<Vec<_>>(), [""; 0]);
}

fn roff(text: &str) -> String {
    let escapes = [("\\", "\\e"), ("-", "\\-"), ("'", "\\(aq"), ("^", "\\(ha"), ("\n", "\n\\&")];
    let escape = |text: String, (plain, escape): &(&str, &str)| text.replace(plain, escape);
    format!("\\&{}", escapes.iter().fold(text.to_owned(), escape))
}

fn in_full(section: &Section) -> String {
    let paragraph = |entry: &Entry| {
        let example = format!("$ {}\n{}", command(entry), entry.output);
        let [name, effect, summary, example] =
            [entry.name, entry.effect, entry.summary, &example].map(roff);
        format!(".TP\n\\fB{name}\\fR  ( {effect} )\n{summary}.\n.EX\n{example}\n.EE\n")
    };
    format!(".SS {}\n{}", section.title, section.entries.iter().map(paragraph).collect::<String>())
}

fn by_name(section: &Section) -> String {
    let names: Vec<_> = section.entries.iter().map(|entry| entry.name).collect();
    format!(".TP\n.B {}\n{}\n", section.title, roff(&names.join(" ")))
}

fn man_page(page: &str, render: fn(&Section) -> String) -> Option<String> {
    let text = fs::read_to_string(repository(page)).unwrap();
    let (prose, _) = text.split_once(BEGIN).unwrap();
    let words: String = sections().iter().map(render).collect();
    stale(page, [prose, BEGIN, &words].concat().as_bytes())
}

#[test]
fn the_manual_pages_are_current() {
    let pages = [man_page("man/rpn.1", in_full), man_page("man/rpnl.1", by_name)];
    assert_none(pages.into_iter().flatten());
}
