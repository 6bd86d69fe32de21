//! Holds both looks to what a reader sees, over seeded random graphs.
//!
//! A graph is drawn as an SVG, and `page` reads back its texts, their ink and its lines. The checks
//! share no code with the layouts. `LOOKS_COUNT` and `LOOKS_SEED` choose how many graphs and which.

mod classic;
mod days;
mod graphs;
mod labels;
// Its tests need the proportional face.
#[cfg(feature = "all-faces")]
mod modern;
mod page;

use fastrand::Rng;

/// Runs a check for each seed, and fails with all the complaints.
fn for_each_seed(count: u64, mut check: impl FnMut(&mut Rng) -> Result<(), String>) {
    let setting = |name, default| std::env::var(name).map_or(default, |v| v.parse().expect(name));
    let (first, count) = (setting("LOOKS_SEED", 0), setting("LOOKS_COUNT", count));
    let complaint =
        |seed| Some(format!("seed {seed}: {}", check(&mut Rng::with_seed(seed)).err()?));
    let complaints: Vec<_> = (first..first + count).filter_map(complaint).collect();
    assert!(complaints.is_empty(), "{} failed:\n{}", complaints.len(), complaints.join("\n"));
}

fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(complaint()) }
}
