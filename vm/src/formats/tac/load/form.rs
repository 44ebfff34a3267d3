//! The form of each instruction: how many operands it takes, and what each may be.

use crate::formats::tac::statement::{MNEMONICS, Opcode};

/// A row of [`MNEMONICS`].
#[derive(Clone, Copy)]
pub(super) struct Form {
    pub mnemonic: &'static str,
    pub opcode: Opcode,
    /// A letter for each operand, as in `t[, n]`. Those in brackets are optional.
    pattern: &'static str,
}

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
    pub fn all() -> impl Iterator<Item = Self> {
        MNEMONICS.iter().map(|&(mnemonic, opcode, pattern)| Self { mnemonic, opcode, pattern })
    }

    pub fn named(mnemonic: &str) -> Option<Self> {
        Self::all().find(|form| form.mnemonic == mnemonic)
    }

    /// The roles of its operands, the optional ones included.
    pub fn roles(self) -> impl Iterator<Item = Role> {
        self.pattern.chars().filter_map(role_of)
    }

    pub fn required_operands(self) -> usize {
        let required = self.pattern.chars().take_while(|&letter| letter != '[');
        required.filter_map(role_of).count()
    }

    /// A hint that shows how to write the instruction.
    pub fn usage(self) -> String {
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

fn role_of(letter: char) -> Option<Role> {
    match letter {
        'd' => Some(Role::Destination),
        'a' => Some(Role::Value),
        't' => Some(Role::Target),
        'n' => Some(Role::Count),
        _ => None,
    }
}
