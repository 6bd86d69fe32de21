//! Finds the options among a command's arguments, by rrdtool's rules and with its errors.
//!
//! Options may stand anywhere before a `--`. A long one is never abbreviated. Letters cluster until
//! one takes a value: the rest of its argument, in which `=` is not special, or else the next
//! argument, whatever that looks like.

use crate::error::{Error, Result, bail, error};
use crate::raw;

/// How an option is written, and what the help says of it.
#[derive(Debug, Clone, Copy)]
pub struct Spelling {
    pub short: Option<char>,
    pub long: &'static str,
    /// What its value is called; a flag has none.
    pub value: Option<&'static str>,
    pub help: &'static str,
}

/// A command's arguments, sorted but not yet understood.
#[derive(Debug, Clone)]
pub struct Scanned<T> {
    /// With their values, from left to right and up to the fault. A bad value among them is
    /// reported before it.
    pub options: Vec<(T, String)>,
    /// The other arguments, each with its place among them all.
    pub operands: Vec<(usize, String)>,
    pub fault: Option<Error>,
}

struct Scanner<'a, T, K> {
    known: K,
    words: std::iter::Enumerate<std::slice::Iter<'a, String>>,
    found: Scanned<T>,
}

/// `known` has each option that the command takes, and its spelling.
pub fn scan<T>(words: &[String], known: impl Iterator<Item = (T, Spelling)> + Clone) -> Scanned<T> {
    let found = Scanned { options: Vec::new(), operands: Vec::new(), fault: None };
    let mut scanner = Scanner { known, words: words.iter().enumerate(), found };
    let fault = scanner.run().err();
    Scanned { fault, ..scanner.found }
}

impl<T, K: Iterator<Item = (T, Spelling)> + Clone> Scanner<'_, T, K> {
    fn run(&mut self) -> Result<()> {
        let mut has_ended = false;
        while let Some((place, word)) = self.words.next() {
            match word.as_bytes() {
                b"--" if !has_ended => has_ended = true,
                [b'-', b'-', ..] if !has_ended => self.long(word)?,
                [b'-', _, ..] if !has_ended => self.cluster(word)?,
                _ => self.found.operands.push((place, word.clone())),
            }
        }
        Ok(())
    }

    fn long(&mut self, word: &str) -> Result<()> {
        let (name, attached) = match word[2..].split_once('=') {
            Some((name, value)) => (name, Some(value)),
            None => (&word[2..], None),
        };
        let found = self.known.clone().find(|(_, spelling)| spelling.long == name);
        let (option, spelling) = found.ok_or_else(|| self.unknown_name(name, word))?;
        let value = match (spelling.value, attached) {
            (None, None) => String::new(),
            (None, Some(_)) => bail!("option takes no arguments -- '{name}'"),
            (Some(_), Some(value)) => value.to_owned(),
            (Some(_), None) => {
                let missing = || error!("option requires argument -- '{name}'").within(word);
                self.words.next().ok_or_else(missing)?.1.clone()
            }
        };
        self.found.options.push((option, value));
        Ok(())
    }

    fn cluster(&mut self, word: &str) -> Result<()> {
        let mut letters = word[1..].chars();
        while let Some(letter) = letters.next() {
            let found = self.known.clone().find(|(_, spelling)| spelling.short == Some(letter));
            let (option, spelling) = found.ok_or_else(|| self.unknown_letter(letter, word))?;
            let missing = || error!("option requires an argument -- '{letter}'").within(word);
            let value = match (spelling.value, letters.as_str()) {
                (None, _) => String::new(),
                (Some(_), "") => self.words.next().ok_or_else(missing)?.1.clone(),
                (Some(_), _) => letters.by_ref().collect(),
            };
            self.found.options.push((option, value));
        }
        Ok(())
    }

    fn longs(&self) -> impl Iterator<Item = String> {
        self.known.clone().map(|(_, spelling)| format!("--{}", spelling.long))
    }

    fn unknown_name(&self, name: &str, word: &str) -> Error {
        let error = error!("invalid option -- '{}'", &word[2..]);
        let (typed, value) = word.split_at(2 + name.len());
        let whole = self.longs().filter(|long| name.len() > 1 && long.starts_with(typed));
        let whole: Vec<_> = whole.map(|long| long + value).collect();
        let error = match whole[..] {
            [] => error.suggest(typed, self.longs()),
            _ => error.hint(format!("options cannot be abbreviated; write {}", whole.join(" or "))),
        };
        point_at(error, word)
    }

    fn unknown_letter(&self, letter: char, word: &str) -> Error {
        let letter = letter.to_string();
        let error = error!("invalid option -- '{}'", raw::cut(&letter, 1));
        let error = error.at(&letter, 0..letter.len());
        point_at(error.suggest(&format!("-{word}"), self.longs()), word)
    }
}

/// Shows the argument that is at fault, and names a character in it that an editor or a web page
/// has put in place of what was meant.
pub fn point_at(error: Error, argument: &str) -> Error {
    let hint = |c: char| match c {
        '\r' => Some("a carriage return: save the script with Unix line ends (LF)".to_owned()),
        '\u{2010}'..='\u{2015}' | '−' => {
            Some(format!("'{c}' is a typographic dash; type - or -- in its place"))
        }
        '‘' | '’' | '“' | '”' | '„' => {
            Some(format!("{c} is a typographic quote; type ' or \" in its place"))
        }
        '\u{A0}' => Some("a no-break space; type an ordinary space in its place".to_owned()),
        '\u{FEFF}' => Some("a byte order mark: save the script without one".to_owned()),
        _ => None,
    };
    match argument.char_indices().find_map(|(at, c)| Some((at, c, hint(c)?))) {
        Some((at, c, hint)) => error.at(argument, at..at + c.len_utf8()).hint(hint),
        None => error.within(argument),
    }
}
