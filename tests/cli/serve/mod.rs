//! `rrdgraph serve`, over real connections.

mod access;
mod client;
mod confinement;
mod hosts;
mod load;
mod openapi;
mod proxy;
mod screen;
mod secrecy;

use std::fs;
use std::os::unix::fs::symlink;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use client::{Server, eventually, folders, form};
use serde_json::{Value, json};

use crate::sandbox::{NOW, PROGRAM, Sandbox, repository, text};

const TRAFFIC: [&str; 2] = ["DEF:a=net.rrd:in:AVERAGE", "LINE:a#c00:In & out"];
const METER: &str = "time,in\n1712140000,1\n1712143600,3\n1712147200,2\n";

/// What the program prints when it is run in the folder that is served.
fn printed(sandbox: &Sandbox, word: &str, arguments: &[&str]) -> Vec<u8> {
    let mut command = sandbox.command(PROGRAM);
    let output =
        command.current_dir(sandbox.path("data")).arg(word).args(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments:?}: {}", text(&output.stderr));
    output.stdout
}

fn paths(files: &Value) -> Vec<&str> {
    files["files"].as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap()).collect()
}

#[test]
fn a_reply_has_the_bytes_that_the_command_gives() {
    let sandbox = folders();
    sandbox.write("data/meter.csv", METER);
    let server = Server::start(&sandbox, &[]);
    let with = |more: &[&'static str]| [&TRAFFIC[..], more].concat();
    for (arguments, kind) in [
        (with(&[]), "image/png"),
        (with(&["-a", "SVG", "--timezone", "Asia/Tokyo", "-t", "a+b=c;d"]), "image/svg+xml"),
        (with(&["-a", "PDF"]), "application/pdf"),
        (with(&["-a", "CSV"]), "text/csv; charset=utf-8"),
        (vec![TRAFFIC[0], "PRINT:a:MAX:%lf"], "text/plain; charset=utf-8"),
        (vec!["net.rrd"], "image/png"),
        (vec!["net.rrd:in", "host/sys.rrd:load", "--theme=dark"], "image/png"),
        (vec!["meter.csv:in"], "image/png"),
        (vec!["DEF:a=meter.csv:in:MAX", "AREA:a#c00", "--look=modern"], "image/png"),
        (vec!["host/sys.rrd", "--explain"], "text/plain; charset=utf-8"),
    ] {
        let reply = server.graph(&arguments).expect(200);
        assert_eq!(reply.header("content-type"), kind, "{arguments:?}");
        assert!(reply.body == printed(&sandbox, "-", &arguments), "{arguments:?}");
    }
    for (arguments, kind) in [
        (&["--enumds", TRAFFIC[0], "XPORT:a"][..], "application/xml"),
        (&["--json", "meter.csv"], "application/json"),
        (&["--csv", "net.rrd:out"], "text/csv"),
        (&["--csv", "net.rrd", "--explain"], "text/plain"),
    ] {
        let reply = server.xport(arguments).expect(200);
        assert!(reply.header("content-type").starts_with(kind), "{arguments:?}");
        assert_eq!(reply.text(), text(&printed(&sandbox, "xport", arguments)));
    }
    let long = with(&["--slope-mode"; 5000]);
    let posted = server.ask("POST", "/api/v1/rrd/graph", &[], &form(&long)).expect(200);
    assert!(posted.body == printed(&sandbox, "-", &long));
}

#[test]
fn an_error_has_its_status_caret_and_hint() {
    let sandbox = folders();
    sandbox.write("data/cut.rrd", &sandbox.read("data/net.rrd")[..500]);
    let server = Server::start(&sandbox, &[]);
    let problem = server.graph(&[TRAFFIC[0], "CDEF:b=a,2,MAXX"]).expect(400).json();
    assert_eq!(problem["caret"], json!({ "text": "CDEF:b=a,2,MAXX", "start": 11, "end": 15 }));
    assert_eq!(problem["hints"][0], "did you mean 'MAX'?");
    let problem = server.graph(&["DEF:a=ü/é.rrd:in:AVERAGE"]).expect(404).json();
    assert_eq!([&problem["caret"]["start"], &problem["caret"]["end"]], [6, 13]);
    server.graph(&["DEF:a=net.rrd:nothing:AVERAGE"]).expect(404);
    assert_eq!(
        server.graph(&["net.rrd:outt"]).expect(404).json()["hints"][0],
        "did you mean 'out'?"
    );
    assert_eq!(server.graph(&[TRAFFIC[0], "AERA:a"]).expect(400).json()["caret"]["text"], "AERA:a");
    assert_eq!(server.graph(&["DEF:a=cut.rrd:in:AVERAGE"]).expect(422).json()["kind"], "input");
    server.get("/api/v1/rrd/graph").expect(400);
    server.get("/api/v1/rrd/files?limit=1001").expect(400);
    server.get("/api/v1/rrd/info?file=absent.rrd").expect(404);
    server.get("/api/v1/rrd/dashboard").expect(404);
    server.ask("POST", "/api/v1/rrd/graph", &["Content-Type: application/json"], "{}").expect(415);
    assert_eq!(server.get("/net.rrd").expect(404).header("cache-control"), "no-store");
}

#[test]
fn validators_and_lifetimes_follow_the_data() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let link = client::graph_link(&TRAFFIC);
    let held = format!("If-None-Match: \"other\", W/{}", server.get(&link).header("etag"));
    server.ask("GET", &link, &[&held], "").expect(304);

    let info = server.get("/api/v1/rrd/info?file=net.rrd").json();
    let [last, step] = ["last_update", "step"].map(|key| info[key].as_i64().unwrap());
    let lifetime = |more: &[&str]| {
        server.graph(&[&TRAFFIC[..], more].concat()).expect(200).header("cache-control").to_owned()
    };
    let until_next_update = format!("max-age={}", last + step - NOW.parse::<i64>().unwrap());
    assert_eq!(lifetime(&[]), until_next_update);
    assert_eq!(lifetime(&["--start", "now-9d", "--end", "1712000000"]), until_next_update);
    assert_eq!(lifetime(&["--end", "now-1d"]), until_next_update);
    assert_eq!(lifetime(&["--end", NOW]), until_next_update);
    assert_eq!(lifetime(&["--end", "1712000000"]), "max-age=3600");

    let mut changed = sandbox.read("data/net.rrd");
    let rows = changed.len() / 8 / 20 * 8;
    changed[rows..].fill(0);
    sandbox.write("data/net.rrd", changed);
    server.ask("GET", &link, &[&held], "").expect(200);
}

#[test]
fn the_tree_is_searched_and_paged_and_stays_current() {
    let sandbox = folders();
    fs::copy(repository("golden/rrd/net.rrd"), sandbox.path("data/host/Eth10.rrd")).unwrap();
    sandbox.write("data/host/deep/eth2.rrd", "damaged");
    let server = Server::start(&sandbox, &[]);
    let files = |query: &str| server.get(&format!("/api/v1/rrd/files?{query}")).expect(200).json();
    let all = files("");
    assert_eq!(paths(&all), ["net.rrd", "host/Eth10.rrd", "host/sys.rrd", "host/deep/eth2.rrd"]);
    assert_eq!(all["folders"], json!([{ "name": "host", "files": 3 }]));
    assert_eq!([&all["files"][0]["state"], &all["files"][3]["state"]], ["ok", "damaged"]);
    assert_eq!(paths(&files("search=ETH+host")), ["host/Eth10.rrd", "host/deep/eth2.rrd"]);
    let page = files("folder=host&offset=1&limit=1");
    assert_eq!((paths(&page), &page["total"]), (vec!["host/sys.rrd"], &json!(3)));
    assert_eq!(files("folder=hos")["total"], 0);
    assert_eq!(files("folder=../secret")["total"], 0);

    sandbox.write("data/new/meter.csv", "");
    fs::remove_file(sandbox.path("data/net.rrd")).unwrap();
    eventually(|| paths(&files("search=et.")).is_empty() && paths(&files("folder=new")).len() == 1);

    let inspected = printed(&sandbox, "inspect", &["--json", "host/sys.rrd"]);
    let info = server.get("/api/v1/rrd/info?file=host/sys.rrd").expect(200).text();
    assert!(text(&inspected).contains(info.trim()), "{info}");
}

#[test]
fn a_folder_that_is_replaced_is_followed_but_not_a_link_in_its_place() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let files = || server.get("/api/v1/rrd/files").expect(200).json();
    fs::rename(sandbox.path("data"), sandbox.path("old")).unwrap();
    sandbox.write("secret/only.rrd", sandbox.read("old/net.rrd"));
    symlink("secret", sandbox.path("data")).unwrap();
    server.graph(&["only.rrd"]).expect(404);

    fs::remove_file(sandbox.path("data")).unwrap();
    fs::create_dir(sandbox.path("data")).unwrap();
    symlink("../secret", sandbox.path("data/host")).unwrap();
    assert_eq!([&files()["total"], &files()["links_leading_out"]], [0, 1]);
    sandbox.write("data/new.rrd", sandbox.read("old/net.rrd"));
    eventually(|| paths(&files()) == ["new.rrd"]);
    server.graph(&["new.rrd"]).expect(200);
}

#[test]
fn a_view_has_the_picture_and_the_value_at_each_place() {
    const START: i64 = 1_712_100_000;
    let sandbox = folders();
    // Each row is the number of steps from the start to its own end.
    let rows = (0..=120).map(|row| format!("{},{row}\n", START + 300 * row));
    sandbox.write("data/rows.csv", "time,row\n".to_owned() + &rows.collect::<String>());
    let server = Server::start(&sandbox, &[]);
    // The modern look has a column for each row, and the range cuts the last one short.
    for (look, length) in [("--look=classic", 30_000), ("--look=modern", 29_850)] {
        let [start, end] = [START, START + length].map(|time| time.to_string());
        let elements = ["DEF:a=rows.csv:row:AVERAGE", "LINE:a#0c0:Row"];
        let arguments = [&["-s", &start, "-e", &end, "-w", "500", look][..], &elements].concat();
        let view = server.view(&arguments).expect(200).json();
        let picture = view["picture"].as_str().unwrap().split_once(',').unwrap().1;
        assert!(STANDARD.decode(picture).unwrap() == printed(&sandbox, "-", &arguments), "{look}");
        assert_eq!([&view["start"], &view["end"]], [START, START + length]);
        let series = &view["series"][0];
        assert_eq!([&series["name"], &series["color"]], ["Row", "#00cc00"]);

        let [left, width] = ["left", "width"].map(|key| view["plot"][key].as_f64().unwrap());
        let edges = view["edges"].as_array().unwrap();
        for row in 1..100 {
            let x = left + width * (f64::from(row) - 0.5) * 300.0 / length as f64;
            let column = edges.partition_point(|edge| edge.as_f64().unwrap() <= x) - 1;
            assert_eq!(series["values"][column], format!("{row}.00"), "{look}");
        }
    }
}

#[test]
fn a_view_has_the_plot_height_that_is_asked_for() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    for graph in [&TRAFFIC[..], &["net.rrd"], &["host/sys.rrd"]] {
        let arguments = form(&[graph, &["--full-size-mode", "--width=520"]].concat());
        let view = server.get(&format!("/api/v1/rrd/view?plot_height=170&{arguments}")).json();
        assert_eq!([&view["width"], &view["plot"]["height"]], [520, 170], "{graph:?}");
    }
}

#[test]
fn the_stack_language_has_its_own_errors() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    assert_eq!(server.get("/health").expect(200).text(), "OK");
    let table = server.get("/api/v1/graph?q=5;format=csv;s=1700000040;e=1700000100;tz=UTC");
    assert_eq!(table.header("cache-control"), "max-age=3600");
    assert!(table.expect(200).text().ends_with("\n2023-11-14T22:15:00Z,5.000000\n"));
    let moving = server.get("/api/v1/graph?q=5;format=csv;s=e-1h;e=now-1d").expect(200);
    assert_eq!(moving.header("cache-control"), "max-age=4");
    let missing = server.get("/api/v1/graph").expect(400).json();
    assert_eq!(missing, json!({ "message": "missing required parameter 'q'" }));
    let picture = server.get("/api/v1/graph?q=1,:nonsense").expect(200);
    assert_eq!(
        [picture.header("content-type"), picture.header("cache-control")],
        ["image/png", "no-store"]
    );
    assert_eq!(server.get("/api/v1/view?q=1,:nonsense").expect(400).json()["kind"], "usage");
}

#[test]
fn cron_graphs_become_a_dashboard() {
    let sandbox = folders();
    let (data, secret) = (sandbox.path("data"), sandbox.path("secret"));
    let lines = format!(
        "\u{FEFF}# Comment\r\n\r\n\
         graph -t 'All traffic' /www/a.png -d unix:/run/x --font=TITLE:9:/a/b.ttf --lazy \
           DEF:a={0}/net.rrd:in:AVERAGE:daemon=x:step=600 LINE:a#c00\r\n\
         /www/load.png data/host/sys.rrd:load --end {NOW}\n\
         c.png DEF:a=net.rrd:in:AVERAGE LINE:a#c00\n\
         d.png DEF:a={1}/net.rrd:in:AVERAGE\n\
         query up.png up --title Hosts --prometheus http://me:secret@localhost\n\
         xport net.rrd\n",
        data.display(),
        secret.display()
    );
    sandbox.write("graphs", lines);
    let server = Server::start(&sandbox, &["--graphs", "graphs"]);
    let mut graphs = server.get("/api/v1/rrd/dashboard").expect(200).json()["graphs"].take();
    let panels = graphs.as_array_mut().unwrap().iter_mut();
    let texts = Vec::from_iter(panels.filter_map(|it| it.as_object_mut().unwrap().remove("text")));
    assert_eq!(texts[2..], ["DEF:a=net.rrd:in:AVERAGE\nLINE:a#c00", "title=Hosts&q=up"]);
    let first = [
        "--title",
        "All traffic",
        "--font",
        "TITLE:9",
        "DEF:a=net.rrd:in:AVERAGE:step=600",
        "LINE:a#c00",
    ];
    let outside = "line 6: it reads a file outside the folder that is served";
    let wanted = json!([
        { "title": "All traffic", "arguments": first },
        { "title": "load", "arguments": ["--end", NOW, "host/sys.rrd:load"] },
        { "title": "c", "arguments": ["DEF:a=net.rrd:in:AVERAGE", "LINE:a#c00"] },
        { "title": "Line 6", "problem": outside },
        { "title": "Hosts", "link": "title=Hosts&q=up" },
        { "title": "Line 8", "problem": "line 8: 'xport' draws no graph" },
    ]);
    assert_eq!(graphs, wanted);
    server.graph(&first).expect(200);
    eventually(|| text(&sandbox.read("log")).contains(outside));
}

#[test]
fn every_file_of_the_page_is_served() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    for file in fs::read_dir(repository("crates/web/src/serve/page")).unwrap().map(Result::unwrap) {
        let link = format!("/page/{}", file.file_name().display()).replace("page/index.html", "");
        assert_eq!(server.get(&link).expect(200).body, fs::read(file.path()).unwrap());
    }
}

#[test]
fn metrics_count_requests_and_refusals() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    server.graph(&TRAFFIC);
    server.graph(&["DEF:a=../secret/net.rrd:in:AVERAGE"]);
    server.get("/made-up");
    let route = r#"route="/api/v1/rrd/graph""#;
    for (name, value) in [
        (format!(r#"rrdgraph_requests_total{{{route},status="200"}}"#), 1.0),
        (format!(r#"rrdgraph_request_duration_seconds_bucket{{le="+Inf",{route}}}"#), 2.0),
        (r#"rrdgraph_requests_total{route="other",status="404"}"#.into(), 1.0),
        (r#"rrdgraph_refusals_total{reason="forbidden"}"#.into(), 1.0),
        (r#"rrdgraph_refusals_total{reason="busy"}"#.into(), 0.0),
    ] {
        assert_eq!(server.metric(&name), value, "{name}");
    }
}
