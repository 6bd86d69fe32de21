//! The console of a person at a terminal: line editing, history, completion and Ctrl-C.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rrdgraph_base::error::{Result, error};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::code::is_separator;
use super::console::{Console, PROMPT, Streams, Typed};
use super::fault::End;

const LINES_OF_HISTORY: usize = 1000;

pub struct Terminal {
    editor: Editor<Vocabulary, FileHistory>,
    history_file: Option<PathBuf>,
    streams: Streams,
    offered: String,
    /// Lines that are yet to run, since a paste arrives as one piece of text.
    pasted: VecDeque<String>,
    /// What has been printed since the last newline, which the editor would draw over.
    unfinished: String,
    interrupted: Arc<AtomicBool>,
}

impl Terminal {
    pub fn new(history_file: Option<PathBuf>) -> rustyline::Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List);
        let mut editor = Editor::with_config(config.max_history_size(LINES_OF_HISTORY)?.build())?;
        if let Some(file) = &history_file {
            // There is none on the first run.
            let _ = editor.load_history(file);
        }
        let interrupted = Arc::new(AtomicBool::new(false));
        // A second Ctrl-C ends a program that is waiting for something, and has not seen the first.
        flag::register_conditional_default(SIGINT, interrupted.clone())?;
        flag::register(SIGINT, interrupted.clone())?;
        let (streams, offered, pasted, unfinished) = Default::default();
        Ok(Self { editor, history_file, streams, offered, pasted, unfinished, interrupted })
    }

    /// Saves each line as it comes, so that an interrupted run loses none.
    fn remember(&mut self, line: &str) {
        let added = self.editor.add_history_entry(line).unwrap_or(false);
        if let Some(file) = self.history_file.take_if(|_| added) {
            match self.editor.append_history(&file) {
                Ok(()) => self.history_file = Some(file),
                Err(cause) => {
                    self.warn(&format!(
                        "rpn: cannot keep history in {}: {cause}\n",
                        file.display()
                    ));
                }
            }
        }
    }
}

impl Console for Terminal {
    fn print(&mut self, text: &str) -> Result<(), End> {
        match text.rsplit_once('\n') {
            Some((_, last)) => self.unfinished = last.to_owned(),
            None => self.unfinished += text,
        }
        self.streams.print(text)
    }

    fn warn(&mut self, text: &str) {
        self.streams.warn(text);
    }

    fn read(&mut self, prompt: &str) -> Result<Typed, End> {
        if let Some(line) = self.pasted.pop_front() {
            return Ok(Typed::Line(line));
        }
        if !prompt.is_empty() && !self.unfinished.is_empty() {
            self.print("\n")?;
        }
        // A script's own question, written with `puts`, serves as the prompt of `gets`.
        let shown = std::mem::take(&mut self.unfinished) + prompt;
        let offered = std::mem::take(&mut self.offered);
        // One that came as the last line ended is not meant for the next.
        self.interrupted.store(false, Relaxed);
        match self.editor.readline_with_initial(&shown, (&offered, "")) {
            Ok(text) => {
                if !prompt.is_empty() {
                    self.remember(&text);
                }
                self.pasted = text.split('\n').map(String::from).collect();
                Ok(self.pasted.pop_front().map_or(Typed::Nothing, Typed::Line))
            }
            Err(ReadlineError::Eof) => Ok(Typed::Nothing),
            Err(ReadlineError::Interrupted) if prompt == PROMPT => Ok(Typed::Line(String::new())),
            Err(ReadlineError::Interrupted) => Ok(Typed::Unreadable(error!("interrupted"))),
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                Ok(Typed::Unreadable(error!("the terminal sent text that is not UTF-8")))
            }
            Err(cause) => Err(End::Fatal(error!("cannot read the terminal: {cause}"))),
        }
    }

    fn take_interrupt(&mut self) -> bool {
        let is_interrupted = self.interrupted.load(Relaxed);
        if is_interrupted {
            self.interrupted.store(false, Relaxed);
            self.pasted.clear();
        }
        is_interrupted
    }

    fn completes(&self) -> bool {
        true
    }

    fn expect(&mut self, names: Vec<String>) {
        self.editor.set_helper(Some(Vocabulary(names)));
    }

    fn history(&self) -> Vec<String> {
        self.editor.history().iter().cloned().collect()
    }

    fn offer(&mut self, text: String) {
        self.offered = text;
    }
}

struct Vocabulary(Vec<String>);

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..cursor].rsplit(|c| is_separator(c) || c == '"').next().unwrap_or("");
        let names = self.0.iter().filter(|name| name.starts_with(typed));
        Ok((cursor - typed.len(), names.cloned().collect()))
    }
}

impl rustyline::hint::Hinter for Vocabulary {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Vocabulary {}
impl rustyline::validate::Validator for Vocabulary {}
impl rustyline::Helper for Vocabulary {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_token_before_the_cursor_is_completed() {
        let vocabulary = Vocabulary(["sin", "sqr", "sqrt"].map(String::from).into());
        let found = vocabulary.complete("2,sq 1 +", 4, &Context::new(&FileHistory::new()));
        assert_eq!(found.unwrap(), (2, vec!["sqr".into(), "sqrt".into()]));
    }
}
