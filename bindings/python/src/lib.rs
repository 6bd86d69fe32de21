//! `rrdgraph._native`, the module under the Python package.
//!
//! It only converts: the package's Python half gives things their documented shapes. Every command
//! goes through [`call`], which lets other threads run, notices Ctrl-C and turns any failure into
//! an exception.

#![forbid(unsafe_code)]

mod call;
mod convert;
mod dataset;
mod series;
mod session;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: rrdgraph_system::heap::Allocator = rrdgraph_system::heap::Allocator;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::process::ExitCode;

    use pyo3::prelude::*;
    use rrdgraph::compare::{Allowance, Comparison, Options, Picture};

    use crate::call::Interrupt;
    #[pymodule_export]
    use crate::{dataset::Dataset, series::Frame, session::Session};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    /// Unless two pictures are alike, how they differ, in words and as a PNG.
    #[pyfunction]
    fn compare(
        py: Python<'_>,
        expected: &[u8],
        actual: &[u8],
        tolerance: u8,
        max_pixels: u64,
    ) -> PyResult<Option<(String, Vec<u8>)>> {
        let options =
            Options { tolerance, max_pixels: Allowance::Pixels(max_pixels), ..Options::default() };
        Interrupt::default().call(py, || {
            let (expected, actual) = (Picture::decode(expected)?, Picture::decode(actual)?);
            let comparison = Comparison::new(&expected, &actual, &options);
            if comparison.passes() {
                return Ok(None);
            }
            Ok(Some((comparison.to_string(), comparison.sheet()?.to_png())))
        })
    }

    /// Runs the `rrdgraph` program, and gives its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        let ended = py.detach(|| rrdgraph_cli::run(arguments.into_iter()));
        (0..=u8::MAX).find(|&status| ExitCode::from(status) == ended).unwrap_or(1)
    }
}
