//! Linked code as text, for `emit ir`, traces and the debugger.
//!
//! A variable shows under its own name, a temporary as `$N`, and the next call's argument `N` as
//! `param N`. A label is `L` and the position of its instruction. In loaded code it is `.L`
//! and the position, since the file has labels of its own, and none of those can hold a dot.
//!
//! For `emit passes`, `blocks` lists a function that is not linked yet, and `changes` notes what
//! each pass does to that listing.

mod blocks;
mod changes;
mod operands;
mod words;

use std::collections::BTreeSet;

use super::{Image, Routine};
use crate::ir::{Cell, Failure, FunctionId, Instr, Label, Op, Reader, Relation, Style, Type};
use operands::{literal, operand, slot_name};

pub use changes::{Change, Line, Watch};
pub(crate) use changes::{Recorder, reads_the_same};
pub(crate) use operands::constant;
pub use operands::quoted;
pub(crate) use words::mnemonic;

const LOCALS_PER_LINE: usize = 6;

/// The whole image: its globals, then each routine.
pub fn image(image: &Image) -> String {
    if image.is_loaded() {
        return loaded_lines(image).into_iter().map(|line| line.text + "\n").collect();
    }
    let mut text = String::new();
    for (name, ty) in image.global_names.iter().zip(&image.global_types) {
        text += &format!("global {name}: {ty}\n");
    }
    for each in &image.routines {
        if !text.is_empty() {
            text.push('\n');
        }
        text += &routine(image, each);
    }
    text
}

/// All of loaded code. A statement whose types are not known is marked `checked`.
pub(crate) fn loaded_lines(image: &Image) -> Vec<Line> {
    let mut lines = Vec::new();
    for variable in image.table() {
        lines.push(Line::unplaced(format!("global {}: {}", variable.name, variable.type_name())));
    }
    for pc in 0..image.code.len() {
        add_statement(&mut lines, image, pc);
    }
    lines
}

fn add_statement(lines: &mut Vec<Line>, image: &Image, pc: usize) {
    for label in image.labels_at(pc) {
        lines.push(Line::unplaced(format!("{}:", label.name)));
    }
    let text = if image.code[pc].op == Op::Checked {
        format!("    checked {}", instruction(image, pc))
    } else {
        format!("    {}", typed_instruction(image, pc))
    };
    lines.push(Line { text, span: image.span(pc) });
}

/// The part of [`image`] that belongs to one routine.
pub fn part(image: &Image, id: FunctionId) -> String {
    if !image.is_loaded() {
        return routine(image, image.routine(id));
    }
    // The statements of a loaded routine may lie anywhere in the file.
    let mut lines = Vec::new();
    for pc in 0..image.code.len() {
        if image.routine_at(pc) == id {
            add_statement(&mut lines, image, pc);
        }
    }
    lines.into_iter().map(|line| line.text + "\n").collect()
}

/// The text of loaded code from the position `start` to the end of what was loaded with it.
pub fn statements_from(image: &Image, start: usize) -> String {
    let mut text = String::new();
    let Some(loaded) = image.loaded() else { return text };
    for pc in start..loaded.statement_count() {
        if loaded.is_end(pc) {
            break;
        }
        for label in image.labels_at(pc) {
            text += &format!("{}\n", loaded.label_line(label));
        }
        text += &format!("    {}\n", loaded.text(pc));
    }
    text
}

/// Another name for [`statements_from`].
pub fn tac_from(image: &Image, start: usize) -> String {
    statements_from(image, start)
}

/// One routine, with its signature and labels.
pub fn routine(image: &Image, routine: &Routine) -> String {
    let mut text = heading(routine) + "\n";
    for line in locals(routine).chunks(LOCALS_PER_LINE) {
        text += &format!("    local {}\n", line.join(", "));
    }
    let labelled: BTreeSet<usize> =
        routine.code.clone().flat_map(|pc| far_targets(image, pc)).collect();
    for pc in routine.code.clone() {
        if labelled.contains(&pc) {
            text += &format!("L{pc}:\n");
        }
        text += &format!("    {}\n", instruction(image, pc));
    }
    text
}

/// The name and type of each slot after the parameters.
fn locals(routine: &Routine) -> Vec<String> {
    let mut locals = Vec::new();
    for slot in routine.parameters.len()..routine.slots.len() {
        if let Some(ty) = routine.slots[slot].ty {
            locals.push(format!("{}: {ty}", slot_name(routine, slot)));
        }
    }
    locals
}

/// A routine's name, parameters and result.
pub(crate) fn heading(routine: &Routine) -> String {
    if routine.is_entry_point() {
        return "entry".to_owned();
    }
    let mut parameters = Vec::new();
    for (slot, ty) in routine.parameters.iter().enumerate() {
        parameters.push(format!("{}: {ty}", slot_name(routine, slot)));
    }
    let mut text = format!("function {}({})", routine.name, parameters.join(", "));
    if let Some(ty) = routine.result {
        text += &format!(" -> {ty}");
    }
    text
}

/// The label of the position `pc`.
pub(crate) fn label(image: &Image, pc: usize) -> String {
    if !image.is_loaded() {
        return format!("L{pc}");
    }
    match image.labels_at(pc).last() {
        Some(label) => label.name.clone(),
        None => format!(".L{pc}"),
    }
}

/// The targets of the typed instruction at `pc`, but for falling through.
pub(crate) fn far_targets(image: &Image, pc: usize) -> impl Iterator<Item = usize> {
    let op = image.code[pc].op;
    let is_jump = matches!(op, Op::Jump(_));
    let targets = op.targets().into_iter().map(Label::index);
    targets.filter(move |&target| is_jump || target != pc + 1)
}

/// The instruction at `pc`; in loaded code, as it is written.
pub fn instruction(image: &Image, pc: usize) -> String {
    match image.loaded() {
        Some(loaded) => loaded.text(pc),
        None => typed_instruction(image, pc),
    }
}

fn typed_instruction(image: &Image, pc: usize) -> String {
    let instr = &image.code[pc];
    let action = action(image, pc);
    match instr.dest {
        Some(dest) => {
            let dest = operand(image, image.owner(pc), dest.into(), instr.ty);
            format!("{dest} = {action}")
        }
        None => action,
    }
}

/// A typed instruction without its destination.
fn action(image: &Image, pc: usize) -> String {
    let instr = &image.code[pc];
    let ty = instr.ty;
    let mut args = Vec::new();
    for (&arg, arg_type) in instr.args.iter().zip(instr.op.signature(ty).args) {
        args.push(operand(image, image.owner(pc), arg, arg_type));
    }
    match instr.op {
        Op::Jump(target) => format!("jump {}", label(image, target.index())),
        Op::Branch { relation, then, otherwise } => {
            let condition = condition(relation, &args);
            if then.index() == pc + 1 {
                format!("unless.{ty} {condition} jump {}", label(image, otherwise.index()))
            } else {
                format!("if.{ty} {condition} jump {}", label(image, then.index()))
            }
        }
        Op::Call(callee) => {
            let callee = image.routine(callee);
            format!("call {}, {}", callee.name, callee.parameters.len())
        }
        _ => operation(instr, &args, &image.literals),
    }
}

/// An instruction that names no label and no function, given the text of its operands.
fn operation(instr: &Instr, args: &[String], literals: &[Box<[u8]>]) -> String {
    let ty = instr.ty;
    match instr.op {
        Op::Move => args[0].clone(),
        Op::Compare(relation) => format!("test.{ty} {}", condition(relation, args)),
        Op::Require(relation, failure) => {
            format!(
                "require.{ty} {} else {}",
                condition(relation, args),
                message(literals, failure)
            )
        }
        Op::Fail(failure) => format!("fail {}", message(literals, failure)),
        _ => format!("{} {}", typed_mnemonic(instr), args.join(", ")).trim_end().to_owned(),
    }
}

fn condition(relation: Relation, args: &[String]) -> String {
    format!("{} {} {}", args[0], relation.symbol(), args[1])
}

fn message(literals: &[Box<[u8]>], failure: Failure) -> String {
    literal(literals, Type::Text, Cell::halves(0, failure.message))
}

/// The mnemonic, with the type where the operation depends on it.
fn typed_mnemonic(instr: &Instr) -> String {
    match instr.op {
        Op::Convert(to) => format!("convert.{}.{to}", instr.ty),
        Op::Negate
        | Op::Arithmetic(_)
        | Op::Print(Style::Plain)
        | Op::Scan(Reader::Prefix | Reader::Word)
        | Op::NewArray
        | Op::IsNumber
        | Op::Parse => format!("{}.{}", mnemonic(instr.op), instr.ty),
        op => mnemonic(op).to_owned(),
    }
}
