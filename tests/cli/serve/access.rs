//! Who is let in.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::TRAFFIC;
use super::client::{Reply, Server, connect, encoded, eventually, folders, graph_link};
use crate::sandbox::{PROGRAM, first_error, text};

pub const TOKEN: &str = "correct-horse-battery";
pub const BEARER: &str = "Authorization: Bearer correct-horse-battery";

pub fn signed(server: &Server, link: &str, lifetime: u32) -> String {
    let request = format!("/api/v1/sign?lifetime={lifetime}&link={}", encoded(link));
    server.ask("GET", &request, &[BEARER], "").expect(200).json()["link"].as_str().unwrap().into()
}

#[test]
fn on_loopback_a_foreign_host_is_refused() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &["--allow-host", "graphs.test"]);
    let status =
        |host| server.ask("GET", "/api/v1/rrd/files", &[&format!("Host: {host}")], "").status;
    for host in ["localhost", "LOCALHOST:9", "127.0.0.1:9", "[::1]:9", "graphs.test:443"] {
        assert_eq!(status(host), 200, "{host}");
    }
    for host in
        ["other.test", "localhost.other.test", "127.0.0.1.other.test", "localhost@other.test", ""]
    {
        assert_eq!(status(host), 403, "{host}");
    }
    server.get("http://other.test/api/v1/rrd/files").expect(403);
    let plain = Server::start(&sandbox, &[]);
    plain.ask("GET", "/", &["Host: graphs.test"], "").expect(403);
}

#[test]
fn with_no_option_only_the_printed_address_lets_a_browser_in() {
    let sandbox = folders();
    let start =
        || Server::start_plainly(&mut sandbox.command(PROGRAM), &sandbox, &["--log-requests"]);
    let (other, server) = (start(), start());
    let export = "/api/v1/rrd/xport?arg=net.rrd";
    for link in [export, "/api/v1/rrd/files", "/metrics", "/api/v1/about?token="] {
        assert_eq!(server.get(link).expect(401).json()["kind"], "token");
    }
    assert!(server.get("/").expect(401).text().contains("<input name=\"token\""));
    let wrong = server.get(&format!("/{}", other.query)).expect(401);
    assert!(wrong.text().contains("not this server's") && wrong.header("set-cookie").is_empty());

    let welcome = server.get(&format!("/{}", server.query)).expect(303);
    let (cookie, attributes) = welcome.header("set-cookie").split_once(';').unwrap();
    assert!(attributes.contains("HttpOnly") && attributes.contains("SameSite"));
    assert_eq!(welcome.header("location"), "./");
    let cookie = format!("Cookie: a=b; {cookie}");
    server.ask("GET", export, &[&cookie], "").expect(200);
    other.ask("GET", export, &[&cookie], "").expect(401);
    server.ask("GET", export, &[&cookie[..cookie.len() - 2]], "").expect(401);

    let token = server.query.strip_prefix("?token=").unwrap();
    server.get(&format!("{export}&token={token}&arg=--json")).expect(200);
    eventually(|| text(&sandbox.read("log")).contains("arg=net.rrd&arg=--json"));
    assert!(
        token.len() >= 32 && !cookie.contains(token) && !text(&sandbox.read("log")).contains(token)
    );
}

#[test]
fn a_token_from_a_file_is_long_and_is_not_printed() {
    let sandbox = folders();
    sandbox.write("token", TOKEN);
    sandbox.write("short", "guessable\n");
    let refusal = sandbox.command(PROGRAM).args(["serve", "--token-file", "short"]).output();
    assert!(first_error(&refusal.unwrap()).contains("at least 16 characters"));
    let mut command = sandbox.command(PROGRAM);
    let server = Server::start_plainly(command.env("RRDGRAPH_TOKEN_FILE", "token"), &sandbox, &[]);
    assert_eq!(server.query, "");
    server.get("/metrics").expect(401);
    server.ask("GET", "/metrics", &[BEARER], "").expect(200);
}

#[test]
fn a_health_check_needs_no_host() {
    let sandbox = folders();
    let server = Server::start_plainly(&mut sandbox.command(PROGRAM), &sandbox, &[]);
    for method in ["GET", "OPTIONS"] {
        let mut stream = connect(&server.host);
        write!(stream, "{method} /health HTTP/1.0\r\n\r\n").unwrap();
        Reply::read(stream).expect(200);
    }
}

#[test]
fn hidden_files_are_not_served() {
    let sandbox = folders();
    let bytes = sandbox.read("data/net.rrd");
    sandbox.write("data/.net.rrd", &bytes);
    sandbox.write("data/.old/net.rrd", &bytes);
    std::os::unix::fs::symlink(".old/net.rrd", sandbox.path("data/link.rrd")).unwrap();
    let server = Server::start(&sandbox, &[]);
    for name in [".net.rrd", ".old/net.rrd", "host/../.net.rrd", "link.rrd", ".absent.rrd"] {
        server.xport(&[name]).expect(403);
        server.graph(&["-Z", &format!("DEF:a={name}:in:AVERAGE"), "LINE:a#000"]).expect(403);
        server.get(&format!("/api/v1/rrd/info?file={name}")).expect(403);
    }
    server.xport(&["./net.rrd"]).expect(200);
}

/// Every cell and heading that must stay on the machine has the word `secret` in it.
#[test]
fn no_page_or_message_quotes_a_table() {
    let sandbox = folders();
    let tables = [
        ("plain.csv", "secretuser,secretword\nsecret1,secret2\nsecret3,secret4\n"),
        ("dated.csv", "secretday,secretword\n2024-04-01,secret1\n2024-04-02,secret2\n"),
        ("beside.csv", "time,n,secretword\n2024-04-02,1,secret1\n2024-04-03,2,secret2\n"),
        ("mixed.csv", "time,n\n2024-04-01,1\n2024-04-02,secret\n2024-04-03,2\nsecret,3\n"),
        ("wide.csv", "time,n\n2024-04-01,1\n2024-04-02,2,secret\n"),
        ("open.csv", "time,n\n2024-04-01,1\n2024-04-02,\"secret\n2024-04-03,2\n"),
    ];
    tables.iter().for_each(|(name, content)| sandbox.write(&format!("data/{name}"), content));
    let server = Server::start(&sandbox, &["--log-requests"]);
    let mut said = Vec::new();
    for (name, _) in tables {
        let mut replies = vec![
            server.view(&[name]),
            server.xport(&[name, "--csv-time=x"]),
            server.get(&format!("/api/v1/rrd/info?file={name}")),
        ];
        for column in ["1", "2", "3", "x"] {
            replies.push(server.xport(&[&format!("DEF:a={name}:{column}:AVERAGE"), "XPORT:a"]));
        }
        said.extend(replies.iter().map(|reply| format!("{}\n{}", reply.head, reply.text())));
    }
    let site = sandbox.shell("rrdgraph site data out; cat out/*.html; ln -s $(which rrdgraph) rrdtool; ./rrdtool xport data/plain.csv || :");
    said.extend([site.stdout, site.stderr, sandbox.read("log")].map(|bytes| text(&bytes)));
    assert_eq!(said.iter().find(|text| text.contains("secret")), None);
    assert!(text(&sandbox.shell("rrdgraph inspect data/plain.csv").stdout).contains("secret3"));
}

#[test]
fn the_token_is_a_bearer_token_or_a_password() {
    let sandbox = folders();
    sandbox.write("token", format!("\u{FEFF}{TOKEN}\r\n\r\n"));
    let server = Server::start(&sandbox, &["--token-file", "token"]);
    let ask = |header: &str| server.ask("GET", &graph_link(&TRAFFIC), &[header], "");
    let basic = |login: &str| format!("Authorization: Basic {}", STANDARD.encode(login));
    assert!(ask(BEARER).expect(200).header("cache-control").starts_with("private, "));
    ask(&basic(&format!("anyone:{TOKEN}"))).expect(200);
    for wrong in [
        &BEARER[..BEARER.len() - 1],
        &format!("{BEARER}x"),
        "Authorization: Bearer",
        &basic(":"),
        "X: 1",
    ] {
        assert!(ask(wrong).expect(401).header("www-authenticate").starts_with("Basic "));
    }
    server.get("/page/main.js").expect(401);
    server.get("/health/../metrics").expect(401);
}

#[test]
fn a_signed_link_gives_one_graph_for_a_while() {
    let sandbox = folders();
    sandbox.write("token", TOKEN);
    sandbox.write("other", "another-token-altogether");
    let server = Server::start(&sandbox, &["--token-file", "token"]);
    let link = signed(
        &server,
        &format!("{}&arg=-t&arg=it's <é>&arg=-e1712000000", graph_link(&TRAFFIC)),
        600,
    );
    let cache = server.get(&link).expect(200).header("cache-control").to_owned();
    assert!(cache.strip_prefix("private, max-age=").unwrap().parse::<u32>().unwrap() <= 600);
    for altered in [
        link.replace("net", "host/sys"),
        link.replace("/rrd/graph", "/rrd/xport"),
        link.replace("/rrd/graph", "/rrd/files"),
        link.replace("expires=", "expires=9"),
        link.replace("?", "?arg=-E&"),
        format!("{link}&arg=-E"),
        link[..link.len() - 1].to_owned(),
    ] {
        server.get(&altered).expect(403);
    }
    server.ask("POST", &link, &[], "arg=-E").expect(403);
    Server::start(&sandbox, &["--token-file", "other"]).get(&link).expect(403);
    server.ask("GET", "/api/v1/sign?link=/api/v1/sign%3Flink=x", &[BEARER], "").expect(400);

    let brief = signed(&server, "/api/v1/graph?q=1&format=csv&expires=9999999999", 1);
    eventually(|| server.get(&brief).status == 403);
    assert_eq!(server.get(&brief).json()["message"], "the link has expired");
}
