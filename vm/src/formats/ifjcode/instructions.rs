//! How each instruction is written, and which years have it.

use super::statement::Opcode::{self, Compute, ComputeOnStack};
use super::statement::Operation;
use crate::ir::Relation;

#[derive(Clone, Copy)]
pub(super) struct Form {
    pub mnemonic: &'static str,
    pub opcode: Opcode,
    pub first_year: u8,
}

/// What must stand at one place after a mnemonic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The variable that is declared or written.
    Destination,
    /// A variable or a constant.
    Source,
    Label,
    Type,
}

const fn form(mnemonic: &'static str, opcode: Opcode) -> Form {
    Form { mnemonic, opcode, first_year: 17 }
}

const FORMS: &[Form] = &[
    form("DEFVAR", Opcode::Declare),
    form("MOVE", Opcode::Move),
    form("CREATEFRAME", Opcode::CreateFrame),
    form("PUSHFRAME", Opcode::PushFrame),
    form("POPFRAME", Opcode::PopFrame),
    form("CALL", Opcode::Call),
    form("RETURN", Opcode::Return),
    form("PUSHS", Opcode::Push),
    form("POPS", Opcode::Pop),
    form("CLEARS", Opcode::Clear),
    form("LABEL", Opcode::Label),
    form("JUMP", Opcode::Jump),
    form("JUMPIFEQ", Opcode::JumpIf(Relation::Eq)),
    form("JUMPIFNEQ", Opcode::JumpIf(Relation::Ne)),
    form("JUMPIFEQS", Opcode::JumpIfOnStack(Relation::Eq)),
    form("JUMPIFNEQS", Opcode::JumpIfOnStack(Relation::Ne)),
    form("EXIT", Opcode::Exit).since(18),
    form("READ", Opcode::Read),
    form("WRITE", Opcode::Write),
    form("ADD", Compute(Operation::Add)),
    form("SUB", Compute(Operation::Sub)),
    form("MUL", Compute(Operation::Mul)),
    form("DIV", Compute(Operation::Div)),
    form("IDIV", Compute(Operation::IntDiv)).since(18),
    form("LT", Compute(Operation::Less)),
    form("GT", Compute(Operation::Greater)),
    form("EQ", Compute(Operation::Equal)),
    form("AND", Compute(Operation::And)),
    form("OR", Compute(Operation::Or)),
    form("NOT", Compute(Operation::Not)),
    form("INT2FLOAT", Compute(Operation::IntToFloat)),
    form("FLOAT2INT", Compute(Operation::FloatToInt)),
    form("FLOAT2R2EINT", Compute(Operation::RoundToEven)),
    form("FLOAT2R2OINT", Compute(Operation::RoundToOdd)),
    form("INT2CHAR", Compute(Operation::IntToChar)),
    form("STRI2INT", Compute(Operation::ByteAt)),
    form("GETCHAR", Compute(Operation::CharAt)),
    form("STRLEN", Compute(Operation::Length)),
    form("TYPE", Compute(Operation::Type)),
    form("ISINT", Compute(Operation::IsInt)).since(25),
    form("INT2STR", Compute(Operation::IntToString)).since(25),
    form("FLOAT2STR", Compute(Operation::FloatToString)).since(25),
    form("CONCAT", Opcode::Concat),
    form("SETCHAR", Opcode::SetChar),
    form("ADDS", ComputeOnStack(Operation::Add)),
    form("SUBS", ComputeOnStack(Operation::Sub)),
    form("MULS", ComputeOnStack(Operation::Mul)),
    form("DIVS", ComputeOnStack(Operation::Div)),
    form("IDIVS", ComputeOnStack(Operation::IntDiv)).since(18),
    form("LTS", ComputeOnStack(Operation::Less)),
    form("GTS", ComputeOnStack(Operation::Greater)),
    form("EQS", ComputeOnStack(Operation::Equal)),
    form("ANDS", ComputeOnStack(Operation::And)),
    form("ORS", ComputeOnStack(Operation::Or)),
    form("NOTS", ComputeOnStack(Operation::Not)),
    form("INT2FLOATS", ComputeOnStack(Operation::IntToFloat)),
    form("FLOAT2INTS", ComputeOnStack(Operation::FloatToInt)),
    form("FLOAT2R2EINTS", ComputeOnStack(Operation::RoundToEven)),
    form("FLOAT2R2OINTS", ComputeOnStack(Operation::RoundToOdd)),
    form("INT2CHARS", ComputeOnStack(Operation::IntToChar)),
    form("STRI2INTS", ComputeOnStack(Operation::ByteAt)),
    form("TYPES", ComputeOnStack(Operation::Type)).since(25),
    form("ISINTS", ComputeOnStack(Operation::IsInt)).since(25),
    form("INT2STRS", ComputeOnStack(Operation::IntToString)).since(25),
    form("FLOAT2STRS", ComputeOnStack(Operation::FloatToString)).since(25),
    form("DPRINT", Opcode::DebugPrint),
    form("BREAK", Opcode::Break),
    form("GROOT", Opcode::Groot),
];

/// The names of the instructions of all years.
pub fn mnemonics() -> impl Iterator<Item = &'static str> {
    FORMS.iter().map(|form| form.mnemonic)
}

impl Form {
    const fn since(self, first_year: u8) -> Self {
        Self { first_year, ..self }
    }

    /// The instruction that a word names, in any letter case.
    pub fn named(word: &str) -> Option<Self> {
        FORMS.iter().find(|form| form.mnemonic.eq_ignore_ascii_case(word)).copied()
    }

    /// `ADD variable value value`.
    pub fn usage(self) -> String {
        let mut usage = self.mnemonic.to_owned();
        for role in self.opcode.roles() {
            usage += match role {
                Role::Destination => " variable",
                Role::Source => " value",
                Role::Label => " label",
                Role::Type => " type",
            };
        }
        usage
    }
}

impl Opcode {
    pub(super) fn mnemonic(self) -> &'static str {
        FORMS.iter().find(|form| form.opcode == self).map_or("end", |form| form.mnemonic)
    }

    /// Its operands, as they are written.
    pub(super) fn roles(self) -> &'static [Role] {
        use Role::{Destination, Label, Source, Type};
        match self {
            Self::Declare | Self::Pop => &[Destination],
            Self::Move => &[Destination, Source],
            Self::Compute(operation) if operation.source_count() == 1 => &[Destination, Source],
            Self::Compute(_) | Self::Concat | Self::SetChar => &[Destination, Source, Source],
            Self::Push | Self::Exit | Self::Write | Self::DebugPrint => &[Source],
            Self::Label | Self::Call | Self::Jump | Self::JumpIfOnStack(_) => &[Label],
            Self::JumpIf(_) => &[Label, Source, Source],
            Self::Read => &[Destination, Type],
            Self::CreateFrame | Self::PushFrame | Self::PopFrame | Self::Return => &[],
            Self::Clear | Self::ComputeOnStack(_) | Self::Break | Self::Groot | Self::End => &[],
        }
    }
}
