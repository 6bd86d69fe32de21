//! Closes replaced files on a thread of its own.
//!
//! The last close of a file that has lost its name frees its blocks, and may wait for the disk as
//! long as a small graph takes to draw. Nothing depends on that, so the next command need not wait.
//!
//! A library must start no thread in its host, so there is none until a program calls [`allow`];
//! and then not before a file is replaced.

use std::fs::File;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

use crate::sync::threads_are_free;

/// Each holds a descriptor and its room on the disk. Any further file is closed in place.
const MOST_WAITING: usize = 2;

const STACK_BYTES: usize = 64 << 10;

static ALLOWED: AtomicBool = AtomicBool::new(false);
static QUEUE: LazyLock<Option<SyncSender<File>>> = LazyLock::new(start);

/// Says that the process is our own, and goes on after a command.
pub fn allow() {
    ALLOWED.store(true, Relaxed);
}

/// Closes a file that was not written to, now or soon.
pub fn close(file: File) {
    if ALLOWED.load(Relaxed)
        && let Some(queue) = &*QUEUE
    {
        drop(queue.try_send(file));
    }
}

fn start() -> Option<SyncSender<File>> {
    if !threads_are_free() {
        return None;
    }
    let (queue, waiting) = sync_channel(MOST_WAITING);
    let close_all = move || waiting.into_iter().for_each(drop);
    thread::Builder::new().stack_size(STACK_BYTES).spawn(close_all).ok().map(|_| queue)
}
