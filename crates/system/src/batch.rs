//! Files with a command on each line.

use std::fs::File;
use std::io::{self, BufReader, Read};

use rrdgraph_base::error::{Error, Result, bail, error, failed};
use rrdgraph_base::{raw, text, words};
use rrdgraph_engine::syntax::is_element;

use crate::command::{HANDED_ON, Verb, check_is_file};

/// The longest command in pipe mode or a batch.
pub const MAX_LINE_BYTES: usize = 8 << 20;

/// The lines that are neither blank nor comments, with their numbers. As in a shell, a line that
/// ends in a backslash goes on in the next.
pub fn commands(file: &str) -> Result<impl Iterator<Item = (usize, Result<String>)> + Send> {
    let unopened = |cause| failed("opening", file, &cause);
    let input: Box<dyn Read + Send> = match file {
        "-" => Box::new(io::stdin()),
        _ => Box::new(File::open(raw::path(file)).map_err(unopened)?),
    };
    let is_command = |line: &String| line.bytes().find(|&b| b > b' ').is_some_and(|b| b != b'#');
    let mut lines = (1..).zip(text::lines(BufReader::new(input), MAX_LINE_BYTES));
    Ok(std::iter::from_fn(move || {
        let (number, first) = lines.find(|(_, line)| line.as_ref().ok().is_none_or(is_command))?;
        Some((number, first.and_then(|first| continued(first, lines.by_ref().map(|(_, it)| it)))))
    }))
}

fn continued(
    mut command: String,
    mut following: impl Iterator<Item = Result<String>>,
) -> Result<String> {
    while let Some(head) = command.trim_ascii_end().strip_suffix('\\') {
        let next = following.next().transpose()?.unwrap_or_default();
        // Scripts are indented with tabs too, which elsewhere do not part words.
        let (before, after) = (head.trim_ascii_end(), next.trim_ascii_start());
        let gap = if before.len() < head.len() || after.len() < next.len() { " " } else { "" };
        command.truncate(before.len());
        command.extend([gap, after]);
        if command.len() > MAX_LINE_BYTES {
            return Err(Error::limit("bytes in a line", MAX_LINE_BYTES));
        }
    }
    Ok(command)
}

/// A line's verb, and the arguments after its word.
pub fn split(line: &str) -> Result<(Verb, Vec<String>)> {
    let mut words = words::split(line).ok_or_else(|| error!("a quote is not closed"))?;
    words.drain(..usize::from(words.first().is_some_and(|word| is_program(word))));
    let word = words.first().ok_or_else(|| error!("no command follows the program's name"))?;
    if HANDED_ON.contains(&word.as_str()) {
        bail!("a batch draws and reads, and leaves '{word}' to rrdtool");
    }
    if let Some(verb) = Verb::all().find(|verb| verb.word() == word) {
        return Ok((verb, words.split_off(1)));
    }
    // Stored tests have lines that only print, under a name with no ending.
    if !word.contains('.') && !word.starts_with('-') && words.iter().any(|it| is_element(it)) {
        return Ok((Verb::Graph, words));
    }
    check_is_file(word, &Vec::from_iter(Verb::all().map(Verb::word)))?;
    Ok((Verb::ShortGraph, words))
}

/// Whether a word names rrdtool or rrdgraph, with any path.
pub fn is_program(word: &str) -> bool {
    matches!(word.rsplit('/').next(), Some("rrdtool" | "rrdgraph"))
}

/// A word as both a batch and a POSIX shell read it. They disagree on what a backslash does, so
/// one stands only between single quotes, where it does nothing in either.
pub fn quote(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_@%+=:,./-#".contains(c);
    match !word.is_empty() && !word.starts_with('#') && word.chars().all(is_plain) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r#"'"'"'"#)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_and_a_shell_read_quoted_words_alike() {
        let words =
            ["a.png", r#"it's "$HOME" `x` \ é"#, "", r"COMMENT:a\:b\", "#c", "~", "*", "a#b"];
        let line = words.map(quote).join(" ");
        assert_eq!(split(&line).unwrap().1, words);
        let script = format!("printf '%s|' {line}");
        let printed = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
        assert_eq!(String::from_utf8(printed.stdout).unwrap(), words.join("|") + "|");
    }
}
