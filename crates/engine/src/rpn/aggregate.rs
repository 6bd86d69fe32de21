//! The functions of VDEF, which make one value of a whole series.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::number::parse;
use rrdgraph_base::series::UNKNOWN;

use super::operator::{Word, words};

/// A single value: the result of a VDEF, or of a CDEF of such results.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Statistic {
    pub value: f64,
    /// When it occurred, for the functions that pick a row.
    pub time: Option<i64>,
    /// Whether it rests on rows that are too coarse to tell it exactly.
    pub is_estimate: bool,
}

impl Statistic {
    pub const UNKNOWN: Self = Self { value: UNKNOWN, time: None, is_estimate: false };
}

/// A VDEF's function, with its parameter.
#[derive(Debug, Clone)]
pub struct Aggregate {
    pub method: Method,
    pub percent: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    Maximum,
    Minimum,
    First,
    Last,
    Average,
    Deviation,
    Total,
    Percentile { skip_unknown: bool },
    Slope,
    Intercept,
    Correlation,
}

pub static FUNCTIONS: &[Word<Method>] = words! {
    "MAXIMUM" "x -- value, time" "The greatest finite value, and the end of the first row with it."
        {"x,MAXIMUM" => "60 at 03:00"} Method::Maximum;
    "MINIMUM" "x -- value, time" "The least finite value, and the end of the first row with it."
        {"x,MINIMUM" => "10 at 22:00"} Method::Minimum;
    "FIRST" "x -- value, time" "The oldest known value, and the beginning of its row."
        {"x,FIRST" => "10 at 21:00"} Method::First;
    "LAST" "x -- value, time" "The newest known value, and the end of its row."
        {"x,LAST" => "60 at 03:00"} Method::Last;
    "AVERAGE" "x -- value" "The mean of the finite values."
        {"x,AVERAGE" => "36"} Method::Average;
    "STDEV" "x -- value" "The population standard deviation of the finite values."
        {"x,STDEV" => "18.54723699"} Method::Deviation;
    "TOTAL" "x -- value" "The sum of the finite values times the step: an amount, from a rate."
        {"x,TOTAL" => "648000"} Method::Total;
    "PERCENT" "x p -- value" "The value p percent of the way up all rows; unknown is lowest."
        {"x,95,PERCENT" => "60", "x,0,PERCENT" => "U"} Method::Percentile { skip_unknown: false };
    "PERCENTNAN" "x p -- value"
        "The same of the known rows. With none it is unknown."
        {"x,0,PERCENTNAN" => "10"} Method::Percentile { skip_unknown: true };
    "LSLSLOPE" "x -- value" "The rise per row of the least-squares line through the finite values."
        {"x,LSLSLOPE" => "10"} Method::Slope;
    "LSLINT" "x -- value" "That line's value in the first row."
        {"x,LSLINT" => "10"} Method::Intercept;
    "LSLCORREL" "x -- value" "The correlation of the finite values with time, from -1 to 1."
        {"x,LSLCORREL" => "1"} Method::Correlation;
};

impl Aggregate {
    pub const AVERAGE: Self = Self { method: Method::Average, percent: 0.0 };
    pub const MINIMUM: Self = Self { method: Method::Minimum, percent: 0.0 };
    pub const MAXIMUM: Self = Self { method: Method::Maximum, percent: 0.0 };
    pub const LAST: Self = Self { method: Method::Last, percent: 0.0 };
    pub const TOTAL: Self = Self { method: Method::Total, percent: 0.0 };

    /// Of the known rows.
    pub const fn percentile(percent: f64) -> Self {
        Self { method: Method::Percentile { skip_unknown: true }, percent }
    }

    /// Whether the means and the extremes of longer rows tell it.
    pub fn is_summary(&self) -> bool {
        matches!(
            self.method,
            Method::Maximum
                | Method::Minimum
                | Method::First
                | Method::Last
                | Method::Average
                | Method::Total
        )
    }

    pub fn is_percentile(&self) -> bool {
        matches!(self.method, Method::Percentile { .. })
    }

    /// What [`Self::parse`] reads as this.
    pub fn text(&self) -> String {
        let function = FUNCTIONS.iter().find(|function| function.action == self.method);
        let name = function.map_or("", |function| function.name);
        match self.method {
            Method::Percentile { .. } => format!("{},{name}", self.percent),
            _ => name.to_owned(),
        }
    }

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
            (method, Some(_)) if !matches!(method, Method::Percentile { .. }) => {
                format!("Function '{name}' needs no parameter")
            }
            (method, _) => return Ok(Self { method, percent: parameter.unwrap_or_default() }),
        };
        Err(fault(problem).hint(function.usage()))
    }

    /// The steps of work that it takes for a row.
    pub fn steps(&self) -> u64 {
        if self.is_percentile() { 8 } else { 1 }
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
