//! What a running program works on.

pub mod format;
pub(crate) mod memory;
pub(crate) mod numerals;
