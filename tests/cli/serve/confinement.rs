//! A request reads only data files in the folder, and writes nothing.
//!
//! Each command that is refused here is first shown to work on the command line.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::os::unix::fs::symlink;
use std::os::unix::net::UnixListener;

use super::client::{Reply, Server, encoded, folders};
use super::{METER, TRAFFIC, printed};
use crate::sandbox::{PROGRAM, picture, repository, stdout};

#[track_caller]
fn assert_refused(reply: Reply) {
    assert!((400..500).contains(&reply.status), "{}", reply.head);
    // The caret only repeats what the client sent.
    let mut problem = reply.json();
    problem["caret"].take();
    assert!(!(problem.to_string() + &reply.head).contains("secret"), "{problem}");
}

/// By every way there is to have a file read.
#[track_caller]
fn assert_unreadable(server: &Server, name: &str) {
    let (def, pick) = (format!("DEF:a={name}:in:AVERAGE"), format!("{name}:in"));
    for options in [&[][..], &["-Z"]] {
        let arguments = [options, &[&def, "LINE:a#c00"]].concat();
        assert_refused(server.graph(&arguments).expect(403));
        assert_refused(server.view(&arguments).expect(403));
    }
    assert_refused(server.xport(&[&def, "XPORT:a"]).expect(403));
    assert_refused(server.get(&format!("/api/v1/rrd/info?file={}", encoded(name))).expect(403));
    for automatic in [&[name][..], &[&pick], &["net.rrd", name], &["--explain", name]] {
        for reply in [server.graph(automatic), server.view(automatic), server.xport(automatic)] {
            assert!((400..500).contains(&reply.status), "{automatic:?}");
            // An argument that is no file's name is an unknown element, which is pointed at.
            assert!(!reply.text().replace(name, "").contains("secret"), "{}", reply.text());
        }
    }
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let sandbox = folders();
    sandbox.write("secret/meter.csv", METER);
    symlink("../secret", sandbox.path("data/folder")).unwrap();
    symlink(sandbox.path("secret/net.rrd"), sandbox.path("data/link.rrd")).unwrap();
    symlink("../secret/meter.csv", sandbox.path("data/link.csv")).unwrap();
    let server = Server::start(&sandbox, &[]);
    let absolute = sandbox.path("secret/net.rrd");
    for name in [
        "../secret/net.rrd",
        "host/../../secret/net.rrd",
        "../secret/meter.csv",
        "folder/net.rrd",
        "link.rrd",
        "link.csv",
        absolute.to_str().unwrap(),
    ] {
        printed(&sandbox, "xport", &[&format!("DEF:a={name}:in:AVERAGE"), "XPORT:a"]);
        printed(&sandbox, "-", &["--explain", &format!("{name}:in")]);
        assert_unreadable(&server, name);
        assert_refused(server.graph(&[name]).expect(403));
    }
    assert_eq!(server.get("/api/v1/rrd/files").json()["total"], 2);
}

#[test]
fn a_refusal_does_not_tell_what_is_there() {
    let sandbox = folders();
    sandbox.write("data/host/notes.txt", METER);
    let server = Server::start(&sandbox, &[]);
    for (there, others) in [
        ("../secret/net.rrd", ["../secret/nett.rrd", "../absent/net.rrd", "../secret.rrd"]),
        ("../secret", ["../absent", "../secret/absent", "../data"]),
        ("host/notes.txt", ["host/note.txt", "absent/notes.txt", "hosts"]),
    ] {
        for shape in ["DEF:a=NAME:in:AVERAGE", "NAME", "NAME:in"] {
            let said = |name| {
                let problem = server.graph(&[&shape.replace("NAME", name)]).json();
                [&problem["kind"], &problem["message"]].map(|it| it.to_string().replace(name, ""))
            };
            assert_eq!(others.map(said), [there; 3].map(said), "{shape}");
        }
    }
}

#[test]
fn only_data_files_are_read() {
    let sandbox = folders();
    sandbox.write("data/passwords", "time,in,secret\n1712140000,1,1\n1712143600,3,3\n");
    symlink("passwords", sandbox.path("data/link.csv")).unwrap();
    let server = Server::start(&sandbox, &[]);
    for name in ["passwords", "link.csv"] {
        printed(&sandbox, "xport", &[&format!("DEF:a={name}:in:AVERAGE"), "XPORT:a"]);
        assert_unreadable(&server, name);
    }
    assert_unreadable(&server, "sql//sqlite3/dbname=x//t/time/value");
}

#[test]
fn stdin_is_not_read() {
    let sandbox = folders();
    sandbox.write("secret/meter.csv", METER);
    let fed = || {
        let mut command = sandbox.command(PROGRAM);
        command.stdin(File::open(sandbox.path("secret/meter.csv")).unwrap());
        command
    };
    let server = Server::start_as(&mut fed(), &sandbox, &[]);
    for name in ["-", "/dev/stdin"] {
        stdout(fed().args(["xport", &format!("DEF:a={name}:in:AVERAGE"), "XPORT:a"]));
        assert_unreadable(&server, name);
    }
}

#[test]
fn zones_are_not_taken_from_paths() {
    let sandbox = folders();
    // The smallest zone file: a header, one state and its name.
    let zone = [&b"TZif"[..], &[0; 32], &[0, 0, 0, 1, 0, 0, 0, 4], &[0; 6], b"ABC\0"].concat();
    sandbox.write("secret/zone", zone);
    fs::create_dir(sandbox.path("zones")).unwrap();
    let with_zones = || {
        let mut command = sandbox.command(PROGRAM);
        command.env("TZDIR", sandbox.path("zones"));
        command
    };
    let server = Server::start_as(&mut with_zones(), &sandbox, &[]);
    for zone in [sandbox.path("secret/zone").to_str().unwrap(), "../secret/zone"] {
        for option in ["--timezone", "--csv-zone"] {
            stdout(with_zones().args(["xport", option, zone, "data/net.rrd"]));
            assert_refused(server.graph(&[option, zone, "net.rrd"]).expect(403));
            assert_refused(server.xport(&[option, zone, "net.rrd", "--explain"]).expect(403));
        }
        stdout(with_zones().args(["query", "-", &format!("q=1&format=csv&tz={zone}")]));
        assert_refused(server.get(&format!("/api/v1/graph?q=1&tz={zone}")).expect(403));
        assert_refused(server.get(&format!("/api/v1/view?q=1&tz={zone}")).expect(403));
    }
    server.graph(&[TRAFFIC[0], "--timezone=CET-1CEST,M3.5.0,M10.5.0/3"]).expect(200);
}

#[test]
fn fonts_are_found_by_name_alone_and_their_index_is_not_written() {
    let sandbox = folders();
    let serif = fs::read(repository("fonts/DejaVuSerif.ttf")).unwrap();
    sandbox.write("secret/font.ttf", &serif);
    sandbox.write("share/fonts/font.ttf", &serif);
    let with_fonts = || {
        let mut command = sandbox.command(PROGRAM);
        let folders =
            [("XDG_DATA_DIRS", "share"), ("XDG_CACHE_HOME", "cache"), ("TMPDIR", "cache")];
        command.env_remove("RRDGRAPH_FONTS").envs(folders.map(|(key, it)| (key, sandbox.path(it))));
        command
    };
    let drawn = |font: &str| {
        picture(&with_fonts().args(["-", "data/net.rrd", "--font", font]).output().unwrap())
    };
    let server = Server::start_as(&mut with_fonts(), &sandbox, &[]);
    let unknown = "TITLE:9:No Such Family";
    server.graph(&["net.rrd", "--font", unknown]).expect(200);
    assert!(!sandbox.path("cache").exists());
    let fallback = drawn(unknown);
    assert!(sandbox.path("cache").exists());

    for path in [sandbox.path("secret/font.ttf").to_str().unwrap(), "secret/font.ttf"] {
        let font = format!("TITLE:9:{path}");
        assert!(drawn(&font) != fallback);
        assert_refused(server.graph(&["net.rrd", "--font", &font]));
        assert_refused(server.view(&["net.rrd", "--font", &font]));
    }
}

#[test]
#[ignore = "needs rrdtool"]
fn only_the_operator_can_have_the_installed_rrdtool_looked_at() {
    let sandbox = folders();
    let arguments = [TRAFFIC[0], TRAFFIC[1], "--like=installed"];
    let wanted = printed(&sandbox, "-", &arguments);
    assert_refused(Server::start(&sandbox, &[]).graph(&arguments));

    let mut command = sandbox.command(PROGRAM);
    let server = Server::start_as(command.env("RRDGRAPH_OPTIONS", arguments[2]), &sandbox, &[]);
    assert!(server.graph(&TRAFFIC).expect(200).body == wanted);
}

#[test]
fn a_request_cannot_name_a_daemon() {
    let sandbox = folders();
    let listener = UnixListener::bind(sandbox.path("secret/socket")).unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = sandbox.path("secret/socket").display().to_string();
    let server = Server::start(&sandbox, &[]);
    let def = format!("{}:daemon={address}", TRAFFIC[0]);
    for arguments in [
        &["--daemon", &address, TRAFFIC[0], TRAFFIC[1]][..],
        &["-Z", &def, TRAFFIC[1]],
        &["-d", &address, "net.rrd"],
    ] {
        assert_refused(server.graph(arguments));
        assert_refused(server.view(arguments));
    }
    assert_refused(server.xport(&[&def, "XPORT:a"]));
    // An automatic graph would have its file flushed before it is described.
    server.graph(&["-d", &address, "net.rrd", "--explain"]);
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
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
fn folders_patterns_and_papers_stay_within() {
    let sandbox = folders();
    let (rrd, paper) = ["rrd", "xml"]
        .map(|it| fs::read(repository(&format!("tests/files/auto-pnp/web1/PING.{it}"))).unwrap())
        .into();
    for host in ["inner", "outer"] {
        sandbox.write(&format!("data/{host}/PING.rrd"), &rrd);
    }
    sandbox.write("data/inner/PING.xml", &paper);
    sandbox.write("secret/PING.xml", &paper);
    symlink("../../secret/PING.xml", sandbox.path("data/outer/PING.xml")).unwrap();
    symlink("../secret", sandbox.path("data/away")).unwrap();
    let server = Server::start(&sandbox, &[]);
    let headings = |table: &str| table.lines().next().unwrap().to_owned();
    let served = |data| headings(&server.xport(&["--csv", data]).expect(200).text());
    let unconfined = |data| {
        let mut command = sandbox.command(PROGRAM);
        headings(&stdout(command.current_dir(sandbox.path("data")).args(["xport", "--csv", data])))
    };
    for data in ["inner", "in*", "i*/*.rrd", "host/", "**/sys.rrd"] {
        assert_eq!(served(data), unconfined(data));
    }
    assert!(unconfined("outer").contains("rta") && !served("outer").contains("rta"));
    for data in ["away", "a*/*.rrd", "../secret", "../s*/*.rrd", "../**/net.rrd"] {
        assert!(unconfined(data).starts_with("time,"));
        assert!(server.xport(&["--csv", data]).status >= 400, "{data}");
    }
    assert!(!server.graph(&["DEF:a=inner/PING.xml:1:AVERAGE"]).expect(403).text().contains("rta"));
}

#[test]
fn a_table_is_read_again_when_it_changes() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    for value in ["1", "1", "2", "30"] {
        // A file's times move only with the kernel's tick.
        std::thread::sleep(std::time::Duration::from_millis(20));
        sandbox.write("data/a.csv", format!("time,a\n1712140000,{value}\n1712143600,{value}\n"));
        let table = server.xport(&["--csv", "a.csv"]).expect(200).text();
        assert!(table.trim_end().ends_with(&format!(",{value}")), "{table}");
    }
}
