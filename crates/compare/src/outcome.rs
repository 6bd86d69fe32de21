//! What became of one pair of files.

use rrdgraph_base::error::Error;
use rrdgraph_base::raw;
use serde_json::{Value, json};

use super::comparison::{Comparison, Difference};
use super::options::Options;
use super::picture::Picture;

/// What a run compares.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Subject {
    /// Those of `rrdgraph compare`.
    Pictures,
    /// Those of `rrdgraph test`: all that commands draw and print.
    Results,
}

pub enum Verdict {
    /// Perhaps with a difference that was forgiven.
    Same(Option<Difference>),
    Different(Difference),
    /// What is no picture has other bytes, and this says how.
    Changed(String),
    /// There is no actual file.
    Missing,
    /// There is no expected file.
    Extra,
    Trouble(Error),
}

/// A pair's name, and what became of it.
pub struct Outcome {
    pub name: String,
    pub verdict: Verdict,
    pub blessed: bool,
    /// The line of a batch that the pair comes from.
    pub line: Option<usize>,
    /// How its text changed, as a unified diff; empty if it is no text.
    pub diff: String,
    /// The error with which its line now fails, if that is why it differs.
    pub failure: Option<String>,
}

impl Subject {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Pictures => "picture",
            Self::Results => "result",
        }
    }

    pub(super) fn command(self) -> &'static str {
        match self {
            Self::Pictures => "compare",
            Self::Results => "test",
        }
    }
}

impl Verdict {
    /// Takes the expected and the actual picture, as far as they exist.
    pub fn of_pictures<'a>(
        pictures: &'a [Option<Picture>; 2],
        options: &Options,
    ) -> (Self, Option<Comparison<'a>>) {
        let comparison = match pictures {
            [Some(expected), Some(actual)] => Comparison::new(expected, actual, options),
            [Some(_), None] => return (Self::Missing, None),
            [None, _] => return (Self::Extra, None),
        };
        let verdict = match comparison.difference() {
            Some(difference) if !comparison.passes() => Self::Different(difference),
            forgiven => Self::Same(forgiven),
        };
        (verdict, Some(comparison))
    }
}

impl Outcome {
    pub(super) const STATUSES: [&str; 6] =
        ["same", "different", "missing", "extra", "blessed", "trouble"];

    pub fn new(name: String, verdict: Verdict) -> Self {
        Self { name, verdict, blessed: false, line: None, diff: String::new(), failure: None }
    }

    /// One of [`Self::STATUSES`].
    pub(super) fn status(&self) -> &'static str {
        match self.verdict {
            _ if self.blessed => "blessed",
            Verdict::Same(_) => "same",
            Verdict::Different(_) | Verdict::Changed(_) => "different",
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
            Verdict::Different(_) | Verdict::Changed(_) | Verdict::Missing | Verdict::Extra => 1,
            Verdict::Trouble(_) => 2,
        }
    }

    pub(super) fn message(&self, subject: Subject) -> String {
        let noun = subject.noun();
        let finding = match &self.verdict {
            Verdict::Same(None) if subject == Subject::Results => "the same".into(),
            Verdict::Same(None) => "no pixel differs".into(),
            Verdict::Same(Some(difference)) => format!("forgiven: {difference}"),
            Verdict::Different(difference) => difference.to_string(),
            Verdict::Changed(how) => how.clone(),
            Verdict::Missing if self.blessed => "removed".into(),
            Verdict::Missing => format!("missing: there is no actual {noun}"),
            Verdict::Extra if self.blessed => "new".into(),
            Verdict::Extra => format!("extra: there is no expected {noun}"),
            Verdict::Trouble(error) => error.to_string(),
        };
        if self.blessed { format!("blessed: {finding}") } else { finding }
    }

    /// All but the diff.
    pub(super) fn to_json(&self, subject: Subject) -> Value {
        let (name, message) = (raw::readable(&self.name), self.message(subject));
        let mut entry = json!({ "name": name, "status": self.status(), "message": message });
        if let Some(line) = self.line {
            entry["line"] = line.into();
        }
        if let Verdict::Same(Some(difference)) | Verdict::Different(difference) = self.verdict {
            describe(difference, &mut entry);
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
