//! An instruction: an operation, its operands, its destination and its place in the source.

use smallvec::SmallVec;

use super::{Cell, FunctionId, GlobalId, InlineId, Label, Op, Reg, Span, Type};

/// `dest = op.ty args`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Instr {
    pub op: Op,
    /// The `T` in the description of `op`.
    pub ty: Type,
    pub dest: Option<Place>,
    pub args: SmallVec<[Operand; 2]>,
    pub site: Site,
}

impl Instr {
    pub fn new(op: Op, ty: Type, dest: Option<Place>, args: &[Operand], site: Site) -> Self {
        Self { op, ty, dest, args: SmallVec::from_slice(args), site }
    }

    pub fn copy(ty: Type, dest: impl Into<Place>, value: impl Into<Operand>, site: Site) -> Self {
        Self::new(Op::Move, ty, Some(dest.into()), &[value.into()], site)
    }

    pub fn jump(target: Label, site: Site) -> Self {
        Self::new(Op::Jump(target), Type::Int, None, &[], site)
    }

    /// Renames each register that it writes or reads.
    pub fn rename(&mut self, mut map: impl FnMut(Reg) -> Reg) {
        if let Some(Place::Reg(reg)) = &mut self.dest {
            *reg = map(*reg);
        }
        for arg in &mut self.args {
            if let Operand::Reg(reg) = arg {
                *reg = map(*reg);
            }
        }
    }

    /// The register that it writes.
    pub fn defined(&self) -> Option<Reg> {
        if let Some(Place::Reg(reg)) = self.dest { Some(reg) } else { None }
    }

    /// Whether its result goes to the register or the global that `operand` reads.
    pub fn writes(&self, operand: Operand) -> bool {
        self.dest.map(Operand::from) == Some(operand)
    }

    pub fn is_call(&self) -> bool {
        matches!(self.op, Op::Call(_))
    }

    /// The registers that it reads.
    pub fn used(&self) -> impl Iterator<Item = Reg> + '_ {
        self.args.iter().filter_map(|arg| arg.reg())
    }
}

/// Where an instruction came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Site {
    /// `None` for bookkeeping that no part of the source stands for.
    pub span: Option<Span>,
    /// The call that this instruction was inlined from.
    pub inlined: Option<InlineId>,
}

/// A call that inlining removed. Call traces still show it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InlinedCall {
    pub callee: FunctionId,
    pub site: Site,
}

/// Somewhere a result can go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Reg(Reg),
    Global(GlobalId),
}

/// Something an instruction can read. The instruction gives a constant its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Reg(Reg),
    Global(GlobalId),
    Const(Cell),
}

impl Operand {
    /// The int or long 0, and the empty list, array or text.
    pub const ZERO: Self = Self::Const(Cell::ZERO);

    pub const fn int(value: i32) -> Self {
        Self::Const(Cell::int(value))
    }

    pub(crate) fn reg(self) -> Option<Reg> {
        if let Self::Reg(reg) = self { Some(reg) } else { None }
    }

    pub(crate) fn constant(self) -> Option<Cell> {
        if let Self::Const(cell) = self { Some(cell) } else { None }
    }
}

impl From<Reg> for Place {
    fn from(reg: Reg) -> Self {
        Self::Reg(reg)
    }
}

impl From<Reg> for Operand {
    fn from(reg: Reg) -> Self {
        Self::Reg(reg)
    }
}

impl From<Cell> for Operand {
    fn from(cell: Cell) -> Self {
        Self::Const(cell)
    }
}

impl From<Place> for Operand {
    fn from(place: Place) -> Self {
        match place {
            Place::Reg(reg) => Self::Reg(reg),
            Place::Global(global) => Self::Global(global),
        }
    }
}
