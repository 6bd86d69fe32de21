//! Time specifications, zones, calendars and formats. An instant is whole seconds since 1970 UTC.

mod civil;
mod clock;
mod duration;
mod era;
mod interval;
mod parse;
mod spec;
mod strftime;
#[cfg(test)]
mod tests;
mod token;
mod zone;

pub use civil::{Civil, DAY, HOUR, MINUTE, Unit};
pub use clock::{Clock, timestamp};
pub use duration::duration;
pub use interval::Interval;
pub use spec::{Span, Spec, instant, resolve};
pub use strftime::dashes;
pub use zone::{BundledZones, Zone, Zones};

/// rrdtool builds a formatted time or duration in a buffer that holds this many bytes.
const LONGEST_TEXT: usize = 199;
