//! A real Prometheus, and a mock for what a real one will not do. Both are on loopback.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::{fs, thread};

const SERIES: [(&str, &[&str]); 4] = [
    (r#"temp{room="attic",floor="2"}"#, &["30", "31", "32", "33", "34"]),
    (r#"temp{room="cellar",floor="0"}"#, &["10", "NaN", "12", "11", "9"]),
    (r#"temp{room="hall",floor="0"}"#, &["20", "40", "20", "20", "20"]),
    ("load", &["1500", "1500", "1500", "1500", "2500"]),
];

pub struct Prometheus {
    process: Child,
    /// Such as `127.0.0.1:40123`.
    pub host: String,
}

impl Prometheus {
    /// It holds [`SERIES`], a minute apart from 1700000100.
    pub fn start(folder: &Path, flags: &[&str]) -> Self {
        let samples = SERIES.iter().flat_map(|(name, values)| {
            let stamped = values.iter().zip((1_700_000_100..).step_by(60));
            stamped.map(move |(value, time)| format!("{name} {value} {time}\n"))
        });
        fs::write(folder.join("data.om"), samples.collect::<String>() + "# EOF\n").unwrap();
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/query/prometheus.sh");
        let mut command = Command::new("bash");
        let process = command.arg(script).arg(folder).args(flags).stderr(Stdio::piped()).spawn();
        let mut server = Self { process: process.unwrap(), host: String::new() };

        let mut stderr = BufReader::new(server.process.stderr.take().unwrap());
        let mut log = String::new();
        while server.host.is_empty() || !log.contains("Server is ready") {
            assert!(stderr.read_line(&mut log).unwrap() > 0, "Prometheus did not start:\n{log}");
            let listening = log.split_once(r#""Listening on" address="#);
            server.host = listening.and_then(|(_, rest)| rest.lines().next()).unwrap_or("").into();
        }
        thread::spawn(move || io::copy(&mut stderr, &mut io::sink()));
        server
    }
}

impl Drop for Prometheus {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

pub struct Mock {
    pub url: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Mock {
    /// `answer` turns the text of a request into the bytes of a response.
    pub fn new(answer: impl Fn(&str) -> Vec<u8> + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));
        let log = requests.clone();
        let serve = move |mut stream: TcpStream| {
            let request = read_request(&stream);
            log.lock().unwrap().push(request.clone());
            // The client may have hung up, on purpose.
            stream.write_all(&answer(&request)).ok();
        };
        thread::spawn(move || {
            let serve = &serve;
            thread::scope(|scope| {
                for stream in listener.incoming().flatten() {
                    scope.spawn(move || serve(stream));
                }
            });
        });
        Self { url, requests }
    }

    pub fn always(response: Vec<u8>) -> Self {
        Self::new(move |_| response.clone())
    }

    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn read_request(stream: &TcpStream) -> String {
    let mut reader = BufReader::new(stream);
    let mut request = String::new();
    while !request.ends_with("\r\n\r\n") && reader.read_line(&mut request).unwrap() > 0 {}
    let length = request.lines().find_map(|line| line.strip_prefix("content-length: "));
    let length = length.map_or(0, |length| length.parse().unwrap());
    reader.take(length).read_to_string(&mut request).unwrap();
    request
}

/// `head` is the status, and any headers after it.
pub fn response(head: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let length = body.as_ref().len();
    let head = format!("HTTP/1.1 {head}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n");
    [head.as_bytes(), body.as_ref()].concat()
}

pub fn gzipped(body: &str) -> Vec<u8> {
    const GZIP_WRAPPER: i32 = 31;
    let config = zlib_rs::DeflateConfig { window_bits: GZIP_WRAPPER, ..Default::default() };
    let mut buffer = vec![0; body.len() + 100];
    let (packed, _) = zlib_rs::compress_slice(&mut buffer, body.as_bytes(), config);
    response("200 OK\r\nContent-Encoding: gzip", packed)
}
