//! The interactive SVG, in a parser and in a browser.

use std::fs;

use crate::sandbox::{Sandbox, text};

const HOSTILE: &str = r#"]]></script><script>document.title="run"</script>"#;

fn draw(sandbox: &Sandbox) -> String {
    let legend = format!("AREA:in#0a0:{}", HOSTILE.replace('=', " = "));
    let elements = ["DEF:in=rrd/net.rrd:in:AVERAGE", &legend, "LINE:1500#00f:Floor:STACK"];
    let mut command = sandbox.command("rrdgraph");
    let drawn = command.args(["out.svg", "--interactive", "-t", HOSTILE]).args(elements);
    assert!(drawn.output().unwrap().status.success());
    fs::read_to_string(sandbox.path("out.svg")).unwrap()
}

#[test]
fn it_is_sized_in_pixels_and_users_text_stays_text() {
    let svg = draw(&Sandbox::new());
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = |tag| -> Vec<_> {
        document
            .descendants()
            .filter(|node| node.has_tag_name(tag))
            .filter_map(|n| n.text())
            .collect()
    };
    assert_eq!(document.root_element().attribute("width"), Some("481px"));
    assert_eq!(texts("title"), [HOSTILE]);
    assert!(texts("text").contains(&"Wed 00:00"));
    assert!(matches!(texts("script")[..], [script] if !script.contains("document.title")));
}

/// Runs a script beside the picture in Chromium, and gives the texts that it passes to `note`.
fn browse(sandbox: &Sandbox, script: &str) -> Vec<String> {
    let page = format!(
        r#"<!doctype html><meta charset="utf-8"><body style="margin:0"><object data="out.svg"></object>
<pre></pre><script>onload = () => {{
  const page = document.querySelector("object").contentDocument, svg = page.documentElement;
  const note = (text) => document.querySelector("pre").append(`${{text}};`);
  const send = (type, [clientX, clientY]) => svg.dispatchEvent(new PointerEvent(type, {{ clientX, clientY }}));
  const all = (selector, read) => [...svg.querySelectorAll(selector)].map(read).join("|");
  const box = (selector, name) => svg.querySelector(selector).dataset[name].split(" ").map(Number);
  const entry = (name) => box(`[data-name="${{name}}"]`, "entry").map((edge) => edge + 5);
  {script}
}};</script>"#
    );
    sandbox.write("page.html", page);
    let dom = text(&sandbox.chromium().args(["--dump-dom", "page.html"]).output().unwrap().stdout);
    let notes = dom.split_once("<pre>").and_then(|(_, rest)| rest.split_once("</pre>"));
    notes.unwrap().0.split_terminator(';').map(str::to_owned).collect()
}

#[test]
#[ignore = "needs Chromium"]
fn the_pointer_shows_values_and_highlights_a_series() {
    let sandbox = Sandbox::new();
    draw(&sandbox);
    let notes = browse(
        &sandbox,
        r#"send("pointermove", [250, 60]);
        note(all(".readout text", (text) => text.textContent.replace(/.*  /, "")));
        send("pointermove", entry("Floor"));
        note(all(".series", (group) => group.style.opacity));
        note(page.title === "run");
        page.getSelection().selectAllChildren(svg.querySelector(".words"));
        note(page.getSelection().toString().includes("Floor"));"#,
    );
    assert_eq!(notes, ["Wed 2024-04-03 00:34:56|819.63 k|1.50 k", "0.15|1", "false", "true"]);
}

/// Four hours across the start of summer time, in which `In` is 1, 2, 3 and 4 thousand.
const HOURS: &str = "TZ=CET-1CEST,M3.5.0,M10.5.0/3 rrdgraph out.svg --interactive --look modern \
    --zoom 1.5 -v B/s -s 1711839600 -e start+4h DEF:t=rrd/net.rrd:in:AVERAGE:step=3600 \
    'CDEF:in=t,POP,TIME,1711839600,-,3.6,/' 'CDEF:out=in,2,/' \
    AREA:in#00f3 LINE:in#00f:In LINE:out#f00:Out";

const READ_ROW: &str = r#"const [left, top, width] = box(".readout", "columns");
    const readRow = (share) => {
      send("pointermove", [left + share * width, top + 10]);
      note(all(".readout text", (text) => text.textContent));
    };"#;

#[test]
#[ignore = "needs Chromium"]
fn a_modern_tooltip_snaps_to_a_row_and_has_unit_and_zone() {
    let sandbox = Sandbox::new();
    assert!(sandbox.shell(HOURS).status.success());
    let script = r#"for (const share of [0.01, 0.26, 0.49, 0.99]) {
          readRow(share);
          note(all(".readout circle", (dot) => (dot.cx.baseVal.value - left) / width));
        }
        svg.dispatchEvent(new MouseEvent("mouseleave"));
        note(svg.querySelector(".readout").childElementCount);"#;
    let second = "Sun 2024-03-31 01:00 CET – 03:00 CEST|In  2.00 kB/s|Out  1.00 kB/s";
    assert_eq!(
        browse(&sandbox, &format!("{READ_ROW}{script}")),
        [
            "Sun 2024-03-31 00:00 – 01:00 CET|In  1.00 kB/s|Out  500.00 B/s",
            "0.125|0.125",
            second,
            "0.375|0.375",
            second,
            "0.375|0.375",
            "Sun 2024-03-31 04:00 – 05:00 CEST|In  4.00 kB/s|Out  2.00 kB/s",
            "0.875|0.875",
            "0",
        ]
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_click_on_the_legend_hides_a_series_with_its_fill_and_another_shows_it() {
    let sandbox = Sandbox::new();
    assert!(sandbox.shell(HOURS).status.success());
    let script = r#"for (const _ of [1, 2]) {
          send("click", entry("In"));
          note(all(".series", (group) => group.getBoundingClientRect().width > 0));
          readRow(0.01);
        }"#;
    assert_eq!(
        browse(&sandbox, &format!("{READ_ROW}{script}")),
        [
            "false|false|true",
            "Sun 2024-03-31 00:00 – 01:00 CET|Out  500.00 B/s",
            "true|true|true",
            "Sun 2024-03-31 00:00 – 01:00 CET|In  1.00 kB/s|Out  500.00 B/s",
        ]
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_layers_above_a_hidden_one_drop_to_where_they_would_be_drawn_without_it() {
    let sandbox = Sandbox::new();
    let graph = |more: &str, elements: &str| {
        let hours = HOURS.split("AREA:").next().unwrap();
        assert!(sandbox.shell(&format!("{hours} -r -u 10000 {more} {elements}")).status.success());
    };
    // For each hour, the first and last y at which the upper layer is painted, and that of its dot.
    let measure = r##"const [left, top, width, height] = box(".readout", "columns");
        const measure = () => [0.125, 0.375, 0.625, 0.875].forEach((share) => {
          const x = left + share * width, rows = [...Array(Math.round(height)).keys()];
          const reds = [...svg.querySelectorAll('path[fill="#ff0000"]')].filter((it) => it.getBoundingClientRect().width);
          const isRed = (y) => reds.some((it) => it.isPointInFill(new DOMPoint(x, top + y + 0.5)));
          send("pointermove", [x, top + 10]);
          const dots = [...svg.querySelectorAll(".readout circle")].slice(-1).map((dot) => dot.cy.baseVal.value - top);
          [rows.find(isRed), rows.findLast(isRed), ...dots].forEach((y) => note(y));
        });"##;
    let measured = |script: &str| -> Vec<f64> {
        let notes = browse(&sandbox, &format!("{measure}{script}"));
        notes.iter().map(|note| note.parse().unwrap()).collect()
    };
    let both = "AREA:in#00f:In AREA:out#f00:Out:STACK";
    for more in ["-l 0 -y none", "-l 100 -o -y none", "-l 0 -y none --per hour"] {
        graph(more, "AREA:out#f00:Out");
        let alone = measured("measure();");
        graph(more, both);
        let click = r#"send("click", entry("In"));"#;
        let all = measured(&format!("measure(); {click} measure(); {click} measure();"));
        let [stacked, dropped, restored] =
            [0, 1, 2].map(|at| &all[at * alone.len()..][..alone.len()]);
        let is_near = |ys: &[f64]| ys.iter().zip(&alone).all(|(a, b)| (a - b).abs() <= 2.0);
        assert!(is_near(dropped) && !is_near(stacked), "{more}: {alone:?} {all:?}");
        assert_eq!(restored, stacked);
    }
}
