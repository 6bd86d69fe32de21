//! Running lines, from arguments, files and standard input.

use rrdgraph_base::error::{Error, Result};

use super::{Machine, Shows};
use crate::code::Code;
use crate::console::{PROMPT, Typed};
use crate::fault::{End, Outcome};
use crate::input::InputFile;

const MOST_FILES: usize = 64;

impl Machine<'_> {
    /// Runs a line, and then the command files that it asks for.
    pub fn run_line(&mut self, line: &str) -> Result<(), End> {
        self.run_one(line)?;
        self.run_files()
    }

    pub fn run_file(&mut self, file: InputFile) -> Result<(), End> {
        self.files.push(file);
        self.run_files()
    }

    /// Prompts for lines and runs them, to the end of standard input.
    pub fn converse(&mut self) -> Result<(), End> {
        loop {
            if self.console.completes() {
                let names = self.vocabulary().into_iter().map(String::from).collect();
                self.console.expect(names);
            }
            match self.console.read(PROMPT)? {
                Typed::Line(line) => self.run_line(&line)?,
                Typed::Unreadable(error) => self.fail(&error),
                Typed::Nothing => return Ok(()),
            }
        }
    }

    /// Has a file run after the current line.
    pub fn request(&mut self, file: InputFile) {
        self.requested.push(file);
    }

    /// The next line of the file being run, otherwise of standard input.
    pub fn read_on(&mut self, prompt: &str) -> Outcome<Option<String>> {
        Ok(match self.files.last_mut() {
            Some(file) => file.read().transpose()?,
            None => self.console.read(prompt)?.line()?,
        })
    }

    pub fn is_running_file(&self) -> bool {
        !self.files.is_empty()
    }

    fn run_files(&mut self) -> Result<(), End> {
        while let Some(file) = self.files.last_mut() {
            match file.read() {
                Some(Ok(line)) => {
                    if file.echo && self.setup.talkative {
                        self.console.print(&format!("{line}\n"))?;
                    }
                    self.run_one(&line)?;
                }
                Some(Err(error)) => self.fail(&error),
                None => drop(self.files.pop()),
            }
        }
        Ok(())
    }

    fn run_one(&mut self, line: &str) -> Result<(), End> {
        if line.starts_with("/*") {
            return Ok(());
        }
        (self.run.shows, self.run.messages) = (Shows::Nothing, 0);
        self.run_code(Code::new([line]))?;
        self.start_requested();
        match self.result() {
            Some(result) => self.console.print(&result),
            None => Ok(()),
        }
    }

    fn start_requested(&mut self) {
        if self.files.len() + self.requested.len() > MOST_FILES {
            self.fail(&Error::limit("nested command files", MOST_FILES));
            // Any that went on would only ask for more.
            self.requested.clear();
            self.files.clear();
        }
        self.files.append(&mut self.requested);
    }

    fn result(&self) -> Option<String> {
        match self.run.shows {
            _ if !self.setup.talkative => None,
            Shows::Number => Some(format!("  {}\n", self.display.show(self.numbers.top().ok()?))),
            Shows::Truth => Some(format!("{}\n", self.truths.top().ok()?)),
            Shows::Nothing => None,
        }
    }

    /// Reports an error that no token is to blame for.
    pub fn fail(&mut self, error: &Error) {
        self.failed = true;
        self.complain(error);
    }
}
