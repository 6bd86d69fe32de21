//! What the server knows of its folder, kept in memory.
//!
//! Nothing watches the disk. A request that finds the knowledge old has it made anew on a thread of
//! its own, and waits a moment for that. A small tree is so always current; a large one is answered
//! from what was last known, marked as `refreshing`.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_system::command::host::surviving;
use rrdgraph_system::sync::{STACK_BYTES, lock};

const MOMENT: Duration = Duration::from_millis(30);
/// A value serves this many times as long as it took to make, which bounds the share of time spent so.
const KEEPS: u32 = 10;

/// Is given the last value, if there is one.
type Maker<T> = Box<dyn Fn(Option<&T>) -> Result<T> + Send + Sync>;

pub struct Renewed<T> {
    make: Maker<T>,
    state: Mutex<State<T>>,
    made: Condvar,
}

struct State<T> {
    latest: Option<(Result<Arc<T>>, Instant)>,
    is_making: bool,
}

impl<T: Send + Sync + 'static> Renewed<T> {
    /// Nothing is made before it is asked for.
    pub fn new(make: impl Fn(Option<&T>) -> Result<T> + Send + Sync + 'static) -> Arc<Self> {
        let state = Mutex::new(State { latest: None, is_making: false });
        Arc::new(Self { make: Box::new(make), state, made: Condvar::new() })
    }

    /// The latest value, and whether a newer one is on its way.
    pub fn get(self: &Arc<Self>, limits: &Limits) -> Result<(Arc<T>, bool)> {
        loop {
            if let Some(found) = self.get_within(MOMENT)? {
                return Ok(found);
            }
            limits.check()?;
        }
    }

    /// The same, or nothing if the first is not made within `patience`.
    pub fn get_within(self: &Arc<Self>, patience: Duration) -> Result<Option<(Arc<T>, bool)>> {
        let state = self.renew();
        let patience = if state.latest.is_some() { MOMENT } else { patience };
        let waited = self.made.wait_timeout_while(state, patience, |state| state.is_making);
        let state = waited.unwrap_or_else(PoisonError::into_inner).0;
        let latest = state.latest.as_ref().map(|(latest, _)| latest.clone()).transpose()?;
        Ok(latest.map(|latest| (latest, state.is_making)))
    }

    /// The latest value, however old.
    pub fn peek(&self) -> Option<Arc<T>> {
        lock(&self.state).latest.as_ref()?.0.clone().ok()
    }

    /// Begins a new value if one is due.
    pub fn begin(self: &Arc<Self>) {
        drop(self.renew());
    }

    fn renew(self: &Arc<Self>) -> MutexGuard<'_, State<T>> {
        let mut state = lock(&self.state);
        if state.is_making
            || state.latest.as_ref().is_some_and(|(_, until)| Instant::now() < *until)
        {
            return state;
        }
        let (kept, before) =
            (self.clone(), state.latest.as_ref().and_then(|(it, _)| it.clone().ok()));
        let make = move || {
            let started = Instant::now();
            let value = surviving(|| (kept.make)(before.as_deref())).map(Arc::new);
            let latest = Some((value, started + started.elapsed() * KEEPS));
            let _old =
                std::mem::replace(&mut *lock(&kept.state), State { latest, is_making: false });
            kept.made.notify_all();
        };
        state.is_making = thread::Builder::new().stack_size(STACK_BYTES).spawn(make).is_ok();
        state
    }
}
