//! Copy and constant propagation, and common subexpressions, by value numbering.
//!
//! Each value that a block computes gets a number, and a register remembers the number of what
//! it holds. An operand is replaced by the first register, or the constant, with the same number.
//! What is known carries on into each block that has no other way in.

use rustc_hash::FxHashMap;

use super::fold::fold;
use crate::ir::{Block, Function, Instr, Label, Op, Operand, Place, Reg, Relation, Type};

pub(super) fn run(function: &mut Function) {
    replace_fixed_copies(function);
    let predecessors = function.predecessors();
    let mut values = Values { held: vec![None; function.registers.len()], ..Values::default() };
    let roots = (0..function.blocks.len()).filter(|&block| predecessors[block].len() != 1);
    // Each entry is a block, how much was known where control left for it, and the test that sent it.
    let mut pending: Vec<(Label, Moment, Option<Outcome>)> =
        roots.map(|block| (Label(block as u32), Moment::default(), None)).collect();
    while let Some((label, moment, outcome)) = pending.pop() {
        values.return_to(moment);
        outcome.into_iter().for_each(|(test, holds)| values.learn(test, holds));
        let block = &mut function.blocks[label.index()];
        let test = values.number_block(block);
        let targets = block
            .last()
            .map(|exit| exit.op.targets())
            .unwrap_or_default()
            .into_iter()
            .zip([true, false]);
        let continuations = targets.filter(|(target, _)| predecessors[target.index()].len() == 1);
        pending.extend(
            continuations
                .map(|(target, holds)| (target, values.moment(), test.map(|test| (test, holds)))),
        );
    }
}

/// A register that is written once, with a constant or with another such register, is that
/// value everywhere. This reaches into loops, where numbering starts afresh.
fn replace_fixed_copies(function: &mut Function) {
    let mut writes = vec![0_u32; function.registers.len()];
    writes[..function.parameters].fill(1);
    function.instrs().filter_map(Instr::defined).for_each(|reg| writes[reg.index()] += 1);

    let mut originals: Vec<Option<Operand>> = vec![None; writes.len()];
    for instr in function.blocks.iter_mut().flatten() {
        for arg in &mut instr.args {
            *arg = arg.reg().and_then(|reg| originals[reg.index()]).unwrap_or(*arg);
        }
        if let (Op::Move, Some(copy)) =
            (instr.op, instr.defined().filter(|copy| writes[copy.index()] == 1))
        {
            let is_fixed = |source: &Operand| {
                source.constant().is_some()
                    || source.reg().is_some_and(|reg| writes[reg.index()] == 1)
            };
            originals[copy.index()] = Some(instr.args[0]).filter(is_fixed);
        }
    }
}

/// A value: a constant, or the number of something computed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Constant(crate::ir::Cell),
    Computed(usize),
}

/// A computation: an operation, its type and its operands.
type Key = (Op, Type, [Value; 2], Epoch);

/// A test, and whether it held.
type Outcome = (Key, bool);

/// Tells apart reads of memory and of globals with a write between them.
type Epoch = usize;

#[derive(Default)]
struct Values {
    held: Vec<Option<Value>>,
    /// For each computed value, the register that first held it, and how it was computed.
    origins: Vec<(Option<Reg>, Option<Key>)>,
    known: FxHashMap<Key, Value>,
    epoch: Epoch,
    /// What to undo on leaving a block for one that does not follow it.
    changes: Vec<Change>,
}

enum Change {
    Held(Reg, Option<Value>),
    Known(Key),
}

#[derive(Clone, Copy, Default)]
struct Moment {
    changes: usize,
    epoch: Epoch,
}

impl Values {
    /// Rewrites a block. Returns the test that it ends in, if it does.
    fn number_block(&mut self, block: &mut Block) -> Option<Key> {
        let mut test = None;
        block.retain_mut(|instr| {
            self.look_through_comparison(instr);
            let mut operands = [Value::Constant(crate::ir::Cell::ZERO); 2];
            for (position, arg) in instr.args.iter_mut().enumerate() {
                let value = self.value_of(*arg);
                *arg = self.best_operand(value).unwrap_or(*arg);
                operands.get_mut(position).into_iter().for_each(|operand| *operand = value);
            }
            let key = self.key(instr, operands);
            let result = fold(instr)
                .map(|operand| self.value_of(operand))
                .or_else(|| self.known.get(&key?).copied());
            let truth = result
                .and_then(|result| self.best_operand(result)?.constant())
                .map(|truth| truth.as_int() != 0);
            match (instr.op, truth) {
                (Op::Require(..), Some(true)) => return false,
                (Op::Require(..), _) => key.into_iter().for_each(|key| self.learn(key, true)),
                (Op::Branch { then, otherwise, .. }, Some(holds)) => {
                    *instr = Instr::jump(if holds { then } else { otherwise }, instr.site)
                }
                (Op::Branch { .. }, None) => test = key,
                _ => self.define(instr, key, result),
            }
            !(instr.op == Op::Move && instr.dest.map(Operand::from) == Some(instr.args[0]))
        });
        test
    }

    /// Notes what an instruction writes. If a register or a constant has that value already,
    /// the instruction becomes a copy.
    fn define(&mut self, instr: &mut Instr, key: Option<Key>, result: Option<Value>) {
        let copied = result.and_then(|result| self.best_operand(result));
        if let (Some(dest), Some(source), Some(ty)) =
            (instr.dest, copied, instr.op.signature(instr.ty).result)
        {
            *instr = Instr::copy(ty, dest, source, instr.site);
        }
        if matches!(instr.op, Op::Call(_) | Op::SetElement | Op::SetBox)
            || matches!(instr.dest, Some(Place::Global(_)))
        {
            self.epoch = self.fresh(None, None) + 1;
        }
        let Some(reg) = instr.defined() else { return };
        let value = result
            .filter(|_| copied.is_some())
            .unwrap_or_else(|| Value::Computed(self.fresh(Some(reg), key)));
        self.hold(reg, value);
        key.into_iter().for_each(|key| self.remember(key, value));
    }

    /// A branch on the result of a comparison becomes a branch on what was compared.
    fn look_through_comparison(&mut self, instr: &mut Instr) -> Option<()> {
        let Op::Branch { relation: sense @ (Relation::Eq | Relation::Ne), then, otherwise } =
            instr.op
        else {
            return None;
        };
        let Value::Computed(flag) = self.held[instr.args[0].reg()?.index()]? else { return None };
        let (Op::Compare(relation), ty, [left, right], _) =
            self.origins[flag].1.filter(|_| instr.args[1] == Operand::ZERO)?
        else {
            return None;
        };
        let (then, otherwise) =
            if sense == Relation::Ne { (then, otherwise) } else { (otherwise, then) };
        let args = [self.best_operand(left)?, self.best_operand(right)?];
        *instr = Instr::new(Op::Branch { relation, then, otherwise }, ty, None, &args, instr.site);
        Some(())
    }

    /// What identifies an instruction's result, if doing it again would give the same. A
    /// reference is cheaper to fetch again than to keep and count.
    fn key(&self, instr: &Instr, operands: [Value; 2]) -> Option<Key> {
        match instr.op {
            Op::Compare(relation) | Op::Require(relation, _) | Op::Branch { relation, .. } => {
                Some((Op::Compare(relation), instr.ty, operands, 0))
            }
            Op::Negate
            | Op::Convert(_)
            | Op::Arithmetic(_)
            | Op::Head
            | Op::Length
            | Op::FirstByte => Some((instr.op, instr.ty, operands, 0)),
            Op::Element if !instr.ty.is_reference() => {
                Some((instr.op, instr.ty, operands, self.epoch))
            }
            _ => None,
        }
    }

    /// Notes the outcome of a test.
    fn learn(&mut self, test: Key, holds: bool) {
        let truth = |holds: bool| Value::Constant(crate::ir::Cell::int(holds.into()));
        self.remember(test, truth(holds));
        if let (Op::Compare(relation), Type::Int | Type::Long | Type::List, ..) = test {
            self.remember((Op::Compare(relation.negated()), test.1, test.2, test.3), truth(!holds));
        }
    }

    fn value_of(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Const(cell) => Value::Constant(cell),
            Operand::Reg(reg) => self.held[reg.index()].unwrap_or_else(|| {
                let value = Value::Computed(self.fresh(Some(reg), None));
                self.hold(reg, value);
                value
            }),
            // A global has one value until the next write to memory.
            Operand::Global(global) => {
                let key = (Op::Move, Type::Int, [Value::Computed(global.index()); 2], self.epoch);
                self.known.get(&key).copied().unwrap_or_else(|| {
                    let value = Value::Computed(self.fresh(None, None));
                    self.remember(key, value);
                    value
                })
            }
        }
    }

    /// The constant, or the register that first held the value if it still does.
    fn best_operand(&self, value: Value) -> Option<Operand> {
        match value {
            Value::Constant(cell) => Some(cell.into()),
            Value::Computed(number) => self.origins[number]
                .0
                .filter(|reg| self.held[reg.index()] == Some(value))
                .map(Operand::from),
        }
    }

    fn fresh(&mut self, holder: Option<Reg>, computation: Option<Key>) -> usize {
        self.origins.push((holder, computation));
        self.origins.len() - 1
    }

    fn hold(&mut self, reg: Reg, value: Value) {
        self.changes.push(Change::Held(reg, self.held[reg.index()].replace(value)));
    }

    fn remember(&mut self, key: Key, value: Value) {
        self.known.insert(key, value);
        self.changes.push(Change::Known(key));
    }

    fn moment(&self) -> Moment {
        Moment { changes: self.changes.len(), epoch: self.epoch }
    }

    fn return_to(&mut self, moment: Moment) {
        for change in self.changes.drain(moment.changes..).rev() {
            match change {
                Change::Held(reg, value) => self.held[reg.index()] = value,
                Change::Known(key) => drop(self.known.remove(&key)),
            }
        }
        self.epoch = moment.epoch;
    }
}
