//! Words that make and use truth values.

use super::table::group;
use crate::fault::Fault::{Plain, Soft};
use crate::fault::Outcome;
use crate::machine::{Group, Machine};

pub static LOGIC: Group = group! { "Logic";
    "<" Truth "x y -- x y p" "Whether x is less than y"
        "1 2 < test" => "true", |m| compare(m, f64::lt);
    ">" Truth "x y -- x y p" "Whether x is greater than y"
        "1 2 > test" => "false", |m| compare(m, f64::gt);
    "==" Truth "x y -- x y p" "Whether x equals y"
        "2 2 == test" => "true", equal;
    "isnan" Truth "x -- x p" "Whether x is not a number"
        "-1 ln isnan test" => "true", |m| m.truths.push(m.numbers.top().map_err(Plain)?.is_nan());
    "isinf" Truth "x -- x p" "Whether x is infinite"
        "0 ln isinf test" => "true",
        |m| m.truths.push(m.numbers.top().map_err(Plain)?.is_infinite());
    "&&" Truth "p q -- p" "And"
        "true false && test" => "false", |m| combine(m, |[p, q]| p && q);
    "||" Truth "p q -- p" "Or"
        "true false || test" => "true", |m| combine(m, |[p, q]| p || q);
    "!" Truth "p -- q" "Not"
        "1 2 > ! test" => "true", |m| combine(m, |[p]| !p);
    "?" Nothing "p --" "? A : B $ runs A if p is true, otherwise B"
        "4 0 < pop pop ? -1 : 1 $" => "1", conditional;
};

fn compare(m: &mut Machine, relation: fn(&f64, &f64) -> bool) -> Outcome {
    let [x, y] = m.numbers.peek().map_err(Soft)?;
    m.truths.push(relation(&x, &y))
}

fn equal(m: &mut Machine) -> Outcome {
    const HINT: &str = "'==' only compares, whatever SDDS's manual says; '=' copies the top number";
    m.numbers.need(2).map_err(|error| Soft(error.hint(HINT)))?;
    compare(m, f64::eq)
}

fn combine<const N: usize>(m: &mut Machine, operation: fn([bool; N]) -> bool) -> Outcome {
    let operands = m.truths.take().map_err(Soft)?;
    m.truths.push(operation(operands))
}

fn conditional(m: &mut Machine) -> Outcome {
    let condition = m.truths.pop()?;
    m.branch(condition)
}
