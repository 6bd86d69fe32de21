//! The wildcard patterns of `strmatch`.

enum Piece {
    Run,
    /// One character that is among these or, if inverted, is not.
    One {
        among: Vec<char>,
        inverted: bool,
    },
}

pub fn matches(text: &str, pattern: &str) -> bool {
    let (inverted, pattern) = split_caret(pattern);
    matches_pieces(&text.chars().collect::<Vec<_>>(), &pieces(pattern)) != inverted
}

fn split_caret(text: &str) -> (bool, &str) {
    text.strip_prefix('^').map_or((false, text), |rest| (true, rest))
}

fn pieces(pattern: &str) -> Vec<Piece> {
    let only = |c| Piece::One { among: vec![c], inverted: false };
    let (mut chars, mut pieces) = (pattern.chars(), Vec::new());
    while let Some(c) = chars.next() {
        pieces.push(match c {
            '*' => Piece::Run,
            '?' => Piece::One { among: Vec::new(), inverted: true },
            '\\' => only(chars.next().unwrap_or(c)),
            '[' => set(chars.as_str()).map_or(only(c), |(piece, rest)| {
                chars = rest.chars();
                piece
            }),
            _ => only(c),
        });
    }
    pieces
}

/// The set that the text after a `[` describes, if it is closed, and the rest.
fn set(text: &str) -> Option<(Piece, &str)> {
    let (inverted, members) = split_caret(text);
    let (mut chars, mut among) = (members.chars(), Vec::new());
    loop {
        match chars.next()? {
            ']' => return Some((Piece::One { among, inverted }, chars.as_str())),
            '\\' => among.push(chars.next()?),
            c => among.push(c),
        }
    }
}

/// Only the latest `*` ever needs to take more, which keeps the time quadratic at worst.
fn matches_pieces(text: &[char], pieces: &[Piece]) -> bool {
    let (mut at, mut piece, mut retry) = (0, 0, None);
    while let Some(c) = text.get(at) {
        match (pieces.get(piece), retry) {
            (Some(Piece::Run), _) => {
                piece += 1;
                retry = Some((at, piece));
            }
            (Some(Piece::One { among, inverted }), _) if among.contains(c) != *inverted => {
                (at, piece) = (at + 1, piece + 1);
            }
            (_, Some((run_end, after_run))) => {
                (at, piece) = (run_end + 1, after_run);
                retry = Some((at, piece));
            }
            (_, None) => return false,
        }
    }
    pieces[piece..].iter().all(|piece| matches!(piece, Piece::Run))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wildcards() {
        for (text, pattern) in
            [("", "*"), ("ab", "a*b*"), ("abab", "*ab"), ("é", "?"), ("-", "[a-c]"), ("[", "[")]
        {
            assert!(matches(text, pattern), "{text} {pattern}");
        }
        for (text, pattern) in [("b", "[a-c]"), ("a", "[^a]"), ("a", r"\*"), ("a", "^a"), ("", "?")]
        {
            assert!(!matches(text, pattern), "{text} {pattern}");
        }
        assert!(!matches(&"a".repeat(200), &("*a".repeat(50) + "b")));
    }
}
