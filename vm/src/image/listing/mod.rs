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
mod lines;
mod operands;
mod words;

use std::collections::BTreeSet;

use super::{Image, Routine};
use crate::ir::{Cell, Failure, FunctionId, Instr, Label, Op, Reader, Relation, Span, Style, Type};
use operands::{literal, operand, slot_name};

pub use changes::{Change, Watch};
pub(crate) use changes::{Recorder, reads_the_same};
pub use lines::{Declarations, Line, LineKind, Listing};
pub(crate) use operands::constant;
pub use operands::quoted;
pub(crate) use words::mnemonic;

const LOCALS_PER_LINE: usize = 6;

/// The whole image: its globals, then each routine.
pub fn image(image: &Image) -> String {
    lines(image, None, &Declarations::default()).into_text()
}

/// The part of [`image`] that belongs to one routine.
pub fn part(image: &Image, id: FunctionId) -> String {
    lines(image, Some(id), &Declarations::default()).into_text()
}

/// The lines of [`image`], or those of one routine's [`part`].
pub fn lines(image: &Image, only: Option<FunctionId>, declarations: &Declarations) -> Listing {
    if image.is_loaded() {
        return loaded(image, only);
    }
    let mut listing = Listing::default();
    if let Some(id) = only {
        add_routine(&mut listing, image, image.routine(id), declarations.function(id));
        return listing;
    }
    for (index, (name, ty)) in image.global_names.iter().zip(&image.global_types).enumerate() {
        listing.push(LineKind::Other, &format!("global {name}: {ty}"), declarations.global(index));
    }
    for (index, routine) in image.routines.iter().enumerate() {
        if !listing.text().is_empty() {
            listing.push_empty_line();
        }
        let name = declarations.function(FunctionId(index as u32));
        add_routine(&mut listing, image, routine, name);
    }
    listing
}

/// All of loaded code.
pub(crate) fn loaded_lines(image: &Image) -> Vec<Line> {
    loaded(image, None).lines().collect()
}

fn loaded(image: &Image, only: Option<FunctionId>) -> Listing {
    let mut listing = Listing::default();
    if only.is_none() {
        for variable in image.table() {
            let text = format!("global {}: {}", variable.name, variable.type_name());
            listing.push(LineKind::Other, &text, Some(variable.span));
        }
    }
    // The statements of a loaded routine may lie anywhere in the file.
    for pc in 0..image.code.len() {
        if only.is_none_or(|id| image.routine_at(pc) == id) {
            add_statement(&mut listing, image, pc);
        }
    }
    listing
}

/// A statement whose types are not known is marked `checked`.
fn add_statement(listing: &mut Listing, image: &Image, pc: usize) {
    for label in image.labels_at(pc) {
        listing.push(LineKind::Label, &format!("{}:", label.name), Some(label.span));
    }
    let text = if image.code[pc].op == Op::Checked {
        format!("    checked {}", instruction(image, pc))
    } else {
        format!("    {}", typed_instruction(image, pc))
    };
    listing.push(LineKind::Instruction, &text, image.span(pc));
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
    let mut listing = Listing::default();
    add_routine(&mut listing, image, routine, None);
    listing.into_text()
}

/// `name` is where the source declares it.
fn add_routine(listing: &mut Listing, image: &Image, routine: &Routine, name: Option<Span>) {
    listing.push(LineKind::Heading, &heading(routine), name);
    for line in locals(routine).chunks(LOCALS_PER_LINE) {
        listing.push(LineKind::Other, &format!("    local {}", line.join(", ")), None);
    }
    let labelled: BTreeSet<usize> =
        routine.code.clone().flat_map(|pc| far_targets(image, pc)).collect();
    for pc in routine.code.clone() {
        if labelled.contains(&pc) {
            listing.push(LineKind::Label, &format!("L{pc}:"), None);
        }
        let text = format!("    {}", instruction(image, pc));
        listing.push(LineKind::Instruction, &text, image.span(pc));
    }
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
