//! Arguments are bytes, and need not be UTF-8.
//!
//! So that the rest of the crate can work with `str`, each byte outside a valid sequence
//! travels as one character from the end of the last private-use plane. It turns back into that
//! byte on its way to a stream or the file system, and into a letter on its way to a picture.
//!
//! The names of a locale that is not UTF-8 travel in the same way, in a range of their own: their
//! character set is known, while that of an argument can only be supposed.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

use crate::text::{self, Encoding, WINDOWS_1252};

/// The character that stands for the byte `b` is `ESCAPES + b`.
const ESCAPES: u32 = 0x10_FF00;
/// The same for a byte of a locale's names.
const NAME_ESCAPES: u32 = ESCAPES - 0x100;

fn escape(byte: u8) -> char {
    char::from_u32(ESCAPES + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn escaped_byte(c: char) -> Option<u8> {
    u32::from(c).checked_sub(NAME_ESCAPES).map(|byte| byte as u8)
}

fn has_escapes(text: &str) -> bool {
    !text.is_ascii() && text.chars().any(|c| escaped_byte(c).is_some())
}

/// Text that `encode` turns back into exactly these bytes.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        if has_escapes(chunk.valid()) {
            text.extend(
                chunk.valid().bytes().map(|b| if b.is_ascii() { b.into() } else { escape(b) }),
            );
        } else {
            text.push_str(chunk.valid());
        }
        text.extend(chunk.invalid().iter().copied().map(escape));
    }
    text
}

/// Like [`decode`], for a name from a locale that is not UTF-8, even where it looks as if it were.
pub fn decode_name(bytes: &[u8]) -> String {
    let escape = |byte| char::from_u32(NAME_ESCAPES + u32::from(byte)).unwrap_or_default();
    bytes.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { escape(byte) }).collect()
}

pub fn decode_os(text: impl AsRef<OsStr>) -> String {
    decode(text.as_ref().as_bytes())
}

/// The bytes that the user gave.
pub fn encode(text: &str) -> Cow<'_, [u8]> {
    if !has_escapes(text) {
        return Cow::Borrowed(text.as_bytes());
    }
    let mut bytes = Vec::with_capacity(text.len());
    for c in text.chars() {
        match escaped_byte(c) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    Cow::Owned(bytes)
}

pub fn path(text: &str) -> PathBuf {
    OsString::from_vec(encode(text).into_owned()).into()
}

pub fn is_utf8(text: &str) -> bool {
    !has_escapes(text)
}

/// The first `most` bytes of the user's text. Like C, this may cut a character in two.
pub fn cut(text: &str, most: usize) -> Cow<'_, str> {
    if text.len() <= most {
        return Cow::Borrowed(text);
    }
    let bytes = encode(text);
    Cow::Owned(decode(&bytes[..most.min(bytes.len())]))
}

/// The text as a person should see it: what is not UTF-8 is read as Windows-1252.
///
/// [`Locale::readable`](crate::locale::Locale::readable) knows other character sets.
pub fn readable(text: &str) -> Cow<'_, str> {
    readable_by(text, WINDOWS_1252, WINDOWS_1252)
}

/// `typed` reads the user's text if it is not UTF-8, and `names` reads those of [`decode_name`].
pub(crate) fn readable_by<'a>(
    text: &'a str,
    typed: &'static Encoding,
    names: &'static Encoding,
) -> Cow<'a, str> {
    if !has_escapes(text) {
        return Cow::Borrowed(text);
    }
    if text.chars().any(|c| u32::from(c) >= ESCAPES) {
        let bytes = encode(text);
        return Cow::Owned(match std::str::from_utf8(&bytes) {
            Err(fault) if !is_cut_utf8(&bytes, fault) => {
                text::decode(&bytes, Some(typed)).0.into_owned()
            }
            _ => String::from_utf8_lossy(&bytes).into_owned(),
        });
    }
    // In GBK and Big5, the second byte of a character may be ASCII.
    let is_letter = |c: char| !c.is_ascii() && escaped_byte(c).is_none();
    let piece = |piece: &str| {
        let bytes = piece.trim_end_matches(is_letter);
        text::decode(&encode(bytes), Some(names)).0.into_owned() + &piece[bytes.len()..]
    };
    text.split_inclusive(is_letter).map(piece).collect()
}

/// Spells out control characters, which would hide on a terminal or command it.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in readable(text).chars() {
        if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Whether the bytes are plainly UTF-8, but for a last character that [`cut`] has split.
fn is_cut_utf8(bytes: &[u8], fault: std::str::Utf8Error) -> bool {
    fault.error_len().is_none() && !bytes[..fault.valid_up_to()].is_ascii()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_survive_the_round_trip() {
        for bytes in [&b"plain"[..], b"Gr\xF6\xDFe", b"\xE2\x82", "é\u{10FF80}".as_bytes()] {
            assert_eq!(encode(&decode(bytes)), bytes);
        }
    }

    #[test]
    fn legacy_text_reads_as_windows_1252() {
        assert_eq!(readable(&decode(b"Gr\xF6\xDFe \xB0C \x80")), "Größe °C €");
        assert_eq!(readable(&decode(b"caf\xE9")), "café");
    }

    #[test]
    fn a_name_keeps_its_bytes_and_leaves_utf8_beside_it_alone() {
        // Monday in GB2312, and by chance a Cyrillic letter in UTF-8.
        let text = format!("é {}–x", decode_name(b"\xD2\xBB"));
        assert_eq!(encode(&text), "é һ–x".as_bytes());
        assert_eq!(readable(&text), "é Ò»–x");
    }

    #[test]
    fn a_cut_character_does_not_spoil_the_rest() {
        assert_eq!(readable(&cut("größ", 5)), "grö\u{FFFD}");
    }
}
