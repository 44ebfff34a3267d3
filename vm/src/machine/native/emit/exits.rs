//! How native code leaves, and how it has `step` execute one instruction without leaving.
//!
//! ```text
//! exit:    save the live slots in the frame
//! leave:   tell the context the position, the frame and the reason
//! unwind:  return UNWINDING; each caller then saves its slots and the link, and does the same
//! ```

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, SourceLoc, Value};

use super::cache::Word;
use super::{Emitter, FUEL_ORIGIN};
use crate::image::LINK_SLOTS;
use crate::image::loaded::Next;
use crate::ir::{Cell, Op, Place, Reg};
use crate::machine::native::Start;
use crate::machine::native::backend::{saver_signature, service_signature};
use crate::machine::native::context::{Context, Reason};
use crate::machine::native::plan::Touched;
use crate::machine::native::run::{self, FULL_TANK, Service, UNWINDING};
use crate::runtime::Link;

/// A way out, which is written once all the rest has been.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    block: Block,
    activation: usize,
    pc: usize,
    kind: ExitKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ExitKind {
    /// The interpreter goes on from here.
    Resume(Reason),
    /// The instruction faults. The program will not go on, so only its operands are saved.
    Fault,
    /// The callee of this call has left.
    Caller,
}

impl Emitter<'_> {
    /// A block that leaves, with the machine standing at `pc`.
    pub(super) fn exit_at(&mut self, pc: usize, reason: Reason) -> Block {
        self.exit(pc, ExitKind::Resume(reason))
    }

    /// The guards of one instruction share their exit. So they all come before its first effect.
    pub(super) fn exit(&mut self, pc: usize, kind: ExitKind) -> Block {
        for exit in self.exits.iter().rev() {
            if exit.pc != pc || exit.activation != self.running {
                break;
            }
            if exit.kind == kind {
                return exit.block;
            }
        }
        let block = self.rare_block();
        self.exits.push(Exit { block, activation: self.running, pc, kind });
        block
    }

    pub(super) fn leave_now(&mut self, reason: Reason) {
        let exit = self.exit_at(self.pc, reason);
        self.jump(exit);
    }

    pub(super) fn leave_unless(&mut self, condition: Value, reason: Reason) {
        let exit = self.exit_at(self.pc, reason);
        self.guard(condition, exit);
    }

    /// Goes on if the condition holds. If it does not, `step` is sure to find a fault.
    pub(super) fn guard_against_fault(&mut self, condition: Value) {
        let exit = self.exit(self.pc, ExitKind::Fault);
        self.guard(condition, exit);
    }

    pub(super) fn finish_exits(&mut self) {
        for exit in std::mem::take(&mut self.exits) {
            if self.is_too_large() {
                return;
            }
            self.running = exit.activation;
            self.pc = exit.pc;
            self.switch_to(exit.block);
            match exit.kind {
                ExitKind::Resume(reason) => {
                    self.save_live_slots(exit.pc, None);
                    self.jump_to_leave(reason);
                }
                ExitKind::Fault => {
                    self.save_operands();
                    self.jump_to_leave(Reason::Step);
                }
                ExitKind::Caller => self.save_caller(),
            }
        }
        for activation in 0..self.activations.len() {
            self.running = activation;
            self.write_leave();
        }

        self.switch_to(self.activations[0].unwind);
        let unwinding = self.code.ins().iconst(I64, UNWINDING);
        let result_type = self.code.func.signature.returns[1].value_type;
        let nothing = self.code.ins().iconst(result_type, 0);
        self.code.ins().return_(&[unwinding, nothing]);
    }

    fn save_live_slots(&mut self, pc: usize, except: Option<Reg>) {
        let plan = self.activation().plan.clone();
        // A unit that began in an existing frame need not save what it never writes.
        let has_frame = self.running == 0 && !matches!(self.job.start, Start::Function(_));
        for slot in plan.live_at(pc) {
            if Some(slot) != except && (plan.writes(slot) || !has_frame) {
                self.save_slot(slot, pc);
            }
        }
    }

    fn save_operands(&mut self) {
        for slot in Touched::by(self.image, self.pc).slots_read() {
            self.save_slot(slot, self.pc);
        }
    }

    /// Makes the frame look as it would while the interpreter executed the call at `pc`.
    fn save_caller(&mut self) {
        let result = Touched::by(self.image, self.pc).slot_written();
        self.save_live_slots(self.pc + 1, result);

        let window = self.activation().routine.window();
        let link = Link { return_pc: self.pc as u32 + 1, window };
        let link = self.code.ins().iconst(I64, Cell::as_long(link.to_cell()));
        let address = self.slot_address(Reg(window - 1));
        self.store_cell(self.areas.frames, address, link);
        if self.image.is_loaded() {
            let address = self.slot_address(Reg(window - LINK_SLOTS));
            self.store_cell(self.areas.frames, address, self.activation().stack_frame);
        }
        self.jump(self.activation().unwind);
    }

    fn jump_to_leave(&mut self, reason: Reason) {
        let pc = self.int(self.pc as u32);
        let reason = self.int(reason as u32);
        let leave = self.activation().leave;
        self.code.ins().jump(leave, &[pc.into(), reason.into()]);
    }

    fn write_leave(&mut self) {
        let leave = self.activation().leave;
        self.switch_to(leave);
        let &[pc, reason] = self.code.block_params(leave) else {
            unreachable!("it takes a position and a reason");
        };
        self.tell_position(pc);
        self.tell_fuel();
        self.set_context_field(offset_of!(Context, reason), reason);
        let number = self.int(self.job.number as u32);
        self.set_context_field(offset_of!(Context, unit), number);
        self.jump(self.activation().unwind);
    }

    fn tell_position(&mut self, pc: Value) {
        self.set_context_field(offset_of!(Context, pc), pc);
        let room = self.own_room();
        self.set_context_field(offset_of!(Context, room), room);
        if self.image.is_loaded() {
            let height = self.code.use_var(self.stack_height);
            self.set_context_field(offset_of!(Context, stack_height), height);
            let frame = self.activation().stack_frame;
            self.set_context_field(offset_of!(Context, stack_frame), frame);
        }
    }

    fn tell_fuel(&mut self) {
        let fuel = self.code.use_var(self.fuel);
        self.set_context_field(offset_of!(Context, fuel), fuel);
    }

    /// Takes fuel for about this many instructions, and leaves if it has run out.
    pub(super) fn burn_fuel(&mut self, instructions: usize) {
        let fuel = self.code.use_var(self.fuel);
        let needed = instructions as i64;
        self.code.set_srcloc(SourceLoc::new(FUEL_ORIGIN));
        let is_enough = self.code.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, needed);
        self.leave_unless(is_enough, Reason::Step);
        self.code.set_srcloc(SourceLoc::new(FUEL_ORIGIN));
        let fuel = self.code.ins().iadd_imm_s(fuel, -needed);
        self.code.def_var(self.fuel, fuel);
        self.stand_at(self.pc);
    }

    /// Whether `step` can execute this instruction while native code waits: it passes control on to
    /// the next one, and needs no link.
    pub(super) fn can_be_stepped(&self) -> bool {
        let exits = self.image.exits(self.pc);
        let is_branch = matches!(self.image.code[self.pc].op, Op::Branch { .. });
        let goes_straight_on = exits.next == Next::Directly && !is_branch;
        goes_straight_on && self.image.tac().is_none_or(|_| self.can_statement_be_stepped())
    }

    /// Has `step` execute the instruction, and goes on with its result.
    pub(super) fn step(&mut self) {
        self.save_operands();
        // `step` looks at the limits, so the tank is full again.
        self.tell_fuel();
        let goes_on = self.call_service(run::step);
        let full = self.code.ins().iconst(I64, FULL_TANK);
        self.code.def_var(self.fuel, full);
        self.leave_unless(goes_on, Reason::Step);
        self.take_result_of_step();
    }

    /// [`Self::step`] for an instruction that only works on memory. The limits are not looked at.
    pub(super) fn step_quietly(&mut self) {
        self.save_operands();
        let goes_on = self.call_service(run::step_quietly);
        self.guard_against_fault(goes_on);
        self.take_result_of_step();
    }

    /// Ends the common case of an instruction. The guards that go to `slow` have `step` do the rest.
    pub(super) fn otherwise_step_quietly(&mut self, slow: Block) {
        let next = self.new_block();
        self.jump(next);
        self.continue_in(slow);
        self.step_quietly();
        self.join(next);
    }

    fn take_result_of_step(&mut self) {
        let written = Touched::by(self.image, self.pc).writes;
        if let Some(Place::Reg(slot)) = written {
            self.load_slot(slot, self.pc + 1);
        }
        // Memory may have moved. Only TAC can reach a global that it does not name.
        let is_loaded = self.image.is_loaded();
        self.reload(|word| match word {
            Word::Globals => false,
            Word::Global(global) => is_loaded || written == Some(Place::Global(global)),
            _ => true,
        });
        if is_loaded {
            let height = self.context_field(I64, offset_of!(Context, stack_height));
            self.code.def_var(self.stack_height, height);
        }
    }

    /// Calls a service, and returns whether the run goes on.
    fn call_service(&mut self, service: Service) -> Value {
        let pc = self.int(self.pc as u32);
        self.tell_position(pc);
        let service = self.constant(service as usize);
        if self.is_rare {
            let signature = self.code.import_signature(saver_signature());
            let saver = self.constant(self.job.addresses.saver);
            self.code.ins().call_indirect(signature, saver, &[service]);
        } else {
            let signature = self.code.import_signature(service_signature(self.job.isa));
            let context = self.context();
            self.code.ins().call_indirect(signature, service, &[context]);
        }
        let has_stopped = self.context_field(I32, offset_of!(Context, has_stopped));
        self.code.ins().icmp_imm_s(IntCC::Equal, has_stopped, 0)
    }
}
