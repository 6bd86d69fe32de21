//! What a column measures, by its own words and values. Without a sign of more, it is a level.

use rrdgraph_base::track::Kind;

use super::unit::{self, Class};
use crate::heading::Words;
use crate::heading::{Heading, split_brackets};

/// These make a level of anything: a price is no cost, and a tank's litres do not add up.
const LEVEL_WORDS: &str = "price preis tariff rate ratio level capacity remaining stored soc tank balance average avg mean median \
    min minimum max maximum peak probability chance percent depth intensity factor limit threshold cpu memory mem disk ram swap gpu";
const AMOUNT_WORDS: &str = "consumption consumed *verbrauch verbruik consommation consumo precipitation precip prcp rain rainfall \
    *niederschlag *regen snowfall steps sales revenue cost costs *kosten spent amount visits pageviews downloads orders calories *ertrag";
/// These are amounts only in a meter's units, or when nothing else is said.
const METERED_WORDS: &str = "usage energy yield production generation";
const READING_WORDS: &str =
    "reading readings odometer *stand cumulative cumul lifetime accumulated";
/// These are readings if they only ever rise.
const RUNNING_WORDS: &str = "total meter counter today index *zähler";

const CODE_WORDS: &str = "id uuid pid qn flag flags indicator";
const CALENDAR_WORDS: &str = "year yr month day hour minute weekday doy";
const STAMP_WORDS: &str = "timestamp epoch unixtime date";
/// These measure nothing as long as they stay the same.
const SETTING_WORDS: &str =
    "interval duration latitude longitude lat lon elevation altitude timezone";
const THING_WORDS: &str =
    "meter station account serial device sensor site channel code number no nr ean zip version";
const ROW_WORDS: &str = "index no nr n row record line sample seq unnamed";

/// `values` are in the order of their times.
pub fn of(words: &str, unit: &str, values: &[f64]) -> Kind {
    let (words, class) = (Words::of(words), unit::class(unit));
    let is_plain = unit.is_empty() && !words.has(LEVEL_WORDS);
    if class == Class::Flow
        || (is_plain && words.has("power *leistung") && !words.has(AMOUNT_WORDS))
    {
        return Kind::Rate;
    }
    // Data loggers and our own exports say what was taken of each period.
    if words.0.last().is_some_and(|last| ["increase", "sum", "tot"].contains(&&**last)) {
        return Kind::Amount;
    }
    let has_amount_word =
        words.has(AMOUNT_WORDS) || (is_plain && (words.is(METERED_WORDS) || words.has("energy")));
    let may_add_up =
        class == Class::Metered || (has_amount_word && unit != "%" && !unit.contains('/'));
    let is_named_reading = words.has(READING_WORDS) && (may_add_up || is_plain || unit == "km");
    if words.has(LEVEL_WORDS)
        || !(may_add_up || is_named_reading || (is_plain && words.has("total counter")))
    {
        return Kind::Level;
    }
    let course = Course::of(values);
    let is_reading = match course.only_rises() {
        true if is_named_reading => course.rises > 0 || may_add_up,
        true if words.has(RUNNING_WORDS) && course.rises >= 5 => may_add_up || course.rises >= 20,
        // An amount may happen to grow for a while, but not from so high up or for so long.
        true => {
            may_add_up
                && ((course.rises >= 5 && course.starts_high)
                    || (course.rises >= 100 && !has_amount_word && !words.has(METERED_WORDS)))
        }
        false => false,
    };
    if is_reading {
        Kind::Reading
    } else if may_add_up {
        Kind::Amount
    } else {
        Kind::Level
    }
}

/// How values go from each to the next.
struct Course {
    rises: usize,
    /// A meter that begins again falls to less than half, and one that is misread by a hair.
    resets: usize,
    slips: usize,
    falls: usize,
    /// The first is many times the mean rise.
    starts_high: bool,
}

impl Course {
    fn of(values: &[f64]) -> Self {
        const ENOUGH: usize = 100_000;
        let known =
            Vec::from_iter(values.iter().copied().filter(|value| value.is_finite()).take(ENOUGH));
        let count = |test: fn(f64, f64) -> bool| {
            known.windows(2).filter(|pair| test(pair[0], pair[1])).count()
        };
        let (rises, resets, slips) = (
            count(|a, b| b > a),
            count(|a, b| b < a && b < a / 2.0),
            count(|a, b| b < a && b >= a * 0.999),
        );
        let risen: f64 = known.windows(2).map(|pair| (pair[1] - pair[0]).max(0.0)).sum();
        let starts_high = known.first().is_some_and(|first| first * rises as f64 > 20.0 * risen);
        Self {
            rises,
            resets,
            slips,
            falls: count(|a, b| b < a).saturating_sub(resets + slips),
            starts_high,
        }
    }

    fn only_rises(&self) -> bool {
        self.falls * 100 <= self.rises
            && self.slips * 20 <= self.rises
            && self.resets * 2 <= self.rises
    }
}

/// Whether a heading says no more than that its column has values.
pub fn is_generic(heading: &Heading) -> bool {
    Words::of(split_brackets(&heading.name).0).is("value values val state wert valeur valor")
}

/// Whether a column of numbers measures nothing: it names a thing, counts the rows, repeats a part
/// of the time, or grades another column. `leads` says that it stands before the time.
pub fn is_identifier(heading: &Heading, values: &[f64], leads: bool) -> bool {
    let words = heading.words();
    let known = || values.iter().filter(|value| !value.is_nan());
    let is_constant = || known().zip(known().skip(1)).all(|(a, b)| a == b);
    let is_whole = || known().all(|value| value.fract() == 0.0);
    let counts_rows = || {
        [1.0, -1.0].iter().any(|step| {
            values.windows(2).filter(|pair| pair[1] - pair[0] != *step).count() * 100 < values.len()
        })
    };
    let has_brackets = !split_brackets(&heading.name).1.is_empty();
    let is_a_code = words.0.last().is_some_and(|last| last == "code" || last == "type");
    let may_name_one_thing = (leads && !words.0.is_empty() && values.len() > 2)
        || words.is("index")
        || (words.has(THING_WORDS) && words.0.len() <= 3);
    let may_count_rows = words.is(ROW_WORDS) || (words.0.is_empty() && values[0] <= 1.0);
    ((is_a_code || words.has(CODE_WORDS) || words.is(CALENDAR_WORDS)) && is_whole())
        || (words.has(STAMP_WORDS) && words.0.len() <= 2)
        || (words.has(SETTING_WORDS) && is_constant())
        || (may_name_one_thing && !has_brackets && is_whole() && is_constant())
        // sysstat's number for all processors.
        || (words.is("cpu") && known().all(|&value| value == -1.0))
        || (may_count_rows && values.len() > 1 && counts_rows())
}
