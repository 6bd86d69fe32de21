//! Reading RRD files beside the programs that write them.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use crate::sandbox::{PROGRAM, first_error, stdout, text};

pub const START: u64 = 1_700_000_000;

/// `arguments` are split at spaces, and `~` stands for a space within one.
pub fn command(program: &str, folder: impl AsRef<Path>, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).args(arguments.split(' ').map(|word| word.replace('~', " ")));
    for name in ["RRDCACHED_ADDRESS", "RRDCACHED_STRIPPATH", "RRD_LOCKING"] {
        command.env_remove(name);
    }
    command
}

/// The values of an XML export, row by row.
pub fn rows(xml: &str) -> Vec<Vec<f64>> {
    let value = |cell: &str| cell.split('<').next().unwrap().parse().unwrap();
    let row = |row: &str| row.split("<v>").skip(1).map(value).collect();
    xml.split("<row>").skip(1).map(row).collect()
}

/// As text, so that unknown equals unknown.
pub fn exported(command: &mut Command) -> String {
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
        assert_eq!(export(PROGRAM, file.to_str().unwrap()), expected, "{file:?}");
    }
}

#[test]
fn a_file_that_is_cut_and_rewritten_gives_an_error_or_its_rows() {
    let folder = TempDir::new().unwrap();
    let (path, bytes) = (folder.path().join("net.rrd"), fs::read("golden/rrd/net.rrd").unwrap());
    fs::write(&path, &bytes).unwrap();
    let arguments = "xport -s end-1y -e 1712147400 DEF:a=net.rrd:in:LAST XPORT:a";
    let expected = stdout(&mut command(PROGRAM, &folder, arguments));

    let mut file = fs::OpenOptions::new().append(true).open(&path).unwrap();
    let mut length = 0;
    let rewrite = || {
        length = (length + 7919) % bytes.len();
        file.set_len(length as u64).unwrap();
        file.write_all(&bytes[length..]).unwrap();
        thread::sleep(Duration::from_micros(length as u64 % 1000));
    };
    let read = |locking| command(PROGRAM, &folder, arguments).env("RRD_LOCKING", locking).output();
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
        rows(&stdout(&mut command(PROGRAM, &folder, &arguments)))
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
