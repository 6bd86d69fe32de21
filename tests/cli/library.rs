//! The public API, held against the commands that say the same.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rrdgraph::{
    Cf, Color, Context, Data, Error, ErrorKind, Format, Graph, Limits, Look, Memory, Period, Plot,
    Query, Script, Series, Source, Unit,
};

const START: i64 = 1_712_100_000;
const LOAD: &str = "DEF:a=golden/rrd/sys.rrd:load:AVERAGE";

fn context() -> Context {
    rrdgraph_system::fuzzing::context()
}

fn ramp() -> Series {
    Series::regular(START + 60, 60, (1..=100).map(f64::from).collect::<Vec<_>>()).unwrap()
}

#[test]
fn the_stages_give_what_the_command_gives() {
    let arguments = [LOAD, "LINE:a#c00:Load", "PRINT:a:MAX:%.3lf"];
    let dataset = Script::parse(arguments, &context()).unwrap().load().unwrap();
    for (format, name) in [(Format::Png, "-aPNG"), (Format::Svg, "-aSVG"), (Format::Pdf, "-aPDF")] {
        let info = rrdgraph::graph(["-", name].iter().chain(&arguments), &context()).unwrap();
        let drawing = dataset.draw(format).unwrap();
        assert!(drawing.encode().unwrap() == info.image().unwrap(), "{name}");
        assert_eq!(Some(drawing.geometry()), info.geometry());
        assert_eq!(drawing.prints()[0].as_bytes(), info.prints().next().unwrap());
        assert_eq!(drawing.legend()[0].text(), "Load");
    }
}

#[test]
fn a_built_graph_is_the_one_that_its_command_draws() {
    let data = Data::file("golden/rrd/net.rrd", "in").cf(Cf::Maximum).times(8.0);
    let graph = Graph::new().look(Look::Classic).size(300, 90).title("In").lower_limit(0.0);
    let graph = graph.plot(Plot::area(data).color(0x00cc00).opacity(0.2).legend("Bits"));
    let command = "- -w300 -h90 -tIn -l0 DEF:a=golden/rrd/net.rrd:in:MAX CDEF:b=a,8,* \
                   AREA:b#00cc0033:Bits";
    let info = rrdgraph::graph(command.split_whitespace(), &context()).unwrap();
    assert!(graph.to_png(&context()).unwrap() == info.image().unwrap());
}

#[test]
fn series_in_memory_set_the_range_and_keep_their_values() {
    let graph = Graph::new().plot(Plot::line(ramp()).legend("Ramp")).statistics();
    let dataset = graph.build(&context()).unwrap().load().unwrap();
    let rows: Vec<_> = dataset.table().unwrap().rows().map(|(time, row)| (time, row[0])).collect();
    assert_eq!(rows, (1..=100).map(|n| (START + 60 * n, n as f64)).collect::<Vec<_>>());

    let drawing = dataset.draw(Format::Png).unwrap();
    assert_eq!((drawing.geometry().start, drawing.geometry().end), (START, START + 6000));
    let texts: Vec<_> = drawing.legend().iter().map(|entry| entry.text()).collect();
    assert_eq!(texts[4..], ["Ramp", "1.00", "50.50", "100.00", "100.00"]);
}

#[test]
fn typed_colours_periods_and_computed_series_are_those_of_a_command() {
    let port = |name| Data::file("golden/rrd/net.rrd", name);
    let plot =
        Plot::area(-(port("in") - port("out")) / 2.0).color("#06c8".parse::<Color>().unwrap());
    let graph = Graph::new()
        .timezone("Asia/Tokyo")
        .period(Period::Last(1, Unit::Month))
        .per(Unit::Day)
        .plot(plot);
    let command = "- -w640 -h200 --look=modern --timezone=Asia/Tokyo --period=2024-03 --per=day \
                   DEF:a=golden/rrd/net.rrd:in:AVERAGE:as=level \
                   DEF:b=golden/rrd/net.rrd:out:AVERAGE:as=level \
                   CDEF:c=b,a,-,2,/ AREA:c#0066cc88";
    let info = rrdgraph::graph(command.split_whitespace(), &context()).unwrap();
    assert!(graph.to_png(&context()).unwrap() == info.image().unwrap());
}

#[test]
fn a_range_may_begin_at_zero() {
    let graph =
        Graph::new().range(0..6000).plot(Plot::line(Series::regular(60, 60, [1.0; 100]).unwrap()));
    let geometry = graph.draw(Format::Png, &context()).unwrap().geometry();
    assert_eq!((geometry.start, geometry.end), (0, 6000));
}

#[test]
fn the_builders_extremes_are_those_of_an_automatic_graph() {
    let month = std::time::Duration::from_secs(30 * 86_400);
    let built = Graph::new()
        .last(month)
        .plot(Plot::line(Data::file("golden/rrd/net.rrd", "in")).legend("in"))
        .statistics();
    let automatic = Script::parse(["golden/rrd/net.rrd:in", "-s-30d"], &context()).unwrap();
    let [built, automatic] = [built.build(&context()).unwrap(), automatic].map(|script| {
        let drawing = script.load().unwrap().draw(Format::Png).unwrap();
        drawing
            .legend()
            .iter()
            .map(|entry| entry.text())
            .skip_while(|text| text != "in")
            .nth(3)
            .unwrap()
    });
    assert_eq!([built, automatic], ["7.41 M"; 2]);
}

#[test]
fn a_legend_stays_text() {
    for text in [
        r"a:b",
        r"k=v",
        r"ends\",
        r"C:\temp\l",
        r"a\:b",
        "STACK",
        "100%",
        "#f00",
        "a<br>b",
        &"long ".repeat(60)[1..299],
    ] {
        let graph = Graph::new().plot(Plot::line(ramp()).legend(text));
        let drawing = graph.draw(Format::Png, &context()).unwrap();
        assert_eq!(drawing.legend()[0].text(), text);
    }
}

#[test]
fn a_source_answers_before_the_files() {
    struct Steps;
    impl Source for Steps {
        fn series(&self, query: &Query) -> rrdgraph::Result<Option<Series>> {
            match query.file {
                "steps" => Series::new(&[START + 120, START + 60], [5.0, 3.0]).map(Some),
                "secret.rrd" => Err(Error::new("not for you").of_kind(ErrorKind::NotFound)),
                _ => Ok(None),
            }
        }
    }
    let context = context().with_source(Steps).with_source(Memory::new().with("m", "ramp", ramp()));
    let maximum = |def: &str| {
        let dataset = Script::parse([def, "PRINT:a:MAX:%.0lf", "-w2000"], &context)?.load()?;
        Ok::<_, Error>(dataset.prints().concat())
    };
    assert_eq!(maximum("DEF:a=steps:any:AVERAGE").unwrap(), "5");
    assert_eq!(maximum("DEF:a=m:ramp:MAX").unwrap(), "100");
    assert_eq!(maximum(LOAD).unwrap(), "3");
    assert_eq!(maximum("DEF:a=secret.rrd:a:MAX").unwrap_err().to_string(), "not for you");
    assert_eq!(maximum("DEF:a=m:rmap:MAX").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn the_manual_quotes_the_examples() {
    let read = |path: &str| std::fs::read_to_string(crate::sandbox::repository(path)).unwrap();
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let examples =
        ["vectors", "traffic", "source", "golden"].map(|name| read(&format!("examples/{name}.rs")));
    let page = read("docs/library.md");
    let quoting = page.split("## Errors").next().unwrap();
    let blocks: Vec<_> =
        quoting.split("```rust").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert_eq!(blocks.len(), 5);
    for block in blocks {
        assert!(squeezed(&examples.concat()).contains(&squeezed(block)), "{block}");
    }
}

#[test]
fn errors_have_their_kind() {
    for (arguments, kind) in [
        ("- LINE:nothing", ErrorKind::Usage),
        ("- DEF:a=nowhere.rrd:a:MAX", ErrorKind::NotFound),
        ("- DEF:a=golden/rrd/sys.rrd:nothing:AVERAGE", ErrorKind::NotFound),
        ("- -w30000 -h30000 HRULE:1", ErrorKind::Limit),
        ("- DEF:a=LICENSE:a:MAX", ErrorKind::Input),
        ("/dev/full HRULE:1", ErrorKind::Io),
    ] {
        let error = rrdgraph::graph(arguments.split(' '), &context()).unwrap_err();
        assert_eq!(error.kind(), kind, "{arguments}: {error}");
    }
    assert_eq!(Series::new(&[1, 2], [1.0]).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_command_stops_at_whichever_check_finds_it_cancelled() {
    let run = |checks_allowed: usize| {
        let checks = Arc::new(AtomicUsize::new(0));
        let counter = checks.clone();
        let limits =
            Limits::default().stop_when(move || counter.fetch_add(1, Relaxed) >= checks_allowed);
        let arguments = ["-", LOAD, "CDEF:b=a,3600,TREND", "AREA:b#0c0", "LINE:a#c00"];
        let drawn = rrdgraph::graph(arguments, &context().with_limits(limits));
        (drawn.map(drop).map_err(|error| error.kind()), checks.load(Relaxed))
    };
    let (drawn, checks) = run(usize::MAX);
    assert!(drawn.is_ok() && checks >= 4, "reading, computing, layout and painting each check");
    for allowed in 0..checks {
        assert_eq!(run(allowed).0, Err(ErrorKind::Limit), "after {allowed} checks");
    }
}
