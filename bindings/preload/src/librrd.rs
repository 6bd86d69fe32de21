//! The real library, as the host has loaded it.

use std::ffi::{CString, c_char, c_void};
use std::mem;

/// The address of one of its functions.
pub fn symbol(name: &str) -> Option<*mut c_void> {
    let name = CString::new(name).ok()?;
    // Perl and Python load it privately, where only asking for it by name finds it.
    // SAFETY: both names are C strings, and the host's own handle keeps the library loaded.
    let address = unsafe {
        let library = libc::dlopen(c"librrd.so.8".as_ptr(), libc::RTLD_NOW | libc::RTLD_NOLOAD);
        if library.is_null() {
            libc::dlsym(libc::RTLD_NEXT, name.as_ptr())
        } else {
            let address = libc::dlsym(library, name.as_ptr());
            libc::dlclose(library);
            address
        }
    };
    (!address.is_null()).then_some(address)
}

/// For the calling thread.
pub fn set_error(message: &[u8]) {
    type SetError = unsafe extern "C" fn(*const c_char, ...);
    let Some(address) = symbol("rrd_set_error") else { return };
    let message = [message, b"\0"].concat();
    // SAFETY: that is its signature, and the format takes one C string.
    unsafe { mem::transmute::<*mut c_void, SetError>(address)(c"%s".as_ptr(), message.as_ptr()) }
}

pub fn clear_error() {
    let Some(address) = symbol("rrd_clear_error") else { return };
    // SAFETY: that is its signature.
    unsafe { mem::transmute::<*mut c_void, unsafe extern "C" fn()>(address)() }
}
