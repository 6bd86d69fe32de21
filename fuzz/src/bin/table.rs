//! The reader of tables alone, and all that is taken from its series.
#![no_main]

use std::sync::LazyLock;

use rrdgraph_base::time::Clock;
use rrdgraph_csv::{Dialect, Reading, Sheet};

static CLOCK: LazyLock<Clock> = LazyLock::new(|| Clock::example("Europe/Berlin"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (dialect, limits) = (&Dialect::default(), &Default::default());
    let reading = Reading { name: "a.csv", wanted: None, dialect, clock: &CLOCK, limits };
    let Ok(sheet) = Sheet::read(bytes, bytes.len() as u64, &reading) else { return };
    for series in &sheet.series {
        assert!(sheet.called(&series.name).is_ok());
        let Ok(track) = &series.track else { continue };
        let rows = Vec::from_iter(track.timeline.intervals(0..track.values.len()));
        assert!(rows.iter().all(|row| row.start <= row.end));
        assert!(rows.windows(2).all(|pair| pair[0].end <= pair[1].start));
        let Some(all) = track.timeline.extent() else { continue };
        track.increases().unwrap();
        track.percentile(all.start..all.end + 1, 95.0, true).unwrap();
        track.profile(series.kind, all.start..all.end + 1, 20).unwrap();
    }
});
