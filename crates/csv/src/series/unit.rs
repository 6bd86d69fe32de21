//! Units, as headings and cells spell them.

use std::collections::HashMap;

use rrdgraph_base::unit::Prefix;

use crate::cell::number::CURRENCIES;
use crate::heading::{Heading, Words, split_brackets};
use crate::text::narrow;

/// What a unit measures, as far as that tells a series' kind.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Class {
    /// What a meter counts: energy or a volume.
    Metered,
    /// So much a second or an hour.
    Flow,
    Money,
    Other,
}

/// Each may be written in any case, and stand without brackets.
const KNOWN: [(Class, &str); 4] = [
    (
        Class::Metered,
        "Wh kWh MWh GWh TWh kVAh kVArh VArh kJ MJ GJ kcal therm therms BTU m³ m3 ft³ ccf gal gallons litres liters",
    ),
    (
        Class::Flow,
        "W kW MW GW VA kVA var kvar watts bps kbps Mbps Gbps B/s kB/s MB/s GB/s KiB/s MiB/s bit/s kbit/s Mbit/s Gbit/s l/s l/min l/h m³/h m³/s m3/h m3/s cfs mm/h W/m² W/m2 req/s",
    ),
    (Class::Money, "EUR USD GBP CHF"),
    (
        Class::Other,
        "% °C °F ℃ degC degF hPa kPa mbar bar psi ppm ppb dB dBm dBA lux Hz kHz MHz GHz rpm mV mA kV ms µs kB MB GB TB KiB MiB GiB TiB bytes mm cm km kg lb lbs m/s km/h mph µg/m³ ug/m3 bpm",
    ),
];

fn known(symbol: &str) -> Option<(Class, &'static str)> {
    let symbol =
        &*String::from_iter(symbol.trim_end_matches('.').chars().map(narrow).filter(|&c| c != ' '));
    let mut all = KNOWN
        .iter()
        .flat_map(|&(class, symbols)| symbols.split(' ').map(move |symbol| (class, symbol)));
    // A milliwatt is no megawatt, and a bit no byte.
    let is_same = |own: &str| {
        own.eq_ignore_ascii_case(symbol)
            && (!own.starts_with(['M', 'm']) || own[..1] == symbol[..1])
            && own.contains('B') == symbol.contains('B')
    };
    all.clone().find(|&(_, own)| own == symbol).or_else(|| all.find(|&(_, own)| is_same(own)))
}

/// `kWh` for `KWH`.
pub fn spelled(symbol: &str) -> &str {
    known(symbol).map_or(symbol, |(_, usual)| usual)
}

pub fn is_known(symbol: &str) -> bool {
    known(symbol).is_some() || matches!(symbol, "V" | "A" | "m" | "s" | "K" | "deg" | "sec")
}

pub fn class(symbol: &str) -> Class {
    match known(symbol) {
        Some((class, _)) => class,
        None if matches!(symbol, "l" | "L" | "J") => Class::Metered,
        None if symbol.starts_with(CURRENCIES) && !symbol.contains('/') => Class::Money,
        None if symbol.ends_with("/s") || symbol == "mW" => Class::Flow,
        None => Class::Other,
    }
}

/// For each heading, what a legend calls its column, and its unit if it has one.
pub fn of_headings(headings: &[&Heading]) -> Vec<(String, String)> {
    let mut all = Vec::from_iter(headings.iter().map(|heading| of_heading(&heading.name)));
    let mut counts = HashMap::new();
    all.iter().for_each(|(label, _)| *counts.entry(label.clone()).or_insert(0) += 1);
    // Windows names a counter by its path, of which the machine is the same for all.
    let machine = |name: &str| {
        name.strip_prefix("\\\\")
            .and_then(|rest| rest.split_once('\\'))
            .map(|(machine, _)| machine.to_owned())
    };
    let machines = Vec::from_iter(headings.iter().filter_map(|heading| machine(&heading.name)));
    for ((label, unit), heading) in all.iter_mut().zip(headings) {
        // Brackets that alone tell two columns apart hold a name, as in "Load (web1)".
        if counts[&*label] > 1 && !unit.is_empty() && !is_known(unit) {
            (*label, *unit) = (heading.name.clone(), String::new());
        }
        if label.contains('\\') {
            let skipped =
                usize::from(!machines.is_empty() && machines.iter().all(|it| *it == machines[0]));
            *label =
                Vec::from_iter(label.split('\\').filter(|part| !part.is_empty()).skip(skipped))
                    .join(" ");
        }
    }
    all
}

/// The unit in a cell such as `Active Import (kW)`.
pub fn in_label(label: &str) -> Option<&'static str> {
    known(split_brackets(label).1).map(|(_, symbol)| symbol)
}

/// Such a cell without it.
pub fn without<'a>(label: &'a str, unit: &str) -> &'a str {
    if in_label(label) == Some(unit) { split_brackets(label).0 } else { label }
}

fn of_heading(name: &str) -> (String, String) {
    const LONGEST: usize = 8;
    let (outside, inside) = split_brackets(name);
    let is_short = !inside.is_empty()
        && inside.chars().count() <= LONGEST
        && !inside.starts_with(|c: char| c.is_ascii_digit());
    let with_brackets = |label: &str| [label, &name[outside.len()..]].concat().trim().to_owned();
    // The A of "Voltage (A)" is a phase.
    let is_phase = (matches!(inside, "A" | "B" | "C")
        && Words::of(outside).has("voltage power energy phase factor"))
        || matches!(inside, "L1" | "L2" | "L3");
    match trailing(outside) {
        Some((label, unit)) if inside.chars().count() < 2 || !is_known(inside) => {
            (with_brackets(if label.is_empty() { outside } else { label }), unit)
        }
        _ if is_short && !outside.is_empty() && !is_phase => {
            (outside.to_owned(), spelled(inside).to_owned())
        }
        _ if let Some(things) = name.strip_suffix("/s") => (things.to_owned(), "/s".to_owned()),
        _ => (name.to_owned(), if name.starts_with('%') { "%" } else { "" }.to_owned()),
    }
}

/// A unit at the end of a name: `kWh`, `energy_kwh`, `Power in W`, `Temp, C`.
fn trailing(name: &str) -> Option<(&str, String)> {
    let starts = name.match_indices([' ', '_', ',', '/']).map(|(at, _)| at + 1);
    let unit_from = |start: usize| {
        let (before, word) = name.split_at(start);
        let is_set_off = before.trim_end().ends_with(',')
            || before.ends_with(" in ")
            || Words::of(before).has("power *leistung");
        let symbol = match word {
            "C" | "F" if Words::of(before).has("temp temperature") => format!("°{word}"),
            "V" | "A" if is_set_off && !Words::of(before).has("power") => word.to_owned(),
            // After a slash it is what something is counted by, as in "EUR/kWh".
            _ if before.ends_with('/')
                || before.ends_with(" per ")
                || before.ends_with("_per_") =>
            {
                return None;
            }
            _ if word.contains(' ') => return None,
            _ => known(word)
                .filter(|(_, symbol)| {
                    symbol.len() > 1 || *symbol == "%" || is_set_off || name == "W"
                })
                .filter(|(_, symbol)| {
                    !matches!(*symbol, "bar" | "var" | "VA" | "bytes" | "mm" | "lb")
                        || is_set_off
                        || (*symbol == "mm" && start > 0)
                })?
                .1
                .to_owned(),
        };
        let label = before.trim_end_matches([' ', '_', ',']);
        Some((label.strip_suffix(" in").unwrap_or(label), symbol))
    };
    [0].into_iter().chain(starts).find_map(unit_from)
}

/// One unit of which all of these are multiples, and how many of it each is.
pub fn common(units: &[&str]) -> Option<(String, Vec<f64>)> {
    const OTHERS: [(&str, &str, f64); 10] = [
        ("min", "s", 60.0),
        ("mins", "s", 60.0),
        ("hour", "s", 3600.0),
        ("hours", "s", 3600.0),
        ("h", "s", 3600.0),
        ("day", "s", 86_400.0),
        ("days", "s", 86_400.0),
        ("Mil", "", 1e6),
        ("Bil", "", 1e9),
        ("Tri", "", 1e12),
    ];
    let in_base = |base: &str, unit: &str| {
        let other = OTHERS
            .iter()
            .find(|&&(name, own, _)| name == unit && own == base)
            .map(|&(.., size)| size);
        // Beside bare numbers, "m" is more likely metres or minutes.
        other.or_else(|| {
            Prefix::of(unit.strip_suffix(base).filter(|prefix| !base.is_empty() || *prefix != "m")?)
                .map(|prefix| prefix.size)
        })
    };
    let shortest = units.iter().min_by_key(|unit| unit.len())?;
    let mut bases = shortest
        .char_indices()
        .map(|(at, _)| &shortest[at..])
        .filter(|base| !base.starts_with("iB"))
        .chain(["s", ""]);
    bases.find_map(|base| {
        Some((
            base.to_owned(),
            units.iter().map(|unit| in_base(base, unit)).collect::<Option<_>>()?,
        ))
    })
}
