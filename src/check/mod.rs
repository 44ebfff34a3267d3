//! The checks that all front ends share: scopes, names, calls and the strict operators.
//!
//! It knows no language. A front end hands it how types are written and what operators mean.

mod checker;
mod scopes;
mod strict;

pub(crate) use checker::{Checker, Usage, origin_of};
pub(crate) use scopes::Scopes;
pub(crate) use strict::Unary;
