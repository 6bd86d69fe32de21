//! A request reads only data files in the folder, and writes nothing.
//!
//! Each command that is refused here is first shown to work on the command line.

use std::fs;
use std::io::ErrorKind;
use std::os::unix::fs::symlink;
use std::os::unix::net::UnixListener;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ring::digest::{SHA256, digest};

use super::client::{Reply, Server, encoded, eventually, folders, form};
use super::{TRAFFIC, printed};
use crate::sandbox::{repository, stdout, text};

#[track_caller]
fn assert_refused(reply: Reply) {
    assert!((400..500).contains(&reply.status), "{}", reply.head);
    assert!(!(reply.text() + &reply.head).contains("secret"), "{}", reply.text());
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let sandbox = folders();
    symlink("../secret", sandbox.path("data/folder")).unwrap();
    symlink(sandbox.path("secret/net.rrd"), sandbox.path("data/link.rrd")).unwrap();
    sandbox.write("secret/meter.csv", "time,in\n1712140000,1\n1712143600,3\n");
    let server = Server::start(&sandbox, &[]);
    let absolute = sandbox.path("secret/net.rrd");
    for name in [
        "../secret/net.rrd",
        "host/../../secret/net.rrd",
        "../secret/meter.csv",
        "folder/net.rrd",
        "link.rrd",
        absolute.to_str().unwrap(),
    ] {
        let def = format!("DEF:a={name}:in:AVERAGE");
        for arguments in [&[&def, "LINE:a#c00"][..], &["-Z", &def, "LINE:a#c00"], &[name]] {
            printed(&sandbox, "-", arguments);
            assert_refused(server.graph(arguments).expect(403));
            assert_refused(server.get(&format!("/api/v1/rrd/view?{}", form(arguments))));
        }
        assert_refused(server.get(&format!("/api/v1/rrd/xport?{}", form(&[&def, "XPORT:a"]))));
        assert_refused(server.get(&format!("/api/v1/rrd/info?file={}", encoded(name))));
    }
    let said = |name| server.graph(&[&format!("DEF:a=../secret/{name}:in:AVERAGE")]).text();
    assert_eq!(said("net.rrd"), said("absent.rrd"));
    assert_eq!(server.get("/api/v1/rrd/files").json()["total"], 2);
}

#[test]
fn only_data_files_are_read() {
    let sandbox = folders();
    sandbox.write("data/passwords", "time,secret\n1712140000,1\n1712143600,3\n");
    symlink("passwords", sandbox.path("data/link.csv")).unwrap();
    printed(&sandbox, "-", &["link.csv"]);
    let server = Server::start(&sandbox, &[]);
    for name in ["passwords", "link.csv", "-", "sql//sqlite3/dbname=x//t/time/value", "host"] {
        assert_refused(server.graph(&[&format!("DEF:a={name}:x:AVERAGE")]).expect(403));
    }
    assert_refused(server.graph(&["-"]));
}

#[test]
fn fonts_and_zones_are_not_taken_from_paths() {
    let sandbox = folders();
    fs::copy(repository("fonts/DejaVuSerif.ttf"), sandbox.path("secret/font.ttf")).unwrap();
    // The smallest zone file: a header, one state and its name.
    let zone = [&b"TZif"[..], &[0; 32], &[0, 0, 0, 1, 0, 0, 0, 4], &[0; 6], b"ABC\0"].concat();
    sandbox.write("secret/zone", zone);
    let server = Server::start(&sandbox, &[]);
    let secret = sandbox.path("secret").display().to_string();
    for option in [
        format!("--timezone={secret}/zone"),
        format!("--font=DEFAULT:9:{secret}/font.ttf"),
        "--font=DEFAULT:9:../secret/font.ttf".to_owned(),
    ] {
        let arguments = [TRAFFIC[0], TRAFFIC[1], &option];
        printed(&sandbox, "-", &arguments);
        assert_refused(server.graph(&arguments));
    }
    assert_refused(server.graph(&[TRAFFIC[0], &format!("--timezone=../../..{secret}/zone")]));
    assert_refused(server.get(&format!("/api/v1/graph?q=1&tz={secret}/zone")));
    server.graph(&[TRAFFIC[0], "--timezone=CET-1CEST,M3.5.0,M10.5.0/3"]).expect(200);
}

#[test]
fn a_request_cannot_name_a_daemon() {
    let sandbox = folders();
    let listener = UnixListener::bind(sandbox.path("secret/socket")).unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = sandbox.path("secret/socket").display().to_string();
    let server = Server::start(&sandbox, &[]);
    let def = format!("{}:daemon={address}", TRAFFIC[0]);
    for arguments in
        [&["--daemon", &address, TRAFFIC[0]][..], &["-Z", &def], &["-d", &address, "net.rrd"]]
    {
        assert_refused(server.graph(arguments));
        assert_refused(server.get(&format!("/api/v1/rrd/view?{}", form(arguments))));
    }
    assert_refused(server.get(&format!("/api/v1/rrd/xport?{}", form(&[&def, "XPORT:a"]))));
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn the_operators_addresses_and_credentials_stay_with_the_operator() {
    let sandbox = folders();
    let daemon = format!("unix:{}", sandbox.path("secret/socket").display());
    let prometheus = super::load::Prometheus::start();
    let url = format!("http://secret:secret@{}/secret", prometheus.host);
    let server = Server::start(&sandbox, &["--daemon", &daemon, "--prometheus", &url]);
    let mut replies = vec![server.graph(&TRAFFIC).expect(502), server.get("/api/v1/about")];
    for link in
        ["graph?format=json", "graph?format=csv", "graph?format=svg&interactive=1", "view?w=99"]
    {
        let asked =
            super::client::send(&server.host, "GET", &format!("/api/v1/{link}&q=up"), &[], "");
        drop(prometheus.next_request());
        replies.push(Reply::read(asked));
    }
    for reply in replies {
        let said = reply.text() + &reply.head;
        assert!(!said.contains("secret") && !said.contains(&prometheus.host), "{said}");
    }
    eventually(|| text(&sandbox.read("log")).contains("rrdcached"));
}

#[test]
fn nothing_is_written() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let tree = || stdout(sandbox.command("ls").args(["-AlR", "."]));
    let before = tree();
    for first in ["out.png", "data/out.png", "--", "--lazy", "net.rrd"] {
        server.graph(&[first, TRAFFIC[0], TRAFFIC[1]]);
        server.graph(&[first, "out.png", TRAFFIC[0], TRAFFIC[1]]);
    }
    server.graph(&["out.png", TRAFFIC[0], TRAFFIC[1]]).expect(400);
    assert_eq!(tree(), before);
}

#[test]
fn names_stay_text_in_headers_and_in_the_log() {
    let sandbox = folders();
    let name = "a\r\nX-Injected: 1\u{1b}[2J.rrd";
    fs::copy(sandbox.path("data/net.rrd"), sandbox.path("data").join(name)).unwrap();
    let server = Server::start(&sandbox, &["--log-requests"]);
    let def = format!("DEF:a={}:in:AVERAGE", name.replace(':', "\\:"));
    let reply = server.graph(&["--now", "1800000000", &def, "LINE:a#c00"]).expect(200);
    assert!(reply.header("rrdgraph-warning").contains("X-Injected"), "{}", reply.head);
    assert_eq!(reply.header("x-injected"), "");
    server.get("/api/v1/graph?q=\u{9b}2J\u{2028}&signature=key");
    eventually(|| text(&sandbox.read("log")).lines().count() == 2);
    let log = text(&sandbox.read("log"));
    assert!(log.is_ascii() && !log.contains("key"), "{log}");
}

#[test]
fn pages_and_svg_have_a_strict_policy() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let page = server.get("/");
    assert!(
        page.header("content-security-policy")
            .starts_with("default-src 'none'; script-src 'self';")
    );
    assert_eq!(page.header("x-content-type-options"), "nosniff");

    let svg = server.graph(&[TRAFFIC[0], TRAFFIC[1], "--interactive", "-t", "<script>x</script>"]);
    let (policy, source) = (svg.header("content-security-policy"), svg.text());
    assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"), "{policy}");
    let document = roxmltree::Document::parse(&source).unwrap();
    for tag in ["script", "style"] {
        let all: Vec<_> = document.descendants().filter(|it| it.tag_name().name() == tag).collect();
        let [element] = all[..] else { panic!("{} of {tag}", all.len()) };
        let hash = STANDARD.encode(digest(&SHA256, element.text().unwrap().as_bytes()));
        assert!(policy.contains(&format!("{tag}-src 'sha256-{hash}'")), "{policy}");
    }
}
