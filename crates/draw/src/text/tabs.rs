//! Tab stops.

use super::size::UNIT;

/// Positions in layout units from the left edge of the text.
#[derive(Debug, Clone, PartialEq)]
pub enum Tabs {
    Every(i64),
    /// In ascending order. Further stops repeat the last distance.
    Stops(Vec<i64>),
    EightSpaces,
}

impl Tabs {
    /// The first stop strictly beyond `pen`. Stops that lead nowhere give way to eight spaces.
    pub(super) fn after(&self, pen: i64, space: i64) -> i64 {
        let stops = match self {
            Self::Every(distance) => std::slice::from_ref(distance),
            Self::Stops(stops) => stops,
            Self::EightSpaces => &[],
        };
        let length = |stop: &i64| stop.clamp(&i32::MIN.into(), &i32::MAX.into()) * UNIT;
        if let Some(stop) = stops.get(stops.partition_point(|stop| length(stop) <= pen)) {
            return length(stop);
        }
        let from_end = |back| stops.iter().nth_back(back).map_or(0, length);
        let (last, distance) = match (from_end(0), from_end(1)) {
            (last, before) if last > before => (last, last - before),
            _ => (0, (8 * space).max(1)),
        };
        pen + distance - (pen - last).rem_euclid(distance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stops(tabs: &Tabs, pens: [i64; 4]) -> [i64; 4] {
        pens.map(|pen| tabs.after(pen * UNIT, 7 * UNIT) / UNIT)
    }

    #[test]
    fn a_tab_on_a_stop_goes_to_the_next() {
        assert_eq!(stops(&Tabs::Every(40), [0, 39, 40, 130]), [40, 40, 80, 160]);
    }

    #[test]
    fn the_last_distance_repeats() {
        assert_eq!(stops(&Tabs::Stops(vec![10, 35]), [0, 10, 35, 61]), [10, 35, 60, 85]);
    }

    #[test]
    fn a_width_of_zero_or_less_means_eight_spaces() {
        for tabs in [Tabs::EightSpaces, Tabs::Every(0), Tabs::Every(-5), Tabs::Every(i64::MIN)] {
            assert_eq!(stops(&tabs, [0, 55, 56, 120]), [56, 56, 112, 168]);
        }
    }
}
