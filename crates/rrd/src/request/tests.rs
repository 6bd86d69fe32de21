use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::{Series, UNKNOWN};

use super::*;

const REDUCERS: [Reducer; 5] =
    [Reducer::Average, Reducer::Minimum, Reducer::Maximum, Reducer::Last, Reducer::Total];

fn request(start: i64, end: i64, reduction: Reduction<'_>) -> Request<'_> {
    Request { file: "x", cf: Cf::Average, start, end, step: 1, names: &["a"], reduction }
}

/// The answer from the second of two data sources, whose rows are put `run` at a time.
fn fed(request: &Request, series: &Series, run: usize) -> Fetched {
    let mut sink = Sink::new(request, series.step, &["other", "a"], &Limits::default()).unwrap();
    let times = (0..sink.rows() as i64).map(|row| sink.start() + row * series.step);
    let cells: Vec<_> = times.flat_map(|t| [9e9, series.at(t)].map(f64::to_ne_bytes)).collect();
    for (index, cells) in cells.chunks(2 * run).enumerate() {
        sink.put((index * run) as u64, cells);
    }
    sink.finish()
}

/// What the values at these instants reduce to, if each stands for `seconds`.
fn plainly(by: Reducer, series: &Series, times: impl Iterator<Item = i64>, seconds: i64) -> f64 {
    let known: Vec<f64> = times.map(|time| series.at(time)).filter(|v| !v.is_nan()).collect();
    let sum = known.iter().sum::<f64>();
    match by {
        _ if known.is_empty() => UNKNOWN,
        Reducer::Average => sum / known.len() as f64,
        Reducer::Total => sum * seconds as f64,
        Reducer::Minimum => known.iter().copied().fold(f64::INFINITY, f64::min),
        Reducer::Maximum => known.iter().copied().fold(f64::NEG_INFINITY, f64::max),
        _ => known[known.len() - 1],
    }
}

fn any_series(value: impl Strategy<Value = f64>) -> impl Strategy<Value = Series> {
    let values = prop::collection::vec(prop_oneof![4 => value, 1 => Just(UNKNOWN)], 0..60);
    (0..9_i64, 1..9_i64, values).prop_map(|(first, step, values)| Series {
        start: first * step,
        step,
        values,
    })
}

fn shown(fetched: &Fetched) -> String {
    format!("{:?}", fetched.columns[0].as_ref().unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn rows_reduce_alike_in_runs_of_any_length(
        series in any_series(-1e3..1e3),
        (start, length, least) in (0..99_i64, 0..400_i64, 0..50_i64),
        (by, run) in (prop::sample::select(&REDUCERS), 1..20_usize),
    ) {
        let request = request(start, start + length, Reduction::Step { least, by });
        let (fetched, step) = (fed(&request, &series, run), series.step);
        prop_assert_eq!(fetched.step, (least.max(1) + step - 1) / step * step);
        let (first, last) = (start / step * step, (start + length) / step * step + step);
        let row = |from: i64| match from + fetched.step {
            to if from < first || to > last => UNKNOWN,
            to => plainly(by, &series, (from..to).step_by(step as usize), step),
        };
        let rows = (first / fetched.step * fetched.step..last).step_by(fetched.step as usize);
        prop_assert_eq!(shown(&fetched), format!("{:?}", Vec::from_iter(rows.map(row))));
    }

    #[test]
    fn a_period_takes_each_of_its_seconds(
        series in any_series((1..99).prop_map(f64::from)),
        bounds in prop::collection::btree_set(0..400_i64, 2..12),
        (start, length) in (0..99_i64, 0..400_i64),
        (by, run) in (prop::sample::select(&REDUCERS), 1..20_usize),
    ) {
        let (bounds, end) = (Vec::from_iter(bounds), start + length);
        let request = request(start, end, Reduction::Periods { bounds: &bounds, by });
        let fetched = fed(&request, &series, run);
        let periods = || bounds.windows(2).map(|pair| pair[0].max(start)..pair[1].min(end));
        let values = periods().map(|seconds| plainly(by, &series, seconds, 1));
        prop_assert_eq!(shown(&fetched), format!("{:?}", Vec::from_iter(values)));
        let known = periods().map(|all| all.filter(|&t| !series.at(t).is_nan()).count() as i64);
        prop_assert_eq!(&fetched.known_seconds[0], &Vec::from_iter(known));
    }
}

#[test]
fn only_the_reduced_rows_take_memory() {
    let ages = |reduction| {
        Sink::new(&request(0, 1 << 50, reduction), 1, &["a"], &Limits::default()).map(drop)
    };
    assert!(ages(Reduction::None).unwrap_err().is_limit());
    assert!(ages(Reduction::Step { least: 1 << 40, by: Reducer::Average }).is_ok());
}
