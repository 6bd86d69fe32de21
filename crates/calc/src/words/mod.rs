//! The operators, in tables that also feed `help`, the manual pages and the tests.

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
