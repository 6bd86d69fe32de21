//! Holds results against the expected ones, and blesses them.

use std::collections::BTreeSet;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::raw;
use rrdgraph_compare::outcome::{Outcome, Verdict};
use rrdgraph_compare::report::Views;
use rrdgraph_compare::text::Change;
use rrdgraph_compare::{Options, Picture};

use super::Sides;
use super::case::{Case, FAILURE};
use super::results::Content;
use super::store::Store;

pub type Judged = (Outcome, Option<Views>);

/// The expected and the actual content of a result, as far as they exist.
type Pair<'a> = [Option<&'a [u8]>; 2];

pub struct Judge {
    pub options: Options,
    pub wants_views: bool,
    pub bless: bool,
}

/// For a line that could not be run or judged.
pub fn trouble(case: &Case, error: Error) -> Judged {
    let outcome = Outcome::new(case.name.clone(), Verdict::Trouble(error));
    (Outcome { line: Some(case.number), ..outcome }, None)
}

impl Judge {
    pub fn case(&self, case: &Case, sides: Sides, store: Option<&Store>) -> Vec<Judged> {
        let Sides { expected, actual } = &sides;
        let error_name = format!("{}{FAILURE}", case.name);
        let new_error = actual.get(&error_name).filter(|_| !expected.contains_key(&error_name));
        let failure = new_error.map(|error| {
            raw::readable(raw::decode(error).lines().next().unwrap_or_default()).into_owned()
        });
        let settle = |name: &String| {
            let pair = [expected, actual].map(|side| side.get(name).map(Vec::as_slice));
            let (outcome, views) = self.settle(name, pair, store);
            (Outcome { line: Some(case.number), failure: failure.clone(), ..outcome }, views)
        };
        BTreeSet::from_iter(expected.keys().chain(actual.keys())).into_iter().map(settle).collect()
    }

    /// A stored result that no line accounts for.
    pub fn stale(&self, name: &str, store: &Store) -> Judged {
        // It is missing, whatever it holds.
        let content = store.read(name).unwrap_or_default();
        self.settle(name, [Some(&content), None], Some(store))
    }

    fn settle(&self, name: &str, pair: Pair, store: Option<&Store>) -> Judged {
        let mut outcome = Outcome::new(name.to_owned(), Verdict::Same(None));
        if pair[0] == pair[1] {
            return (outcome, None);
        }
        let views = self.compare(pair, &mut outcome).unwrap_or_else(|error| {
            outcome.verdict = Verdict::Trouble(error.prefixed(&format!("'{name}': ")));
            None
        });
        if let Some(store) = store.filter(|_| self.bless) {
            bless(&mut outcome, pair[1], store);
        }
        (outcome, views)
    }

    /// Sets the verdict and the diff of two sides whose bytes differ.
    fn compare(&self, pair: Pair, outcome: &mut Outcome) -> Result<Option<Views>> {
        let content = match pair.map(|side| side.map(Content::of)) {
            [Some(old), Some(new)] if old != new => {
                let [old, new] = [old, new].map(|content| format!("{content:?}").to_uppercase());
                outcome.verdict = Verdict::Changed(format!("the format is {new}, expected {old}"));
                return Ok(None);
            }
            [old, new] => old.or(new),
        };
        let [old, new] = pair.map(Option::unwrap_or_default);
        outcome.verdict = match pair {
            [None, _] => Verdict::Extra,
            [_, None] => Verdict::Missing,
            _ => Verdict::Same(None),
        };
        let has_both = matches!(outcome.verdict, Verdict::Same(_));
        let change = match content {
            Some(Content::Png | Content::Svg) if has_both => {
                let views = self.compare_pixels(pair, outcome)?;
                // An SVG holds more than its pixels show, such as the values of an interactive one.
                let is_exact = self.options == Options::default();
                if content == Some(Content::Png) || !is_exact || outcome.exit_status() != 0 {
                    return Ok(views);
                }
                Change::of_text(old, new)
            }
            Some(Content::Png | Content::Svg) if self.wants_views => {
                return Ok(self.compare_pixels(pair, outcome).unwrap_or_default());
            }
            Some(Content::Text) => Change::of_text(old, new),
            _ if !has_both => return Ok(None),
            Some(Content::Eps) => Change::of_text(old, new),
            _ => Change::of_binary(old, new),
        };
        if has_both {
            outcome.verdict = Verdict::Changed(change.summary);
        }
        outcome.diff = change.diff;
        Ok(None)
    }

    fn compare_pixels(&self, pair: Pair, outcome: &mut Outcome) -> Result<Option<Views>> {
        let [expected, actual] = pair.map(|side| side.map(Picture::decode).transpose());
        let pictures = [expected?, actual?];
        let (verdict, comparison) = Verdict::of_pictures(&pictures, &self.options);
        let is_shown = self.wants_views && !matches!(verdict, Verdict::Same(_));
        outcome.verdict = verdict;
        Ok(is_shown.then(|| Views::new(&pictures, comparison.as_ref())))
    }
}

fn bless(outcome: &mut Outcome, actual: Option<&[u8]>, store: &Store) {
    if matches!(outcome.verdict, Verdict::Same(_)) {
        return;
    }
    // New text need not be read out, unless it is an error that is about to become expected.
    if matches!(outcome.verdict, Verdict::Extra | Verdict::Missing)
        && !outcome.name.ends_with(FAILURE)
    {
        outcome.diff.clear();
    }
    if let Verdict::Trouble(error) = &outcome.verdict {
        outcome.verdict = Verdict::Changed(format!("could not be compared: {error}"));
    }
    match store.replace(&outcome.name, actual) {
        Ok(()) => outcome.blessed = true,
        Err(error) => outcome.verdict = Verdict::Trouble(error),
    }
}
