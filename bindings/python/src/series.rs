//! Series from memory.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

#[pyclass(frozen, from_py_object, module = "rrdgraph._native")]
#[derive(Clone)]
pub struct Series(pub rrdgraph::Series);

#[pymethods]
impl Series {
    /// From the bytes of 64-bit integers and of doubles.
    #[new]
    fn new(py: Python<'_>, times: &[u8], values: &[u8]) -> PyResult<Self> {
        let series = py.detach(|| {
            let times = Vec::from_iter(times.as_chunks().0.iter().copied().map(i64::from_ne_bytes));
            let values = values.as_chunks().0.iter().copied().map(f64::from_ne_bytes);
            rrdgraph::Series::new(&times, Vec::from_iter(values))
        });
        series.map(Self).map_err(|error| PyValueError::new_err(error.to_string()))
    }
}
