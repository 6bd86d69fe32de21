//! One command for each process.

use super::*;

fn first_line(output: Output) -> String {
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    text(&output.stdout).lines().next().unwrap().to_owned()
}

#[test]
fn drawing_needs_no_real_rrdtool() {
    let site = Site::alone();
    assert_eq!(first_line(site.rrdtool(&format!("graph a.svg {GRAPH}"))), "481x141");
    assert!(fs::read(site.root.join("a.svg")).unwrap().starts_with(b"\x89PNG"));
    assert_eq!(first_line(site.rrdtool(&format!("graphv a.png {GRAPH}"))), "graph_left = 51");
    assert!(first_line(site.rrdtool(&format!("xport {GRAPH} XPORT:x"))).starts_with("<?xml"));
}

#[test]
fn an_error_is_one_line() {
    let output = Site::alone().rrdtool("graph a.png --widht 5");
    assert_eq!(text(&output.stderr), "ERROR: invalid option -- 'widht'\n");
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn version_checks_pass() {
    for (site, version) in
        [(Site::alone(), "RRDtool 1.9.0 "), (Site::with_mock(), "RRDtool 1.4.8 ")]
    {
        for words in ["", "-v", "--version"] {
            let line = first_line(site.rrdtool(words));
            assert!(line.starts_with(version) && line.contains("rrdgraph"), "{line}");
        }
        assert_eq!(site.command(PROGRAM).arg("-v").output().unwrap(), site.rrdtool("-v"));
    }
}

#[test]
fn other_commands_keep_their_arguments_streams_and_status() {
    use std::os::unix::ffi::OsStrExt;
    let arguments = [&b"update"[..], b"a b", b"", b"\xF6'$x"].map(std::ffi::OsStr::from_bytes);
    let output = fed(Site::with_mock().command("rrdtool").args(arguments), b"input\n");
    assert_eq!(output.stdout, b"[update][a b][][\xF6'$x]");
    assert_eq!((text(&output.stderr).as_str(), output.status.code()), ("input\n", Some(7)));
}

#[test]
fn a_database_sends_the_whole_command_on() {
    for def in ["DEF:x=sql//mysql/a//b:avg:MAX", "DEF:x=ceph//a.rrd:in:MAX"] {
        let output = Site::with_mock().rrdtool(&format!("graph - {def} LINE:x"));
        assert_eq!(text(&output.stdout), format!("[graph][-][{def}][LINE:x]"));
    }
    let output = Site::with_mock().rrdtool("fetch sql//mysql/a//b MAX");
    assert_eq!(text(&output.stdout), "[fetch][sql//mysql/a//b][MAX]");
}

#[test]
fn the_variable_outranks_the_path() {
    let site = Site::with_mock();
    let run = |choice: &str| {
        site.command("rrdtool").env("RRDGRAPH_RRDTOOL", choice).args(["a", "b"]).output().unwrap()
    };
    assert_eq!(text(&run("/bin/echo").stdout), "a b\n");
    for wrong in ["/no/such/file", PROGRAM] {
        assert!(text(&run(wrong).stderr).contains(&format!("'{wrong}' is not it")));
    }
}

#[test]
fn a_missing_rrdtool_is_named_even_behind_a_wrapper() {
    for site in [Site::alone(), Site::alone().before(&fixture("wrapper"))] {
        let output = site.rrdtool("tune sys.rrd");
        assert!(text(&output.stderr).contains("install the rrdtool package"), "{output:?}");
        assert_eq!(output.status.code(), Some(1));
    }
    let site = Site::alone().before(&fixture("wrapper")).before(&fixture("mock"));
    assert_eq!(text(&site.rrdtool("tune sys.rrd").stdout), "[tune][sys.rrd]");
}

#[test]
#[ignore = "needs rrdtool"]
fn the_real_rrdtool_answers_as_it_does_directly() {
    let site = Site::alone().before("/usr/bin");
    for words in ["tune none.rrd", "last missing.rrd", "nonsense x", "update", "- a b"] {
        let direct = site.command("/usr/bin/rrdtool").args(words.split(' ')).output().unwrap();
        assert_eq!(site.rrdtool(words), direct, "{words}");
    }
}
