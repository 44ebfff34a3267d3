//! The REPL, the debugger and the views. They know no terminal and start no process.

pub(crate) mod debug;
mod inspect;
pub(crate) mod repl;
pub(crate) mod view;
