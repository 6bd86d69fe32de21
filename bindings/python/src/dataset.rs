//! A graph whose data is loaded.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use rrdgraph::Format;

use crate::call::Interrupt;
use crate::convert;

#[pyclass(frozen, module = "rrdgraph._native")]
pub struct Dataset {
    pub dataset: rrdgraph::Dataset,
    /// The one that the dataset's limits ask.
    pub interrupt: Interrupt,
}

/// The time at which each row ends, the legends and the rows.
type Columns<'py> = (Vec<i64>, Vec<Bound<'py, PyString>>, Bound<'py, PyList>);

#[pymethods]
impl Dataset {
    fn prints(&self) -> Vec<String> {
        self.dataset.prints()
    }

    fn warnings(&self) -> Vec<String> {
        self.dataset.warnings().iter().map(ToString::to_string).collect()
    }

    fn legend(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        let drawing = self.interrupt.call(py, || self.dataset.draw(Format::Png))?;
        Ok(drawing.legend().iter().map(|entry| entry.text()).collect())
    }

    fn table<'py>(&self, py: Python<'py>) -> PyResult<Columns<'py>> {
        let table = self.interrupt.call(py, || self.dataset.table())?;
        let rows = convert::rows(py, table.rows().map(|(_, row)| row))?;
        Ok((table.rows().map(|(time, _)| time).collect(), convert::legends(py, &table)?, rows))
    }

    fn encode(&self, py: Python<'_>, format: &str) -> PyResult<Vec<u8>> {
        let format = named_format(format)?;
        self.interrupt.call(py, || self.dataset.draw(format)?.encode())
    }

    fn save(&self, py: Python<'_>, path: PathBuf, format: &str) -> PyResult<()> {
        let format = named_format(format)?;
        self.interrupt.call(py, || self.dataset.draw(format)?.save(path))
    }
}

fn named_format(name: &str) -> PyResult<Format> {
    match name {
        "png" => Ok(Format::Png),
        "svg" => Ok(Format::Svg),
        "pdf" => Ok(Format::Pdf),
        "eps" => Ok(Format::Eps),
        _ => Err(PyValueError::new_err(format!("'{name}' is not png, svg, pdf or eps"))),
    }
}
