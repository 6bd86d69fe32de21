//! A file's facts for people.

use rrdgraph_base::raw::visible;
use rrdgraph_base::time::{self, Clock, DAY, HOUR, MINUTE};
use rrdgraph_base::track::{Basis, Kind, SECOND, Side, Timeline};
use rrdgraph_base::unit::Unit;
use rrdgraph_base::{ending, grid, keyword};
use rrdgraph_csv::Role;

use super::{ArchiveFacts, Facts, SourceFacts, State, TableFacts};

const MONTH: i64 = YEAR / 12;
const YEAR: i64 = 365 * DAY;
const UNITS: [(i64, &str); 6] = [
    (YEAR, "year"),
    (MONTH, "month"),
    (DAY, "day"),
    (HOUR, "hour"),
    (MINUTE, "minute"),
    (1, "second"),
];

/// A heading, a table of sources and a table of archives.
pub fn describe(facts: &Facts, clock: &Clock) -> String {
    let path = visible(&facts.path);
    let mark = match &facts.state {
        State::Ok => "",
        State::Stale => "STALE, ",
        State::Damaged(error) if ending::is_csv(&path) => {
            let hints =
                String::from_iter(error.hints().map(|hint| format!("  hint: {}\n", visible(hint))));
            return format!("{path}: NOT UNDERSTOOD, {}\n{hints}", visible(error.message()));
        }
        State::Damaged(error) => return format!("{path}: DAMAGED, {}\n", visible(error.message())),
        State::Unread(error) => return format!("{path}: not read, {}\n", visible(error.message())),
    };
    if let Some(table) = &facts.table {
        return describe_table(&path, facts, table);
    }
    let age = match clock.now - facts.last_update {
        0 => "just now".to_owned(),
        age @ 1.. => format!("{} ago", roughly(age)),
        age => format!("{} in the future", roughly(-age)),
    };
    let time = clock.strftime("%F %R %Z", facts.last_update);
    let sources = facts.sources.iter().map(|it| [visible(&it.name), visible(&it.kind), newest(it)]);
    let sources = table(["Source", "Type", "Newest value"], sources);
    let archives =
        table(["Step", "Goes back", "To", "Functions"], archives(&facts.archives, clock));
    format!("{path}: {mark}updated {age}, at {time}\n{sources}{archives}")
}

/// One line that says what is wrong with a file, if anything is.
pub fn problem(facts: &Facts, clock: &Clock) -> Option<String> {
    let problem = match &facts.state {
        State::Ok => return None,
        State::Stale => format!(
            "has not been updated for {}, since {}",
            roughly(clock.now - facts.last_update),
            clock.strftime("%F %R %Z", facts.last_update)
        ),
        State::Damaged(error) => format!("is damaged: {}", error.message()),
        State::Unread(error) => format!("was not read: {}", error.message()),
    };
    Some(visible(&format!("{} {problem}", facts.path)) + "\n")
}

fn describe_table(
    path: &str,
    facts: &Facts,
    TableFacts { columns, rows, notes }: &TableFacts,
) -> String {
    let columns = columns
        .iter()
        .map(|it| [it.number.to_string(), visible(&it.heading), role(it.role).to_owned()]);
    let series = facts.sources.iter().filter_map(|it| {
        let (kind, unit) = it.measures.as_ref()?;
        Some([
            visible(&it.name),
            keyword::name(&Kind::NAMES, kind).to_owned(),
            visible(unit),
            newest(it),
        ])
    });
    let (columns, series) = (
        table(["Column", "Heading", "Understood as"], columns),
        table(["Series", "Kind", "Unit", "Newest value"], series),
    );
    format!(
        "{path}: {rows}\n{columns}{series}{}",
        String::from_iter(notes.iter().map(|note| format!("  {}\n", visible(note))))
    )
}

pub fn role(role: Role) -> &'static str {
    match role {
        Role::Time => "time",
        Role::Key => "key",
        Role::Units => "units",
        Role::Quantity => "values",
        Role::Spread => "values of one part of each row's period",
        Role::Identifier => "no quantity; drawn only by name",
        Role::Text | Role::Unread => "text",
        Role::Empty => "empty",
    }
}

/// Such as `96 rows from ... to ..., every 15 minutes; each time starts its interval`.
pub fn rows(timeline: &Timeline, clock: &Clock) -> String {
    let edge = if timeline.side == Side::Start { "starts" } else { "ends" };
    let meaning = match (timeline.side, timeline.basis) {
        (Side::Instant, _) => "each row is an event".to_owned(),
        (_, Basis::Periods(unit)) => format!(
            "each row is of its {}",
            if unit == time::Unit::Month && timeline.spacing > 2 * MONTH * SECOND {
                "quarter"
            } else {
                keyword::name(&time::Unit::PERIODS, &unit)
            }
        ),
        (_, Basis::Intervals) => "each row has its start and its end".to_owned(),
        (_, Basis::States) => "each state holds until the next row".to_owned(),
        (_, Basis::Told) => format!("each time {edge} its interval"),
        (_, Basis::Inferred) => {
            format!("each time {edge} its interval, as the rows then begin or end with a day")
        }
        (_, Basis::Assumed) => "nothing says whether times start or end intervals".to_owned(),
    };
    let [first, last] = [0, timeline.len().saturating_sub(1)]
        .map(|row| if timeline.is_empty() { 0 } else { timeline.stamp(row).div_euclid(SECOND) });
    let spacing = if timeline.spacing < SECOND {
        format!("{} ms", timeline.spacing)
    } else {
        roughly((timeline.spacing + SECOND / 2) / SECOND)
    };
    format!(
        "{} from {} to {}, mostly {spacing} apart; {meaning}",
        count(timeline.len() as i64, "row"),
        clock.strftime("%F %T", first),
        clock.strftime("%F %T %Z", last)
    )
}

/// Such as `12 files: 2 stale, 1 damaged`.
pub fn total(files: usize, stale: usize, damaged: usize) -> String {
    format!("{}: {stale} stale, {damaged} damaged\n", count(files as i64, "file"))
}

fn newest(source: &SourceFacts) -> String {
    if source.newest.is_nan() {
        return "unknown".to_owned();
    }
    let written = Unit::NONE.write(source.newest, '.').trimmed();
    format!("{written}{}", if source.is_rate { " per second" } else { "" })
}

/// Archives that differ only in their function share a row, the finest first.
fn archives(archives: &[ArchiveFacts], clock: &Clock) -> impl Iterator<Item = [String; 4]> {
    let mut sorted: Vec<_> = archives.iter().collect();
    sorted.sort_by_key(|archive| (archive.step, archive.start));
    let row = |group: &[&ArchiveFacts]| {
        let ArchiveFacts { step, start, end, .. } = *group[0];
        let functions: Vec<_> = group.iter().map(|archive| archive.cf.name()).collect();
        [exactly(step), roughly(end - start), clock.strftime("%F %R", start), functions.join(" ")]
    };
    let groups = sorted.chunk_by(|a, b| (a.step, a.start) == (b.step, b.start));
    groups.map(row).collect::<Vec<_>>().into_iter()
}

fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    grid::aligned(
        &Vec::from_iter([header.map(String::from)].into_iter().chain(rows).map(Vec::from)),
        "  ",
        N,
    )
}

fn count(count: i64, unit: &str) -> String {
    format!("{count} {unit}{}", if count == 1 { "" } else { "s" })
}

/// In the largest unit that it is a whole number of.
fn exactly(seconds: i64) -> String {
    let fits = |&(size, _): &(i64, &str)| size <= DAY && seconds % size == 0;
    let (size, unit) = UNITS.into_iter().find(fits).unwrap_or((1, "second"));
    count(seconds / size, unit)
}

/// In its largest unit and, where that is coarse, the next. Up to two months are counted in days.
fn roughly(seconds: i64) -> String {
    let fits = |&(size, _): &(i64, &str)| seconds >= if size == MONTH { 2 * size } else { size };
    let place = UNITS.iter().position(fits).unwrap_or(UNITS.len() - 1);
    let (size, unit) = UNITS[place];
    let whole = count(seconds / size, unit);
    match UNITS.get(place + 1) {
        Some(&(next, unit)) if size > MINUTE && seconds / size < 10 && seconds % size >= next => {
            format!("{whole} {}", count(seconds % size / next, unit))
        }
        _ => whole,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_of_time_in_words() {
        let lengths = [1, 296, 50 * HOUR, 45 * DAY + HOUR, 797 * DAY].map(roughly);
        assert_eq!(
            lengths,
            ["1 second", "4 minutes", "2 days 2 hours", "45 days", "2 years 2 months"]
        );
        assert_eq!([90, 5400, 365 * DAY].map(exactly), ["90 seconds", "90 minutes", "365 days"]);
    }
}
