//! Files as users bring them, each against the result that its rows give by hand.

use std::os::unix::fs::symlink;

use super::{legend, printed, refusal};
use crate::sandbox::{Sandbox, repository, text};

pub fn with_files() -> Sandbox {
    let sandbox = Sandbox::new();
    symlink(repository("tests/files"), sandbox.path("f")).unwrap();
    sandbox
}

/// An export's headings, and its rows as `MM-DDTHH:MM=value,value`. Marks and ends are left out.
#[track_caller]
fn exported(sandbox: &Sandbox, arguments: &str) -> [String; 2] {
    let table = printed(sandbox, &format!("rrdgraph xport --csv --quiet {arguments}"));
    let headings = Vec::from_iter(table.lines().next().unwrap().split(','));
    let is_value = |place: &usize| {
        !["time", "start", "end", "partial", "estimated"].contains(&headings[*place])
    };
    let values = |line: &str| {
        Vec::from_iter(
            line.split(',').enumerate().filter(|(place, _)| is_value(place)).map(|(_, cell)| cell),
        )
        .join(",")
    };
    let rows = table
        .lines()
        .skip(1)
        .map(|line| format!("{}={}", &line[5..16], values(line)).replace("T00:00=", "="));
    [values(table.lines().next().unwrap()), Vec::from_iter(rows).join(" ")]
}

#[test]
fn each_shape_gives_its_rows() {
    let sandbox = with_files();
    for (arguments, headings, rows) in [
        ("dates-alone/pv.csv --per day", "PV sum (kWh)", "09-01=50 09-02=10 09-03=30"),
        ("months/monthly.csv --per month", "kWh sum", "01-01=1 02-01=2 03-01=3"),
        ("amounts/quarters.csv --per day", "Consumption sum (kWh)", "01-01=24 01-02=48"),
        (
            "amounts/quarters.csv --per day --as level",
            "Consumption average (kWh)",
            "01-01=0.25 01-02=0.5",
        ),
        (
            "readings/readings.csv --per month",
            "Reading increase (kWh)",
            "02-01=100 03-01=200 04-01=300",
        ),
        ("last-changed/history.csv --per day", "sensor.heater_power average", "05-01=250"),
        ("long-2/meter.csv --per day", "Offtake sum (kWh),Injection sum (kWh)", "05-13=6,0.8"),
        (
            "long/history.csv:sensor.den_pressure",
            "sensor.den_pressure",
            "05-01T00:30=1010 05-01T01:30=1012 05-01T02:30=1014",
        ),
        ("start-end/usage.csv:usage --per day", "USAGE sum (kWh)", "05-01=3 05-02=12"),
        ("interval-cell/usage.csv", "Usage (kWh)", "05-01=1 05-01T01:00=2 05-01T02:00=3"),
        ("interval-cell-2/sun.csv", "GHI", "05-01T12:00=14 05-01T12:01=14.1 05-01T12:02=14.2"),
        ("split-date/sun.csv -e 2021-06-15T11:00", "GHI", "06-15T09:30=100 06-15T10:30=200"),
        ("day-rows/giorni.csv -e 2024-05-13T12:00", "value", "05-13=0.1 05-13T06:00=0.2"),
        (
            "second-table/sar.csv -e 2024-05-01T10:15",
            "%user,%idle,runq-sz,plist-sz,ldavg-1",
            "05-01T10:10=2,98,3,900,0.5",
        ),
        ("id-column/usage.csv --per day", "Usage sum", "05-13=2.6"),
        ("column-number/n.csv:2", "a", "05-01=1 05-01T01:00=3"),
        (
            "perfmon-names/log.csv",
            "Process(web) Private Bytes,Process(db) Private Bytes",
            "05-13T11:00=100,200 05-13T11:00=110,210",
        ),
        ("growing/cut-value.csv:a", "a", "03-01T10:00=1500 03-01T10:01=1510 03-01T10:02=1520"),
        ("zones/tide.csv --timezone Asia/Tokyo", "Level (ft)", "04-03T21:00=1.5 04-03T22:00=2.5"),
        ("zones/logger.csv", "Temp (°C)", "04-13T17:00=1.5 04-13T18:00=2.5"),
        ("zones/manila.csv --timezone Asia/Manila", "v", "04-03T12:00=1 04-03T13:00=2"),
        (
            "zones/twice.csv --timezone Europe/Berlin -s 2024-10-27T00:30Z",
            "v",
            "10-27T02:30=3 10-27T02:00=4 10-27T02:30=5 10-27T03:00=6",
        ),
        ("spellings/dots.csv -s 2024-03-13T14:30:30", "W", "03-13T14:30=3 03-13T14:30=4"),
        (
            "unpadded-time/sensors.CSV",
            "CPU (°C)",
            "08-13T13:58=45 08-13T13:58=46 08-13T13:59=47 08-13T13:59=48 08-13T13:59=49",
        ),
        ("yyyymmddhh/hourly.txt -e 2024-03-01T02:00", "TT_TU,RF_TU", "03-01=4,80 03-01T01:00=5,80"),
        (
            "prefixes/panel.csv",
            "eth0 (B/s)",
            "05-01T10:00=812000 05-01T10:01=1200000 05-01T10:02=990000",
        ),
        ("sentinel/daily.txt --per month", "TMK average", "03-01=5"),
        ("unit/em.csv:2", "Active energy (A) (Wh)", "05-01=30.7 05-01T00:10=0.78 05-01T00:20=33"),
    ] {
        assert_eq!(
            exported(&sandbox, &format!("f/csv-{arguments}")),
            [headings, rows],
            "{arguments}"
        );
    }
    assert_eq!(exported(&sandbox, "f/csv-months/yearly.csv")[1].split(' ').count(), 70);
    assert_eq!(
        legend(&sandbox, "f/csv-subsecond/results.jtl"),
        ["elapsed", "100.00", "140.00", "900.00", "100.00"]
    );
}

#[test]
fn what_cannot_be_told_is_named() {
    let sandbox = with_files();
    for (arguments, words) in [
        ("csv-spellings/short-year.csv", "--csv-dates"),
        ("csv-dstat/dstat.csv", "year is missing"),
        ("csv-unit/em.csv --per day", "--csv-stamp"),
        ("xml-dump/load.xml", "an XML dump of one; rrdtool restore"),
    ] {
        assert!(
            refusal(&sandbox, &format!("rrdgraph out.png f/{arguments}")).contains(words),
            "{arguments}"
        );
    }
    let growing = sandbox.shell("rrdgraph out.png f/csv-growing/cut-time.csv");
    assert!(text(&growing.stderr).contains("line 5: '170928738' is half written"));
}

#[test]
fn the_cost_follows_the_points_and_not_the_range() {
    let sandbox = with_files();
    for file in ["six.csv", "typo.csv", "wide100.csv"] {
        printed(
            &sandbox,
            &format!(
                "ulimit -v 100000; rrdgraph out.png f/csv-uneven/{file}; rrdgraph out.csv f/csv-uneven/{file}; rm out.csv"
            ),
        );
    }
}

/// A meter that is read at odd times and once begins again, against a count of each second's share.
#[test]
fn a_meters_increase_is_shared_out_by_time() {
    const START: i64 = 1_709_251_200;
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(2));
    let (mut time, mut reading, mut days) = (START, 9000.0, [0.0; 60]);
    let mut table = format!("time,Meter reading (kWh)\n{time},{reading}\n");
    for row in 0..80 {
        let (seconds, used) = (random.i64(1000..50_000), f64::from(random.u8(1..)));
        (time..time + seconds)
            .for_each(|second| days[((second - START) / 86_400) as usize] += used / seconds as f64);
        (time, reading) = (time + seconds, if row == 40 { used } else { reading + used });
        table += &format!("{time},{reading}\n");
    }
    sandbox.write("meter.csv", table);
    for source in [
        "meter.csv".to_owned(),
        format!("-s {START} -e {time} DEF:m=meter.csv:2:AVERAGE:reduce=INCREASE XPORT:m"),
    ] {
        let found = printed(&sandbox, &format!("rrdgraph xport --csv --quiet --per day {source}"));
        assert!(
            found.lines().next().unwrap().ends_with(",partial,estimated")
                && found.lines().count() > 20
        );
        for (line, expected) in found.lines().skip(1).zip(days) {
            assert!(
                (line.split(',').nth(2).unwrap().parse::<f64>().unwrap() - expected).abs() < 1e-6,
                "{line}"
            );
        }
    }
}

#[test]
fn a_peak_is_plain_and_the_statistics_are_the_same_at_any_width() {
    let sandbox = Sandbox::new();
    let row = |n: i64| {
        format!(
            "{},{}\n",
            1_709_251_200 + n,
            Vec::from_iter(
                (0..8)
                    .map(|column| if n == 23_456 && column == 5 {
                        200
                    } else {
                        10 + column + n % 3
                    })
                    .map(|it| it.to_string())
            )
            .join(",")
        )
    };
    sandbox.write(
        "a.csv",
        format!("time,a,b,c,d,e,f,g,h\n{}", String::from_iter((0..50_000).map(row))),
    );
    for (width, theme) in [(120, "light"), (799, "dark"), (1500, "light")] {
        assert_eq!(
            legend(&sandbox, &format!("a.csv -w {width}"))[25..30],
            ["f", "15.00", "16.00", "200.00", "16.00"]
        );
        printed(
            &sandbox,
            &format!("rrdgraph out.png a.csv -w {width} -h 100 --only-graph --theme {theme}"),
        );
        let picture = crate::sandbox::load_picture(sandbox.path("out.png"));
        let level = |x: u32, y: u32| {
            let linear = picture
                .pixel(x, y)
                .unwrap()
                .map(|byte| ((f64::from(byte) / 255.0 + 0.055) / 1.055).powf(2.4));
            0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05
        };
        let contrast = (0..width)
            .map(|x| level(x, 5) / level(0, 5))
            .map(|ratio| ratio.max(1.0 / ratio))
            .fold(0.0, f64::max);
        assert!(contrast >= 3.0, "{contrast} at {width}");
    }
}

#[test]
fn archives_are_joined_and_a_percentile_of_coarse_rows_is_marked() {
    let sandbox = Sandbox::new();
    let rows = printed(&sandbox, "rrdgraph xport --csv rrd/net.rrd:in -s end-1w");
    let fine = printed(&sandbox, "rrdgraph xport --csv rrd/net.rrd:in -s end-1d");
    assert!(
        rows.ends_with(fine.split_once('\n').unwrap().1)
            && rows.contains("\n2024-03-28T00:30:00")
            && !rows.contains("\n2024-03-28T00:05")
    );
    let percentile = |more: &str| {
        let all = printed(
            &sandbox,
            &format!(
                "rrdgraph graph out.png rrd/net.rrd:in VDEF:p=in,95,PERCENTNAN PRINT:p:%.0lf {more}"
            ),
        );
        all.lines().last().unwrap().to_owned()
    };
    let day = "--period 2024-04-02";
    assert_eq!(
        [percentile(&format!("{day} -w 50")), percentile(&format!("{day} --per day"))],
        [percentile(day), percentile(day)]
    );
    assert!(percentile("-s end-1w").starts_with('≈') && !percentile(day).starts_with('≈'));
}

#[test]
fn units_that_differ_in_their_prefix_share_an_axis_and_add_up() {
    let sandbox = Sandbox::new();
    let rows = "2024-03-01 10:00,500,2\n2024-03-01 11:00,500,2\n";
    sandbox.write("a.csv", format!("time,Lamp (W),Oven (kW)\n{rows}"));
    let command = printed(&sandbox, "rrdgraph a.png a.csv --explain");
    assert!(!command.contains("yaxis"), "{command}");
    let legend = super::legend(&sandbox, "a.csv");
    assert_eq!([&legend[1], &legend[6]], ["500.00 W", "2.00 kW"]);
    assert!(printed(&sandbox, "rrdgraph stats a.csv --sum").contains(" 2.50 kW "));
    assert!(printed(&sandbox, "rrdgraph xport --csv a.csv").ends_with(",500,2\n"));
}
