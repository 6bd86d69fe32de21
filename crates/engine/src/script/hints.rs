//! Guesses at why an argument is wrong, or is not what was meant.

use rrdgraph_base::error::Error;
use rrdgraph_base::warning::Warning;

use super::elements;
use super::options::Options;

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

/// A warning for a file whose ending promises a format that it will not have.
pub fn misnamed(file: &str, options: &Options) -> Option<Warning> {
    const FOREIGN: &str =
        "jpg jpeg jxl webp avif heic gif bmp tif tiff ico ps htm html txt xls xlsx";
    let ending = file.rsplit_once('.')?.1.to_ascii_lowercase();
    let is_foreign = FOREIGN.split(' ').any(|foreign| foreign == ending);
    (is_foreign && !options.names_format()).then(|| {
        Warning::new(format!(
            "'{file}' will hold a PNG, since .{ending} is not a format of rrdgraph; \
                 the pictures are .png, .svg, .pdf and .eps"
        ))
    })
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
