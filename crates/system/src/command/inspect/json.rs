//! A file's facts for scripts.

use rrdgraph_base::raw;
use serde_json::{Value, json};

use super::{ArchiveFacts, Facts, SourceFacts, State};

impl Facts {
    /// Times are seconds since 1970, and lengths of time are seconds.
    pub fn json(&self, now: i64) -> Value {
        let path = raw::readable(&self.path);
        let state = match &self.state {
            State::Ok => "ok",
            State::Stale => "stale",
            State::Damaged(error) => {
                return json!({ "path": path, "state": "damaged", "problem": error.to_string() });
            }
        };
        json!({
            "path": path,
            "state": state,
            "last_update": self.last_update,
            "age": now - self.last_update,
            "step": self.step,
            "sources": Vec::from_iter(self.sources.iter().map(source)),
            "archives": Vec::from_iter(self.archives.iter().map(archive)),
        })
    }
}

fn source(SourceFacts { name, kind, newest, last_input, .. }: &SourceFacts) -> Value {
    let input = last_input.as_deref().map(raw::readable);
    json!({ "name": raw::readable(name), "type": raw::readable(kind), "newest": newest, "last_input": input })
}

fn archive(ArchiveFacts { cf, step, rows, start, end }: &ArchiveFacts) -> Value {
    json!({ "cf": cf.name(), "step": step, "rows": rows, "start": start, "end": end })
}
