//! Graphs without a script: `inspect`, automatic graphs, `--explain` and CSV data.

mod collectors;
mod csv;
mod explain;
mod fleets;
mod inspect;
mod tables;
mod terminal;

use crate::sandbox::{Sandbox, text};

/// The stdout of a script that must succeed without a complaint.
#[track_caller]
fn quietly(sandbox: &Sandbox, script: &str) -> Vec<u8> {
    let output = sandbox.shell(script);
    assert_eq!((text(&output.stderr).as_str(), output.status.code()), ("", Some(0)), "{script}");
    output.stdout
}

#[track_caller]
fn printed(sandbox: &Sandbox, script: &str) -> String {
    text(&quietly(sandbox, script))
}

/// All of stderr, of a script that must fail.
#[track_caller]
fn refusal(sandbox: &Sandbox, script: &str) -> String {
    let output = sandbox.shell(script);
    assert_eq!(output.status.code(), Some(1), "{script}");
    text(&output.stderr)
}

/// The cells of an automatic graph's legend after its headings, without the totals.
#[track_caller]
fn legend(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let info = printed(sandbox, &format!("rrdgraph graphv out.png {arguments}"));
    let cells = info.lines().filter(|line| line.starts_with("legend["));
    let cells = Vec::from_iter(cells.map(|line| line.split('"').nth(1).unwrap().trim().to_owned()));
    let headings = if cells[4] == "Total" { 5 } else { 4 };
    cells[headings..].chunks(headings + 1).flat_map(|row| row.iter().take(5).cloned()).collect()
}

/// The values that `fetch` prints for the rows that end within a range.
fn stored(sandbox: &Sandbox, request: &str, (start, end): (i64, i64), column: usize) -> Vec<f64> {
    let rows = printed(sandbox, &format!("rrdgraph fetch {request} -s {start} -e {}", end - 1));
    let value = |row: &str| row.split_whitespace().nth(1 + column).unwrap().parse().unwrap();
    rows.lines().skip(2).map(value).filter(|value: &f64| !value.is_nan()).collect()
}

#[test]
fn the_legend_has_the_statistics_of_the_stored_rows() {
    const LAST_ROW: i64 = 1_712_145_600;
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(1));
    // Each step, and the first boundary of the next coarser archive from which on it has rows.
    const ARCHIVES: [(i64, i64); 3] = [(7200, 0), (1800, 1_710_892_800), (300, 1_711_967_400)];
    for hours in [4..48, 4..48, 60..300, 400..1400] {
        let start = LAST_ROW - random.i64(hours) / 2 * 7200;
        let range = (start, LAST_ROW - random.i64(0..2) * 7200);
        // Each value, once for every five minutes that it stands for.
        let [least, all, most] = ["MIN", "AVERAGE", "MAX"].map(|cf| {
            let ends = [ARCHIVES[1].1, ARCHIVES[2].1, range.1];
            let parts = ARCHIVES
                .into_iter()
                .zip(ends)
                .map(|((step, from), to)| (step, (from.max(start), to)));
            let parts = parts.filter(|(_, (from, to))| from < to).flat_map(|(step, part)| {
                let rows = stored(&sandbox, &format!("rrd/net.rrd {cf} -r {step}"), part, 1);
                rows.into_iter().flat_map(move |value| vec![value; step as usize / 300])
            });
            Vec::from_iter(parts)
        });
        let wanted = [
            least.into_iter().fold(f64::MAX, f64::min),
            all.iter().sum::<f64>() / all.len() as f64,
            most.into_iter().fold(f64::MIN, f64::max),
            all[all.len() - 1],
        ];
        let shown = wanted.map(|value| match value {
            1e6.. => format!("{:.2} M", value / 1e6),
            _ => format!("{:.2} k", value / 1e3),
        });
        let arguments = format!("rrd/net.rrd:out -s {} -e {} -w 200", range.0, range.1);
        assert_eq!(legend(&sandbox, &arguments)[1..], shown, "{arguments}");
    }
}

#[test]
fn the_choice_of_an_archive_is_no_cause_for_a_warning() {
    let sandbox = Sandbox::new();
    for file in ["net", "sys", "odd", "edge", "seasonal"] {
        for range in ["2h", "1d", "1w", "1y"] {
            let size = printed(&sandbox, &format!("rrdgraph a.png rrd/{file}.rrd -s end-{range}"));
            assert!(size.contains('x'), "{size}");
        }
    }
}

#[test]
fn a_stale_file_is_drawn_up_to_its_last_update() {
    let info = printed(&Sandbox::new(), "rrdgraph graphv out.png rrd/net.rrd --now 2030-01-01");
    assert!(info.contains("graph_end = 1712147400\n"), "{info}");
    assert!(info.contains("\"Stale: last updated 2024-04-03 12:30 UTC\""), "{info}");
}

#[test]
fn a_mistake_is_named_and_harms_no_data() {
    let sandbox = Sandbox::new();
    let data = "time,a\n2024-03-01 08:00,1\n";
    ["a.csv", "b.csv"].iter().for_each(|name| sandbox.write(name, data));
    for (arguments, message) in [
        ("out.png rrd/net.rrd:inn", "did you mean 'in'?"),
        ("out.png rrd/nett.rrd", "'rrd/nett.rrd': No such file"),
        ("out.png a.csv:b", "its columns of numbers are a"),
        ("*.csv", "the output comes first"),
        ("new.rrd rrd/sys.rrd -s -1w", "the output comes first"),
        ("a.csv a.csv", "both the output and a file to draw"),
    ] {
        let error = refusal(&sandbox, &format!("rrdgraph {arguments}"));
        assert!(error.contains(message), "{arguments}: {error}");
    }
    assert_eq!(text(&sandbox.read("a.csv")), data);
}
