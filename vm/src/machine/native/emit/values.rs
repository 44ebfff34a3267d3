//! Where values are: in variables, in frames, in the globals and in the context.

use std::mem::offset_of;

use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{self as clif, AliasRegionData, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::Emitter;
use super::cache::Word;
use crate::image::Image;
use crate::ir::{Cell, GlobalId, Instr, Op, Operand, Place, Reg, Tag, Type};
use crate::machine::native::context::Context;

pub(super) const CELL_BYTES: i32 = size_of::<Cell>() as i32;
/// The offsets of the halves of a cell. The processor is little-endian.
pub(super) const LOW: i32 = 0;
pub(super) const HIGH: i32 = 4;

/// In the order of their numbers.
pub(super) const TAGS: [Tag; 4] = [Tag::Int, Tag::Char, Tag::Float, Tag::Addr];

/// What a variable holds of a slot. A slot for arguments holds values of different types in turn.
/// A TAC temporary has a tag, its bits, and the same bits as a float.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Value(clif::Type),
    Tag,
}

/// The flags for reaching each kind of memory. They tell Cranelift that a store to one kind cannot
/// change what was loaded from another.
pub(super) struct Areas {
    pub context: MemFlagsData,
    pub frames: MemFlagsData,
    pub globals: MemFlagsData,
    pub heap: MemFlagsData,
    pub stack: MemFlagsData,
}

impl Areas {
    pub fn new(function: &mut clif::Function) -> Self {
        let mut area = |name: &'static str| {
            let regions = &mut function.dfg.alias_regions;
            let data = AliasRegionData { user_id: regions.len() as u32, description: name.into() };
            MemFlagsData::trusted().with_alias_region(Some(regions.insert(data)))
        };
        Self {
            context: area("context"),
            frames: area("frames"),
            globals: area("globals"),
            heap: area("heap"),
            stack: area("stack"),
        }
    }
}

/// The Cranelift type that holds a value of ours. A reference is its 32-bit address.
pub(super) fn machine_type(ty: Type) -> clif::Type {
    match ty {
        Type::Float => F32,
        Type::Double => F64,
        Type::Long => I64,
        Type::Int | Type::List | Type::Box | Type::Array | Type::Text => I32,
    }
}

/// The type in which TAC computes with a tag.
pub(super) fn type_for(tag: Tag) -> Type {
    if tag == Tag::Float { Type::Float } else { Type::Int }
}

pub(super) fn tag_constants(code: &mut FunctionBuilder) -> Vec<Value> {
    TAGS.iter().map(|&tag| code.ins().iconst(I32, tag as i64)).collect()
}

/// The type of a global. Like every cell of TAC's table, it never has another.
pub(super) fn global_type(image: &Image, global: GlobalId) -> Type {
    match image.tac() {
        Some(unit) => unit.variable_at(global.0).map_or(Type::Int, |each| type_for(each.tag)),
        None => image.global_types[global.index()],
    }
}

impl Emitter<'_> {
    /// The value of an instruction's operand.
    pub(super) fn operand(&mut self, instr: &Instr, position: usize) -> Value {
        let ty = instr.op.signature(instr.ty).args[position];
        self.read(instr.args[position], ty)
    }

    pub(super) fn read(&mut self, operand: Operand, ty: Type) -> Value {
        match operand {
            Operand::Const(cell) => self.cell_constant(cell, ty),
            Operand::Reg(slot) => self.slot(slot, Part::Value(machine_type(ty))),
            Operand::Global(global) => {
                let value = self.word(Word::Global(global));
                self.reinterpret(value, machine_type(ty))
            }
        }
    }

    /// Stores an instruction's result, if it has a place for it.
    pub(super) fn set_result(&mut self, instr: &Instr, value: Value) {
        match instr.dest {
            Some(Place::Reg(slot)) if self.image.is_loaded() => {
                let tag = if self.type_of(value) == F32 { Tag::Float } else { Tag::Int };
                self.set_temporary(slot, self.tag_constant(tag), value);
            }
            Some(Place::Reg(slot)) => self.set_slot(slot, Part::Value(self.type_of(value)), value),
            Some(Place::Global(global)) => self.set_word(Word::Global(global), value),
            None => {}
        }
    }

    pub(super) fn cell_constant(&mut self, cell: Cell, ty: Type) -> Value {
        match ty {
            Type::Float => self.code.ins().f32const(cell.as_float()),
            Type::Double => self.code.ins().f64const(cell.as_double()),
            Type::Long => self.code.ins().iconst(I64, cell.as_long()),
            _ => self.int(cell.low()),
        }
    }

    pub(super) fn int(&mut self, bits: u32) -> Value {
        self.code.ins().iconst(I32, i64::from(bits))
    }

    pub(super) fn tag_constant(&self, tag: Tag) -> Value {
        self.tags[tag as usize]
    }

    pub(super) fn type_of(&self, value: Value) -> clif::Type {
        self.code.func.dfg.value_type(value)
    }

    /// The same bits, as another type of the same size.
    pub(super) fn reinterpret(&mut self, value: Value, ty: clif::Type) -> Value {
        if self.type_of(value) == ty {
            return value;
        }
        self.code.ins().bitcast(ty, MemFlagsData::new(), value)
    }

    /// An unsigned number of any size, as 64 bits.
    pub(super) fn widen(&mut self, value: Value) -> Value {
        if self.type_of(value) == I64 { value } else { self.code.ins().uextend(I64, value) }
    }

    pub(super) fn slot(&mut self, slot: Reg, part: Part) -> Value {
        let variable = self.variable(slot, part);
        self.code.use_var(variable)
    }

    pub(super) fn set_slot(&mut self, slot: Reg, part: Part, value: Value) {
        let variable = self.variable(slot, part);
        self.code.def_var(variable, value);
    }

    /// Sets all the parts of a TAC temporary. Those that nothing reads cost nothing.
    pub(super) fn set_temporary(&mut self, slot: Reg, tag: Value, value: Value) {
        self.set_slot(slot, Part::Tag, tag);
        for ty in [I32, F32] {
            let view = self.reinterpret(value, ty);
            self.set_slot(slot, Part::Value(ty), view);
        }
    }

    fn variable(&mut self, slot: Reg, part: Part) -> Variable {
        let ty = match part {
            Part::Value(ty) => ty,
            Part::Tag => I32,
        };
        let variables = &mut self.activations[self.running].variables;
        *variables.entry((slot, part)).or_insert_with(|| self.code.declare_var(ty))
    }

    /// The type of what a slot of compiled code holds just before the instruction at `pc`.
    fn slot_type(&self, slot: Reg, pc: usize) -> Type {
        let routine = self.activation().routine;
        if let Some(own) = routine.slots.get(slot.index()) {
            return own.ty.unwrap_or(Type::Int);
        }
        // It is an argument, so the call that it is for comes next.
        for instr in &self.image.code[pc..routine.code.end] {
            if let Op::Call(callee) = instr.op {
                let position = slot.0.wrapping_sub(routine.window()) as usize;
                let parameters = &self.image.routine(callee).parameters;
                return parameters.get(position).copied().unwrap_or(Type::Int);
            }
        }
        Type::Int
    }

    /// The running activation's room.
    pub(super) fn own_room(&mut self) -> Value {
        let offset = i64::from(self.activation().offset) * i64::from(CELL_BYTES);
        self.code.ins().iadd_imm_s(self.room, -offset)
    }

    /// The address of a slot of the running activation's frame.
    pub(super) fn slot_address(&mut self, slot: Reg) -> Value {
        let frames_end = self.context_field(I64, offset_of!(Context, frames_end));
        let unit_frame = self.code.ins().isub(frames_end, self.room);
        let slots = i64::from(self.activation().offset) + i64::from(slot.0);
        self.code.ins().iadd_imm_s(unit_frame, slots * i64::from(CELL_BYTES))
    }

    /// Copies a slot from its variables to the frame, as it is just before `pc`.
    pub(super) fn save_slot(&mut self, slot: Reg, pc: usize) {
        let address = self.slot_address(slot);
        if self.image.is_loaded() {
            let tag = self.slot(slot, Part::Tag);
            let bits = self.slot(slot, Part::Value(I32));
            self.store_halves(self.areas.frames, address, tag, bits);
        } else {
            let value = self.slot(slot, Part::Value(machine_type(self.slot_type(slot, pc))));
            self.store_cell(self.areas.frames, address, value);
        }
    }

    /// Cranelift puts off a computation until its first use, even if that is inside a loop. Saving
    /// the result is a use that keeps it here.
    pub(super) fn compute_now(&mut self, slot: Reg) {
        let is_loaded = self.image.is_loaded();
        let ty = if is_loaded { I32 } else { machine_type(self.slot_type(slot, self.pc)) };
        let value = self.slot(slot, Part::Value(ty));
        let dfg = &self.code.func.dfg;
        let Some(source) = dfg.value_def(dfg.resolve_aliases(value)).inst() else {
            return;
        };
        let opcode = dfg.insts[source].opcode();
        let is_constant = dfg.inst_args(source).is_empty();
        if !is_constant && !opcode.can_load() && !opcode.is_call() {
            self.save_slot(slot, self.pc);
        }
    }

    /// Copies a slot from the frame to its variables, as it is just before `pc`.
    pub(super) fn load_slot(&mut self, slot: Reg, pc: usize) {
        let address = self.slot_address(slot);
        if self.image.is_loaded() {
            let tag = self.code.ins().load(I32, self.areas.frames, address, HIGH);
            let bits = self.code.ins().load(I32, self.areas.frames, address, LOW);
            self.set_temporary(slot, tag, bits);
        } else {
            let ty = machine_type(self.slot_type(slot, pc));
            let value = self.code.ins().load(ty, self.areas.frames, address, LOW);
            self.set_slot(slot, Part::Value(ty), value);
        }
    }

    /// Stores a typed value as a whole cell, with the tag that the interpreter would give it.
    pub(super) fn store_cell(&mut self, area: MemFlagsData, address: Value, value: Value) {
        let ty = self.type_of(value);
        if ty == F32 {
            self.store_halves(area, address, self.tag_constant(Tag::Float), value);
            return;
        }
        let whole = if ty == I32 { self.widen(value) } else { value };
        self.code.ins().store(area, whole, address, LOW);
    }

    pub(super) fn store_halves(&mut self, area: MemFlagsData, at: Value, high: Value, low: Value) {
        self.code.ins().store(area, low, at, LOW);
        self.code.ins().store(area, high, at, HIGH);
    }

    /// The address of the cell with this index, in cells that begin at `first`.
    pub(super) fn cell_address(&mut self, first: Value, index: Value) -> Value {
        let index = self.widen(index);
        let offset = self.code.ins().imul_imm_s(index, i64::from(CELL_BYTES));
        self.code.ins().iadd(first, offset)
    }

    pub(super) fn context(&mut self) -> Value {
        self.constant(self.job.addresses.context)
    }

    pub(super) fn context_field(&mut self, ty: clif::Type, offset: usize) -> Value {
        let context = self.context();
        self.code.ins().load(ty, self.areas.context, context, offset as i32)
    }

    pub(super) fn set_context_field(&mut self, offset: usize, value: Value) {
        let context = self.context();
        self.code.ins().store(self.areas.context, value, context, offset as i32);
    }
}
