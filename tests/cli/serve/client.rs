//! A server for one test, and a client that sends exactly the bytes that it is given.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

use super::openapi;
use crate::sandbox::{PROGRAM, Sandbox, repository, text};

/// Far more than anything takes, so that a fault fails a test instead of hanging it.
const PATIENCE: Duration = Duration::from_secs(120);

/// A sandbox whose `data/` is to be served. `secret/` lies beside it.
pub fn folders() -> Sandbox {
    let sandbox = Sandbox::new();
    let sample = |name| fs::read(repository("golden/rrd").join(name)).unwrap();
    sandbox.write("data/net.rrd", sample("net.rrd"));
    sandbox.write("data/host/sys.rrd", sample("sys.rrd"));
    sandbox.write("secret/net.rrd", sample("net.rrd"));
    sandbox
}

pub struct Server {
    pub process: Child,
    /// With its port.
    pub host: String,
    /// What it printed after its address.
    pub query: String,
}

impl Server {
    /// Serves `data/`, and logs to `log`. Unless there is a `--token-file`, it lets everyone in.
    pub fn start(sandbox: &Sandbox, options: &[&str]) -> Self {
        Self::start_as(&mut sandbox.command(PROGRAM), sandbox, options)
    }

    /// The same, with the environment and the stdin of `command`.
    pub fn start_as(command: &mut Command, sandbox: &Sandbox, options: &[&str]) -> Self {
        let public: &[&str] = if options.contains(&"--token-file") { &[] } else { &["--public"] };
        Self::start_plainly(command, sandbox, &[options, public].concat())
    }

    /// The same, with no word on who may ask.
    pub fn start_plainly(command: &mut Command, sandbox: &Sandbox, options: &[&str]) -> Self {
        command
            .args(["serve", "data", "--listen", "127.0.0.1:0", "--deadline", "100"])
            .args(options);
        let log = File::create(sandbox.path("log")).unwrap();
        let mut process = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let mut greeting = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut greeting).unwrap();
        let address = greeting.trim_end().split_once("http://").and_then(|it| it.1.split_once('/'));
        let (host, query) = address.unwrap_or_else(|| panic!("{}", text(&sandbox.read("log"))));
        Self { process, host: host.to_owned(), query: query.to_owned() }
    }

    pub fn get(&self, link: &str) -> Reply {
        self.ask("GET", link, &[], "")
    }

    pub fn graph(&self, arguments: &[&str]) -> Reply {
        self.get(&graph_link(arguments))
    }

    pub fn view(&self, arguments: &[&str]) -> Reply {
        self.get(&format!("/api/v1/rrd/view?{}", form(arguments)))
    }

    pub fn xport(&self, arguments: &[&str]) -> Reply {
        self.get(&format!("/api/v1/rrd/xport?{}", form(arguments)))
    }

    /// Every reply is held against the OpenAPI description.
    pub fn ask(&self, method: &str, link: &str, headers: &[&str], body: &str) -> Reply {
        let reply = Reply::read(send(&self.host, method, link, headers, body));
        openapi::check(method, link, &reply);
        reply
    }

    /// The value of one line of `/metrics`.
    pub fn metric(&self, name: &str) -> f64 {
        let all = self.get("/metrics").text();
        all.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap()
    }

    pub fn terminate(&self) {
        use rustix::process::{Pid, Signal, kill_process};
        kill_process(Pid::from_child(&self.process), Signal::TERM).unwrap();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

pub fn connect(host: &str) -> TcpStream {
    let stream = TcpStream::connect(host).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream
}

pub fn send(host: &str, method: &str, link: &str, headers: &[&str], body: &str) -> TcpStream {
    let mut head = format!("{method} {link} HTTP/1.1\r\nConnection: close\r\n");
    for (name, value) in [("Host:", host), ("Content-Length:", &body.len().to_string())] {
        if !headers.iter().any(|header| header.starts_with(name)) {
            head += &format!("{name} {value}\r\n");
        }
    }
    head.extend(headers.iter().map(|header| format!("{header}\r\n")));
    let mut stream = connect(host);
    // A refusal may come before all is sent.
    let _ = stream.write_all(format!("{head}\r\n{body}").as_bytes());
    stream
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn read(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        let ending = stream.read_to_end(&mut bytes);
        let end = bytes.windows(4).position(|four| four == b"\r\n\r\n");
        let end = end.unwrap_or_else(|| panic!("no reply: {ending:?}"));
        let head = text(&bytes[..end]);
        Self { status: head[9..12].parse().unwrap(), head, body: bytes[end + 4..].to_vec() }
    }

    /// Empty if there is none.
    pub fn header(&self, name: &str) -> &str {
        let mut all = self.head.lines().filter_map(|line| line.split_once(": "));
        all.find(|(key, _)| key.eq_ignore_ascii_case(name)).map_or("", |(_, value)| value)
    }

    pub fn text(&self) -> String {
        text(&self.body)
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_else(|_| panic!("{}", self.text()))
    }

    #[track_caller]
    pub fn expect(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{:.500}", self.text());
        self
    }
}

pub fn encoded(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

pub fn form(arguments: &[&str]) -> String {
    arguments.iter().map(|it| format!("arg={}", encoded(it))).collect::<Vec<_>>().join("&")
}

pub fn graph_link(arguments: &[&str]) -> String {
    format!("/api/v1/rrd/graph?{}", form(arguments))
}

#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE / 2, "it never came about");
        thread::sleep(Duration::from_millis(10));
    }
}
