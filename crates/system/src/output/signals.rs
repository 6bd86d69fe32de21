//! Puts off SIGHUP, SIGINT and SIGTERM while a file is being written.
//!
//! If no [`Deferral`] lives, the handler ends the process at once. Otherwise it only notes the
//! signal: writers see that, give up and remove their temporary files, and the last to finish ends
//! the process. Either way it dies of the signal, as it would have without us.
//!
//! A library must leave its host's signals alone, so nothing is caught until a program calls
//! [`allow`]; and then not before the first write, so that a start costs nothing.

use std::ffi::c_int;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicUsize, Ordering::SeqCst};
use std::{io, mem, ptr};

static ALLOWED: AtomicBool = AtomicBool::new(false);
static WRITERS: AtomicUsize = AtomicUsize::new(0);
/// The signal that has come, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);

/// Says that the process is our own.
pub fn allow() {
    ALLOWED.store(true, SeqCst);
}

/// Fails once the process is to end.
pub fn check() -> io::Result<()> {
    if PENDING.load(SeqCst) == 0 { Ok(()) } else { Err(io::Error::other("stopped by a signal")) }
}

/// The process outlives it. Make it before a temporary file, so that it is dropped after.
pub struct Deferral(());

impl Deferral {
    pub fn new() -> io::Result<Self> {
        static CAUGHT: Once = Once::new();
        if ALLOWED.load(SeqCst) {
            CAUGHT.call_once(|| {
                [libc::SIGHUP, libc::SIGINT, libc::SIGTERM].into_iter().for_each(catch)
            });
        }
        // A writer counts itself and then looks; the handler notes and then counts. So whichever
        // comes second sees the other.
        WRITERS.fetch_add(1, SeqCst);
        let deferral = Self(());
        check().map(|()| deferral)
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        if WRITERS.fetch_sub(1, SeqCst) == 1 && check().is_err() {
            die_of(PENDING.load(SeqCst));
        }
    }
}

/// One that is ignored, as under `nohup`, or has a handler already, stays as it is.
fn catch(signal: c_int) {
    // SAFETY: `sigaction` is plain data, and the handler makes only async-signal-safe calls.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        if action.sa_sigaction == libc::SIG_DFL {
            action.sa_sigaction = handle as extern "C" fn(c_int) as libc::sighandler_t;
            action.sa_flags = libc::SA_RESTART | libc::SA_NODEFER;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

extern "C" fn handle(signal: c_int) {
    PENDING.store(signal, SeqCst);
    if WRITERS.load(SeqCst) == 0 {
        die_of(signal);
    }
}

fn die_of(signal: c_int) -> ! {
    // SAFETY: these calls take no pointers, and are async-signal-safe.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
        // The first process of a container is spared by signals that it does not handle.
        libc::_exit(128 + signal)
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;
    use std::{env, fs};

    use super::*;
    use crate::output::write_with;

    /// It runs itself again, as a process that is sent SIGTERM in the middle of a file.
    #[test]
    fn a_signal_leaves_no_temporary_file() {
        if let Ok(file) = env::var("INTERRUPTED_FILE") {
            env::var("OWN_PROCESS").into_iter().for_each(|_| allow());
            let _ = write_with(&file, &mut |out| {
                // SAFETY: it takes no pointers.
                unsafe { libc::raise(libc::SIGTERM) };
                out.write_all(b"new")
            });
            return;
        }
        for (role, files) in [("OWN_PROCESS", 1), ("GUEST", 2)] {
            let folder = tempfile::tempdir().unwrap();
            let file = folder.path().join("a.png");
            fs::write(&file, "old").unwrap();
            let mut again = Command::new(env::current_exe().unwrap());
            again.arg("a_signal_leaves_no_temporary_file").env("INTERRUPTED_FILE", &file);
            assert_eq!(again.env(role, "1").output().unwrap().status.signal(), Some(libc::SIGTERM));
            assert_eq!(fs::read(file).unwrap(), b"old");
            assert_eq!(fs::read_dir(&folder).unwrap().count(), files, "{role}");
        }
    }
}
