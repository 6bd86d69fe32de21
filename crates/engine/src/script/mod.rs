//! What the user asked for, checked: options, and elements with their names resolved.
//!
//! The [`options`] are picked out of the arguments first, wherever they stand, since they fix the
//! range and the clock. What remains is the file and the [`element`]s, which are parsed from left to
//! right, so a name must be defined before it is used. The first fault is reported in rrdtool's
//! words, to which `hints` adds what may mend it.

mod defaults;
pub mod element;
mod elements;
mod hints;
pub mod options;

pub use defaults::Defaults;
use element::Element;
pub use elements::looks_like_one as is_element;
pub use hints::foreign_ending;
use options::{Command, Options, XportFlags};

use rrdgraph_base::error::{Error, Result, bail};
use rrdgraph_base::memory;
use rrdgraph_base::time::{self, Span};
use rrdgraph_base::warning::Warning;

const MAX_ARGUMENTS: usize = 200_000;
const MAX_OPTIONS: usize = 10_000;
/// About what an element takes on its way to a picture, besides its rows and shapes.
const BYTES_PER_ARGUMENT: usize = 1500;

#[derive(Debug)]
pub struct Script {
    pub options: Options,
    pub span: Span,
    /// Where the picture goes; `-` is stdout. Empty for `xport`.
    pub file: String,
    pub elements: Vec<Element>,
    /// Each element as it was typed.
    arguments: Vec<String>,
    /// The name of each DEF and CDEF, by its index.
    pub series_names: Vec<String>,
    pub warnings: Vec<Warning>,
}

impl Script {
    pub fn parse(command: Command, arguments: &[String], defaults: &Defaults) -> Result<Self> {
        check_counts(arguments)?;
        let (options, mut arguments) = options::parse(command, arguments, defaults)?;
        let span = time::resolve(&options.start, &options.end, &options.clock)?;
        let file = match command {
            Command::Xport if arguments.is_empty() => bail!("can't make an xport without contents"),
            Command::Xport => String::new(),
            _ if arguments.is_empty() => bail!("missing filename"),
            _ => arguments.remove(0),
        };
        let mut parser = elements::Parser::new(span, &options.clock);
        let parse = |argument: &String| {
            parser.parse(argument).map_err(|error| hints::explain(error, argument, &file))
        };
        let elements: Vec<_> = arguments.iter().map(parse).collect::<Result<_>>()?;
        let (series_names, doubts) = parser.finish();
        let misnamed =
            hints::misnamed(&file, &options).filter(|_| elements.iter().any(Element::draws));
        let doubtful =
            [options.clock.zone.warning(), options.start.warning(), options.end.warning()];
        let chosen = options.installed_rrdtool.map(|build| build.announcement());
        let warnings =
            doubtful.into_iter().flatten().chain(doubts).chain(chosen).chain(misnamed).collect();
        Ok(Self { options, span, file, elements, arguments, series_names, warnings })
    }

    /// Points an error at the element with this index.
    pub fn blame(&self, element: usize, error: Error) -> Error {
        hints::explain(error, &self.arguments[element], &self.file)
    }

    /// The resolution that is asked of every DEF.
    pub fn step(&self) -> i64 {
        let XportFlags { csv, limits_rows, all_rows, .. } = self.options.xport;
        let is_whole = all_rows || (csv && !limits_rows);
        self.options.step.max(if is_whole { 0 } else { self.seconds_per_pixel() })
    }

    pub fn seconds_per_pixel(&self) -> i64 {
        (self.span.end - self.span.start) / self.options.width
    }
}

/// Comes before clap, which takes hundreds of bytes for each argument and each letter of `-EjN`.
fn check_counts(arguments: &[String]) -> Result<()> {
    if arguments.len() > MAX_ARGUMENTS {
        return Err(Error::limit("arguments", MAX_ARGUMENTS));
    }
    let options = arguments.iter().filter_map(|argument| argument.strip_prefix('-'));
    let letters = |option: &str| option.bytes().take_while(u8::is_ascii_alphabetic).count().max(1);
    if options.map(letters).sum::<usize>() > MAX_OPTIONS {
        return Err(Error::limit("options", MAX_OPTIONS));
    }
    memory::expect(arguments.len() * BYTES_PER_ARGUMENT)
}
