//! Decimal digits as bytes, for the outputs that are little else: exports, `fetch` and `dump`.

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

/// Eleven `digits` and an exponent of two, laid out as `%.10e` does without its sign.
#[inline]
pub fn scientific(digits: u64, decimal_mark: u8, exponent: i32) -> [u8; 16] {
    let two = |number: u32| u64::from(u16::from_le_bytes(pair(number.into())));
    let (high, low) = ((digits / 100_000_000) as u32, (digits % 100_000_000) as u32);
    let sign = if exponent < 0 { b'-' } else { b'+' };
    // Made in two words, since copying bytes that were just stored one by one stalls.
    let (lead, eight) = (u64::from(b'0') + u64::from(high / 100), eight_digits(low));
    let front = lead | u64::from(decimal_mark) << 8 | two(high) << 16 | eight << 32;
    let back = eight >> 32 | u64::from(b'e') << 32 | u64::from(sign) << 40;
    let back = back | two(exponent.unsigned_abs()) << 48;
    (u128::from(back) << 64 | u128::from(front)).to_le_bytes()
}

/// As text, the first digit in the lowest byte. Each step halves all the groups of digits at once:
/// the multiplications divide by 100 and by 10.
#[inline]
fn eight_digits(number: u32) -> u64 {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    (tens | (twos - 10 * tens) << 8) + u64::from_le_bytes([b'0'; 8])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_four_digits_are_right_in_both_halves() {
        for number in (0..10_000).map(|four| four * 10_000 + 9999 - four) {
            assert_eq!(eight_digits(number).to_le_bytes(), format!("{number:08}").as_bytes());
        }
    }
}
