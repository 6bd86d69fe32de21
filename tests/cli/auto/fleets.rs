//! Folders and patterns: rankings, sums, statistics, sheets and reports.

use serde_json::Value;

use super::tables::with_files;
use super::{legend, printed, refusal};
use crate::sandbox::{Sandbox, load_picture};

const HOURS: usize = 48;
const DAY_TWO: &str = "-s 2024-03-02 -e 2024-03-03";

/// Each host has a table of two days' hours. Gives their values.
fn fleet(sandbox: &Sandbox, hosts: usize) -> Vec<Vec<f64>> {
    let mut random = fastrand::Rng::with_seed(29);
    let host = |number| {
        let most = random.u32(10..1000);
        let values = Vec::from_iter((0..HOURS).map(|_| f64::from(random.u32(1..most))));
        let row = |(hour, value)| {
            format!("{},{},{value}\n", 1_709_251_200 + hour * 3600, 1_709_254_800 + hour * 3600)
        };
        let rows = String::from_iter(values.iter().enumerate().map(row));
        sandbox
            .write(&format!("fleet/h{number}/power.csv"), format!("start,end,Power (W)\n{rows}"));
        values
    };
    (0..hosts).map(host).collect()
}

fn stats(sandbox: &Sandbox, arguments: &str) -> (Vec<Value>, String) {
    let all: Value =
        serde_json::from_str(&printed(sandbox, &format!("rrdgraph stats --json {arguments}")))
            .unwrap();
    (all["series"].as_array().unwrap().clone(), all["notes"].to_string())
}

#[track_caller]
fn assert_near(ours: &Value, theirs: f64) {
    assert!(
        (ours.as_f64().unwrap() - theirs).abs() <= theirs.abs() * 1e-9,
        "{ours} is not {theirs}"
    );
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn most(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}

#[test]
fn statistics_are_those_of_the_cells() {
    let sandbox = Sandbox::new();
    let hosts = fleet(&sandbox, 12);
    let (rows, _) = stats(&sandbox, &format!("fleet {DAY_TWO} --compare 1d"));
    assert_eq!(rows.len(), 24);
    for (number, (pair, values)) in rows.chunks(2).zip(&hosts).enumerate() {
        assert_eq!(
            [&pair[0]["series"], &pair[1]["series"]],
            [&format!("h{number}"), &format!("h{number}, 1 day earlier")]
        );
        for (row, values) in pair.iter().zip([&values[24..], &values[..24]]) {
            let mut sorted = values.to_vec();
            sorted.sort_by(f64::total_cmp);
            let figures = [
                ("min", sorted[0]),
                ("average", mean(values)),
                ("max", sorted[23]),
                ("last", values[23]),
                ("p95", sorted[22]),
                ("total", mean(values) * 24.0 / 1000.0),
                ("known", 1.0),
            ];
            figures.into_iter().for_each(|(name, value)| assert_near(&row[name], value));
            assert_eq!([&row["unit"], &row["total_unit"]], ["W", "kWh"]);
        }
    }
    let kept = Vec::from_iter(hosts[0].iter().copied().filter(|&value| value <= 50.0));
    let (rows, notes) = stats(&sandbox, "fleet/h0 --drop-above 0.05k");
    assert_near(&rows[0]["average"], mean(&kept));
    assert_near(&rows[0]["known"], kept.len() as f64 / HOURS as f64);
    assert!(notes.contains("above 50"), "{notes}");
}

#[test]
fn the_highest_are_kept_and_the_rest_counted() {
    let sandbox = Sandbox::new();
    let hosts = fleet(&sandbox, 30);
    for (by, figure) in
        [("average", mean as fn(&[f64]) -> f64), ("max", most), ("last", |it| it[HOURS - 1])]
    {
        let mut order = Vec::from_iter(0..hosts.len());
        order.sort_by(|&a, &b| figure(&hosts[b]).total_cmp(&figure(&hosts[a])));
        let wanted = Vec::from_iter(order[..3].iter().map(|number| format!("h{number}")));
        for data in ["fleet", "'fleet/*/power.csv'", "'fleet/h*'", "'**/p*.csv'"] {
            let (rows, notes) = stats(&sandbox, &format!("{data} --top 3 --by {by}"));
            assert_eq!(
                Vec::from_iter(rows.iter().map(|row| row["series"].as_str().unwrap())),
                wanted
            );
            assert!(notes.contains(&format!("highest 3 of 30 by {by}; 27 left out")), "{notes}");
        }
    }
    let crowded = legend(&sandbox, "'fleet/*/power.csv'").join("|");
    assert_eq!(crowded.matches("|h").count(), 9, "{crowded}");
    assert!(crowded.ends_with("In grey: 20 more, which are lower"), "{crowded}");
}

#[test]
fn a_sum_says_where_it_lacks_a_series() {
    let sandbox = Sandbox::new();
    let all = fleet(&sandbox, 5).concat().iter().sum::<f64>();
    let (rows, notes) = stats(&sandbox, "fleet --sum");
    assert_near(&rows[0]["total"], all / 1000.0);
    assert_eq!((rows.len(), &*notes), (1, "[]"));
    sandbox.write(
        "fleet/late/power.csv",
        "start,end,Power (W)\n2024-03-02 12:00,2024-03-03 00:00,100\n",
    );
    let (rows, notes) = stats(&sandbox, "fleet --sum");
    assert_near(&rows[0]["total"], all / 1000.0 + 1.2);
    assert!(notes.contains("75.0% of the range"), "{notes}");
    assert!(legend(&sandbox, "fleet --sum").contains(&"Some are unknown".to_owned()));
}

#[test]
fn a_port_has_the_percentile_of_its_greater_direction() {
    let sandbox = Sandbox::new();
    // Each direction is high for 4 hours in 100, and so only their greater is at its 95th percentile.
    let row = |hour: i64| {
        format!(
            "{},{},{},{}\n",
            1_709_251_200 + hour * 3600,
            1_709_254_800 + hour * 3600,
            if hour < 4 { 900 } else { 1 },
            if hour >= 96 { 800 } else { 2 }
        )
    };
    sandbox.write(
        "port.csv",
        format!("start,end,in (bit/s),out (bit/s)\n{}", String::from_iter((0..100).map(row))),
    );
    let (rows, _) = stats(&sandbox, "port.csv");
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["p95"].as_f64().unwrap())),
        [1.0, 2.0, 800.0]
    );
    assert_near(&rows[0]["total"], (4.0 * 900.0 + 96.0) * 3600.0 / 8.0);
}

#[test]
fn each_collectors_file_has_its_own_numbers() {
    let sandbox = with_files();
    for (data, name, unit, low, high) in [
        ("auto-pnp", "rta", "ms", 0.5, 1.5),
        ("auto-pnp", "pl", "%", 0.0, 0.0),
        ("auto-proxmox", "CPU used", "%", 21.2, 37.5),
        ("auto-proxmox", "Memory total", "B", 17_179_869_184.0, 17_179_869_184.0),
        ("auto-ganglia", "idle", "%", 90.0, 90.0),
        ("auto-pfsense", "inpass", "bit/s", 1e6, 1e6),
        ("auto-spike", "traffic_in", "bit/s", 1e6, 1e6),
        ("auto-gap", "temp", "", 20.0, 24.0),
    ] {
        let (rows, _) = stats(&sandbox, &format!("f/{data} --now 2024-06-01"));
        let row =
            rows.iter().find(|row| row["series"] == name).unwrap_or_else(|| panic!("{rows:?}"));
        assert_eq!(row["unit"], unit);
        for (figure, value) in [("min", low), ("max", high)] {
            assert!((row[figure].as_f64().unwrap() - value).abs() <= value / 100.0, "{row}");
        }
    }
    let graphs = printed(&sandbox, "rrdgraph out.png f/auto-proxmox/pve2-node/alpha --explain");
    assert_eq!(graphs.matches("rrdgraph out-").count(), 4, "{graphs}");
}

#[test]
fn the_range_fits_the_values() {
    let sandbox = with_files();
    let range = |arguments: &str| {
        let all: Value =
            serde_json::from_str(&printed(&sandbox, &format!("rrdgraph stats --json {arguments}")))
                .unwrap();
        ["start", "end"].map(|edge| all[edge].as_i64().unwrap())
    };
    assert_eq!(range("f/auto-young --now 1714522330"), [1_714_522_330 - 13 * 60, 1_714_522_330]);
    for now in ["1714867300", "2025-01-01"] {
        assert_eq!(range(&format!("f/auto-gap --now {now}")), [1_714_521_600, 1_714_551_600]);
    }
}

#[test]
fn what_cannot_be_read_is_named_and_stops_only_what_names_it() {
    let sandbox = Sandbox::new();
    fleet(&sandbox, 2);
    sandbox.write("fleet/h1/bad.rrd", "nothing");
    sandbox.write("fleet/.hidden/power.csv", sandbox.read("fleet/h0/power.csv"));
    let (rows, notes) = stats(&sandbox, "fleet");
    assert!(rows.len() == 2 && notes.contains("fleet/h1/bad.rrd"), "{notes}");
    printed(
        &sandbox,
        "rrdgraph fleet/all.csv 'fleet/h?/power.csv'; rrdgraph fleet/all.csv fleet --quiet; mkdir empty",
    );
    assert_eq!(printed(&sandbox, "head -n 1 fleet/all.csv").matches("(W)").count(), 2);
    for (arguments, message) in [
        ("stats fleet/h1/bad.rrd", "bad.rrd"),
        ("stats flet", "'flet' is no file, folder or pattern"),
        ("out.png 'fleet/x*.rrd'", "matches no RRD or CSV file"),
        ("out.png empty", "holds no RRD or CSV file"),
        ("out.png fleet --graph nope", "no graph is called 'nope'"),
        ("out.png fleet --top 0", "a whole number above 0"),
        ("out.png fleet --compare soon", "a length of time"),
        ("out.png rrd HRULE:1#f00", "elements can be added only to one"),
    ] {
        let error = refusal(&sandbox, &format!("rrdgraph {arguments}"));
        assert!(error.contains(message), "{arguments}: {error}");
    }
    let problems =
        printed(&sandbox, "rrdgraph inspect --problems rrd/net.rrd rrd/odd.rrd fleet || echo $?");
    let lines = Vec::from_iter(problems.lines());
    assert!(
        matches!(lines[..], [stale, damaged, "1"] if stale.starts_with("rrd/odd.rrd has not been updated for 5 hours") && damaged.starts_with("fleet/h1/bad.rrd is damaged")),
        "{problems}"
    );
    assert_eq!(printed(&sandbox, "rrdgraph inspect --problems rrd/net.rrd"), "");
}

#[test]
fn a_sheet_has_each_graph_as_it_is_alone() {
    let sandbox = Sandbox::new();
    fleet(&sandbox, 3);
    printed(
        &sandbox,
        "rrdgraph sheet.png fleet -D -w 500 -h 300; rrdgraph one.png fleet --graph h2 -D -w 500 -h 300",
    );
    let [sheet, one] = ["sheet.png", "one.png"].map(|name| load_picture(sandbox.path(name)));
    let rows = |picture: &rrdgraph_compare::Picture, left: u32| {
        let row = |y| Vec::from_iter((left..left + 500).map(|x| picture.pixel(x, y)));
        Vec::from_iter((0..picture.size().1).map(row))
    };
    assert!(rows(&sheet, 12).windows(300).any(|part| part == rows(&one, 0)));
}

#[test]
#[ignore = "needs poppler-utils and qpdf"]
fn a_report_has_its_table_and_graphs_on_numbered_pages() {
    let sandbox = Sandbox::new();
    let hosts = fleet(&sandbox, 70);
    let text = printed(
        &sandbox,
        "rrdgraph r.pdf fleet -t 'Power <&>' --period 2024-03-02 --timezone Etc/UTC >/dev/null; qpdf --check r.pdf >/dev/null; pdftotext -layout r.pdf -",
    );
    let pages = Vec::from_iter(text.split_terminator('\x0c'));
    assert!(
        pages[0].contains("2024-03-02 00:00 to 2024-03-03 00:00 UTC (Etc/UTC)")
            && pages[1].contains("95th"),
        "{text}"
    );
    for (number, page) in (1..).zip(&pages) {
        assert!(page.contains(&format!("Power <&> · Page {number} of {}", pages.len())), "{page}");
    }
    for (number, values) in hosts.iter().enumerate() {
        let row = text
            .lines()
            .find(|line| line.trim_start().starts_with(&format!("h{number} ")))
            .unwrap();
        assert!(row.contains(&format!("{:.2} W", mean(&values[24..]))), "{row}");
        assert!(text.contains(&format!("power on h{number}\n")));
    }
}
