//! What a file's columns mean, as far as its path and their names tell.
//!
//! Each collector names its files and sources in a way of its own. The first convention that fits
//! gives a [`Meaning`] to every column; a file that none fits keeps its own names.

mod collectd;
mod munin;

use crate::description::{Column, Description, History};
use crate::quantity::Quantity;

/// One column, in words. Whichever of them all traces share make the title, and the rest the legend.
#[derive(Debug, Clone, PartialEq)]
pub struct Meaning {
    /// Such as `web1`.
    pub host: String,
    /// Such as `Traffic`.
    pub topic: String,
    /// Such as `eth0`.
    pub instance: String,
    /// Such as `In`.
    pub name: String,
    pub quantity: Quantity,
    pub role: Role,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    /// It adds up with the others of its topic.
    Part,
    /// The part that is left over, such as idle time. It goes on top, in grey.
    Rest,
    /// The median of this many pings, which are sorted into the sources `ping1` and so on.
    Median(usize),
    /// How many of this many pings were lost.
    Loss(usize),
    /// It is drawn only when it is asked for.
    Hidden,
}

/// A path in its parts.
struct Place<'a> {
    /// The nearest first.
    folders: Vec<&'a str>,
    /// The file's name without its ending.
    stem: &'a str,
}

impl<'a> Place<'a> {
    fn of(file: &'a str) -> Self {
        let mut parts = file.rsplit('/').filter(|part| !matches!(*part, "" | "." | ".."));
        let name = parts.next().filter(|_| file != "-" && !file.starts_with("/dev/fd/"));
        let name = name.unwrap_or_default();
        Self {
            stem: name.rsplit_once('.').map_or(name, |(stem, _)| stem),
            folders: parts.collect(),
        }
    }
}

/// One for each column.
pub fn meanings(file: &str, description: &Description) -> Vec<Meaning> {
    let is_nameless = description.history == History::Points { is_nameless: true };
    let (place, columns) =
        (Place::of(if is_nameless { "" } else { file }), &description.columns[..]);
    let conventions = [munin::meanings, smokeping, mrtg, collectd::meanings];
    let is_rrd = matches!(description.history, History::Archives { .. });
    let known = conventions.iter().filter(|_| is_rrd).find_map(|find| find(&place, columns));
    known.unwrap_or_else(|| general(&place, columns))
}

/// A column under its own name.
fn plain(place: &Place, column: &Column) -> Meaning {
    let quantity = match &*column.unit {
        "" if column.is_rate() => Quantity::RATE,
        symbol => Quantity::spelled(symbol).of_kind(column.kind),
    };
    let (host, topic, instance) = (String::new(), String::new(), place.stem.to_owned());
    Meaning { host, topic, instance, name: column.label.clone(), quantity, role: Role::Plain }
}

/// Cacti's and LibreNMS's traffic and the states of a processor show by their names alone.
fn general(place: &Place, columns: &[Column]) -> Vec<Meaning> {
    const STATES: [&str; 11] = [
        "user",
        "system",
        "sys",
        "nice",
        "iowait",
        "wait",
        "irq",
        "softirq",
        "interrupt",
        "steal",
        "idle",
    ];
    let meaning = |column: &Column| {
        let (plain, name) = (plain(place, column), column.label.to_lowercase());
        if column.is_rate() && (name.contains("octets") || name.starts_with("traffic_")) {
            Meaning { quantity: Quantity::TRAFFIC, ..plain }
        } else if column.is_rate() && name.contains("bytes") {
            Meaning { quantity: Quantity::BYTE_RATE, ..plain }
        } else if STATES.contains(&&*name) {
            Meaning { role: share(&name), ..plain }
        } else {
            plain
        }
    };
    columns.iter().map(meaning).collect()
}

/// The role of one of the parts of a whole.
fn share(name: &str) -> Role {
    if matches!(name, "idle" | "free") { Role::Rest } else { Role::Part }
}

/// `TARGET.rrd` has `ds0` and `ds1`: bytes in and out, unless it is a gauge of something else.
fn mrtg(place: &Place, columns: &[Column]) -> Option<Vec<Meaning>> {
    let [first, second] = columns else { return None };
    let meaning = |column: &Column, name: &str| {
        let plain = Meaning { name: name.to_owned(), ..plain(place, column) };
        let traffic =
            Meaning { topic: "Traffic".into(), quantity: Quantity::TRAFFIC, ..plain.clone() };
        if column.is_rate() { traffic } else { plain }
    };
    let fits = first.name == "ds0" && second.name == "ds1";
    fits.then(|| vec![meaning(first, "In"), meaning(second, "Out")])
}

/// `TARGET.rrd` has `uptime`, `loss`, `median`, and the round trips in seconds from `ping1` on.
fn smokeping(place: &Place, columns: &[Column]) -> Option<Vec<Meaning>> {
    let names: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
    let ["uptime", "loss", "median", ref pings @ ..] = names[..] else { return None };
    let meaning = |column: &Column| {
        let (name, quantity, role) = match &*column.name {
            "median" => ("Median", Quantity::SECONDS, Role::Median(pings.len())),
            "loss" => ("Loss", Quantity::PERCENT, Role::Loss(pings.len())),
            "uptime" => ("Uptime", Quantity::SECONDS, Role::Hidden),
            name => (name, Quantity::SECONDS, Role::Hidden),
        };
        Meaning {
            topic: "Latency".into(),
            name: name.into(),
            quantity,
            role,
            ..plain(place, column)
        }
    };
    let fits = !pings.is_empty() && (1..).zip(pings).all(|(n, name)| *name == format!("ping{n}"));
    fits.then(|| columns.iter().map(meaning).collect())
}

/// `if_errors` as `If errors`.
fn in_words(name: &str) -> String {
    let mut letters = name.chars().map(|c| if c == '_' { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
