//! Numbers as C and rrdtool read and write them.
//!
//! No C library is called, so a number looks the same on every machine. [`parse`] reads numbers.
//! [`printf`] writes one under a single directive, such as `%6.2lf`, and a [`template`] is a user's
//! whole format: text around one directive, and perhaps the prefix that [`si`] chooses. Exports
//! round differently from `printf` in rrdtool, and so have their own digits in [`exported`].

pub mod exported;
pub mod parse;
pub mod printf;
pub mod si;
pub mod template;

/// The last two digits of a number.
#[inline]
pub fn pair(number: u64) -> [u8; 2] {
    const PAIRS: [[u8; 2]; 100] = {
        let (mut pairs, mut number) = ([[0; 2]; 100], 0);
        while number < 100 {
            pairs[number as usize] = [b'0' + number / 10, b'0' + number % 10];
            number += 1;
        }
        pairs
    };
    PAIRS[(number % 100) as usize]
}
