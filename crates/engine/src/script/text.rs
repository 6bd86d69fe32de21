//! Text for a title or a legend.

/// rrdtool's room for a legend, a comment or a format.
pub const LONGEST: usize = 200;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text {
    pub string: String,
    /// Whether what looks like one of rrdtool's codes, such as `\l` or `<br>`, is only text.
    pub is_verbatim: bool,
}

impl Text {
    /// As rrdtool takes it, with its codes.
    pub fn coded(string: impl Into<String>) -> Self {
        Self { string: string.into(), is_verbatim: false }
    }

    /// To be shown as it is, at any length.
    pub fn plain(string: impl Into<String>) -> Self {
        let string = string.into();
        Self {
            is_verbatim: string.len() > LONGEST || string.contains('\\') || string.contains("<br"),
            string,
        }
    }
}
