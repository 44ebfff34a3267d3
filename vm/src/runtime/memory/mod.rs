//! A program's memory: the `mema` heap, the objects that live in it, and texts.
//!
//! `heap` hands out blocks of cells. Loaded code uses them as they are, and compiled code keeps
//! its counted `objects` in them. `texts` have a store of their own. All of them get their room
//! from the system through `growth`.

mod growth;
mod heap;
#[cfg(native_tier)]
pub(crate) mod layout;
mod objects;
pub(crate) mod recount;
mod texts;

pub(crate) use crate::ir::text::{literal_bytes, short_text};
pub use growth::system_has_room_for;
pub(crate) use growth::{OutOfMemory, reserve};
pub(crate) use heap::Heap;
pub(crate) use objects::{element_of, element_type};
pub(crate) use texts::Texts;

/// The address of the bottom of the stack.
pub const STACK_BASE: u32 = 0x5555_5555;

/// The address of the first heap cell.
pub(crate) const HEAP_BASE: u32 = 0xaaaa_aaaa;
