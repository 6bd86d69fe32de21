//! Reading beside the programs that write: rrdtool, rrdcached and rrd4j.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

const RRDGRAPH: &str = env!("CARGO_BIN_EXE_rrdgraph");
const START: u64 = 1_700_000_000;

/// `arguments` are split at spaces, and `~` stands for a space within one.
fn command(program: &str, folder: impl AsRef<Path>, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).args(arguments.split(' ').map(|word| word.replace('~', " ")));
    for name in ["RRDCACHED_ADDRESS", "RRDCACHED_STRIPPATH", "RRD_LOCKING"] {
        command.env_remove(name);
    }
    command
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn stdout(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", text(&output.stderr));
    text(&output.stdout)
}

fn first_error(output: &Output) -> String {
    assert_eq!(output.status.code(), Some(1));
    text(&output.stderr).lines().next().unwrap_or_default().to_owned()
}

/// The values of an XML export, row by row.
fn rows(xml: &str) -> Vec<Vec<f64>> {
    let value = |cell: &str| cell.split('<').next().unwrap().parse().unwrap();
    let row = |row: &str| row.split("<v>").skip(1).map(value).collect();
    xml.split("<row>").skip(1).map(row).collect()
}

/// As text, so that unknown equals unknown.
fn exported(command: &mut Command) -> String {
    format!("{:?}", rows(&stdout(command)))
}

/// Calls `write` over and over for as long as `read` runs.
fn beside<T>(mut write: impl FnMut() + Send, read: impl FnOnce() -> T) -> T {
    struct Stop<'a>(&'a AtomicBool);
    impl Drop for Stop<'_> {
        fn drop(&mut self) {
            self.0.store(true, Ordering::Relaxed);
        }
    }
    let stopped = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            while !stopped.load(Ordering::Relaxed) {
                write();
            }
        });
        let _stop = Stop(&stopped);
        read()
    })
}

#[test]
#[ignore = "needs ../shared and rrdtool"]
fn shared_rrd4j_files_read_as_rrdtool_reads_its_own() {
    let folder = "../shared/conformance/rrd/rrd4j";
    let export = |program, file: &str| {
        let arguments =
            format!("xport -s 920804400 -e 920808900 DEF:s={file}:speed:AVERAGE XPORT:s");
        exported(&mut command(program, folder, &arguments))
    };
    let expected = export("rrdtool", "0003l648.rrd");
    assert!(expected.contains("[0.04], [0.02], [0.0]"), "{expected}");
    let files: Vec<_> =
        fs::read_dir(folder).unwrap().map(|file| file.unwrap().file_name()).collect();
    assert_eq!(files.len(), 8);
    for file in files {
        assert_eq!(export(RRDGRAPH, file.to_str().unwrap()), expected, "{file:?}");
    }
}

#[test]
fn a_file_that_is_cut_and_rewritten_gives_an_error_or_its_rows() {
    let folder = TempDir::new().unwrap();
    let (path, bytes) = (folder.path().join("net.rrd"), fs::read("golden/rrd/net.rrd").unwrap());
    fs::write(&path, &bytes).unwrap();
    let arguments = "xport -s end-1y -e 1712147400 DEF:a=net.rrd:in:LAST XPORT:a";
    let expected = stdout(&mut command(RRDGRAPH, &folder, arguments));

    let mut file = fs::OpenOptions::new().append(true).open(&path).unwrap();
    let mut length = 0;
    let rewrite = || {
        length = (length + 7919) % bytes.len();
        file.set_len(length as u64).unwrap();
        file.write_all(&bytes[length..]).unwrap();
        thread::sleep(Duration::from_micros(length as u64 % 1000));
    };
    let read = |locking| command(RRDGRAPH, &folder, arguments).env("RRD_LOCKING", locking).output();
    for output in
        beside(rewrite, || Vec::from_iter(["try", "none"].repeat(40).into_iter().map(read)))
    {
        match output.unwrap() {
            output if output.status.success() => assert_eq!(text(&output.stdout), expected),
            output => assert!(first_error(&output).starts_with("ERROR: ")),
        }
    }
}

/// Each sample is its own time, and each update goes part of the way round the ring. So in any
/// one state of the file, the known rows are a whole ring of consecutive times.
#[test]
#[ignore = "needs rrdtool"]
fn no_update_is_lost_and_no_row_is_torn() {
    const RING: u64 = 500;
    const SOURCES: usize = 40;
    let folder = TempDir::new().unwrap();
    let rrdtool = |arguments: String| stdout(&mut command("rrdtool", &folder, &arguments));
    let sources: String = (1..=SOURCES).map(|n| format!("DS:s{n}:GAUGE:9:U:U ")).collect();
    rrdtool(format!("create a.rrd -b {START} -s 1 {sources}RRA:LAST:0:1:{RING}"));

    let mut times = 1_u64..;
    let mut update = |count| {
        let sample = |time| format!(" {}{}", START + time, format!(":{time}").repeat(SOURCES));
        rrdtool(format!(
            "update a.rrd{}",
            times.by_ref().take(count).map(sample).collect::<String>()
        ));
    };
    update(RING as usize);

    let newest = || {
        let last: u64 = rrdtool("last a.rrd".into()).trim().parse().unwrap();
        last - START
    };
    let mut seen = vec![newest()];
    let export = |from: u64| {
        let (start, end) = (START + from, START + from + 10 * RING);
        let series = format!("DEF:a=a.rrd:s1:LAST DEF:b=a.rrd:s{SOURCES}:LAST XPORT:a XPORT:b");
        let arguments = format!("xport -s {start} -e {end} -m {} {series}", 10 * RING);
        rows(&stdout(&mut command(RRDGRAPH, &folder, &arguments)))
    };
    // `update` panics if rrdtool fails, as it does on meeting a lock.
    beside(
        || update(50),
        || {
            while seen.len() < 200 {
                let from = seen[seen.len() - 1] - RING;
                let stamped: Vec<_> = (from + 1..).zip(export(from)).collect();
                let known: Vec<_> = stamped.iter().filter(|(_, row)| !row[0].is_nan()).collect();
                for (time, row) in &known {
                    assert_eq!(row, &[*time as f64; 2]);
                }
                let last = known.last().map_or(from + 10 * RING, |(time, _)| *time);
                // Unless the writer has run past the end of the range.
                assert!(known.len() as u64 == RING || last == from + 10 * RING);
                seen.push(last);
            }
        },
    );
    seen.dedup();
    assert!(seen.len() > 10, "the two loops hardly met");
}

/// A real rrdcached on a unix socket and on loopback, which writes nothing until it is asked to.
struct Daemon {
    process: Child,
    base: PathBuf,
    unix: String,
    tcp: String,
}

impl Daemon {
    fn start(folder: &TempDir) -> Self {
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
    fn pend(&self, file: &str) {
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
            for program in [RRDGRAPH, "rrdtool"] {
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
        let mut command = command(RRDGRAPH, &elsewhere, &arguments);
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
        assert_eq!(error(RRDGRAPH), error("rrdtool"), "{arguments}");
    }
}

#[test]
fn without_its_daemon_a_graph_is_drawn_from_the_files_and_still_fails() {
    let graph = "graph /dev/null -e 1712147400 DEF:a=golden/rrd/net.rrd:in:MAX PRINT:a:MAX:%lf";
    let output = command(RRDGRAPH, ".", &format!("{graph} -d unix:absent")).output().unwrap();
    let message = "ERROR: Unable to connect to rrdcached: No such file or directory";
    assert_eq!(first_error(&output), message);
    assert_eq!(text(&output.stdout), stdout(&mut command(RRDGRAPH, ".", graph)));
}

#[test]
#[ignore = "needs rrdcached and rrdtool"]
fn pipe_mode_outlives_a_restart_of_the_daemon() {
    let folder = TempDir::new().unwrap();
    let mut pipe = command(RRDGRAPH, &folder, "-");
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
