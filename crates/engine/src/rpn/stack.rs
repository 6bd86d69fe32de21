//! The stacks of `N` rows side by side. They have one depth, so a count must be the same in all.

use rrdgraph_base::series::canonical;

use super::fault::{Fault, MAX_DEPTH};
use super::operator::Shuffle;
use super::work::Budget;

/// Sorting all rows at once takes the square of this in steps, but each is far quicker.
const MOST_SORTED_IN_LANES: usize = 32;

pub struct Stack<const N: usize> {
    slots: Vec<[f64; N]>,
    /// Room for the operands of one row.
    operands: Vec<f64>,
    pub budget: Budget,
}

impl<const N: usize> Stack<N> {
    pub fn new(budget: Budget) -> Self {
        Self { slots: Vec::new(), operands: Vec::new(), budget }
    }

    pub fn reset(&mut self, budget: Budget) {
        self.slots.clear();
        self.budget = budget;
    }

    pub fn slots(&self) -> &[[f64; N]] {
        &self.slots
    }

    pub fn push(&mut self, values: [f64; N]) -> Result<(), Fault> {
        self.make_room(1)?;
        self.slots.push(values);
        Ok(())
    }

    pub fn top<const COUNT: usize>(&mut self) -> Result<&mut [[f64; N]; COUNT], Fault> {
        self.slots.last_chunk_mut().ok_or(Fault::Underflow)
    }

    /// Lets a formula turn the lowest of its operands into the result, and drops the others.
    pub fn replace<const COUNT: usize>(
        &mut self,
        formula: impl FnOnce(&mut [[f64; N]; COUNT]),
    ) -> Result<(), Fault> {
        formula(self.top()?);
        self.discard(COUNT - 1)
    }

    pub fn discard(&mut self, count: usize) -> Result<(), Fault> {
        self.slots.truncate(self.below(count)?);
        Ok(())
    }

    /// Pops an operand that steers the work, and so must be the same in every row.
    pub fn pop_shared(&mut self) -> Result<f64, Fault> {
        let values = self.slots.pop().ok_or(Fault::Underflow)?;
        let shared = values.iter().all(|value| value.to_bits() == values[0].to_bits());
        if shared { Ok(values[0]) } else { Err(Fault::Diverged) }
    }

    pub fn pop_count(&mut self) -> Result<usize, Fault> {
        count(self.pop_shared()?)
    }

    /// rrdtool lets a negative count pass for 0 in `REV` and `AVG`.
    pub fn pop_lenient_count(&mut self) -> Result<usize, Fault> {
        let written = self.pop_shared()?;
        count(if written.is_finite() { written.max(0.0) } else { written })
    }

    /// Replaces the top `count` values by a function of those that it wants, the top one first.
    pub fn reduce(
        &mut self,
        count: usize,
        wanted: impl Fn(&f64) -> bool,
        function: impl Fn(&mut [f64]) -> f64,
    ) -> Result<(), Fault> {
        let base = self.claim(count)?;
        let results = std::array::from_fn(|lane| {
            let values = self.slots[base..].iter().rev().map(|slot| canonical(slot[lane]));
            self.operands.clear();
            self.operands.extend(values.filter(&wanted));
            function(&mut self.operands)
        });
        self.slots.truncate(base);
        self.push(results)
    }

    pub fn shuffle(&mut self, shuffle: Shuffle) -> Result<(), Fault> {
        match shuffle {
            Shuffle::Duplicate => self.copy(1),
            Shuffle::Pop => self.discard(1),
            Shuffle::Exchange => self.top::<2>().map(|pair| pair.reverse()),
            Shuffle::Depth => self.push([self.slots.len() as f64; N]),
            Shuffle::Copy => self.pop_count().and_then(|count| self.copy(count)),
            Shuffle::Index => self.index(),
            Shuffle::Roll => self.roll(),
            Shuffle::Reverse => self.reverse(),
            Shuffle::Sort => self.sort(),
        }
    }

    fn copy(&mut self, count: usize) -> Result<(), Fault> {
        let base = self.claim(count)?;
        self.make_room(count)?;
        self.slots.extend_from_within(base..);
        Ok(())
    }

    /// In rrdtool, the 0th value from the top is the count itself.
    fn index(&mut self) -> Result<(), Fault> {
        let written = self.pop_shared()?;
        let chosen = self.slots.get(self.below(count(written)?)?).copied();
        self.push(chosen.unwrap_or([written; N]))
    }

    fn roll(&mut self) -> Result<(), Fault> {
        let (turns, count) = (self.pop_shared()?, self.pop_count()?);
        let base = self.claim(count)?;
        if !turns.is_finite() {
            return Err(Fault::BadCount(turns));
        }
        self.slots[base..].rotate_right(turns.trunc().rem_euclid(count.max(1) as f64) as usize);
        Ok(())
    }

    fn reverse(&mut self) -> Result<(), Fault> {
        let base = self.pop_lenient_count().and_then(|count| self.claim(count))?;
        self.slots[base..].reverse();
        Ok(())
    }

    fn sort(&mut self) -> Result<(), Fault> {
        let count = self.pop_count()?;
        let base = self.claim(count)?;
        self.budget.spend(count * count.max(1).ilog2() as usize)?;
        if N > 1 && count <= MOST_SORTED_IN_LANES {
            sort_in_lanes(&mut self.slots[base..]);
            return Ok(());
        }
        for lane in 0..N {
            self.operands.clear();
            self.operands.extend(self.slots[base..].iter().map(|slot| canonical(slot[lane])));
            // Adding 0 makes the two zeros equal, and they keep their order.
            self.operands.sort_by(|a, b| canonical(a + 0.0).total_cmp(&canonical(b + 0.0)));
            for (slot, &value) in self.slots[base..].iter_mut().zip(&self.operands) {
                slot[lane] = value;
            }
        }
        Ok(())
    }

    /// How many values lie below the top `count`.
    fn below(&self, count: usize) -> Result<usize, Fault> {
        self.slots.len().checked_sub(count).ok_or(Fault::Underflow)
    }

    /// The same, for an operator that will work on each of them.
    fn claim(&mut self, count: usize) -> Result<usize, Fault> {
        let base = self.below(count)?;
        self.budget.spend(count).map(|()| base)
    }

    fn make_room(&self, count: usize) -> Result<(), Fault> {
        if self.slots.len() + count > MAX_DEPTH { Err(Fault::TooDeep) } else { Ok(()) }
    }
}

/// An insertion sort that never stops early, and so does the same in every row. It is stable, and
/// puts unknown values first.
fn sort_in_lanes<const N: usize>(slots: &mut [[f64; N]]) {
    for place in (1..slots.len()).flat_map(|sorted| (0..sorted).rev()) {
        let Some([lower, upper]) = slots[place..].first_chunk_mut() else { continue };
        for (a, b) in lower.iter_mut().zip(upper) {
            let swaps = (*a > *b) | b.is_nan();
            (*a, *b) = (if swaps { *b } else { *a }, if swaps { *a } else { *b });
        }
    }
}

fn count(written: f64) -> Result<usize, Fault> {
    if written.is_finite() && written > -1.0 {
        Ok(written as usize)
    } else {
        Err(Fault::BadCount(written))
    }
}
