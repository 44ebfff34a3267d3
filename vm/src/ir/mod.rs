//! The IR: three-address code with static types.
//!
//! A [`Function`] is a list of blocks over registers of one type each. Front ends write no
//! reference counting; it is added when the module is linked.

mod builder;
pub(crate) mod cell;
pub(crate) mod eval;
pub(crate) mod liveness;
mod numbering;
mod op;
pub(crate) mod span;
pub(crate) mod text;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use builder::Builder;
pub(crate) use cell::{Cell, Tag};
pub(crate) use numbering::Numbering;
pub(crate) use op::Signature;
pub use op::{Arithmetic, Failure, Op, Reader, Relation, Style};
pub(crate) use span::Span;

/// How many instructions a module may have. It keeps the compiler within a few gigabytes.
pub const MAX_INSTRUCTIONS: usize = 8_000_000;

/// Code and data to add to an [`Image`](crate::image::Image). Its ids continue those of the image.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub(crate) first: Counts,
    pub(crate) globals: Vec<Global>,
    pub(crate) functions: Vec<Function>,
    pub(crate) literals: Vec<Box<[u8]>>,
    pub(crate) inlined: Vec<InlinedCall>,
    instructions: usize,
    /// So that equal texts are equal constants.
    texts: FxHashMap<Box<[u8]>, Cell>,
}

/// How many of each thing an image holds, which is also the next free id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub globals: usize,
    pub functions: usize,
    pub literals: usize,
    pub inlined: usize,
}

impl Module {
    /// Adds a global that starts as zero, or empty.
    pub fn add_global(&mut self, name: &str, ty: Type) -> GlobalId {
        self.globals.push(Global { name: name.to_owned(), ty });
        GlobalId((self.first.globals + self.globals.len() - 1) as u32)
    }

    /// Reserves an id, so that calls can be built before the function is.
    pub fn declare_function(&mut self) -> FunctionId {
        self.functions.push(Function::default());
        FunctionId((self.first.functions + self.functions.len() - 1) as u32)
    }

    /// Gives the body of a function that this module declared.
    pub fn define_function(&mut self, id: FunctionId, function: Function) {
        self.instructions += function.instrs().count();
        if !self.is_too_large() {
            self.functions[id.index() - self.first.functions] = function;
        }
    }

    /// Whether it was given more than [`MAX_INSTRUCTIONS`]. Then it is incomplete, and cannot be linked.
    pub fn is_too_large(&self) -> bool {
        self.instructions > MAX_INSTRUCTIONS
    }

    /// A constant of type [`Type::Text`].
    pub fn add_text(&mut self, bytes: &[u8]) -> Cell {
        text::short_text(bytes).unwrap_or_else(|| {
            *self.texts.entry(bytes.into()).or_insert_with(|| {
                self.literals.push(bytes.into());
                text::literal_text(self.first.literals + self.literals.len() - 1)
            })
        })
    }

    /// A fault for [`Op::Require`] and [`Op::Fail`]. `{0}` and `{1}` stand for their operands.
    pub fn add_failure(&mut self, message: &str, status: Option<u8>) -> Failure {
        Failure { message: self.add_text(message.as_bytes()).low(), status }
    }

    /// The position in `functions` of a function that belongs to this module.
    pub(crate) fn position(&self, id: FunctionId) -> Option<usize> {
        id.index().checked_sub(self.first.functions)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Global {
    pub name: String,
    pub ty: Type,
}

/// A function, as [`Builder`] makes it.
#[derive(Clone, Debug, Default)]
pub struct Function {
    pub(crate) kind: FunctionKind,
    /// The parameters are the first registers.
    pub(crate) parameters: usize,
    pub(crate) result: Option<Type>,
    pub(crate) registers: Vec<Register>,
    /// Execution starts in the first block, and nothing jumps to it.
    pub(crate) blocks: Vec<Block>,
    /// Whether a call of this function can lead to recursion.
    pub(crate) may_recurse: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum FunctionKind {
    /// Where a run starts. It has no caller, ends in [`Op::Halt`] and stays out of call traces.
    #[default]
    EntryPoint,
    /// A function that others call.
    Named(String),
}

/// Instructions, of which the last and no other is a terminator.
pub(crate) type Block = Vec<Instr>;

impl Function {
    pub(crate) fn is_entry_point(&self) -> bool {
        self.kind == FunctionKind::EntryPoint
    }

    /// The name to show for it. An entry point shows none.
    pub(crate) fn name(&self) -> &str {
        match &self.kind {
            FunctionKind::EntryPoint => "",
            FunctionKind::Named(name) => name,
        }
    }

    pub(crate) fn signature(&self) -> Signature {
        let parameters = &self.registers[..self.parameters];
        let args = parameters.iter().map(|parameter| parameter.ty).collect();
        Signature { args, result: self.result }
    }

    pub(crate) fn add_register(&mut self, ty: Type) -> Reg {
        self.registers.push(Register { ty, name: None, borrowed: false });
        Reg(self.registers.len() as u32 - 1)
    }

    pub(crate) fn add_block(&mut self, block: Block) -> Label {
        self.blocks.push(block);
        Label(self.blocks.len() as u32 - 1)
    }

    pub(crate) fn instrs(&self) -> impl Iterator<Item = &Instr> {
        self.blocks.iter().flatten()
    }

    pub(crate) fn successors(&self, block: usize) -> SmallVec<[Label; 2]> {
        self.blocks[block].last().map(|exit| exit.op.targets()).unwrap_or_default()
    }

    pub(crate) fn predecessors(&self) -> Vec<SmallVec<[Label; 2]>> {
        let mut predecessors = vec![SmallVec::new(); self.blocks.len()];
        for block in 0..self.blocks.len() {
            for successor in self.successors(block) {
                predecessors[successor.index()].push(Label(block as u32));
            }
        }
        predecessors
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Register {
    pub ty: Type,
    /// The source variable that it holds, if any.
    pub name: Option<Box<str>>,
    /// Holds references that a caller keeps alive, so they are not counted.
    pub borrowed: bool,
}

/// The static type of a register, a global or an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// 32 bits, wrapping. Truth values and bytes are ints too.
    Int,
    /// IEEE binary32.
    Float,
    /// 64 bits, wrapping.
    Long,
    /// IEEE binary64.
    Double,
    /// An immutable chain of heap cells.
    List,
    /// A mutable holder of a list, for lists that change under several names.
    Box,
    /// A heap block of elements, with a length.
    Array,
    /// Immutable bytes.
    Text,
}

impl Type {
    /// Whether values of this type are counted references.
    pub fn is_reference(self) -> bool {
        matches!(self, Self::List | Self::Box | Self::Array | Self::Text)
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Long)
    }

    /// Zero, or the empty value.
    pub fn zero(self) -> Cell {
        if self == Self::Float { Cell::float(0.0) } else { Cell::ZERO }
    }
}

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
        self.dest = self.defined().map(|reg| map(reg).into()).or(self.dest);
        for arg in &mut self.args {
            *arg = arg.reg().map_or(*arg, |reg| map(reg).into());
        }
    }

    /// The register that it writes.
    pub fn defined(&self) -> Option<Reg> {
        self.dest.and_then(|place| Operand::from(place).reg())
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

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A register of a function; after linking, a slot of its frame.
    Reg,
    /// A block of a function; after linking, the position of an instruction.
    Label,
    /// A global of an image.
    GlobalId,
    /// A function of an image.
    FunctionId,
    /// A call that inlining removed.
    InlineId,
}
