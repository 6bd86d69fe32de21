//! Reading through a real rrdcached.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::net::UnixListener;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use crate::sandbox::{PROGRAM, first_error, stdout, text};
use crate::sources::{START, command, exported, rows};

/// A real rrdcached on a unix socket and on loopback, which writes nothing until it is asked to.
pub struct Daemon {
    process: Child,
    base: PathBuf,
    pub unix: String,
    pub tcp: String,
}

impl Daemon {
    pub fn start(folder: &TempDir) -> Self {
        let base = folder.path().canonicalize().unwrap();
        let unix = format!("unix:{}/socket", base.display());
        let tcp = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
        let _ = fs::remove_file(base.join("pid"));
        let arguments =
            format!("-g -w 3600 -f 7200 -B -b {0} -p {0}/pid -l {unix} -l {tcp}", base.display());
        let process =
            command("rrdcached", &base, &arguments).stderr(Stdio::null()).spawn().unwrap();
        let daemon = Self { process, base, unix, tcp };
        let listens = |_| {
            thread::sleep(Duration::from_millis(10));
            TcpStream::connect(&daemon.tcp).is_ok()
        };
        assert!((0..3000).any(listens), "rrdcached did not start");
        daemon
    }

    /// Makes a file whose updates are all still in the daemon.
    pub fn pend(&self, file: &str) {
        let rrdtool = |arguments: String| stdout(&mut command("rrdtool", &self.base, &arguments));
        let sources = "DS:in:GAUGE:99:U:U DS:out:GAUGE:99:U:U";
        rrdtool(format!("create {file} -b {START} -s 10 {sources} RRA:AVERAGE:0.5:1:99"));
        let samples = format!("{}:0.1:7 {}:U:8 {}:-3e9:9", START + 10, START + 20, START + 30);
        rrdtool(format!("update --daemon {} {file} {samples}", self.unix));
        assert_eq!(rrdtool(format!("last {file}")).trim(), START.to_string());
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

const PENDING: &str = "[[0.1, 7.0], [NaN, 8.0], [-3000000000.0, 9.0], [NaN, NaN]]";

fn xport(options: &str, file: &str, keys: &str) -> String {
    let series = format!("DEF:a={file}:in:AVERAGE{keys} DEF:b={file}:out:AVERAGE{keys}");
    format!("xport {options}-s {START} -e {} {series} XPORT:a XPORT:b", START + 40)
}

#[test]
#[ignore = "needs rrdcached and rrdtool"]
fn pending_updates_are_seen_however_the_daemon_is_named() {
    let folder = TempDir::new().unwrap();
    let daemon = Daemon::start(&folder);
    for address in [&daemon.unix, &daemon.unix[5..], &daemon.tcp] {
        let option = format!("--daemon {address} ");
        let key = format!(":daemon={}", address.replace(':', "\\:"));
        let absent = "unix:absent";
        for (options, keys, variable) in [(&*option, "", absent), ("", &key, ""), ("", "", address)]
        {
            let file = format!("a~{}.rrd", fs::read_dir(&folder).unwrap().count());
            daemon.pend(&file);
            for program in [PROGRAM, "rrdtool"] {
                let mut command = command(program, &folder, &xport(options, &file, keys));
                assert_eq!(
                    exported(command.env("RRDCACHED_ADDRESS", variable)),
                    PENDING,
                    "{command:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs rrdcached and rrdtool"]
fn a_remote_daemon_needs_no_local_file() {
    let (folder, elsewhere) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let daemon = Daemon::start(&folder);
    daemon.pend("a.rrd");
    for file in ["a.rrd", "/srv/rrd/a.rrd"] {
        let arguments = xport(&format!("-d {} ", daemon.tcp), file, "");
        let mut command = command(PROGRAM, &elsewhere, &arguments);
        assert_eq!(exported(command.env("RRDCACHED_STRIPPATH", "/srv/rrd")), PENDING);
    }
}

#[test]
#[ignore = "needs rrdcached and rrdtool"]
fn failures_read_as_rrdtools_do() {
    let folder = TempDir::new().unwrap();
    let daemon = Daemon::start(&folder);
    daemon.pend("a.rrd");
    for (address, definition) in [
        (&*daemon.unix, "none.rrd:in:AVERAGE"),
        (&daemon.unix, "no/folder.rrd:in:AVERAGE"),
        (&daemon.unix, "a.rrd:none:AVERAGE"),
        (&daemon.tcp, "a.rrd:in:FAILURES"),
        (&daemon.tcp, "/srv/a.rrd:in:AVERAGE"),
        ("unix:absent", "a.rrd:in:AVERAGE"),
    ] {
        let arguments =
            format!("xport -d {address} -s {START} -e start+1h DEF:a={definition} XPORT:a");
        let error = |program| first_error(&command(program, &folder, &arguments).output().unwrap());
        assert_eq!(error(PROGRAM), error("rrdtool"), "{arguments}");
    }
}

#[test]
fn without_its_daemon_a_graph_is_drawn_from_the_files_and_still_fails() {
    let graph = "graph /dev/null -e 1712147400 DEF:a=golden/rrd/net.rrd:in:MAX PRINT:a:MAX:%lf";
    let output = command(PROGRAM, ".", &format!("{graph} -d unix:absent")).output().unwrap();
    let message = "ERROR: Unable to connect to rrdcached: No such file or directory";
    assert_eq!(first_error(&output), message);
    assert_eq!(text(&output.stdout), stdout(&mut command(PROGRAM, ".", graph)));
}

#[test]
#[ignore = "needs rrdcached and rrdtool"]
fn pipe_mode_outlives_a_restart_of_the_daemon() {
    let folder = TempDir::new().unwrap();
    let mut pipe = command(PROGRAM, &folder, "-");
    let mut pipe = pipe.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(pipe.stdout.take().unwrap()).lines().map(Result::unwrap);
    for file in ["a.rrd", "b.rrd"] {
        let daemon = Daemon::start(&folder);
        daemon.pend(file);
        let line = xport(&format!("-d {} ", daemon.unix), file, "");
        writeln!(pipe.stdin.as_ref().unwrap(), "{line}").unwrap();
        let ends = |line: &String| line.starts_with("OK ") || line.starts_with("ERROR: ");
        let reply: String = lines.by_ref().take_while(|line| !ends(line)).collect();
        assert_eq!(format!("{:?}", rows(&reply)), PENDING);
    }
    assert!(pipe.wait().unwrap().success());
}

#[test]
#[ignore = "needs rrdcached and rrdtool"]
fn a_dead_daemon_does_not_turn_off_a_live_one() {
    let folder = TempDir::new().unwrap();
    let daemon = Daemon::start(&folder);
    let live = format!(":daemon={}", daemon.unix.replace(':', "\\:"));
    for (file, options, dead) in
        [("a.rrd", "", ":daemon=/absent"), ("b.rrd", "-d unix:absent ", "")]
    {
        daemon.pend(file);
        fs::copy(folder.path().join(file), folder.path().join("old.rrd")).unwrap();
        let dead = dead.replace("/absent", &format!("{}/absent", daemon.base.display()));
        let arguments = format!(
            "graph x {options}-s {START} -e start+40 DEF:a=old.rrd:out:AVERAGE{dead} \
             DEF:b={file}:out:AVERAGE{live} PRINT:b:MAX:%.0lf"
        );
        let output = command(PROGRAM, &folder, &arguments).output().unwrap();
        assert_eq!(text(&output.stdout), "0x0\n9\n", "{arguments}");
        assert!(first_error(&output).starts_with("ERROR: Unable to connect to rrdcached"));
    }
}

#[test]
#[ignore = "waits 30 seconds"]
fn a_stalled_daemon_is_waited_for_once_and_named_in_a_warning() {
    let folder = TempDir::new().unwrap();
    let listener = UnixListener::bind(folder.path().join("socket")).unwrap();
    let defs: String = (0..5).map(|n| format!(" DEF:v{n}={n}.rrd:in:AVERAGE")).collect();
    let arguments = format!("graph x -Z -d unix:socket{defs} PRINT:v4:MAX:%lf");
    let output = command(PROGRAM, &folder, &arguments).output().unwrap();
    let warning = "WARNING: rrdcached@unix:socket: Connection timed out; -Z shows unknown values\n";
    assert_eq!((&*text(&output.stderr), output.status.code()), (warning, Some(0)));

    listener.set_nonblocking(true).unwrap();
    let connections = listener.incoming().map_while(Result::ok);
    assert_eq!(connections.flat_map(|stream| BufReader::new(stream).lines()).count(), 1);
}

#[test]
#[ignore = "needs rrdcached and rrdtool"]
fn inspect_and_automatic_graphs_see_what_the_daemon_has() {
    let (folder, elsewhere) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let daemon = Daemon::start(&folder);
    let run = |place: &TempDir, words: &str| {
        let arguments = format!("{words} -d {} --now {}", daemon.tcp, START + 920);
        stdout(&mut command(PROGRAM, place.path(), &arguments))
    };
    let rrdtool = |words: String| stdout(&mut command("rrdtool", folder.path(), &words));
    rrdtool(format!("create a.rrd -b {START} -s 10 DS:in:GAUGE:99:U:U RRA:AVERAGE:0.5:1:99"));
    // The daemon holds these under the name that it was given.
    rrdtool(format!("update -d {} a.rrd {}:5 {}:7", daemon.tcp, START + 10, START + 30));
    assert!(run(&folder, "inspect --json .").contains(r#""state":"ok""#));
    assert!(run(&elsewhere, "inspect --json a.rrd").contains(r#""newest":7.0"#));
    let table = run(&elsewhere, &format!("xport --csv a.rrd -s {START} -e {}", START + 30));
    assert_eq!(
        Vec::from_iter(table.lines().map(|row| &row[row.len() - 1..])),
        ["n", "5", "7", "7"]
    );
    run(&elsewhere, "out.png a.rrd");
}
