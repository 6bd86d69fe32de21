//! Many commands through one process.

use super::*;

const PRINT: &str = "graph x --end 1712147696 DEF:x=sys.rrd:load:AVERAGE";

#[test]
fn quotes_join_and_a_backslash_is_left_alone() {
    let line = format!(" {PRINT}  PRINT:x:MAX:'a \"b\"'\"\\: it's\"\t%.0lf \r\nquit\r\npwd\n");
    assert_eq!(Site::alone().replies(line), "0x0\na \"b\": it's\t3\nOK\n");
}

#[test]
fn an_error_never_ends_the_loop() {
    let input =
        format!("graph 'a\ngraph a --widht\ncd\npwd x\nquit x\ncd no\nmkdir bin\n{PRINT}\n ");
    let replies = "\
ERROR: creating arguments
ERROR: invalid option -- 'widht'
ERROR: invalid parameter count for cd
ERROR: invalid parameter count for pwd
ERROR: invalid parameter count for quit
ERROR: chdir no No such file or directory
ERROR: mkdir bin: File exists
OK
ERROR: not enough arguments
";
    assert_eq!(Site::alone().replies(input), replies);
}

#[test]
fn ok_follows_a_picture_at_once() {
    let site = Site::alone();
    let picture = site.rrdtool(&format!("graph - {GRAPH}")).stdout;
    let output = fed(site.command(PROGRAM).arg("-"), format!("graph - {GRAPH}").as_bytes());
    let status = output.stdout.strip_prefix(&picture[..]).unwrap();
    assert_eq!(without_times(text(status).strip_suffix('\n').unwrap()), "OK");
}

#[test]
fn directories_are_made_entered_and_listed() {
    let site = Site::alone();
    let mut pipe = site.converse();
    assert_eq!(pipe.ask("mkdir 'a b'"), "OK");
    fs::write(site.root.join("notes.txt"), "").unwrap();
    let listing = pipe.ask("ls");
    let mut lines: Vec<_> = listing.lines().collect();
    lines.sort();
    assert_eq!(lines, ["- sys.rrd", "OK", "d .", "d ..", "d a b", "d bin"]);
    assert_eq!(pipe.ask("cd 'a b'"), "OK");
    assert_eq!(pipe.ask("pwd"), format!("{}/a b\nOK", site.root.display()));
    assert_eq!(
        pipe.ask(&format!("graph a.png {}", GRAPH.replace("=sys", "=../sys"))),
        "481x141\nOK"
    );
    assert!(site.root.join("a b/a.png").exists());
}

#[test]
fn the_first_directory_can_be_an_argument() {
    let site = Site::alone();
    let start = |directory| fed(site.command("rrdtool").args(["-", directory]), b"pwd");
    assert!(text(&start("bin").stdout).contains("/bin\nOK"));
    assert!(start("").status.success());
    let failed = start("no");
    assert_eq!(text(&failed.stderr), "ERROR: chdir no No such file or directory\n");
    assert_eq!(failed.status.code(), Some(2));
}

#[test]
fn a_queued_graph_is_not_drawn_before_a_change_of_directory() {
    let line = format!("graph a.png {GRAPH}\n").repeat(3);
    let replies = Site::alone().replies(format!("{line}cd bin\n{line}"));
    let absent = "ERROR: opening 'sys.rrd': No such file or directory\n";
    assert_eq!(replies, "481x141\nOK\n".repeat(3) + "OK\n" + &absent.repeat(3));
}

#[test]
fn replaced_pictures_are_not_kept_open() {
    let site = Site::alone().before("/bin");
    let lines = format!("graph a.png {GRAPH} --only-graph -w 20 -h 20\n").repeat(100);
    let output = fed(site.command("sh").args(["-c", "ulimit -n 32; rrdtool -"]), lines.as_bytes());
    assert_eq!(text(&output.stdout).matches("20x20\nOK").count(), 100, "{output:?}");
}

#[test]
fn a_line_may_have_megabytes_up_to_a_limit() {
    let line = |bytes: usize| format!("graph a.png{}{GRAPH}\n", " ".repeat(bytes));
    let replies = Site::alone().replies(line(3 << 20) + &line(8 << 20) + &line(1));
    let refusal = "ERROR: over the limit of 8388608 bytes in a line";
    assert_eq!(replies, format!("481x141\nOK\n{refusal}\n481x141\nOK\n"));
}

#[test]
fn a_byte_order_mark_is_dropped_and_utf16_is_named() {
    assert_eq!(Site::alone().replies("\u{FEFF}cd bin\n"), "OK\n");
    assert!(Site::alone().replies("l\0s\0").contains("UTF-16"));
}

#[test]
fn one_word_gets_the_usage_text() {
    for (site, version) in
        [(Site::alone(), "RRDtool 1.9.0 "), (Site::with_mock(), "RRDtool 1.4.8 ")]
    {
        let usage = site.replies("\n");
        assert!(
            usage.starts_with(version) && usage.contains("rrdgraph") && usage.ends_with("OK\n")
        );
    }
    assert!(Site::alone().replies("update\n").contains("Usage: "));
}

#[test]
fn lost_updates_are_told_once_on_stderr() {
    let (replies, complaints) = Site::alone().replies_and_complaints("update a N:1\n".repeat(3));
    assert!(complaints.starts_with("ERROR: this command needs the real rrdtool"), "{complaints}");
    assert_eq!(replies, complaints.repeat(3));
}

#[test]
fn only_under_its_own_name_does_it_warn() {
    let (site, line) = (Site::alone(), format!("graph a.png {GRAPH} --start end-24h*\n"));
    assert_eq!(site.replies(&line), "481x141\nOK\n");
    assert_eq!(site.rrdtool(&line).stderr, b"");
    let output = fed(site.command(PROGRAM).arg("-"), line.as_bytes());
    assert!(text(&output.stderr).starts_with("WARNING: "), "{output:?}");
}

#[test]
fn one_real_rrdtool_starts_when_needed_and_follows_cd() {
    let site = Site::with_mock();
    let (mut pipe, starts) = (site.converse(), site.root.join("a/starts"));
    for line in [&format!("graph a.png {GRAPH}"), "mkdir a", "cd a", "mkdir b"] {
        assert!(pipe.ask(line).ends_with("OK"));
    }
    assert!(!starts.exists() && !site.root.join("starts").exists());
    assert_eq!(pipe.ask("update 'x y' \\"), "update 'x y' \\ in a\nOK");
    assert_eq!(pipe.ask("cd b"), "OK");
    assert_eq!(pipe.ask("xport DEF:x=sql//y"), "xport DEF:x=sql//y in b\nOK");
    assert_eq!(fs::read_to_string(starts).unwrap(), "started\n");
    assert!(!site.root.join("a/b/starts").exists());
}

#[test]
fn reading_starts_no_real_rrdtool() {
    let site = Site::with_mock();
    let words =
        ["info", "last", "first", "lastupdate", "dump"].map(|word| format!("{word} sys.rrd"));
    let lines = words.into_iter().chain(["fetch sys.rrd MAX -s 1712147000 -e start+1".into()]);
    for line in lines.chain(["list .".into()]) {
        let alone = text(&site.rrdtool(&line).stdout);
        assert!(alone.len() > 5 && !alone.starts_with('['), "{line}: {alone}");
        assert_eq!(site.replies(format!("{line}\r\nquit\r\n")), alone + "OK\n");
    }
    assert!(!site.root.join("starts").exists());
}

/// The whole reply would be gigabytes.
#[test]
fn a_long_reply_starts_at_once_and_ends_with_its_reader() {
    let site = Site::alone();
    let mut command = site.command("rrdtool");
    let mut child = command.arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    writeln!(child.stdin.as_ref().unwrap(), "fetch sys.rrd MAX -s 1712147000 -e 99999999999")
        .unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().take(9);
    assert!(lines.last().unwrap().unwrap().starts_with("1712"));
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_real_rrdtool_may_fail_or_die() {
    let input = "fail x\ncd bin\ncrash x\ntune x\n";
    let (replies, complaints) = Site::with_mock().replies_and_complaints(input);
    let death = format!("running {}: it ended before it had answered", fixture("mock/rrdtool"));
    assert_eq!(replies, format!("ERROR: one\ntwo\nOK\nERROR: {death}\ntune x in bin\nOK\n"));
    assert_eq!(complaints, format!("ERROR: {death}\n"));
}

#[test]
#[ignore = "needs rrdtool"]
fn replies_are_those_of_the_real_rrdtool() {
    let site = Site::alone().before("/usr/bin");
    let xml = text(&site.rrdtool("dump sys.rrd").stdout);
    let input = format!(
        "last no.rrd\nnonsense x\ndump sys.rrd\ngraph a.png {GRAPH}\ncd bin\nfirst ../sys.rrd\n\
         graph - DEF:x=sql//x:a:MAX\nrestore -f - b.rrd\n{xml}\x1A\nlast b.rrd\npwd\n"
    );
    let direct = fed(site.command("/usr/bin/rrdtool").arg("-"), input.as_bytes());
    let direct: String = text(&direct.stdout).lines().map(|l| without_times(l) + "\n").collect();
    assert_eq!(site.replies(input), direct);
}

#[test]
#[ignore = "needs rrdtool and librrdp-perl"]
fn through_rrdp_a_graph_sees_the_update_just_before_it() {
    let program = r#"
        RRDp::start "rrdtool";
        sub ask { RRDp::cmd @_; ${RRDp::read()} }
        ask "create a.rrd -b 1712099700 DS:a:GAUGE:600:U:U RRA:LAST:0.5:1:99";
        for my $n (1..3) {
            my $time = 1712099700 + 300 * $n;
            ask "update a.rrd $time:$n";
            print ask "graph a.png --theme dark -e $time DEF:a=a.rrd:a:LAST PRINT:a:MAX:%.0lf";
        }
        eval { ask "graph a.png LINE:b" };
        print $@ =~ /(ERROR: b is not)/, "\n", ask("last a.rrd"), RRDp::end;
    "#;
    let site = Site::alone().before("/usr/bin");
    let output = site.command("perl").args(["-MRRDp", "-e", program]).output().unwrap();
    let printed = "0x0\n1\n0x0\n2\n0x0\n3\nERROR: b is not\n1712100600\n0";
    assert_eq!(text(&output.stdout), printed, "{}", text(&output.stderr));
}
