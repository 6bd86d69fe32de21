//! Keeps users' text text, in XML and HTML.

/// Appends an element's content. Characters that XML cannot hold are left out.
pub fn push_content(out: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '&' => *out += "&amp;",
            '<' => *out += "&lt;",
            '>' => *out += "&gt;",
            '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'.. => out.push(c),
            _ => {}
        }
    }
}

/// Text in UTF-8 for an element, or for an attribute in double quotes.
pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_content(&mut out, &crate::raw::readable(text));
    out.replace('"', "&quot;")
}
