//! Generated commands must print what Debian 12's rrdtool prints, and paint what it paints.
//!
//! `DIFFERENTIAL_COUNT` and `DIFFERENTIAL_SEED` choose how many and which.

mod accepted;
mod generator;

use std::fs::{self, File};

use rrdgraph_compare::Picture;

use crate::sandbox::{PROGRAM, Sandbox, repository, text};

const ZONES: [&str; 4] = ["UTC", "Europe/Berlin", "America/Los_Angeles", "Asia/Kolkata"];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// A folder in which rrdtool finds just the fonts that rrdgraph has.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let (fonts, cache) = (repository("fonts"), sandbox.path("cache"));
    let places = format!("<dir>{}</dir><cachedir>{}</cachedir>", fonts.display(), cache.display());
    let rules = "<include>/etc/fonts/conf.d</include>";
    sandbox.write("fonts.conf", format!("<fontconfig>{places}{rules}</fontconfig>"));
    sandbox
}

/// What a program answers to each command in pipe mode.
fn answers(program: &str, sandbox: &Sandbox, zone: &str, commands: &[String]) -> Vec<String> {
    fs::write(sandbox.path("commands"), commands.join("\n") + "\n").unwrap();
    let mut command = sandbox.command(program);
    command.arg("-").stdin(File::open(sandbox.path("commands")).unwrap()).env("TZ", zone);
    command.env("FONTCONFIG_FILE", sandbox.path("fonts.conf"));
    let output = command.env("RRDGRAPH_OPTIONS", "--like debian12").output().unwrap();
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
    let is_excused =
        |ours, theirs| command.contains("ABS") && differ_in_sign_of_unknown(ours, theirs);
    // Each answer ends in its status, so one that is longer differs in a line that both have.
    let mut lines = ours.lines().zip(theirs.lines());
    let (ours, theirs) =
        lines.find(|(ours, theirs)| ours != theirs && !is_excused(ours, theirs))?;
    Some(format!("  ours:   {ours}\n  theirs: {theirs}"))
}

/// Whether the two PNGs of a command are the same, if rrdtool has drawn one.
fn same_pixels([ours, theirs]: &[Sandbox; 2], seed: u64) -> Option<bool> {
    let read = |sandbox: &Sandbox| fs::read(sandbox.path(&generator::file(seed))).ok();
    let theirs = read(theirs).filter(|bytes| bytes.starts_with(b"\x89PNG"))?;
    let decode = |bytes: Vec<u8>| Picture::decode(&bytes).unwrap();
    Some(read(ours).map(decode) == Some(decode(theirs)))
}

#[test]
#[ignore = "needs Debian 12's rrdtool"]
fn generated_commands_print_and_paint_what_rrdtool_does() {
    let (count, seed) = (setting("DIFFERENTIAL_COUNT", 400), setting("DIFFERENTIAL_SEED", 0));
    let (mut differences, mut successes, mut pictures) = (Vec::new(), 0, 0);
    let sandboxes = [sandbox(), sandbox()];
    for (index, zone) in ZONES.into_iter().enumerate() {
        let seeds = (seed..seed + count).filter(|seed| *seed as usize % ZONES.len() == index);
        let commands: Vec<_> = seeds.clone().map(generator::command).collect();
        let ours = answers(PROGRAM, &sandboxes[0], zone, &commands);
        let theirs = answers("rrdtool", &sandboxes[1], zone, &commands);
        for ((seed, command), (ours, theirs)) in seeds.zip(&commands).zip(ours.iter().zip(&theirs))
        {
            successes += u64::from(theirs.ends_with("OK\n"));
            if is_rrdtools_defect(theirs) {
                continue;
            }
            let same = same_pixels(&sandboxes, seed);
            pictures += u64::from(same.is_some());
            let pixels = (same == Some(false)).then(|| "  the pictures differ".to_owned());
            let difference = first_difference(command, ours, theirs).or(pixels);
            differences.extend(difference.map(|lines| format!("TZ={zone} {command}\n{lines}")));
        }
    }
    println!("rrdtool carried out {successes} of {count} commands, and drew {pictures} PNGs");
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n"));
    assert!(successes * 10 >= count * 9, "the commands are meant to be ordinary");
    assert!(pictures * 2 >= count, "most commands are meant to draw");
}
