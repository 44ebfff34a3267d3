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

mod check;
mod compile;
mod languages;
mod lower;
mod run;
mod stack;
pub mod status;
mod syntax;
mod text;
mod tools;
mod tree;
mod warn;

pub use compile::stamp::{is_built_by_tacvm, is_unedited_build};
pub use compile::{Options, Program, Source, build, check};
pub use languages::{Extension, Language};
pub use run::{
    Capture, Console, Ending, Execution, Limits, Outcome, Settings, TacFlags, run_like_tac_0_11,
};
pub use tacvm_vm::Jit;
pub use text::diagnostic::{Message, MessageFormat, Report, Severity};
pub use text::encoding::Encoding;
pub use text::{MAX_SOURCE_BYTES, decode_text};
pub use tools::compare::{Comparison, OutputDifference, Strictness};
pub use tools::debug::Debugger;
pub use tools::generate::{Generated, Generation, Recipe, generate};
pub use tools::grade::{Answer, Feature, SuiteCase, shrink, suite};
pub use tools::highlight::Highlight;
pub use tools::repl::{Draft, Repl};
pub use tools::view::{Format, View};
