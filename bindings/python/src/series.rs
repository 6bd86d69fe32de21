//! Tables in memory, which Python fills a block at a time so that no second copy of them is ever made.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rrdgraph_base::time::Unit;
use rrdgraph_base::track::{SECOND, Side, Stamps};
use rrdgraph_base::{keyword, memory};

use crate::call::exception;

#[pyclass(module = "rrdgraph._native")]
pub struct Frame(rrdgraph_csv::Frame);

#[pymethods]
impl Frame {
    /// `is_local` says that its times are what a clock on the wall showed. With `period`, they name such.
    #[new]
    fn new(is_local: bool, period: Option<&str>, are_ends: bool) -> Self {
        let period = period.and_then(|name| keyword::find(&Unit::PERIODS, name));
        let times = rrdgraph_csv::Times { is_local, period, ..Default::default() };
        Self(rrdgraph_csv::Frame {
            times,
            columns: Vec::new(),
            side: are_ends.then_some(Side::End),
        })
    }

    /// From the bytes of 64-bit integers, which are milliseconds.
    fn add_times(&mut self, py: Python<'_>, times: &[u8], total: usize) -> PyResult<()> {
        add(&mut self.0.times.starts, py, times, total)
    }

    /// The same for the ends of intervals.
    fn add_ends(&mut self, py: Python<'_>, times: &[u8], total: usize) -> PyResult<()> {
        add(self.0.times.ends.get_or_insert_default(), py, times, total)
    }

    fn add_column(&mut self, py: Python<'_>, name: String, count: usize) -> PyResult<()> {
        let times = self.0.times.starts.len();
        if count != times {
            return Err(PyValueError::new_err(format!(
                "there are {count} values for {times} times"
            )));
        }
        self.0
            .columns
            .push((name, memory::with_capacity(count).map_err(|error| exception(py, &error))?));
        Ok(())
    }

    /// From the bytes of doubles, to the last column.
    fn add_values(&mut self, values: &[u8]) {
        if let Some((_, column)) = self.0.columns.last_mut() {
            let room = column.capacity() - column.len();
            column.extend(values.as_chunks().0.iter().take(room).copied().map(f64::from_ne_bytes));
        }
    }
}

impl Frame {
    /// Leaves it empty.
    pub fn take(&mut self) -> rrdgraph_csv::Frame {
        std::mem::take(&mut self.0)
    }
}

fn add(stamps: &mut Stamps, py: Python<'_>, times: &[u8], total: usize) -> PyResult<()> {
    let times = Vec::from_iter(times.as_chunks().0.iter().copied().map(i64::from_ne_bytes));
    if let Some(far) = times.iter().find(|&&time| !Stamps::can_hold(time)) {
        return Err(PyValueError::new_err(format!(
            "the time {} is out of range; times are seconds since 1970",
            far / SECOND
        )));
    }
    stamps.extend(&times, total).map_err(|error| exception(py, &error))
}
