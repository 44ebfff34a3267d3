//! The native tier: hot code, compiled to machine code by Cranelift.
//!
//! # The idea
//!
//! A run begins in the interpreter. When a function or a loop gets hot, it is compiled as a *unit*,
//! and the interpreter is told to pause whenever it reaches the unit's first instruction. From
//! there the run goes on in native code, even in the middle of a function.
//!
//! Native code keeps slots in the processor's registers, and calls on the processor's stack. It
//! handles only what is common. To make an array, say, it calls `step`, and goes on.
//! For anything stranger, a fault above all, it *leaves*: each native call in progress writes its
//! slots and its link into the frame that the interpreter would have had, and returns. The machine
//! then looks just as if it had been interpreted, and `step` goes on from there. That is why
//! faults, call traces and limits need no second definition here.
//!
//! # Where things are
//!
//! - `turns` is the loop in which the tiers take turns, and `heat` finds what is hot.
//! - `plan` works out a unit's loops and live slots, and `guesses` what its types are likely to be.
//! - `emit` writes it as Cranelift's IR, `backend` compiles that, and `units` keeps the result.
//! - `run` enters native code and serves its calls, through the `context` that both sides share.
//! - `listing` is for `tacvm emit asm`.
//!
//! # Safety
//!
//! Like the threaded tier, native code reaches slots and globals without bounds checks, on what
//! [`verify::bounds`](crate::image::verify::bounds) proves, and a call checks that its callee's
//! frame exists. It trusts no value of the program's: every address in the heap, the table or the
//! stack is checked against a length first. Calls nest only as far as the native stack has room.

mod backend;
mod context;
mod emit;
mod executable;
mod guesses;
mod heat;
pub(super) mod listing;
mod plan;
mod run;
mod stream_services;
mod text_services;
mod turns;
mod units;

pub(super) use turns::Native;

/// The most instructions in a unit. Compiling one cannot be interrupted, so it must be brief.
const LARGEST_UNIT: usize = 2_000;

/// Where and how a unit begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Start {
    /// At a call of this position. The unit covers the function, and returns.
    Function(usize),
    /// At the header of a loop, in a frame that exists. The unit leaves when the loop does.
    Loop(usize),
    /// Like a loop, but the unit covers all that can follow. [`Jit::Always`](super::Jit) starts so.
    Anywhere(usize),
}

impl Start {
    fn pc(self) -> usize {
        match self {
            Self::Function(pc) | Self::Loop(pc) | Self::Anywhere(pc) => pc,
        }
    }
}
