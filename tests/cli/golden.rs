//! Holds our text and pixels against rrdtool's, as recorded in `golden/`.

use std::path::Path;

use rrdgraph_compare::{Allowance, Comparison, Options};

use crate::sandbox::{Sandbox, load_picture, repository};
use crate::transcript::{Case, assert_none, cases};

fn difference(name: &str, expected: &Path, actual: &Path, options: &Options) -> Option<String> {
    let [expected, actual] = [expected, actual].map(load_picture);
    let comparison = Comparison::new(&expected, &actual, options);
    (!comparison.passes()).then(|| {
        let sheet = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
        std::fs::write(&sheet, comparison.sheet().unwrap().to_png()).unwrap();
        format!("{name}: {comparison}; see {}", sheet.display())
    })
}

fn run(topic: &str, has_pictures: bool) {
    let run = |case: &Case| {
        let sandbox = Sandbox::new();
        let golden = repository(&format!("golden/{topic}/{}.png", case.name));
        let actual = sandbox.path("out.png");
        // Lines under the error are ours alone.
        case.mismatch(&sandbox.shell(&case.command), 1).or_else(|| {
            has_pictures.then(|| difference(&case.name, &golden, &actual, &Options::default()))?
        })
    };
    let cases = cases(&format!("golden/{topic}.txt"));
    assert_none(cases.iter().filter_map(run));
    let pictures = repository(&format!("golden/{topic}")).read_dir().map_or(0, Iterator::count);
    assert_eq!(pictures, if has_pictures { cases.len() } else { 0 }, "a picture has no case");
}

macro_rules! topics {
    (pictures: $pictures:literal, $($topic:ident)*) => {$(
        #[test]
        fn $topic() {
            run(&stringify!($topic).replace('_', "-"), $pictures);
        }
    )*};
}

topics!(pictures: true, seed elements layout legend painting x_axis y_axis);
#[cfg(feature = "all-faces")]
topics!(pictures: true, text);
topics!(pictures: false, errors options print fetch export vdef time rpn);

/// The two differ only in how edges are smoothed, and in that an SVG's glyphs are not snapped.
#[test]
fn an_svg_looks_like_the_unsnapped_png() {
    let options =
        Options { tolerance: 96, max_pixels: Allowance::Percent(0.5), ..Options::default() };
    let run = |case: Case| {
        let sandbox = Sandbox::new();
        let svg = case.command.replace("out.png", "out.svg");
        let drawn = sandbox.shell(&format!("{} --no-gridfit\n{svg} --imgformat SVG", case.command));
        assert!(drawn.status.success(), "{}", case.name);
        difference(&case.name, &sandbox.path("out.png"), &sandbox.path("out.svg"), &options)
    };
    let all =
        ["seed", "painting"].into_iter().flat_map(|topic| cases(&format!("golden/{topic}.txt")));
    assert_none(all.filter(|case| !case.name.ends_with("-mono")).filter_map(run));
}
