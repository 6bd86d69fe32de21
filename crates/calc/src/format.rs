//! How numbers are shown.

use std::rc::Rc;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::number::printf::Directive;

/// A user's format: text with at most one conversion of a double.
pub struct Format {
    text: Rc<str>,
    before: String,
    conversion: Option<(Directive, String)>,
}

impl Format {
    pub fn parse(text: &str) -> Result<Self> {
        let (before, rest) = plain_text(text);
        let conversion = rest.map(|rest| {
            let (directive, rest) = Directive::parse(rest).ok_or_else(|| {
                error!("the format '{text}' needs one of %e, %f and %g")
                    .hint("write %.0f for a whole number, and %% for a percent sign")
            })?;
            match plain_text(rest) {
                (after, None) => Ok((directive, after)),
                _ => bail!("the format '{text}' has more than one conversion"),
            }
        });
        Ok(Self { text: text.into(), before, conversion: conversion.transpose()? })
    }

    pub fn apply(&self, value: f64) -> String {
        match &self.conversion {
            Some((directive, after)) => {
                format!("{}{}{after}", self.before, print(directive, value))
            }
            None => self.before.clone(),
        }
    }
}

/// The text up to the first conversion, and what follows the `%` of that.
fn plain_text(mut text: &str) -> (String, Option<&str>) {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once('%') {
        plain += before;
        let Some(rest) = after.strip_prefix('%') else { return (plain, Some(after)) };
        plain.push('%');
        text = rest;
    }
    (plain + text, None)
}

/// The sign of a NaN depends on the processor, so it is not shown.
fn print(directive: &Directive, value: f64) -> String {
    directive.format(if value.is_nan() { value.abs() } else { value })
}

/// The display mode of `rpn` and of the listings.
pub enum Display {
    Normal,
    Scientific,
    User(Format),
}

impl Display {
    pub fn show(&self, value: f64) -> String {
        match self {
            Self::User(format) => format.apply(value),
            Self::Normal if (1e-4..=1e4).contains(&value.abs()) => {
                print(&Directive::fixed(0, 15), value)
            }
            _ => print(&Directive::exponent(0, 15), value),
        }
    }

    pub fn format(&self) -> Rc<str> {
        match self {
            Self::User(format) => format.text.clone(),
            _ => "%.15le".into(),
        }
    }

    pub fn toggle(&mut self) {
        *self = if matches!(self, Self::Normal) { Self::Scientific } else { Self::Normal };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_has_at_most_one_conversion_of_a_double() {
        let apply = |text| Format::parse(text).ok().map(|format| format.apply(1.5));
        assert_eq!(["%%%5.2lf%%", "none"].map(|text| apply(text).unwrap()), ["% 1.50%", "none"]);
        assert_eq!(["%d", "%s", "%n", "%g %g", "%*f", "5%"].map(apply), [const { None }; 6]);
    }
}
