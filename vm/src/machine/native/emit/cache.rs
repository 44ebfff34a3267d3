//! Words of memory that are kept in variables too, such as the heap's address and busy globals.
//!
//! A read takes the variable. A write goes to both, so memory is always right, and nothing has to
//! be saved on leaving. After anything that may have changed memory, the variables are loaded
//! again. Most of those loads are never used, and `tidy` removes them.

use std::mem::offset_of;

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::Variable;

use super::Emitter;
use super::values::{CELL_BYTES, global_type, machine_type};
use crate::ir::GlobalId;
use crate::machine::native::context::Context;
use crate::machine::native::plan::Plan;
use crate::runtime::memory::layout::{BOX_CELLS, LIST_CELLS};

/// More would only crowd one another out of the registers.
const MOST_GLOBALS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    Globals,
    Heap,
    HeapLength,
    HeapEnd,
    LiveCells,
    /// The index of the first spare block of this many cells.
    Spare(usize),
    Stack,
    StackCapacity,
    Global(GlobalId),
}

#[derive(Clone, Copy)]
pub(super) struct Cached {
    word: Word,
    variable: Variable,
}

/// Where a word is in memory.
struct Home {
    ty: clif::Type,
    area: MemFlagsData,
    address: Value,
    offset: i32,
}

impl Emitter<'_> {
    /// Chooses the words to keep, and loads them.
    pub(super) fn begin_cache(&mut self, plan: &Plan) {
        let mut words = vec![Word::Globals, Word::Heap, Word::HeapLength, Word::LiveCells];
        if self.image.is_loaded() {
            words.extend([Word::Stack, Word::StackCapacity]);
        } else {
            words.extend([Word::HeapEnd, Word::Spare(LIST_CELLS), Word::Spare(BOX_CELLS)]);
        }
        for global in plan.busiest_globals().into_iter().take(MOST_GLOBALS) {
            words.push(Word::Global(global));
        }
        for word in words {
            let value = self.load_word(word);
            let variable = self.code.declare_var(self.type_of(value));
            self.code.def_var(variable, value);
            self.cache.push(Cached { word, variable });
        }
    }

    pub(super) fn word(&mut self, word: Word) -> Value {
        match self.variable_for(word) {
            Some(variable) => self.code.use_var(variable),
            None => self.load_word(word),
        }
    }

    pub(super) fn set_word(&mut self, word: Word, value: Value) {
        let home = self.home_of(word);
        let value = self.reinterpret(value, home.ty);
        self.code.ins().store(home.area, value, home.address, home.offset);
        if let Some(variable) = self.variable_for(word) {
            self.code.def_var(variable, value);
        }
    }

    /// Loads again each word for which `may_have_changed` holds.
    pub(super) fn reload(&mut self, may_have_changed: impl Fn(Word) -> bool) {
        for Cached { word, variable } in self.cache.clone() {
            if may_have_changed(word) {
                let value = self.load_word(word);
                self.code.def_var(variable, value);
            }
        }
    }

    fn variable_for(&self, word: Word) -> Option<Variable> {
        self.cache.iter().find(|cached| cached.word == word).map(|cached| cached.variable)
    }

    fn load_word(&mut self, word: Word) -> Value {
        let home = self.home_of(word);
        self.code.ins().load(home.ty, home.area, home.address, home.offset)
    }

    /// Of a global's cell this is only the value. Its tag never changes.
    fn home_of(&mut self, word: Word) -> Home {
        let offset = match word {
            Word::Globals => offset_of!(Context, globals),
            Word::Heap => offset_of!(Context, heap),
            Word::HeapLength => offset_of!(Context, heap_length),
            Word::HeapEnd => offset_of!(Context, heap_end),
            Word::LiveCells => offset_of!(Context, live_cells),
            Word::Spare(size) => offset_of!(Context, spare) + size * size_of::<u32>(),
            Word::Stack => offset_of!(Context, stack),
            Word::StackCapacity => offset_of!(Context, stack_capacity),
            Word::Global(global) => {
                let globals = self.word(Word::Globals);
                let offset = i64::from(global.0) * i64::from(CELL_BYTES);
                let address = self.code.ins().iadd_imm_s(globals, offset);
                let ty = machine_type(global_type(self.image, global));
                return Home { ty, area: self.areas.globals, address, offset: 0 };
            }
        };
        let ty = if matches!(word, Word::Spare(_)) { I32 } else { I64 };
        Home { ty, area: self.areas.context, address: self.context(), offset: offset as i32 }
    }
}
