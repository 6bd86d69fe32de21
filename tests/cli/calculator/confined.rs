//! Any text at all, with the words for files and shells off.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use rrdgraph_calc::{evaluate_confined, sections};

use super::entries;

const EXTREMES: [&str; 16] = [
    "0", "-0", "1", "-1", "2.5", "-0.3", "171", "1e5", "1e15", "1e308", "-1e308", "5e-324",
    "1e-30", "1e999", "-1e999", "nan",
];

fn token() -> impl Strategy<Value = String> {
    let syntax = ["?", ":", "$", "\n", "\n\n", "\"", "f", "x", "sto x", "\"f\"", "true"];
    // The three left out would keep the last line of the program from running.
    let words = entries().into_iter().map(|entry| entry.name);
    let words = words.filter(|name| !["quit", "exit", "udf"].contains(name));
    prop_oneof![
        4 => select(words.collect::<Vec<_>>()).prop_map(String::from),
        3 => select(&EXTREMES[..]).prop_map(String::from),
        4 => select(syntax.to_vec()).prop_map(String::from),
        1 => any::<String>(),
        1 => r#""[%.0-9lfg*?\[\]^\\é]{0,8}""#,
    ]
}

fn code() -> impl Strategy<Value = String> {
    prop::collection::vec(token(), 0..40).prop_map(|tokens| tokens.join(" "))
}

proptest! {
    #![proptest_config(Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_calculator_survives_any_program(body in code(), main in code()) {
        let program = format!("udf\nf\n{body}\n\n{main}\ncle \"%g\" format 6 7 *");
        let transcript = evaluate_confined(&program, 5000);
        let last = transcript.lines().last().unwrap_or_default();
        let ended_early = last.ends_with("5000 steps") || last.contains("pow: a negative base");
        prop_assert!(last == "  42" || ended_early, "{transcript}");
    }
}

#[test]
fn special_functions_answer_at_every_extreme() {
    let special = sections().into_iter().find(|section| section.title == "Special functions");
    for entry in special.unwrap().entries.iter().filter(|entry| entry.name != "simpson") {
        let mut lines = vec![format!("{} stlv\n", entry.name)];
        for _ in entry.effect.split(' ').take_while(|&item| item != "--") {
            let before = |line| EXTREMES.map(|number| format!("{number} {line}"));
            lines = lines.iter().flat_map(before).collect();
        }
        let transcript = evaluate_confined(&lines.join("cle "), u64::MAX);
        let answers = transcript.lines().filter(|line| line.starts_with("  ")).count();
        assert_eq!(answers, lines.len(), "{}", entry.name);
    }
}

#[test]
fn the_world_is_out_of_reach() {
    for word in "open clos puts fprf gets @ cshs csh execs execn sleep".split(' ') {
        let transcript = evaluate_confined(&format!("\"{word}\" xstr"), 10);
        assert!(transcript.contains(&format!("{word}: unknown token")), "{transcript}");
    }
}

#[test]
fn the_budget_ends_a_long_run() {
    let transcript = evaluate_confined("\"\" 0 1 1e8 simpson\n1 1 +", 100);
    assert_eq!(transcript, "rpn: input:1: over the limit of 100 steps\n");
}
