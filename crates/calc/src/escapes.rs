//! Backslash escapes: `\n`, `\t`, `\\` and up to three octal digits.

use rrdgraph_base::raw;

pub fn expand(text: &str) -> String {
    let encoded = raw::encode(text);
    let (mut bytes, mut rest) = (Vec::new(), &*encoded);
    while let [first, tail @ ..] = rest {
        let escaped = if *first == b'\\' { escape(tail) } else { None };
        let (byte, length) = escaped.unwrap_or((*first, 0));
        bytes.push(byte);
        rest = &tail[length..];
    }
    raw::decode(&bytes)
}

/// Quoted parts are left to the word that uses them, so that nothing is expanded twice.
pub fn expand_unquoted(text: &str) -> String {
    let part = |(i, part)| if i % 2 == 0 { expand(part) } else { String::from(part) };
    text.split('"').enumerate().map(part).collect::<Vec<_>>().join("\"")
}

/// The byte that the text after a backslash stands for, and how much of that text it takes.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    match text.first()? {
        b'n' => Some((b'\n', 1)),
        b't' => Some((b'\t', 1)),
        b'\\' => Some((b'\\', 1)),
        b'0'..=b'7' => {
            let digits = text.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7'));
            Some(
                digits.fold((0, 0), |(byte, count), digit| (byte << 3 | (digit - b'0'), count + 1)),
            )
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn octal_escapes_are_bytes() {
        assert_eq!(expand(r"\303\251\1011\8\"), r"éA1\8\");
        assert_eq!(raw::encode(&expand(r"\777")), &[0xFF][..]);
    }
}
