//! Who is let in.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::TRAFFIC;
use super::client::{Server, encoded, eventually, folders, graph_link};
use crate::sandbox::{PROGRAM, first_error};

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
fn another_address_needs_a_token_or_a_flag() {
    let sandbox = folders();
    let refusal = |options: &[&str]| {
        // Without the guard, the missing folder would be the complaint.
        let mut command = sandbox.command(PROGRAM);
        first_error(
            &command
                .args(["serve", "absent", "--listen", "0.0.0.0:0"])
                .args(options)
                .output()
                .unwrap(),
        )
    };
    sandbox.write("token", TOKEN);
    sandbox.write("short", "guessable\n");
    assert_eq!(refusal(&[]), "ERROR: on this address, others can reach the server");
    assert!(refusal(&["--token-file", "short"]).contains("at least 16 characters"));
    for options in [&["--public"][..], &["--token-file", "token"]] {
        assert!(refusal(options).starts_with("ERROR: opening the folder 'absent'"));
    }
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
