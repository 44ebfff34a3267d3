//! Lists a function as the optimiser sees it: in blocks, and before it is linked.
//!
//! Two listings of one function are compared, so nothing may be renamed between them. A register
//! is named by its number, which no pass changes. Passes do move blocks, so each block carries a
//! number of its own.

use rustc_hash::FxHashMap;

use super::operands::literal;
use super::{Line, LineKind, condition, operation};
use crate::ir::{Function, Instr, Label, Module, Op, Operand, Type};

/// The lines of a function whose blocks all have numbers. The module must be a whole program.
pub(super) fn lines(module: &Module, function: &Function) -> Vec<Line> {
    let lister = Lister { module, function, registers: register_names(function) };
    let mut lines = vec![Line::unplaced(LineKind::Heading, lister.heading())];
    // Earlier passes have left registers that nothing uses.
    let mut is_read = vec![false; function.registers.len()];
    for instr in function.instrs() {
        for reg in instr.args.iter().filter_map(|arg| arg.reg()) {
            is_read[reg.index()] = true;
        }
    }
    for (position, name) in lister.registers.iter().enumerate() {
        if function.registers[position].borrowed && is_read[position] {
            lines.push(Line::unplaced(LineKind::Other, format!("    borrowed {name}")));
        }
    }
    for (index, block) in function.blocks.iter().enumerate() {
        let label = lister.label(Label(index as u32));
        lines.push(Line::unplaced(LineKind::Label, format!("{label}:")));
        for instr in block {
            let text = format!("    {}", lister.instruction(instr));
            lines.push(Line { text, kind: LineKind::Instruction, span: instr.site.span });
        }
    }
    lines
}

/// Variables that share a name are told apart as `x`, `x'2` and `x'3`.
fn register_names(function: &Function) -> Vec<String> {
    let mut namesakes: FxHashMap<&str, u32> = FxHashMap::default();
    let mut names = Vec::new();
    for (index, register) in function.registers.iter().enumerate() {
        let Some(name) = &register.name else {
            names.push(format!("${index}"));
            continue;
        };
        let count = namesakes.entry(name).or_insert(0);
        *count += 1;
        names.push(if *count == 1 { name.to_string() } else { format!("{name}'{count}") });
    }
    names
}

struct Lister<'a> {
    module: &'a Module,
    function: &'a Function,
    /// The name of each register.
    registers: Vec<String>,
}

impl Lister<'_> {
    fn heading(&self) -> String {
        let function = self.function;
        if function.is_entry_point() {
            return "entry".to_owned();
        }
        let mut parameters = Vec::new();
        for (name, ty) in self.registers.iter().zip(function.signature().args) {
            parameters.push(format!("{name}: {ty}"));
        }
        let mut text = format!("function {}({})", function.name(), parameters.join(", "));
        if let Some(ty) = function.result {
            text += &format!(" -> {ty}");
        }
        text
    }

    fn instruction(&self, instr: &Instr) -> String {
        let action = self.action(instr);
        match instr.dest {
            Some(dest) => format!("{} = {action}", self.operand(dest.into(), instr.ty)),
            None => action,
        }
    }

    /// An instruction without its destination.
    fn action(&self, instr: &Instr) -> String {
        let signature = match instr.op {
            Op::Call(callee) => self.module.functions[callee.index()].signature(),
            op => op.signature(instr.ty),
        };
        let mut args = Vec::new();
        for (&arg, ty) in instr.args.iter().zip(signature.args) {
            args.push(self.operand(arg, ty));
        }
        match instr.op {
            Op::Jump(target) => format!("jump {}", self.label(target)),
            Op::Branch { relation, then, otherwise } => {
                let condition = condition(relation, &args);
                let then = self.label(then);
                let otherwise = self.label(otherwise);
                format!("if.{} {condition} jump {then} else {otherwise}", instr.ty)
            }
            Op::Call(callee) => {
                let name = self.module.functions[callee.index()].name();
                format!("call {name}({})", args.join(", "))
            }
            _ => operation(instr, &args, &self.module.literals),
        }
    }

    fn operand(&self, operand: Operand, ty: Type) -> String {
        match operand {
            Operand::Reg(reg) => self.registers[reg.index()].clone(),
            Operand::Global(global) => format!("@{}", self.module.globals[global.index()].name),
            Operand::Const(cell) => literal(&self.module.literals, ty, cell),
        }
    }

    fn label(&self, label: Label) -> String {
        let number = self.function.block_numbers[label.index()];
        format!("B{}", number.expect("every block has a number"))
    }
}
