//! The machine behind `tacvm`: a typed three-address IR and its interpreter.
//!
//! A front end builds an [`ir::Module`]; [`Image::link`] verifies it and lays it out as flat
//! code; a [`Machine`] runs that code against a [`Host`]. This crate knows no source language
//! and no terminal, and it never prints, exits or keeps global state.

mod cell;
pub mod format;
pub mod graph;
mod groups;
mod image;
pub mod ir;
mod link;
pub mod listing;
mod machine;
mod memory;
mod numerals;
mod optimise;
mod ownership;
mod span;
pub mod tac;
mod verify;

pub use cell::{Cell, Tag};
pub use image::{Image, Routine};
pub use link::Mode;
pub use machine::{
    Call, Fault, Frame, Host, Limits, MAX_CALL_DEPTH, Machine, SetupError, Snapshot, Statistics,
    Stop,
};
pub use memory::system_has_room_for;
pub use span::Span;
pub use verify::InvalidIr;
