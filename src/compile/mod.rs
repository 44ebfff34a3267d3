//! From a source to a program that is ready to run.
//!
//! A [`Source`] is decoded text. [`analysis`] has its language's front end check it, and keeps
//! what was made out even of a wrong program. [`program`] lowers and links one that is right.

pub(crate) mod analysis;
pub(crate) mod build;
pub(crate) mod program;
mod source;
pub(crate) mod stamp;

pub use build::build;
pub use program::{Options, Program, check};
pub use source::Source;
