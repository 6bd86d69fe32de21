//! Expressions from text to values. The tables' own examples run in `reference.rs`.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::{Series, UNKNOWN};
use rrdgraph_base::time::Clock;

use super::compile::compile;
use super::expression::stack_after;
use super::fault::show;
use super::machine::Task;
use super::rows::{Input, Row};
use super::*;

const INF: f64 = f64::INFINITY;

/// The series `x` and `y`, and the value `v`.
struct Names;

impl Scope for Names {
    fn find(&self, name: &str) -> Option<Variable> {
        match name {
            "x" | "MAX" | "10" | "a.b" => Some(Variable::Series(0)),
            "y" => Some(Variable::Series(1)),
            "v" => Some(Variable::Value(0)),
            _ => None,
        }
    }

    fn names(&self) -> Vec<&str> {
        vec!["x", "y", "v"]
    }
}

/// The manual's example: six hours around the start of 2023 in Berlin.
pub fn x() -> Series {
    Series { start: 1_672_516_800, step: 3600, values: vec![10., 20., UNKNOWN, 40., 50., 60.] }
}

pub fn clock() -> Clock {
    Clock::example("Europe/Berlin")
}

/// Rows as the manual writes them: once if they are all alike.
fn listed(rows: Vec<String>) -> String {
    match &rows[..] {
        [first, rest @ ..] if rest.iter().all(|row| row == first) => first.clone(),
        _ => rows.join(", "),
    }
}

/// What an expression leaves on the stack in each row of `x`.
pub fn stacks(text: &str) -> String {
    let (x, clock, program) = (x(), &clock(), compile(text, &Names).unwrap());
    let task = Task {
        inputs: vec![Input::new(&x, x.start, x.step); program.inputs.len()],
        values: &[],
        first_row: Row {
            index: 0,
            stamp: x.stamp(0),
            step: x.step,
            clock,
            bounds: &[],
            offset: None,
        },
        is_free: false,
        budget: Work::new(&Limits::default()).for_one_of(1),
    };
    let mut results = Vec::new();
    let rows = x.values.iter().map(|_| {
        let stack = stack_after(&program.instructions, &task, &results);
        results.push(stack.last().copied().unwrap_or(UNKNOWN));
        Vec::from_iter(stack.into_iter().map(show)).join(" ")
    });
    listed(rows.collect())
}

fn evaluate(text: &str, x: &Series, y: &Series) -> Result<Series> {
    evaluate_under(&clock(), text, &[x.clone(), y.clone()])
}

fn evaluate_under(clock: &Clock, text: &str, series: &[Series]) -> Result<Series> {
    let values = &[Statistic { value: 2.0, ..Statistic::UNKNOWN }];
    let environment = Environment { series, values, clock, bounds: &[], is_free: false };
    Expression::compile(text, &Names)?.evaluate(environment, &mut Work::new(&Limits::default()))
}

/// A VDEF's result, from rows that are fed `run` at a time.
pub fn statistic(tail: &str, series: &Series, run: usize) -> Statistic {
    let rows = series.values.len() as u64;
    let mut accumulator = Accumulator::new(&Aggregate::parse(tail, "v").unwrap(), rows);
    for (index, values) in series.values.chunks(run).enumerate() {
        let start = series.start + (index * run) as i64 * series.step;
        accumulator.add(Stretch { values, start, ..Stretch::of(series) }).unwrap();
    }
    accumulator.finish()
}

/// The result over `x` and a `y` of twice its step, or the error's message.
fn outcome(text: &str) -> String {
    let y = Series { step: 7200, values: vec![1.0, 2.0, 3.0], ..x() };
    match evaluate(text, &x(), &y) {
        Ok(series) => listed(series.values.into_iter().map(show).collect()),
        Err(error) => error.to_string(),
    }
}

fn assert_outcomes(table: &[(&str, &str)]) {
    for &(text, expected) in table {
        assert_eq!(outcome(text), expected, "{text}");
    }
}

#[test]
fn a_token_is_a_number_then_an_operator_then_a_name() {
    assert_outcomes(&[
        ("x,POP,10,", "10"),
        ("10", "10, 20, U, 40, 50, 60"),
        ("PREV(MAX),0,MAX", "U, 10, 20, U, 40, 50"),
        ("x,POP,.5,1e,+,PREV(v),+", "3.5"),
    ]);
}

#[test]
fn faulty_tokens() {
    assert_outcomes(&[
        ("", "can not parse an empty rpn expression"),
        ("x,POP,5", "don't understand '5'"),
        ("x,1E3,+", "don't understand '1E3,+'"),
        ("x,inf,+", "don't understand 'inf,+'"),
        ("x,,", "don't understand ','"),
        ("a.b", "don't understand 'a.b'"),
        ("PREV(x],1,+", "don't understand 'PREV(x],1,+'"),
        ("PREV(z)", "variable 'z' not found"),
        ("PREV(x)y,1,+", "garbage in RPN: 'PREV(x)y,1,+'"),
    ]);
}

#[test]
fn faulty_evaluations() {
    assert_outcomes(&[
        ("v,1,+", "rpn expressions without DEF or CDEF variables are not supported"),
        ("x,+", "RPN stack underflow"),
        ("x,x", "RPN final stack size != 1"),
        ("x,1,+,600,TREND", "malformed trend arguments"),
        ("x,101,1,PERCENT", "percentile argument must be between 0 and 100"),
        ("600,1,600,101,x,PREDICTPERC", "unsupported percentile: 101.000000"),
        ("-600,-3,600,x,PREDICT", "negative shift step not allowed: -600"),
        ("x,COUNT,4,GT,COPY", "RPN final stack size != 1"),
    ]);
}

#[test]
fn errors_point_at_the_token() {
    let explanation = |text| evaluate(text, &x(), &x()).unwrap_err().explanation();
    assert_eq!(explanation("x,SQTR"), "  x,SQTR\n    ^^^^\n  hint: did you mean 'SQRT'?\n");
    assert_eq!(
        explanation("x,8,*,+"),
        "  x,8,*,+\n        ^\n  hint: the stack here holds 1 value: 80\n  \
         hint: + (a b -- sum): Adds. Example: 7,2,+\n"
    );
}

#[test]
fn coarser_inputs_are_repeated() {
    assert_outcomes(&[
        ("x,y,+", "11, 21, U, 42, 53, 63"),
        ("x,POP,PREV(y)", "U, U, 1, 1, 2, 2"),
        ("x,POP,y,7200,TREND", "U, 1, 1, 2, 2, 3"),
    ]);
}

#[test]
fn inputs_that_do_not_overlap_give_no_rows() {
    let later = Series { start: x().end() + 3600, ..x() };
    assert!(evaluate("x,y", &x(), &later).unwrap().values.is_empty());
}

#[test]
fn odd_counts() {
    assert_outcomes(&[
        ("x,POP,0.5,INDEX", "0.5"),
        ("x,POP,-3,AVG", "U"),
        ("x,POP,7,-3,REV,0,9,ROLL,0,SORT,0,COPY", "7"),
        ("x,POP,3,1,2,0,3,PERCENT", "1"),
        ("x,50,0,PERCENT,EXC,POP", "U"),
        ("x,-1,SORT", "RPN stack underflow"),
        ("x,UNKN,AVG", "RPN stack underflow"),
        ("x,1,INF,ROLL", "RPN stack underflow"),
        ("x,1e300,COPY", "RPN stack underflow"),
    ]);
}

#[test]
fn odd_windows() {
    assert_outcomes(&[
        ("x,-5,TREND", "10, 20, U, 40, 50, 60"),
        ("x,UNKN,TREND", "U"),
        ("x,1e300,TRENDNAN", "U"),
        ("3600,UNKN,3600,x,PREDICT", "U"),
        ("INF,1,3600,x,PREDICT", "U"),
        ("3600,1,3600,UNKN,x,PREDICTPERC", "U"),
        ("1e300,1,-1e300,x,PREDICT", "U"),
        ("3600,-1,0,x,PREDICT", "U, U, 40, 50, 60, U"),
        ("x,POP,3600,1,3600,v,PREDICT", "RPN stack underflow"),
        ("-2,3600,x,PREDICT", "RPN stack underflow"),
    ]);
}

#[test]
fn local_time_is_right_while_the_years_differ() {
    let x = Series { start: 1_704_067_200, step: 3600, values: vec![0.0] };
    let clock = Clock::example("America/New_York");
    let offset = evaluate_under(&clock, "x,POP,LTIME,TIME,-", &[x]).unwrap();
    assert_eq!(offset.values, [-5.0 * 3600.0]);
}

#[test]
fn limits_are_met_quickly() {
    let doubling = format!("x{}", ",DEPTH,COPY".repeat(40));
    assert_eq!(outcome(&doubling), "over the limit of 100000 values on the RPN stack");
    assert_eq!(outcome("1,-1e12,1,x,PREDICT"), "over the limit of 100000 shifts in a prediction");
    let long = Series { start: 0, step: 1, values: vec![1.0; 1_000_000] };
    let error = evaluate("x,500000,TREND", &long, &long).unwrap_err();
    assert_eq!(error.message(), "over the limit of 12000000000 steps of computation");
}

#[test]
fn checking_needs_no_data() {
    let check = |text| Expression::compile(text, &Names)?.check();
    for sound in ["x,y,2,AVG", "x,y,v,AVG", "x,x,STEPWIDTH,150,/,AVG", "x,v,1,PERCENT", "x,v,TREND"]
    {
        assert_eq!(check(sound), Ok(()), "{sound}");
    }
    for faulty in ["x,y,3,AVG", "x,y", "x,+,v,AVG", "1,2,+", "x,v,600,TREND,+", "2,600,x,PREDICT"] {
        assert!(check(faulty).is_err(), "{faulty}");
    }
}

fn aggregate(tail: &str, values: &[f64]) -> (String, Option<i64>) {
    let series = Series { start: 0, step: 10, values: values.to_vec() };
    let Statistic { value, time, .. } = statistic(tail, &series, usize::MAX);
    assert!(!value.is_nan() || value.to_bits() == UNKNOWN.to_bits());
    (show(value), time)
}

#[test]
fn a_statistic_is_the_same_in_stretches() {
    let scattered = |row: u64| if row % 7 == 3 { UNKNOWN } else { (row * 7919 % 10_007) as f64 };
    let series = Series { start: 50, step: 10, values: (0..30_000).map(scattered).collect() };
    for example in aggregate::FUNCTIONS.iter().flat_map(|function| function.examples) {
        let tail = &example.0["x,".len()..];
        let [whole, pieces] = [usize::MAX, 999].map(|run| statistic(tail, &series, run));
        assert_eq!((show(whole.value), whole.time), (show(pieces.value), pieces.time), "{tail}");
    }
    let mut sorted = Vec::from_iter(series.values.iter().copied().filter(|y| !y.is_nan()));
    sorted.sort_by(f64::total_cmp);
    for percent in [0.0, 50.0, 80.0, 95.0, 99.9, 100.0] {
        let rank = (percent * (sorted.len() - 1) as f64 / 100.0).round() as usize;
        assert_eq!(statistic(&format!("{percent},PERCENTNAN"), &series, 999).value, sorted[rank]);
    }
}

#[test]
fn aggregates_of_infinite_values() {
    for (tail, values, value, time) in [
        ("MAXIMUM", [1.0, INF, 1.0], "1", Some(10)),
        ("MAXIMUM", [UNKNOWN, INF, 1.0], "inf", Some(20)),
        ("LAST", [1.0, INF, UNKNOWN], "inf", Some(20)),
        ("AVERAGE", [1.0, INF, 2.0], "1.5", None),
        ("100,PERCENT,8,*", [INF, f64::NAN, 2.0], "inf", None),
        ("50,PERCENT", [2.0, f64::NAN, -INF], "-inf", None),
        ("LSLSLOPE", [3.0, 3.0, 3.0], "-0", None),
    ] {
        assert_eq!(aggregate(tail, &values), (value.to_owned(), time), "{tail}");
    }
}

#[test]
fn aggregates_of_nothing_are_unknown() {
    let plain =
        aggregate::FUNCTIONS.iter().map(|f| f.name).filter(|name| !name.contains("PERCENT"));
    for tail in plain.chain(["49,PERCENT", "49,PERCENTNAN"]) {
        for values in [&[][..], &[UNKNOWN; 2]] {
            assert_eq!(aggregate(tail, values), ("U".to_owned(), None), "{tail}");
        }
    }
}

#[test]
fn an_upper_percentile_of_nothing_is_rrdtools_tiny_number() {
    assert_eq!(aggregate("50,PERCENTNAN", &[UNKNOWN]).0, "U");
    assert_eq!(aggregate("100,PERCENT", &[]).0, "U");
    assert_eq!(aggregate("100,PERCENT", &[UNKNOWN]).0, "U");
}

#[test]
fn faulty_aggregates() {
    for (tail, message) in [
        ("maximum", "Unknown function string 'maximum' in VDEF 'v'"),
        ("MAX", "Unknown function 'MAX' in VDEF 'v'\n"),
        ("8,*", "Unknown function '' in VDEF 'v'\n"),
        ("PERCENT", "Function 'PERCENT' needs parameter in VDEF 'v'\n"),
        ("101,PERCENT", "Parameter '101.000000' out of range in VDEF 'v'\n"),
        ("1,LAST", "Function 'LAST' needs no parameter in VDEF 'v'\n"),
    ] {
        assert_eq!(Aggregate::parse(tail, "v").unwrap_err().message(), message);
    }
}

fn any_series() -> impl Strategy<Value = Series> {
    let value = prop_oneof![20 => -9.0..9.0, 2 => Just(UNKNOWN), 1 => Just(INF)];
    (0..9i64, 1..3i64, prop::collection::vec(value, 0..200))
        .prop_map(|(first, step, values)| Series { start: first * step, step, values })
}

fn any_phrase() -> impl Strategy<Value = String> {
    let names = Vec::from_iter(table::operators().map(|operator| operator.name));
    prop_oneof![
        (prop::sample::select(names), "([xyv123],){3}")
            .prop_map(|(operator, operands)| format!("{operands}{operator}")),
        "PREV\\([xy]\\)|[xy],([0-9]{1,2}|x),TREND(NAN)?",
        "([0-9]{1,2},-[1-4]|[0-9],[0-9]{2},2),[0-9]{1,2},([xy],PREDICT(SIGMA)?|-?[0-9]{2},[xy],PREDICTPERC)",
    ]
}

fn any_formula() -> impl Strategy<Value = String> {
    let operator = |names: &'static [&str]| prop::sample::select(names);
    "PREV|PREV|PREV\\(y\\)|COUNT|[xyv12]".prop_recursive(4, 20, 3, move |inner| {
        let operands =
            |count| prop::collection::vec(inner.clone(), count).prop_map(|all| all.join(","));
        prop_oneof![
            (operands(1), operator(&["UN", "ABS"])),
            (operands(2), operator(&["+", "-", "/", "ADDNAN", "GT"])),
            (operands(3), operator(&["IF", "LIMIT"])),
            (
                (operands(1), operands(2))
                    .prop_map(|(test, choices)| format!("{test},UN,{choices}")),
                operator(&["IF"])
            ),
        ]
        .prop_map(|(operands, operator)| format!("{operands},{operator}"))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    /// `PREV` makes an expression go row by row.
    #[test]
    fn blocks_give_the_bits_that_single_rows_do(
        phrase in any_phrase(), x in any_series(), y in any_series(),
    ) {
        let bits = |opening| {
            let result = evaluate(&format!("{opening}x,y,POP,POP,{phrase},DEPTH,AVG"), &x, &y);
            let bits = result.map(|series| Vec::from_iter(series.values.iter().map(|y| y.to_bits())));
            bits.map_err(|error| error.to_string())
        };
        prop_assert_eq!(bits(""), bits("PREV,POP,"));
    }

    #[test]
    fn a_recurrence_gives_them_too(text in any_formula(), x in any_series(), y in any_series()) {
        let bits = |opening| {
            let result = evaluate(&format!("{opening}{text},x,ADDNAN"), &x, &y).unwrap();
            Vec::from_iter(result.values.iter().map(|value| value.to_bits()))
        };
        prop_assert_eq!(bits(""), bits("PREV,POP,"));
    }

    /// `ATAN2` tells the two zeros apart.
    #[test]
    fn rows_are_sorted_together_as_they_are_alone(
        values in prop::collection::vec("x|y|x,0,\\*|0|UNKN|NEGINF|3", 1..40),
        rank: prop::sample::Index, x in any_series(), y in any_series(),
    ) {
        let (count, rank) = (values.len(), 1 + rank.index(values.len()));
        let sorted = format!("x,POP,{},{count},SORT,{rank},INDEX,-1,ATAN2", values.join(","));
        let bits = |opening| {
            let text = format!("{opening}{sorted}{}", ",EXC,POP".repeat(count));
            Vec::from_iter(evaluate(&text, &x, &y).unwrap().values.iter().map(|it| it.to_bits()))
        };
        prop_assert_eq!(bits(""), bits("PREV,POP,"));
    }

    /// Around both changes of the clocks in Berlin.
    #[test]
    fn the_calendar_is_the_same_in_blocks(change in prop::sample::select(vec![1_711_846_800, 1_729_990_800]), step in 60..9000i64) {
        let x = Series { start: change - 150 * step, step, values: vec![0.0; 400] };
        for fact in ["LTIME", "NEWDAY", "NEWWEEK", "NEWMONTH"] {
            let values = |opening| evaluate(&format!("{opening}x,{fact},+"), &x, &x).unwrap().values;
            prop_assert_eq!(values(""), values("PREV,POP,"));
        }
    }
}
