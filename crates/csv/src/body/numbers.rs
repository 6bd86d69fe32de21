//! A column of numbers.
//!
//! Most cells show what their marks mean: `1,5` and `1.234,5` have a decimal comma. `1,234` does
//! not. It is entered as a fraction, and made a thousand times larger at the end if other cells
//! show that its mark groups digits. Likewise `812 kB` and `1.2 MB` get one unit at the end.

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::memory;
use rrdgraph_base::number::tidied;
use rrdgraph_base::series::UNKNOWN;

use crate::cell::number::{self, Content, Mark};
use crate::records::cell_text;
use crate::series::common_unit;
use crate::text::{Example, Subject};

/// Which decimal marks some cells have shown.
#[derive(Debug, Clone, Copy, Default)]
pub struct Evidence {
    point: bool,
    comma: bool,
}

/// What tells the decimal mark, besides a column's own cells.
#[derive(Clone, Copy)]
pub struct Marks {
    pub given: Option<char>,
    pub of_file: Evidence,
    /// Semicolons go with decimal commas, and other separators with points.
    pub separator: u8,
}

/// Gathers a column of numbers, row by row.
#[derive(Default)]
pub struct Numbers {
    /// Up to the latest number, so that a column of text takes no room.
    values: Vec<f64>,
    /// Its first rows were all text, so only plain numbers are looked for.
    is_wordy: bool,
    evidence: Evidence,
    /// The first decimal mark that a cell has shown, or 0.
    decimal: u8,
    /// For the point and the comma: a bit for each row where its meaning is in doubt, and the first of them.
    doubtful: [(Vec<u64>, Option<Example>); 2],
    /// Each unit with its first cell, and the rows from which on the numbers are in each.
    units: Vec<(String, Example)>,
    changes: Vec<(usize, u8)>,
    /// The mark that a doubtful one is taken for if no cell tells, or 0.
    likely: u8,
    texts: usize,
    first_text: Option<Example>,
}

/// A column's numbers.
#[derive(Debug, Default)]
pub struct Values {
    /// Empty if there is not one number.
    pub values: Vec<f64>,
    /// What stood beside each number.
    pub unit: String,
    /// The first cell that is no number, and how many there are.
    pub texts: Option<(Example, usize)>,
    /// Why the numbers cannot be used.
    pub fault: Option<Error>,
}

impl Evidence {
    pub fn with(self, mark: Mark) -> Self {
        Self {
            point: self.point || mark == Mark::Decimal(b'.'),
            comma: self.comma || mark == Mark::Decimal(b','),
        }
    }

    fn mark(self) -> Option<char> {
        (self.point != self.comma).then_some(if self.point { '.' } else { ',' })
    }
}

impl Marks {
    /// The decimal mark of a column that has shown `own`, and in which `doubtful` may be it.
    fn decimal(self, own: Evidence, doubtful: char) -> Option<char> {
        let is_customary = (doubtful == ',') == (self.separator == b';');
        self.given.or(own.mark()).or(self.of_file.mark()).or(is_customary.then_some(doubtful))
    }
}

impl Numbers {
    /// With more, it is a column of something else.
    const MOST_UNITS: usize = 20;

    /// After so many rows that leave a mark in doubt, no later cell overrules the file's custom.
    const ENOUGH_DOUBT: usize = 5000;

    pub fn new(is_wordy: bool, marks: Marks) -> Self {
        let likely = [b'.', b',']
            .into_iter()
            .find(|&mark| marks.decimal(Evidence::default(), mark.into()) == Some(mark.into()));
        Self { is_wordy, likely: likely.unwrap_or(0), ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.changes[..])
    }

    /// If its numbers have no unit, the decimal mark that they have shown, or 0.
    pub fn settled_mark(&self) -> Option<u8> {
        (!self.is_wordy
            && self.units.iter().all(|(unit, _)| unit.is_empty())
            && !self.units.is_empty())
        .then_some(self.decimal)
    }

    /// Values of the [settled](Self::settled_mark) kind, from the row `index` on. `expected` is about how
    /// many rows there will be.
    pub fn extend<'a>(
        &mut self,
        index: usize,
        values: impl ExactSizeIterator<Item = &'a f64>,
        expected: usize,
    ) -> Result<()> {
        let more = index + values.len() - self.values.len();
        memory::reserve_towards(&mut self.values, more, expected)?;
        self.values.resize(index, UNKNOWN);
        self.values.extend(values);
        Ok(())
    }

    /// `index` counts the rows of data. The cell is as [`Row::padded`](crate::records::Row::padded) gives it.
    pub fn push(
        &mut self,
        index: usize,
        (length, padded): (usize, &[u8]),
        line: usize,
        missing: &[String],
    ) -> Result<()> {
        if self.is_wordy
            && self.first_text.is_some()
            && length > 0
            && padded[0].is_ascii_alphabetic()
        {
            self.texts += 1;
            return Ok(());
        }
        let plain =
            self.settled_mark().and_then(|mark| number::settled(padded, 0, mark, padded[length]));
        if let Some((value, _)) = plain.filter(|&(_, end)| end == length) {
            return self.extend(index, [value].iter(), 0);
        }
        let cell = cell_text(&padded[..length]);
        let example = || Example::new(line, &cell);
        match number::parse(&cell) {
            Content::Number { value, mark, unit } => {
                self.push_number(index, (value, mark, &unit), example)?
            }
            Content::Text if !missing.iter().any(|word| *word == cell) => {
                self.texts += 1;
                self.first_text.get_or_insert_with(example);
            }
            _ => {}
        }
        Ok(())
    }

    fn push_number(
        &mut self,
        index: usize,
        (value, mark, unit): (f64, Mark, &str),
        example: impl Fn() -> Example,
    ) -> Result<()> {
        let more = index + 1 - self.values.len();
        memory::reserve(&mut self.values, more)?;
        self.values.resize(index, UNKNOWN);
        self.values.push(value);
        let mark = if mark == Mark::Doubtful(self.likely)
            && index > Self::ENOUGH_DOUBT
            && self.decimal == 0
        {
            Mark::Decimal(self.likely)
        } else {
            mark
        };
        self.evidence = self.evidence.with(mark);
        match mark {
            Mark::Decimal(mark) if self.decimal == 0 => self.decimal = mark,
            Mark::Doubtful(mark) if mark != self.decimal => {
                let (bits, first) = &mut self.doubtful[usize::from(mark == b',')];
                bits.resize(index / 64 + 1, 0);
                bits[index / 64] |= 1 << (index % 64);
                first.get_or_insert_with(&example);
            }
            _ => {}
        }
        let latest = self.changes.last().map(|&(_, place)| &*self.units[usize::from(place)].0);
        // Zero is zero in any unit.
        if value != 0.0 && latest != Some(unit) && self.units.len() < Self::MOST_UNITS {
            let place =
                self.units.iter().position(|(known, _)| known == unit).unwrap_or_else(|| {
                    self.units.push((unit.to_owned(), example()));
                    self.units.len() - 1
                });
            memory::push(&mut self.changes, (index, place as u8))?;
        }
        Ok(())
    }

    pub fn finish(mut self, rows: usize, subject: Subject, marks: Marks) -> Result<Values> {
        if !self.values.is_empty() {
            let more = rows - self.values.len();
            memory::reserve(&mut self.values, more)?;
            self.values.resize(rows, UNKNOWN);
            self.values.shrink_to_fit();
        }
        let unit = self.settle_marks(subject, marks).and_then(|()| self.settle_units(subject));
        let texts = self.first_text.map(|example| (example, self.texts));
        Ok(Values {
            values: self.values,
            texts,
            fault: unit.as_ref().err().cloned(),
            unit: unit.unwrap_or_default(),
        })
    }

    fn settle_marks(&mut self, subject: Subject, marks: Marks) -> Result<()> {
        for (mark, (bits, first)) in ['.', ','].into_iter().zip(&self.doubtful) {
            let Some(first) = first else { continue };
            let ambiguous = || {
                let predicate = format!(
                    "is ambiguous: '{mark}' may be the decimal mark or may group thousands; \
                     give --csv-decimal point or --csv-decimal comma"
                );
                subject.fault(first, &predicate)
            };
            if marks.decimal(self.evidence, mark).ok_or_else(ambiguous)? != mark {
                let rows = (0..bits.len() * 64).filter(|row| bits[row / 64] >> (row % 64) & 1 == 1);
                rows.for_each(|row| self.values[row] = (self.values[row] * 1e3).round());
            }
        }
        Ok(())
    }

    fn settle_units(&mut self, subject: Subject) -> Result<String> {
        let [_, .., (_, last)] = &self.units[..] else {
            return Ok(self.units.pop().map(|(unit, _)| unit).unwrap_or_default());
        };
        let names = Vec::from_iter(self.units.iter().map(|(unit, _)| &**unit));
        let (unit, sizes) = common_unit(&names)
            .ok_or_else(|| subject.fault(last, "has another unit than the numbers above it"))?;
        let ends = self
            .changes
            .iter()
            .skip(1)
            .map(|&(row, _)| row)
            .chain([self.values.len()])
            .collect::<Vec<_>>();
        for (&(start, place), end) in self.changes.iter().zip(ends) {
            self.values[start..end]
                .iter_mut()
                .for_each(|value| *value = tidied(*value * sizes[usize::from(place)]));
        }
        Ok(unit)
    }
}
