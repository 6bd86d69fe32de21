//! How long a graph stays good: until its data is next due to change.

use rrdgraph_stack::Settings;
use rrdgraph_system::pipeline::Provenance;

use super::reply::Lifetime;

/// For a fixed range that the data has passed. Even that changes in the end, as archives wrap.
const SETTLED: Lifetime = Lifetime(3600);
/// For a graph that moves with the clock, however long its steps.
const LONGEST_WAIT: i64 = 300;
/// Where there is no telling when data comes: for a CSV file, or one whose update is just late.
const UNSURE: Lifetime = Lifetime(10);

pub fn of_command(Provenance { files, settled_at, .. }: &Provenance, now: i64) -> Lifetime {
    let updates: Option<Vec<_>> = files.iter().map(|(_, updates)| *updates).collect();
    let Some(updates) = updates.filter(|all| !all.is_empty()) else { return UNSURE };
    if settled_at.is_some_and(|time| updates.iter().all(|file| file.last > time)) {
        return SETTLED;
    }
    updates.iter().map(|file| until_due(file.last, file.step, now)).min().unwrap_or(UNSURE)
}

/// That of a Prometheus graph.
pub fn of_link(Settings { points, follows_clock, .. }: &Settings, now: i64) -> Lifetime {
    /// Samples arrive late by up to Prometheus's look-back.
    const LATENESS: i64 = 300;
    if !follows_clock && points.end() + points.step + LATENESS < now {
        return SETTLED;
    }
    until_due(now - now % points.step.max(1), points.step, now)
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
