//! The machine behind `tacvm`: a typed three-address IR and its interpreter.
//!
//! A front end builds an [`ir::Module`]; [`Image::link`] verifies it and lays it out as flat
//! code; a [`Machine`] runs that code against a [`Host`]. This crate knows no source language
//! and no terminal, and it never prints, exits or keeps global state.

mod formats;
mod groups;
mod image;
pub mod ir;
mod machine;
mod passes;
mod runtime;
mod token;

pub use formats::tac;
pub use image::{CodeLabel, Image, Mode, Routine, TableVariable, graph, listing};
pub use ir::cell::{Cell, Tag};
pub use ir::span::Span;
pub use machine::{
    Call, Fault, Frame, Host, Limits, MAX_CALL_DEPTH, Machine, SetupError, Snapshot, Statistics,
    Stop,
};
pub use passes::verify::InvalidIr;
pub use runtime::format;
pub use runtime::memory::system_has_room_for;
pub use token::TokenKind;
