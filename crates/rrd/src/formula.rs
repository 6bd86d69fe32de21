//! The formula of a COMPUTE source.
//!
//! It fills the source's parameters with up to 20 entries of 4 bytes: an operator's code, a byte of
//! padding and a 16-bit operand.

use std::borrow::Cow;

use rrdgraph_base::error::Result;

use crate::header::Header;
use crate::layout::Fields;
use crate::sections::damaged;

const ENTRY_BYTES: usize = 4;

const NUMBER: u8 = 0;
const SOURCE: u8 = 1;
const END: u8 = 32;
const PREVIOUS: u8 = 36;

/// By their codes. The four above have no name.
const OPERATORS: &str = ",,INF,PREV,NEGINF,UNKN,NOW,TIME,+,%,-,*,/,SIN,DUP,EXC,POP,COS,LOG,EXP,\
    LT,LE,GT,GE,EQ,IF,MIN,MAX,LIMIT,FLOOR,CEIL,UN,,LTIME,NE,ISINF,,COUNT,ATAN,SQRT,\
    SORT,REV,TREND,TRENDNAN,ATAN2,RAD2DEG,DEG2RAD,PREDICT,PREDICTSIGMA,AVG,\
    ABS,ADDNAN,MINNAN,MAXNAN,MEDIAN,PREDICTPERC,DEPTH,COPY,ROLL,INDEX,\
    STEPWIDTH,NEWDAY,NEWWEEK,NEWMONTH,NEWYEAR,SMIN,SMAX,STDEV,PERCENT,POW,ROUND";

/// The formula in RPN, as it was given to `rrdtool create`.
pub fn text(parameters: Fields, sources: &[Cow<str>], header: &Header) -> Result<String> {
    let fault = |how: &str| damaged(header.name(), &format!("a COMPUTE formula {how}"));
    let mut words = Vec::new();
    for entry in parameters.records(ENTRY_BYTES) {
        let operand = entry.short(2);
        let source = || {
            let name = usize::try_from(operand).ok().and_then(|index| sources.get(index));
            name.ok_or_else(|| fault(&format!("names data source {operand}")))
        };
        words.push(match entry.byte(0) {
            END if words.is_empty() => return Err(fault("is empty")),
            END => return Ok(words.join(",")),
            NUMBER => operand.to_string(),
            SOURCE => source()?.to_string(),
            PREVIOUS => format!("PREV({})", source()?),
            code => match OPERATORS.split(',').nth(code.into()) {
                Some(operator) => operator.to_owned(),
                None => return Err(fault(&format!("has the unknown operator {code}"))),
            },
        });
    }
    Err(fault("has no end"))
}
