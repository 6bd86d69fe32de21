//! Runs the examples of the word table, and keeps the reference page in step with it.

use std::fmt::Write;
use std::{env, fs};

use rrdgraph_base::error::Result;

use crate::expression::{Origin, Shape};
use crate::line::Line;
use crate::machine::Item;
use crate::words::WORDS;
use crate::{Parameters, evaluate, sample};
use rrdgraph_engine::chart::Theme;

/// An expression, and what comes of it.
pub enum Example {
    /// The stack, bottom first.
    Stack(&'static str, &'static str),
    /// The lines that the [`sample`] data gives.
    Lines(&'static str, &'static str),
    Fails(&'static str, &'static str),
}

use Example::{Fails, Lines, Stack};

const SYNTAX: &[Example] = &[
    Stack("a , b ,,c,", "a; b; c"),
    Stack(r#"m{x="1",y="2"},5"#, r#"m{x="1",y="2"}; 5"#),
    Stack("topk(3,m),sum by (a,b) (m)", "topk(3,m); sum by (a,b) (m)"),
    Stack(r#"m{x=~"a)"}"#, r#"m{x=~"a)"}"#),
    Stack(r#""a,b""#, r#""a; b""#),
    Stack("(a,b)", "(a,b)"),
    Stack("(,a,:dup,)", "list(a; :dup)"),
    Stack("(,a,(,b,),c,)", "list(a; (; b; ); c)"),
    Lines("nothing,42", "`42.0` 0075DC"),
    Lines(
        "q=temp,$room,:legend,load&sort=max&order=desc",
        "`load` 4C005C; `hall` 9DCC00; `attic` 0075DC; `cellar` 993F00",
    ),
    Fails(r#"m{x="1""#, "unmatched opening character"),
    Fails("a,)", "unmatched closing parenthesis"),
    Fails("(,a", "unmatched opening parenthesis"),
    Fails("(,a,)", "expecting time series expr, found a list"),
    Fails("a,:Dup", "unknown word ':Dup'"),
    Fails("nothing", "expression generated no lines"),
];

const INTRODUCTION: &str = "\
# Words of the stack language

The words that [`rrdgraph query`](query.md) understands. Each heading shows the top of the stack before and after,
with the topmost item on the right. Where a word takes an `expr`, text will do: a number becomes a constant, and
anything else a query.

A result is the final stack, bottom first; or the legend and colour of each line, in order; or an error. The lines
are drawn from five points, 22:15 to 22:19 UTC:

| Series | Values |
|---|---|
| `temp{room=\"attic\",floor=\"2\"}` | 30, 31, 32, 33, 34 |
| `temp{room=\"cellar\",floor=\"0\"}` | 10, NaN, 12, 11, 9 |
| `temp{room=\"hall\",floor=\"0\"}` | 20, 40, 20, 20, 20 |
| `load` | 1500, 1500, 1500, 1500, 2500 |

This page is generated from `crates/stack/src/words.rs` by `RRDGRAPH_BLESS=1 cargo test --lib stack::examples`.
";

fn stack(expression: &str) -> Result<String> {
    let describe = |value: &Item| match value {
        Item::Text(token) => token.text.to_string(),
        Item::List(_, items) => {
            format!("list({})", items.iter().map(|i| &*i.text).collect::<Vec<_>>().join("; "))
        }
        Item::Expression(e) if matches!(e.origin, Origin::Query) => {
            format!("query({})", e.token.text)
        }
        Item::Expression(e) => format!("const({})", e.token.text),
    };
    let values = evaluate::stack(expression, Theme::Light, "UTC")?;
    Ok(values.iter().map(describe).collect::<Vec<_>>().join("; "))
}

fn describe(line: &Line, axis: usize) -> String {
    let color = format!("{:08X}", line.color.0);
    let parts = [
        Some(format!("`{}` {}", line.legend, color.strip_prefix("FF").unwrap_or(&color))),
        (line.shape != Shape::Line).then(|| format!("{:?}", line.shape).to_lowercase()),
        (axis != 0).then(|| format!("axis {axis}")),
        (line.width != 1.0).then(|| format!("width {}", line.width)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn lines(text: &str) -> Result<String> {
    let settings = sample::settings(Parameters::parse(text))?;
    let graph = sample::graph(&settings)?;
    let lines = graph.axes.iter().flat_map(|a| a.lines.iter().map(|l| describe(l, a.number)));
    let warnings = graph.warnings.iter().map(|warning| format!("warning: {warning}"));
    Ok(lines.chain(warnings).collect::<Vec<_>>().join("; "))
}

fn table(examples: &[Example]) -> String {
    let row = |example: &Example| match example {
        Stack(text, stack) => format!("| `{text}` | `{stack}` |\n"),
        Lines(text, lines) => format!("| `{text}` | {lines} |\n"),
        Fails(text, message) => format!("| `{text}` | error: `{message}` |\n"),
    };
    format!("| Expression | Result |\n|---|---|\n{}", examples.iter().map(row).collect::<String>())
}

fn reference() -> String {
    let mut page = format!("{INTRODUCTION}\n## Tokens and lists\n\n{}", table(SYNTAX));
    for word in WORDS {
        let (name, effect, examples) = (word.name, word.effect, table(word.examples));
        write!(page, "\n## `{name}` ({effect})\n\n{}\n\n{examples}", word.summary).unwrap();
    }
    page
}

#[test]
fn every_example_holds() {
    for example in SYNTAX.iter().chain(WORDS.iter().flat_map(|word| word.examples)) {
        match *example {
            Stack(text, wanted) => assert_eq!(stack(text).unwrap(), wanted, "{text}"),
            Lines(text, wanted) => assert_eq!(lines(text).unwrap(), wanted, "{text}"),
            Fails(text, wanted) => assert_eq!(lines(text).unwrap_err().to_string(), wanted),
        }
    }
}

#[test]
#[expect(clippy::disallowed_methods, reason = "it rewrites the manual")]
fn the_reference_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/query-words.md");
    if fs::read_to_string(path).ok() != Some(reference()) {
        if env::var_os("RRDGRAPH_BLESS").is_some_and(|bless| bless == "1") {
            fs::write(path, reference()).unwrap();
        }
        panic!("{path} was stale; RRDGRAPH_BLESS=1 rewrites it");
    }
}

#[test]
fn parameters_change_the_lines() {
    for (link, wanted) in [
        ("q=1,2&theme=dark&stack=1&stack.1=0", "`1.0` 00B5F7, stack; `2.0` E48F72, stack"),
        (
            "q=1,2,1,:axis,3,1,:axis,4,2,:axis&palette.1=reds",
            "`1.0` 0075DC; `2.0` 67000D, axis 1; `3.0` A50F15, axis 1; `4.0` 993F00, axis 2",
        ),
        ("q=10,9&order=desc", "`9.0` 993F00; `10.0` 0075DC"),
        ("q=load,$byblos.max,:legend&tick_labels=binary", "`2.4Ki` 0075DC"),
        (
            "q=temp,x,:legend,1,:limit&w=2001",
            "`x` 0075DC; warning: Restricted graph width to 2000.",
        ),
        ("q=1,2&axis_per_line", "`1.0` 0075DC; `2.0` 993F00, axis 1"),
    ] {
        assert_eq!(lines(link).unwrap(), wanted);
    }
    let refused = |link| lines(link).unwrap().split("warning: ").nth(1).map(str::to_owned).unwrap();
    assert!(refused("q=1,2,1,:axis&axis_per_line").ends_with("explicit multi axis"));
    assert_eq!(
        refused("q=1,2,3,4,5&axis_per_line"),
        "Too many Y-axes, 5 > 4, axis per line disabled."
    );
}

#[test]
fn bad_parameters_are_named() {
    for (link, wanted) in [
        ("s=e-1d", "missing required parameter 'q'"),
        ("q=1&w=wide", "invalid width 'wide'"),
        ("q=1&theme=blue", "unknown theme 'blue'"),
        ("q=1&tz=Mars", "unknown time zone 'Mars'"),
        ("q=1&step=60", "invalid duration '60'"),
        ("q=1&features=all", "unknown feature set 'all'"),
        ("q=1&u=NaN", "invalid bound 'NaN'"),
        ("q=1&l=5&u.2=5", "the lower bound 5 of axis 2 is not below its upper bound 5"),
    ] {
        assert_eq!(lines(link).unwrap_err().to_string(), wanted);
    }
}

#[test]
fn the_caret_is_under_the_token_at_fault() {
    let shown = |text| format!("{:#}", lines(text).unwrap_err());
    let misspelt = "unknown word ':colour'\n  up, f00 ,:colour\n           ^^^^^^^\n";
    assert_eq!(shown("up, f00 ,:colour"), format!("{misspelt}  hint: did you mean ':color'?"));
    assert!(shown("up, 9 ,:axis").ends_with("\n  up, 9 ,:axis\n      ^"));
}
