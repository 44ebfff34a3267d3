//! Shrinks a program on which some compiler goes wrong, until little but the cause is left.
//!
//! The [`search`] holds the smallest failing program so far, as a [`draft`]. Each of the
//! [`passes`] lists some [`edit`]s of it, and the search makes as many at once as it can. A pass
//! need not keep the program's meaning, or even keep it correct: [`validity`] drops a candidate
//! that is no fair test of a compiler, and only then is the caller asked about it.
//!
//! Nothing here knows a grammar. The passes work on a program's outline and its typed tree.

mod draft;
mod edit;
mod facts;
mod indentation;
mod passes;
mod search;
mod validity;
mod walk;

use crate::compile::Source;

/// What the caller of [`shrink`] found out about a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// It fails in the same way as the original.
    StillFails,
    DoesNotFail,
    /// The search is to end now.
    Stop,
}

/// Looks for a small program that fails as `source` does. The result is the last candidate for
/// which `ask` answered [`Answer::StillFails`], or else `source`.
///
/// `ask` sees no text twice, and only programs of the same kind as `source`:
///
/// - If `source` is rejected, a candidate has the same first error and status, and no more errors.
/// - If not, a candidate has no new kind of warning. Run on `input`, it has the same fault if
///   `source` has one. Otherwise it finishes, with the same status or with 0, and in not many more
///   steps. Only if `source` seems endless may a candidate be so.
/// - A candidate does not begin to rely on what tacvm defines and a course leaves open, such as
///   the value of a variable that was never assigned.
///
/// The same answers give the same result.
///
/// ```
/// use tacvm::{Answer, Language, Source};
///
/// let text = "int main() { int n; n = 6 * 7; writeln(n - 2); writeln(n / 2); return 0; }";
/// let source = Source::new("big.c", text, Language::Cipl);
/// let small = tacvm::shrink(&source, b"", &mut |candidate| {
///     if candidate.text().contains('*') { Answer::StillFails } else { Answer::DoesNotFail }
/// });
/// assert!(small.text().contains("0 * 0"));
/// assert!(!small.text().contains("writeln"));
/// ```
pub fn shrink(source: &Source, input: &[u8], ask: &mut dyn FnMut(&Source) -> Answer) -> Source {
    search::Search::new(source, input, ask).finish()
}
