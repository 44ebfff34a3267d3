//! Packs a checked statement of TAC. This is the only file of the tier that knows its statements.

use super::actions::{Defer, Jump};
use super::checked_actions::*;
use super::checked_compute::{Binary, Cast, Compare, Logic, Minus, Not, Same, Unary};
use super::checked_operands::Parameter;
use super::choose::choose;
use super::cpu::{Handler, Packed, distance, handler};
use super::known::{arithmetic, relation, tags};
use super::operands::{Constant, Global, Local};
use crate::formats::tac::Unit;
use crate::formats::tac::statement::{Access, General, Opcode, Operand, Statement};
use crate::image::Image;
use crate::ir::{Arithmetic, Cell, Relation, Tag};
use crate::runtime::Link;

/// An operand's kind, and its encoding in a field.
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

/// Packs the statement at `pc`; `None` if it is always left to `step`.
pub(super) fn pack(image: &Image, pc: usize) -> Option<Packed> {
    let unit = image.tac()?;
    let statement = &unit.statements[pc];
    let first = encode(statement, 0)?;
    let a = encode(statement, 1)?;
    let b = encode(statement, 2)?;
    let dest = first.field as u32;
    let mut packed = Packed { handler: choose!(=> Defer), a: a.field, b: b.field, dest, c: 0 };
    if statement.opcode.has_target() {
        // A target that is not an address raises a warning.
        if Cell(first.field).tag() != Tag::Addr {
            return None;
        }
        packed.c = distance(pc, statement.target(unit)?);
    }

    packed.handler = match statement.opcode {
        Opcode::Move { to: Access::Value, from: Access::Address } if a.kind == Kind::Global => {
            packed.a = Cell::addr(a.field as u32).0;
            choose!(D = store(first) => Unary<Same, D, Constant>)
        }
        // A `mema` whose size is in its own destination raises a warning.
        Opcode::Mema
            if first.kind == Kind::Local && statement.operands[0] != statement.operands[1] =>
        {
            choose!(A = fetch(a) => Allocate<A>)
        }
        Opcode::Memf | Opcode::Push | Opcode::Param | Opcode::Return => {
            // These have no destination, so their first operand is a source.
            packed.a = first.field;
            packed.dest = statement.operands.len() as u32;
            match statement.opcode {
                Opcode::Memf => choose!(A = fetch(first) => Free<A>),
                Opcode::Return => choose!(A = fetch(first) => Return<A>),
                _ => choose!(A = fetch(first) => Push<A>),
            }
        }
        Opcode::Pop if first.kind != Kind::Parameter => choose!(D = store(first) => Pop<D>),
        // A store must not fail once the input has been consumed.
        Opcode::Scan(Tag::Int) if always_takes_int(unit, statement.operands[0]) => {
            choose!(D = store(first) => ScanInt<D>)
        }

        Opcode::Nop => choose!(=> Nothing),
        Opcode::Jump => choose!(=> Jump),
        Opcode::Branch { when: true } => choose!(A = fetch(a) => BranchIf<relation::Ne, A>),
        Opcode::Branch { when: false } => choose!(A = fetch(a) => BranchIf<relation::Eq, A>),
        Opcode::Call => {
            let window = image.owner(pc).window();
            let callee = image.owner(statement.target(unit)?);
            let slots_to_clear = callee.frame_size.next_multiple_of(CLEARED_AT_ONCE as u32);
            packed.a = Link { return_pc: pc as u32 + 1, window }.to_cell().0;
            packed.b = (window + slots_to_clear).into();
            packed.dest = a.field as u32;
            choose!(=> Call)
        }
        opcode => computation(opcode, first, a, b)?,
    };
    Some(packed)
}

fn always_takes_int(unit: &Unit, dest: Operand) -> bool {
    match dest {
        Operand::Temporary { .. } => true,
        Operand::Variable(address) => {
            unit.variable_at(address).is_some_and(|variable| variable.tag == Tag::Int)
        }
        _ => false,
    }
}

/// The handler of a statement that makes a value from its sources, and stores it.
fn computation(opcode: Opcode, dest: Encoded, a: Encoded, b: Encoded) -> Option<Handler> {
    macro_rules! unary {
        ($function:ty) => { choose!(D = store(dest), A = fetch(a) => Unary<$function, D, A>) };
    }
    macro_rules! binary {
        ($action:ty) => { choose!(D = store(dest), A = fetch(a), B = fetch(b) => $action) };
    }
    macro_rules! arithmetic {
        ($op:expr; $($name:ident)*) => {
            match $op { $(Arithmetic::$name => binary!(Binary<arithmetic::$name, D, A, B>),)* }
        };
    }
    Some(match opcode {
        Opcode::General(General::Arithmetic(op)) | Opcode::Integer(Some(op)) => {
            arithmetic!(op; Add Sub Mul Div Rem And Or Xor Shl Shr)
        }
        Opcode::General(General::Compare(Relation::Eq)) => binary!(Compare<relation::Eq, D, A, B>),
        Opcode::General(General::Compare(Relation::Lt)) => binary!(Compare<relation::Lt, D, A, B>),
        Opcode::General(General::Compare(Relation::Le)) => binary!(Compare<relation::Le, D, A, B>),
        Opcode::General(General::And) => binary!(Logic<arithmetic::And, D, A, B>),
        Opcode::General(General::Or) => binary!(Logic<arithmetic::Or, D, A, B>),
        Opcode::General(General::Minus) => unary!(Minus),
        Opcode::General(General::Not) => unary!(Not),
        Opcode::Cast { from: Tag::Int, to: Tag::Float } => unary!(Cast<tags::Int, tags::Float>),
        Opcode::Cast { from: Tag::Int, to: Tag::Char } => unary!(Cast<tags::Int, tags::Char>),
        Opcode::Cast { from: Tag::Float, to: Tag::Int } => unary!(Cast<tags::Float, tags::Int>),

        Opcode::Move { to: Access::Value, from: Access::Value } => unary!(Same),
        Opcode::Move { to: Access::Value, from: Access::Dereference | Access::Index } => {
            binary!(Load<D, A, B>)
        }
        Opcode::Move { from: Access::Value, .. } => binary!(Save<D, A, B>),
        _ => return None,
    })
}

/// An operand that the statement does not have is the constant zero. `None` for one that only
/// `step` can reach.
fn encode(statement: &Statement, position: usize) -> Option<Encoded> {
    let operand = statement.operands.get(position).unwrap_or(&Operand::Constant(Cell::ZERO));
    Some(match *operand {
        Operand::Temporary { slot, .. } => Encoded { kind: Kind::Local, field: slot?.0.into() },
        Operand::Variable(address) => Encoded { kind: Kind::Global, field: address.into() },
        Operand::Parameter(number) => Encoded { kind: Kind::Parameter, field: number.into() },
        Operand::Constant(cell) => Encoded { kind: Kind::Constant, field: cell.0 },
        Operand::Register(_) => return None,
    })
}
