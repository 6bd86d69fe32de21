//! A script that is printed and read again is the same script.

use rrdgraph_base::time::Clock;

use super::{parse, words};
use crate::script::{Command, Defaults, Options, Script};

/// Texts that look like keys, flags, codes or separators.
const TEXTS: [&str; 14] = [
    "Load",
    "a\\:b",
    "x=1",
    "STACK",
    "dashes",
    "two words",
    "end\\l",
    "50%",
    "é\\t€",
    " ",
    "#fff",
    "a<br>b",
    "legend=x",
    "-w",
];

/// `@` stands for a text, and `$` for a number.
#[rustfmt::skip]
const OPTIONS: [&str; 44] = [
    "-s|-3d", "-s|1700000000", "-s|end-90min", "-e|now-1h", "-e|20240401", "--period|last month", "--period|2024-03",
    "--timezone|+02:00", "--now|1712000000", "-S|600", "--per|day", "-Z", "-t|@", "-v|@", "-W|@", "--verbatim-title|@",
    "-w|640", "-h|99", "-m|1.5", "-l|$", "-u|$", "-r", "-A", "-b|1024", "-X|3", "-y|5:2", "-y|none", "-x|none",
    "-x|HOUR:1:DAY:1:DAY:1:0:%a", "--right-axis|auto", "--right-axis|2:$", "--left-axis-format|%.1lf", "-c|BACK#12345678",
    "-n|TITLE:12:DejaVu Serif", "-n|AXIS:0:", "--look|modern", "--theme|dark", "--like|debian12", "-a|SVG", "-P",
    "--legend-position|east", "--grid-dash|2:3", "--csv-dates|dmy", "-G|mono",
];

#[rustfmt::skip]
const ELEMENTS: [&str; 27] = [
    "DEF:N=x.csv:kWh:AVERAGE:as=reading:scale=1m:drop-above=2.5G:earlier=1mo:reduce=INCREASE",
    "DEF:N=x.rrd:in:MAX:step=600:start=end-2d:reduce=AVERAGE", "DEF:vname=N:rrd=c\\:/x=1.rrd:ds=a=b:cf=LAST:daemon=host",
    "CDEF:N=a,$,*,UN,0,a,IF", "CDEF:N=v,2,/", "VDEF:N=a,95,PERCENT", "SHIFT:a:3600", "SHIFT:a:v", "LINE:a", "LINE2:a#c00:legend=@",
    "LINE0.5:$#0c08:legend=@:dashes=1,2:dash-offset=3:yaxis=2", "AREA:a#00c#fff0:legend=@:gradheight=9:STACK", "AREA:v#123:skipscale",
    "STACK:a#321:legend=@", "TICK:a#f00:0.2:legend=@", "HRULE:$#000:legend=@:dashes", "VRULE:v#000", "PRINT:v:%.2lf", "GPRINT:a:MAX:%5.1lf %s\\l",
    "GPRINT:v:%F:strftime", "COMMENT:legend=@", "COMMENT:verbatim=@", "LINE:a#000:verbatim=@", "TEXTALIGN:right", "CELL:v:heading=@",
    "CELL:v:Peak:bit/s:prefixes=none", "XPORT:a:legend=@",
];

fn command(random: &mut fastrand::Rng) -> Vec<String> {
    let filled = |pattern: &str, random: &mut fastrand::Rng| {
        let number: f64 =
            format!("{}e{}", random.i32(-99_999..99_999), random.i32(-12..9)).parse().unwrap();
        pattern.replace('$', &number.to_string()).replace('@', random.choice(TEXTS).unwrap())
    };
    let mut words = Vec::from(
        ["out.png", "DEF:a=x.rrd:in:AVERAGE", "VDEF:v=a,MAXIMUM", "LINE:a#000"].map(String::from),
    );
    for _ in 0..random.usize(..8) {
        let option = filled(random.choice(OPTIONS).unwrap(), random);
        words.extend(option.split('|').map(String::from));
    }
    for number in 0..random.usize(..8) {
        let element = random.choice(ELEMENTS).unwrap().replacen(":N=", &format!(":n{number}="), 1);
        words.push(filled(&element.replace("vname=N", &format!("vname=n{number}")), random));
    }
    words
}

/// All of it but how it was typed.
fn meaning(script: &Script) -> String {
    format!(
        "{:#?}",
        (
            &script.output,
            &script.options,
            script.span,
            &script.elements,
            &script.series_names,
            &script.value_names
        )
    )
}

#[test]
fn printing_and_parsing_gives_the_same_script() {
    let defaults = Defaults::new(Clock::at(1_712_147_696));
    let mut checked = 0;
    for seed in 0..1500 {
        let typed = command(&mut fastrand::Rng::with_seed(seed));
        let Ok(script) = parse(Command::Graph, &typed, &defaults) else { continue };
        let printed = words(&script, &Options::default());
        let again = parse(Command::Graph, &printed, &defaults)
            .unwrap_or_else(|error| panic!("{printed:?}: {error}"));
        let [before, after] = [&script, &again].map(meaning);
        let difference = before.lines().zip(after.lines()).find(|(before, after)| before != after);
        assert_eq!(difference, None, "{typed:?} is printed as {printed:?}");
        checked += 1;
    }
    assert!(checked > 1000, "only {checked} of the commands were sound");
}
