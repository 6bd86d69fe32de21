//! `rrdgraph compare`, as a user runs it.

pub mod report;

use rrdgraph::compare::Picture;
use serde_json::{Value, json};

use crate::sandbox::{PROGRAM, Sandbox, text};

/// A name that is markup, an entity, the end of a script and two lines.
const AWKWARD: &str = "a\"&amp;<img src=x onerror=document.title=1></script>\n.png";

/// A white page, 20 high, with a black bar of `length` pixels at 2,3.
fn svg(width: u32, length: u32) -> Vec<u8> {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="20pt">
           <rect width="99" height="99" fill="white"/>
           <rect x="2" y="3" width="{length}" height="1"/></svg>"#
    )
    .into()
}

fn png(width: u32, length: u32) -> Vec<u8> {
    Picture::decode(&svg(width, length)).unwrap().to_png()
}

fn folder_with(files: &[(&str, Vec<u8>)]) -> Sandbox {
    let folder = Sandbox::new();
    files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
    folder
}

/// `golden` and `out`, with one pair of every kind.
fn every_kind() -> Sandbox {
    folder_with(&[
        ("golden/same.svg", svg(50, 1)),
        ("out/same.svg", svg(50, 1)),
        ("golden/day/little.png", png(50, 1)),
        ("out/day/little.png", png(50, 2)),
        ("golden/much.svg", svg(50, 1)),
        ("out/much.svg", svg(50, 31)),
        ("golden/size.png", png(50, 1)),
        ("out/size.png", png(51, 1)),
        ("golden/gone.png", png(50, 1)),
        ("out/new/NEW.PNG", png(50, 1)),
        ("out/notes.txt", "no picture".into()),
    ])
}

/// The status, and stderr followed by stdout.
fn compare(folder: &Sandbox, arguments: &str) -> (i32, String) {
    let output =
        folder.command(PROGRAM).arg("compare").args(arguments.split(' ')).output().unwrap();
    (output.status.code().unwrap(), text(&[output.stderr, output.stdout].concat()))
}

#[test]
fn two_files_are_compared_by_their_pixels() {
    let folder =
        folder_with(&[("a.png", png(50, 1)), ("a.svg", svg(50, 1)), ("b.png", png(50, 4))]);
    assert_eq!(compare(&folder, "a.png a.svg"), (0, "1 picture: 1 same\n".into()));
    let line = "b.png: 3 pixels differ (0.3%), by up to 255, in 3,3,3,1\n1 picture: 1 different\n";
    assert_eq!(compare(&folder, "a.svg b.png"), (1, line.into()));
    for (options, status) in [
        ("--tolerance 254", 1),
        ("--tolerance 255", 0),
        ("--max-pixels 2", 1),
        ("--max-pixels 3", 0),
        ("--max-pixels 0.3%", 0),
        ("--ignore 3,3,2,1", 1),
        ("--ignore 3,3,2,1 --ignore 5,0,1,9", 0),
        ("--ignore-rrdtool-tag", 1),
        ("--tolerance 256", 2),
        ("--ignore 1,2,3", 2),
    ] {
        assert_eq!(compare(&folder, &format!("a.png b.png {options}")).0, status, "{options}");
    }
}

#[test]
fn folders_are_matched_by_relative_path() {
    let expected = "\
WARNING: passed over 'out/notes.txt': not a picture
day/little.png: 1 pixel differs (0.1%), by up to 255, in 3,3,1,1
gone.png: missing: there is no actual picture
much.svg: 30 pixels differ (3%), by up to 255, in 3,3,30,1
new/NEW.PNG: extra: there is no expected picture
size.png: the size is 51x20, expected 50x20
6 pictures: 1 same, 3 different, 1 missing, 1 extra
";
    assert_eq!(compare(&every_kind(), "golden out/"), (1, expected.into()));
}

/// As under a container's limit on tasks. Root is exempt from it, and so becomes nobody.
#[test]
#[ignore = "needs prlimit and setpriv"]
fn the_work_is_done_even_if_no_thread_can_start() {
    let folder = every_kind();
    let is_root = rustix::process::geteuid().is_root();
    let user = if is_root { "setpriv --reuid 65534 --regid 65534 --clear-groups" } else { "" };
    let output = folder.shell(&format!(
        "cp '{PROGRAM}' .; chmod -R a+rX .; {user} prlimit --nproc=1 ./rrdgraph compare golden out --quiet"
    ));
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(1), String::new()));
    assert!(text(&output.stdout).ends_with("1 same, 3 different, 1 missing, 1 extra\n"));
}

#[test]
fn trouble_has_status_2_and_names_its_cause() {
    let folder = folder_with(&[
        ("a.png", png(50, 1)),
        ("cut.png", png(50, 1)[..60].into()),
        ("huge.svg", svg(4_194_304, 1)),
        ("empty.png", Vec::new()),
        ("bare/notes.txt", "no picture".into()),
    ]);
    let too_large = "'huge.svg': over the limit of 40000000 pixels in a picture, at 4194304x20";
    for (arguments, message) in [
        ("a.png cut.png", "'cut.png': damaged PNG: the file is cut short"),
        ("a.png huge.svg", too_large),
        ("empty.png a.png", "'empty.png': the file is empty"),
        ("a.png bare/notes.txt", "'bare/notes.txt': not a PNG or SVG picture"),
        ("a.png none.png", "'none.png': No such file or directory"),
        ("none.png a.png", "'none.png': No such file or directory"),
        ("a.png bare", "cannot compare a folder with a file"),
        ("bare bare", "no picture in 'bare' or 'bare'"),
        ("a.png a.png --diff ./a.png", "'./a.png' would be written among the compared pictures"),
        ("a.png a.png --diff .", "'./a.png' would be written among the compared pictures"),
        (". . --diff new/diff", "'new/diff' would be written among the compared pictures"),
    ] {
        let (status, text) = compare(&folder, arguments);
        assert_eq!((status, text.lines().next().unwrap()), (2, &*format!("ERROR: {message}")));
    }
}

#[test]
fn a_damaged_picture_stops_no_other() {
    let folder = every_kind();
    folder.write("out/same.svg", b"<svg");
    let (status, text) = compare(&folder, "golden out --quiet");
    assert_eq!(status, 2);
    assert!(text.starts_with("ERROR: 'out/same.svg': damaged SVG"), "{text}");
    assert!(text.ends_with("6 pictures: 3 different, 1 missing, 1 extra, 1 trouble\n"), "{text}");
}

#[test]
fn json_and_junit_hold_every_pair_under_any_name() {
    let folder = every_kind();
    folder.write(&format!("out/{AWKWARD}"), b"damaged");
    let (_, text) = compare(&folder, "golden out --json --junit ci/junit.xml");
    let results: Value = serde_json::from_str(&text[text.find('{').unwrap()..]).unwrap();
    assert_eq!(
        results["totals"],
        json!({"same": 1, "different": 3, "missing": 1, "extra": 1, "blessed": 0, "trouble": 1})
    );
    let pictures = &results["pictures"];
    assert_eq!(pictures[0]["name"], AWKWARD);
    assert_eq!(pictures[3]["pixels"], 30);
    assert_eq!(pictures[3]["region"], json!([3, 3, 30, 1]));
    assert_eq!(pictures[6]["actual_size"], json!([51, 20]));

    let xml = String::from_utf8(folder.read("ci/junit.xml")).unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let all = |tag| document.descendants().filter(move |node| node.has_tag_name(tag));
    assert_eq!(["testcase", "failure", "error"].map(|tag| all(tag).count()), [7, 5, 1]);
    let name = all("testcase").next().unwrap().attribute("name").unwrap();
    assert_eq!(name, AWKWARD.replace('\n', "\\n"));
}

#[test]
fn diff_writes_a_sheet_for_each_differing_pair() {
    let folder = every_kind();
    compare(&folder, "golden out --diff diff");
    compare(&folder, "golden/size.png out/size.png --diff one.png");
    let size = |name| Picture::load(folder.path(name)).ok().map(|sheet| sheet.size());
    assert_eq!(
        ["diff/day/little.png", "diff/much.svg.png", "diff/same.svg.png", "one.png"].map(size),
        [Some((166, 20)), Some((166, 20)), None, Some((169, 20))]
    );
}

#[test]
fn bless_lists_what_it_copies_and_deletes_nothing() {
    let folder = every_kind();
    let (status, text) = compare(&folder, "golden out --bless --max-pixels 1");
    let blessed = text.lines().filter_map(|line| line.split_once(": blessed: "));
    let names: Vec<_> = blessed.map(|(name, _)| name).collect();
    assert_eq!((status, &names[..]), (1, &["much.svg", "new/NEW.PNG", "size.png"][..]));
    for name in names {
        assert_eq!(folder.read(&format!("golden/{name}")), folder.read(&format!("out/{name}")));
    }
    for kept in ["golden/gone.png", "golden/day/little.png"] {
        assert_eq!(folder.read(kept), png(50, 1));
    }
}

#[test]
fn bless_starts_a_new_folder_but_takes_no_wrong_picture() {
    let folder = every_kind();
    assert_eq!(compare(&folder, "first out --bless").0, 0);
    assert_eq!(compare(&folder, "first out --quiet"), (0, "5 pictures: 5 same\n".into()));

    folder.write("cut.png", &png(50, 9)[..60]);
    for actual in ["cut.png", "out/much.svg"] {
        assert_eq!(compare(&folder, &format!("golden/gone.png {actual} --bless")).0, 2);
        assert_eq!(folder.read("golden/gone.png"), png(50, 1));
    }
}

#[test]
fn a_changed_pdf_in_a_folder_fails_until_it_is_blessed() {
    let sandbox = Sandbox::new();
    let draw = "mkdir old new; rrdgraph old/a.png HRULE:1#000; cp old/a.png new
        rrdgraph old/a.pdf HRULE:1#000; rrdgraph new/a.pdf HRULE:1#f00";
    assert!(sandbox.shell(draw).status.success());
    let status =
        |options| sandbox.shell(&format!("rrdgraph compare old new {options}")).status.code();
    assert_eq!(["", "--bless", ""].map(status), [Some(1), Some(0), Some(0)]);
}
