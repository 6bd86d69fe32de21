//! What the ending of a file's name says.

/// In lower case, and without its dot.
pub fn of(name: &str) -> Option<String> {
    let (_, ending) = name.rsplit_once('.').filter(|(_, ending)| !ending.contains('/'))?;
    Some(ending.to_ascii_lowercase())
}

pub fn is_rrd(name: &str) -> bool {
    has(name, &["rrd"])
}

/// Whether it is that of CSV or of one of its relatives.
pub fn is_csv(name: &str) -> bool {
    has(name, &["csv", "tsv", "tab", "ssv"])
}

pub fn is_data(name: &str) -> bool {
    is_rrd(name) || is_csv(name)
}

/// Whether it is one in which a collector describes its RRDs.
pub fn is_paper(name: &str) -> bool {
    name == "datafile" || has(name, &["cfg", "xml", "html"])
}

/// Whether it promises a format that rrdgraph does not write.
pub fn is_foreign(name: &str) -> bool {
    has(name, &["jpg", "jpeg", "jxl", "webp", "avif", "heic", "gif", "bmp", "tif", "tiff", "ico"])
        || has(name, &["ps", "htm", "html", "txt", "xls", "xlsx"])
}

fn has(name: &str, endings: &[&str]) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, own)| endings.iter().any(|it| own.eq_ignore_ascii_case(it)))
}
