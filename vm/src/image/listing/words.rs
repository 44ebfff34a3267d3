//! The word or sign by which a listing shows each operation, relation and type.

use crate::ir::{Arithmetic, Op, Reader, Relation, Style, Type};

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
