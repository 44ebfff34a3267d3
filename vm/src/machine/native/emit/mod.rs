//! Writes a unit in Cranelift's IR, one instruction of ours at a time.
//!
//! Each slot becomes a Cranelift variable, which it will keep in a register. An instruction becomes
//! its common case, behind *guards*: tests that send every other case to rarely run code.
//!
//! ```text
//! x = head l     index = l - HEAP_BASE + 1
//!                unless index < heap_length: leave at this instruction
//!                x = load heap[index]
//! ```
//!
//! `values` and `cache` say where values live, and `exits` how native code leaves or calls `step`.
//! The other files each have one family of instructions.

mod arrays;
mod blocks;
mod cache;
mod calls;
mod exits;
mod lists;
mod numbers;
mod streams;
mod tac;
mod texts;
mod tidy;
mod values;

use std::rc::Rc;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, FuncRef, Function, InstBuilder, SourceLoc, Value};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use rustc_hash::FxHashMap;

use super::Start;
use super::context::Reason;
use super::guesses::Guesses;
use super::plan::Plan;
use super::units::CalleeTable;
use crate::image::{Image, Routine};
use crate::ir::{Cell, Instr, Op, Reg, Type};
use arrays::Hoisted;
use cache::Cached;
use exits::Exit;
use values::{Areas, Part};

/// The most instructions of Cranelift's that a unit may take.
const MOST_EMITTED: usize = 60_000;
/// Set in the origin of machine code that rarely runs. The rest of an origin is a position.
pub(super) const RARE_ORIGIN: u32 = 1 << 30;
/// The origin of machine code that takes fuel.
pub(super) const FUEL_ORIGIN: u32 = 1 << 29;

/// What to compile, and for whom.
pub(super) struct Job<'a> {
    pub image: &'a Image,
    pub start: Start,
    /// The number that the unit will have.
    pub number: usize,
    pub addresses: Addresses,
    pub guesses: &'a Guesses,
    /// A TAC frame that the unit is about to be entered in. It will expect the same types there.
    pub frame: Option<&'a [Cell]>,
    pub isa: &'a dyn TargetIsa,
    pub convention: CallConv,
}

#[derive(Clone, Copy)]
pub(super) struct Addresses {
    pub context: usize,
    /// The function through which services are called from rarely run code.
    pub saver: usize,
}

pub(super) struct Emitted {
    pub function: Function,
    /// How many of our instructions it covers, inlined ones included.
    pub size: usize,
    pub callees: Vec<usize>,
}

/// `None` if the unit would be too large.
pub(super) fn unit(job: &Job, plan: Plan, table: &mut CalleeTable) -> Option<Emitted> {
    let mut function = Function::new();
    function.signature = calls::signature(job, job.start);
    let mut scratch = FunctionBuilderContext::new();
    let mut emitter = Emitter::new(FunctionBuilder::new(&mut function, &mut scratch), job, table);
    emitter.begin_unit(Rc::new(plan));
    emitter.body();
    emitter.finish_exits();
    if emitter.is_too_large() {
        return None;
    }
    let Emitter { mut code, size, callees, .. } = emitter;
    code.seal_all_blocks();
    code.finalize(job.isa.frontend_config());
    tidy::tidy(&mut function);
    Some(Emitted { function, size, callees })
}

struct Emitter<'a> {
    code: FunctionBuilder<'a>,
    job: &'a Job<'a>,
    image: &'a Image,
    table: &'a mut CalleeTable,
    areas: Areas,
    /// The unit's own activation, and then one for each inlined call.
    activations: Vec<Activation<'a>>,
    /// The activation and the position of the instruction that is being written.
    running: usize,
    pc: usize,
    /// Whether the block that is being written rarely runs.
    is_rare: bool,

    /// The unit's own room: see [`Context::frames_end`](super::context::Context::frames_end).
    room: Value,
    /// Counts down as the code runs, which leaves when it runs low to have the limits looked at.
    fuel: Variable,
    /// How many cells TAC's stack has.
    stack_height: Variable,
    /// The constant for each tag. Cranelift sees that a tag never changes only if it is one value.
    tags: Vec<Value>,
    cache: Vec<Cached>,

    /// The ways out, which are written last.
    exits: Vec<Exit>,
    /// The unit itself, for recursion.
    own_function: Option<FuncRef>,
    callees: Vec<usize>,
    size: usize,
}

/// One call in progress, as far as the compiler knows: the unit itself, or a call inlined in it.
struct Activation<'a> {
    routine: &'a Routine,
    plan: Rc<Plan>,
    /// How many slots its frame lies above the unit's own.
    offset: u32,
    /// How many inlined calls lie around it.
    depth: usize,
    variables: FxHashMap<(Reg, Part), Variable>,
    blocks: FxHashMap<usize, Block>,
    /// By position.
    hoisted: FxHashMap<usize, Hoisted>,
    /// The room that calls have been seen to have, on the way to the instruction being written.
    known_room: i64,
    /// Where its parameters begin on TAC's stack.
    stack_frame: Value,
    /// Where an inlined call returns to.
    after_return: Option<Block>,
    /// Where an inlined call goes on if its plan does not cover the next instruction.
    beyond_plan: Option<Block>,
    /// Tells the context where this activation left. It takes a position and a [`Reason`].
    leave: Block,
    /// Goes on once this activation's slots are in its frame, by putting its callers' there.
    unwind: Block,
}

/// Whether the next instruction can follow the one that was written.
#[derive(PartialEq, Eq)]
enum Flow {
    GoesOn,
    Ends,
}

impl<'a> Emitter<'a> {
    fn new(mut code: FunctionBuilder<'a>, job: &'a Job<'a>, table: &'a mut CalleeTable) -> Self {
        let first = code.create_block();
        code.append_block_params_for_function_params(first);
        code.switch_to_block(first);
        code.seal_block(first);
        Self {
            job,
            image: job.image,
            table,
            areas: Areas::new(code.func),
            activations: Vec::new(),
            running: 0,
            pc: job.start.pc(),
            is_rare: false,
            room: code.block_params(first)[0],
            fuel: code.declare_var(I64),
            stack_height: code.declare_var(I64),
            tags: values::tag_constants(&mut code),
            cache: Vec::new(),
            exits: Vec::new(),
            own_function: None,
            callees: Vec::new(),
            size: 0,
            code,
        }
    }

    fn activation(&self) -> &Activation<'a> {
        &self.activations[self.running]
    }

    fn is_too_large(&self) -> bool {
        self.code.func.dfg.num_insts() > MOST_EMITTED
    }

    /// Writes the running activation, from its first instruction.
    fn body(&mut self) {
        let plan = self.activation().plan.clone();
        self.size += plan.size();
        self.jump_to(plan.entry);
        for pc in plan.positions() {
            if plan.starts_block(self.image, pc) && !self.is_too_large() {
                self.block(&plan, pc);
            }
        }
    }

    /// Writes the instructions from `first` up to the next jump, or the next that is jumped to.
    fn block(&mut self, plan: &Plan, first: usize) {
        // Only a loop is jumped back to, so all the other jumps here have been written.
        let block = self.block_at(first);
        self.pc = first;
        self.continue_in(block);
        self.activations[self.running].known_room = 0;
        if let Some(size) = plan.size_of_loop_at(first) {
            for slot in plan.steady_slots(first) {
                self.compute_now(slot);
            }
            self.hoist_arrays(plan, first);
            // From now on, a jump to the header goes to this block, past what was hoisted.
            let each_round = self.new_block();
            self.activations[self.running].blocks.insert(first, each_round);
            self.jump(each_round);
            self.switch_to(each_round);
            self.burn_fuel(size);
        }
        while self.instruction() == Flow::GoesOn {
            let next = self.pc + 1;
            if !plan.covers(next) || plan.starts_block(self.image, next) {
                self.jump_to(next);
                return;
            }
            self.stand_at(next);
        }
    }

    fn stand_at(&mut self, pc: usize) {
        self.pc = pc;
        let rarity = if self.is_rare { RARE_ORIGIN } else { 0 };
        self.code.set_srcloc(SourceLoc::new(pc as u32 | rarity));
    }

    fn instruction(&mut self) -> Flow {
        let instr = &self.image.code[self.pc];
        if self.job.guesses.seen_at(self.pc).is_irregular && self.can_be_stepped() {
            self.step();
            return Flow::GoesOn;
        }
        if self.image.is_loaded() && matches!(instr.op, Op::Checked | Op::Move) {
            return self.statement();
        }
        match instr.op {
            Op::Jump(target) => self.jump_to(target.index()),
            Op::Branch { relation, then, otherwise } => {
                let holds = self.test(instr, relation);
                self.branch(holds, then.index(), otherwise.index());
            }
            Op::Return => self.return_value(instr),
            Op::Fail(_) | Op::Halt | Op::Checked => self.leave_now(Reason::Step),
            _ => {
                self.operation(instr);
                return Flow::GoesOn;
            }
        }
        Flow::Ends
    }

    /// Writes an instruction that goes on to the next one.
    fn operation(&mut self, instr: &Instr) {
        let is_text = instr.ty == Type::Text;
        match instr.op {
            Op::Move => {
                let value = self.operand(instr, 0);
                self.set_result(instr, value);
            }
            Op::Negate => self.negate(instr),
            Op::Convert(Type::Text) => self.step(),
            Op::Convert(to) => self.convert(instr, to),
            Op::Arithmetic(op) => self.arithmetic(instr, op),
            Op::Compare(relation) => self.compare(instr, relation),
            Op::Require(relation, _) => {
                let holds = self.test(instr, relation);
                self.guard_against_fault(holds);
            }

            Op::Cons => self.cons(instr),
            Op::Head => self.head(instr),
            Op::Tail | Op::Unbox => self.follow(instr),
            Op::TakeTail | Op::TakeList => self.take(instr),
            Op::Reverse => self.reverse(instr),
            Op::Box => self.new_box(instr),
            Op::SetBox => self.set_box(instr),

            Op::Length if is_text => self.text_length(instr),
            Op::Length => self.array_length(instr),
            Op::Element => self.element(instr),
            Op::SetElement => self.set_element(instr),

            Op::Concat => self.concat(instr),
            Op::Substring => self.substring(instr),
            Op::FirstByte => self.first_byte(instr),
            Op::ByteText => self.byte_text(instr),

            Op::Retain | Op::Release if is_text => self.count_text(instr),
            Op::Retain => self.retain(instr),
            Op::Release => self.release(instr),

            Op::Call(callee) => self.call(instr, self.image.routine(callee)),
            Op::Print(_) => self.print(instr),
            Op::Scan(_) => self.scan(instr),
            Op::NewArray | Op::IsNumber | Op::Parse => self.step(),
            Op::Jump(_) | Op::Branch { .. } | Op::Return | Op::Fail(_) | Op::Halt | Op::Checked => {
                unreachable!("`instruction` handles control")
            }
        }
    }

    fn constant(&mut self, value: usize) -> Value {
        self.code.ins().iconst(I64, value as i64)
    }
}
