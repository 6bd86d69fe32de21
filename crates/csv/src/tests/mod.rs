//! Files as people save them, against the times and values that they were written from.

mod shapes;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::{Clock, DAY, HOUR};
use rrdgraph_base::track::SECOND;

use super::*;

/// 2024-03-13 00:00 UTC.
const MARCH_13: i64 = 1_710_288_000;

fn read_in(zone: &str, bytes: impl AsRef<[u8]>, dialect: &Dialect) -> Result<Sheet> {
    let (clock, limits) = (&Clock::example(zone), &Limits::default());
    Sheet::read(bytes.as_ref(), 0, &Reading { name: "a.csv", wanted: None, dialect, clock, limits })
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Sheet> {
    read_in("UTC", bytes, &Dialect::default())
}

fn column(text: &str, name: &str, dialect: &Dialect) -> Result<Vec<f64>> {
    Ok(read_in("UTC", text, dialect)?.called(name)?.track.clone()?.values.to_vec())
}

fn complaint(text: &str) -> String {
    column(text, "v", &Dialect::default()).unwrap_err().to_string()
}

/// A file with these cells in its column `v`.
fn of_cells(separator: char, cells: &[&str]) -> String {
    let row = |(n, cell): (i64, _)| format!("{}{separator}\"{cell}\"\n", MARCH_13 + 60 * n);
    format!("time{separator}v\n{}", (0..).zip(cells).map(row).collect::<String>())
}

/// The time in seconds and the value of each row of the first series.
fn points(sheet: &Sheet) -> Vec<(i64, f64)> {
    let track = sheet.quantities().next().unwrap().track.clone().unwrap();
    (0..)
        .zip(&*track.values)
        .map(|(row, &value)| (track.timeline.stamp(row) / SECOND, value))
        .collect()
}

fn last_time(text: &str, dialect: &Dialect) -> i64 {
    points(&read_in("UTC", text, dialect).expect(text)).last().unwrap().0
}

#[test]
fn times_in_every_spelling() {
    for time in [
        "2024-03-13T14:30:00Z",
        "2024-03-13 14:30",
        "2024-03-13T15:30:00.000+01:00",
        "2024-03-13 09:30:00 -0500",
        "2024-03-13 20:00:00 GMT+5:30",
        "2024-03-13 15:30 CET",
        "2024-03-13T14:30:00,7",
        "2024-03-13 14:30:0.5",
        "13.3.2024 14.30.00",
        "13 Mar 2024 14.30",
        "2024/3/13 14:30",
        "2024年3月13日 14:30",
        "20240313T143000Z",
        "202403131430",
        "13.03.2024 14:30",
        "13.3.24 14.30",
        "13/03/2024 14:30:00",
        "3/13/2024 2:30 PM",
        "3/13/24, 2:30:00\u{202F}pm",
        "14:30 13-03-2024",
        "13-Mar-24 14:30",
        "13. März 2024 14:30",
        "March 13th, 2024 at 2:30 pm",
        "Wed, 13 Mar 2024 14:30:00 +0000",
        "Wed Mar 13 14:30:00 UTC 2024",
        "[13/Mar/2024:14:30:00 +0000]",
        "1710340200",
        "1710340200.0",
        "1710340200000",
        "1710340200000000000",
        "45364.6041666667",
    ] {
        let end = last_time(&format!("time,v\n\"{time}\",1\n"), &Dialect::default());
        assert_eq!(end, MARCH_13 + 14 * HOUR + 1800, "{time}");
    }
    for text in ["Date;Time;v\n12.03.2024;24:00;1", "v,t\n1,3/13/2024 12:00 AM", "20240313,1"] {
        assert_eq!(last_time(text, &Dialect::default()), MARCH_13, "{text}");
    }
}

#[test]
fn numbers_in_every_spelling() {
    for cell in
        ["-1234.5", "-1234,5", "−1.234,5", "(1,234.50)", "1 234,5-", "-1'234.5", "-1,2345E+03"]
            .into_iter()
            .chain(["-$1,234.50", "€ -1234,5", "-1234.5 kWh", "-１２３４.５", " -1234.5\u{A0}"])
    {
        assert_eq!(column(&of_cells(',', &[cell]), "v", &Dialect::default()), Ok(vec![-1234.5]));
    }
    let sheet = read(of_cells(',', &["1", "", "NaN", "n/a", "#DIV/0!", "U", "-"])).unwrap();
    assert!(points(&sheet)[1..].iter().all(|(_, value)| value.is_nan()));
    assert_eq!(sheet.series[0].warning, None);
}

#[test]
fn other_cells_settle_a_doubtful_mark() {
    let first = |separator, cells: &[&str]| {
        column(&of_cells(separator, cells), "v", &Dialect::default()).unwrap()[0]
    };
    assert_eq!(first(',', &["1,234", "2.5"]), 1234.0);
    assert_eq!(first(',', &["1,234", "2,5"]), 1.234);
    assert_eq!(first(';', &["1.234", "2,5"]), 1234.0);
    assert_eq!(first(';', &["1.234", "0.500"]), 1.234);
    assert_eq!([first(',', &["1.234"]), first(';', &["1,234"])], [1.234; 2]);
}

#[test]
fn what_is_ambiguous_names_the_option_that_settles_it() {
    let dates = "t,v\r\n\r\n01/01/2024,1\r\n01/02/2024,2\r\n";
    assert_eq!(
        complaint(dates),
        "'a.csv', line 4: '01/02/2024' is ambiguous: the day or the month may come first; \
         give --csv-dates dmy or --csv-dates mdy"
    );
    let ordered = |order| Dialect { date_order: Some(order), ..Dialect::default() };
    assert_eq!(last_time(dates, &ordered(DateOrder::DayFirst)), MARCH_13 - 41 * DAY);
    assert_eq!(last_time(dates, &ordered(DateOrder::MonthFirst)), MARCH_13 - 71 * DAY);
    assert!(complaint("t,v\n24-03-13,1").contains("--csv-dates dmy, mdy or ymd"));
    assert_eq!(last_time("t,v\n24-03-13,1", &ordered(DateOrder::YearFirst)), MARCH_13);

    for (separator, cell, mark) in [(',', "1,234", '.'), (';', "1.234", ',')] {
        let text = of_cells(separator, &[cell, "7"]);
        assert!(complaint(&text).contains("--csv-decimal"));
        let dialect = Dialect { decimal_mark: Some(mark), ..Dialect::default() };
        assert_eq!(column(&text, "v", &dialect), Ok(vec![1234.0, 7.0]));
    }
}

#[test]
fn a_fault_names_its_line_and_cause() {
    for (text, message) in [
        ("", "'a.csv' is empty"),
        ("time,v\n", "has no rows of data"),
        ("v\n1\n2", "has only one column"),
        ("n,v\n1,2\n2,3", "has no column of times"),
        ("PK\x03\x04", "save the sheet as CSV"),
        ("t,v\r2024-02-28,1\r2024-02-30,2\r2024-03-01,3", "line 3: '2024-02-30' is not a time"),
        ("t,v\n2024-02-30,1\n2024-03-01,2", "line 2: '2024-02-30' is not a time"),
        ("t,v\n13/01/2024,1\n01/14/2024,2", "has the day first, but line 3"),
        ("t,v\n2024-03-01,1,5", "line 2: '5' is in none of the 2 columns"),
        ("t,v\n2024-03-01,1\n2024-03-02,\"2\n2024-03-03,3\n", "line 3: '2' follows a quote"),
        ("t,v\n2024-03-01,900 W\n2024-03-02,1.2 V", "line 3: '1.2 V' has another unit"),
        ("t,v\n2024-03-01 10:00,1\n2024-03-01 10:00,2", "differ in 'v'; give --csv-key"),
        (
            "t,v\nMay 16 11:00:00,1\nMay 16 11:00:05,2",
            "line 2: 'May 16 11:00:00' is a time whose year is missing",
        ),
        ("t,v\n11:00:00,1\n11:00:05,2", "no column has its date"),
        ("n,bytes\n1,1709287200\n2,1709287260", "has no column of times"),
        ("t,v\n2024-03-01 10:00 IST,1", "give it as in --csv-zone"),
        ("t,v\n2024-03-01,on", "line 2: 'on' is not a number"),
        ("t,v,v\n2024-03-01,1,2", "give its number, 2 or 3"),
        ("t,w\n2024-03-01,1", "No column called 'v'"),
    ] {
        assert!(complaint(text).contains(message), "{text:?}: {}", complaint(text));
    }
}

#[test]
fn what_is_left_out_is_said() {
    let sheet = read("t,v\n1710288000,1\n1710288060,ca. 2\n1710288120,3\nTotal,6\n").unwrap();
    let all = sheet.warnings.iter().cloned().chain(sheet.series[0].warning.clone());
    assert_eq!(
        all.map(|warning| warning.to_string()).collect::<Vec<_>>(),
        [
            "'a.csv', line 5: 'Total' is not a time; its row is left out",
            "'a.csv', line 3: 'ca. 2' is not a number, and counts as unknown",
        ]
    );
}

#[test]
fn headers_in_every_shape() {
    for header in [
        "time,power",
        "# time, Power",
        "sep=,\nTIME,\"Power (kW)\"",
        "Meter 7\n\nExported,2024-04-01\ntime,power,\n,,",
        "time,power\n,kW",
        "time,power\n[s],[kW]",
        "time,power\n# calibrated",
        ",Kitchen\ntime,power",
    ] {
        let text = format!("{header}\n1710288000,1\n\n{}\n1710288060,2", "# a comment, here");
        assert_eq!(column(&text, "power", &Dialect::default()), Ok(vec![1.0, 2.0]), "{header}");
    }
    let units = read("time,a,b\n[s],[kW],[-]\n1710288000,1,2").unwrap().series;
    assert_eq!(Vec::from_iter(units.iter().map(|it| &it.unit)), ["kW", ""]);
    assert_eq!(column("1710288000,1,5\n", "3", &Dialect::default()), Ok(vec![5.0]));
    assert_eq!(column("v,time\n2000000000,1710288000", "v", &Dialect::default()), Ok(vec![2e9]));
}

#[test]
fn the_hour_that_repeats_is_told_by_the_order_of_rows() {
    let mut rows = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"]
        .into_iter()
        .zip(1..)
        .map(|(time, value)| format!("2024-10-27 {time},{value}\n"))
        .collect::<Vec<_>>();
    for _ in 0..2 {
        let sheet = read_in("Europe/Berlin", rows.concat(), &Dialect::default()).unwrap();
        assert_eq!(
            points(&sheet),
            Vec::from_iter((1..7).map(|n| (1_729_983_600 + 1800 * n, n as f64)))
        );
        rows.reverse();
    }
}

#[test]
fn a_header_can_tell_the_zone_and_the_intervals() {
    let extent = |text| {
        read_in("Asia/Tokyo", text, &Dialect::default()).unwrap().series[0]
            .track
            .clone()
            .unwrap()
            .timeline
            .seconds()
    };
    let day = Some(MARCH_13..MARCH_13 + DAY);
    assert_eq!(extent("start,end,v\n2024-03-13 09:00,2024-03-14 09:00,1"), day);
    assert_eq!(extent("From (UTC),v\n2024-03-13 00:00,1\n2024-03-13 12:00,1"), day);
}

#[test]
fn a_title_can_tell_the_zone_of_times_but_not_of_dates() {
    let first = |title: &str, times: [&str; 2]| {
        let text = format!("{title}\ntime,v\n2024-03-13{},1\n2024-03-14{},2\n", times[0], times[1]);
        points(&read_in("Asia/Tokyo", text, &Dialect::default()).expect(title))[0].0 - MARCH_13
    };
    for (title, east) in [
        ("# Station 12\n# Time zone: UTC", 0),
        ("All times are in GMT+2", 2),
        ("Timezone,Europe/Berlin", 1),
        ("Zeitzone: +03:00", 3),
        ("latitude,timezone,timezone_abbreviation\n52.5,GMT,GMT\n", 0),
        ("Source,Time Zone,Elevation,Local Time Zone\nNSRDB,-7,2133,-6", -7),
        ("# Time zone: local", 9),
        ("# Station time zone: UTC", 9),
        ("# Exported at 12:00 UTC", 9),
    ] {
        assert_eq!(first(title, [" 12:00", " 13:00"]), (12 - east) * HOUR, "{title}");
        assert_eq!(first(title, ["", ""]), -9 * HOUR, "{title}");
    }
}

#[test]
fn rows_in_a_skipped_hour_are_blamed_on_the_zone() {
    let complaint = |hours: [u8; 4]| {
        let rows = hours.iter().enumerate().map(|(v, hour)| format!("2024-03-31 0{hour}:00,{v}\n"));
        let sheet = read_in(
            "Europe/Berlin",
            format!("time,v\n{}", String::from_iter(rows)),
            &Dialect::default(),
        );
        sheet.unwrap().series[0].track.clone().unwrap_err().to_string()
    };
    assert!(complaint([1, 2, 3, 4]).ends_with("give it as in --csv-zone UTC"));
    assert!(complaint([1, 3, 3, 4]).contains("--csv-key"));
}

#[test]
fn a_large_file_is_held_to_the_limits() {
    let (text, clock, dialect) = (of_cells(',', &["1"; 200]), &Clock::at(0), &Dialect::default());
    let mut small = Limits::default();
    small.memory = 1000;
    for limits in [small, Limits::default().stop_when(|| true)] {
        let read = Sheet::read(
            text.as_bytes(),
            0,
            &Reading { name: "a.csv", wanted: None, dialect, clock, limits: &limits },
        );
        assert!(read.unwrap_err().is_limit());
    }
}

/// Random rows, saved in a random way.
fn saved(random: &mut fastrand::Rng, zone: &str, rows: &[(i64, f64)]) -> Vec<u8> {
    let mut pick = |choices: &[&'static str]| *random.choice(choices).unwrap();
    let formats = ["%s", "%FT%T%z", "%F %R", "%d.%m.%Y %T", "%m/%d/%Y %I:%M %p", "%d %b %y %R"];
    let (format, separator) = (pick(&formats), pick(&[",", ";", "\t", "|", ", "]));
    let (quote, end) = (pick(&["", "\""]), pick(&["\n", "\r\n", "\r", "\n\n"]));
    let mark = if separator.starts_with(',') { "." } else { pick(&[".", ","]) };
    let (title, name) = (pick(&["", "\u{FEFF}", "Größen, roh\n\n"]), pick(&["größe", "Größe (m)"]));
    let (is_time_last, clock) = (random.bool(), Clock::example(zone));
    let line = |time: &str, value: &str| {
        let (first, second) = if is_time_last { (value, time) } else { (time, value) };
        format!("{quote}{first}{quote}{separator}{quote}{second}{quote}{end}")
    };
    let row = |&(time, value): &(i64, f64)| {
        line(&clock.strftime(format, time), &format!("{value:.2}").replace('.', mark))
    };
    let text = [title.to_owned(), line("time", name)].into_iter().chain(rows.iter().map(row));
    let text: String = text.collect();
    match random.u8(..4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => rrdgraph_base::text::WINDOWS_1252.encode(text.trim_start_matches('\u{FEFF}')).0.into(),
        _ => text.into_bytes(),
    }
}

#[test]
fn however_a_file_is_saved_it_reads_the_same() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let zone = *random.choice(&["UTC", "Europe/Berlin", "Asia/Kolkata"]).unwrap();
        let row =
            |n: i64| (MARCH_13 + (n + 1) * 900, f64::from(random.i32(-400_000..400_000)) / 4.0);
        let mut rows: Vec<_> = (0..12).map(row).collect();
        random.shuffle(&mut rows);
        let bytes = saved(&mut random, zone, &rows);
        let shown = String::from_utf8_lossy(&bytes);
        let sheet = read_in(zone, &bytes, &Dialect::default()).expect(&shown);
        rows.sort_by_key(|&(time, _)| time);
        assert_eq!((sheet.called("größe").is_ok(), points(&sheet)), (true, rows), "{shown}");
    }
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let mut random = fastrand::Rng::with_seed(4);
    let rows: Vec<_> = (1..5).map(|n| (MARCH_13 + n * HOUR, 1234.5)).collect();
    let mut refused = 0;
    for _ in 0..1000 {
        let mut bytes = saved(&mut random, "UTC", &rows);
        for _ in 0..random.usize(1..6) {
            let at = random.usize(..bytes.len());
            bytes[at] = *random.choice(b"0129\",;.:-+ \nTe#(\xC3\0").unwrap();
        }
        match read(&bytes) {
            Ok(sheet) => assert!(sheet.columns.iter().any(|column| column.role == Role::Time)),
            Err(error) => refused += usize::from(error.message().contains("'a.csv'")),
        }
    }
    assert!((100..900).contains(&refused), "{refused}");
}

/// The standard library and `strftime` know nothing of the shortcuts that long files take.
#[test]
fn many_rows_read_as_each_would_alone() {
    let (mut random, clock) = (fastrand::Rng::with_seed(5), Clock::example("America/New_York"));
    for (format, step) in [
        ("%F %T", 3),
        ("%s", 1),
        ("%FT%T%z", 977),
        ("%-m/%-d/%Y %-I:%M:%S %p", 61),
        ("%d/%m/%Y,%T %Z", 1800),
    ] {
        let mut number = || match (
            random.i64(-99_999_999_999_999_999..99_999_999_999_999_999) >> random.u8(..57),
            random.usize(..19),
        ) {
            (digits, 0) => digits.to_string(),
            (digits, decimals) => {
                format!("{:.decimals$}", digits as f64 / 10_f64.powi(decimals as i32))
            }
        };
        let rows = Vec::from_iter((0..8000).map(|row| (MARCH_13 + row * step, number())));
        let text = String::from_iter(
            rows.iter().map(|(time, cell)| format!("{},{cell}\r\n", clock.strftime(format, *time))),
        );
        let dialect = Dialect { missing: vec!["none".to_owned()], ..Dialect::default() };
        let expected =
            Vec::from_iter(rows.iter().map(|(time, cell)| (*time, cell.parse::<f64>().unwrap())));
        assert!(
            points(&read_in("America/New_York", text, &dialect).unwrap()) == expected,
            "{format}"
        );
    }
}

#[test]
fn where_the_stream_is_cut_does_not_matter() {
    struct Trickle<'a>(&'a [u8], fastrand::Rng);
    impl std::io::Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let count = self.1.usize(1..50).min(buffer.len());
            self.0.read(&mut buffer[..count])
        }
    }
    let row = |n: i64| {
        format!("{},\"a \"\"long\"\"\r\nremark{}\",{n}.5\r\n", MARCH_13 + n, " ".repeat(200))
    };
    let text = format!("time,note,v\r\n{}", String::from_iter((0..6000).map(row)));
    let (dialect, clock, limits) = (&Dialect::default(), &Clock::at(0), &Limits::default());
    let read = |text: &str| {
        Sheet::read(
            Trickle(text.as_bytes(), fastrand::Rng::with_seed(6)),
            0,
            &Reading { name: "a.csv", wanted: None, dialect, clock, limits },
        )
    };
    assert!(text.len() > SAMPLE_BYTES);
    assert!(
        points(&read(&text).unwrap())
            == Vec::from_iter((0..6000).map(|n| (MARCH_13 + n, n as f64 + 0.5)))
    );
    assert!(
        read(&format!("{text}1710388000,a,1,2\n")).unwrap_err().message().contains("line 12002")
    );
}
