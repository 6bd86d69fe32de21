//! The outcomes of a run, for people, for scripts and for CI servers.

use rrdgraph_base::raw::{self, visible};
use rrdgraph_base::xml;
use serde_json::{Value, json};

use super::comparison::Difference;
use super::pairs::{Outcome, Verdict};

const STATUSES: [&str; 6] = ["same", "different", "missing", "extra", "blessed", "trouble"];

impl Outcome {
    /// One of [`STATUSES`].
    pub fn status(&self) -> &'static str {
        match self.verdict {
            _ if self.blessed => "blessed",
            Verdict::Same(_) => "same",
            Verdict::Different(_) => "different",
            Verdict::Missing => "missing",
            Verdict::Extra => "extra",
            Verdict::Trouble(_) => "trouble",
        }
    }

    /// 0 for same, 1 for different and 2 for trouble, as with `diff`.
    pub fn exit_status(&self) -> u8 {
        match self.verdict {
            _ if self.blessed => 0,
            Verdict::Same(_) => 0,
            Verdict::Different(_) | Verdict::Missing | Verdict::Extra => 1,
            Verdict::Trouble(_) => 2,
        }
    }

    pub fn message(&self) -> String {
        let finding = match &self.verdict {
            Verdict::Same(None) => "no pixel differs".into(),
            Verdict::Same(Some(difference)) => format!("forgiven: {difference}"),
            Verdict::Different(difference) => difference.to_string(),
            Verdict::Missing => "missing: there is no actual picture".into(),
            Verdict::Extra if self.blessed => "new".into(),
            Verdict::Extra => "extra: there is no expected picture".into(),
            Verdict::Trouble(error) => error.to_string(),
        };
        if self.blessed { format!("blessed: {finding}") } else { finding }
    }

    pub(super) fn to_json(&self) -> Value {
        let name = raw::readable(&self.name);
        let mut entry = json!({ "name": name, "status": self.status(), "message": self.message() });
        match self.verdict {
            Verdict::Same(Some(difference)) | Verdict::Different(difference) => {
                describe(difference, &mut entry);
            }
            _ => {}
        }
        entry
    }
}

fn describe(difference: Difference, entry: &mut Value) {
    match difference {
        Difference::Size { expected, actual } => {
            entry["expected_size"] = json!(expected);
            entry["actual_size"] = json!(actual);
        }
        Difference::Pixels { count, total, largest_error, region } => {
            entry["pixels"] = count.into();
            entry["total_pixels"] = total.into();
            entry["largest_error"] = largest_error.into();
            entry["region"] = json!([region.x, region.y, region.width, region.height]);
        }
    }
}

fn counts(outcomes: &[Outcome]) -> [(&'static str, usize); 6] {
    STATUSES.map(|status| (status, outcomes.iter().filter(|o| o.status() == status).count()))
}

/// Such as `12 pictures: 11 same, 1 missing`.
pub fn totals(outcomes: &[Outcome]) -> String {
    let present = counts(outcomes).into_iter().filter(|&(_, count)| count > 0);
    let parts: Vec<String> = present.map(|(status, count)| format!("{count} {status}")).collect();
    let plural = if outcomes.len() == 1 { "" } else { "s" };
    format!("{} picture{plural}: {}", outcomes.len(), parts.join(", "))
}

/// A line for each pair that differs or was blessed, and the totals.
pub fn text(outcomes: &[Outcome]) -> String {
    let notable = outcomes.iter().filter(|o| o.blessed || o.exit_status() == 1);
    let lines = notable.map(|o| format!("{}: {}\n", visible(&o.name), o.message()));
    lines.chain([totals(outcomes), "\n".into()]).collect()
}

pub fn json(outcomes: &[Outcome]) -> String {
    let pictures: Value = outcomes.iter().map(Outcome::to_json).collect();
    let totals: Value = counts(outcomes).into_iter().collect();
    format!("{:#}\n", json!({ "pictures": pictures, "totals": totals }))
}

pub fn junit(outcomes: &[Outcome]) -> String {
    let count = |status| outcomes.iter().filter(|o| o.exit_status() == status).count();
    let (tests, failures, errors) = (outcomes.len(), count(1), count(2));
    let totals = format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#);
    let cases: String = outcomes.iter().map(test_case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
         <testsuite name=\"rrdgraph compare\" {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn test_case(outcome: &Outcome) -> String {
    let (status, message) = (outcome.status(), xml_text(&outcome.message()));
    let body = match outcome.exit_status() {
        0 if outcome.blessed => format!("<system-out>{message}</system-out>"),
        0 => String::new(),
        1 => format!(r#"<failure type="{status}" message="{message}">{message}</failure>"#),
        _ => format!(r#"<error type="{status}" message="{message}">{message}</error>"#),
    };
    let name = xml_text(&outcome.name);
    format!("    <testcase classname=\"rrdgraph.compare\" name=\"{name}\">{body}</testcase>\n")
}

fn xml_text(text: &str) -> String {
    xml::escaped(&visible(text))
}
