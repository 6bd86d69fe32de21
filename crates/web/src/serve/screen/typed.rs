//! What is typed or pasted into the editor: a graph's arguments, or a whole line of a shell, of
//! cron or of a batch.
//!
//! What surrounds the command, such as a schedule, `nice` or a redirection, has no bearing on the
//! picture and is left out. What only a shell could work out is refused, and pointed at.

use std::ops::Range;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_catalogue::Pick;
use rrdgraph_engine::script::Command;
use rrdgraph_engine::script::element::begins_like_one;
use rrdgraph_engine::syntax;
use rrdgraph_system::batch;
use rrdgraph_system::command::{HANDED_ON, Verb};

use super::words::{self, Word};

pub struct Typed<'a> {
    text: &'a str,
    /// Nothing if the text is only arguments.
    pub verb: Option<Verb>,
    /// Those after the verb.
    arguments: Vec<Word>,
    /// The one that `cd` leads to.
    pub folder: Option<String>,
    /// The one that `TZ=` sets.
    pub zone: Option<String>,
}

impl<'a> Typed<'a> {
    pub fn read(text: &'a str) -> Result<Self> {
        let mut words = words::split(text, false)?;
        if words.first().is_some_and(|word| is_schedule(&word.text)) {
            words = words::split(text, true)?;
        }
        let mut typed = Self { text, verb: None, arguments: Vec::new(), folder: None, zone: None };
        let program = program(&words);
        let before: Vec<_> = words.drain(..program.map_or(0, |at| at + 1)).collect();
        for pair in before.windows(2) {
            if pair[0].text == "cd" {
                typed.folder = Some(typed.literal(&pair[1])?.to_owned());
            } else if pair[0].text.starts_with("TZ=") {
                typed.zone = Some(typed.literal(&pair[0])?["TZ=".len()..].to_owned());
            }
        }
        typed.verb = match words.first() {
            Some(word) if is_verb(&word.text) => Some(typed.drawing_verb(&words.remove(0))?),
            _ => program.map(|_| Verb::ShortGraph),
        };
        let mut words = words.into_iter().peekable();
        while let Some(word) = words.next() {
            match &*word.text {
                _ if !word.is_operator => typed.arguments.push(word),
                text if text.ends_with('>') => drop(words.next()),
                text if text.contains('>') => {}
                ";" | "&" if words.peek().is_none() => {}
                _ => {
                    let error = error!("only one command can be drawn").hint("remove this part");
                    return Err(typed.at(error, word.span.start..text.trim_end().len()));
                }
            }
        }
        Ok(typed)
    }

    pub fn arguments(&self) -> Vec<String> {
        self.arguments.iter().map(|word| word.text.clone()).collect()
    }

    /// Refuses a whole command that needs a shell for more than the name of its `output`.
    pub fn check_is_literal(&self, output: Option<usize>) -> Result<()> {
        // A variable alone may as well stand for options.
        let is_output = |at, word: &Word| Some(at) == output && word.text.contains(['.', '/']);
        let words = self.arguments.iter().enumerate().filter(|_| self.verb.is_some());
        words
            .filter(|(at, word)| !is_output(*at, word))
            .try_for_each(|(_, word)| self.literal(word).map(drop))
    }

    /// Where an error's `faulty` bytes of `argument` were typed.
    pub fn find(&self, argument: &str, faulty: Range<usize>) -> Option<Range<usize>> {
        if argument == self.text {
            return Some(faulty);
        }
        let words = || self.arguments.iter();
        if let Some(word) = words().find(|word| word.text == argument) {
            return Some(word.typed_at(faulty));
        }
        // An option is shown by its long name with its value, and a path as it counts from the folder.
        let piece = argument.get(faulty)?;
        let (name, value) = argument.split_once(' ').filter(|_| argument.starts_with("--")).unzip();
        let piece = value.filter(|value| piece.len() > value.len()).unwrap_or(piece);
        let stem = argument.split_inclusive('=').next()?;
        let likely = words().filter(|word| match value {
            Some(value) => word.text.ends_with(value),
            None => word.text.starts_with(stem),
        });
        let place =
            |word: &Word| word.text.rfind(piece).map(|at| word.typed_at(at..at + piece.len()));
        let by_name = || words().find(|word| Some(&*word.text) == name).map(|it| it.span.clone());
        likely.chain(words()).filter(|_| !piece.is_empty()).find_map(place).or_else(by_name)
    }

    fn literal<'w>(&self, word: &'w Word) -> Result<&'w str> {
        let Some(span) = word.expansion.clone() else { return Ok(&word.text) };
        let error = error!("there is no shell here to work out {}", &self.text[span.clone()]);
        Err(self.at(error.hint("write its value in its place"), span))
    }

    fn drawing_verb(&self, word: &Word) -> Result<Verb> {
        let verb = Verb::all().find(|verb| verb.word() == word.text);
        verb.filter(|verb| matches!(verb, Verb::Graph | Verb::Graphv | Verb::Query))
            .ok_or_else(|| self.at(error!("'{}' draws no graph", word.text), word.span.clone()))
    }

    fn at(&self, error: Error, span: Range<usize>) -> Error {
        error.at(self.text, span)
    }
}

/// The place of the word that names the program, unless the text begins with arguments.
fn program(words: &[Word]) -> Option<usize> {
    let first = &words.first()?.text;
    if first.starts_with('-') || is_verb(first) || begins_like_one(first) {
        return None;
    }
    if !first.contains('=') && !is_schedule(first) && Pick::of(first, |_| false).is_some() {
        return None;
    }
    let follows =
        |at: usize, test: fn(&str) -> bool| words.get(at).is_some_and(|it| test(&it.text));
    (0..words.len()).find(|&at| {
        let is_folder = at > 0 && follows(at - 1, |word| word == "cd");
        let is_variable = words[at].expansion.is_some() && follows(at + 1, is_verb);
        // The user of a line in /etc/cron.d may be called so too.
        let is_user = follows(at + 1, |word| batch::is_program(word) || word == "cd");
        let is_value = words[at].text.contains('=');
        (batch::is_program(&words[at].text) || is_variable) && !is_folder && !is_user && !is_value
    })
}

fn is_verb(word: &str) -> bool {
    HANDED_ON.contains(&word) || Verb::all().any(|verb| verb.word() == word)
}

fn is_schedule(word: &str) -> bool {
    word.starts_with('@') || word.chars().all(|c| c.is_ascii_digit() || "*/,-".contains(c))
}

/// Arguments as the editor shows them: one option or element a line.
pub fn lay_out(arguments: &[String]) -> String {
    let takes_a_value = |word: &str| {
        let long = word.strip_prefix("--");
        syntax::options(Command::Graph)
            .any(|(_, it)| Some(it.spelling.long) == long && it.spelling.value.is_some())
    };
    let (mut lines, mut words) = (Vec::new(), arguments.iter());
    while let Some(word) = words.next() {
        let value = if takes_a_value(word) { words.next() } else { None };
        lines.push(
            Vec::from_iter([word].into_iter().chain(value).map(|it| batch::quote(it))).join(" "),
        );
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_surrounds_a_command_is_left_out() {
        for text in [
            "rrdtool graph a.png -t 5%",
            "graph a.png -t 5% # daily",
            "$RRDTOOL graph a.png -t 5% >/dev/null 2>&1",
            "nice -n 10 /usr/bin/rrdtool graphv a.png \\\n -t 5% > /dev/null;",
            "RRDTOOL=/usr/bin/rrdtool\n\"${RRDTOOL}\" graph a.png -t 5% &",
            "*/5 * * * * rrdgraph cd /srv/rrdgraph && rrdgraph a.png -t '5\\%' &>log",
        ] {
            let typed = Typed::read(text).unwrap();
            assert_eq!(typed.arguments(), ["a.png", "-t", "5%"], "{text}");
            assert!(typed.verb.is_some(), "{text}");
        }
        assert_eq!(Typed::read("net.rrd -t rrdtool").unwrap().arguments().len(), 3);
    }

    #[test]
    fn what_cannot_be_run_is_pointed_at() {
        for (text, faulty) in [
            ("rrdtool graph $OUT/a.png DEF:a=$DIR/a.rrd:a:MAX", "$DIR"),
            ("rrdtool graph a.png -t \"On `date`\"", "`date`"),
            ("rrdtool graph $OPTIONS a.png", "$OPTIONS"),
            ("rrdtool graph - a.rrd | mail me\n", "| mail me"),
            ("nice rrdtool update a.rrd N:1", "update"),
        ] {
            let error = Typed::read(text).and_then(|it| it.check_is_literal(Some(0))).unwrap_err();
            assert_eq!(&text[error.position().unwrap().1], faulty);
        }
    }

    #[test]
    fn arguments_survive_the_editor() {
        let arguments = ["--title", "it's \"$5\" \\ é", "", "A:a\\:b\\l", "#c", "a\nb", "2>", "a;"];
        let arguments = arguments.map(str::to_owned);
        assert_eq!(Typed::read(&lay_out(&arguments)).unwrap().arguments(), arguments);
    }
}
