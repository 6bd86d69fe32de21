//! The functions of VDEF, which make one value of a whole series.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::number::parse;
use rrdgraph_base::series::{Series, UNKNOWN};

use super::operator::{Word, words};
use super::sets::{self, canonical, sum};

/// The result of a VDEF.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Value {
    pub value: f64,
    /// When it occurred, for the functions that pick a row.
    pub time: Option<i64>,
}

/// A VDEF's function, with its parameter.
#[derive(Debug, Clone)]
pub struct Aggregate {
    method: Method,
    percent: f64,
}

#[derive(Debug, Clone, Copy)]
pub enum Method {
    /// Gives a time and the value there.
    Pick(fn(&Series) -> Option<(i64, f64)>),
    Compute(fn(&Series) -> f64),
    Percentile {
        skip_unknown: bool,
    },
}

pub static FUNCTIONS: &[Word<Method>] = words! {
    "MAXIMUM" "x -- value, time" "The greatest finite value, and the end of the first row with it."
        {"x,MAXIMUM" => "60 at 03:00"} Method::Pick(|x| extreme(x, |new, best| new > best));
    "MINIMUM" "x -- value, time" "The least finite value, and the end of the first row with it."
        {"x,MINIMUM" => "10 at 22:00"} Method::Pick(|x| extreme(x, |new, best| new < best));
    "FIRST" "x -- value, time" "The oldest known value, and the beginning of its row."
        {"x,FIRST" => "10 at 21:00"}
        Method::Pick(|x| known(x).next().map(|(row, y)| (x.stamp(row) - x.step, y)));
    "LAST" "x -- value, time" "The newest known value, and the end of its row."
        {"x,LAST" => "60 at 03:00"}
        Method::Pick(|x| known(x).next_back().map(|(row, y)| (x.stamp(row), y)));
    "AVERAGE" "x -- value" "The mean of the finite values."
        {"x,AVERAGE" => "36"} Method::Compute(mean);
    "STDEV" "x -- value" "The population standard deviation of the finite values."
        {"x,STDEV" => "18.54723699"} Method::Compute(deviation);
    "TOTAL" "x -- value" "The sum of the finite values times the step: an amount, from a rate."
        {"x,TOTAL" => "648000"} Method::Compute(total);
    "PERCENT" "x p -- value" "The value p percent of the way up all rows; unknown is lowest."
        {"x,95,PERCENT" => "60", "x,0,PERCENT" => "U"} Method::Percentile { skip_unknown: false };
    "PERCENTNAN" "x p -- value"
        "The same of the known rows. With none it is unknown, or 1.6e-322 from p = 50 on."
        {"x,0,PERCENTNAN" => "10"} Method::Percentile { skip_unknown: true };
    "LSLSLOPE" "x -- value" "The rise per row of the least-squares line through the finite values."
        {"x,LSLSLOPE" => "10"} Method::Compute(|x| Fit::of(x).slope());
    "LSLINT" "x -- value" "That line's value in the first row."
        {"x,LSLINT" => "10"} Method::Compute(|x| Fit::of(x).intercept());
    "LSLCORREL" "x -- value" "The correlation of the finite values with time, from -1 to 1."
        {"x,LSLCORREL" => "1"} Method::Compute(|x| Fit::of(x).correlation());
};

impl Aggregate {
    /// Reads what follows the series and its comma in the VDEF called `vname`.
    pub fn parse(tail: &str, vname: &str) -> Result<Self> {
        let fault = |what: String| error!("{what} in VDEF '{vname}'\n").at(tail, 0..tail.len());
        let Some((parameter, name)) = split(tail) else {
            let error = error!("Unknown function string '{tail}' in VDEF '{vname}'");
            return Err(advise(error.at(tail, 0..tail.len()), tail));
        };
        let Some(function) = FUNCTIONS.iter().find(|function| function.name == name) else {
            return Err(advise(fault(format!("Unknown function '{name}'")), name));
        };
        let problem = match (function.action, parameter) {
            (Method::Percentile { .. }, None) => format!("Function '{name}' needs parameter"),
            (Method::Percentile { .. }, Some(p)) if !(0.0..=100.0).contains(&p) => {
                format!("Parameter '{p:.6}' out of range")
            }
            (Method::Pick(_) | Method::Compute(_), Some(_)) => {
                format!("Function '{name}' needs no parameter")
            }
            (method, _) => return Ok(Self { method, percent: parameter.unwrap_or_default() }),
        };
        Err(fault(problem).hint(function.usage()))
    }

    pub fn apply(&self, series: &Series) -> Value {
        let (time, value) = match self.method {
            Method::Pick(pick) => pick(series).map_or((None, UNKNOWN), |(t, y)| (Some(t), y)),
            Method::Compute(compute) => (None, compute(series)),
            Method::Percentile { skip_unknown } => {
                (None, percentile(series, self.percent, skip_unknown))
            }
        };
        Value { value: canonical(value), time }
    }
}

/// The parameter and the function's name. After a parameter, rrdtool ignores what follows the name.
fn split(tail: &str) -> Option<(Option<f64>, &str)> {
    fn capitals(text: &str) -> &str {
        &text[..text.bytes().take(29).take_while(u8::is_ascii_uppercase).count()]
    }
    let (part, rest) = parse::split_part(tail);
    match parse::real(part) {
        Some(parameter) => Some((Some(parameter), rest.strip_prefix(',').map_or("", capitals))),
        None => (capitals(tail) == tail).then_some((None, tail)),
    }
}

fn advise(error: Error, typed: &str) -> Error {
    match typed {
        "MAX" | "MIN" => error.hint(format!("did you mean '{typed}IMUM'?")),
        "AVG" => error.hint("did you mean 'AVERAGE'?"),
        _ if typed.contains(',') => error.hint("a VDEF is one function; calculate in a CDEF first"),
        _ => error.suggest(typed, FUNCTIONS.iter().map(|function| function.name)),
    }
}

fn known(x: &Series) -> impl DoubleEndedIterator<Item = (usize, f64)> {
    x.values.iter().copied().enumerate().filter(|(_, y)| !y.is_nan())
}

fn finite(x: &Series) -> impl Iterator<Item = f64> {
    x.values.iter().copied().filter(|y| y.is_finite())
}

/// rrdtool begins with the first known row, even if it is infinite.
fn extreme(x: &Series, beats: impl Fn(f64, f64) -> bool) -> Option<(i64, f64)> {
    let best = known(x)
        .reduce(|best, new| if beats(new.1, best.1) && new.1.is_finite() { new } else { best });
    best.map(|(row, y)| (x.stamp(row), y))
}

fn average(values: impl Iterator<Item = f64>) -> f64 {
    let (count, sum) = values.fold((0usize, 0.0), |(count, sum), y| (count + 1, sum + y));
    sum / count as f64
}

fn mean(x: &Series) -> f64 {
    average(finite(x))
}

fn total(x: &Series) -> f64 {
    finite(x).next().map_or(UNKNOWN, |_| sum(finite(x)) * x.step as f64)
}

fn deviation(x: &Series) -> f64 {
    let mean = mean(x);
    // rrdtool calls `pow`, which now and then rounds unlike the `sqrt` that a compiler would put in.
    average(finite(x).map(|y| (y - mean) * (y - mean))).powf(std::hint::black_box(0.5))
}

/// From the 50th on, rrdtool takes a percentile of no rows from just before its empty array, where
/// glibc keeps the block's size. That is always this number, and legends show it as `0.00`.
const UPPER_PERCENTILE_OF_NOTHING: f64 = f64::from_bits(33);

fn percentile(x: &Series, percent: f64, skip_unknown: bool) -> f64 {
    let mut values = Vec::from_iter(x.values.iter().copied().map(canonical));
    values.retain(|y| !(skip_unknown && y.is_nan()));
    let rank = (percent * (values.len() as f64 - 1.0) / 100.0).round();
    if rank < 0.0 { UPPER_PERCENTILE_OF_NOTHING } else { sets::ranked(&mut values, rank as usize) }
}

/// The sums behind a least-squares line through the finite values y, against their row numbers i.
#[derive(Default)]
struct Fit {
    n: f64,
    i: f64,
    y: f64,
    ii: f64,
    iy: f64,
    yy: f64,
}

impl Fit {
    fn of(x: &Series) -> Self {
        let points = known(x).filter(|(_, y)| y.is_finite()).map(|(row, y)| (row as f64, y));
        points.fold(Self::default(), |sums, (i, y)| Self {
            n: sums.n + 1.0,
            i: sums.i + i,
            y: sums.y + y,
            ii: sums.ii + i * i,
            iy: sums.iy + i * y,
            yy: sums.yy + y * y,
        })
    }

    fn slope(&self) -> f64 {
        let Self { n, i, y, ii, iy, .. } = self;
        (i * y - n * iy) / (i * i - n * ii)
    }

    fn intercept(&self) -> f64 {
        (self.y - self.slope() * self.i) / self.n
    }

    fn correlation(&self) -> f64 {
        let Self { n, i, y, ii, iy, yy } = self;
        (iy - i * y / n) / ((ii - i * i / n) * (yy - y * y / n)).sqrt()
    }
}
