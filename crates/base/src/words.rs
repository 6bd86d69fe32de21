//! Cuts a line into arguments, as rrdtool's pipe mode does.

/// Spaces separate words, and either kind of quote protects them. A backslash means nothing.
/// There is no answer if a quote is left open.
pub fn split(line: &str) -> Option<Vec<String>> {
    let mut rest = line.trim_matches(|c: char| c <= ' ');
    let mut words = Vec::new();
    while !rest.is_empty() {
        let (word, after) = first_word(rest)?;
        words.push(word);
        rest = after.trim_start_matches(' ');
    }
    Some(words)
}

fn first_word(mut text: &str) -> Option<(String, &str)> {
    let mut word = String::new();
    loop {
        let plain = text.bytes().position(|b| matches!(b, b' ' | b'\'' | b'"'));
        let (part, rest) = text.split_at(plain.unwrap_or(text.len()));
        word.push_str(part);
        let Some(quote) = rest.chars().next().filter(|&c| c != ' ') else {
            return Some((word, rest));
        };
        let (quoted, after) = rest[1..].split_once(quote)?;
        word.push_str(quoted);
        text = after;
    }
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn quoted_parts_join() {
        let words = split(" a'b c'\"d\"  '' x\\ y\t\"it's\"\r\n").unwrap();
        assert_eq!(words, ["ab cd", "", "x\\", "y\tit's"]);
        assert_eq!(split("a 'b"), None);
    }
}
