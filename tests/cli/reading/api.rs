//! `rrdgraph::reading`.

use std::io;
use std::path::Path;

use rrdgraph::reading::{self, Cf, Rrd, XmlHeader};
use rrdgraph::{Context, ErrorKind, Limits, Value};

use super::*;
use crate::sandbox::repository;

fn context() -> Context {
    Context::from_variables(|name| (name == "TZ").then(|| "UTC".to_owned()))
}

#[test]
fn a_path_and_bytes_give_the_same_typed_values() {
    let (sandbox, context) = (small_file(), context());
    let bytes = sandbox.read("a.rrd");
    for rrd in [Rrd::at(sandbox.path("a.rrd"), &context), Rrd::in_memory(&bytes, "a", &context)] {
        assert_eq!((rrd.last(), rrd.first(1)), (Ok(END), Ok(END - 1800)));
        assert_eq!(rrd.info().unwrap().get("rra[1].rows"), Some(&Value::Integer(3)));
        assert_eq!(rrd.summary().unwrap().archives[1].step, 900);
        assert_eq!(rrd.last_update().unwrap().inputs[1].0, "s1");

        let fetch = rrd.fetch(Cf::Average, END - 1800..=END, 900).unwrap();
        let rows = "[(1712146500, [30.0, -30.0]), (1712147400, [15.0, -15.0]), \
                    (1712148300, [NaN, NaN])]";
        assert_eq!(format!("{:?}", Vec::from_iter(fetch.rows())), rows);
        assert_eq!((fetch.step, fetch.names), (900, vec!["s0".to_owned(), "s1".to_owned()]));

        let mut xml = Vec::new();
        rrd.dump(XmlHeader::Xsd, &mut xml).unwrap();
        assert_eq!(text(&xml), printed(&sandbox, "rrdgraph dump a.rrd --header xsd"));
    }
}

#[test]
fn the_functions_take_the_commands_arguments() {
    let (sandbox, context) = (small_file(), context());
    let [file, xml] = ["a.rrd", "a.xml"].map(|name| sandbox.path(name).display().to_string());
    assert_eq!(reading::last([&file], &context), Ok(END));
    assert_eq!(reading::first([&file, "--rraindex=1"], &context), Ok(END - 1800));
    assert_eq!(reading::lastupdate([&file], &context).unwrap().time, END);
    assert_eq!(reading::info([&file], &context).unwrap().get("step"), Some(&Value::Integer(300)));
    assert_eq!(reading::list([&file], &context).unwrap(), [Path::new("a.rrd")]);
    let arguments = [&file, "AVERAGE", "-e", "1712147399", "-s", "end-10m", "-ar5m"];
    assert_eq!(reading::fetch(arguments, &context).unwrap().values[..2], [15.0, -15.0]);
    reading::dump([&file, &xml, "-n"], &context, io::sink()).unwrap();
    assert_eq!(text(&sandbox.read("a.xml")), printed(&sandbox, "rrdgraph dump -n a.rrd"));
}

#[test]
fn a_failure_has_its_kind() {
    let (sandbox, context) = (small_file(), context());
    let rrd = Rrd::at(sandbox.path("a.rrd"), &context);
    let absent = format!("unix:{}", sandbox.path("absent").display());
    let failures = [
        (Rrd::at(sandbox.path("none.rrd"), &context).last().err(), ErrorKind::NotFound),
        (Rrd::in_memory(b"RRD", "cut", &context).last().err(), ErrorKind::Input),
        (rrd.first(2).err(), ErrorKind::NotFound),
        (rrd.fetch(Cf::Average, END..=END * 999, 1).err(), ErrorKind::Limit),
        (rrd.dump(XmlHeader::Dtd, &mut [0; 9][..]).err(), ErrorKind::Io),
        (rrd.clone().via(Some(&absent)).last().err(), ErrorKind::Io),
        (reading::list([sandbox.path("none")], &context).err(), ErrorKind::NotFound),
    ];
    for (error, kind) in failures {
        assert_eq!(error.as_ref().map(|error| error.kind()), Some(kind), "{error:?}");
    }
}

#[test]
fn a_damaged_header_gives_an_error_or_well_formed_xml() {
    let mut limits = Limits::default();
    limits.memory = 1 << 20;
    let (context, mut random) = (context().with_limits(limits), fastrand::Rng::with_seed(1));
    let (mut dumped, mut refused) = (0, 0);
    for name in ["amd64", "armhf", "s390x"] {
        let whole = fs::read(repository(&format!("golden/rrd/arch/{name}.rrd"))).unwrap();
        for _ in 0..200 {
            let mut bytes = whole.clone();
            for _ in 0..8 {
                bytes[random.usize(..3400)] =
                    random.choice([0, 1, 0x7F, 0xFF, b'<', b'&']).unwrap();
            }
            let (rrd, mut xml) = (Rrd::in_memory(&bytes, name, &context), Vec::new());
            let errors = [
                rrd.info().err(),
                rrd.summary().err(),
                rrd.last_update().err(),
                rrd.first(1).err(),
                rrd.fetch(Cf::Maximum, END - 9000..=END, 300).err(),
            ];
            assert!(errors.iter().flatten().all(|error| error.kind() != ErrorKind::Internal));
            match rrd.dump(XmlHeader::None, &mut xml) {
                // Texts are copied byte for byte, as rrdtool does.
                Ok(()) => {
                    roxmltree::Document::parse(&text(&xml).replace('\u{1}', "")).unwrap();
                    dumped += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(dumped > 100 && refused > 100, "{dumped} dumped, {refused} refused");
}
