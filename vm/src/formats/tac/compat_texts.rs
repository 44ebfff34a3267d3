//! The texts that TAC 0.11 prints, for those who compare its output byte for byte. The command
//! line uses them under `--compat`.

use super::statement::{Access, Opcode, Operand};
use super::{Mismatch, TEMPORARIES, Unit, Variable};
use crate::ir::{Cell, Tag};
use crate::runtime::{Fault, format};

/// Its words for a type warning.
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

/// Its words for a fault. One that it does not detect keeps ours.
pub fn fault(fault: &Fault) -> String {
    let text = match fault {
        Fault::InvalidAddress { .. } | Fault::UseAfterFree { .. } => "invalid address access",
        Fault::NoSuchParameter { .. } => "parameter out of stack bounds",
        Fault::EmptyStack => "trying to pop empty stack",
        Fault::InvalidTarget { .. } => "jump to an invalid code address",
        Fault::TooFewArguments { .. } => "number of parameters incompatible with stack size",
        Fault::NoSuchTemporary { .. } => "temporary's index is to large",
        Fault::DivisionByZero { .. } => "division by zero",
        other => return other.to_string(),
    };
    text.to_owned()
}

/// Passes the listing of `-d` to `write`, in pieces: an array can be very long.
pub fn listing<E>(
    unit: &Unit,
    shows_labels: bool,
    mut write: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    write(b"------------- Symbols -------------\n")?;
    for variable in &unit.variables {
        list_variable(variable, &mut write)?;
    }
    if shows_labels {
        let mut labels: Vec<_> = unit.labels.iter().collect();
        labels.sort_by_key(|label| &label.name);
        for label in labels {
            let address = unit.code_base as usize + label.pc;
            write(format!("{}: {address:06x}\n", label.name).as_bytes())?;
        }
    }
    write(b"-------------- Code ---------------\n")?;
    for (pc, statement) in unit.statements.iter().enumerate() {
        if !statement.is_end() {
            write(line(unit, pc).as_bytes())?;
        }
    }
    write(b"-----------------------------------\n\n")
}

fn list_variable<E>(
    variable: &Variable,
    write: &mut impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let Variable { name, tag, address, length, .. } = variable;
    let cells = length.unwrap_or(1);
    write(format!("[{address:06x}:{cells:02x}] var {name}: {tag}").as_bytes())?;
    if length.is_none() {
        return write(format!(" {}\n", initial_value(variable, 0)).as_bytes());
    }
    write(format!("[{cells}] [").as_bytes())?;
    for index in 0..cells as usize {
        if index > 0 {
            write(b", ")?;
        }
        write(initial_value(variable, index).as_bytes())?;
    }
    write(b"]\n")
}

fn initial_value(variable: &Variable, index: usize) -> String {
    match variable.initial.get(index) {
        Some(&cell) => constant(cell),
        None => constant(Cell::ZERO.to(variable.tag)),
    }
}

/// The listing's line for the statement at `pc`, which `-s` prints too.
pub fn line(unit: &Unit, pc: usize) -> String {
    let statement = &unit.statements[pc];
    let mut name = statement.opcode.mnemonic().to_owned();
    let mut operands: Vec<String> =
        statement.operands.iter().map(|&each| operand(unit, each)).collect();
    if let Opcode::Move { to, from } = statement.opcode {
        name.push(letter(to));
        name.push(letter(from));
        // Of this one form, it lists the index before the source.
        if to == Access::Dereference && from == Access::Index {
            operands.swap(1, 2);
        }
    }
    let gap = if operands.is_empty() { "" } else { " " };
    format!("{:06x}: {name}{gap}{}\n", unit.code_base as usize + pc, operands.join(", "))
}

/// The name of a move ends in a letter for each side, as in `movvi`.
fn letter(access: Access) -> char {
    match access {
        Access::Value => 'v',
        Access::Dereference => 'd',
        Access::Address => 'a',
        Access::Index => 'i',
    }
}

fn operand(unit: &Unit, operand: Operand) -> String {
    match operand {
        Operand::Constant(cell) => constant(cell),
        // It numbers the special registers on from the last temporary.
        Operand::Register(register) => format!("${}", TEMPORARIES + register as u32),
        _ => operand.display(unit),
    }
}

fn constant(cell: Cell) -> String {
    let value = cell.as_int();
    match cell.tag() {
        Tag::Int => value.to_string(),
        Tag::Addr => format!("{:#010x}", cell.low()),
        Tag::Float => format::general(cell.as_float().into()),
        Tag::Char if value < i32::from(b' ') => format!("'\\{value}'"),
        Tag::Char => format!("'{}'", char::from(value as u8)),
    }
}
