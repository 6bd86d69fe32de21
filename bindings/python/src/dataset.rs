//! A graph whose data is loaded.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyString};
use rrdgraph::Format;

use crate::call::Interrupt;
use crate::convert;

#[pyclass(frozen, module = "rrdgraph._native")]
pub struct Dataset {
    pub dataset: rrdgraph::Dataset,
    /// The one that the dataset's limits ask.
    pub interrupt: Interrupt,
}

/// The bytes of each row's time in milliseconds, the legends, and the bytes of the cells row by row.
type Columns<'py> = (Bound<'py, PyByteArray>, Vec<Bound<'py, PyString>>, Bound<'py, PyByteArray>);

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
        let (rows, width) = (table.rows().len(), table.legends().len());
        let times = packed(py, rows, table.milliseconds().map(i64::to_ne_bytes))?;
        let cells = packed(
            py,
            rows * width,
            table.rows().flat_map(|(_, row)| row).map(|cell| cell.to_ne_bytes()),
        )?;
        Ok((times, convert::legends(py, &table)?, cells))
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

fn packed(
    py: Python<'_>,
    count: usize,
    items: impl Iterator<Item = [u8; 8]>,
) -> PyResult<Bound<'_, PyByteArray>> {
    PyByteArray::new_with(py, 8 * count, |bytes| {
        bytes.as_chunks_mut().0.iter_mut().zip(items).for_each(|(place, item)| *place = item);
        Ok(())
    })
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
