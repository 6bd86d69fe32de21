//! Fonts and text, through the command.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use rrdgraph_compare::Picture;
use tempfile::TempDir;

use crate::sandbox::{PROGRAM, Sandbox, first_error, picture, stdout};

const DEJAVU: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fonts");
const LIBERATION: &str = "/usr/share/fonts/truetype/liberation";
const NOTO_CJK: &str = "/usr/share/fonts/opentype/noto";
const MICRO_HEI: &str = "/usr/share/fonts/truetype/wqy";

/// An account that sees only the fonts that a test installs.
struct Account {
    home: TempDir,
    bundled_only: bool,
    locale: &'static str,
}

impl Account {
    fn with_fonts(folders: &[&str]) -> Self {
        let account = Self { home: TempDir::new().unwrap(), bundled_only: false, locale: "C" };
        fs::create_dir(account.path(".fonts")).unwrap();
        for (number, folder) in folders.iter().enumerate() {
            assert!(Path::new(folder).is_dir(), "{folder} is missing");
            symlink(folder, account.path(&format!(".fonts/{number}"))).unwrap();
        }
        // Micro Hei's package tells fontconfig to leave it unhinted, which rrdgraph cannot know.
        let config = "<fontconfig><dir>~/.fonts</dir><cachedir>~/fontconfig</cachedir>\
                      <include>/etc/fonts/conf.d</include>\
                      <match target='font'><test name='family'><string>WenQuanYi Micro Hei</string>\
                      </test><edit name='hinting'><bool>true</bool></edit></match></fontconfig>";
        fs::write(account.path("fonts.conf"), config).unwrap();
        account
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Runs a graph that has `text` as its title, its caption and its legend.
    fn run(&self, program: &str, font: &str, text: &[u8], options: &[&str]) -> Output {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", "/usr/bin").env("TZ", "UTC").env("HOME", self.home.path());
        command.env("TMPDIR", self.home.path()).env("XDG_DATA_DIRS", self.path("nothing"));
        command.env("FONTCONFIG_FILE", self.path("fonts.conf"));
        command.env("LC_ALL", self.locale).env("LOCPATH", self.home.path());
        command.envs(self.bundled_only.then_some(("RRDGRAPH_FONTS", "bundled")));
        command.args(["graph", "-", "-s", "1700000000", "-e", "1700086400", "-l", "0", "-u", "10"]);
        command.args(["--disable-rrdtool-tag", "--font", &format!("DEFAULT:0:{font}")]);
        for prefix in ["--title=", "--vertical-label=", "COMMENT:"] {
            command.arg(OsStr::from_bytes(&[prefix.as_bytes(), text].concat()));
        }
        command.args(options).arg("HRULE:5#FF0000").output().unwrap()
    }

    fn rrdgraph(&self, font: &str, text: impl AsRef<[u8]>, options: &[&str]) -> Output {
        self.run(PROGRAM, font, text.as_ref(), options)
    }

    fn draw(&self, font: &str, text: impl AsRef<[u8]>) -> Picture {
        picture(&self.rrdgraph(font, text, &[]))
    }

    fn assert_like_rrdtool(&self, font: &str, text: &str, options: &[&str]) {
        let theirs = picture(&self.run("rrdtool", font, text.as_bytes(), options));
        let ours = picture(&self.rrdgraph(font, text, options));
        assert!(ours == theirs, "{text:?} differs in {font} with {options:?}");
    }

    fn has_index(&self) -> bool {
        self.path(".cache/rrdgraph").exists()
    }
}

#[test]
#[cfg_attr(not(feature = "all-faces"), ignore = "needs the feature all-faces")]
fn with_no_font_installed_a_bundled_face_stands_in() {
    let account = Account::with_fonts(&[]);
    assert!(account.draw("Arial", "Load 温度") == account.draw("DejaVu Sans", "Load 温度"));
    assert!(account.draw("Courier", "Load") == account.draw("DejaVu Sans Mono", "Load"));
    assert!(account.draw("Courier", "Load") != account.draw("Arial", "Load"));
}

#[test]
#[cfg_attr(not(feature = "all-faces"), ignore = "needs the feature all-faces")]
fn only_a_graph_that_needs_installed_fonts_looks_for_them() {
    let account = Account::with_fonts(&[DEJAVU]);
    for font in ["DejaVuSansMono,Courier", "DejaVu Serif Bold", "sans-serif"] {
        account.draw(font, "Größe ≤ 5 °C\u{1}\u{200B}");
    }
    assert!(!account.has_index());
    account.draw("Arial", "Load");
    assert!(account.has_index());
}

#[test]
fn without_a_usable_home_the_index_goes_to_the_temporary_folder() {
    let account = Account::with_fonts(&[DEJAVU]);
    fs::write(account.path(".cache"), "in the way").unwrap();
    account.draw("Arial", "Load");
    let spare = account.path(&format!("rrdgraph-{}", rustix::process::geteuid().as_raw()));
    assert_eq!(fs::read_dir(spare).unwrap().count(), 1);
}

#[test]
#[cfg_attr(not(feature = "all-faces"), ignore = "needs the feature all-faces")]
fn a_path_loads_that_file_unless_fonts_are_bundled_only() {
    let mut account = Account::with_fonts(&[]);
    let file = format!("{DEJAVU}/DejaVuSerif-Bold.ttf");
    assert!(account.draw(&file, "Load") == account.draw("DejaVu Serif Bold", "Load"));
    assert!(account.draw("/no/such/font.ttf", "Load") == account.draw("DejaVu Sans", "Load"));
    account.bundled_only = true;
    assert!(account.draw(&file, "Load") == account.draw("DejaVu Sans", "Load"));
}

#[test]
fn markup_opens_no_file() {
    let account = Account::with_fonts(&[]);
    let draw = |font: &str| {
        picture(&account.rrdgraph("monospace", format!("<span font='{font}'>a</span>"), &["-P"]))
    };
    assert!(draw(&format!("{DEJAVU}/DejaVuSerif.ttf")) == draw("DejaVu Sans"));
}

#[test]
fn a_file_that_is_no_font_is_named() {
    let file = format!("{DEJAVU}/LICENSE");
    let message = first_error(&Account::with_fonts(&[]).rrdgraph(&file, "Load", &[]));
    assert_eq!(message, format!("ERROR: '{file}' is not a TrueType or OpenType outline font"));
}

#[test]
fn a_damaged_font_is_drawn_or_refused() {
    let account = Account::with_fonts(&[]);
    let (whole, file) =
        (fs::read(format!("{DEJAVU}/DejaVuSans.ttf")).unwrap(), account.path("x.ttf"));
    for stride in [7, 61, 499, 4001] {
        let mut bytes = whole.clone();
        bytes.iter_mut().skip(400).step_by(stride).for_each(|byte| *byte ^= 0xA5);
        fs::write(&file, bytes).unwrap();
        for mode in ["normal", "mono"] {
            let output = account.rrdgraph(file.to_str().unwrap(), "Größe fi", &["-R", mode]);
            assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
        }
    }
}

#[test]
fn a_font_that_is_cut_short_while_in_use_is_still_drawn() {
    let sandbox = Sandbox::new();
    sandbox.write("x.ttf", fs::read(format!("{DEJAVU}/DejaVuSerif.ttf")).unwrap());
    let mut command = sandbox.command(PROGRAM);
    command.arg("-").env_remove("RRDGRAPH_FONTS").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut draw = |file: &str, font: &str, title: &str| {
        writeln!(input, "graph {file} --font 'DEFAULT:9:{font}' -t {title} HRULE:1#f00").unwrap();
        let reply = replies.find(|line| line.starts_with("OK") || line.starts_with("ERROR"));
        assert!(reply.as_ref().is_some_and(|line| line.starts_with("OK")), "{reply:?}");
        sandbox.read(file)
    };
    draw("a.png", "x.ttf", "abc");
    sandbox.write("x.ttf", "");
    assert!(draw("b.png", "x.ttf", "XYZ") == draw("c.png", "DejaVu Serif", "XYZ"));
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
#[cfg_attr(not(feature = "all-faces"), ignore = "needs the feature all-faces")]
fn each_family_of_a_list_is_tried_in_turn() {
    let account = Account::with_fonts(&[]);
    // Sans Mono lacks this letter, and the other two have it.
    let draw = |font| picture(&account.rrdgraph(font, "\u{1EA4}", &["-n", "AXIS:7:monospace"]));
    assert!(draw("DejaVu Sans Mono,DejaVu Serif") != draw("DejaVu Sans Mono"));
    assert!(draw("DejaVu Sans Mono,Nothing,DejaVu Sans,DejaVu Serif") == draw("DejaVu Sans Mono"));
}

#[test]
#[cfg(feature = "all-faces")]
fn signs_that_the_default_face_lacks_come_from_sans() {
    let account = Account::with_fonts(&[]);
    let draw = |font| picture(&account.rrdgraph(font, "℃℉ℓ", &[]));
    assert!(draw("DejaVu Sans Mono") == draw("DejaVu Sans Mono,DejaVu Sans"));
    assert!(draw("DejaVu Sans Mono") != draw("DejaVu Sans Mono,DejaVu Serif"));
}

#[test]
fn an_absurd_size_is_refused() {
    let output = Account::with_fonts(&[]).rrdgraph("monospace", "Load", &["--font", "TITLE:1e6:"]);
    assert!(first_error(&output).starts_with("ERROR: over the limit of "));
}

#[test]
fn a_legend_in_windows_1252_looks_like_one_in_utf8() {
    let account = Account::with_fonts(&[]);
    let legacy = account.draw("monospace", b"Gr\xF6\xDFe \xB0C \x80");
    assert!(legacy == account.draw("monospace", "Größe °C €"));
}

#[test]
#[ignore = "needs rrdtool"]
fn bundled_faces_have_rrdtools_pixels() {
    let account = Account::with_fonts(&[DEJAVU]);
    let text = "AVATAR\toffice <b>Größe</b> <u>m<sup>2</sup></u> <s><i>שלום</i></s> 温";
    for font in ["DejaVu Sans Mono", "DejaVu Sans", "DejaVu Serif"] {
        for mode in ["normal", "light", "mono"] {
            account.assert_like_rrdtool(font, text, &["-P", "-R", mode]);
        }
        account.assert_like_rrdtool(font, "AVATAR\toffice", &["--zoom", "1.5"]);
        account.assert_like_rrdtool(font, "温度", &["--zoom", "2"]);
    }
}

#[test]
#[ignore = "needs rrdtool and fonts-liberation"]
fn an_installed_family_is_used_as_rrdtool_uses_it() {
    let account = Account::with_fonts(&[DEJAVU, LIBERATION]);
    for font in ["Liberation Sans", "Nothing,liberationserif Bold Italic", "Arial", "Courier"] {
        account.assert_like_rrdtool(font, "AVATAR office Größe", &[]);
    }
}

#[test]
#[ignore = "needs rrdtool and fonts-wqy-microhei"]
fn chinese_and_japanese_come_from_an_installed_font() {
    let mut account = Account::with_fonts(&[DEJAVU, MICRO_HEI]);
    let text = "CPU 温度 ネット";
    account.assert_like_rrdtool("DejaVu Sans", text, &[]);
    account.assert_like_rrdtool("WenQuanYi Micro Hei", text, &[]);

    let fallback = account.draw("DejaVu Sans", text);
    account.bundled_only = true;
    let boxed = account.draw("DejaVu Sans", text);
    assert!(boxed != fallback && boxed == Account::with_fonts(&[]).draw("DejaVu Sans", text));
}

#[test]
#[ignore = "needs rrdtool, fonts-noto-cjk and locales"]
fn han_characters_have_the_shapes_of_the_locale() {
    let mut account = Account::with_fonts(&[DEJAVU, NOTO_CJK]);
    let mut pictures = Vec::new();
    for locale in ["zh_CN.UTF-8", "zh_TW.UTF-8", "ja_JP.UTF-8"] {
        let definition = ["-f", "UTF-8", "-i", &locale[..5]];
        stdout(Command::new("localedef").args(definition).arg(account.path(locale)));
        account.locale = locale;
        account.assert_like_rrdtool("DejaVu Sans Mono", "门复关直骨", &["-x", "none"]);
        let picture = picture(&account.rrdgraph("monospace", "门复关直骨", &["-x", "none"]));
        assert!(!pictures.contains(&picture));
        pictures.push(picture);
    }
}

#[test]
#[ignore = "needs rrdtool and fonts-noto-cjk"]
fn a_later_family_of_a_list_goes_before_other_fallbacks() {
    let account = Account::with_fonts(&[DEJAVU, NOTO_CJK]);
    let (list, text) = ("DejaVu Sans Mono,Noto Sans CJK SC", "CPU 门复关直 5℃");
    account.assert_like_rrdtool(list, text, &[]);
    assert!(account.draw(list, text) != account.draw("DejaVu Sans Mono", text));
}
