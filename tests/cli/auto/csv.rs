//! CSV files as the data of commands. How they are read is tested in their crate.

use super::{legend, printed, quietly, refusal};
use crate::sandbox::{Sandbox, text};

const METER: &str = "Time,Power (W)\n2024-04-03 08:00,90\n2024-04-03 09:00,100\n2024-04-03 10:00,250.5\n2024-04-03 12:00,40\n";

fn with_meter() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("meter.csv", METER);
    sandbox
}

#[test]
fn the_legend_has_the_statistics_of_the_rows() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(3));
    for (count, step) in [(2, 86_400), (50, 3600), (700, 7), (5000, 60)] {
        let values: Vec<f64> = (0..count).map(|_| f64::from(random.i32(-900..900)) / 4.0).collect();
        let row = |(number, value)| format!("{},{value}\n", 1_700_000_000 + number * step);
        let mut rows: Vec<_> = (0..).zip(&values).map(row).collect();
        random.shuffle(&mut rows);
        sandbox.write("a.csv", format!("time,v\n{}", rows.concat()));
        let wanted = [
            values.iter().copied().fold(f64::MAX, f64::min),
            values.iter().sum::<f64>() / count as f64,
            values.iter().copied().fold(f64::MIN, f64::max),
            values[count - 1],
        ];
        assert_eq!(legend(&sandbox, "a.csv")[1..], wanted.map(|value| format!("{value:.2}")));
    }
}

#[test]
fn a_column_mixes_with_an_rrd_and_a_gap_stays() {
    let table = printed(
        &with_meter(),
        "rrdgraph xport --csv -S 3600 -s 2024-04-03T08:00 -e s+4h DEF:w=meter.csv:power:AVERAGE \
         DEF:c=rrd/edge.rrd:const:AVERAGE CDEF:sum=w,c,+ XPORT:sum",
    );
    let sums: Vec<_> = table.lines().map(|row| row.split_once(',').unwrap().1).collect();
    assert_eq!(sums, ["sum", "142", "292.5", "", "82"]);
}

#[test]
fn a_pipe_and_a_spreadsheets_file_draw_what_a_clean_one_does() {
    let sandbox = with_meter();
    let german = METER.replace(',', ";").replace('.', ",").replace("2024-04-03", "03.04.2024");
    let saved = format!("\u{FEFF}Zähler 7\n\n{german};\n").replace('\n', "\r\n");
    sandbox.write("saved.txt", Vec::from_iter(saved.encode_utf16().flat_map(u16::to_le_bytes)));
    let clean = quietly(&sandbox, "rrdgraph - meter.csv -t Meter");
    for script in ["rrdgraph - saved.txt", "cat meter.csv | rrdgraph - -"] {
        assert!(quietly(&sandbox, &format!("{script} -t Meter")) == clean, "{script}");
    }
}

#[test]
fn our_own_exports_read_back() {
    let sandbox = Sandbox::new();
    let range = "-s 2024-04-02T12:00Z -e 2024-04-03T00:00Z --timezone Asia/Tokyo";
    let total = |file: &str, column: &str| {
        let elements = format!("DEF:a={file}:{column}:AVERAGE VDEF:t=a,TOTAL PRINT:t:%.8le");
        printed(&sandbox, &format!("rrdgraph graph out.png --exact-stats {range} {elements}"))
    };
    for export in ["xport --csv", "xport --csv --per hour", "- -a CSV", "- -a TSV", "- -a SSV"] {
        printed(&sandbox, &format!("rrdgraph {export} {range} rrd/net.rrd > out.csv"));
        let column = if export.contains("--per") { "in_average" } else { "in" };
        assert_eq!(total("out.csv", column), total("rrd/net.rrd", "in"), "{export}");
    }
}

#[test]
fn what_is_in_doubt_or_amiss_is_said() {
    let sandbox = with_meter();
    sandbox.write("dates.csv", "day,v\n01/02/2024 8:00,1\n01/03/2024 8:00,2\n");
    assert!(refusal(&sandbox, "rrdgraph out.png dates.csv").contains("give --csv-dates dmy"));
    let table = printed(&sandbox, "rrdgraph xport --csv dates.csv --csv-dates mdy");
    assert!(table.ends_with("\n2024-01-03T08:00:00+00:00,2\n"), "{table}");
    let elsewhere = sandbox.shell("rrdgraph out.png meter.csv --period 2023");
    assert!(text(&elsewhere.stderr).contains("'meter.csv' has no rows in this range"));
}
