//! The outcomes of a run, for people, for scripts and for CI servers.

use rrdgraph_base::raw::visible;
use rrdgraph_base::xml;
use serde_json::{Value, json};

use super::outcome::{Outcome, Subject};

#[derive(Clone, Copy)]
pub struct Summary<'a> {
    pub subject: Subject,
    pub outcomes: &'a [Outcome],
}

impl Summary<'_> {
    fn counts(self) -> [(&'static str, usize); 6] {
        let count = |status| self.outcomes.iter().filter(|o| o.status() == status).count();
        Outcome::STATUSES.map(|status| (status, count(status)))
    }

    /// Such as `12 pictures: 11 same, 1 missing`.
    pub(super) fn totals(self) -> String {
        let total = self.outcomes.len();
        let present = self.counts().into_iter().filter(|&(_, count)| count > 0);
        let part = |(status, count)| match (self.subject, status) {
            (Subject::Results, "same") if count == total => "all the same".to_owned(),
            _ => format!("{count} {status}"),
        };
        let parts: Vec<String> = present.map(part).collect();
        let plural = if total == 1 { "" } else { "s" };
        format!("{total} {}{plural}: {}", self.subject.noun(), parts.join(", "))
    }

    /// A line, and any diff, for each pair that differs or was blessed; and the totals.
    pub fn text(self) -> String {
        let notable = self.outcomes.iter().filter(|o| o.blessed || o.exit_status() == 1);
        let told = notable.map(|outcome| {
            let diff: String = outcome.diff.lines().map(|line| format!("    {line}\n")).collect();
            let (name, message) = (visible(&outcome.name), outcome.message(self.subject));
            format!("{}{name}: {message}\n{diff}", place(outcome))
        });
        told.chain([self.totals(), "\n".into()]).collect()
    }

    pub fn json(self) -> String {
        let entry = |outcome: &Outcome| {
            let mut entry = outcome.to_json(self.subject);
            if !outcome.diff.is_empty() {
                entry["diff"] = outcome.diff.as_str().into();
            }
            entry
        };
        let pictures: Value = self.outcomes.iter().map(entry).collect();
        let totals: Value = self.counts().into_iter().collect();
        format!("{:#}\n", json!({ "pictures": pictures, "totals": totals }))
    }

    pub fn junit(self) -> String {
        let count = |status| self.outcomes.iter().filter(|o| o.exit_status() == status).count();
        let (tests, failures, errors) = (self.outcomes.len(), count(1), count(2));
        let totals = format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#);
        let cases: String = self.outcomes.iter().map(|outcome| self.test_case(outcome)).collect();
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
             <testsuite name=\"rrdgraph {}\" {totals}>\n{cases}  </testsuite>\n</testsuites>\n",
            self.subject.command()
        )
    }

    /// The line's number is no part of the name, by which a CI server follows a case over time.
    fn test_case(self, outcome: &Outcome) -> String {
        let status = outcome.status();
        let message = xml_text(&(place(outcome) + &outcome.message(self.subject)));
        let diff = outcome.diff.lines().map(|line| format!("\n{}", xml_text(line)));
        let whole = message.clone() + &String::from_iter(diff);
        let body = match outcome.exit_status() {
            0 if outcome.blessed => format!("<system-out>{whole}</system-out>"),
            0 => String::new(),
            1 => format!(r#"<failure type="{status}" message="{message}">{whole}</failure>"#),
            _ => format!(r#"<error type="{status}" message="{message}">{whole}</error>"#),
        };
        let (command, name) = (self.subject.command(), xml_text(&outcome.name));
        format!(
            "    <testcase classname=\"rrdgraph.{command}\" name=\"{name}\">{body}</testcase>\n"
        )
    }
}

fn place(outcome: &Outcome) -> String {
    outcome.line.map(|line| format!("line {line}: ")).unwrap_or_default()
}

fn xml_text(text: &str) -> String {
    xml::escaped(&visible(text))
}
