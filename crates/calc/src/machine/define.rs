//! Giving names a meaning, and looking it up.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rrdgraph_base::error::error;

use super::{Limits, Machine, Setup};
use crate::code::Code;
use crate::console::Transcript;
use crate::fault::{Fault, Outcome};
use crate::input::InputFile;
use crate::names::{Binding, Function, Names};
use crate::{literal, standard};

/// The one operator whose name the user may take: the original lacks it, so scripts define it.
const YIELDING_OPERATOR: &str = "sum";

pub struct Standard {
    names: Names,
    operands: BTreeMap<&'static str, usize>,
}

impl Machine<'_> {
    /// The variable or function that a name means to the code being run.
    pub(super) fn lookup(&self, name: &str) -> Option<&Binding> {
        if !self.run.is_standard() {
            return self.names.get(name).or_else(|| self.standard_value(name));
        }
        let setting = (name == standard::SETTING).then(|| self.names.get(name)).flatten();
        let setting = setting.filter(|value| matches!(value, Binding::Number(_)));
        setting.or_else(|| self.scratch.get(name)).or_else(|| self.standard().names.get(name))
    }

    fn standard_value(&self, name: &str) -> Option<&Binding> {
        // Plain arithmetic does not pay for loading the standard names.
        let ruled_out = !self.setup.standard_names
            || standard::is_private(name)
            || self.operators.contains_key(name)
            || literal::exact(name).is_some();
        if ruled_out { None } else { self.standard().names.get(name) }
    }

    fn standard(&self) -> &Standard {
        self.standard.get_or_init(|| {
            let (groups, limits) = (self.setup.groups.clone(), Limits::USUAL);
            let setup =
                Setup { groups, limits, standard_names: false, talkative: false, ..self.setup };
            let mut console = Transcript::default();
            let mut loader = Machine::new(setup, &mut console);
            let loaded = loader.run_file(InputFile::of_text("standard.rpn", standard::DEFINITIONS));
            debug_assert!(loaded.is_ok() && !loader.failed);
            let entries = standard::sections().flat_map(|section| section.entries);
            let operands = entries.map(|entry| (entry.name, entry.operands())).collect();
            Standard { names: mark_standard(loader.names), operands }
        })
    }

    /// How many numbers a standard function is documented to take.
    pub(super) fn standard_operands(&self, name: &str) -> usize {
        self.standard().operands.get(name).copied().unwrap_or(0)
    }

    /// Every name that means something to the user, sorted.
    pub(super) fn vocabulary(&self) -> BTreeSet<&str> {
        let standard = self.setup.standard_names.then(|| self.standard().operands.keys());
        let given = self.operators.keys().chain(standard.into_iter().flatten()).copied();
        given.chain(self.names.keys().map(|name| &**name)).collect()
    }

    /// Refuses a name that belongs to anything but another `noun`.
    pub fn claim(&self, name: &str, noun: &str) -> Outcome {
        let owner = match self.names.get(name) {
            Some(value) => value.noun(),
            None if name.is_empty() => return Err(Fault::Soft(error!("needs a name"))),
            None if self.operators.contains_key(name) && name != YIELDING_OPERATOR => "an operator",
            None => noun,
        };
        if owner != noun {
            return Err(Fault::Soft(error!("'{name}' is already {owner}")));
        }
        Ok(())
    }

    pub fn store(&mut self, name: Rc<str>, value: Binding) -> Outcome {
        if self.run.is_standard() {
            self.scratch.insert(name, value);
        } else {
            self.claim(&name, value.noun())?;
            self.names.insert(name, value);
        }
        Ok(())
    }

    pub fn define(&mut self, name: Rc<str>, body: String) -> Outcome {
        let code = Code::new(body.lines());
        let function = Function { name: name.clone(), body, code: code.clone(), standard: false };
        self.store(name, Binding::Function(Rc::new(function)))?;
        code.stored_names().for_each(|name| self.declare(name));
        Ok(())
    }

    /// Makes a variable of 0, unless there is one already or the name is taken.
    fn declare(&mut self, name: &Rc<str>) {
        let zero = Binding::Number(0.0);
        let exists = matches!(self.lookup(name), Some(Binding::Number(_)));
        if !exists && self.claim(name, zero.noun()).is_ok() {
            self.names.insert(name.clone(), zero);
        }
    }
}

fn mark_standard(mut names: Names) -> Names {
    for value in names.values_mut() {
        if let Binding::Function(function) = value
            && let Some(function) = Rc::get_mut(function)
        {
            function.standard = true;
        }
    }
    names
}
