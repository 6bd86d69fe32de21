//! One cell as a number: decimal marks, grouped digits, units, and words for "unknown".

use crate::records::{cell_end, word};
use crate::text::narrow;

const MISSING: [&str; 20] = [
    "",
    "-",
    "--",
    "---",
    "?",
    ".",
    "u",
    "unkn",
    "na",
    "n/a",
    "[n/a]",
    "n.a.",
    "null",
    "none",
    "nil",
    "\\n",
    "unknown",
    "unavailable",
    "undefined",
    "missing",
];
pub const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];

/// What a cell holds.
#[derive(Debug, Clone, PartialEq)]
pub enum Content {
    Number { value: f64, mark: Mark, unit: String },
    Missing,
    Text,
}

/// What a number shows of its writer's decimal mark.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mark {
    Nothing,
    Decimal(u8),
    /// This character may be the decimal mark, or may group digits, as in `1,234`. The value is as if
    /// it were the decimal mark.
    Doubtful(u8),
}

/// The value and the end of the cell at `at`, if it is unknown, or a bare number whose decimal mark
/// can only be `mark`. `closer` is what ends it, besides the end of its line.
#[inline(always)]
pub fn settled(bytes: &[u8], at: usize, mark: u8, closer: u8) -> Option<(f64, usize)> {
    let mark = if mark == closer { 0 } else { mark };
    match short(bytes[at..].first_chunk()?, mark, closer) {
        Some((value, length)) => Some((value, at + length)),
        None => long(bytes, at, mark, closer),
    }
}

const POWERS: [i64; 17] = {
    let (mut powers, mut index) = ([1; 17], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// Up to 15 digits fit a float exactly, and so does their power of ten, so the quotient is the nearest float.
#[inline(always)]
fn short(window: &[u8; 48], mark: u8, closer: u8) -> Option<(f64, usize)> {
    let start = usize::from(window[0] == b'-');
    let first = word(window, start);
    let (others, has_mark) = (non_digits(first), |at: usize| window[start + at] == mark);
    let (mut count, later) =
        (others.trailing_zeros() as usize / 8, others & others.wrapping_sub(1));
    let (number, decimals, end) = if has_mark(count) && later != 0 {
        // It all lies in one word, of which the digits after the mark move down by a byte.
        let (end, before) = (later.trailing_zeros() as usize / 8, (others ^ (others - 1)) >> 8);
        (value((first & before) | (first >> 8 & !before), end - 1), end - 1 - count, start + end)
    } else {
        let whole;
        (whole, count) = run(window, start);
        let (fraction, decimals) =
            if has_mark(count) { run(window, start + count + 1) } else { (0, 0) };
        (
            whole.wrapping_mul(POWERS[decimals]).wrapping_add(fraction),
            decimals,
            start + count + usize::from(has_mark(count)) + decimals,
        )
    };
    let is_whole_cell = (window[end] == closer) | (window[end] == b'\n') | (window[end] == b'\r');
    let signed = if start == 0 { number } else { number.wrapping_neg() };
    (is_whole_cell && count > 0 && count + decimals <= 15)
        .then_some((signed as f64 / POWERS[decimals] as f64, end))
}

/// Up to 16 digits, and how many they are.
#[inline(always)]
pub fn run(window: &[u8], at: usize) -> (i64, usize) {
    let digits = |word: u64| {
        let count = non_digits(word).trailing_zeros() as usize / 8;
        (value(word, count), count)
    };
    match digits(word(window, at)) {
        (first, 8) => {
            let (rest, count) = digits(word(window, at + 8));
            (first * POWERS[count] + rest, 8 + count)
        }
        few => few,
    }
}

#[inline(never)]
fn long(bytes: &[u8], at: usize, mark: u8, closer: u8) -> Option<(f64, usize)> {
    let end = cell_end(bytes, at, closer);
    match parse(str::from_utf8(&bytes[at..end]).ok()?) {
        Content::Missing => Some((f64::NAN, end)),
        Content::Number { value, mark: own, unit }
            if unit.is_empty()
                && [Mark::Nothing, Mark::Decimal(mark), Mark::Doubtful(mark)].contains(&own) =>
        {
            Some((value, end))
        }
        _ => None,
    }
}

/// The high bit of each byte that is no digit.
#[inline(always)]
fn non_digits(word: u64) -> u64 {
    let values = word ^ 0x3030_3030_3030_3030;
    (((values & 0x7F7F_7F7F_7F7F_7F7F) + 0x7676_7676_7676_7676) | values) & 0x8080_8080_8080_8080
}

/// Of the digits that a word begins with. Pairs are joined, then fours, then all.
#[inline(always)]
fn value(word: u64, count: usize) -> i64 {
    let digits = (word & 0x0F0F_0F0F_0F0F_0F0F).unbounded_shl(64 - 8 * count as u32);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i64
}

pub fn parse(cell: &str) -> Content {
    match cell.parse::<f64>() {
        Ok(value) if value.is_nan() => Content::Missing,
        Ok(value) => {
            let mark = cell.split_once('.').map_or(Mark::Nothing, |parts| lone_mark(parts, b'.'));
            Content::Number { value, mark, unit: String::new() }
        }
        Err(_) if let Some(number) = with_comma(cell) => number,
        Err(_) if is_missing(cell) => Content::Missing,
        Err(_) => styled(&cell.chars().map(narrow).collect::<String>()).unwrap_or(Content::Text),
    }
}

/// A plain number with a decimal comma. It is too common to take the long way of [`styled`].
fn with_comma(cell: &str) -> Option<Content> {
    let comma = cell.bytes().position(|byte| byte == b',')?;
    let mut buffer = [0; 32];
    let digits = buffer.get_mut(..cell.len())?;
    digits.copy_from_slice(cell.as_bytes());
    digits[comma] = b'.';
    let value = str::from_utf8(digits).ok()?.parse().ok()?;
    let mark = lone_mark((&cell[..comma], &cell[comma + 1..]), b',');
    Some(Content::Number { value, mark, unit: String::new() })
}

/// Spreadsheets write their errors as `#N/A` or `#DIV/0!`.
fn is_missing(cell: &str) -> bool {
    let is_error = |name: &str| name.starts_with(|c: char| c.is_ascii_uppercase());
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
        || cell.strip_prefix('#').is_some_and(is_error)
}

fn lone_mark((whole, fraction): (&str, &str), mark: u8) -> Mark {
    let whole = whole.strip_prefix(['-', '+']).unwrap_or(whole);
    let may_group = fraction.len() == 3
        && (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && fraction.bytes().all(|byte| byte.is_ascii_digit());
    if may_group { Mark::Doubtful(mark) } else { Mark::Decimal(mark) }
}

/// A number as a spreadsheet shows it: `(1,234.50)`, `-€ 5`, `1 234,5 kWh`.
fn styled(cell: &str) -> Option<Content> {
    let bracketed = cell.strip_prefix('(').and_then(|cell| cell.strip_suffix(')'));
    let negated = bracketed.or_else(|| cell.strip_prefix('-')).or_else(|| cell.strip_suffix('-'));
    let cell = negated.unwrap_or(cell);
    let after_currency = cell.trim_start_matches(CURRENCIES);
    let currency = &cell[..cell.len() - after_currency.len()];
    let body = after_currency.trim_start();
    let negated_late = body.strip_prefix('-').filter(|_| negated.is_none());
    let body = negated_late.or_else(|| body.strip_prefix('+')).unwrap_or(body);

    let length = body.find(|c: char| !matches!(c, '0'..='9' | '.' | ',' | ' ' | '\''));
    let (digits, rest) = body.split_at(length.unwrap_or(body.len()));
    let has_exponent = rest.strip_prefix(['e', 'E']).is_some_and(|it| it.parse::<i32>().is_ok());
    let (exponent, unit) = if has_exponent { (rest, "") } else { ("", rest) };
    if !unit.is_empty() && !is_unit(unit) {
        return None;
    }
    let (mut plain, mark) = ungrouped(digits.trim_end())?;
    plain.push_str(exponent);
    let sign = if negated.or(negated_late).is_some() { -1.0 } else { 1.0 };
    let mark = match mark {
        Mark::Doubtful(mark) if has_exponent => Mark::Decimal(mark),
        mark => mark,
    };
    Some(Content::Number {
        value: sign * plain.parse::<f64>().ok()?,
        mark,
        unit: [currency, unit].concat(),
    })
}

/// One word, with no digit but for a power at its end.
fn is_unit(text: &str) -> bool {
    let is_part = |c: char| c.is_alphabetic() || "%°/²³℃".contains(c) || CURRENCIES.contains(&c);
    !text.starts_with('/') && text.strip_suffix(['2', '3']).unwrap_or(text).chars().all(is_part)
}

/// The digits with a decimal point and nothing else.
fn ungrouped(digits: &str) -> Option<(String, Mark)> {
    let is_mark = |c: char| !c.is_ascii_digit();
    let (Some(first), Some(last)) = (digits.find(is_mark), digits.rfind(is_mark)) else {
        return Some((digits.to_owned(), Mark::Nothing));
    };
    let [grouping, decimal] = [first, last].map(|at| char::from(digits.as_bytes()[at]));
    let (whole, fraction, mark) = match decimal {
        '.' | ',' if first == last => {
            let parts = (&digits[..last], &digits[last + 1..]);
            return Some(([parts.0, ".", parts.1].concat(), lone_mark(parts, decimal as u8)));
        }
        '.' | ',' if decimal != grouping => {
            (&digits[..last], &digits[last + 1..], Mark::Decimal(decimal as u8))
        }
        '.' => (digits, "", Mark::Decimal(b',')),
        ',' => (digits, "", Mark::Decimal(b'.')),
        _ => (digits, "", Mark::Nothing),
    };
    // India groups by twos before the last three.
    let groups: Vec<&str> = whole.split(grouping).collect();
    let [head, middle @ .., tail] = &groups[..] else { return None };
    let is_grouped = (1..=3).contains(&head.len())
        && middle.iter().all(|group| matches!(group.len(), 2 | 3))
        && tail.len() == 3;
    is_grouped.then(|| (groups.concat() + "." + fraction, mark))
}
