//! The C library's allocator, with huge pages for large blocks.
//!
//! Otherwise the page faults of a block's first touch take as long as filling it with a picture or a
//! column of numbers.

use std::alloc::{GlobalAlloc, Layout, System};

/// Twice a huge page, so that a block has at least one whole.
const LARGE: usize = 4 << 20;

pub struct Allocator;

// SAFETY: each method returns what `System` does, whose demands on the caller are the same. Advice
// changes no content.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { advised(System.alloc(layout), layout.size()) }
    }

    /// Such a block is often touched only here and there, and so gets no advice.
    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { advised(System.realloc(block, layout, size), size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

/// # Safety
///
/// The block is null, or comes from `malloc`.
#[inline]
unsafe fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        #[cfg(target_os = "linux")]
        // SAFETY: the range is the pages that the block lies in. Advice for less would split its
        // mapping, which `realloc` could then only copy.
        unsafe {
            let indent = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let length = indent + libc::malloc_usable_size(block.cast());
            libc::madvise(block.wrapping_sub(indent).cast(), length, libc::MADV_HUGEPAGE);
        }
    }
    block
}
