//! The regions that write the same Han characters in shapes of their own.

/// A convention for the shapes of Han characters. A CJK family has a face for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Region {
    China,
    Taiwan,
    HongKong,
    Japan,
    Korea,
}

impl Region {
    pub const ALL: [Self; 5] =
        [Self::China, Self::Taiwan, Self::HongKong, Self::Japan, Self::Korea];

    /// Its language tag.
    pub fn language(self) -> &'static str {
        ["zh-cn", "zh-tw", "zh-hk", "ja", "ko"][self as usize]
    }

    /// From the name of a locale or a language, such as `zh_CN.UTF-8`, `zh-Hant` or `ja`.
    pub fn of_language(name: &str) -> Option<Self> {
        let mut parts = name.split(['_', '-', '.', '@']);
        let is = |part: &str, names: &[&str]| names.iter().any(|n| part.eq_ignore_ascii_case(n));
        let language = parts.next()?;
        let has = |names| parts.clone().any(|part| is(part, names));
        match language {
            _ if is(language, &["ja"]) => Some(Self::Japan),
            _ if is(language, &["ko"]) => Some(Self::Korea),
            _ if !is(language, &["zh", "cmn", "yue", "nan", "hak", "lzh"]) => None,
            _ if has(&["hk", "mo"]) => Some(Self::HongKong),
            _ if has(&["tw", "hant"]) => Some(Self::Taiwan),
            _ => Some(Self::China),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Region::{self, *};

    #[test]
    fn a_locale_names_its_region() {
        let names = ["zh_CN.UTF-8", "zh_SG", "zh_TW.BIG5", "zh-Hant-HK", "ja_JP.eucJP", "ko"];
        let regions = [China, China, Taiwan, HongKong, Japan, Korea];
        assert_eq!(names.map(Region::of_language), regions.map(Some));
        assert_eq!(Region::ALL.map(|r| Region::of_language(r.language())), Region::ALL.map(Some));
        assert_eq!(["", "C.UTF-8", "en_HK", "kok_IN"].map(Region::of_language), [None; 4]);
    }
}
