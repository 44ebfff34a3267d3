//! The exit statuses that every command shares.

/// `test`, `diff` or `grade` found a failure.
pub const MISMATCH: u8 = 1;
/// The command line is wrong.
pub const USAGE: u8 = 2;
/// The program was rejected.
pub const REJECTED: u8 = 65;
/// A file could not be read.
pub const UNREADABLE: u8 = 66;
/// A run-time fault.
pub const FAULT: u8 = 70;
/// Output could not be written.
pub const UNWRITABLE: u8 = 74;
/// The step or time limit was reached.
pub const LIMIT: u8 = 124;
/// Ctrl-C.
pub const INTERRUPTED: u8 = 130;

/// A language's statuses for the errors that do not name their own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Statuses {
    /// The file is not text.
    pub not_a_program: u8,
    pub rejected: u8,
    pub fault: u8,
}

impl Statuses {
    pub const USUAL: Self = Self { not_a_program: REJECTED, rejected: REJECTED, fault: FAULT };
}

impl Default for Statuses {
    fn default() -> Self {
        Self::USUAL
    }
}
