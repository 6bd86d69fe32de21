//! Within 1 GB of memory and 3 s of processor time, a command is carried out or refused by name.

use std::process::Output;

use crate::sandbox::{Sandbox, repository, text};

const PAINTING: &str = "12000000000 steps of painting";
const COMPUTING: &str = "12000000000 steps of computation";
const ROWS: &str = "125000000 rows in all series";

/// Each is a limit as its refusal words it, and arguments that exceed it. The shell expands them:
/// `many N TEXT` repeats a text, in which `&` counts from 1, and `$FINE` defines `fine`, a series
/// of a million rows.
const REFUSED: &[(&str, &str)] = &[
    ("1000000 pixels on a side", "-w 2000000000"),
    ("1000000 pixels on a side", "-h 9223372036854775807 -a SVG"),
    ("1000000 pixels on a side", "-L 2000000000"),
    ("250000000 pixels in a picture", "-w 16000 -h 16000"),
    ("250000000 pixels in a picture", "--zoom 65"),
    ("10000 options", "-$(many 20000 E)"),
    ("100 for the zoom", "--zoom 1000"),
    ("1000 points for a font", "--font TITLE:1e6: -t a"),
    ("2000 pixels in a font's size", "-P -t '<span size=\"99999999\">a</span>'"),
    ("100 markup tags inside one another", "-P -t $(many 200 '<b>')"),
    ("100000 lines in the time grid", "-s -10y -x SECOND:1:SECOND:1:SECOND:1:0:%S"),
    ("125000000 columns in all plots", "-w 30000 $(many 5000 'LINE:a ')"),
    ("1000000 bytes of text", "-w 30000 -s -9000 -x SECOND:1:SECOND:1:SECOND:1:0:%190Y -a SVG"),
    ("1000000 bytes of text", "-l 0 -u 2e4 -r -y 1:1 --left-axis-format %99lf"),
    ("1000000 bytes of text", "$(many 6000 'GPRINT:a:MAX:%190lf ')"),
    ("500 bytes in the format", "-y 1e3:1 --right-axis 1:0 --right-axis-format $(many 9999 a)%lf"),
    (PAINTING, "-w 7000 -h 7000 $(many 600 'AREA:1e9#f008 ')"),
    (PAINTING, "-w 7000 -h 7000 $(many 200 'LINE9999:a#f008 ')"),
    (PAINTING, "-w 30000 -h 2000 -l 0 -u 9e4 -r -y 1:100"),
    (PAINTING, "-w 3000 -h 3000 -n AXIS:900: -L 1 -x MINUTE:1:DAY:1:MINUTE:1:0:%T"),
    (PAINTING, "-w 30000 $(many 99 'LINE20:a#f00:dashes=0.1 ')"),
    ("4000000 edges in the outline of a shape", "-w 30000 LINE20:a#f00:dashes=0.1"),
    ("1000 lengths in a dash pattern", "LINE:a#f00:dashes=$(many 1000 1,)1"),
    (ROWS, "-s -400 DEF:b=rrd/sec.rrd:ping:AVERAGE:start=-40y"),
    (ROWS, "-Z DEF:b=absent:x:MAX:step=1:start=-40y -s -400"),
    (ROWS, "-s -10y DEF:b=rrd/odd.rrd:a:MAX CDEF:c=a,b,+"),
    (ROWS, "-s -400 -Z $(many 50 'DEF:b&=rrd/sec.rrd:x&:AVERAGE:start=-1y ')"),
    (ROWS, "$FINE $(many 200 'CDEF:c&=fine ')"),
    ("100000 values on the RPN stack", "CDEF:b=a$(many 40 ,DEPTH,COPY)"),
    ("100000 shifts in a prediction", "CDEF:b=300,-1e9,600,a,PREDICT"),
    (COMPUTING, "$FINE CDEF:b=300,-90000,600,fine,PREDICT"),
    (COMPUTING, "$FINE CDEF:b=fine,500000,TREND"),
    (COMPUTING, "-Z $(many 3000 'DEF:b&=rrd/net.rrd:x&:MAX:step=& ')"),
    (COMPUTING, "$FINE $(many 5000 'VDEF:v&=fine,95,PERCENT ')"),
    (COMPUTING, "$FINE $(many 15000 'PRINT:fine:MAX:%lf ')"),
    ("1000000000 bytes in an export", "-a JSON $FINE $(many 50 'LINE:fine ')"),
    (
        "1000000000 bytes in an export",
        "-a XML -x DAY:1:DAY:1:DAY:1:0:%190Y $FINE $(many 30 'LINE:fine ')",
    ),
];

/// Arguments that look as if they could exceed a limit, and are drawn.
const DRAWN: &[&str] = &[
    "--y-grid 1e-9:1",
    "LINE:a#f00:dashes=0.0001",
    "-s -40y --step 1",
    "DEF:b=rrd/sec.rrd:ping:AVERAGE:step=1:start=-40y",
    "LINE1e9:a#f00",
    "-E LINE30000:a#f008",
    "--border 2000000000",
    "-T 1e-300 'COMMENT:a\\tb'",
    "TICK:a#f00:1e308 AREA:a#f00#00f:gradheight=1e308",
    "-l 0 -u 1e-300 -r -E LINE2:a#f00",
    "SHIFT:a:9223372036854775807",
];

fn capped(sandbox: &Sandbox, command: &str) -> Output {
    sandbox.shell(&format!(
        "many() {{ seq $1 | sed \"s|.*|$2|\" | tr -d '\\n'; }}
        FINE='-s -12d -Z DEF:p=absent:x:MAX:step=3000 DEF:q=absent:x:MAX:step=3001 CDEF:fine=p,q,+'
        ulimit -v 1000000; ulimit -t 3; set -f; {command}"
    ))
}

fn graph(arguments: &str) -> Output {
    let command = format!("rrdgraph graph - DEF:a=rrd/net.rrd:in:AVERAGE LINE:a#c00 {arguments}");
    capped(&Sandbox::new(), &command)
}

fn check_refused(output: &Output, message: &str) -> Result<(), String> {
    let complaint = text(&output.stderr);
    let is_refusal = output.status.code() == Some(1) && complaint.contains(message);
    if is_refusal { Ok(()) } else { Err(format!("{}: {complaint:.200}", output.status)) }
}

#[test]
fn what_exceeds_a_limit_is_refused_by_its_name() {
    let misses = REFUSED.iter().filter_map(|(limit, arguments)| {
        let miss = check_refused(&graph(arguments), &format!("ERROR: over the limit of {limit}"));
        Some(format!("{arguments}: {}\n", miss.err()?))
    });
    assert_eq!(misses.collect::<String>(), "");
}

/// At the usual effort, counting this many would take a debug build too long.
#[test]
fn ticks_are_counted_by_their_marks() {
    let mut limits = rrdgraph::Limits::default();
    limits.effort = 0.001;
    let context = rrdgraph::Context::pinned(1_712_147_696).with_limits(limits);
    let ticks_of = |rpn: &str| {
        let file = repository("golden/rrd/net.rrd");
        let head =
            ["-".to_owned(), format!("DEF:a={}:in:MAX", file.display()), format!("CDEF:b={rpn}")];
        let ticks = std::iter::repeat_n("TICK:b#c00:1".to_owned(), 100);
        rrdgraph::graph(head.into_iter().chain(ticks), &context).map_err(|error| error.to_string())
    };
    assert_eq!(ticks_of("a").unwrap_err(), "over the limit of 30000 marks in all TICKs");
    assert!(ticks_of("a,4e6,GT").unwrap().image().is_some());
}

#[test]
fn what_only_looks_huge_is_drawn() {
    for arguments in DRAWN {
        let output = graph(arguments);
        assert!(output.status.success(), "{arguments}: {}", text(&output.stderr));
        assert!(output.stdout.starts_with(b"\x89PNG"), "{arguments}");
    }
}

#[test]
fn a_count_in_the_input_is_not_trusted() {
    check_refused(&graph("CDEF:b=a,2000000000,COPY"), "RPN stack underflow").unwrap();

    // Where the head of this file has its counts, and its first archive its rows.
    let sandbox = Sandbox::new();
    for (at, count, message) in [
        (24, 1 << 30, "reached EOF"),
        (32, 1 << 30, "reached EOF"),
        (128 + 3 * 120 + 24, 1_u64 << 60, "is damaged"),
    ] {
        let mut file = std::fs::read(sandbox.path("rrd/arch/amd64.rrd")).unwrap();
        file[at..at + 8].copy_from_slice(&count.to_le_bytes());
        std::fs::write(sandbox.path("lying.rrd"), file).unwrap();
        let command = "rrdgraph xport DEF:a=lying.rrd:g:AVERAGE XPORT:a";
        check_refused(&capped(&sandbox, command), message).unwrap();
    }
}

#[test]
fn pipe_mode_outlives_the_longest_lines() {
    let sandbox = Sandbox::new();
    let start = "graph a.png DEF:a=rrd/net.rrd:in:AVERAGE LINE:a#c00";
    let lines = [" a".repeat(1 << 20), "a".repeat(9 << 20), String::new()];
    let input = lines.map(|rest| format!("{start}{rest}\n")).concat();
    std::fs::write(sandbox.path("input"), input).unwrap();
    let replies = text(&capped(&sandbox, "rrdgraph - <input").stdout);
    let expected = "ERROR: over the limit of 200000 arguments\n\
                    ERROR: over the limit of 8388608 bytes in a line\n481x141\nOK";
    assert!(replies.starts_with(expected), "{replies}");
}
