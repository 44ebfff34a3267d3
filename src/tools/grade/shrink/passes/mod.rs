//! The ways to make a program smaller.
//!
//! A pass lists edits in the order of the text. Its edits should not undo one another, since the
//! search tries many together. So where there is a choice, each option is a pass of its own.

mod constants;
mod inlining;
mod removal;
mod text;
mod unwrapping;

use super::draft::Draft;
use super::edit::Edit;

pub(super) type Pass = fn(&Draft) -> Vec<Edit>;

/// Those that remove most for one question come first.
pub(super) const PASSES: &[Pass] = &[
    text::comments,
    constants::result_of_main,
    removal::statements,
    removal::functions,
    removal::unused_variables,
    unwrapping::first_blocks,
    unwrapping::last_blocks,
    removal::else_branches,
    text::braced_lines,
    text::lines,
    inlining::variables,
    inlining::functions,
    constants::zeros,
    constants::ones,
    removal::statements,
    removal::unused_variables,
    unwrapping::first_operands,
    unwrapping::last_operands,
    unwrapping::calls,
    removal::parameters,
    removal::list_items,
    removal::last_returns,
    unwrapping::braces,
    constants::twos,
    constants::literal_starts,
    constants::literal_ends,
    text::tokens,
    text::blanks,
];
