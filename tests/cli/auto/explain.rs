//! The command that `--explain` prints, run by a shell, gives the same bytes.

use super::{printed, quietly};
use crate::sandbox::{PROGRAM, Sandbox, repository, stdout, text};

/// Each means something to a shell, to an element or to a format.
const NAMES: [&str; 10] =
    ["a b", "it's", "$HOME `id`", "a:b", "x=1", "größe", "100%s", "<b>&", "#*?", "STACK"];

const OPTIONS: [&[&str]; 14] = [
    &["-s", "end-1w"],
    &["--period", "yesterday"],
    &["--per", "day"],
    &["--theme", "dark"],
    &["--look", "classic"],
    &["-t", "It's \"$x\"\n!"],
    &["-v", "--explained"],
    &["-g"],
    &["-P"],
    &["-a", "SVG"],
    &["-a", "JSON"],
    &["--timezone", "Asia/Kolkata"],
    &["--now", "2025-01-01"],
    &["HRULE:5#f00:a 'limit'"],
];

/// Writes a file of an awkward name, and gives an argument that draws it.
fn input(sandbox: &Sandbox, random: &mut fastrand::Rng) -> String {
    let name = random.choice(NAMES).unwrap();
    if random.bool() {
        let [a, b] = [0, 5].map(|first| NAMES[random.usize(first..first + 5)]);
        let row = |hour| format!("{},{},{}\n", 1_712_000_000 + 3600 * hour, random.u8(..), hour);
        let rows: String = (0..40).map(row).collect();
        sandbox.write(&format!("{name}.csv"), format!("time,{a} (%),{b}\n{rows}"));
        return format!("{name}.csv");
    }
    let samples = [("net", ""), ("net", ":out:STACK"), ("sys", ":load,temp"), ("odd", "")];
    let (sample, pick) = random.choice(samples).unwrap();
    let content = std::fs::read(repository(&format!("golden/rrd/{sample}.rrd"))).unwrap();
    sandbox.write(&format!("{sample} {name}.rrd"), content);
    format!("{sample} {name}.rrd{pick}")
}

#[test]
fn the_printed_command_draws_the_same() {
    let mut random = fastrand::Rng::with_seed(2);
    for options in OPTIONS.into_iter().chain(OPTIONS) {
        let sandbox = Sandbox::new();
        let inputs: Vec<_> = (0..random.u8(1..3)).map(|_| input(&sandbox, &mut random)).collect();
        let mut command = sandbox.command(PROGRAM);
        command.args(["-", "--quiet", "-w", "240", "-h", "60"]).args(&inputs).args(options);
        // With an element, three units are still one graph.
        command.arg("TEXTALIGN:left");
        let drawn = command.output().unwrap();
        assert!(drawn.status.success(), "{command:?}: {}", text(&drawn.stderr));
        let explained = stdout(command.arg("--explain"));
        assert!(explained.contains("DEF:"), "{explained}");
        assert!(quietly(&sandbox, &explained) == drawn.stdout, "{command:?}\n{explained}");
    }
}

#[test]
fn every_verb_explains_itself_and_writes_nothing() {
    let sandbox = Sandbox::new();
    for verb in ["graph out.png", "graphv out.png", "xport --csv"] {
        let command = format!("rrdgraph {verb} rrd/net.rrd:in");
        let explained = printed(&sandbox, &format!("rm -f out.png; {command} --explain"));
        assert!(!sandbox.path("out.png").exists());
        assert_eq!(printed(&sandbox, &explained), printed(&sandbox, &command));
    }
}
