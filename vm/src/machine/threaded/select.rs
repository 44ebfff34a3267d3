//! Chooses the handler for each instruction and encodes its operands.

use super::actions::*;
use super::choose::choose;
use super::operands::{Constant, Global, Local, Previous};
use super::{Handler, Packed, checked, handler};
use crate::image::Image;
use crate::image::loaded::Next;
use crate::ir::eval::{self, with_number};
use crate::ir::{Arithmetic, Cell, Instr, Label, Op, Operand, Place, Relation, Type};
use crate::runtime::Link;

/// The most instructions in a row that handlers execute without a look at the step budget.
const LONGEST_RUN: usize = 4096;

/// Appends slots for the instructions of `image` that have none yet.
pub(super) fn translate(image: &Image, slots: &mut Vec<Packed>) {
    let start = slots.len();
    let mut is_target = vec![false; image.code.len() - start];
    for (pc, instr) in image.code.iter().enumerate().skip(start) {
        let written =
            image.loaded().and_then(|loaded| loaded.exits(pc).jump.or(loaded.exits(pc).call));
        let targets = instr
            .op
            .targets()
            .into_iter()
            .map(Label::index)
            .chain(written)
            .filter(|&target| target != pc + 1);
        targets
            .filter_map(|target| target.checked_sub(start))
            .for_each(|target| is_target[target] = true);
    }
    slots.extend((start..image.code.len()).map(|pc| {
        let previous = carried(image, pc).filter(|_| !is_target[pc - start]);
        let previous = previous.map(|place| (place.into(), result_lane(&image.code[pc - 1])));
        Selector { image, pc, instr: &image.code[pc], previous }.slot()
    }));
    break_long_runs(image, slots, start);
}

/// Leaves an instruction to `step` wherever code could go straight on for too long.
fn break_long_runs(image: &Image, slots: &mut [Packed], start: usize) {
    let mut run = 0;
    for (pc, slot) in slots.iter_mut().enumerate().skip(start) {
        run += 1;
        if image.exits(pc).next != Next::Directly {
            run = 0;
        } else if run == LONGEST_RUN {
            slot.handler = choose!(=> Defer);
            run = 0;
        }
    }
}

/// The place that the instruction before `pc` wrote, whose value is also in [`super::Last`].
pub(super) fn carried(image: &Image, pc: usize) -> Option<Place> {
    let previous =
        pc.checked_sub(1).filter(|&previous| image.owners[previous] == image.owners[pc])?;
    image.code[previous].dest
}

/// The field of [`super::Last`] that carries values of a type.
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

/// An operand's kind, and its encoding in a slot.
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
    /// What [`super::Last`] holds whenever this instruction runs.
    previous: Option<(Operand, Lane)>,
}

impl Selector<'_> {
    fn slot(&self) -> Packed {
        let Instr { op, ty, .. } = *self.instr;
        let (dest, a, b) = (self.dest(), self.operand(0), self.operand(1));
        let mut slot = Packed {
            handler: choose!(=> Defer),
            a: a.field,
            b: b.field,
            dest: dest.field as u32,
            c: 0,
        };
        slot.handler = match op {
            Op::Checked => return checked::slot(self.image, self.pc).unwrap_or(slot),
            Op::Move => choose!(W = word(ty), D = target(dest), A = source(a) => Move<W, D, A>),
            Op::Negate => {
                with_number!(ty, N => choose!(D = target(dest), A = source(a) => Negate<N, D, A>))
            }
            Op::Convert(to) => convert(ty, to, dest, a),
            Op::Arithmetic(op @ (Arithmetic::Div | Arithmetic::Rem))
                if let (Type::Int, Kind::Constant, divisor @ 2..) =
                    (ty, b.kind, b.field as i32) =>
            {
                (slot.b, slot.c) = (Reciprocal::of(divisor).0, divisor as u32);
                choose!(
                    O = one_of(op; Arithmetic::Div => arithmetic::Div, _ => arithmetic::Rem),
                    D = target(dest), A = source(a) => ByConstant<O, D, A>
                )
            }
            Op::Arithmetic(op) => {
                let (op, a, b) = self.usual_form(op, a, b);
                (slot.a, slot.b) = (a.field, b.field);
                binary(op, ty, dest, a, b)
            }
            Op::Compare(relation) | Op::Require(relation, _) | Op::Branch { relation, .. } => {
                return self.test(relation, slot);
            }

            Op::Jump(target) => {
                slot.c = self.distance(target);
                choose!(=> Jump)
            }
            Op::Call(callee) => {
                let (window, callee) =
                    (self.image.owner(self.pc).window(), self.image.routine(callee));
                slot.a = Link { return_pc: self.pc as u32 + 1, window }.to_cell().0;
                slot.b = (window + callee.frame_size).into();
                slot.c = self.distance(Label(callee.code.start as u32));
                if self.instr.dest.is_none() {
                    // The result is dropped into the link, which is spent by then.
                    slot.dest = window - 1;
                }
                choose!(=> Call)
            }
            Op::Return => choose!(W = word(ty), A = source(a) => Return<W, A>),

            Op::Retain => {
                choose!(T = one_of(ty; Type::Text => types::Text, _ => types::List), A = source(a) => Retain<T, A>)
            }
            Op::Release if ty == Type::Array => choose!(A = source(a) => ReleaseArray<A>),
            Op::Release => choose!(
                T = one_of(ty; Type::Text => types::Text, Type::Box => types::Box, _ => types::List),
                A = source(a) => Release<T, A>
            ),

            Op::Cons => {
                choose!(W = word(ty), D = target(dest), A = source(a), B = source(b) => Cons<W, D, A, B>)
            }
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
            Op::Element => {
                choose!(W = word(ty), D = target(dest), A = source(a), B = source(b) => Element<W, D, A, B>)
            }
            // A reference is 32 bits even as a constant, so it fits the narrow field.
            Op::SetElement if !ty.is_reference() => {
                let value = self.operand(2);
                (slot.a, slot.c) = (value.field, a.field as u32);
                choose!(W = word(ty), A = source(value), B = source(b), C = source(a) => SetElement<W, A, B, C>)
            }

            Op::FirstByte => choose!(D = target(dest), A = source(a) => FirstByte<D, A>),
            Op::ByteText => choose!(D = target(dest), A = source(a) => ByteText<D, A>),
            Op::Concat => {
                choose!(D = target(dest), A = source(a), B = source(b) => Concat<D, A, B>)
            }
            Op::Substring if dest.kind == Kind::Local => {
                let end = self.operand(2);
                (slot.a, slot.b, slot.c) = (b.field, end.field, a.field as u32);
                choose!(A = source(b), B = source(end), C = source(a) => Substring<Local, A, B, C>)
            }
            _ => choose!(=> Defer),
        };
        slot
    }

    /// Fewer forms of the same arithmetic mean fewer pairs to fuse.
    fn usual_form(&self, op: Arithmetic, a: Encoded, b: Encoded) -> (Arithmetic, Encoded, Encoded) {
        let ty = self.instr.ty;
        // Which of two NaNs comes out depends on the order, and only a compiled float hides that.
        let commutes = ty.is_integer() || (ty == Type::Float && !self.image.is_loaded());
        match op {
            Arithmetic::Sub if ty.is_integer() && b.kind == Kind::Constant => {
                (Arithmetic::Add, a, Encoded { field: eval::negate(ty, Cell(b.field)).0, ..b })
            }
            Arithmetic::Add | Arithmetic::Mul if commutes && b.kind < a.kind => (op, b, a),
            _ => (op, a, b),
        }
    }

    /// The slot for a comparison, a requirement or a branch.
    fn test(&self, relation: Relation, mut slot: Packed) -> Packed {
        let Instr { op, ty, .. } = *self.instr;
        let (mut relation, mut is_negated) = (relation, false);
        if let Op::Branch { then, otherwise, .. } = op {
            let falls_when_true = then.index() == self.pc + 1;
            slot.c = self.distance(if falls_when_true { otherwise } else { then });
            is_negated = falls_when_true && lane(ty) != Lane::Cell;
            if falls_when_true && !is_negated {
                relation = relation.negated();
            }
        }
        // Exchanging the operands halves the number of orders that need a handler.
        let (mut a, mut b) = (self.operand(0), self.operand(1));
        if matches!(relation, Relation::Gt | Relation::Ge) {
            (relation, a, b) = (relation.mirrored(), b, a);
        }
        match relation {
            Relation::Eq | Relation::Ne if b.kind < a.kind => (a, b) = (b, a),
            Relation::Le
                if ty == Type::Int && b.kind == Kind::Constant && b.field as i32 != i32::MAX =>
            {
                (relation, b.field) = (Relation::Lt, Cell::int(b.field as i32 + 1).0);
            }
            Relation::Le
                if ty == Type::Int && a.kind == Kind::Constant && a.field as i32 != i32::MIN =>
            {
                (relation, a.field) = (Relation::Lt, Cell::int(a.field as i32 - 1).0);
            }
            _ => {}
        }
        (slot.a, slot.b) = (a.field, b.field);

        let dest = self.dest();
        macro_rules! on_operands {
            ($action:ty) => { choose!(T = relation(relation), A = source(a), B = source(b) => $action) };
        }
        slot.handler = match (op, ty) {
            (Op::Branch { .. }, Type::Text) => on_operands!(BranchOnTexts<T, A, B>),
            (Op::Branch { .. }, Type::Float) if is_negated => {
                on_operands!(Branch<Not<T>, f32, A, B>)
            }
            (Op::Branch { .. }, Type::Double) if is_negated => {
                on_operands!(Branch<Not<T>, f64, A, B>)
            }
            (Op::Branch { .. }, _) => with_number!(ty, N => on_operands!(Branch<T, N, A, B>)),
            (_, Type::Text) => choose!(=> Defer),
            (Op::Require(..), _) => with_number!(ty, N => on_operands!(Require<T, N, A, B>)),
            (_, Type::Long | Type::Double) => choose!(=> Defer),
            _ => choose!(
                N = one_of(ty; Type::Float => f32, _ => i32),
                T = relation(relation), D = target(dest), A = source(a), B = source(b) => Compare<T, N, D, A, B>
            ),
        };
        slot
    }

    fn operand(&self, position: usize) -> Encoded {
        let operand = self.instr.args.get(position).copied().unwrap_or(Operand::ZERO);
        let is_previous = self.previous.is_some_and(|(previous, carried_in)| {
            let types = self.instr.op.signature(self.instr.ty).args;
            previous == operand && types.get(position).is_some_and(|&ty| lane(ty) == carried_in)
        });
        if is_previous { Encoded { kind: Kind::Previous, field: 0 } } else { encode(operand) }
    }

    fn dest(&self) -> Encoded {
        encode(self.instr.dest.map_or(Operand::ZERO, Operand::from))
    }

    fn distance(&self, target: Label) -> u32 {
        super::distance(self.pc, target.index())
    }
}

fn encode(operand: Operand) -> Encoded {
    match operand {
        Operand::Reg(reg) => Encoded { kind: Kind::Local, field: reg.0.into() },
        Operand::Global(global) => Encoded { kind: Kind::Global, field: global.0.into() },
        Operand::Const(cell) => Encoded { kind: Kind::Constant, field: cell.0 },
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
