//! The names of the simple types, in the languages that take them from C.

use crate::tree::Type;

pub(super) fn c_name(ty: &Type) -> &'static str {
    match ty {
        Type::Int => "int",
        Type::Float => "float",
        Type::Bool => "bool",
        Type::Char => "char",
        Type::Text => "string",
        Type::Void => "void",
        _ => "?",
    }
}
