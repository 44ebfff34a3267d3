//! The texts of TAC 0.11, for those who compare its output byte for byte.

use super::statement::{Access, Opcode, Operand};
use super::{Mismatch, TEMPORARIES, Unit, Variable};
use crate::ir::{Cell, Tag};
use crate::runtime::{Fault, format};

pub fn warning(mismatch: Mismatch) -> &'static str {
    match mismatch {
        Mismatch::Operand => "different types for target and operands",
        Mismatch::IntegerTarget => "target of integer operation is not an integer",
        Mismatch::CastTarget => "divergent type for target of cast",
        Mismatch::CastSource => "divergent type for source of cast",
        Mismatch::Pointer => "dereferencing a non-pointer value",
        Mismatch::Index | Mismatch::Size => "non-integer array index",
        Mismatch::MoveTarget => "divergent type for target of move",
        Mismatch::CodeAddress => "non address value used as address",
        Mismatch::Target => "divergent type for target symbol",
        Mismatch::Freed => "trying to free a non-address value",
    }
}

/// A fault that TAC 0.11 does not detect keeps its own words.
pub fn fault(fault: &Fault) -> String {
    match fault {
        Fault::InvalidAddress { .. } | Fault::UseAfterFree { .. } => "invalid address access",
        Fault::NoSuchParameter { .. } => "parameter out of stack bounds",
        Fault::EmptyStack => "trying to pop empty stack",
        Fault::InvalidTarget { .. } => "jump to an invalid code address",
        Fault::TooFewArguments { .. } => "number of parameters incompatible with stack size",
        Fault::NoSuchTemporary { .. } => "temporary's index is to large",
        Fault::DivisionByZero { .. } => "division by zero",
        other => return other.to_string(),
    }
    .to_owned()
}

/// Passes the listing of `-d` to `write`, in pieces: an array can be very long.
pub fn listing<E>(
    unit: &Unit,
    shows_labels: bool,
    mut write: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    write(b"------------- Symbols -------------\n")?;
    for variable in &unit.variables {
        let Variable { name, tag, address, length, initial, .. } = variable;
        let cells = length.unwrap_or(1);
        let size = length.map(|length| format!("[{length}] [")).unwrap_or(" ".to_owned());
        write(format!("[{address:06x}:{cells:02x}] var {name}: {tag}{size}").as_bytes())?;
        for index in 0..cells as usize {
            write(if index == 0 { b"" } else { b", " })?;
            write(constant(initial.get(index).copied().unwrap_or(Cell::ZERO.to(*tag))).as_bytes())?;
        }
        write(if length.is_some() { b"]\n" } else { b"\n" })?;
    }
    let mut labels: Vec<_> = unit.labels.iter().filter(|_| shows_labels).collect();
    labels.sort_by_key(|label| &label.name);
    for label in labels {
        write(format!("{}: {:06x}\n", label.name, unit.code_base as usize + label.pc).as_bytes())?;
    }
    write(b"-------------- Code ---------------\n")?;
    for pc in (0..unit.statements.len()).filter(|&pc| !unit.statements[pc].is_end()) {
        write(line(unit, pc).as_bytes())?;
    }
    write(b"-----------------------------------\n\n")
}

/// The listing's line for the statement at `pc`, which `-s` prints too.
pub fn line(unit: &Unit, pc: usize) -> String {
    let statement = &unit.statements[pc];
    let mut name = statement.opcode.mnemonic().to_owned();
    let mut operands: Vec<String> =
        statement.operands.iter().map(|&each| operand(unit, each)).collect();
    if let Opcode::Move { to, from } = statement.opcode {
        name.extend([to, from].map(|access| ['v', 'd', 'a', 'i'][access as usize]));
        if (to, from) == (Access::Dereference, Access::Index) {
            operands.swap(1, 2);
        }
    }
    let gap = if operands.is_empty() { "" } else { " " };
    format!("{:06x}: {name}{gap}{}\n", unit.code_base as usize + pc, operands.join(", "))
}

fn operand(unit: &Unit, operand: Operand) -> String {
    match operand {
        Operand::Constant(cell) => constant(cell),
        Operand::Register(register) => format!("${}", TEMPORARIES + register as u32),
        _ => operand.display(unit),
    }
}

fn constant(cell: Cell) -> String {
    match (cell.tag(), cell.as_int()) {
        (Tag::Int, value) => value.to_string(),
        (Tag::Addr, _) => format!("{:#010x}", cell.low()),
        (Tag::Float, _) => format::general(cell.as_float().into()),
        (Tag::Char, code @ ..32) => format!("'\\{code}'"),
        (Tag::Char, code) => format!("'{}'", char::from(code as u8)),
    }
}
