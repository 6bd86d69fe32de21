//! Runs the commands in the README and the docs, and keeps the pictures that they show current.

use std::fs;
use std::os::unix::fs::symlink;

use rrdgraph_compare::{Comparison, Options, Picture};

use crate::sandbox::{Sandbox, load_picture, repository, stale, text};
use crate::transcript::{Case, assert_none};

/// The README's way to run the program, which the test must not build again.
const CARGO_RUN: &str = "cargo run --";

/// The pictures that no command on their page draws: screenshots, graphs of a live Prometheus, and
/// a benchmark's chart.
const NOT_DRAWN: [&str; 4] = ["compare-", "serve", "query-", "speed.svg"];

fn pages() -> impl Iterator<Item = String> {
    let docs = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    docs.chain([repository("README.md")]).map(|path| fs::read_to_string(path).unwrap())
}

/// The blocks fenced as one language. Commands that need a server or root are fenced as `bash`.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn top_of_a_checkout() -> Sandbox {
    let sandbox = Sandbox::new();
    symlink(repository("golden"), sandbox.path("golden")).unwrap();
    sandbox
}

fn stale_pictures(page: &str, sandbox: &Sandbox) -> Vec<String> {
    let names = page.split("](").filter_map(|link| link.split_once(')')?.0.split_once("images/"));
    let names = names.map(|(_, name)| name);
    let check = |name: &str| {
        let shown = format!("docs/images/{name}");
        if NOT_DRAWN.iter().any(|start| name.starts_with(start)) {
            return (!repository(&shown).is_file()).then(|| format!("{shown} is missing"));
        }
        let Ok(drawn) = fs::read(sandbox.path(name)) else {
            return Some(format!("no command on its page draws {shown}"));
        };
        let same_pixels = fs::read(repository(&shown)).is_ok_and(|old| {
            let [old, drawn] = [&old, &drawn].map(|bytes| Picture::decode(bytes).unwrap());
            Comparison::new(&old, &drawn, &Options::default()).passes()
        });
        if name.ends_with(".png") && same_pixels { None } else { stale(&shown, &drawn) }
    };
    names.filter_map(check).collect()
}

#[test]
#[cfg_attr(
    not(all(
        feature = "all-faces",
        feature = "calculator",
        feature = "compare",
        feature = "serve"
    )),
    ignore = "needs the default features"
)]
fn commands_succeed_and_their_pictures_are_current() {
    let run = |page: String| {
        let sandbox = top_of_a_checkout();
        let failure = |script: &str| {
            let output = sandbox.shell(&script.replace(CARGO_RUN, "rrdgraph"));
            (!output.status.success()).then(|| format!("{script}{}", text(&output.stderr)))
        };
        let failures: Vec<_> = blocks(&page, "sh").filter_map(failure).collect();
        failures.into_iter().chain(stale_pictures(&page, &sandbox))
    };
    assert_none(pages().flat_map(run));
}

#[test]
#[cfg_attr(
    not(all(
        feature = "all-faces",
        feature = "calculator",
        feature = "compare",
        feature = "serve"
    )),
    ignore = "needs the default features"
)]
fn sessions_print_what_they_show() {
    let run = |page: String| {
        let sandbox = top_of_a_checkout();
        let sessions: String = blocks(&page, "console").flat_map(|block| ["\n", block]).collect();
        let mismatch = |step: &str| {
            let case = Case::new("", step);
            let mut output = sandbox.shell(&case.command);
            output.stdout.retain(|&byte| byte != b'\r');
            case.mismatch(&output, usize::MAX)
        };
        sessions.split("\n$ ").skip(1).filter_map(mismatch).collect::<Vec<_>>()
    };
    assert_none(pages().flat_map(run));
}

#[test]
fn the_readmes_picture_is_rrdtools() {
    let [shown, recorded] = ["docs/images/forecast.png", "golden/seed/predict.png"]
        .map(|path| load_picture(repository(path)));
    assert!(Comparison::new(&recorded, &shown, &Options::default()).passes());
}
