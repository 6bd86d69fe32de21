//! Tracks against a few plain lines over their rows.

use super::*;

fn random_track(random: &mut fastrand::Rng) -> Track {
    let (mut time, is_even) = (random.i64(-9999..9999), random.bool());
    let next = |random: &mut fastrand::Rng| match random.u8(..12) {
        _ if is_even => 40,
        0 => random.i64(500..900),
        1 => 0,
        _ => random.i64(1..60),
    };
    let times = Vec::from_iter((0..random.usize(..80)).map(|_| (time += next(random), time).1));
    let value = |_| if random.u8(..9) == 0 { f64::NAN } else { f64::from(random.i32(-99..99)) };
    let values = times.iter().map(value).collect();
    let side = random.choice([Side::Start, Side::End, Side::Instant]).unwrap();
    Track::new(Timeline::spaced(Stamps::of(times, 1).unwrap(), side, Basis::Told, None), values)
}

#[test]
fn bins_are_what_the_rows_in_them_come_to() {
    let mut random = fastrand::Rng::with_seed(28);
    for _ in 0..2000 {
        let track = random_track(&mut random);
        let extent = track.timeline.extent().unwrap_or(0..1);
        let mut bounds = Vec::from_iter(
            (0..random.usize(2..9)).map(|_| random.i64(extent.start - 50..extent.end + 50)),
        );
        bounds.sort_unstable();
        for (bin, pair) in track.gather(&bounds).unwrap().iter().zip(bounds.windows(2)) {
            let (mut sum, mut integral, mut known, mut inside) = (0.0, 0.0, 0, Vec::new());
            for (row, &value) in track.values.iter().enumerate().filter(|(_, it)| !it.is_nan()) {
                let Range { start, end } = track.timeline.interval(row);
                let overlap = end.min(pair[1]) - start.max(pair[0]);
                if overlap > 0 || (start == end && (pair[0]..pair[1]).contains(&start)) {
                    sum += value
                        * if start == end { 1.0 } else { overlap as f64 / (end - start) as f64 };
                    (integral, known) = (integral + value * overlap as f64, known + overlap);
                    inside.push(value);
                }
            }
            assert_eq!(
                (bin.is_empty(), bin.known),
                (inside.is_empty(), known),
                "{:?} in {pair:?}",
                track.timeline
            );
            if let Some(&last) = inside.last() {
                let [low, high] =
                    [f64::min, f64::max].map(|pick| inside.iter().copied().fold(last, pick));
                assert_eq!([bin.low(), bin.high(), bin.last()], [low, high, last]);
                assert!(
                    (bin.sum() - sum).abs() < 1e-9 && (bin.total() - integral / 1e3).abs() < 1e-9
                );
            }
        }
    }
}

#[test]
fn points_may_come_in_any_order() {
    for unit in [1, 1 << 45] {
        let stamps = Stamps::Listed(
            [3, -1, 2, 7, 0]
                .map(|time| time * unit)
                .into_iter()
                .chain((8..70_000).map(|it| it + 8 * unit))
                .collect(),
        );
        let values =
            [3.0, -1.0, 2.0, 7.0, 0.0].into_iter().chain((8..70_000).map(f64::from)).collect();
        assert!(Track::of_points(stamps, values, None).unwrap().values.is_sorted());
    }
}

#[test]
fn a_gap_is_where_the_spacing_breaks() {
    let lengths = |times: &[i64], side| {
        let timeline = Timeline::spaced(
            Stamps::of(times.iter().copied(), 1).unwrap(),
            side,
            Basis::Told,
            None,
        );
        Vec::from_iter(timeline.intervals(0..times.len()).map(|row| row.end - row.start))
    };
    assert_eq!(lengths(&[0, 60, 121, 180, 600, 660], Side::End), [60, 60, 61, 59, 60, 60]);
    assert_eq!(lengths(&[0, 60, 121, 180, 600, 660], Side::Start), [60, 61, 59, 60, 60, 60]);
    assert_eq!(lengths(&[0, 10, 50, 70, 160, 900], Side::End), [40, 10, 40, 20, 90, 40]);
}

#[test]
fn a_meter_counts_on_over_a_reset_and_not_over_noise() {
    let readings = [100.0, 104.0, f64::NAN, 110.0, 109.0, 112.0, 3.0, 5.0];
    let meter = Track::of_points(Stamps::of(0..8, SECOND).unwrap(), readings.into(), None).unwrap();
    let increases = meter.increases().unwrap();
    assert_eq!(*increases.values, [4.0, 6.0, 0.0, 2.0, 3.0, 2.0]);
    assert_eq!(increases.timeline.interval(1), 1000..3000);
}

#[test]
fn a_long_row_counts_as_several_in_a_percentile() {
    let parts = [(0, 600, 600), (600, 1000, 100)].map(|(start, end, step)| crate::series::Extent {
        start,
        end,
        step,
    });
    let track = Track::new(Timeline::of_rows(&parts).unwrap(), vec![1.0, 2.0, 3.0, 4.0, 5.0]);
    let percentile = |range, percent| track.percentile(range, percent, true).unwrap();
    assert_eq!(
        [50.0, 70.0, 100.0].map(|percent| percentile(0..1_000_000, percent)),
        [1.0, 2.0, 5.0]
    );
    assert_eq!(percentile(600_000..1_000_000, 50.0), 4.0);
}

#[test]
fn a_profile_keeps_a_spike_at_any_width() {
    let mut values = vec![10.0; 200_000];
    values[123_456] = 987.0;
    let track = Track::of_points(Stamps::of(0..200_000, 10).unwrap(), values, None).unwrap();
    for pixels in [10, 333, 4000] {
        let [_, highs] =
            track.profile(Kind::Level, 0..2_000_000, pixels).unwrap().extremes.unwrap();
        assert_eq!(highs.iter().filter(|&&high| high == 987.0).count(), 1);
    }
}

#[test]
fn a_line_between_samples_reaches_the_ends_of_the_range() {
    // There is a gap from 400 to 9000.
    let stamps = Stamps::of([0, 100, 200, 300, 400, 9000, 9100], SECOND).unwrap();
    let timeline = Timeline::spaced(stamps, Side::Start, Basis::Assumed, None);
    let track = Track::new(timeline, vec![0.0, 10.0, 40.0, 20.0, 90.0, 5.0, 7.0]);
    let ends = |from: i64, to: i64| {
        let values = track.profile(Kind::Level, from * SECOND..to * SECOND, 100).unwrap().values;
        let known = Vec::from_iter(values.iter().filter(|value| !value.is_nan()));
        format!("{} from {:?} to {:?}", known.len(), known.first(), known.last())
    };
    assert_eq!(ends(50, 250), "200 from Some(5.0) to Some(30.0)");
    assert_eq!(ends(110, 150), "200 from Some(10.0) to Some(10.0)");
    assert_eq!(ends(150, 350), "200 from Some(25.0) to Some(40.0)");
    assert_eq!(ends(300, 500), "101 from Some(20.0) to Some(90.0)");
    assert_eq!(ends(8950, 9050), "100 from Some(5.0) to Some(5.0)");
    for (from, to) in [(-90, -10), (420, 480), (600, 8900), (9110, 9190)] {
        assert_eq!(ends(from, to), "0 from None to None");
    }
}
