//! The loop of the fast tier, and what each action does.
//!
//! Each function here gives `None` to give up, and has then changed nothing.

use super::{Action, Instruction, Quick};
use crate::formats::ifjcode::Dialect;
use crate::formats::ifjcode::operations::{Calculator, Replacement, concatenate};
use crate::formats::ifjcode::statement::Operation;
use crate::image::LINK_SLOTS;
use crate::ir::Cell;
use crate::runtime::dynamic::{Depth, Frames, Kind, Slot, Value};
use crate::runtime::memory::Texts;
use crate::runtime::{Link, State};

/// A longer string is copied by `step`, so that the time limit is noticed.
const LONGEST_COPIED: usize = 1024;

/// The parts of the state that actions use, borrowed one by one so that the compiler can keep
/// them in registers.
struct Cpu<'a> {
    slots: &'a mut [Slot],
    /// That of the local frame.
    depth: Depth,
    frames: &'a mut Frames,
    stack: &'a mut Vec<Value>,
    texts: &'a mut Texts,
    /// How many bytes the texts may take. Nothing else grows here.
    text_limit: usize,
    links: &'a mut [Cell],
    base: &'a mut usize,
    depth_left: &'a mut isize,
    dialect: Dialect,
}

pub(super) fn run(quick: &Quick, entry: usize, state: &mut State, budget: u64) {
    let text_limit = state.room() + state.texts.bytes();
    let mut cpu = Cpu {
        slots: &mut state.dynamic.slots,
        depth: state.dynamic.frames.depth(),
        frames: &mut state.dynamic.frames,
        stack: &mut state.dynamic.stack,
        texts: &mut state.texts,
        text_limit,
        links: &mut state.registers,
        base: &mut state.base,
        depth_left: &mut state.depth_left,
        dialect: quick.dialect,
    };
    let mut code = &quick.versions[Frames::side(cpu.depth)][..];
    let mut next = entry;
    let mut fuel = budget as i64;

    let last = loop {
        let instruction = &code[next];
        next += 1;
        let is_done = match instruction.action {
            Action::Step => None,
            Action::Move => cpu.copy(instruction),
            Action::DeclareLocal => cpu.declare(instruction, cpu.frames.local()),
            Action::DeclareTemporary => cpu.declare(instruction, cpu.frames.temporary()),
            Action::CreateFrame => cpu.create_frame(),
            Action::PushFrame => cpu.push_frame().map(|side| code = &quick.versions[side]),
            Action::PopFrame => cpu.pop_frame().map(|side| code = &quick.versions[side]),
            Action::Push => cpu.push(instruction),
            Action::Pop => cpu.pop(instruction),
            Action::Add => cpu.compute(Operation::Add, instruction),
            Action::Sub => cpu.compute(Operation::Sub, instruction),
            Action::Mul => cpu.compute(Operation::Mul, instruction),
            Action::IntDiv => cpu.compute(Operation::IntDiv, instruction),
            Action::Less => cpu.compute(Operation::Less, instruction),
            Action::Greater => cpu.compute(Operation::Greater, instruction),
            Action::Equal => cpu.compute(Operation::Equal, instruction),
            Action::CharAt => cpu.compute(Operation::CharAt, instruction),
            Action::Not => cpu.compute_from_one(Operation::Not, instruction),
            Action::Type => cpu.compute_from_one(Operation::Type, instruction),
            Action::Compute => cpu.compute(instruction.operation, instruction),
            Action::ComputeOnStack => cpu.compute_on_stack(instruction.operation),
            Action::Concat => cpu.concat(instruction),
            Action::SetChar => cpu.set_char(instruction),

            // Every loop has a jump or a call, so only these need to look at the fuel.
            Action::Jump if fuel > 0 => jump_if(Some(true), instruction, &mut next),
            Action::JumpIfEqual if fuel > 0 => {
                jump_if(cpu.are_equal(instruction), instruction, &mut next)
            }
            Action::JumpIfNotEqual if fuel > 0 => {
                jump_unless(cpu.are_equal(instruction), instruction, &mut next)
            }
            Action::JumpIfEqualOnStack if fuel > 0 => {
                jump_if(cpu.pop_are_equal(), instruction, &mut next)
            }
            Action::JumpIfNotEqualOnStack if fuel > 0 => {
                jump_unless(cpu.pop_are_equal(), instruction, &mut next)
            }
            Action::Call if fuel > 0 => cpu.call(instruction).map(|target| next = target),
            Action::Return if fuel > 0 => cpu.leave().map(|pc| next = quick.entries[pc] as usize),
            _ => None,
        };
        if is_done.is_none() {
            break instruction;
        }
        fuel -= i64::from(instruction.steps);
    };
    state.pc = last.pc as usize;
    state.steps += (budget as i64 - fuel) as u64;
}

#[inline(always)]
fn jump_if(condition: Option<bool>, instruction: &Instruction, next: &mut usize) -> Option<()> {
    if condition? {
        // Without this the compiler picks the target with a conditional move, and the processor
        // has to wait for the comparison where it could have guessed.
        std::hint::black_box(());
        *next = instruction.target as usize;
    }
    Some(())
}

#[inline(always)]
fn jump_unless(condition: Option<bool>, instruction: &Instruction, next: &mut usize) -> Option<()> {
    jump_if(Some(!condition?), instruction, next)
}

impl Cpu<'_> {
    #[inline(always)]
    fn calculator(&self) -> Calculator<'_> {
        Calculator { dialect: self.dialect, texts: self.texts }
    }

    /// What a declared variable holds, even if that is no value.
    #[inline(always)]
    fn read(&self, index: u32) -> Option<Value> {
        let slot = self.slots.get(index as usize)?;
        if slot.is_visible(self.depth) { Some(slot.value()) } else { None }
    }

    #[inline(always)]
    fn read_value(&self, index: u32) -> Option<Value> {
        self.read(index).filter(|value| value.kind != Kind::Unset)
    }

    /// The variable takes over a reference to `value`.
    #[inline(always)]
    fn store(&mut self, index: u32, value: Value) -> Option<()> {
        visible(self.slots, index, self.depth)?.store(value, self.texts);
        Some(())
    }

    #[inline(always)]
    fn copy(&mut self, instruction: &Instruction) -> Option<()> {
        let value = self.read_value(instruction.a)?;
        let slot = visible(self.slots, instruction.target, self.depth)?;
        value.retain(self.texts);
        slot.store(value, self.texts);
        Some(())
    }

    #[inline(always)]
    fn declare(&mut self, instruction: &Instruction, frame: Option<Depth>) -> Option<()> {
        let frame = frame?;
        let slot = self.slots.get_mut(instruction.target as usize)?;
        if slot.is_visible(self.depth) || !self.frames.has_room(frame) {
            return None;
        }
        self.frames.declare(frame, instruction.target, slot);
        Some(())
    }

    #[inline(always)]
    fn create_frame(&mut self) -> Option<()> {
        self.frames.create(self.slots, self.texts);
        Some(())
    }

    /// Gives the version of the code that is right from now on.
    #[inline(always)]
    fn push_frame(&mut self) -> Option<usize> {
        if !self.frames.can_push() {
            return None;
        }
        self.frames.push();
        self.depth = self.frames.depth();
        Some(Frames::side(self.depth))
    }

    #[inline(always)]
    fn pop_frame(&mut self) -> Option<usize> {
        self.frames.local()?;
        self.frames.pop(self.slots, self.texts);
        self.depth = self.frames.depth();
        Some(Frames::side(self.depth))
    }

    #[inline(always)]
    fn push(&mut self, instruction: &Instruction) -> Option<()> {
        let value = self.read_value(instruction.a)?;
        if self.stack.len() >= self.stack.capacity() {
            return None;
        }
        self.stack.push(value);
        value.retain(self.texts);
        Some(())
    }

    #[inline(always)]
    fn pop(&mut self, instruction: &Instruction) -> Option<()> {
        let slot = visible(self.slots, instruction.target, self.depth)?;
        slot.store(self.stack.pop()?, self.texts);
        Some(())
    }

    /// Only `TYPE` takes a variable with no value, so the calculator refuses those too.
    #[inline(always)]
    fn compute(&mut self, operation: Operation, instruction: &Instruction) -> Option<()> {
        let a = self.read(instruction.a)?;
        let b = self.read(instruction.b)?;
        let result = self.calculator().apply(operation, a, b).ok()?;
        self.store(instruction.target, result)
    }

    #[inline(always)]
    fn compute_from_one(&mut self, operation: Operation, instruction: &Instruction) -> Option<()> {
        let a = self.read(instruction.a)?;
        let result = self.calculator().apply(operation, a, Value::NIL).ok()?;
        self.store(instruction.target, result)
    }

    #[inline(always)]
    fn compute_on_stack(&mut self, operation: Operation) -> Option<()> {
        let place = self.stack.len().checked_sub(operation.source_count())?;
        let result = self.calculator().apply(operation, self.stack[place], *self.stack.last()?).ok()?;
        self.discard_from(place);
        self.stack.push(result);
        Some(())
    }

    #[inline(always)]
    fn discard_from(&mut self, place: usize) {
        for value in &self.stack[place..] {
            value.release(self.texts);
        }
        self.stack.truncate(place);
    }

    #[inline(always)]
    fn are_equal(&self, instruction: &Instruction) -> Option<bool> {
        self.calculator().are_equal(self.read(instruction.a)?, self.read(instruction.b)?).ok()
    }

    #[inline(always)]
    fn pop_are_equal(&mut self) -> Option<bool> {
        let &[a, b] = self.stack.last_chunk()?;
        let are_equal = self.calculator().are_equal(a, b).ok()?;
        self.discard_from(self.stack.len() - 2);
        Some(are_equal)
    }

    #[inline(always)]
    fn concat(&mut self, instruction: &Instruction) -> Option<()> {
        let a = self.read(instruction.a)?;
        let b = self.read(instruction.b)?;
        let slot = visible(self.slots, instruction.target, self.depth)?;
        let (left, right) = (a.text()?, b.text()?);
        // Most programs build their strings a byte at a time.
        let appends = instruction.target == instruction.a;
        if appends && self.texts.append_byte(left, right).is_some() {
            return Some(());
        }
        let moved = if appends && self.texts.is_unshared(left) { 0 } else { self.texts.get(left).len() };
        if moved + self.texts.get(right).len() > LONGEST_COPIED {
            return None;
        }
        let room = self.text_limit.saturating_sub(self.texts.bytes());
        concatenate(slot, [a, b], self.texts, room).ok()
    }

    /// A string that something else holds too has to be copied, which `step` does.
    #[inline(always)]
    fn set_char(&mut self, instruction: &Instruction) -> Option<()> {
        let string = self.read(instruction.target)?;
        let sources = [self.read(instruction.a)?, self.read(instruction.b)?];
        let Replacement { index, byte } = Replacement::of(string, sources, self.texts).ok()?;
        if !self.texts.is_unshared(string.cell) {
            return None;
        }
        self.texts.replace_byte(string.cell, index, byte, 0).ok()?;
        Some(())
    }

    /// What [`State::enter`] does, if the registers are there. Gives the instruction to go to.
    #[inline(always)]
    fn call(&mut self, instruction: &Instruction) -> Option<usize> {
        let base = *self.base + LINK_SLOTS as usize;
        if *self.depth_left <= 0 || base + LINK_SLOTS as usize > self.links.len() {
            return None;
        }
        self.links[base - 1] = Link { return_pc: instruction.pc + 1, window: LINK_SLOTS }.to_cell();
        *self.base = base;
        *self.depth_left -= 1;
        Some(instruction.target as usize)
    }

    /// What [`State::leave`] does. Gives the position after the call.
    #[inline(always)]
    fn leave(&mut self) -> Option<usize> {
        let link = Link::from_cell(*self.links.get(self.base.checked_sub(1)?)?);
        *self.base -= LINK_SLOTS as usize;
        *self.depth_left += 1;
        Some(link.return_pc as usize)
    }
}

#[inline(always)]
fn visible(slots: &mut [Slot], index: u32, depth: Depth) -> Option<&mut Slot> {
    slots.get_mut(index as usize).filter(|slot| slot.is_visible(depth))
}
