//! What all threads of the program share.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustix::process::{Resource, getrlimit};

/// As much as the main thread has, on which the engine's limits were settled.
pub const STACK_BYTES: usize = 8 << 20;

/// A panic fails only its own command, so a mutex that it has poisoned is used all the same.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether a further thread takes nothing from the commands. Under `ulimit -v` it would: glibc
/// sets 64 MB of addresses aside for each.
pub fn threads_are_free() -> bool {
    getrlimit(Resource::As).current.is_none()
}
