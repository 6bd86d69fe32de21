//! Takes an archive's rows as they are read, and keeps only what they reduce to.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::memory;
use rrdgraph_base::series::{UNKNOWN, align_down, align_up, canonical};

use super::{Fetched, Reducer, Reduction, Request, Running};

/// An answer that is all unknown until rows are put into it.
pub struct Sink<'a> {
    layout: Layout<'a>,
    /// Cells in a row of the archive.
    width: usize,
    columns: Vec<Result<Column>>,
    rows_read: u64,
    limits: Limits,
}

/// How the archive's rows lie in the answer's.
#[derive(Clone, Copy)]
struct Layout<'a> {
    /// The requested range, in whole rows of the archive.
    start: i64,
    end: i64,
    step: i64,
    by: Reducer,
    grid: Grid<'a>,
}

#[derive(Clone, Copy)]
enum Grid<'a> {
    Even {
        start: i64,
        end: i64,
        step: i64,
    },
    /// Only the time `from..to` counts.
    Periods {
        bounds: &'a [i64],
        from: i64,
        to: i64,
    },
}

struct Column {
    /// The data source's place in a row of the archive.
    place: usize,
    values: Vec<f64>,
    /// Empty unless the rows are periods.
    known_seconds: Vec<i64>,
    /// The row that was last added to, and what has been gathered for it.
    open: (usize, Running),
}

impl<'a> Sink<'a> {
    /// Makes room for the answer from an archive with this `step` and these data sources.
    pub fn new(
        request: &Request<'a>,
        step: i64,
        sources: &[impl AsRef<str>],
        limits: &Limits,
    ) -> Result<Self> {
        let places: Vec<_> = request.names.iter().map(|name| request.find(name, sources)).collect();
        let width = sources.len();
        let layout = Layout::new(request, step)?;
        let (rows, periods) = match layout.grid {
            Grid::Even { start, end, step } => (((end - start) / step) as u64, 0),
            Grid::Periods { bounds, .. } => (bounds.len() as u64 - 1, bounds.len() - 1),
        };
        limits.check_values(rows.saturating_mul(places.len() as u64))?;
        let mut columns = Vec::with_capacity(places.len());
        for place in places {
            columns.push(match place {
                Ok(place) => Ok(Column {
                    place,
                    values: memory::filled(rows as usize, UNKNOWN)?,
                    known_seconds: memory::filled(periods, 0)?,
                    open: (0, layout.by.begin()),
                }),
                Err(error) => Err(error),
            });
        }
        Ok(Self { layout, width, columns, rows_read: 0, limits: limits.clone() })
    }

    /// When the archive's first wanted row begins. That is row 0 to [`put`](Self::put).
    pub fn start(&self) -> i64 {
        self.layout.start
    }

    /// When its last wanted row ends.
    pub fn end(&self) -> i64 {
        self.layout.end
    }

    /// How many of its rows are wanted.
    pub fn rows(&self) -> u64 {
        ((self.end() - self.start()) / self.layout.step) as u64
    }

    /// Fails if putting this many rows would take too long.
    pub fn expect(&self, rows: u64) -> Result<()> {
        self.limits.check_reading(self.values_in(rows))
    }

    /// Takes whole rows from `first` on, each with a cell for every data source, in this machine's
    /// byte order. Rows come oldest first, in runs of any length; those that never come are unknown.
    pub fn put(&mut self, first: u64, cells: &[[u8; 8]]) {
        self.put_cells(first, cells, |&cell| f64::from_ne_bytes(cell));
    }

    /// The same for cells that are numbers.
    pub fn put_values(&mut self, first: u64, cells: &[f64]) {
        self.put_cells(first, cells, |&cell| cell);
    }

    fn put_cells<C>(&mut self, first: u64, cells: &[C], value: impl Fn(&C) -> f64 + Copy) {
        let Self { layout, width, .. } = *self;
        let rows = (cells.len().checked_div(width).unwrap_or(0) as u64)
            .min(self.rows().saturating_sub(first));
        if rows == 0 {
            return;
        }
        self.rows_read += rows;
        let time = layout.start + first as i64 * layout.step;
        for column in self.columns.iter_mut().flatten() {
            let place = column.place;
            let stretch = |skipped: usize, count: usize| {
                let rows = cells[skipped * width..][..count * width].chunks_exact(width);
                rows.map(move |row| value(&row[place]))
            };
            match layout.grid {
                Grid::Even { start, step, .. } => {
                    column.add_evenly(&layout, (start, step), time, rows as usize, stretch);
                }
                Grid::Periods { bounds, from, to } => {
                    column.add_to_periods(
                        &layout,
                        (bounds, from, to),
                        time,
                        rows as usize,
                        stretch,
                    );
                }
            }
        }
    }

    pub fn finish(self) -> Fetched {
        let Layout { step: archive_step, grid, .. } = self.layout;
        let (start, end, step) = match grid {
            Grid::Even { start, end, step } => (start, end, step),
            Grid::Periods { bounds, .. } => (bounds[0], bounds[bounds.len() - 1], archive_step),
        };
        let values_read = self.values_in(self.rows_read);
        let (mut columns, mut known_seconds) = (Vec::with_capacity(self.columns.len()), Vec::new());
        for mut column in self.columns {
            if let Grid::Periods { .. } = grid {
                let known = column.as_mut().map(|it| std::mem::take(&mut it.known_seconds));
                known_seconds.push(known.unwrap_or_default());
            }
            columns.push(column.map(|column| column.values));
        }
        Fetched {
            start,
            end,
            step,
            columns,
            known_seconds,
            archive_step,
            base_step: None,
            values_read,
            finer: Vec::new(),
            last_update: None,
            warnings: Vec::new(),
        }
    }

    /// Passing over four cells takes about as long as reducing one.
    fn values_in(&self, rows: u64) -> u64 {
        rows.saturating_mul(self.columns.iter().flatten().count().max(self.width / 4) as u64)
    }
}

impl<'a> Layout<'a> {
    fn new(request: &Request<'a>, step: i64) -> Result<Self> {
        let (start, end) = request.range_at(step)?;
        let even = |least: i64| {
            let step = align_up(least.max(1), step);
            Grid::Even { start: align_down(start, step), end: align_up(end, step), step }
        };
        let (by, grid) = match request.reduction {
            Reduction::None => (Reducer::Last, even(step)),
            Reduction::Step { least, by } => (by, even(least)),
            Reduction::Periods { bounds, by } => {
                let bounds = if bounds.is_empty() { &[0] } else { bounds };
                (by, Grid::Periods { bounds, from: request.start, to: request.end })
            }
        };
        Ok(Self { start, end, step, by, grid })
    }
}

impl Column {
    /// Adds `count` rows that begin at `time`. `stretch(skipped, count)` gives some of them.
    fn add_evenly<I: Iterator<Item = f64>>(
        &mut self,
        layout: &Layout,
        (start, step): (i64, i64),
        time: i64,
        count: usize,
        stretch: impl Fn(usize, usize) -> I,
    ) {
        let mut row = ((time - start) / step) as usize;
        if step == layout.step && layout.by != Reducer::Total {
            let slots = self.values[row..].iter_mut();
            return slots.zip(stretch(0, count)).for_each(|(slot, new)| *slot = canonical(new));
        }
        let per_row = step / layout.step;
        let (mut done, mut room) = (0, per_row - (time - start) % step / layout.step);
        while done < count {
            let taken = room.min((count - done) as i64) as usize;
            let begins = start + row as i64 * step;
            if layout.start <= begins && begins + step <= layout.end {
                let running = self.running(row, layout.by);
                running.add(stretch(done, taken));
                self.values[row] = running.result(layout.step);
            }
            (row, done, room) = (row + 1, done + taken, per_row);
        }
    }

    /// The same for periods, in which a value counts once for each of its seconds there.
    fn add_to_periods<I: Iterator<Item = f64>>(
        &mut self,
        &Layout { step, by, .. }: &Layout,
        (bounds, from, to): (&[i64], i64, i64),
        time: i64,
        count: usize,
        stretch: impl Fn(usize, usize) -> I,
    ) {
        let (from, to) = (from.max(time), to.min(time + count as i64 * step));
        let first = bounds.partition_point(|&bound| bound <= from).saturating_sub(1);
        let parts = bounds[first..].windows(2).map(|pair| (pair[0].max(from), pair[1].min(to)));
        for (period, (begins, ends)) in (first..).zip(parts).take_while(|(_, it)| it.0 < to) {
            let rows = (begins - time) / step..(ends - time + step - 1) / step;
            let values = stretch(rows.start as usize, (rows.end - rows.start) as usize);
            let running = self.running(period, by);
            for (start, value) in rows.map(|row| time + row * step).zip(values) {
                running.add_times(value, ends.min(start + step) - begins.max(start));
            }
            (self.values[period], self.known_seconds[period]) =
                (running.result(1), running.count());
        }
    }

    fn running(&mut self, row: usize, by: Reducer) -> &mut Running {
        if self.open.0 != row {
            self.open = (row, by.begin());
        }
        &mut self.open.1
    }
}
