//! The character sets of locales, read by the C library's `iconv`, which knows every one of them.

use std::ffi::CString;
use std::sync::Arc;

use rrdgraph_base::locale::Charset;

#[derive(Debug)]
struct Iconv {
    name: CString,
}

pub fn is_utf8(name: &str) -> bool {
    ["UTF-8", "UTF8"].iter().any(|spelling| spelling.eq_ignore_ascii_case(name))
}

/// Nothing for UTF-8, for the sets that Windows-1252 contains, and for one that is not known.
pub fn named(name: &str) -> Option<Arc<dyn Charset>> {
    if is_utf8(name) || matches!(name, "" | "ASCII" | "ANSI_X3.4-1968" | "ISO-8859-1") {
        return None;
    }
    let charset = Iconv { name: CString::new(name).ok()? };
    charset.convert(b"").map(|_| Arc::new(charset) as _)
}

impl Iconv {
    fn convert(&self, mut bytes: &[u8]) -> Option<String> {
        /// No set makes more UTF-8 than this of one byte.
        const GROWTH: usize = 12;
        // SAFETY: both names are C strings.
        let converter = unsafe { libc::iconv_open(c"UTF-8".as_ptr(), self.name.as_ptr()) };
        if converter.addr() == usize::MAX {
            return None;
        }
        let mut buffer = vec![0_u8; bytes.len() * GROWTH];
        let mut text = String::new();
        while !bytes.is_empty() {
            let (mut from, mut left) = (bytes.as_ptr().cast_mut().cast(), bytes.len());
            let (mut to, mut room) = (buffer.as_mut_ptr().cast(), buffer.len());
            let null = std::ptr::null_mut();
            // SAFETY: the converter is open, each pointer comes with its length, and the input is
            // only read. The second call gives out a letter that was held back for its accent.
            unsafe {
                libc::iconv(converter, &mut from, &mut left, &mut to, &mut room);
                libc::iconv(converter, null, null.cast(), &mut to, &mut room);
            }
            text += &String::from_utf8_lossy(&buffer[..buffer.len() - room]);
            text.extend((left > 0).then_some(char::REPLACEMENT_CHARACTER));
            bytes = &bytes[bytes.len() - left.saturating_sub(1)..];
        }
        // SAFETY: the converter is open, and is not used again.
        unsafe { libc::iconv_close(converter) };
        Some(text)
    }
}

impl Charset for Iconv {
    fn decode(&self, bytes: &[u8]) -> String {
        self.convert(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_and_a_stray_byte_is_marked() {
        let read = |name, bytes| named(name).unwrap().decode(bytes);
        assert_eq!(read("KOI8-R", b"28 \xCD\xC1\xD2"), "28 мар");
        assert_eq!(read("ISO-8859-2", b"P\xD3\xA3NOC \xB1"), "PÓŁNOC ą");
        assert_eq!(read("EUC-JP", b"\xB7\xEE\xFFa\xB7"), "月\u{FFFD}a\u{FFFD}");
        assert!(named("utf8").is_none() && named("no such set").is_none());
    }
}
