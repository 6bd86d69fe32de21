//! Tunes glibc's allocator for drawing, where page faults would cost more than the pixels.

const HUGE_PAGE: usize = 2 << 20;

/// As much as all but the largest graphs need.
const ROOM: usize = 8 * HUGE_PAGE;

/// Serves allocations from huge pages, where the kernel has them, and keeps freed memory for reuse.
pub fn prepare() {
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
