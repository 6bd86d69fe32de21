//! Reads the JSON of a range query straight into numbers.

use std::fmt;
use std::marker::PhantomData;

use rrdgraph_base::error::Error;
use rrdgraph_base::series::Series;
use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, SeqAccess, Visitor};

use super::{Labels, MAX_SERIES};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Reply {
    pub status: Status,
    pub data: Option<Data>,
    pub error: Option<String>,
    pub warnings: Option<Bounded<String>>,
    pub infos: Option<Bounded<String>>,
    /// VictoriaMetrics sets it when some of its storage did not answer.
    pub is_partial: Option<bool>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Success,
    Error,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Data {
    pub result_type: String,
    pub result: Option<Bounded<Entry>>,
}

#[derive(Deserialize)]
pub struct Entry {
    #[serde(default)]
    pub metric: Labels,
    values: Option<Vec<(f64, Sample)>>,
    pub histograms: Option<IgnoredAny>,
}

impl Entry {
    pub fn has_only_histograms(&self) -> bool {
        self.histograms.is_some() && self.values.is_none()
    }

    /// Puts each sample in the row whose stamp is nearest, if there is one.
    pub fn fill(&self, series: &mut Series) {
        let (first, step) = (series.stamp(0) as f64, series.step as f64);
        for &(time, Sample(value)) in self.values.iter().flatten() {
            let row = (time - first) / step + 0.5;
            if let Some(slot) = series.values.get_mut(row as usize).filter(|_| row >= 0.0) {
                *slot = value;
            }
        }
    }
}

/// A number in a string, which lets it be `NaN` or `+Inf`.
struct Sample(f64);

impl<'de> Deserialize<'de> for Sample {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(SampleVisitor)
    }
}

struct SampleVisitor;

impl Visitor<'_> for SampleVisitor {
    type Value = Sample;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number in a string")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Sample, E> {
        text.parse().map(Sample).map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}

/// An array that is refused as soon as it is too long: its items can be far larger than their JSON.
pub struct Bounded<T>(pub Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Bounded<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(BoundedVisitor(PhantomData))
    }
}

struct BoundedVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for BoundedVisitor<T> {
    type Value = Bounded<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Bounded<T>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = array.next_element()? {
            if items.len() == MAX_SERIES {
                return Err(de::Error::custom(Error::limit("series", MAX_SERIES)));
            }
            items.push(item);
        }
        Ok(Bounded(items))
    }
}
