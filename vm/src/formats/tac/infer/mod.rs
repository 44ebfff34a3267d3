//! Infers the types of temporaries, and gives each statement that can raise no warning the typed
//! instruction that compiled code would have. The rest stay checked.
//!
//! A temporary starts each call as an int, and a variable always has its declared type. What
//! comes from the stack or through a pointer could be anything.

use super::Unit;
use super::statement::{Access, General, Opcode, Operand, Statement};
use crate::image::{Image, verify};
use crate::ir::{self, Arithmetic, GlobalId, Instr, Label, Op, Place, Relation, Tag, Type};

/// The type of each temporary of a frame; `None` where it may be one of several.
type Types = Vec<Option<Tag>>;

/// How many temporaries may be looked at in all. Past that, nothing is known of any.
const BUDGET: usize = 50_000_000;

impl Image {
    /// Gives loaded TAC typed instructions where it can. It starts at `entry`, and nothing may
    /// be loaded after it.
    pub fn infer_types(&mut self, entry: usize) {
        // No machine takes an image that fails this, and the analysis relies on it too.
        if self.tac().is_none() || entry >= self.code.len() || verify::bounds(self, 0).is_err() {
            return;
        }
        let Some(unit) = self.take_loaded::<Unit>() else { return };
        let mut at_starts = analyse(self, &unit, entry).unwrap_or_default();
        let mut types = Types::new();
        for (pc, statement) in unit.statements.iter().enumerate() {
            if let Some(known) = at_starts.get_mut(pc).and_then(Option::take) {
                types = known;
            }
            let context = Context { unit: &unit, types: &types };
            if let Some((op, ty, dest, args)) = context.typed(statement, pc) {
                self.code[pc] = Instr::new(op, ty, dest, &args, self.code[pc].site);
            }
            step(&unit, statement, &mut types);
            if !statement.opcode.falls_through() {
                types.clear();
            }
        }
        self.set_loaded(unit);
    }
}

/// The types at each position that is jumped to or called.
fn analyse(image: &Image, unit: &Unit, entry: usize) -> Option<Vec<Option<Types>>> {
    if unit.statements.iter().any(Statement::is_indirect) {
        return None;
    }
    let mut is_start = vec![false; unit.statements.len()];
    unit.statements
        .iter()
        .filter_map(|statement| statement.target(unit))
        .chain([entry])
        .for_each(|pc| is_start[pc] = true);
    let fresh = |pc: usize| (pc, vec![Some(Tag::Int); image.owner(pc).slots.len()]);

    let (mut at_starts, mut budget) = (vec![None::<Types>; unit.statements.len()], BUDGET);
    let mut arrivals = vec![fresh(entry)];
    while let Some((start, mut types)) = arrivals.pop() {
        if let Some(known) = &at_starts[start] {
            types
                .iter_mut()
                .zip(known)
                .filter(|(new, old)| **new != **old)
                .for_each(|(new, _)| *new = None);
        }
        if at_starts[start].as_ref() == Some(&types) {
            continue;
        }
        at_starts[start] = Some(types.clone());
        for (pc, statement) in unit.statements.iter().enumerate().skip(start) {
            let waiting = arrivals.len();
            step(unit, statement, &mut types);
            arrivals.extend(statement.target(unit).map(|target| {
                if statement.opcode == Opcode::Call {
                    fresh(target)
                } else {
                    (target, types.clone())
                }
            }));
            let goes_on = statement.opcode.falls_through();
            arrivals.extend((goes_on && is_start[pc + 1]).then(|| (pc + 1, types.clone())));
            budget = budget.checked_sub(
                1 + arrivals[waiting..].iter().map(|(_, types)| types.len()).sum::<usize>(),
            )?;
            if !goes_on || is_start[pc + 1] {
                break;
            }
        }
    }
    Some(at_starts)
}

/// Notes the type that a statement leaves in a temporary.
fn step(unit: &Unit, statement: &Statement, types: &mut Types) {
    let Some(&Operand::Temporary { slot: Some(slot), .. }) = statement.operands.first() else {
        return;
    };
    let result = match statement.opcode {
        Opcode::General(_) | Opcode::Move { to: Access::Value, from: Access::Value } => {
            Context { unit, types }.tag(statement.operands[1])
        }
        Opcode::Integer(_) | Opcode::Rand => Some(Tag::Int),
        Opcode::Cast { to: tag, .. } | Opcode::Scan(tag) => Some(tag),
        Opcode::Mema | Opcode::Move { to: Access::Value, from: Access::Address } => Some(Tag::Addr),
        Opcode::Pop | Opcode::Move { to: Access::Value, .. } => None,
        _ => return,
    };
    types.get_mut(slot.index()).into_iter().for_each(|known| *known = result);
}

struct Context<'a> {
    unit: &'a Unit,
    types: &'a Types,
}

impl Context<'_> {
    fn tag(&self, operand: Operand) -> Option<Tag> {
        match operand {
            Operand::Temporary { slot, .. } => *self.types.get(slot?.index())?,
            Operand::Variable(address) => {
                self.unit.variable_at(address).map(|variable| variable.tag)
            }
            Operand::Constant(cell) => Some(cell.tag()),
            Operand::Parameter(_) | Operand::Register(_) => None,
        }
    }

    /// The typed instruction for a statement, as its operation, type, destination and operands.
    fn typed(
        &self,
        statement: &Statement,
        pc: usize,
    ) -> Option<(Op, Type, Option<Place>, Vec<ir::Operand>)> {
        let (&first, sources) = statement.operands.split_first()?;
        let mut args = sources.iter().map(|&source| operand(source)).collect::<Option<Vec<_>>>()?;
        let target = || {
            Some(Label(
                statement.target(self.unit).filter(|_| self.tag(first) == Some(Tag::Addr))? as u32
            ))
        };
        if statement.opcode == Opcode::Jump {
            return Some((Op::Jump(target()?), Type::Int, None, args));
        }
        let tag = self
            .tag(*sources.first()?)
            .filter(|&tag| sources.iter().all(|&source| self.tag(source) == Some(tag)))?;
        let ty = if tag == Tag::Float { Type::Float } else { Type::Int };
        if let Opcode::Branch { when } = statement.opcode {
            let (relation, otherwise) =
                (if when { Relation::Ne } else { Relation::Eq }, Label(pc as u32 + 1));
            return Some((
                Op::Branch { relation, then: target()?, otherwise },
                ty,
                None,
                vec![args[0], ty.zero().into()],
            ));
        }

        // Dividing by -1 can raise a warning.
        let is_quiet = |op| {
            !matches!(op, Arithmetic::Div | Arithmetic::Rem)
                || args[1].constant().is_some_and(|divisor| divisor.as_int() != -1)
        };
        let (op, result) = match (statement.opcode, tag) {
            (Opcode::Move { to: Access::Value, from: Access::Value }, _) => (Op::Move, tag),
            (Opcode::General(General::Arithmetic(op)), Tag::Float) => (Op::Arithmetic(op), tag),
            (Opcode::General(General::Arithmetic(op)) | Opcode::Integer(Some(op)), Tag::Int)
                if is_quiet(op) =>
            {
                (Op::Arithmetic(op), tag)
            }
            (Opcode::General(General::Minus), Tag::Int | Tag::Float) => (Op::Negate, tag),
            (Opcode::General(General::Compare(relation)), Tag::Int) => (Op::Compare(relation), tag),
            (Opcode::General(General::Not), Tag::Int) => {
                args.push(ir::Operand::ZERO);
                (Op::Compare(Relation::Eq), tag)
            }
            (Opcode::Cast { from: Tag::Int, to: Tag::Float }, Tag::Int) => {
                (Op::Convert(Type::Float), Tag::Float)
            }
            (Opcode::Cast { from: Tag::Float, to: Tag::Int }, Tag::Float) => {
                (Op::Convert(Type::Int), Tag::Int)
            }
            _ => return None,
        };
        let dest = match operand(first)? {
            ir::Operand::Reg(slot) => Place::Reg(slot),
            ir::Operand::Global(global) if self.tag(first) == Some(result) => Place::Global(global),
            _ => return None,
        };
        Some((op, ty, Some(dest), args))
    }
}

fn operand(operand: Operand) -> Option<ir::Operand> {
    match operand {
        Operand::Temporary { slot, .. } => slot.map(ir::Operand::Reg),
        Operand::Variable(address) => Some(ir::Operand::Global(GlobalId(address))),
        Operand::Constant(cell) => Some(cell.into()),
        Operand::Parameter(_) | Operand::Register(_) => None,
    }
}
