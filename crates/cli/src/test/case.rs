//! The lines of a test, and the names that their results are kept under.
//!
//! A line's number would change with every line added above it. So one that draws a file is named
//! after that, and any other gets a name such as `xport-2`, which the store remembers along with
//! its text.

use std::collections::{HashMap, HashSet, VecDeque};
use std::path::{Component, Path, PathBuf};

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_system::batch;
use rrdgraph_system::command::{Invocation, Verb};

use super::store::{self, StoredLine};

/// What is added to a case's name for what it prints, and for its error and status.
pub const PRINTED: &str = ".out";
pub const FAILURE: &str = ".err";
/// And for what it draws, if it has no file to be named after.
const DRAWN: [&str; 5] = [".png", ".svg", ".pdf", ".eps", ".txt"];

pub struct Case {
    pub number: usize,
    pub text: String,
    /// The verb, and the arguments after its word.
    pub command: Result<(Verb, Vec<String>)>,
    /// The file that it writes, unless that is stdout.
    pub output: Option<String>,
    pub name: String,
    /// Whether the name is that of its file.
    pub has_own_name: bool,
}

/// The commands of a batch file, with their numbers.
pub fn read(file: &Path) -> Result<Vec<(usize, String)>> {
    let name = raw::decode_os(file);
    let numbered = |(number, line): (usize, Result<String>)| match line {
        Ok(line) => Ok((number, line.trim_matches(|c| c <= ' ').to_owned())),
        Err(error) => Err(error.prefixed(&format!("'{name}', line {number}: "))),
    };
    batch::commands(&name)?.map(numbered).collect()
}

/// Gives each line a name of its own.
pub fn name_all(lines: Vec<(usize, String)>, stored: &[StoredLine]) -> Vec<Case> {
    let mut cases: Vec<Case> = lines.into_iter().map(Case::new).collect();
    let mut names = Names(HashSet::from([store::INDEX.to_owned()]));

    // A line that has not changed keeps its name.
    let mut by_text: HashMap<&str, VecDeque<&str>> = HashMap::new();
    for line in stored {
        by_text.entry(&line.command).or_default().push_back(&line.name);
    }
    let mut others = Vec::new();
    for case in &mut cases {
        let old = by_text.get_mut(&*raw::readable(&case.text)).and_then(VecDeque::pop_front);
        // The index is UTF-8, and has lost any other bytes of a name.
        if !old.is_some_and(|old| raw::is_utf8(&case.name) && names.give(case, relative(old))) {
            others.push(case);
        }
    }
    // An edited line takes the first that is free, which is most likely the one it had.
    let mut counts: HashMap<String, usize> = HashMap::new();
    for case in others {
        let wanted = case.name.clone();
        let count = counts.entry(wanted.clone()).or_default();
        loop {
            *count += 1;
            if names.give(case, numbered(&wanted, case.has_own_name, *count)) {
                break;
            }
        }
    }
    cases
}

/// The names of all results so far.
struct Names(HashSet<String>);

impl Names {
    /// Names a case so, unless one of its results would then have the name of another's.
    fn give(&mut self, case: &mut Case, name: String) -> bool {
        let results = result_names(&name, case.has_own_name);
        let is_free = !name.is_empty() && results.iter().all(|result| !self.0.contains(result));
        if is_free {
            self.0.extend(results);
            case.name = name;
        }
        is_free
    }
}

/// `xport-1`, `xport-2` and so on; or `day.png`, `day-2.png`.
fn numbered(name: &str, is_file: bool, count: usize) -> String {
    let dot = name.rfind('.').filter(|&dot| !name[dot..].contains('/'));
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    if is_file && count == 1 { name.to_owned() } else { format!("{stem}-{count}{extension}") }
}

fn result_names(name: &str, is_file: bool) -> Vec<String> {
    let drawn = if is_file { &[""][..] } else { &DRAWN };
    drawn.iter().chain(&[PRINTED, FAILURE]).map(|ending| format!("{name}{ending}")).collect()
}

/// A path that stays inside whatever folder it is joined to.
fn relative(path: &str) -> String {
    let path = raw::path(path);
    let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
    raw::decode_os(names.collect::<PathBuf>())
}

impl Case {
    /// With the name that it would like.
    fn new((number, text): (usize, String)) -> Self {
        let command = batch::split(&text);
        let file = |(verb, words): &(Verb, Vec<String>)| {
            Some(Invocation::new(*verb, words).output()?.1.clone())
        };
        let output = command.as_ref().ok().and_then(file).filter(|file| file != "-");
        let own_name =
            output.as_ref().filter(|file| !file.starts_with("/dev/")).map(|file| relative(file));
        let own_name = own_name.filter(|name| !name.is_empty());
        let has_own_name = own_name.is_some();
        let name = own_name
            .unwrap_or_else(|| command.as_ref().map_or("line", |it| it.0.word()).to_owned());
        Self { number, text, command, output, name, has_own_name }
    }

    pub fn arguments(&self) -> &[String] {
        self.command.as_ref().map_or(&[], |(_, words)| words)
    }

    /// Every name that a result of it can have.
    pub fn result_names(&self) -> Vec<String> {
        result_names(&self.name, self.has_own_name)
    }

    /// Whether its text or its name contains the pattern, in which `*` is any text.
    pub fn matches(&self, pattern: &str) -> bool {
        let contains = |text: &str| {
            pattern.split('*').try_fold(text, |rest, part| Some(rest.split_once(part)?.1)).is_some()
        };
        contains(&self.text) || contains(&self.name)
    }

    /// The pieces of its arguments that may be the relative path of a file that it reads.
    pub fn possible_inputs(&self) -> impl Iterator<Item = &str> {
        let others = self.arguments().iter().filter(|&word| Some(word) != self.output.as_ref());
        let pieces = others.flat_map(|word| word.split([':', '=']));
        pieces.filter(|piece| piece.contains(['.', '/']) && !piece.starts_with('/'))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(lines: &[&str], stored: &[(&str, &str)]) -> Vec<String> {
        let stored = stored
            .iter()
            .map(|&(name, command)| StoredLine { name: name.into(), command: command.into() });
        let lines = (1..).zip(lines.iter().map(|&line| line.to_owned())).collect();
        let cases = name_all(lines, &Vec::from_iter(stored));
        cases.into_iter().map(|case| case.name).collect()
    }

    #[test]
    fn no_two_lines_share_a_result_and_none_leaves_the_folder() {
        let lines =
            ["a.png", "./a.png", "a.png.out", "-t b ../b b", "/c/d", "graph -", "/dev/null", "'"];
        let wanted =
            ["a.png", "a-2.png", "a.png-2.out", "b", "c/d", "graph-1", "graph-2", "line-1"];
        assert_eq!(names(&lines, &[]), wanted);
        assert_eq!(names(&["xport a"], &[("/../x", "xport a")]), ["x"]);
    }

    #[test]
    fn names_outlast_added_moved_and_edited_lines() {
        let stored = [("xport-1", "xport a"), ("xport-2", "xport b"), ("xport-3", "xport c")];
        let lines = ["xport c", "xport a", "xport B", "xport d"];
        assert_eq!(names(&lines, &stored), ["xport-3", "xport-1", "xport-2", "xport-4"]);
    }
}
