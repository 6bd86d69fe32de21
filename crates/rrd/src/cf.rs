//! Consolidation functions.

/// How an archive makes one row out of several samples.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cf {
    /// The mean.
    Average,
    /// The least.
    Minimum,
    /// The greatest.
    Maximum,
    /// The newest.
    Last,
    /// A Holt-Winters prediction, to which the season is added.
    HwPredict,
    /// A Holt-Winters prediction, which the season multiplies.
    MhwPredict,
    /// The seasonal coefficients of a prediction.
    Seasonal,
    /// The seasonal deviations from a prediction.
    DevSeasonal,
    /// The predicted deviation.
    DevPredict,
    /// 1 where the values left the predicted band too often, and 0 elsewhere.
    Failures,
}

/// In the order of the variants.
const NAMES: [(Cf, &str); 10] = [
    (Cf::Average, "AVERAGE"),
    (Cf::Minimum, "MIN"),
    (Cf::Maximum, "MAX"),
    (Cf::Last, "LAST"),
    (Cf::HwPredict, "HWPREDICT"),
    (Cf::MhwPredict, "MHWPREDICT"),
    (Cf::Seasonal, "SEASONAL"),
    (Cf::DevSeasonal, "DEVSEASONAL"),
    (Cf::DevPredict, "DEVPREDICT"),
    (Cf::Failures, "FAILURES"),
];

impl Cf {
    /// The function of a name in capitals, such as `AVERAGE`.
    pub fn from_name(name: &str) -> Option<Self> {
        NAMES.iter().find(|(_, known)| *known == name).map(|&(cf, _)| cf)
    }

    /// The names of all ten.
    pub fn names() -> impl Iterator<Item = &'static str> + Clone {
        NAMES.iter().map(|&(_, name)| name)
    }

    /// As rrdtool spells it.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Whether an archive of this function can answer for `wanted`. With one sample to a row, the
    /// plain four are alike.
    pub fn serves(self, wanted: Self, holds_lone_samples: bool) -> bool {
        self == wanted
            || holds_lone_samples && self.keeps_a_lone_sample() && wanted.keeps_a_lone_sample()
    }

    /// Whether consolidating a single sample gives that sample.
    pub fn keeps_a_lone_sample(self) -> bool {
        matches!(self, Self::Average | Self::Minimum | Self::Maximum | Self::Last)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_exact_and_round_trip() {
        for name in Cf::names() {
            assert_eq!(Cf::from_name(name).map(Cf::name), Some(name));
            assert_eq!(Cf::from_name(&name.to_lowercase()), None);
        }
    }
}
