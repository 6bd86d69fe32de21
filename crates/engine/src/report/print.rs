//! The texts of PRINT and GPRINT.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::number::exported;
use rrdgraph_base::number::printf::Directive;
use rrdgraph_base::number::si::Power;
use rrdgraph_base::number::template::{self, Template, pattern};
use rrdgraph_base::raw;
use rrdgraph_base::time::{self, Clock};
use rrdgraph_base::unit::ESTIMATE;

use crate::data::Dataset;
use crate::rpn::Statistic;
use crate::script::Script;
use crate::script::element::{Element, Print, PrintStyle, Subject};

/// rrdtool's room for a number in the legend.
const LONGEST_IN_LEGEND: usize = 197;

/// rrdtool formats the same element a little differently, according to where it goes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Dialect {
    /// Inside an exported document: with that document's digits, and in local time.
    pub exported: bool,
    /// A second time, for `--add-jsontime`: by then every `%S` has become `%s`.
    pub repeated: bool,
}

/// For each element of the script, its text if it is a PRINT or GPRINT.
pub fn texts(script: &Script, dataset: &Dataset, dialect: Dialect) -> Result<Vec<Option<String>>> {
    let mut printer = Printer {
        dataset,
        dialect,
        clock: if dialect.exported { script.clock.clone() } else { script.shown_clock() },
        base: script.options.base.unwrap_or(1000.0),
        remembered: None,
        last_time: script.clock.now,
    };
    let text = |(index, element): (usize, &Element)| match element {
        Element::Print(print) => printer.text(print).map(Some).map_err(|e| script.blame(index, e)),
        _ => Ok(None),
    };
    script.elements.iter().enumerate().map(text).collect()
}

/// Those of [`texts`] that go to stdout.
pub fn lines<'a>(script: &'a Script, texts: &'a [Option<String>]) -> impl Iterator<Item = &'a str> {
    let printed = |(element, text): (&Element, &'a Option<String>)| match element {
        Element::Print(Print { in_legend: false, .. }) => text.as_deref(),
        _ => None,
    };
    script.elements.iter().zip(texts).filter_map(printed)
}

struct Printer<'a> {
    dataset: &'a Dataset,
    dialect: Dialect,
    clock: Clock,
    base: f64,
    /// The scale that `%S` repeats.
    remembered: Option<Power>,
    /// A series has no time of its own, so rrdtool shows that of the last VDEF it printed.
    last_time: i64,
}

impl Printer<'_> {
    fn text(&mut self, print: &Print) -> Result<String> {
        let (Statistic { value, is_estimate, .. }, time) = match print.subject {
            Subject::Series(series, cf) => (self.dataset.summary(series, cf), Some(self.last_time)),
            Subject::Vdef(index) => {
                let vdef = self.dataset.values[index];
                self.last_time = vdef.time.unwrap_or(0);
                (vdef, vdef.time)
            }
        };
        let format = &print.format;
        Ok(match (print.style, time) {
            (PrintStyle::Time, Some(time)) => self.clock.strftime(format, time),
            (PrintStyle::Time, None) => time::dashes(format),
            (PrintStyle::Timestamp, _) => self.timestamp(format, value),
            (PrintStyle::Duration, _) => {
                time::duration(format, value, self.clock.locale.decimal_mark())?
            }
            (PrintStyle::Number, _) if print.in_legend && !self.dialect.exported => {
                raw::cut(&self.number(format, value, is_estimate)?, LONGEST_IN_LEGEND).into_owned()
            }
            (PrintStyle::Number, _) => self.number(format, value, is_estimate)?,
        })
    }

    fn timestamp(&self, format: &str, value: f64) -> String {
        let as_number = || Directive::fixed(0, 0).format(value);
        time::timestamp(format, value, &self.clock).unwrap_or_else(as_number)
    }

    /// rrdtool looks for `%S` and `%s` by plain search, so `%%s` scales the value too.
    fn number(&mut self, format: &str, value: f64, is_estimate: bool) -> Result<String> {
        let sticky = format.contains("%S");
        let template = match Template::parse(format) {
            Some(template) if !sticky || template.prefix == Some('S') => Some(template),
            _ => Template::parse(&format.replacen("%S", "%s", 1)),
        };
        let template = template.ok_or_else(|| self.refusal(&format.replacen("%S", "%s", 1)))?;
        let scaled = sticky || format.contains("%s");
        let power = scaled.then(|| self.scale(value, sticky && !self.dialect.repeated));
        let value = power.map_or(value, |power| value / power.factor);
        let number = if self.dialect.exported {
            exported::format(&template.directive, value)
        } else {
            template.directive.with_mark(self.clock.locale.decimal_mark()).format(value)
        };
        let number = if is_estimate && !value.is_nan() {
            format!("{ESTIMATE}{}", number.trim_start())
        } else {
            number
        };
        Ok(template.fill(&number, power.map_or("", Power::prefix)))
    }

    fn scale(&mut self, value: f64, sticky: bool) -> Power {
        if let Some(remembered) = self.remembered.filter(|_| sticky) {
            return remembered;
        }
        let own = Power::of(value, self.base);
        if !(value.is_infinite() || sticky && value == 0.0) {
            self.remembered = Some(own);
        }
        own
    }

    fn refusal(&self, format: &str) -> Error {
        if self.dialect.exported {
            template::advise(error!("bad format for PRINT in \"{format}'"), format, pattern::PRINT)
        } else {
            template::refusal(format, pattern::PRINT)
        }
    }
}
