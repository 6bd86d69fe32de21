//! Messages: errors and the trace.

use rrdgraph_base::error::{Error, error};

use super::Machine;
use crate::code::Token;
use crate::fault::{End, Fault};
use crate::input::InputFile;

/// A loop that fails on every turn would otherwise flood the screen.
const MESSAGES_PER_LINE: usize = 20;

impl Machine<'_> {
    /// Shows an error of the token last begun, and applies its class.
    pub(super) fn report(&mut self, fault: Fault) {
        // A standard function fails as a whole, like an operator.
        let within_standard = self.run.is_standard();
        let (error, flags, hard) = match fault {
            Fault::Soft(error) => (error, within_standard, within_standard),
            Fault::Plain(error) => (error, true, within_standard),
            Fault::Hard(error) | Fault::Overflow(error) => (error, true, true),
            Fault::Stop | Fault::Interrupt | Fault::End(_) => return,
        };
        self.run.leave_standard();
        self.failed |= flags;
        self.run.hard_errors = self.run.hard_errors.wrapping_add(hard.into());
        self.run.messages += 1;
        if self.run.messages <= MESSAGES_PER_LINE {
            self.complain(&error.prefixed(&self.culprit()));
            self.console.warn(if hard { "*stop*\n" } else { "" });
        } else if self.run.messages == MESSAGES_PER_LINE + 1 {
            self.complain(&error!("further errors of this line are not shown"));
        }
    }

    fn culprit(&self) -> String {
        match self.run.function() {
            Some(function) => format!("{} (in {}): ", self.run.token, function.name),
            None => format!("{}: ", self.run.token),
        }
    }

    pub(super) fn complain(&mut self, error: &Error) {
        let position = self.files.last().map(InputFile::position).unwrap_or_default();
        self.console.warn(&format!("{}: {position}{error:#}\n", self.setup.program));
    }

    pub(super) fn unknown(&self, token: &str) -> Error {
        let error = error!("unknown token");
        match token {
            _ if self.run.messages >= MESSAGES_PER_LINE => error,
            ":" | "$" => error.hint("a conditional is '? ... : ... $', all on one line"),
            "<=" | ">=" | "!=" => error.hint("use the opposite comparison, then '!'"),
            "dup" => error.hint("'=' copies the top number"),
            "drop" => error.hint("'pop' drops the top number"),
            "^" | "**" => error.hint("'pow' raises to a power"),
            _ if token.contains(['(', ')']) => error.hint("operands come first, as in '2 sqrt'"),
            "-h" | "--help" => error.hint("there are no options; the word 'help' lists the words"),
            // Every name of one character is as close as any other.
            _ if token.chars().count() == 1 => error,
            _ => error.suggest(token, self.vocabulary()),
        }
    }

    pub(super) fn trace(&mut self, token: &Token) {
        let quote = if token.quoted { "\"" } else { "" };
        let top = self.numbers.top().map_or("none".into(), |top| self.display.show(top));
        self.console.warn(&format!("trace: {quote}{}{quote}\ttop: {top}\n", token.text));
    }

    /// Gives a fatal error its message, and says whether the program ended well.
    pub fn conclude(&mut self, ending: Result<(), End>) -> bool {
        if let Err(End::Fatal(error)) = &ending {
            self.complain(error);
        }
        matches!(ending, Ok(()) | Err(End::Quit))
    }
}
