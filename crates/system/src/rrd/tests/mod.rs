mod writers;

use std::fs;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rrdgraph_base::error::{Error, ErrorKind};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::UNKNOWN;
use rrdgraph_rrd::request::Reduction;
use rrdgraph_rrd::{Cf, Header, SourceType};
use tempfile::NamedTempFile;

use super::*;
use crate::map;

const LAST_UPDATE: i64 = 1712147400;
const NET: &str = "../../golden/rrd/net.rrd";
const LAYOUTS: [&str; 8] =
    ["amd64", "amd64-v0001", "s390x", "i386", "armhf", "armhf-time64", "mipsel", "mips"];

// Offsets in `amd64.rrd`.
const SOURCES_AT: usize = 24;
const STEP_AT: usize = 40;
const CF_AT: usize = 128 + 3 * 120;
const ROWS_AT: usize = CF_AT + 24;
const LAST_UPDATE_AT: usize = CF_AT + 7 * 120;
const POSITION_AT: usize = LAST_UPDATE_AT + 16 + 3 * 112 + 21 * 80;

fn sample(layout: &str) -> Vec<u8> {
    fs::read(format!("../../golden/rrd/arch/{layout}.rrd")).unwrap()
}

fn patched(at: usize, patch: &[u8]) -> Vec<u8> {
    let mut bytes = sample("amd64");
    bytes[at..at + patch.len()].copy_from_slice(patch);
    bytes
}

fn saved(bytes: &[u8]) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    file
}

fn name(file: &NamedTempFile) -> &str {
    file.path().to_str().unwrap()
}

/// The last `seconds` of the sample files' sources.
fn recent(file: &str, seconds: i64) -> Request<'_> {
    let (start, names) = (LAST_UPDATE - seconds, &["g", "c", "sum"]);
    Request {
        file,
        cf: Cf::Average,
        start,
        end: LAST_UPDATE,
        step: 300,
        names,
        reduction: Reduction::None,
    }
}

fn opened<'a>(name: &'a str, is_mapped: bool, limits: &'a Limits) -> Result<RrdFile<'a>> {
    map::install_guard();
    let file = RrdFile::new(open(name)?, name, Locking::Consistent, limits);
    Ok(file.mapped_from(is_mapped.then_some(0)))
}

/// The answers, which must be the same from a map and from positioned reads.
fn fetch(requests: &[Request]) -> Result<Vec<Fetched>> {
    let [read, mapped] = [false, true].map(|is_mapped| {
        opened(requests[0].file, is_mapped, &Limits::default())?
            .fetch(requests)?
            .into_iter()
            .collect()
    });
    assert_eq!(format!("{read:?}"), format!("{mapped:?}"));
    read
}

fn fetch_one(request: Request) -> Result<Fetched> {
    Ok(fetch(&[request])?.remove(0))
}

/// Every row of every archive, as text so that unknown equals unknown.
fn contents(bytes: &[u8]) -> Result<String> {
    let file = saved(bytes);
    let request = |cf| Request { cf: Cf::from_name(cf).unwrap(), ..recent(name(&file), 86400) };
    let requests: Vec<_> = Cf::names().filter(|&cf| cf != "HWPREDICT").map(request).collect();
    let anonymous =
        |error: Error| Error::new(error.message().replace(name(&file), "F")).of_kind(error.kind());
    Ok(format!("{:?}", fetch(&requests).map_err(anonymous)?))
}

#[test]
fn a_summary_is_the_same_from_every_origin_and_machine() {
    for layout in LAYOUTS {
        let (bytes, path) = (sample(layout), format!("../../golden/rrd/arch/{layout}.rrd"));
        let in_memory = Header::read(&&*bytes, "F").unwrap().summary(&&*bytes).unwrap();
        for is_mapped in [false, true] {
            let summary = opened(&path, is_mapped, &Limits::default()).unwrap().summary();
            assert_eq!(summary.as_ref(), Ok(&in_memory), "{layout}");
        }
        let Summary { step, last_update, sources, archives, .. } = in_memory;
        assert_eq!((step, last_update, archives.len()), (300, LAST_UPDATE, 7));
        let shown: Vec<_> = sources.iter().map(|it| (&*it.name, &it.kind, it.newest)).collect();
        let (gauge, counter, compute) =
            (&SourceType::Gauge, &SourceType::DCounter, &SourceType::Compute);
        assert_eq!(shown, [("g", gauge, 71.75), ("c", counter, 21.0), ("sum", compute, 185.25)]);
        assert_eq!((archives[0].start, archives[0].end), (LAST_UPDATE - 30000, LAST_UPDATE));
    }
}

#[test]
fn rows_are_those_that_rrdtool_fetches() {
    let fetched = fetch_one(recent("../../golden/rrd/arch/amd64.rrd", 600)).unwrap();
    assert_eq!((fetched.start, fetched.end, fetched.step), (1712146800, 1712147700, 300));
    let bits = |values: &[f64]| values.iter().map(|value| value.to_bits()).collect::<Vec<_>>();
    let expected = [[69.25, 71.75, UNKNOWN], [20.0, 21.0, UNKNOWN], [178.5, 185.25, UNKNOWN]];
    let columns: Vec<_> = fetched.columns.iter().flatten().map(|column| bits(column)).collect();
    assert_eq!(columns, expected.map(|column| bits(&column)));
}

#[test]
fn every_layout_reads_alike() {
    let expected = contents(&sample("amd64")).unwrap();
    for layout in LAYOUTS {
        assert_eq!(contents(&sample(layout)).unwrap(), expected, "{layout}");
    }
}

#[test]
fn every_machines_nan_becomes_the_same_unknown() {
    for layout in LAYOUTS {
        let fetched =
            fetch_one(recent(&format!("../../golden/rrd/arch/{layout}.rrd"), 30000)).unwrap();
        let values = fetched.columns.into_iter().flatten().flatten();
        let nans: Vec<u64> = values.filter(|value| value.is_nan()).map(f64::to_bits).collect();
        assert!(nans.len() > 3 && nans.iter().all(|&bits| bits == UNKNOWN.to_bits()), "{layout}");
    }
}

#[test]
fn covering_the_start_counts_before_the_nearest_step() {
    for (seconds, wanted, chosen) in [
        (3600, 1, 300),
        (3600, 1050, 300),
        (3600, 1051, 1800),
        (180001, 1, 1800),
        (1 << 30, 1, 86400),
    ] {
        let request = Request { step: wanted, names: &[], ..recent(NET, seconds) };
        assert_eq!(fetch_one(request).unwrap().step, chosen, "{seconds} s at {wanted}");
    }
}

#[test]
fn hints_say_what_the_file_has() {
    let fetched = fetch_one(Request { names: &["IN", "out"], ..recent(NET, 600) }).unwrap();
    assert!(fetched.columns[1].is_ok());
    assert_eq!(
        format!("{:#}", fetched.columns[0].as_ref().unwrap_err()),
        "No DS called 'IN' in '../../golden/rrd/net.rrd'\n  :IN\n   ^^\n  hint: did you mean 'in'?\n  \
         hint: its data sources are in, out"
    );
    assert_eq!(
        format!("{:#}", fetch_one(Request { cf: Cf::Failures, ..recent(NET, 600) }).unwrap_err()),
        "the RRD does not contain an RRA matching the chosen CF\n  FAILURES\n  ^^^^^^^^\n  \
         hint: '../../golden/rrd/net.rrd' has archives for AVERAGE, LAST, MAX, MIN"
    );
}

#[test]
fn damage_is_named() {
    let cut = |length: usize| sample("amd64")[..length].to_vec();
    let mut shifted = sample("amd64");
    shifted.splice(LAST_UPDATE_AT + 8..LAST_UPDATE_AT + 8, [0xFF; 12]);
    let word = |at, value: u64| patched(at, &value.to_le_bytes());
    for (bytes, message) in [
        (cut(0), "mmaping file 'F': Invalid argument"),
        (cut(127), "reached EOF while loading header rrd->stat_head"),
        (cut(CF_AT - 1), "reached EOF while loading header rrd->ds_def"),
        (cut(CF_AT), "reached EOF while loading header rrd->rra_def"),
        (cut(LAST_UPDATE_AT), "reached EOF while loading header rrd->live_head"),
        (cut(LAST_UPDATE_AT + 16), "reached EOF while loading header rrd->pdp_prep"),
        (cut(POSITION_AT - 1), "reached EOF while loading header rrd->cdp_prep"),
        (cut(POSITION_AT), "reached EOF while loading header rrd->rra_ptr"),
        (cut(9943), "'F' is too small (should be 9944 bytes)"),
        (patched(0, b"PNG"), "'F' is not an RRD file"),
        (patched(4, b"0006"), "can't handle RRD file version 0006"),
        (word(16, 0), "This RRD was created on another architecture"),
        (patched(CF_AT, b"MEAN\0"), "unknown consolidation function 'MEAN'"),
        (word(SOURCES_AT, 0), "'F' is damaged: it has no data source"),
        (word(STEP_AT, 0), "'F' is damaged: an archive has 100 rows of 0 seconds"),
        (word(ROWS_AT, 0), "'F' is damaged: an archive has 0 rows of 300 seconds"),
        (word(ROWS_AT + 8, 0), "'F' is damaged: an archive has 100 rows of 0 seconds"),
        (word(ROWS_AT, 1 << 60), "'F' is damaged: it claims to hold 1152921504606847148 rows"),
        (shifted, "'F' is damaged: its header fits no machine's layout"),
        (word(LAST_UPDATE_AT, 1 << 63), "'F' is damaged: its last update is out of range"),
    ] {
        let error = contents(&bytes).unwrap_err();
        assert_eq!((&*error.to_string(), error.kind()), (message, ErrorKind::Input));
    }
}

#[test]
fn a_position_past_the_end_wraps_around() {
    assert_eq!(contents(&patched(POSITION_AT, &[159])), contents(&sample("amd64")));
}

#[test]
fn too_many_rows_are_refused() {
    let refusal = |request| fetch_one(request).unwrap_err().to_string();
    let long = Request { end: 300 << 40, ..recent(NET, 600) };
    assert_eq!(refusal(long), "over the limit of 125000000 rows in all series");
    assert!(refusal(Request { end: i64::MAX, ..long }).starts_with("cannot fetch from"));
}

/// The file is sparse, and far too large to read.
#[test]
fn a_terabyte_archive_is_read_where_it_is_needed() {
    let rows: u64 = (1 << 40) / 24;
    let file = saved(&patched(ROWS_AT, &rows.to_le_bytes()));
    file.as_file().set_len(rows * 24 + 9944).unwrap();
    let rows_of = |file| format!("{:?}", fetch_one(recent(file, 3600)).unwrap().columns);
    assert_eq!(rows_of(name(&file)), rows_of("../../golden/rrd/arch/amd64.rrd"));
}

#[test]
fn only_plain_files_are_read() {
    let folder = tempfile::tempdir().unwrap();
    let fifo = folder.path().join("fifo");
    assert!(std::process::Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    for (path, reason) in [(&*fifo, "Invalid argument"), (folder.path(), "No such device")] {
        let file = path.to_str().unwrap();
        let error = fetch_one(recent(file, 600)).unwrap_err();
        assert_eq!(error.to_string(), format!("mmaping file '{file}': {reason}"));
        assert!(!is_rrd(path));
    }
    assert!(is_rrd(NET.as_ref()) && !is_rrd("Cargo.toml".as_ref()) && !is_rrd("none".as_ref()));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(300)
    })]

    #[test]
    fn any_cut_is_an_error(layout in 0..LAYOUTS.len(), lost in prop_oneof![1..16_usize, 1..9800_usize]) {
        let bytes = sample(LAYOUTS[layout]);
        prop_assert!(contents(&bytes[..bytes.len() - lost]).is_err());
    }

    #[test]
    fn any_flipped_byte_gives_an_error_or_whole_columns(
        layout in 0..LAYOUTS.len(),
        at in prop_oneof![0..48_usize, 0..POSITION_AT + 56],
        flip in 1..=255_u8,
    ) {
        let mut bytes = sample(LAYOUTS[layout]);
        bytes[at] ^= flip;
        let file = saved(&bytes);
        if let Ok(fetched) = fetch_one(recent(name(&file), 3600)) {
            for column in fetched.columns.iter().flatten() {
                prop_assert_eq!(column.len() as i64 * fetched.step, fetched.end - fetched.start);
            }
        }
    }

    #[test]
    fn any_range_is_a_slice_of_the_whole(back in -900..31000_i64, length in 0..31000_i64) {
        let whole = Request { end: LAST_UPDATE + 33000, ..recent("../../golden/rrd/arch/i386.rrd", 33000) };
        let start = LAST_UPDATE - back;
        let part = fetch_one(Request { start, end: start + length, ..whole }).unwrap();
        let whole = fetch_one(whole).unwrap();
        let [first, last] = [part.start, part.end].map(|time| (time - whole.start) as usize / 300);
        prop_assert_eq!(
            format!("{:?}", part.columns[2].as_ref().unwrap()),
            format!("{:?}", &whole.columns[2].as_ref().unwrap()[first..last])
        );
    }
}
