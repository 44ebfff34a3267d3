//! The data of loaded code whose values are 64 bits wide and carry their types: variables that
//! are declared as it runs, and a stack of values.
//!
//! A string is a handle of [`Texts`](super::memory::Texts). Each variable and each place on the
//! stack holds one reference to it.

mod frames;
mod value;

use super::State;
use super::memory::{OutOfMemory, reserve};

pub(crate) use frames::{Depth, Frames, MAX_FRAMES, Slot};
pub(crate) use value::Kind;
pub use value::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct Dynamic {
    /// The constants, the globals, and the innermost variables of each name.
    pub slots: Vec<Slot>,
    pub frames: Frames,
    /// Bottom first.
    pub stack: Vec<Value>,
}

impl Dynamic {
    /// The slots are not counted, as they are a part of the code.
    pub fn bytes(&self) -> usize {
        self.stack.capacity() * size_of::<Value>() + self.frames.bytes()
    }

    pub fn shrink(&mut self) {
        self.stack.shrink_to_fit();
        self.frames.shrink();
    }
}

impl State {
    /// Makes sure that one more value can be pushed.
    pub fn reserve_value(&mut self) -> Result<(), OutOfMemory> {
        self.grow(|state| {
            let stack = &state.dynamic.stack;
            if stack.len() < stack.capacity() {
                return Ok(());
            }
            let room = state.room() / size_of::<Value>();
            reserve(&mut state.dynamic.stack, 1, room)
        })
    }

    /// Makes sure that the frame at `depth` can take one more variable.
    pub fn reserve_variable(&mut self, depth: Depth) -> Result<(), OutOfMemory> {
        self.grow(|state| {
            let room = state.room();
            state.dynamic.frames.reserve(depth, room)
        })
    }
}
