//! The operators, in tables that also feed `help`, the manual pages and the tests.
//!
//! Each row, written with the macro of `table`, holds a word's name, stack effect, summary and
//! example beside its code, so none can be added without them. The words that reach files and
//! shells are all in `outside`, and a confined machine is simply not given those groups.

mod control;
mod logic;
mod math;
mod memory;
mod outside;
mod stack;
mod strings;
mod table;

use super::machine::Group;

/// The words that touch nothing outside the calculator.
pub static CONFINED: [&Group; 9] = [
    &stack::STACK,
    &math::ARITHMETIC,
    &math::SPECIAL,
    &math::RANDOM,
    &logic::LOGIC,
    &memory::MEMORY,
    &strings::STRINGS,
    &control::LISTINGS,
    &control::CONTROL,
];

pub fn all() -> impl Iterator<Item = &'static Group> {
    CONFINED.into_iter().chain([&outside::FILES, &outside::SYSTEM])
}
