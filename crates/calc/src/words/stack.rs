//! Words that rearrange the stacks.

use rrdgraph_base::error::error;

use super::table::group;
use crate::fault::Fault::Soft;
use crate::fault::Outcome;
use crate::machine::{Group, Machine};

pub static STACK: Group = group! { "Stacks";
    "pop" Number "x --" "Drops the top number"
        "1 2 pop" => "1",
        |m| m.numbers.pop().map(drop).map_err(Soft);
    "swap" Number "x y -- y x" "Exchanges the top two numbers"
        "1 3 swap -" => "2",
        |m| m.numbers.take().map_err(Soft).and_then(|[x, y]| m.numbers.push_all([y, x]));
    "=" Nothing "x -- x x" "Copies the top number"
        "3 = *" => "9",
        |m| m.numbers.push(m.numbers.top().map_err(Soft)?);
    "n=" Nothing "x.. n -- x.. x.." "Copies the top n numbers"
        "1 2 2 n= + + +" => "6",
        copy_many;
    "rup" Number "x.. y -- y x.." "Moves the top number to the bottom"
        "1 2 3 rup" => "2",
        |m| { m.numbers.top_to_bottom(); Ok(()) };
    "rdn" Number "y x.. -- x.. y" "Moves the bottom number to the top"
        "1 2 3 rdn" => "1",
        |m| { m.numbers.bottom_to_top(); Ok(()) };
    "stlv" Number "-- n" "How many numbers there are"
        "7 7 7 stlv" => "3",
        |m| m.numbers.push(m.numbers.len() as f64);
    "isort" Number "x.. n -- x.." "Sorts n numbers, the least on top"
        "3 1 2 3 isort" => "1",
        |m| sorted(m).and_then(|numbers| m.numbers.push_all(numbers.into_iter().rev()));
    "dsort" Number "x.. n -- x.." "Sorts n numbers, the greatest on top"
        "3 1 2 3 dsort" => "3",
        |m| sorted(m).and_then(|numbers| m.numbers.push_all(numbers));
    "cle" Nothing "--" "Empties all three stacks"
        "1 2 cle stlv" => "0",
        clear;
    "popl" Truth "p --" "Drops the top truth value"
        "1 2 < > popl ? 10 : 20 $" => "10",
        |m| m.truths.pop().map(drop).map_err(Soft);
    "pops" Nothing "s --" "Drops the top string"
        r#""a" "b" pops 1 puts"# => "a",
        |m| Ok(m.strings.pop().map(drop)?);
    "=str" Nothing "s -- s s" "Copies the top string"
        r#""ho" =str 1 puts 1 puts"# => "hoho",
        |m| m.strings.push(m.strings.top().map_err(Soft)?);
};

fn copy_many(m: &mut Machine) -> Outcome {
    let count = m.numbers.pop().map_err(Soft)?;
    let numbers = m.numbers.take_many(count as usize).map_err(Soft)?;
    m.numbers.push_all(numbers.iter().chain(&numbers).copied())
}

/// Takes the operands of a sort, least first. NaN of either sign counts as the greatest.
fn sorted(m: &mut Machine) -> Outcome<Vec<f64>> {
    let count = m.numbers.pop()? as usize;
    if count == 0 {
        return Err(error!("needs a count of 1 or more").into());
    }
    let mut numbers = m.numbers.take_many(count)?;
    numbers.sort_by(|x, y| x.partial_cmp(y).unwrap_or_else(|| x.is_nan().cmp(&y.is_nan())));
    Ok(numbers)
}

fn clear(m: &mut Machine) -> Outcome {
    m.numbers.clear();
    m.truths.clear();
    m.strings.clear();
    Ok(())
}
