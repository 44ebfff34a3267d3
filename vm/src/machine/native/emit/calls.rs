//! The beginning of a unit, calls and returns.
//!
//! A native function takes its room, the fuel and its arguments, and gives back the fuel and its
//! result. A TAC function has its arguments on TAC's stack, so it takes that stack's height and
//! where they begin, and gives back the new height.
//!
//! A small callee is not called but *inlined*: written out again, as an activation whose frame lies
//! at a known distance. Unlike the optimiser's inlining, this keeps every frame that the
//! interpreter would have had. So it can unroll recursion and leave the depth limit exact.
//! Of a callee that is not inlined whole, the base cases are: half the calls of a typical
//! recursion return at once.

use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    AbiParam, Block, ExtFuncData, ExternalName, FuncRef, InstBuilder, Signature, UserExternalName,
    Value,
};
use rustc_hash::FxHashMap;

use super::exits::ExitKind;
use super::values::{CELL_BYTES, Part, machine_type};
use super::{Activation, Emitter, Job};
use crate::image::Routine;
use crate::ir::{Instr, Reg, Tag, Type};
use crate::machine::native::Start;
use crate::machine::native::context::Reason;
use crate::machine::native::plan::Plan;
use crate::machine::native::run::REGISTER_ARGUMENTS;

/// The largest function that is inlined, at each depth of inlining.
const INLINED_SIZES: [usize; 2] = [40, 16];
/// No more is inlined into a unit of this size.
const ENOUGH_INLINED: usize = 200;

/// The room and the fuel come before the arguments.
const FIRST_ARGUMENT: usize = 2;

pub(super) fn signature(job: &Job, start: Start) -> Signature {
    let routine = job.image.owner(start.pc());
    let mut parameters = vec![I64, I64];
    let mut result = I64;
    if job.image.is_loaded() {
        parameters.extend([I64, I64]);
    } else if let Start::Function(_) = start {
        // Floats travel as their bits, so that Rust can call any function in one way.
        for &ty in routine.parameters.iter().take(REGISTER_ARGUMENTS) {
            parameters.push(machine_type(ty).as_int());
        }
        result = machine_type(routine.result.unwrap_or(Type::Int)).as_int();
    }
    let mut signature = Signature::new(job.convention);
    signature.params = parameters.into_iter().map(AbiParam::new).collect();
    signature.returns = vec![AbiParam::new(I64), AbiParam::new(result)];
    signature
}

impl Emitter<'_> {
    /// Gives the unit's own activation its first values.
    pub(super) fn begin_unit(&mut self, plan: Rc<Plan>) {
        let first = self.code.current_block().expect("the first block is begun");
        let parameters = self.code.block_params(first).to_vec();
        self.code.def_var(self.fuel, parameters[1]);
        let arguments = &parameters[FIRST_ARGUMENT..];
        let mut stack_frame = self.constant(0);
        if self.image.is_loaded() {
            self.code.def_var(self.stack_height, arguments[0]);
            stack_frame = arguments[1];
        }
        let unwind = self.rare_block();
        self.activate(plan.clone(), 0, stack_frame, unwind);
        self.begin_cache(&plan);

        if !matches!(self.job.start, Start::Function(_)) {
            self.load_frame(&plan);
            return;
        }
        if self.image.is_loaded() {
            self.clear_temporaries();
        } else {
            self.take_parameters(arguments);
        }
        // Calls alone can go on for a very long time.
        self.burn_fuel(plan.size());
    }

    /// Adds an activation, and makes it the running one.
    fn activate(&mut self, plan: Rc<Plan>, offset: u32, stack_frame: Value, unwind: Block) {
        let leave = self.rare_block();
        self.code.append_block_param(leave, I32);
        self.code.append_block_param(leave, I32);
        let depth = self.activations.get(self.running).map_or(0, |caller| caller.depth + 1);
        self.running = self.activations.len();
        self.activations.push(Activation {
            routine: self.image.owner(plan.entry),
            plan,
            offset,
            depth,
            variables: FxHashMap::default(),
            blocks: FxHashMap::default(),
            hoisted: FxHashMap::default(),
            known_room: 0,
            stack_frame,
            after_return: None,
            beyond_plan: None,
            leave,
            unwind,
        });
    }

    fn load_frame(&mut self, plan: &Plan) {
        for slot in plan.live_at(plan.entry) {
            self.load_slot(slot, plan.entry);
        }
        let Some(frame) = self.job.frame else { return };
        // With its first tags known, Cranelift finds out which temporaries never have another.
        let mut is_as_expected = self.int(1);
        for slot in plan.live_at(plan.entry) {
            let tag = self.slot(slot, Part::Tag);
            let expected = self.tag_constant(frame[slot.index()].tag());
            let is_same = self.code.ins().icmp(IntCC::Equal, tag, expected);
            let is_same = self.code.ins().uextend(I32, is_same);
            is_as_expected = self.code.ins().band(is_as_expected, is_same);
        }
        self.leave_unless(is_as_expected, Reason::WrongEntry);
        for slot in plan.live_at(plan.entry) {
            self.set_slot(slot, Part::Tag, self.tag_constant(frame[slot.index()].tag()));
        }
    }

    fn take_parameters(&mut self, arguments: &[Value]) {
        let parameters = &self.activation().routine.parameters;
        for (position, &ty) in parameters.iter().enumerate() {
            let slot = Reg(position as u32);
            match arguments.get(position) {
                Some(&bits) => {
                    let value = self.reinterpret(bits, machine_type(ty));
                    self.set_slot(slot, Part::Value(machine_type(ty)), value);
                }
                None => self.load_slot(slot, self.pc),
            }
        }
    }

    fn clear_temporaries(&mut self) {
        let plan = self.activation().plan.clone();
        let zero = self.int(0);
        for slot in plan.live_at(plan.entry) {
            self.set_temporary(slot, self.tag_constant(Tag::Int), zero);
        }
    }

    /// A call in compiled code.
    pub(super) fn call(&mut self, instr: &Instr, callee: &Routine) {
        let window = self.activation().routine.window();
        let mut arguments = Vec::new();
        for (position, &ty) in callee.parameters.iter().enumerate() {
            arguments.push(self.read(Reg(window + position as u32).into(), ty));
        }
        let bits = self.call_function(callee.code.start, &arguments);
        if let Some(ty) = callee.result {
            let result = self.reinterpret(bits, machine_type(ty));
            self.set_result(instr, result);
        }
    }

    /// Calls the function at `entry`, or inlines it, and returns what it gives back.
    pub(super) fn call_function(&mut self, entry: usize, arguments: &[Value]) -> Value {
        let window = self.activation().routine.window();
        let offset = self.activation().offset + window;
        let frame_end = i64::from(offset) + i64::from(self.image.owner(entry).frame_size);
        let needed = frame_end * i64::from(CELL_BYTES);
        if needed > self.activation().known_room {
            let condition = IntCC::SignedGreaterThanOrEqual;
            let fits = self.code.ins().icmp_imm_s(condition, self.room, needed);
            self.leave_unless(fits, Reason::NoRoom);
            self.activations[self.running].known_room = needed;
        }

        if let Some(plan) = self.plan_to_inline(entry) {
            return self.inline(plan, offset, arguments, None);
        }
        match Plan::of_base_cases(self.image, entry) {
            Some(plan) => self.inline(plan, offset, arguments, Some(entry)),
            None => self.call_unit(entry, offset, arguments),
        }
    }

    fn plan_to_inline(&self, entry: usize) -> Option<Plan> {
        let &largest = INLINED_SIZES.get(self.activation().depth)?;
        if self.size >= ENOUGH_INLINED {
            return None;
        }
        // A checked statement takes about twice the code.
        let largest = if self.image.is_loaded() { largest / 2 } else { largest };
        Plan::of_function(self.image, entry, largest)
    }

    /// `called_otherwise` is the callee, if the plan covers only its base cases.
    fn inline(
        &mut self,
        plan: Plan,
        offset: u32,
        arguments: &[Value],
        called_otherwise: Option<usize>,
    ) -> Value {
        let caller = self.running;
        let call_pc = self.pc;
        let unwind = self.exit(call_pc, ExitKind::Caller);
        let after_return = self.new_block();
        let is_no_base_case = self.new_block();
        let result_type = signature(self.job, Start::Function(plan.entry)).returns[1].value_type;
        let result = self.code.append_block_param(after_return, result_type);

        let is_loaded = self.image.is_loaded();
        let stack_frame = if is_loaded { arguments[1] } else { self.activation().stack_frame };
        self.activate(Rc::new(plan), offset, stack_frame, unwind);
        let callee = &mut self.activations[self.running];
        callee.after_return = Some(after_return);
        callee.beyond_plan = Some(is_no_base_case);
        if is_loaded {
            self.clear_temporaries();
        } else {
            self.take_parameters(arguments);
        }
        self.body();
        self.running = caller;
        self.pc = call_pc;

        // The tests for a base case did nothing that shows, so the call can start from the top.
        if let Some(entry) = called_otherwise {
            self.continue_in(is_no_base_case);
            let returned = self.call_unit(entry, offset, arguments);
            self.code.ins().jump(after_return, &[returned.into()]);
        }
        self.continue_in(after_return);
        result
    }

    fn call_unit(&mut self, entry: usize, offset: u32, arguments: &[Value]) -> Value {
        let room =
            self.code.ins().iadd_imm_s(self.room, -i64::from(offset) * i64::from(CELL_BYTES));
        let mut passed = vec![room, self.code.use_var(self.fuel)];
        let window = self.activation().routine.window();
        for (position, &argument) in arguments.iter().enumerate() {
            if position < REGISTER_ARGUMENTS {
                passed.push(self.reinterpret(argument, self.type_of(argument).as_int()));
            } else {
                self.save_slot(Reg(window + position as u32), self.pc);
            }
        }

        let call = if self.job.start == Start::Function(entry) {
            let function = self.own_function();
            self.code.ins().call(function, &passed)
        } else {
            self.callees.push(entry);
            let entry_address = self.table.entry_address(entry);
            let entry_address = self.constant(entry_address);
            let code = self.code.ins().load(I64, self.areas.context, entry_address, 0);
            self.leave_unless(code, Reason::NoCallee);
            let signature = self.code.import_signature(signature(self.job, Start::Function(entry)));
            self.code.ins().call_indirect(signature, code, &passed)
        };
        let &[fuel, result] = self.code.inst_results(call) else {
            unreachable!("a unit gives back the fuel and a result");
        };
        let has_returned = self.code.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, 0);
        let callee_has_left = self.exit(self.pc, ExitKind::Caller);
        self.guard(has_returned, callee_has_left);
        self.code.def_var(self.fuel, fuel);
        self.reload(|_| true);
        result
    }

    fn own_function(&mut self) -> FuncRef {
        if let Some(function) = self.own_function {
            return function;
        }
        let name = self.code.func.declare_imported_user_function(UserExternalName::new(0, 0));
        let signature = self.code.import_signature(signature(self.job, self.job.start));
        let name = ExternalName::user(name);
        let data = ExtFuncData { name, signature, colocated: true, patchable: false };
        *self.own_function.insert(self.code.import_function(data))
    }

    /// Whether the running activation has a native caller, or Rust, to return to.
    pub(super) fn can_return(&self) -> bool {
        self.running > 0 || matches!(self.job.start, Start::Function(_))
    }

    /// A return in compiled code.
    pub(super) fn return_value(&mut self, instr: &Instr) {
        if !self.can_return() {
            self.leave_now(Reason::Step);
            return;
        }
        let value = if instr.args.is_empty() { self.int(0) } else { self.operand(instr, 0) };
        let bits = self.reinterpret(value, self.type_of(value).as_int());
        self.give_back(bits);
    }

    pub(super) fn give_back(&mut self, result: Value) {
        match self.activation().after_return {
            Some(block) => self.code.ins().jump(block, &[result.into()]),
            None => {
                let fuel = self.code.use_var(self.fuel);
                self.code.ins().return_(&[fuel, result])
            }
        };
    }
}
