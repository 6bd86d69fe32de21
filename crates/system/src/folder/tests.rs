use std::fs;
use std::io::Read;
use std::os::unix::fs::symlink;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use tempfile::TempDir;

use super::*;

/// `top/` is served. Each file holds its own path, and each link is `name -> target`.
fn tree(files: &[&str], links: &[(&str, &str)]) -> (TempDir, Folder) {
    let all = TempDir::new().unwrap();
    let base = all.path().canonicalize().unwrap();
    for file in files {
        fs::create_dir_all(base.join(file).parent().unwrap()).unwrap();
        fs::write(base.join(file), file).unwrap();
    }
    for (name, target) in links {
        symlink(target.replace('$', base.to_str().unwrap()), base.join(name)).unwrap();
    }
    (all, Folder::open(&base.join("top")).unwrap())
}

fn read(folder: &Folder, name: impl AsRef<Path>) -> Result<String, Denial> {
    let mut text = String::new();
    folder.file(name.as_ref())?.read_to_string(&mut text).unwrap();
    Ok(text)
}

#[test]
fn every_way_that_stays_inside_is_followed() {
    let links = [
        ("top/near.rrd", "a/b/x.rrd"),
        ("top/a/b/back.rrd", "../../near.rrd"),
        ("top/a/whole.rrd", "$/top/a/b/x.rrd"),
        ("top/short", "a/b"),
    ];
    let (_all, folder) = tree(&["top/a/b/x.rrd"], &links);
    for name in
        ["./a//b/x.rrd", "a/../a/b/x.rrd", "a/b/back.rrd", "a/whole.rrd", "short/../b/x.rrd"]
    {
        assert_eq!(read(&folder, name).unwrap(), "top/a/b/x.rrd", "{name}");
    }
}

#[test]
fn no_way_leads_outside() {
    let links = [
        ("top/up.rrd", "../secret.rrd"),
        ("top/whole.rrd", "$/secret.rrd"),
        ("top/through.rrd", "$/top/../secret.rrd"),
        ("top/alike.rrd", "$/top2/x.rrd"),
        ("top/a/parent", "../.."),
        ("top/same", "."),
    ];
    let (all, folder) = tree(&["secret.rrd", "top2/x.rrd", "top/a/x.rrd"], &links);
    let absolute = all.path().join("secret.rrd");
    for name in [
        "../secret.rrd",
        "a/../../secret.rrd",
        "../top/a/x.rrd",
        "up.rrd",
        "whole.rrd",
        "through.rrd",
        "alike.rrd",
        "a/parent/secret.rrd",
        "same/../secret.rrd",
        absolute.to_str().unwrap(),
    ] {
        assert!(folder.path().join(name).is_file(), "{name} would not open anyway");
        assert!(matches!(read(&folder, name), Err(Denial::Outside)), "{name}");
    }
    assert_eq!(folder.list().files, ["a/x.rrd"]);
}

#[test]
fn only_data_files_are_opened() {
    let links = [("top/notes.csv", "notes.txt"), ("top/loop.rrd", "loop.rrd")];
    let (_all, folder) = tree(&["top/notes.txt", "top/sub.rrd/A.CSV"], &links);
    fs::write(folder.path().join("bare"), "RRD\0").unwrap();
    let fifo = std::process::Command::new("mkfifo").arg(folder.path().join("fifo.rrd")).status();
    assert!(fifo.unwrap().success());
    assert!(read(&folder, "bare").is_ok() && read(&folder, "sub.rrd/A.CSV").is_ok());
    for name in ["notes.txt", "absent.txt", "notes.csv", "sub.rrd", "fifo.rrd", "", ".", "-"] {
        assert!(matches!(read(&folder, name), Err(Denial::NotData)), "{name}");
    }
    for name in ["absent.rrd", "loop.rrd", "nul\0.rrd"] {
        assert!(matches!(read(&folder, name), Err(Denial::Failed(_))), "{name}");
    }
}

#[test]
fn a_link_that_is_swapped_in_meanwhile_leads_nowhere() {
    let (_all, folder) = tree(&["out/x.rrd", "top/real/x.rrd"], &[("top/link", "../out")]);
    let at = |name| folder.path().join(name);
    let done = AtomicBool::new(false);
    let leaks = thread::scope(|scope| {
        scope.spawn(|| {
            while !done.load(Ordering::Relaxed) {
                for (from, to) in [("real", "a"), ("a", "real"), ("link", "a"), ("a", "link")] {
                    fs::rename(at(from), at(to)).unwrap();
                }
            }
        });
        let (mut inside, mut refused, mut leaks) = (0, 0, 0);
        while inside.min(refused) < 300 && leaks == 0 {
            match read(&folder, "a/x.rrd") {
                Ok(text) if text == "top/real/x.rrd" => inside += 1,
                Ok(_) => leaks += 1,
                Err(Denial::Outside) => refused += 1,
                Err(_) => {}
            }
        }
        done.store(true, Ordering::Relaxed);
        leaks
    });
    assert_eq!(leaks, 0);
}

#[test]
fn files_are_listed_as_people_count() {
    let listed = ["eth2.rrd", "Eth10.rrd", "meter.csv", "h9/a.rrd", "h9/b/a.rrd", "h10/a.rrd"];
    let others = [".git/a.rrd", ".a.rrd", "notes.txt"];
    let paths: Vec<_> = listed.iter().chain(&others).map(|name| format!("top/{name}")).collect();
    let (_all, folder) = tree(&paths.iter().map(String::as_str).collect::<Vec<_>>(), &[]);
    assert_eq!(folder.list().files, listed);
}
