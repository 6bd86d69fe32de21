//! Time specifications, and the span that a pair of them describes.

use std::fmt;

use super::civil::{self, Civil, Unit};
use super::parse::{EARLIEST, LetterM, Reference, parse};
use super::{Clock, Zone, iso};
use crate::error::{Result, bail, error};
use crate::warning::Warning;

/// A time as the user wrote it, such as `end-1w` or `noon yesterday`.
#[derive(Clone)]
pub struct Spec {
    pub(super) reference: Reference,
    /// Years, months and days move along the calendar; seconds are exact, and come last.
    pub(super) offset: Civil,
    /// Whether the reference was worked out from the present, as `noon` is.
    pub(super) follows_clock: bool,
    /// Words that mean the same under any clock. An instant needs none.
    pub(super) text: Option<String>,
    pub(super) warning: Option<Warning>,
}

/// Only the meaning counts, and not how it was spelled.
impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spec").field(&self.reference).field(&self.offset).finish()
    }
}

/// One end of a range.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    Start,
    End,
}

/// From one instant to another, in seconds since 1970 UTC.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub start: i64,
    pub end: i64,
}

impl Spec {
    pub fn parse(text: &str, clock: &Clock) -> Result<Self> {
        parse(text, clock, LetterM::Guessed)
    }

    /// For a language in which `-5m` is five minutes, and not rrdtool's five months.
    pub fn parse_with_minutes(text: &str, clock: &Clock) -> Result<Self> {
        parse(text, clock, LetterM::Minutes)
    }

    /// Says so if the text hardly means what it was meant to, as `now-1d*7` does not.
    pub fn warning(&self) -> Option<Warning> {
        self.warning.clone()
    }

    /// The end of the range that it counts from, if any.
    pub fn counts_from(&self) -> Option<Edge> {
        match self.reference {
            Reference::Start => Some(Edge::Start),
            Reference::End => Some(Edge::End),
            _ => None,
        }
    }

    pub fn at(time: i64) -> Self {
        let (reference, offset) = (Reference::Instant(time), Civil::ZERO);
        Self { reference, offset, follows_clock: false, text: None, warning: None }
    }

    pub fn now() -> Self {
        Self {
            reference: Reference::Now,
            follows_clock: true,
            text: Some("now".into()),
            ..Self::at(0)
        }
    }

    /// So long before the end of the range.
    pub fn before_end(count: i64, unit: Unit) -> Self {
        let word = ["s", "min", "h", "d", "w", "month", "y"][unit as usize];
        let (offset, text) = (Civil::ZERO.plus(-count, unit), Some(format!("end-{count}{word}")));
        Self { reference: Reference::End, offset, text, ..Self::at(0) }
    }

    pub fn day_before_end() -> Self {
        Self::before_end(24, Unit::Hour)
    }

    /// Whether it means another instant as time goes by. One that counts from the range's other end
    /// leaves that to the other.
    pub fn follows_clock(&self) -> bool {
        self.follows_clock
    }

    /// Words that [`Self::parse`] reads as this. An instant has the offset of the clock's zone.
    pub fn words(&self, clock: &Clock) -> String {
        match (&self.text, self.reference) {
            (None, Reference::Instant(time)) => iso::text(time, &clock.zone),
            (text, _) => text.clone().unwrap_or_default(),
        }
    }

    /// `other` is the range's other end, or now if that is not known yet. It also tells which of
    /// two instants a time in a repeated hour means.
    pub fn instant(&self, other: i64, clock: &Clock) -> Result<i64> {
        let zone = &clock.zone;
        let by_clock = |civil| Some(zone.instant(self.move_date(civil)?, other));
        let moved = match self.reference {
            Reference::Now if !self.moves_date() => Some(clock.now),
            Reference::Now => by_clock(zone.civil(clock.now)),
            Reference::Local(civil) => by_clock(civil),
            Reference::Instant(time) => self.move_instant(time, zone),
            Reference::Start | Reference::End => self.move_instant(other, zone),
        };
        let time = moved.and_then(|time| time.checked_add(self.offset.second));
        time.filter(|&time| civil::in_range(time))
            .ok_or_else(|| error!("the specified time is incorrect (out of range?)"))
    }

    fn moves_date(&self) -> bool {
        Civil { second: 0, ..self.offset } != Civil::ZERO
    }

    fn move_date(&self, from: Civil) -> Option<i64> {
        let year = from.year.checked_add(self.offset.year)?;
        let month = from.month.checked_add(self.offset.month)?;
        Civil { year, month, day: from.day.checked_add(self.offset.day)?, ..from }.wall()
    }

    /// From an instant, a day is 24 hours even if daylight saving begins or ends in it.
    fn move_instant(&self, from: i64, zone: &Zone) -> Option<i64> {
        if !self.moves_date() {
            return Some(from);
        }
        let wall = self.move_date(zone.civil(from))?;
        Some(zone.readings(wall, from).first().copied().unwrap_or_else(|| zone.instant(wall, from)))
    }
}

/// The span between two specifications, of which one may count from the other.
///
/// rrdtool refuses one that begins before 1980. An instant of those years is one that it cannot
/// spell, and so is let pass, with whatever counts from it.
pub fn resolve(start: &Spec, end: &Spec, clock: &Clock) -> Result<Span> {
    let is_early = |spec: &Spec| matches!(spec.reference, Reference::Instant(..EARLIEST));
    let may_be_early = is_early(start) || is_early(end);
    let Span { start, end } = ends(start, end, clock)?;
    if start < EARLIEST && !may_be_early {
        bail!("the first entry to fetch should be after 1980 ({start})");
    }
    if end < start {
        bail!("start ({start}) should be less than end ({end})");
    }
    Ok(Span { start, end })
}

/// The same, whatever their order and however early they are.
pub fn ends(start: &Spec, end: &Spec, clock: &Clock) -> Result<Span> {
    let start_from = |other| start.instant(other, clock).map_err(|e| e.prefixed("start time: "));
    let end_from = |other| end.instant(other, clock).map_err(|e| e.prefixed("end time: "));
    let (start, end) = match (start.reference, end.reference) {
        (Reference::End, Reference::Start) => {
            bail!("the start and end times cannot be specified relative to each other")
        }
        (Reference::Start, _) => bail!("the start time cannot be specified relative to itself"),
        (_, Reference::End) => bail!("the end time cannot be specified relative to itself"),
        (Reference::End, _) => end_from(clock.now).and_then(|end| Ok((start_from(end)?, end)))?,
        _ => start_from(clock.now).and_then(|start| Ok((start, end_from(start)?)))?,
    };
    Ok(Span { start, end })
}

/// The instant that a specification means by itself, outside any range.
pub fn instant(text: &str, clock: &Clock) -> Result<i64> {
    let spec = Spec::parse(text, clock)?;
    if spec.counts_from().is_some() {
        bail!("there is no start or end for '{text}' to count from");
    }
    spec.instant(clock.now, clock)
}
