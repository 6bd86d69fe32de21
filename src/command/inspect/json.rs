//! A file's facts for scripts.

use rrdgraph_base::raw;

use super::{ArchiveFacts, Facts, SourceFacts, State};

impl Facts {
    /// One object, on one line. Times are seconds since 1970, and lengths of time are seconds.
    pub fn json(&self, now: i64) -> String {
        let Self { last_update, step, .. } = self;
        let path = quoted(&self.path);
        let state = match &self.state {
            State::Ok => "ok",
            State::Stale => "stale",
            State::Damaged(error) => {
                let problem = quoted(error.message());
                return format!(r#"{{"path":{path},"state":"damaged","problem":{problem}}}"#);
            }
        };
        let age = now - last_update;
        let (sources, archives) = (list(&self.sources, source), list(&self.archives, archive));
        format!(
            r#"{{"path":{path},"state":"{state}","last_update":{last_update},"age":{age},"step":{step},"sources":[{sources}],"archives":[{archives}]}}"#
        )
    }
}

fn quoted(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        ..' ' => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    let text = raw::readable(text);
    let is_plain = !text.contains(|c| matches!(c, '"' | '\\' | ..' '));
    format!("\"{}\"", if is_plain { text } else { text.chars().map(escaped).collect() })
}

fn list<T>(items: &[T], json: fn(&T) -> String) -> String {
    items.iter().map(json).collect::<Vec<_>>().join(",")
}

fn source(source: &SourceFacts) -> String {
    let (name, kind, null) = (quoted(&source.name), quoted(&source.kind), || "null".to_owned());
    let newest = if source.newest.is_finite() { format!("{:?}", source.newest) } else { null() };
    let input = source.last_input.as_deref().map_or_else(null, quoted);
    format!(r#"{{"name":{name},"type":{kind},"newest":{newest},"last_input":{input}}}"#)
}

fn archive(ArchiveFacts { cf, step, rows, start, end }: &ArchiveFacts) -> String {
    format!(r#"{{"cf":"{}","step":{step},"rows":{rows},"start":{start},"end":{end}}}"#, cf.name())
}
