//! The texts beside a value axis.

use std::cell::Cell;

use rrdgraph_base::error::Error;
use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::template::Template;
use rrdgraph_base::time::{self, Clock};

use super::LabelFormat;

/// A double has no more decimals that could tell two labels apart.
const MOST_EXTRA_DECIMALS: usize = 16;

pub struct Labeller<'a> {
    clock: &'a Clock,
    /// Whether labels that would read the same get more decimals, as rrdtool's do not.
    adds_decimals: bool,
    added_decimals: Cell<bool>,
    /// A faulty duration format leaves its labels empty, and is reported after the picture.
    pub fault: Option<Error>,
}

impl<'a> Labeller<'a> {
    pub fn new(clock: &'a Clock, adds_decimals: bool) -> Self {
        Self { clock, adds_decimals, added_decimals: Cell::new(false), fault: None }
    }

    pub fn number(&self, directive: Directive, value: f64) -> String {
        directive.with_mark(self.clock.locale.decimal_mark()).format(value)
    }

    /// Writes labels that rrdtool has no counterpart of, and which therefore always get the decimals they need.
    pub fn in_full(&mut self, write: impl FnOnce(&mut Self) -> Vec<String>) -> Vec<String> {
        let mut own = Self::new(self.clock, true);
        let labels = write(&mut own);
        self.fault = self.fault.take().or(own.fault);
        labels
    }

    pub fn added_decimals(&self) -> bool {
        self.added_decimals.get()
    }

    /// Numbers with the fewest further decimals that tell all neighbours apart.
    pub fn distinct(&self, numbers: &[f64], directive: Directive) -> Vec<String> {
        let texts = |directive| numbers.iter().map(move |&number| self.number(directive, number));
        let differ = |directive| {
            texts(directive).collect::<Vec<_>>().windows(2).all(|pair| pair[0] != pair[1])
        };
        texts(self.lengthened(directive, differ)).collect()
    }

    /// The directive with the fewest further decimals that shows all numbers within a tolerance.
    pub fn finer(&self, directive: Directive, numbers: &[f64], tolerance: f64) -> Directive {
        self.lengthened(directive, |finer| numbers.iter().all(|&n| shows(finer, n, tolerance)))
    }

    fn lengthened(&self, given: Directive, suffices: impl Fn(Directive) -> bool) -> Directive {
        if !self.adds_decimals {
            return given;
        }
        let with = |extra| Directive { precision: given.precision + extra, ..given };
        let chosen = (0..=MOST_EXTRA_DECIMALS).map(with).find(|&d| suffices(d)).unwrap_or(given);
        self.added_decimals.set(self.added_decimals() || chosen != given);
        chosen
    }

    /// A number in the user's format. Its `%s` is nothing, not a space, where there is no prefix.
    pub fn formatted(&self, template: &Template, number: f64, prefix: &str) -> String {
        template.fill(&self.number(template.directive, number), prefix.trim_start())
    }

    /// Numbers in the user's format, with the decimals that it takes to keep within a tolerance.
    pub fn within(
        &self,
        template: &Template,
        numbers: &[f64],
        prefix: &str,
        tolerance: f64,
    ) -> Vec<String> {
        let directive = self.finer(template.directive, numbers, tolerance);
        let label = |&number: &f64| self.number(directive, number);
        numbers.iter().map(|number| template.fill(&label(number), prefix.trim_start())).collect()
    }

    /// One label for each value. `numeric` is asked only if the format is no time or duration.
    pub fn all(
        &mut self,
        format: &LabelFormat,
        values: &[f64],
        numeric: impl FnOnce(&Self, Option<&Template>) -> Vec<String>,
    ) -> Vec<String> {
        let values = values.iter().copied();
        match format {
            LabelFormat::Number(template) => numeric(self, template.as_ref()),
            LabelFormat::Timestamp(format) => values.map(|v| self.timestamp(format, v)).collect(),
            LabelFormat::Duration(format) => values.map(|v| self.duration(format, v)).collect(),
            LabelFormat::Hidden => Vec::new(),
        }
    }

    fn timestamp(&self, format: &str, value: f64) -> String {
        time::timestamp(format, value, self.clock)
            .unwrap_or_else(|| self.number(Directive::fixed(0, 6), value))
    }

    fn duration(&mut self, format: &str, milliseconds: f64) -> String {
        let text = time::duration(format, milliseconds, self.clock.locale.decimal_mark());
        text.unwrap_or_else(|fault| {
            self.fault = Some(fault);
            String::new()
        })
    }
}

/// Whether a number, written and read again, is the same within a tolerance.
pub fn shows(directive: Directive, number: f64, tolerance: f64) -> bool {
    let read = directive.with_mark('.').format(number).trim().parse::<f64>();
    read.is_ok_and(|read| (read - number).abs() <= tolerance)
}
