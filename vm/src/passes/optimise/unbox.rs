//! Removes boxes that nothing changes.
//!
//! A box exists so that a change to a list shows under all its names. Registers, globals and
//! results that pass boxes to one another form a group. If no box of a group is ever changed,
//! nobody can tell the boxes from the lists in them, and the group holds plain lists instead.
//!
//! ```text
//! b = box l                   b = l
//! m = unbox b          =>     m = b
//! ```

use crate::groups::Groups;
use crate::ir::{Function, Instr, Module, Numbering, Op, Type};

pub(super) fn run(module: &mut Module) {
    if !module.functions.iter().any(has_boxes) {
        return;
    }
    let numbering = Numbering::of(module);
    let is_plain = find_plain_carriers(module, &numbering);
    for (position, function) in module.functions.iter_mut().enumerate() {
        for (index, register) in function.registers.iter_mut().enumerate() {
            if is_plain[numbering.register(position, index)] {
                unbox_type(&mut register.ty);
            }
        }
        if let Some(result) = &mut function.result
            && is_plain[numbering.result(position)]
        {
            unbox_type(result);
        }
        for instr in function.blocks.iter_mut().flatten() {
            if let Some(carrier) = carrier_of_box(instr, position, &numbering)
                && is_plain[carrier]
            {
                unbox_instr(instr);
            }
            // A constant belongs to no group, so a return of one follows its function's result.
            if let Some(result) = function.result
                && matches!(instr.op, Op::Return | Op::Halt)
            {
                instr.ty = result;
            }
        }
    }
    for (index, global) in module.globals.iter_mut().enumerate() {
        if is_plain[numbering.global(index)] {
            unbox_type(&mut global.ty);
        }
    }
}

fn has_boxes(function: &Function) -> bool {
    function.registers.iter().any(|register| register.ty == Type::Box)
}

/// For each carrier, whether no box of its group is ever changed.
fn find_plain_carriers(module: &Module, numbering: &Numbering) -> Vec<bool> {
    let mut groups = Groups::new(numbering.count());
    let mut changed = Vec::new();
    for (position, function) in module.functions.iter().enumerate() {
        for instr in function.instrs() {
            for flow in numbering.flows(position, instr) {
                groups.join(flow.from, flow.to);
            }
            if instr.op == Op::SetBox
                && let Some(carrier) = numbering.operand(position, instr.args[0])
            {
                changed.push(carrier);
            }
        }
    }

    let mut is_plain = vec![true; numbering.count()];
    for carrier in changed {
        is_plain[groups.first_of(carrier)] = false;
    }
    for carrier in 0..numbering.count() {
        is_plain[carrier] = is_plain[groups.first_of(carrier)];
    }
    is_plain
}

/// The carrier where an instruction has its box, if it works on one.
fn carrier_of_box(instr: &Instr, position: usize, numbering: &Numbering) -> Option<usize> {
    match instr.op {
        Op::Box | Op::Move | Op::Call(_) => numbering.dest(position, instr),
        _ => numbering.operand(position, *instr.args.first()?),
    }
}

fn unbox_instr(instr: &mut Instr) {
    if matches!(instr.op, Op::Box | Op::Unbox) {
        instr.op = Op::Move;
        instr.ty = Type::List;
    } else {
        unbox_type(&mut instr.ty);
    }
}

fn unbox_type(ty: &mut Type) {
    if *ty == Type::Box {
        *ty = Type::List;
    }
}
