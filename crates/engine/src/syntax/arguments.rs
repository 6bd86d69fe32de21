//! From a command's words to its script.

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::options::{self, point_at};
use rrdgraph_base::time::Clock;
use rrdgraph_base::{ending, memory, words};

use super::elements;
use super::table::{self, Opt};
use crate::script::element::begins_like_one;
use crate::script::{Builder, Command, Defaults, Draft, ENDINGS, Format, Options, Script};

const MAX_ARGUMENTS: usize = 200_000;
const MAX_OPTIONS: usize = 10_000;
/// About what an element takes on its way to a picture, besides its rows and shapes.
const BYTES_PER_ARGUMENT: usize = 1500;

pub type Scanned = options::Scanned<&'static Opt>;

/// The script of a command that has nothing but options, an output and elements.
pub fn parse(command: Command, words: &[String], defaults: &Defaults) -> Result<Script> {
    let (draft, elements) = draft(command, scan(command, words), defaults)?;
    script(draft, elements)
}

pub fn scan(command: Command, words: &[String]) -> Scanned {
    if let Err(fault) = check_counts(words) {
        return Scanned { options: Vec::new(), operands: Vec::new(), fault: Some(fault) };
    }
    options::scan(words, table::options(command).map(|(_, option)| (option, option.spelling)))
}

/// The options, after those of `RRDGRAPH_OPTIONS`, and the output. With it come the other operands.
pub fn draft(
    command: Command,
    given: Scanned,
    defaults: &Defaults,
) -> Result<(Draft, Vec<String>)> {
    draft_with(command, given, defaults, None, |_, _| Ok(()))
}

/// The same with a program's own choices, which come between the standing options and the given ones.
pub fn draft_with(
    command: Command,
    given: Scanned,
    defaults: &Defaults,
    zone: Option<&str>,
    choose: impl FnOnce(&mut Options, &Clock) -> Result<()>,
) -> Result<(Draft, Vec<String>)> {
    let standing = standing(command, defaults)?;
    // Times depend on these two, wherever they stand.
    let last = |options: &[(&Opt, String)], name| {
        options
            .iter()
            .rfind(|(option, _)| option.spelling.long == name)
            .map(|(_, value)| value.clone())
    };
    let zone = last(&given.options, "timezone")
        .or(zone.map(str::to_owned))
        .or(last(&standing, "timezone"));
    let now = last(&given.options, "now").or(last(&standing, "now"));
    let options = Options { zone: zone.clone(), now, ..Options::default() };
    let mut draft = Draft::new(command, options, defaults)?;
    let Draft { options, clock, .. } = &mut draft;
    apply(&standing, options, clock).map_err(|error| error.hint("this is in RRDGRAPH_OPTIONS"))?;
    let is_interactive_by_default = std::mem::take(&mut options.interactive);
    options.zone = zone;
    choose(options, clock)?;
    apply(&given.options, options, clock)?;
    given.fault.map_or(Ok(()), Err)?;

    if let Some((like, _)) = options.like.as_mut().filter(|(_, name)| name == "installed") {
        let probe = defaults
            .rrdtool
            .as_ref()
            .ok_or_else(|| error!("--like installed is not to be had here"))?;
        let build = probe.installed()?;
        *like = build.into();
        draft.warnings.push(build.announcement());
    }
    let mut operands: Vec<_> = given.operands.into_iter().map(|(_, word)| word).collect();
    if command != Command::Xport && !operands.is_empty() {
        draft.output = Some(operands.remove(0));
    }
    if command == Command::ShortGraph {
        check_output(&draft, &operands)?;
    }
    // On the command line it asks for SVG. As a default, it concerns only graphs that are SVG.
    match (draft.options.interactive, draft.named_format()) {
        (true, None) => draft.options.format = Some(Format::SVG),
        (true, Some(format)) if format != Format::SVG => {
            bail!("--interactive needs the format SVG")
        }
        (_, format) => {
            draft.options.interactive |= is_interactive_by_default && format == Some(Format::SVG)
        }
    }
    Ok((draft, operands))
}

/// The script of a draft whose operands are all elements.
pub fn script(draft: Draft, elements: Vec<String>) -> Result<Script> {
    let mut builder = Builder::new(draft)?;
    if builder.draft().command == Command::Xport && elements.is_empty() {
        bail!("can't make an xport without contents");
    }
    add_elements(&mut builder, elements)?;
    Ok(builder.finish())
}

/// Reads each element in the light of those before it.
pub fn add_elements(builder: &mut Builder, elements: Vec<String>) -> Result<()> {
    elements.into_iter().try_for_each(|argument| builder.add_typed(argument, elements::parse))
}

/// Those that `RRDGRAPH_OPTIONS` gives to every graph.
pub fn standing_options(command: Command, defaults: &Defaults) -> Result<Options> {
    Ok(draft(command, scan(command, &[]), defaults)?.0.options)
}

fn standing(command: Command, defaults: &Defaults) -> Result<Vec<(&'static Opt, String)>> {
    if defaults.options.is_empty() || command == Command::Xport {
        return Ok(Vec::new());
    }
    let words = words::split(&defaults.options);
    let words = words.ok_or_else(|| error!("RRDGRAPH_OPTIONS: a quote is not closed"))?;
    let scanned = scan(Command::Graph, &words);
    match (scanned.fault, scanned.operands.first()) {
        (Some(fault), _) => Err(fault.prefixed("RRDGRAPH_OPTIONS: ")),
        (None, Some((_, word))) => bail!("RRDGRAPH_OPTIONS: '{word}' is not an option"),
        (None, None) => Ok(scanned.options),
    }
}

fn apply(given: &[(&Opt, String)], options: &mut Options, clock: &Clock) -> Result<()> {
    for (index, (option, value)) in given.iter().enumerate() {
        let long = option.spelling.long;
        let is_repeated = || given[..index].iter().any(|(other, _)| other.spelling.long == long);
        let done = match option.once {
            Some(complaint) if is_repeated() => Err(error!("{complaint}")),
            _ => (option.read)(options, value, clock),
        };
        done.map_err(|error| {
            let error = if value.is_empty() { error } else { error.within(value) };
            point_at(error, format!("--{long} {value}").trim_end_matches(' '))
        })?;
    }
    Ok(())
}

/// Each letter of `-EjN` is an option.
fn check_counts(words: &[String]) -> Result<()> {
    if words.len() > MAX_ARGUMENTS {
        return Err(Error::limit("arguments", MAX_ARGUMENTS));
    }
    let options = words.iter().filter_map(|word| word.strip_prefix('-'));
    let letters = |option: &str| option.bytes().take_while(u8::is_ascii_alphabetic).count().max(1);
    if options.map(letters).sum::<usize>() > MAX_OPTIONS {
        return Err(Error::limit("options", MAX_OPTIONS));
    }
    memory::expect(words.len() * BYTES_PER_ARGUMENT)
}

/// Without the word `graph`, a slip must not pass for the name of a picture. A path such as
/// `/dev/null` or `./chart` is plainly meant as a file, and gets a PNG; so does a temporary name.
fn check_output(draft: &Draft, operands: &[String]) -> Result<()> {
    const ORDER: &str = "the output comes first, as in: rrdgraph";
    let Some(file) = draft.output.as_deref() else { return Ok(()) };
    let is_picture = |name: &&String| {
        !begins_like_one(name) && matches!(Format::of_file(name), Some(Format::Picture(_)))
    };
    let picture = operands.iter().find(is_picture);
    if ending::is_rrd(file) || (ending::is_csv(file) && picture.is_some()) {
        let picture = picture.map_or("out.png", String::as_str);
        let error = error!("'{file}' is named as data, and so is no output");
        return Err(error.hint(format!("{ORDER} {picture} {file}")));
    }
    match file {
        _ if draft.named_format().is_some() || file == "-" => Ok(()),
        _ if begins_like_one(file) => {
            Err(error!("'{file}' is an element, and so is no output")
                .hint(format!("{ORDER} out.png")))
        }
        _ if ending::is_foreign(file) => {
            bail!(
                ".{} is not a format of rrdgraph: {ENDINGS}",
                ending::of(file).unwrap_or_default()
            )
        }
        _ if file.contains('/') || file.contains(".png.") || file.ends_with(".tmp") => Ok(()),
        _ => Err(error!("'{file}' has no ending that names a format: {ENDINGS}")
            .hint(format!("for a PNG of this very name, write ./{file}"))),
    }
}
