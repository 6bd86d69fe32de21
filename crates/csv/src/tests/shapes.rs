//! Tables of every shape, against what their rows say.

use rrdgraph_base::keyword;
use rrdgraph_base::track::Kind;

use super::*;

/// Each series as `label [unit]: start-end=value ...`, in UTC and without the year.
fn shown_with(text: &str, dialect: &Dialect) -> Vec<String> {
    let (sheet, clock) =
        (read_in("UTC", text.replace('|', "\n") + "\n", dialect).expect(text), Clock::at(0));
    let one = |series: &Series| {
        let track = series.track.clone().expect(text);
        let row = |(row, value): (usize, &f64)| {
            let [start, end] =
                [track.timeline.interval(row).start, track.timeline.interval(row).end]
                    .map(|time| clock.strftime("%m/%d %R", time / SECOND).replace(" 00:00", ""));
            format!("{start}-{end}={value}")
        };
        format!(
            "{} [{}]: {}",
            series.label,
            series.unit,
            Vec::from_iter(track.values.iter().enumerate().map(row)).join(" ")
        )
    };
    sheet.quantities().map(one).collect()
}

fn shown(text: &str) -> Vec<String> {
    shown_with(text, &Dialect::default())
}

fn labels_and_values(text: &str) -> Vec<String> {
    let sheet = read(text.replace('|', "\n") + "\n").expect(text);
    sheet
        .quantities()
        .map(|it| format!("{} {:?}", it.label, it.track.clone().expect(text).values))
        .collect()
}

#[test]
fn a_date_a_month_or_a_year_is_its_period() {
    for (text, expected) in [
        (
            "day,v|2024-02-28,1|2024-02-29,2|2024-03-05,3",
            "02/28-02/29=1 02/29-03/01=2 03/05-03/06=3",
        ),
        ("day,v|2024-02-28 00:00:00,1|2024-02-29 00:00:00,2", "02/28-02/29=1 02/29-03/01=2"),
        ("month,v|Jan 2024,1|Feb 2024,2", "01/01-02/01=1 02/01-03/01=2"),
        ("month,v|202401,1|202402,2", "01/01-02/01=1 02/01-03/01=2"),
        ("date,v|2024-01-01,1|2024-02-01,2", "01/01-02/01=1 02/01-03/01=2"),
        ("date,v|2024-01-31,1|2024-02-29,2", "01/01-02/01=1 02/01-03/01=2"),
        ("period,v|2024-Q1,1|2024-Q2,2|2024-Q3,3", "01/01-04/01=1 04/01-07/01=2 07/01-10/01=3"),
        ("week,v|2025-W01,1|2025-W02,2", "12/30-01/06=1 01/06-01/13=2"),
        ("year,month,v|1958,3,1|1958,4,2", "03/01-04/01=1 04/01-05/01=2"),
        (
            "from,to,v|2024-01-01,2024-01-31,1|2024-02-01,2024-02-10,2",
            "01/01-02/01=1 02/01-02/11=2",
        ),
        (
            "from,to,v|2024-01-01,2024-02-01,1|2024-02-01,2024-02-10,2",
            "01/01-02/01=1 02/01-02/10=2",
        ),
    ] {
        assert_eq!(shown(text), [format!("v []: {expected}")], "{text}");
    }
}

#[test]
fn an_interval_in_every_spelling() {
    for text in [
        "start,v|2024-05-01 23:00,1|2024-05-02 00:00,2",
        "Interval ending,v|2024-05-02 00:00,1|2024-05-02 01:00,2",
        "Date,Hour ending,v|2024-05-01,24,1|2024-05-02,1,2",
        "date,start,end,v|2024-05-01,23:00,23:59,1|2024-05-02,00:00,00:59,2",
        "date,from,to,v|2024-05-01,23:00,00:00,1|2024-05-02,00:00,01:00,2",
        "date,time,v|2024-05-01,23:00-24:00,1|2024-05-02,00:00-01:00,2",
        "MTU (CET/CEST),v|02.05.2024 01:00 - 02.05.2024 02:00,1|02.05.2024 02:00 - 02.05.2024 03:00,2",
        "end,start,v|2024-05-01T23:59:59Z,2024-05-01T23:00:00Z,1|2024-05-02T00:59:59Z,2024-05-02T00:00:00Z,2",
        "start,end,v|1714604400,1714608000,1|1714608000,1714611600,2",
    ] {
        assert_eq!(shown(text), ["v []: 05/01 23:00-05/02=1 05/02-05/02 01:00=2"], "{text}");
    }
}

#[test]
fn whole_days_tell_which_end_a_time_is() {
    let expected = ["v []: 05/01-05/01 12:00=1 05/01 12:00-05/02=2"];
    assert_eq!(shown("t,v|2024-05-01 00:00,1|2024-05-01 12:00,2"), expected);
    assert_eq!(shown("t,v|2024-05-01 12:00,1|2024-05-02 00:00,2"), expected);
}

#[test]
fn columns_for_the_parts_of_a_period_are_one_series() {
    let halves = ["value []: 05/13-05/13 12:00=1 05/13 12:00-05/14=2"];
    for text in [
        "day,00:00,12:00,Total|2024-05-13,1,2,3",
        "day,12:00,24:00|2024-05-13,1,2",
        "day,12:00,00:00|2024-05-13,1,2",
    ] {
        assert_eq!(shown(text), halves, "{text}");
    }
    assert_eq!(shown("Year,Jan,Feb,J-D|1880,1,2,1.5"), ["value []: 01/01-02/01=1 02/01-03/01=2"]);
}

#[test]
fn keys_part_the_rows() {
    let times = |a: &str, b: &str| {
        format!(
            "2024-05-01 10:00:00{a}|2024-05-01 10:00:00{b}|2024-05-01 10:00:01{a}|2024-05-01 10:00:01{b}|2024-05-01 10:00:02{a}|2024-05-01 10:00:02{b}"
        )
    };
    for (header, first, second, labels) in [
        ("time,gpu,load", ",0,100", ",1,0", ["gpu 0", "gpu 1"]),
        ("timestamp, index, load", ".101, 0, 100", ".103, 1, 0", ["index 0", "index 1"]),
        ("time,load,which", ",100,left", ",0,right", ["left", "right"]),
        ("time,sensor,load", ".0,a,100", ".5,b,0", ["a", "b"]),
        ("time,id,name,load", ",7,Oslo,100", ",8,Rome,0", ["Oslo", "Rome"]),
    ] {
        let expected = [
            format!("{} [100.0, 100.0, 100.0]", labels[0]),
            format!("{} [0.0, 0.0, 0.0]", labels[1]),
        ];
        assert_eq!(
            labels_and_values(&format!("{header}|{}", times(first, second))),
            expected,
            "{header}"
        );
    }
    let two = "t,a,b,v|2024-05-01,x,p,1|2024-05-01,x,q,2|2024-05-01,y,p,3|2024-05-01,y,q,4";
    assert_eq!(labels_and_values(two), ["x p [1.0]", "x q [2.0]", "y p [3.0]", "y q [4.0]"]);
    let blocks = "t,what,v|2024-05-01 10:00,x,1|2024-05-01 12:00,x,2|2024-05-01 11:00,y,3|2024-05-01 13:00,y,4";
    assert_eq!(labels_and_values(blocks), ["x [1.0, 2.0]", "y [3.0, 4.0]"]);
}

#[test]
fn a_remark_is_no_key() {
    let text = "t,weather,cpu|2024-05-01 10:00,sun,0|2024-05-01 11:00,rain,1|2024-05-01 12:00,sun,0|2024-05-01 13:00,rain,1";
    assert_eq!(labels_and_values(text), ["cpu [0.0, 1.0, 0.0, 1.0]"]);
}

#[test]
fn rows_that_share_a_time_are_never_averaged() {
    assert_eq!(
        labels_and_values("t,a,b|2024-05-01,1,|2024-05-01,1,2|2024-05-02,3,4"),
        ["a [1.0, 3.0]", "b [2.0, 4.0]"]
    );
    let text = "t,cost\n2024-05-01,1\n2024-05-01,2\n2024-05-02,4\n";
    assert!(column(text, "cost", &Dialect::default()).is_err());
    assert_eq!(
        column(text, "cost", &Dialect { keys: vec!["none".to_owned()], ..Dialect::default() }),
        Ok(vec![1.0, 2.0, 4.0])
    );
}

#[test]
fn a_heading_gives_the_label_and_the_unit() {
    for (heading, label, unit) in [
        ("Power (kW)", "Power", "kW"),
        ("energy_kwh", "energy", "kWh"),
        ("Leistung in W", "Leistung", "W"),
        ("Active energy Wh (A)", "Active energy (A)", "Wh"),
        ("Current (A)", "Current", "A"),
        ("Voltage (A)", "Voltage (A)", ""),
        ("Temp, C", "Temp", "°C"),
        ("utilization.gpu [%]", "utilization.gpu", "%"),
        ("Price EUR/kWh", "Price EUR/kWh", ""),
        ("Vitamin A", "Vitamin A", ""),
    ] {
        let series = &read(format!("t;{heading}\n2024-05-01;1\n")).unwrap().series[0];
        assert_eq!((&*series.label, &*series.unit), (label, unit));
    }
}

#[test]
fn words_and_values_give_the_kind() {
    let rising = Vec::from_iter((0..30).map(|n| f64::from(5000 + n * n)));
    let daily = Vec::from_iter((0..96).map(|n| f64::from(n % 24)));
    let bumpy = Vec::from_iter((0..30).map(|n| f64::from(5 + n % 3)));
    for (heading, values, kind) in [
        ("Temperature (°C)", &rising, "level"),
        ("CPU usage", &bumpy, "level"),
        ("Price (EUR/kWh)", &bumpy, "level"),
        ("Battery capacity (kWh)", &bumpy, "level"),
        ("Rain probability (%)", &bumpy, "level"),
        ("Total", &bumpy, "level"),
        ("House (W)", &bumpy, "rate"),
        ("Import (kWh)", &bumpy, "amount"),
        ("Total consumption (kWh)", &bumpy, "amount"),
        ("Rain (mm)", &bumpy, "amount"),
        ("Consumption (kWh)", &daily, "amount"),
        ("Reading increase (kWh)", &rising, "amount"),
        ("Import (kWh)", &rising, "reading"),
        ("Zählerstand", &rising, "reading"),
        ("Energy today (kWh)", &daily, "reading"),
    ] {
        let rows = String::from_iter(
            (0..).zip(values).map(|(row, value)| format!("{},{value}\n", MARCH_13 + row * HOUR)),
        );
        assert_eq!(
            keyword::name(
                &Kind::NAMES,
                &read(format!("t,{heading}\n{rows}")).unwrap().series[0].kind
            ),
            kind,
            "{heading}"
        );
    }
}

#[test]
fn nines_are_missing_only_far_outside_the_rest() {
    let known = |cells: &[&str], missing: &[&str]| {
        let dialect = Dialect {
            missing: missing.iter().map(|it| it.to_string()).collect(),
            ..Dialect::default()
        };
        column(&of_cells(',', cells), "v", &dialect)
            .unwrap()
            .iter()
            .filter(|value| !value.is_nan())
            .count()
    };
    assert_eq!(
        [
            known(&["4", "-999", "6"], &[]),
            known(&["1013", "-9999.9", "999.9"], &[]),
            known(&["3", "999.9", "-99.9"], &[])
        ],
        [2, 2, 1]
    );
    assert_eq!(
        [
            known(&["-70", "-99", "-80"], &[]),
            known(&["-800", "-999", "600"], &[]),
            known(&["3", "999", "4"], &[])
        ],
        [3; 3]
    );
    assert_eq!(
        [known(&["4", "-999", "-1"], &["-1"]), known(&["4", "-999", "6"], &["none"])],
        [2, 3]
    );
}

#[test]
fn cells_with_prefixes_get_one_unit() {
    for (cells, unit, values) in [
        (["1.1 kW", "900 W"], "W", [1100.0, 900.0]),
        (["1 MiB", "2 KiB"], "B", [1_048_576.0, 2048.0]),
        (["250 ms", "1.5 min"], "s", [0.25, 90.0]),
    ] {
        let series = &read(of_cells(',', &cells)).unwrap().series[0];
        assert_eq!((&*series.unit, &series.track.clone().unwrap().values[..]), (unit, &values[..]));
    }
}

#[test]
fn blanks_may_part_the_columns() {
    let buoy =
        "#YY  MM DD hh mm WSPD|#yr  mo dy hr mn m/s|2024 05 01 10 00  5.0|2024 05 01 11 00   6.5";
    let expected = ["WSPD [m/s]: 05/01 09:00-05/01 10:00=5 05/01 10:00-05/01 11:00=6.5"];
    assert_eq!(shown(buoy), expected);
    assert_eq!(
        labels_and_values("time load|2024-05-01 10:00 1|2024-05-01 11:00 2"),
        ["load [1.0, 2.0]"]
    );
}

#[test]
fn only_the_wanted_columns_are_read() {
    let (dialect, clock, limits, wanted) =
        (&Dialect::default(), &Clock::at(0), &Limits::default(), ["c,a".to_owned()]);
    let sheet = Sheet::read(
        &b"t,a,b,c\n1710288000,1,2,3\n"[..],
        0,
        &Reading { name: "", wanted: Some(&wanted), dialect, clock, limits },
    )
    .unwrap();
    assert_eq!(
        Vec::from_iter(sheet.columns.iter().map(|it| it.role)),
        [Role::Time, Role::Quantity, Role::Unread, Role::Quantity]
    );
}

#[test]
fn a_loggers_own_habits_are_understood() {
    for (text, expected) in [
        (
            "n,time,v|1,21.04.08 23:00,1|2,21.04.08 23:20,2|3,21.04.08 23:40,3|4,21.04.09 00:00,4|5,21.04.09 00:20,5|6,21.04.09 00:40,6",
            "v []: 04/08 22:40-",
        ),
        ("time,v|13.03.24 10:00,1|13.03.24 11:00,2", "v []: 03/13 09:00-"),
        ("dd/MM/yyyy hh:mm,kW|10/05/2016 01:00,1|10/05/2016 02:00,2", "kW [kW]: 05/10-"),
        (
            "Date,Date_Start,v,EV_Indicator|2024-01-01,2024-01-01T00:00Z,1,1|2024-01-01,2024-01-01T00:15Z,2,1",
            "v []: 01/01-01/01 00:15=1",
        ),
        (
            "agency,site_no,datetime,flow|5s,15s,20d,14n|USGS,0950,1989-01-01,207",
            "flow []: 01/01-01/02=207",
        ),
        (
            "TOA5,CR1000,x|TIMESTAMP,RECORD,Temp|TS,RN,Deg C|,,Avg|2020-05-30 19:00,0,24|2020-05-30 19:15,1,25",
            "Temp [Deg C]: ",
        ),
        (
            "MPRN,Value,Type,End time|1002016,1,Import (kW),2023-02-26 22:00|1002016,2,Import (kW),2023-02-26 23:00|1002016,3,Import (kW),2023-02-27 00:00",
            "Value [kW]: 02/26 21:00-",
        ),
    ] {
        assert!(
            matches!(&shown(text)[..], [one] if one.starts_with(expected)),
            "{:?}",
            shown(text)
        );
    }
}
