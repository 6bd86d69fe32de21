//! What a file's columns mean, by its collector's own description or its fixed names.
//!
//! The first convention that fits gives a [`Meaning`] to every column. A file that none fits keeps its
//! own names and its stored numbers.

mod collectd;
mod fixed;
mod mrtg;
mod munin;
mod nagios;
mod shelf;

pub use shelf::{Papers, Shelf};

use crate::description::{Column, Description, History};
use crate::meaning::{Meaning, Rank, Role};
use crate::quantity::Quantity;

/// A file, as a convention sees it.
struct Place<'a> {
    /// As a DEF names it.
    file: &'a str,
    /// The nearest first.
    folders: Vec<&'a str>,
    /// Its name without `.rrd` or the like.
    stem: &'a str,
    columns: &'a [Column],
}

impl<'a> Place<'a> {
    fn of(file: &'a str, path: &'a str, columns: &'a [Column]) -> Self {
        let mut parts = path.rsplit('/').filter(|part| !matches!(*part, "" | "." | ".."));
        let name = parts.next().filter(|_| file != "-" && !file.starts_with("/dev/fd/"));
        let name = name.unwrap_or_default();
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        Self { file, stem, folders: parts.collect(), columns }
    }

    /// The name of the folder so many levels up, or an empty one.
    fn folder(&self, level: usize) -> &'a str {
        self.folders.get(level).copied().unwrap_or_default()
    }

    /// What comes before the name of a file beside it.
    fn prefix(&self) -> &'a str {
        &self.file[..self.file.rfind('/').map_or(0, |slash| slash + 1)]
    }

    fn has_sources(&self, names: &[&str]) -> bool {
        self.columns.iter().map(|column| &*column.name).eq(names.iter().copied())
    }

    /// A column under its own name.
    fn plain(&self, column: &Column) -> Meaning {
        let quantity = match &*column.unit {
            "" if column.is_rate() => Quantity::RATE,
            symbol => Quantity::spelled(symbol).of_kind(column.kind),
        };
        Meaning { instance: self.stem.to_owned(), ..Meaning::new(&column.label, quantity) }
    }

    fn each(&self, meaning: impl Fn(&Column) -> Meaning) -> Vec<Meaning> {
        self.columns.iter().map(meaning).collect()
    }
}

/// One for each column. `path` is the file's name with as many of its folders as are known.
pub fn meanings(file: &str, path: &str, description: &Description, shelf: &Shelf) -> Vec<Meaning> {
    let is_nameless = description.history == History::Points { is_nameless: true };
    let place = Place::of(file, if is_nameless { "" } else { path }, &description.columns);
    let known = || {
        let described = [munin::meanings, mrtg::meanings, nagios::meanings];
        let named = [collectd::meanings, fixed::meanings];
        (described.iter().find_map(|find| find(&place, shelf)))
            .or_else(|| named.iter().find_map(|find| find(&place)))
    };
    let is_rrd = matches!(description.history, History::Archives { .. });
    is_rrd.then(known).flatten().unwrap_or_else(|| place.each(|it| by_own_words(&place, it)))
}

/// A counter that is called octets or bytes says its unit, as Cacti's and LibreNMS's do.
fn by_own_words(place: &Place, column: &Column) -> Meaning {
    const STATES: &str = "user system sys nice iowait wait irq softirq interrupt steal idle";
    let (plain, name) = (place.plain(column), column.label.to_lowercase());
    if column.is_rate() && (name.contains("octets") || name.starts_with("traffic_")) {
        Meaning { quantity: Quantity::TRAFFIC, rank: Rank::Traffic, ..plain }
    } else if column.is_rate() && name.contains("bytes") {
        Meaning { quantity: Quantity::BYTE_RATE, ..plain }
    } else if STATES.split(' ').any(|state| state == name) {
        Meaning { role: Role::of_part(&name), ..plain }
    } else {
        plain
    }
}

/// `if_errors` as `If errors`.
fn in_words(name: &str) -> String {
    capitalized(&name.replace('_', " "))
}

pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
