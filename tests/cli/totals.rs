//! `--per`, `reduce=TOTAL` and `xport --csv`, beside a few plain lines over the rows.

use crate::large::rrd::{Rrd, noise};
use crate::sandbox::{Sandbox, first_error, text};

/// The start of 2024, and a little after its end.
const YEAR: (i64, i64) = (1_704_067_200, 1_735_900_200);

/// Each has its offset in winter and in summer, and the instants of 2024 at which it changes.
const ZONES: [(&str, [i64; 2], [i64; 2]); 4] = [
    ("Europe/Berlin", [3600, 7200], [1_711_846_800, 1_729_990_800]),
    ("America/St_Johns", [-12_600, -9000], [1_710_048_600, 1_730_608_200]),
    // Here midnight is skipped in spring, and comes twice in autumn.
    ("America/Havana", [-18_000, -14_400], [1_710_046_800, 1_730_610_000]),
    ("Asia/Kathmandu", [20_700; 2], [1_711_846_800, 1_729_990_800]),
];

/// Each with the most seconds that a range reaches from a change of the clocks.
const UNITS: [(&str, i64); 5] =
    [("hour", 9000), ("day", 300_000), ("week", 999_999), ("month", 2_500_000), ("year", 9000)];

/// The step of the rows, which divides every offset.
const STEP: i64 = 900;

fn value(_step: i64, time: i64, _source: usize) -> f64 {
    noise(time as u64, 400)
}

/// A number that is the same throughout a period, and differs in the next.
fn period_of(time: i64, offset: i64, unit: &str) -> i64 {
    const MONTHS: [i64; 13] = [0, 31, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335, 366];
    let wall = time + offset - YEAR.0;
    match unit {
        "hour" => time - wall.rem_euclid(3600),
        "day" => wall / 86_400,
        // 2024 began on a Monday, and weeks begin on Sunday in the C locale.
        "week" => (wall / 86_400 + 1) / 7,
        "year" => wall.div_euclid(366 * 86_400),
        _ => MONTHS.partition_point(|&first| first <= wall / 86_400) as i64,
    }
}

fn run(sandbox: &Sandbox, arguments: &str) -> (String, String) {
    let output = sandbox.shell(&format!("set -f; rrdgraph {arguments}"));
    assert!(output.status.success(), "{arguments}: {}", text(&output.stderr));
    (text(&output.stdout), text(&output.stderr))
}

#[test]
fn periods_are_those_of_the_local_calendar() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(20));
    Rrd::new(1, YEAR.1, &[(STEP, 36_000)]).write(&sandbox.path("x.rrd"), value);
    for (zone, offsets, changes) in ZONES {
        for (unit, reach) in UNITS {
            for change in changes {
                let (start, end) = (change - random.i64(1..reach), change + random.i64(1..reach));
                let offset = |time| offsets[usize::from((changes[0]..changes[1]).contains(&time))];
                let period = |&time: &i64| period_of(time, offset(time), unit);
                let times = Vec::from_iter((YEAR.0 - 86_400..YEAR.1).step_by(STEP as usize));
                let periods = times.chunk_by(|a, b| period(a) == period(b));
                let line = |rows: &[i64]| {
                    let all = rows.iter().map(|&time| value(STEP, time, 0));
                    let known: Vec<f64> = all.filter(|it| !it.is_nan()).collect();
                    let (sum, most) =
                        (known.iter().sum::<f64>(), known.iter().fold(0.0, |a, b| b.max(a)));
                    let mark = if known.len() < rows.len() { "e + a + m" } else { "" };
                    let (total, average) = (sum * STEP as f64, sum / known.len() as f64);
                    format!("{},{total},{average},{most},{mark}", rows.len() as i64 * STEP)
                };
                let overlaps = |rows: &&[i64]| rows[0] < end && start < rows[rows.len() - 1] + STEP;
                let expected = Vec::from_iter(periods.filter(overlaps).map(line));

                let arguments = format!(
                    "xport --csv --per {unit} --timezone {zone} -s {start} -e {end} \
                     DEF:e=x.rrd:s0:AVERAGE:reduce=TOTAL DEF:a=x.rrd:s0:AVERAGE DEF:m=x.rrd:s0:MAX \
                     CDEF:s=a,POP,STEPWIDTH XPORT:s:s XPORT:e XPORT:a XPORT:m"
                );
                let (csv, warnings) = run(&sandbox, &arguments);
                let cells = |line: &str| line.splitn(3, ',').last().unwrap().replace("s + ", "");
                assert_eq!(Vec::from_iter(csv.lines().skip(1).map(cells)), expected, "{arguments}");
                assert_eq!(warnings, "");
            }
        }
    }
}

/// A kilowatt in the fine archive, which has the last two and a half days, and two in the coarse.
fn meter() -> Sandbox {
    let sandbox = Sandbox::new();
    let watts = |step, _, _| if step == 300 { 1000.0 } else { 2000.0 };
    Rrd::new(1, 1_711_965_600, &[(300, 720), (7200, 900)]).write(&sandbox.path("x.rrd"), watts);
    sandbox
}

const DAYS: &str = "--timezone Europe/Berlin --per day -s 2024-03-29 -e 2024-04-03 \
                    DEF:j=x.rrd:s0:AVERAGE:reduce=TOTAL CDEF:kwh=j,3.6e6,/";

#[test]
fn each_period_comes_from_the_finest_archive_that_covers_it() {
    let (csv, warnings) = run(&meter(), &format!("xport --csv {DAYS} XPORT:kwh:kWh"));
    assert_eq!(
        csv,
        "start,end,kWh,partial\n\
         2024-03-29T00:00:00+01:00,2024-03-30T00:00:00+01:00,48,\n\
         2024-03-30T00:00:00+01:00,2024-03-31T00:00:00+01:00,24,\n\
         2024-03-31T00:00:00+01:00,2024-04-01T00:00:00+02:00,23,\n\
         2024-04-01T00:00:00+02:00,2024-04-02T00:00:00+02:00,12,kWh\n\
         2024-04-02T00:00:00+02:00,2024-04-03T00:00:00+02:00,,\n"
    );
    let shared = "WARNING: up to 2024-03-30 00:00 CET, 'x.rrd' has only rows of 7200 s or more";
    assert!(warnings.starts_with(shared), "{warnings}");
}

#[test]
fn every_document_marks_a_partial_period() {
    let (sandbox, elements) = (meter(), format!("{DAYS} XPORT:kwh"));
    let json = run(&sandbox, &format!("xport --json {elements}")).0;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["data"][3].to_string(), r#"["1712008800",12.0]"#);
    assert_eq!(json["partial"].to_string(), "[[false],[false],[false],[true],[false]]");
    let xml = run(&sandbox, &format!("xport {elements}")).0;
    assert_eq!(xml.matches("partial").count(), 1);
    assert!(xml.contains(r#"<t>1712008800</t><v partial="true">1.2000000000e+01</v>"#), "{xml}");
    let csv = run(&sandbox, &format!("graph - -a CSV {elements}")).0;
    assert!(csv.contains("1712008800,\"1.2000000000e+01\",\"kwh\"\r\n"), "{csv}");
}

#[test]
fn a_total_is_the_same_from_amounts_and_from_rates() {
    let arguments = format!(
        "graph out.png {DAYS} VDEF:sum=kwh,TOTAL DEF:w=x.rrd:s0:AVERAGE VDEF:joules=w,TOTAL \
         CDEF:all=joules,3.6e6,/ VDEF:low=kwh,MINIMUM PRINT:sum:%lg PRINT:all:%lg PRINT:low:%F:strftime"
    );
    assert_eq!(run(&meter(), &arguments).0, "0x0\n107\n107\n2024-04-02\n");
    let shifted = meter().shell(&format!("rrdgraph xport {DAYS} SHIFT:j:86400 XPORT:j"));
    assert!(first_error(&shifted).contains("SHIFT cannot be used with --per"));
}

#[test]
fn csv_has_every_row_and_keeps_text_text() {
    let sandbox = Sandbox::new();
    let csv = |options: &str| {
        let elements = "DEF:a=rrd/sys.rrd:load:AVERAGE CDEF:b=a,POP,0.000025,1,* XPORT:b:=1,2";
        run(&sandbox, &format!("xport --csv -s e-1d -e 1712145600 {options} {elements}")).0
    };
    let head = "time,\"'=1,2\"\n2024-04-02T13:00:00+00:00,0.000025\n";
    assert!(csv("-S 3600").starts_with(head), "{}", csv("-S 3600"));
    Rrd::new(1, 1_712_145_600, &[(10, 9000), (600, 999)]).write(&sandbox.path("x.rrd"), value);
    let rows = |options: &str| {
        let arguments =
            format!("xport -s e-1d -e 1712145600 {options} DEF:a=x.rrd:s0:AVERAGE XPORT:a");
        run(&sandbox, &arguments).0.lines().count() - 1
    };
    assert_eq!([rows("--csv"), rows("--csv -m 144")], [8640, 144]);
}

#[test]
fn a_cdef_of_nothing_but_itself_is_unknown() {
    let sandbox = Sandbox::new();
    let command = "graph out.png DEF:a=rrd/net.rrd:in:AVERAGE LINE:a#00f";
    let (printed, warnings) =
        run(&sandbox, &format!("{command} CDEF:b=b,10,* LINE:b#f00 PRINT:b:MAX:%lf"));
    assert_eq!(printed, "481x141\n-nan\n");
    assert_eq!(warnings, "WARNING: CDEF:b is made from nothing but itself, so it is unknown\n");
    let with_it = sandbox.read("out.png");
    run(&sandbox, command);
    assert!(with_it == sandbox.read("out.png"));
}

#[test]
fn a_mark_follows_its_period_into_the_results_that_use_it() {
    // Of the five days the fourth is partly known, and the fifth not at all.
    let marks = |expression: &str| {
        let csv = run(&meter(), &format!("xport --csv {DAYS} 'CDEF:c={expression}' XPORT:c")).0;
        String::from_iter(
            csv.lines().skip(1).map(|line| if line.ends_with('c') { 'x' } else { '-' }),
        )
    };
    assert_eq!(marks("kwh,2,*"), "---x-");
    assert_eq!(marks("kwh,0,ADDNAN"), "---xx");
    assert_eq!(marks("PREV(kwh)"), "----x");
    assert_eq!(marks("kwh,PREV(kwh),ADDNAN"), "---xx");
}
