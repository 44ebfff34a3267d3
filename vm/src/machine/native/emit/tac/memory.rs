//! TAC's `mov`, its pointers, `mema` and `memf`.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::operands::{DESTINATION, Tagged};
use crate::formats::tac::statement::{Access, Operand};
use crate::ir::{Cell, Tag, Type};
use crate::machine::native::context::{Context, Reason};
use crate::machine::native::emit::Emitter;
use crate::machine::native::emit::cache::Word;
use crate::machine::native::emit::lists::HeapCell;
use crate::machine::native::emit::values::{CELL_BYTES, HIGH, LOW};
use crate::machine::native::guesses::Area;
use crate::runtime::memory::STACK_BASE;
use crate::runtime::memory::layout::{FREE, NO_BLOCK, SPARE_LISTS};

const SOURCE: usize = 1;
const INDEX: usize = 2;

/// `mema` fills a block of up to this many cells without calling `step`.
const LARGEST_QUICK_BLOCK: i64 = 8;

impl Emitter<'_> {
    pub(super) fn copy(&mut self, to: Access, from: Access) {
        let value = match from {
            Access::Value => self.tagged(SOURCE),
            Access::Address => self.address_of_source(),
            Access::Dereference | Access::Index => {
                let address = self.pointed_to(SOURCE, from);
                self.load_from(address)
            }
        };
        if to == Access::Value {
            self.assign(value);
        } else {
            let address = self.pointed_to(DESTINATION, to);
            self.store_at(address, value);
        }
    }

    fn address_of_source(&mut self) -> Tagged {
        let bits = match self.operand_at(SOURCE) {
            Operand::Variable(address) => self.int(address),
            Operand::Parameter(number) => {
                let index = self.parameter_index(number);
                self.stack_address(index)
            }
            _ => unreachable!("the loader lets only a cell's address be taken"),
        };
        Tagged { tag: self.tag_constant(Tag::Addr), bits }
    }

    /// The TAC address that a pointer, and any index, stand for.
    fn pointed_to(&mut self, position: usize, access: Access) -> Value {
        let pointer = self.expect(position, Tag::Addr);
        if access != Access::Index {
            return pointer;
        }
        let index = self.expect(INDEX, Tag::Int);
        self.code.ins().iadd(pointer, index)
    }

    fn load_from(&mut self, address: Value) -> Tagged {
        let done = self.new_block();
        let tag = self.code.append_block_param(done, I32);
        let bits = self.code.append_block_param(done, I32);
        self.in_each_area(address, |emitter, area, cell| {
            let flags = emitter.flags_of(area);
            let tag = emitter.code.ins().load(I32, flags, cell, HIGH);
            if area == Area::Heap {
                emitter.leave_if_freed(tag);
            }
            let bits = emitter.code.ins().load(I32, flags, cell, LOW);
            emitter.code.ins().jump(done, &[tag.into(), bits.into()]);
        });
        self.continue_in(done);
        Tagged { tag, bits }
    }

    fn store_at(&mut self, address: Value, value: Tagged) {
        let done = self.new_block();
        self.in_each_area(address, |emitter, area, cell| {
            let flags = emitter.flags_of(area);
            let old_tag = emitter.code.ins().load(I32, flags, cell, HIGH);
            if area == Area::Heap {
                emitter.leave_if_freed(old_tag);
                emitter.store_halves(flags, cell, value.tag, value.bits);
            } else {
                emitter.expect_same_tags(value.tag, old_tag);
                emitter.code.ins().store(flags, value.bits, cell, LOW);
            }
            if area == Area::Table {
                emitter.reload(|word| matches!(word, Word::Global(_)));
            }
            emitter.jump(done);
        });
        self.continue_in(done);
    }

    /// Finds the cell at a TAC address. For each area where that is likely to be, `access` gets the
    /// cell's native address, and must end its block.
    fn in_each_area(&mut self, address: Value, access: impl Fn(&mut Self, Area, Value)) {
        let mut areas = self.job.guesses.seen_at(self.pc).areas;
        if areas.is_empty() {
            areas = vec![Area::Heap, Area::Table];
        }
        for area in areas {
            let is_elsewhere = self.new_block();
            let cell = self.cell_in(area, address, is_elsewhere);
            access(self, area, cell);
            self.continue_in(is_elsewhere);
        }
        self.leave_now(Reason::WrongGuess);
    }

    fn cell_in(&mut self, area: Area, address: Value, otherwise: Block) -> Value {
        if area == Area::Heap {
            return self.heap_cell(address, 0, otherwise).address;
        }
        let first_address = self.int(if area == Area::Stack { STACK_BASE } else { 0 });
        let index = self.code.ins().isub(address, first_address);
        let index = self.widen(index);
        let length = match area {
            Area::Stack => self.code.use_var(self.stack_height),
            _ => self.constant(self.image.global_cells()),
        };
        let exists = self.code.ins().icmp(IntCC::UnsignedLessThan, index, length);
        self.guard(exists, otherwise);
        let first = self.word(if area == Area::Stack { Word::Stack } else { Word::Globals });
        self.cell_address(first, index)
    }

    fn flags_of(&self, area: Area) -> MemFlagsData {
        match area {
            Area::Table => self.areas.globals,
            Area::Stack => self.areas.stack,
            Area::Heap => self.areas.heap,
        }
    }

    fn leave_if_freed(&mut self, tag: Value) {
        let is_live = self.is_live(tag);
        self.leave_unless(is_live, Reason::Step);
    }

    fn is_live(&mut self, tag: Value) -> Value {
        let free = self.int(FREE);
        self.code.ins().icmp(IntCC::NotEqual, tag, free)
    }

    /// `mema`. Only a small block of a constant size, for a temporary, is common enough to cover.
    pub(super) fn allocate(&mut self) {
        let size = match self.operand_at(SOURCE) {
            Operand::Constant(cell) if cell.tag() == Tag::Int => i64::from(cell.as_int()),
            _ => 0,
        };
        let is_for_temporary = matches!(self.operand_at(DESTINATION), Operand::Temporary { .. });
        if !is_for_temporary || !(1..=LARGEST_QUICK_BLOCK).contains(&size) {
            self.step();
            return;
        }
        let has_no_spare = self.rare_block();
        let done = self.new_block();
        let block = self.take_spare(size as usize, has_no_spare);
        let fresh_cell = self.code.ins().iconst(I64, Cell::char(0).as_long());
        for index in 0..size as i32 {
            self.code.ins().store(self.areas.heap, fresh_cell, block.address, index * CELL_BYTES);
        }
        let address = self.reference_to(block);
        self.assign_as(Tag::Addr, address);
        self.jump(done);

        self.continue_in(has_no_spare);
        self.step();
        let address = self.bits_of(DESTINATION, Type::Int);
        self.assign_as(Tag::Addr, address);
        self.join(done);
    }

    /// `memf`, as [`Heap::free_if_small`](crate::runtime::memory::Heap::free_if_small) does it.
    pub(super) fn free(&mut self) {
        let pointer = self.expect(0, Tag::Addr);
        let is_unusual = self.rare_block();
        let done = self.new_block();
        let block = self.heap_cell(pointer, 0, is_unusual);
        let size = self.size_of_small_block(block, is_unusual);
        let tag = self.heap_half(block, HIGH);
        let is_live = self.is_live(tag);
        self.guard(is_live, is_unusual);
        self.mark_as_free(block, size);

        let spare_lists = self.constant(self.job.addresses.context + offset_of!(Context, spare));
        let offset = self.code.ins().imul_imm_s(size, size_of::<u32>() as i64);
        let list = self.code.ins().iadd(spare_lists, offset);
        let next = self.code.ins().load(I32, self.areas.context, list, 0);
        self.code.ins().store(self.areas.heap, next, block.address, LOW);
        self.code.ins().store(self.areas.context, block.index, list, 0);
        let change = self.code.ins().ineg(size);
        self.add_live_cells(change);
        let yes = self.int(1);
        self.set_context_field(offset_of!(Context, has_freed), yes);
        self.jump(done);

        self.continue_in(is_unusual);
        self.step();
        self.join(done);
    }

    fn size_of_small_block(&mut self, block: HeapCell, otherwise: Block) -> Value {
        let sizes = self.context_field(I64, offset_of!(Context, block_sizes));
        let index = self.widen(block.index);
        let address = self.code.ins().iadd(sizes, index);
        let size = self.code.ins().uload8(I64, self.areas.heap, address, 0);
        let beyond_first = self.code.ins().iadd_imm_s(size, -1);
        let is_small = self.code.ins().icmp_imm_s(
            IntCC::UnsignedLessThan,
            beyond_first,
            SPARE_LISTS as i64 - 1,
        );
        self.guard(is_small, otherwise);
        let end = self.code.ins().iadd(index, size);
        let length = self.word(Word::HeapLength);
        let exists = self.code.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, length);
        self.guard(exists, otherwise);
        size
    }

    fn mark_as_free(&mut self, block: HeapCell, size: Value) {
        let again = self.new_block();
        let done = self.new_block();
        let cells_left = self.code.append_block_param(again, I64);
        self.code.ins().jump(again, &[size.into()]);

        self.switch_to(again);
        let index = self.code.ins().iadd_imm_s(cells_left, -1);
        let cell = self.cell_address(block.address, index);
        let free_cell = Cell::halves(FREE, NO_BLOCK);
        let free_cell = self.code.ins().iconst(I64, free_cell.as_long());
        self.code.ins().store(self.areas.heap, free_cell, cell, 0);
        self.code.ins().brif(index, again, &[index.into()], done, &[]);
        self.code.seal_block(again);
        self.continue_in(done);
    }
}
