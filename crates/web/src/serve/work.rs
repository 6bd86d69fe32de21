//! Runs the work of requests off the thread that speaks HTTP, within bounds.
//!
//! A request waits for its turn before it has a thread or any memory. What a graph costs is not
//! known until it is drawn, so each begins in the lane of small work, under limits that everyday
//! graphs meet. One that outgrows them gives back all it has, waits in the lane of large work and
//! begins again. Small graphs therefore never queue behind large ones, and the lanes' widths and
//! limits bound the server's memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use rrdgraph_base::limits::Limits;
use rustix::time::{ClockId, clock_gettime};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Instant, timeout, timeout_at};

use super::problem::Problem;
use super::reply::Reply;
use rrdgraph_system::command::host::surviving;

const SMALL: Allowance = Allowance {
    memory: 4_000_000,
    effort: 0.01,
    pixels: 4_000_000,
    processor: Some(Duration::from_millis(100)),
};
const LARGE: Allowance =
    Allowance { memory: 64_000_000, effort: 0.25, pixels: 16_000_000, processor: None };

/// How long work that was stopped has to say what it was waiting for.
const LAST_WORDS: Duration = Duration::from_millis(250);

type Answer = Result<Reply, Problem>;
type Work = Arc<dyn Fn(Limits) -> Answer + Send + Sync>;

#[derive(Clone, Copy)]
struct Allowance {
    memory: usize,
    effort: f64,
    pixels: u64,
    /// Waiting for a disk or for Prometheus does not count.
    processor: Option<Duration>,
}

pub struct Workers {
    places: Arc<Semaphore>,
    capacity: usize,
    lanes: [(Arc<Semaphore>, Allowance); 2],
    timeout: Duration,
    /// The likeliest way out for a request that takes too long.
    advice: &'static str,
}

/// Stops the work when dropped, as it is when the client leaves.
#[derive(Default)]
struct Stop(Arc<AtomicBool>);

impl Workers {
    /// So many `small` and `large` requests run at once. `queue` more than the large are admitted.
    pub fn new(
        [small, large]: [usize; 2],
        queue: usize,
        timeout: Duration,
        advice: &'static str,
    ) -> Self {
        let (capacity, turns) = (large + queue, |count| Arc::new(Semaphore::new(count)));
        let lanes = [(turns(small), SMALL), (turns(large), LARGE)];
        Self { places: turns(capacity), capacity, lanes, timeout, advice }
    }

    /// The requests whose work has not ended.
    pub fn admitted(&self) -> usize {
        self.capacity - self.places.available_permits()
    }

    /// The limits that `work` gets end it at the deadline, or when this future is dropped.
    pub async fn run(&self, work: impl Fn(Limits) -> Answer + Send + Sync + 'static) -> Answer {
        let place = Arc::new(self.places.clone().try_acquire_owned().map_err(|_| Problem::busy())?);
        let (work, deadline): (Work, _) = (Arc::new(work), Instant::now() + self.timeout);
        for (turns, allowance) in &self.lanes {
            let Ok(Ok(turn)) = timeout_at(deadline, turns.clone().acquire_owned()).await else {
                break;
            };
            let stop = Stop::default();
            let mut task = tokio::task::spawn_blocking({
                let (work, allowance, stop) = (work.clone(), *allowance, stop.0.clone());
                let held: (_, OwnedSemaphorePermit) = (place.clone(), turn);
                move || (allowance.attempt(&work, stop), drop(held)).0
            });
            match timeout_at(deadline, &mut task).await {
                Ok(ended) => match ended.map_err(Problem::internal)? {
                    Some(answer) => return answer,
                    None => continue,
                },
                Err(_) => drop(stop),
            }
            return Err(match timeout(LAST_WORDS, task).await {
                Ok(Ok(Some(Err(problem)))) if problem.kind == "upstream" => problem,
                _ => Problem::deadline(self.timeout).hint(self.advice),
            });
        }
        Err(Problem::busy())
    }
}

/// For a look at all files, which no request waits for: those of large work, without a deadline.
pub fn survey_limits() -> Limits {
    LARGE.limits(Limits::default())
}

impl Allowance {
    fn limits(self, mut limits: Limits) -> Limits {
        (limits.memory, limits.effort, limits.pixels) = (self.memory, self.effort, self.pixels);
        limits
    }

    /// Nothing if the work is too large for a small allowance.
    fn attempt(self, work: &Work, stop: Arc<AtomicBool>) -> Option<Answer> {
        let (own_thread, started, used_before) =
            (thread::current().id(), std::time::Instant::now(), processor_time());
        let is_overdrawn = Arc::new(AtomicBool::new(false));
        let noted = is_overdrawn.clone();
        let must_stop = move || {
            // The wall clock is the cheaper to ask.
            if let Some(most) = self.processor
                && started.elapsed() > most
                && thread::current().id() == own_thread
                && processor_time() - used_before > most
            {
                noted.store(true, Relaxed);
            }
            stop.load(Relaxed) || noted.load(Relaxed)
        };
        let limits = self.limits(Limits::default().stop_when(must_stop));
        let answer = surviving(|| Ok(work(limits))).unwrap_or_else(|panic| Err(panic.into()));
        let kind = answer.as_ref().map_or_else(|problem| Some(problem.kind), Reply::failure_kind);
        let is_outgrown = self.processor.is_some() && kind == Some("limit");
        (!is_outgrown && !is_overdrawn.load(Relaxed)).then_some(answer)
    }
}

impl Drop for Stop {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// That of the calling thread.
fn processor_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use super::*;

    const LONG: Duration = Duration::from_secs(600);

    async fn until(holds: impl Fn() -> bool) {
        while !holds() {
            tokio::time::sleep(Duration::from_millis(2)).await;
        }
    }

    fn quick(_: Limits) -> Answer {
        Ok(Reply::json(&7))
    }

    fn status(answer: Answer) -> u16 {
        answer.map_or_else(|problem| problem.status.as_u16(), |_| 200)
    }

    /// Works until it is stopped, and counts how often it began.
    fn endless(starts: Arc<AtomicUsize>) -> impl Fn(Limits) -> Answer {
        move |limits| {
            starts.fetch_add(1, Relaxed);
            loop {
                limits.check()?;
            }
        }
    }

    #[tokio::test]
    async fn a_panic_ends_only_its_own_request() {
        let workers = Workers::new([1, 1], 0, LONG, "");
        let problem = workers.run(|_| panic!("/secret")).await.err().unwrap();
        assert_eq!(problem.status, 500);
        assert!(!problem.message.contains("secret"));
        assert_eq!(status(workers.run(quick).await), 200);
    }

    #[tokio::test]
    async fn work_ends_at_the_deadline() {
        let workers = Workers::new([1, 1], 0, Duration::from_millis(30), "");
        assert_eq!(status(workers.run(endless(Arc::default())).await), 504);
        until(|| workers.admitted() == 0).await;
    }

    #[tokio::test]
    async fn large_requests_wait_without_a_thread_and_small_ones_pass_them() {
        let workers = Arc::new(Workers::new([1, 1], 2, LONG, ""));
        let start = |starts: &Arc<AtomicUsize>| {
            let (workers, work) = (workers.clone(), endless(starts.clone()));
            tokio::spawn(async move { status(workers.run(work).await) })
        };
        let [first, second]: [Arc<AtomicUsize>; 2] = Default::default();
        let running = start(&first);
        until(|| first.load(Relaxed) == 2).await;
        let waiting = start(&second);
        until(|| second.load(Relaxed) == 1).await;
        assert_eq!(status(workers.run(quick).await), 200);
        assert_eq!(second.load(Relaxed), 1, "both large ones ran at once");

        running.abort();
        until(|| second.load(Relaxed) == 2).await;
        waiting.abort();
        until(|| workers.admitted() == 0).await;
    }
}
