//! Mapped files that cannot kill the process.
//!
//! Touching a mapped page that its file no longer has raises SIGBUS. [`install_guard`] sets a
//! handler that looks the address up among the live [`Map`]s, puts zeros in the place of that whole
//! map, and marks it. The read then goes on, and its owner asks [`Map::is_intact`] before it
//! believes the result.
//!
//! Signal handlers belong to the program, so only our own programs install the guard. Without it
//! nothing is mapped, and callers read instead.

use std::ffi::{c_int, c_void};
use std::fs::File;
use std::ops::Deref;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::{mem, ptr};

use memmap2::{Mmap, MmapOptions, UncheckedAdvice};

/// A handler can take no lock and allocate nothing, so the maps are listed in a fixed table.
static SLOTS: [Slot; 256] = [const { Slot::free() }; 256];

/// What handled SIGBUS before the guard, once that is installed.
static FORMER: OnceLock<libc::sigaction> = OnceLock::new();

struct Slot {
    is_taken: AtomicBool,
    /// Set last and cleared first: while it is not 0, `length` belongs to it.
    start: AtomicUsize,
    length: AtomicUsize,
    has_faulted: AtomicBool,
}

/// The bytes of a file. Others may change them, and they all turn to 0 if the file is cut short.
pub struct Map {
    pages: Mmap,
    slot: &'static Slot,
}

impl Map {
    /// Maps the first `length` bytes, if the guard is installed and there is room.
    pub fn new(file: &File, length: u64) -> Option<Self> {
        FORMER.get()?;
        let length = usize::try_from(length).ok().filter(|&length| length > 0)?;
        // SAFETY: no program can stop others from changing a file. Its readers check every offset
        // against the length, which is fixed, so changed bytes are only wrong values; and the guard
        // covers a file that shrinks.
        let pages = unsafe { MmapOptions::new().len(length).map(file) }.ok()?;
        let slot = SLOTS.iter().find(|slot| !slot.is_taken.swap(true, SeqCst))?;
        slot.has_faulted.store(false, SeqCst);
        slot.length.store(length, SeqCst);
        slot.start.store(pages.as_ptr().addr(), SeqCst);
        Some(Self { pages, slot })
    }

    /// False once a read has met a page that the file had lost. A cut within the last page that was
    /// read raises no signal, and shows only in the file's length.
    pub fn is_intact(&self) -> bool {
        !self.slot.has_faulted.load(SeqCst)
    }

    /// Lets go of a part that has been read, so that a long read holds no more memory than a short.
    pub fn release(&self, part: &[u8]) {
        if self.as_ptr_range().contains(&part.as_ptr()) {
            let offset = part.as_ptr().addr() - self.as_ptr().addr();
            // SAFETY: nothing is ever written to the map, so its pages come back as they were.
            _ = unsafe {
                self.pages.unchecked_advise_range(UncheckedAdvice::DontNeed, offset, part.len())
            };
        }
    }
}

impl Deref for Map {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.pages
    }
}

impl AsRef<[u8]> for Map {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        self.slot.start.store(0, SeqCst);
        self.slot.is_taken.store(false, SeqCst);
    }
}

impl Slot {
    const fn free() -> Self {
        Self {
            is_taken: AtomicBool::new(false),
            start: AtomicUsize::new(0),
            length: AtomicUsize::new(0),
            has_faulted: AtomicBool::new(false),
        }
    }

    /// Replaces the map with zeros if it holds `address`.
    fn absorb(&self, address: usize) -> bool {
        let (start, length) = (self.start.load(SeqCst), self.length.load(SeqCst));
        // Another thread may have given the slot to another map between the two loads.
        if start == 0 || address.wrapping_sub(start) >= length || self.start.load(SeqCst) != start {
            return false;
        }
        self.has_faulted.store(true, SeqCst);
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
        let place = ptr::without_provenance_mut(start);
        // SAFETY: these are the pages of a map that this thread is reading, which therefore lives.
        // They stay readable, and are unmapped with it.
        unsafe { libc::mmap(place, length, libc::PROT_READ, flags, -1, 0) != libc::MAP_FAILED }
    }
}

/// Handles SIGBUS for the whole process from now on, and so allows maps.
pub fn install_guard() {
    FORMER.get_or_init(|| {
        // SAFETY: all zeros is a valid `sigaction`, and the handler has the type that SA_SIGINFO
        // asks for. With a valid signal and pointers the call cannot fail.
        unsafe {
            let (mut guard, mut former): (libc::sigaction, _) = mem::zeroed();
            guard.sa_sigaction = on_bus_error as *const () as libc::sighandler_t;
            guard.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(libc::SIGBUS, &guard, &mut former);
            former
        }
    });
}

extern "C" fn on_bus_error(signal: c_int, details: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the system hands a handler valid details, which hold an address if the code is that
    // of a fault. `sigaction`, `signal` and `raise` may be called in a handler.
    unsafe {
        let is_fault = (*details).si_code > 0;
        if is_fault && SLOTS.iter().any(|slot| slot.absorb((*details).si_addr().addr())) {
            return;
        }
        match FORMER.get() {
            // It is not ours. Returning repeats the fault, for the former handler.
            Some(former) if is_fault => _ = libc::sigaction(signal, former, ptr::null_mut()),
            _ => {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    const LENGTH: usize = 1 << 18;

    fn mapped() -> (File, Map) {
        install_guard();
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&[7; LENGTH]).unwrap();
        let map = Map::new(&file, LENGTH as u64).unwrap();
        (file, map)
    }

    #[test]
    fn a_file_that_is_cut_short_spoils_its_own_map_alone() {
        let ((file, map), (_, other)) = (mapped(), mapped());
        assert_eq!((map[LENGTH - 1], map.is_intact()), (7, true));
        file.set_len(10).unwrap();
        assert_eq!((std::hint::black_box(&map)[LENGTH - 1], map.is_intact()), (0, false));
        assert_eq!((other[LENGTH - 1], other.is_intact()), (7, true));
    }

    #[test]
    fn a_released_part_can_be_read_again() {
        let (_, map) = mapped();
        map.release(&map[100..LENGTH - 100]);
        assert!(map.iter().all(|&byte| byte == 7) && map.is_intact());
    }

    #[test]
    fn slots_are_used_again() {
        let (file, _) = mapped();
        assert!((0..2 * SLOTS.len()).all(|_| Map::new(&file, 1).is_some_and(|map| map[0] == 7)));
    }
}
