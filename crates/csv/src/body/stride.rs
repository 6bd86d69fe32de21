//! Takes runs of ordinary rows in one stride, from their bytes straight to the columns.
//!
//! It knows only what the rows before have settled: plain numbers with the column's decimal mark, and
//! times like earlier ones. At anything else it stops, and leaves that row to [`Body::add`].

use rrdgraph_base::error::Result;
use rrdgraph_base::track::SECOND;

use super::Body;
use super::times::RowTimes;
use crate::cell::{date, number};
use crate::records::{Place, cell_end};

/// So many cells are gathered row by row, and then handed over column by column while they are in the cache.
const BLOCK: usize = 1 << 14;

#[derive(Clone, Copy, Default)]
struct Step {
    read: Read,
    /// The cell is also noted, to be looked at as text.
    is_noted: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Read {
    #[default]
    Nothing,
    /// With the decimal mark that it may have, or 0.
    Number(u8),
    Unix,
    /// The first of the time's columns, or the second.
    Time(u8),
}

/// A block of rows.
#[derive(Default)]
pub struct Stride {
    times: Vec<i64>,
    values: Vec<f64>,
    noted: Vec<(usize, usize)>,
}

impl Body<'_> {
    /// Goes from `place` up to the first row that is out of the ordinary, or that may reach beyond `end`.
    pub fn stride(&mut self, (bytes, end): (&[u8], usize), place: &mut Place) -> Result<()> {
        let Some(steps) = self.steps() else { return Ok(()) };
        // For each column, how many before it have values or are noted; and last, how many all have.
        let offsets = |test: fn(&Step) -> bool| {
            Vec::from_iter([0].into_iter().chain(steps.iter().scan(0, |count, step| {
                Some(*count + usize::from(test(step))).inspect(|more| *count = *more)
            })))
        };
        let (valued, noted) =
            (offsets(|it| matches!(it.read, Read::Number(_))), offsets(|it| it.is_noted));
        let (values_a_row, noted_a_row) = (valued[steps.len()], noted[steps.len()]);
        let most = (BLOCK / steps.len()).min(end.saturating_sub(place.at) / steps.len()) + 1;
        let Stride { times, values, noted: cells } = &mut self.stride;
        times.resize(most.max(times.len()), 0);
        values.resize(values.len().max(most * values_a_row), 0.0);
        cells.resize(cells.len().max(most * noted_a_row), (0, 0));
        loop {
            let (first, line, stride) = (self.times.len(), place.line, &mut self.stride);
            let rows = stride.gather(
                (&steps, self.layout.separator),
                &self.times,
                (bytes, end),
                (&mut place.at, most),
            );
            if rows == 0 {
                return Ok(());
            }
            place.line += rows;
            self.times.extend(&stride.times[..rows], self.expected_rows)?;
            let cells = |column: usize| {
                stride.noted[noted[column]..]
                    .iter()
                    .step_by(noted_a_row)
                    .take(rows)
                    .map(|&(start, end)| (end - start, &bytes[start..]))
            };
            for (column, numbers) in &mut self.numbers {
                match steps[*column].read {
                    Read::Number(_) => numbers.extend(
                        first,
                        stride.values[valued[*column]..].iter().step_by(values_a_row).take(rows),
                        self.expected_rows,
                    )?,
                    _ => (0..).zip(cells(*column)).try_for_each(|(row, cell)| {
                        numbers.push(first + row, cell, line + row, &self.reading.dialect.missing)
                    })?,
                }
            }
            for (column, labels) in &mut self.labels {
                cells(*column).try_for_each(|(length, cell)| labels.push(&cell[..length]))?;
            }
            if rows < most {
                return Ok(());
            }
        }
    }

    /// Nothing if the table has no ordinary rows, or none yet.
    fn steps(&self) -> Option<Vec<Step>> {
        let layout = &self.layout;
        let is_regular = self.unreadable.is_none()
            && layout.separator != b' '
            && layout.usual_cells >= layout.headings.len();
        let (columns, is_unix) = self.times.plain_columns(&layout.timing).filter(|_| is_regular)?;
        let mut steps = vec![Step::default(); layout.headings.len()];
        for (which, column) in (0..).zip(columns) {
            steps[column].read = if is_unix { Read::Unix } else { Read::Time(which) };
        }
        for (column, numbers) in &self.numbers {
            let read = numbers.settled_mark().map(Read::Number);
            steps[*column] = Step { read: read.unwrap_or_default(), is_noted: read.is_none() };
        }
        self.labels.iter().for_each(|(column, _)| steps[*column].is_noted = true);
        Some(steps)
    }
}

impl Stride {
    /// Gives the number of rows, and moves `start` past them.
    #[inline(never)]
    fn gather(
        &mut self,
        (steps, separator): (&[Step], u8),
        times: &RowTimes,
        (bytes, end): (&[u8], usize),
        (start, most): (&mut usize, usize),
    ) -> usize {
        let (mut values, mut noted) = (self.values.iter_mut(), self.noted.iter_mut());
        let mut row = |mut at: usize| {
            let (mut time, mut follower) = (0, separator);
            for step in steps {
                let mut closer = separator;
                if follower != separator {
                    return None;
                }
                if bytes[at] <= b'"' {
                    at += usize::from(bytes[at] == b' ');
                    (at, closer) = if bytes[at] == b'"' { (at + 1, b'"') } else { (at, closer) };
                }
                let first = at;
                at = match step.read {
                    Read::Number(mark) => {
                        let (value, last) = number::settled(bytes, first, mark, closer)?;
                        *values.next()? = value;
                        last
                    }
                    Read::Unix => match number::run(bytes, first) {
                        (seconds @ 1_000_000_000.., 10) if bytes[first + 10] != b'.' => {
                            time = seconds * SECOND;
                            first + 10
                        }
                        _ => {
                            let (number, last) = number::settled(bytes, first, b'.', closer)?;
                            time = date::unix_time(number)?;
                            last
                        }
                    },
                    Read::Time(which) => {
                        let (part, length) = times.recall(which, &bytes[first..])?;
                        time += part;
                        first + length
                    }
                    Read::Nothing => cell_end(bytes, first, closer),
                };
                if step.is_noted {
                    *noted.next()? = (first, at);
                }
                if closer != separator {
                    at = (bytes[at] == closer).then_some(at + 1)?;
                }
                (follower, at) = (bytes[at], at + 1);
            }
            let is_crlf = follower == b'\r' && bytes[at] == b'\n';
            ((follower == b'\n' || is_crlf) && at < end)
                .then_some((time, at + usize::from(is_crlf)))
        };
        let mut rows = 0;
        while rows < most
            && *start < end
            && let Some((time, after)) = row(*start)
        {
            (self.times[rows], *start, rows) = (time, after, rows + 1);
        }
        rows
    }
}
