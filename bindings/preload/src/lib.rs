//! librrd's three drawing functions, to be put in front of it with `LD_PRELOAD`.
//!
//! Storage, error messages and freeing stay with the real library.

mod heap;
mod info;
mod librrd;
mod loader;

use std::ffi::{CStr, c_char, c_double, c_int, c_ulong, c_void};
use std::sync::{Mutex, PoisonError};
use std::{io, mem, process, ptr};

use info::Node;
use libc::{FILE, time_t};
use rrdgraph::{Context, Info, Result, Value};
use rrdgraph_system::command::host;

#[cfg(panic = "abort")]
compile_error!("a panic must unwind, or it would end the program that has loaded this library");

unsafe extern "C" {
    static stdout: *mut FILE;
}

/// Defines a function of librrd. Its body gets the arguments after the first and a context, and
/// may fail or panic; a command that only the real function can serve goes there.
macro_rules! export {
    (
        $(#[$doc:meta])*
        fn $name:ident($($parameter:ident: $type:ty),* $(,)?) -> $result:ty, or $failure:expr;
        |$arguments:ident, $context:ident| $body:block
    ) => {
        $(#[$doc])*
        ///
        /// # Safety
        ///
        /// `argv` must hold `argc` C strings, and each other pointer must be null or valid.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(
            argc: c_int,
            argv: *const *const c_char,
            $($parameter: $type),*
        ) -> $result {
            type Real = unsafe extern "C" fn(c_int, *const *const c_char, $($type),*) -> $result;
            // SAFETY: the caller's promise.
            let $arguments = unsafe { arguments(argc, argv) };
            let find_real = || librrd::symbol(stringify!($name));
            match host::needs_rrdtool(&$arguments).then(find_real).flatten() {
                // SAFETY: it has this function's signature and contract.
                Some(real) => unsafe {
                    mem::transmute::<*mut c_void, Real>(real)(argc, argv, $($parameter),*)
                },
                None => serve(|$context| $body).unwrap_or($failure),
            }
        }
    };
}

export! {
    /// Draws a graph, and gives its keys and values.
    fn rrd_graph_v() -> *mut Node, or ptr::null_mut();
    |arguments, context| { Ok(info::list(&host::graph(&arguments, context)?)) }
}

export! {
    /// Draws a graph, and gives its printed lines, size and range.
    fn rrd_graph(
        lines: *mut *mut *mut c_char,
        width: *mut c_int,
        height: *mut c_int,
        stream: *mut FILE,
        low: *mut c_double,
        high: *mut c_double,
    ) -> c_int, or -1;
    |arguments, context| {
        // SAFETY: the caller's promise. Perl frees the lines even after a failure.
        unsafe { give(lines, ptr::null_mut) };
        let info = host::graph(&arguments, context)?;
        // With nothing to draw or print, librrd fails, though it has no message.
        if info.is_empty() {
            return Ok(-1);
        }
        // SAFETY: the caller's promise.
        unsafe {
            give(lines, || printed_lines(&info));
            give(width, || number(&info, "image_width") as c_int);
            give(height, || number(&info, "image_height") as c_int);
            give(low, || number(&info, "value_min"));
            give(high, || number(&info, "value_max"));
            print(info.image().unwrap_or_default(), stream);
        }
        Ok(0)
    }
}

export! {
    /// Computes series, and gives them row after row. If `quiet` is null, it also prints them.
    fn rrd_xport(
        quiet: *mut c_int,
        start: *mut time_t,
        end: *mut time_t,
        step: *mut c_ulong,
        columns: *mut c_ulong,
        legends: *mut *mut *mut c_char,
        cells: *mut *mut c_double,
    ) -> c_int, or -1;
    |arguments, context| {
        let mut document = Stdout;
        let table = host::xport(&arguments, context, quiet.is_null().then_some(&mut document))?;
        let count = table.rows().len() * table.legends().len();
        let values = || heap::numbers(count, table.rows().flat_map(|(_, row)| row).copied());
        let values = (!cells.is_null()).then(values).transpose()?;
        // SAFETY: the caller's promise.
        unsafe {
            give(start, || table.start() as time_t);
            give(end, || table.end() as time_t);
            give(step, || table.step() as c_ulong);
            give(columns, || table.legends().len() as c_ulong);
            give(legends, || heap::strings(table.legends()));
            give(cells, || values.unwrap_or_default());
        }
        Ok(0)
    }
}

/// Runs one call, and leaves its error, or none, where the bindings look for it.
fn serve<T>(work: impl FnOnce(&Context) -> Result<T>) -> Option<T> {
    let result = host::surviving(|| work(&context()));
    match &result {
        Ok(_) => librrd::clear_error(),
        Err(error) => librrd::set_error(&host::message(error)),
    }
    result.ok()
}

/// The host's surroundings as they are now, with the fonts and connections of earlier calls.
fn context() -> Context {
    static KEPT: Mutex<Option<(u32, Context)>> = Mutex::new(None);
    let (mut kept, process) = (KEPT.lock().unwrap_or_else(PoisonError::into_inner), process::id());
    // After a fork, parent and child must not read from one connection to rrdcached.
    kept.take_if(|(owner, _)| *owner != process);
    kept.get_or_insert_with(|| (process, Context::from_env())).1.renewed().discreet()
}

/// Null if there are none.
fn printed_lines(info: &Info) -> *mut *mut c_char {
    let tag = match info.get("image_info") {
        Some(Value::Text(tag)) => Some(&tag[..]),
        _ => None,
    };
    let mut lines = tag.into_iter().chain(info.prints()).peekable();
    if lines.peek().is_some() { heap::strings(lines) } else { ptr::null_mut() }
}

/// Zero if no picture was made.
fn number(info: &Info, key: &str) -> f64 {
    match info.get(key) {
        Some(&Value::Integer(integer)) => integer as f64,
        Some(&Value::Real(real)) => real,
        _ => 0.0,
    }
}

/// `argv` must hold `argc` C strings. The first only names the command.
unsafe fn arguments(argc: c_int, argv: *const *const c_char) -> Vec<String> {
    // SAFETY: the caller's promise.
    let text = |index| unsafe { CStr::from_ptr(*argv.add(index as usize)) };
    (1..argc).map(|index| host::decode(text(index).to_bytes())).collect()
}

/// `place` must be valid, or null if the value is not wanted.
unsafe fn give<T>(place: *mut T, value: impl FnOnce() -> T) {
    if !place.is_null() {
        // SAFETY: the caller's promise.
        unsafe { place.write(value()) }
    }
}

/// The host's stdout, which has a buffer of its own.
struct Stdout;

impl io::Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: a null stream is allowed.
        unsafe { print(bytes, ptr::null_mut()) };
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// `stream` must be open, or null for the host's stdout.
unsafe fn print(bytes: &[u8], stream: *mut FILE) {
    // SAFETY: the caller's promise. A failure stays in the stream, for its owner to find.
    unsafe {
        let stream = if stream.is_null() { stdout } else { stream };
        libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), stream);
    }
}
