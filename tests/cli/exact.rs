//! `--exact-stats`, beside a few plain lines over the rows.

use crate::large::rrd::{Rrd, noise};
use crate::sandbox::{Sandbox, text};

const END: i64 = 1_712_147_400;

fn value(_step: i64, time: i64, source: usize) -> f64 {
    noise(time as u64 * 2 + source as u64, 20)
}

/// The numbers that a command prints, and its warnings.
fn printed(sandbox: &Sandbox, arguments: &str) -> (Vec<f64>, String) {
    let output =
        sandbox.shell(&format!("set -f; rrdgraph graph out.png --exact-stats {arguments}"));
    assert!(output.status.success(), "{arguments}: {}", text(&output.stderr));
    let numbers = text(&output.stdout).lines().skip(1).map(|it| it.parse().unwrap()).collect();
    (numbers, text(&output.stderr))
}

/// Asks for statistics of a CDEF that itself uses one, and works them out row by row.
fn check(sandbox: &Sandbox, step: i64, (start, end): (i64, i64), width: u32) {
    let rows = (start / step * step..end).step_by(step as usize);
    let seconds = |time: i64| ((time + step).min(end) - time.max(start)) as f64;
    let least = rows.clone().map(|time| value(step, time, 0)).fold(f64::NAN, f64::min);
    let sum = |time| value(step, time, 0) + value(step, time, 1) - least;
    let known: Vec<_> = rows.map(|t| (sum(t), seconds(t))).filter(|it| !it.0.is_nan()).collect();
    let total: f64 = known.iter().map(|(value, seconds)| value * seconds).sum();
    let average = total / known.iter().map(|it| it.1).sum::<f64>();
    let mut sorted = Vec::from_iter(known.iter().map(|it| it.0));
    sorted.sort_by(f64::total_cmp);
    let percentile = sorted[(95.0 * (sorted.len() - 1) as f64 / 100.0).round() as usize];
    let (most, last) = (sorted[sorted.len() - 1], known[known.len() - 1].0);

    let arguments = format!(
        "-s {start} -e {end} -w {width} DEF:a=x.rrd:s0:AVERAGE DEF:b=x.rrd:s1:AVERAGE \
         VDEF:least=a,MINIMUM CDEF:c=a,b,+,least,- VDEF:t=c,TOTAL CDEF:half=t,2,/ \
         VDEF:p=c,95,PERCENTNAN PRINT:half:%.9lf PRINT:c:AVERAGE:%.9lf PRINT:p:%lf \
         PRINT:c:MAX:%lf PRINT:c:LAST:%lf"
    );
    let (found, warnings) = printed(sandbox, &arguments);
    let expected = [total / 2.0, average, percentile, most, last];
    let is_near = |(a, b): (&f64, f64)| (a - b).abs() <= 1e-8;
    assert!(found.iter().zip(expected).all(is_near), "{arguments}: {found:?}, not {expected:?}");
    assert_eq!((found.len(), warnings.as_str()), (expected.len(), ""));
}

#[test]
fn statistics_cover_the_range_and_no_more() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(17));
    Rrd::new(2, END, &[(300, 3000), (7200, 500)]).write(&sandbox.path("x.rrd"), value);
    for _ in 0..30 {
        let grain = random.choice([1, 300]).unwrap();
        let end = END - random.i64(0..9000) / grain * grain;
        let start = end - random.i64(1500..800_000) / grain * grain;
        check(&sandbox, 300, (start, end), random.u32(10..2000));
    }
}

#[test]
fn a_range_of_many_slices_adds_up() {
    let sandbox = Sandbox::new();
    Rrd::new(2, END, &[(7, 400_000)]).write(&sandbox.path("x.rrd"), value);
    check(&sandbox, 7, (END - 2_700_001, END - 30), 400);
}

#[test]
fn an_hour_has_3600_seconds() {
    let seconds = |range: &str, key: &str, more: &str| {
        let arguments = format!(
            "{range} DEF:a=rrd/net.rrd:in:AVERAGE{key} {more} CDEF:o=a,a,EQ VDEF:t=o,TOTAL PRINT:t:%.0lf"
        );
        printed(&Sandbox::new(), &arguments).0
    };
    assert_eq!(seconds("-s 1712138400 -e 1712142000", "", ""), [3600.0]);
    assert_eq!(seconds("-s 1712138410 -e 1712138430", "", ""), [20.0]);
    assert_eq!(seconds("-s 1712138500 -e s+1h", ":step=900", ""), [3600.0]);
    assert_eq!(seconds("-s 1712138500 -e s+1h", ":start=end-2h", "SHIFT:a:600"), [7200.0]);
}

#[test]
fn a_coarser_archive_is_named() {
    let sandbox = Sandbox::new();
    Rrd::new(1, END, &[(300, 288), (7200, 500)]).write(&sandbox.path("x.rrd"), value);
    let warnings =
        |start| printed(&sandbox, &format!("-s {start} DEF:a=x.rrd:s0:AVERAGE PRINT:a:MAX:%lf")).1;
    assert_eq!(warnings(END - 86_400), "");
    assert_eq!(
        warnings(END - 86_401),
        "WARNING: up to 2024-04-02 14:00 UTC, 'x.rrd' has only coarse rows, so its extremes and \
         percentiles are estimates\n"
    );
}
