//! What an operator is: its entry in the manual, and what it does.

use super::rows::Row;

#[derive(Debug)]
pub struct Word<A> {
    pub name: &'static str,
    /// The operands, the last on top, and what takes their place.
    pub effect: &'static str,
    pub summary: &'static str,
    /// Expressions, each with what it gives.
    pub examples: &'static [(&'static str, &'static str)],
    pub action: A,
}

pub type Operator = Word<Action>;

/// A formula of the first one, two or three of these.
pub type OfOneRow = fn(f64, f64, f64) -> f64;

/// The functions over slices work on many rows at once, and leave the result in the first slice.
#[derive(Debug, Clone, Copy)]
pub enum Action {
    Constant(f64),
    /// Is given the first of the rows, and zeros to replace.
    Fact(fn(Row, &mut [f64])),
    Previous,
    Unary(fn(&mut [f64]), OfOneRow),
    Binary(fn(&mut [f64], &[f64]), OfOneRow),
    Ternary(fn(&mut [f64], &[f64], &[f64]), OfOneRow),
    Shuffle(Shuffle),
    /// A function of the known ones among n values, the top one first.
    Statistic(fn(&mut [f64]) -> f64),
    Average,
    Percent,
    Trend {
        skip_unknown: bool,
    },
    Predict(Prediction),
}

#[derive(Debug, Clone, Copy)]
pub enum Shuffle {
    Duplicate,
    Pop,
    Exchange,
    Depth,
    Copy,
    Index,
    Roll,
    Reverse,
    Sort,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Prediction {
    Mean,
    Deviation,
    Percentile,
}

impl Prediction {
    pub fn takes_percent(self) -> bool {
        self == Self::Percentile
    }
}

impl Operator {
    /// Whether its result depends on other rows, or on how many came before.
    pub fn looks_at_other_rows(&self) -> bool {
        matches!(self.action, Action::Previous | Action::Trend { .. } | Action::Predict(_))
            || self.name == "COUNT"
    }
}

impl<A> Word<A> {
    /// A reminder for error messages.
    pub fn usage(&self) -> String {
        let example = self.examples.first().map(|(text, _)| format!(" Example: {text}"));
        format!("{} ({}): {}{}", self.name, self.effect, self.summary, example.unwrap_or_default())
    }
}

/// Makes an [`Action`] of a formula for one row. The loop is compiled along with the formula,
/// so that it becomes vector instructions.
macro_rules! formula {
    (|$a:ident| $result:expr) => {
        Action::Unary(
            |a| {
                for slot in a {
                    let $a = *slot;
                    *slot = $result;
                }
            },
            |$a, _, _| $result,
        )
    };
    (|$a:ident, $b:ident| $result:expr) => {
        Action::Binary(
            |a, b| {
                for (slot, &$b) in a.iter_mut().zip(b) {
                    let $a = *slot;
                    *slot = $result;
                }
            },
            |$a, $b, _| $result,
        )
    };
    (|$a:ident, $b:ident, $c:ident| $result:expr) => {
        Action::Ternary(
            |a, b, c| {
                for ((slot, &$b), &$c) in a.iter_mut().zip(b).zip(c) {
                    let $a = *slot;
                    *slot = $result;
                }
            },
            |$a, $b, $c| $result,
        )
    };
}

/// Makes an [`Action`] of a fact about one row. One `of days` is 0 for all rows within a local day.
macro_rules! fact {
    (|$row:ident| $result:expr) => {
        Action::Fact(|first, values| {
            for (rows, value) in values.iter_mut().enumerate() {
                let $row = first.after(rows);
                *value = $result;
            }
        })
    };
    (of days |$row:ident| $holds:expr) => {
        Action::Fact(|first, values| {
            for rows in first.near_midnights(values.len()) {
                let $row = first.after(rows);
                values[rows] = flag($holds);
            }
        })
    };
}

/// A table with one [`Word`] in each `name effect summary {examples} action;`.
macro_rules! words {
    ($($name:literal $effect:literal $summary:literal
        {$($example:literal => $result:literal),+} $action:expr;)+) => {
        &[$($crate::rpn::operator::Word {
            name: $name,
            effect: $effect,
            summary: $summary,
            examples: &[$(($example, $result)),+],
            action: $action,
        }),+]
    };
}

pub(super) use {fact, formula, words};
