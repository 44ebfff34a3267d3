//! The fast tier for IFJcode, in safe code.
//!
//! `step` asks of each statement which frame an operand is in, and whether that exists. Here
//! `translate` has settled that before the run: an operand is the index of a slot, and one
//! comparison tells whether it may be used. It also turns code for the data stack into three-address
//! code, so that a whole expression neither pushes nor pops:
//!
//! ```text
//! PUSHS LF@x
//! PUSHS int@3                scratch = LF@x * 3
//! MULS                 =>
//! PUSHS int@1                LF@x = scratch + 1
//! ADDS
//! POPS LF@x
//! ```
//!
//! `fuse` then gives common pairs of instructions one action, and `cpu` runs them.
//!
//! As in the threaded tier, an instruction covers only the common case. For anything else it gives
//! up, having changed nothing but scratch slots, and `step` goes on from its first statement.

mod cpu;
mod fuse;
mod translate;

use crate::formats::ifjcode::statement::Operation;
use crate::formats::ifjcode::{Dialect, Unit};
use crate::runtime::State;

/// The fast form of an image's IFJcode.
#[derive(Debug)]
pub(super) struct Quick {
    /// Which slot a local variable has depends on whether the frame's depth is even or odd. So
    /// there is a version of the code for each. They differ only in their operands.
    versions: [Vec<Instruction>; 2],
    /// For each position, the instruction that begins there, or else [`NO_ENTRY`].
    entries: Vec<u32>,
    dialect: Dialect,
}

/// The entry of a position in the middle of an expression.
const NO_ENTRY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Instruction {
    action: Action,
    /// For the actions that name no operation themselves.
    operation: Operation,
    /// The slot that it writes.
    target: u32,
    a: u32,
    b: u32,
    /// The index of the instruction that it jumps to.
    jump: u32,
    /// For an action that computes and jumps, the constant that the result is compared with.
    expected: u32,
    jumps_if_expected: bool,
    /// The position of its first statement, where `step` goes on if this gives up.
    pc: u32,
    /// The position after its last statement.
    end: u32,
}

/// The commonest operations have actions of their own, which saves a second dispatch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    /// Always gives up.
    Step,
    Move,
    DeclareLocal,
    DeclareTemporary,
    CreateFrame,
    PushFrame,
    PopFrame,
    Call,
    Return,
    Push,
    Pop,
    Add,
    Sub,
    Mul,
    IntDiv,
    Less,
    Greater,
    Equal,
    Not,
    Type,
    CharAt,
    Compute,
    ComputeOnStack,
    Concat,
    SetChar,
    Jump,
    JumpIfEqual,
    JumpIfNotEqual,
    JumpIfEqualOnStack,
    JumpIfNotEqualOnStack,
    // Each of these does the work of the next instruction too.
    DeclareLocalAndMove,
    DeclareTemporaryAndMove,
    LessAndJump,
    GreaterAndJump,
    EqualAndJump,
    TypeAndJump,
}

impl Quick {
    pub fn of(unit: &Unit) -> Self {
        translate::translate(unit)
    }

    /// Runs until a statement needs `step`, or until a jump finds `budget` steps spent.
    pub fn run(&self, state: &mut State, budget: u64) {
        if let Some(&entry) = self.entries.get(state.pc)
            && entry != NO_ENTRY
        {
            cpu::run(self, entry as usize, state, budget);
        }
    }
}
