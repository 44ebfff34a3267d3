//! Handlers for TAC statements whose types are known only at run time.
//!
//! Each checks the tags of its operands, and covers the cases that raise no warning.

use super::actions::{Defer, Jump, Known, Test, actions, arithmetic, relation};
use super::choose::choose;
use super::operands::{Constant, Global, Local, Source, Target};
use super::{Action, Cpu, Handler, Packed, handler};
use crate::formats::tac::statement::{Access, General, Opcode, Operand};
use crate::image::Image;
use crate::ir::eval::Number;
use crate::ir::{Arithmetic, Cell, Relation, Tag};
use crate::runtime::Link;
use crate::runtime::memory::HEAP_BASE;

const INT: u32 = Tag::Int as u32;
const FLOAT: u32 = Tag::Float as u32;
const ADDR: u32 = Tag::Addr as u32;

/// A kind of operand that may not exist.
pub(super) trait Fetch {
    unsafe fn fetch(cpu: &mut Cpu, field: u64) -> Option<Cell>;
}

/// A kind of destination that may not exist, or may refuse a value of another type.
pub(super) trait Store {
    unsafe fn store(cpu: &mut Cpu, field: u32, value: Cell) -> Option<()>;
}

/// `#n`; the field is `n`.
pub(super) struct Parameter;

impl<S: Source> Fetch for S {
    #[inline(always)]
    unsafe fn fetch(cpu: &mut Cpu, field: u64) -> Option<Cell> {
        Some(unsafe { S::read(cpu, field) })
    }
}

impl Fetch for Parameter {
    #[inline(always)]
    unsafe fn fetch(cpu: &mut Cpu, field: u64) -> Option<Cell> {
        cpu.core.state.stack.cells.get(cpu.core.state.stack.frame_start + field as usize).copied()
    }
}

impl Store for Local {
    #[inline(always)]
    unsafe fn store(cpu: &mut Cpu, field: u32, value: Cell) -> Option<()> {
        unsafe { *Self::cell(cpu, field.into()) = value };
        Some(())
    }
}

impl Store for Global {
    #[inline(always)]
    unsafe fn store(cpu: &mut Cpu, field: u32, value: Cell) -> Option<()> {
        store_fixed(unsafe { &mut *Self::cell(cpu, field.into()) }, value)
    }
}

impl Store for Parameter {
    #[inline(always)]
    unsafe fn store(cpu: &mut Cpu, field: u32, value: Cell) -> Option<()> {
        let stack = &mut cpu.core.state.stack;
        store_fixed(stack.cells.get_mut(stack.frame_start + field as usize)?, value)
    }
}

#[inline(always)]
fn store_fixed(cell: &mut Cell, value: Cell) -> Option<()> {
    (cell.high() == value.high()).then(|| *cell = value)
}

#[inline(always)]
unsafe fn finish<D: Store>(cpu: &mut Cpu, value: Cell) -> Option<()> {
    unsafe { D::store(cpu, cpu.slot().dest, value)? };
    cpu.next()
}

#[inline(always)]
fn address(pointer: Cell, index: Cell) -> Option<u32> {
    (pointer.high() == ADDR && index.high() == INT).then(|| pointer.low().wrapping_add(index.low()))
}

/// A function of one tagged value.
pub(super) trait Function {
    fn apply(value: Cell) -> Option<Cell>;
}

macro_rules! functions {
    ($($name:ident |$value:ident| $body:expr;)*) => {$(
        pub(super) struct $name;

        impl Function for $name {
            #[inline(always)]
            fn apply($value: Cell) -> Option<Cell> {
                $body
            }
        }
    )*};
}

functions! {
    Same |value| Some(value);
    Minus |value| match value.high() {
        INT => Some(value.as_int().negate().to_cell()),
        FLOAT => Some(value.as_float().negate().to_cell()),
        _ => None,
    };
    Not |value| (value.high() != FLOAT).then(|| Cell::halves(value.high(), (value.low() == 0).into()));
    IntToFloat |value| (value.high() == INT).then(|| value.to(Tag::Float));
    IntToChar |value| (value.high() == INT).then(|| value.to(Tag::Char));
    FloatToInt |value| (value.high() == FLOAT).then(|| value.to(Tag::Int));
}

/// A new frame is cleared this many slots at a time, which is quicker than calling `memset`.
const CLEARED_AT_ONCE: usize = 4;

actions! {
    Nothing<> |cpu, _| { cpu.next() }
    Unary<F: Function, D: Store, A: Fetch> |cpu, slot| {
        let result = F::apply(A::fetch(cpu, slot.a)?)?;
        finish::<D>(cpu, result)
    }
    Binary<O: Known<Arithmetic>, D: Store, A: Fetch, B: Fetch> |cpu, slot| {
        use Arithmetic::{Add, Div, Mul, Rem, Sub};
        let (a, b) = (A::fetch(cpu, slot.a)?, B::fetch(cpu, slot.b)?);
        let result = if a.high() | b.high() == INT {
            let may_overflow = matches!(O::VALUE, Div | Rem) && b.as_int() == -1;
            a.as_int().apply(O::VALUE, b.as_int()).filter(|_| !may_overflow)?.to_cell()
        } else if matches!(O::VALUE, Add | Sub | Mul | Div) && (a.high(), b.high()) == (FLOAT, FLOAT) {
            a.as_float().apply(O::VALUE, b.as_float())?.to_cell()
        } else {
            return None;
        };
        finish::<D>(cpu, result)
    }
    Compare<T: Test, D: Store, A: Fetch, B: Fetch> |cpu, slot| {
        let (a, b) = (A::fetch(cpu, slot.a)?, B::fetch(cpu, slot.b)?);
        let result = match a.high() {
            tag if tag != b.high() => return None,
            FLOAT => Cell::float(T::passes(a.as_float(), b.as_float()).into()),
            tag => Cell::halves(tag, T::passes(a.as_int(), b.as_int()).into()),
        };
        finish::<D>(cpu, result)
    }
    /// `and` or `or`, as the same operation on bits, for ints that are 0 or 1.
    Logic<O: Known<Arithmetic>, D: Store, A: Fetch, B: Fetch> |cpu, slot| {
        let (a, b) = (A::fetch(cpu, slot.a)?, B::fetch(cpu, slot.b)?);
        let result = a.as_int().apply(O::VALUE, b.as_int()).filter(|_| a.0 | b.0 <= 1)?;
        finish::<D>(cpu, result.to_cell())
    }

    Load<D: Store, A: Fetch, B: Fetch> |cpu, slot| {
        let address = address(A::fetch(cpu, slot.a)?, B::fetch(cpu, slot.b)?)?;
        let value = *cpu.core.state.cell(address)?;
        finish::<D>(cpu, value)
    }
    /// The pointer is in field `dest`, the value in `a` and the index in `b`.
    Save<D: Fetch, A: Fetch, B: Fetch> |cpu, slot| {
        let address = address(D::fetch(cpu, slot.dest.into())?, B::fetch(cpu, slot.b)?)?;
        let value = A::fetch(cpu, slot.a)?;
        let cell = cpu.core.state.cell_mut(address)?;
        if address >= HEAP_BASE { *cell = value } else { store_fixed(cell, value)? }
        cpu.next()
    }
    Allocate<A: Fetch> |cpu, slot| {
        let size = usize::try_from(A::fetch(cpu, slot.a)?.0).ok()?;
        let address = cpu.core.state.heap.allocate_if_spare(size)?;
        finish::<Local>(cpu, Cell::addr(address))
    }
    Free<A: Fetch> |cpu, slot| {
        let address = address(A::fetch(cpu, slot.a)?, Cell::ZERO)?;
        cpu.core.state.heap.free_if_small(address)?;
        cpu.core.state.history.has_freed = true;
        cpu.next()
    }

    BranchIf<T: Test, A: Fetch> |cpu, slot| {
        let is_true = A::fetch(cpu, slot.a)?.is_true();
        cpu.branch(T::passes(is_true, false))
    }
    Push<A: Fetch> |cpu, slot| {
        let value = A::fetch(cpu, slot.a)?;
        let stack = &mut cpu.core.state.stack.cells;
        (stack.len() < stack.capacity()).then(|| stack.push(value))?;
        cpu.next()
    }
    Pop<D: Store> |cpu, _| {
        finish::<D>(cpu, *cpu.core.state.stack.cells.last()?)?;
        cpu.core.state.stack.cells.pop().map(drop)
    }
    /// `a` is the link, `b` is where the callee's frame ends, and `dest` counts the arguments.
    Call<> |cpu, slot| {
        let frame_start = cpu.core.state.stack.cells.len().checked_sub(slot.dest as usize)?;
        let link = Cell(slot.a);
        cpu.enter(link, slot.b as u32)?;
        *cpu.frame.sub(2) = Cell(std::mem::replace(&mut cpu.core.state.stack.frame_start, frame_start) as u64);
        let mut cleared = 0;
        while cleared < (slot.b as u32 - Link::from_cell(link).window) as usize {
            (0..CLEARED_AT_ONCE).for_each(|slot| cpu.frame.add(cleared + slot).write_volatile(Cell::ZERO));
            cleared += CLEARED_AT_ONCE;
        }
        cpu.branch(true)
    }
    /// `dest` is 1 if there is a value.
    Return<A: Fetch> |cpu, slot| {
        let value = A::fetch(cpu, slot.a)?;
        let is_root = cpu.frame.addr() == cpu.core.state.registers.as_ptr().addr();
        let stack = &mut cpu.core.state.stack;
        if is_root || stack.cells.len() == stack.cells.capacity() {
            return None;
        }
        stack.cells.truncate(stack.frame_start);
        if slot.dest == 1 && stack.cells.len() < stack.cells.capacity() {
            stack.cells.push(value);
        }
        stack.frame_start = (*cpu.frame.sub(2)).0 as usize;
        cpu.leave()
    }
}

#[derive(Clone, Copy)]
struct Encoded {
    kind: Kind,
    field: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Local,
    Global,
    Parameter,
    Constant,
}

fn encode(operand: Operand) -> Option<Encoded> {
    let (kind, field) = match operand {
        Operand::Temporary { slot, .. } => (Kind::Local, slot?.0.into()),
        Operand::Variable(address) => (Kind::Global, address.into()),
        Operand::Parameter(number) => (Kind::Parameter, number.into()),
        Operand::Constant(cell) => (Kind::Constant, cell.0),
        Operand::Register(_) => return None,
    };
    Some(Encoded { kind, field })
}

/// The slot for the statement at `pc`; `None` if it is always left to `step`.
pub(super) fn slot(image: &Image, pc: usize) -> Option<Packed> {
    let unit = image.tac()?;
    let statement = &unit.statements[pc];
    let operand = |position| {
        encode(statement.operands.get(position).copied().unwrap_or(Operand::Constant(Cell::ZERO)))
    };
    let (first, a, b) = (operand(0)?, operand(1)?, operand(2)?);
    let mut slot = Packed {
        handler: choose!(=> Defer),
        a: a.field,
        b: b.field,
        dest: first.field as u32,
        c: 0,
    };
    if statement.opcode.has_target() {
        let target = statement.target(unit).filter(|_| Cell(first.field).tag() == Tag::Addr)?;
        slot.c = super::distance(pc, target);
    }

    macro_rules! unary {
        ($function:ty, $source:expr) => { choose!(D = store(first), A = fetch($source) => Unary<$function, D, A>) };
    }
    macro_rules! binary {
        ($action:ty) => { choose!(D = store(first), A = fetch(a), B = fetch(b) => $action) };
        ($op:expr; $($name:ident)*) => { match $op { $(Arithmetic::$name => binary!(Binary<arithmetic::$name, D, A, B>),)* } };
    }
    slot.handler = match statement.opcode {
        Opcode::General(General::Arithmetic(op)) | Opcode::Integer(Some(op)) => {
            binary!(op; Add Sub Mul Div Rem And Or Xor Shl Shr)
        }
        Opcode::General(General::Compare(Relation::Eq)) => binary!(Compare<relation::Eq, D, A, B>),
        Opcode::General(General::Compare(Relation::Lt)) => binary!(Compare<relation::Lt, D, A, B>),
        Opcode::General(General::Compare(Relation::Le)) => binary!(Compare<relation::Le, D, A, B>),
        Opcode::General(General::And) => binary!(Logic<arithmetic::And, D, A, B>),
        Opcode::General(General::Or) => binary!(Logic<arithmetic::Or, D, A, B>),
        Opcode::General(General::Minus) => unary!(Minus, a),
        Opcode::General(General::Not) => unary!(Not, a),
        Opcode::Cast { from: Tag::Int, to: Tag::Float } => unary!(IntToFloat, a),
        Opcode::Cast { from: Tag::Int, to: Tag::Char } => unary!(IntToChar, a),
        Opcode::Cast { from: Tag::Float, to: Tag::Int } => unary!(FloatToInt, a),

        Opcode::Move { to: Access::Value, from: Access::Value } => unary!(Same, a),
        Opcode::Move { to: Access::Value, from: Access::Address } if a.kind == Kind::Global => {
            slot.a = Cell::addr(a.field as u32).0;
            choose!(D = store(first) => Unary<Same, D, Constant>)
        }
        Opcode::Move { to: Access::Value, from: Access::Dereference | Access::Index } => {
            binary!(Load<D, A, B>)
        }
        Opcode::Move { from: Access::Value, .. } => {
            choose!(D = store(first), A = fetch(a), B = fetch(b) => Save<D, A, B>)
        }
        Opcode::Mema
            if first.kind == Kind::Local && statement.operands[0] != statement.operands[1] =>
        {
            choose!(A = fetch(a) => Allocate<A>)
        }
        Opcode::Memf | Opcode::Push | Opcode::Param | Opcode::Return => {
            (slot.a, slot.dest) = (first.field, statement.operands.len() as u32);
            match statement.opcode {
                Opcode::Memf => choose!(A = fetch(first) => Free<A>),
                Opcode::Return => choose!(A = fetch(first) => Return<A>),
                _ => choose!(A = fetch(first) => Push<A>),
            }
        }
        Opcode::Pop if first.kind != Kind::Parameter => choose!(D = store(first) => Pop<D>),

        Opcode::Nop => choose!(=> Nothing),
        Opcode::Jump => choose!(=> Jump),
        Opcode::Branch { when: true } => choose!(A = fetch(a) => BranchIf<relation::Ne, A>),
        Opcode::Branch { when: false } => choose!(A = fetch(a) => BranchIf<relation::Eq, A>),
        Opcode::Call => {
            let (window, callee) = (image.owner(pc).window(), image.owner(statement.target(unit)?));
            slot.a = Link { return_pc: pc as u32 + 1, window }.to_cell().0;
            slot.b = (window + callee.frame_size.next_multiple_of(CLEARED_AT_ONCE as u32)).into();
            slot.dest = a.field as u32;
            choose!(=> Call)
        }
        _ => return None,
    };
    Some(slot)
}
