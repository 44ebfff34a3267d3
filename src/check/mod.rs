//! The checks that all front ends share: scopes, names, calls and the strict operators.
//!
//! It knows no language. A front end hands it how types are written and what operators mean.

mod calls;
mod checker;
mod names;
mod scopes;
mod strict;

pub(crate) use calls::{Returned, Wanted};
pub(crate) use checker::{Checker, origin_of};
pub(crate) use names::Usage;
pub(crate) use scopes::Scopes;
pub(crate) use strict::Unary;
