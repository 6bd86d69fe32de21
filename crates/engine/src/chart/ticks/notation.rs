//! How an axis writes its values, and so which of them are round.

use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::printf::Notation::Fixed;
use rrdgraph_base::number::si;
use rrdgraph_base::number::template::Template;
use rrdgraph_base::unit::{Prefix, Prefixes, SLACK};

use super::round;
use crate::chart::axis::{Axis, Grid, LabelFormat};
use crate::chart::labels::{self, Labeller};
use crate::chart::scale::Range;

/// The round numbers of seconds, up to a week.
const ROUND_SECONDS: [u32; 21] = [
    1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400,
    172_800, 432_000, 604_800,
];
/// The powers of the base that have a prefix.
const PREFIXED: std::ops::RangeInclusive<i64> = -8..=8;

pub struct Notation<'a> {
    format: &'a LabelFormat,
    pub base: f64,
    pub prefixes: Prefixes,
    /// The power of the base that the user has fixed.
    power: Option<i64>,
}

impl<'a> Notation<'a> {
    pub fn new(format: &'a LabelFormat, base: f64) -> Self {
        Self { format, base, prefixes: Prefixes::Decimal, power: None }
    }

    pub fn of(axis: &'a Axis) -> Self {
        Self {
            prefixes: if let Grid::Round(prefixes) = axis.grid {
                prefixes
            } else {
                Prefixes::Decimal
            },
            power: axis.exponent.map(|exponent| exponent / 3).filter(|p| PREFIXED.contains(p)),
            ..Self::new(&axis.format, axis.base)
        }
    }

    fn template(&self) -> Option<&Template> {
        if let LabelFormat::Number(template) = self.format { template.as_ref() } else { None }
    }

    /// The last place that the user's format shows.
    fn last_place(&self) -> Option<f64> {
        let directive = self.template()?.directive;
        (directive.notation == Fixed).then(|| 10f64.powi(-(directive.precision.min(300) as i32)))
    }

    /// The unit in which the labels of a range are shortest.
    pub fn unit(&self, range: Range) -> Prefix {
        let (largest, length) = (range.largest(), range.length());
        let power = match self.power {
            Some(power) => power,
            None if self.prefixes != Prefixes::Decimal => return self.prefixes.suiting(largest),
            None if !matches!(self.format, LabelFormat::Number(None))
                && !self.format.has_prefix() =>
            {
                0
            }
            None => {
                let mut power = ((largest * (1.0 + SLACK)).ln() / self.base.ln()).floor() as i64;
                // 1013 reads better than 1.013 k, and 1500 than 1.5 k.
                let too_short = |power: i64| match self.last_place() {
                    Some(place) => 2.5 * place,
                    None if power == 1 && largest < 2500.0 && self.base == 1000.0 => f64::INFINITY,
                    None => 0.1,
                };
                let size = |power: i64| self.base.powf(power as f64);
                while length > 0.0
                    && (1..=8).contains(&power)
                    && length / size(power) < too_short(power)
                {
                    power -= 1;
                }
                // 0.5 reads better than 500 m, and there are no 1024ths.
                let fraction = largest >= 0.01 && self.template().is_none() || self.base != 1000.0;
                if (power < 0 && fraction) || !PREFIXED.contains(&power) { 0 } else { power }
            }
        };
        let own = Prefixes::of_base(self.base).nth(power);
        // A user's `%s` means what it does in rrdtool, and may well have an `i` after it.
        if self.template().is_some() {
            Prefix { symbol: si::wide_prefix(power).trim_start(), ..own }
        } else {
            own
        }
    }

    /// The least step that the user's format can show.
    pub fn finest_step(&self, unit: Prefix) -> f64 {
        self.last_place().map_or(0.0, |place| place * unit.size)
    }

    /// The least round step that is not below `least`.
    pub fn round_step(&self, least: f64, unit: Prefix) -> f64 {
        let least = least * (1.0 - SLACK);
        let decimal = |size: f64| size * round::round_up(least / size, self.prefixes);
        let second = match self.format {
            LabelFormat::Duration(_) => 1000.0,
            LabelFormat::Timestamp(_) => 1.0,
            _ => return decimal(unit.size),
        };
        let mut steps = ROUND_SECONDS.iter().map(|&seconds| f64::from(seconds) * second);
        match steps.find(|&step| step >= least) {
            _ if least < second => decimal(second),
            step => step.unwrap_or_else(|| decimal(86_400.0 * second)),
        }
    }

    /// A label for each value, all in one unit, or with none, each in its own. Decimals are added
    /// to the format until every label is true.
    pub fn labels(
        &self,
        values: &[f64],
        unit: Option<Prefix>,
        labeller: &mut Labeller,
    ) -> Vec<String> {
        labeller.all(self.format, values, |labeller, _| match unit {
            Some(unit) => {
                let gaps = values.windows(2).map(|pair| (pair[1] - pair[0]).abs());
                let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
                self.numbers(values, unit, gaps.fold(largest, f64::min) / 250.0, labeller)
            }
            None => {
                // Above 5 m, 20 m reads better than 0.02.
                let has_milli = values.iter().any(|value| (1e-24..0.01).contains(&value.abs()));
                let alone = |&value: &f64| {
                    let in_milli = has_milli && (0.01..1.0).contains(&value.abs());
                    let size = if in_milli { 0.001 } else { value };
                    let unit = self.unit(Range { low: size, high: size });
                    self.numbers(&[value], unit, value.abs() / 1000.0, labeller)
                };
                values.iter().flat_map(alone).collect()
            }
        })
    }

    fn numbers(
        &self,
        values: &[f64],
        unit: Prefix,
        tolerance: f64,
        labeller: &Labeller,
    ) -> Vec<String> {
        /// Beyond these, the digits are easier to count in an exponent.
        const PLAIN: std::ops::Range<f64> = 1e-7..1e16;
        let scaled = |&value: &f64| if value.abs() <= tolerance { 0.0 } else { value / unit.size };
        let (numbers, tolerance) =
            (Vec::from_iter(values.iter().map(scaled)), tolerance / unit.size);
        let given = self.template().map_or(Directive::fixed(0, 0), |template| template.directive);
        let mut directive = labeller.finer(given, &numbers, tolerance);
        let largest = numbers.iter().fold(0.0, |most: f64, number| most.max(number.abs()));
        let readable = largest == 0.0 || PLAIN.contains(&largest) || given.notation != Fixed;
        if !(readable && numbers.iter().all(|&n| labels::shows(directive, n, tolerance))) {
            directive = labeller.finer(Directive::exponent(0, 0), &numbers, tolerance);
        }
        let label = |&number: &f64| {
            let (digits, zero) = (labeller.number(directive, number), number == 0.0);
            match self.template() {
                Some(template) => template.fill(&digits, if zero { "" } else { unit.symbol }),
                None if zero && !(unit.symbol.is_empty() && directive.notation == Fixed) => {
                    "0".into()
                }
                None => format!("{digits} {}", unit.symbol).trim_end().to_owned(),
            }
        };
        numbers.iter().map(label).collect()
    }
}
