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

const PAGE: &str = r#"<body style="margin:0"><object data="out.svg"></object><pre></pre><script>
onload = () => {
  const page = document.querySelector("object").contentDocument, svg = page.documentElement;
  const pointAt = (clientX, clientY) => svg.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
  const all = (selector, read) => [...svg.querySelectorAll(selector)].map(read).join("|");
  pointAt(250, 60);
  const lines = [all(".readout text", (text) => text.textContent.replace(/.*  /, ""))];
  const [x, y] = svg.querySelectorAll(".series")[1].dataset.entry.split(" ").map(Number);
  pointAt(x + 5, y + 5);
  lines.push(all(".series", (group) => group.style.opacity), page.title === "run");
  page.getSelection().selectAllChildren(svg.querySelector(".words"));
  lines.push(page.getSelection().toString().includes("Floor"));
  document.querySelector("pre").textContent = lines.join(";");
};
</script>"#;

#[test]
#[ignore = "needs Chromium"]
fn the_pointer_shows_values_and_highlights_a_series() {
    let sandbox = Sandbox::new();
    draw(&sandbox);
    fs::write(sandbox.path("page.html"), PAGE).unwrap();
    let dom = text(&sandbox.chromium().args(["--dump-dom", "page.html"]).output().unwrap().stdout);
    let found = dom.split_once("<pre>").and_then(|(_, rest)| rest.split_once("</pre>"));
    assert_eq!(found.unwrap().0, "Wed 2024-04-03 00:34:56|819.63 k|1.50 k;0.15|1;false;true");
}
