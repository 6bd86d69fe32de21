//! Two servers behind a real nginx, configured as the manual says, with one real rrdcached.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command};

use super::access::{BEARER, TOKEN, signed};
use super::client::{Reply, Server, eventually, folders, form, graph_link, send};
use crate::sandbox::{NOW, repository, stdout};

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn configuration(front: &str, servers: &[Server; 2]) -> String {
    let manual = fs::read_to_string(repository("docs/serve.md")).unwrap();
    let block = manual.split("```nginx\n").nth(1).unwrap().split("```").next().unwrap();
    let block = block.replace("listen 80;", &format!("listen {front};"));
    let block = block
        .replace("127.0.0.1:7381", &servers[0].host)
        .replace("127.0.0.1:7382", &servers[1].host);
    let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|it| format!("{it}_temp_path {it};"));
    format!("events {{}}\nhttp {{ access_log off; {} {block} }}", temporary.concat())
}

#[test]
#[ignore = "needs nginx, rrdcached and rrdtool"]
fn two_servers_work_as_one_under_a_prefix() {
    let sandbox = folders();
    let top = sandbox.path("").canonicalize().unwrap().display().to_string();
    let run = |program, words: String| {
        let mut command = sandbox.command(program);
        command.args(words.split(' '));
        command
    };
    let daemon = format!("unix:{top}/socket");
    let options = format!("-g -w 3600 -f 7200 -B -b {top}/data -p {top}/pid -l {daemon}");
    let _daemon = Running(run("rrdcached", options).spawn().unwrap());
    eventually(|| sandbox.path("socket").exists());
    let end = NOW.parse::<i64>().unwrap() / 60 * 60;
    let layout = "-s 60 DS:x:GAUGE:99999:U:U RRA:AVERAGE:0.5:1:999";
    for (file, value) in [("a", 41), ("b", 42)] {
        stdout(&mut run("rrdtool", format!("create data/{file}.rrd -b {} {layout}", end - 36_000)));
        stdout(&mut run("rrdtool", format!("update -d {daemon} data/{file}.rrd {end}:{value}")));
        assert_ne!(
            stdout(&mut run("rrdtool", format!("last data/{file}.rrd"))).trim(),
            end.to_string()
        );
    }

    sandbox.write("token", TOKEN);
    let options =
        ["--daemon", &daemon, "--token-file", "token", "--allow-host", "graphs.example.org"];
    let mut servers = [(); 2].map(|()| Server::start(&sandbox, &options));
    let front = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
    sandbox.write("nginx.conf", configuration(&front, &servers));
    let mut nginx = Command::new(repository("tests/cli/serve/nginx.sh"));
    let _nginx = Running(nginx.arg(&top).spawn().unwrap());
    eventually(|| TcpStream::connect(&front).is_ok());
    let get = |link: &str, headers: &[&str]| {
        let headers = [&["Host: graphs.example.org"], headers].concat();
        Reply::read(send(&front, "GET", &format!("/graphs{link}"), &headers, ""))
    };

    let export =
        format!("/api/v1/rrd/xport?{}", form(&["-s-600", "DEF:x=a.rrd:x:AVERAGE", "XPORT:x"]));
    assert!(get(&export, &[BEARER]).expect(200).text().contains("<v>4.1000000000e+01</v>"));
    assert_eq!(get("/api/v1/rrd/files?search=b.rrd", &[BEARER]).json()["files"][0]["state"], "ok");
    assert!(get("/", &[BEARER]).expect(200).text().contains(r#"src="page/main.js""#));
    get("/page/main.js", &[BEARER]).expect(200);
    get("/", &[]).expect(401);

    // What one server signs or tags, the other accepts.
    let link = signed(&servers[0], &graph_link(&["a.rrd", "-t", "a/../b +%"]), 600);
    let held = format!("If-None-Match: {}", get(&link, &[]).expect(200).header("etag"));
    (0..4).for_each(|_| drop(get(&link, &[&held]).expect(304)));
    for server in &servers {
        let metrics = server.ask("GET", "/metrics", &[BEARER], "").text();
        assert!(metrics.contains(r#"{route="/api/v1/rrd/graph",status="304"} 2"#), "{metrics}");
    }

    servers[0].terminate();
    assert!(servers[0].process.wait().unwrap().success());
    (0..4).for_each(|_| drop(get(&link, &[]).expect(200)));
}
