//! Seeded property tests. `PROPERTY_RUNS=100000 cargo test --release --test properties` digs deeper.

mod agreement;
mod exercise;
mod generator;
mod mutation;

/// The seeds to try.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROPERTY_RUNS").map_or(usual, |runs| runs.parse().unwrap())
}
