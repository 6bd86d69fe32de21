//! Munin writes `GROUP/HOST-PLUGIN-FIELD-T.rrd`, where `T` is the first letter of the type, and each file
//! has one source, called `42`. What its plug-ins have said of their graphs is in its `datafile`.

use std::collections::HashMap;

use rrdgraph_base::track::Kind;
use rrdgraph_engine::rpn;

use super::shelf::{Shelf, upwards};
use super::{Place, capitalized};
use crate::meaning::{Meaning, Rank, Role, Threshold, Token};
use crate::quantity::{Prefixes, Quantity};

const SOURCE: &str = "42";
/// Groups may lie in groups.
const MOST_LEVELS: usize = 5;

/// Its lines are `GROUP;HOST:GRAPH[.FIELD].KEY VALUE`, where a graph may have graphs under it.
pub struct Datafile {
    text: String,
    /// For each graph, by how the names of its files begin, the runs of lines that are about it.
    graphs: HashMap<String, Vec<std::ops::Range<usize>>>,
}

struct Graph<'a> {
    host: &'a str,
    /// Such as `diskstats_iops.vda`.
    name: &'a str,
    /// Each with its field, which is empty for the graph's own.
    settings: Vec<(&'a str, &'a str, &'a str)>,
}

/// A line in its parts.
struct Line<'a> {
    /// Such as `lan;web1`.
    node: &'a str,
    graph: &'a str,
    field: &'a str,
    key: &'a str,
    value: &'a str,
}

impl<'a> Line<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let (path, value) = line.trim_end().split_once(' ')?;
        let (node, path) = path.rsplit_once(':')?;
        let (path, key) = path.rsplit_once('.')?;
        let (graph, field) =
            if key.starts_with("graph_") { (path, "") } else { path.rsplit_once('.')? };
        Some(Self { node, graph, field, key, value: value.trim() })
    }

    fn host(&self) -> &'a str {
        self.node.rsplit(';').next().unwrap_or_default()
    }
}

impl Datafile {
    fn new(text: String) -> Self {
        let mut graphs = HashMap::<_, Vec<_>>::new();
        let (mut start, mut runs) = (0, Vec::<(Line, std::ops::Range<usize>)>::new());
        for text in text.split_inclusive('\n') {
            let place = start..start + text.len();
            start = place.end;
            match (Line::of(text), runs.last_mut()) {
                (Some(line), Some((first, run)))
                    if (line.node, line.graph) == (first.node, first.graph) =>
                {
                    run.end = place.end
                }
                (Some(line), _) => runs.push((line, place)),
                (None, _) => {}
            }
        }
        for (line, run) in runs {
            graphs
                .entry(format!("{}-{}", line.host(), line.graph.replace('.', "-")))
                .or_default()
                .push(run);
        }
        Self { text, graphs }
    }

    /// Hosts of one name may be in several groups.
    fn graph(&self, stem: &str, group: &str) -> Option<Graph<'_>> {
        let runs = self.graphs.get(stem)?;
        let lines = Vec::from_iter(
            runs.iter().flat_map(|run| self.text[run.clone()].lines()).filter_map(Line::of),
        );
        let first = lines
            .iter()
            .find(|line| line.node.rsplit(';').nth(1) == Some(group))
            .or(lines.first())?;
        let own = lines.iter().filter(|line| line.node == first.node);
        let settings = own.map(|line| (line.field, line.key, line.value)).collect();
        Some(Graph { host: first.host(), name: first.graph, settings })
    }
}

pub fn meanings(place: &Place, shelf: &Shelf) -> Option<Vec<Meaning>> {
    let column = place.columns.first().filter(|_| place.has_sources(&[SOURCE]))?;
    let mut parts = place.stem.rsplitn(3, '-');
    let (Some("g" | "d" | "c" | "a"), Some(field), Some(stem)) =
        (parts.next(), parts.next(), parts.next())
    else {
        return None;
    };
    let stored =
        Meaning { instance: stem.to_owned(), name: field.to_owned(), ..place.plain(column) };
    let described = upwards(place.prefix()).take(MOST_LEVELS).find_map(|prefix| {
        let name = format!("{prefix}datafile");
        let datafile = shelf.datafiles.get(&name, || shelf.papers.text(&name).map(Datafile::new));
        let graph = Option::as_ref(&datafile)?.graph(stem, place.folder(0))?;
        Some(graph.meaning(field, column.kind, &format!("{}{stem}", place.prefix())))
    });
    Some(vec![described.flatten().unwrap_or(stored)])
}

impl<'a> Graph<'a> {
    fn get(&self, field: &str, key: &str) -> Option<&'a str> {
        self.settings.iter().find(|it| (it.0, it.1) == (field, key)).map(|it| it.2)
    }

    /// In the order of drawing.
    fn fields(&self) -> Vec<&'a str> {
        let ordered = self.get("", "graph_order").unwrap_or_default().split_whitespace();
        let mut fields = Vec::new();
        for field in ordered.chain(self.settings.iter().map(|it| it.0)) {
            fields.extend(Some(field).filter(|it| !it.is_empty() && !fields.contains(it)));
        }
        fields
    }

    /// Nothing if its `cdef` cannot be followed, since the graph's words are then not of the stored numbers.
    /// The names of the graph's files begin with `stem`.
    fn meaning(&self, field: &str, kind: Kind, stem: &str) -> Option<Meaning> {
        let period = self.get("", "graph_period").unwrap_or("second");
        let seconds = match period {
            "minute" if kind == Kind::Rate => 60.0,
            "hour" if kind == Kind::Rate => 3600.0,
            _ => 1.0,
        };
        let formula = self.formula(field, stem, 0)?;
        let (scale, formula) = match formula[..] {
            [Token::Stored { .. }] if self.get(field, "cdef").is_none() => (1.0, None),
            [
                Token::Stored { ref file, .. },
                Token::Number(factor),
                Token::Operator(by @ ("*" | "/")),
            ] if *file == self.file(field, stem) && factor != 0.0 => {
                (if by == "*" { factor } else { 1.0 / factor }, None)
            }
            _ => (1.0, Some(formula)),
        };
        let words = |key| self.get("", key).map(|it| it.replace("${graph_period}", period));
        let caption = words("graph_vlabel").unwrap_or_default();
        let quantity = self.quantity(&caption, kind).times(scale * seconds);
        let thresholds =
            [("warning", false), ("critical", true)].into_iter().filter(|_| formula.is_none());
        let thresholds = thresholds.flat_map(|(key, is_critical)| {
            Threshold::of_range(
                self.get(field, key).unwrap_or_default(),
                is_critical,
                quantity.scale,
            )
        });
        Some(Meaning {
            host: self.host.to_owned(),
            topic: words("graph_title").unwrap_or_else(|| self.name.to_owned()),
            role: self.role(field),
            rank: self.rank(),
            order: self.fields().iter().position(|it| *it == field),
            bounds: [["-l", "--lower-limit"], ["-u", "--upper-limit"]]
                .map(|names| self.argument(names)),
            thresholds: thresholds.collect(),
            formula,
            ..Meaning::new(self.name_of(field, &caption), quantity.clone())
        })
    }

    fn file(&self, field: &str, stem: &str) -> String {
        let letter = self.get(field, "type").and_then(|it| it.chars().next()).unwrap_or('g');
        format!("{stem}-{field}-{}.rrd", letter.to_ascii_lowercase())
    }

    /// Within a `cdef`, its own field stands for the stored values, and an earlier one for its result.
    fn formula(&self, field: &str, stem: &str, depth: usize) -> Option<Vec<Token>> {
        const DEEPEST: usize = 4;
        const LONGEST: usize = 1000;
        let stored =
            |field| vec![Token::Stored { file: self.file(field, stem), source: SOURCE.to_owned() }];
        let Some(cdef) = self.get(field, "cdef") else { return Some(stored(field)) };
        let (fields, mut tokens) = (self.fields(), Vec::new());
        let place = |name: &str| fields.iter().position(|it| *it == name);
        for word in cdef.split(',').map(str::trim) {
            tokens.extend(match place(word) {
                _ if depth > DEEPEST || tokens.len() > LONGEST => return None,
                Some(other) if Some(other) < place(field) => self.formula(word, stem, depth + 1)?,
                Some(_) => stored(word),
                None => vec![
                    rpn::operator_named(word)
                        .map(Token::Operator)
                        .or(word.parse().ok().map(Token::Number))?,
                ],
            });
        }
        Some(tokens).filter(|it| it.iter().any(|token| matches!(token, Token::Stored { .. })))
    }

    fn argument(&self, names: [&str; 2]) -> Option<f64> {
        let mut words = self.get("", "graph_args")?.split([' ', '=']).filter(|it| !it.is_empty());
        words.find(|word| names.contains(word))?;
        words.next()?.parse().ok().filter(|it: &f64| it.is_finite())
    }

    fn quantity(&self, caption: &str, kind: Kind) -> Quantity {
        let prefixes = match self.get("", "graph_scale") {
            Some("no") => Prefixes::None,
            _ if self.argument(["-b", "--base"]) == Some(1024.0) => Prefixes::Binary,
            _ => Prefixes::IfNeeded,
        };
        Quantity::captioned(caption, kind, prefixes)
    }

    /// The field that is drawn upwards where this one is drawn downwards.
    fn opposite(&self, field: &str) -> Option<&'a str> {
        self.settings.iter().find(|it| (it.1, it.2) == ("negative", field)).map(|it| it.0)
    }

    fn role(&self, field: &str) -> Role {
        let draw = |field: &str| self.get(field, "draw").unwrap_or("LINE");
        let is_base = || {
            let fields = self.fields();
            let first_layer = fields.iter().position(|it| draw(it).contains("STACK"));
            first_layer.and_then(|at| fields.get(at.checked_sub(1)?)) == Some(&field)
                && draw(fields[first_layer.unwrap_or(0)]) == "STACK"
        };
        match self.get(field, "graph") {
            _ if self.opposite(field).is_some() => Role::Mirrored,
            Some("no" | "0" | "false" | "off") => Role::Hidden,
            _ if draw(field).contains("STACK") || is_base() => Role::of_part(field),
            _ => Role::Plain,
        }
    }

    /// Two opposite fields share a label, and the caption has a word for each: `bits in (-) / out (+)`.
    fn name_of(&self, field: &str, caption: &str) -> String {
        let label = |field| self.get(field, "label").unwrap_or(field);
        let (owner, sign) = match self.opposite(field) {
            Some(upper) => (upper, "(-)"),
            None if self.get(field, "negative").is_some() => (field, "(+)"),
            None => return label(field).to_owned(),
        };
        let word =
            caption.split_once(sign).and_then(|(before, _)| before.split_whitespace().next_back());
        match (word, self.settings.iter().filter(|it| it.1 == "negative").count()) {
            (Some(word), 1) => capitalized(word),
            (word, _) => format!("{} {}", label(owner), word.unwrap_or(sign)),
        }
    }

    /// Munin shows the graphs under a graph only on a page of their own.
    fn rank(&self) -> Rank {
        match (self.name, self.get("", "graph_category").unwrap_or_default()) {
            (name, _) if name.contains('.') => Rank::Detail,
            ("cpu", _) => Rank::Processor,
            ("load", _) => Rank::Load,
            ("memory", _) => Rank::Memory,
            ("df", _) => Rank::Space,
            (_, "network") => Rank::Traffic,
            (_, "disk") => Rank::Disk,
            _ => Rank::Other,
        }
    }
}
