//! Prefix codes, as RFC 1951 defines them.

use std::hint::select_unpredictable;

/// A symbol's bits, in the order of writing from the lowest.
#[derive(Clone, Copy, Default)]
pub struct Code {
    pub bits: u16,
    pub length: u8,
}

/// Short codes for frequent symbols, none longer than `limit` bits.
pub fn codes(counts: &[u32], limit: u8) -> Vec<Code> {
    // Decoders want at least two codes.
    let used = (0..).zip(counts).filter(|&(symbol, &count)| count > 0 || symbol < 2);
    // A count above its symbol, since single words sort fastest.
    let mut leaves = Vec::with_capacity(counts.len());
    leaves.extend(used.map(|(symbol, &count): (u64, _)| u64::from(count) << 32 | symbol));
    leaves.sort_unstable();
    let mut weights: Vec<u32> = leaves.iter().map(|leaf| (leaf >> 32) as u32).collect();
    let mut lengths = depths(&weights);
    while lengths.iter().any(|&length| length > limit) {
        weights.iter_mut().for_each(|weight| *weight = *weight / 4 + 1);
        lengths = depths(&weights);
    }
    let mut codes = vec![Code::default(); counts.len()];
    for (&leaf, length) in leaves.iter().zip(lengths) {
        codes[leaf as u32 as usize].length = length;
    }
    assign_bits(&mut codes);
    codes
}

/// The depth of each leaf in Huffman's tree. They come lightest first, and so do the branches.
fn depths(leaves: &[u32]) -> Vec<u8> {
    let count = leaves.len();
    // The leaves, a gap, and the branches. The gap and a branch yet to be made outweigh all.
    let mut weights = vec![u32::MAX; 2 * count];
    weights[..count].copy_from_slice(leaves);
    let mut parents = vec![0; 2 * count - 1];
    let (mut leaf, mut branch) = (0, count + 1);
    for parent in count + 1..2 * count {
        let mut weight = 0;
        for _ in 0..2 {
            let takes_leaf = weights[leaf] <= weights[branch];
            let lightest = select_unpredictable(takes_leaf, leaf, branch);
            weight += weights[lightest];
            parents[lightest] = parent;
            (leaf, branch) = (leaf + usize::from(takes_leaf), branch + usize::from(!takes_leaf));
        }
        weights[parent] = weight;
    }
    let mut depths = vec![0; weights.len()];
    parents.iter().enumerate().rev().for_each(|(node, &parent)| depths[node] = depths[parent] + 1);
    depths.truncate(count);
    depths
}

/// Numbers the codes by length, and within a length by symbol.
fn assign_bits(codes: &mut [Code]) {
    let mut counts = [0u32; 16];
    codes.iter().for_each(|code| counts[usize::from(code.length)] += 1);
    let mut next = [0u32; 16];
    for length in 2..16 {
        next[length] = (next[length - 1] + counts[length - 1]) << 1;
    }
    for code in codes.iter_mut().filter(|code| code.length > 0) {
        let number = &mut next[usize::from(code.length)];
        code.bits = (*number as u16).reverse_bits() >> (16 - code.length);
        *number += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lopsided_code_is_complete_within_its_limit() {
        let counts: [u32; 19] = std::array::from_fn(|symbol| 1 << symbol);
        let lengths: Vec<u8> = codes(&counts, 7).iter().map(|code| code.length).collect();
        assert_eq!(lengths.iter().map(|length| 128 >> length).sum::<u32>(), 128);
        assert!(lengths.iter().all(|length| (1..=7).contains(length)));
    }
}
