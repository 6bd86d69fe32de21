//! A graph of files, as the page shows it.

use std::fs;
use std::path::{Path, PathBuf};

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::time::{Clock, DAY, Spec, Unit, Zone};
use rrdgraph_base::{ending, keyword, raw};
use rrdgraph_engine::script::element::begins_like_one;
use rrdgraph_engine::script::{Command, Draft, Format, Options};
use rrdgraph_engine::syntax;
use rrdgraph_system::command::Verb;
use rrdgraph_system::confine::Visit;
use rrdgraph_system::context::{Context, Hosted, process_variable};
use rrdgraph_system::pipeline::Ready;
use serde_json::Value;

use super::share::{self, Machine, Portable};
use super::typed::{self, Typed};
use super::{Range, Screen};
use crate::serve::form::Form;
use crate::serve::problem::Problem;
use crate::serve::{App, portable, view};

/// A narrower automatic graph has no room for its table of statistics, so this one is scaled down.
const LEAST_WIDTH: u32 = 400;

pub struct GraphCommand {
    /// Its options before the screen has added to them.
    own: Options,
    /// With the screen's zone, theme, range and present.
    draft: Draft,
    operands: Vec<String>,
    /// Those that the operands name, counted from the folder.
    files: Vec<String>,
    /// Whether the screen's range has replaced one of its own.
    is_overruled: bool,
}

/// The words of a command, and what a shell has said around them.
#[derive(Default)]
struct Given<'a> {
    arguments: Vec<String>,
    typed: Option<&'a Typed<'a>>,
}

impl GraphCommand {
    /// Does some work with the command in a request's `text` or `arg`s, and marks any fault in the text.
    pub fn with<T>(
        app: &App,
        form: &Form,
        screen: &Screen,
        visit: &Visit,
        work: impl FnOnce(Self) -> Result<T>,
    ) -> Result<T, Problem> {
        let run = |given| {
            let done = Self::new(given, screen, app, visit).and_then(work);
            visit.verdict(done).map_err(Problem::from)
        };
        let Some(text) = form.get("text") else {
            form.required("arg")?;
            return run(Given { arguments: form.all("arg").collect(), typed: None });
        };
        let typed = Typed::read(&text)
            .map_err(|error| Problem::from(error).marked(&text, |_, at| Some(at)))?;
        run(Given { arguments: typed.arguments(), typed: Some(&typed) })
            .map_err(|problem| problem.marked(&text, |argument, at| typed.find(argument, at)))
    }

    fn new(given: Given, screen: &Screen, app: &App, visit: &Visit) -> Result<Self> {
        let Given { arguments, typed } = given;
        let verb = typed.and_then(|it| it.verb);
        if verb == Some(Verb::Query) {
            return Err(error!("this draws from Prometheus").hint("paste it under Prometheus"));
        }
        let mut scanned = syntax::scan(Command::Graph, &arguments);
        let is_output = |(_, word): &(usize, String)| {
            let is_picture = matches!(Format::of_file(word), Some(Format::Picture(_)));
            (verb.is_some() || is_picture) && !begins_like_one(word) && !ending::is_rrd(word)
        };
        let output =
            scanned.operands.first().is_some_and(is_output).then(|| scanned.operands.remove(0));
        typed.map_or(Ok(()), |it| it.check_is_literal(output.as_ref().map(|(place, _)| *place)))?;
        scanned.operands.insert(0, (0, "-".to_owned()));
        let has = |long| scanned.options.iter().any(|(option, _)| option.spelling.long == long);
        let shell_zone = typed.and_then(|it| it.zone.as_deref());
        let [has_zone, has_theme] = [has("timezone") || shell_zone.is_some(), has("theme")];
        let has_range = ["start", "end", "period"].into_iter().any(has);

        let mut defaults = visit.context.defaults();
        let (local, standing) =
            (defaults.clock.clone(), syntax::standing_options(Command::Graph, &defaults)?);
        defaults.pinned_now = screen.now.map(|now| now.to_string()).or(defaults.pinned_now);
        let zone = shell_zone.or(screen.zone.as_deref());
        let (mut draft, operands) =
            syntax::draft_with(Command::Graph, scanned, &defaults, zone, |_, _| Ok(()))?;
        portable::leave_out(&mut draft.options);
        if !matches!(verb, Some(Verb::Graph | Verb::Graphv)) {
            let by_ending = output.and_then(|(_, file)| Format::of_file(&file));
            draft.options.format = draft.options.format.or(by_ending);
        }

        let opened = app.served.latest();
        let folders = [opened.confinement.folder.path().into(), app.served.name.clone()];
        let (mut files, here) = (Vec::new(), typed.and_then(|it| it.folder.as_deref()));
        let exists = |name: &str| may_be_data(name, visit);
        let mut locate =
            |name: &str| inside(name, here, &folders).inspect(|it| files.push(it.clone()));
        let operands =
            operands.iter().map(|it| portable::relocate(it, &draft, exists, &mut locate));
        let operands = operands.collect::<Result<Vec<_>>>()?;

        let (mut own, options) = (draft.options.clone(), &mut draft.options);
        if !has_zone {
            own.zone = standing.zone.clone();
            // A table's times mean the same to everyone who looks at it.
            let has_tables = opened.overview.peek().is_none_or(|it| it.has_tables);
            let is_table = |it: &String| ending::is_csv(it) || (has_tables && !ending::is_rrd(it));
            if options.csv.zone.is_none() && files.iter().any(is_table) {
                options.csv.zone = Some(match standing.zone {
                    Some(name) => (local.zone_named(&name)?, name),
                    None => named_zone(&local),
                });
            }
        }
        if !has_theme {
            options.theme = screen.theme.or(options.theme);
        }
        if let Some(range) = screen.range {
            let [start, end] = match range {
                Range::Last(seconds) => [Spec::before_end(seconds, Unit::Second), Spec::now()],
                Range::Fixed(span) => [span.start, span.end].map(Spec::at),
            };
            (options.start, options.end, options.period) = (Some(start), Some(end), None);
        }
        options.now.get_or_insert(draft.clock.now.to_string());
        Ok(Self { own, draft, operands, files, is_overruled: has_range && screen.range.is_some() })
    }

    /// What an rrdtool command prints depends on its width, and its legend fits no other. So it keeps
    /// its size, and is only scaled down. An automatic graph is true at any size, and fills its room.
    pub fn draw(self, screen: &Screen, context: &Context) -> Result<Value> {
        let Self { mut draft, operands, is_overruled, .. } = self;
        let (is_rigid, options) =
            (operands.iter().any(|it| portable::is_def(it)), &mut draft.options);
        let own_zoom = options.zoom.unwrap_or(1.0);
        (options.format, options.interactive, options.spreadsheet) =
            (Some(Format::PNG), false, false);
        options.zoom = Some(screen.density);
        if !is_rigid {
            (options.full_size, options.border) = (true, Some(0));
            let width = screen.width.max(if options.only_graph { 0 } else { LEAST_WIDTH });
            options.width = Some(width.into());
            options.zoom = Some(screen.density * f64::from(screen.width) / f64::from(width));
        }
        let (mut loaded, texts) = view::load(Ready::of(draft, operands, context)?)?;
        // The size that was asked for is that of each graph of a sheet.
        let is_rigid = is_rigid || loaded.is_sheet();
        if is_rigid {
            let fitting =
                f64::from(screen.width) / loaded.measure(&texts)?.image_width.max(1) as f64;
            loaded.script.set_zoom(own_zoom.min(fitting) * screen.density);
        } else {
            view::set_plot_height(&mut loaded, &texts, screen.plot_height)?;
        }
        let mut drawn = view::of_script(&loaded, &texts)?;
        (drawn["rigid"], drawn["overruled"]) = (is_rigid.into(), is_overruled.into());
        if let Some((file, _)) = loaded.dataset.files.first() {
            drawn["file"] = file.trim_start_matches("./").into();
        }
        Ok(drawn)
    }

    pub fn share(self, machine: &Machine, visit: &Visit) -> Result<Portable> {
        let context = &visit.context;
        let Self { own, draft, operands, files, .. } = self;
        let standing = syntax::standing_options(Command::Graph, &context.defaults())?;
        let (seen, clock) = (&draft.options, &draft.clock);
        let following = Options { now: own.now.clone(), ..seen.clone() };
        let link = |options: &Options, format: Option<Format>| {
            let interactive = options.interactive && format == Some(Format::SVG);
            let options =
                Options { format, interactive, spreadsheet: format.is_none(), ..options.clone() };
            share::graph_link(&portable::words(&options, &standing, clock, &operands))
        };
        let file = |ending| {
            link(seen, Format::of_file(&format!("a.{ending}")).filter(|_| ending != "csv"))
        };
        // A shell has none of the server's standing options.
        let words = |options| portable::words(options, &Options::default(), clock, &operands);
        let exists = |name: &str| may_be_data(name, visit);
        let on_machine = operands
            .iter()
            .map(|it| portable::relocate(it, &draft, exists, |it| Ok(machine.path(it))));
        let title = own.title.as_ref().map_or("", |title| &title.string);
        let ending = match draft.format() {
            _ if seen.spreadsheet => "csv".to_owned(),
            format => keyword::name(&Format::NAMES, &format).to_lowercase(),
        };
        Ok(Portable {
            verb: Verb::Graph,
            name: format!("{} {title}", shared_name(&files)),
            ending,
            files: share::DOWNLOADS.map(file),
            tag: link(
                &following,
                Some(seen.format.filter(|&it| it == Format::SVG).unwrap_or(Format::PNG)),
            ),
            seen: words(seen),
            following: words(&following),
            own: portable::words(&own, &standing, clock, &on_machine.collect::<Result<Vec<_>>>()?),
            text: typed::lay_out(&portable::words(&own, &standing, clock, &operands)),
        })
    }

    /// Replaces an automatic graph by the elements that it stands for, which fix nothing of the screen.
    pub fn spelled_out(self, context: &Context) -> Result<String> {
        let Self { own, draft, operands, .. } = self;
        let mut plain = Draft::new(Command::Graph, own, &context.defaults())?;
        plain.output = draft.output;
        let graphs = Ready::of(plain, operands, context)?.words()?;
        match &graphs[..] {
            [only] => Ok(typed::lay_out(&only[1..])),
            _ => Err(error!("these files make several graphs").hint("pick one with --graph")),
        }
    }
}

/// A folder cannot be opened to see. A word that is taken for data in error is only left as it is.
fn may_be_data(name: &str, visit: &Visit) -> bool {
    !name.contains(':') || visit.open(name).is_ok()
}

/// A name as it counts from the folder. Only its letters are looked at, so that the answer does
/// not tell what else is on the machine.
fn inside(name: &str, here: Option<&str>, folders: &[PathBuf]) -> Result<String> {
    let path = raw::path(here.unwrap_or_default()).join(raw::path(name));
    let inside = match folders.iter().find_map(|folder| path.strip_prefix(folder).ok()) {
        Some(inside) => inside.to_owned(),
        // The line for cron has this in the place of a folder that is not told.
        None if here == Some(share::FOLDER) && raw::path(name).is_relative() => raw::path(name),
        None if path.is_relative() => path.strip_prefix(".").unwrap_or(&path).to_owned(),
        None => bail!(Refused: "a file's name leads out of the folder that is served"),
    };
    Ok(portable::argument(&inside))
}

/// What tells these files from others: their common folder, or else the first and the last.
fn shared_name(files: &[String]) -> String {
    let stem = |file: &String| match ending::is_rrd(file) || ending::is_csv(file) {
        true => raw::decode_os(raw::path(file).with_extension("")),
        false => file.clone(),
    };
    let (Some(first), Some(last)) = (files.first(), files.last()) else { return String::new() };
    if files.iter().all(|file| file == first) {
        return stem(first);
    }
    let holds_all = |folder: &&Path| files.iter().all(|file| raw::path(file).starts_with(folder));
    match raw::path(first).ancestors().find(holds_all).filter(|it| it.components().count() > 1) {
        Some(folder) => format!("{} {}", raw::decode_os(folder), stem(first)),
        None => format!("{} {}", stem(first), stem(last)),
    }
}

/// The machine's zone, with a name that a command can give it by.
fn named_zone(clock: &Clock) -> (Zone, String) {
    let linked = fs::read_link("/etc/localtime").ok().map(raw::decode_os);
    let names = [
        process_variable("TZ").map(|name| name.trim_start_matches(':').to_owned()),
        linked.and_then(|path| Some(path.split_once("zoneinfo/")?.1.to_owned())),
        fs::read_to_string("/etc/timezone").ok().map(|name| name.trim().to_owned()),
        Some(clock.zone.name(clock.now).to_owned()),
    ];
    let offsets =
        |zone: &Zone| [0, 91, 182, 273].map(|days| zone.offset(clock.now + days * DAY).seconds);
    let is_it = |name: &String| {
        !name.starts_with('/')
            && clock.zone_named(name).is_ok_and(|it| offsets(&it) == offsets(&clock.zone))
    };
    let name = names.into_iter().flatten().find(is_it);
    (clock.zone.clone(), name.unwrap_or_else(|| clock.strftime("%z", clock.now)))
}
