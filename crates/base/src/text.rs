//! From bytes to text.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
pub use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::{Error, Result, reason};
use crate::raw;

/// The text, and the encoding that it was in: that of its byte-order mark, or else the `label`, or
/// else the one that it looks like.
pub fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&'static Encoding>,
) -> (Cow<'a, str>, &'static Encoding) {
    let (text, encoding, _) = label.unwrap_or_else(|| likeliest(bytes)).decode(bytes);
    (text, encoding)
}

/// The same of a stream, which is judged by the `start` that has been read of it. UTF-8 is passed on unchecked.
pub fn reader<'a>(
    start: Vec<u8>,
    rest: impl Read + 'a,
    label: Option<&'static Encoding>,
) -> (Box<dyn Read + 'a>, &'static Encoding) {
    // The last line may be cut within a character.
    let whole_lines = &start[..start
        .iter()
        .rposition(|&byte| byte == b'\n')
        .filter(|_| start.len() > 1 << 16)
        .unwrap_or(start.len())];
    let (encoding, mark) = Encoding::for_bom(&start)
        .unwrap_or_else(|| (label.unwrap_or_else(|| likeliest(whole_lines)), 0));
    let mut start = io::Cursor::new(start);
    start.set_position(mark as u64);
    match start.chain(rest) {
        all if encoding == UTF_8 => (Box::new(all), encoding),
        all => (
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(all)),
            encoding,
        ),
    }
}

fn likeliest(bytes: &[u8]) -> &'static Encoding {
    /// Of the bytes from the first that is not UTF-8. Detection is far slower than decoding.
    const SAMPLE: usize = 64 << 10;
    let valid = Encoding::utf8_valid_up_to(bytes);
    if valid == bytes.len() {
        return UTF_8;
    }
    let (mut detector, end) =
        (EncodingDetector::new(Iso2022JpDetection::Deny), bytes.len().min(valid + SAMPLE));
    detector.feed(&bytes[valid.saturating_sub(SAMPLE)..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// The lines of `reader` without their ends, which are LF, CRLF or a lone CR. A byte-order mark
/// names their encoding; without one they keep their bytes, as in [`raw`], but for NULs.
///
/// Nothing is read past the end of a line until the next is asked for, so a program at the other
/// end of a pipe can wait for its answer. A line of more than `longest` bytes is an error in its
/// place. A failure to read is the last item, and so is a line several times as long, which may be
/// endless.
pub fn lines(
    mut reader: impl BufRead + Send + 'static,
    longest: usize,
) -> impl Iterator<Item = Result<String>> + Send {
    let start = move || {
        // The decoder would wait for three bytes, which a short first line may not have.
        let reader: Box<dyn BufRead + Send> =
            match reader.fill_buf().ok().and_then(Encoding::for_bom) {
                Some(_) => Box::new(BufReader::new(
                    DecodeReaderBytesBuilder::new().utf8_passthru(true).build(reader),
                )),
                None => Box::new(reader),
            };
        Lines { bytes: Some(reader.bytes()), longest, is_after_cr: false, is_amid_line: false }
    };
    std::iter::once_with(start).flatten()
}

struct Lines {
    /// Nothing after the last item.
    bytes: Option<io::Bytes<Box<dyn BufRead + Send>>>,
    longest: usize,
    /// An LF that comes next belongs to the last line's end.
    is_after_cr: bool,
    /// The last line was too long, and its rest is still to be dropped.
    is_amid_line: bool,
}

impl Iterator for Lines {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        // Any line may have a mark, as files get joined with `cat`.
        const MARK: &[u8] = "\u{FEFF}".as_bytes();
        let line =
            self.drop_rest().and_then(|()| self.read_line(self.longest.saturating_add(MARK.len())));
        match line.as_ref().map(|line| line.strip_prefix(MARK).unwrap_or(line)) {
            Ok([]) if self.bytes.is_none() => None,
            Ok(line) if self.is_amid_line || line.len() > self.longest => {
                Some(Err(Error::limit("bytes in a line", self.longest)))
            }
            Ok(line) => Some(Ok(raw::decode(line))),
            Err(cause) => {
                (self.bytes, self.is_amid_line) = (None, false);
                Some(Err(Error::new(reason(cause))))
            }
        }
    }
}

impl Lines {
    fn drop_rest(&mut self) -> io::Result<()> {
        if self.is_amid_line {
            self.read_line(self.longest.saturating_mul(4).max(1 << 16))?;
        }
        if self.is_amid_line {
            Err(io::Error::other("the line before shows no end, so the rest is not read"))
        } else {
            Ok(())
        }
    }

    fn read_line(&mut self, most: usize) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.is_amid_line = false;
        for _ in 0..=most.saturating_add(1) {
            let Some(byte) = self.bytes.as_mut().and_then(Iterator::next).transpose()? else {
                self.bytes = None;
                return Ok(line);
            };
            match byte {
                0 => continue,
                b'\n' if self.is_after_cr => {}
                b'\n' | b'\r' => {
                    self.is_after_cr = byte == b'\r';
                    return Ok(line);
                }
                _ => line.push(byte),
            }
            self.is_after_cr = false;
        }
        self.is_amid_line = true;
        Ok(line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all(bytes: &[u8], longest: usize) -> Vec<String> {
        let items = lines(io::Cursor::new(bytes.to_vec()), longest);
        items.map(|line| line.unwrap_or_else(|error| format!("<{error}>"))).collect()
    }

    fn encodings(text: &str) -> [Vec<u8>; 3] {
        let marked = format!("\u{FEFF}{}", text.trim_start_matches('\u{FEFF}'));
        let utf16 = |split: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(split).collect();
        [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
    }

    /// Stands for a pipe whose writer is waiting.
    struct Silent;

    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("read too far"))
        }
    }

    #[test]
    fn every_way_of_saving_reads_alike() {
        for wanted in [&["a", "", "größe ਊ 🙂"][..], &["", "", "b"], &["c"]] {
            for end in ["\n", "\r\n", "\r"] {
                for (mark, last) in [("", ""), ("", end), ("\u{FEFF}", end)] {
                    for bytes in encodings(&[mark, &wanted.join(end), last].concat()) {
                        assert_eq!(all(&bytes, 99), wanted, "{bytes:?}");
                    }
                }
            }
        }
        assert_eq!(all(b"", 9), [""; 0]);
    }

    #[test]
    fn an_encoding_is_named_or_found() {
        for (text, name) in [
            ("Datum;Zählerstand in m³;Außen °C", "windows-1252"),
            ("日時,温度,湿度の平均", "shift_jis"),
            ("Дата;Температура", "windows-1251"),
        ] {
            let encoding = Encoding::for_label(name.as_bytes()).unwrap();
            let (bytes, ..) = encoding.encode(text);
            assert_eq!([decode(&bytes, None).0, decode(&bytes, Some(encoding)).0], [text; 2]);
        }
    }

    #[test]
    fn other_bytes_are_kept() {
        assert_eq!(raw::encode(&all(b"\xFFGr\xF6\xDFe\n", 9)[0]), &b"\xFFGr\xF6\xDFe"[..]);
        assert_eq!(all(b"a\0b\0\r\0\n\0c", 9), ["ab", "c"]);
    }

    #[test]
    fn reading_goes_on_after_a_long_line() {
        let refusal = "<over the limit of 3 bytes in a line>";
        for bytes in encodings("\u{FEFF}abc\r\nabcd\r\nabcdefghijkl\r\nz\r\nabcdefghijkl") {
            assert_eq!(all(&bytes, 3), ["abc", refusal, refusal, "z", refusal]);
        }
    }

    #[test]
    fn an_endless_line_is_refused_at_the_limit() {
        let items = lines(BufReader::new(io::repeat(b'x')), 100);
        assert_eq!(items.map(|item| item.is_err()).collect::<Vec<_>>(), [true, true]);
    }

    #[test]
    fn a_line_is_given_before_more_is_read() {
        for (text, first) in [("\n", ""), ("\r", ""), ("a\n", "a"), ("ab\r", "ab")] {
            for bytes in encodings(text) {
                let mut lines = lines(BufReader::new(io::Cursor::new(bytes).chain(Silent)), 9);
                assert_eq!(lines.next(), Some(Ok(first.to_owned())));
                assert_eq!(lines.next(), Some(Err(Error::new("read too far"))));
                assert_eq!(lines.next(), None);
            }
        }
    }
}
