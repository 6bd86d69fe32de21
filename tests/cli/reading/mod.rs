//! The read-only commands: `info`, `fetch`, `last`, `first`, `lastupdate`, `dump` and `list`.

mod api;
mod architectures;
mod daemon;
mod differential;
mod generator;

use std::fs;
use std::io::Read;
use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::large::rrd::Rrd;
use crate::sandbox::{PROGRAM, Sandbox, text};

const END: i64 = 1_712_147_400;

/// One of each, for `a.rrd`.
const COMMANDS: [&str; 7] = [
    "info a.rrd",
    "fetch a.rrd AVERAGE -s 1712146500 -e 1712147400",
    "last a.rrd",
    "first a.rrd --rraindex 1",
    "lastupdate a.rrd",
    "dump a.rrd",
    "list a.rrd",
];

/// Stdout, stderr and the status.
type Answer = (String, String, i32);

fn answer(sandbox: &Sandbox, script: &str) -> Answer {
    let output = sandbox.shell(script);
    (text(&output.stdout), text(&output.stderr), output.status.code().unwrap())
}

/// What a script prints that must have no complaint.
#[track_caller]
fn printed(sandbox: &Sandbox, script: &str) -> String {
    let (stdout, stderr, status) = answer(sandbox, script);
    assert_eq!((&*stderr, status), ("", 0), "{script}");
    stdout
}

/// Pipe mode's replies, with no times after `OK`.
fn timeless(replies: &str) -> String {
    let lines = replies.split_inclusive('\n');
    lines.map(|line| if line.starts_with("OK u:") { "OK\n" } else { line }).collect()
}

/// `a.rrd` has two sources, and archives of three rows of 300 and of 900 seconds. A value is the
/// minutes from its row's start to the last update, and the second source's is negative.
fn small_file() -> Sandbox {
    let sandbox = Sandbox::new();
    let minutes = |_, time, source| (END - time) as f64 / [60.0, -60.0][source];
    Rrd::new(2, END, &[(300, 3), (900, 3)]).write(&sandbox.path("a.rrd"), minutes);
    sandbox
}

#[test]
fn each_command_prints_what_the_file_holds() {
    let sandbox = small_file();
    let [info, fetch, last, first, lastupdate, dump, list] =
        COMMANDS.map(|command| printed(&sandbox, &format!("rrdgraph {command}")));
    assert!(info.starts_with("filename = \"a.rrd\"\nrrd_version = \"0003\"\nstep = 300\n"));
    assert!(info.contains("\nrra[1].pdp_per_row = 3\n"), "{info}");
    let rows = "                             s0                  s1

1712146800: 1.5000000000e+01 -1.5000000000e+01
1712147100: 1.0000000000e+01 -1.0000000000e+01
1712147400: 5.0000000000e+00 -5.0000000000e+00
1712147700: -nan -nan
";
    assert_eq!(fetch, rows);
    assert_eq!([last, first, list], ["1712147400\n", "1712145600\n", "a.rrd\n"]);
    assert_eq!(lastupdate, " s0 s1\n\n1712147400:  \n");
    let row = "\t\t\t<!-- 2024-04-03 12:00:00 UTC / 1712145600 --> \
               <row><v>4.5000000000e+01</v><v>-4.5000000000e+01</v></row>\n";
    assert!(dump.contains(row) && dump.matches("<row>").count() == 6, "{dump}");
}

#[test]
fn the_link_pipe_mode_and_batches_print_the_same() {
    let sandbox = small_file();
    symlink(PROGRAM, sandbox.path("rrdtool")).unwrap();
    sandbox.write("lines", COMMANDS.join("\n"));
    let alone = COMMANDS.map(|command| printed(&sandbox, &format!("rrdgraph {command}")));
    // With no `PATH`, no real rrdtool can stand in.
    assert_eq!(COMMANDS.map(|line| printed(&sandbox, &format!("PATH= ./rrdtool {line}"))), alone);
    assert_eq!(printed(&sandbox, "rrdgraph batch lines"), alone.concat());
    for program in ["rrdgraph", "PATH= ./rrdtool"] {
        let replies = printed(&sandbox, &format!("{program} - < lines"));
        assert_eq!(timeless(&replies), alone.join("OK\n") + "OK\n");
    }
}

#[test]
fn a_commands_word_names_no_picture() {
    let sandbox = small_file();
    let line = "info -w 40 DEF:a=a.rrd:s0:AVERAGE LINE:a#c00";
    for script in [format!("rrdgraph {line}"), format!("echo '{line}' | rrdgraph batch")] {
        assert!(!sandbox.shell(&script).status.success() && !sandbox.path("info").exists());
    }
    assert_eq!(printed(&sandbox, &format!("rrdgraph ./{line}")), "121x141\n");
    assert!(sandbox.read("info").starts_with(b"\x89PNG"));
}

#[test]
fn a_dump_replaces_its_file_whole_and_never_an_rrd() {
    let sandbox = small_file();
    let (rrd, xml) = (sandbox.read("a.rrd"), printed(&sandbox, "rrdgraph dump a.rrd"));
    sandbox.write("cut.rrd", &rrd[..rrd.len() - 1]);
    sandbox.write("a.xml", "old");
    for (script, cause) in [
        ("rrdgraph dump a.rrd a.rrd", "creating 'a.rrd': it is an RRD file"),
        ("rrdgraph dump a.rrd no/a.xml", "creating 'no/a.xml': No such file or directory"),
        ("rrdgraph dump none.rrd a.xml", "opening 'none.rrd': No such file or directory"),
        ("rrdgraph dump cut.rrd a.xml", "'cut.rrd' is too small"),
        (
            "ulimit -f 99; rrdgraph dump rrd/net.rrd a.xml",
            "error writing output file: File too large",
        ),
    ] {
        let (_, complaint, status) = answer(&sandbox, script);
        assert!(complaint.starts_with(&format!("ERROR: {cause}")) && status == 1, "{complaint}");
        assert!(sandbox.read("a.xml") == b"old" && sandbox.read("a.rrd") == rrd, "{script}");
    }
    assert_eq!(printed(&sandbox, "rrdgraph dump a.rrd a.xml; cat a.xml"), xml);
    assert_eq!(printed(&sandbox, "ls -A | xargs"), "a.rrd a.xml cut.rrd rrd\n");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_the_file() {
    use std::io::{BufRead, BufReader, Write};

    const ROWS: usize = 25_000;
    let sandbox = small_file();
    let large = Rrd::new(100, END, &[(1, ROWS as i64)]);
    large.write(&sandbox.path("20MB.rrd"), |_, time, _| time as f64);
    let mut command = sandbox.command(PROGRAM);
    let mut pipe = command.arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut replies = BufReader::new(pipe.stdout.take().unwrap()).lines().map(Result::unwrap);
    // How many rows a command prints, and the most kilobytes that have been held so far.
    let mut ask = |line: &str| {
        writeln!(pipe.stdin.as_ref().unwrap(), "{line}").unwrap();
        let ends = |line: &String| line.starts_with("OK ") || line.starts_with("ERROR: ");
        let reply = replies.by_ref().take_while(|line| !ends(line));
        let rows = reply.filter(|line| line.contains("e+09")).count();
        let status = fs::read_to_string(format!("/proc/{}/status", pipe.id())).unwrap();
        let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
        (rows, peak.unwrap().parse::<u64>().unwrap())
    };
    let (_, at_first) = ask("dump a.rrd");
    for (line, wanted) in [
        ("dump 20MB.rrd", ROWS),
        ("dump 20MB.rrd a.xml", 0),
        (&format!("fetch 20MB.rrd AVERAGE -e {END} -s e-{ROWS}s"), ROWS),
    ] {
        let (rows, peak) = ask(line);
        assert!(rows == wanted && peak < at_first + 10_000, "{line}: {rows} rows, {peak} kB");
    }
    assert!(pipe.wait().unwrap().success() && sandbox.read("a.xml").ends_with(b"</rrd>\n"));
}

/// rrdtool's `update` would fail at once if anyone held a lock.
#[test]
#[ignore = "needs rrdtool"]
fn a_slow_reader_gets_one_state_of_a_file_that_is_updated_or_an_error() {
    let sandbox = Sandbox::new();
    let sources: String = (0..50).map(|n| format!(" DS:s{n}:GAUGE:99999:U:U")).collect();
    let update = |seconds: i64| {
        let inputs = format!(":{seconds}").repeat(50);
        printed(&sandbox, &format!("rrdtool update a.rrd {}{inputs}", END + seconds))
    };
    for line in ["dump a.rrd", &format!("fetch a.rrd LAST -s {END} -e start+9000")] {
        printed(
            &sandbox,
            &format!("rrdtool create a.rrd -b {END} -s 1{sources} RRA:LAST:0:1:9000"),
        );
        update(9000);
        // The second update overwrites more rows than were copied at the start.
        for (seconds, error) in
            [(9100, ""), (17_000, "ERROR: 'a.rrd' was changed while being read")]
        {
            let before = printed(&sandbox, &format!("rrdgraph {line}"));
            let mut command = sandbox.command(PROGRAM);
            command.args(line.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
            let (mut reader, mut first) = (command.spawn().unwrap(), [0]);
            // It has begun, and cannot get far before the pipe is emptied.
            reader.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
            update(seconds);
            let output = reader.wait_with_output().unwrap();
            let seen = text(&[&first[..], &output.stdout].concat());
            assert_eq!(text(&output.stderr).lines().next().unwrap_or_default(), error, "{line}");
            assert!(before.starts_with(&seen) && (seen == before) == error.is_empty(), "{line}");
        }
    }
}

#[test]
fn list_names_files_and_folders() {
    let sandbox = Sandbox::new();
    for name in ["d/a.rrd", "d/b.rrd.rrd", "d/notes.txt", "d/sub/c.rrd"] {
        sandbox.write(name, "");
    }
    symlink("..", sandbox.path("d/sub/up")).unwrap();
    for (arguments, names) in [
        ("d", "a.rrd b.rrd.rrd sub\n"),
        ("d --recursive", "a.rrd b.rrd.rrd sub/c.rrd\n"),
        ("'d/[an]*'", "a.rrd notes.txt\n"),
    ] {
        assert_eq!(printed(&sandbox, &format!("rrdgraph list {arguments} | sort | xargs")), names);
    }
    let complaint = (String::new(), "No such file or directory".to_owned(), 0);
    assert_eq!(answer(&sandbox, "rrdgraph list none"), complaint);
}
