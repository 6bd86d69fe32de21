//! Names, the first weekday and the decimal mark, beside the installed rrdtool's.

use std::process::Command;

use rrdgraph_compare::Picture;

use crate::sandbox::load_picture;
use tempfile::TempDir;

use crate::sandbox::PROGRAM;

/// A folder with one compiled locale, and an RRD of February and March 2024.
struct Bench {
    folder: TempDir,
}

impl Bench {
    fn new(language: &str, charset: &str) -> Self {
        let bench = Self { folder: TempDir::new().unwrap() };
        let target = format!("./{language}.{charset}");
        bench.run("localedef", &[], &["-i", language, "-f", charset, &target]);
        let create =
            "create x.rrd -b 1706745600 -s 3600 DS:x:GAUGE:99999:U:U RRA:AVERAGE:0.5:1:2000";
        bench.run("rrdtool", &[], &words(create));
        let days = (1..=60)
            .map(|day| format!("{}:{}", 1_706_745_600 + day * 86_400, f64::from(day) / 32.0));
        bench.run(
            "rrdtool",
            &[],
            &words(&format!("update x.rrd {}", Vec::from_iter(days).join(" "))),
        );
        bench
    }

    fn run(&self, program: &str, settings: &[(&str, &str)], args: &[&str]) -> Vec<u8> {
        let output = Command::new(program)
            .args(args)
            .current_dir(&self.folder)
            .env_clear()
            .envs([("PATH", "/usr/bin:/bin"), ("TZ", "UTC")])
            .env("LOCPATH", self.folder.path())
            .envs(settings.iter().copied())
            .output()
            .unwrap_or_else(|error| panic!("{program}: {error}"));
        assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// What both programs print, which must be the same bytes.
    fn printed(&self, settings: &[(&str, &str)], command: &str) -> String {
        let [ours, theirs] =
            [PROGRAM, "rrdtool"].map(|program| self.run(program, settings, &words(command)));
        let text = String::from_utf8_lossy(&ours).into_owned();
        assert!(ours == theirs, "{settings:?}\n{text}\n{}", String::from_utf8_lossy(&theirs));
        text
    }

    fn picture(&self, program: &str, locale: &str, options: &str) -> Picture {
        let command = format!("graph out.png --disable-rrdtool-tag {MARCH} {options} {DRAWN}");
        self.run(program, &[("LANG", locale)], &words(&command));
        load_picture(self.folder.path().join("out.png"))
    }

    fn assert_same_picture(&self, locale: &str, options: &str) {
        let ours = self.picture(PROGRAM, locale, options);
        assert!(ours == self.picture("rrdtool", locale, options), "{locale} {options}");
    }
}

fn words(command: &str) -> Vec<&str> {
    command.split_whitespace().collect()
}

const MARCH: &str = "-s 1709251200 -e 1711756800 DEF:x=x.rrd:x:AVERAGE VDEF:top=x,MAXIMUM";
const DRAWN: &str = "LINE:x#00f GPRINT:top:%.2lf";

/// Prints the peak, its month and the first weekday, and then every other kind of text.
fn report(format: &str) -> String {
    format!(
        "graphv out.png {MARCH} CDEF:new=x,POP,NEWWEEK VDEF:week=new,MAXIMUM {DRAWN}
         PRINT:top:%.2lf PRINT:top:%B:strftime PRINT:week:%A:strftime
         PRINT:top:%.3S:valstrfduration PRINT:top:%#10.0le%s PRINT:top:{format}:strftime"
    )
}

fn assert_follows(language: &str, charset: &str, expected: [&str; 3], week_format: &str) {
    let (bench, locale) = (Bench::new(language, charset), format!("{language}.{charset}"));
    let settings = [("LANG", locale.as_str())];
    for format in
        ["%a|%b|%^A|%12B|%p|%P", "%c|%x|%X|%r", "%OB|%Ob|%Od|%OH", "%Ec|%Ex|%EX|%EY|%EC|%Ey"]
    {
        let text = bench.printed(&settings, &report(format));
        assert_eq!(
            Vec::from_iter(text.lines().take(3).filter_map(|line| line.split('"').nth(1))),
            expected
        );
    }
    for format in ["", "--json", "--showtime"] {
        bench.printed(&settings, &format!("xport {format} -m 10 {MARCH} XPORT:x"));
    }
    bench.assert_same_picture(&locale, &format!("--week-fmt {week_format} --right-axis 0.1:0"));
}

#[test]
#[ignore = "needs rrdtool and locales"]
fn german() {
    assert_follows("de_DE", "UTF-8", ["1,81", "März", "Montag"], "%a_%d_%b");
}

#[test]
#[ignore = "needs rrdtool and locales"]
fn german_in_latin_1() {
    assert_follows("de_DE", "ISO-8859-1", ["1,81", "M\u{FFFD}rz", "Montag"], "%B");
}

#[test]
#[ignore = "needs rrdtool and locales"]
fn french() {
    assert_follows("fr_FR", "UTF-8", ["1,81", "mars", "lundi"], "%a_%d_%b");
}

#[test]
#[ignore = "needs rrdtool and locales"]
fn american() {
    assert_follows("en_US", "UTF-8", ["1.81", "March", "Sunday"], "%x");
}

#[test]
#[ignore = "needs rrdtool and locales"]
fn russian() {
    assert_follows("ru_RU", "UTF-8", ["1,81", "марта", "Понедельник"], "%a_%d_%b");
}

/// Its names are left out of the picture, where they would depend on the installed fonts.
#[test]
#[ignore = "needs rrdtool and locales"]
fn japanese() {
    assert_follows("ja_JP", "UTF-8", ["1.81", "3月", "日曜日"], "%d");
}

#[test]
#[ignore = "needs rrdtool and locales"]
fn the_variables_rank_as_in_rrdtool() {
    const GERMAN: &str = "de_DE.UTF-8";
    let bench = Bench::new("de_DE", "UTF-8");
    for (settings, number, month) in [
        (&[("LC_TIME", GERMAN)][..], "1.81", "März"),
        (&[("LC_NUMERIC", GERMAN)], "1,81", "March"),
        (&[("LANG", GERMAN), ("LC_NUMERIC", "C"), ("LC_ALL", "")], "1.81", "März"),
        (&[("LC_ALL", GERMAN), ("LC_TIME", "C")], "1,81", "März"),
        (&[("LANG", "en_EN.UTF-8")], "1.81", "March"),
        (&[("LANG", GERMAN), ("LC_PAPER", "en_EN.UTF-8")], "1.81", "March"),
    ] {
        let text = bench.printed(settings, &report("%c"));
        assert!(
            text.starts_with(&format!("print[0] = \"{number}\"\nprint[1] = \"{month}\"")),
            "{text}"
        );
    }
}

/// Draws the same words in two character sets, whose names of months must not differ either.
fn assert_draws_as_in_utf8(language: &str, charset: &str, title: &str) {
    let draw = |charset: &str| {
        let script = format!(
            r#"title=$(echo {title} | iconv -f UTF-8 -t {charset})
               LC_ALL={language}.{charset} "$0" graph - {MARCH} -s end-1w -t "$title" {DRAWN}"#
        );
        Bench::new(language, charset).run("sh", &[], &["-ec", &script, PROGRAM])
    };
    assert!(draw(charset) == draw("UTF-8"));
}

#[test]
#[ignore = "needs rrdtool and locales"]
fn text_is_in_the_locales_character_set() {
    assert_draws_as_in_utf8("ru_RU", "KOI8-R", "Нагрузка");
    assert_draws_as_in_utf8("pl_PL", "ISO-8859-2", "Obciążenie");
}
