//! Words that show the calculator's state, or steer it.

use rrdgraph_base::error::error;

use super::table::group;
use crate::fault::{End, Fault, Outcome};
use crate::machine::{Group, Machine};
use crate::names::Binding;
use crate::stack::Stack;
use crate::{reference, standard};

pub static LISTINGS: Group = group! { "Listings, on standard error";
    "view" Nothing "--" "The numbers, from the top down"
        "1 2 view cle" => "stack: 2 items\n  2.000000000000000\n  1.000000000000000",
        |m| list(m, stack(&m.numbers, Some("stack"), |&x| format!("  {}", m.display.show(x))));
    "vlog" Truth "--" "The truth values, from the top down"
        "1 2 < > vlog cle" => "logical stack: 2 items\n false\n true",
        |m| list(m, stack(&m.truths, Some("logical stack"), |p| format!(" {p}")));
    "vstr" Nothing "--" "The strings, from the top down"
        r#""a" "b" vstr"# => "\"b\"\n\"a\"",
        |m| list(m, stack(&m.strings, None, |s| format!("\"{s}\"")));
    "smem" Nothing "--" "Your variables"
        "4 sto b smem cle" => "b\t 4.000000000000000",
        |m| list(m, variables(m));
    "sudf" Nothing "--" "Your functions"
        r#""twice" "2 *" mudf sudf"# => "twice:\t2 *",
        |m| list(m, functions(m));
    "help" Nothing "--" "Explains the word after it, or lists all"
        "help sqrt" => "sqrt...",
        help;
    "rs" Nothing "--" "The time and memory used"
        "100 mal pop rs" => "... s since the start; 800 bytes of numbers and arrays",
        |m| list(m, resources(m));
    "hlist" Nothing "--" "The lines typed at the terminal"
        "hlist" => "no history",
        |m| list(m, history(m));
};

pub static CONTROL: Group = group! { "Control";
    "hrec" Nothing "n --" "Offers line n of hlist for editing"
        "1 hrec" => "rpnl: hrec: the history has no line 1...",
        recall_line;
    "ttr" Nothing "--" "Switches tracing on or off"
        "ttr 5" => "trace: 5\ttop: none\n5",
        |m| { m.tracing ^= true; Ok(()) };
    "stop" Nothing "--" "Abandons the line and all its calls"
        "1 stop 2" => "*stop*\n1",
        |m| { m.console.warn("*stop*\n"); Err(Fault::Stop) };
    "quit" Nothing "--" "Ends the program; rpnl prints no result"
        r#""bye" 1 puts 5 quit"# => "bye",
        |_| Err(End::Quit.into());
};

fn list(m: &mut Machine, listing: String) -> Outcome {
    m.console.warn(&listing);
    Ok(())
}

fn stack<T: Clone>(stack: &Stack<T>, title: Option<&str>, show: impl Fn(&T) -> String) -> String {
    if stack.len() == 0 {
        return "stack empty\n".into();
    }
    let heading = title.map(|title| format!("{title}: {} items", stack.len()));
    heading.into_iter().chain(stack.downwards().map(show)).map(|line| line + "\n").collect()
}

fn variables(m: &Machine) -> String {
    let lines = m.names.iter().filter_map(|(name, value)| match value {
        Binding::Number(number) => Some(format!("{name}\t {}\n", m.display.show(*number))),
        Binding::Text(text) => Some(format!("{name}\t {text}\n")),
        Binding::Function(_) => None,
    });
    lines.collect()
}

fn functions(m: &Machine) -> String {
    let lines = m.names.iter().filter_map(|(name, value)| match value {
        Binding::Function(function) => Some(format!("{name}:\t{}\n", function.body)),
        _ => None,
    });
    lines.collect()
}

fn help(m: &mut Machine) -> Outcome {
    let operators = m.setup.groups.iter().map(|group| group.section());
    let standard = standard::sections().filter(|_| m.setup.standard_names);
    let sections: Vec<_> = operators.chain(standard).collect();
    let Some(name) = m.take_token() else { return list(m, reference::help(&sections)) };
    let entries = || sections.iter().flat_map(|section| &section.entries);
    let Some(entry) = entries().find(|entry| entry.name == &*name) else {
        let error = error!("there is no word '{name}'").suggest(&name, entries().map(|it| it.name));
        return Err(Fault::Plain(error.hint("'smem' and 'sudf' list your own names")));
    };
    list(m, entry.explanation())
}

fn resources(m: &Machine) -> String {
    let seconds = m.started.elapsed().as_secs_f64();
    let bytes = (m.numbers.len() + m.arrays.cells()) * size_of::<f64>();
    format!("{seconds:.3} s since the start; {bytes} bytes of numbers and arrays\n")
}

fn history(m: &Machine) -> String {
    let lines = m.console.history();
    if lines.is_empty() {
        return "no history\n".into();
    }
    lines.iter().zip(1..).map(|(line, number)| format!("{number:4}  {line}\n")).collect()
}

fn recall_line(m: &mut Machine) -> Outcome {
    let number = m.numbers.pop()?;
    let index = (number as usize).checked_sub(1);
    let line = index.and_then(|index| m.console.history().into_iter().nth(index));
    m.console.offer(line.ok_or_else(|| error!("the history has no line {number}"))?);
    Ok(())
}
