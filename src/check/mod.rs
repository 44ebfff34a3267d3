//! The checks that all front ends share.

mod checker;
mod strict;

pub(crate) use checker::{Checker, Usage};
