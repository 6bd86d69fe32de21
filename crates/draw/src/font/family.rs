//! What family names mean: the bundled family that answers to each, and which can replace which.

use super::bundled::Family::{self, Mono, Sans, Serif};

/// Names compare without case and without spaces.
pub fn plain(name: &str) -> String {
    name.chars().filter(|c| !c.is_ascii_whitespace()).flat_map(char::to_lowercase).collect()
}

/// The bundled family for a list of [`plain`] names, as fontconfig chooses for rrdtool.
pub fn nearest(names: &[String]) -> Family {
    let leftmost =
        |meaning: fn(&str) -> Option<Family>| names.iter().find_map(|name| meaning(name));
    let listed = |stand_ins: &str| names.iter().any(|name| has_word(stand_ins, name));
    leftmost(own)
        .or_else(|| leftmost(generic))
        .or_else(|| STAND_INS.iter().find(|(_, list)| listed(list)).map(|&(family, _)| family))
        .unwrap_or(Sans)
}

/// The family that has this name, or that took over from a font of this name.
pub fn own(name: &str) -> Option<Family> {
    const MAKERS: [&str; 6] =
        ["dejavulgc", "dejavu", "bitstreamvera", "bitstreamprima", "olwen", "suse"];
    match MAKERS.iter().find_map(|maker| name.strip_prefix(maker)) {
        Some("sansmono") => Some(Mono),
        Some("sans") => Some(Sans),
        Some("serif") => Some(Serif),
        _ => match name {
            "bepamono" => Some(Mono),
            "hunkysans" | "arevsans" | "bepa" | "verajja" | "verajjapda" => Some(Sans),
            "dejavusanscondensed" | "dejavusanslight" => Some(Sans),
            "hunkyserif" | "verajjaserif" | "dejavuserifcondensed" => Some(Serif),
            _ => None,
        },
    }
}

pub fn generic(name: &str) -> Option<Family> {
    match name {
        "monospace" | "mono" => Some(Mono),
        "sans" | "sans-serif" | "sansserif" => Some(Sans),
        "serif" => Some(Serif),
        _ => None,
    }
}

/// The name itself, then the families that were drawn to the same widths, the closest first.
pub fn with_equivalents(name: &str) -> impl Iterator<Item = &str> {
    let groups = EQUIVALENTS.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
    let kin = groups.filter(move |(group, _)| has_word(group, name));
    std::iter::once(name).chain(kin.flat_map(|(a, b)| [a, b]).flat_map(str::split_whitespace))
}

fn has_word(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|word| word == name)
}

const EQUIVALENTS: [(&str, &str); 7] = [
    ("arial arimo liberationsans albany", "helvetica nimbussans nimbussansl texgyreheros"),
    (
        "couriernew cousine liberationmono cumberland",
        "courier nimbusmonops nimbusmonol texgyrecursor",
    ),
    (
        "timesnewroman tinos liberationserif thorndale",
        "times nimbusroman nimbusromanno9l texgyretermes",
    ),
    ("arialnarrow liberationsansnarrow", "helveticanarrow nimbussansnarrow"),
    ("calibri carlito", ""),
    ("cambria caladea", ""),
    ("georgia gelasio", ""),
];

/// Well-known families that a bundled one stands in for, the strongest claim first.
const STAND_INS: [(Family, &str); 3] = [
    (
        Serif,
        "times timesnewroman georgia caladea cambria constantia elephant freeserif garamond \
         gelasio liberationserif luxiserif msserif nimbusroman nimbusromanno9l p052 palatino \
         palatinolinotype palladiourw urwpalladiol texgyrepagella texgyretermes thorndale \
         thorndaleamt tinos",
    ),
    (
        Sans,
        "arial arialunicodems helvetica verdana tahoma albany albanyamt arimo britannic calibri \
         candara carlito centurygothic corbel freesans haettenschweiler liberationsans luxisans \
         mssansserif nimbussans nimbussansl texgyreheros trebuchetms twentiethcentury",
    ),
    (
        Mono,
        "courier couriernew courierstd andalemono consolas cousine cumberland cumberlandamt \
         fixedsys freemono inconsolata liberationmono luximono nimbusmono nimbusmonol \
         nimbusmonops terminal texgyrecursor",
    ),
];

#[cfg(test)]
mod tests {
    use super::super::Request;
    use super::*;

    #[test]
    fn descriptions_lead_to_rrdtools_faces() {
        for (description, family, bold) in [
            ("DejaVuSansMono", Mono, false),
            ("serif,DejaVu Sans Mono", Mono, false),
            ("Courier,serif", Serif, false),
            ("Nothing,Courier", Mono, false),
            ("Courier,Arial", Sans, false),
            ("Bold 12", Serif, true),
            ("DejaVuSansMono-Bold", Sans, false),
            ("/any/DejaVuSansMono.ttf", Sans, false),
            ("Droid Sans Mono", Sans, false),
            ("Times New Roman", Sans, false),
            ("Times New Roman,", Serif, false),
            ("DejaVu Sans Mono 20 Bold", Sans, true),
        ] {
            let request = Request::new(description);
            let names: Vec<_> = request.families.split(',').map(plain).collect();
            assert_eq!((nearest(&names), request.style.is_bold()), (family, bold), "{description}");
        }
    }

    #[test]
    fn a_family_is_followed_by_its_closest_equivalents() {
        let names: Vec<_> = with_equivalents("helvetica").collect();
        let place = |name| names.iter().position(|other| *other == name).unwrap();
        assert!(place("helvetica") == 0 && place("nimbussans") < place("liberationsans"));
        assert_eq!(with_equivalents("lato").count(), 1);
    }
}
