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
    let mut upcoming = code[entry..].iter();
    // Counting each step would slow each. But the steps so far are the present position less
    // this, which only a jump changes. Start at 10, run to 13 and jump back to 10: the origin moves
    // from 10 to 6, and 10 - 6 is the four steps taken.
    let mut origin = state.pc as i64;

    let last = loop {
        let instruction = upcoming.next().expect("the code ends with an instruction that gives up");
        let Some(flow) = cpu.execute(instruction) else { break instruction };
        let target = match flow {
            Flow::Next => continue,
            Flow::Skip => {
                upcoming.next();
                continue;
            }
            Flow::OtherVersion => {
                let next = code.len() - upcoming.len();
                code = &quick.versions[Frames::side(cpu.depth)];
                upcoming = code[next..].iter();
                continue;
            }
            Flow::Jump => instruction.jump as usize,
            Flow::Return { pc } => quick.entries[pc] as usize,
        };
        let landing = &code[target];
        origin += i64::from(landing.pc) - i64::from(instruction.end);
        // Every loop has a jump or a call, so this is the only place to look at the budget.
        if i64::from(landing.pc) - origin >= budget as i64 {
            break landing;
        }
        upcoming = code[target..].iter();
    };
    state.pc = last.pc as usize;
    state.steps += (i64::from(last.pc) - origin) as u64;
}

/// Where the run goes on after an instruction.
enum Flow {
    Next,
    /// It has done the work of the next instruction too.
    Skip,
    /// At the next instruction, in the version of the code for a new depth.
    OtherVersion,
    Jump,
    Return {
        pc: usize,
    },
}

impl Flow {
    #[inline(always)]
    fn jump_if(condition: bool) -> Self {
        if condition { Self::Jump } else { Self::Next }
    }
}

impl Cpu<'_> {
    #[inline(always)]
    fn execute(&mut self, instruction: &Instruction) -> Option<Flow> {
        match instruction.action {
            Action::Step => return None,
            Action::Move => self.copy(instruction)?,
            Action::DeclareLocal => self.declare(instruction, self.frames.local()?)?,
            Action::DeclareTemporary => self.declare(instruction, self.frames.temporary()?)?,
            Action::CreateFrame => self.frames.create(self.slots, self.texts),
            Action::Push => self.push(instruction)?,
            Action::Pop => self.pop(instruction)?,
            Action::Add => self.compute(Operation::Add, instruction)?,
            Action::Sub => self.compute(Operation::Sub, instruction)?,
            Action::Mul => self.compute(Operation::Mul, instruction)?,
            Action::IntDiv => self.compute(Operation::IntDiv, instruction)?,
            Action::Less => self.compute(Operation::Less, instruction)?,
            Action::Greater => self.compute(Operation::Greater, instruction)?,
            Action::Equal => self.compute(Operation::Equal, instruction)?,
            Action::CharAt => self.compute(Operation::CharAt, instruction)?,
            Action::Not => self.compute_from_one(Operation::Not, instruction)?,
            Action::Type => self.compute_from_one(Operation::Type, instruction)?,
            Action::Compute => self.compute(instruction.operation, instruction)?,
            Action::ComputeOnStack => self.compute_on_stack(instruction.operation)?,
            Action::Concat => self.concat(instruction)?,
            Action::SetChar => self.set_char(instruction)?,

            Action::PushFrame => return self.push_frame(),
            Action::PopFrame => return self.pop_frame(),
            Action::Call => return self.call(instruction),
            Action::Return => return self.leave(),
            Action::Jump => return Some(Flow::Jump),
            Action::JumpIfEqual => return Some(Flow::jump_if(self.are_equal(instruction)?)),
            Action::JumpIfNotEqual => return Some(Flow::jump_if(!self.are_equal(instruction)?)),
            Action::JumpIfEqualOnStack => return Some(Flow::jump_if(self.pop_are_equal()?)),
            Action::JumpIfNotEqualOnStack => return Some(Flow::jump_if(!self.pop_are_equal()?)),
            Action::LessAndJump => return self.compute_and_jump(Operation::Less, instruction),
            Action::GreaterAndJump => {
                return self.compute_and_jump(Operation::Greater, instruction);
            }
            Action::EqualAndJump => return self.compute_and_jump(Operation::Equal, instruction),
            Action::TypeAndJump => return self.compute_and_jump(Operation::Type, instruction),
            Action::DeclareLocalAndMove => {
                return self.declare_and_copy(instruction, self.frames.local()?);
            }
            Action::DeclareTemporaryAndMove => {
                return self.declare_and_copy(instruction, self.frames.temporary()?);
            }
        }
        Some(Flow::Next)
    }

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
    fn declare(&mut self, instruction: &Instruction, frame: Depth) -> Option<()> {
        self.declare_as(Value::UNSET, instruction.target, frame)
    }

    #[inline(always)]
    fn declare_and_copy(&mut self, instruction: &Instruction, frame: Depth) -> Option<Flow> {
        let value = self.read_value(instruction.a)?;
        self.declare_as(value, instruction.target, frame)?;
        value.retain(self.texts);
        Some(Flow::Skip)
    }

    #[inline(always)]
    fn declare_as(&mut self, value: Value, index: u32, frame: Depth) -> Option<()> {
        let slot = self.slots.get_mut(index as usize)?;
        if slot.is_visible(self.depth) || !self.frames.has_room(frame) {
            return None;
        }
        self.frames.declare(frame, index, slot);
        slot.overwrite(value);
        Some(())
    }

    #[inline(always)]
    fn push_frame(&mut self) -> Option<Flow> {
        if !self.frames.can_push() {
            return None;
        }
        self.frames.push();
        self.depth = self.frames.depth();
        Some(Flow::OtherVersion)
    }

    #[inline(always)]
    fn pop_frame(&mut self) -> Option<Flow> {
        self.frames.local()?;
        self.frames.pop(self.slots, self.texts);
        self.depth = self.frames.depth();
        Some(Flow::OtherVersion)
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

    /// The result is a bool or the name of a type, so comparing its bits is enough.
    #[inline(always)]
    fn compute_and_jump(
        &mut self,
        operation: Operation,
        instruction: &Instruction,
    ) -> Option<Flow> {
        let a = self.read(instruction.a)?;
        let b = if operation.source_count() == 2 { self.read(instruction.b)? } else { a };
        let result = self.calculator().apply(operation, a, b).ok()?;
        self.store(instruction.target, result)?;
        let is_expected = result.cell.low() == instruction.expected;
        Some(if is_expected == instruction.jumps_if_expected { Flow::Jump } else { Flow::Skip })
    }

    #[inline(always)]
    fn compute_on_stack(&mut self, operation: Operation) -> Option<()> {
        let place = self.stack.len().checked_sub(operation.source_count())?;
        let result =
            self.calculator().apply(operation, self.stack[place], *self.stack.last()?).ok()?;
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
        let moved =
            if appends && self.texts.is_unshared(left) { 0 } else { self.texts.get(left).len() };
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

    /// What [`State::enter`] does, if the registers are there.
    #[inline(always)]
    fn call(&mut self, instruction: &Instruction) -> Option<Flow> {
        let base = *self.base + LINK_SLOTS as usize;
        if *self.depth_left <= 0 || base + LINK_SLOTS as usize > self.links.len() {
            return None;
        }
        self.links[base - 1] = Link { return_pc: instruction.end, window: LINK_SLOTS }.to_cell();
        *self.base = base;
        *self.depth_left -= 1;
        Some(Flow::Jump)
    }

    /// What [`State::leave`] does.
    #[inline(always)]
    fn leave(&mut self) -> Option<Flow> {
        let link = Link::from_cell(*self.links.get(self.base.checked_sub(1)?)?);
        *self.base -= LINK_SLOTS as usize;
        *self.depth_left += 1;
        Some(Flow::Return { pc: link.return_pc as usize })
    }
}

#[inline(always)]
fn visible(slots: &mut [Slot], index: u32, depth: Depth) -> Option<&mut Slot> {
    slots.get_mut(index as usize).filter(|slot| slot.is_visible(depth))
}
