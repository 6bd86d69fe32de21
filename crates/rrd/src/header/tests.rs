//! Files of every layout, written here from the format's tables, and read back.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Header;

const LAST_UPDATE: u64 = 1_714_521_600;

/// Big-endian or not, and the bytes of a word, of a time and of a double's alignment.
const MACHINES: [(bool, usize, usize, usize); 8] = [
    (false, 8, 8, 8),
    (true, 8, 8, 8),
    (false, 4, 4, 8),
    (true, 4, 4, 8),
    (false, 4, 8, 8),
    (true, 4, 8, 8),
    (false, 4, 4, 4),
    (false, 4, 8, 4),
];

struct Writer {
    bytes: Vec<u8>,
    is_big_endian: bool,
}

impl Writer {
    fn number(&mut self, value: u64, size: usize) {
        let mut bytes = value.to_le_bytes()[..size].to_vec();
        if self.is_big_endian {
            bytes.reverse();
        }
        self.bytes.extend(bytes);
    }

    fn text(&mut self, text: &str, size: usize) {
        self.bytes.extend(text.bytes().chain(std::iter::repeat(0)).take(size));
    }

    /// Pads the record that began at `start`.
    fn align(&mut self, start: usize, to: usize) {
        self.bytes.resize(start + (self.bytes.len() - start).next_multiple_of(to), 0);
    }
}

/// A file of one archive, in which the value of a source in a row is `10 * row + source`.
fn file(
    machine: usize,
    version: u32,
    microseconds: u64,
    inputs: &[String],
    rows: u64,
    position: u64,
) -> Vec<u8> {
    let (is_big_endian, word, time, align) = MACHINES[machine];
    let (mut out, sources) = (Writer { bytes: Vec::new(), is_big_endian }, inputs.len());
    out.text(&format!("RRD\0{version:04}"), 9);
    out.align(0, align);
    out.number(8.642135e130_f64.to_bits(), 8);
    [sources as u64, 1, 300].into_iter().for_each(|count| out.number(count, word));
    out.align(0, align);
    out.text("", 80);
    for source in 0..sources {
        out.text(&format!("s{source}"), 20);
        out.text("GAUGE", 100);
    }
    let start = out.bytes.len();
    out.text("AVERAGE", 20);
    out.align(start, word);
    [rows, 1].into_iter().for_each(|count| out.number(count, word));
    out.align(start, align);
    out.text("", 80);
    let start = out.bytes.len();
    out.number(LAST_UPDATE, time);
    if version >= 3 {
        out.number(microseconds, word);
        out.align(start, time.min(align));
    }
    inputs.iter().for_each(|input| out.text(input, 112));
    out.text("", 80 * sources);
    out.number(position, word);
    for (row, source) in (0..rows).flat_map(|row| (0..sources as u64).map(move |it| (row, it))) {
        out.number(((10 * row + source) as f64).to_bits(), 8);
    }
    out.bytes
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(100)
    })]

    #[test]
    fn every_layout_is_read_with_any_spare_bytes(
        version in prop_oneof![Just(1), Just(3)],
        // Those in the middle read as a digit.
        microseconds in prop_oneof![Just(0), 0x30..0x3A_u64, 0..1_000_000_u64],
        inputs in prop::collection::vec("U|UNKN|-?[0-9]{1,12}(\\.[0-9]{1,4})?", 1..4),
        (rows, position) in (1..20_u64).prop_flat_map(|rows| (Just(rows), 0..rows)),
        spare in any::<[u8; 16]>(),
    ) {
        let newest: Vec<_> = (0..inputs.len() as u64).map(|it| (10 * position + it) as f64).collect();
        for (machine, count) in (0..MACHINES.len()).flat_map(|it| (0..=16).map(move |n| (it, n))) {
            let whole = file(machine, version, microseconds, &inputs, rows, position);
            let bytes = &[&whole, &spare[..count]].concat()[..];
            let summary = Header::read(&bytes, "F").unwrap().summary(&bytes).unwrap();
            let read: Vec<_> = summary.sources.iter().map(|source| source.newest).collect();
            let wanted = (LAST_UPDATE as i64, &newest);
            prop_assert_eq!((summary.last_update, &read), wanted, "{:?} + {}", MACHINES[machine], count);
        }
    }
}
