//! Nobody sees half a picture, and a failure leaves everything as it was.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::process::Output;

use crate::sandbox::{PROGRAM, Sandbox, text};

const ELEMENTS: &str = "DEF:a=rrd/net.rrd:in:AVERAGE LINE:a#c00:In";
const FORMATS: [&str; 7] = ["PNG", "SVG", "PDF", "EPS", "XML", "JSON", "CSV"];
/// Root without its privileges is a user like any other, who can still reach the program.
const UNPRIVILEGED: &str = "setpriv --bounding-set=-all --inh-caps=-all";

/// A folder with the file `old`, in which the shell function `draw FILE` makes a graph.
struct Folder(Sandbox);

impl Folder {
    fn after(script: &str) -> Self {
        let folder = Self(Sandbox::new());
        fs::write(folder.0.path("old"), "old").unwrap();
        folder.succeeds(script);
        folder
    }

    fn run(&self, script: &str) -> Output {
        self.0.shell(&format!("draw() {{ $as rrdgraph graph \"$@\" {ELEMENTS}; }}; {script}"))
    }

    fn succeeds(&self, script: &str) -> Vec<u8> {
        let output = self.run(script);
        assert!(output.status.success(), "{script}: {}", text(&output.stderr));
        output.stdout
    }

    fn fails(&self, script: &str, cause: &str) {
        let before = self.names();
        let output = self.run(script);
        assert_eq!(output.status.code(), Some(1), "{script}");
        assert!(text(&output.stderr).contains(cause), "{script}: {}", text(&output.stderr));
        assert_eq!(self.names(), before, "{script}");
    }

    fn names(&self) -> String {
        text(&self.succeeds("find . | sort"))
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path(name)).unwrap()
    }

    fn about(&self, name: &str) -> fs::Metadata {
        fs::symlink_metadata(self.0.path(name)).unwrap()
    }

    fn has_picture(&self, name: &str) -> bool {
        self.read(name) == self.succeeds("draw -")
    }

    /// What somebody who had the file open before `script` reads from it afterwards.
    fn held_across(&self, name: &str, script: &str) -> Vec<u8> {
        let (mut held, mut content) = (File::open(self.0.path(name)).unwrap(), Vec::new());
        self.succeeds(script);
        held.read_to_end(&mut content).unwrap();
        content
    }

    fn assert_written_in_place(&self, name: &str, script: &str) {
        assert!(self.held_across(name, script) == self.succeeds("draw -"), "{script}");
        assert!(!self.names().contains(".rrdgraph"), "{script}");
    }
}

#[test]
fn a_reader_keeps_the_whole_old_picture() {
    let folder = Folder::after(":");
    assert_eq!(folder.held_across("old", "draw old"), b"old");
    assert!(folder.has_picture("old"));
    assert_eq!(folder.names(), ".\n./old\n./rrd\n");
}

#[test]
fn an_old_mode_is_kept_and_a_new_one_follows_the_umask() {
    let folder = Folder::after("chmod 604 old; umask 027; draw old; draw new");
    assert_eq!(["old", "new"].map(|name| folder.about(name).mode() & 0o7777), [0o604, 0o640]);
}

#[test]
fn symbolic_links_are_followed_even_to_nothing() {
    let folder = Folder::after("mkdir d; ln -s ../old d/b; ln -s d/b a; ln -s new d/loose");
    assert_eq!(folder.held_across("old", "draw a; draw d/loose"), b"old");
    assert!(folder.has_picture("old") && folder.has_picture("d/new"));
    assert!(["a", "d/b", "d/loose"].iter().all(|name| folder.about(name).is_symlink()));
}

#[test]
fn the_longest_name_leaves_room_for_the_temporary_one() {
    let name = "n".repeat(255);
    assert!(Folder::after(&format!("draw {name}")).has_picture(&name));
}

#[test]
fn a_pipe_stays_a_pipe() {
    let folder = Folder::after("mkfifo pipe; draw pipe & cat <pipe >copy; wait $!");
    assert!(folder.has_picture("copy") && folder.about("pipe").file_type().is_fifo());
}

#[test]
fn an_empty_file_and_one_with_two_names_are_written_in_place() {
    let folder = Folder::after(": >empty; ln old twin; seq 99999 >long; ln long long-twin");
    for name in ["empty", "twin", "long"] {
        folder.assert_written_in_place(name, &format!("draw {name}"));
    }
}

#[test]
fn a_descriptor_is_written_in_place_even_behind_a_link() {
    for name in ["/dev/fd/3", "link"] {
        let folder = Folder::after("ln -s /dev/fd/3 link");
        folder.assert_written_in_place("old", &format!("draw {name} 3<>old"));
    }
}

#[test]
fn an_rrd_is_never_overwritten() {
    let folder = Folder::after("cp rrd/odd.rrd a.png; ln -s a.png link; ln a.png twin");
    for script in ["draw a.png", "draw link -a SVG", "draw twin -a CSV"] {
        folder.fails(script, "it is an RRD file");
    }
    assert!(folder.read("a.png") == folder.read("rrd/odd.rrd"));
}

#[test]
fn an_impossible_name_is_an_error() {
    let folder = Folder::after("mkdir d; ln -s loop loop");
    folder.fails("draw d", "Is a directory");
    folder.fails("draw absent/a", "No such file or directory");
    folder.fails("draw new/", "Not a directory");
    folder.fails("draw loop", "levels of symbolic links");
}

#[test]
fn a_failed_command_keeps_the_old_picture() {
    let folder = Folder::after(":");
    folder.fails("draw old DEF:b=absent.rrd:in:AVERAGE", "opening 'absent.rrd'");
    folder.fails("draw old --width 40000", "Could not save png to 'old'");
    assert_eq!(folder.read("old"), b"old");
}

#[test]
fn a_failed_write_is_an_error_in_every_format() {
    let folder = Folder::after(":");
    for format in FORMATS {
        folder.fails(&format!("ulimit -f 1; draw old -a {format}"), "File too large");
        folder.fails(&format!("draw - -a {format} >/dev/full"), "No space left on device");
    }
    assert_eq!(folder.read("old"), b"old");
}

#[test]
fn a_closed_stdout_ends_the_run_quietly() {
    let sandbox = Sandbox::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command(PROGRAM);
    let output = command.args(["graph", "-"]).args(ELEMENTS.split(' ')).stdout(writer).output();
    let output = output.unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), String::new()));
}

#[test]
#[ignore = "needs root"]
fn a_device_stays_a_device() {
    let folder = Folder::after("mknod null c 1 3; mknod full c 1 7; draw null");
    folder.fails("draw full", "No space left on device");
    assert!(["null", "full"].iter().all(|name| folder.about(name).file_type().is_char_device()));
}

#[test]
#[ignore = "needs root and setfacl"]
fn the_owner_and_the_access_list_are_kept() {
    let folder = Folder::after("chown 12:34 old; chmod 600 old; setfacl -m u:56:r old");
    let access = folder.succeeds("getfacl -n old");
    assert_eq!(folder.held_across("old", "draw old"), b"old");
    assert_eq!(text(&folder.succeeds("getfacl -n old")), text(&access));
}

#[test]
#[ignore = "needs setfacl"]
fn a_folders_access_list_is_not_inherited_and_attributes_are_kept() {
    let folder = Folder::after("chmod 640 old; setfacl -d -m u:33:r .");
    let (old, mut value) = (folder.0.path("old"), [0]);
    rustix::fs::setxattr(&old, "user.mark", b"x", rustix::fs::XattrFlags::empty()).unwrap();
    let access = folder.succeeds("getfacl -n old");
    assert_eq!(folder.held_across("old", "draw old"), b"old");
    assert_eq!(text(&folder.succeeds("getfacl -n old")), text(&access));
    rustix::fs::getxattr(&old, "user.mark", &mut value).unwrap();
    assert_eq!(&value, b"x");
}

#[test]
#[ignore = "needs root"]
fn what_cannot_be_renamed_is_written_in_place() {
    for obstacle in ["chown 12:34 old; chmod 666 old", "chmod 555 ."] {
        let folder = Folder::after(obstacle);
        folder.assert_written_in_place("old", &format!("as='{UNPRIVILEGED}'; draw old"));
    }
    let mounted =
        format!("unshare -m sh -ec 'mount --bind old point; rrdgraph ./point {ELEMENTS}'");
    Folder::after("echo >point").assert_written_in_place("old", &mounted);
}

#[test]
#[ignore = "needs root"]
fn a_read_only_file_is_not_renamed_away() {
    let folder = Folder::after("chmod 444 old");
    folder.fails(&format!("as='{UNPRIVILEGED}'; draw old"), "Permission denied");
    assert_eq!(folder.read("old"), b"old");
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn a_full_disk_changes_nothing() {
    let script = format!(
        "mount -t tmpfs -o size=12k none disk
        cp old disk/old; cp old disk/linked; ln disk/linked disk/twin; : >disk/empty
        for name in new old linked empty; do for format in {formats}; do
            rrdgraph graph disk/$name -w 2000 -a $format {ELEMENTS} -s -2d >log || echo $?
        done; done
        cd disk; grep -r -c '' . | sort; cat old linked",
        formats = FORMATS.join(" ")
    );
    let folder = Folder::after("mkdir disk");
    fs::write(folder.0.path("script"), script).unwrap();
    let output = folder.run("unshare -m sh -e script");
    let (failures, files) = (4 * FORMATS.len(), "./empty:0\n./linked:1\n./old:1\n./twin:1\noldold");
    assert_eq!(text(&output.stdout), "1\n".repeat(failures) + files);
    assert_eq!(text(&output.stderr).matches("No space left on device").count(), failures);
}
