//! The mean of every window of a series, in time that does not grow with the window.
//!
//! The series is cut into blocks as long as a window, so each window is the end of one block and the
//! beginning of the next. Nothing is subtracted, so a huge or infinite value spoils no later window.

use rrdgraph_base::series::UNKNOWN;

/// For each row, the mean of the `length` rows that end with it. Unless `skips_unknown`, it takes them all.
pub fn means(values: &[f64], length: usize, skips_unknown: bool) -> Vec<f64> {
    let add = |[sum, count]: [f64; 2], value: f64| {
        if value.is_nan() { [sum, count] } else { [sum + value, count + 1.0] }
    };
    let mut means = Vec::with_capacity(values.len());
    // For each row of the block before, what the rows after it come to.
    let mut ends = vec![[0.0; 2]; length.min(values.len())];
    for block in values.chunks(length) {
        let mut beginning = [0.0; 2];
        means.extend(block.iter().zip(&ends).map(|(&value, end)| {
            beginning = add(beginning, value);
            let count = beginning[1] + end[1];
            if skips_unknown || count == length as f64 {
                (beginning[0] + end[0]) / count
            } else {
                UNKNOWN
            }
        }));
        ends.iter_mut().zip(block).rfold([0.0; 2], |later, (end, &value)| {
            *end = later;
            add(later, value)
        });
    }
    means
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mean_is_that_of_its_window() {
        let mut random = fastrand::Rng::with_seed(31);
        let odd = [UNKNOWN, f64::INFINITY, 1e300];
        let values = Vec::from_iter(
            (0..500).map(|_| odd.get(random.usize(..90)).copied().unwrap_or(random.f64())),
        );
        for (length, skips) in
            [1, 2, 7, 64, 499, 900].into_iter().flat_map(|it| [(it, false), (it, true)])
        {
            for (row, mean) in means(&values, length, skips).into_iter().enumerate() {
                let known = Vec::from_iter(
                    values[(row + 1).saturating_sub(length)..=row].iter().filter(|it| !it.is_nan()),
                );
                let right = if skips || known.len() == length {
                    known.iter().copied().sum::<f64>() / known.len() as f64
                } else {
                    UNKNOWN
                };
                assert!(
                    mean == right
                        || (mean / right - 1.0).abs() < 1e-12
                        || mean.is_nan() && right.is_nan(),
                    "{mean} {right}"
                );
            }
        }
    }
}
