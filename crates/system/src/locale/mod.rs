//! Copies locales out of the C library.
//!
//! Each category is opened with `newlocale`, read into a [`Locale`] and closed again, so the
//! process's own locale is never changed. Nothing is opened for the C locale.

use std::collections::BTreeSet;
use std::ffi::{CStr, CString, c_char, c_int};

use libc::nl_item;
use rrdgraph_base::locale::{Dates, Locale, Words};
use rrdgraph_base::raw;
use rrdgraph_base::text::{Encoding, UTF_8};

/// The locale that `LC_ALL`, the categories' variables and `LANG` select, given a way to look
/// them up. One that is not installed counts as C, but still tells the language of the text.
pub fn from_env(get: &dyn Fn(&str) -> Option<String>) -> Locale {
    let name = |category| {
        let mut names = ["LC_ALL", category, "LANG"].into_iter().filter_map(get);
        names.find(|name| !name.is_empty()).filter(|name| !is_c(name))
    };
    let (time, numeric) = (name("LC_TIME"), name("LC_NUMERIC"));
    let mut locale = Locale::default();
    if time.is_some() || numeric.is_some() {
        let mut others = BTreeSet::from_iter(OTHER_CATEGORIES.split(' ').filter_map(name));
        others.retain(|other| ![&time, &numeric].into_iter().flatten().any(|used| used == other));
        locale = installed(time.as_deref(), numeric.as_deref(), &others).unwrap_or_default();
    }
    match name("LC_CTYPE") {
        Some(text) => locale.with_text(&text, charset_of(&text)),
        None => locale,
    }
}

/// rrdtool sets all categories at once, so that one missing locale leaves them all at C.
fn installed(
    time: Option<&str>,
    numeric: Option<&str>,
    others: &BTreeSet<String>,
) -> Option<Locale> {
    others.iter().try_for_each(|name| Database::open(name, libc::LC_NUMERIC_MASK).map(drop))?;
    let dates = Database::open(time.unwrap_or("C"), libc::LC_TIME_MASK)?.dates();
    let mark = Database::open(numeric.unwrap_or("C"), libc::LC_NUMERIC_MASK)?.decimal_mark();
    Some(Locale::new(Some(dates), mark))
}

/// Nothing for UTF-8, for ASCII, and for a set that is not known.
fn legacy_charset(name: &str) -> Option<&'static Encoding> {
    let is_ascii = matches!(name, "ASCII" | "ANSI_X3.4-1968");
    Encoding::for_label(name.as_bytes()).filter(|&encoding| encoding != UTF_8 && !is_ascii)
}

/// `LC_CTYPE` is a large file, so it is opened only if the locale's name does not tell.
fn charset_of(locale: &str) -> Option<&'static Encoding> {
    match locale.split(['.', '@']).nth(1).filter(|_| locale.contains('.')) {
        Some(name) if Encoding::for_label(name.as_bytes()) == Some(UTF_8) => None,
        spelt => match Database::open(locale, libc::LC_CTYPE_MASK) {
            Some(database) => legacy_charset(&database.text(libc::CODESET)),
            None => legacy_charset(spelt?),
        },
    }
}

/// The locale that the calling thread has from `setlocale` or `uselocale`.
pub fn of_process() -> Locale {
    let Some(database) = Database::current() else { return Locale::default() };
    let language = Some(database.text(gnu::CTYPE_NAME)).filter(|name| !is_c(name));
    Locale::new(Some(database.dates()), database.decimal_mark())
        .with_text(&language.unwrap_or_default(), legacy_charset(&database.text(libc::CODESET)))
}

const OTHER_CATEGORIES: &str = "LC_CTYPE LC_COLLATE LC_MONETARY LC_MESSAGES LC_PAPER LC_NAME \
                                LC_ADDRESS LC_TELEPHONE LC_MEASUREMENT LC_IDENTIFICATION";

/// Whether this is a name of the C locale, for which no file need be read.
fn is_c(name: &str) -> bool {
    matches!(name, "C" | "POSIX") || name.starts_with("C.")
}

/// Items of glibc's `<langinfo.h>` that the `libc` crate does not name.
mod gnu {
    pub const CTYPE_NAME: libc::nl_item = 0xFFFF;
    pub const ERA_COUNT: libc::nl_item = 0x2_0032;
    pub const WEEK_ORIGIN: libc::nl_item = 0x2_0066;
    pub const FIRST_WEEKDAY: libc::nl_item = 0x2_0068;
    pub const TIME_CODESET: libc::nl_item = 0x2_006E;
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
        let list = |items: &[nl_item]| items.iter().map(|&item| self.name(item)).collect();
        let standard = Dates {
            weekdays: self.run(libc::DAY_1, 7),
            short_weekdays: self.run(libc::ABDAY_1, 7),
            months: self.run(libc::MON_1, 12),
            short_months: self.run(libc::ABMON_1, 12),
            am_pm: list(&[libc::AM_STR, libc::PM_STR]),
            formats: list(&[libc::D_T_FMT, libc::D_FMT, libc::T_FMT, libc::T_FMT_AMPM]),
            era_formats: list(&[libc::ERA_D_T_FMT, libc::ERA_D_FMT, libc::ERA_T_FMT]),
            charset: None,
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
            charset: legacy_charset(&self.text(gnu::TIME_CODESET)),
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

    fn bytes(&self, item: nl_item) -> &[u8] {
        // SAFETY: text items are C strings that live as long as the handle.
        unsafe { CStr::from_ptr(self.item(item)) }.to_bytes()
    }

    fn text(&self, item: nl_item) -> String {
        raw::decode(self.bytes(item))
    }

    /// An item of `LC_TIME`.
    fn name(&self, item: nl_item) -> String {
        self.decode_name(self.bytes(item))
    }

    fn decode_name(&self, bytes: &[u8]) -> String {
        let legacy = cfg!(target_env = "gnu") && self.bytes(gnu::TIME_CODESET) != b"UTF-8";
        if legacy { raw::decode_name(bytes) } else { raw::decode(bytes) }
    }

    /// glibc returns a numeric item in the first bytes of the pointer.
    fn number(&self, item: nl_item) -> u32 {
        let bytes = self.item(item).addr().to_ne_bytes();
        u32::from_ne_bytes(std::array::from_fn(|i| bytes[i]))
    }

    fn run(&self, first: nl_item, count: nl_item) -> Words {
        (first..first + count).map(|item| self.name(item)).collect()
    }

    /// An item in which glibc keeps `most` strings back to back, or fewer and an empty one.
    fn packed(&self, item: nl_item, most: u32) -> Words {
        let mut next = self.item(item);
        let read = |_| {
            // SAFETY: `next` is at one of those strings, since reading stops at either end.
            let word = unsafe { CStr::from_ptr(next) }.to_bytes();
            next = next.wrapping_add(word.len() + 1);
            (!word.is_empty()).then(|| self.decode_name(word))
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
    use rrdgraph_base::time::Clock;

    use super::*;

    #[test]
    fn a_missing_locale_is_c() {
        for name in ["en_EN.UTF-8", "C.UTF-8", "POSIX", "", "a\0b", "../../x"] {
            let locale = from_env(&|_| Some(name.to_owned()));
            assert_eq!((locale.decimal_mark(), locale.dates().months.get(2)), ('.', Some("March")));
        }
    }

    #[test]
    fn the_language_needs_no_installed_locale() {
        let language = |name: &str| from_env(&|_| Some(name.to_owned())).language().to_owned();
        assert_eq!(["zh_XX.UTF-8", "C.UTF-8"].map(language), ["zh_XX.UTF-8", ""]);
    }

    #[test]
    fn the_built_in_names_are_the_c_librarys() {
        let shared = |dates: &Dates| {
            let Dates { weekdays, short_weekdays, months, short_months, am_pm, formats, .. } =
                dates;
            let lists = [weekdays, short_weekdays, months, short_months, am_pm, formats];
            (dates.first_weekday, format!("{lists:?}"))
        };
        assert_eq!(shared(of_process().dates()), shared(Locale::default().dates()));
    }

    #[cfg(target_env = "gnu")]
    #[test]
    fn formats_agree_with_the_c_library() {
        fn by_libc(format: &str, time: i64) -> String {
            let format = std::ffi::CString::new(format).unwrap();
            let mut text = [0u8; 200];
            // SAFETY: `tm` is plain data that `gmtime_r` fills, and the buffer's size is passed.
            let length = unsafe {
                let mut tm = std::mem::zeroed();
                libc::gmtime_r(&(time as libc::time_t), &mut tm);
                libc::strftime(text.as_mut_ptr().cast(), text.len(), format.as_ptr(), &tm)
            };
            String::from_utf8_lossy(&text[..length]).into_owned()
        }
        let clock = Clock::example("UTC").in_utc();
        let mut differences = Vec::new();
        // The C library's `%s` goes by the zone of the machine.
        for letter in ('A'..='z').chain(['%']).filter(|&letter| letter != 's') {
            for flags in ["", "-", "_", "0", "^", "#", "7", "-7", "_7", "07", "E", "O"] {
                for time in
                    [0, 1_704_028_000, 1_712_147_696, 1_735_603_199, -70_000_000_000, 1 << 40]
                {
                    let format = format!("%{flags}{letter}");
                    let (ours, theirs) = (clock.strftime(&format, time), by_libc(&format, time));
                    differences.extend((ours != theirs).then_some((format, ours, theirs)));
                }
            }
        }
        assert_eq!(differences, []);
    }
}
