//! Gives each separate use of a list variable a register of its own.
//!
//! A variable is often used for one list and then another. If one of them is changed in place,
//! `unbox` must leave every value of that register in a box. Apart, only that one needs it.
//!
//! ```text
//! l = box $1                l'2 = box $1
//! $2 = unbox l       =>     $2 = unbox l'2
//! l = box $2                l = box $2
//! call drain, l             call drain, l
//! ```
//!
//! The writes that can reach the same read belong together, and are called a *web*.

use rustc_hash::FxHashMap;

use crate::groups::Groups;
use crate::ir::liveness::Liveness;
use crate::ir::{Function, Label, Module, Op, Operand, Place, Reg, Type};

pub(super) fn run(module: &mut Module) {
    let changes_a_box = |function: &Function| function.instrs().any(|instr| instr.op == Op::SetBox);
    if module.functions.iter().any(changes_a_box) {
        for function in &mut module.functions {
            split(function);
        }
    }
}

fn split(function: &mut Function) {
    let is_box: Vec<bool> = function.registers.iter().map(|each| each.ty == Type::Box).collect();
    if !is_box.contains(&true) {
        return;
    }
    let Some(liveness) = Liveness::of(function, |reg| is_box[reg.index()]) else { return };

    // Each write, and each register that is live into a block, is a value with a number.
    let mut values = Values::default();
    let mut at_starts = Vec::new();
    for block in 0..function.blocks.len() {
        let live = liveness.live_in(Label(block as u32));
        let held: Held = live.iter().map(|&reg| (reg, values.add(reg))).collect();
        at_starts.push(held);
    }
    let first_write = values.registers.len();
    let mut webs = Groups::new(first_write + function.instr_count());
    for (block, instrs) in function.blocks.iter().enumerate() {
        let mut held = at_starts[block].clone();
        for written in instrs.iter().filter_map(|instr| instr.defined()) {
            if is_box[written.index()] {
                held.insert(written, values.add(written));
            }
        }
        for next in function.successors(block) {
            for (reg, &value) in &at_starts[next.index()] {
                webs.join(value, held[reg]);
            }
        }
    }

    let register_for = choose_registers(function, &values, &mut webs);
    // This walk meets the writes in the order in which the one above numbered them.
    let mut next_write = first_write;
    for (instrs, mut held) in function.blocks.iter_mut().zip(at_starts) {
        for instr in instrs {
            for arg in &mut instr.args {
                if let Some(&value) = arg.reg().and_then(|reg| held.get(&reg)) {
                    *arg = Operand::Reg(register_for[value]);
                }
            }
            if let Some(written) = instr.defined()
                && is_box[written.index()]
            {
                held.insert(written, next_write);
                instr.dest = Some(Place::Reg(register_for[next_write]));
                next_write += 1;
            }
        }
    }
}

/// The number of the value that each register holds.
type Held = FxHashMap<Reg, usize>;

#[derive(Default)]
struct Values {
    /// For each value, the register that it was in.
    registers: Vec<Reg>,
}

impl Values {
    fn add(&mut self, reg: Reg) -> usize {
        self.registers.push(reg);
        self.registers.len() - 1
    }
}

/// A register for each value. A register's first web keeps it, so a parameter stays where it is.
fn choose_registers(function: &mut Function, values: &Values, webs: &mut Groups) -> Vec<Reg> {
    let mut is_taken = vec![false; function.registers.len()];
    let mut of_web: FxHashMap<usize, Reg> = FxHashMap::default();
    let mut chosen = Vec::new();
    for (value, &old) in values.registers.iter().enumerate() {
        let web = webs.first_of(value);
        if let Some(&reg) = of_web.get(&web) {
            chosen.push(reg);
            continue;
        }
        let mut reg = old;
        if is_taken[old.index()] {
            reg = function.add_register(Type::Box);
            function.registers[reg.index()].name = function.registers[old.index()].name.clone();
        }
        is_taken[old.index()] = true;
        of_web.insert(web, reg);
        chosen.push(reg);
    }
    chosen
}
