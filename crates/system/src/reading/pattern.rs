//! Shell patterns. The C library matches them, since it alone knows the locale's order.

use std::ffi::{CStr, CString};
use std::{io, mem, ptr};

use rrdgraph_base::raw;
use rustix::io::Errno;

/// The paths that match, in the order of the environment's locale. There is at least one.
pub fn matches(pattern: &str) -> io::Result<Vec<String>> {
    let pattern = CString::new(raw::encode(pattern)).map_err(|_| Errno::INVAL)?;
    // SAFETY: the locale is this thread's alone, and is put back before it is freed; if there is
    // none, `uselocale` changes nothing. All zeros is a valid `glob_t`, whose first `gl_pathc` paths
    // are C strings until it is freed.
    let paths = unsafe {
        let locale = libc::newlocale(libc::LC_ALL_MASK, c"".as_ptr(), ptr::null_mut());
        let former = libc::uselocale(locale);
        let mut found: libc::glob_t = mem::zeroed();
        let is_found = libc::glob(pattern.as_ptr(), 0, None, &mut found) == 0;
        let path = |index| raw::decode(CStr::from_ptr(*found.gl_pathv.add(index)).to_bytes());
        let paths = is_found.then(|| (0..found.gl_pathc).map(path).collect());
        libc::globfree(&mut found);
        libc::uselocale(former);
        if !locale.is_null() {
            libc::freelocale(locale);
        }
        paths
    };
    paths.ok_or(Errno::NOENT.into())
}
