//! Reads the pattern of a [`Form`]: how many operands an instruction takes, and what each may be.

use crate::formats::tac::statement::{Form, MNEMONICS};

/// What an operand is for, which decides what may be written there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Destination,
    Value,
    Target,
    Count,
    /// What follows the `&` of a `mov`.
    Addressed,
}

impl Form {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        MNEMONICS.iter().copied()
    }

    pub(super) fn named(mnemonic: &str) -> Option<Self> {
        Self::all().find(|form| form.mnemonic == mnemonic)
    }

    /// The roles of its operands, the optional ones included.
    pub(super) fn roles(self) -> impl Iterator<Item = Role> {
        self.pattern.chars().filter_map(role_of)
    }

    pub(super) fn required_operands(self) -> usize {
        let required = self.pattern.chars().take_while(|&letter| letter != '[');
        required.filter_map(role_of).count()
    }

    /// A hint that shows how to write the instruction.
    pub(super) fn usage(self) -> String {
        let mut usage = format!("{} ", self.mnemonic);
        for letter in self.pattern.chars() {
            match role_of(letter) {
                Some(Role::Destination) => usage += "DESTINATION",
                Some(Role::Value | Role::Addressed) => usage += "VALUE",
                Some(Role::Target) => usage += "LABEL",
                Some(Role::Count) => usage += "COUNT",
                None => usage.push(letter),
            }
        }
        format!("the form is `{}`", usage.trim_end())
    }
}

/// The role that a letter of a pattern stands for. Commas, blanks and brackets have none.
fn role_of(letter: char) -> Option<Role> {
    match letter {
        'd' => Some(Role::Destination),
        'a' => Some(Role::Value),
        't' => Some(Role::Target),
        'n' => Some(Role::Count),
        _ => None,
    }
}
