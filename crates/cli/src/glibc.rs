//! A quicker start under glibc, where starting is half of a small graph's time.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::process::{self, ExitCode};

const HUGE_PAGE: usize = 2 << 20;

/// As much as all but the largest graphs need.
const ROOM: usize = 8 * HUGE_PAGE;

/// Stands in for Rust's own start, which also reads `/proc/self/maps` to find the stack's end.
pub fn start(main: fn() -> ExitCode) -> ! {
    const PANICKED: u8 = 101;
    tune_heap();
    fill_closed_streams();
    // SAFETY: ignoring a signal runs no code of ours.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
    let ended = std::panic::catch_unwind(main).ok();
    let status = (0..=u8::MAX).find(|&status| Some(status.into()) == ended);
    process::exit(status.unwrap_or(PANICKED).into())
}

/// Otherwise a file that is opened later would be taken for one of them.
fn fill_closed_streams() {
    let nothing = || File::options().read(true).write(true).open("/dev/null").ok();
    while let Some(stream) = nothing().filter(|file| file.as_raw_fd() <= libc::STDERR_FILENO) {
        std::mem::forget(stream);
    }
}

/// Serves allocations from huge pages, where the kernel has them, and keeps freed memory for reuse.
fn tune_heap() {
    // SAFETY: these only set thresholds of the allocator.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, (ROOM + HUGE_PAGE) as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * ROOM as i32);
    }
    let mut room = Vec::<u8>::with_capacity(ROOM);
    let gap = room.as_ptr().align_offset(HUGE_PAGE);
    // SAFETY: the range lies within `room`, and advice changes no content.
    unsafe {
        libc::madvise(room.as_mut_ptr().add(gap).cast(), ROOM - HUGE_PAGE, libc::MADV_HUGEPAGE)
    };
    // The rest goes back to the allocator. The gap is never touched, so it takes no memory.
    room.shrink_to(gap);
    std::mem::forget(room);
}

/// Under `ulimit -v`, has all threads share one heap. glibc would set 64 MB of addresses aside for
/// each.
pub fn spare_addresses() {
    if !rrdgraph_system::sync::threads_are_free() {
        // SAFETY: this only sets a threshold of the allocator.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}
