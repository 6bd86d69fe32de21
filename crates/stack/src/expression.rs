//! What the language computes: where lines come from, and how they are to look.

use std::rc::Rc;

use chrono::{DateTime, Datelike, Timelike, Utc};
use rrdgraph_base::error::{Error, Result};

use crate::palette::{Argb, Palette};
use crate::statistics::Sorting;
use crate::template::Edit;
use crate::token::Token;
use crate::{choice, number};

pub const AXES: usize = 5;
pub const MAX_EDITS: usize = 32;

#[derive(Debug, Clone)]
pub struct Expression<'a> {
    /// The text of the query, of the constant or of the clock's name.
    pub token: Token<'a>,
    pub origin: Origin,
    pub style: Style,
}

/// Where the values of a line come from.
#[derive(Debug, Clone, Copy)]
pub enum Origin {
    Query,
    Constant(f64),
    Clock(Clock),
}

impl<'a> Expression<'a> {
    pub fn new(token: Token<'a>, origin: Origin) -> Self {
        Self { token, origin, style: Style::default() }
    }

    /// A number is a constant, and any other text a query.
    pub fn implied(token: Token<'a>) -> Self {
        let origin = number::parse(&token.text).map_or(Origin::Query, Origin::Constant);
        Self::new(token, origin)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Style {
    pub paint: Paint,
    pub alpha: Option<u8>,
    pub shape: Option<Shape>,
    pub width: Option<f64>,
    pub legend: Option<Rc<str>>,
    pub edits: Vec<Rc<Edit>>,
    pub axis: usize,
    pub sorting: Sorting,
    pub limit: Option<usize>,
}

impl Style {
    /// Sets the colours, cancelling an earlier alpha.
    pub fn repaint(&mut self, paint: Paint) {
        (self.paint, self.alpha) = (paint, None);
    }

    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        if self.edits.len() == MAX_EDITS {
            return Err(Error::limit("edits of a legend", MAX_EDITS));
        }
        self.edits.push(edit.into());
        Ok(())
    }
}

#[derive(Debug, Clone, Default)]
pub enum Paint {
    /// From the palette of the axis or of the graph.
    #[default]
    Shared,
    Color(Argb),
    Palette(Palette),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    Line,
    Area,
    Stack,
    Vspan,
}

impl Shape {
    pub fn parse(name: &str) -> Result<Self> {
        use Shape::*;
        let shapes = [("line", Line), ("area", Area), ("stack", Stack), ("vspan", Vspan)];
        choice::among(&shapes, "line style", &name.to_lowercase())
    }
}

/// Makes a value from a point's time.
pub type Clock = fn(DateTime<Utc>) -> f64;

pub const CLOCKS: &[(&str, Clock)] = &[
    ("secondOfMinute", |t| t.second().into()),
    ("secondOfDay", |t| t.num_seconds_from_midnight().into()),
    ("minuteOfHour", |t| t.minute().into()),
    ("minuteOfDay", |t| (t.num_seconds_from_midnight() / 60).into()),
    ("hourOfDay", |t| t.hour().into()),
    ("dayOfWeek", |t| t.weekday().number_from_monday().into()),
    ("dayOfMonth", |t| t.day().into()),
    ("dayOfYear", |t| t.ordinal().into()),
    ("monthOfYear", |t| t.month().into()),
    ("yearOfEra", |t| t.year().into()),
    ("yearOfCentury", |t| t.year().into()),
    ("seconds", |t| t.timestamp() as f64),
    ("minutes", |t| t.timestamp() as f64 / 60.0),
    ("hours", |t| t.timestamp() as f64 / 3600.0),
    ("days", |t| t.timestamp() as f64 / 86_400.0),
    ("weeks", |t| t.timestamp() as f64 / 604_800.0),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clocks_read_utc() {
        let sunday = DateTime::parse_from_rfc3339("1971-02-07T18:00:00Z").unwrap().to_utc();
        let readings: Vec<f64> = CLOCKS.iter().map(|(_, clock)| clock(sunday)).collect();
        let fields = [0, 64_800, 0, 1080, 18, 7, 7, 38, 2, 1971, 1971].map(f64::from);
        assert_eq!(readings[..11], fields);
        assert_eq!(readings[11..], [34_797_600.0, 579_960.0, 9666.0, 402.75, 402.75 / 7.0]);
    }
}
