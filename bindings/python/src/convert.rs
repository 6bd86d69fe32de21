//! Results as Python's objects.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};
use rrdgraph::{Info, Table, Value};

/// Keys with their values, in order.
pub type Keys<'py> = Vec<(String, Bound<'py, PyAny>)>;

/// Bytes that are not UTF-8 come back as the surrogates that `os.fsencode` understands.
pub fn text<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyString>> {
    match str::from_utf8(bytes) {
        Ok(text) => Ok(PyString::new(py, text)),
        Err(_) => {
            PyString::from_encoded_object(&PyBytes::new(py, bytes), None, Some(c"surrogateescape"))
        }
    }
}

pub fn known(value: f64) -> Option<f64> {
    (!value.is_nan()).then_some(value)
}

pub fn keys<'py>(py: Python<'py>, info: &Info) -> PyResult<Keys<'py>> {
    let object = |value: &Value| match value {
        Value::Integer(integer) => integer.into_bound_py_any(py),
        Value::Real(real) => known(*real).into_bound_py_any(py),
        Value::Text(bytes) => text(py, bytes).map(Bound::into_any),
        Value::Blob(bytes) => Ok(PyBytes::new(py, bytes).into_any()),
        _ => Ok(py.None().into_bound(py)),
    };
    info.iter().map(|(key, value)| Ok((key.to_owned(), object(value)?))).collect()
}

/// A list of tuples, with None for unknown.
pub fn rows<'py, 'a>(
    py: Python<'py>,
    rows: impl Iterator<Item = &'a [f64]>,
) -> PyResult<Bound<'py, PyList>> {
    const ROWS_BETWEEN_CHECKS: usize = 1 << 14;
    let list = PyList::empty(py);
    for (index, row) in rows.enumerate() {
        if index.is_multiple_of(ROWS_BETWEEN_CHECKS) {
            py.check_signals()?;
        }
        list.append(PyTuple::new(py, row.iter().copied().map(known))?)?;
    }
    Ok(list)
}

pub fn legends<'py>(py: Python<'py>, table: &Table) -> PyResult<Vec<Bound<'py, PyString>>> {
    table.legends().map(|legend| text(py, legend)).collect()
}
