//! The one way from what is asked for to a result.
//!
//! A [`Ready`] script is loaded, and a [`Loaded`] one gives texts, an export or a figure, as often
//! as is wanted. Its [`Provenance`] says what the result rests on. The script may be the first of a
//! sheet's, and the figure is then of them all.

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_catalogue::{Catalogue, Choice, Found, Pick};
use rrdgraph_draw::render;
use rrdgraph_engine::chart::Chart;
use rrdgraph_engine::chart::terminal::{self, Terminal};
use rrdgraph_engine::data::{Dataset, Updates};
use rrdgraph_engine::figure::{self, Figure, Geometry};
use rrdgraph_engine::report::export::Export;
use rrdgraph_engine::report::print::{self, Dialect};
use rrdgraph_engine::report::statistics::{Statistics, range_in_words};
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::{Command, Draft, Format, Options, Script};
use rrdgraph_engine::sheet::Sheet;
use rrdgraph_engine::{plan, syntax};

use crate::context::{Context, Hosted};
pub use crate::find::Survey;
use crate::inputs::Inputs;
use crate::parallel::on_all_cores;
use crate::spare;

/// A script, and where its data will come from.
pub struct Ready {
    pub script: Script,
    /// With the scripts of its other graphs.
    sheet: Option<(Sheet, Vec<Script>)>,
    inputs: Inputs,
}

/// A script and its data.
pub struct Loaded {
    pub script: Script,
    pub dataset: Dataset,
    sheet: Option<(Sheet, Vec<(Script, Dataset)>)>,
    context: Context,
}

/// What a result is, and what it rests on.
#[derive(Debug, Clone, Default)]
pub struct Provenance {
    /// Nothing for plain text.
    pub format: Option<Format>,
    /// Those that were read, each with how it is kept up to date if that is known.
    pub files: Vec<(String, Option<Updates>)>,
    /// Nothing if the range follows the clock. Otherwise data after this time changes nothing.
    pub settled_at: Option<i64>,
}

/// For each element, its text if it prints one.
pub type Texts = Vec<Option<String>>;

/// The operands that name data, which none of rrdtool's elements does, and the others.
fn sort(operands: Vec<String>, context: &Context) -> (Vec<Pick>, Vec<String>) {
    let (mut picks, mut elements) = (Vec::new(), Vec::new());
    for operand in operands {
        match Pick::of(&operand, |name| {
            context.tables.has_frame(name) || context.files.exists(name)
        }) {
            Some(pick) => picks.push(pick),
            None => elements.push(operand),
        }
    }
    (picks, elements)
}

fn no_data(operand: &str) -> Error {
    error!(NotFound: "'{operand}' is no file, folder or pattern").at(operand, 0..operand.len())
}

/// What some operands name, all of which have to be data.
fn find(draft: &Draft, operands: &[String], context: &Context) -> Result<(Inputs, Found)> {
    let (picks, others) = sort(operands.to_vec(), context);
    others.first().map_or(Ok(()), |other| Err(no_data(other)))?;
    let mut inputs = Inputs::new(draft, context);
    inputs.find(&picks, None).map(|found| (inputs, found))
}

/// A row for each series that the operands name.
pub fn statistics(draft: Draft, operands: &[String], context: &Context) -> Result<Statistics> {
    let (inputs, found) = find(&draft, operands, context)?;
    rrdgraph_catalogue::table(draft, &found, &inputs)
}

/// The hosts and graphs of what the operands name, and notes on what could not be read.
pub fn catalogue_of(
    draft: &Draft,
    operands: &[String],
    context: &Context,
) -> Result<(Catalogue, Vec<String>)> {
    let (inputs, found) = find(draft, operands, context)?;
    Ok((Catalogue::new(&found.inputs, &inputs)?, found.notes))
}

/// The hosts and graphs of some files, and what was found in each.
pub fn catalogue(files: &[String], context: &Context) -> Result<(Catalogue, Survey)> {
    let draft = Draft::new(Command::Xport, Options::default(), &context.defaults())?;
    let inputs = Inputs::new(&draft, context);
    let survey = inputs.survey(files)?;
    Ok((Catalogue::new(&survey.inputs, &inputs)?, survey))
}

impl Ready {
    pub fn new(script: Script, context: &Context) -> Self {
        Self { inputs: Inputs::new(&script, context), script, sheet: None }
    }

    /// That of a command's operands. It is automatic if any of them names data.
    pub fn of(draft: Draft, operands: Vec<String>, context: &Context) -> Result<Self> {
        match sort(operands, context) {
            (picks, elements) if picks.is_empty() => {
                Ok(Self::new(syntax::script(draft, elements)?, context))
            }
            (picks, elements) => Self::automatic(draft, picks, elements, context),
        }
    }

    /// The same for a command of our own, in which an operand that is no element was meant as data.
    pub fn of_data(draft: Draft, operands: Vec<String>, context: &Context) -> Result<Self> {
        let (_, others) = sort(operands.clone(), context);
        others
            .iter()
            .find(|it| !syntax::is_element(it))
            .map_or(Ok(()), |other| Err(no_data(other)))?;
        Self::of(draft, operands, context)
    }

    /// Looks into the files, of which there is at least one, and chooses how to show them.
    pub fn automatic(
        draft: Draft,
        picks: Vec<Pick>,
        elements: Vec<String>,
        context: &Context,
    ) -> Result<Self> {
        if let Some(output) = &draft.output {
            spare::check(output, &Vec::from_iter(picks.iter().map(|it| &*it.file)), context)?;
        }
        let mut inputs = Inputs::new(&draft, context);
        let found = inputs.find(&picks, draft.output.as_deref())?;
        let Choice { mut scripts, sheet } =
            rrdgraph_catalogue::choose(draft, &found, elements, &inputs)?;
        Ok(Self { script: scripts.remove(0), sheet: sheet.map(|sheet| (sheet, scripts)), inputs })
    }

    fn scripts(&self) -> impl Iterator<Item = &Script> {
        [&self.script].into_iter().chain(self.sheet.iter().flat_map(|(_, others)| others))
    }

    /// For each graph, the arguments that stand for its script in the same surroundings. Those of a
    /// sheet get numbered files.
    pub fn words(&self) -> Result<Vec<Vec<String>>> {
        let standing =
            syntax::standing_options(self.script.command, &self.inputs.context.defaults())?;
        let words = |(number, script)| {
            let mut words = syntax::words(script, &standing);
            if let Some((stem, ending)) = words[0].rsplit_once('.').filter(|_| self.sheet.is_some())
            {
                words[0] = format!("{stem}-{number}.{ending}");
            }
            words
        };
        Ok((1..).zip(self.scripts()).map(words).collect())
    }

    pub fn load(self) -> Result<Loaded> {
        let Self { script, sheet, mut inputs } = self;
        let (sheet, others) = sheet.unzip();
        let scripts = Vec::from_iter([script].into_iter().chain(others.into_iter().flatten()));
        inputs.span =
            Some(scripts[0].span).filter(|_| sheet.as_ref().is_none_or(|it| it.span.is_some()));
        for element in scripts.iter().flat_map(|script| &script.elements) {
            if let Element::Def(def) = element {
                inputs.expect(&def.file, Some(&def.source));
            }
        }
        let datasets = on_all_cores(&scripts, |script| {
            let mut dataset = Dataset::load(script, &inputs, &inputs.context.limits)?;
            // Only an export needs the series as they are, and a sheet has none.
            if sheet.is_some() {
                dataset.exact.fill(None);
            }
            Ok::<_, Error>(dataset)
        });
        let mut graphs = scripts
            .into_iter()
            .zip(datasets)
            .map(|(script, dataset)| Ok((script, dataset?)))
            .collect::<Result<Vec<_>>>()?;
        let (script, mut dataset) = graphs.remove(0);
        for (_, other) in &mut graphs {
            dataset.fault = dataset.fault.take().or(other.fault.take());
            dataset.files.append(&mut other.files);
            dataset.warnings.extend(Vec::from_iter(
                other.warnings.drain(..).filter(|it| !dataset.warnings.contains(it)),
            ));
        }
        Ok(Loaded {
            script,
            dataset,
            sheet: sheet.map(|sheet| (sheet, graphs)),
            context: inputs.context,
        })
    }
}

impl Loaded {
    /// For those who do not make do with the files when a daemon is down, as rrdtool's graph does.
    pub fn faultless(mut self) -> Result<Self> {
        self.dataset.fault.take().map_or(Ok(self), Err)
    }

    pub fn is_sheet(&self) -> bool {
        self.sheet.is_some()
    }

    pub fn limits(&self) -> &Limits {
        &self.context.limits
    }

    pub fn texts(&self, dialect: Dialect) -> Result<Texts> {
        print::texts(&self.script, &self.dataset, dialect)
    }

    /// With `plots`, lines and areas are columns too.
    pub fn export(&self, plots: bool) -> Result<Export<'_>> {
        if self.sheet.is_some() {
            return Err(error!("these files make several graphs, which are no one table")
                .hint("xport has all their series, and --graph picks one graph"));
        }
        Export::new(&self.script, &self.dataset, plots)
    }

    /// Where the plot area would lie, without painting anything.
    pub fn measure(&self, texts: &Texts) -> Result<Geometry> {
        if self.sheet.is_some() {
            return Ok(self.figure(texts, render::Format::Png, false)?.geometry);
        }
        let chart = plan::chart(&self.script, &self.dataset, texts, render::Format::Png)?;
        figure::measure(&chart, &self.context.fonts, self.limits())
    }

    /// It has annotations if it is an interactive SVG, or `is_annotated`.
    pub fn figure(
        &self,
        texts: &Texts,
        format: render::Format,
        is_annotated: bool,
    ) -> Result<Figure> {
        let (fonts, limits) = (&self.context.fonts, self.limits());
        let is_interactive = self.script.options.interactive && format == render::Format::Svg;
        let mut figures = self.charts(texts, format, |script, chart| {
            let names = (is_annotated || is_interactive).then(|| plan::plot_names(script));
            Figure::draw(chart, format, names, fonts, limits)
        })?;
        match &self.sheet {
            Some((sheet, _)) => Figure::of_sheet(sheet, figures, &self.script, fonts, limits),
            None => Ok(figures.remove(0)),
        }
    }

    /// The figure as text.
    pub fn characters(&self, texts: &Texts, terminal: Terminal) -> Result<String> {
        let terminal =
            Terminal { rows: if self.sheet.is_some() { 9 } else { terminal.rows }, ..terminal };
        let graphs = self.charts(texts, render::Format::Png, |_, chart| {
            terminal::draw(chart, terminal, self.limits())
        })?;
        let line = |text: &str| raw::visible(&raw::readable(text)) + "\n";
        let Some((sheet, _)) = &self.sheet else {
            return Ok(graphs.concat()
                + &line(&range_in_words(self.script.span, &self.script.shown_clock())));
        };
        let heading = line(format!("{}  {}", sheet.title, sheet.subtitle(&self.script)).trim_end());
        let notes = String::from_iter(sheet.notes.iter().map(|note| line(note)));
        Ok([vec![heading], graphs, vec![notes]].concat().join("\n"))
    }

    /// What `make` makes of each chart. `texts` are those of the first.
    fn charts<T: Send>(
        &self,
        texts: &Texts,
        format: render::Format,
        make: impl Fn(&Script, &Chart) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let others = self
            .sheet
            .iter()
            .flat_map(|(_, others)| others)
            .map(|(script, dataset)| (script, dataset, None));
        let all =
            Vec::from_iter([(&self.script, &self.dataset, Some(texts))].into_iter().chain(others));
        let made = on_all_cores(&all, |&(script, dataset, texts)| {
            let none = vec![None; if texts.is_some() { 0 } else { script.elements.len() }];
            let mut chart = plan::chart(script, dataset, texts.unwrap_or(&none), format)?;
            self.sheet.iter().for_each(|(sheet, _)| sheet.fit(&mut chart));
            make(script, &chart)
        });
        made.into_iter().collect()
    }

    /// The figure, for those to whom any fault is a failure.
    pub fn sound_figure(
        &self,
        texts: &Texts,
        format: render::Format,
        is_annotated: bool,
    ) -> Result<Figure> {
        let mut figure = self.figure(texts, format, is_annotated)?;
        figure.fault.take().map_or(Ok(figure), Err)
    }

    /// Those that `--quiet` leaves.
    pub fn warnings(&self) -> Vec<Warning> {
        let all = self.script.warnings.iter().chain(&self.dataset.warnings);
        all.filter(|_| !self.script.options.quiet).cloned().collect()
    }

    pub fn provenance(&self) -> Provenance {
        let script = &self.script;
        let last_row = script.span.end.saturating_add(script.step());
        let last_period = self.dataset.periods.as_ref().map(|periods| periods.span().end);
        Provenance {
            format: Some(script.format())
                .filter(|it| matches!(it, Format::Data(_)) || script.draws()),
            files: self.dataset.files.clone(),
            settled_at: (!script.follows_clock()).then(|| last_period.unwrap_or(last_row)),
        }
    }
}
