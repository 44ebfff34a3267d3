//! A loaded instruction. `instructions` has the table of how each is written.

use crate::ir::Relation;
use crate::runtime::dynamic::{Depth, Frames, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Statement {
    pub opcode: Opcode,
    /// The `v` in the description of the opcode.
    pub destination: Option<Operand>,
    /// Its `a` and `b`.
    pub sources: [Option<Operand>; 2],
    pub label: Option<LabelId>,
    /// What `READ` is to read.
    pub wanted: Option<Kind>,
}

impl Statement {
    /// One with no operands.
    pub fn bare(opcode: Opcode) -> Self {
        Self { opcode, destination: None, sources: [None; 2], label: None, wanted: None }
    }
}

/// `v` is a variable, and `a` and `b` are variables or constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opcode {
    /// Adds `v` to its frame, with no value.
    Declare,
    /// `v = a`
    Move,
    /// `TF` becomes a new, empty frame.
    CreateFrame,
    /// `TF` becomes `LF`.
    PushFrame,
    /// `LF` becomes `TF`.
    PopFrame,
    Call,
    Return,
    /// Pushes `a` on the data stack.
    Push,
    /// Pops into `v`.
    Pop,
    /// Empties the data stack.
    Clear,
    /// `v = a ∘ b`, or `v = ∘ a`.
    Compute(Operation),
    /// Pops `b` and `a`, or only `a`, and pushes the result.
    ComputeOnStack(Operation),
    /// `v = a` then `b`.
    Concat,
    /// The byte of `v` at index `a` becomes the first byte of `b`.
    SetChar,
    /// It only names a position, so no statement has this.
    Label,
    Jump,
    /// Jumps if `a ∘ b`, which is `Eq` or `Ne`.
    JumpIf(Relation),
    /// Pops `b` and `a`, and jumps if `a ∘ b`.
    JumpIfOnStack(Relation),
    /// Ends the run with the status `a`.
    Exit,
    /// `v =` the next line of the input.
    Read,
    /// Writes `a` to the output.
    Write,
    /// Shows `a` to the user.
    DebugPrint,
    /// Shows the frames and the data stack to the user.
    Break,
    /// Shows the count of instructions to the user.
    Groot,
    /// The end of a text, which nobody wrote.
    End,
}

/// A function of one or two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    IntDiv,
    Less,
    Greater,
    Equal,
    And,
    Or,
    Not,
    IntToFloat,
    FloatToInt,
    RoundToEven,
    RoundToOdd,
    IntToChar,
    /// The byte of the string `a` at index `b`, as an int.
    ByteAt,
    /// The same, as a string.
    CharAt,
    Length,
    Type,
    IsInt,
    IntToString,
    FloatToString,
}

impl Operation {
    pub fn source_count(self) -> usize {
        match self {
            Self::Add | Self::Sub | Self::Mul | Self::Div | Self::IntDiv => 2,
            Self::Less | Self::Greater | Self::Equal | Self::And | Self::Or => 2,
            Self::ByteAt | Self::CharAt => 2,
            Self::Not | Self::Length | Self::Type | Self::IsInt => 1,
            Self::IntToFloat | Self::FloatToInt | Self::RoundToEven | Self::RoundToOdd => 1,
            Self::IntToChar | Self::IntToString | Self::FloatToString => 1,
        }
    }
}

/// A variable or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operand {
    pub area: Area,
    /// For a name in `LF` or `TF`, the first of its two slots.
    pub slot: u32,
}

impl Operand {
    /// The slot that it stands for while the local frame is at `depth`.
    pub fn slot_at(self, depth: Depth) -> u32 {
        match self.area {
            Area::Constant | Area::Global => self.slot,
            Area::Local => self.slot + Frames::side(depth) as u32,
            Area::Temporary => self.slot + Frames::side(depth + 1) as u32,
        }
    }
}

/// Where an operand lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Area {
    Constant,
    Global,
    Local,
    Temporary,
}

impl Area {
    pub const FRAMES: [Self; 3] = [Self::Global, Self::Local, Self::Temporary];

    /// The frame that these letters name, in any letter case.
    pub fn named(letters: &str) -> Option<Self> {
        Self::FRAMES.into_iter().find(|area| area.name().eq_ignore_ascii_case(letters))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Constant => "Const",
            Self::Global => "GF",
            Self::Local => "LF",
            Self::Temporary => "TF",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LabelId(pub u32);

impl LabelId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
