//! Finds a thread for each request's work.
//!
//! A few regular threads take work from one queue. They keep their memory in the processor's
//! caches, which saves about a sixth of a small graph's time. But work can be long, or wait for a
//! disk or for Prometheus. So whatever they have not begun within a moment gets a spare thread.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, Weak};
use std::thread;
use std::time::Duration;

use crate::system::sync::{STACK_BYTES, lock};
use tokio::sync::oneshot;

const MOMENT: Duration = Duration::from_millis(10);
/// If the regular threads are this far behind, there is no point in waiting for them.
const BACKLOG: usize = 64;

/// The queue does not own its work, which so goes away with a request that is given up.
pub struct Threads(SyncSender<Weak<Job>>);

/// Whoever takes it first runs it.
struct Job(Mutex<Option<Box<dyn FnOnce() + Send>>>);

impl Threads {
    /// The regular threads end when this is dropped.
    pub fn start(count: usize) -> Self {
        let (queue, jobs) = mpsc::sync_channel(BACKLOG);
        let jobs = Arc::new(Mutex::new(jobs));
        for jobs in std::iter::repeat_n(jobs, count) {
            // If the system refuses a thread, the spare ones do its work.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drain(&jobs));
        }
        Self(queue)
    }

    /// `work` must not panic.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, oneshot::error::RecvError> {
        let (done, mut result) = oneshot::channel();
        let job = Arc::new(Job(Mutex::new(Some(Box::new(move || drop(done.send(work())))))));
        if self.0.try_send(Arc::downgrade(&job)).is_ok()
            && let Ok(result) = tokio::time::timeout(MOMENT, &mut result).await
        {
            return result;
        }
        if let Some(work) = job.take() {
            tokio::task::spawn_blocking(work);
        }
        result.await
    }
}

fn drain(jobs: &Mutex<Receiver<Weak<Job>>>) {
    let next = || lock(jobs).recv().ok();
    std::iter::from_fn(next).filter_map(|job| job.upgrade()?.take()).for_each(|work| work());
}

impl Job {
    fn take(&self) -> Option<Box<dyn FnOnce() + Send>> {
        lock(&self.0).take()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[tokio::test]
    async fn work_that_waits_holds_up_no_other() {
        let (threads, all_three) = (Threads::start(1), Arc::new(Barrier::new(3)));
        let meet = |number| {
            let all_three = all_three.clone();
            threads.run(move || (all_three.wait(), number).1)
        };
        assert_eq!(tokio::join!(meet(1), meet(2), meet(3)), (Ok(1), Ok(2), Ok(3)));
    }
}
