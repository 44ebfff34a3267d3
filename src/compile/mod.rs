//! From a source to a program that is ready to run.

pub(crate) mod analysis;
pub(crate) mod program;
mod source;
pub(crate) mod stamp;

pub use program::{Options, Program, build};
pub use source::Source;
