//! What each word says of itself, for `help`, the manual pages and the tests.

pub struct Section {
    pub title: &'static str,
    pub entries: Vec<Entry>,
}

#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    /// The stacks before and after, as in `x y -- y x`.
    pub effect: &'static str,
    pub summary: &'static str,
    /// An argument for `rpnl` or, after `$ `, a whole shell command.
    pub example: &'static str,
    /// What the example prints; `...` stands for anything.
    pub output: &'static str,
}

const LEGEND: &str = "\
Operands come first: 2 3 + 4 * is 20. Beside each word are the stacks before and
after it, top last: s and t are strings, p and q truth values, the rest numbers.
'view' shows the numbers, Tab completes a name, and 'man rpn' has examples.
";

/// The legend comes last, where it is still on the screen.
pub fn help(sections: impl Iterator<Item = Section>) -> String {
    let line =
        |entry: &Entry| format!("  {:<10} {:<21} {}\n", entry.name, entry.effect, entry.summary);
    let section = |Section { title, entries }| {
        format!("{title}\n{}\n", entries.iter().map(line).collect::<String>())
    };
    sections.map(section).collect::<String>() + LEGEND
}
