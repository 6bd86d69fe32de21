//! What `inspect` says of files and trees.

use serde_json::{Value, json};

use super::{printed, refusal, stored};
use crate::sandbox::{Sandbox, text};

/// A sound, a stale and a damaged file, one with no ending, one that is no RRD, and a loop.
fn tree() -> Sandbox {
    let sandbox = Sandbox::new();
    printed(
        &sandbox,
        r#"mkdir -p t/b; cp rrd/net.rrd 't/a"\.rrd'; cp rrd/odd.rrd t/b/stale.rrd; cp rrd/sys.rrd t/c
           head -c 3000 rrd/net.rrd > t/d.rrd; echo notes > t/e.txt; ln -s .. t/b/up"#,
    );
    sandbox
}

fn parsed(json: &[u8]) -> Vec<Value> {
    serde_json::from_slice(json).unwrap()
}

#[test]
fn a_tree_is_walked_and_its_faults_are_marked() {
    let sandbox = tree();
    let output = sandbox.shell("rrdgraph inspect --json t");
    let files = parsed(&output.stdout);
    let states: Vec<_> = files.iter().map(|file| json!([file["path"], file["state"]])).collect();
    let wanted = json!([
        ["t/a\"\\.rrd", "ok"],
        ["t/b/stale.rrd", "stale"],
        ["t/c", "ok"],
        ["t/d.rrd", "damaged"]
    ]);
    assert_eq!((json!(states), output.status.code()), (wanted, Some(1)));

    let said = text(&sandbox.shell("rrdgraph t").stdout);
    for line in ["t/b/stale.rrd: STALE, updated 5 hours 34 minutes ago", "t/d.rrd: DAMAGED, "] {
        assert!(said.contains(line), "{said}");
    }
    assert!(said.ends_with("\n4 files: 1 stale, 1 damaged\n"), "{said}");
}

#[test]
fn the_facts_are_those_of_first_last_and_fetch() {
    let sandbox = Sandbox::new();
    for file in ["rrd/net.rrd", "rrd/sys.rrd", "rrd/sec.rrd"] {
        let ask = |command: &str| printed(&sandbox, &format!("rrdgraph {command} {file}"));
        let number = |command: &str| ask(command).trim().parse::<i64>().unwrap();
        let facts = parsed(ask("inspect --json").as_bytes()).remove(0);
        assert_eq!(facts["last_update"], number("last"));
        let field = |archive: usize, name: &str| facts["archives"][archive][name].as_i64().unwrap();
        for archive in 0..facts["archives"].as_array().unwrap().len() {
            let first = number(&format!("first --rraindex {archive}"));
            assert_eq!(field(archive, "start") + field(archive, "step"), first);
        }
        let last_row = (field(0, "end") - field(0, "step"), field(0, "end"));
        let newest = stored(&sandbox, &format!("{file} AVERAGE"), last_row, 0)[0];
        assert!((facts["sources"][0]["newest"].as_f64().unwrap() / newest - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_large_tree_keeps_its_order() {
    let sandbox = Sandbox::new();
    printed(&sandbox, "mkdir t; cp rrd/sec.rrd one");
    let names: Vec<_> = (0..700).map(|number| format!("t/{number:03}.rrd")).collect();
    names
        .iter()
        .for_each(|name| std::fs::hard_link(sandbox.path("one"), sandbox.path(name)).unwrap());
    let files = parsed(printed(&sandbox, "rrdgraph inspect --json t").as_bytes());
    assert!(files.iter().map(|file| file["path"].as_str().unwrap()).eq(&names));
}

#[test]
fn a_data_file_alone_is_inspected_and_a_missing_one_is_an_error() {
    let sandbox = Sandbox::new();
    let said = printed(&sandbox, "rrdgraph rrd/net.rrd");
    assert!(said.starts_with("rrd/net.rrd: updated 4 minutes ago"), "{said}");
    assert_eq!(said, printed(&sandbox, "rrdgraph inspect rrd/net.rrd"));
    assert!(refusal(&sandbox, "rrdgraph inspect none.rrd rrd/net.rrd").contains("'none.rrd'"));
    assert!(refusal(&sandbox, "mkdir empty; rrdgraph inspect empty").contains("no RRD files"));
}
