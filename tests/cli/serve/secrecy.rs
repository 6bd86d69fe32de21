//! What is the operator's stays with the operator, and what a file says stays text.

use std::fs;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ring::digest::{SHA256, digest};

use super::TRAFFIC;
use super::client::{Reply, Server, eventually, folders};
use crate::sandbox::text;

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
