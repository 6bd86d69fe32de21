//! The values of an element's keyed fields, checked in rrdtool's order.

use std::borrow::Cow;

use rrdgraph_base::error::{Error, Result, error};
use rrdgraph_base::number::parse;
use rrdgraph_base::raw;
use rrdgraph_draw::scene::Dash;
use rrdgraph_rrd::Cf;

use super::fields::Fields;
use crate::rpn::{Scope, Variable};
use crate::script::{LONGEST_TEXT, Names};

const MAX_DASHES: usize = 1000;

impl Fields<'_> {
    /// A key's value as `read` understands it; otherwise `complaint` and the value are the error.
    pub fn checked<T>(
        &mut self,
        key: &str,
        complaint: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let check = |(value, fields): (Cow<str>, &Self)| {
            read(&value).ok_or_else(|| fields.point_at(&value, error!("{complaint}: {value}")))
        };
        self.by_key(key).map(|value| check((value, self))).transpose()
    }

    /// Takes `debug=`, which every kind accepts and ignores.
    pub fn debugged(&mut self) -> Result<&mut Self> {
        self.checked("debug", "Bad debug value", parse::strict_integer)?;
        Ok(self)
    }

    /// A defined name's meaning; `missing` words the error for any other.
    pub fn variable(
        &self,
        names: &Names,
        name: &str,
        missing: impl FnOnce() -> Error,
    ) -> Result<Variable> {
        names.find(name).ok_or_else(|| self.point_at(name, names.suggest(name, missing())))
    }

    /// XPORT borrows this message from SHIFT.
    pub fn cannot_shift(&self, name: &str) -> Error {
        self.point_at(name, error!("Cannot shift a VDEF: '{name}' in line '{}'\n", self.argument))
    }

    pub fn is_set(&mut self, key: &str) -> bool {
        self.by_key(key).is_some()
    }

    /// Whether the element belongs to the right axis.
    pub fn axes(&mut self) -> Result<bool> {
        let axis = |text: &str| parse::strict_integer(text).filter(|axis| (1..=4).contains(axis));
        self.checked("xaxis", "Bad xaxis value", axis)?;
        Ok(self.checked("yaxis", "Bad yaxis value", axis)? == Some(2))
    }

    pub fn dash(&mut self) -> Result<Option<Dash>> {
        let lengths = self.by_key("dashes").map(|list| dash_lengths(&list)).transpose()?;
        let finite = |text: &str| parse::real(text).filter(|offset| offset.is_finite());
        let offset = self.checked("dash-offset", "Could not parse dash-offset", finite)?;
        let dash = |lengths| Dash { lengths, offset: offset.unwrap_or(0.0) };
        Ok(lengths.filter(|lengths| !lengths.is_empty()).map(dash))
    }

    pub fn cf(&self, name: &str, complaint: &str) -> Result<Cf> {
        let unknown = || error!("{complaint}: {name}").suggest(name, Cf::names());
        Cf::from_name(name).ok_or_else(|| self.point_at(name, unknown()))
    }
}

/// A name ends where its colour begins.
pub fn bare(text: &str) -> Cow<'_, str> {
    const LONGEST: usize = 255;
    raw::cut(text.split_once('#').map_or(text, |(name, _)| name), LONGEST)
}

/// As much as rrdtool keeps of a legend, a comment or a format.
pub fn cut(text: &str) -> String {
    raw::cut(text, LONGEST_TEXT).into_owned()
}

pub fn not_found(name: &str) -> Error {
    error!("vname {name} not found")
}

/// A real, or the default if the text is empty.
pub fn real_or(default: f64, text: &str) -> Option<f64> {
    if text.is_empty() { Some(default) } else { parse::real(text) }
}

fn dash_lengths(list: &str) -> Result<Vec<f64>> {
    let unreadable = |rest: &str| error!("Could not parse number: {rest}");
    let (mut lengths, mut rest) = (Vec::new(), list);
    while !rest.is_empty() {
        let item =
            parse::leading_real(rest).filter(|(length, _)| (0.0..=f64::MAX).contains(length));
        let (length, tail) = item.ok_or_else(|| unreadable(rest))?;
        lengths.push(length);
        rest = match tail.strip_prefix(',') {
            None if !tail.is_empty() => return Err(error!("expected a ',' at : {tail}")),
            next => next.unwrap_or_default(),
        };
    }
    match lengths.len() {
        count if count > MAX_DASHES => Err(Error::limit("lengths in a dash pattern", MAX_DASHES)),
        1.. if lengths.iter().all(|&length| length == 0.0) => Err(unreadable(list)),
        _ => Ok(lengths),
    }
}
