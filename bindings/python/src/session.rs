//! The commands.

use std::ffi::OsString;

use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use rrdgraph::{Context, Script, reading};
use rrdgraph_system::context::Hosted;

use crate::call::Interrupt;
use crate::convert::{self, Keys};
use crate::dataset::Dataset;
use crate::series::Frame;

/// Keeps fonts and connections from one call to the next.
#[pyclass(frozen, module = "rrdgraph._native")]
pub struct Session(Context);

type Words = Vec<OsString>;
/// Each with the name that stands for it in the place of a file.
type Sources<'py> = Vec<(String, PyRefMut<'py, Frame>)>;
/// The start, end and step of some rows.
type Span = (i64, i64, i64);
/// Its span, its rows' times if the span does not tell them, its legends and its rows.
type Export<'py> = (Span, Vec<i64>, Vec<Bound<'py, PyString>>, Bound<'py, PyList>);

#[pymethods]
impl Session {
    #[new]
    fn new() -> Self {
        Self(Context::from_env())
    }

    fn graph<'py>(&self, py: Python<'py>, words: Words, sources: Sources) -> PyResult<Keys<'py>> {
        convert::keys(py, &self.run(py, sources, |context| rrdgraph::graph(words, context))?)
    }

    fn xport<'py>(&self, py: Python<'py>, words: Words, sources: Sources) -> PyResult<Export<'py>> {
        let table = self.run(py, sources, |context| rrdgraph::xport(words, context))?;
        let times = || table.rows().map(|(time, _)| time);
        let is_even =
            (1..).zip(times()).all(|(row, time)| time == table.start() + row * table.step());
        Ok((
            (table.start(), table.end(), table.step()),
            if is_even { Vec::new() } else { times().collect() },
            convert::legends(py, &table)?,
            convert::rows(py, table.rows().map(|(_, row)| row))?,
        ))
    }

    fn load(&self, py: Python<'_>, words: Words, sources: Sources) -> PyResult<Dataset> {
        let (context, interrupt) = self.prepare(sources);
        let dataset = interrupt.call(py, || Script::parse(words, &context)?.load())?;
        Ok(Dataset { dataset, interrupt })
    }

    fn fetch<'py>(
        &self,
        py: Python<'py>,
        words: Words,
    ) -> PyResult<(Span, Vec<String>, Bound<'py, PyList>)> {
        let fetch = self.read(py, |context| reading::fetch(words, context))?;
        let rows = convert::rows(py, fetch.rows().map(|(_, row)| row))?;
        Ok(((fetch.start, fetch.end, fetch.step), fetch.names, rows))
    }

    fn info<'py>(&self, py: Python<'py>, words: Words) -> PyResult<Keys<'py>> {
        convert::keys(py, &self.read(py, |context| reading::info(words, context))?)
    }

    fn first(&self, py: Python<'_>, words: Words) -> PyResult<i64> {
        self.read(py, |context| reading::first(words, context))
    }

    fn last(&self, py: Python<'_>, words: Words) -> PyResult<i64> {
        self.read(py, |context| reading::last(words, context))
    }

    fn lastupdate(&self, py: Python<'_>, words: Words) -> PyResult<(i64, Vec<(String, String)>)> {
        let update = self.read(py, |context| reading::lastupdate(words, context))?;
        Ok((update.time, update.inputs))
    }

    fn dump(&self, py: Python<'_>, words: Words) -> PyResult<()> {
        self.read(py, |context| reading::dump(words, context, std::io::stdout()))
    }

    fn files(&self, py: Python<'_>, words: Words) -> PyResult<Vec<OsString>> {
        let paths = self.read(py, |context| reading::list(words, context))?;
        Ok(paths.into_iter().map(Into::into).collect())
    }
}

impl Session {
    /// The environment is read here, while the interpreter's lock keeps Python from changing it.
    fn prepare(&self, sources: Sources) -> (Context, Interrupt) {
        let interrupt = Interrupt::default();
        let context = self.0.renewed().with_limits(interrupt.limits());
        if sources.is_empty() {
            return (context, interrupt);
        }
        (
            context.with_frames(
                sources.into_iter().map(|(name, mut frame)| (name, frame.take())).collect(),
            ),
            interrupt,
        )
    }

    fn run<T: Send>(
        &self,
        py: Python<'_>,
        sources: Sources,
        command: impl FnOnce(&Context) -> rrdgraph::Result<T> + Send,
    ) -> PyResult<T> {
        let (context, interrupt) = self.prepare(sources);
        interrupt.call(py, || command(&context))
    }

    fn read<T: Send>(
        &self,
        py: Python<'_>,
        command: impl FnOnce(&Context) -> rrdgraph::Result<T> + Send,
    ) -> PyResult<T> {
        self.run(py, Vec::new(), command)
    }
}
