//! Guesses at why an argument is wrong, or is not what was meant.

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::warning::Warning;

use super::elements;
use super::options::{self, Format, Options};
use crate::auto::{is_named_csv, is_named_rrd};

/// Points at the argument, and names the slips that it shows signs of.
pub fn explain(error: Error, argument: &str, file: &str) -> Error {
    let error = error.within(argument);
    let error = match pasted(argument) {
        Some((at, c, hint)) => error.at(argument, at..at + c.len_utf8()).hint(hint),
        None => error,
    };
    if elements::looks_like_one(file) {
        error
            .hint(format!("'{file}' was taken for the output file; name that first, as in out.png"))
    } else {
        error
    }
}

/// Endings that promise a format which is none of ours.
const FOREIGN: &str = "jpg jpeg jxl webp avif heic gif bmp tif tiff ico ps htm html txt xls xlsx";
const ENDINGS: &str =
    "pictures end in .png, .svg, .pdf or .eps, and data in .csv, .tsv, .json or .xml";

pub fn foreign_ending(file: &str) -> Option<String> {
    let ending = file.rsplit_once('.')?.1.to_ascii_lowercase();
    FOREIGN.split(' ').any(|foreign| foreign == ending).then_some(ending)
}

/// After the word `graph`, such a file gets a PNG, as it does from rrdtool.
pub fn misnamed(file: &str, options: &Options) -> Option<Warning> {
    let ending = foreign_ending(file).filter(|_| !options.names_format())?;
    Some(Warning::new(format!(
        "'{file}' will hold a PNG, since .{ending} is not a format of rrdgraph; {ENDINGS}"
    )))
}

/// Without the word `graph`, a slip must not pass for the name of a picture. A path such as
/// `/dev/null` or `./chart` is plainly meant as a file, and gets a PNG; so does a temporary name.
pub fn check_output(file: &str, rest: &[String], options: &Options) -> Result<()> {
    const ORDER: &str = "the output comes first, as in: rrdgraph";
    let is_picture = |name: &&String| {
        !elements::looks_like_one(name)
            && matches!(options::format_by_extension(name), Some(Format::Picture(_)))
    };
    let picture = rest.iter().find(is_picture);
    if is_named_rrd(file) || (is_named_csv(file) && picture.is_some()) {
        let picture = picture.map_or("out.png", String::as_str);
        let error = error!("'{file}' is named as data, and so is no output");
        return Err(error.hint(format!("{ORDER} {picture} {file}")));
    }
    let is_temporary = file.contains(".png.") || file.ends_with(".tmp");
    match foreign_ending(file) {
        _ if options.names_format() || file == "-" => Ok(()),
        _ if elements::looks_like_one(file) => {
            Err(error!("'{file}' is an element, and so is no output")
                .hint(format!("{ORDER} out.png")))
        }
        Some(ending) => bail!(".{ending} is not a format of rrdgraph: {ENDINGS}"),
        None if file.contains('/') || is_temporary => Ok(()),
        None => Err(error!("'{file}' has no ending that names a format: {ENDINGS}")
            .hint(format!("for a PNG of this very name, write ./{file}"))),
    }
}

/// The first character that an editor or a web page has put in place of what was meant.
fn pasted(argument: &str) -> Option<(usize, char, String)> {
    let hint = |c: char| match c {
        '\r' => Some("a carriage return: save the script with Unix line ends (LF)".to_owned()),
        '\u{2010}'..='\u{2015}' | '−' => {
            Some(format!("'{c}' is a typographic dash; type - or -- in its place"))
        }
        '‘' | '’' | '“' | '”' | '„' => {
            Some(format!("{c} is a typographic quote; type ' or \" in its place"))
        }
        '\u{A0}' => Some("a no-break space; type an ordinary space in its place".to_owned()),
        '\u{FEFF}' => Some("a byte order mark: save the script without one".to_owned()),
        _ => None,
    };
    argument.char_indices().find_map(|(at, c)| Some((at, c, hint(c)?)))
}
