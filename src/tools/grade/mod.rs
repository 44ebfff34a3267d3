//! What it takes to test another compiler, short of running it: programs to try it on, and the
//! shrinking of one that it fails on.

mod feature;
mod shrink;
mod suite;

pub use feature::Feature;
pub use shrink::{Answer, shrink};
pub use suite::{SuiteCase, suite};
