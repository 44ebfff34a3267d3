//! Packs one typed instruction: chooses its handler, and encodes its operands for that.
//!
//! As a rule the first two operands go into the fields `a` and `b`, and a jump's distance into
//! `c`. An instruction that has no handler of its own gets `Defer`, which leaves it to `step`.

mod condition;

use std::mem::swap;

use super::actions::*;
use super::checked_select;
use super::choose::choose;
use super::cpu::{self, Handler, Packed, handler};
use super::known::{arithmetic, readers, types};
use super::operands::{Constant, Global, Local, Previous};
use super::reciprocal::Reciprocal;
use crate::image::{Image, Routine};
use crate::ir::eval::{self, with_number};
use crate::ir::{Arithmetic, Cell, Instr, Label, Op, Operand, Place, Reader, Type};
use crate::runtime::Link;

/// Packs the instruction at `pc`. `at_hand` is the place that the one before has always just
/// written when this one runs, if there is such a place.
pub(super) fn pack(image: &Image, pc: usize, at_hand: Option<Place>) -> Packed {
    Selector { image, pc, instr: &image.code[pc], at_hand }.pack()
}

/// The field of [`cpu::Last`] that carries values of a type.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lane {
    Cell,
    Float,
    Double,
}

fn lane(ty: Type) -> Lane {
    match ty {
        Type::Float => Lane::Float,
        Type::Double => Lane::Double,
        _ => Lane::Cell,
    }
}

fn result_lane(instr: &Instr) -> Lane {
    instr.op.signature(instr.ty).result.map_or(Lane::Cell, lane)
}

/// An operand's kind, and its encoding in a field.
#[derive(Clone, Copy)]
struct Encoded {
    kind: Kind,
    field: u64,
}

/// In the order that the operands of a symmetric operation are put in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Kind {
    Previous,
    Local,
    Global,
    Constant,
}

struct Selector<'a> {
    image: &'a Image,
    pc: usize,
    instr: &'a Instr,
    /// The place whose value is in [`cpu::Last`] whenever this instruction runs.
    at_hand: Option<Place>,
}

impl Selector<'_> {
    fn pack(&self) -> Packed {
        let ty = self.instr.ty;
        let dest = self.dest();
        let a = self.operand(0);
        let b = self.operand(1);
        let mut packed = Packed {
            handler: choose!(=> Defer),
            a: a.field,
            b: b.field,
            dest: dest.field as u32,
            c: 0,
        };
        match self.instr.op {
            Op::Checked => return checked_select::pack(self.image, self.pc).unwrap_or(packed),
            Op::Arithmetic(op) => return self.pack_arithmetic(op, packed),
            Op::Compare(relation) | Op::Require(relation, _) | Op::Branch { relation, .. } => {
                return self.pack_test(relation, packed);
            }
            Op::Call(callee) => return self.pack_call(self.image.routine(callee), packed),
            Op::Jump(target) => {
                packed.c = self.distance(target);
                packed.handler = choose!(=> Jump);
            }
            // These two have three operands. A reference is 32 bits even as a constant, so it is
            // the one that goes into the narrow field.
            Op::SetElement if !ty.is_reference() => {
                let value = self.operand(2);
                packed.a = value.field;
                packed.c = a.field as u32;
                packed.handler = choose!(
                    W = word(ty), A = source(value), B = source(b), C = source(a) => SetElement<W, A, B, C>
                );
            }
            Op::Substring if dest.kind == Kind::Local => {
                let end = self.operand(2);
                packed.a = b.field;
                packed.b = end.field;
                packed.c = a.field as u32;
                packed.handler = choose!(A = source(b), B = source(end), C = source(a) => Substring<Local, A, B, C>);
            }
            op => packed.handler = plain_handler(op, ty, dest, a, b),
        }
        packed
    }

    fn pack_arithmetic(&self, mut op: Arithmetic, mut packed: Packed) -> Packed {
        let ty = self.instr.ty;
        let dest = self.dest();
        let mut a = self.operand(0);
        let mut b = self.operand(1);

        let divides_ints = ty == Type::Int && matches!(op, Arithmetic::Div | Arithmetic::Rem);
        let divisor = b.field as i32;
        if divides_ints && b.kind == Kind::Constant && divisor >= 2 {
            packed.b = Reciprocal::of(divisor).0;
            packed.c = divisor as u32;
            packed.handler = choose!(
                O = one_of(op; Arithmetic::Div => arithmetic::Div, _ => arithmetic::Rem),
                D = target(dest), A = source(a) => ByConstant<O, D, A>
            );
            return packed;
        }

        // Fewer forms of the same arithmetic mean fewer pairs to fuse.
        if op == Arithmetic::Sub && ty.is_integer() && b.kind == Kind::Constant {
            op = Arithmetic::Add;
            b.field = eval::negate(ty, Cell(b.field)).0;
        } else if self.commutes(op) && b.kind < a.kind {
            swap(&mut a, &mut b);
        }
        packed.a = a.field;
        packed.b = b.field;
        packed.handler = binary(op, ty, dest, a, b);
        packed
    }

    /// Whether no program can tell if the operands of `op` are exchanged.
    fn commutes(&self, op: Arithmetic) -> bool {
        // Of two NaNs, the order decides which comes out. Only a compiled float is printed
        // without its sign, and so hides that.
        let ty = self.instr.ty;
        let hides_order = ty.is_integer() || (ty == Type::Float && !self.image.is_loaded());
        hides_order && matches!(op, Arithmetic::Add | Arithmetic::Mul)
    }

    fn pack_call(&self, callee: &Routine, mut packed: Packed) -> Packed {
        let window = self.image.owner(self.pc).window();
        packed.a = Link { return_pc: self.pc as u32 + 1, window }.to_cell().0;
        packed.b = (window + callee.frame_size).into();
        packed.c = cpu::distance(self.pc, callee.code.start);
        if self.instr.dest.is_none() {
            // The result is dropped into the link, which is spent by then.
            packed.dest = window - 1;
        }
        packed.handler = choose!(=> Call);
        packed
    }

    /// An operand that the instruction does not have is the constant zero.
    fn operand(&self, position: usize) -> Encoded {
        let operand = self.instr.args.get(position).copied().unwrap_or(Operand::ZERO);
        if self.is_at_hand(operand, position) {
            return Encoded { kind: Kind::Previous, field: 0 };
        }
        encode(operand)
    }

    /// Whether an operand is the previous result, and is in the lane where a handler would look.
    fn is_at_hand(&self, operand: Operand, position: usize) -> bool {
        if self.at_hand.map(Operand::from) != Some(operand) {
            return false;
        }
        let types = self.instr.op.signature(self.instr.ty).args;
        let carried_in = result_lane(&self.image.code[self.pc - 1]);
        types.get(position).is_some_and(|&ty| lane(ty) == carried_in)
    }

    fn dest(&self) -> Encoded {
        encode(self.instr.dest.map_or(Operand::ZERO, Operand::from))
    }

    fn distance(&self, target: Label) -> u32 {
        cpu::distance(self.pc, target.index())
    }
}

fn encode(operand: Operand) -> Encoded {
    match operand {
        Operand::Reg(reg) => Encoded { kind: Kind::Local, field: reg.0.into() },
        Operand::Global(global) => Encoded { kind: Kind::Global, field: global.0.into() },
        Operand::Const(cell) => Encoded { kind: Kind::Constant, field: cell.0 },
    }
}

/// The handler of an instruction whose operands go into the fields just as they are.
fn plain_handler(op: Op, ty: Type, dest: Encoded, a: Encoded, b: Encoded) -> Handler {
    match op {
        Op::Move => choose!(W = word(ty), D = target(dest), A = source(a) => Move<W, D, A>),
        Op::Negate => {
            with_number!(ty, N => choose!(D = target(dest), A = source(a) => Negate<N, D, A>))
        }
        Op::Convert(to) => convert(ty, to, dest, a),
        Op::Return => choose!(W = word(ty), A = source(a) => Return<W, A>),

        Op::Scan(reader) if dest.kind != Kind::Constant => scan(reader, ty, dest),
        Op::IsNumber if ty == Type::Long => {
            choose!(D = target(dest), A = source(a) => IsLong<D, A>)
        }
        Op::Parse if ty == Type::Long => {
            choose!(D = target(dest), A = source(a) => ParseLong<D, A>)
        }

        Op::Retain => choose!(
            T = one_of(ty; Type::Text => types::Text, _ => types::List),
            A = source(a) => Retain<T, A>
        ),
        Op::Release if ty == Type::Array => choose!(A = source(a) => ReleaseArray<A>),
        Op::Release => choose!(
            T = one_of(ty; Type::Text => types::Text, Type::Box => types::Box, _ => types::List),
            A = source(a) => Release<T, A>
        ),

        Op::Cons => choose!(
            W = word(ty), D = target(dest), A = source(a), B = source(b) => Cons<W, D, A, B>
        ),
        Op::Head => choose!(W = word(ty), D = target(dest), A = source(a) => Head<W, D, A>),
        Op::Tail | Op::Unbox => choose!(D = target(dest), A = source(a) => Follow<D, A>),
        Op::TakeTail => choose!(D = target(dest), A = source(a) => Take<types::List, D, A>),
        Op::TakeList => choose!(D = target(dest), A = source(a) => Take<types::Box, D, A>),
        Op::Box => choose!(D = target(dest), A = source(a) => NewBox<D, A>),
        Op::SetBox => choose!(A = source(a), B = source(b) => SetBox<A, B>),

        Op::Length if ty == Type::Text => {
            choose!(D = target(dest), A = source(a) => TextLength<D, A>)
        }
        Op::Length => choose!(D = target(dest), A = source(a) => ArrayLength<D, A>),
        Op::Element => choose!(
            W = word(ty), D = target(dest), A = source(a), B = source(b) => Element<W, D, A, B>
        ),

        Op::FirstByte => choose!(D = target(dest), A = source(a) => FirstByte<D, A>),
        Op::ByteText => choose!(D = target(dest), A = source(a) => ByteText<D, A>),
        Op::Concat => choose!(D = target(dest), A = source(a), B = source(b) => Concat<D, A, B>),
        _ => choose!(=> Defer),
    }
}

fn scan(reader: Reader, ty: Type, dest: Encoded) -> Handler {
    match reader {
        // The two readers agree on an int that white space follows.
        Reader::Prefix | Reader::Word if ty == Type::Int => {
            choose!(D = target(dest) => Scan<readers::Prefix, types::Int, D>)
        }
        Reader::Field => choose!(D = target(dest) => Scan<readers::Field, types::Int, D>),
        Reader::Line => choose!(D = target(dest) => Scan<readers::Line, types::Text, D>),
        Reader::More => choose!(D = target(dest) => Scan<readers::More, types::Int, D>),
        _ => choose!(=> Defer),
    }
}

fn binary(op: Arithmetic, ty: Type, dest: Encoded, a: Encoded, b: Encoded) -> Handler {
    macro_rules! among {
        ($N:ty: $($op:ident)*) => {
            match op {
                $(Arithmetic::$op => {
                    choose!(D = target(dest), A = source(a), B = source(b) => Binary<arithmetic::$op, $N, D, A, B>)
                })*
                #[allow(unreachable_patterns)]
                _ => choose!(=> Defer),
            }
        };
    }
    match ty {
        Type::Float => among!(f32: Add Sub Mul Div),
        Type::Double => among!(f64: Add Sub Mul Div),
        Type::Long => among!(i64: Add Sub Mul),
        _ => among!(i32: Add Sub Mul Div Rem And Or Xor Shl Shr),
    }
}

fn convert(from: Type, to: Type, dest: Encoded, a: Encoded) -> Handler {
    macro_rules! among {
        ($($from:ident $N:ty => $to:ident $W:ty),*) => {
            match (from, to) {
                $((Type::$from, Type::$to) => {
                    choose!(D = target(dest), A = source(a) => Convert<types::$from, types::$to, $N, $W, D, A>)
                })*
                _ => choose!(=> Defer),
            }
        };
    }
    among!(Int i32 => Float f32, Float f32 => Int i32, Long i64 => Double f64, Double f64 => Long i64)
}
