//! Runs a command without the interpreter's lock, and raises what goes wrong.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use rrdgraph::{Error, ErrorKind, Limits};
use rrdgraph_system::command::host;

/// Asking takes the interpreter's lock, so an everyday graph is over before the first time.
const BETWEEN_CHECKS: Duration = Duration::from_millis(50);

/// Lets Python's signal handlers run during long work, and ends the work if one raises.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    checked: Option<Instant>,
    raised: Option<PyErr>,
}

impl Interrupt {
    /// The limits for whatever is to run under [`call`](Self::call).
    pub fn limits(&self) -> Limits {
        let interrupt = self.clone();
        Limits::default().stop_when(move || interrupt.is_raised())
    }

    pub fn call<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> rrdgraph::Result<T> + Send,
    ) -> PyResult<T> {
        self.state().checked = Some(Instant::now());
        let result = py.detach(|| host::surviving(work));
        let raised = self.state().raised.take();
        match raised {
            Some(raised) => Err(raised),
            None => result.map_err(|error| exception(py, &error)),
        }
    }

    fn is_raised(&self) -> bool {
        let mut state = self.state();
        if state.raised.is_some() || state.checked.is_none_or(|at| at.elapsed() < BETWEEN_CHECKS) {
            return state.raised.is_some();
        }
        // Whoever holds the interpreter's lock may be waiting for this one.
        drop(state);
        let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
        state = self.state();
        state.checked = Some(Instant::now());
        state.raised = state.raised.take().or(raised);
        state.raised.is_some()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// An `OperationalError`.
pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let kind = match error.kind() {
        ErrorKind::Usage => "usage",
        ErrorKind::NotFound => "not found",
        ErrorKind::Limit => "limit",
        ErrorKind::Input => "input",
        ErrorKind::Io => "io",
        _ => "internal",
    };
    let position = error.position().map(|(text, span)| {
        let characters = |end| text.get(..end).unwrap_or(text).chars().count();
        (text, characters(span.start), characters(span.end))
    });
    let (message, whole) = (error.to_string(), format!("{error:#}"));
    let explanation = whole[message.len()..].trim_start_matches('\n');
    let details = (&message, kind, position, Vec::from_iter(error.hints()), explanation);
    let made =
        py.import("rrdgraph._errors").and_then(|errors| errors.call_method1("failure", details));
    made.map_or_else(|failure| failure, PyErr::from_value)
}
