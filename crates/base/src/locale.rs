//! What a locale says about dates, numbers and text, as plain data.

use std::borrow::Cow;
use std::sync::Arc;

use crate::raw;
use crate::text::{Encoding, WINDOWS_1252};

/// The names, date formats and decimal mark of a language and region. The default is C's.
#[derive(Debug, Clone, Default)]
pub struct Locale {
    dates: Option<Arc<Dates>>,
    decimal_mark: Option<char>,
    language: Option<Arc<str>>,
    charset: Option<&'static Encoding>,
}

impl Locale {
    /// A locale of these parts, or of C's in place of one that is left out.
    pub fn new(dates: Option<Dates>, decimal_mark: Option<char>) -> Self {
        Self { dates: dates.map(Arc::new), decimal_mark, ..Self::default() }
    }

    /// The same with an `LC_CTYPE` category: its name, and its character set if that is not UTF-8.
    pub fn with_text(self, language: &str, charset: Option<&'static Encoding>) -> Self {
        Self { language: Some(language.into()), charset, ..self }
    }

    /// The name of the locale that text is written in, such as `zh_CN.UTF-8`. It is empty for C.
    pub fn language(&self) -> &str {
        self.language.as_deref().unwrap_or_default()
    }

    /// Text as a person should see it. What is not UTF-8 is read in the locale's character set,
    /// or as Windows-1252 if it has none.
    pub fn readable<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let names = self.dates().charset;
        raw::readable_by(
            text,
            self.charset.or(names).unwrap_or(WINDOWS_1252),
            names.unwrap_or(WINDOWS_1252),
        )
    }

    /// What separates the whole part of a printed number from its fraction.
    pub fn decimal_mark(&self) -> char {
        self.decimal_mark.unwrap_or('.')
    }

    pub fn dates(&self) -> &Dates {
        self.dates.as_deref().unwrap_or(&C_DATES)
    }
}

/// The `LC_TIME` category. Weekdays count from Sunday.
#[derive(Debug)]
pub struct Dates {
    /// That of the words, if it is not UTF-8. They are then as [`raw::decode_name`] gives them.
    pub charset: Option<&'static Encoding>,
    pub first_weekday: i64,
    pub weekdays: Words,
    pub short_weekdays: Words,
    pub months: Words,
    pub short_months: Words,
    /// Month names that stand alone, for languages that inflect them inside a date.
    pub lone_months: Words,
    pub short_lone_months: Words,
    pub am_pm: Words,
    /// The formats behind `%c`, `%x`, `%X` and `%r`.
    pub formats: Words,
    /// The formats behind `%Ec`, `%Ex` and `%EX`.
    pub era_formats: Words,
    /// Each as `direction:offset:start:end:name:format`.
    pub eras: Words,
    /// The locale's own way to write 0 to 99.
    pub numerals: Words,
}

static C_DATES: Dates = Dates {
    charset: None,
    first_weekday: 0,
    weekdays: Words::of("Sunday;Monday;Tuesday;Wednesday;Thursday;Friday;Saturday"),
    short_weekdays: Words::of("Sun;Mon;Tue;Wed;Thu;Fri;Sat"),
    months: Words::of(
        "January;February;March;April;May;June;July;August;September;October;November;December",
    ),
    short_months: Words::of("Jan;Feb;Mar;Apr;May;Jun;Jul;Aug;Sep;Oct;Nov;Dec"),
    lone_months: Words::of(""),
    short_lone_months: Words::of(""),
    am_pm: Words::of("AM;PM"),
    formats: Words::of("%a %b %e %H:%M:%S %Y;%m/%d/%y;%H:%M:%S;%I:%M:%S %p"),
    era_formats: Words::of(""),
    eras: Words::of(""),
    numerals: Words::of(""),
};

/// A list with semicolons between its items, as in a locale's definition.
#[derive(Debug)]
pub struct Words(Cow<'static, str>);

impl Words {
    pub const fn of(list: &'static str) -> Self {
        Self(Cow::Borrowed(list))
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split(';')
    }

    /// The item at `index`, unless the locale leaves it out.
    pub fn get(&self, index: i64) -> Option<&str> {
        self.iter().nth(index.try_into().ok()?).filter(|word| !word.is_empty())
    }
}

impl FromIterator<String> for Words {
    fn from_iter<I: IntoIterator<Item = String>>(words: I) -> Self {
        Self(Vec::from_iter(words).join(";").into())
    }
}
