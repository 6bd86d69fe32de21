//! No request or client can hold the server.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::net::UnixListener;

use super::client::{Reply, Server, connect, eventually, folders, form, graph_link, send};
use super::{TRAFFIC, printed};
use crate::sandbox::Sandbox;

const IN_FLIGHT: &str = "rrdgraph_requests_in_flight";

/// Answers only when a test says so, which keeps a request in flight for as long as is wanted.
pub struct Prometheus {
    listener: TcpListener,
    pub host: String,
}

impl Prometheus {
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        Self { host: listener.local_addr().unwrap().to_string(), listener }
    }

    pub fn next_request(&self) -> TcpStream {
        let (stream, _) = self.listener.accept().unwrap();
        BufReader::new(&stream).lines().map(Result::unwrap).find(String::is_empty);
        stream
    }
}

/// A server with one request in flight, that request's connection, and Prometheus's end of it.
fn occupied(sandbox: &Sandbox, options: &[&str]) -> (Server, TcpStream, TcpStream) {
    let prometheus = Prometheus::start();
    let url = format!("http://{}", prometheus.host);
    let server = Server::start(sandbox, &[&["--prometheus", &url], options].concat());
    let client = send(&server.host, "GET", "/api/v1/graph?q=up&format=csv", &[], "");
    (server, client, prometheus.next_request())
}

#[test]
fn limits_are_tighter_than_the_programs() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let large = [TRAFFIC[0], TRAFFIC[1], "--only-graph", "-w", "5000", "-h", "3300"];
    printed(&sandbox, "-", &large);
    assert_eq!(server.graph(&large).expect(422).json()["kind"], "limit");
    let body = form(&TRAFFIC) + "&padding=" + &"x".repeat(1 << 20);
    server.ask("POST", "/api/v1/rrd/graph", &[], &body[..1 << 20]).expect(200);
    server.ask("POST", "/api/v1/rrd/graph", &[], &body[..=1 << 20]).expect(413);
}

#[test]
fn past_the_queue_the_answer_is_503_until_a_client_leaves() {
    let sandbox = folders();
    let (server, client, _upstream) = occupied(&sandbox, &["--jobs", "1", "--queue", "0"]);
    let constant = "/api/v1/graph?q=1&format=csv";
    assert_eq!(server.get(constant).expect(503).header("retry-after"), "1");
    // Files have a queue of their own.
    server.graph(&TRAFFIC).expect(200);
    server.get("/health").expect(200);
    assert_eq!(server.metric(IN_FLIGHT), 1.0);
    drop(client);
    eventually(|| server.metric(IN_FLIGHT) == 0.0);
    server.get(constant).expect(200);
}

#[test]
fn a_paused_daemon_is_named_and_waited_for_once() {
    let sandbox = folders();
    let _deaf = UnixListener::bind(sandbox.path("socket")).unwrap();
    let server = Server::start(&sandbox, &["--daemon", "unix:socket", "--deadline", "2"]);
    let waiting: Vec<_> =
        (0..20).map(|_| send(&server.host, "GET", &graph_link(&TRAFFIC), &[], "")).collect();
    for client in waiting {
        assert_eq!(
            Reply::read(client).expect(502).json()["message"],
            "rrdcached did not answer properly"
        );
    }
}

#[test]
fn sixty_graphs_at_once_fit_in_a_gigabyte_of_addresses() {
    let sandbox = folders();
    let mut capped = sandbox.command("sh");
    capped.args(["-c", r#"ulimit -v 1000000; exec rrdgraph "$@""#, "sh"]);
    let server = Server::start_as(&mut capped, &sandbox, &["--jobs", "2"]);
    let link = |index| {
        graph_link(if index % 10 == 0 {
            &["net.rrd", "-w2100", "-h2000", "-j"]
        } else {
            &["net.rrd"]
        })
    };
    let clients: Vec<_> =
        (0..60).map(|index| send(&server.host, "GET", &link(index), &[], "")).collect();
    for client in clients {
        Reply::read(client).expect(200);
    }
}

#[test]
fn a_search_has_a_limit() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let search = |words| server.get(&format!("/api/v1/rrd/files?search={}", "r+".repeat(words)));
    assert_eq!(search(32).expect(200).json()["total"], 2);
    assert_eq!(search(15_000).expect(422).json()["kind"], "limit");
}

#[test]
fn conditions_are_answered_as_http_says() {
    let sandbox = folders();
    let (server, link) = (Server::start(&sandbox, &[]), graph_link(&TRAFFIC));
    let held = format!("If-None-Match: {}", server.get(&link).header("etag"));
    for method in ["GET", "HEAD"] {
        let reply = server.ask(method, &link, &["If-None-Match: \"other\"", &held], "").expect(304);
        assert_eq!(reply.header("content-length"), "");
    }
    server.ask("POST", &link, &[&held], "").expect(412);
}

#[test]
fn a_request_ends_at_its_deadline() {
    let sandbox = folders();
    let (server, client, _upstream) = occupied(&sandbox, &["--deadline", "2"]);
    assert_eq!(Reply::read(client).expect(504).json()["kind"], "deadline");
    eventually(|| server.metric(IN_FLIGHT) == 0.0);
}

#[test]
fn sigterm_finishes_what_is_in_flight() {
    let sandbox = folders();
    let (mut server, client, mut upstream) = occupied(&sandbox, &[]);
    let _idle = connect(&server.host);
    server.terminate();
    eventually(|| TcpStream::connect(&server.host).is_err());
    let series = r#"{"metric":{"__name__":"up"},"values":[[1712147640,"7"]]}"#;
    let json =
        format!(r#"{{"status":"success","data":{{"resultType":"matrix","result":[{series}]}}}}"#);
    write!(upstream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{json}", json.len()).unwrap();
    assert!(Reply::read(client).expect(200).text().contains(",7.000000\n"));
    assert!(server.process.wait().unwrap().success());
}

#[test]
fn idle_connections_make_room_for_new_ones() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let mut first = connect(&server.host);
    first
        .write_all(
            b"POST /api/v1/rrd/graph HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n",
        )
        .unwrap();
    server.get("/health");
    // The pauses keep the kernel's own queue from overflowing.
    let idle = |index| {
        if index % 64 == 0 {
            server.get("/health");
        }
        connect(&server.host)
    };
    let _idle: Vec<_> = (0..520).map(idle).collect();
    server.graph(&TRAFFIC).expect(200);
    // Had it merely timed out, it would have got a 408.
    assert_eq!(first.read(&mut [0]).unwrap_or(0), 0);
}

#[test]
#[ignore = "waits ten seconds"]
fn a_client_that_dawdles_is_dropped() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &["--jobs", "1", "--queue", "0"]);
    let mut half_a_head = connect(&server.host);
    half_a_head.write_all(b"GET / HTTP/1.1\r\n").unwrap();
    let half_a_body =
        send(&server.host, "POST", "/api/v1/rrd/graph", &["Content-Length: 9"], "arg");
    server.graph(&TRAFFIC).expect(200);
    Reply::read(half_a_body).expect(408);
    half_a_head.read_to_end(&mut Vec::new()).unwrap();
}
