//! Linked code as text, for `emit ir`, traces and the debugger.
//!
//! A variable shows under its own name, a temporary as `$N`, and the next call's argument `N` as
//! `param N`. A label is `L` and the position of its instruction. In loaded TAC it is `.L`
//! and the position, since the file has labels of its own, and none of those can hold a dot.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::formats::tac::Unit;
use crate::image::{Image, Routine};
use crate::ir::{
    Arithmetic, Cell, Failure, Instr, Label, Op, Operand, Reader, Relation, Style, Type,
};
use crate::runtime::memory::literal_bytes;

/// The whole image: its globals, then each routine.
pub fn image(image: &Image) -> String {
    if let Some(unit) = &image.tac {
        return tac(image, unit);
    }
    let mut text = String::new();
    for (name, ty) in image.global_names.iter().zip(&image.global_types) {
        writeln!(text, "global {name}: {ty}").expect("a string takes any write");
    }
    for each in &image.routines {
        text += if text.is_empty() { "" } else { "\n" };
        text += &routine(image, each);
    }
    text
}

/// Loaded TAC. A statement whose types are not known is marked `checked`.
fn tac(image: &Image, unit: &Unit) -> String {
    let mut text = String::new();
    for variable in &unit.variables {
        text += &format!("global {}: {}\n", variable.name, variable.type_name());
    }
    for (pc, instr) in image.code.iter().enumerate() {
        text.extend(unit.labels_at(pc).iter().map(|label| format!("{}:\n", label.name)));
        text += &match instr.op {
            Op::Checked => format!("    checked {}\n", unit.statement(pc)),
            _ => format!("    {}\n", typed_instruction(image, pc)),
        };
    }
    text
}

/// Another name for [`statements_from`].
pub fn tac_from(image: &Image, start: usize) -> String {
    statements_from(image, start)
}

/// The text of loaded code from the position `start` to the end of what was loaded with it.
pub fn statements_from(image: &Image, start: usize) -> String {
    let Some(unit) = &image.tac else { return String::new() };
    let lines = (start..unit.statements.len())
        .take_while(|&pc| !unit.statements[pc].is_end())
        .flat_map(|pc| {
            let labels = unit.labels_at(pc).iter().map(|label| format!("{}:\n", label.name));
            labels.chain([format!("    {}\n", unit.statement(pc))])
        });
    lines.collect()
}

/// One routine, with its signature and labels.
pub fn routine(image: &Image, routine: &Routine) -> String {
    let mut text = heading(routine) + "\n";
    let locals: Vec<String> = (routine.slots.iter().enumerate().skip(routine.parameters.len()))
        .filter_map(|(slot, local)| Some(format!("{}: {}", slot_name(routine, slot), local.ty?)))
        .collect();
    for some in locals.chunks(6) {
        text += &format!("    local {}\n", some.join(", "));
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

/// A routine's name, parameters and result.
pub(crate) fn heading(routine: &Routine) -> String {
    if routine.name.is_empty() {
        return "entry".to_owned();
    }
    let parameters: Vec<String> = (routine.parameters.iter().enumerate())
        .map(|(slot, ty)| format!("{}: {ty}", slot_name(routine, slot)))
        .collect();
    let result = routine.result.map(|ty| format!(" -> {ty}")).unwrap_or_default();
    format!("function {}({}){result}", routine.name, parameters.join(", "))
}

/// The label of the position `pc`.
pub(crate) fn label(image: &Image, pc: usize) -> String {
    let Some(unit) = &image.tac else { return format!("L{pc}") };
    match unit.labels_at(pc).last() {
        Some(label) => label.name.clone(),
        None => format!(".L{pc}"),
    }
}

/// The targets of the instruction at `pc`, but for falling through.
pub(crate) fn far_targets(image: &Image, pc: usize) -> impl Iterator<Item = usize> {
    let op = image.code[pc].op;
    op.targets()
        .into_iter()
        .map(Label::index)
        .filter(move |&target| target != pc + 1 || matches!(op, Op::Jump(_)))
}

/// The instruction at `pc`; in TAC, as it is written.
pub fn instruction(image: &Image, pc: usize) -> String {
    image.tac.as_ref().map_or_else(|| typed_instruction(image, pc), |unit| unit.statement(pc))
}

fn typed_instruction(image: &Image, pc: usize) -> String {
    let (instr, routine) = (&image.code[pc], image.owner(pc));
    let types = instr.op.signature(instr.ty).args;
    let args: Vec<String> =
        instr.args.iter().zip(types).map(|(&arg, ty)| operand(image, routine, arg, ty)).collect();
    let condition = |relation: Relation| format!("{} {} {}", args[0], relation.symbol(), args[1]);
    let message = |failure: Failure| constant(image, Type::Text, Cell::halves(0, failure.message));
    let ty = instr.ty;

    let action = match instr.op {
        Op::Move => args[0].clone(),
        Op::Jump(target) => format!("jump {}", label(image, target.index())),
        Op::Branch { relation, then, otherwise } if then.index() == pc + 1 => {
            format!("unless.{ty} {} jump {}", condition(relation), label(image, otherwise.index()))
        }
        Op::Branch { relation, then, .. } => {
            format!("if.{ty} {} jump {}", condition(relation), label(image, then.index()))
        }
        Op::Compare(relation) => format!("test.{ty} {}", condition(relation)),
        Op::Require(relation, failure) => {
            format!("require.{ty} {} else {}", condition(relation), message(failure))
        }
        Op::Fail(failure) => format!("fail {}", message(failure)),
        Op::Call(callee) => {
            let callee = image.routine(callee);
            format!("call {}, {}", callee.name, callee.parameters.len())
        }
        _ => format!("{} {}", typed_mnemonic(instr), args.join(", ")).trim_end().to_owned(),
    };
    match instr.dest {
        Some(dest) => format!("{} = {action}", operand(image, routine, dest.into(), ty)),
        None => action,
    }
}

fn typed_mnemonic(instr: &Instr) -> String {
    match instr.op {
        Op::Convert(to) => format!("convert.{}.{to}", instr.ty),
        Op::Negate
        | Op::Arithmetic(_)
        | Op::Print(Style::Plain)
        | Op::Scan(Reader::Prefix | Reader::Word) => {
            format!("{}.{}", mnemonic(instr.op), instr.ty)
        }
        Op::NewArray | Op::IsNumber | Op::Parse => format!("{}.{}", mnemonic(instr.op), instr.ty),
        op => mnemonic(op).to_owned(),
    }
}

pub(crate) fn mnemonic(op: Op) -> &'static str {
    match op {
        Op::Move => "move",
        Op::Negate => "negate",
        Op::Convert(_) => "convert",
        Op::Arithmetic(op) => match op {
            Arithmetic::Add => "add",
            Arithmetic::Sub => "sub",
            Arithmetic::Mul => "mul",
            Arithmetic::Div => "div",
            Arithmetic::Rem => "mod",
            Arithmetic::And => "band",
            Arithmetic::Or => "bor",
            Arithmetic::Xor => "bxor",
            Arithmetic::Shl => "shl",
            Arithmetic::Shr => "shr",
        },
        Op::Compare(_) => "test",
        Op::Require(..) => "require",
        Op::Print(Style::Plain) => "print",
        Op::Print(Style::Byte) => "print_byte",
        Op::Scan(reader) => match reader {
            Reader::Prefix => "scan",
            Reader::Word => "scan_word",
            Reader::Truth => "scan_truth",
            Reader::Byte => "scan_byte",
            Reader::Field => "scan_field",
            Reader::Line => "scan_line",
            Reader::More => "has_input",
        },
        Op::Cons => "cons",
        Op::Head => "head",
        Op::Tail => "tail",
        Op::TakeTail => "take_tail",
        Op::Reverse => "reverse",
        Op::Box => "box",
        Op::Unbox => "unbox",
        Op::TakeList => "take_list",
        Op::SetBox => "set_box",
        Op::NewArray => "new_array",
        Op::Length => "length",
        Op::Element => "element",
        Op::SetElement => "set_element",
        Op::Concat => "concat",
        Op::Substring => "substring",
        Op::FirstByte => "first_byte",
        Op::ByteText => "byte_text",
        Op::IsNumber => "is_number",
        Op::Parse => "parse",
        Op::Retain => "retain",
        Op::Release => "release",
        Op::Call(_) => "call",
        Op::Jump(_) => "jump",
        Op::Branch { .. } => "branch",
        Op::Return => "return",
        Op::Fail(_) => "fail",
        Op::Halt => "halt",
        Op::Checked => "checked",
    }
}

pub(crate) fn operand(image: &Image, routine: &Routine, operand: Operand, ty: Type) -> String {
    match operand {
        Operand::Reg(reg) => slot_name(routine, reg.index()),
        Operand::Global(global) => {
            match image.tac.as_ref().and_then(|unit| unit.variable_at(global.0)) {
                Some(variable) => format!("@{}", variable.name),
                None => format!("@{}", image.global_names[global.index()]),
            }
        }
        Operand::Const(cell) if image.tac.is_some() => cell.to_literal(),
        Operand::Const(cell) => constant(image, ty, cell),
    }
}

fn slot_name(routine: &Routine, slot: usize) -> String {
    match routine.slots.get(slot) {
        Some(own) => own.name.as_deref().map_or_else(|| format!("${slot}"), str::to_owned),
        None => format!("param {}", slot - routine.window() as usize),
    }
}

/// A number, or a reference that is a constant.
pub(crate) fn constant(image: &Image, ty: Type, cell: Cell) -> String {
    match ty {
        Type::Int => cell.as_int().to_string(),
        Type::Long => cell.as_long().to_string(),
        Type::Float => format!("{:?}", cell.as_float()),
        Type::Double => format!("{:?}", cell.as_double()),
        Type::Text => quoted(literal_bytes(&image.literals, cell)),
        Type::List | Type::Box | Type::Array => "nil".to_owned(),
    }
}

/// Bytes as a string literal on one line.
pub fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\\' | '\n' | '\t' | '\r' => text.extend(character.escape_default()),
                _ if character.is_control() => {
                    text.extend(character.to_string().bytes().map(|b| format!("\\x{b:02x}")))
                }
                _ => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    text + "\""
}

impl Relation {
    /// The relation as C writes it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
        }
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Long => "long",
            Self::Double => "double",
            Self::List => "list",
            Self::Box => "box",
            Self::Array => "array",
            Self::Text => "text",
        })
    }
}
