//! The machine behind `tacvm`: a typed three-address IR and its interpreter.
//!
//! A front end builds an [`ir::Module`]; [`Image::link`] verifies it and lays it out as flat
//! code; a [`Machine`] runs that code against a [`Host`]. This crate knows no source language
//! and no terminal, and it never prints, exits or keeps global state.
//!
//! Its modules are floors. Each uses only those before it, and this is the order to read them in:
//!
//! | Floor | Holds |
//! | --- | --- |
//! | `ir` | instructions and modules |
//! | `passes` | the checks and improvements that a module goes through |
//! | `runtime` | what a running program works on: frames, memory, input, faults |
//! | `image` | linked code, with its listings and graphs |
//! | `formats` | low-level code as text, in and out |
//! | `machine` | the tiers that execute an image |

mod formats;
mod groups;
mod image;
pub mod ir;
mod machine;
mod passes;
mod runtime;
mod token;

pub use formats::{ifjcode, tac};
pub use image::{CodeLabel, Image, Mode, Routine, TableVariable, graph, listing};
pub use ir::cell::{Cell, Tag};
pub use ir::span::Span;
pub use machine::{
    Assembly, AssemblyLine, Call, Frame, Jit, Limits, Machine, Sandbox, SetupError, Snapshot,
    Statistics, Task,
};
pub use passes::verify::InvalidIr;
pub use runtime::memory::system_has_room_for;
pub use runtime::{Fault, Host, MAX_CALL_DEPTH, Stop, format};
pub use token::TokenKind;
