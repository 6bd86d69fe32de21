//! Random files of every type of source and archive read as they do in Debian's rrdtool.
//!
//! `DIFFERENTIAL_COUNT` and `DIFFERENTIAL_SEED` choose how many and which.

use std::ops::Range;

use super::generator::{FUNCTIONS, SOURCE_TYPES, Sample, sample};
use super::*;

const ZONES: [&str; 4] = ["UTC", "Europe/Berlin", "America/Los_Angeles", "Asia/Kathmandu"];

fn seeds() -> Range<u64> {
    let setting = |name, usual| std::env::var(name).map_or(usual, |it| it.parse().expect(name));
    let first = setting("DIFFERENTIAL_SEED", 0);
    first..first + setting("DIFFERENTIAL_COUNT", 200)
}

/// Pipe mode's reply to each line.
fn replies(sandbox: &Sandbox, program: &str, lines: &[String]) -> Vec<String> {
    sandbox.write("lines", lines.join("\n") + "\n");
    let (mut replies, mut reply) = (Vec::new(), String::new());
    for line in timeless(&printed(sandbox, &format!("{program} - < lines"))).split_inclusive('\n') {
        reply += line;
        if line == "OK\n" || line.starts_with("ERROR: ") {
            replies.push(std::mem::take(&mut reply));
        }
    }
    assert_eq!(replies.len(), lines.len(), "{program}");
    replies
}

#[track_caller]
fn carry_out(sandbox: &Sandbox, program: &str, lines: &[String]) {
    for (line, reply) in lines.iter().zip(replies(sandbox, program, lines)) {
        assert_eq!(reply, "OK\n", "{line}");
    }
}

/// A folder in which rrdtool has made the files.
fn made() -> (Sandbox, Vec<Sample>) {
    let (sandbox, samples) = (Sandbox::new(), Vec::from_iter(seeds().map(sample)));
    carry_out(
        &sandbox,
        "rrdtool",
        &Vec::from_iter(samples.iter().flat_map(|it| it.making.clone())),
    );
    (sandbox, samples)
}

#[track_caller]
fn assert_same(ours: &str, theirs: &str, what: &str) {
    let difference = ours.lines().zip(theirs.lines()).find(|(ours, theirs)| ours != theirs);
    assert!(ours == theirs, "{what}: ours and theirs are {difference:#?}");
}

#[test]
#[ignore = "needs rrdtool"]
fn every_command_prints_what_rrdtool_prints() {
    let ((sandbox, samples), mut all) = (made(), String::new());
    for (index, zone) in ZONES.into_iter().enumerate() {
        let share = samples.iter().skip(index).step_by(ZONES.len());
        let lines = Vec::from_iter(share.flat_map(|sample| sample.questions.clone()));
        let [ours, theirs] = ["rrdgraph", "rrdtool"]
            .map(|program| replies(&sandbox, &format!("TZ={zone} {program}"), &lines));
        for (line, (ours, theirs)) in lines.iter().zip(ours.iter().zip(theirs)) {
            // rrdtool shows the sign of an unknown, which depends on how it came about.
            assert_same(ours, &theirs.replace(" nan", " -nan"), &format!("TZ={zone} {line}"));
            all += ours;
        }
    }
    for name in SOURCE_TYPES.iter().chain(&FUNCTIONS) {
        assert!(all.contains(&format!(" = \"{name}\"\n")), "no file has {name}");
    }
    assert!(all.matches("\nOK\n").count() > 4 * all.matches("ERROR: ").count());
}

#[test]
#[ignore = "needs rrdtool"]
fn a_restored_dump_dumps_the_same() {
    let (sandbox, _) = made();
    let each = |line: &str| Vec::from_iter(seeds().map(|n| line.replace('N', &n.to_string())));
    carry_out(&sandbox, "rrdgraph", &each("dump N.rrd N.xml"));
    carry_out(&sandbox, "rrdtool", &each("restore N.xml N.restored"));
    for (seed, again) in seeds().zip(replies(&sandbox, "rrdtool", &each("dump N.restored"))) {
        let ours = text(&sandbox.read(&format!("{seed}.xml"))) + "OK\n";
        assert_same(&ours, &again, &format!("seed {seed}"));
    }
}
