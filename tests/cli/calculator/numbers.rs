//! The values of the mathematical words.

use super::{is_close, rpnl, sh};

/// Runs every line in one process, and lists those that miss their value.
fn misses<'a>(cases: impl Iterator<Item = (&'a str, &'a str)> + Clone) -> Vec<String> {
    let arguments: String = cases.clone().map(|(line, _)| format!(" '{line}' show")).collect();
    let ran = sh(&format!(r#"rpnl '"%.17g\n" ssto f "show" "f 1 fprf cle" mudf'{arguments}"#));
    assert_eq!((&*ran.err, ran.out.lines().count()), ("", cases.clone().count()));
    let wrong = cases.zip(ran.out.lines()).filter(|((_, wanted), got)| !is_close(got, wanted));
    wrong.map(|((line, wanted), got)| format!("{line}: {got}, not {wanted}")).collect()
}

#[test]
fn functions_agree_with_mpmath() {
    let cases = include_str!("special.tsv").lines().map(|line| line.split_once('\t').unwrap());
    assert_eq!(misses(cases), [""; 0]);
}

#[test]
fn end_points_and_edges() {
    let cases = [
        ("0 2 gamQ", "1"),
        ("0 2 gamP", "0"),
        ("1 2 3 betai", "1"),
        ("0 2 3 betai", "0"),
        ("1 cei1", "inf"),
        ("1 cei2", "1"),
        ("2 cei1", "nan"),
        ("0 0 poiSL", "1"),
        ("3 0 poiSL", "0"),
        ("-1 exp chs LambertW0", "-1"),
        ("-1 exp chs LambertWm1", "-1"),
        ("1 exp LambertWm1", "1"),
        ("0 LambertWm1", "0"),
        ("0 0 BesIn", "1"),
        ("0 2.5 BesIn", "0"),
        ("-2 -1 BesIn", "-1.590636854637329"),
        ("800 0 BesIn", "inf"),
        ("0 1 BesKn", "inf"),
        ("-1 1 BesKn", "nan"),
        ("0 G1y", "0"),
        ("0 qlfun", "0"),
        ("0 int", "0"),
        ("1e30 int", "1e30"),
        ("nan int", "nan"),
        ("nan sqrt", "nan"),
        ("-1 255 bit&", "255"),
        ("-8 3 bit|", "-5"),
        ("0x8000000000000000 = bit&", "9223372036854775808"),
        ("0 fact", "1"),
        ("1e9 fact", "inf"),
        ("0.01 KSprob", "1"),
        ("-0 abs", "0"),
        ("0.5 acosh", "nan"),
        ("1 atanh", "inf"),
        ("1 2 7 5 FSL", "0.195673244866823"),
        ("1 7 2 segt 7 1 2 selt + 1 2 2 sene +", "0"),
        ("1e9 1 + 1e9 2 + 1e9 3 + 3 stats pop", "1"),
    ];
    assert_eq!(misses(cases.into_iter()), [""; 0]);
}

#[test]
fn a_broken_requirement_consumes_the_operands() {
    for line in [
        "-0.5 LambertW0",
        "-0.5 LambertWm1",
        "1 0 gamQ",
        "1.5 2 3 betai",
        "1 -1 poiSL",
        "0 InvFq",
        "-1 qlfun",
        "0 srnd",
        "2147483648 srnd",
        "1 2e9 Jn",
    ] {
        rpnl(&format!("9 {line}")).complains(line.rsplit(' ').next().unwrap(), "9", 1);
    }
}

#[test]
fn unseeded_runs_differ() {
    assert_ne!(rpnl("rnd").out, rpnl("rnd").out);
    assert_eq!(rpnl("7 srnd grnd").out, rpnl("7 srnd grnd").out);
}
