//! One cell, as a time or as a number.

pub mod date;
pub mod memo;
pub mod number;
pub mod zone;
