//! Pictures in the terminals that have a protocol for them.
//!
//! Two of the protocols are a PNG in Base64 between escapes. The usual crate for all three, viuer, would
//! link code under the LGPL into the program, and waits for ever for a terminal that does not answer.

use std::io::{self, IsTerminal};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use icy_sixel::{EncodeOptions, SixelImage};
use rrdgraph_base::error::{Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_draw::render;
use rrdgraph_engine::figure::Figure;
use rrdgraph_system::context::process_variable;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::termios::{self, OptionalActions};

/// Whether kitty's protocol works, and then what the terminal is. Every terminal answers the second.
const QUESTIONS: &[u8] = b"\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\\x1b[c";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Protocol {
    Kitty,
    Iterm,
    Sixel,
}

impl Protocol {
    /// That of the terminal on stdout, if it has one. tmux and screen pass none on unless they are set up to.
    pub fn of_terminal() -> Option<Self> {
        if !io::stdout().is_terminal()
            || ["TMUX", "STY"].iter().any(|name| process_variable(name).is_some())
        {
            return None;
        }
        // `LC_TERMINAL` also comes through SSH.
        let mut names = ["TERM_PROGRAM", "LC_TERMINAL"].into_iter().filter_map(process_variable);
        if names.any(|name| ["iTerm", "WezTerm", "mintty"].iter().any(|it| name.starts_with(it))) {
            return Some(Self::Iterm);
        }
        let answers = String::from_utf8(ask().ok()?).ok()?;
        let attributes =
            answers.rsplit_once("\x1b[?").map_or("", |(_, list)| list.trim_end_matches('c'));
        let sixel = attributes.split(';').skip(1).any(|it| it == "4").then_some(Self::Sixel);
        answers.contains("_Gi=31;OK").then_some(Self::Kitty).or(sixel)
    }

    /// What to print to show a figure. One that is wider than the window is scaled, where that can be asked for.
    pub fn encode(self, figure: &Figure, limits: &Limits) -> Result<String> {
        const KITTY_CHUNK: usize = 4096;
        let [width, height] = [figure.scene.width, figure.scene.height]
            .map(|side| (side * figure.scene.zoom) as usize);
        let png = || Ok(STANDARD.encode(figure.encode(limits)?));
        let escapes = match self {
            Self::Iterm => format!("\x1b]1337;File=inline=1:{}\x07", png()?),
            Self::Kitty => {
                let window = termios::tcgetwinsize(io::stdout())
                    .ok()
                    .filter(|it| (1..width).contains(&it.ws_xpixel.into()));
                let (text, scaled) =
                    (png()?, window.map(|it| format!("c={},", it.ws_col)).unwrap_or_default());
                let chunk = |start: usize| {
                    let (first, end) = (
                        if start == 0 { format!("a=T,f=100,q=2,{scaled}") } else { String::new() },
                        text.len().min(start + KITTY_CHUNK),
                    );
                    format!(
                        "\x1b_G{first}m={};{}\x1b\\",
                        u8::from(end < text.len()),
                        &text[start..end]
                    )
                };
                (0..text.len()).step_by(KITTY_CHUNK).map(chunk).collect()
            }
            Self::Sixel => {
                let picture =
                    SixelImage::from_rgba(render::pixels(&figure.scene, limits)?, width, height);
                // Dithering would speckle the flat colours.
                let sixels = picture
                    .encode_with(&EncodeOptions { diffusion: 0.0, ..EncodeOptions::default() });
                sixels.map_err(
                    |cause| error!(Internal: "cannot encode the picture as sixels: {cause}"),
                )?
            }
        };
        Ok(escapes + "\n")
    }
}

/// The terminal's answers, as far as it gives them within a second.
fn ask() -> io::Result<Vec<u8>> {
    const PATIENCE: Timespec = Timespec { tv_sec: 1, tv_nsec: 0 };
    const LONGEST: usize = 1000;
    // Standard input may be the data.
    let terminal = std::fs::File::open("/dev/tty")?;
    let (mut answers, mut byte) = (Vec::new(), [0]);
    // A job in the background would be stopped for asking.
    if termios::tcgetpgrp(&terminal)? != rustix::process::getpgrp() {
        return Ok(answers);
    }
    let usual = termios::tcgetattr(&terminal)?;
    let mut raw = usual.clone();
    raw.make_raw();
    termios::tcsetattr(&terminal, OptionalActions::Now, &raw)?;
    // One that does not know the first question may print it.
    let asked = crate::streams::write_stdout(&[QUESTIONS, b"\r\x1b[K"].concat());
    while asked.is_ok()
        && !(answers.ends_with(b"c") && answers.contains(&b'?'))
        && answers.len() < LONGEST
        && poll(&mut [PollFd::new(&terminal, PollFlags::IN)], Some(&PATIENCE)) == Ok(1)
        && rustix::io::read(&terminal, &mut byte) == Ok(1)
    {
        answers.extend(byte);
    }
    termios::tcsetattr(&terminal, OptionalActions::Now, &usual)?;
    Ok(answers)
}
