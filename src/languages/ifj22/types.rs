//! How IFJ22 writes types, in a program and in messages.

use super::{Node, Rule};
use crate::languages::c_types::c_name;
use crate::tree::{Kind, Kinds, Type};

/// The type of a parameter, or the result of a function.
///
/// `type_name = "?"? ("int" | "float" | "string" | "boolean" | "bool")`
pub(super) fn written_type(declaration: Node) -> Type {
    let Some(type_name) = declaration.find(Rule::type_name) else {
        return Type::Void;
    };
    let written = type_name.text();
    let mut kinds = if written.starts_with('?') { Kinds::NULL } else { Kinds::NONE };
    let name = match written.trim_start_matches('?') {
        "bool" => Kind::Bool.name(),
        name => name,
    };
    for kind in Kinds::ANY.iter() {
        if kind.name() == name {
            kinds = kinds.or(Kinds::of(kind));
        }
    }
    Type::Dynamic(kinds)
}

pub(super) fn type_name(ty: &Type) -> String {
    match ty {
        Type::Dynamic(kinds) => kinds_name(*kinds),
        _ => c_name(ty).to_owned(),
    }
}

/// `int`, `?int` or `int|string`.
pub(super) fn kinds_name(kinds: Kinds) -> String {
    let besides_null = kinds.and(Kinds::ANY).without(Kinds::NULL);
    let mut names: Vec<&str> = besides_null.iter().map(Kind::name).collect();
    if kinds.may_be(Kinds::NULL) {
        if let [only] = names[..] {
            return format!("?{only}");
        }
        names.push("null");
    }
    if names.is_empty() { "never".to_owned() } else { names.join("|") }
}
