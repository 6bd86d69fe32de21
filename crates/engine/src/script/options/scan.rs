//! Finds the options among the arguments, by rrdtool's rules and with its errors.
//!
//! Options may stand anywhere before a `--`. A long one is never abbreviated. Letters cluster until
//! one takes a value: the rest of its argument, in which `=` is not special, or else the next
//! argument, whatever that looks like.

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::raw;

use super::Command;
use super::table::{self, Opt};
use crate::script::hints;

pub struct Given {
    pub option: &'static Opt,
    pub value: String,
}

pub struct Scanned {
    /// From left to right, up to the fault. A bad value among them is reported before it.
    pub options: Vec<Given>,
    pub rest: Vec<String>,
    pub fault: Option<Error>,
}

struct Scanner<'a> {
    kind: Command,
    arguments: std::slice::Iter<'a, String>,
    options: Vec<Given>,
    rest: Vec<String>,
}

pub fn scan(kind: Command, arguments: &[String]) -> Scanned {
    let mut scanner =
        Scanner { kind, arguments: arguments.iter(), options: Vec::new(), rest: Vec::new() };
    let fault = scanner.run().err();
    Scanned { options: scanner.options, rest: scanner.rest, fault }
}

impl Scanner<'_> {
    fn run(&mut self) -> Result<()> {
        while let Some(argument) = self.arguments.next() {
            match argument.as_bytes() {
                b"--" => self.rest.extend(self.arguments.by_ref().cloned()),
                [b'-', b'-', ..] => self.long(argument)?,
                [b'-', _, ..] => self.cluster(argument)?,
                _ => self.rest.push(argument.clone()),
            }
        }
        Ok(())
    }

    fn long(&mut self, argument: &str) -> Result<()> {
        let (name, attached) = match argument[2..].split_once('=') {
            Some((name, value)) => (name, Some(value)),
            None => (&argument[2..], None),
        };
        let option = self.known().find(|option| option.long == name);
        let option = option.ok_or_else(|| self.unknown_name(name, argument))?;
        let value = match (option.value, attached) {
            (None, None) => String::new(),
            (None, Some(_)) => bail!("option takes no arguments -- '{name}'"),
            (Some(_), Some(value)) => value.to_owned(),
            (Some(_), None) => {
                let missing = || error!("option requires argument -- '{name}'").within(argument);
                self.arguments.next().ok_or_else(missing)?.clone()
            }
        };
        self.options.push(Given { option, value });
        Ok(())
    }

    fn cluster(&mut self, argument: &str) -> Result<()> {
        let mut letters = argument[1..].chars();
        while let Some(letter) = letters.next() {
            let option = self.known().find(|option| option.short == Some(letter));
            let option = option.ok_or_else(|| self.unknown_letter(letter, argument))?;
            let missing = || error!("option requires an argument -- '{letter}'").within(argument);
            let value = match (option.value, letters.as_str()) {
                (None, _) => String::new(),
                (Some(_), "") => self.arguments.next().ok_or_else(missing)?.clone(),
                (Some(_), _) => letters.by_ref().collect(),
            };
            self.options.push(Given { option, value });
        }
        Ok(())
    }

    fn known(&self) -> impl Iterator<Item = &'static Opt> + use<> {
        table::options(self.kind).map(|(_, option)| option)
    }

    fn longs(&self) -> impl Iterator<Item = String> + use<> {
        self.known().map(|option| format!("--{}", option.long))
    }

    fn unknown_name(&self, name: &str, argument: &str) -> Error {
        let error = error!("invalid option -- '{}'", &argument[2..]);
        let (typed, value) = argument.split_at(2 + name.len());
        let whole = self.longs().filter(|long| name.len() > 1 && long.starts_with(typed));
        let whole: Vec<_> = whole.map(|long| long + value).collect();
        let error = match whole[..] {
            [] => error.suggest(typed, self.longs()),
            _ => error.hint(format!("options cannot be abbreviated; write {}", whole.join(" or "))),
        };
        hints::explain(error, argument, "")
    }

    fn unknown_letter(&self, letter: char, argument: &str) -> Error {
        let letter = letter.to_string();
        let error = error!("invalid option -- '{}'", raw::cut(&letter, 1));
        let error = error.at(&letter, 0..letter.len());
        hints::explain(error.suggest(&format!("-{argument}"), self.longs()), argument, "")
    }
}
