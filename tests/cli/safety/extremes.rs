//! Any data draws, and any option draws or is refused.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rrdgraph::ErrorKind::{Io, Limit, Usage};
use rrdgraph::{Context, Info, Value};

/// `{}` stands for a number.
const OPTIONS: &str = "-u{} -l{} -r -o -A -J -M -Y -E -N -D -j -Gmono --allow-shrink --units=si \
    -y{}:{} -X{} -L{} -T{} -S{} -w{} -h{} -m{} -s{} -e{} --border={} --grid-dash={}:{} \
    -nDEFAULT:{}: -nAXIS:{}: --right-axis={}:{} --right-axis=auto --right-upper-limit={} \
    --right-lower-limit={} --vertical-label-angle={} --legend-position=west --dynamic-labels \
    --left-axis-formatter=timestamp --left-axis-formatter=duration -xHOUR:{}:WEEK:{}:YEAR:{}:{}:%c \
    LINE{}:a#f00:b LINE:a#f00:dashes={},{}:dash-offset={} AREA:{}#0f0::STACK LINE:{}#00f:yaxis=2 \
    AREA:a#f00#00f:gradheight={} TICK:a#f00:{} HRULE:{}#000:c VRULE:{}#000:d SHIFT:a:{} \
    DEF:b=golden/rrd/odd.rrd:a:MAX:step={} PRINT:a:MAX:%{}.{}lf";
const NUMBERS: &str = "0 1 -1 2 10 0.5 1e-9 1e-300 5e-324 1e15 1e308 -1e308 inf -inf nan \
    2147483648 -2147483649 9223372036854775807 -9223372036854775808";

static CONTEXT: LazyLock<Context> = LazyLock::new(rrdgraph_system::fuzzing::context);

fn one_of(words: &'static str) -> impl Strategy<Value = &'static str> {
    select(words.split_whitespace().collect::<Vec<_>>())
}

fn extreme_option() -> impl Strategy<Value = String> {
    (one_of(OPTIONS), prop::array::uniform4(one_of(NUMBERS))).prop_map(|(option, numbers)| {
        numbers.iter().fold(option.to_owned(), |option, number| option.replacen("{}", number, 1))
    })
}

/// An RPN token for any double.
fn value() -> impl Strategy<Value = String> {
    let edges = "0 1 -1 1e-310 1.7e308 -1.7e308 1.0000000000000002 INF NEGINF UNKN";
    let finite = prop::num::f64::NORMAL | prop::num::f64::POSITIVE | prop::num::f64::NEGATIVE;
    prop_oneof![one_of(edges).prop_map(str::to_owned), finite.prop_map(|v| format!("{v:.9e}"))]
}

/// A small graph of a series `a` that runs through three values again and again.
fn graph(format: &str, [x, y, z]: [&str; 3], more: &[impl AsRef<str>]) -> rrdgraph::Result<Info> {
    let line = format!(
        "- -a{format} -w60 -h40 -s-1h -vUp DEF:r=golden/rrd/net.rrd:in:AVERAGE \
         CDEF:a=r,POP,COUNT,3,%,0,EQ,{x},COUNT,3,%,1,EQ,{y},{z},IF,IF AREA:a#0c08:A LINE:a#00f"
    );
    rrdgraph::graph(line.split(' ').chain(more.iter().map(AsRef::as_ref)), &CONTEXT)
}

/// The picture is whole, and a vector one has only numbers for coordinates.
fn assert_sound(info: &Info, format: &str) {
    let image = info.image().unwrap();
    match format {
        "PNG" => {
            png::Decoder::new(std::io::Cursor::new(image)).read_info().unwrap().finish().unwrap()
        }
        "SVG" => {
            let tree = roxmltree::Document::parse(str::from_utf8(image).unwrap()).unwrap();
            let mut paths = tree.descendants().filter_map(|node| node.attribute("d"));
            assert!(paths.all(|path| !path.contains("NaN") && !path.contains("inf")));
        }
        _ => assert!(image.trim_ascii_end().ends_with(b"%%EOF")),
    }
}

/// Otherwise refusing everything would pass for safety.
#[test]
fn every_option_draws_with_an_ordinary_number() {
    for option in OPTIONS.split_whitespace() {
        let number = match option {
            "-s{}" | "-e{}" => "1712147000",
            "-m{}" => "2",
            _ => "12",
        };
        let drawn = graph("PNG", ["3", "2", "1"], &[option.replace("{}", number)]);
        assert_sound(&drawn.unwrap_or_else(|error| panic!("{option}: {error}")), "PNG");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: ProptestConfig::default().cases * 2,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_data_draws(
        format in one_of("PNG SVG PDF EPS"),
        values in prop::array::uniform3(value()),
        more in prop::collection::vec(
            one_of("-o -A -J -M -Y -E -b1024 --right-axis=2:1 AREA:a#f00#00f::STACK TICK:a#f00:1"),
            0..4,
        ),
    ) {
        let info = graph(format, values.each_ref().map(String::as_str), &more)?;
        assert_sound(&info, format);
        let ends = ["value_min", "value_max"].map(|key| info.get(key));
        prop_assert!(matches!(ends, [Some(Value::Real(low)), Some(Value::Real(high))] if low < high));
    }

    #[test]
    fn any_option_draws_or_is_refused(
        format in one_of("PNG SVG PDF EPS"),
        options in prop::collection::vec(extreme_option(), 1..4),
    ) {
        match graph(format, ["3", "-2", "INF"], &options) {
            Ok(info) => assert_sound(&info, format),
            Err(error) => {
                prop_assert!(matches!(error.kind(), Usage | Limit | Io), "{:?}", error);
                prop_assert_ne!(format!("{:#}", error), "");
            }
        }
    }
}
