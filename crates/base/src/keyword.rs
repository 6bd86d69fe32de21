//! Tables of the words that stand for a few choices.

use crate::error::{Error, Result};

pub fn find<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|(name, _)| *name == word).map(|&(_, choice)| choice)
}

/// The choice that a word stands for, or else `unknown` with a list of the words.
pub fn choose<T: Copy>(
    table: &[(&str, T)],
    word: &str,
    unknown: impl FnOnce() -> Error,
) -> Result<T> {
    find(table, word).ok_or_else(|| {
        let names: Vec<_> = table.iter().map(|&(name, _)| name).collect();
        unknown().at(word, 0..word.len()).hint(format!("the choices are {}", names.join(", ")))
    })
}

pub fn name<T: PartialEq>(table: &[(&'static str, T)], choice: &T) -> &'static str {
    table.iter().find(|(_, other)| other == choice).map_or("", |&(name, _)| name)
}
