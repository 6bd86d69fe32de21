//! Lets PHP's extension see this library.
//!
//! PHP opens extensions with `RTLD_DEEPBIND`, which puts their own libraries before a preloaded one.

#![cfg(target_env = "gnu")]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem;

/// The system's `dlopen`, except that `rrd.so` is never bound deeply.
///
/// # Safety
///
/// As for the system's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dlopen(file: *const c_char, flags: c_int) -> *mut c_void {
    type Open = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;
    // SAFETY: `file` is null or a C string, and libc, which comes after us, has this function.
    unsafe {
        let is_extension = !file.is_null() && CStr::from_ptr(file).to_bytes().ends_with(b"/rrd.so");
        let flags = if is_extension { flags & !libc::RTLD_DEEPBIND } else { flags };
        let open = libc::dlsym(libc::RTLD_NEXT, c"dlopen".as_ptr());
        // This must stay last. A release build jumps to it, and so the search path that counts
        // is still that of our caller.
        mem::transmute::<*mut c_void, Open>(open)(file, flags)
    }
}
