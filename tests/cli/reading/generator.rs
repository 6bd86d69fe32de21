//! Random files, as the commands that make them, and random questions about them.

use fastrand::Rng;

pub const SOURCE_TYPES: [&str; 7] =
    ["GAUGE", "COUNTER", "DERIVE", "DCOUNTER", "DDERIVE", "ABSOLUTE", "COMPUTE"];

/// A predictor brings the last four with it.
pub const FUNCTIONS: [&str; 10] = [
    "AVERAGE",
    "MIN",
    "MAX",
    "LAST",
    "HWPREDICT",
    "MHWPREDICT",
    "SEASONAL",
    "DEVSEASONAL",
    "DEVPREDICT",
    "FAILURES",
];

/// What may follow a value in a formula, and leaves one value.
const OPERATIONS: [&str; 12] = [
    "8,*",
    "-3,+",
    "s0,/",
    "DUP,-",
    "UN,0,s0,IF",
    "0,99,LIMIT",
    "ABS,SQRT",
    "SIN,RAD2DEG,FLOOR",
    "INF,MIN,NEGINF,MAXNAN",
    "UNKN,ADDNAN",
    "s0,7,3,SORT,POP,EXC,POP",
    "2,POW,s0,GE",
];

/// Shortly before Europe's and America's clocks change, and the end of 32-bit time.
const STARTS: [i64; 4] = [1_711_840_000, 1_699_160_000, 2_147_480_000, 400_000_000];

pub struct Sample {
    /// For rrdtool's pipe mode.
    pub making: Vec<String>,
    pub questions: Vec<String>,
}

pub fn sample(seed: u64) -> Sample {
    let random = &mut Rng::with_seed(seed);
    let (file, step) = (format!("{seed}.rrd"), pick(random, &[1, 7, 60, 300, 3600]));
    let start = pick(random, &STARTS) + random.i64(0..9000);
    // A formula needs a source before it.
    let kinds = (0..random.usize(1..6)).map(|n| pick(random, &SOURCE_TYPES[..6 + n.min(1)]));
    let kinds: Vec<_> = kinds.collect();
    let sources = kinds.iter().enumerate().map(|(n, kind)| source(random, n, kind, step));
    let sources = Vec::from_iter(sources).join(" ");
    let functions = Vec::from_iter((0..random.usize(1..5)).map(|_| pick(random, &FUNCTIONS[..6])));
    let archives = Vec::from_iter(functions.iter().map(|cf| archive(random, cf))).join(" ");

    let mut making = vec![format!("create {file} -b {start} -s {step} {sources} {archives}")];
    let mut time = start;
    for _ in 0..pick(random, &[0, 1, 40, 300]) {
        time += if random.u8(..30) == 0 { 9 * step } else { random.i64(1..=step * 3 / 2) };
        let inputs = kinds.iter().filter(|&&kind| kind != "COMPUTE");
        let inputs: String = inputs.map(|kind| input(random, kind, time - start)).collect();
        making.push(format!("update {file} {time}{inputs}"));
    }

    let header = pick(random, &["", " -n", " -h xsd", " --header=none", " --header dtd"]);
    let mut questions = vec![format!("dump {file}{header}")];
    questions.extend(["info", "last", "lastupdate", "first"].map(|word| format!("{word} {file}")));
    questions.push(format!("first --rraindex {} {file}", random.usize(..=functions.len())));
    for _ in 0..8 {
        let cf = if random.bool() { pick(random, &functions) } else { pick(random, &FUNCTIONS) };
        let end = time + step * random.i64(-90..20) + random.i64(..).rem_euclid(step);
        let (length, resolution) = (random.i64(0..200 * step), step * random.i64(1..13));
        let options = ["".to_owned(), format!(" -r {resolution}"), format!(" -ar{resolution}s")];
        let options = &options[random.usize(..options.len())];
        questions.push(format!("fetch {file} {cf} -e {end} --start end-{length}s{options}"));
    }
    Sample { making, questions }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn source(random: &mut Rng, index: usize, kind: &str, step: i64) -> String {
    let name = if index == 0 { "" } else { pick(random, &["", "_In", "-of_19_characters"]) };
    if kind == "COMPUTE" {
        let [first, second] = [(); 2].map(|()| pick(random, &OPERATIONS));
        return format!("DS:s{index}{name}:COMPUTE:s0,{first},{second}");
    }
    let limits = pick(random, &["U:U", "U:U", "0:U", "-0.5:1e9", "U:123456.789"]);
    format!("DS:s{index}{name}:{kind}:{}:{limits}", step * random.i64(2..12))
}

fn archive(random: &mut Rng, cf: &str) -> String {
    let rows = random.u32(1..80);
    if cf.ends_with("PREDICT") {
        let (alpha, beta, season) = (random.u8(1..99), random.u8(1..99), random.u32(4..25));
        return format!("RRA:{cf}:{}:0.{alpha:02}:0.0{beta:02}:{season}", rows + season);
    }
    format!("RRA:{cf}:0.{}:{}:{rows}", random.u8(..99), pick(random, &[1, 1, 2, 5, 12]))
}

/// With its colon.
fn input(random: &mut Rng, kind: &str, elapsed: i64) -> String {
    match kind {
        _ if random.u8(..15) == 0 => ":U".to_owned(),
        "COUNTER" => format!(":{}", (elapsed * 987_654 + random.i64(0..999)) % (1 << 32)),
        "DERIVE" => format!(":{}", random.i64(-99_999..99_999)),
        "DCOUNTER" => format!(":{}", elapsed as f64 * 1.5 + random.f64()),
        // Some lie halfway between two numbers of eleven digits.
        _ if random.u8(..4) == 0 => format!(":{}", f64::from(random.i16(..)) / 2048.0),
        _ => {
            format!(":{:.9}e{}", random.f64() * 11.0 - 1.0, pick(random, &[0, 0, 3, -7, 40, -50]))
        }
    }
}
