//! Everything about time that comes from outside.

use std::sync::Arc;

use super::{BundledZones, LONGEST_TEXT, Zone, Zones, civil, strftime};
use crate::error::Result;
use crate::locale::Locale;
use crate::raw;

/// The present instant, and the zone and locale in which times are read and shown.
#[derive(Debug, Clone)]
pub struct Clock {
    /// In seconds since 1970 UTC.
    pub now: i64,
    pub zone: Zone,
    pub locale: Locale,
    /// Where other zones are looked up.
    pub zones: Arc<dyn Zones>,
}

impl Clock {
    /// A clock in UTC and the C locale, which knows the bundled zones.
    pub fn at(now: i64) -> Self {
        Self { now, zone: Zone::utc(), locale: Locale::default(), zones: Arc::new(BundledZones) }
    }

    /// The zone of a name such as `Europe/Berlin`, or of a POSIX rule such as `JST-9`.
    pub fn zone_named(&self, name: &str) -> Result<Zone> {
        Zone::named(name, &*self.zones)
    }

    /// The same clock as C's `gmtime` shows it, which calls the zone GMT.
    pub fn in_utc(&self) -> Self {
        Self { zone: Zone::universal("GMT"), ..self.clone() }
    }

    /// Formats a time as the GNU C library does, in at most 199 bytes.
    pub fn strftime(&self, format: &str, time: i64) -> String {
        let text = strftime::Moment::new(time, &self.zone, self.locale.dates()).format(format);
        if text.len() > LONGEST_TEXT { raw::cut(&text, LONGEST_TEXT).into_owned() } else { text }
    }

    /// Wednesday 2024-04-03 12:34:56 UTC, in the C locale, for tests.
    pub fn example(zone: &str) -> Self {
        Self { zone: Zone::from_env(Some(zone), &BundledZones), ..Self::at(1_712_147_696) }
    }
}

/// Shows a value as a Unix time, always in UTC. Nothing if it is no time that can be shown.
pub fn timestamp(format: &str, value: f64, clock: &Clock) -> Option<String> {
    let format = if format.is_empty() { "%Y-%m-%d %H:%M:%S" } else { format };
    let time = value as i64;
    (!value.is_nan() && civil::in_range(time)).then(|| clock.in_utc().strftime(format, time))
}
