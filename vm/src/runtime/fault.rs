//! The ways in which a running program can go wrong.

use super::MAX_CALL_DEPTH;

/// A run-time error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    #[error("division by zero (the dividend is {dividend})")]
    DivisionByZero { dividend: i64 },
    #[error("the list is empty, so it has no first element")]
    HeadOfEmptyList,
    #[error("the list is empty, so there is no first element to drop")]
    TailOfEmptyList,
    #[error("index {index} is out of bounds for an array of length {length}")]
    OutOfBounds { index: i32, length: u32 },
    #[error("expected {expected} in the input, but the input has ended")]
    EndOfInput { expected: &'static str },
    #[error("expected {expected} in the input, found `{found}`")]
    BadInput { expected: &'static str, found: String },
    #[error("the number {found} in the input does not fit in 32 bits")]
    InputOutOfRange { found: String },
    #[error("calls are nested too deeply (more than {MAX_CALL_DEPTH} levels)")]
    TooDeep,
    #[error("out of memory: calls are nested too deeply ({depth} levels)")]
    NoRoomForCall { depth: usize },
    #[error("out of memory")]
    OutOfMemory,
    #[error("out of memory: the stack has no room for another cell")]
    StackOverflow,
    #[error("there is no cell at {}", address(*pointer, *index))]
    InvalidAddress { pointer: u32, index: i32 },
    #[error("use after `memf`: the cell at {} has been freed", address(*pointer, *index))]
    UseAfterFree { pointer: u32, index: i32 },
    #[error("there is no parameter #{number}: the frame's size is {available}")]
    NoSuchParameter { number: u32, available: usize },
    #[error("there is no temporary ${number}: the last is $1023")]
    NoSuchTemporary { number: u32 },
    #[error("cannot pop: the stack is empty")]
    EmptyStack,
    #[error("there is no instruction at {address:#08x} to go to")]
    InvalidTarget { address: u32 },
    #[error("the call's argument count is {count}, but the stack's height is {height}")]
    TooFewArguments { count: usize, height: usize },
    /// A fault that the source language defines, with the exit status it asks for.
    #[error("{message}")]
    Defined { message: String, status: Option<u8> },
    /// The same for a low-level format, with advice on it.
    #[error("{message}")]
    Explained { message: String, hint: Option<String>, status: u8 },
    /// The system gave no more memory, though the program was within its limit.
    #[error("out of memory")]
    MemoryRefused,
}

fn address(pointer: u32, index: i32) -> String {
    let sum = format!("{:#08x}", pointer.wrapping_add_signed(index));
    if index == 0 { sum } else { format!("{sum} (pointer {pointer:#08x}, index {index})") }
}
