//! How long a graph stays good: until its data is next due to change.

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{self, Clock, DAY, Span};
use rrdgraph_engine::script::options::{self, Command, Options};
use rrdgraph_engine::stack::{Parameters, Settings, Times};

use super::confine::Visit;
use super::reply::Lifetime;

/// For a fixed range that the data has passed. Even that changes in the end, as archives wrap.
const SETTLED: Lifetime = Lifetime(3600);
/// For a graph that moves with the clock, however long its steps.
const LONGEST_WAIT: i64 = 300;
/// Where there is no telling when data comes: for a CSV file, or one whose update is just late.
const UNSURE: Lifetime = Lifetime(10);
/// More headers than this are not worth reading again.
const MOST_FILES: usize = 64;
/// The calendar repeats after 28 years, so a date that can be read now can be read then.
const MUCH_LATER: i64 = 10_227 * DAY;

/// A command's options as they would be read much later. A range that follows the clock then lies
/// far beyond all data, and a fixed one stays where it is.
pub fn later_options(command: Command, arguments: &[String], visit: &Visit) -> Result<Options> {
    let mut later = visit.context.defaults();
    (later.clock.now, later.pinned_now) = (later.clock.now + MUCH_LATER, None);
    Ok(options::parse(command, arguments, &later)?.0)
}

/// That of a command which has just been run, given its [`later_options`].
pub fn of_command(later: &Options, visit: &Visit, now: i64) -> Lifetime {
    let (context, names) = (&visit.context, visit.opened());
    let summaries = names.iter().map(|name| context.files.summary(name, &context.limits).ok());
    let is_worth_it = (1..=MOST_FILES).contains(&names.len());
    let Some(files) = is_worth_it.then(|| summaries.collect::<Option<Vec<_>>>()).flatten() else {
        return UNSURE;
    };
    let is_complete = |span: Span| {
        let step = later.step.max((span.end - span.start) / later.width);
        files.iter().all(|file| file.last_update > span.end.saturating_add(step))
    };
    if time::resolve(&later.start, &later.end, &later.clock).is_ok_and(is_complete) {
        return SETTLED;
    }
    files.iter().map(|file| until_due(file.last_update, file.step, now)).min().unwrap_or(UNSURE)
}

/// That of a Prometheus graph, which has just been drawn with points `step` apart.
pub fn of_link(link: &str, step: i64, clock: Clock) -> Lifetime {
    /// Samples arrive late by up to Prometheus's look-back.
    const LATENESS: i64 = 300;
    let (given, now) = (Parameters::from_query_string(link), clock.now);
    let later = Clock { now: now + MUCH_LATER, ..clock };
    let later = Settings::unstyled(&given, &later, Times::Byblos);
    if later.is_ok_and(|later| later.points.end() + step + LATENESS < now) {
        return SETTLED;
    }
    until_due(now - now % step.max(1), step, now)
}

fn until_due(last_update: i64, step: i64, now: i64) -> Lifetime {
    let seconds = match last_update.saturating_add(step).saturating_sub(now) {
        wait @ 1.. => wait,
        // The longer a file has been silent, the less likely it is to speak soon.
        late => (late.saturating_neg() / 10).max(UNSURE.0.into()),
    };
    Lifetime(seconds.min(step).clamp(0, LONGEST_WAIT) as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_lasts_until_the_next_update() {
        let lifetimes =
            [1000, 1100, 1299, 1301, 2000, 99_000].map(|now| until_due(1000, 300, now).0);
        assert_eq!(lifetimes, [300, 200, 1, 10, 70, 300]);
        assert_eq!(until_due(1000, 1, 5000), Lifetime(1));
        assert_eq!(until_due(1000, 86_400, 1001), Lifetime(300));
    }
}
