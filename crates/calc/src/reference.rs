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

impl Entry {
    /// What `help` says of this word alone.
    pub(crate) fn explanation(&self) -> String {
        let Self { name, effect, summary, example, output } = self;
        let output = output.replace('\n', "\n    ");
        format!("{name}  ( {effect} )\n  {summary}\n  Example: {example}\n    {output}\n")
    }
}

const LEGEND: &str = "\
Operands come first: 2 3 + 4 * is 20. Beside each word are the stacks before and
after it, top last: s and t are strings, p and q truth values, the rest numbers.
'view' shows the numbers, Tab completes a name, and 'help sqrt' has an example.
";

/// The legend comes last, where it is still on the screen.
pub fn help(sections: &[Section]) -> String {
    let line =
        |entry: &Entry| format!("  {:<10} {:<21} {}\n", entry.name, entry.effect, entry.summary);
    let section = |Section { title, entries }: &Section| {
        format!("{title}\n{}\n", entries.iter().map(line).collect::<String>())
    };
    sections.iter().map(section).collect::<String>() + LEGEND
}
