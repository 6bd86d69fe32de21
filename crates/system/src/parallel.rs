//! Works through a stream on several threads, with the effect of doing it on one.

use crate::sync::{STACK_BYTES, lock};
use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;

/// How far each thread may run ahead of a slow item. This bounds the memory.
const LEAD: usize = 32;

/// Waits for an item's turn, and delivers a part of its result. False after a failure.
pub type Early<'a, R> = &'a dyn Fn(R) -> bool;

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The results, in the order of the items.
pub fn map<T: Sync, R: Send>(items: &[T], threads: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let mut results = Vec::with_capacity(items.len());
    let keep = |result| {
        results.push(result);
        Ok::<_, Infallible>(())
    };
    let Ok(()) = for_each(items.iter(), threads, work, keep);
    results
}

/// The same on as many threads as are of use.
pub fn on_all_cores<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    // Finding out how many cores there are takes as long as a small piece of work.
    static CORES: LazyLock<usize> = LazyLock::new(cores);
    if items.len() < 2 {
        items.iter().map(work).collect()
    } else {
        map(items, items.len().min(*CORES), work)
    }
}

/// Runs `work` on each item, and gives `deliver` the results in order, until it fails.
pub fn for_each<T, R: Send, E: Send>(
    items: impl Iterator<Item = T> + Send,
    threads: usize,
    work: impl Fn(T) -> R + Sync,
    deliver: impl FnMut(R) -> Result<(), E> + Send,
) -> Result<(), E> {
    for_each_in_parts(items.map(|item| (None::<()>, item)), threads, |item, _| work(item), deliver)
}

/// The same for results that may be too large to hold: `work` can deliver parts [`Early`].
///
/// An item may claim a key. Those with the same key run one after another, in order.
pub fn for_each_in_parts<K: PartialEq + Send, T, R: Send, E: Send>(
    items: impl Iterator<Item = (Option<K>, T)> + Send,
    threads: usize,
    work: impl Fn(T, Early<R>) -> R + Sync,
    deliver: impl FnMut(R) -> Result<(), E> + Send,
) -> Result<(), E> {
    let items = Mutex::new(items.fuse().enumerate());
    let window = Window { slots: VecDeque::new(), first: 0, deliver, status: Ok(()), waiting: 0 };
    let queue = Queue { window: Mutex::new(window), moved: Condvar::new(), most: threads * LEAD };
    let next = || {
        let mut items = lock(&items);
        let (index, (key, item)) = items.next()?;
        queue.admit(key).map(|rival| (index, rival, item))
    };
    let serve = || {
        while let Some((index, rival, item)) = next() {
            rival.into_iter().for_each(|rival| queue.wait_for(rival));
            let result = work(item, &|part| queue.deliver_early(index, part));
            if queue.finish(index, result).is_none() {
                break;
            }
        }
    };
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, serve);
        // If the system refuses a thread, fewer do the work.
        (1..threads).map(spawn).for_each(drop);
        serve();
    });
    queue.window.into_inner().unwrap_or_else(PoisonError::into_inner).status
}

struct Queue<K, R, E, D> {
    window: Mutex<Window<K, R, E, D>>,
    moved: Condvar,
    most: usize,
}

/// The items that have been read and not yet delivered.
struct Window<K, R, E, D> {
    slots: VecDeque<Slot<K, R>>,
    /// The index of the item in the first slot.
    first: usize,
    deliver: D,
    status: Result<(), E>,
    /// Threads asleep. Waking none would still cost a system call.
    waiting: usize,
}

enum Slot<K, R> {
    Running(Option<K>),
    Done(R),
}

impl<K, R, E, D: FnMut(R) -> Result<(), E>> Window<K, R, E, D> {
    /// False after a failure.
    fn deliver(&mut self, result: R) -> bool {
        if self.status.is_ok() {
            self.status = (self.deliver)(result);
        }
        self.status.is_ok()
    }
}

impl<K: PartialEq, R, E, D: FnMut(R) -> Result<(), E>> Queue<K, R, E, D> {
    /// Adds a slot, and gives the last unfinished item with this key. `None` after a failure.
    fn admit(&self, key: Option<K>) -> Option<Option<usize>> {
        let mut window = self.when(|window| window.slots.len() < self.most);
        window.status.as_ref().ok()?;
        let is_rival = |slot: &_| matches!(slot, Slot::Running(held @ Some(_)) if *held == key);
        let rival = window.slots.iter().rposition(is_rival).map(|place| window.first + place);
        window.slots.push_back(Slot::Running(key));
        Some(rival)
    }

    fn wait_for(&self, index: usize) {
        drop(self.when(|window| {
            let slot = index.checked_sub(window.first).map(|place| &window.slots[place]);
            !matches!(slot, Some(Slot::Running(_)))
        }));
    }

    /// The items before this one all have threads, and wait for none after them.
    fn deliver_early(&self, index: usize, part: R) -> bool {
        self.when(|window| window.first == index).deliver(part)
    }

    /// Stores a result, and delivers all that are due. `None` after a failure.
    fn finish(&self, index: usize, result: R) -> Option<()> {
        let window = &mut *lock(&self.window);
        window.slots[index - window.first] = Slot::Done(result);
        let is_done = |slot: &mut _| matches!(slot, Slot::Done(_));
        while let Some(Slot::Done(result)) = window.slots.pop_front_if(is_done) {
            window.first += 1;
            window.deliver(result);
        }
        if window.waiting > 0 {
            self.moved.notify_all();
        }
        window.status.is_ok().then_some(())
    }

    fn when(
        &self,
        is_ready: impl Fn(&Window<K, R, E, D>) -> bool,
    ) -> MutexGuard<'_, Window<K, R, E, D>> {
        let mut window = lock(&self.window);
        window.waiting += 1;
        let woken = self.moved.wait_while(window, |window| !is_ready(window));
        let mut window = woken.unwrap_or_else(PoisonError::into_inner);
        window.waiting -= 1;
        window
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn items_run_together_and_are_delivered_in_order() {
        let (all_three, mut delivered) = (Barrier::new(3), Vec::new());
        let work = |item, _: Early<_>| (all_three.wait(), item).1;
        let deliver = |item| {
            delivered.push(item);
            Ok::<_, ()>(())
        };
        for_each_in_parts((0..30).map(|item| (Some(item), item)), 3, work, deliver).unwrap();
        assert_eq!(delivered, Vec::from_iter(0..30));
    }

    #[test]
    fn parts_wait_for_their_turn() {
        let (all_three, mut delivered) = (Barrier::new(3), Vec::new());
        let work = |item: usize, early: Early<usize>| {
            all_three.wait();
            assert!(early(3 * item) && early(3 * item + 1));
            3 * item + 2
        };
        let deliver = |part| {
            delivered.push(part);
            Ok::<_, ()>(())
        };
        for_each_in_parts((0..30).map(|item| (None::<()>, item)), 3, work, deliver).unwrap();
        assert_eq!(delivered, Vec::from_iter(0..90));
    }

    #[test]
    fn items_with_one_key_run_in_order() {
        let ran = Mutex::new([Vec::new(), Vec::new()]);
        let work = |item: usize, _: Early<_>| {
            thread::yield_now();
            lock(&ran)[item % 2].push(item);
        };
        for_each_in_parts((0..200).map(|item| (Some(item % 2), item)), 8, work, Ok::<_, ()>)
            .unwrap();
        assert!(lock(&ran).iter().all(|items| items.len() == 100 && items.is_sorted()));
    }

    #[test]
    fn a_slow_item_holds_back_reading_and_a_failure_ends_it() {
        let read = AtomicUsize::new(0);
        let endless = std::iter::repeat_with(|| (None::<()>, read.fetch_add(1, SeqCst)));
        let work = |item, _: Early<_>| {
            while item == 0 && read.load(SeqCst) <= 2 * LEAD {
                thread::yield_now();
            }
            item
        };
        assert_eq!(for_each_in_parts(endless, 2, work, Err), Err(0));
        assert_eq!(read.into_inner(), 2 * LEAD + 1);
    }
}
