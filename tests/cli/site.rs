//! `rrdgraph site`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, symlink};
use std::process::Output;

use percent_encoding::percent_decode_str;

use crate::sandbox::{PROGRAM, Sandbox, first_error, repository, stdout, text};

fn with_files(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    let sample = fs::read(repository("golden/rrd/net.rrd")).unwrap();
    names.iter().for_each(|name| sandbox.write(&format!("data/{name}"), &sample));
    sandbox
}

fn site(sandbox: &Sandbox) -> Output {
    sandbox.command(PROGRAM).args(["site", "data", "out"]).output().unwrap()
}

/// Each file of the site with its inode, which changes when the file is replaced whole.
fn inodes(sandbox: &Sandbox) -> BTreeMap<String, u64> {
    let names = stdout(sandbox.command("find").args(["out", "-type", "f", "!", "-name", ".*"]));
    names
        .lines()
        .map(|name| (name[4..].into(), sandbox.path(name).metadata().unwrap().ino()))
        .collect()
}

/// The files that a run replaces.
fn rewritten(sandbox: &Sandbox) -> Vec<String> {
    let before = inodes(sandbox);
    // Open files keep their inodes from being used again.
    let _held: Vec<_> =
        before.keys().map(|name| File::open(sandbox.path("out").join(name))).collect();
    let output = site(sandbox);
    assert!(output.status.success(), "{}", text(&output.stderr));
    let is_new = |(name, inode): &(String, u64)| before.get(name) != Some(inode);
    inodes(sandbox).into_iter().filter(is_new).map(|(name, _)| name).collect()
}

#[test]
fn every_link_leads_to_a_file_and_names_stay_text() {
    let odd = "a <b>&#?/\"x%20:y.rrd";
    let sandbox = with_files(&[odd]);
    sandbox.write("data/cut.rrd", "RRD");
    let output = site(&sandbox);
    assert!(output.status.success(), "{}", text(&output.stderr));
    assert!(text(&output.stderr).starts_with("WARNING: cut.rrd is not drawn: "));

    let mut unlinked = inodes(&sandbox);
    assert_eq!(unlinked.keys().filter(|name| name.ends_with(".png")).count(), 8);
    for page in inodes(&sandbox).keys().filter(|name| name.ends_with(".html")) {
        let html = text(&sandbox.read(&format!("out/{page}")));
        assert!(!html.contains("<b>") && !html.contains("\"x%20"), "{html}");
        for link in
            [" href=\"", " src=\"", " srcset=\""].iter().flat_map(|key| html.split(key).skip(1))
        {
            let link =
                percent_decode_str(link.split(['"', ' ']).next().unwrap()).decode_utf8().unwrap();
            let target =
                sandbox.path("out").join(page).with_file_name(&*link).canonicalize().unwrap();
            unlinked.retain(|_, inode| *inode != target.metadata().unwrap().ino());
        }
    }
    assert_eq!(unlinked, BTreeMap::new());
    assert!(text(&sandbox.read("out/index.html")).contains("badge damaged"));

    let mut by_hand = sandbox.command(PROGRAM);
    by_hand.current_dir(sandbox.path("data")).args(["-", odd]);
    let week =
        by_hand.args("-s end-604800s -w 460 -h 170 --zoom 2 --theme dark".split(' ')).output();
    assert!(sandbox.read(&format!("out/{odd}-week-dark.png")) == week.unwrap().stdout);
}

#[test]
fn only_what_is_out_of_date_is_redrawn_and_only_its_own_files_are_removed() {
    let sandbox = with_files(&["a/net.rrd"]);
    sandbox.write("out/a/notes.html", "mine");
    assert_eq!(rewritten(&sandbox).len(), 8 + 1 + 2 * 4 + 2);
    assert_eq!(rewritten(&sandbox), [""; 0]);

    let data = File::options().write(true).open(sandbox.path("data/a/net.rrd")).unwrap();
    data.set_modified(std::time::UNIX_EPOCH).unwrap();
    fs::remove_file(sandbox.path("out/a/net.rrd-year-dark.png")).unwrap();
    let redrawn = ["a/net.rrd-day-dark.png", "a/net.rrd-day-light.png", "a/net.rrd-year-dark.png"];
    assert_eq!(rewritten(&sandbox), redrawn);

    let whole = inodes(&sandbox);
    fs::rename(sandbox.path("data/a"), sandbox.path("moved")).unwrap();
    assert!(first_error(&site(&sandbox)).ends_with("so the site stays as it is"));
    assert_eq!(inodes(&sandbox), whole);
    fs::rename(sandbox.path("moved"), sandbox.path("data/b")).unwrap();
    rewritten(&sandbox);
    let left: Vec<_> = inodes(&sandbox).into_keys().filter(|name| name.starts_with("a/")).collect();
    assert_eq!(left, ["a/notes.html"]);
}

#[test]
fn what_is_not_its_own_is_left_alone() {
    let sandbox = with_files(&["net.rrd"]);
    sandbox.write("out/index.html", "mine");
    sandbox.write("elsewhere/a.png", "mine");
    symlink("../elsewhere", sandbox.path("out/link")).unwrap();
    let record = r#"{"version":1,"files":{"../elsewhere/a.png":1,"link/a.png":1}}"#;
    sandbox.write("out/.rrdgraph-site.json", record);
    let complaint = "ERROR: 'index.html' is in the way, and was not made by rrdgraph site";
    assert_eq!(first_error(&site(&sandbox)), complaint);
    assert_eq!([sandbox.read("out/index.html"), sandbox.read("elsewhere/a.png")], [b"mine"; 2]);
    assert!(sandbox.path("out/week.html").exists());

    sandbox.write("out/.rrdgraph-site.json", r#"{"version":2}"#);
    assert!(first_error(&site(&sandbox)).ends_with("is damaged, or from a later rrdgraph"));
    let lock = File::open(sandbox.path("out")).unwrap();
    lock.lock().unwrap();
    assert_eq!(first_error(&site(&sandbox)), "ERROR: another run is still writing to 'out'");
}

#[test]
fn a_csv_file_is_drawn_and_its_warning_given_once() {
    let sandbox = with_files(&[]);
    let rows = (0..20).map(|hour| format!("2024-03-01 {hour:02}:00,{hour}\n"));
    sandbox.write("data/meter.csv", format!("time,kW\n{}Total,190\n", rows.collect::<String>()));
    let said = text(&site(&sandbox).stderr);
    assert!(said.lines().count() == 1 && said.contains("line 22: a cell is not a time"), "{said}");
    assert_eq!(inodes(&sandbox).keys().filter(|name| name.ends_with(".png")).count(), 8);
}
