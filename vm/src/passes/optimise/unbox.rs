//! Removes list objects that nothing changes.
//!
//! A box exists so that a change to a list shows under all its names. Registers, globals and
//! results that pass boxes to one another form a group. If no box of a group is ever changed,
//! nobody can tell the boxes from the lists in them, and the group holds plain lists instead.

use crate::groups::Groups;
use crate::ir::{Instr, Module, Numbering, Op, Operand, Type};

pub(super) fn run(module: &mut Module) {
    if !module
        .functions
        .iter()
        .flat_map(|function| &function.registers)
        .any(|register| register.ty == Type::Box)
    {
        return;
    }
    let numbering = Numbering::of(module);
    let mut groups = Groups::new(numbering.count());
    let mut changed = Vec::new();
    for (position, function) in module.functions.iter().enumerate() {
        for instr in function.instrs() {
            numbering.flows(position, instr, |from, to| groups.join(from, to));
            changed.extend(
                (instr.op == Op::SetBox)
                    .then(|| numbering.holder(position, instr.args[0]))
                    .flatten(),
            );
        }
    }
    let mut is_changed = vec![false; numbering.count()];
    changed.into_iter().for_each(|holder| is_changed[groups.first_of(holder)] = true);
    let mut is_plain =
        |holder: Option<usize>| holder.is_some_and(|holder| !is_changed[groups.first_of(holder)]);

    for (position, function) in module.functions.iter_mut().enumerate() {
        for instr in function.blocks.iter_mut().flatten() {
            let boxed = match instr.op {
                Op::Box | Op::Move | Op::Call(_) => instr.dest.map(Operand::from),
                _ => instr.args.first().copied(),
            };
            if is_plain(boxed.and_then(|operand| numbering.holder(position, operand))) {
                unbox(instr);
            }
        }
        let registers = function
            .registers
            .iter_mut()
            .enumerate()
            .map(|(index, register)| (&mut register.ty, numbering.register(position, index)));
        for (ty, holder) in
            registers.chain(function.result.as_mut().map(|ty| (ty, numbering.result(position))))
        {
            if *ty == Type::Box && is_plain(Some(holder)) {
                *ty = Type::List;
            }
        }
        // A constant belongs to no group, so a return of one follows its function's result.
        for exit in function.blocks.iter_mut().filter_map(|block| block.last_mut()) {
            if let (Op::Return | Op::Halt, Some(result)) = (exit.op, function.result) {
                exit.ty = result;
            }
        }
    }
    for (index, global) in module.globals.iter_mut().enumerate() {
        if global.ty == Type::Box && is_plain(Some(numbering.global(index))) {
            global.ty = Type::List;
        }
    }
}

fn unbox(instr: &mut Instr) {
    if matches!(instr.op, Op::Box | Op::Unbox) {
        (instr.op, instr.ty) = (Op::Move, Type::List);
    } else if instr.ty == Type::Box {
        instr.ty = Type::List;
    }
}
