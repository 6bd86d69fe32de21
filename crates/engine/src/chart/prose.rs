//! Text that is fitted by counting characters, for a monospaced face.

use rrdgraph_base::error::Result;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::text::{self, Font};

/// In whole pixels.
pub fn character_width(font: &Font, fonts: &Fonts) -> Result<i64> {
    Ok(text::lay_out(fonts, "0", text::Style::new(font), 1.0)?.width().max(1))
}

/// A label may hold a newline or a tab, which would upset the rows.
pub fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c })
}

/// Pads or cuts text to exactly `width` characters.
pub(super) fn fit(text: &str, width: usize) -> String {
    let cut = text.chars().nth(width).map(|_| '…');
    let kept = printable(text).chain(std::iter::repeat(' '));
    kept.take(width.saturating_sub(cut.iter().len())).chain(cut).collect()
}

/// Breaks text at blanks into at most `most` rows.
pub fn wrap(text: &str, width: usize, most: usize) -> Vec<String> {
    let text: String = printable(text).collect();
    let mut rest = text.trim();
    let mut rows = Vec::new();
    while let Some((limit, next)) = rest.char_indices().nth(width).filter(|_| rows.len() + 1 < most)
    {
        let end = rest[..limit + next.len_utf8()].rfind(' ').unwrap_or(limit);
        rows.push(rest[..end].to_owned());
        rest = rest[end..].trim_start();
    }
    rows.push(fit(rest, width).trim_end().to_owned());
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_cut_and_wrapped_by_characters() {
        assert_eq!([fit("größe", 4), fit("a\nb", 4)], ["grö…", "a b "]);
        assert_eq!(wrap("one two three", 7, 9), ["one two", "three"]);
        assert_eq!(wrap("ééééééééé", 3, 2), ["ééé", "éé…"]);
    }
}
