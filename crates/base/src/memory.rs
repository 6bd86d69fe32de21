//! Large buffers, for which a lack of memory is an error and not the end of the process.
//!
//! Rust aborts when an ordinary allocation fails. So whatever grows with a user's range or width is
//! reserved here, and only if some room is left over for the small allocations that follow it.

use std::cell::Cell;
use std::hint::black_box;
use std::io;

use crate::error::{Error, Result, error};

/// What must still be free after a reservation.
const HEADROOM: usize = 10 << 20;

/// More than an everyday graph reserves, since a look at the headroom touches a fresh page.
const BETWEEN_CHECKS: usize = 4 << 20;

thread_local! {
    /// Bytes reserved since the headroom was last seen to be there.
    static UNCHECKED: Cell<usize> = const { Cell::new(0) };
}

/// An empty vector with room for `count` items.
pub fn with_capacity<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| exhausted())?;
    check_headroom(count * size_of::<T>(), 0)?;
    Ok(items)
}

/// A vector of `count` copies of `item`.
pub fn filled<T: Clone>(count: usize, item: T) -> Result<Vec<T>> {
    let mut items = with_capacity(count)?;
    items.resize(count, item);
    Ok(items)
}

pub fn copied<T: Clone>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = with_capacity(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    if items.len() == items.capacity() {
        reserve(items, 1)?;
    }
    items.push(item);
    Ok(())
}

/// Makes room for `more` items, as pushing them would.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    let before = items.capacity();
    items.try_reserve(more).map_err(|_| exhausted())?;
    check_headroom((items.capacity() - before) * size_of::<T>(), 0)
}

/// The same, for a vector that will come to about `expected` items. Growing it step by step would leave
/// holes in the heap, and half as much again unused.
pub fn reserve_towards<T>(items: &mut Vec<T>, more: usize, expected: usize) -> Result<()> {
    let (needed, before) = (items.len() + more, items.capacity());
    if needed > before
        && expected > needed
        && items.try_reserve_exact(expected - items.len()).is_ok()
    {
        return check_headroom((items.capacity() - before) * size_of::<T>(), 0);
    }
    reserve(items, more)
}

/// Fails unless `bytes` could be had now. It is for work that is about to take about that much in
/// ordinary allocations.
pub fn expect(bytes: usize) -> Result<()> {
    check_headroom(bytes, bytes)
}

/// Bytes in memory, written to as to a file. A write that there is no room for fails.
#[derive(Debug, Default)]
pub struct Buffer(pub Vec<u8>);

impl io::Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        reserve(&mut self.0, bytes.len()).map_err(|_| io::ErrorKind::OutOfMemory)?;
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn exhausted() -> Error {
    error!(Limit: "out of memory").hint("fewer series or rows, or a smaller picture, take less")
}

/// Asks for the headroom and `more`, and gives it back untouched, which is too slow to do every time.
fn check_headroom(reserved: usize, more: usize) -> Result<()> {
    UNCHECKED.set(UNCHECKED.get().saturating_add(reserved));
    if UNCHECKED.get() >= BETWEEN_CHECKS {
        let wanted = HEADROOM.saturating_add(more);
        black_box(&mut Vec::<u8>::new()).try_reserve_exact(wanted).map_err(|_| exhausted())?;
        UNCHECKED.set(0);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_no_machine_has_is_an_error() {
        assert_eq!(filled(usize::MAX / 8, 0.0_f64), Err(exhausted()));
        assert_eq!(reserve(&mut vec![0_u8], usize::MAX), Err(exhausted()));
        assert_eq!([usize::MAX / 2, 1 << 24].map(expect), [Err(exhausted()), Ok(())]);
        assert_eq!(filled(3, 7), Ok(vec![7; 3]));
    }
}
