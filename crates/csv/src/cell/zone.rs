//! Zones by their abbreviations, in cells and in headings.

use rrdgraph_base::time::{Clock, DAY, HOUR, MINUTE, Zone, utc_offset};

/// Minutes east of Greenwich. CST and IST each have several common meanings, and are left out.
const KNOWN: [(&str, i64); 28] = [
    ("UTC", 0),
    ("GMT", 0),
    ("WET", 0),
    ("WEST", 60),
    ("BST", 60),
    ("CET", 60),
    ("MEZ", 60),
    ("CEST", 120),
    ("MESZ", 120),
    ("EET", 120),
    ("SAST", 120),
    ("EEST", 180),
    ("MSK", 180),
    ("HKT", 480),
    ("JST", 540),
    ("KST", 540),
    ("AEST", 600),
    ("AEDT", 660),
    ("NZST", 720),
    ("NZDT", 780),
    ("EDT", -240),
    ("EST", -300),
    ("CDT", -300),
    ("MDT", -360),
    ("MST", -420),
    ("PDT", -420),
    ("PST", -480),
    ("HST", -600),
];

/// A zone that has each of these pairs of abbreviations.
const PAIRS: [(&str, &str); 7] = [
    ("WET/WEST", "Europe/Lisbon"),
    ("CET/CEST", "Europe/Brussels"),
    ("EET/EEST", "Europe/Athens"),
    ("EST/EDT", "America/New_York"),
    ("CST/CDT", "America/Chicago"),
    ("MST/MDT", "America/Denver"),
    ("PST/PDT", "America/Los_Angeles"),
];

/// Three to five capitals, with zeros after them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Abbreviation([u8; 5]);

impl Abbreviation {
    pub fn of(word: &str) -> Option<Self> {
        let is_known = KNOWN.iter().any(|(name, _)| name.eq_ignore_ascii_case(word));
        let looks_so = word.len() >= 3
            && word.ends_with('T')
            && word.bytes().all(|byte| byte.is_ascii_uppercase());
        let mut letters = [0; 5];
        letters
            .get_mut(..word.len())
            .filter(|_| is_known || looks_so)?
            .copy_from_slice(word.as_bytes());
        Some(Self(letters.map(|letter| letter.to_ascii_uppercase())))
    }

    /// Seconds east of Greenwich at about this time. What it means in the local zone comes first, so
    /// PST is Philippine time in Manila.
    pub fn offset(self, time: i64, local: &Zone) -> Option<i64> {
        let is_it = |name: &str| self.0.split(|&byte| byte == 0).next() == Some(name.as_bytes());
        let mut own = [time, time - 90 * DAY, time + 90 * DAY, time + 180 * DAY]
            .into_iter()
            .map(|time| local.offset(time));
        let known =
            || KNOWN.iter().find(|(name, _)| is_it(name)).map(|(_, minutes)| minutes * MINUTE);
        own.find(|offset| is_it(offset.abbreviation)).map(|offset| offset.seconds).or_else(known)
    }
}

/// The zone that a heading names: `Time (GMT)`, `Date Time, GMT-05:00`, `MTU (CET/CEST)`, `time [Europe/Oslo]`,
/// or Windows's `(Eastern Daylight Time)(240)`, whose number is minutes west.
pub fn in_heading(heading: &str, clock: &Clock) -> Option<Zone> {
    let bias = heading.strip_suffix(')').and_then(|it| it.rsplit_once(")(")?.1.parse::<i64>().ok());
    if let Some(west) = bias.filter(|west| west % 15 == 0 && west.abs() <= 14 * 60) {
        return Some(Zone::fixed(-west * MINUTE));
    }
    let named = |word: &str| {
        let region = PAIRS
            .iter()
            .find(|(pair, _)| pair.eq_ignore_ascii_case(word))
            .map_or(word, |(_, region)| region);
        let is_region = region
            .split_once('/')
            .is_some_and(|(area, _)| area.len() > 3 && area.starts_with(char::is_uppercase));
        is_region.then(|| clock.zone_named(region).ok()).flatten()
    };
    let fixed = |word: &str| {
        let (name, rest) =
            word.split_at(word.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(word.len()));
        let more = heading.split_once(name)?.1.trim_start();
        let more = &more[..more
            .find(|c: char| !(c.is_ascii_digit() || "+-:".contains(c)))
            .unwrap_or(more.len())];
        // "West" is more often a direction.
        let east = Abbreviation::of(name)
            .filter(|_| name != "West" && name != "west")?
            .offset(clock.now, &clock.zone)?;
        (!rest.starts_with(|c: char| c.is_ascii_digit()))
            .then(|| Zone::fixed(east + utc_offset(more).unwrap_or(0)))
    };
    let brackets = |c: char| c.is_whitespace() || "()[],".contains(c);
    heading
        .split(brackets)
        .find_map(named)
        .or_else(|| heading.split(|c| brackets(c) || "_/.".contains(c)).find_map(fixed))
}

/// The same in a text that is known to be of a zone, where a number of hours will do.
pub fn stated(text: &str, clock: &Clock) -> Option<Zone> {
    let hours = text.parse::<f64>().ok().filter(|hours| hours.abs() <= 14.0);
    let east = hours.map(|hours| (hours * HOUR as f64) as i64).or_else(|| utc_offset(text));
    east.map(Zone::fixed).or_else(|| in_heading(text, clock))
}
