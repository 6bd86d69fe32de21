//! The HTML of a site: its hosts, grids of graphs for each host, topic and trouble, and a page for
//! each graph with all of its periods.
//!
//! The pages have no script and only relative links, so they also work from the disk. Names count
//! from the top of the site until they are written as links.

use std::collections::{BTreeMap, HashMap};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use rrdgraph_base::time::Clock;
use rrdgraph_base::{raw, xml};

use super::{PERIODS, Period, fingerprint, names};
use crate::overview::{Condition, Graph, Host, Overview, Tally};
use crate::serve::page;

const STYLE: &str = "rrdgraph.css";
const ICON: &str = "rrdgraph.svg";
const POLICY: &str = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'";
const GRAPHS_PER_PAGE: usize = 120;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
const TROUBLES: [(Condition, &str); 2] =
    [(Condition::Stale, "stale"), (Condition::Damaged, "damaged")];

/// What a page has in the place of a picture.
#[derive(Hash)]
pub enum Showing {
    /// With the picture's stamp.
    Drawn(u64),
    Awaited,
    Failed(String),
}

pub struct Page {
    pub name: String,
    pub text: String,
    /// It changes with the text, apart from the time in that, and with each picture.
    pub stamp: u64,
}

pub struct Site<'a> {
    title: &'a str,
    overview: &'a Overview,
    /// For each host, its folder with a slash at the end, and its graphs.
    hosts: Vec<(String, Vec<Place<'a>>)>,
    /// The folder of each topic that several hosts have.
    topics: BTreeMap<&'a str, String>,
    footer: String,
}

/// A graph, and where its files are.
pub struct Place<'a> {
    host: &'a Host,
    pub graph: &'a Graph,
    stem: String,
    /// Up to the first that holds all that its files keep. A longer one would only be emptier.
    pub periods: &'static [Period],
}

/// A page on its way.
struct Writer<'a> {
    site: &'a Site<'a>,
    showings: &'a HashMap<&'a str, Showing>,
    name: String,
    pictures: Vec<&'a Showing>,
}

/// A list of graphs, which has pages for each period.
struct Grid<'a> {
    prefix: String,
    heading: String,
    places: Vec<&'a Place<'a>>,
    /// Its host, unless it has the graphs of several.
    host: Option<&'a Host>,
}

impl<'a> Site<'a> {
    pub fn new(title: &'a str, overview: &'a Overview, clock: &Clock) -> Self {
        let texts = Vec::from_iter(overview.hosts.iter().map(|host| (&*host.name, &[][..])));
        let is_taken = |name: &str| [".html", ".css", ".svg"].iter().any(|it| name.ends_with(it));
        let host = |(host, folder): (&'a Host, String)| {
            let texts = host.graphs.iter().map(|it| (&*it.entry.subject, &it.entry.arguments[..]));
            let stems = names::distinct(&Vec::from_iter(texts), |_| false);
            let place = |(graph, stem)| Place {
                host,
                graph,
                stem: format!("{folder}/{stem}"),
                periods: periods(graph, overview),
            };
            (format!("{folder}/"), host.graphs.iter().zip(stems).map(place).collect())
        };
        let hosts =
            overview.hosts.iter().zip(names::distinct(&texts, is_taken)).map(host).collect();

        let mut counts = BTreeMap::new();
        for graph in overview.hosts.iter().flat_map(Host::vital_signs) {
            *counts.entry(&*graph.entry.topic).or_insert(0) += 1;
        }
        let shared =
            Vec::from_iter(counts.into_iter().filter(|it| it.1 > 1).map(|it| (it.0, &[][..])));
        // No host's folder has a plus sign.
        let folders =
            names::distinct(&shared, |_| false).into_iter().map(|it| format!("+across/{it}/"));
        let topics = shared.iter().map(|it| it.0).zip(folders).collect();
        let written = clock.strftime("%F %R %z", clock.now);
        let footer =
            format!("Written {written}. All times are those of {}.", clock.zone.name(clock.now));
        Self { title, overview, hosts, topics, footer: text(&footer) }
    }

    pub fn places(&self) -> impl Iterator<Item = &Place<'a>> {
        self.hosts.iter().flat_map(|(_, places)| places)
    }

    /// Every file but the pictures. A page comes after those that it leads down to.
    pub fn pages(&self, showings: &HashMap<&str, Showing>) -> Vec<Page> {
        let fixed =
            |name: &str, text: String| Page { name: name.into(), stamp: fingerprint(&text), text };
        let style = [page::THEME, include_str!("site.css")].join("\n");
        let mut pages = vec![fixed(STYLE, style), fixed(ICON, page::ICON.to_owned())];
        let writer = |name| Writer { site: self, showings, name, pictures: Vec::new() };
        pages.extend(self.places().map(|place| writer(place.page()).graph(place)));
        for grid in self.grids() {
            for (period, number) in
                PERIODS.into_iter().flat_map(|it| (0..grid.pages()).map(move |n| (it, n)))
            {
                pages.push(writer(grid.page(period, number)).grid(&grid, period, number));
            }
        }
        if self.hosts.len() != 1 {
            pages.push(writer("index.html".to_owned()).hosts());
        }
        pages
    }

    fn grids(&self) -> Vec<Grid<'_>> {
        let mut grids = Vec::new();
        let mut of_topics: HashMap<_, Vec<_>> = HashMap::new();
        self.places().for_each(|it| of_topics.entry(&*it.graph.entry.topic).or_default().push(it));
        for (topic, prefix) in &self.topics {
            let (heading, places) = (format!("{topic} across hosts"), of_topics[topic].clone());
            grids.push(Grid { prefix: prefix.clone(), heading, places, host: None });
        }
        for (condition, word) in TROUBLES.into_iter().filter(|(it, _)| self.overview.tally.has(*it))
        {
            let places = self.places().filter(|it| it.graph.tally.has(condition)).collect();
            grids.push(Grid {
                prefix: format!("+{word}/"),
                heading: capital(word),
                places,
                host: None,
            });
        }
        for (host, (_, places)) in self.overview.hosts.iter().zip(&self.hosts) {
            let (prefix, heading) =
                (self.folder_of(host).to_owned(), self.name_of(host).to_owned());
            let (places, details): (Vec<_>, _) =
                places.iter().partition(|it| host.features(it.graph));
            if !details.is_empty() {
                let (prefix, heading) =
                    (format!("{prefix}+details/"), format!("{heading}: details"));
                grids.push(Grid { prefix, heading, places: details, host: Some(host) });
            }
            grids.push(Grid { prefix, heading, places, host: Some(host) });
        }
        grids
    }

    /// That of its grids. A host that is alone has the top.
    fn folder_of(&self, host: &Host) -> &str {
        let place = self.overview.hosts.element_offset(host).filter(|_| self.hosts.len() > 1);
        place.map_or("", |place| &self.hosts[place].0)
    }

    fn name_of<'b>(&'b self, host: &'b Host) -> &'b str {
        if host.name.is_empty() { self.title } else { &host.name }
    }
}

impl Place<'_> {
    pub fn picture(&self, period: Period) -> String {
        let drawn = self.periods.iter().find(|&&it| it == period).or(self.periods.last());
        format!("{}-{}.svg", self.stem, drawn.unwrap_or(&period).name)
    }

    fn page(&self) -> String {
        format!("{}-all.html", self.stem)
    }
}

impl Grid<'_> {
    fn pages(&self) -> usize {
        self.places.len().div_ceil(GRAPHS_PER_PAGE)
    }

    fn page(&self, period: Period, number: usize) -> String {
        page_name(&self.prefix, period, number)
    }
}

impl<'a> Writer<'a> {
    fn hosts(mut self) -> Page {
        let Site { title, overview, hosts, .. } = self.site;
        let mut cards = String::new();
        for (host, (folder, places)) in overview.hosts.iter().zip(hosts) {
            let (home, name) = (page_name(folder, PERIODS[0], 0), self.site.name_of(host));
            let sign = places.iter().find(|it| it.graph.health.problem.is_none());
            let picture = sign.map(|it| self.picture(it, PERIODS[0])).unwrap_or_default();
            let badges = TROUBLES.map(|(condition, word)| match count(&host.tally, condition) {
                0 => String::new(),
                count => format!(r#"<span class="badge {word}">{count} {word}</span>"#),
            });
            let is_well = badges.iter().all(String::is_empty);
            let badges = if is_well {
                r#"<span class="badge well">up to date</span>"#.into()
            } else {
                badges.concat()
            };
            cards += &format!(
                "<article class=\"card host\"><header><h2>{}</h2>{badges}</header>{}</article>\n",
                self.link("", &home, &text(name)),
                self.link(r#" tabindex="-1""#, &home, &picture),
            );
        }
        let aside =
            format!(r#"<span class="muted">{} hosts</span>{}"#, hosts.len(), self.troubles());
        self.document(&[(title, None)], &aside, &format!("<div class=\"hosts\">\n{cards}</div>"))
    }

    fn grid(mut self, grid: &Grid, period: Period, number: usize) -> Page {
        let site = self.site;
        let mut cards = String::new();
        for place in grid.places.iter().skip(number * GRAPHS_PER_PAGE).take(GRAPHS_PER_PAGE) {
            let subject = &place.graph.entry.subject;
            let name = if grid.host.is_some() {
                subject.clone()
            } else {
                format!("{} · {subject}", site.name_of(place.host))
            };
            cards += &self.card(
                place,
                period,
                &self.link("", &place.page(), &text(&name)),
                grid.host.is_some(),
            );
        }
        let turn = |to: Option<usize>, label| {
            to.filter(|&to| to < grid.pages()).map(|to| self.button(&grid.page(period, to), label))
        };
        let main = grid.host.filter(|host| site.folder_of(host) == grid.prefix);
        let details = main.map_or(0, |host| host.graphs.len() - grid.places.len());
        let more = (details > 0).then(|| {
            let page = page_name(&format!("{}+details/", grid.prefix), period, 0);
            self.button(&page, &format!("Details: {details} more"))
        });
        let turns = [turn(number.checked_sub(1), "Previous"), turn(Some(number + 1), "Next"), more];
        let body = format!(
            "<div class=\"grid\">\n{cards}</div>\n<nav class=\"choices\">{}</nav>",
            String::from_iter(turns.into_iter().flatten()),
        );
        let periods = PERIODS.map(|it| self.button(&grid.page(it, number), &capital(it.name)));
        let is_top = grid.prefix.is_empty();
        let aside = format!(
            r#"{}<nav class="group" aria-label="Period">{}</nav>"#,
            if is_top { self.troubles() } else { String::new() },
            periods.concat()
        );
        let top = (!is_top).then(|| (site.title, Some("index.html".to_owned())));
        self.document(
            &Vec::from_iter(top.into_iter().chain([(&*grid.heading, None)])),
            &aside,
            &body,
        )
    }

    fn graph(mut self, place: &Place) -> Page {
        let site = self.site;
        let cards = place.periods.iter().map(|&it| self.card(place, it, &capital(it.name), true));
        let body = format!("<div class=\"grid\">\n{}</div>", String::from_iter(cards));
        let top = (site.hosts.len() > 1).then(|| (site.title, Some("index.html".to_owned())));
        let host =
            (site.name_of(place.host), Some(page_name(site.folder_of(place.host), PERIODS[0], 0)));
        let crumbs = top.into_iter().chain([host, (&*place.graph.entry.subject, None)]);
        self.document(&Vec::from_iter(crumbs), "", &body)
    }

    /// `heading` is HTML.
    fn card(&mut self, place: &Place, period: Period, heading: &str, compares: bool) -> String {
        let Graph { entry, health, tally } = place.graph;
        let badge = match health.state {
            Condition::Damaged => r#"<span class="badge damaged">damaged</span>"#,
            Condition::Stale => r#"<span class="badge stale">stale</span>"#,
            _ if tally.stale > 0 => r#"<span class="badge stale">partly stale</span>"#,
            _ => "",
        };
        let is_short = health.problem.is_none() && !place.periods.contains(&period);
        let note =
            if is_short { r#"<span class="badge muted">all that is kept</span>"# } else { "" };
        let topic = self.site.topics.get(&*entry.topic).filter(|_| compares);
        let across =
            topic.map(|it| self.link(r#" class="across""#, &page_name(it, period, 0), "All hosts"));
        let body = health.problem.as_deref().map_or_else(|| self.picture(place, period), problem);
        let across = across.unwrap_or_default();
        format!(
            "<article class=\"card\"><header><h2>{heading}</h2>{note}{badge}{across}</header>{body}</article>\n"
        )
    }

    fn picture(&mut self, place: &Place, period: Period) -> String {
        let name = place.picture(period);
        let showing = &self.showings[&*name];
        self.pictures.push(showing);
        let alt = format!(
            "{} of {} on {}",
            capital(period.name),
            place.graph.entry.subject,
            self.site.name_of(place.host)
        );
        match showing {
            Showing::Drawn(_) => {
                format!(r#"<img src="{}" alt="{}" loading="lazy">"#, self.url(&name), text(&alt))
            }
            Showing::Awaited => r#"<p class="notice">Not drawn yet</p>"#.to_owned(),
            Showing::Failed(why) => problem(why),
        }
    }

    /// The counts of files that lead to their graphs.
    fn troubles(&self) -> String {
        let link = |(condition, word)| match count(&self.site.overview.tally, condition) {
            0 => String::new(),
            count => {
                let page = page_name(&format!("+{word}/"), PERIODS[0], 0);
                self.link(&format!(r#" class="badge {word}""#), &page, &format!("{count} {word}"))
            }
        };
        TROUBLES.map(link).concat()
    }

    /// Each crumb has a name, and perhaps a page. `aside` and `body` are HTML.
    fn document(self, crumbs: &[(&str, Option<String>)], aside: &str, body: &str) -> Page {
        let title = Vec::from_iter(crumbs.iter().map(|(name, _)| text(name))).join(" / ");
        let crumb = |(name, page): &(&str, Option<String>)| {
            page.as_ref().map_or_else(|| text(name), |page| self.link("", page, &text(name)))
        };
        let crumbs =
            Vec::from_iter(crumbs.iter().map(crumb)).join(r#"<span class="muted"> / </span>"#);
        let [icon, style] = [ICON, STYLE].map(|name| self.url(name));
        let head = format!(
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}</title>
<link rel="icon" href="{icon}">
<link rel="stylesheet" href="{style}">
<main>
<div class="heading"><h1>{crumbs}</h1>{aside}</div>
"#
        );
        Page {
            stamp: fingerprint((&head, body, self.pictures)),
            text: format!(
                "{head}<p class=\"written\">{}</p>\n{body}\n</main>\n</html>\n",
                self.site.footer
            ),
            name: self.name,
        }
    }

    fn button(&self, page: &str, label: &str) -> String {
        let current = if page == self.name { r#" aria-current="page""# } else { "" };
        self.link(&format!(r#" class="button"{current}"#), page, label)
    }

    /// `label` is HTML.
    fn link(&self, attributes: &str, page: &str, label: &str) -> String {
        format!(r#"<a href="{}"{attributes}>{label}</a>"#, self.url(page))
    }

    fn url(&self, name: &str) -> String {
        let folder = &self.name[..self.name.rfind('/').map_or(0, |at| at + 1)];
        let from_top = || "../".repeat(folder.matches('/').count()) + name;
        let path = name.strip_prefix(folder).map_or_else(from_top, str::to_owned);
        percent_encode(path.as_bytes(), ESCAPED).to_string()
    }
}

fn periods(graph: &Graph, overview: &Overview) -> &'static [Period] {
    let oldest = graph.entry.files.iter().map(|path| overview.files[path].oldest).min();
    let kept = graph.health.last_update.zip(oldest).map_or(0, |(last, oldest)| last - oldest);
    // The newest row of an archive ends a little before the last update.
    let last = PERIODS.iter().position(|period| kept <= period.seconds + period.seconds / 24);
    &PERIODS[..=last.unwrap_or(PERIODS.len() - 1)]
}

fn count(tally: &Tally, condition: Condition) -> usize {
    if condition == Condition::Stale { tally.stale } else { tally.damaged }
}

fn problem(why: &str) -> String {
    format!(r#"<div class="problem"><strong>{}</strong></div>"#, text(why))
}

fn page_name(prefix: &str, period: Period, number: usize) -> String {
    let stem = if period == PERIODS[0] { "index" } else { period.name };
    if number == 0 {
        format!("{prefix}{stem}.html")
    } else {
        format!("{prefix}{stem}-{}.html", number + 1)
    }
}

fn capital(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

fn text(name: &str) -> String {
    xml::escaped(&raw::readable(name))
}
