//! `--against`, with Debian's rrdtool.

use super::*;

const LINES: &str = "\
out/day.png --title 'Größe' $X AREA:x#0c0:Load GPRINT:x:MAX:%.1lf PRINT:x:AVERAGE:%lf
graph week.png --start end-1w --end 1712147400 --font LEGEND:9:Serif $X LINE2:x#00c:Load
graph month.png --start -1month $X LINE:x#00c
graphv - --start -2h $X TICK:x#f00:0.1:Up
vector.svg $X AREA:x#0c0
graph vector.pdf --imgformat PDF $X AREA:x#0c0
table.csv --start -1h $X LINE:x#000:Load
xport --start -1h $X XPORT:x:Load
fetch rrd/sys.rrd MAX --start -1h -r 30m --align-start
info rrd/sys.rrd
dump rrd/sec.rrd sec.xml
/usr/bin/rrdtool graph cron.png \\
\t$X \\
\tLINE:x#000";

#[test]
fn rrdgraph_is_no_peer_of_its_own() {
    let folder = suite("a.png $X LINE:x#c00");
    symlink(PROGRAM, folder.path("rrdtool")).unwrap();
    for program in ["./rrdtool", "rrdgraph"] {
        let (status, printed) = test(&folder, &format!("--against {program}"));
        assert!(status == 2 && printed.contains("is not a real rrdtool"), "{printed}");
    }
}

#[test]
#[ignore = "needs rrdtool"]
fn a_move_is_checked_in_one_command_as_often_as_wanted() {
    let folder = suite(LINES);
    for variables in ["", "TZ=Asia/Tokyo RRD_DEFAULT_FONT=Serif", "RRDGRAPH_NOW="] {
        let script = format!("{variables} rrdgraph test graphs.txt --against rrdtool");
        let (status, printed) = shell(&folder, &script);
        assert!(status == 0 && printed.ends_with(" results: all the same\n"), "{printed}");
        assert!(printed.contains("WARNING: line 5: compared as PNG, not as SVG"), "{printed}");
    }
    assert_eq!(shell(&folder, "ls | xargs").1, "graphs.txt rrd\n");
}

#[test]
#[ignore = "needs rrdtool"]
fn a_line_that_fails_in_both_programs_is_trouble() {
    let folder = suite("rrdtool graph a.png DEF:x=$D/a.rrd:a:MAX LINE:x#000\nb.png $X LINE:x#000");
    let (status, printed) = test(&folder, "--against rrdtool");
    assert_eq!(status, 2, "{printed}");
    assert!(printed.contains("it fails in both programs: opening '$D/a.rrd'"), "{printed}");
}

#[test]
#[ignore = "needs rrdtool"]
fn what_rrdtool_does_otherwise_fails() {
    for line in [
        "a.png --theme dark $X LINE:x#c00",
        "a.png --like debian13 $X LINE:x#c00:Load",
        "a.svg --like debian13 $X LINE:x#c00:Load",
    ] {
        let (status, printed) = test(&suite(line), "--against rrdtool --quiet");
        assert!(status == 1 && printed.starts_with("line 1: a."), "{line}: {printed}");
    }
    // A peer that only draws another picture.
    let folder = suite("a.png $X LINE:x#c00\nb.pdf $X LINE:x#c00");
    folder
        .write("other", "#!/bin/sh\n[ $# = 1 ] || set -- \"$@\" -c GRID#00f\nexec rrdtool \"$@\"");
    let (_, printed) = shell(&folder, "chmod +x other; rrdgraph test graphs.txt --against ./other");
    assert!(printed.ends_with("4 results: 2 same, 2 different\n"), "{printed}");
}
