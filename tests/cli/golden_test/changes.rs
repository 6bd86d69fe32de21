//! Every kind of change to a test's input makes it fail, and blessing makes it pass again.

use super::*;

/// Short and small, as each is drawn several times.
const GRAPH: &str = "--start end-1h --width 60 --height 30 $X LINE:x#c00:Load XPORT:x";

/// A line, and a piece of it with what replaces that piece.
const EDITS: &[(&str, &str, &str)] = &[
    ("a.png $G", "#c00", "#c01"),
    ("a.png $G", "width 60", "width 61"),
    ("a.png $G", "a.png", "b.png"),
    ("a.png $G", "$G", "$G --imgformat SVG"),
    ("a.png $G", "$G", "$G --check"),
    ("a.png $G", "$G", "$G PRINT:x:MAX:%lf"),
    ("a.png $G", "LINE:x", "LINE:y"),
    ("a.png $G --lazy", "#c00", "#00c"),
    ("a.png $G PRINT:x:MAX:%lf", "MAX", "MIN"),
    ("a.png $G 'PRINT:x:MAX:%lf '", "%lf ", "%lf"),
    ("a.png $G --imginfo '%s %lu %lu'", "%s ", "%s:"),
    ("--title a a $G", "#c00", "#00c"),
    ("a.svg $G", "#c00", "#00c"),
    ("a.svg $G --interactive LINE:x#0000", "LINE:x#0000", "LINE:1#0000"),
    ("a.pdf $G", "#c00", "#00c"),
    ("a.eps $G", "#c00", "#00c"),
    ("a.csv $G", "sys.rrd:load", "net.rrd:in"),
    ("a.json $G", "end-1h", "end-2h"),
    ("graph a.xml --imgformat XML $G", "Load", "Lead"),
    ("graph /dev/null $G", "#c00", "#00c"),
    ("graph - $G", "#c00", "#00c"),
    ("graph - $G --imgformat PDF", "#c00", "#00c"),
    ("graph --title a - $G PRINT:x:MAX:%lf", "MAX", "MIN"),
    ("graphv a.png $G --add-jsontime", "XPORT:x", "XPORT:x:Other"),
    ("graphv - $G", "#c00", "#00c"),
    ("graphv - $G PRINT:x:MAX:%lf", "MAX", "MIN"),
    ("xport --start end-1h $X XPORT:x", "sys.rrd:load", "net.rrd:in"),
    #[cfg(feature = "prometheus")]
    ("query a.png 1,2 --width 60 --height 30", "1,2", "1,3"),
    #[cfg(feature = "prometheus")]
    ("query -a csv - 1 --start e-5m", " 1 ", " 2 "),
    ("info rrd/sys.rrd", "sys", "net"),
    ("fetch rrd/sys.rrd AVERAGE --start -1h", "-1h", "-2h"),
    ("dump rrd/sys.rrd --header xsd a.xml", "xsd", "dtd"),
    ("a.png LINE:y", "LINE:y", "LINE:z"),
    ("a.png $X LINE:y", "LINE:y", "LINE:x"),
    ("a.png 'open", "'open", "'closed'"),
];

#[track_caller]
fn assert_fails_until_blessed(folder: &Sandbox, change: &str) {
    let statuses = ["", "", "--bless", ""].map(|options| test(folder, options).0);
    assert_eq!(statuses, [1, 1, 0, 0], "{change}");
}

#[test]
fn to_a_line() {
    for (line, old, new) in EDITS {
        let (before, after) = (line.replace("$G", GRAPH), new.replace("$G", GRAPH));
        let before = before.replace("$X", DEF);
        let folder = blessed(&before);
        assert_eq!(test(&folder, "").0, 0, "{line}");
        assert_eq!(shell(&folder, "ls | xargs").1, "expected graphs.txt rrd\n", "{line}");
        let old = old.replace("$G", GRAPH).replace("$X", DEF);
        set_lines(&folder, &before.replace(&old, &after));
        assert_fails_until_blessed(&folder, &format!("{line}: {new}"));
    }
}

#[test]
fn to_the_list() {
    let lines = ["a.png $G", "a.png $G", "xport $X XPORT:x", "b $G --check", "c LINE:y", "odd $G"];
    let joined = |lines: &[&str]| lines.join("\n").replace("$G", GRAPH);
    let folder = blessed(&joined(&lines));
    for gone in 0..lines.len() {
        set_lines(&folder, &joined(&[&lines[..gone], &lines[gone + 1..]].concat()));
        assert_fails_until_blessed(&folder, &format!("without {}", lines[gone]));
        set_lines(&folder, &joined(&lines));
        assert_fails_until_blessed(&folder, &format!("with {}", lines[gone]));
    }
}

#[test]
fn to_the_stored_files() {
    let lines = "a.png $G\nb.svg $G\nc.pdf $G\nd.csv $G\ne LINE:y".replace("$G", GRAPH);
    let folder = blessed(&lines);
    for name in ["a.png", "a.png.out", "b.svg", "c.pdf", "d.csv", "e.err"] {
        let path = format!("expected/{name}");
        fs::remove_file(folder.path(&path)).unwrap();
        assert_fails_until_blessed(&folder, &format!("removing {name}"));
        folder.write(&path, "");
        assert_fails_until_blessed(&folder, &format!("emptying {name}"));
    }
    for name in ["stray.png", "a.png.err", "deep/stray.csv"] {
        folder.write(&format!("expected/{name}"), "stray");
        assert_fails_until_blessed(&folder, &format!("adding {name}"));
    }
}

#[test]
fn to_the_data() {
    let folder = suite("a.png DEF:x=data.rrd:load:AVERAGE LINE:x#c00");
    let mut data = folder.read("rrd/sys.rrd");
    folder.write("data.rrd", &data);
    assert_eq!(test(&folder, "--bless").0, 0);

    // The rows are the aligned doubles behind the header.
    for cell in data[4096..].as_chunks_mut::<8>().0 {
        *cell = (f64::from_le_bytes(*cell) * 1.1).to_le_bytes();
    }
    folder.write("data.rrd", &data);
    assert!(test(&folder, "").1.contains("pixels differ"));
    assert_fails_until_blessed(&folder, "other values");
    fs::remove_file(folder.path("data.rrd")).unwrap();
    assert_fails_until_blessed(&folder, "no file");
}
