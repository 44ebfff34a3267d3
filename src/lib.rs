//! A compiler and virtual machine for the languages of compilers courses.
//!
//! ```
//! use tacvm::{Language, Limits, Options, Program, Source};
//!
//! let text = "int main() { int n; read(n); writeln(n * n); return 0; }";
//! let program = Program::compile(Source::new("square.c", text, Language::Cipl), Options::default())?;
//!
//! let limits = Limits { steps: Some(1_000), ..Limits::default() };
//! let run = program.run(b"12", &limits);
//! assert_eq!(run.output, b"144\n");
//! assert_eq!(run.outcome.status(), 0);
//! # Ok::<(), tacvm::Report>(())
//! ```
//!
//! The library never prints or exits, and keeps no global state.

mod analysis;
mod debug;
mod diagnostic;
mod inspect;
mod languages;
mod lower;
mod program;
mod repl;
mod run;
mod source;
mod stack;
mod stamp;
pub mod status;
mod syntax;
mod tree;
mod view;

pub use debug::Debugger;
pub use diagnostic::{Message, MessageFormat, Report, Severity};
pub use languages::Language;
pub use program::{Options, Program, build};
pub use repl::{Draft, Highlight, Repl};
pub use run::{
    Capture, Comparison, Console, Ending, Limits, Outcome, OutputDifference, Settings, Strictness,
    TacFlags, run_like_tac_0_11,
};
pub use source::{MAX_SOURCE_BYTES, Source, decode_text};
pub use stamp::{is_built_by_tacvm, is_unedited_build};
pub use view::{Format, View};

use stack::deep;
