//! What a column's heading says in words.

use rrdgraph_base::csv::is_formula;
use rrdgraph_base::raw;

use crate::text::narrow;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Heading {
    /// Empty if there is no header.
    pub name: String,
    /// What stands above the name: a group, or perhaps the real name.
    pub above: String,
    /// From a row of units.
    pub unit: String,
}

/// The words of a heading, in lower case. `lastChanged` and `last_changed` each have two.
#[derive(Debug, Clone, Default)]
pub struct Words(pub Vec<String>);

impl Heading {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub fn words(&self) -> Words {
        Words::of(&self.name)
    }

    /// How well a name that the user gave fits, from 0 for exactly. Case, punctuation and a unit in
    /// brackets count only where they tell columns apart.
    pub fn fit(&self, number: usize, wanted: &Wanted) -> Option<u8> {
        let is_like = |text: &str| wanted.is_like(text);
        let tests: [&dyn Fn() -> bool; 6] = [
            &|| self.name == wanted.exact,
            &|| wanted.exact.parse() == Ok(number),
            &|| is_like(&self.name),
            &|| is_like(split_brackets(&self.name).0),
            &|| !self.above.is_empty() && is_like(&[&*self.above, &self.name].concat()),
            &|| is_like(&self.above),
        ];
        tests.iter().position(|test| test()).map(|rank| rank as u8)
    }
}

/// A name that the user gave.
pub struct Wanted {
    pub exact: String,
    loose: String,
}

impl Wanted {
    pub fn new(name: &str) -> Self {
        let exact = raw::readable(name).into_owned();
        Self { loose: loose(&exact), exact }
    }

    pub fn is_like(&self, text: &str) -> bool {
        !self.loose.is_empty() && letters(text).eq(self.loose.chars())
    }
}

impl Words {
    pub fn of(text: &str) -> Self {
        let (mut words, mut follows_small) = (vec![String::new()], false);
        for c in text.chars() {
            if !c.is_alphabetic() || (follows_small && c.is_uppercase()) {
                words.push(String::new());
            }
            words
                .last_mut()
                .into_iter()
                .filter(|_| c.is_alphabetic())
                .for_each(|word| word.extend(c.to_lowercase()));
            follows_small = c.is_lowercase();
        }
        words.retain(|word| !word.is_empty());
        Self(words)
    }

    /// `list` has its words parted by blanks. One with a star also stands for those that begin or end
    /// so, as compounds do.
    pub fn has(&self, list: &str) -> bool {
        let fits = |own: &String, word: &str| match (word.strip_prefix('*'), word.strip_suffix('*'))
        {
            (Some(ending), _) => own.ends_with(ending),
            (_, Some(start)) => own.starts_with(start),
            _ => own == word,
        };
        self.0.iter().any(|own| list.split_whitespace().any(|word| fits(own, word)))
    }

    /// Whether it is one word of the list, and nothing else.
    pub fn is(&self, list: &str) -> bool {
        self.0.len() == 1 && self.has(list)
    }
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().map(narrow).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}

/// What is left of a name when its spelling does not count.
pub fn loose(name: &str) -> String {
    letters(name).collect()
}

/// Parts `Power (kW)` or `Power [kW]` into a name and what is in brackets, which may be empty.
pub fn split_brackets(heading: &str) -> (&str, &str) {
    let parts =
        heading.strip_suffix([')', ']', '）']).and_then(|it| it.rsplit_once(['(', '[', '（']));
    parts.map_or((heading, ""), |(name, unit)| (name.trim(), unit.trim()))
}

/// Without the mark of a comment, or the apostrophe that keeps a spreadsheet from running it.
pub fn tidy(cell: &str, column: usize) -> String {
    let cell = cell.strip_prefix('#').filter(|_| column == 0).unwrap_or(cell);
    let cell = cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell);
    let words = cell.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
