//! What the grammar's markers expect, for those that a hint has to recognise.

use crate::syntax::Expected;

pub(super) const OPEN_TAG: Expected = Expected::Other("`<?php` and a blank as the very first text");
pub(super) const PROLOG: Expected = Expected::Other("`declare(strict_types=1);`");
pub(super) const OPEN_PAREN: Expected = Expected::Other("`(`");
pub(super) const OPEN_BRACE: Expected = Expected::Other("`{`");
pub(super) const ELSE: Expected = Expected::Other("`else`");
pub(super) const TYPE: Expected = Expected::Other("a type");
pub(super) const VARIABLE: Expected = Expected::Other("a variable");
/// An argument of a call.
pub(super) const TERM: Expected = Expected::Other("a variable or a constant");
pub(super) const EXPRESSION: Expected = Expected::Other("an expression");
pub(super) const CALL_END: Expected = Expected::Other("the end of the assignment");

/// Whether an operand or an argument should have come.
pub(super) fn is_value(expected: Expected) -> bool {
    expected == EXPRESSION || expected == TERM
}
