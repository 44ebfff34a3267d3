//! The names and types of the built-in functions. What each does is up to the lowerer.

use rustc_hash::FxHashMap;

use super::extensions::Extension;
use crate::check::Checker;
use crate::text::SourceText;
use crate::tree::{Builtin, Kind, Kinds, SymbolId, Type};

struct Signature {
    name: &'static str,
    parameters: &'static [Kinds],
    result: Kinds,
    builtin: Builtin,
}

const INT: Kinds = Kinds::LONG;
const FLOAT: Kinds = Kinds::DOUBLE;
const STRING: Kinds = Kinds::TEXT;

const SIGNATURES: [Signature; 11] = [
    signature("reads", &[], nullable(STRING), Builtin::Read(Kind::Text)),
    signature("readi", &[], nullable(INT), Builtin::Read(Kind::Long)),
    signature("readf", &[], nullable(FLOAT), Builtin::Read(Kind::Double)),
    // It takes any number of arguments, so they are not counted.
    signature("write", &[], Kinds::NULL, Builtin::Write),
    signature("floatval", &[nullable(Kinds::NUMBER)], FLOAT, Builtin::To(Kind::Double)),
    signature("intval", &[nullable(Kinds::NUMBER)], INT, Builtin::To(Kind::Long)),
    signature("strval", &[nullable(STRING)], STRING, Builtin::To(Kind::Text)),
    signature("strlen", &[STRING], INT, Builtin::Length),
    signature("substring", &[STRING, INT, INT], nullable(STRING), Builtin::Substring),
    signature("ord", &[STRING], INT, Builtin::FirstByte),
    signature("chr", &[INT], STRING, Builtin::ByteText),
];

/// It exists only with BOOLTHEN.
const BOOLVAL: Signature =
    signature("boolval", &[Kinds::ANY], Kinds::BOOL, Builtin::To(Kind::Bool));

const fn signature(
    name: &'static str,
    parameters: &'static [Kinds],
    result: Kinds,
    builtin: Builtin,
) -> Signature {
    Signature { name, parameters, result, builtin }
}

const fn nullable(kinds: Kinds) -> Kinds {
    kinds.or(Kinds::NULL)
}

/// Declares the built-in functions, and says which one each of their symbols is.
pub(super) fn predefine(
    checker: &mut Checker,
    source: &SourceText,
) -> FxHashMap<SymbolId, Builtin> {
    let mut signatures = Vec::from(SIGNATURES);
    // What each conversion takes besides the kinds in its signature.
    let mut convertible = Kinds::NONE;
    if Extension::Boolthen.is_on(source) {
        signatures.push(BOOLVAL);
        convertible = convertible.or(Kinds::BOOL);
    }
    if Extension::Strnum.is_on(source) {
        convertible = convertible.or(Kinds::NUMBER).or(STRING);
    }

    let mut builtins = FxHashMap::default();
    for Signature { name, parameters, result, builtin } in signatures {
        let extra = if matches!(builtin, Builtin::To(_)) { convertible } else { Kinds::NONE };
        let parameters: Vec<Type> =
            parameters.iter().map(|kinds| Type::Dynamic(kinds.or(extra))).collect();
        let symbol = checker.predefine(name, &parameters, Type::Dynamic(result));
        builtins.insert(symbol, builtin);
    }
    builtins
}

pub(super) fn is_builtin(name: &str) -> bool {
    SIGNATURES.iter().any(|signature| signature.name == name)
}
