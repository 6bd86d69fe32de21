//! `show`, in a pipe and in terminals that answer as real ones do.

use base64::Engine;
use rrdgraph_compare::Picture;

use super::printed;
use crate::sandbox::{Sandbox, stdout};

/// What a command prints to a terminal that gives this answer when it is asked what it is.
fn in_terminal(answer: &str, command: &str) -> String {
    const TERMINAL: &str = "
import os, pty, sys
child, master = pty.fork()
if child == 0:
    os.execvp('sh', ['sh', '-c', sys.argv[2]])
seen, answer = b'', sys.argv[1].encode()
try:
    while more := os.read(master, 65536):
        seen += more
        if answer and b'\\x1b[c' in seen:
            answer = answer[os.write(master, answer):]
except OSError:
    sys.stdout.buffer.write(seen)
";
    stdout(
        Sandbox::new()
            .command("python3")
            .env("TERM", "xterm")
            .args(["-c", TERMINAL, answer, command]),
    )
}

#[test]
fn each_label_is_the_value_at_its_row() {
    let sandbox = Sandbox::new();
    for value in [3.0, 40.0, 700.0] {
        let rows = (0..30).map(|row| {
            format!("{},{}\n", 1_709_251_200 + row * 60, if row < 15 { 0.0 } else { value })
        });
        sandbox.write("a.csv", format!("time,a\n{}", String::from_iter(rows)));
        let text = printed(&sandbox, "COLUMNS=60 rrdgraph show a.csv");
        let rows = Vec::from_iter(text.lines().filter(|line| line.contains(['┤', '│'])));
        let label =
            |row: &&str| row.split_once('┤').map(|(label, _)| label.trim().parse::<f64>().unwrap());
        let per_row = label(&rows[0]).unwrap() / (rows.len() - 1) as f64;
        let top = rows.iter().position(|row| row.chars().count() > 55).unwrap();
        assert!(((rows.len() - 1 - top) as f64 * per_row - value).abs() <= per_row / 2.0, "{text}");
        assert!(
            text.lines().all(|line| line.chars().count() <= 60) && !text.contains('\x1b'),
            "{text}"
        );
    }
}

#[test]
fn data_with_an_option_is_shown() {
    let sandbox = Sandbox::new();
    let shown = printed(&sandbox, "rrdgraph show rrd/net.rrd --period yesterday");
    assert_eq!(printed(&sandbox, "rrdgraph rrd/net.rrd --period yesterday"), shown);
    assert!(shown.contains("\n* in ") && shown.contains("\no out "), "{shown}");
    sandbox.write("a.csv", "time,\x1b[2Ja\n2024-03-01 08:00,1\n2024-03-01 09:00,2\n");
    assert!(!printed(&sandbox, "rrdgraph show a.csv; rrdgraph stats a.csv").contains('\x1b'));
}

#[test]
#[ignore = "needs python3"]
fn a_terminal_gets_what_it_can_show_and_never_a_png() {
    const SHOW: &str = "rrdgraph show rrd/net.rrd";
    let png = Sandbox::new().shell("rrdgraph - rrd/net.rrd").stdout;
    let assert_is_the_picture = |text: String| {
        let bytes = base64::engine::general_purpose::STANDARD.decode(text).unwrap();
        assert!(bytes == png && Picture::decode(&bytes).is_ok());
    };
    let kitty = in_terminal("\x1b_Gi=31;OK\x1b\\\x1b[?62;c", SHOW);
    assert_is_the_picture(
        kitty.split("\x1b_G").skip(2).map(|it| it.split([';', '\x1b']).nth(1).unwrap()).collect(),
    );
    let iterm = in_terminal("", &format!("LC_TERMINAL=iTerm2 {SHOW}"));
    assert_is_the_picture(iterm.split([':', '\x07']).nth(1).unwrap().to_owned());
    assert!(in_terminal("\x1b[?62;4;22c", SHOW).contains("\x1bP"));
    for (answer, command) in [
        ("\x1b[?62;22c", SHOW),
        ("", SHOW),
        ("\x1b[?62;4c", &format!("TMUX=1 {SHOW}")),
        ("\x1b[?1c", "rrdgraph graph - DEF:a=rrd/net.rrd:in:AVERAGE LINE:a#c00"),
    ] {
        let text = in_terminal(answer, command);
        assert!(
            text.contains('┤') && text.contains("\x1b[38;5;") && !text.contains("PNG"),
            "{command}: {text}"
        );
    }
    assert!(
        in_terminal("", "rrdgraph graphv - rrd/net.rrd").contains("a terminal cannot take a PNG")
    );
}
