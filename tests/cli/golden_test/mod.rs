//! `rrdgraph test`.

mod against;
mod changes;

use std::fs;
use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use crate::sandbox::{NOW, PROGRAM, Sandbox, text};

const DEF: &str = "DEF:x=rrd/sys.rrd:load:AVERAGE";

/// A folder whose `graphs.txt` has these lines, in which `$X` is a DEF.
fn suite(lines: &str) -> Sandbox {
    let folder = Sandbox::new();
    set_lines(&folder, lines);
    folder
}

fn set_lines(folder: &Sandbox, lines: &str) {
    folder.write("graphs.txt", lines.replace("$X", DEF));
}

fn blessed(lines: &str) -> Sandbox {
    let folder = suite(lines);
    let (status, printed) = test(&folder, "--bless");
    assert_eq!(status, 0, "{printed}");
    folder
}

/// The status, and stderr followed by stdout.
fn test(folder: &Sandbox, options: &str) -> (i32, String) {
    shell(folder, &format!("rrdgraph test graphs.txt {options}"))
}

fn shell(folder: &Sandbox, script: &str) -> (i32, String) {
    let output = folder.shell(script);
    (output.status.code().unwrap(), text(&[output.stderr, output.stdout].concat()))
}

fn stored(folder: &Sandbox) -> String {
    shell(folder, "cd expected; find . -mindepth 1 | cut -c3- | LC_ALL=C sort | xargs").1
}

fn passed(results: usize) -> (i32, String) {
    (0, format!("{results} results: all the same\n"))
}

#[test]
fn blessing_stores_every_result_and_draws_nowhere_else() {
    let folder =
        blessed("www/a.png $X LINE:x#c00\ngraphv - $X LINE:x#c00\nxport $X XPORT:x\nb LINE:y");
    let files = "b.err graphv-1.out graphv-1.png rrdgraph-test.json www www/a.png www/a.png.out";
    assert_eq!(stored(&folder), format!("{files} xport-1.out\n"));
    assert_eq!(shell(&folder, "ls | xargs").1, "expected graphs.txt rrd\n");
    assert_eq!(
        folder.read("expected/b.err"),
        b"ERROR: y is not a vname nor a number\nexit status 1\n"
    );
    let alone = folder.shell(&format!("rrdgraph - {DEF} LINE:x#c00")).stdout;
    assert!(
        folder.read("expected/www/a.png") == alone && folder.read("expected/graphv-1.png") == alone
    );
    assert_eq!(test(&folder, ""), passed(6));
    assert_eq!(test(&folder, "--bless"), passed(6));
}

/// As the first format has it. Later programs must go on reading this.
#[test]
fn a_folder_of_format_1_is_read() {
    let folder = suite("xport --start end-600 --step 300 --json $X\na $X PRINT:x:MAX:%.1lf");
    let index = json!({"format": 1, "file": "graphs.txt", "now": 1712147696, "lines": [
        {"name": "a", "command": format!("a {DEF} PRINT:x:MAX:%.1lf")},
        {"name": "xport-7", "command": format!("xport --start end-600 --step 300 --json {DEF}")},
    ]});
    folder.write("expected/rrdgraph-test.json", index.to_string());
    folder.write("expected/a.out", "0x0\n2.6\n");
    folder.write("expected/xport-7.err", "ERROR: no XPORT found, nothing to do\nexit status 1\n");
    assert_eq!(test(&folder, ""), passed(2));
    test(&folder, "--bless");
    let written: Value =
        serde_json::from_slice(&folder.read("expected/rrdgraph-test.json")).unwrap();
    assert_eq!(written, index);
}

#[test]
fn the_callers_surroundings_do_not_count() {
    let folder = blessed("a.png $X LINE:x#c00:Load VDEF:v=x,LAST PRINT:v:%c:strftime PRINT:v:%lf");
    let others = "TZ=Asia/Tokyo LC_ALL=de_DE.UTF-8 RRDGRAPH_NOW=1712000000 RRD_DEFAULT_FONT=Serif \
                  RRDGRAPH_OPTIONS=--zoom=2 RRDGRAPH_FONTS= RRDCACHED_ADDRESS=unix:none.sock";
    for script in [
        format!("{others} rrdgraph test graphs.txt"),
        format!("{others} rrdgraph test graphs.txt --bless"),
        "unset RRDGRAPH_NOW; mkdir away; cd away; rrdgraph test ../graphs.txt".into(),
        "mkdir t; mv graphs.txt expected t; rrdgraph test t/graphs.txt".into(),
    ] {
        assert_eq!(shell(&folder, &script), passed(2), "{script}");
    }
}

#[test]
fn the_clock_moves_only_when_asked() {
    let folder = blessed("a.png $X LINE:x#c00");
    assert!(text(&folder.read("expected/rrdgraph-test.json")).contains(NOW));
    assert_eq!(test(&folder, "--now 1712100000").0, 1);
    assert_eq!(test(&folder, "--now 1712100000 --bless a.png").0, 2);
    assert_eq!(test(&folder, "--now 1712100000 --bless").0, 0);
    assert_eq!(test(&folder, "--now 1712100000"), passed(2));
    assert_eq!(test(&folder, ""), passed(2));
}

#[test]
fn a_failure_names_its_line_and_shows_a_diff() {
    let folder = blessed("gone $X PRINT:x:MAX:%.0lf\na $X PRINT:x:MAX:'<b> %.1lf'");
    set_lines(&folder, "# moved\n\na $X PRINT:x:MIN:'<b> %.1lf'");
    let wanted = "\
line 3: a.out: 1 line differs
    @@ -1 +1 @@
     0x0
    -<b> 2.6
    +<b> 0.1
gone.out: missing: there is no actual result
    @@ -1 +1 @@
    -0x0
    -3
2 results: 1 different, 1 missing
";
    assert_eq!(test(&folder, ""), (1, wanted.into()));

    let results: Value = serde_json::from_str(&test(&folder, "--json --junit j.xml").1).unwrap();
    let first = &results["pictures"][0];
    assert_eq!((&first["line"], &first["status"]), (&json!(3), &json!("different")));
    assert!(first["diff"].as_str().unwrap().ends_with("+<b> 0.1\n"));
    let xml = text(&folder.read("j.xml"));
    let document = roxmltree::Document::parse(&xml).unwrap();
    let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert!(failure.text().is_some_and(|t| t.starts_with("line 3: ") && t.ends_with("+<b> 0.1")));
}

#[test]
#[ignore = "needs Chromium"]
fn the_report_shows_text_as_a_diff() {
    let folder = blessed("a $X PRINT:x:MAX:'</script><b>%.1lf'");
    set_lines(&folder, "a $X PRINT:x:MIN:'</script><b>%.1lf'");
    test(&folder, "--report r.html");
    let seen =
        crate::compare::report::visit(&folder, "r.html", "return text('#message, del, ins')");
    assert_eq!(seen, json!(["line 1: 1 line differs", "-</script><b>2.6", "+</script><b>0.1"]));
}

#[test]
#[ignore = "needs Chromium"]
fn the_report_begins_with_the_error_of_a_line_that_now_fails() {
    let folder = blessed("a.png $X LINE:x#c00\nb.png $X LINE:x#c00");
    set_lines(&folder, "a.png $X LINE:x#00c\nb.png $X LINE:y#c00");
    test(&folder, "--report r.html");
    let seen =
        crate::compare::report::visit(&folder, "r.html", "return text('#list button, #message')");
    let seen: Vec<String> = serde_json::from_value(seen).unwrap();
    assert_eq!(
        seen[..3],
        ["b.png.err", "b.png", "b.png.out"].map(|it| format!("{it}fails, line 2"))
    );
    assert!(seen[3].starts_with("a.pngdifferent"), "{seen:?}");
    assert_eq!(seen[4], "line 2: now fails: ERROR: y is not a vname nor a number");
}

#[test]
fn tolerances_forgive_pixels_and_nothing_else() {
    let lines = "a.png $X LINE:x#cc0000\nb.svg $X LINE:x#cc0000 PRINT:x:MAX:%.1lf";
    let folder = blessed(lines);
    set_lines(&folder, &lines.replace("cc0000", "cc0003"));
    assert_eq!(["", "--tolerance 1", "--tolerance 4"].map(|o| test(&folder, o).0), [1, 1, 0]);
    set_lines(&folder, &lines.replace("MAX", "MIN"));
    assert_eq!(test(&folder, "--tolerance 255 --max-pixels 100%").0, 1);
}

#[test]
fn a_pattern_runs_and_blesses_only_its_lines() {
    let lines = "day $X PRINT:x:MAX:%.1lf\nweek -s -1w $X PRINT:x:MAX:%.1lf\nxport $X XPORT:x";
    let folder = blessed(lines);
    set_lines(&folder, &lines.replace("MAX", "MIN"));
    assert_eq!(test(&folder, "XPORT"), (0, "1 result: all the same\n".into()));
    assert_eq!(test(&folder, "--bless 'we*1w'").0, 0);
    assert_eq!(test(&folder, "week xport-1"), passed(2));
    assert!(test(&folder, "").1.ends_with("3 results: 2 same, 1 different\n"));
    assert_eq!(
        test(&folder, "year"),
        (2, "ERROR: no line of 'graphs.txt' matches 'year'\n".into())
    );
}

#[test]
fn blessing_prunes_results_and_spares_the_rest() {
    let folder = blessed("old/a.png $X LINE:x#c00\nodd.name $X LINE:x#c00\nb $X PRINT:x:MAX:%lf");
    folder.write("expected/README", "ours");
    folder.write("elsewhere/photo.png", "theirs");
    set_lines(&folder, "b $X PRINT:x:MAX:%lf");
    let (status, printed) = test(&folder, "--bless");
    assert!(printed.starts_with("WARNING: passed over 'expected/README'"), "{printed}");
    assert_eq!((status, printed.matches(": blessed: removed\n").count()), (0, 4));
    assert_eq!(stored(&folder), "README b.out rrdgraph-test.json\n");

    symlink("../elsewhere", folder.path("expected/link")).unwrap();
    for options in ["--bless", "--bless --expected elsewhere"] {
        assert_eq!(test(&folder, options).0, 2);
        assert_eq!(folder.read("elsewhere/photo.png"), b"theirs");
    }
}

#[test]
fn trouble_has_status_2_and_names_its_cause() {
    let folder = blessed("a.png $X LINE:x#c00");
    folder.write("other.txt", "b LINE:1");
    folder.write("empty.txt", "# nothing");
    folder.write("newer/rrdgraph-test.json", r#"{"format": 2}"#);
    folder.write("cut/rrdgraph-test.json", r#"{"format": 1, "#);
    for (arguments, cause) in [
        ("none.txt", "opening 'none.txt': No such file"),
        ("empty.txt", "'empty.txt' has no commands"),
        ("graphs.txt --expected none", "no results are recorded in 'none'"),
        ("graphs.txt --expected newer --bless", "its format is 2, and this rrdgraph reads 1"),
        ("graphs.txt --expected cut", "'cut/rrdgraph-test.json': damaged"),
        ("graphs.txt --junit expected/j.xml", "cannot be among the expected results"),
        ("other.txt --bless", "'expected' holds the results of 'graphs.txt'"),
        ("graphs.txt --now never", "--now: "),
        ("graphs.txt --against none", "'none' is not a real rrdtool"),
    ] {
        let (status, printed) = shell(&folder, &format!("rrdgraph test {arguments}"));
        assert!(status == 2 && printed.contains(cause), "{arguments}: {printed}");
    }
    assert_eq!(test(&folder, ""), passed(2));

    folder.write("expected/a.png", &folder.read("expected/a.png")[..99]);
    let (status, printed) = test(&folder, "");
    assert!(status == 2 && printed.starts_with("ERROR: line 1: 'a.png': damaged PNG"), "{printed}");
    assert_eq!((test(&folder, "--bless").0, test(&folder, "")), (0, passed(2)));
}

#[test]
fn a_file_reads_alike_however_it_was_saved() {
    let lines = format!("# größe\ngröße $X PRINT:x:MAX:größe=%.0lf\nxport {DEF} XPORT:x\n");
    let folder = blessed(&lines);
    let saved = format!("\u{FEFF}{}", lines.replace("$X", DEF).replace('\n', " \r\n\r\n"));
    for bytes in [saved.encode_utf16().flat_map(u16::to_le_bytes).collect(), saved.into_bytes()] {
        folder.write("graphs.txt", bytes);
        assert_eq!(test(&folder, ""), passed(2));
    }
}
