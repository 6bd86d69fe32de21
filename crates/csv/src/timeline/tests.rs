use super::*;

const ALWAYS: Range<i64> = i64::MIN..i64::MAX;

/// Each row as the number of its point, or a dot.
fn rows(times: &[i64], holding: Holding) -> (i64, i64, String) {
    let values: Vec<f64> = (0..times.len()).map(|place| place as f64).collect();
    let series = Timeline::new(times, holding).unwrap().series(&values, Cf::Last, ALWAYS);
    let Series { start, step, values } = series.unwrap();
    let shown = |&value: &f64| if value.is_nan() { '.' } else { (b'a' + value as u8) as char };
    (start, step, values.iter().map(shown).collect::<String>().trim_end_matches('.').into())
}

fn usual(times: &[i64]) -> String {
    rows(times, Holding::default()).2
}

#[test]
fn a_value_holds_for_the_interval_that_ends_at_its_time() {
    assert_eq!(rows(&[180, 60, 120], Holding::default()), (0, 60, "bca".into()));
    assert_eq!(usual(&[100, 110, 140, 160, 230]), "aabcccddeeeeeee");
    let from_start = Holding { stamp: Stamp::Start, longest: None };
    assert_eq!(rows(&[60, 120, 180, 300], from_start), (60, 60, "abc.d".into()));
}

#[test]
fn missing_points_are_gaps() {
    assert_eq!(usual(&[10, 20, 40, 50, 90, 100]), "ab.cd...ef");
    assert_eq!(usual(&[10, 11, 14, 16, 40]), "aabcccdd......................ee");
}

#[test]
fn a_change_of_rate_is_no_gap() {
    let times = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 18, 21, 24, 30];
    assert_eq!(usual(&times), "abcdefghijjjkkklllmmmnnn...ooo");
}

#[test]
fn the_longest_interval_can_be_given() {
    let holding = Holding { stamp: Stamp::End, longest: Some(20) };
    assert_eq!(rows(&[10, 20, 40, 50, 90, 100], holding).2, "abccd...ef");
}

#[test]
fn points_at_one_time_are_consolidated() {
    let timeline = Timeline::new(&[10, 20, 10, 10], Holding::default()).unwrap();
    let first = |cf| timeline.series(&[4.0, 9.0, 2.0, f64::NAN], cf, ALWAYS).unwrap().values[0];
    assert_eq!([Cf::Average, Cf::Minimum, Cf::Maximum, Cf::Last].map(first), [3., 2., 4., 2.]);
    assert_eq!(timeline.repeats().collect::<Vec<_>>(), [[0, 2, 3]]);
}

#[test]
fn bad_points_are_refused_and_none_are_unknown() {
    assert!(Timeline::new(&[i64::MIN], Holding::default()).is_err());
    let empty = Timeline::new(&[], Holding::default()).unwrap();
    assert!(empty.series(&[1.0], Cf::Average, 0..9).is_err());
    assert!(empty.series(&[], Cf::Average, 0..9).unwrap().values.iter().all(|it| it.is_nan()));
}

/// Against a search of the points, second by second.
#[test]
fn every_second_has_the_value_of_the_next_point() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut times: Vec<i64> = (0..random.usize(2..30)).map(|_| random.i64(-99..99)).collect();
        times.sort_unstable();
        times.dedup();
        random.shuffle(&mut times);
        let values: Vec<f64> = times.iter().map(|_| random.f64()).collect();
        let holding = Holding { stamp: Stamp::End, longest: Some(1000) };
        let timeline = Timeline::new(&times, holding).unwrap();
        let (from, to) = (random.i64(-120..0), random.i64(0..120));
        let series = timeline.series(&values, Cf::Average, from..to).unwrap();
        for second in from.max(*times.iter().min().unwrap())..to {
            let later = times.iter().zip(&values).filter(|(time, _)| **time > second);
            let next = later.min_by_key(|(time, _)| **time).map(|(_, value)| *value);
            assert_eq!(Some(series.at(second)).filter(|value| !value.is_nan()), next);
        }
    }
}

/// Points in order are copied in runs, and points out of order one by one.
#[test]
fn any_part_of_even_points_has_their_values_in_either_order() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..200 {
        let (spacing, offset) = (random.i64(1..9), random.i64(0..2));
        let kept = (-30..30).filter(|_| random.u8(..8) > 0);
        let mut times: Vec<i64> = kept.map(|count| count * spacing + offset).collect();
        let (from, to) = (random.i64(-99..0), random.i64(0..99));
        for _ in 0..2 {
            let values: Vec<f64> = times.iter().map(|&time| time as f64).collect();
            let holding = Holding { stamp: Stamp::End, longest: Some(spacing) };
            let series =
                Timeline::new(&times, holding).unwrap().series(&values, Cf::Last, from..to);
            let series = series.unwrap();
            for second in from..to {
                let holder = times.iter().find(|&&time| (time - spacing..time).contains(&second));
                let value = Some(series.at(second)).filter(|value| !value.is_nan());
                assert_eq!(value, holder.map(|&time| time as f64));
            }
            times.reverse();
        }
    }
}

#[test]
fn longer_rows_keep_the_integral() {
    let mut random = fastrand::Rng::with_seed(2);
    let inner = (1..100).map(|n| n * 45_000 + random.i64(-999..999));
    let times: Vec<i64> = [0].into_iter().chain(inner).chain([4_500_000]).collect();
    let values: Vec<f64> = times.iter().map(|_| random.f64()).collect();
    let timeline = Timeline::new(&times, Holding::default()).unwrap();
    let series = timeline.series(&values, Cf::Average, 0..4_499_999).unwrap();
    let parts = times.windows(2).zip(&values[1..]).map(|(t, v)| (t[1] - t[0]) as f64 * v);
    assert_eq!(series.step, 2);
    assert!((series.values.iter().sum::<f64>() * 2.0 - parts.sum::<f64>()).abs() < 0.01);
}
