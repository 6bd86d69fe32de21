//! A file's facts for scripts.

use rrdgraph_base::track::Kind;
use rrdgraph_base::{keyword, raw};
use rrdgraph_csv::Column;
use serde_json::{Value, json};

use super::{ArchiveFacts, Facts, SourceFacts, State, text};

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
            State::Unread(error) => {
                return json!({ "path": path, "state": "unread", "problem": error.to_string() });
            }
        };
        let mut all = json!({
            "path": path,
            "state": state,
            "last_update": self.last_update,
            "age": now - self.last_update,
            "step": self.step,
            "sources": Vec::from_iter(self.sources.iter().map(source)),
            "archives": Vec::from_iter(self.archives.iter().map(archive)),
        });
        if let Some(table) = &self.table {
            let column = |it: &Column| json!({ "number": it.number, "heading": it.heading, "role": text::role(it.role) });
            all["columns"] = table.columns.iter().map(column).collect();
        }
        all
    }
}

fn source(SourceFacts { name, kind, newest, last_input, measures, .. }: &SourceFacts) -> Value {
    let input = last_input.as_deref().map(raw::readable);
    let mut all = json!({ "name": raw::readable(name), "type": raw::readable(kind), "newest": newest, "last_input": input });
    if let Some((kind, unit)) = measures {
        (all["kind"], all["unit"]) =
            (keyword::name(&Kind::NAMES, kind).into(), unit.as_str().into());
    }
    all
}

fn archive(ArchiveFacts { cf, step, rows, start, end }: &ArchiveFacts) -> Value {
    json!({ "cf": cf.name(), "step": step, "rows": rows, "start": start, "end": end })
}
