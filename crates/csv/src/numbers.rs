//! A column of numbers: decimal marks, grouped digits, units, and words for "unknown".
//!
//! Most cells show what their marks mean: `1,5` and `1.234,5` have a decimal comma. `1,234` does
//! not. It is entered as a fraction, and made a thousand times larger at the end if other cells
//! show that its mark groups digits.

use rrdgraph_base::error::Result;
use rrdgraph_base::series::UNKNOWN;

use crate::text::{Example, Text, narrow};

const MISSING: [&str; 14] =
    ["", "-", "--", "?", ".", "u", "unkn", "na", "n/a", "n.a.", "null", "none", "nil", "\\n"];
const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];

/// What a cell holds.
#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    Number { value: f64, mark: Mark, unit: String },
    Missing,
    Text,
}

/// What a number shows of its writer's decimal mark.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mark {
    Nothing,
    Decimal(char),
    /// This character may be the decimal mark, or may group digits.
    Doubtful(char),
}

pub fn parse(cell: &str) -> Cell {
    match cell.parse::<f64>() {
        Ok(value) if value.is_nan() => Cell::Missing,
        Ok(value) => {
            let mark = cell.split_once('.').map_or(Mark::Nothing, |parts| lone_mark(parts, '.'));
            Cell::Number { value, mark, unit: String::new() }
        }
        Err(_) if let Some(number) = with_comma(cell) => number,
        Err(_) if is_missing(cell) => Cell::Missing,
        Err(_) => styled(&cell.chars().map(narrow).collect::<String>()).unwrap_or(Cell::Text),
    }
}

/// A plain number with a decimal comma. It is too common to take the long way of [`styled`].
fn with_comma(cell: &str) -> Option<Cell> {
    let comma = cell.bytes().position(|byte| byte == b',')?;
    let mut buffer = [0; 32];
    let digits = buffer.get_mut(..cell.len())?;
    digits.copy_from_slice(cell.as_bytes());
    digits[comma] = b'.';
    let value = str::from_utf8(digits).ok()?.parse().ok()?;
    let mark = lone_mark((&cell[..comma], &cell[comma + 1..]), ',');
    Some(Cell::Number { value, mark, unit: String::new() })
}

/// Spreadsheets write their errors as `#N/A` or `#DIV/0!`.
fn is_missing(cell: &str) -> bool {
    let is_error = |name: &str| name.starts_with(|c: char| c.is_ascii_uppercase());
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
        || cell.strip_prefix('#').is_some_and(is_error)
}

fn lone_mark((whole, fraction): (&str, &str), mark: char) -> Mark {
    let whole = whole.strip_prefix(['-', '+']).unwrap_or(whole);
    let may_group = fraction.len() == 3
        && (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && fraction.bytes().all(|byte| byte.is_ascii_digit());
    if may_group { Mark::Doubtful(mark) } else { Mark::Decimal(mark) }
}

/// A number as a spreadsheet shows it: `(1,234.50)`, `-€ 5`, `1 234,5 kWh`.
fn styled(cell: &str) -> Option<Cell> {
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
    Some(Cell::Number {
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
            return Some(([parts.0, ".", parts.1].concat(), lone_mark(parts, decimal)));
        }
        '.' | ',' if decimal != grouping => {
            (&digits[..last], &digits[last + 1..], Mark::Decimal(decimal))
        }
        '.' => (digits, "", Mark::Decimal(',')),
        ',' => (digits, "", Mark::Decimal('.')),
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

/// Which decimal marks some cells have shown.
#[derive(Debug, Clone, Copy, Default)]
pub struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    pub fn and(self, other: Self) -> Self {
        Self { point: self.point || other.point, comma: self.comma || other.comma }
    }

    fn mark(self) -> Option<char> {
        (self.point != self.comma).then_some(if self.point { '.' } else { ',' })
    }
}

/// Gathers a column of numbers, row by row.
#[derive(Default)]
pub struct Numbers {
    /// Up to the latest number, so that a column of text takes no room.
    values: Vec<f64>,
    count: usize,
    pub evidence: Evidence,
    /// For the point and the comma: the rows where its meaning is in doubt, and the first of them.
    doubtful: [(Vec<usize>, Option<Example>); 2],
    /// That of the first number, and the first cell with another.
    unit: Option<String>,
    other_unit: Option<Example>,
    texts: usize,
    first_text: Option<Example>,
}

/// A column's numbers.
#[derive(Debug)]
pub struct Values {
    /// Empty if there is not one number.
    pub values: Vec<f64>,
    /// What stood beside each number.
    pub unit: String,
    /// About cells that were left unknown.
    pub remark: Option<String>,
}

impl Numbers {
    /// How many values it holds in memory.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether it is a column of something else, or of nothing.
    pub fn is_foreign(&self) -> bool {
        self.count == 0 || self.is_text()
    }

    pub fn is_text(&self) -> bool {
        self.texts > self.count
    }

    /// `at` is where the row begins in the text.
    pub fn push(&mut self, row: usize, cell: &str, at: usize) {
        let example = || Example::new(at, cell);
        match parse(cell) {
            Cell::Missing => {}
            Cell::Text => {
                self.texts += 1;
                self.first_text.get_or_insert_with(example);
            }
            Cell::Number { value, mark, unit } => {
                self.values.resize(row, UNKNOWN);
                self.values.push(value);
                self.count += 1;
                match mark {
                    Mark::Nothing => {}
                    Mark::Decimal('.') => self.evidence.point = true,
                    Mark::Decimal(_) => self.evidence.comma = true,
                    Mark::Doubtful(mark) => {
                        let (rows, first) = &mut self.doubtful[usize::from(mark == ',')];
                        rows.push(row);
                        first.get_or_insert_with(example);
                    }
                }
                // Zero is zero in any unit.
                if value != 0.0
                    && !self.unit.get_or_insert_with(|| unit.clone()).bytes().eq(unit.bytes())
                {
                    self.other_unit.get_or_insert_with(example);
                }
            }
        }
    }

    pub fn finish(mut self, rows: usize, text: &Text, marks: Marks) -> Result<Values> {
        if let Some(example) = self.first_text.as_ref().filter(|_| self.texts > self.count) {
            return Err(text.fault(example, "is not a number, nor is most of its column"));
        }
        if let Some(example) = &self.other_unit {
            return Err(text.fault(example, "has another unit than the numbers above it"));
        }
        let decimal = marks.given.or(self.evidence.mark()).or(marks.of_file.mark());
        for (mark, (rows, first)) in ['.', ','].into_iter().zip(&self.doubtful) {
            let Some(first) = first else { continue };
            let is_customary = (mark == ',') == (marks.separator == b';');
            let ambiguous = || {
                let predicate = format!(
                    "is ambiguous: '{mark}' may be the decimal mark or may group thousands; \
                     give --csv-decimal point or --csv-decimal comma"
                );
                text.fault(first, &predicate)
            };
            if decimal.or(is_customary.then_some(mark)).ok_or_else(ambiguous)? != mark {
                rows.iter().for_each(|&row| self.values[row] = (self.values[row] * 1e3).round());
            }
        }
        if self.count > 0 {
            self.values.resize(rows, UNKNOWN);
        }
        let remark = self.first_text.map(|example| match self.texts - 1 {
            0 => text.remark(&example, "is not a number, and counts as unknown"),
            more => text.remark(
                &example,
                &format!("and {more} more are not numbers, and count as unknown"),
            ),
        });
        Ok(Values { values: self.values, unit: self.unit.unwrap_or_default(), remark })
    }
}

/// What tells the decimal mark, besides a column's own cells.
#[derive(Clone, Copy)]
pub struct Marks {
    pub given: Option<char>,
    pub of_file: Evidence,
    /// Semicolons go with decimal commas, and other separators with points.
    pub separator: u8,
}
