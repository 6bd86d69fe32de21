//! Runs one line in a fresh folder, and collects all that comes of it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs, io};

use rrdgraph_base::error::{ErrorKind, Result, failed};
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_system::command::{Invocation, Outcome, host};
use rrdgraph_system::context::Context;
use rrdgraph_system::pictures::unreadable;
use tempfile::TempDir;

use super::case::{Case, FAILURE, PRINTED};
use crate::streams::{Detail, error_text};

/// The content of each result, by its name.
pub type Results = BTreeMap<String, Vec<u8>>;

/// What a result is. Its name cannot tell, as `graph a.png --imgformat SVG` shows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    Png,
    Svg,
    Pdf,
    Eps,
    Text,
}

/// How a command ended, if not well.
pub struct Failure {
    pub message: Vec<u8>,
    /// Such as `exit status 1`.
    pub status: String,
}

/// A fresh folder for a line's output.
pub struct Scratch<'a> {
    case: &'a Case,
    file: Option<(TempDir, PathBuf)>,
}

pub fn of_rrdgraph(
    case: &Case,
    arguments: &[String],
    context: &Context,
) -> Result<(Results, Vec<Warning>)> {
    let scratch = Scratch::new(case)?;
    let Outcome { stdout, error, warnings, .. } = match &case.command {
        Ok((verb, _)) => {
            let mut invocation = Invocation::new(*verb, arguments);
            scratch.redirect(&mut invocation);
            host::run(invocation, context)
        }
        Err(error) => Err(error.clone()).into(),
    };
    let failure = match error {
        // A fault of ours is nothing to expect.
        Some(error) if error.kind() == ErrorKind::Internal => return Err(error),
        Some(error) => Some(Failure {
            message: error_text(&error, Detail::Line),
            status: "exit status 1".into(),
        }),
        None => None,
    };
    let warnings = warnings.iter().filter(|warning| !warning.is_routine());
    let warnings = warnings.map(|w| Warning::new(scratch.as_typed(&w.to_string()))).collect();
    Ok((scratch.collect(stdout, failure)?, warnings))
}

impl<'a> Scratch<'a> {
    /// The file keeps its own name, which picks a format and shows in `--imginfo`.
    pub fn new(case: &'a Case) -> Result<Self> {
        let Some(output) = &case.output else { return Ok(Self { case, file: None }) };
        let folder = tempfile::Builder::new().prefix("rrdgraph-test-").tempdir();
        let folder = folder.map_err(|cause| {
            failed("making a folder in", &raw::decode_os(env::temp_dir()), &cause)
        })?;
        let file = folder.path().join(raw::path(output).file_name().unwrap_or_default());
        Ok(Self { case, file: Some((folder, file)) })
    }

    /// Turns the line's output into the folder. Gives its place among the arguments, and its new name.
    pub fn redirect(&self, invocation: &mut Invocation) -> Option<(usize, String)> {
        let ((place, output), (_, file)) = invocation.output().zip(self.file.as_ref())?;
        *output = raw::decode_os(file);
        Some((place?, output.clone()))
    }

    pub fn collect(self, stdout: Vec<u8>, failure: Option<Failure>) -> Result<Results> {
        let (name, mut results) = (&self.case.name, Results::new());
        let (shown, printed) = split_picture(stdout);
        if let Some(drawn) = self.drawn()?.or(shown) {
            let ending = if self.case.has_own_name { "" } else { Content::of(&drawn).ending() };
            results.insert(format!("{name}{ending}"), drawn);
        }
        if let Some(Failure { message, status }) = failure {
            let text = format!("{}{status}\n", self.as_typed(&raw::decode(&message)));
            results.insert(format!("{name}{FAILURE}"), raw::encode(&text).into_owned());
        }
        // Every line has some result, so that its loss is noticed.
        if !printed.is_empty() || results.is_empty() {
            results.insert(format!("{name}{PRINTED}"), printed);
        }
        Ok(results)
    }

    fn drawn(&self) -> Result<Option<Vec<u8>>> {
        let Some((_, file)) = &self.file else { return Ok(None) };
        match fs::read(file) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound || !file.is_file() => Ok(None),
            Err(cause) => Err(unreadable(file, &cause)),
        }
    }

    /// A message with the line's own path in place of the fresh one.
    fn as_typed(&self, message: &str) -> String {
        match self.file.as_ref().zip(self.case.output.as_ref()) {
            Some(((_, fresh), typed)) => message.replace(&raw::decode_os(fresh), typed),
            None => message.to_owned(),
        }
    }
}

impl Content {
    pub fn of(bytes: &[u8]) -> Self {
        let head = &bytes[..bytes.len().min(256)];
        match head {
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [b'%', b'P', b'D', b'F', b'-', ..] => Self::Pdf,
            [b'%', b'!', b'P', b'S', ..] => Self::Eps,
            [b'<', ..] if find(head, b"<svg ").is_some() => Self::Svg,
            _ => Self::Text,
        }
    }

    fn ending(self) -> &'static str {
        match self {
            Self::Png => ".png",
            Self::Svg => ".svg",
            Self::Pdf => ".pdf",
            Self::Eps => ".eps",
            Self::Text => ".txt",
        }
    }
}

/// Takes a picture out of what a command printed, so that it is compared by its pixels.
fn split_picture(mut stdout: Vec<u8>) -> (Option<Vec<u8>>, Vec<u8>) {
    let last_bytes: &[u8] = match Content::of(&stdout) {
        Content::Png => b"IEND\xAEB`\x82",
        Content::Svg => b"</svg>\n",
        Content::Pdf | Content::Eps => return (Some(stdout), Vec::new()),
        Content::Text => return split_blob(&stdout).unwrap_or((None, stdout)),
    };
    let end = find(&stdout, last_bytes).map_or(stdout.len(), |at| at + last_bytes.len());
    let rest = stdout.split_off(end);
    (Some(stdout), rest)
}

/// The same for `graphv -`. The picture's length goes too, as it depends on the compressor.
fn split_blob(stdout: &[u8]) -> Option<(Option<Vec<u8>>, Vec<u8>)> {
    const KEY: &[u8] = b"\nimage = BLOB_SIZE:";
    let (before, rest) = stdout.split_at(find(stdout, KEY)? + KEY.len());
    let (length, rest) = rest.split_at(find(rest, b"\n")?);
    let (blob, after) = rest[1..].split_at_checked(str::from_utf8(length).ok()?.parse().ok()?)?;
    let is_picture = Content::of(blob) != Content::Text;
    is_picture.then(|| (Some(blob.to_vec()), [before, b"...\n", after].concat()))
}

pub fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|window| window == wanted)
}
