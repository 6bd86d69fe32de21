//! `rrdgraph query` as its users run it.

mod client;
mod real;
pub mod servers;

use std::fs;
use std::process::Command;

use crate::sandbox::{PROGRAM, stdout, text};

/// The command with five points, the first at 1700000100, and a clean environment.
fn query(file: &str, expression: &str, options: &[&str]) -> Command {
    let mut command = Command::new(PROGRAM);
    command.env_clear().env("TZ", "UTC").args(["query", file, expression]);
    command.args(["--now", "1700000340", "--start", "e-5m"]).args(options);
    command
}

fn csv(expression: &str, url: &str) -> Command {
    query("-", expression, &["-a", "csv", "--prometheus", url])
}

/// All of stderr.
#[track_caller]
fn fails(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(1), &[][..]), "{message}");
    assert!(message.starts_with("ERROR: "), "{message}");
    message
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in {text:?}");
}

struct Picture(rrdgraph_compare::Picture);

impl Picture {
    fn of(expression: &str, options: &[&str]) -> Self {
        let output = query("-", expression, options).output().unwrap();
        assert!(output.status.success(), "{}", text(&output.stderr));
        Self(rrdgraph_compare::Picture::decode(&output.stdout).unwrap())
    }

    /// A plot area of 100 by 100 and nothing else.
    fn bare(link: &str) -> Self {
        Self::of(link, &["--only-graph", "-w", "100", "-h", "100"])
    }

    fn at(&self, x: u32, y: u32) -> String {
        let pixel = &self.0.pixel(x, y).unwrap()[..3];
        match pixel {
            [255, 0, 0] => "red".into(),
            [0, 255, 0] => "green".into(),
            [0, 0, 255] => "blue".into(),
            _ if pixel.iter().all(|&channel| channel > 240) => "light".into(),
            _ if pixel.iter().all(|&channel| channel < 50) => "dark".into(),
            _ => format!("{pixel:?}"),
        }
    }

    /// The colours down the middle, at these heights.
    fn column<const N: usize>(&self, heights: [u32; N]) -> [String; N] {
        heights.map(|y| self.at(50, y))
    }
}

#[test]
fn constants_and_clocks_need_no_server() {
    let expression = r#"minuteOfHour,:time,-Infinity,say "hi",:legend"#;
    let text = stdout(&mut query("-", expression, &["-a", "CSV", "--timezone", "US/Pacific"]));
    let wanted = "\"timestamp\",\"minuteOfHour\",\"say \"\"hi\"\"\"\n\
                  2023-11-14T14:15:00-08:00,15.000000,-Infinity\n";
    assert!(text.starts_with(wanted) && text.lines().count() == 6, "{text}");
    assert_has(&fails(&mut query("-", "up", &[])), "--prometheus");
}

#[test]
fn the_zone_is_the_local_one() {
    let text = stdout(query("-", "-1", &["-a", "txt"]).env("TZ", "Asia/Kolkata"));
    assert_has(&text, "\n2023-11-15T03:45:00+05:30\t-1.000000\n");
}

#[test]
fn times_and_zones_mean_what_they_say() {
    let first_row = |options: &str| {
        let mut command = query("-", "1", &["-a", "csv"]);
        stdout(command.args(options.split(' '))).lines().nth(1).unwrap()[..22].to_owned()
    };
    assert_eq!(first_row("--timezone GMT+2 -s -1h"), "2023-11-14T23:20:00+02");
    assert_eq!(first_row("-s 20231114 -e start+1h"), "2023-11-14T00:01:00Z,1");
    let link = "q=1,tz,:get,:legend&period=yesterday&now=1700000340&tz=Asia/Tokyo&format=csv";
    let table = stdout(Command::new(PROGRAM).args(["query", "-", link]));
    assert_has(&table, "\"Asia/Tokyo\"\n2023-11-14T00:05:00+09:00,");
    assert!(table.ends_with("\n2023-11-15T00:00:00+09:00,1.000000\n"));
}

#[test]
fn a_picture_takes_a_look_a_zoom_and_fonts() {
    let size = |options: &[&str]| Picture::of("1,2", options).0.size();
    let (width, height) = size(&[]);
    assert_eq!(size(&["--zoom", "2"]), (2 * width, 2 * height));
    assert!(size(&["--font", "LEGEND:16"]).1 > height + 20);
    assert_ne!(size(&["--look", "modern"]), (width, height));
    assert_has(&fails(&mut query("-", "1", &["--font", "LEGNED:9"])), "UNIT, LEGEND");
}

#[test]
fn an_interactive_picture_is_svg_and_names_its_lines() {
    let svg = stdout(&mut query("-", "1,a<b,:legend", &["--interactive", "--no-legend"]));
    assert!(svg.contains("<script") && svg.contains("a&lt;b"), "{svg}");
    let in_tokyo = stdout(&mut query(
        "-",
        "1",
        &["--interactive", "--look", "modern", "--timezone", "Asia/Tokyo"],
    ));
    assert!(in_tokyo.contains("JST") && !in_tokyo.contains("UTC"), "{in_tokyo}");
    assert_has(&fails(&mut query("a.png", "1", &["--interactive"])), "needs the format svg");
}

#[test]
fn options_override_a_link() {
    let link = "https://byblos.invalid/api/v1/graph?q=1,2&format=txt&order=desc&e=now-1m&s=e-1y";
    let text = stdout(&mut query("-", link, &["--order.0", "asc", "--min-step", "30s"]));
    assert!(text.starts_with("\"timestamp\"\t\"1.0\"\t\"2.0\"\n2023-11-14T22:13:30Z"), "{text}");
}

#[test]
fn the_file_name_suggests_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (name, mark) in [
        ("a", "PNG\r\n"),
        ("a.SVG", "<svg"),
        ("a.pdf", "%PDF"),
        ("a.eps", "%!PS"),
        ("a.json", "\"values\""),
        ("a.stats.json", "\"stats\":[{\"count\":0}]"),
    ] {
        assert_eq!(stdout(query(name, "NaN", &[]).current_dir(&folder)), "");
        assert_has(&String::from_utf8_lossy(&fs::read(folder.path().join(name)).unwrap()), mark);
    }
}

#[test]
fn a_failure_points_at_the_token_and_keeps_the_old_picture() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.png"), "old").unwrap();
    let message = fails(query("a.png", "1,red,:color", &[]).current_dir(&folder));
    assert!(message.starts_with("ERROR: invalid color 'red'\n  1,red,:color\n    ^^^\n"));
    assert_has(&fails(query("a.png", "1", &["--widht", "5"]).current_dir(&folder)), "--widht");
    assert_eq!(fs::read(folder.path().join("a.png")).unwrap(), b"old");
}

#[test]
fn stacks_grow_both_ways_from_zero() {
    let picture = Picture::bare("q=1,f00,:color,-1,0f0,:color,NaN,2,00f,:color&stack&l=-2&u=3");
    assert_eq!(
        picture.column([2, 38, 42, 58, 62, 78, 82]),
        ["blue", "blue", "red", "red", "green", "green", "light"]
    );
}

#[test]
fn a_line_is_a_crisp_staircase() {
    let picture = Picture::bare("q=minuteOfHour,:time,f00,:color&l=14.5&u=19.5");
    let red = |x| (0..100).filter(|&y| picture.at(x, y) == "red").count();
    let risers: Vec<_> = (0..95).map(red).filter(|&pixels| pixels != 1).collect();
    assert_eq!(risers, [21; 4]);
}

#[test]
fn each_axis_has_its_own_range_and_scale() {
    let link = "q=8,f00,:color,:area,9,0f0,:color,:area,3,:axis&u=10&u.3=99&scale.3=log&theme=dark";
    assert_eq!(Picture::bare(link).column([18, 22, 48, 52]), ["dark", "red", "red", "green"]);
}

#[test]
fn a_span_fills_the_height_unless_it_is_negligible() {
    assert_eq!(Picture::bare("-5,:vspan,f00,:color").column([1, 98]), ["red", "red"]);
    assert_eq!(Picture::bare("1e-13,:vspan,f00,:color").column([1, 98]), ["light", "light"]);
}

#[test]
fn the_layout_says_what_the_size_measures() {
    let size = |layout| Picture::of("1", &["-w", "500", "-h", "200", "--layout", layout]).0.size();
    let exact = |(width, height)| (width == 500, height == 200);
    let wanted = [(false, false), (true, true), (true, false), (false, true)];
    assert_eq!(["canvas", "image", "iw", "ih"].map(size).map(exact), wanted);
    assert_eq!(Picture::of("q=1&w=0&h=5000&only_graph", &[]).0.size(), (64, 1000));
}

#[test]
fn text_is_never_markup() {
    let glyphs = |text: &str| {
        let legend = format!("1,{text},:legend");
        stdout(&mut query("-", &legend, &["-a", "svg", "-t", text])).matches("<use ").count()
    };
    let text = r"<b>&lt;</b><br>\n%s\l";
    assert_eq!(glyphs(text), glyphs(&"x".repeat(text.len())));
    assert_eq!(glyphs("xx"), glyphs("x") + 2);
}

#[test]
fn extreme_values_and_sizes_are_drawn() {
    let values =
        "1e308,:stack,:dup,-1e308,:area,1e-320,1,:axis,Infinity,2,:axis,0,1000,:lw,4,:axis";
    for scale in ["linear", "log", "pow2", "sqrt"] {
        for rest in ["layout=iw&w=64&title=a+long+title&tz=UTC&tz=-05", "tick_labels=duration"] {
            assert!(Picture::of(&format!("q={values}&scale={scale}&{rest}"), &[]).0.size().1 > 300);
        }
    }
}

#[test]
fn a_legend_is_no_formula_in_a_spreadsheet() {
    let table = stdout(&mut query("-", "-1,2,=1+1,:legend", &["-a", "csv"]));
    assert_eq!(table.lines().next(), Some(r#""timestamp","-1.0","'=1+1""#));
}
