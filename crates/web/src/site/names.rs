//! Names for the site's files, made of what hosts and graphs are called.

use std::collections::HashMap;

use rrdgraph_base::raw;

use super::fingerprint;

const LONGEST: usize = 80;

/// For each text a name that no other has, even on a disk that ignores case. With it comes what
/// tells it from another of the same text. A name depends on the others only where they clash.
pub fn distinct(texts: &[(&str, &[String])], is_taken: fn(&str) -> bool) -> Vec<String> {
    let names = Vec::from_iter(texts.iter().map(|(text, _)| plain(text)));
    let mut counts = HashMap::new();
    names.iter().for_each(|name| *counts.entry(name.to_lowercase()).or_insert(0) += 1);
    let settle = |(name, identity): (String, _)| {
        let folded = name.to_lowercase();
        match counts[&folded] > 1 || is_taken(&folded) {
            true => format!("{name}~{:010x}", fingerprint(identity) >> 24),
            false => name,
        }
    };
    names.into_iter().zip(texts).map(settle).collect()
}

fn plain(text: &str) -> String {
    let text = raw::readable(text);
    let words = text.split(|c: char| !c.is_alphanumeric() && !"._".contains(c));
    let name = Vec::from_iter(words.filter(|word| !word.is_empty())).join("-");
    let name = name.trim_start_matches('.');
    if name.is_empty() {
        "_".to_owned()
    } else {
        name[..name.floor_char_boundary(LONGEST)].to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_plain_and_never_clash() {
        let texts = ["web1.example.org", "Disk /", "disk", "../..", "", "index.html"]
            .map(|it| (it, &[][..]));
        let names = distinct(&texts, |name| name.ends_with(".html"));
        let stems = Vec::from_iter(names.iter().map(|name| name.split_once('~').map(|it| it.0)));
        assert_eq!(stems, [None, Some("Disk"), Some("disk"), None, None, Some("index.html")]);
        assert_eq!([&names[0], &names[3], &names[4]], ["web1.example.org", "-..", "_"]);
        assert_ne!(names[1].to_lowercase(), names[2]);
    }
}
