//! `rrdgraph site`.

use std::collections::{BTreeMap, BTreeSet};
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

/// A sample whose sources have the names that collectd gives them.
pub fn collectds_traffic() -> Vec<u8> {
    let mut file = fs::read(repository("golden/rrd/net.rrd")).unwrap();
    for (old, new) in [(b"in\0\0", b"rx\0\0"), (b"out\0", b"tx\0\0")] {
        let at = file.windows(4).position(|bytes| bytes == old).unwrap();
        file[at..at + 4].copy_from_slice(new);
    }
    file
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

/// Panics if a link or a picture of any page leads nowhere. Gives the files that nothing leads to.
fn unlinked(sandbox: &Sandbox) -> Vec<String> {
    let mut unlinked = inodes(sandbox);
    for page in inodes(sandbox).keys().filter(|name| name.ends_with(".html")) {
        let html = text(&sandbox.read(&format!("out/{page}")));
        for link in [" href=\"", " src=\""].iter().flat_map(|key| html.split(key).skip(1)) {
            let link = percent_decode_str(link.split('"').next().unwrap()).decode_utf8().unwrap();
            let target = sandbox.path("out").join(page).with_file_name(&*link).metadata();
            let target = target.unwrap_or_else(|_| panic!("{page} leads to {link}"));
            unlinked.retain(|_, inode| *inode != target.ino());
        }
    }
    unlinked.into_keys().collect()
}

fn pictures(mut names: Vec<String>) -> Vec<String> {
    names.retain(|name| name.ends_with(".svg") && name.contains('/'));
    names
}

fn page(sandbox: &Sandbox, name: &str) -> String {
    text(&sandbox.read(&format!("out/{name}")))
}

#[test]
fn every_link_leads_to_a_file_and_names_stay_text() {
    let sandbox = with_files(&["a <b>&#?/\"x%20:y.rrd", "index.html/-t.rrd", "A <B>&#?/net.rrd"]);
    sandbox.write("data/cut.rrd", "RRD");
    let output = site(&sandbox);
    assert!(output.status.success(), "{}", text(&output.stderr));
    assert!(text(&output.stderr).starts_with("WARNING: cut.rrd is not drawn: "));
    assert_eq!(unlinked(&sandbox), [""; 0]);
    assert_eq!(pictures(inodes(&sandbox).into_keys().collect()).len(), 3 * 4);
    for name in inodes(&sandbox).keys().filter(|name| name.ends_with(".html")) {
        let html = page(&sandbox, name);
        assert!(!html.contains("<b>") && !html.contains("\"x%20"), "{html}");
    }
    assert!(page(&sandbox, "index.html").contains(">1 damaged</a>"));
    assert!(page(&sandbox, "+damaged/index.html").contains("cut.rrd"));
}

#[test]
fn hosts_come_first_and_each_page_says_when_it_was_written() {
    let sandbox = Sandbox::new();
    for host in ["web1", "web2"] {
        sandbox.write(&format!("data/{host}/interface-eth0/if_octets.rrd"), collectds_traffic());
    }
    let mut command = sandbox.command(PROGRAM);
    stdout(command.env("TZ", "Asia/Tokyo").args(["site", "data", "out"]));
    assert!(page(&sandbox, "index.html").contains(r#"<a href="web2/index.html">web2</a>"#));
    assert!(page(&sandbox, "web1/week.html").contains("../%2Bacross/Traffic/week.html"));
    assert_eq!(page(&sandbox, "+across/Traffic/week.html").matches("eth0-week.svg").count(), 2);
    for name in inodes(&sandbox).keys().filter(|name| name.ends_with(".html")) {
        let written = "Written 2024-04-03 21:34 +0900. All times are those of Asia/Tokyo.";
        assert!(page(&sandbox, name).contains(written), "{name}");
    }
    // The first site took a million bytes for each file.
    let bytes: usize = inodes(&sandbox).keys().map(|name| page(&sandbox, name).len()).sum();
    assert!(bytes < 2 * 260_000, "{bytes}");
}

#[test]
fn only_what_is_out_of_date_is_redrawn_and_only_its_own_files_are_removed() {
    let sandbox = with_files(&["a/net.rrd", "c/net.rrd"]);
    sandbox.write("out/a/notes.html", "mine");
    assert_eq!(pictures(rewritten(&sandbox)).len(), 8);
    assert_eq!(rewritten(&sandbox), [""; 0]);

    // A copy with the same past is no replacement, or a tree that rsync brings would be drawn whole.
    fs::copy(sandbox.path("data/c/net.rrd"), sandbox.path("copy")).unwrap();
    fs::rename(sandbox.path("copy"), sandbox.path("data/a/net.rrd")).unwrap();
    fs::remove_file(sandbox.path("out/a/net-year.svg")).unwrap();
    let redrawn = rewritten(&sandbox);
    assert!(redrawn.contains(&"a/index.html".into()) && !redrawn.contains(&"a/week.html".into()));
    assert_eq!(pictures(redrawn), ["a/net-day.svg", "a/net-year.svg"]);

    let mut other = sandbox.read("data/a/net.rrd");
    let rows = other.len() / 8 / 20 * 8;
    other[rows..].fill(0);
    sandbox.write("data/a/net.rrd", other);
    let all = ["day", "month", "week", "year"].map(|period| format!("a/net-{period}.svg"));
    assert_eq!(pictures(rewritten(&sandbox)), all);

    let whole = inodes(&sandbox);
    fs::rename(sandbox.path("data"), sandbox.path("moved")).unwrap();
    fs::create_dir(sandbox.path("data")).unwrap();
    assert!(first_error(&site(&sandbox)).ends_with("so the site stays as it is"));
    assert_eq!(inodes(&sandbox), whole);
    fs::rename(sandbox.path("moved/a"), sandbox.path("data/b")).unwrap();
    rewritten(&sandbox);
    assert_eq!(unlinked(&sandbox), ["a/notes.html"]);
}

#[test]
fn a_run_that_is_killed_leaves_a_site_and_the_next_goes_on_from_there() {
    let names = Vec::from_iter((0..16).map(|host| format!("h{host}/net.rrd")));
    let sandbox = with_files(&Vec::from_iter(names.iter().map(String::as_str)));
    let mut run =
        sandbox.command(PROGRAM).args(["site", "data", "out", "--jobs=1"]).spawn().unwrap();
    // A week is drawn only after the round of days is recorded and shown.
    while !sandbox.path("out/h0/net-week.svg").exists() && run.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    run.kill().and_then(|()| run.wait()).unwrap();
    assert_eq!(page(&sandbox, "index.html").matches("-day.svg").count(), 16);
    unlinked(&sandbox);

    let leftovers = ["out/.rrdgraph-Ab3dEf", "out/h3/.rrdgraph-000000"];
    leftovers.iter().chain(&["out/.rrdgraph-mine"]).for_each(|name| sandbox.write(name, ""));
    assert!(rewritten(&sandbox).iter().all(|name| !name.ends_with("-day.svg")));
    assert_eq!(unlinked(&sandbox), [""; 0]);
    let hidden = stdout(sandbox.command("find").args(["out", "-name", ".*"]));
    assert_eq!(
        BTreeSet::from_iter(hidden.lines()),
        ["out/.rrdgraph-mine", "out/.rrdgraph-site.json"].into()
    );
}

#[test]
fn a_site_of_the_first_release_is_taken_over() {
    let sandbox = with_files(&["a/deep/net.rrd"]);
    let old = ["index.html", "a/week.html", "a/deep/net.rrd.html", "a/deep/net.rrd-day-dark.png"];
    old.iter().for_each(|name| sandbox.write(&format!("out/{name}"), "old"));
    let files = serde_json::Map::from_iter(old.map(|name| (name.to_owned(), 1.into())));
    sandbox.write(
        "out/.rrdgraph-site.json",
        serde_json::json!({ "version": 1, "files": files }).to_string(),
    );
    rewritten(&sandbox);
    assert_eq!(unlinked(&sandbox), [""; 0]);
    assert!(
        page(&sandbox, "index.html").contains("net-day.svg")
            && !sandbox.path("out/a/deep").exists()
    );
}

#[test]
fn a_picture_that_cannot_be_drawn_is_explained_on_its_page() {
    let sandbox = with_files(&["net.rrd"]);
    sandbox.write("out/_/net-week.svg", "mine");
    let rows = (0..72).map(|at| format!("2024-03-0{} {:02}:00,{at}\n", 1 + at / 24, at % 24));
    sandbox.write("data/meter.csv", format!("time,Power (kW)\n{}", String::from_iter(rows)));
    // Only the RRD has a source of this name.
    let mut command = sandbox.command(PROGRAM);
    command.env("RRDGRAPH_OPTIONS", "--as in=level").args(["site", "data", "out"]);
    assert_eq!(command.output().unwrap().status.code(), Some(1));
    assert_eq!(unlinked(&sandbox), ["_/net-week.svg"]);
    assert!(page(&sandbox, "week.html").contains("another file is in its place"));
    assert!(page(&sandbox, "_/meter-all.html").contains(r#"<div class="problem">"#));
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
    // Its day holds all of it.
    assert_eq!(pictures(inodes(&sandbox).into_keys().collect()).len(), 1);
}
