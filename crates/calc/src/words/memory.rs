//! Words for variables, arrays and functions.

use rrdgraph_base::error::{Result, error};

use super::table::group;
use crate::code::Code;
use crate::fault::Outcome;
use crate::machine::{Group, Machine};
use crate::names::{Binding, Function};

pub static MEMORY: Group = group! { "Variables, arrays and functions";
    "sto" Nothing "x -- x" "sto NAME stores x in a variable"
        "3 sto side side *" => "9",
        |m| store(m, m.numbers.top().map(Binding::Number));
    "ssto" Nothing "s -- s" "ssto NAME stores s in a variable"
        r#""hello" ssto word pops word 1 puts"# => "hello",
        |m| store(m, m.strings.top().map(Binding::Text));
    "mal" Nothing "n -- handle" "Makes an array of n zeros"
        "3 mal 5 mal" => "1",
        allocate;
    "]" Nothing "x i handle --" "Stores x at index i, counted from 0"
        "3 mal sto v 2.5 1 v ] 1 v [" => "2.5",
        set_element;
    "[" Number "i handle -- x" "The element at index i"
        "3 mal sto v 2 v [" => "0",
        get_element;
    "udf" Nothing "--" "Reads a function: name, body, empty line"
        r"$ printf 'cube\n= sqr *\n\n' | rpnl udf 3 cube | tail -n 1" => "27",
        read_function;
    "mudf" Nothing "s t --" "Defines the function s with the body t"
        r#""twice" "2 *" mudf 21 twice"# => "42",
        |m| { let [name, body] = m.strings.take()?; m.define(name, body.to_string()) };
    "xstr" Nothing "s --" "Runs s as code"
        r#""2 3 +" xstr"# => "5",
        |m| { let text = m.strings.pop()?; m.enter_string(Code::new([&*text])) };
};

/// The name is taken even if there is no value, so that it is not run as a token.
fn store(m: &mut Machine, value: Result<Binding>) -> Outcome {
    let name = m.take_token().ok_or_else(|| error!("needs a name after it, on the same line"))?;
    m.store(name, value?)
}

fn allocate(m: &mut Machine) -> Outcome {
    let handle = m.arrays.allocate(m.numbers.pop()?)?;
    m.numbers.push(handle)
}

fn set_element(m: &mut Machine) -> Outcome {
    let [value, index, handle] = m.numbers.peek()?;
    *m.arrays.element(handle, index)? = value;
    m.numbers.take::<3>()?;
    Ok(())
}

fn get_element(m: &mut Machine) -> Outcome {
    let [index, handle] = m.numbers.peek()?;
    let value = *m.arrays.element(handle, index)?;
    m.numbers.take::<2>()?;
    m.numbers.push(value)
}

fn read_function(m: &mut Machine) -> Outcome {
    let name = m.read_on("function name: ")?.unwrap_or_default().replace([' ', '\t'], "");
    m.claim(&name, Function::NOUN)?;
    if !m.is_running_file() {
        m.console.print("enter function (end with blank line)\n")?;
    }
    let mut body = Vec::new();
    while let Some(line) = m.read_on("")?.filter(|line| !line.is_empty()) {
        body.push(line);
    }
    m.define(name.into(), body.join("\n"))
}
