//! Pango markup: `<b>bold</b>`, `<span foreground="red">red</span>` and the like.
//!
//! The text is cut into [`token`]s. Each opening tag derives a scope from the one outside it by its
//! [`attribute`]s, and its closing tag restores that. Whenever the scope changes, the text so far
//! becomes a span. Anything that is not understood makes the whole of it invalid.

mod attribute;
mod color;
mod token;

use self::attribute::{Scope, Sets};
use self::token::{Token, Tokens};
use super::span::{FontAttributes, Span, Styled};
use rrdgraph_base::error::Error;
use rrdgraph_base::error::Result;

const DEEPEST: usize = 100;

/// The text and its spans, or `None` if the markup is not valid.
pub fn parse(markup: &str, attrs: &FontAttributes) -> Result<Option<Styled>> {
    let scope = Scope::new(attrs.clone());
    let mut reader =
        Reader { text: String::new(), spans: Vec::new(), passage: 0, scope, open: Vec::new() };
    for token in Tokens::new(markup) {
        if token.and_then(|token| reader.take(token)).is_none() {
            return Ok(None);
        }
        if reader.open.len() > DEEPEST {
            return Err(Error::limit("markup tags inside one another", DEEPEST));
        }
    }
    reader.push_span();
    Ok(reader.open.is_empty().then(|| Styled { text: reader.text.into(), spans: reader.spans }))
}

struct Reader<'a> {
    text: String,
    spans: Vec<Span>,
    passage: usize,
    scope: Scope,
    /// Each open tag, with the scope outside it.
    open: Vec<(&'a str, Scope)>,
}

impl<'a> Reader<'a> {
    fn take(&mut self, token: Token<'a>) -> Option<()> {
        match token {
            Token::Text(text) => self.text += &text,
            Token::Open(tag, attributes) => {
                let inner = self.scope.enter(tag, &attributes, self.passage)?;
                self.cut(inner.sets);
                self.open.push((tag, std::mem::replace(&mut self.scope, inner)));
            }
            Token::Close(tag) => {
                let (_, outer) = self.open.pop().filter(|(open, _)| *open == tag)?;
                self.cut(self.scope.sets);
                self.scope = outer;
            }
        }
        Some(())
    }

    /// Ends the span at a tag, if that sets anything.
    fn cut(&mut self, sets: Sets) {
        let is_new = self.text.len() > self.spans.last().map_or(0, |span| span.end);
        if is_new && sets != Sets::Nothing {
            self.push_span();
        }
        self.passage += usize::from(sets == Sets::Font);
    }

    fn push_span(&mut self) {
        let (attrs, paint) = (self.scope.attrs.clone(), self.scope.paint);
        self.spans.push(Span { end: self.text.len(), passage: self.passage, attrs, paint });
    }
}
