//! Everything about time that comes from outside.

use super::{LONGEST_TEXT, Zone, civil, strftime};
use crate::{locale::Locale, raw};

/// The present instant, and the zone and locale in which times are read and shown.
#[derive(Debug, Clone)]
pub struct Clock {
    /// In seconds since 1970 UTC.
    pub now: i64,
    pub zone: Zone,
    pub locale: Locale,
}

impl Clock {
    /// The same clock as C's `gmtime` shows it, which calls the zone GMT.
    pub(crate) fn in_utc(&self) -> Self {
        Self { now: self.now, zone: Zone::universal("GMT"), locale: self.locale.clone() }
    }

    /// Formats a time as the GNU C library does, in at most 199 bytes.
    pub(crate) fn strftime(&self, format: &str, time: i64) -> String {
        let text = strftime::Moment::new(time, &self.zone, self.locale.dates()).format(format);
        if text.len() > LONGEST_TEXT { raw::cut(&text, LONGEST_TEXT).into_owned() } else { text }
    }

    /// Wednesday 2024-04-03 12:34:56 UTC, in the C locale.
    #[cfg(test)]
    pub(crate) fn example(zone: &str) -> Self {
        Self { now: 1_712_147_696, zone: Zone::from_env(Some(zone)), locale: Locale::default() }
    }
}

/// Shows a value as a Unix time, always in UTC. Nothing if it is no time that can be shown.
pub fn timestamp(format: &str, value: f64, clock: &Clock) -> Option<String> {
    let format = if format.is_empty() { "%Y-%m-%d %H:%M:%S" } else { format };
    let time = value as i64;
    (!value.is_nan() && civil::in_range(time)).then(|| clock.in_utc().strftime(format, time))
}
