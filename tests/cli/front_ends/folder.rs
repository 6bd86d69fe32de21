//! The files beside the link, and `rrdgraph link`, which makes them.

use super::*;

impl Site {
    /// The status, stdout and stderr of `rrdgraph link`.
    fn link(&self, arguments: &[&str]) -> (i32, String, String) {
        let output = self.command(PROGRAM).arg("link").args(arguments).output().unwrap();
        (output.status.code().unwrap(), text(&output.stdout), text(&output.stderr))
    }

    fn size(&self, program: &str, options: &str) -> String {
        let mut command = self.command("/bin/sh");
        command.args(["-c", &format!("{program} graph a.png {GRAPH}")]);
        let output = command.env("RRDGRAPH_OPTIONS", options).output().unwrap();
        text(&[output.stderr, output.stdout].concat())
    }
}

#[test]
fn a_link_beside_ours_names_the_real_program() {
    let site = Site::alone();
    let real = site.root.join("bin/rrdtool.real");
    symlink(fixture("mock/rrdtool"), &real).unwrap();
    assert_eq!(text(&site.rrdtool("update a").stdout), "[update][a]");
    let output = fed(site.command("/bin/sh").args(["-c", "bin/rrdtool - bin"]), b"update a\n");
    assert!(text(&output.stdout).starts_with("update a in bin\n"), "{output:?}");
    let mut overruled = site.command("rrdtool");
    overruled.env("RRDGRAPH_RRDTOOL", "/bin/echo").args(["update", "a"]);
    assert_eq!(text(&overruled.output().unwrap().stdout), "update a\n");

    fs::remove_file(&real).unwrap();
    symlink("gone", &real).unwrap();
    let complaint = text(&site.rrdtool("update a").stderr);
    assert!(complaint.contains("bin/rrdtool.real' does not lead to it"), "{complaint}");
}

#[test]
fn the_folders_options_come_before_the_variables() {
    let site = Site::alone();
    let options = site.root.join("bin/rrdgraph.options");
    fs::write(&options, "\u{FEFF}# it's wide\r\n\r\n--width 500\r\n\t--height=50\r\n").unwrap();
    symlink("bin/rrdtool", site.root.join("rrdtool")).unwrap();
    for program in ["rrdtool", "bin/rrdtool", "./rrdtool"] {
        assert_eq!(site.size(program, ""), "581x91\n", "{program}");
    }
    assert_eq!(site.size("rrdtool", "--width 600"), "681x91\n");
    assert_eq!(site.size(PROGRAM, ""), "481x141\n");
    assert_eq!(site.replies(format!("cd bin\ncd ..\ngraph a {GRAPH}")), "OK\nOK\n581x91\nOK\n");

    fs::write(&options, "--widht 500").unwrap();
    let complaint = format!("ERROR: ignoring '{}': invalid option -- 'widht'", options.display());
    assert_eq!(site.size("rrdtool", ""), format!("{complaint}\n481x141\n"));
}

#[test]
fn a_log_shows_who_drew_and_what_was_lost() {
    let site = Site::alone();
    let entries = |name| -> Vec<String> {
        let log = fs::read_to_string(site.root.join(name)).unwrap();
        let entry = |line: &str| line.split_once("]: ").unwrap().1.replace(GRAPH, "...");
        log.lines().map(|line| entry(line).chars().take(36).collect()).collect()
    };
    site.rrdtool(&format!("graph a.png {GRAPH}"));
    assert!(!site.root.join("bin/rrdgraph.log").exists());

    fs::write(site.root.join("bin/rrdgraph.log"), "").unwrap();
    site.rrdtool(&format!("graph a.png {GRAPH}"));
    site.replies_and_complaints(format!("graphv b.png {GRAPH}\nupdate a N:1\n"));
    let wanted =
        ["graph a.png ...: OK", "graphv b.png ...: OK", "update a N:1: ERROR: this command ne"];
    assert_eq!(entries("bin/rrdgraph.log"), wanted);

    fs::copy(site.root.join("sys.rrd"), site.root.join("copy.rrd")).unwrap();
    for log in ["other.log", "copy.rrd"] {
        site.command("rrdtool").env("RRDGRAPH_LOG", log).args(["graph", "a\nb"]).output().unwrap();
    }
    assert_eq!(entries("other.log"), ["graph a\\nb: OK"]);
    let [copy, original] =
        ["copy.rrd", "sys.rrd"].map(|name| fs::read(site.root.join(name)).unwrap());
    assert!(copy == original);
}

#[test]
fn setting_up_changes_nothing_unless_the_trial_succeeds() {
    let site = Site::with_mock();
    fs::write(site.root.join("rrdtool"), "someone's").unwrap();
    for (arguments, cause) in [
        (&["new"][..], "the trial's create failed"),
        (&["new", "--rrdtool", "bin/rrdtool"], "'bin/rrdtool' is not the real rrdtool"),
        (&["new", "--options", "--widht 5"], "--options: invalid option -- 'widht'"),
        (&["."], "rrdtool' is there already, and is no link to rrdgraph"),
    ] {
        let (status, _, complaint) = site.link(arguments);
        assert!(status == 1 && complaint.contains(cause), "{arguments:?}: {complaint}");
        assert!(!site.root.join("new").exists() && !site.root.join("rrdtool.real").exists());
    }
}

#[test]
#[ignore = "needs rrdtool"]
fn one_command_sets_up_a_link_that_needs_no_path() {
    let site = Site::alone();
    let (status, advice, _) = site.link(&["opt/link", "--options", "--width 500"]);
    let link = site.root.join("opt/link/rrdtool").display().to_string();
    assert!(status == 0 && advice.contains(&format!("Binary Path: {link}\n")), "{advice}");
    assert_eq!(site.link(&["opt/link"]).1, advice);

    let input = "create a.rrd -b 999999900 DS:a:GAUGE:600:U:U RRA:LAST:0.5:1:9\n\
                 update a.rrd 1000000200:1\nlast a.rrd\n";
    let output = fed(site.command(&link).env("PATH", "/nowhere").arg("-"), input.as_bytes());
    assert!(text(&output.stdout).contains("\n1000000200\nOK"), "{output:?}");
    assert_eq!(site.size(&link, ""), "581x141\n");
}

#[test]
#[ignore = "needs rrdtool"]
fn a_new_link_paints_as_the_real_rrdtool_does() {
    let sandbox = crate::sandbox::Sandbox::new();
    let graph = "-e 1712147696 -t Load DEF:a=rrd/sys.rrd:load:AVERAGE AREA:a#0c0:Load";
    let script = format!(
        "rrdgraph link new; rrdtool graph real.png {graph}; new/rrdtool graph ours.png {graph}
        rrdgraph compare real.png ours.png
        rrdgraph link new --options '--width 400'; new/rrdtool graph ours.png {graph}
        rrdgraph compare real.png ours.png"
    );
    crate::sandbox::stdout(sandbox.command("sh").args(["-ec", &script]));
}
