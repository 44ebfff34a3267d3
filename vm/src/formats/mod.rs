//! Low-level formats, one to a folder.

pub mod tac;
