//! Keeps the man pages, the list of options and the completions in step with the option tables.

use clap::{Arg, Command};
use clap_complete::Shell;

use crate::sandbox::stale;
use crate::transcript::assert_none;

const SEE_ALSO: &str = "rrdgraph-rpn (5),\n.BR rrdgraph (1),\n.BR rrdtool (1)";

fn page_name(command: &Command) -> String {
    match command.get_name() {
        "rrdgraph" => "rrdgraph".to_owned(),
        name => format!("rrdgraph-{}", name.rsplit(' ').next().unwrap()),
    }
}

fn man_page(command: Command) -> Option<String> {
    let name = page_name(&command);
    let usage = command.clone().render_usage().to_string();
    let man = clap_mangen::Man::new(command.clone().display_name(&*name.clone().leak()));
    let (mut page, man) = (Vec::new(), man.source("rrdgraph"));
    man.render_title(&mut page).unwrap();
    man.render_name_section(&mut page).unwrap();
    page.extend(
        verbatim("SYNOPSIS", &usage.replace("Usage: ", "").replace("\n       ", "\n")).bytes(),
    );
    let about = command.get_long_about().or(command.get_about()).unwrap();
    let more = command.get_before_help().map(|it| format!("\n\n{it}")).unwrap_or_default();
    page.extend(verbatim("DESCRIPTION", &format!("{about}{more}")).bytes());
    man.render_options_section(&mut page).unwrap();
    let notes = command.get_after_long_help().or(command.get_after_help());
    page.extend(
        notes.map(|notes| verbatim("NOTES", &notes.to_string())).unwrap_or_default().bytes(),
    );
    page.extend(format!(".SH SEE ALSO\n.BR {SEE_ALSO}\n").bytes());
    stale(&format!("man/{name}.1"), &page)
}

fn verbatim(title: &str, text: &str) -> String {
    let escaped = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    format!(".SH {title}\n.nf\n{}\n.fi\n", escaped.replace("\n.", "\n\\&."))
}

#[test]
fn the_man_pages_are_current() {
    assert_none(rrdgraph_cli::commands().into_iter().filter_map(man_page));
}

fn row(option: &Arg) -> String {
    let short = option.get_short().map(|letter| format!("`-{letter}`, ")).unwrap_or_default();
    let value = option.get_value_names().map(|names| format!(" {}", names[0])).unwrap_or_default();
    let help = option.get_help().unwrap().to_string().replace('<', "\\<").replace('*', "\\*");
    format!("| {short}`--{}{value}` | {help} |\n", option.get_long().unwrap())
}

fn tables(command: &Command) -> String {
    let options: Vec<_> =
        command.get_arguments().filter(|option| !option.is_positional()).collect();
    let table = |group: &[&Arg]| {
        let rows: String = group.iter().copied().map(row).collect();
        format!(
            "\n### {}\n\n| Option | Effect |\n|---|---|\n{rows}",
            group[0].get_help_heading().unwrap()
        )
    };
    options.chunk_by(|a, b| a.get_help_heading() == b.get_help_heading()).map(table).collect()
}

#[test]
fn the_list_of_options_is_current() {
    let commands = rrdgraph_cli::commands();
    let page = format!(
        "# Options\n\n\
         Generated from the option table. Options may stand anywhere among the elements, and cannot\n\
         be abbreviated. The last of a repeated option counts; `--color` and `--font` add up.\n\
         [Graphs](graph.md) explains the elements, and [Time](time.md) the times.\n\n\
         ## `rrdgraph FILE`, `graph` and `graphv`\n{}\n## `xport`\n{}",
        tables(&commands[0]),
        tables(commands.iter().find(|it| it.get_name() == "xport").unwrap()),
    );
    assert_none(stale("docs/options.md", page.as_bytes()).into_iter());
}

#[test]
fn the_completions_are_current() {
    let mut commands = rrdgraph_cli::commands();
    let graph = commands.remove(0);
    let spelled_out =
        ["graph", "graphv"].map(|name| graph.clone().name(name).about("Draw a graph"));
    let whole = graph.subcommands(spelled_out).subcommands(commands).disable_help_subcommand(true);
    let script = |(shell, file): (Shell, &str)| {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut whole.clone(), "rrdgraph", &mut script);
        stale(&format!("completions/{file}"), &script)
    };
    let files =
        [(Shell::Bash, "rrdgraph.bash"), (Shell::Zsh, "_rrdgraph"), (Shell::Fish, "rrdgraph.fish")];
    assert_none(files.into_iter().filter_map(script));
}
