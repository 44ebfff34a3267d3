//! Builds a [`Function`] one instruction at a time.
//!
//! A front end asks for labels, jumps to them and places them, as it would in assembly. The builder
//! cuts that stream into blocks.

use super::{
    Function, FunctionKind, Instr, Label, MAX_INSTRUCTIONS, Op, Operand, Place, Reg, Relation,
    Site, Type,
};
use crate::ir::Span;

/// What [`Builder::span`] holds while there is no source. No token is empty, so none has this span.
const NO_SOURCE: Span = Span { start: 0, end: 0 };

/// A function under construction. Blocks are laid out in the order they are placed, and
/// instructions that nothing can reach are dropped.
#[derive(Debug)]
pub struct Builder {
    function: Function,
    /// Where instructions go; `None` after a terminator.
    current: Option<Label>,
    /// The instructions so far of the current block. They move there when it ends, so that a
    /// block is allocated once and at its exact size, which halves the memory of short ones.
    pending: Vec<Instr>,
    /// The blocks that have been placed, in order.
    layout: Vec<Label>,
    /// For each block, whether any instruction so far jumps to it.
    is_targeted: Vec<bool>,
    instructions: usize,
    /// The source of the instructions that are emitted next. The default span stands for none:
    /// see [`Self::clear_source`].
    pub span: Span,
}

impl Builder {
    /// Starts a function. An empty name makes it an [entry point](Self::entry_point).
    pub fn new(name: &str, result: Option<Type>, span: Span) -> Self {
        let mut builder = Self::entry_point(result);
        if !name.is_empty() {
            builder.function.kind = FunctionKind::Named(name.to_owned());
        }
        builder.span = span;
        builder
    }

    /// Starts a function that no part of the source stands for, such as a helper of the compiler.
    pub fn without_source(name: &str, result: Option<Type>) -> Self {
        Self::new(name, result, NO_SOURCE)
    }

    /// Starts the code where a run begins. It has no caller, and ends in [`Op::Halt`]. Its
    /// instructions have no source until [`Self::span`] is set.
    pub fn entry_point(result: Option<Type>) -> Self {
        // A short function fits in this, so its tables never have to grow.
        const ROOM: usize = 10;
        let function = Function {
            kind: FunctionKind::EntryPoint,
            result,
            blocks: Vec::with_capacity(ROOM),
            ..Function::default()
        };
        let mut builder = Self {
            function,
            current: None,
            pending: Vec::with_capacity(ROOM),
            layout: Vec::with_capacity(ROOM),
            is_targeted: Vec::with_capacity(ROOM),
            instructions: 0,
            span: NO_SOURCE,
        };
        let first = builder.label();
        builder.current = Some(first);
        builder.layout.push(first);
        builder
    }

    /// Says that the instructions that follow have no source, until [`Self::span`] is set again.
    /// The debugger does not stop at them, and call traces leave them out.
    pub fn clear_source(&mut self) {
        self.span = NO_SOURCE;
    }

    /// Adds a parameter. Parameters come before all other registers.
    pub fn parameter(&mut self, name: &str, ty: Type) -> Reg {
        assert_eq!(self.function.parameters, self.function.registers.len());
        self.function.parameters += 1;
        self.variable(name, ty)
    }

    /// Adds a register for a variable of the source, which listings and the debugger name.
    pub fn variable(&mut self, name: &str, ty: Type) -> Reg {
        let reg = self.temporary(ty);
        self.function.registers[reg.index()].name = Some(name.into());
        reg
    }

    /// Adds a register without a name.
    pub fn temporary(&mut self, ty: Type) -> Reg {
        self.function.add_register(ty)
    }

    /// Whether the operand is a variable, which later code might change.
    pub fn is_variable(&self, operand: Operand) -> bool {
        match operand {
            Operand::Reg(reg) => self.function.registers[reg.index()].name.is_some(),
            Operand::Global(_) => true,
            Operand::Const(_) => false,
        }
    }

    /// Makes a label, to jump to at once and to [place](Self::place) later.
    pub fn label(&mut self) -> Label {
        self.is_targeted.push(false);
        self.function.add_block(Vec::new())
    }

    /// Goes on in the block `label`; the current block falls into it.
    pub fn place(&mut self, label: Label) {
        self.jump(label);
        // The jump is left out of a function that has grown too large.
        self.end_block();
        if self.is_targeted[label.index()] {
            self.current = Some(label);
            self.layout.push(label);
        }
    }

    /// Emits an operation whose result goes to a new temporary.
    pub fn compute(&mut self, op: Op, ty: Type, args: &[Operand]) -> Operand {
        let result = op.signature(ty).result.expect("the operation has a result");
        let dest = self.temporary(result);
        self.push(op, ty, Some(dest.into()), args);
        dest.into()
    }

    /// Emits an operation that has no result, or whose result is not wanted.
    pub fn perform(&mut self, op: Op, ty: Type, args: &[Operand]) {
        self.push(op, ty, None, args);
    }

    /// Copies `value` to `dest`.
    pub fn copy(&mut self, ty: Type, dest: impl Into<Place>, value: Operand) {
        self.push(Op::Move, ty, Some(dest.into()), &[value]);
    }

    /// Like [`Self::copy`] for the last use of `value`. If that is a temporary which was just
    /// computed, it is computed into `dest` instead.
    pub fn assign(&mut self, ty: Type, dest: impl Into<Place>, value: Operand) {
        let dest = dest.into();
        if !self.is_variable(value)
            && let Some(last) = self.pending.last_mut()
            && last.writes(value)
            && last.op.can_write(dest)
        {
            last.dest = Some(dest);
        } else {
            self.copy(ty, dest, value);
        }
    }

    pub fn jump(&mut self, target: Label) {
        self.perform(Op::Jump(target), Type::Int, &[]);
    }

    /// Goes to `then` if the relation holds between the two operands, else to `otherwise`.
    pub fn branch(
        &mut self,
        relation: Relation,
        ty: Type,
        args: [Operand; 2],
        then: Label,
        otherwise: Label,
    ) {
        self.perform(Op::Branch { relation, then, otherwise }, ty, &args);
    }

    pub fn finish(mut self) -> Function {
        self.end_block();
        self.function.reorder_blocks(&self.layout);
        self.function
    }

    fn push(&mut self, op: Op, ty: Type, dest: Option<Place>, args: &[Operand]) {
        if self.current.is_none() || self.instructions > MAX_INSTRUCTIONS {
            return;
        }
        self.instructions += 1;
        let span = if self.span == NO_SOURCE { None } else { Some(self.span) };
        let site = Site { span, inlined: None };
        self.pending.push(Instr::new(op, ty, dest, args, site));
        for target in op.targets() {
            self.is_targeted[target.index()] = true;
        }
        if op.is_terminator() {
            self.end_block();
        }
    }

    fn end_block(&mut self) {
        let Some(label) = self.current.take() else { return };
        let block = &mut self.function.blocks[label.index()];
        block.reserve_exact(self.pending.len());
        block.append(&mut self.pending);
    }
}
