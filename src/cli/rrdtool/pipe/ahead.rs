//! Draws graphs that are queued on stdin on several cores, with the effect of drawing them in turn.
//!
//! Drawing changes nothing, so it can be done early. Saving, replying and logging wait for the
//! graph's turn. The queue ends at the first line that is anything else, or that a picture before
//! it could affect, so a graph still sees every `update` and `cd` before it.
//!
//! Only everyday graphs are drawn early, so that many at once take little memory. One that is
//! larger, or fails for any other reason, is run again in its turn like any command.

use std::io::{self, BufRead, BufReader};
use std::sync::LazyLock;

use rrdgraph_base::limits::Limits;
use rrdgraph_base::{raw, words};
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::options::Command;

use super::{Replies, checked, own_command};
use crate::cli::batch::{self, ordered};
use crate::command::graph::{self, Unsaved};
use crate::command::{Verb, host};
use crate::system::context::Context;
use crate::system::sync;

/// More would only wait, since lines are parsed and pictures saved one at a time.
const MOST_THREADS: usize = 8;

const MEMORY: usize = 16_000_000;
const EFFORT: f64 = 0.02;
const PIXELS: u64 = 4_000_000;

static THREADS: LazyLock<usize> =
    LazyLock::new(|| if sync::threads_are_free() { batch::cores().min(MOST_THREADS) } else { 1 });

/// A line whose graph may be drawn before its turn.
struct Queued {
    /// Of the line.
    bytes: usize,
    words: Vec<String>,
    verb: Verb,
}

/// Answers the graphs that have arrived already, if there are several. It never waits for input.
pub fn answer(
    input: &mut BufReader<io::Stdin>,
    context: &Context,
    replies: &mut Replies,
) -> io::Result<()> {
    if input.buffer().is_empty() || *THREADS == 1 {
        return Ok(());
    }
    let lines = input.buffer().split_inclusive(|&byte| byte == b'\n');
    let mut queue = lines.clone().map_while(|line| Queued::parse(line, context));
    let Some(first_two) = queue.next().and_then(|first| Some([first, queue.next()?])) else {
        return Ok(());
    };
    let modest = context.clone().with_limits(modest_limits());
    let draw = |(queued, script): (Queued, Script)| {
        (queued, host::surviving(|| graph::draw_unsaved(&script, &modest)).ok())
    };
    let (threads, mut answered) = (lines.take(*THREADS).count(), 0);
    let queue = first_two.into_iter().chain(queue).map(|graph| (None::<()>, graph));
    let written = ordered::for_each(queue, threads, draw, |(queued, drawn)| {
        answered += queued.bytes;
        queued.answer(drawn, context, replies)
    });
    input.consume(answered);
    written
}

fn modest_limits() -> Limits {
    let mut limits = Limits::default();
    (limits.memory, limits.effort, limits.pixels) = (MEMORY, EFFORT, PIXELS);
    limits
}

impl Queued {
    fn parse(line: &[u8], context: &Context) -> Option<(Self, Script)> {
        let text = checked(line).ok().filter(|_| line.ends_with(b"\n"))?;
        let words = words::split(&raw::decode(text))?;
        let (verb @ (Verb::Graph | Verb::Graphv), arguments) = own_command(&words)? else {
            return None;
        };
        let parse = || Script::parse(Command::Graph, arguments, &context.defaults());
        let script = host::surviving(parse).ok().filter(graph::can_be_drawn_early)?;
        Some((Self { bytes: line.len(), words, verb }, script))
    }

    fn answer(
        self,
        drawn: Option<Unsaved>,
        context: &Context,
        replies: &mut Replies,
    ) -> io::Result<()> {
        let arguments = &self.words[1..];
        replies.answer(&self.words, |out, warnings| match drawn {
            Some(drawn) => self.verb.print(drawn.save(), arguments, context, out, warnings),
            None => self.verb.run(arguments, context, out, warnings),
        })
    }
}
