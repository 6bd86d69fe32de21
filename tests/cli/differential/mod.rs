//! Generated commands must print what the installed rrdtool prints.
//!
//! `DIFFERENTIAL_COUNT` and `DIFFERENTIAL_SEED` choose how many and which.

mod generator;

use std::fs::{self, File};

use crate::sandbox::{PROGRAM, Sandbox, text};

const ZONES: [&str; 4] = ["UTC", "Europe/Berlin", "America/Los_Angeles", "Asia/Kolkata"];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// What a program answers to each command in pipe mode.
fn answers(program: &str, zone: &str, commands: &[String]) -> Vec<String> {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("commands"), commands.join("\n") + "\n").unwrap();
    let input = File::open(sandbox.path("commands")).unwrap();
    let output = sandbox.command(program).arg("-").env("TZ", zone).stdin(input).output().unwrap();
    let (mut answers, mut answer) = (Vec::new(), String::new());
    // Some errors end in an empty line.
    for line in text(&output.stdout).split_inclusive('\n').filter(|line| *line != "\n") {
        // The rest of that line is the time that was used.
        answer += if line.starts_with("OK u:") { "OK\n" } else { line };
        if line.starts_with("OK u:") || line.starts_with("ERROR: ") {
            answers.push(std::mem::take(&mut answer));
        }
    }
    assert_eq!(commands.get(answers.len()), None, "{program} stopped: {}", output.status);
    answers
}

/// rrdtool fails where the rows that it has read lie within a single longer one, and leaves out an
/// exported `%f` from 2⁶⁴ on.
fn is_rrdtools_defect(theirs: &str) -> bool {
    theirs.starts_with("ERROR: SANITY CHECK") || theirs.contains("<print></print>")
}

/// An unknown that has been through ABS loses its sign in rrdtool, and a percentile can show that.
fn differ_in_sign_of_unknown(ours: &str, theirs: &str) -> bool {
    let unsigned = |line: &str| line.replace([' ', '+', '-'], "");
    ours.contains("-nan") && !theirs.contains("-nan") && unsigned(ours) == unsigned(theirs)
}

fn first_difference(command: &str, ours: &str, theirs: &str) -> Option<String> {
    let (ours, theirs) = ours.lines().zip(theirs.lines()).find(|(ours, theirs)| ours != theirs)?;
    if command.contains("ABS") && differ_in_sign_of_unknown(ours, theirs) {
        return None;
    }
    Some(format!("  ours:   {ours}\n  theirs: {theirs}"))
}

#[test]
#[ignore = "needs rrdtool"]
fn generated_commands_print_what_rrdtool_prints() {
    let (count, seed) = (setting("DIFFERENTIAL_COUNT", 400), setting("DIFFERENTIAL_SEED", 0));
    let (mut differences, mut successes) = (Vec::new(), 0);
    for (index, zone) in ZONES.into_iter().enumerate() {
        let seeds = (seed..seed + count).filter(|seed| *seed as usize % ZONES.len() == index);
        let commands: Vec<_> = seeds.map(generator::command).collect();
        let [ours, theirs] = [PROGRAM, "rrdtool"].map(|program| answers(program, zone, &commands));
        for (command, (ours, theirs)) in commands.iter().zip(ours.iter().zip(&theirs)) {
            successes += u64::from(theirs.ends_with("OK\n"));
            let difference =
                first_difference(command, ours, theirs).filter(|_| !is_rrdtools_defect(theirs));
            differences.extend(difference.map(|lines| format!("TZ={zone} {command}\n{lines}")));
        }
    }
    println!("rrdtool carried out {successes} of {count} commands");
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n"));
    assert!(successes * 10 >= count * 9, "the commands are meant to be ordinary");
}
