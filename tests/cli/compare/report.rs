//! The page of `--report`.

use super::*;
use crate::sandbox::stdout;

/// Opens a page in Chromium, and gives what a script returns that works it as a person would.
pub fn visit(folder: &Sandbox, page: &str, script: &str) -> Value {
    let visitor =
        format!("<script>(async () => {{{VISITOR}{script}\n}})().then(tell, tell)</script>");
    folder.write("visited.html", [folder.read(page), TELL.into(), visitor.into()].concat());
    let flags = ["--virtual-time-budget=60000", "--window-size=1280,720", "--dump-dom"];
    let page = stdout(folder.chromium().args(flags).arg("visited.html"));
    let title = page.split_once("<title>").unwrap().1.split_once("</title>").unwrap().0;
    serde_json::from_str(title).expect(title)
}

const TELL: &str = r#"<script>
const tell = (seen) => (document.title = JSON.stringify(seen.stack ?? seen)
  .replace(/[<>&]/g, (c) => `\\u00${c.charCodeAt().toString(16)}`));
</script>"#;

const VISITOR: &str = r#"
const all = (query) => [...document.querySelectorAll(query)];
const text = (query) => all(query).map((node) => node.textContent);
const style = (query) => getComputedStyle(all(query).at(-1));
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
const press = async (...keys) => {
  for (const key of keys) document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  while (all("head script").length) await pause(1);
  while (!all("img").every((image) => image.complete)) await pause(1);
  await pause(10);
};
"#;

#[test]
#[ignore = "needs Chromium"]
fn every_view_works() {
    let folder = every_kind();
    folder.write(&format!("golden/{AWKWARD}"), png(50, 1));
    folder.write(&format!("out/{AWKWARD}"), png(50, 3));
    compare(&folder, "golden out --report report.html");
    let elsewhere = folder_with(&[("page.html", folder.read("report.html"))]);
    let script = r##"
        const seen = { title: document.title, names: all("#list button").map((b) => b.firstChild.data) };
        await press("j", "ArrowDown", "j", "k");
        seen.side = [...text("#name"), ...text("figcaption"), all("img").length];
        await press("+", "+", "+", "-");
        const box = all("img")[0].getBoundingClientRect();
        const place = { clientX: box.left + 10.5 * 4, clientY: box.top + 3.5 * 4 };
        all(".layers")[0].dispatchEvent(new PointerEvent("pointermove", place));
        seen.zoom = [box.width, style("img").imageRendering, ...text("#probe")];
        await press("2", "ArrowRight");
        seen.slider = style(".layer").clipPath;
        await press("3");
        const phases = new Set();
        for (let n = 0; n < 9; n++, await pause(200)) {
          phases.add(`${text("figcaption")} ${style(".layer").visibility}`);
        }
        seen.blink = [...phases].sort();
        await press("End");
        seen.last = [...text("#name"), ...text("figcaption")];
        Object.assign(all("#filter")[0], { value: "LITTLE" }).dispatchEvent(new Event("input"));
        seen.filtered = [all("#list li:not([hidden])").length, ...text("#name")];
        return seen;"##;
    let expected = json!({
        "title": "rrdgraph compare",
        "names": ["gone.png", "size.png", "much.svg", AWKWARD, "day/little.png", "new/NEW.PNG"],
        "side": ["much.svg", "Expected", "Actual", "Difference", 3],
        "zoom": [200, "pixelated", "10,3: #ffffffff → #000000ff"],
        "slider": "inset(0px 0px 0px 55%)",
        "blink": ["Actual visible", "Expected hidden"],
        "last": ["new/NEW.PNG", "Actual"],
        "filtered": [1, "day/little.png"],
    });
    assert_eq!(visit(&elsewhere, "page.html", script), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn it_opens_on_the_change_and_frames_it() {
    let page = |(width, height), spots: &[(u32, u32)]| {
        let spots = spots.iter().map(|(x, y)| format!("<path d='M{x} {y}h9v9h-9z'/>"));
        let head = format!("xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}'");
        format!("<svg {head}>{}</svg>", String::from_iter(spots))
    };
    let folder = Sandbox::new();
    let changes: [(_, &[_]); 4] = [
        ((962, 400), &[(940, 380)]),
        ((2500, 300), &[(2400, 10)]),
        ((300, 1500), &[(150, 1400)]),
        ((2000, 1000), &[(5, 5), (1980, 980)]),
    ];
    for (number, (size, spots)) in changes.into_iter().enumerate() {
        folder.write(&format!("golden/{number}.svg"), page(size, &[]));
        folder.write(&format!("out/{number}.svg"), page(size, spots));
    }
    compare(&folder, "golden out --report report.html");
    // In each figure, one of the frame's two changed corners must be what the screen shows there.
    let script = r##"
        const shows = (frame) => {
          const { left, top, right, bottom } = frame.getBoundingClientRect();
          const corners = [[left + 1, top + 1], [right - 2, bottom - 2]];
          return corners.some((at) => frame.parentNode.contains(document.elementFromPoint(...at)));
        };
        const seen = [];
        for (const key of ["Home", "j", "j", "j", "+", "+", "4"]) {
          await press(key);
          seen.push(all(".region").filter(shows).length);
        }
        return [seen, style(".region").outlineStyle];"##;
    assert_eq!(visit(&folder, "report.html", script), json!([[3, 3, 3, 3, 3, 3, 1], "dashed"]));
}

/// Noise does not compress, so that few pictures make a large report.
fn noise(seed: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut bytes, 300, 300);
    encoder.set_color(::png::ColorType::Rgb);
    let mut pixels = vec![0; 300 * 300 * 3];
    fastrand::Rng::with_seed(seed).fill(&mut pixels);
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
    bytes
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_report_keeps_the_rest_beside_it() {
    let (folder, pictures) = (Sandbox::new(), [noise(1), noise(2)]);
    for number in 10..24 {
        folder.write(&format!("golden/{number}.png"), &pictures[0]);
        folder.write(&format!("out/{number}.png"), &pictures[1]);
    }
    (0..1000).for_each(|n| folder.write(&format!("out/new/{n:04}.png"), png(9, 1)));
    let (_, printed) = compare(&folder, "golden out --report #1.html");
    assert!(printed.contains("#1.html.parts' the rest"), "{printed}");
    assert!(folder.read("#1.html").len() < 10 << 20);
    let script = r##"
        await press("End");
        const last = [...text("#name"), all("img").map((image) => image.naturalWidth)];
        await press("Home", ...Array(13).fill("j"));
        return [all("#list li").length, last, [...text("#name"), all("img").length]];"##;
    let seen = json!([1014, ["new/0999.png", [9]], ["23.png", 3]]);
    assert_eq!(visit(&folder, "#1.html", script), seen);

    compare(&folder, "golden/10.png out/10.png --report #1.html");
    assert!(!folder.path("#1.html.parts").exists());
}
