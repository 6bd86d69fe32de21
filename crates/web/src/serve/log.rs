//! Lines for the operator, on stderr.
//!
//! A thread of its own writes them, so that a full pipe stalls no request. Lines that it cannot
//! keep up with are counted instead.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

const BACKLOG: usize = 1024;
const LONGEST_LINE: usize = 2000;

pub struct Log {
    lines: SyncSender<String>,
    lost: Arc<AtomicUsize>,
}

impl Log {
    /// The thread ends once the log is dropped and all is written.
    pub fn start() -> (Self, JoinHandle<()>) {
        let (lines, written) = mpsc::sync_channel::<String>(BACKLOG);
        let log = Self { lines, lost: Arc::default() };
        let lost = log.lost.clone();
        let writer = thread::spawn(move || {
            for mut line in written {
                if let count @ 1.. = lost.swap(0, Ordering::Relaxed) {
                    line += &format!("WARNING: {count} lines of this log were lost\n");
                }
                let _ = io::stderr().write_all(line.as_bytes());
            }
        });
        (log, writer)
    }

    /// Whatever `text` holds, it stays one line, and moves no terminal's cursor.
    pub fn line(&self, text: &str) {
        let mut line = String::new();
        for c in text.chars().take(LONGEST_LINE) {
            match c {
                '\'' | '"' => line.push(c),
                _ => line.extend(c.escape_debug()),
            }
        }
        if self.lines.try_send(line + "\n").is_err() {
            self.lost.fetch_add(1, Ordering::Relaxed);
        }
    }
}
