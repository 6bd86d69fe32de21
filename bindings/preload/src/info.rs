//! librrd's `rrd_info_t`: a linked list of keys and values.

use std::ffi::{c_char, c_double, c_int, c_ulong};
use std::ptr;

use rrdgraph::{Info, Value};

use crate::heap;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Node {
    key: *mut c_char,
    kind: c_int,
    value: Payload,
    next: *mut Node,
}

#[derive(Clone, Copy)]
#[repr(C)]
union Payload {
    real: c_double,
    count: c_ulong,
    text: *mut c_char,
    blob: Blob,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Blob {
    size: c_ulong,
    bytes: *mut u8,
}

const REAL: c_int = 0;
const COUNT: c_int = 1;
const TEXT: c_int = 2;
const BLOB: c_int = 4;

/// Null if there are no keys, as from librrd.
pub fn list(info: &Info) -> *mut Node {
    let entries = info.iter().filter_map(|(key, value)| Some((key, payload(value)?)));
    Vec::from_iter(entries).into_iter().rfold(ptr::null_mut(), |next, (key, (kind, value))| {
        heap::copy(&[Node { key: heap::string(key.as_bytes()), kind, value, next }])
    })
}

fn payload(value: &Value) -> Option<(c_int, Payload)> {
    let blob = |bytes: &[u8]| Blob { size: bytes.len() as c_ulong, bytes: heap::copy(bytes) };
    Some(match value {
        Value::Real(real) => (REAL, Payload { real: *real }),
        Value::Integer(integer) => (COUNT, Payload { count: *integer as c_ulong }),
        Value::Text(text) => (TEXT, Payload { text: heap::string(text) }),
        Value::Blob(bytes) => (BLOB, Payload { blob: blob(bytes) }),
        _ => return None,
    })
}
