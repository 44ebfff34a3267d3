//! The exit status that the course gives each kind of error.

pub(super) const LEXICAL_ERROR: u8 = 1;
pub(super) const SYNTAX_ERROR: u8 = 2;
/// A function is not defined, or is defined twice.
pub(super) const BAD_DEFINITION: u8 = 3;
/// A call has the wrong number or types of arguments, or the wrong type of result.
pub(super) const BAD_CALL: u8 = 4;
/// A variable is read before it is assigned.
pub(super) const UNASSIGNED: u8 = 5;
/// A `return` lacks its value, or has one that it should not.
pub(super) const BAD_RETURN: u8 = 6;
pub(super) const BAD_OPERAND: u8 = 7;
/// Any other error of meaning, such as two parameters with one name.
pub(super) const OTHER_ERROR: u8 = 8;
pub(super) const DIVISION_BY_ZERO: u8 = 57;
/// `chr` is given a number that is no byte.
pub(super) const BAD_BYTE: u8 = 58;
pub(super) const INTERNAL_FAILURE: u8 = 99;
