//! The one change that a query undergoes before it is sent.

/// Puts quotes around the label values that have none, as in `m{app=app1,status=200}`.
///
/// Byblos's manual writes selectors so, and Prometheus refuses them. Valid PromQL is not changed.
pub fn with_quoted_values(query: &str) -> String {
    // In the templates of VictoriaMetrics, a bare value is a variable.
    let head = query.split('(').next().unwrap_or_default();
    if head.trim().eq_ignore_ascii_case("with") {
        return query.to_owned();
    }
    let (mut sent, mut rest) = (String::new(), query);
    let (mut in_selector, mut after_operator) = (false, false);
    while let Some(first) = rest.chars().next() {
        let bare = after_operator && !first.is_whitespace() && !"\"'`#=~,}".contains(first);
        let (piece, after) = rest.split_at(match first {
            _ if bare => value_length(rest),
            '"' | '\'' | '`' => string_length(rest, first),
            '#' => rest.find('\n').unwrap_or(rest.len()),
            _ => first.len_utf8(),
        });
        match bare {
            true => sent += &format!("\"{}\"", piece.replace('\\', r"\\").replace('"', "\\\"")),
            false => sent += piece,
        }
        if !first.is_whitespace() && first != '#' {
            in_selector = piece == "{" || (in_selector && piece != "}");
            after_operator = in_selector && matches!(piece, "=" | "~");
        }
        rest = after;
    }
    sent
}

fn string_length(text: &str, quote: char) -> usize {
    let mut letters = text.char_indices().skip(1);
    while let Some((at, letter)) = letters.next() {
        if letter == quote {
            return at + 1;
        }
        if letter == '\\' && quote != '`' {
            letters.next();
        }
    }
    text.len()
}

/// A regular expression may have commas and braces of its own, as in `a{1,2}`.
fn value_length(text: &str) -> usize {
    let mut depth = 0_usize;
    let end = text.find(|letter| {
        let ends = letter == '\n' || (depth == 0 && matches!(letter, ',' | '}' | '#'));
        match letter {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        ends
    });
    text[..end.unwrap_or(text.len())].trim_end().len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bare_values_are_quoted() {
        for (typed, sent) in [
            ("m{app=app1,status=200}", r#"m{app="app1",status="200"}"#),
            ("m{a != b:9100 , c='d'} == e", r#"m{a != "b:9100" , c='d'} == e"#),
            (r"m{a=~\d{1,2}|é,b!~(x|y)}", r#"m{a=~"\\d{1,2}|é",b!~"(x|y)"}"#),
            ("m{a=b # c=d\n}", "m{a=\"b\" # c=d\n}"),
            (r#"m{a=b"c}"#, r#"m{a="b\"c"}"#),
        ] {
            assert_eq!(with_quoted_values(typed), sent);
        }
    }

    #[test]
    fn nothing_else_is_changed() {
        for query in [
            r#"m{a="{b=c}",d=~'\'e=f',g=`\`} >= bool h"#,
            "a == b # {c=d}",
            "m{a= # why\n \"b\"}",
            "WITH (x = \"a\") m{l=x}",
            "m{a=,b=}",
        ] {
            assert_eq!(with_quoted_values(query), query);
        }
    }
}
