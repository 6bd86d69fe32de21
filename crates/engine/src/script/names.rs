//! The names that a script has defined so far.

use std::collections::{HashMap, HashSet};

use rrdgraph_base::error::{Error, Result, bail};

use crate::rpn::{Scope, Variable};

#[derive(Default)]
pub struct Names {
    variables: HashMap<String, Variable>,
    /// rrdtool lets one DEF repeat a name, which keeps its earlier meaning.
    repeated: HashSet<String>,
    pub series: Vec<String>,
    pub values: Vec<String>,
}

impl Names {
    pub fn check_unused(&self, name: &str) -> Result<()> {
        if self.variables.contains_key(name) {
            bail!("trying to reuse vname {name}");
        }
        Ok(())
    }

    pub fn check_unused_by_def(&mut self, name: &str) -> Result<()> {
        self.check_unused(name).or_else(|error| {
            if self.repeated.insert(name.to_owned()) { Ok(()) } else { Err(error) }
        })
    }

    pub fn add_series(&mut self, name: String) -> usize {
        let index = self.series.len();
        self.variables.entry(name.clone()).or_insert(Variable::Series(index));
        self.series.push(name);
        index
    }

    pub fn add_value(&mut self, name: String) -> usize {
        self.variables.insert(name.clone(), Variable::Value(self.values.len()));
        self.values.push(name);
        self.values.len() - 1
    }

    /// Adds the defined name that is nearest to an undefined one.
    pub fn suggest(&self, name: &str, error: Error) -> Error {
        error.suggest(name, self.names())
    }
}

impl Scope for Names {
    fn find(&self, name: &str) -> Option<Variable> {
        self.variables.get(name).copied()
    }

    fn names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.variables.keys().map(String::as_str).collect();
        names.sort_unstable();
        names
    }
}

/// The names, and that of the series which is just being defined.
pub struct WithOwn<'a>(pub &'a Names, pub &'a str);

impl Scope for WithOwn<'_> {
    fn find(&self, name: &str) -> Option<Variable> {
        if name == self.1 { Some(Variable::Series(self.0.series.len())) } else { self.0.find(name) }
    }

    fn names(&self) -> Vec<&str> {
        self.0.names()
    }
}
