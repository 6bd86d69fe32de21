//! Cuts a line into pieces that have one direction, script and face each.

use std::ops::Range;
use std::sync::Arc;

use rrdgraph_base::error::Result;
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_properties::{EmojiStatus, GeneralCategory, UnicodeEmoji, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use super::span::{Span, Styled};
use crate::font::{Face, Fonts, Rank, Typeface};

#[derive(Debug)]
pub struct Piece<'a> {
    /// Bytes of the whole text.
    pub range: Range<usize>,
    pub level: Level,
    pub script: Script,
    pub face: Arc<Face>,
    /// The span that it starts in.
    pub span: &'a Span,
}

struct Letter {
    c: char,
    at: usize,
    passage: usize,
    level: Level,
    script: Script,
    emoji: bool,
    rank: Option<Rank>,
}

/// The pieces of one line of `styled`, in reading order.
pub fn cut<'a>(
    fonts: &Fonts,
    styled: &'a Styled,
    line: Range<usize>,
    direction: Level,
) -> Result<Vec<Piece<'a>>> {
    let mut letters = letters(styled, line, direction);
    let mut pieces = Vec::new();
    for stretch in letters.chunk_by_mut(Letter::goes_with) {
        let span = styled.span(stretch[0].at);
        let typeface = typeface(fonts, span, stretch[0].emoji)?;
        choose_faces(fonts, &typeface, stretch);
        pieces.extend(stretch.chunk_by(|a, b| a.rank == b.rank).map(|letters| {
            let (first, last) = (&letters[0], &letters[letters.len() - 1]);
            let face = fonts.face(&typeface, first.rank.unwrap_or(Rank::FIRST));
            let range = first.at..last.at + last.c.len_utf8();
            Piece { range, level: first.level, script: first.script, face, span }
        }));
    }
    Ok(pieces)
}

fn letters(styled: &Styled, line: Range<usize>, level: Level) -> Vec<Letter> {
    let text = &styled.text[line.clone()];
    let mut letters = Vec::with_capacity(text.len());
    letters.extend(text.char_indices().map(|(offset, c)| {
        let at = line.start + offset;
        let passage = styled.span(at).passage;
        Letter { c, at, passage, level, script: script(c), emoji: false, rank: None }
    }));
    spread_scripts(&mut letters);
    if !text.is_ascii() || level.is_rtl() {
        let levels = ParagraphBidiInfo::new(text, Some(level)).reordered_levels(0..text.len());
        letters.iter_mut().for_each(|letter| letter.level = levels[letter.at - line.start]);
        mark_emoji(&mut letters);
    }
    letters
}

impl Letter {
    fn goes_with(&self, next: &Self) -> bool {
        let traits = |letter: &Self| (letter.passage, letter.level, letter.script, letter.emoji);
        traits(self) == traits(next) && self.c != '\t' && next.c != '\t'
    }
}

fn script(c: char) -> Script {
    match c {
        'a'..='z' | 'A'..='Z' => Script::Latin,
        '\0'..='\x7F' => Script::Common,
        _ => match c.script() {
            Script::Inherited | Script::Unknown => Script::Common,
            script => script,
        },
    }
}

/// Gives digits, spaces and punctuation the script before them, and a bracket that of its mate.
fn spread_scripts(letters: &mut [Letter]) {
    let mut scripts = letters.iter().map(|letter| letter.script);
    let mut current = scripts.find(|&script| script != Script::Common).unwrap_or(Script::Common);
    let mut open = Vec::new();
    for letter in letters {
        if letter.script != Script::Common {
            current = letter.script;
        } else if let Some(&(_, closing)) = PAIRS.iter().find(|pair| pair.0 == letter.c) {
            open.push((closing, current));
        } else if PAIRS.iter().any(|pair| pair.1 == letter.c) {
            let mate = std::iter::from_fn(|| open.pop()).find(|&(closing, _)| closing == letter.c);
            current = mate.map_or(current, |(_, script)| script);
        }
        letter.script = current;
    }
}

#[rustfmt::skip]
const PAIRS: [(char, char); 14] = [
    ('(', ')'), ('<', '>'), ('[', ']'), ('{', '}'), ('«', '»'), ('‘', '’'), ('“', '”'),
    ('‹', '›'), ('⟨', '⟩'), ('〈', '〉'), ('《', '》'), ('「', '」'), ('『', '』'), ('【', '】'),
];

fn mark_emoji(letters: &mut [Letter]) {
    const AS_TEXT: char = '\u{FE0E}';
    const AS_EMOJI: char = '\u{FE0F}';
    const JOINER: char = '\u{200D}';
    const KEYCAP: char = '\u{20E3}';
    for at in 0..letters.len() {
        letters[at].emoji = match (letters[at].c, letters.get(at + 1).map(|next| next.c)) {
            (AS_EMOJI | JOINER | KEYCAP, _) => at > 0 && letters[at - 1].emoji,
            (c, Some(AS_EMOJI)) => c.is_emoji_char(),
            (_, Some(AS_TEXT)) => false,
            (c, _) => has_emoji_presentation(c),
        };
    }
}

fn has_emoji_presentation(c: char) -> bool {
    matches!(
        c.emoji_status(),
        EmojiStatus::EmojiPresentation
            | EmojiStatus::EmojiPresentationAndModifierBase
            | EmojiStatus::EmojiPresentationAndEmojiComponent
            | EmojiStatus::EmojiPresentationAndModifierAndEmojiComponent
    )
}

fn typeface(fonts: &Fonts, span: &Span, emoji: bool) -> Result<Arc<Typeface>> {
    if !emoji {
        return fonts.typeface(&span.attrs.request);
    }
    let mut request = span.attrs.request.clone();
    request.set_families("sans");
    fonts.typeface(&request)
}

/// Blanks take the better of the faces on their two sides.
fn choose_faces(fonts: &Fonts, typeface: &Typeface, letters: &mut [Letter]) {
    for letter in letters.iter_mut().filter(|letter| !is_blank(letter.c)) {
        letter.rank = fonts.rank(typeface, letter.c).or(Some(Rank::FIRST));
    }
    let mut groups = letters.chunk_by_mut(|a, b| a.rank == b.rank).peekable();
    let mut before = None;
    while let Some(group) = groups.next() {
        let after = groups.peek().and_then(|next| next[0].rank);
        let rank = group[0].rank.or(before.into_iter().chain(after).min());
        group.iter_mut().for_each(|letter| letter.rank = rank);
        before = rank;
    }
}

fn is_blank(c: char) -> bool {
    use GeneralCategory::{Control, Format, SpaceSeparator};
    match c {
        '!'..='~' => false,
        ' ' | '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}' => true,
        _ => matches!(c.general_category(), Control | Format | SpaceSeparator),
    }
}
