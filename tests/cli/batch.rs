//! `rrdgraph batch`.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::sandbox::{PROGRAM, Sandbox, text};

const DEF: &str = "DEF:x=rrd/sys.rrd:load:AVERAGE";

/// Gives stdout, stderr and the status.
fn run(sandbox: &Sandbox, words: &str) -> (String, String, i32) {
    let output = sandbox.command(PROGRAM).args(words.split(' ')).output().unwrap();
    (text(&output.stdout), text(&output.stderr), output.status.code().unwrap())
}

fn batch(sandbox: &Sandbox, lines: impl AsRef<[u8]>) -> (String, String, i32) {
    sandbox.write("lines", lines);
    run(sandbox, "batch --jobs 4 lines")
}

fn success(stdout: &str) -> (String, String, i32) {
    (stdout.to_owned(), String::new(), 0)
}

#[test]
fn a_line_does_what_the_same_command_does_alone() {
    let lines = ["a.svg", "graph b.svg", "graphv c.png", "xport"]
        .map(|start| format!("{start} {DEF} LINE:x#c00:Load XPORT:x"));
    let (alone, together) = (Sandbox::new(), Sandbox::new());
    let printed: String = lines.iter().map(|line| run(&alone, line).0).collect();
    assert_eq!(batch(&together, lines.join("\n")), success(&printed));
    for file in ["a.svg", "b.svg", "c.png"] {
        assert_eq!(together.read(file), alone.read(file), "{file}");
    }
}

#[test]
fn output_keeps_its_order_behind_a_slow_line() {
    let quick = (0..300).map(|n| format!("{n}.png {DEF} PRINT:x:MAX:{n}=%.0lf\n"));
    let lines = format!("big.png -w 1500 -h 700 {DEF} AREA:x#c00\n") + &String::from_iter(quick);
    let printed: String = (0..300).map(|n| format!("0x0\n{n}=3\n")).collect();
    assert_eq!(batch(&Sandbox::new(), lines), success(&format!("1581x741\n{printed}")));
}

#[test]
fn long_outputs_keep_their_order() {
    let lines = [60_000_000, 300, 50_000_000, 600]
        .map(|seconds| format!("fetch rrd/net.rrd MAX -r 300 -s 1712140000 -e start+{seconds}s"));
    let folder = Sandbox::new();
    let printed: String = lines.iter().map(|line| run(&folder, line).0).collect();
    assert!(printed.len() > 7 << 20);
    assert!(batch(&folder, lines.join("\n")) == success(&printed));
}

/// Each line would print gigabytes.
#[test]
fn a_long_output_streams_and_ends_with_its_reader() {
    let folder = Sandbox::new();
    folder.write("lines", "fetch rrd/net.rrd MAX -s 1712147000 -e 99999999999\n".repeat(9));
    let output = folder.shell("ulimit -v 400000; rrdgraph batch -j 2 lines | head -n 9 | wc -l");
    assert_eq!(text(&output.stdout).trim(), "9");
    assert_eq!(text(&output.stderr), "ERROR: writing to stdout: Broken pipe\n");
}

#[test]
#[cfg(feature = "prometheus")]
fn a_query_is_a_line_like_any_other() {
    let lines = ["query a.svg 1,2", "query - 3 -a csv -s e-2m", "query -w 90 a.svg 4"];
    let (alone, together) = (Sandbox::new(), Sandbox::new());
    let printed: String = lines.iter().map(|line| run(&alone, line).0).collect();
    assert!(printed.ends_with(",3.000000\n"), "{printed}");
    assert_eq!(batch(&together, lines.join("\n")), success(&printed));
    assert!(together.read("a.svg") == alone.read("a.svg"));
    let (_, errors, status) = batch(&together, "\nquery a.svg 1 --widht 9");
    assert!(errors.starts_with("ERROR: line 2: ") && status == 1, "{errors}");
}

#[test]
fn a_failed_line_is_numbered_and_stops_no_other() {
    let lines =
        format!("# it's a comment\n\na.png LINE:y\nb.png 'open\n  #\nc.png {DEF} LINE:x#000");
    let errors = "\
ERROR: line 3: y is not a vname nor a number
  LINE:y
       ^
ERROR: line 4: a quote is not closed
";
    assert_eq!(batch(&Sandbox::new(), lines), ("481x141\n".to_owned(), errors.to_owned(), 1));
}

#[test]
fn a_warning_names_its_line() {
    let lines = format!("\ngraph a.jpg {DEF} LINE:x#000\ngraph b.jpg --quiet {DEF} LINE:x#000");
    let (_, warnings, status) = batch(&Sandbox::new(), lines);
    assert!(warnings.starts_with("WARNING: line 2: ") && warnings.contains("jpg"), "{warnings}");
    assert_eq!((warnings.lines().count(), status), (1, 0));
}

#[test]
fn the_last_line_that_names_a_file_wins() {
    let folder = Sandbox::new();
    symlink("a.png", folder.path("link.png")).unwrap();
    let small = format!("{DEF} LINE:x#c00");
    run(&folder, &format!("wanted.png {small}"));
    for spelling in ["a.png", "./a.png", "link.png", "--width 400 a.png"] {
        let lines = format!("a.png -w 1500 -h 700 {DEF} AREA:x#c00\ngraph {spelling} {small}");
        assert_eq!(batch(&folder, lines), success("1581x741\n481x141\n"));
        assert!(folder.read("a.png") == folder.read("wanted.png"), "{spelling}");
    }
}

#[test]
fn a_lines_clock_and_zone_are_its_own() {
    let line = |options| {
        format!(
            "- {options} -a JSON --step 3600 --start end-1h {DEF} XPORT:x -x HOUR:1:HOUR:1:HOUR:1:0:%F_%R\n"
        )
    };
    let lines = ["--utc", "--now 1712000000", "--timezone Asia/Tokyo"].map(line);
    let folder = Sandbox::new();
    let alone = lines.each_ref().map(|line| run(&folder, line.trim_end()).0);
    assert!(alone[0] != alone[1] && alone[0] != alone[2], "{alone:?}");
    assert_eq!(batch(&folder, lines.concat().repeat(20)), success(&alone.concat().repeat(20)));
}

#[test]
fn a_file_reads_alike_however_it_was_saved() {
    let text = format!("\u{FEFF}# größe\r\n\r\nx {DEF} 'PRINT:x:MAX:größe %.0lf'\r\n \t\r\n");
    let utf16 = |split: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(split).collect();
    for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(batch(&Sandbox::new(), bytes), success("0x0\ngröße 3\n"));
    }
    assert_eq!(batch(&Sandbox::new(), ""), success(""));
}

#[test]
fn stdin_is_answered_before_it_ends() {
    let folder = Sandbox::new();
    let mut command = folder.command(PROGRAM);
    command.args(["batch", "-j", "3"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    for width in [100, 200] {
        writeln!(child.stdin.as_ref().unwrap(), "a.png -w {width} {DEF} LINE:x#000").unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), format!("{}x141", width + 81));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn trouble_with_the_batch_itself_is_named() {
    let folder = Sandbox::new();
    for (words, cause) in [
        ("batch missing", "opening 'missing': No such file or directory"),
        ("batch .", "Is a directory"),
        ("batch --jobs 0", "--jobs"),
    ] {
        let (_, errors, status) = run(&folder, words);
        assert!(errors.contains(cause) && status == 1, "{words}: {errors}");
    }
}
