//! Time specifications, zones, calendars and formats. An instant is whole seconds since 1970 UTC.
//!
//! A [`Clock`] holds what comes from outside: the present, the [`Zone`] and the locale. Against it,
//! a text such as `end-1w` is parsed into a [`Spec`], and [`resolve`] turns two of those into a
//! [`Span`]; a [`Period`] has the span of a name such as `last month`. Calendar arithmetic is done
//! on [`Civil`] dates, which know no zone, and only its result is turned back into an instant.

mod civil;
mod clock;
mod duration;
mod era;
mod interval;
mod iso;
mod parse;
mod period;
mod posix;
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
pub use iso::{offset as utc_offset, text as iso_text};
pub use period::Period;
pub use spec::{Edge, Span, Spec, ends, instant, resolve};
pub use strftime::dashes;
pub use zone::{BundledZones, Zone, Zones};

/// rrdtool builds a formatted time or duration in a buffer that holds this many bytes.
const LONGEST_TEXT: usize = 199;
