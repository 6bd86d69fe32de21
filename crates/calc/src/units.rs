//! The numbered files of `open`, `clos`, `gets` and `puts`.

use std::fs::File;
use std::io::Write;

use rrdgraph_base::error::{Error, Result, bail, error, reason};
use rrdgraph_base::raw;

use super::console::Console;
use super::fault::Outcome;
use super::input::{self, InputFile};
use super::names::index;

pub struct Units([Unit; 10]);

enum Unit {
    Closed,
    StandardInput,
    StandardOutput,
    Reading(InputFile),
    Writing(File),
}

impl Units {
    pub fn new() -> Self {
        Self(std::array::from_fn(|number| match number {
            0 => Unit::StandardInput,
            1 => Unit::StandardOutput,
            _ => Unit::Closed,
        }))
    }

    fn unit(&mut self, number: f64) -> Result<&mut Unit> {
        let unit = index(number).and_then(|i| self.0.get_mut(i));
        unit.ok_or_else(|| error!("needs a unit from 0 to 9, not {number}"))
    }

    pub fn open(&mut self, number: f64, path_and_mode: &str) -> Result<()> {
        let unit @ Unit::Closed = self.unit(number)? else {
            bail!("unit {number} is already open")
        };
        *unit = match path_and_mode.split_once(',') {
            Some((path, "r")) => Unit::Reading(InputFile::open(path)?),
            Some((path, "w")) => Unit::Writing(
                File::create(raw::path(path)).map_err(|cause| input::cannot_open(path, &cause))?,
            ),
            _ => bail!("needs 'PATH,r' or 'PATH,w', not '{path_and_mode}'"),
        };
        Ok(())
    }

    pub fn close(&mut self, number: f64) -> Result<()> {
        match self.unit(number)? {
            Unit::Closed => bail!("unit {number} is not open"),
            Unit::StandardInput | Unit::StandardOutput => bail!("units 0 and 1 stay open"),
            unit => *unit = Unit::Closed,
        }
        Ok(())
    }

    pub fn read(&mut self, number: f64, console: &mut dyn Console) -> Outcome<Option<String>> {
        Ok(match self.unit(number)? {
            Unit::StandardInput => console.read("")?.line()?,
            Unit::Reading(file) => file.read().transpose()?,
            _ => return Err(not_open(number, "reading").into()),
        })
    }

    pub fn write(&mut self, number: f64, text: &str, console: &mut dyn Console) -> Outcome {
        match self.unit(number)? {
            Unit::StandardOutput => Ok(console.print(text)?),
            Unit::Writing(file) => file
                .write_all(&raw::encode(text))
                .map_err(|cause| error!("cannot write unit {number}: {}", reason(&cause)).into()),
            _ => Err(not_open(number, "writing").into()),
        }
    }
}

fn not_open(number: f64, purpose: &str) -> Error {
    error!("unit {number} is not open for {purpose}")
}
