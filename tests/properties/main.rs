//! Seeded property tests. `PROPERTY_RUNS=100000 cargo test --release --test properties` digs deeper.

mod agreement;
mod exercise;
mod generators;
mod ifjcode;
mod mutation;
mod samples;
mod tiers;
mod watched;

/// The seeds to try: `PROPERTY_RUNS` of them, starting at `PROPERTY_SEED`.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let first = number_in("PROPERTY_SEED").unwrap_or(0);
    first..first + number_in("PROPERTY_RUNS").unwrap_or(usual)
}

fn number_in(variable: &str) -> Option<u64> {
    let text = std::env::var(variable).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{variable} must be a number")))
}
