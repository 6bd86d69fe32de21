//! Copies for the caller, who releases each with `free`.

use std::alloc::{Layout, handle_alloc_error};
use std::ffi::c_char;
use std::ptr;

use rrdgraph::{Error, ErrorKind, Result};

pub fn copy<T: Copy>(items: &[T]) -> *mut T {
    // SAFETY: the block is new, has room for the items, and is aligned for any C type.
    unsafe {
        let block = libc::malloc(size_of_val(items).max(1)).cast::<T>();
        if block.is_null() {
            handle_alloc_error(Layout::for_value(items));
        }
        block.copy_from_nonoverlapping(items.as_ptr(), items.len());
        block
    }
}

/// The rows of an export may be more than there is room for, which must not end the host.
pub fn numbers(count: usize, numbers: impl Iterator<Item = f64>) -> Result<*mut f64> {
    // SAFETY: `calloc` takes any size.
    let block = unsafe { libc::calloc(count.max(1), size_of::<f64>()) }.cast::<f64>();
    if block.is_null() {
        return Err(Error::new("out of memory").of_kind(ErrorKind::Limit));
    }
    // SAFETY: the block is new, aligned, and has room for `count`.
    (0..count).zip(numbers).for_each(|(index, number)| unsafe { block.add(index).write(number) });
    Ok(block)
}

pub fn string(text: &[u8]) -> *mut c_char {
    copy(&[text, b"\0"].concat()).cast()
}

/// With a null pointer after the last.
pub fn strings<'a>(texts: impl Iterator<Item = &'a [u8]>) -> *mut *mut c_char {
    copy(&Vec::from_iter(texts.map(string).chain([ptr::null_mut()])))
}
