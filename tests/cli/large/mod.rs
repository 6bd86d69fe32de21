//! Jobs that are large but ordinary: they are done, in memory that follows the picture's width.
//!
//! `benches/large_limits.py` takes such jobs up to the limits, which needs a release build.

mod collector;
mod deadline;
#[cfg(target_os = "linux")]
mod mapping;
pub mod rrd;

use std::fs;

use crate::sandbox::{Sandbox, text};
use rrd::{Archive, Rrd, noise};

const END: i64 = 1_712_147_400;
const DAY: i64 = 86_400;

/// Runs commands in 150 MB of address space, and gives what they print.
#[track_caller]
fn in_little_memory(sandbox: &Sandbox, script: &str) -> String {
    let output = sandbox.shell(&format!("ulimit -v 150000; set -f; {script}"));
    assert_eq!((text(&output.stderr).as_str(), output.status.code()), ("", Some(0)));
    text(&output.stdout)
}

/// The lines that a graph prints after its size. It ends at [`END`].
#[track_caller]
fn printed(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    sandbox.write("input", format!("graph a.png -e {END} {arguments}\n"));
    let reply = in_little_memory(sandbox, "rrdgraph - <input");
    let mut lines = Vec::from_iter(reply.lines().skip(1).map(str::to_owned));
    assert!(lines.pop().is_some_and(|last| last.starts_with("OK")), "{reply}");
    lines
}

fn many(count: usize, elements: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(elements)).join(" ")
}

/// An hour of rows, one for each second.
fn hour_of_seconds() -> Sandbox {
    let sandbox = Sandbox::new();
    Rrd::new(1, END, &[(1, 3600)])
        .write(&sandbox.path("x.rrd"), |_, time, _| noise(time as u64, 99));
    sandbox
}

/// Writes `0.rrd`, and gives it further names. Each data source has one peak, of 1000 and its number.
fn files_with_peaks(rrd: &Rrd, count: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    let peak = |time| if time == END - 20 * DAY { 1000.0 } else { 1.0 };
    rrd.write(&sandbox.path("0.rrd"), |_, time, source| peak(time) + source as f64);
    for index in 1..count {
        fs::hard_link(sandbox.path("0.rrd"), sandbox.path(&format!("{index}.rrd"))).unwrap();
    }
    sandbox
}

#[test]
fn rows_outside_an_archive_are_never_made() {
    for start in ["e-220d", "e-1y", "e-40y"] {
        let elements = "DEF:a=x.rrd:s0:AVERAGE CDEF:b=a,8,* LINE:b#f00 COMMENT:drawn";
        assert!(printed(&hour_of_seconds(), &format!("-s {start} {elements}")).is_empty());
    }
}

/// Draws a year of both sources of each file.
fn year_of_ports(step: i64, count: usize) {
    let sandbox = files_with_peaks(&Rrd::new(2, END, &[(step, 366 * DAY / step)]), count);
    let elements = many(2 * count, |n| {
        let def = format!("DEF:v{n}={}.rrd:s{}:AVERAGE:reduce=MAX", n / 2, n % 2);
        format!("{def} LINE:v{n}#f00 PRINT:v{n}:MAX:%.0lf")
    });
    assert_eq!(printed(&sandbox, &format!("-s e-1y {elements}")), ["1000", "1001"].repeat(count));
}

#[test]
fn a_year_of_125_files_at_a_minute() {
    year_of_ports(60, 125);
}

#[test]
#[ignore = "reads 2 GB"]
fn a_year_of_40_files_at_ten_seconds() {
    year_of_ports(10, 40);
}

#[test]
fn a_month_of_seconds_in_eight_sources_and_two_archives() {
    let archives = ["AVERAGE", "MAX"].map(|cf| Archive { cf, step: 1, rows: 30 * DAY }).into();
    let sandbox = files_with_peaks(&Rrd { sources: 8, last_update: END, archives }, 1);
    let elements = many(8, |n| {
        format!(
            "DEF:a{n}=0.rrd:s{n}:AVERAGE DEF:m{n}=0.rrd:s{n}:MAX LINE:a{n}#f00 LINE:m{n}#00f \
             PRINT:a{n}:MAX:%.3lf PRINT:m{n}:MAX:%.0lf"
        )
    });
    // A column has 6480 rows.
    let peaks =
        |n: u32| [format!("{:.3}", f64::from(n + 1) + 999.0 / 6480.0), format!("{}", 1000 + n)];
    let expected = Vec::from_iter((0..8).flat_map(peaks));
    assert_eq!(printed(&sandbox, &format!("-s e-30d {elements}")), expected);
}

#[test]
fn exact_statistics_of_a_year_of_16_ports() {
    let sandbox = files_with_peaks(&Rrd::new(2, END, &[(60, 366 * DAY / 60)]), 16);
    let elements = many(32, |n| {
        let def = format!("DEF:v{n}={}.rrd:s{}:AVERAGE", n / 2, n % 2);
        format!("{def} VDEF:t{n}=v{n},TOTAL LINE:v{n}#f00 PRINT:t{n}:%.0lf")
    });
    let totals = [1, 2].map(|level| (level * 365 * DAY + 999 * 60).to_string());
    let found = printed(&sandbox, &format!("--exact-stats -s {} {elements}", END - 365 * DAY));
    assert_eq!(found, Vec::from_iter(totals.into_iter().cycle().take(32)));
}

#[test]
fn six_hundred_ticks_in_a_wide_picture() {
    let ticks = many(600, |n| format!("TICK:a#{n:06}:0.01"));
    let arguments = format!("-s e-1h -w 1800 DEF:a=x.rrd:s0:AVERAGE {ticks}");
    assert!(printed(&hour_of_seconds(), &arguments).is_empty());
}

#[test]
fn ten_thousand_stacked_files() {
    let sandbox = files_with_peaks(&Rrd::new(1, END, &[(7200, 400)]), 10_000);
    let elements = many(10_000, |n| format!("DEF:v{n}={n}.rrd:s0:AVERAGE AREA:v{n}#{n:06}::STACK"));
    sandbox.write("input", format!("graphv a.png -e {END} -s e-10d -A {elements}\n"));
    let reply = in_little_memory(&sandbox, "rrdgraph - <input");
    assert!(reply.contains("value_max = 1.09999"), "{reply}");
}

#[cfg(feature = "prometheus")]
#[test]
#[ignore = "paints for long without optimisation"]
fn a_query_of_a_thousand_noisy_series() {
    use crate::query::servers::{Mock, response};

    for (count, size) in [(1000, ""), (250, "-w 1500 -h 600")] {
        let series = |n: i64| {
            let point = |time: i64| format!(r#"[{time},"{}"]"#, noise((time * n) as u64, 999));
            let points = Vec::from_iter((END - DAY..=END).step_by(60).map(point)).join(",");
            format!(r#"{{"metric":{{"n":"{n}"}},"values":[{points}]}}"#)
        };
        let result = Vec::from_iter((1..=count).map(series)).join(",");
        let body = format!(
            r#"{{"status":"success","data":{{"resultType":"matrix","result":[{result}]}}}}"#
        );
        let (mock, sandbox) = (Mock::always(response("200 OK", body)), Sandbox::new());
        let options = format!("--prometheus {} -e {END} -s e-1d {size}", mock.url);
        let output = sandbox.shell(&format!("rrdgraph query a.png m {options}"));
        assert!(output.status.success(), "{}", text(&output.stderr));
        assert!(sandbox.read("a.png").starts_with(b"\x89PNG"));
    }
}

#[test]
fn an_export_is_written_as_it_is_made() {
    // Steps that share no factor give 20 million rows of a second, and nearly 1 GB.
    let command = format!(
        "rrdgraph xport -e {END} -s e-230d -m 99999999 DEF:a=x.rrd:s0:AVERAGE:step=1000 \
         DEF:b=x.rrd:s0:AVERAGE:step=1001 XPORT:a XPORT:b | head -n 99999 | tail -n 1"
    );
    let last = in_little_memory(&hour_of_seconds(), &command);
    assert_eq!(last, "    <row><v>NaN</v><v>NaN</v></row>\n");
}

#[test]
fn a_lack_of_memory_fails_one_command() {
    let sandbox = hour_of_seconds();
    let line = |more: &str| {
        format!("graph a.png -e {END} -s e-400 DEF:a=x.rrd:s0:AVERAGE LINE:a#f00 {more}\n")
    };
    for greedy in [
        "DEF:b=x.rrd:s0:AVERAGE:start=end-220d".to_owned(),
        format!("DEF:b=x.rrd:s0:AVERAGE:start=end-2d {}", many(200, |n| format!("CDEF:c{n}=b"))),
        "-w 7000 -h 7000".to_owned(),
        "-w 900000 -a SVG".to_owned(),
        "-w 15000 LINE20:500#f00:dashes=0.1".to_owned(),
        format!("-w 30000 {}", "TICK:a#f00:1 ".repeat(999)),
        "LINE:a ".repeat(150_000),
    ] {
        sandbox.write("input", line(&greedy) + &line(""));
        let replies = in_little_memory(&sandbox, "rrdgraph - <input");
        let (first, rest) = replies.split_once('\n').unwrap();
        assert!(first.starts_with("ERROR: out of memory"), "{greedy:.99}: {replies}");
        assert!(rest.starts_with("481x141\nOK"), "{greedy:.99}: {replies}");
    }
}

#[test]
fn a_range_far_beyond_the_archives_costs_no_more_and_has_the_same_numbers() {
    let sandbox = hour_of_seconds();
    let stats = |start: i64, end: i64| {
        let table =
            in_little_memory(&sandbox, &format!("rrdgraph stats x.rrd --json -s {start} -e {end}"));
        serde_json::from_str::<serde_json::Value>(&table).unwrap()["series"][0].take()
    };
    let within = stats(END - 3600, END);
    for (start, end) in [(END - 3650 * DAY, END), (END - 3600, END + 3650 * DAY)] {
        let beyond = stats(start, end);
        for figure in ["min", "average", "max", "last", "p95"] {
            assert_eq!(
                beyond[figure].as_f64().unwrap(),
                within[figure].as_f64().unwrap(),
                "{figure}"
            );
        }
        let seconds = beyond["known"].as_f64().unwrap() * (end - start) as f64;
        assert!((seconds - 3600.0 * within["known"].as_f64().unwrap()).abs() < 1.0, "{seconds}");
    }
    assert!(stats(END - 20 * DAY, END - 10 * DAY)["max"].is_null());
    assert!(stats(END + 10 * DAY, END + 20 * DAY)["max"].is_null());
}
