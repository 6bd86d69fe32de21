//! From inputs to scripts: one graph, or a sheet of them.

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_draw::render;
use rrdgraph_engine::data::Exact;
use rrdgraph_engine::report::statistics::Statistics;
use rrdgraph_engine::rpn::Aggregate;
use rrdgraph_engine::script::automatic::Automatic;
use rrdgraph_engine::script::{Builder, Document, Draft, Format, Script};
use rrdgraph_engine::sheet::Sheet;
use rrdgraph_engine::syntax;
use rrdgraph_rrd::request::listing;

use crate::description::{History, MAX_TRACES};
use crate::design::{Design, names};
use crate::fleet::{self, Graph};
use crate::input::{Input, Origin, Placing};
use crate::meaning::Rank;
use crate::survey::{self, Host};
use crate::trace::{self, Trace};
use crate::{elements, group, range, statistics};

/// Above so many graphs, a picture compares the hosts instead, and then leaves the rest out.
const MOST_IN_A_PICTURE: usize = 40;
const MOST_IN_A_REPORT: usize = 2000;
/// About what a graph takes until its sheet is written.
const BYTES_PER_GRAPH: usize = 500_000;

/// There is at least one script. With a sheet, each is one of its graphs.
pub struct Choice {
    pub scripts: Vec<Script>,
    pub sheet: Option<Sheet>,
}

/// The files that a command's DATA stands for, of which there is at least one.
pub struct Found {
    pub inputs: Vec<Input>,
    /// What to call them together, if a folder was named.
    pub name: String,
    /// On those that were passed over.
    pub notes: Vec<String>,
}

struct Chooser<'a, H> {
    found: &'a Found,
    automatic: Automatic,
    /// With the range that all graphs of archives share.
    draft: Draft,
    host: &'a H,
    notes: Vec<String>,
}

/// The scripts that show the inputs, under the user's own elements.
pub fn choose(
    given: Draft,
    found: &Found,
    own_elements: Vec<String>,
    host: &impl Host,
) -> Result<Choice> {
    let (mut chooser, traces) = Chooser::new(given.clone(), found, host)?;
    let Format::Picture(format) = given.format() else {
        let graph = Graph::of(chooser.listed(traces)?);
        return Ok(Choice {
            scripts: vec![chooser.script(graph, chooser.draft.clone(), own_elements, false)?],
            sheet: None,
        });
    };
    let is_report = format == render::Format::Pdf;
    let most = if is_report { MOST_IN_A_REPORT } else { MOST_IN_A_PICTURE };
    let may_split = own_elements.is_empty() && !given.options.only_graph;
    let mut graphs = chooser.graphs(traces, may_split, most)?;
    let has_table = is_report
        && may_split
        && (graphs.len() > 1 || found.inputs.iter().any(|it| it.origin != Origin::Named));
    let listed =
        has_table.then(|| Vec::from_iter(graphs.iter().flat_map(|graph| graph.traces.clone())));
    let table = listed
        .map(|traces| statistics::table(traces, &chooser.automatic, &chooser.draft, host))
        .transpose()?;
    if graphs.len() > 1 && chooser.is_overview() {
        graphs = chooser.without_idle(graphs)?;
    }
    if graphs.len() > 1 && !own_elements.is_empty() {
        return Err(error!(
            "these files make {} graphs, and elements can be added only to one",
            graphs.len()
        )
        .hint("pick one with --graph, or name files in place of the folder"));
    }
    if graphs.len() > most {
        chooser.notes.push(format!(
            "Not shown: {} more graphs; --graph picks among them, and a PDF holds more",
            graphs.len() - most
        ));
        graphs.truncate(most);
    }
    if graphs.len() == 1 && table.is_none() {
        let mut graph = graphs.remove(0);
        graph.notes.append(&mut chooser.notes);
        return Ok(Choice {
            scripts: vec![chooser.script(graph, chooser.draft.clone(), own_elements, false)?],
            sheet: None,
        });
    }
    let room = host.limits().memory / BYTES_PER_GRAPH;
    if graphs.len() > room {
        return Err(Error::limit("graphs in a sheet", room).hint("--graph picks among them"));
    }
    chooser.sheet(graphs, table, given)
}

/// A row for each series.
pub fn table(draft: Draft, found: &Found, host: &impl Host) -> Result<Statistics> {
    if draft.options.per.is_some() || draft.options.automatic.totals {
        return Err(error!("these statistics are of the whole range")
            .hint("xport --csv --per month has a row for each period"));
    }
    let (mut chooser, traces) = Chooser::new(draft, found, host)?;
    let traces = chooser.listed(traces)?;
    let mut table = statistics::table(traces, &chooser.automatic, &chooser.draft, host)?;
    table.notes.append(&mut chooser.notes);
    Ok(table)
}

impl<'a, H: Host> Chooser<'a, H> {
    fn new(mut draft: Draft, found: &'a Found, host: &'a H) -> Result<(Self, Vec<Trace<'a>>)> {
        let automatic = std::mem::take(&mut draft.options.automatic);
        let traces = trace::traces(found.inputs.iter(), &automatic)?;
        let remark = range::choose(&traces, &mut draft, host)?;
        let notes = found.notes.iter().cloned().chain(remark).collect();
        Ok((Self { found, automatic, draft, host, notes }, traces))
    }

    fn is_overview(&self) -> bool {
        self.automatic.graph.is_some()
            || self.found.inputs.iter().any(|input| input.origin == Origin::Folder)
    }

    /// The series of a table, which has room for all unless some are asked for.
    fn listed(&mut self, traces: Vec<Trace<'a>>) -> Result<Vec<Trace<'a>>> {
        if !self.automatic.ranks() && self.automatic.graph.is_none() {
            return Ok(traces);
        }
        let graphs = self.graphs(traces, true, usize::MAX)?;
        let has_several = graphs.len() > 1;
        for graph in &graphs {
            let title =
                if has_several { names::title(&graph.traces) + ". " } else { String::new() };
            self.notes.extend(graph.notes.iter().map(|note| format!("{title}{note}")));
        }
        Ok(graphs.into_iter().flat_map(|graph| graph.traces).collect())
    }

    fn graphs(
        &mut self,
        mut traces: Vec<Trace<'a>>,
        may_split: bool,
        most: usize,
    ) -> Result<Vec<Graph<'a>>> {
        trace::reconcile_units(&mut traces);
        let is_free = |input: &Input| {
            input.placing == Placing::Free
                && input.description.history != History::Points { is_nameless: true }
        };
        let is_various =
            group::is_too_various(&traces) || (self.automatic.ranks() && group::units(&traces) > 1);
        let groups = if self.is_overview() {
            let groups = self.picked(group::by_host(traces))?;
            let is_crowded = groups.len() > most
                && group::count(&groups, |it| &it[0].meaning.topic) < groups.len() / 2;
            if is_crowded && !self.automatic.ranks() {
                self.automatic.top = Some(fleet::NAMED as i64);
            }
            if self.automatic.ranks() && groups.len() > 1 {
                group::across_hosts(groups)
            } else {
                groups
            }
        } else if is_various && may_split && self.found.inputs.iter().all(is_free) {
            group::by_topic(traces)
        } else {
            vec![traces]
        };
        let select = |traces| {
            let mut graph = Graph::of(traces);
            graph.select(&self.automatic, &self.draft, self.host).map(|()| graph)
        };
        groups.into_iter().map(select).collect()
    }

    /// Those that `--graph` names, or else those that are more than details.
    fn picked(&mut self, graphs: Vec<Vec<Trace<'a>>>) -> Result<Vec<Vec<Trace<'a>>>> {
        let is_detail = |graph: &Vec<Trace>| graph[0].meaning.rank == Rank::Detail;
        let Some(wanted) = &self.automatic.graph else {
            if self.automatic.everything || graphs.iter().all(is_detail) {
                return Ok(graphs);
            }
            let (details, main): (Vec<_>, _) = graphs.into_iter().partition(is_detail);
            self.note("Left for --everything", &details);
            return Ok(main);
        };
        let lower = wanted.to_lowercase();
        // 0 for the very title or its beginning, 1 for its words, and 2 for no match.
        let distance = |graph: &Vec<Trace>| {
            let (title, meaning) = (names::title(graph), &graph[0].meaning);
            if [&title, &names::subject(graph), &meaning.topic]
                .iter()
                .any(|it| it.to_lowercase() == lower)
            {
                return 0;
            }
            let title = title.to_lowercase();
            if lower.split_whitespace().all(|word| title.contains(word)) { 1 } else { 2 }
        };
        let distances = Vec::from_iter(graphs.iter().map(distance));
        let Some(least) = distances.iter().copied().min().filter(|&it| it < 2) else {
            let subjects = subjects(&graphs);
            return Err(error!(NotFound: "no graph is called '{wanted}'")
                .suggest(wanted, &subjects)
                .hint(format!("the graphs are {}", listing(&subjects))));
        };
        Ok(graphs
            .into_iter()
            .zip(distances)
            .filter(|(_, it)| *it == least)
            .map(|(graph, _)| graph)
            .collect())
    }

    fn note(&mut self, what: &str, graphs: &[Vec<Trace>]) {
        const MOST: usize = 12;
        self.notes.extend(
            (!graphs.is_empty())
                .then(|| format!("{what}: {}", names::list(&subjects(graphs), MOST))),
        );
    }

    /// Leaves out the graphs that have nothing but zeros, and such series among more than two.
    fn without_idle(&mut self, graphs: Vec<Graph<'a>>) -> Result<Vec<Graph<'a>>> {
        let all = Vec::from_iter(graphs.iter().flat_map(|graph| graph.traces.iter().cloned()));
        let is_busy = |_: &Trace, exact: &Exact| {
            let [low, high] =
                [Aggregate::MINIMUM, Aggregate::MAXIMUM].map(|it| exact.statistic(&it));
            let (low, high) = (low?.value, high?.value);
            Ok((!high.is_nan()).then_some(low != 0.0 || high != 0.0))
        };
        let states = survey::measure(&all, &self.draft, self.host, is_busy)?.each;
        if !states.contains(&Some(true))
            || self.automatic.everything
            || self.automatic.compare.is_some()
        {
            return Ok(graphs);
        }
        let (mut states, mut kept, mut idle, mut silent) =
            (states.into_iter(), Vec::new(), Vec::new(), Vec::new());
        for mut graph in graphs {
            let own = Vec::from_iter(states.by_ref().take(graph.traces.len()));
            match own.iter().max() {
                Some(Some(true)) => {
                    if !graph.is_sorted && graph.traces.len() > 2 {
                        let mut own = own.into_iter();
                        graph.traces.retain(|_| own.next() != Some(Some(false)));
                    }
                    kept.push(graph);
                }
                Some(Some(false)) => idle.push(graph.traces),
                _ => silent.push(graph.traces),
            }
        }
        self.note("Nothing but zeros", &idle);
        self.note("No values in this range", &silent);
        Ok(kept)
    }

    fn sheet(
        mut self,
        mut graphs: Vec<Graph<'a>>,
        table: Option<Statistics>,
        mut given: Draft,
    ) -> Result<Choice> {
        let hosts = Vec::from_iter(
            graphs.iter().flat_map(|graph| &graph.traces).map(|it| &*it.meaning.host),
        );
        let lone_host = Some(hosts[0].to_owned())
            .filter(|it| !it.is_empty() && hosts.iter().all(|other| other == it));
        if lone_host.is_some() {
            graphs
                .iter_mut()
                .flat_map(|graph| &mut graph.traces)
                .for_each(|trace| trace.meaning.host.clear());
        }
        let title = self.draft.options.title.take().map(|title| title.string);
        let title = title.or(lone_host).unwrap_or_else(|| self.found.name.clone());
        (given.options.title, given.options.automatic) = Default::default();
        // Tables of different years would each be a speck in a range that they shared.
        let has_one_range =
            self.found.inputs.len() == 1 || self.found.inputs.iter().all(Input::is_rrd);
        let script = |graph: &Graph<'a>| {
            let (mut graph, mut draft) =
                (graph.clone(), if has_one_range { self.draft.clone() } else { given.clone() });
            if !has_one_range {
                graph.notes.extend(range::choose(&graph.traces, &mut draft, self.host)?);
            }
            self.script(graph, draft, Vec::new(), true)
        };
        let scripts = self.host.map(&graphs, script).into_iter().collect::<Result<_>>()?;
        let span =
            (has_one_range || table.is_some()).then(|| survey::span(&self.draft)).transpose()?;
        Ok(Choice { scripts, sheet: Some(Sheet { title, span, table, notes: self.notes }) })
    }

    fn script(
        &self,
        mut graph: Graph<'a>,
        mut draft: Draft,
        own_elements: Vec<String>,
        is_of_sheet: bool,
    ) -> Result<Script> {
        let (automatic, format) = (&self.automatic, draft.format());
        if graph.traces.len() > MAX_TRACES {
            return Err(Error::limit("series in an automatic graph", MAX_TRACES)
                .hint("--top 10 keeps the highest, and --sum adds them up"));
        }
        if automatic.compare.is_some()
            && automatic.shape == Some(rrdgraph_engine::script::automatic::Shape::Stack)
            && draft.options.per.is_some()
        {
            bail!("stacked bars have no room for --compare; add --sum, or leave out --shape");
        }
        if let Format::Picture(_) = format {
            let is_fleet = graph.traces.iter().any(|it| it.input.origin != Origin::Named)
                && names::are_of_several_wholes(&graph.traces);
            graph.thin_out(automatic, is_fleet, &draft, self.host)?;
            survey::sample(&mut graph.traces, &draft, self.host)?;
            graph.notes.extend(range::stale_note(&graph.traces, &draft)?);
        }
        draft.options.per = draft.options.per.or(range::periods(&graph.traces, automatic, &draft)?);
        let design = Design::new(graph, &own_elements, automatic, &draft, is_of_sheet);
        let options = &mut draft.options;
        let mut builder = match format {
            Format::Data(document) => {
                options.spreadsheet |=
                    document == Document::Separated(',') && options.format.is_none();
                options.all_rows |=
                    !options.spreadsheet && options.max_rows.or(options.width).is_none();
                draft.warnings.extend(self.notes.iter().map(rrdgraph_base::warning::Warning::new));
                elements::export(&design, Builder::new(draft)?)?
            }
            Format::Picture(_) => {
                design.choose_options(options);
                elements::picture(&design, Builder::new(draft)?)?
            }
        };
        syntax::add_elements(&mut builder, own_elements)?;
        Ok(builder.finish())
    }
}

/// What the graphs are of, each said once.
fn subjects(graphs: &[Vec<Trace>]) -> Vec<String> {
    group::by(graphs.iter().map(|graph| names::subject(graph)), String::clone)
        .into_iter()
        .map(|mut it| it.remove(0))
        .collect()
}
