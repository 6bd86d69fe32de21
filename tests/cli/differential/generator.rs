//! Ordinary `graphv` and `xport` commands over the sample RRDs.
//!
//! They keep clear of the defects of rrdtool 1.7.2 that rrdgraph does not share, each where noted.

use fastrand::Rng;

const LAST_UPDATE: i64 = 1_712_147_400;

/// In these lists, `|` separates the choices.
const SOURCES: &str = "net.rrd:in:AVERAGE|net.rrd:out:MAX|net.rrd:in:MIN|net.rrd:out:LAST|\
    sys.rrd:user:AVERAGE|sys.rrd:load:AVERAGE|sys.rrd:temp:MAX|sys.rrd:mem:AVERAGE|\
    seasonal.rrd:value:AVERAGE|hw.rrd:value:HWPREDICT|hw.rrd:value:FAILURES|edge.rrd:zero:AVERAGE|\
    edge.rrd:const:AVERAGE|edge.rrd:none:AVERAGE|edge.rrd:neg:AVERAGE|edge.rrd:huge:AVERAGE|\
    edge.rrd:spike:AVERAGE|edge.rrd:sparse:AVERAGE|edge.rrd:decades:AVERAGE|edge.rrd:narrow:AVERAGE";
const OPTIONS: &str = "-t 'Traffic on eth0'|-v 'bits per second'|-W example|-l 0|-u 100|-l -5 -u 50 -r|\
    -l 0 -u 1e6 -r --allow-shrink|-A|-J|-M|-Y|-E|-N|-g|-j|-D|-F|-b 1024|-X 0|-X 3|-L 9|-o|\
    -o --units=si|-y none|-x none|-x HOUR:6:DAY:1:DAY:1:86400:%a|--right-axis 8:0|\
    --right-axis 1.8:32 --right-axis-label F|--left-axis-format %.1lf|--legend-position=north|\
    --legend-position=west|--legend-position=east|--legend-direction=bottomup|--dynamic-labels|\
    --border 0|-n DEFAULT:10:|-n TITLE:14:|-n LEGEND:7:|-n AXIS:6:|-m 2|-T 60|-R light|-R mono|-G mono|-m 1.5|-a SVG|\
    --disable-rrdtool-tag|-f '<img src=%s width=%lu height=%lu>'";
const NUMBERS: &str = "0|1|-1|2|8|0.5|100|1024|1e6|0.001";
/// These cannot make an infinity of what the samples hold. rrdtool misplaces one when it sorts.
const TAME: &str = "X,N,*|X,X,+|X,X,-|X,X,ADDNAN|X,UN,N,X,IF|X,X,MAX|X,N,MINNAN|X,X,MAXNAN|\
    X,0,1000,LIMIT|X,N,GT,X,UNKN,IF|X,X,LE|X,X,NE|X,ABS,SQRT|X,FLOOR|X,CEIL|X,7,%|X,ATAN|X,N,ATAN2|\
    X,X,X,3,AVG|X,X,N,3,SORT,POP,EXC,POP|X,X,X,3,MEDIAN|X,X,X,3,STDEV|X,X,2,SMAX|X,X,2,COPY,+,+,+|\
    X,X,2,REV,-|X,N,2,INDEX,+,+|X,PREV,ADDNAN|X,STEPWIDTH,*|X,COUNT,+|X,POP,TIME|X,POP,LTIME,86400,%|\
    NEWDAY,X,0,IF|NEWMONTH,X,0,IF";
const WILD: &str = "X,X,/|X,LOG|X,UN,INF,UNKN,IF|X,N,LT,NEGINF,X,IF|X,2,POW";
const FUNCTIONS: &str = "AVERAGE|STDEV|TOTAL|LSLSLOPE|LSLINT|LSLCORREL";
const TIMED_FUNCTIONS: &str = "MAXIMUM|MINIMUM|FIRST|LAST";
const FORMATS: &str = "%lf|%6.2lf|%.0lf%%|%8.3le|%lg|%6.2lf %s|Max\\: %5.1lf%sB/s|%-9.4lf|%+.1lf";
const LEGENDS: &str =
    "In|Outbound traffic|a|Load (5 min)  |Größe|Used\\: |a rather long legend that goes on";
const ENDINGS: &str = "||||\\l|\\n|\\r|\\c|\\j|\\g|\\t|\\s";

/// Where the command with this seed draws, if it does.
pub fn file(seed: u64) -> String {
    format!("{seed}.png")
}

pub fn command(seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), ..Generator::default() };
    if generator.one_in(3) {
        generator.xport()
    } else {
        generator.graph(&file(seed))
    }
    generator.words.join(" ")
}

#[derive(Default)]
struct Generator {
    random: Rng,
    words: Vec<String>,
    /// The series are `s0`, `s1` and so on. Whether each is sure to be finite or unknown.
    tame: Vec<bool>,
    values: usize,
}

impl Generator {
    fn one_in(&mut self, n: u32) -> bool {
        self.random.u32(..n) == 0
    }

    fn pick(&mut self, choices: &'static str) -> &'static str {
        self.random.choice(choices.split('|').collect::<Vec<_>>()).unwrap()
    }

    fn add(&mut self, words: impl Into<String>) {
        self.words.push(words.into());
    }

    fn repeat(&mut self, times: std::ops::RangeInclusive<u32>, mut part: impl FnMut(&mut Self)) {
        (0..self.random.u32(times)).for_each(|_| part(self));
    }

    fn graph(&mut self, file: &str) {
        let (width, height) = (self.random.u32(200..900), self.random.u32(150..250));
        self.add(format!("graphv {file} -w {width} -h {height}"));
        let mut options: Vec<_> = OPTIONS.split('|').collect();
        self.random.shuffle(&mut options);
        self.repeat(0..=4, |g| g.add(options.pop().unwrap()));
        self.data();
        if self.one_in(8) {
            let (series, seconds) = (self.series(), self.random.i32(-7200..86400));
            self.add(format!("SHIFT:{series}:{seconds}"));
        }
        self.repeat(0..=1, |g| g.print("PRINT"));
        self.repeat(0..=6, Self::drawn);
        self.print("PRINT");
    }

    /// With a PRINT, rrdtool's JSON is not valid.
    fn xport(&mut self) {
        let (form, rows) = (self.pick("|-t|--enumds|--json|--json -t"), self.random.u32(10..200));
        self.add(format!("xport {form} -m {rows}"));
        self.data();
        self.repeat(1..=3, |g| {
            let (series, legend) = (g.series(), g.pick(LEGENDS));
            g.add(format!("'XPORT:{series}:{legend}'"));
        });
        if !form.contains("json") {
            self.repeat(0..=2, |g| g.print("PRINT"));
        }
    }

    fn data(&mut self) {
        let end =
            LAST_UPDATE + self.pick("0|0|296|-3600|-40000|-260000|7200").parse::<i64>().unwrap();
        let end = end - if self.one_in(2) { self.random.i64(0..3600) } else { 0 };
        let length = match self.pick("|1h|4h|1d|1d|33h|2d|1w|9d|1month|1y") {
            "" => format!("{}s", self.random.u32(600..500_000)),
            length => length.to_owned(),
        };
        self.add(format!("-e {end} -s end-{length}"));
        if self.one_in(6) {
            let step = self.pick("60|300|600|1800|3600|7200");
            self.add(format!("--step {step}"));
        }
        self.repeat(1..=3, Self::def);
        self.repeat(0..=3, Self::cdef);
    }

    /// rrdtool takes a missing `reduce=` for AVERAGE when it looks for a DEF to share rows with.
    fn def(&mut self) {
        let source = self.pick(SOURCES);
        let setting = self.pick("||||||:step=1800|:step=7200|:reduce=MAX|:step=3600:reduce=MIN");
        self.add(format!("DEF:s{}=rrd/{source}{setting}", self.tame.len()));
        self.tame.push(true);
    }

    fn cdef(&mut self) {
        let tame = !self.one_in(5);
        let pattern = self.pick(if tame { TAME } else { WILD });
        let token = |token| match token {
            "X" => self.tame_series(),
            "N" => self.pick(NUMBERS).to_owned(),
            _ => token.to_owned(),
        };
        let expression = pattern.split(',').map(token).collect::<Vec<String>>().join(",");
        self.add(format!("CDEF:s{}={expression}", self.tame.len()));
        self.tame.push(tame);
    }

    fn series(&mut self) -> String {
        format!("s{}", self.random.usize(..self.tame.len()))
    }

    fn tame_series(&mut self) -> String {
        let tame: Vec<_> = (0..self.tame.len()).filter(|&index| self.tame[index]).collect();
        format!("s{}", self.random.choice(tame).unwrap())
    }

    fn vdef(&mut self) -> String {
        let definition = match self.random.u32(..5) {
            0 => format!("{},{},PERCENT", self.tame_series(), self.pick("0|50|95|99.9|100")),
            1 | 2 => format!("{},{}", self.series(), self.pick(FUNCTIONS)),
            _ => format!("{},{}", self.series(), self.pick(TIMED_FUNCTIONS)),
        };
        self.values += 1;
        self.add(format!("VDEF:v{}={definition}", self.values));
        format!("v{}", self.values)
    }

    fn print(&mut self, kind: &str) {
        let ending = if kind == "GPRINT" { self.pick(ENDINGS) } else { "" };
        let format = self.pick(FORMATS);
        let fields = match self.random.u32(..7) {
            0..3 => {
                format!("{}:{}:{format}{ending}", self.series(), self.pick("AVERAGE|MIN|MAX|LAST"))
            }
            3 if self.words[0].starts_with("graphv") => {
                format!("{}:%a %F %H\\:%M %Z{ending}:strftime", self.vdef())
            }
            _ => format!("{}:{format}{ending}", self.vdef()),
        };
        self.add(format!("'{kind}:{fields}'"));
    }

    fn drawn(&mut self) {
        let (series, color) = (self.series(), format!("#{:06x}", self.random.u32(..1 << 24)));
        let color = color + self.pick("|||80");
        let legend = format!("{}{}", self.pick(LEGENDS), self.pick(ENDINGS));
        let legend = if self.one_in(5) { "" } else { &legend };
        let element = match self.random.u32(..14) {
            0..6 => {
                let kind = self.pick("LINE|LINE1|LINE2|AREA|AREA");
                format!("{kind}:{series}{color}:{legend}{}", self.pick("|||:STACK|:skipscale"))
            }
            6..9 => return self.print("GPRINT"),
            9 => format!("COMMENT:Note {legend}"),
            10 => format!("HRULE:{}{color}:{legend}", self.pick(NUMBERS)),
            11 => format!("VRULE:{}{color}:{legend}", LAST_UPDATE - self.random.i64(0..200_000)),
            12 => format!("TICK:{series}{color}:0.1:{legend}"),
            _ => format!("TEXTALIGN:{}", self.pick("left|right|center|justified")),
        };
        self.add(format!("'{element}'"));
    }
}
