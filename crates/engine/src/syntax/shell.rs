//! A command, as a person would type it into a POSIX shell.

const WIDTH: usize = 100;

/// `program` is its first words, such as `rrdgraph graph`. Options share lines, and so do the
/// elements that make up a row of the legend.
pub fn command(program: &str, arguments: &[String]) -> String {
    let mut lines = vec![program.to_owned()];
    let mut previous = "";
    for (place, argument) in arguments.iter().enumerate() {
        // No argument that came from a shell has a NUL, which is all that cannot be quoted.
        let word = shlex::try_quote(argument).unwrap_or_default();
        let is_option = argument.starts_with("--");
        let is_element = crate::script::element::begins_like_one(argument);
        let kind = |text: &'_ str| text.split(':').next().unwrap_or_default().to_owned();
        let follows = match &*kind(argument) {
            "CDEF" => kind(previous) == "DEF",
            "VDEF" | "CELL" | "GPRINT" | "COMMENT" => {
                kind(previous) == kind(argument) && !previous.ends_with("\\l")
            }
            _ => false,
        };
        // An option stays with its value.
        let value = arguments.get(place + 1).filter(|_| is_option).map_or(0, |it| it.len() + 3);
        let fits = lines.last().is_some_and(|line| line.len() + word.len() + value + 3 <= WIDTH);
        let stays = if is_element { follows && fits } else { !is_option || fits };
        match lines.last_mut().filter(|_| stays) {
            Some(line) => line.extend([" ", &word]),
            None => lines.push(format!("  {word}")),
        }
        previous = argument;
    }
    lines.join(" \\\n") + "\n"
}
