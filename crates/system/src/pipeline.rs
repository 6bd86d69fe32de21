//! The one way from what is asked for to a result.
//!
//! A [`Ready`] script is loaded, and a [`Loaded`] one gives texts, an export or a figure, as often
//! as is wanted. Its [`Provenance`] says what the result rests on.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::warning::Warning;
use rrdgraph_catalogue::{Input, Pick};
use rrdgraph_draw::render;
use rrdgraph_engine::data::{Dataset, Updates};
use rrdgraph_engine::figure::{self, Figure, Geometry};
use rrdgraph_engine::report::export::Export;
use rrdgraph_engine::report::print::{self, Dialect};
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::{Draft, Format, Script};
use rrdgraph_engine::{plan, syntax};

use crate::context::{Context, Hosted};
use crate::inputs::Inputs;
use crate::spare;

/// A script, and where its data will come from.
pub struct Ready {
    pub script: Script,
    inputs: Inputs,
}

/// A script and its data.
pub struct Loaded {
    pub script: Script,
    pub dataset: Dataset,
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

impl Ready {
    pub fn new(script: Script, context: &Context) -> Self {
        Self { inputs: Inputs::new(&script, context), script }
    }

    /// That of a command's operands. It is automatic if any of them names data, which none of
    /// rrdtool's elements does.
    pub fn of(draft: Draft, operands: Vec<String>, context: &Context) -> Result<Self> {
        let (mut picks, mut elements) = (Vec::new(), Vec::new());
        for operand in operands {
            match Pick::of(&operand, |name| {
                context.tables.has_frame(name) || context.files.open(name).is_ok()
            }) {
                Some(pick) => picks.push(pick),
                None => elements.push(operand),
            }
        }
        match picks[..] {
            [] => Ok(Self::new(syntax::script(draft, elements)?, context)),
            _ => Self::automatic(draft, picks, elements, context),
        }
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
        picks.iter().for_each(|pick| inputs.expect(&pick.file, pick.columns.as_deref()));
        let look_into = |pick: Pick| {
            context.limits.check()?;
            let description = inputs
                .describe(&pick.file, pick.columns.as_deref())
                .map_err(|error| pick.blame(error))?;
            Input::new(pick, description)
        };
        let described: Vec<_> = picks.into_iter().map(look_into).collect::<Result<_>>()?;
        Ok(Self { script: rrdgraph_catalogue::script(draft, &described, elements)?, inputs })
    }

    /// The arguments that stand for the script in the same surroundings.
    pub fn words(&self) -> Result<Vec<String>> {
        let standing =
            syntax::standing_options(self.script.command, &self.inputs.context.defaults())?;
        Ok(syntax::words(&self.script, &standing))
    }

    pub fn load(self) -> Result<Loaded> {
        let Self { script, mut inputs } = self;
        inputs.span = Some(script.span);
        for element in &script.elements {
            if let Element::Def(def) = element {
                inputs.expect(&def.file, Some(&def.source));
            }
        }
        let dataset = Dataset::load(&script, &inputs, &inputs.context.limits)?;
        Ok(Loaded { script, dataset, context: inputs.context })
    }
}

impl Loaded {
    /// For those who do not make do with the files when a daemon is down, as rrdtool's graph does.
    pub fn faultless(mut self) -> Result<Self> {
        self.dataset.fault.take().map_or(Ok(self), Err)
    }

    pub fn limits(&self) -> &Limits {
        &self.context.limits
    }

    pub fn texts(&self, dialect: Dialect) -> Result<Texts> {
        print::texts(&self.script, &self.dataset, dialect)
    }

    /// With `plots`, lines and areas are columns too.
    pub fn export(&self, plots: bool) -> Result<Export<'_>> {
        Export::new(&self.script, &self.dataset, plots)
    }

    /// Where the plot area would lie, without painting anything.
    pub fn measure(&self, texts: &Texts) -> Result<Geometry> {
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
        let chart = plan::chart(&self.script, &self.dataset, texts, format)?;
        let is_interactive = self.script.options.interactive && format == render::Format::Svg;
        let names = (is_annotated || is_interactive).then(|| plan::plot_names(&self.script));
        Figure::draw(&chart, format, names, &self.context.fonts, self.limits())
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
