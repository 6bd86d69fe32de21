//! The formatter behind `:valstrfduration` and `--left-axis-formatter duration`.

use super::LONGEST_TEXT;
use crate::error::{Error, Result};
use crate::number::printf::{self, Directive};
use crate::raw;

const DEFAULT_FORMAT: &str = "%H:%02m:%02s";

/// Writes a length of time in `format`, or as `1:02:03` if that is empty.
pub fn duration(format: &str, milliseconds: f64, mark: char) -> Result<String> {
    if !milliseconds.is_finite() {
        return Ok(Directive::fixed(0, 0).format(milliseconds));
    }
    let mut text = String::from(if milliseconds < 0.0 { "-" } else { "" });
    let mut rest = if format.is_empty() { DEFAULT_FORMAT } else { format };
    while let Some((literal, directive)) = rest.split_once('%') {
        let (field, after) = convert(directive, milliseconds.abs(), mark)
            .ok_or_else(|| wrong_format(format, format.len() - directive.len()))?;
        text.extend([literal, &field]);
        rest = after;
    }
    Ok(raw::cut(&(text + rest), LONGEST_TEXT).into_owned())
}

fn wrong_format(format: &str, after_percent: usize) -> Error {
    Error::new("Wrong duration format")
        .at(format, after_percent - 1..after_percent)
        .hint("the letters are W D H M S for totals, and d h m s f for remainders")
}

/// What the directive at the start of `text` stands for, and the text after it.
fn convert(text: &str, milliseconds: f64, mark: char) -> Option<(String, &str)> {
    let (width, rest) = printf::count(text);
    let (precision, rest) = rest.strip_prefix('.').map_or((0, rest), printf::count);
    if let Some(rest) = rest.strip_prefix('%') {
        return Some(("%".to_owned(), rest));
    }
    let scale = 10f64.powf(precision as f64);
    let truncated = (quantity(rest.chars().next()?, milliseconds)? * scale).trunc() / scale;
    let directive = Directive { zero: text.starts_with('0'), ..Directive::fixed(width, precision) };
    Some((directive.with_mark(mark).format(truncated), &rest[1..]))
}

fn quantity(letter: char, milliseconds: f64) -> Option<f64> {
    let seconds = milliseconds / 1000.0;
    let minutes = seconds / 60.0;
    let hours = minutes / 60.0;
    let days = hours / 24.0;
    let weeks = days / 7.0;
    Some(match letter {
        'W' => weeks,
        'D' => days,
        'H' => hours,
        'M' => minutes,
        'S' => seconds,
        'd' => days - 7.0 * weeks.floor(),
        'h' => hours - 24.0 * days.floor(),
        'm' => minutes - 60.0 * hours.floor(),
        's' => seconds - 60.0 * minutes.floor(),
        'f' => milliseconds - 1000.0 * seconds.floor(),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::series::UNKNOWN;

    #[test]
    fn totals_and_remainders_are_truncated() {
        for (format, milliseconds, expected) in [
            ("", 3_723_999.0, "1:02:03"),
            ("%Ww %dd %hh", 700_000_000.0, "1w 1d 2h"),
            ("%.2S|%6.1M|%03f%%", 59_999.0, "59,99|   0,9|999%"),
            ("in %M min", -120_000.0, "-in 2 min"),
            ("%q", UNKNOWN, "-nan"),
        ] {
            assert_eq!(duration(format, milliseconds, ',').as_deref(), Ok(expected));
        }
    }

    #[test]
    fn other_directives_are_refused() {
        for format in ["%q", "%", "%-2H", "%é"] {
            assert_eq!(duration(format, 1.0, '.').unwrap_err().message(), "Wrong duration format");
        }
    }
}
