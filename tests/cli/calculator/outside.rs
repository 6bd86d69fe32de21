//! Files, shells and the terminal.

use super::{rpnl, sh};

#[test]
fn files_read_alike_however_they_were_saved() {
    let clean = r"/* c\nudf\nf\n2 *\n\n21\n";
    let windows = format!(r"\357\273\277{}", clean.replace(r"\n", r"\r\n"));
    let utf16: String = clean.replace(r"\n", "\n").chars().map(|c| format!(r"{c}\000")).collect();
    let pasted = clean.replace("2 *", r"2\302\240*");
    for text in [clean, &windows, &pasted, &format!(r"\377\376{utf16}")] {
        sh(&format!("printf '{text}' > d; RPN_DEFNS=d rpnl f")).prints("42");
        sh(&format!(r#"printf '{text}' > d; rpnl '"d" @' f"#)).prints("42");
    }
}

#[test]
fn gets_keeps_the_last_character_of_an_unended_line() {
    sh("printf 123 | rpnl 0 gets scan").prints("123");
}

#[test]
fn units_are_checked() {
    for (line, words) in [
        (r#"10 "f,w" open"#, "from 0 to 9"),
        (r#"1 "f,w" open"#, "already open"),
        (r#"2 "f" open"#, "PATH,r"),
        (r#"2 "f,w" open 2 gets"#, "not open for reading"),
        (r#"0 "x" puts"#, "not open for writing"),
        ("1 clos", "stay open"),
        ("2 clos", "not open"),
    ] {
        rpnl(line).complains(words, "", 1);
    }
}

#[test]
fn command_files_run_after_the_line_and_the_last_first() {
    sh(r#"echo 1 + > a; echo '2 *' > b; rpnl '"a" @ "b" @ 5'"#).prints("11");
    rpnl(r#""none" @ 5"#).complains("cannot open 'none'", "5", 0);
    sh(r#"echo '"a" @ "a" @' > a; rpnl '"a" @' 5"#).complains("64 nested command files", "5", 1);
    sh(r#"printf '1\nnosuch\n' > a; rpnl '"a" @'"#).complains("a:2: nosuch: unknown", "1", 1);
}

#[test]
fn rpn_runs_its_files_in_order() {
    sh("echo 7 > a; echo 2 - > b; rpn a b | sed 1d").prints("  5.000000000000000\nrpn>");
    sh("rpn none > /dev/null").complains("cannot open 'none'", "", 1);
}

#[test]
fn output_that_cannot_be_written_ends_the_program() {
    sh("rpnl 1 > /dev/full").complains("cannot write the output", "", 1);
    sh(r#"yes '1 1 +' | rpn | sed -n '2{p;q}'"#).prints("rpn>   2.000000000000000");
}

#[test]
fn captured_output() {
    rpnl(r#""echo 1 2nd; echo 3" execn + vstr"#).complains(r#""2nd""#, "4", 0);
    rpnl(r#""true" execs 5"#).complains("printed nothing", "5", 0);
}

/// The shell keeps its state, and neither a reader of input nor its own end hangs the program.
fn shell_lasts(launch: &str, assignment: &str) {
    let commands = [assignment, "/bin/cat", "/usr/bin/printf $n"];
    let line = commands.map(|command| format!(r#""{command}" cshs "#)).concat();
    sh(&format!("{launch} '{line} 2'")).prints("42");
    sh(&format!(r#"{launch} '"exec /bin/true" cshs "echo 5" cshs'"#)).complains(
        "has ended",
        "5",
        0,
    );
    assert_eq!(sh(&format!(r#"{launch} '"echo `" cshs "echo 5" cshs'"#)).out, "5");
}

#[test]
fn sh_stands_in_for_csh() {
    shell_lasts("PATH=/none $(command -v rpnl)", "n=4");
}

#[test]
#[ignore = "needs csh"]
fn csh_is_used_where_there_is_one() {
    shell_lasts("rpnl", "set n = 4");
}

/// Shell functions: `t` is a tmux of the test's own, and `await` waits for text on its screen.
const TMUX: &str = r#"
    t() { tmux -S socket "$@"; }
    await() {
        for _ in $(seq 200); do t capture-pane -p | grep -q "$1" && return; sleep 0.1; done
        t capture-pane -p; t kill-server; exit 1
    }"#;

#[test]
#[ignore = "needs tmux"]
fn ctrl_c_ends_a_loop_and_keeps_the_names() {
    let script = r#"
        t new-session -d "$(command -v rpn)"; await '^rpn>'
        t send-keys '41 sto kept 0 +' Enter; await '^  41\.0'
        t send-keys '"f" "1 - 0 > pop ? f f : $ 1 +" mudf 1 "begun\n" puts 99 f' Enter; await '^begun'
        t send-keys C-c; await 'rpn: interrupted'
        t send-keys 'kept 1 +' Enter; await '^  42\.0'
        t kill-server"#;
    sh(&[TMUX, script].concat()).prints("");
}

#[test]
#[ignore = "needs tmux"]
fn a_terminal_has_completion_and_history() {
    let script = r#"
        echo '6 7 *' > history
        t new-session -d "RPN_HISTFILE=history $(command -v rpn)"; await '^rpn>'
        t send-keys Up Enter; await '^  42\.0'
        t send-keys 'sto answer 1 +' Enter; await '^  43\.0'
        t send-keys ans Tab ' 2 +' Enter; await '^  44\.0'
        t send-keys '1 hrec' Enter ' 3 +' Enter; await '^  45\.0'
        t set-buffer "$(printf 'udf\nf\n4 +\n\nanswer f')"; t paste-buffer -p
        t send-keys Enter; await '^  46\.0'
        t kill-server; grep + history | head -n 3"#;
    sh(&[TMUX, script].concat()).prints("sto answer 1 +\nanswer 2 +\n6 7 * 3 +");
}
