//! SVG, PDF and EPS as other programs read them, beside rrdtool's files of the same graphs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::sandbox::{PROGRAM, Sandbox, load_picture, stdout, text};

const PEER: &str = "rrdtool";

const COMMON: &[&str] = &[
    "--start=1712060000",
    "--end=1712146400",
    "--disable-rrdtool-tag",
    "DEF:in=rrd/net.rrd:in:AVERAGE",
    "DEF:out=rrd/net.rrd:out:AVERAGE",
];

const PLAIN: &[&str] = &[
    "--title=Größe of the traffic",
    "--vertical-label=bits per second",
    "AREA:in#00cc00:Inbound",
    "GPRINT:in:MAX:peak %.1lf %s",
    "LINE2:out#0000ff:Outbound",
];

const TRANSLUCENT: &[&str] = &[
    "--zoom=1.5",
    "--slope-mode",
    "--watermark=seen through",
    "--color=CANVAS#ffe0a0",
    "AREA:out#ff000080:behind",
    "AREA:in#0000ff60:in front",
    "LINE3:in#000000:dashed:dashes=8,6:dash-offset=3",
];

const MARKUP: &[&str] = &[
    "--pango-markup",
    "--font=TITLE:16:DejaVu Serif",
    "--title=<b>Bold</b> office <span foreground='red'><u>red</u></span>",
    "--right-axis=2:0",
    "--right-axis-label=doubled",
    "TICK:in#ffc0c0:0.2",
    "LINE1:out#800080:<i>slanted</i>",
    "VRULE:1712100000#008080:rule:dashes",
];

const BARE: &[&str] = &["--only-graph", "--lower-limit=0", "AREA:in#404040"];

const GRAPHS: [&[&str]; 4] = [PLAIN, TRANSLUCENT, MARKUP, BARE];

/// Text that would break out of a string, an element or a comment in one format or another.
const HOSTILE: [&str; 5] = [
    "</svg><script>alert(1)</script> & ]]> <!--",
    "\"double\" 'single' &amp; &#0;",
    ") Tj ET endstream endobj (((",
    "%%EOF %!PS (a\\) quit \\ b",
    "bell\u{7} escape\u{1b} delete\u{7f} feed\u{c} end",
];

/// Runs a program that must succeed without a complaint, and returns what it printed.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success() && output.stderr.is_empty(), "{command:?}: {output:?}");
    text(&output.stdout)
}

/// A picture file in a folder of its own.
struct File {
    path: PathBuf,
    format: &'static str,
    folder: Sandbox,
}

impl File {
    fn draw(program: &str, format: &'static str, args: &[&str]) -> Self {
        let folder = Sandbox::new();
        let path = folder.path("graph").with_extension(format.to_lowercase());
        let mut command = folder.command(program);
        run(command.arg("graph").arg(&path).args(["--imgformat", format]).args(COMMON).args(args));
        Self { path, format, folder }
    }

    fn titled(format: &'static str, text: &str) -> Self {
        Self::draw(
            PROGRAM,
            format,
            &["--width=600", "--title", text, &format!("LINE:in#000:{text}")],
        )
    }

    fn text(&self) -> String {
        text(&fs::read(&self.path).unwrap())
    }

    /// The page's size, as the file or its usual reader states it.
    fn page(&self) -> String {
        let line = |text: &str, start| text.lines().find(|l| l.starts_with(start)).unwrap().into();
        match self.format {
            "PDF" => line(&run(Command::new("pdfinfo").arg(&self.path)), "Page size:"),
            "EPS" => line(&self.text(), "%%BoundingBox:"),
            _ => ["width", "height", "viewBox"].map(|name| self.svg_attribute(name)).join(", "),
        }
    }

    fn svg_attribute(&self, name: &str) -> String {
        let text = self.text();
        roxmltree::Document::parse(&text).unwrap().root_element().attribute(name).unwrap().into()
    }

    /// Shows the page at two pixels to a point.
    fn view(&self) -> Picture {
        let png = self.folder.path("view.png");
        match self.format {
            "PDF" => run(Command::new("pdftoppm")
                .args(["-png", "-r", "144", "-singlefile"])
                .args([&self.path, &png.with_extension("")])),
            "EPS" => run(Command::new("gs")
                .args(["-q", "-dSAFER", "-sDEVICE=png16m", "-r576", "-dDownScaleFactor=4"])
                .args(["-dEPSCrop", "-o"])
                .args([&png, &self.path])),
            _ => return self.screenshot(&png),
        };
        Picture::read(&png)
    }

    fn screenshot(&self, png: &Path) -> Picture {
        let mut chromium = self.folder.chromium();
        chromium.args(["--hide-scrollbars", "--window-size=1100,600"]);
        chromium.arg("--force-device-scale-factor=1.5");
        stdout(chromium.arg(format!("--screenshot={}", png.display())).arg(&self.path));
        Picture::read(png)
    }
}

struct Picture {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    fn read(path: &Path) -> Self {
        let picture = load_picture(path);
        let (width, height) = picture.size();
        let colour = |at| picture.pixel(at % width, at / width).map(|[r, g, b, _]| [r, g, b]);
        Self { width: width as usize, pixels: (0..width * height).filter_map(colour).collect() }
    }

    /// The share of pixels, among those that are not white in both, that are much lighter or darker
    /// than all of the nine around their place in the other picture. Slight shifts do not count.
    fn unlikeness(&self, other: &Self) -> f64 {
        let inked = self.pixels.iter().zip(&other.pixels).filter(|&(a, b)| a.min(b) != &[255; 3]);
        self.strays(other).max(other.strays(self)) as f64 / inked.count() as f64
    }

    fn strays(&self, other: &Self) -> usize {
        let near = |x: usize, y: usize| {
            let around = |v: usize| [v, v.saturating_sub(1), v + 1];
            let places = around(y).into_iter().flat_map(move |y| around(x).map(|x| (x, y)));
            places.filter_map(|(x, y)| other.pixels.get(y * other.width + x))
        };
        let is_stray = |&(index, pixel): &(usize, &[u8; 3])| {
            let around = || near(index % self.width, index / self.width);
            (0..3).any(|c| {
                let (low, high) = (pixel[c].saturating_sub(40), pixel[c].saturating_add(40));
                around().all(|theirs| theirs[c] < low) || around().all(|theirs| theirs[c] > high)
            })
        };
        self.pixels.iter().enumerate().filter(is_stray).count()
    }
}

const MOST_UNLIKENESS: f64 = 0.005;

/// Where a grid crosses data, ours is mixed with the canvas. rrdtool makes an image of the plot.
const MOST_UNLIKENESS_IN_EPS: f64 = 0.008;

fn assert_like_rrdtool(format: &'static str, most: f64) {
    for args in GRAPHS {
        let [ours, theirs] = [PROGRAM, PEER].map(|program| File::draw(program, format, args));
        assert_eq!(ours.page(), theirs.page(), "{args:?}");
        let unlikeness = ours.view().unlikeness(&theirs.view());
        assert!(unlikeness < most, "{unlikeness} for {args:?}");
    }
}

#[test]
#[ignore = "needs rrdtool and Chromium"]
fn svg_looks_like_rrdtools() {
    assert_like_rrdtool("SVG", MOST_UNLIKENESS);
}

#[test]
#[ignore = "needs rrdtool and Poppler"]
fn pdf_looks_like_rrdtools() {
    assert_like_rrdtool("PDF", MOST_UNLIKENESS);
}

#[test]
#[ignore = "needs rrdtool and Ghostscript"]
fn eps_looks_like_rrdtools() {
    assert_like_rrdtool("EPS", MOST_UNLIKENESS_IN_EPS);
}

#[test]
#[ignore = "needs Poppler"]
fn a_missing_title_counts_as_unlike() {
    let untitled = [&["--title= "], &PLAIN[1..]].concat();
    let [with, without] = [PLAIN, &untitled].map(|args| File::draw(PROGRAM, "PDF", args).view());
    assert!(with.unlikeness(&without) > MOST_UNLIKENESS);
}

/// rrdtool 1.7 has other gradients, so these are held against the PNG.
#[test]
#[ignore = "needs Chromium, Poppler and Ghostscript"]
fn gradients_look_like_the_png() {
    for area in ["AREA:in#ff0000#0000ff:gradheight=30", "AREA:in#ff0000#0000ff20:gradheight=0"] {
        let args = ["--only-graph", "--no-gridfit", "--width=40", "--lower-limit=0", area];
        let zoomed = |zoom| [&args[..], &[zoom]].concat();
        let png = Picture::read(&File::draw(PROGRAM, "PNG", &zoomed("--zoom=6")).path);
        for format in ["SVG", "PDF", "EPS"] {
            let strays = png.strays(&File::draw(PROGRAM, format, &zoomed("--zoom=3")).view());
            let share = strays as f64 / png.pixels.len() as f64;
            assert!(share < MOST_UNLIKENESS, "{share} for {area} in {format}");
        }
    }
}

/// Our file's bytes and rrdtool's, for each graph.
fn sizes(format: &'static str) -> [[usize; 2]; 4] {
    let size = |program, args| fs::read(&File::draw(program, format, args).path).unwrap().len();
    GRAPHS.map(|args| [size(PROGRAM, args), size(PEER, args)])
}

#[test]
#[ignore = "needs rrdtool"]
fn no_svg_is_larger_than_rrdtools() {
    let sizes = sizes("SVG");
    assert!(sizes.iter().all(|[ours, theirs]| ours <= theirs), "{sizes:?}");
}

#[test]
#[ignore = "needs rrdtool"]
fn pngs_are_smaller_than_rrdtools_on_the_whole() {
    let sizes = sizes("PNG");
    let [ours, theirs] = [0, 1].map(|side| sizes.iter().map(|pair| pair[side]).sum::<usize>());
    assert!(ours <= theirs, "{sizes:?}");
}

#[test]
fn svg_defines_each_glyph_once() {
    let args = ["--x-grid=none", "--y-grid=none", "--title=abab ba", "LINE:in#000"];
    let text = File::draw(PROGRAM, "SVG", &args).text();
    let document = roxmltree::Document::parse(&text).unwrap();
    let named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    let defined = named("path").filter_map(|path| path.attribute("id"));
    assert_eq!(defined.collect::<Vec<_>>().len(), 2);
    assert_eq!(named("use").count(), 6);
}

#[test]
fn pages_are_not_cut_to_whole_points() {
    let args = ["--only-graph", "--width=101", "--height=50", "--zoom=1.5", "LINE:in#000"];
    assert_eq!(File::draw(PROGRAM, "SVG", &args).page(), "151.5pt, 75pt, 0 0 151.5 75");
    assert_eq!(File::draw(PROGRAM, "EPS", &args).page(), "%%BoundingBox: 0 0 152 75");
    assert!(File::draw(PROGRAM, "PDF", &args).text().contains("/MediaBox [0 0 151.5 75]"));
}

#[test]
#[ignore = "needs qpdf and Poppler"]
fn pdf_text_is_embedded_and_can_be_searched() {
    let searched = [
        (PLAIN, ["Größe of the traffic", "bits per second", "Outbound"]),
        (MARKUP, ["Bold office red", "doubled", "slanted"]),
    ];
    for (args, phrases) in searched {
        let file = File::draw(PROGRAM, "PDF", args);
        run(Command::new("qpdf").arg("--check").arg(&file.path));
        let text = run(Command::new("pdftotext").arg(&file.path).arg("-"));
        assert!(phrases.iter().all(|phrase| text.contains(phrase)), "{text}");
        let fonts = run(Command::new("pdffonts").arg(&file.path));
        let is_subset = |font: &str| font.contains("+DejaVu") && font.contains("yes yes yes");
        assert!(fonts.lines().count() > 2 && fonts.lines().skip(2).all(is_subset), "{fonts}");
    }
}

#[test]
#[ignore = "needs xmllint"]
fn hostile_text_leaves_svg_inert() {
    const ELEMENTS: [&str; 7] = ["svg", "defs", "g", "path", "use", "clipPath", "rect"];
    for text in HOSTILE {
        let file = File::titled("SVG", text);
        run(Command::new("xmllint").args(["--noout", "--nonet"]).arg(&file.path));
        for node in roxmltree::Document::parse(&file.text()).unwrap().root_element().descendants() {
            let is_blank = node.is_text() && node.text().is_some_and(|text| text.trim().is_empty());
            assert!(is_blank || ELEMENTS.contains(&node.tag_name().name()), "{node:?}");
        }
    }
}

#[test]
#[ignore = "needs qpdf and Poppler"]
fn hostile_text_stays_text_in_pdf() {
    for text in HOSTILE {
        let file = File::titled("PDF", text);
        run(Command::new("qpdf").arg("--check").arg(&file.path));
        let found = run(Command::new("pdftotext").arg(&file.path).arg("-"));
        assert!(text.split(char::is_control).all(|part| found.contains(part.trim())), "{found}");
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn hostile_text_is_drawn_in_eps() {
    for text in HOSTILE {
        let eps = File::titled("EPS", text);
        let code = eps.text();
        assert!(code.is_ascii() && code.lines().all(|line| line.len() < 256));
        assert_eq!(code.matches("%%EOF").count(), 1);
        // Ghostscript reads both, since Poppler draws thinner letters.
        let pdf = File { format: "EPS", ..File::titled("PDF", text) };
        let unlikeness = eps.view().unlikeness(&pdf.view());
        assert!(unlikeness < MOST_UNLIKENESS, "{unlikeness} for {text}");
    }
}
