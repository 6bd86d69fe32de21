//! MRTG's `TARGET.rrd` has `ds0` and `ds1`, whatever they count. Only its configuration, or the target's
//! page, says what that is.

use std::collections::HashMap;

use rrdgraph_base::track::Kind;

use super::Place;
use super::shelf::{Papers, Shelf, upwards};
use crate::meaning::{Meaning, Rank, Role};
use crate::quantity::{Prefixes, Quantity};

/// The settings of each target, both by their names in lower case. Its `Target` line, which may hold a
/// password, is not kept.
#[derive(Default)]
pub struct Configuration(HashMap<String, Settings>);

type Settings = HashMap<&'static str, String>;

const KEYS: [&str; 7] =
    ["title", "options", "ylegend", "shortlegend", "legendi", "legendo", "factor"];

impl Configuration {
    /// Of all `.cfg` files in a folder and in the one above it.
    fn near(prefix: &str, papers: &dyn Papers) -> Self {
        let mut all = Self::default();
        for prefix in upwards(prefix).take(2) {
            let names = papers.names(&prefix).into_iter().filter(|name| name.ends_with(".cfg"));
            names
                .filter_map(|name| papers.text(&format!("{prefix}{name}")))
                .for_each(|text| all.add(&text));
        }
        all
    }

    /// Lines are `Key[target]: value`. The targets `_`, `^` and `$` set a default, a beginning and an end
    /// for those that follow.
    fn add(&mut self, text: &str) {
        let mut standing = HashMap::<&str, Settings>::new();
        let mut own = HashMap::<String, (HashMap<&str, Settings>, Settings)>::new();
        for line in text.lines().filter(|line| !line.starts_with(['#', ' ', '\t'])) {
            let Some((key, (target, value))) =
                line.split_once('[').and_then(|(key, rest)| Some((key, rest.split_once("]:")?)))
            else {
                continue;
            };
            let settings = match target {
                "_" | "^" | "$" => standing.entry(target).or_default(),
                _ => {
                    &mut own
                        .entry(target.to_lowercase())
                        .or_insert_with(|| (standing.clone(), Settings::new()))
                        .1
                }
            };
            settings.extend(
                KEYS.iter()
                    .find(|it| it.eq_ignore_ascii_case(key))
                    .map(|key| (*key, value.trim().to_owned())),
            );
        }
        for (target, (standing, own)) in own {
            let setting = |key| {
                let of = |target| standing.get(target)?.get(key).map(String::as_str);
                let parts = [of("^"), own.get(key).map(String::as_str).or(of("_")), of("$")];
                let value = Vec::from_iter(parts.into_iter().flatten()).join(" ");
                parts.iter().any(Option::is_some).then(|| (key, plain_text(&value)))
            };
            self.0.entry(target).or_insert_with(|| KEYS.into_iter().filter_map(setting).collect());
        }
    }
}

/// A page of MRTG's says whether its numbers are bits or bytes. Any other unit may have been scaled.
fn settings_of_page(page: &str) -> Option<Settings> {
    let title = page.split_once("<title>")?.1.split_once("</title>")?.0;
    let has = |unit: &str| {
        ["", "k", "M", "G"].iter().any(|prefix| page.contains(&format!(" {prefix}{unit} (")))
    };
    let unit = match [has("b/s"), has("B/s")] {
        [true, _] => Some(("options", "bits")),
        [_, true] => None,
        _ => Some(("ylegend", "")),
    };
    let settings = unit
        .map(|(key, value)| (key, value.to_owned()))
        .into_iter()
        .chain([("title", plain_text(title))]);
    page.contains("<!-- maxin ").then(|| settings.collect())
}

/// Legends are pieces of HTML.
fn plain_text(html: &str) -> String {
    let spaced = html
        .replace("&nbsp;", " ")
        .replace("&nbsp", " ")
        .replace("&deg;", "°")
        .replace("&amp;", "&");
    spaced.trim().trim_end_matches(':').to_owned()
}

pub fn meanings(place: &Place, shelf: &Shelf) -> Option<Vec<Meaning>> {
    if !place.has_sources(&["ds0", "ds1"]) {
        return None;
    }
    let prefix = place.prefix();
    let configuration =
        shelf.configurations.get(prefix, || Configuration::near(prefix, shelf.papers));
    let page = || settings_of_page(&shelf.papers.text(&format!("{prefix}{}.html", place.stem))?);
    let settings = configuration.0.get(&place.stem.to_lowercase()).cloned().or_else(page);
    let sides = place.columns.iter().zip([("In", "legendi", "noi"), ("Out", "legendo", "noo")]);
    let meaning = |(column, (name, legend, without)): (_, (&str, &str, &str))| {
        let stored = Meaning { name: name.to_owned(), ..place.plain(column) };
        let Some(settings) = &settings else { return stored };
        let (get, quantity) = (
            |key| settings.get(key).filter(|it| !it.is_empty()).cloned(),
            quantity(settings, column.kind),
        );
        Meaning {
            instance: get("title").unwrap_or(stored.instance),
            role: if has_option(settings, without) { Role::Hidden } else { Role::Plain },
            rank: if quantity.symbol.ends_with("/s") { Rank::Traffic } else { Rank::Other },
            ..Meaning::new(get(legend).unwrap_or(stored.name), quantity)
        }
    };
    Some(sides.map(meaning).collect())
}

fn has_option(settings: &Settings, name: &str) -> bool {
    settings
        .get("options")
        .is_some_and(|all| all.split([',', ' ']).any(|it| it.eq_ignore_ascii_case(name)))
}

/// Without a legend of its own, a counter is of bytes.
fn quantity(settings: &Settings, kind: Kind) -> Quantity {
    let has = |option| has_option(settings, option);
    let (seconds, period) = match kind {
        Kind::Rate if has("perhour") => (3600.0, "hour"),
        Kind::Rate if has("perminute") => (60.0, "minute"),
        _ => (1.0, "second"),
    };
    let (bits, unit) = if has("bits") { (8.0, "bits") } else { (1.0, "bytes") };
    let factor =
        settings.get("factor").and_then(|it| it.parse().ok()).filter(|it: &f64| it.is_normal());
    let quantity = match (settings.get("ylegend"), settings.get("shortlegend")) {
        (None, None) if kind == Kind::Rate || has("bits") => {
            Quantity::captioned(&format!("{unit} per {period}"), Kind::Rate, Prefixes::Decimal)
        }
        (caption, None) => {
            Quantity::captioned(caption.map_or("", |it| it), kind, Prefixes::IfNeeded)
        }
        (caption, Some(symbol)) => {
            let quantity = Quantity::spelled(symbol).of_kind(kind);
            Quantity {
                caption: caption.cloned().map_or(quantity.caption.clone(), Into::into),
                ..quantity
            }
        }
    };
    quantity.times(bits * seconds * factor.unwrap_or(1.0))
}
