//! A list of times, which takes no room as long as they are evenly spaced.

use super::SECOND;
use crate::error::{Result, bail};
use crate::memory;

/// No time is further from 1970 than this, which is some 35,000 years.
const FURTHEST: u64 = (1 << 40) * SECOND as u64;

/// In milliseconds since 1970.
#[derive(Debug, Clone, PartialEq)]
pub enum Stamps {
    /// The step is above 0 if there are several.
    Even {
        first: i64,
        step: i64,
        count: usize,
    },
    Listed(Vec<i64>),
}

/// For each row in a new order, its place in the old one.
pub struct Order(pub Vec<u32>);

impl Default for Stamps {
    fn default() -> Self {
        Self::Even { first: 0, step: 0, count: 0 }
    }
}

impl Stamps {
    /// From times that are each `unit` milliseconds.
    pub fn of(times: impl IntoIterator<Item = i64>, unit: i64) -> Result<Self> {
        let mut stamps = Self::default();
        for time in times {
            if !Self::can_hold(time.saturating_mul(unit)) {
                bail!(Input: "the time {} is out of range; times are seconds since 1970", time / (SECOND / unit));
            }
            stamps.push(time * unit)?;
        }
        Ok(stamps)
    }

    pub fn can_hold(time: i64) -> bool {
        time.unsigned_abs() <= FURTHEST
    }

    /// `expected` is about how many there will be in the end.
    pub fn extend(&mut self, mut times: &[i64], expected: usize) -> Result<()> {
        while let (Self::Even { first, step, count }, [time, rest @ ..]) = (&mut *self, times) {
            let next = *first + *count as i64 * *step;
            let strays = || {
                times
                    .iter()
                    .fold((next, 0), |(due, strays), time| (due + *step, strays | (time ^ due)))
                    .1
                    != 0
            };
            if *count >= 2
                && *time == next
                && times.len() > 1
                && times[times.len() - 1] == next + (times.len() as i64 - 1) * *step
                && !strays()
            {
                *count += times.len();
                return Ok(());
            }
            self.push(*time)?;
            times = rest;
        }
        if let Self::Listed(all) = self {
            memory::reserve_towards(all, times.len(), expected)?;
            all.extend(times);
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Even { count, .. } => *count,
            Self::Listed(times) => times.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn bytes(&self) -> usize {
        if let Self::Listed(times) = self { size_of_val(&times[..]) } else { 0 }
    }

    #[inline]
    pub fn get(&self, row: usize) -> i64 {
        match self {
            Self::Even { first, step, .. } => first + row as i64 * step,
            Self::Listed(times) => times[row],
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = i64> + ExactSizeIterator + Clone {
        (0..self.len()).map(|row| self.get(row))
    }

    #[inline]
    pub fn push(&mut self, time: i64) -> Result<()> {
        match self {
            Self::Listed(times) => return memory::push(times, time),
            Self::Even { first, step, count: count @ 2.. }
                if time == *first + *count as i64 * *step =>
            {
                *count += 1
            }
            Self::Even { count: 0, .. } => *self = Self::Even { first: time, step: 0, count: 1 },
            &mut Self::Even { first, count: 1, .. } if time > first => {
                *self = Self::Even { first, step: time - first, count: 2 }
            }
            Self::Even { .. } => return memory::push(self.list()?, time),
        }
        Ok(())
    }

    /// The times, to be changed one by one.
    pub fn list(&mut self) -> Result<&mut Vec<i64>> {
        if let Self::Even { count, .. } = *self {
            let mut times = memory::with_capacity(count)?;
            times.extend(self.iter());
            *self = Self::Listed(times);
        }
        match self {
            Self::Listed(times) => Ok(times),
            Self::Even { .. } => unreachable!("they have just been listed"),
        }
    }

    /// How many of them are before a time, if they are sorted.
    pub fn count_before(&self, time: i64) -> usize {
        match *self {
            Self::Even { first, .. } if time <= first => 0,
            Self::Even { first, step, count } => {
                ((time - first - 1) / step.max(1) + 1).min(count as i64) as usize
            }
            Self::Listed(ref times) => times.partition_point(|&own| own < time),
        }
    }

    /// Puts them in rising order, in which equal ones keep their places. Nothing if they were so.
    pub fn sort(&mut self) -> Result<Option<Order>> {
        let Self::Listed(times) = self else { return Ok(None) };
        if u32::try_from(times.len()).is_err() {
            return Err(memory::exhausted());
        }
        let order = if times.is_sorted() { None } else { Some(sort_with_places(times)?) };
        if let [first, second, ..] = times[..]
            && second > first
            && times.windows(2).all(|pair| pair[1] - pair[0] == second - first)
        {
            *self = Self::Even { first, step: second - first, count: times.len() };
        }
        Ok(order)
    }
}

/// A time and its place mostly fit in one word, and words sort twice as fast as pairs.
fn sort_with_places(times: &mut [i64]) -> Result<Order> {
    let (least, most) = times
        .iter()
        .fold((i64::MAX, i64::MIN), |(least, most), &time| (least.min(time), most.max(time)));
    if let Some(order) = sort_by_counting(times, least, most)? {
        return Ok(order);
    }
    let (bits, mut places) = (times.len().ilog2() + 1, memory::with_capacity(times.len())?);
    if (most - least).leading_zeros() <= bits {
        places.extend(0..times.len() as u32);
        places.sort_by_key(|&place: &u32| times[place as usize]);
        times.sort_unstable();
        return Ok(Order(places));
    }
    (0..).zip(times.iter_mut()).for_each(|(place, time)| *time = (*time - least) << bits | place);
    times.sort_unstable();
    places.extend(times.iter().map(|word| (word & ((1 << bits) - 1)) as u32));
    times.iter_mut().for_each(|word| *word = (*word >> bits) + least);
    Ok(Order(places))
}

/// Evenly spaced times each tell their own place. Nothing, and no change, if they are not such.
fn sort_by_counting(times: &mut [i64], least: i64, most: i64) -> Result<Option<Order>> {
    let step = (most - least) / (times.len() as i64 - 1);
    if step == 0 || (most - least) % step != 0 || (most - least) / step != times.len() as i64 - 1 {
        return Ok(None);
    }
    let (mut places, per_step) = (memory::filled(times.len(), u32::MAX)?, 1.0 / step as f64);
    for (place, &time) in (0..).zip(&*times) {
        let rank = ((time - least) as f64 * per_step + 0.5) as i64;
        match places.get_mut(rank as usize) {
            Some(slot) if least + rank * step == time => *slot = place,
            _ => return Ok(None),
        }
    }
    if places.contains(&u32::MAX) {
        return Ok(None);
    }
    (0..).zip(times).for_each(|(rank, time)| *time = least + rank * step);
    Ok(Some(Order(places)))
}

impl Order {
    pub fn apply<T: Copy>(&self, column: &[T]) -> Result<Vec<T>> {
        let mut ordered = memory::with_capacity(self.0.len())?;
        ordered.extend(self.0.iter().map(|&place| column[place as usize]));
        Ok(ordered)
    }
}
