//! Runs the work of requests off the thread that speaks HTTP, within bounds.
//!
//! A bounded number of requests are admitted, and each soon starts on one of the [`Threads`].
//! What a graph costs is not known until it is drawn, so it is measured: one that has used more
//! than a small graph's share of a processor stops, inside [`Limits::check`], and waits for one of
//! a few turns. Small graphs therefore never queue behind large ones.

use std::sync::{Arc, OnceLock};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use rrdgraph_base::limits::Limits;
use rustix::time::{ClockId, clock_gettime};
use tokio::runtime::Handle;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};

use super::problem::Problem;
use super::threads::Threads;
use crate::command::host::surviving;

/// The processor time that a request may use before it needs a turn.
const SMALL: Duration = Duration::from_millis(20);

const MEMORY: usize = 64_000_000;
const EFFORT: f64 = 0.25;
const PIXELS: u64 = 16_000_000;

pub struct Workers {
    threads: Threads,
    places: Arc<Semaphore>,
    capacity: usize,
    turns: Arc<Semaphore>,
    timeout: Duration,
}

/// What a running request knows of its standing.
struct Ticket {
    /// Closes when nobody waits for the answer any more.
    wanted: watch::Receiver<()>,
    turns: Arc<Semaphore>,
    turn: OnceLock<OwnedSemaphorePermit>,
    runtime: Handle,
    thread: ThreadId,
    started: Instant,
    used_before: Duration,
}

impl Workers {
    /// `jobs` large requests run at once, and `queue` more requests are admitted.
    pub fn new(jobs: usize, queue: usize, timeout: Duration) -> Self {
        let capacity = jobs + queue;
        let [places, turns] = [capacity, jobs].map(|count| Arc::new(Semaphore::new(count)));
        Self { threads: Threads::start(jobs), places, capacity, turns, timeout }
    }

    /// The requests whose work has not ended.
    pub fn admitted(&self) -> usize {
        self.capacity - self.places.available_permits()
    }

    /// The limits that `work` gets end it at the deadline, or when this future is dropped.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Limits) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let place = self.places.clone().try_acquire_owned().map_err(|_| Problem::busy())?;
        let (_waiting, wanted) = watch::channel(());
        let (turns, runtime) = (self.turns.clone(), Handle::current());
        let task = self.threads.run(move || {
            let _place = place;
            let ticket = Ticket::new(wanted, turns, runtime);
            let mut limits = Limits::default();
            (limits.memory, limits.effort, limits.pixels) = (MEMORY, EFFORT, PIXELS);
            surviving(|| Ok(work(limits.stop_when(move || ticket.is_over()))))?
        });
        match tokio::time::timeout(self.timeout, task).await {
            Ok(Ok(result)) => result,
            Ok(Err(lost)) => Err(Problem::internal(lost)),
            Err(_) => Err(Problem::deadline(self.timeout)),
        }
    }
}

impl Ticket {
    fn new(wanted: watch::Receiver<()>, turns: Arc<Semaphore>, runtime: Handle) -> Self {
        Self {
            wanted,
            turns,
            turn: OnceLock::new(),
            runtime,
            thread: thread::current().id(),
            started: Instant::now(),
            used_before: processor_time(),
        }
    }

    fn is_over(&self) -> bool {
        if self.turn.get().is_none() && self.is_large() {
            self.runtime.block_on(self.wait_for_turn());
        }
        self.wanted.has_changed().is_err()
    }

    /// Waiting for a disk or for Prometheus does not count. The wall clock is the cheaper to ask.
    fn is_large(&self) -> bool {
        self.started.elapsed() > SMALL
            && thread::current().id() == self.thread
            && processor_time() - self.used_before > SMALL
    }

    async fn wait_for_turn(&self) {
        let mut wanted = self.wanted.clone();
        tokio::select! {
            Ok(turn) = self.turns.clone().acquire_owned() => drop(self.turn.set(turn)),
            _ = wanted.changed() => {}
        }
    }
}

/// That of the calling thread.
fn processor_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    const LONG: Duration = Duration::from_secs(600);

    async fn until(holds: impl Fn() -> bool) {
        while !holds() {
            tokio::time::sleep(Duration::from_millis(2)).await;
        }
    }

    /// Works until it is stopped, and notes how much processor time that has been.
    fn endless(used: Arc<AtomicUsize>) -> impl FnOnce(Limits) -> Result<(), Problem> {
        move |limits| {
            let before = processor_time();
            loop {
                used.store((processor_time() - before).as_millis() as usize, Ordering::Relaxed);
                limits.check()?;
            }
        }
    }

    #[tokio::test]
    async fn a_panic_ends_only_its_own_request() {
        let workers = Workers::new(1, 0, LONG);
        let problem = workers.run::<()>(|_| panic!("/secret")).await.unwrap_err();
        assert_eq!(problem.status, 500);
        assert!(!problem.message.contains("secret"));
        assert_eq!(workers.run(|_| Ok(7)).await.unwrap(), 7);
    }

    #[tokio::test]
    async fn work_ends_at_the_deadline() {
        let workers = Workers::new(1, 0, Duration::from_millis(30));
        assert_eq!(workers.run(endless(Arc::default())).await.unwrap_err().status, 504);
        until(|| workers.admitted() == 0).await;
    }

    #[tokio::test]
    async fn large_requests_take_turns_and_small_ones_pass_them() {
        let workers = Arc::new(Workers::new(1, 2, LONG));
        let start = |used: &Arc<AtomicUsize>| {
            let (workers, work) = (workers.clone(), endless(used.clone()));
            tokio::spawn(async move { workers.run(work).await })
        };
        let passes = |used: &AtomicUsize, time| used.load(Ordering::Relaxed) >= time;
        let [first, second] = [Arc::default(), Arc::default()];
        let running = start(&first);
        until(|| passes(&first, 50)).await;
        let waiting = start(&second);
        until(|| passes(&second, 15) && passes(&first, 200)).await;
        assert!(!passes(&second, 50), "both ran at once");
        assert_eq!(workers.run(|_| Ok(7)).await.unwrap(), 7);

        running.abort();
        until(|| passes(&second, 50)).await;
        waiting.abort();
        until(|| workers.admitted() == 0).await;
    }
}
