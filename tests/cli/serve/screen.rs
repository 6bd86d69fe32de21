//! The page's routes: what a screen shows is what its command gives, and what is taken away is the same.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::client::{self, Reply, Server, encoded, folders};
use super::printed;
use crate::sandbox::{NOW, PROGRAM, Sandbox, text};

const TOKEN: &str = "0123456789abcdef";

fn ask(server: &Server, route: &str, typed: &str, screen: &str) -> Reply {
    let form = format!("text={}&{screen}", encoded(typed));
    let token = format!("Authorization: Bearer {TOKEN}");
    server.ask("POST", &format!("/api/v1/page/{route}"), &[&token], &form)
}

fn picture(drawn: &Value) -> Vec<u8> {
    STANDARD.decode(drawn["picture"].as_str().unwrap().split_once(',').unwrap().1).unwrap()
}

fn with_token(sandbox: &Sandbox, more: &[&str]) -> Server {
    sandbox.write("token", TOKEN);
    Server::start(sandbox, &[&["--token-file", "token"], more].concat())
}

/// What a link of the reply leads to.
fn fetched(server: &Server, link: &Value) -> Reply {
    server.get(&format!("/{}&token={TOKEN}", link.as_str().unwrap())).expect(200)
}

#[test]
fn an_rrdtool_command_keeps_its_numbers_and_its_table_in_any_window() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let line = "-s -48h -w 800 DEF:b=net.rrd:in:AVERAGE AREA:b#0a0:In GPRINT:b:MAX:%.2lf%s";
    let by_itself =
        |more: &[&str]| printed(&sandbox, "-", &[&Vec::from_iter(line.split(' ')), more].concat());
    let wide = ask(&server, "graph", line, "width=1900").expect(200).json();
    assert!(picture(&wide) == by_itself(&[]));
    let width = wide["width"].as_f64().unwrap();
    let narrow = ask(&server, "graph", line, "width=320&density=2").expect(200).json();
    assert!(picture(&narrow) == by_itself(&["--zoom", &(320.0 / width * 2.0).to_string()]));
    assert_eq!([&narrow["series"], &narrow["rigid"]], [&wide["series"], &json!(true)]);

    let automatic = ask(&server, "graph", "net.rrd", "width=420&plot_height=99").expect(200).json();
    assert_eq!([&automatic["width"], &automatic["plot"]["height"]], [420, 99]);
}

#[test]
fn a_tip_has_small_values_and_the_peak_of_a_column() {
    let sandbox = folders();
    let end: i64 = NOW.parse().unwrap();
    let row =
        |at| format!("{},{},0.003419\n", end - 20_000 + at, if at == 7000 { 987 } else { 10 });
    sandbox.write("data/t.csv", "time,a,b\n".to_owned() + &String::from_iter((0..20_000).map(row)));
    let server = Server::start(&sandbox, &[]);
    let values = |typed| {
        let drawn = ask(&server, "graph", typed, "width=400").expect(200).json();
        drawn["series"].to_string()
    };
    for typed in ["t.csv", "t.csv:a:STACK t.csv:b:STACK"] {
        assert!(
            values(typed).contains(", peak 987.00\"") && values(typed).contains("0.0034"),
            "{typed}"
        );
    }
    for format in ["%.1lf", "%.0lf%s"] {
        let typed =
            format!("--look modern -X 0 --left-axis-format {format} DEF:b=t.csv:b:MAX LINE:b#c00");
        let drawn = ask(&server, "graph", &typed, "").expect(200).json();
        assert!(drawn["series"].to_string().contains("\"0.0034\""), "{format}");
    }
}

#[test]
fn a_table_has_the_same_rows_in_every_zone_and_under_any_title() {
    let sandbox = folders();
    let row = |at| format!("2024-04-0{} {:02}:{:02},{at}\n", 1 + at / 1440, at / 60 % 24, at % 60);
    sandbox.write("data/t.csv", "time,a\n".to_owned() + &String::from_iter((0..2880).map(row)));
    let mut command = sandbox.command(PROGRAM);
    let server = Server::start_as(command.env("TZ", "Europe/Berlin"), &sandbox, &[]);
    // From noon in Berlin on the first day, for a day.
    let range = "from=1711965600&to=1712052000";
    let rows = |typed, zone: &str| {
        let shared =
            ask(&server, "share", typed, &format!("{range}&zone={zone}")).expect(200).json();
        let table = fetched(&server, &shared["files"]["csv"]).text();
        let cells = |row: &str| row.rsplit(',').next().unwrap().to_owned();
        (table.lines().nth(1).unwrap().to_owned(), Vec::from_iter(table.lines().skip(1).map(cells)))
    };
    let (_, wanted) = rows("t.csv", "Europe/Berlin");
    assert!((1440..=1441).contains(&wanted.len()) && wanted.contains(&"721".to_owned()));
    let (first, values) = rows("t.csv --title Mine", "Asia/Tokyo");
    assert!(first.starts_with("2024-04-01T19:0") && first.contains("+09:00"), "{first}");
    assert_eq!(values, wanted);
    let seen = |zone| ask(&server, "graph", "t.csv", zone).expect(200).json()["start"].take();
    assert_eq!(seen("zone=Asia/Tokyo"), seen("zone=America/Denver"));
}

#[test]
fn the_download_the_command_and_the_cron_line_draw_what_was_seen() {
    let sandbox = folders();
    sandbox.write("home/.keep", "");
    let server = with_token(&sandbox, &[]);
    let line = r#"-t "it's 100%" DEF:a=host/sys.rrd:load:AVERAGE 'LINE:a#c00:a\\%b\l'"#;
    let earlier = NOW.parse::<i64>().unwrap() - 7200;
    let screen = |now| format!("zone=Asia/Tokyo&theme=dark&last=21600&now={now}");
    let seen = |now| picture(&ask(&server, "graph", line, &screen(now)).expect(200).json());
    let shared = ask(&server, "share", line, &screen(earlier)).expect(200).json();
    let file = "host-sys-it-s-100.png";
    assert!(fetched(&server, &shared["files"]["png"]).body == seen(earlier));
    let run = sandbox.shell(&format!("cd data && {}", shared["command"].as_str().unwrap()));
    assert!(run.status.success(), "{}", text(&run.stderr));
    assert!(sandbox.read(&format!("data/{file}")) == seen(earlier));

    // These two move on with the present. Cron has no PATH to speak of, and some take \\ for \.
    let present = seen(NOW.parse().unwrap());
    assert!(fetched(&server, &shared["tag"]).body == present);
    let cron = shared["cron"].as_str().unwrap();
    let job = cron.strip_prefix("*/5 * * * * ").unwrap().replace(r"\\", r"\");
    assert!(!job.replace(r"\%", "").contains('%'), "{job}");
    let run =
        sandbox.shell(&format!("HOME=$PWD/home PATH=/none; cd /; {}", job.replace(r"\%", "%")));
    assert!(run.status.success(), "{}", text(&run.stderr));
    assert!(sandbox.read(&format!("home/{file}")) == present);
    assert!(picture(&ask(&server, "graph", cron, "").expect(200).json()) == present);

    let command =
        |typed| ask(&server, "share", typed, "").expect(200).json()["command"].to_string();
    assert!(command("-a SVG net.rrd").contains("rrdgraph net.svg "));
    assert!(command("host/sys.rrd").contains("rrdgraph host-sys.png "));
}

#[test]
fn a_server_that_lets_everyone_in_does_not_tell_its_paths() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let shared = ask(&server, "share", "net.rrd", "").expect(200);
    for path in [sandbox.path("data").to_str().unwrap(), PROGRAM] {
        assert!(!shared.text().contains(path), "{}", shared.text());
    }
    ask(&server, "graph", shared.json()["cron"].as_str().unwrap(), "").expect(200);
}

#[test]
fn the_line_for_the_dashboard_works_there() {
    let sandbox = folders();
    // The server's own directory has another file of this name.
    sandbox.write("net.rrd", "other");
    sandbox.write("graphs", "");
    let server = with_token(&sandbox, &["--graphs", "graphs"]);
    let texts = [
        "net.rrd:in:STACK host/sys.rrd:load:yaxis=2",
        r#"DEF:a=net.rrd:in:MAX "LINE:a#c00:it's \"a\"\l""#,
    ];
    let line = |typed| {
        let shared =
            ask(&server, "share", typed, "theme=dark&last=60&name=-%23+Bob's+%22best%22").json();
        shared["line"].as_str().unwrap().to_owned()
    };
    sandbox.write("graphs", texts.map(line).join("\n"));
    let graphs = fetched(&server, &json!("api/v1/rrd/dashboard?")).json()["graphs"].take();
    for (at, typed) in texts.into_iter().enumerate() {
        assert_eq!(graphs[at]["title"], "-# Bob's \"best\"");
        let [kept, composed] = [graphs[at]["text"].as_str().unwrap(), typed];
        assert_eq!(
            ask(&server, "graph", kept, "").expect(200).json(),
            ask(&server, "graph", composed, "").json()
        );
    }
}

#[test]
fn a_pasted_command_is_drawn_or_its_fault_is_marked() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let data = sandbox.path("data").canonicalize().unwrap();
    let data = data.display();
    let wanted =
        ask(&server, "graph", "-t A DEF:a=host/sys.rrd:load:MAX LINE:a#c00", "").expect(200).json();
    for typed in [
        format!(
            "rrdtool graph /www/a.png -t A DEF:a={data}/host/sys.rrd:load:MAX LINE:a#c00 > /dev/null"
        ),
        format!(
            "# Load\n5 * * * * cd {data}/host; nice $RRDTOOL graph -t A a.png \\\n DEF:a=sys.rrd:load:MAX LINE:a#c00 # hourly"
        ),
        "a.png -d unix:/run/x --lazy -t A DEF:a=host/sys.rrd:load:MAX:daemon=x LINE:a#c00"
            .to_owned(),
    ] {
        assert!(ask(&server, "graph", &typed, "").expect(200).json() == wanted, "{typed}");
    }
    let outside = sandbox.path("secret/net.rrd").display().to_string();
    for (typed, faulty) in [
        ("DEF:é=net.rrd:in:MAX".replace('é', "a") + " -t é CDEF:b='a,2,'MAXX", "MAXX"),
        (format!("rrdtool graph a.png DEF:a={outside}:in:MAX LINE:a#c00"), &outside),
        (format!("rrdtool graph a.png \"DEF:a={data}/none.rrd\":in:MAX LINE:a#c00"), "none.rrd"),
        ("rrdtool graph a.png DEF:a=$DIR/net.rrd:in:MAX".into(), "$DIR"),
        ("net.rrd -w 5".into(), "5"),
        ("net.rrd --title".into(), "--title"),
        ("net.rrd --title 'A".into(), "'"),
    ] {
        let problem = ask(&server, "graph", &typed, "last=3600").json();
        let [start, end] = [0, 1].map(|at| problem["mark"][at].as_u64().unwrap_or(0) as usize);
        assert_eq!(String::from_iter(typed.chars().take(end).skip(start)), faulty, "{problem}");
    }
    let overruled =
        |screen| ask(&server, "graph", "net.rrd --start -1w", screen).json()["overruled"].take();
    assert_eq!([overruled(""), overruled("last=60")], [false, true]);
    for screen in ["from=1", "from=a&to=2", "last=0", "theme=x", "density=NaN", "zone=Mars"] {
        ask(&server, "graph", "net.rrd", screen).expect(400);
    }
}

#[test]
fn prometheus_has_its_own_word_on_a_query_that_it_gives_up() {
    let sandbox = folders();
    let prometheus = super::load::Prometheus::start();
    let server = Server::start(&sandbox, &["--prometheus", &format!("http://{}", prometheus.host)]);
    let asked = client::send(&server.host, "POST", "/api/v1/page/query", &[], "q=up");
    let body = r#"{"status":"error","errorType":"timeout","error":"query timed out"}"#;
    let mut request = prometheus.next_request();
    write!(request, "HTTP/1.1 503 X\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    assert_eq!(Reply::read(asked).expect(502).json()["message"], "Prometheus: query timed out");
}

#[test]
fn a_query_is_downloaded_as_it_was_seen_however_its_times_are_written() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    for (q, range) in [("5", "last=86400"), ("q=5&s=end-2d", "")] {
        let form =
            format!("q={}&{range}&now=1712000000&zone=Asia/Tokyo&theme=dark&width=333", encoded(q));
        let post = |route| server.ask("POST", route, &[], &form).expect(200).json();
        let (drawn, shared) = (post("/api/v1/page/query"), post("/api/v1/page/share"));
        assert!(fetched(&server, &shared["files"]["png"]).body == picture(&drawn), "{q}");
    }
}
