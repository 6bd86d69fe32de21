//! A real `rrdtool -` that runs beside pipe mode, from the first command that needs it.

use std::cell::LazyCell;
use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::process::{Child, Stdio};

use rrdgraph_base::error::Result;

use super::peer::Peer;

/// More than the longest error message.
const TAIL_BYTES: usize = 8192;

pub struct Relay {
    peer: LazyCell<Result<Peer>>,
    running: Option<Running>,
}

impl Relay {
    pub fn new() -> Self {
        Self { peer: LazyCell::new(Peer::find), running: None }
    }

    /// The first call looks for it, from the directory of that moment.
    pub fn peer(&self) -> Result<Peer> {
        Result::clone(&self.peer)
    }

    /// Sends a line, and gives `take` the reply piece by piece, its `OK` or `ERROR` included.
    pub fn ask(&mut self, line: &[u8], take: impl FnMut(&[u8])) -> Result<()> {
        let peer = self.peer()?;
        self.exchange(&peer, line, take).map_err(|cause| peer.failed(&cause))
    }

    fn exchange(&mut self, peer: &Peer, line: &[u8], take: impl FnMut(&[u8])) -> io::Result<()> {
        // One that has died since its last reply has seen nothing of this line.
        let mut running = match self.running.take().map(|running| running.send(line)) {
            Some(Ok(running)) => running,
            _ => Running::start(peer)?.send(line)?,
        };
        running.receive(take)?;
        self.running = Some(running);
        Ok(())
    }

    /// Repeats a `cd`. One that cannot follow is stopped; the next starts in the right place.
    pub fn follow(&mut self, line: &[u8]) {
        self.running = self.running.take().and_then(|running| {
            let (mut running, mut reply) = (running.send(line).ok()?, Vec::new());
            running.receive(|piece| reply.extend_from_slice(piece)).ok()?;
            reply.starts_with(b"OK").then_some(running)
        });
    }
}

struct Running {
    child: Child,
    replies: BufReader<PipeReader>,
}

impl Running {
    fn start(peer: &Peer) -> io::Result<Self> {
        let (replies, stdout) = io::pipe()?;
        let child = peer.command().arg("-").stdin(Stdio::piped()).stdout(stdout).spawn()?;
        Ok(Self { child, replies: BufReader::new(replies) })
    }

    fn send(mut self, line: &[u8]) -> io::Result<Self> {
        let stdin = self.child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        stdin.write_all(&[line, b"\n"].concat())?;
        Ok(self)
    }

    fn receive(&mut self, mut take: impl FnMut(&[u8])) -> io::Result<()> {
        let mut tail = Vec::new();
        while !is_complete(&tail) {
            let piece = self.replies.fill_buf()?;
            if piece.is_empty() {
                return Err(io::Error::other("it ended before it had answered"));
            }
            take(piece);
            tail.drain(..tail.len().saturating_sub(TAIL_BYTES));
            tail.extend_from_slice(piece);
            let length = piece.len();
            self.replies.consume(length);
        }
        Ok(())
    }
}

impl Drop for Running {
    /// Waiting closes its stdin, at which it ends.
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}

/// Whether these can be the last bytes of a reply. A status follows a picture on the same line,
/// and a message may have several lines.
fn is_complete(tail: &[u8]) -> bool {
    let Some(text) = tail.strip_suffix(b"\n") else { return false };
    let mut lines = text.rsplit(|&byte| byte == b'\n');
    let last = lines.next().unwrap_or_default();
    let has = |word: &[u8]| last.windows(word.len()).any(|window| window == word);
    has(b"OK u:") || has(b"ERROR: ") || lines.any(|line| line.starts_with(b"ERROR: "))
}

#[cfg(test)]
mod tests {
    use super::is_complete;

    #[test]
    fn a_reply_ends_with_its_status() {
        assert!(is_complete(b"\x89PNG\n\xAEB`\x82OK u:0.01 s:0.00 r:0.02\n"));
        assert!(is_complete(b"-1\nERROR: opening 'a.rrd'\n"));
        assert!(is_complete(b"ERROR: line 3\nof the file\n\n"));
        assert!(!is_complete(b"OK u:0.01 s:0.0"));
        assert!(!is_complete(b"OK.rrd\n"));
        assert!(!is_complete(b"<text>ERROR: rate</text>\n<g>\n"));
    }
}
