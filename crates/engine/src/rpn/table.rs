//! Every CDEF operator. `docs/rpn.md` and the manual page are made from these tables, and
//! `reference.rs` runs the examples on the series `x` that it describes.

use rrdgraph_base::series::UNKNOWN;

use super::operator::{Action, Operator, Prediction, Shuffle, fact, formula, words};
use super::sets;

pub fn operators() -> impl Iterator<Item = &'static Operator> {
    [ARITHMETIC, TESTS, VALUES, STACK, SETS, WINDOWS].into_iter().flatten()
}

/// rrdtool's constants. The first is π/180 with two digits swapped.
const RADIANS_PER_DEGREE: f64 = 0.017_453_295_2;
const DEGREES_PER_RADIAN: f64 = 57.295_779_51;

pub static ARITHMETIC: &[Operator] = words! {
    "+" "a b -- sum" "Adds."
        {"7,2,+" => "9", "7,UNKN,+" => "U"} formula!(|a, b| a + b);
    "-" "a b -- difference" "Subtracts b from a."
        {"7,2,-" => "5"} formula!(|a, b| a - b);
    "*" "a b -- product" "Multiplies."
        {"x,8,*" => "80, 160, U, 320, 400, 480"} formula!(|a, b| a * b);
    "/" "a b -- quotient" "Divides a by b."
        {"7,2,/" => "3.5", "1,0,/" => "inf", "0,0,/" => "U"} formula!(|a, b| a / b);
    "%" "a b -- remainder" "The remainder of a divided by b, with the sign of a."
        {"-7,2,%" => "-1", "7,0,%" => "U"} formula!(|a, b| remainder(a, b));
    "ADDNAN" "a b -- sum" "Adds, leaving out an unknown operand."
        {"7,UNKN,ADDNAN" => "7", "UNKN,UNKN,ADDNAN" => "U"} formula!(|a, b| either(a, b, a + b));
    "POW" "a b -- power" "Raises a to the power b."
        {"2,10,POW" => "1024", "UNKN,0,POW" => "1"} formula!(|a, b| a.powf(b));
    "SQRT" "a -- root" "The square root."
        {"9,SQRT" => "3", "-1,SQRT" => "U"} formula!(|a| a.sqrt());
    "EXP" "a -- power" "Raises e to the power a."
        {"1,EXP" => "2.718281828"} formula!(|a| a.exp());
    "LOG" "a -- logarithm" "The natural logarithm."
        {"10,LOG" => "2.302585093", "0,LOG" => "-inf"} formula!(|a| a.ln());
    "ABS" "a -- magnitude" "Drops the sign."
        {"-3,ABS" => "3"} formula!(|a| a.abs());
    "FLOOR" "a -- integer" "Rounds down."
        {"-2.5,FLOOR" => "-3"} formula!(|a| a.floor());
    "CEIL" "a -- integer" "Rounds up."
        {"-2.5,CEIL" => "-2"} formula!(|a| a.ceil());
    "ROUND" "a -- integer" "Rounds to the nearest integer, and halves away from zero."
        {"2.5,ROUND" => "3"} formula!(|a| a.round());
    "SIN" "radians -- sine" "The sine."
        {"1,SIN" => "0.8414709848"} formula!(|a| a.sin());
    "COS" "radians -- cosine" "The cosine."
        {"1,COS" => "0.5403023059"} formula!(|a| a.cos());
    "ATAN" "a -- radians" "The arc tangent."
        {"1,ATAN" => "0.7853981634"} formula!(|a| a.atan());
    "ATAN2" "y x -- radians" "The direction of the point (x, y), between -pi and pi."
        {"1,-1,ATAN2" => "2.35619449"} formula!(|y, x| y.atan2(x));
    "DEG2RAD" "degrees -- radians" "Converts by rrdtool's factor, which is good to 7 digits."
        {"180,DEG2RAD" => "3.141593136"} formula!(|a| a * RADIANS_PER_DEGREE);
    "RAD2DEG" "radians -- degrees" "Converts to degrees."
        {"1,RAD2DEG" => "57.29577951"} formula!(|a| a * DEGREES_PER_RADIAN);
};

pub static TESTS: &[Operator] = words! {
    "LT" "a b -- flag" "Whether a is less than b."
        {"1,2,LT" => "1", "1,UNKN,LT" => "U"} formula!(|a, b| both(a, b, flag(a < b)));
    "LE" "a b -- flag" "Whether a is at most b."
        {"2,2,LE" => "1"} formula!(|a, b| both(a, b, flag(a <= b)));
    "GT" "a b -- flag" "Whether a is greater than b."
        {"x,40,GT" => "0, 0, U, 0, 1, 1"} formula!(|a, b| both(a, b, flag(a > b)));
    "GE" "a b -- flag" "Whether a is at least b."
        {"x,40,GE" => "0, 0, U, 1, 1, 1"} formula!(|a, b| both(a, b, flag(a >= b)));
    "EQ" "a b -- flag" "Whether a equals b."
        {"INF,INF,EQ" => "1"} formula!(|a, b| both(a, b, flag(a == b)));
    "NE" "a b -- flag" "Whether a differs from b."
        {"1,2,NE" => "1"} formula!(|a, b| both(a, b, flag(a != b)));
    "UN" "a -- flag" "Whether a is unknown."
        {"x,UN" => "0, 0, 1, 0, 0, 0"} formula!(|a| flag(a.is_nan()));
    "ISINF" "a -- flag" "Whether a is infinite, of either sign."
        {"NEGINF,ISINF" => "1", "UNKN,ISINF" => "0"} formula!(|a| flag(a.is_infinite()));
    "IF" "test a b -- choice" "Chooses b if the test is 0 or unknown, and otherwise a."
        {"x,UN,0,x,IF" => "10, 20, 0, 40, 50, 60", "UNKN,1,2,IF" => "2"}
        formula!(|test, a, b| if test == 0.0 || test.is_nan() { b } else { a });
    "MIN" "a b -- lesser" "The lesser."
        {"1,2,MIN" => "1", "1,UNKN,MIN" => "U"} formula!(|a, b| both(a, b, sets::lesser(a, b)));
    "MAX" "a b -- greater" "The greater."
        {"1,2,MAX" => "2"} formula!(|a, b| both(a, b, sets::greater(a, b)));
    "MINNAN" "a b -- lesser" "The lesser, leaving out an unknown operand."
        {"1,UNKN,MINNAN" => "1"} formula!(|a, b| either(a, b, sets::lesser(a, b)));
    "MAXNAN" "a b -- greater" "The greater, leaving out an unknown operand."
        {"UNKN,2,MAXNAN" => "2"} formula!(|a, b| either(a, b, sets::greater(a, b)));
    "LIMIT" "a low high -- a" "Keeps a if it is from low to high, and otherwise gives unknown."
        {"x,20,50,LIMIT" => "U, 20, U, 40, 50, U"}
        formula!(|a, low, high| if low <= a && a <= high { a } else { UNKNOWN });
};

pub static VALUES: &[Operator] = words! {
    "UNKN" "-- unknown" "The unknown value."
        {"UNKN" => "U"} Action::Constant(UNKNOWN);
    "INF" "-- infinity" "Infinity. An AREA of it reaches the top of the plot."
        {"INF" => "inf"} Action::Constant(f64::INFINITY);
    "NEGINF" "-- infinity" "Negative infinity."
        {"NEGINF" => "-inf"} Action::Constant(f64::NEG_INFINITY);
    "PREV" "-- value" "This CDEF's result in the row before. PREV(x) is x in its row before."
        {"PREV,x,ADDNAN" => "10, 30, 30, 70, 120, 180", "PREV(x)" => "U, 10, 20, U, 40, 50"}
        Action::Previous;
    "COUNT" "-- number" "The row's number, from 1."
        {"COUNT" => "1, 2, 3, 4, 5, 6"} fact!(|row| (row.index + 1) as f64);
    "STEPWIDTH" "-- seconds" "The length of a row."
        {"STEPWIDTH" => "3600"} fact!(|row| row.step as f64);
    "NOW" "-- time" "The present, as a Unix time."
        {"NOW" => "1712147696"} fact!(|row| row.clock.now as f64);
    "TIME" "-- time" "The end of the row, as a Unix time."
        {"TIME,86400,%,3600,/" => "21, 22, 23, 0, 1, 2"} fact!(|row| row.stamp as f64);
    "LTIME" "-- time" "TIME plus the local zone's offset from UTC."
        {"LTIME,86400,%,3600,/" => "22, 23, 0, 1, 2, 3"}
        fact!(|row| row.wall(row.stamp) as f64);
    "NEWDAY" "-- flag" "Whether the local day of the month changes by the end of the row."
        {"NEWDAY" => "0, 0, 1, 0, 0, 0"} fact!(of days |row| row.changes(|date| date.day));
    "NEWWEEK" "-- flag" "Whether the row ends on the locale's first weekday and began on another."
        {"NEWWEEK" => "0, 0, 1, 0, 0, 0"} fact!(of days |row| row.begins_week());
    "NEWMONTH" "-- flag" "Whether the local month changes by the end of the row."
        {"NEWMONTH" => "0, 0, 1, 0, 0, 0"} fact!(of days |row| row.changes(|date| date.month));
    "NEWYEAR" "-- flag" "Whether the local year changes by the end of the row."
        {"NEWYEAR" => "0, 0, 1, 0, 0, 0"} fact!(of days |row| row.changes(|date| date.year));
};

pub static STACK: &[Operator] = words! {
    "DUP" "a -- a a" "Repeats the top value."
        {"1,2,DUP" => "1 2 2"} Action::Shuffle(Shuffle::Duplicate);
    "POP" "a --" "Drops the top value."
        {"1,2,POP" => "1"} Action::Shuffle(Shuffle::Pop);
    "EXC" "a b -- b a" "Exchanges the top two values."
        {"1,2,EXC" => "2 1"} Action::Shuffle(Shuffle::Exchange);
    "DEPTH" "-- n" "Counts the values on the stack."
        {"7,7,DEPTH" => "7 7 2"} Action::Shuffle(Shuffle::Depth);
    "COPY" "values n -- values values" "Repeats the top n values."
        {"1,2,3,2,COPY" => "1 2 3 2 3"} Action::Shuffle(Shuffle::Copy);
    "INDEX" "values n -- values value" "Repeats the nth value from the top."
        {"7,8,9,3,INDEX" => "7 8 9 7"} Action::Shuffle(Shuffle::Index);
    "ROLL" "values n m -- values" "Moves the top value under the other n - 1, m times."
        {"1,2,3,3,1,ROLL" => "3 1 2", "1,2,3,3,-1,ROLL" => "2 3 1"} Action::Shuffle(Shuffle::Roll);
    "REV" "values n -- values" "Reverses the top n values."
        {"1,2,3,3,REV" => "3 2 1"} Action::Shuffle(Shuffle::Reverse);
    "SORT" "values n -- values" "Sorts the top n values, leaving the greatest on top."
        {"INF,5,UNKN,NEGINF,4,SORT" => "U -inf 5 inf"} Action::Shuffle(Shuffle::Sort);
};

pub static SETS: &[Operator] = words! {
    "SMIN" "values n -- least" "The least known value."
        {"4,UNKN,2,3,SMIN" => "2"} Action::Statistic(sets::least);
    "SMAX" "values n -- greatest" "The greatest known value."
        {"4,UNKN,2,3,SMAX" => "4"} Action::Statistic(sets::greatest);
    "AVG" "values n -- mean" "The mean of the known values."
        {"4,UNKN,2,3,AVG" => "3"} Action::Average;
    "MEDIAN" "values n -- median" "The middle known value, or the mean of the middle two."
        {"9,1,2,3,MEDIAN" => "2", "9,1,2,3,4,MEDIAN" => "2.5"} Action::Statistic(sets::median);
    "STDEV" "values n -- deviation" "The sample standard deviation of the known values."
        {"2,4,6,3,STDEV" => "2", "2,1,STDEV" => "U"} Action::Statistic(sets::deviation);
    "PERCENT" "values p n -- value" "The value p percent of the way up; unknown is lowest."
        {"8,2,6,4,75,4,PERCENT" => "6"} Action::Percent;
};

pub static WINDOWS: &[Operator] = words! {
    "TREND" "x seconds -- mean" "The mean of x over the last seconds; unknown if any row is."
        {"x,7200,TREND" => "U, 15, U, U, 45, 55"} Action::Trend { skip_unknown: false };
    "TRENDNAN" "x seconds -- mean" "The mean of the known rows of x over the last seconds."
        {"x,7200,TRENDNAN" => "U, 15, 20, 40, 45, 55"} Action::Trend { skip_unknown: true };
    "PREDICT" "shifts n seconds x -- mean" "The mean of x in earlier windows."
        {"3600,1,3600,x,PREDICT" => "U, U, U, 40, 45, 55"} Action::Predict(Prediction::Mean);
    "PREDICTSIGMA" "shifts n seconds x -- deviation" "The sample standard deviation in them."
        {"3600,1,7200,x,PREDICTSIGMA" => "U, U, U, U, 7.071067812, 10"}
        Action::Predict(Prediction::Deviation);
    "PREDICTPERC" "shifts n seconds p x -- value"
        "Their pth percentile: interpolated, or the nearest sample if p is negative."
        {"3600,1,7200,75,x,PREDICTPERC" => "U, U, U, 40, 47.5, 55"}
        Action::Predict(Prediction::Percentile);
};

fn flag(holds: bool) -> f64 {
    if holds { 1.0 } else { 0.0 }
}

/// The result of an operator that needs both operands to be known.
fn both(a: f64, b: f64, result: f64) -> f64 {
    if a.is_nan() || b.is_nan() { UNKNOWN } else { result }
}

/// The result of an operator that makes do with one known operand.
fn either(a: f64, b: f64, result: f64) -> f64 {
    match (a.is_nan(), b.is_nan()) {
        (true, _) => b,
        (_, true) => a,
        _ => result,
    }
}

/// Times are whole numbers, which the processor divides many times faster than `fmod` does.
fn remainder(a: f64, b: f64) -> f64 {
    let [whole_a, whole_b] = [a as i64, b as i64];
    if whole_a as f64 == a && whole_b as f64 == b && a < 1e18 && (1.0..1e18).contains(&b) {
        ((whole_a % whole_b) as f64).copysign(a)
    } else {
        a % b
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remainder_has_the_bits_of_fmod() {
        let edge = i64::MAX as f64;
        let sizes = [0.0, 0.5, 1.0, 7.0, 86400.0, 1_712_147_400.0, 1e17, edge, 1e19, f64::INFINITY];
        let numbers = sizes.iter().flat_map(|&size| [size, -size]);
        for (a, b) in numbers.clone().flat_map(|a| numbers.clone().map(move |b| (a, b))) {
            assert_eq!(format!("{:?}", remainder(a, b)), format!("{:?}", a % b), "{a} % {b}");
        }
    }
}
