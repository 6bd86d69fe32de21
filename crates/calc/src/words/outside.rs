//! Words that act on the world with the user's full rights.

use std::time::Duration;

use rrdgraph_base::error::error;

use super::strings::take_format;
use super::table::group;
use crate::fault::Fault::Soft;
use crate::fault::Outcome;
use crate::input::InputFile;
use crate::machine::{Group, Machine};
use crate::{escapes, literal, shell};

pub static FILES: Group = group! { "Files";
    "open" Nothing "unit s --" "Opens PATH,r or PATH,w as unit 2 to 9"
        r#"$ echo 21 > n; rpnl '2 "n,r" open 2 gets scan'"# => "21",
        open;
    "clos" Nothing "unit --" "Closes a unit"
        r#"$ rpnl '2 "out,w" open 2 "done" puts 2 clos'; cat out"# => "done",
        |m| Ok(m.units.close(m.numbers.pop()?)?);
    "puts" Nothing "unit s --" "Writes s; unit 1 is standard output"
        r#"1 "hello\n" puts"# => "hello",
        write_string;
    "fprf" Nothing "x unit s -- x" "Writes x in the format s"
        r#"pi 1 "%.3f\n" fprf pop"# => "3.142",
        write_number;
    "gets" Nothing "unit -- s p" "Reads a line, if any; 0 is standard input"
        "$ echo 21 apples | rpnl 0 gets scan" => "21",
        read_line;
    "@" Nothing "s --" "Runs PATH after this line; PATH,s: no echo"
        r#"$ echo '10 *' > tenfold; rpnl '"tenfold" @ 7'"# => "70",
        request_file;
};

pub static SYSTEM: Group = group! { "The system";
    "cshs" Nothing "s --" "Runs s in a lasting csh, or else /bin/sh"
        r#""cd /" cshs "pwd" cshs"# => "/",
        |m| m.shell.run(&m.strings.pop()?, m.console);
    "csh" Nothing "--" "Sends lines to that shell until exit"
        r"$ printf 'echo hi\nexit\n' | rpnl csh" => "csh> hi\ncsh>",
        converse_with_shell;
    "execs" Nothing "s -- t.." "The lines that /bin/sh prints for s"
        r#""echo a b" execs vstr"# => r#""a b""#,
        |m| capture(m, |m, line| m.strings.push(line.into()));
    "execn" Number "s -- x.. t.." "The same, as numbers and words"
        r#""echo 3 and 4" execn +"# => "7",
        |m| capture(m, push_words);
    "sleep" Nothing "n --" "Waits n whole seconds"
        "5 0.9 sleep" => "5",
        |m| { std::thread::sleep(Duration::from_secs(m.numbers.pop()? as u64)); Ok(()) };
};

fn open(m: &mut Machine) -> Outcome {
    const HINT: &str = r#"you choose the unit, whatever SDDS's manual says: 2 "data,r" open"#;
    m.strings.need(1)?;
    Ok(m.units.open(m.numbers.pop().map_err(|error| error.hint(HINT))?, &m.strings.pop()?)?)
}

fn write_string(m: &mut Machine) -> Outcome {
    m.strings.need(1)?;
    m.units.write(m.numbers.pop()?, &escapes::expand(&m.strings.pop()?), m.console)
}

fn write_number(m: &mut Machine) -> Outcome {
    m.strings.need(1)?;
    let [number, unit] = m.numbers.peek()?;
    m.numbers.pop()?;
    let text = take_format(m)?.apply(number);
    m.units.write(unit, &text, m.console)
}

fn read_line(m: &mut Machine) -> Outcome {
    let line = m.units.read(m.numbers.pop()?, m.console)?;
    m.truths.push(line.is_some())?;
    m.strings.push_all(line.map(Into::into))
}

fn request_file(m: &mut Machine) -> Outcome {
    let text = m.strings.pop()?;
    let (path, option) = text.split_once(',').unwrap_or((&text, ""));
    let mut file = InputFile::open(path).map_err(Soft)?;
    file.echo = !option.starts_with('s');
    m.request(file);
    Ok(())
}

fn converse_with_shell(m: &mut Machine) -> Outcome {
    let is_command = |line: &String| !line.starts_with("quit") && !line.starts_with("exit");
    while let Some(command) = m.console.read("csh> ")?.line()?.filter(is_command) {
        m.shell.run(&command, m.console)?;
    }
    Ok(())
}

fn capture(m: &mut Machine, push: fn(&mut Machine, &str) -> Outcome) -> Outcome {
    let command = m.strings.pop()?;
    let mut silent = true;
    shell::each_line(&command, |line| {
        silent = false;
        push(m, line)
    })?;
    if silent { Err(Soft(error!("'{command}' printed nothing"))) } else { Ok(()) }
}

fn push_words(m: &mut Machine, line: &str) -> Outcome {
    line.split_ascii_whitespace().try_for_each(|word| match literal::exact(word) {
        Some(number) => m.numbers.push(number),
        None => m.strings.push(word.into()),
    })
}
