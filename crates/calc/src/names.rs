//! Variables and functions, which share one name space, and arrays, which have handles.

use std::collections::BTreeMap;
use std::rc::Rc;

use rrdgraph_base::error::{Result, bail, error};

use super::code::Code;
use super::fault::{Fault, Outcome};

pub type Names = BTreeMap<Rc<str>, Binding>;

/// What a name stands for.
#[derive(Clone)]
pub enum Binding {
    Number(f64),
    Text(Rc<str>),
    Function(Rc<Function>),
}

pub struct Function {
    pub name: Rc<str>,
    pub body: String,
    pub code: Rc<Code>,
    /// Standard functions see only each other, so that no name of the user's can break them.
    pub standard: bool,
}

impl Function {
    pub const NOUN: &str = "a function";
}

impl Binding {
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Number(_) => "a numeric variable",
            Self::Text(_) => "a string variable",
            Self::Function(_) => Function::NOUN,
        }
    }
}

/// Arrays are never freed, so their limit is on all of them together.
pub struct Arrays {
    arrays: Vec<Vec<f64>>,
    cells: usize,
    most_cells: usize,
}

impl Arrays {
    pub fn new(most_cells: usize) -> Self {
        Self { arrays: Vec::new(), cells: 0, most_cells }
    }

    pub fn cells(&self) -> usize {
        self.cells
    }

    /// Makes an array of zeros, and returns its handle.
    pub fn allocate(&mut self, length: f64) -> Outcome<f64> {
        let length = index(length).ok_or_else(|| error!("needs a length of 0 or more"))?;
        let cells = self.cells.saturating_add(length.max(1));
        if cells > self.most_cells {
            return Err(Fault::overflow("elements in all arrays", self.most_cells));
        }
        self.cells = cells;
        self.arrays.push(vec![0.0; length]);
        Ok((self.arrays.len() - 1) as f64)
    }

    pub fn element(&mut self, handle: f64, position: f64) -> Result<&mut f64> {
        let Some(array) = index(handle).and_then(|i| self.arrays.get_mut(i)) else {
            bail!("needs a handle from mal on top, not {handle}");
        };
        let length = array.len();
        let element = index(position).and_then(|i| array.get_mut(i));
        element.ok_or_else(|| error!("index {position} is outside an array of {length}"))
    }
}

/// A number truncated towards zero, unless that is negative or NaN.
pub fn index(number: f64) -> Option<usize> {
    (number > -1.0).then_some(number as usize)
}
