//! How a file that is no picture has changed. Any byte counts; the diff only shows which.

use imara_diff::{Algorithm, Diff, InternedInput, Token};
use rrdgraph_base::raw;

/// Unchanged lines shown on either side of a change.
const CONTEXT: u32 = 2;
/// A diff shows this many lines, and about this many characters of each.
const MAX_LINES: usize = 40;
const MAX_COLUMNS: usize = 200;
/// Of one change, this many old lines and as many new ones, so that both get their turn.
const MAX_RUN: usize = 12;

/// A change in a few words, and as a unified diff.
pub struct Change {
    pub summary: String,
    pub diff: String,
}

impl Change {
    pub fn of_text(expected: &[u8], actual: &[u8]) -> Self {
        let input = InternedInput::new(expected, actual);
        let diff = Diff::compute(Algorithm::Myers, &input);
        let count = diff.count_removals().max(diff.count_additions());
        let subject = if count == 1 { "line differs" } else { "lines differ" };
        Self { summary: format!("{count} {subject}"), diff: unified(&input, &diff) }
    }

    pub fn of_binary(expected: &[u8], actual: &[u8]) -> Self {
        let (offset, old, new) = (common_start(expected, actual), expected.len(), actual.len());
        let summary = format!("the bytes differ from offset {offset}; there are {new}, were {old}");
        Self { summary, diff: String::new() }
    }
}

fn common_start(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

fn unified(input: &InternedInput<&[u8]>, diff: &Diff) -> String {
    let text = |token: &Token| input.interner[*token];
    let old = |from: u32, to: u32| &input.before[from as usize..to as usize];
    let (mut lines, mut shown_to) = (Vec::new(), None);
    let mut hunks = diff.hunks().peekable();
    while lines.len() < MAX_LINES
        && let Some(hunk) = hunks.next()
    {
        let removed = old(hunk.before.start, hunk.before.end);
        let added = &input.after[hunk.after.start as usize..hunk.after.end as usize];
        let from = hunk.before.start.saturating_sub(CONTEXT).max(shown_to.unwrap_or(0));
        let next = hunks.peek().map_or(input.before.len() as u32, |next| next.before.start);
        let to = next.min(hunk.before.end + CONTEXT);
        if shown_to != Some(from) {
            let new_from = hunk.after.start - (hunk.before.start - from);
            lines.push(format!("@@ -{} +{} @@", from + 1, new_from + 1));
        }
        shown_to = Some(to);

        // A long line is shown from a little before its change.
        let firsts = removed.first().zip(added.first());
        let column = firsts.map_or(0, |(old, new)| common_start(text(old), text(new)));
        let skip = if column < MAX_COLUMNS / 2 { 0 } else { column - MAX_COLUMNS / 4 };
        let (before, after) = (old(from, hunk.before.start), old(hunk.before.end, to));
        for (sign, run, skip) in
            [(' ', before, 0), ('-', removed, skip), ('+', added, skip), (' ', after, 0)]
        {
            lines.extend(run.iter().take(MAX_RUN).map(|token| shown(sign, text(token), skip)));
            if run.len() > MAX_RUN {
                lines.push(format!("\\ and {} more", run.len() - MAX_RUN));
            }
        }
    }
    match hunks.count() {
        0 => {}
        more => lines.push(format!("\\ and changes in {more} more places")),
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

fn shown(sign: char, line: &[u8], skip: usize) -> String {
    let (line, ending) = match line.strip_suffix(b"\n") {
        Some(line) => (line, ""),
        None => (line, "\n\\ no newline at the end"),
    };
    let starts_character = |&at: &usize| line.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
    let boundary = |at: usize| (at.min(line.len())..).find(starts_character).unwrap_or(at);
    let start = if line.len() > MAX_COLUMNS { boundary(skip) } else { 0 };
    let end = boundary(start + MAX_COLUMNS);
    let [opening, closing] = [start > 0, end < line.len()].map(|cut| if cut { "..." } else { "" });
    format!("{sign}{opening}{}{closing}{ending}", raw::visible(&raw::decode(&line[start..end])))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diff(expected: &str, actual: &str) -> String {
        Change::of_text(expected.as_bytes(), actual.as_bytes()).diff
    }

    #[test]
    fn changes_stand_among_their_neighbours() {
        let shown = diff("a\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\n", "a\nb\nc\nD\ne\ng\nh\ni\nj\nk\nl\n");
        assert_eq!(
            shown,
            "@@ -2 +2 @@\n b\n c\n-d\n+D\n e\n-f\n g\n h\n@@ -10 +9 @@\n j\n k\n+l\n"
        );
    }

    #[test]
    fn a_change_that_would_hide_is_spelt_out() {
        assert_eq!(diff("a\n", "a\r\n"), "@@ -1 +1 @@\n-a\n+a\\r\n");
        assert_eq!(diff("a\n", "a"), "@@ -1 +1 @@\n-a\n+a\n\\ no newline at the end\n");
        let long = |middle| format!("{0}{middle}{0}\n", "é".repeat(999));
        let shown = diff(&long("old"), &long("new"));
        assert!(shown.contains("éoldé") && shown.contains("énewé") && shown.len() < 500, "{shown}");
    }

    #[test]
    fn a_great_change_is_counted_and_cut_short() {
        let rows = |step| String::from_iter((0..999).map(|n| format!("{n}:{}\n", n % step == 0)));
        let change = Change::of_text(rows(1).as_bytes(), rows(2).as_bytes());
        assert_eq!(change.summary, "499 lines differ");
        assert!(change.diff.ends_with("and changes in 486 more places\n"), "{}", change.diff);
    }
}
