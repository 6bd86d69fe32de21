//! `--like`, through the command. The recorded pictures of three systems check its pixels.

use rrdgraph_compare::Picture;

use crate::sandbox::{PROGRAM, Sandbox, first_error, picture, stdout, text};

const GRAPH: &str = "graph - -e 1712147400 -t Traffic DEF:a=rrd/net.rrd:in:AVERAGE LINE2:a#c00:in";

fn draw(options: &str) -> Picture {
    picture(&Sandbox::new().shell(&format!("rrdgraph {GRAPH} {options}")))
}

#[test]
fn the_name_tag_is_drawn_only_under_the_option() {
    assert!(draw("--like debian12") != draw(""));
    assert!(draw("--like debian12 --disable-rrdtool-tag") == draw("--disable-rrdtool-tag"));
}

#[test]
fn a_system_is_its_releases() {
    assert!(draw("--like debian13") == draw("--like 1.8,cairo-1.18"));
    assert!(draw("--like debian13") != draw("--like debian12"));
}

#[test]
fn it_can_be_a_default_that_a_command_overrides() {
    let with_default = |options| {
        let script = format!("RRDGRAPH_OPTIONS='--like rhel10' rrdgraph {GRAPH} {options}");
        picture(&Sandbox::new().shell(&script))
    };
    assert!(with_default("") == draw("--like rhel10"));
    assert!(with_default("--like none") == draw(""));
}

#[test]
fn a_newer_cairo_has_other_headers() {
    let file = |options| text(&Sandbox::new().shell(&format!("rrdgraph {GRAPH} {options}")).stdout);
    let older = r#" width="481pt" height="168pt" viewBox="0 0 481 168" version="1.1">"#;
    assert!(file("-a SVG --like debian12").contains(older));
    let newer = r#" width="481" height="168" viewBox="0 0 481 168">"#;
    assert!(file("-a SVG --like debian13").contains(newer));
    assert!(file("-a PDF --like debian13").starts_with("%PDF-1.7"));
}

#[test]
fn an_unknown_system_is_refused_with_the_known_ones() {
    let output = Sandbox::new().shell(&format!("rrdgraph {GRAPH} --like debian99"));
    assert_eq!(first_error(&output), "ERROR: unknown system 'debian99' for --like");
    assert!(text(&output.stderr).contains("debian12, debian13"));
}

#[test]
#[ignore = "needs Debian 12's rrdtool"]
fn the_installed_rrdtool_is_found_past_our_link_and_named() {
    let sandbox = Sandbox::new();
    stdout(sandbox.command("ln").args(["-s", PROGRAM, "rrdtool"]));
    let output = sandbox.shell(&format!("PATH=$PWD:$PATH rrdgraph {GRAPH} --like installed"));
    assert_eq!(
        text(&output.stderr),
        "WARNING: --like installed chose debian12: 1.7.2,cairo-1.16.0,pango-1.50.12,freetype-2.12.1\n"
    );
    let theirs = picture(&sandbox.shell(&format!("/usr/bin/rrdtool {GRAPH}")));
    assert!(Picture::decode(&output.stdout).unwrap() == theirs);
}
