//! Automatic graphs: from the names of data files to an ordinary command.
//!
//! [`expand`] is a function of the user's arguments and of a [`Description`] of each file, which
//! the host supplies. `conventions` tells what each column means, `range` chooses the times,
//! `design` how to show it all, and `elements` spells that out. A choice is written only where the
//! user has given no option for it. The result is an argument list like any other, so everything
//! downstream treats it alike, and [`shell::command`] can show it.

mod conventions;
mod description;
mod design;
mod elements;
mod range;
pub mod shell;
#[cfg(test)]
mod tests;
mod units;

pub use description::{Archive, Column, Description, History, stale_after};
use rrdgraph_base::error::{ErrorKind, Result, bail, error};
use rrdgraph_base::warning::Warning;
use rrdgraph_rrd::request::listing;

use crate::script::options::{self, Command, Document, Format, Options};
use crate::script::{Defaults, is_element};
use design::Design;

/// More would be no graph that anyone could read.
const MAX_TRACES: usize = 1000;

/// Describes the file of a name, given the user's options.
pub type Describe<'a> = &'a mut dyn FnMut(&str, &Options) -> Result<Description>;

/// An ordinary command.
#[derive(Debug, Clone, PartialEq)]
pub struct Expansion {
    pub arguments: Vec<String>,
    /// The data files that it draws.
    pub files: Vec<String>,
    pub warnings: Vec<Warning>,
}

/// A data file, and those of its columns that were asked for.
struct Input {
    file: String,
    description: Description,
    /// Nothing if the whole file was.
    picked: Option<Vec<usize>>,
    placing: Placing,
}

/// Where the user wants an input, said with the flags of an element.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Placing {
    Free,
    Stacked,
    Left,
    Right,
}

impl Placing {
    /// An argument without its flag, and what that says.
    fn split(argument: &str) -> (&str, Self) {
        let flags =
            [(":STACK", Self::Stacked), (":yaxis=1", Self::Left), (":yaxis=2", Self::Right)];
        let strip = |(flag, placing)| Some((argument.strip_suffix(flag)?, placing));
        flags.into_iter().find_map(strip).unwrap_or((argument, Self::Free))
    }
}

/// The options of the result: those that are chosen, and then the user's.
struct Choices<'a> {
    given: &'a options::Parts,
    chosen: Vec<String>,
}

impl Choices<'_> {
    fn is_given(&self, option: &str) -> bool {
        self.given.options.iter().any(|&(name, _)| name == option)
            || self.given.standing.contains(&option)
    }

    fn flag(&mut self, option: &str) {
        if !self.is_given(option) {
            self.chosen.push(format!("--{option}"));
        }
    }

    fn set(&mut self, option: &str, value: impl Into<String>) {
        if !self.is_given(option) {
            self.chosen.extend([format!("--{option}"), value.into()]);
        }
    }
}

/// Puts elements in the place of each argument that names a data file, such as `net.rrd` or
/// `net.rrd:in`. Nothing if there is none.
pub fn expand(
    command: Command,
    arguments: &[String],
    defaults: &Defaults,
    describe: Describe,
) -> Result<Option<Expansion>> {
    let (options, _) = options::parse(command, arguments, defaults)?;
    let given = options::parts(command, arguments, defaults)?;
    let (output, rest) = split_output(command, &given);
    let (mut inputs, mut own_elements) = (Vec::new(), Vec::new());
    for argument in rest {
        match Input::find(argument, &options, describe)? {
            Some(input) => inputs.push(input),
            None => own_elements.push(argument.clone()),
        }
    }
    if inputs.is_empty() {
        return Ok(None);
    }

    let (mut choices, mut warnings) = (Choices { given: &given, chosen: Vec::new() }, Vec::new());
    let range = range::choose(&inputs, &options, &mut choices, &mut warnings)?;
    let design = Design::new(&inputs, &own_elements, &options, &choices)?;
    let elements = if command == Command::Xport || matches!(options.format(), Format::Data(_)) {
        let is_rrdtools_form = choices.is_given("imgformat");
        if options.format() == Format::Data(Document::Separated(',')) && !is_rrdtools_form {
            choices.flag("csv");
        } else if !["csv", "maxrows", "width"].iter().any(|option| choices.is_given(option)) {
            choices.flag("all-rows");
        }
        elements::export(&design)
    } else {
        design.choose_options(&options, &mut choices);
        elements::picture(&design, &range, &options, &mut choices)
    };

    let arguments = spell(output, choices.chosen, &given, elements.into_iter().chain(own_elements));
    let files = inputs.into_iter().map(|input| input.file).collect();
    Ok(Some(Expansion { arguments, files, warnings }))
}

/// The same command with its options spelled out and before its elements, and without `--explain`.
pub fn tidy(command: Command, arguments: &[String], defaults: &Defaults) -> Result<Vec<String>> {
    let mut given = options::parts(command, arguments, defaults)?;
    given.options.retain(|&(name, _)| name != "explain");
    let (output, rest) = split_output(command, &given);
    Ok(spell(output, Vec::new(), &given, rest.iter().cloned()))
}

/// The output file, which an export lacks, and the arguments after it.
fn split_output(command: Command, given: &options::Parts) -> (&[String], &[String]) {
    given.rest.split_at(given.rest.len().min((command != Command::Xport).into()))
}

fn spell(
    output: &[String],
    chosen: Vec<String>,
    given: &options::Parts,
    elements: impl Iterator<Item = String>,
) -> Vec<String> {
    let is_dashed = |file: &str| file.len() > 1 && file.starts_with('-');
    let output = output.iter().map(|it| if is_dashed(it) { format!("./{it}") } else { it.clone() });
    let given = given.options.iter();
    let given =
        given.flat_map(|(name, value)| [Some(format!("--{name}")), value.clone()]).flatten();
    output.chain(chosen).chain(given).chain(elements).collect()
}

/// Whether a name's ending is that of CSV or one of its relatives.
pub fn is_named_csv(name: &str) -> bool {
    ["csv", "tsv", "tab", "ssv"].iter().any(|ending| has_ending(name, ending))
}

pub fn is_named_rrd(name: &str) -> bool {
    has_ending(name, "rrd")
}

fn has_ending(name: &str, ending: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, own)| own.eq_ignore_ascii_case(ending))
}

impl Input {
    /// Both a file and a source may have a colon in their names, so the longest file wins.
    fn find(argument: &str, options: &Options, describe: Describe) -> Result<Option<Self>> {
        const MOST_COLONS: usize = 4;
        if is_element(argument) && !argument.starts_with("LINE") {
            return Ok(None);
        }
        let (argument, placing) = Placing::split(argument);
        let cuts = argument.rmatch_indices(':').take(MOST_COLONS).map(|(at, _)| at);
        let mut missing = None;
        for cut in [argument.len()].into_iter().chain(cuts) {
            let (file, pick) = (&argument[..cut], argument.get(cut + 1..));
            let is_meant = is_named_rrd(file) || is_named_csv(file) || file == "-";
            if is_element(argument) && !is_meant {
                continue;
            }
            match describe(file, options) {
                Ok(description) => {
                    let picked = pick.map(|pick| self::pick(&description, file, pick)).transpose();
                    let picked = picked.map_err(|error| error.within(argument))?;
                    return Ok(Some(Self { file: file.to_owned(), description, picked, placing }));
                }
                Err(_) if !is_meant => {}
                Err(error) if error.kind() != ErrorKind::NotFound && !file.contains(':') => {
                    return Err(error);
                }
                // With a colon before it, it is more likely a part of an element.
                Err(error) => missing = (!file.contains(':')).then_some(error),
            }
        }
        match missing {
            Some(error) => Err(error.within(argument)),
            None => Ok(None),
        }
    }
}

/// The columns that `in` or `in,out` names.
fn pick(description: &Description, file: &str, wanted: &str) -> Result<Vec<usize>> {
    let columns = &description.columns;
    let place = |name: &str| {
        let exact = columns.iter().position(|column| column.name == name);
        exact.or_else(|| columns.iter().position(|column| column.answers_to(name)))
    };
    if wanted.is_empty() {
        bail!("a source's name is missing after '{file}:'");
    }
    let missing = |name: &str| {
        let names: Vec<_> = columns.iter().map(|column| &column.name).collect();
        let (kind, all) = match description.history {
            History::Archives { .. } => ("DS", "data sources"),
            History::Points { .. } => ("column of numbers", "columns of numbers"),
        };
        error!(NotFound: "No {kind} called '{name}' in '{file}'")
            .at(name, 0..name.len())
            .suggest(name, &names)
            .hint(format!("its {all} are {}", listing(&names)))
    };
    match place(wanted) {
        Some(place) => Ok(vec![place]),
        None => wanted.split(',').map(|name| place(name).ok_or_else(|| missing(name))).collect(),
    }
}
