//! What a locale says about dates and numbers, copied out of the C library into plain data.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ffi::{CStr, CString, c_char, c_int};
use std::sync::Arc;

use libc::nl_item;

use crate::raw;

/// The names, date formats and decimal mark of a language and region. The default is C's.
#[derive(Debug, Clone, Default)]
pub struct Locale {
    dates: Option<Arc<Dates>>,
    decimal_mark: Option<char>,
}

impl Locale {
    /// The locale that `LC_ALL`, `LC_TIME`, `LC_NUMERIC` and `LANG` select, given a way to look
    /// them up. One that is not installed counts as C.
    pub fn from_env(get: &dyn Fn(&str) -> Option<String>) -> Self {
        let name = |category| {
            let mut names = ["LC_ALL", category, "LANG"].into_iter().filter_map(get);
            names.find(|name| !name.is_empty()).filter(|name| !is_c(name))
        };
        let (time, numeric) = (name("LC_TIME"), name("LC_NUMERIC"));
        if time.is_none() && numeric.is_none() {
            return Self::default();
        }
        let mut others = BTreeSet::from_iter(OTHER_CATEGORIES.split(' ').filter_map(name));
        others.retain(|other| ![&time, &numeric].into_iter().flatten().any(|used| used == other));
        Self::installed(time.as_deref(), numeric.as_deref(), &others).unwrap_or_default()
    }

    /// rrdtool sets all categories at once, so that one missing locale leaves them all at C.
    fn installed(
        time: Option<&str>,
        numeric: Option<&str>,
        others: &BTreeSet<String>,
    ) -> Option<Self> {
        others.iter().try_for_each(|name| Database::open(name, libc::LC_NUMERIC_MASK).map(drop))?;
        Some(Self {
            dates: Some(Database::open(time.unwrap_or("C"), libc::LC_TIME_MASK)?.dates().into()),
            decimal_mark: Database::open(numeric.unwrap_or("C"), libc::LC_NUMERIC_MASK)?
                .decimal_mark(),
        })
    }

    /// The locale that the calling thread has from `setlocale` or `uselocale`.
    pub fn of_process() -> Self {
        Database::current().map_or_else(Self::default, |database| Self {
            dates: Some(database.dates().into()),
            decimal_mark: database.decimal_mark(),
        })
    }

    /// What separates the whole part of a printed number from its fraction.
    pub fn decimal_mark(&self) -> char {
        self.decimal_mark.unwrap_or('.')
    }

    pub(crate) fn dates(&self) -> &Dates {
        self.dates.as_deref().unwrap_or(&C_DATES)
    }
}

const OTHER_CATEGORIES: &str = "LC_CTYPE LC_COLLATE LC_MONETARY LC_MESSAGES LC_PAPER LC_NAME \
                                LC_ADDRESS LC_TELEPHONE LC_MEASUREMENT LC_IDENTIFICATION";

/// Whether this is a name of the C locale, for which no file need be read.
fn is_c(name: &str) -> bool {
    matches!(name, "C" | "POSIX") || name.starts_with("C.")
}

/// The `LC_TIME` category. Weekdays count from Sunday.
#[derive(Debug)]
pub struct Dates {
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
    const fn of(list: &'static str) -> Self {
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

/// Items of glibc's `<langinfo.h>` that the `libc` crate does not name.
mod gnu {
    pub const ERA_COUNT: libc::nl_item = 0x2_0032;
    pub const WEEK_ORIGIN: libc::nl_item = 0x2_0066;
    pub const FIRST_WEEKDAY: libc::nl_item = 0x2_0068;
    pub const LONE_MONTH_1: libc::nl_item = 0x2_006F;
    pub const SHORT_LONE_MONTH_1: libc::nl_item = 0x2_0087;
}

/// An open locale of the C library.
struct Database(libc::locale_t);

impl Database {
    fn open(name: &str, categories: c_int) -> Option<Self> {
        let name = CString::new(raw::encode(name)).ok()?;
        // SAFETY: the name is a C string, and a null base asks for a new object.
        Self::own(unsafe { libc::newlocale(categories, name.as_ptr(), std::ptr::null_mut()) })
    }

    fn current() -> Option<Self> {
        // SAFETY: `uselocale` with null only reports, and `duplocale` takes whatever it reports.
        Self::own(unsafe { libc::duplocale(libc::uselocale(std::ptr::null_mut())) })
    }

    fn own(handle: libc::locale_t) -> Option<Self> {
        (!handle.is_null()).then(|| Self(handle))
    }

    fn decimal_mark(&self) -> Option<char> {
        self.text(libc::RADIXCHAR).chars().next()
    }

    fn dates(&self) -> Dates {
        let list = |items: &[nl_item]| items.iter().map(|&item| self.text(item)).collect();
        let standard = Dates {
            weekdays: self.run(libc::DAY_1, 7),
            short_weekdays: self.run(libc::ABDAY_1, 7),
            months: self.run(libc::MON_1, 12),
            short_months: self.run(libc::ABMON_1, 12),
            am_pm: list(&[libc::AM_STR, libc::PM_STR]),
            formats: list(&[libc::D_T_FMT, libc::D_FMT, libc::T_FMT, libc::T_FMT_AMPM]),
            era_formats: list(&[libc::ERA_D_T_FMT, libc::ERA_D_FMT, libc::ERA_T_FMT]),
            first_weekday: 0,
            lone_months: Words::of(""),
            short_lone_months: Words::of(""),
            eras: Words::of(""),
            numerals: Words::of(""),
        };
        if cfg!(target_env = "gnu") { self.with_gnu_items(standard) } else { standard }
    }

    fn with_gnu_items(&self, standard: Dates) -> Dates {
        Dates {
            first_weekday: self.first_weekday(),
            lone_months: self.run(gnu::LONE_MONTH_1, 12),
            short_lone_months: self.run(gnu::SHORT_LONE_MONTH_1, 12),
            eras: self.packed(libc::ERA, self.number(gnu::ERA_COUNT)),
            numerals: self.packed(libc::ALT_DIGITS, 100),
            ..standard
        }
    }

    /// glibc counts it from 1, starting at a date that is a Sunday or else a Monday.
    fn first_weekday(&self) -> i64 {
        const A_MONDAY: u32 = 19971201;
        let origin = i64::from(self.number(gnu::WEEK_ORIGIN) == A_MONDAY);
        let place = self.text(gnu::FIRST_WEEKDAY).bytes().next().map_or(1, i64::from);
        (origin + place - 1) % 7
    }

    fn item(&self, item: nl_item) -> *const c_char {
        // SAFETY: the handle is open, and an unknown item gives an empty string.
        unsafe { libc::nl_langinfo_l(item, self.0) }
    }

    fn text(&self, item: nl_item) -> String {
        // SAFETY: text items are C strings that live as long as the handle.
        raw::decode(unsafe { CStr::from_ptr(self.item(item)) }.to_bytes())
    }

    /// glibc returns a numeric item in the first bytes of the pointer.
    fn number(&self, item: nl_item) -> u32 {
        let bytes = self.item(item).addr().to_ne_bytes();
        u32::from_ne_bytes(std::array::from_fn(|i| bytes[i]))
    }

    fn run(&self, first: nl_item, count: nl_item) -> Words {
        (first..first + count).map(|item| self.text(item)).collect()
    }

    /// An item in which glibc keeps `most` strings back to back, or fewer and an empty one.
    fn packed(&self, item: nl_item, most: u32) -> Words {
        let mut next = self.item(item);
        let read = |_| {
            // SAFETY: `next` is at one of those strings, since reading stops at either end.
            let word = unsafe { CStr::from_ptr(next) }.to_bytes();
            next = next.wrapping_add(word.len() + 1);
            (!word.is_empty()).then(|| raw::decode(word))
        };
        (0..most).map_while(read).collect()
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // SAFETY: the handle is ours alone, and everything read from it was copied.
        unsafe { libc::freelocale(self.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_locale_is_c() {
        for name in ["en_EN.UTF-8", "C.UTF-8", "POSIX", "", "a\0b", "../../x"] {
            let locale = Locale::from_env(&|_| Some(name.to_owned()));
            assert_eq!((locale.decimal_mark(), locale.dates().months.get(2)), ('.', Some("March")));
        }
    }

    #[test]
    fn the_built_in_names_are_the_c_librarys() {
        let shared = |dates: &Dates| {
            let Dates { weekdays, short_weekdays, months, short_months, am_pm, formats, .. } =
                dates;
            let lists = [weekdays, short_weekdays, months, short_months, am_pm, formats];
            (dates.first_weekday, format!("{lists:?}"))
        };
        assert_eq!(shared(Locale::of_process().dates()), shared(&C_DATES));
    }
}
