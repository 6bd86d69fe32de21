//! Reading while the file changes.

use std::cell::Cell as Shared;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};
use std::thread;
use std::time::Duration;

use super::*;

/// Enough for several pieces from a map.
const ROWS: i64 = 200_000;
const RING_AT: u64 = POSITION_AT as u64 + 7 * 8;
const NEWEST: i64 = LAST_UPDATE / 300;

/// A file in whose first archive every cell holds the number of its row, and its collector.
struct Collector {
    file: NamedTempFile,
    newest: AtomicI64,
}

impl Collector {
    fn new() -> Self {
        let file = saved(&patched(ROWS_AT, &ROWS.to_le_bytes()));
        file.as_file().set_len(ROWS as u64 * 24 + 9944).unwrap();
        let mut ring: Vec<_> = (NEWEST - ROWS + 1..=NEWEST).map(row).collect();
        ring.rotate_right(((NEWEST + 1) % ROWS) as usize);
        file.as_file().write_all_at(ring.as_flattened().as_flattened(), RING_AT).unwrap();
        let collector = Self { file, newest: NEWEST.into() };
        collector.update(0);
        collector
    }

    /// Adds rows. The other archives stay as they are, and are not read.
    fn update(&self, rows: i64) {
        let write = |bytes: &[u8], at| self.file.as_file().write_all_at(bytes, at).unwrap();
        let newest = self.newest.fetch_add(rows, Ordering::SeqCst) + rows;
        for number in newest - rows + 1..=newest {
            write(row(number).as_flattened(), RING_AT + (number % ROWS) as u64 * 24);
        }
        write(&(newest % ROWS).to_le_bytes(), POSITION_AT as u64);
        write(&(newest * 300).to_le_bytes(), LAST_UPDATE_AT as u64);
    }

    fn cut(&self, bytes: u64) {
        let file = self.file.as_file();
        file.set_len(file.metadata().unwrap().len() - bytes).unwrap();
    }
}

fn row(number: i64) -> [Cell; 3] {
    [(number as f64).to_le_bytes(); 3]
}

/// Reads the first archive with a head start of 100 rows, and does `meanwhile` at each piece.
fn race(collector: &Collector, is_mapped: bool, meanwhile: impl Fn()) -> Result<Race> {
    let limits = Limits::default();
    let file = opened(name(&collector.file), is_mapped, &limits)?;
    let begin = |state: &State| Stream::begin(state, state.header.archives()?[0].all(), 2400);
    let (state, stream) = file.snapshot(begin)?;
    assert_eq!(state.bytes.is_in_memory(), is_mapped);
    let mut read = Vec::new();
    let race = stream.lend(&state, &mut |_, cells| {
        meanwhile();
        read.extend_from_slice(cells);
        Ok(())
    })?;
    let is_whole = || read.as_chunks().0.iter().copied().eq((NEWEST - ROWS + 1..=NEWEST).map(row));
    assert_eq!(race == Race::Won, is_whole());
    Ok(race)
}

#[test]
fn a_long_read_wins_until_the_writer_uses_up_its_head_start() {
    for is_mapped in [false, true] {
        for (rows, outcome) in [(100, Race::Won), (101, Race::Lost)] {
            let (collector, rows) = (Collector::new(), Shared::new(rows));
            assert_eq!(race(&collector, is_mapped, || collector.update(rows.take())), Ok(outcome));
        }
        let collector = Collector::new();
        assert_eq!(race(&collector, is_mapped, || collector.update(20)), Ok(Race::Won));
    }
}

#[test]
fn a_lost_race_is_run_again_with_a_longer_head_start() {
    let collector = Arc::new(Collector::new());
    let (writer, has_written) = (collector.clone(), AtomicBool::new(false));
    let limits = Limits::default().stop_when(move || {
        if !has_written.swap(true, Ordering::SeqCst) {
            writer.update(5000);
        }
        false
    });
    let request = Request { names: &["c"], ..recent(name(&collector.file), ROWS * 300) };
    let fetched = opened(request.file, true, &limits).unwrap().fetch(&[request]).unwrap().remove(0);
    let values = fetched.unwrap().columns.remove(0).unwrap();
    let (lost, kept) = values.split_at(5000);
    assert!(lost.iter().all(|value| value.is_nan()));
    assert!(kept.iter().map(|&value| value as i64).eq(NEWEST - ROWS + 5001..=NEWEST + 1));
}

#[test]
fn a_file_is_mapped_only_for_a_long_read() {
    let (collector, limits) = (Collector::new(), Limits::default());
    let path = name(&collector.file);
    for (rows, is_mapped) in [(99, false), (100_000, true)] {
        let file = opened(path, false, &limits).unwrap().mapped_from(Some(1 << 20));
        let request = Request { names: &["c"], ..recent(path, rows * 300) };
        let values = file.fetch(&[request]).unwrap().remove(0).unwrap().columns.remove(0).unwrap();
        assert!(values[..rows as usize].iter().map(|&it| it as i64).eq(NEWEST - rows + 1..=NEWEST));
        assert_eq!(file.settled().unwrap().bytes.is_in_memory(), is_mapped);
    }
}

#[test]
fn a_file_cut_during_a_long_read_is_an_error() {
    for is_mapped in [false, true] {
        for bytes in [1, 4_000_000] {
            let (collector, bytes) = (Collector::new(), Shared::new(bytes));
            let error = race(&collector, is_mapped, || collector.cut(bytes.take())).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Input, "{error}");
        }
    }
}

#[test]
fn a_file_that_moves_on_during_the_copy_is_read_again() {
    let (collector, limits, mut copies) = (Collector::new(), Limits::default(), 0);
    let file = opened(name(&collector.file), false, &limits).unwrap();
    let copy = |state: &State| {
        copies += 1;
        if copies == 1 {
            collector.update(1);
        }
        Ok(state.header.last_update())
    };
    let (_, last_update) = file.snapshot(copy).unwrap();
    assert_eq!((last_update, copies), (LAST_UPDATE + 300, 2));
}

#[cfg(target_os = "linux")]
#[test]
fn each_mode_treats_a_writer_in_its_own_way() {
    use rustix::fs::{FlockOperation, fcntl_lock};

    let saved = saved(&sample("amd64"));
    // Closing any descriptor of the file would release this process's lock.
    let limits = Limits::default();
    let [none, consistent, block] = [Locking::None, Locking::Consistent, Locking::Block]
        .map(|locking| RrdFile::new(open(name(&saved)).unwrap(), "F", locking, &limits));
    fcntl_lock(&saved, FlockOperation::LockExclusive).unwrap();
    let released = AtomicBool::new(false);
    let read =
        |file: &RrdFile| file.snapshot(|_| Ok(released.load(Ordering::SeqCst))).map(|it| it.1);

    assert_eq!(read(&none), Ok(false));
    thread::scope(|scope| {
        let blocked = scope.spawn(move || read(&block));
        assert_eq!(read(&consistent).unwrap_err().to_string(), "could not lock RRD");
        thread::sleep(Duration::from_millis(50));
        released.store(true, Ordering::SeqCst);
        fcntl_lock(&saved, FlockOperation::Unlock).unwrap();
        assert_eq!(blocked.join().unwrap(), Ok(true));
    });
}

#[test]
fn modes_have_rrdtools_names() {
    let modes = ["", "try", "block", "none"].map(|name| Locking::from_name(name).unwrap());
    assert_eq!(modes, [Locking::Consistent, Locking::Consistent, Locking::Block, Locking::None]);
    assert!(Locking::from_name("wait").unwrap_err().to_string().contains("mode 'wait'"));
}
