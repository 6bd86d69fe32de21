//! Control, names, errors and limits, above all where the original is at fault.

use super::{Ran, rpnl, sh};

/// Runs `rpn`, and drops its banner and prompts.
fn rpn(input: &str) -> Ran {
    let ran = sh(&format!("printf %s '{input}' | rpn"));
    let lines = ran.out.lines().skip(1).map(|line| line.replace("rpn>", "").trim().to_owned());
    Ran { out: lines.collect::<Vec<_>>().join("\n").trim_end().into(), ..ran }
}

#[test]
fn quit_has_the_status_of_a_normal_end() {
    rpnl("5 quit").prints("");
    rpnl("nosuch 5 quit").complains("nosuch: unknown token", "", 1);
    rpn("nosuch quit\n1 1 +").complains("nosuch", "", 0);
    rpn("-1 0.5 pow\n1 1 +").complains("negative base", "", 1);
}

#[test]
fn stop_abandons_the_line_and_its_calls() {
    sh(r#"rpnl '"f" "1 stop 2" mudf f 3' '10 +'"#).complains("*stop*", "11", 0);
    rpnl(r#"7 "stop" 0 1 2 simpson 8"#).complains("*stop*", "0", 0);
}

#[test]
fn a_hard_error_abandons_only_what_the_line_entered() {
    rpnl(r#""1 0 / 50 +" xstr 1 +"#).complains("/: division by zero\n*stop*", "2", 1);
    rpnl(r#""f" "1 1 == ? 0 / 10 + : $ 100 +" mudf 1 1 == ? f 1000 + : $ 5 +"#)
        .complains("/ (in f)", "116", 1);
    rpnl("1 1 == ? nosuch 5 : $").complains("unknown token", "5", 1);
}

#[test]
fn too_few_operands_change_nothing() {
    rpnl("1 +").complains("rpnl: +: needs 2 numbers, but the stack has 1", "1", 1);
    rpnl("1 2 puts").complains("puts: needs 1 string", "2", 1);
    rpnl(r#""%g" 1 fprf strlen +"#).complains("fprf: needs 2 numbers", "3", 1);
    rpnl("7 5 sumn").complains("needs 5 numbers", "7", 1);
    rpnl("7 5 n= =str popl ! &&").complains("needs 2 truth values", "7", 0);
    rpnl("isnan").complains("needs 1 number", "", 1);
}

#[test]
fn strings_run_at_once() {
    rpnl(r#""2 +" "f" "xstr 10 *" mudf 1 f"#).prints("30");
    rpnl(r#""sqr" 0 3 2 simpson 1 +"#).prints("10");
    rpnl(r#""sqr" ssto g pops "g 0 swap 2 simpson" 0 6 2 simpson"#).prints("108");
}

#[test]
fn the_parts_of_a_conditional_are_whole_tokens() {
    rpnl("1 2 >,?,3,:,4,$").prints("4");
    rpnl("1 2 < ? 3 sto a$ : 4 $ a$ +").prints("6");
    rpnl("1 2 < ? 3 $").complains("?: needs a ':'", "3", 1);
    rpnl(r#""f" "1 2 < ? 3 : 4" mudf f"#).complains("? (in f)", "4", 1);
}

#[test]
fn names_are_looked_up_late_and_keep_their_sort() {
    rpnl(r#""f" "later 2 *" mudf 4 sto later f"#).prints("8");
    rpnl(r#""f" "sto made" mudf made"#).prints("0");
    rpnl("3 sto 2 2 *").prints("9");
    rpnl(r#""sin" "5" mudf 0 sin"#).complains("'sin' is already an operator", "0", 0);
    rpnl(r#"1 sto x "x" "5" mudf "s" ssto x x"#).complains("a numeric variable", "1", 0);
    rpnl(r#""sum" "42" mudf sum"#).prints("42");
    rpnl(r#""abc" ssto s cle s strlen"#).prints("3");
    let name = "a_name_of_more_than_nineteen_characters";
    assert!(rpn(&format!("udf\n {name} \n1 1 +\n\n{name}")).out.ends_with("2.000000000000000"));
}

#[test]
fn rpn_shows_the_kind_of_the_last_operator() {
    rpn("1 2 < \"a\" ssto s\ns\n").prints("");
    rpn("\"f\" \"1 + sto x\" mudf\n1 f\n-2 sign").prints("2.000000000000000\n-1.000000000000000");
}

#[test]
fn standard_names_give_way_to_a_scripts_own() {
    rpnl("3 sto pi pi 180 dtor cos +").prints("2");
    rpnl(r#""abs" "99" mudf abs -1e-30 sinh 1e30 * +"#).prints("98");
    rpnl("5 sto mean 1 3 2 stats mean +").prints("7");
    rpnl(r#""f" "sto pi" mudf pi floor"#).prints("3");
    rpnl("1 sto _x 5 6 over _x smem").complains("_x\t 1.000000000000000", "1", 0);
    rpnl("1 2 over _x").complains("unknown token", "1", 1);
}

#[test]
fn a_standard_function_fails_as_a_whole() {
    let ran = rpnl("3 hypot");
    assert_eq!(ran.err, "rpnl: hypot: needs 2 numbers, but the stack has 1\n*stop*");
    assert_eq!(rpnl("1 1e9 rms").err.lines().count(), 2);
}

#[test]
fn a_definitions_file_replaces_the_standard_names() {
    sh("RPN_DEFNS=/dev/null rpnl pi").complains("unknown token", "", 1);
    sh("RPN_DEFNS= rpnl pi floor").prints("3");
    sh("RPN_DEFNS=none rpnl 1").complains("RPN_DEFNS: cannot open 'none'", "", 1);
    sh("RPN_DEFNS=. rpnl 1").complains("directory", "", 1);
}

#[test]
fn odd_arguments() {
    sh("rpnl 1 '/* comment' 2 +").prints("3");
    rpnl("1 .").complains(".: unknown token", "1", 1);
    rpnl("4 sqrtt").complains("did you mean 'sqrt'?", "4", 1);
    sh(r#"rpnl "$(printf '"\351"')" strlen"#).prints("1");
    sh("echo 1 | rpnl 5 -s0").prints("5");
}

#[test]
fn formats_are_checked() {
    sh(r"RPNL_FORMAT='%.1f\n%%' rpnl 2").prints(r"2.0\n%");
    sh("RPNL_FORMAT=%s rpnl 2").complains("RPNL_FORMAT", "", 1);
    rpnl(r#"2 "%n" sprf"#).complains("needs one of %e, %f and %g", "2", 1);
    rpnl("-1 ln").prints("nan");
}

#[test]
fn calls_nest_deeply_but_not_for_ever() {
    rpnl(r#""f" "0 > pop ? 1 - f 1 + : $" mudf 100000 f"#).prints("100000");
    rpnl(r#""f" "f f" mudf f 5"#).complains("limit of 2000000 nested calls", "5", 1);
    rpnl(r#""f" ssto s "s 0 1 2 simpson" mudf f cle 5"#).complains("nested integrals", "5", 1);
}

#[test]
fn sizes_are_limited() {
    rpnl("5 1e18 mal").complains("limit of 50000000 elements", "5", 1);
    rpnl("5 -1 mal").complains("length of 0 or more", "5", 1);
    rpnl("1 mal pop nan 0 [").complains("outside an array of 1", "0", 1);
    rpnl(r#""sin" 0 1 1e18 simpson"#).complains("limit of 100000000 intervals", "", 1);
    rpnl(r#""f" "=str =str f" mudf "s" f"#).complains("limit of 1000000 strings", "", 1);
}

#[test]
fn a_failing_loop_does_not_flood_the_screen() {
    let ran = rpnl(r#""f" "0 > pop ? nosuch 1 - f : $" mudf 500 f"#);
    ran.complains("further errors", "0", 1);
    assert_eq!(ran.err.lines().count(), 21);
}

#[test]
fn help_explains_one_word() {
    for word in ["sqrt", "hypot", "?"] {
        let said = rpnl(&format!("help {word}")).err;
        assert!(said.starts_with(word) && said.lines().count() == 4, "{said}");
    }
    rpnl("help sqtr 5").complains("did you mean 'sqr", "5", 1);
}

#[test]
fn what_the_manual_of_sdds_gets_wrong_has_a_hint() {
    rpnl("3 ==").complains("'=' copies the top number", "3", 0);
    rpnl(r#""data,r" open"#).complains("you choose the unit", "", 1);
}
