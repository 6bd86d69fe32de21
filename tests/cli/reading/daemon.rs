//! The commands through rrdcached.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixListener;
use std::thread;

use tempfile::TempDir;

use super::*;
use crate::daemon::Daemon;
use crate::sources::{START, command};

#[test]
#[ignore = "needs rrdcached and rrdtool"]
fn answers_are_rrdtools_while_updates_are_pending() {
    let folder = TempDir::new().unwrap();
    let fetch = format!("fetch a.rrd AVERAGE -s {START} -e start+40");
    // Whether each shows the last of the pending updates.
    let lines = [
        ("info a.rrd", true),
        ("info a.rrd --noflush", false),
        ("last a.rrd", true),
        ("first a.rrd", false),
        ("lastupdate a.rrd", true),
        (&fetch, true),
        ("dump a.rrd --header xsd", true),
        ("list /", false),
        ("list --recursive /", false),
        ("info none.rrd", false),
        ("last none.rrd", false),
        ("first a.rrd --rraindex 9", false),
        ("fetch a.rrd FAILURES", false),
        ("list /none", false),
    ];
    for is_remote in [false, true] {
        for (line, is_current) in lines {
            let [ours, theirs] = [PROGRAM, "rrdtool"].map(|program| {
                let daemon = Daemon::start(&folder);
                daemon.pend("a.rrd");
                let address = if is_remote { &daemon.tcp } else { &daemon.unix };
                let output = command(program, &folder, &format!("{line} -d {address}")).output();
                let output = output.unwrap();
                // A new file begins its ring at a random row.
                let stdout = text(&output.stdout);
                let lines = stdout.split_inclusive('\n').filter(|line| !line.contains("cur_row"));
                let error = text(&output.stderr).lines().next().map(|it| it.replace(address, "A"));
                (String::from_iter(lines), error, output.status.code())
            });
            assert_eq!(ours, theirs, "{line}, remote: {is_remote}");
            assert_eq!(ours.0.contains(&(START + 30).to_string()), is_current, "{line}: {ours:?}");
        }
    }
}

/// Debian 12's daemon is too old to dump. This one answers as later releases do.
#[test]
fn a_daemons_dump_gets_the_header_that_was_asked_for() {
    let sandbox = small_file();
    let xml = printed(&sandbox, "rrdgraph dump a.rrd").replace("s0", "remote");
    let listener = UnixListener::bind(sandbox.path("socket")).unwrap();
    let daemon = thread::spawn(move || {
        let (stream, _) = listener.accept().unwrap();
        let reply = |(request, reply): (std::io::Result<String>, &str)| {
            (&stream).write_all(reply.as_bytes()).unwrap();
            request.unwrap()
        };
        Vec::from_iter(BufReader::new(&stream).lines().take(2).zip(["0 Done\n", &xml]).map(reply))
    });
    let wanted = printed(&sandbox, "rrdgraph dump -h xsd a.rrd").replace("s0", "remote");
    assert_eq!(printed(&sandbox, "rrdgraph dump -h xsd -d unix:socket a.rrd"), wanted);
    let path = sandbox.path("a.rrd").canonicalize().unwrap().display().to_string();
    assert_eq!(daemon.join().unwrap(), [format!("flush {path}"), format!("dump {path} xsd")]);
}

#[test]
fn without_its_daemon_a_command_reads_the_file_and_still_fails() {
    let sandbox = small_file();
    for line in COMMANDS {
        let script = format!("RRDCACHED_ADDRESS=unix:absent rrdgraph {line}");
        let error = "ERROR: Unable to connect to rrdcached: No such file or directory\n";
        let wanted = (printed(&sandbox, &format!("rrdgraph {line}")), error.to_owned(), 1);
        assert_eq!(answer(&sandbox, &script), wanted);
    }
}
