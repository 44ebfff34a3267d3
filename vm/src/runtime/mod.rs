//! What a running program works on: its [`State`], its memory and its input, the [`Host`] that it
//! talks to, and the ways in which it can stop.
//!
//! Nothing here knows an image, a format or a tier. So every tier runs on the same state, and
//! one can go on where another has stopped.

mod calls;
pub(crate) mod decimal;
pub(crate) mod dynamic;
mod excerpt;
mod fault;
pub mod format;
mod host;
pub(crate) mod input;
mod literal;
pub(crate) mod memory;
pub(crate) mod numerals;
mod rounding;
pub(crate) mod scan;
pub(crate) mod scanf;
mod stack;
mod state;
mod warning;

pub(crate) use calls::Link;
pub use calls::MAX_CALL_DEPTH;
pub(crate) use excerpt::{EXCERPT_BYTES, excerpt};
pub use fault::Fault;
pub use host::{Host, Stop};
pub(crate) use state::{NOWHERE, State};
pub use warning::{Difference, Mismatch, Warning};
