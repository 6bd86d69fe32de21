//! Runs the tables' examples, and keeps `docs/rpn.md` and the manual page in step with the tables.

use std::{env, fs, path::Path};

use super::aggregate::FUNCTIONS;
use super::fault::{MAX_DEPTH, MAX_SHIFTS, show};
use super::operator::Word;
use super::table::{ARITHMETIC, SETS, STACK, TESTS, VALUES, WINDOWS, operators};
use super::tests::{clock, stacks, statistic, x};
use super::work::MAX_STEPS;

#[test]
fn every_operators_examples_hold() {
    for &(text, expected) in operators().flat_map(|operator| operator.examples) {
        assert_eq!(stacks(text), expected, "{text}");
    }
}

#[test]
fn every_functions_examples_hold() {
    for &(text, expected) in FUNCTIONS.iter().flat_map(|function| function.examples) {
        let result = statistic(&text["x,".len()..], &x(), usize::MAX);
        let time = result.time.map(|time| clock().strftime(" at %R", time));
        assert_eq!(show(result.value) + &time.unwrap_or_default(), expected, "{text}");
    }
}

#[test]
#[expect(clippy::disallowed_methods, reason = "it rewrites the manual")]
fn the_reference_is_current() {
    let sections = sections();
    let mut stale = Vec::new();
    for (name, text) in
        [("docs/rpn.md", markdown(&sections)), ("man/rrdgraph-rpn.5", roff(&sections))]
    {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name);
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            stale.push(name);
            if env::var_os("RRDGRAPH_BLESS").is_some() {
                fs::write(path, text).unwrap();
            }
        }
    }
    assert!(stale.is_empty(), "{stale:?} were stale; RRDGRAPH_BLESS=1 rewrites them");
}

struct Section {
    title: &'static str,
    /// Paragraphs, with code between backticks.
    prose: String,
    words: Vec<Word<()>>,
}

fn section<A>(title: &'static str, prose: &str, words: &[Word<A>]) -> Section {
    let entry = |&Word { name, effect, summary, examples, .. }: &Word<A>| Word {
        name,
        effect,
        summary,
        examples,
        action: (),
    };
    Section { title, prose: prose.to_owned(), words: words.iter().map(entry).collect() }
}

fn sections() -> Vec<Section> {
    let limits = format!(
        "The stack holds {MAX_DEPTH} values, and a prediction has at most {MAX_SHIFTS} shifts.\n\
         A command may take {MAX_STEPS} steps. The rows of a CDEF share evenly what is left.\n{STEPS}"
    );
    vec![
        section::<()>("Expressions", EXPRESSIONS, &[]),
        section(
            "Arithmetic",
            "An unknown operand makes the result unknown, unless noted.",
            ARITHMETIC,
        ),
        section("Tests and choices", FLAGS, TESTS),
        section("Values and time", TIMES, VALUES),
        section("The stack", "A count loses its fraction.", STACK),
        section("Sets", "Each takes a count n, and replaces n values by one.", SETS),
        section("Windows", WINDOW_RULES, WINDOWS),
        section("VDEF functions", VDEF, FUNCTIONS),
        section::<()>("Limits", &limits, &[]),
        section::<()>("Differences from rrdtool", DIFFERENCES, &[]),
    ]
}

const EXPRESSIONS: &str = "\
`CDEF:bits=bytes,8,*` makes a series from others. For each row, the tokens run from left to right:
a number or a name pushes a value on a stack, and an operator replaces its operands by its result.
The one value left at the end is the row's.

Commas separate the tokens, with no white space. Case matters. A token is read as a number
(`5`, `-.5`, `1e6`) if a comma follows it, else as an operator, else as the name of an earlier DEF,
CDEF or VDEF. Such a name may hold letters, digits, `_` and `-`.

The result covers the time that all its series cover, in the longest step that divides all their
steps. A coarser series repeats its values. An expression of VDEFs and numbers, with no series, is a
single value and is used like a VDEF: `CDEF:kwh=joules,3.6e6,/`. One whose only series is the CDEF
itself is unknown, with a warning.

Below, `a b -- c` means that an operator takes a and b, with b on top, and leaves c. `U` is unknown.
In the examples, `x` has the hourly rows `10, 20, U, 40, 50, 60`. They end from 22:00 on Saturday
31 December 2022 to 03:00, in Berlin. A result with commas lists these rows; one with spaces alone
lists the stack, top last.";

const FLAGS: &str = "\
A flag is 1 or 0. A comparison with an unknown value is unknown. Infinities compare as numbers.";

const TIMES: &str = "\
Local time is that of `TZ` or `--timezone`, with or without `--utc`. The `NEW` operators mark the row
that ends at midnight or first after it.";

const WINDOW_RULES: &str = "\
These read the rows of a series, so x must be a name, and for a trend the seconds must be one token.
A trend is unknown until the CDEF has a window's worth of rows. To have it from the left edge, start
the DEF earlier with `:start=`.

A prediction takes the known rows from several windows of the given seconds, each some shift before
the row. List the shifts and their number, as in `86400,172800,2`, or give one shift and a negative
number: `86400,-7` is 0, 1, ... 6 days. As in rrdtool, each window also takes in the row after it.";

const VDEF: &str = "\
`VDEF:peak=bits,MAXIMUM` makes one value of all rows of a series, those outside the picture too. It
takes exactly one function. With no row to use, the value is unknown. `MAXIMUM` and `MINIMUM` also
consider the first known row if that is infinite.

A percentile is never interpolated. The n rows are sorted, and the one at p × (n - 1) / 100 is taken,
counting from 0 and rounding halves up. Of 8640 rows, the 95th percentile is thus the 8208th lowest,
with 432 above it. `PERCENT` sorts unknown rows lowest, and `PERCENTNAN` leaves them out.

With `--exact-stats` or `as=` the rows are the finest for each stretch, and only those that overlap the range.
A row that lies partly outside counts by its share in `TOTAL` and `AVERAGE`, and whole in the others.
`TOTAL` of amounts, which `reduce=TOTAL` makes, is their plain sum.";

const STEPS: &str = "\
A token is a step, and so is each value that a counted operator handles; ranking takes more. In
windows 8 rows are a step, or 2 if the CDEF has to go row by row: when it uses `PREV`, or
the window varies or is of a coarser series. A million rows thus allow a trend over 90000 of them.";

const DIFFERENCES: &str = "\
Results are rrdtool's to the last bit, except for these faults of rrdtool.

`ROLL` rotates as rrdtool's manual says. Sorting puts infinities in their place. `LTIME` is right
around New Year, and `NEWWEEK` follows the locale. `PERCENT` with a rank of 0 gives the lowest value.

Rows outside a series are unknown, and so is a window whose operands are not finite. A count that is
not finite, or negative for other than `REV` and `AVG`, is a stack underflow. A CDEF that names
itself beside another series is an error. Series that do not overlap give a result without rows.";

fn markdown(sections: &[Section]) -> String {
    let mut page = String::from(
        "# CDEF and VDEF\n\n\
         <!-- Made from the tables in crates/engine/src/rpn by `RRDGRAPH_BLESS=1 cargo test rpn`. -->\n",
    );
    for Section { title, prose, words } in sections {
        page += &format!("\n## {title}\n\n{prose}\n");
        if !words.is_empty() {
            page += "\n| Name | Effect | Meaning | Examples |\n|---|---|---|---|\n";
        }
        for word @ Word { name, effect, summary, .. } in words {
            page +=
                &format!("| `{name}` | `{effect}` | {summary} | {} |\n", examples(word, "<br>"));
        }
    }
    page
}

fn roff(sections: &[Section]) -> String {
    let mut page = String::from(
        ".TH RRDGRAPH-RPN 5\n.SH NAME\n\
         rrdgraph-rpn \\- the expressions of CDEF and the functions of VDEF\n",
    );
    for Section { title, prose, words } in sections {
        let paragraphs = escape(prose).replace("\n\n", "\n.PP\n");
        page += &format!(".SH {}\n{paragraphs}\n", title.to_uppercase());
        for word @ Word { name, effect, summary, .. } in words {
            let entry =
                format!("`{name}` ({effect})\n{summary}\n.br\n{}", examples(word, "\n.br\n"));
            page += &format!(".TP\n{}\n", escape(&entry));
        }
    }
    page + ".SH SEE ALSO\n.BR rrdgraph (1)\n"
}

fn examples(word: &Word<()>, separator: &str) -> String {
    let lines = word.examples.iter().map(|(text, result)| format!("`{text}` gives `{result}`"));
    Vec::from_iter(lines).join(separator)
}

/// Sets code in bold, and keeps its minus signs from becoming hyphens.
fn escape(text: &str) -> String {
    let set = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.to_owned(),
        _ => format!("\\fB{}\\fR", piece.replace('-', "\\-")),
    };
    text.split('`').enumerate().map(set).collect()
}
