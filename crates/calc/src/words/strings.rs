//! Words for strings and number formats.

use std::cmp::Ordering;

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;

use super::table::group;
use crate::fault::Outcome;
use crate::format::{Display, Format};
use crate::machine::{Group, Machine};
use crate::{escapes, literal, pattern};

pub static STRINGS: Group = group! { "Strings and formats";
    "strlen" Number "s -- s n" "The length in bytes"
        r#""four" strlen"# => "4",
        |m| m.numbers.push(raw::encode(&m.strings.top()?).len() as f64);
    "streq" Truth "s t -- s t p" "Whether s equals t"
        r#""a" "a" streq test"# => "true",
        |m| compare(m, Ordering::Equal);
    "strgt" Truth "s t -- s t p" "Whether s sorts after t, by bytes"
        r#""a" "B" strgt test"# => "true",
        |m| compare(m, Ordering::Greater);
    "strlt" Truth "s t -- s t p" "Whether s sorts before t, by bytes"
        r#""ab" "b" strlt test"# => "true",
        |m| compare(m, Ordering::Less);
    "strmatch" Truth "s t -- s t p" "Whether s matches the wildcards of t"
        r#""data.txt" "d*.t?t" strmatch test"# => "true",
        |m| { let [s, t] = m.strings.peek()?; m.truths.push(pattern::matches(&s, &t)) };
    "scan" Number "s -- t x p" "Takes the first number out of s, if any"
        r#""x=12.5kg" scan"# => "12.5",
        scan;
    "sprf" Nothing "x s -- x t" "Writes x into the format s"
        r#"0.5 "<%.2f>" sprf 1 puts pop"# => "<0.50>",
        format_number;
    "format" Nothing "s --" "Displays numbers in the format s"
        r#""%.2f" format pi top cle"# => "3.14",
        |m| { m.display = Display::User(take_format(m)?); Ok(()) };
    "getformat" Nothing "-- s" "That format, otherwise %.15le"
        "getformat 1 puts" => "%.15le",
        |m| m.strings.push(m.display.format());
    "tsci" Number "--" "Switches scientific display on or off"
        "tsci 2.5 view cle" => "... 2.500000000000000e+00",
        |m| { m.display.toggle(); Ok(()) };
};

pub fn take_format(m: &mut Machine) -> Result<Format> {
    Format::parse(&escapes::expand(&m.strings.pop()?))
}

fn compare(m: &mut Machine, wanted: Ordering) -> Outcome {
    let [s, t] = m.strings.peek()?;
    m.truths.push(raw::encode(&s).cmp(&raw::encode(&t)) == wanted)
}

fn scan(m: &mut Machine) -> Outcome {
    let text = m.strings.top()?;
    let Some((number, rest)) = literal::find(&text) else { return m.truths.push(false) };
    m.strings.pop()?;
    m.strings.push(rest.into())?;
    m.numbers.push(number)?;
    m.truths.push(true)
}

fn format_number(m: &mut Machine) -> Outcome {
    let number = m.numbers.top()?;
    let text = take_format(m)?.apply(number);
    m.strings.push(text.into())
}
