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

fn run(topic: &str) {
    let picture = |case: &Case| repository(&format!("golden/{topic}/{}.png", case.name));
    let run = |case: &Case| {
        let sandbox = Sandbox::new();
        let output = sandbox.shell(&format!("NEWLINE='\n'\n{}", case.command));
        // Warnings, and the lines under an error, are ours alone.
        case.mismatch(&output, usize::from(!output.status.success())).or_else(|| {
            let expected = Some(picture(case)).filter(|path| path.exists())?;
            difference(&case.name, &expected, &sandbox.path("out.png"), &Options::default())
        })
    };
    let cases = cases(&format!("golden/{topic}.txt"));
    assert_none(cases.iter().filter_map(run));
    let pictures = repository(&format!("golden/{topic}")).read_dir().map_or(0, Iterator::count);
    assert_eq!(
        pictures,
        cases.iter().filter(|case| picture(case).exists()).count(),
        "a picture has no case"
    );
}

macro_rules! topics {
    ($($topic:ident)*) => {$(
        #[test]
        fn $topic() {
            run(&stringify!($topic).replace('_', "-"));
        }
    )*};
}

topics!(seed elements errors export fetch layout legend options painting print reading rpn time vdef x_axis y_axis);
#[cfg(feature = "all-faces")]
topics!(text mixed like_alpine3_22 like_debian12 like_debian13);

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
    let is_drawn = |case: &Case| repository(&format!("golden/seed/{}.png", case.name)).exists();
    assert_none(cases("golden/seed.txt").into_iter().filter(is_drawn).filter_map(run));
}
