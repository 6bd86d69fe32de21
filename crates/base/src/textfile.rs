//! Lines of text files as people save them: UTF-8 or UTF-16, with or without a byte-order
//! mark, ending in LF, CRLF or a lone CR.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use crate::error::{Error, Result, reason};
use crate::raw;

const LF: u16 = b'\n' as u16;
const CR: u16 = b'\r' as u16;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The lines of `reader` without their ends, escaped as in [`raw`].
///
/// Nothing is read past the end of a line until the next is asked for, so a program at the other
/// end of a pipe can wait for its answer. A line of more than `longest` bytes is an error in its
/// place. A failure to read is the last item, and so is a line several times as long, which may be
/// endless.
pub fn lines<R: BufRead>(reader: R, longest: usize) -> impl Iterator<Item = Result<String>> {
    let source = CodeUnits { reader, peeked: VecDeque::new(), encoding: None };
    Lines { source, longest, after_cr: false, answered: false, ended: false }
}

struct Lines<R> {
    source: CodeUnits<R>,
    longest: usize,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_cr: bool,
    /// The line being read has had its item already, and the rest of it is to be dropped.
    answered: bool,
    ended: bool,
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.line().transpose()
    }
}

impl<R: BufRead> Lines<R> {
    fn line(&mut self) -> Result<Option<String>> {
        if std::mem::take(&mut self.answered) {
            let mut dropped = 0;
            while self.unit_of_line()?.is_some() {
                dropped += 1;
                if dropped > self.longest.saturating_mul(4).max(1 << 16) {
                    self.ended = true;
                    return Err(Error::new(
                        "the line before shows no end, so the rest is not read",
                    ));
                }
            }
        }
        if self.ended {
            return Ok(None);
        }
        // Telling the encoding takes two bytes, and the second may be long in coming.
        if self.source.encoding.is_none()
            && matches!(self.read(|source| source.peek(0))?, Some(b'\n' | b'\r'))
        {
            self.answered = true;
            return Ok(Some(String::new()));
        }
        let mut units = Vec::new();
        while let Some(unit) = self.unit_of_line()? {
            units.push(unit);
            if units.len() > self.longest.saturating_add(BYTE_ORDER_MARK.len()) {
                self.answered = true;
                break;
            }
        }
        (!self.ended || !units.is_empty()).then(|| self.decode(&units)).transpose()
    }

    /// The next code unit, or `None` at the end of the line.
    fn unit_of_line(&mut self) -> Result<Option<u16>> {
        if self.ended {
            return Ok(None);
        }
        let mut unit = self.read(CodeUnits::unit)?;
        if self.after_cr && unit == Some(LF) {
            unit = self.read(CodeUnits::unit)?;
        }
        self.after_cr = unit == Some(CR);
        self.ended = unit.is_none();
        Ok(unit.filter(|&unit| unit != LF && unit != CR))
    }

    /// A failure to read ends the lines.
    fn read<T>(&mut self, read: impl FnOnce(&mut CodeUnits<R>) -> io::Result<T>) -> Result<T> {
        read(&mut self.source).map_err(|cause| {
            self.ended = true;
            Error::new(reason(&cause))
        })
    }

    fn decode(&self, units: &[u16]) -> Result<String> {
        let bytes = match self.source.encoding {
            Some(Encoding::Bytes) => units.iter().map(|&unit| unit as u8).collect(),
            _ => String::from_utf16_lossy(units).into_bytes(),
        };
        // Any line may have a mark, as files get joined with `cat`.
        let bytes = bytes.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(&bytes);
        if bytes.len() > self.longest {
            return Err(Error::limit("bytes in a line", self.longest));
        }
        Ok(raw::decode(bytes))
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

/// Code units, in the encoding that the first two bytes show.
struct CodeUnits<R> {
    reader: R,
    peeked: VecDeque<Option<u8>>,
    encoding: Option<Encoding>,
}

impl<R: BufRead> CodeUnits<R> {
    fn unit(&mut self) -> io::Result<Option<u16>> {
        let encoding = self.encoding.map_or_else(|| self.detect(), Ok)?;
        self.encoding = Some(encoding);
        let Some(first) = self.byte()? else { return Ok(None) };
        Ok(Some(match encoding {
            Encoding::Bytes => first.into(),
            Encoding::Utf16(join) => match self.byte()? {
                Some(second) => join([first, second]),
                None => char::REPLACEMENT_CHARACTER as u16,
            },
        }))
    }

    /// Without a mark, UTF-16 shows by the zero half of its first character.
    fn detect(&mut self) -> io::Result<Encoding> {
        let Some(first) = self.peek(0)? else { return Ok(Encoding::Bytes) };
        Ok(match (first, self.peek(1)?) {
            (0xFF, Some(0xFE)) | (1.., Some(0)) => Encoding::Utf16(u16::from_le_bytes),
            (0xFE, Some(0xFF)) | (0, Some(1..)) => Encoding::Utf16(u16::from_be_bytes),
            _ => Encoding::Bytes,
        })
    }

    fn peek(&mut self, ahead: usize) -> io::Result<Option<u8>> {
        while self.peeked.len() <= ahead {
            let byte = self.read()?;
            self.peeked.push_back(byte);
        }
        Ok(self.peeked[ahead])
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        self.peeked.pop_front().map_or_else(|| self.read(), Ok)
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        io::Read::bytes(&mut self.reader).next().transpose()
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufReader, Read};

    use super::*;

    fn all(bytes: &[u8], longest: usize) -> Vec<String> {
        let items = lines(BufReader::with_capacity(1, bytes), longest);
        items.map(|line| line.unwrap_or_else(|error| format!("<{error}>"))).collect()
    }

    fn encodings(text: &str) -> [Vec<u8>; 3] {
        let utf16 = |split: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(split).collect();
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
                for (mark, last) in [("", ""), ("", end), (BYTE_ORDER_MARK, end)] {
                    for bytes in encodings(&[mark, &wanted.join(end), last].concat()) {
                        assert_eq!(all(&bytes, 99), wanted, "{bytes:?}");
                    }
                }
            }
        }
        assert_eq!(all(b"", 9), [""; 0]);
    }

    #[test]
    fn other_bytes_are_kept() {
        assert_eq!(raw::encode(&all(b"\xFFGr\xF6\xDFe\n", 9)[0]), &b"\xFFGr\xF6\xDFe"[..]);
        assert_eq!(all(b"a\0b", 9), ["a\u{FFFD}"]);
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
                let mut lines = lines(BufReader::new(bytes.chain(Silent)), 9);
                assert_eq!(lines.next(), Some(Ok(first.to_owned())));
                assert_eq!(lines.next(), Some(Err(Error::new("read too far"))));
                assert_eq!(lines.next(), None);
            }
        }
    }
}
