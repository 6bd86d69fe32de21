//! The line that `--imginfo` asks for.

use rrdgraph_base::error::Result;
use rrdgraph_base::number::template::{self, literal, pattern};
use rrdgraph_base::raw;

/// Fills in a format that holds exactly `%s`, `%lu` and `%lu`.
pub fn line(format: &str, file: &str, (width, height): (i64, i64)) -> Result<String> {
    let name = if file == "-" { "memory" } else { file.rsplit('/').next().unwrap_or(file) };
    let fields = [("s", name.to_owned()), ("lu", width.to_string()), ("lu", height.to_string())];
    fill(format, fields).ok_or_else(|| template::refusal(format, pattern::IMGINFO))
}

fn fill(format: &str, fields: [(&str, String); 3]) -> Option<String> {
    let (mut line, mut rest) = literal(format);
    for (directive, value) in fields {
        let (text, after) = literal(rest?.strip_prefix(directive)?);
        line = line + &value + &text;
        rest = after;
    }
    (rest.is_none() && raw::is_utf8(format)).then_some(line)
}
