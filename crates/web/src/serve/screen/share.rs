//! A graph to take away: as links, and as lines for a shell, for cron and for the dashboard.

use std::path::PathBuf;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use rrdgraph_base::raw;
use rrdgraph_system::batch::quote;
use rrdgraph_system::command::Verb;
use serde_json::{Map, Value, json};

use crate::serve::App;

pub const DOWNLOADS: [&str; 4] = ["png", "svg", "pdf", "csv"];
/// Stands for the folder's path where that is not told.
pub const FOLDER: &str = "FOLDER";

/// One graph in all of its forms. Arguments lack the output.
pub struct Portable {
    pub verb: Verb,
    /// Words that tell it from other graphs.
    pub name: String,
    pub ending: String,
    /// The link for each of the [`DOWNLOADS`].
    pub files: [String; 4],
    /// The link of a picture that moves on with the present.
    pub tag: String,
    /// The arguments that draw just what is on the screen.
    pub seen: Vec<String>,
    /// The same, moving on with the present.
    pub following: Vec<String>,
    /// Without anything of the screen's.
    pub own: Vec<String>,
    /// The same for the editor.
    pub text: String,
}

/// Where things are on the server's machine.
pub struct Machine {
    /// A server that lets everyone in keeps this to itself.
    folder: Option<PathBuf>,
    program: String,
}

impl Machine {
    pub fn of(app: &App) -> Self {
        let folder = app.access.token().map(|_| app.served.name.clone());
        // An upgrade leaves a running program with the name of a file that is gone.
        let program = std::env::current_exe().ok().filter(|it| folder.is_some() && it.exists());
        let searched = || "PATH=/usr/local/bin:/usr/bin:$PATH rrdgraph".to_owned();
        Self { folder, program: program.map_or_else(searched, |it| quote(&raw::decode_os(it))) }
    }

    /// That of a file in the folder, whole if it may be told.
    pub fn path(&self, file: &str) -> String {
        let whole = |folder: &PathBuf| raw::decode_os(folder.join(raw::path(file)));
        self.folder.as_ref().map_or_else(|| file.to_owned(), whole)
    }
}

impl Portable {
    /// `title` is what the viewer calls it.
    pub fn written(self, machine: &Machine, title: Option<&str>) -> Value {
        let name = file_name(&self.name);
        let joined = |words: &[String]| Vec::from_iter(words.iter().map(|it| quote(it))).join(" ");
        let output = quote(&format!("{name}.{}", self.ending));
        let is_query = self.verb == Verb::Query;
        let verb = if is_query { "query " } else { "" };
        let folder = machine.folder.as_ref().map_or(FOLDER.to_owned(), raw::decode_os);
        let enter = if is_query { String::new() } else { format!("cd {} && ", quote(&folder)) };
        let (program, following) = (&machine.program, joined(&self.following));
        let job = format!("{enter}{program} {verb}~/{output} {following} >/dev/null");
        // The dashboard calls a graph without a title after its file.
        let title = title.map(str::trim).filter(|it| !it.is_empty()).unwrap_or(&name);
        let picture = quote(&format!("./{}.png", title.replace('/', "∕")));
        let line = format!("{} {picture} {}", self.verb.word(), joined(&self.own));
        let files = DOWNLOADS.into_iter().map(str::to_owned).zip(self.files.map(Value::from));
        let mut written = json!({
            "name": name,
            "files": Map::from_iter(files),
            "tag": self.tag,
            "command": format!("rrdgraph {verb}{output} {}", joined(&self.seen)),
            "text": self.text,
        });
        let cron = format!("*/5 * * * * {}", for_cron(&job));
        for (key, line) in [("cron", cron), ("line", line)] {
            if !line.contains(['\n', '\r']) {
                written[key] = line.into();
            }
        }
        written
    }
}

pub fn graph_link(arguments: &[String]) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');
    let field = |word: &String| format!("arg={}", percent_encode(&raw::encode(word), ESCAPED));
    format!("api/v1/rrd/graph?{}", Vec::from_iter(arguments.iter().map(field)).join("&"))
}

/// To cron a percent sign ends the command, and some crons take two backslashes for one. A
/// backslash is always between single quotes here, so an empty pair of those keeps it apart.
fn for_cron(job: &str) -> String {
    let mut line = String::new();
    for c in job.chars() {
        if matches!(c, '\\' | '%') && line.ends_with('\\') {
            line.push_str("''");
        }
        line.extend((c == '%').then_some('\\').into_iter().chain([c]));
    }
    line
}

/// Each of the words once, joined by hyphens.
fn file_name(text: &str) -> String {
    const LONGEST: usize = 120;
    let (text, mut words) = (raw::readable(text), Vec::<&str>::new());
    for word in text.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).take(LONGEST)
    {
        // A repeated number is part of an address, or tells two hosts apart.
        if word.contains(char::is_numeric) && word.len() <= 3
            || !words.iter().any(|it| it.eq_ignore_ascii_case(word))
        {
            words.push(word);
        }
    }
    let name = words.join("-");
    if name.is_empty() {
        "graph".to_owned()
    } else {
        name[..name.floor_char_boundary(LONGEST)].to_owned()
    }
}
