//! Variables that belong to no function. Their tags and payloads are globals of the module.

use tacvm_vm::ir::{Builder, Module, Operand, Place};

use super::value::tag_of;
use super::{Storage, TAG, TEXT};
use crate::lower::Layout;
use crate::tree::{Kind, Kinds, Symbols};

pub(super) fn allocate(
    symbols: &Symbols,
    layout: &mut Layout,
    module: &mut Module,
) -> Vec<Storage> {
    let mut globals = Vec::new();
    for (id, symbol) in symbols.iter() {
        // An earlier entry of a REPL may have made it already.
        if symbol.is_variable() && symbol.owner.is_none() && !layout.dynamic.contains_key(&id) {
            let mut storage = Storage::default();
            storage.widen(&symbol.name, symbol.held, |name, ty| {
                Place::Global(module.add_global(name, ty))
            });
            layout.dynamic.insert(id, storage);
            globals.push(storage);
        }
    }
    globals
}

/// The globals of a module start as zero, which as a tag would mean null.
pub(super) fn mark_unset(globals: &[Storage], code: &mut Builder) {
    for global in globals {
        if let Some(tag) = global.tag
            && global.kinds.may_be(Kinds::UNSET)
        {
            code.copy(TAG, tag, tag_of(Kind::Unset));
        }
    }
}

/// Lets go of their texts, so that a program ends with an empty heap.
pub(super) fn release(globals: &[Storage], code: &mut Builder) {
    for global in globals {
        if let Some(text) = global.payload(Kind::Text) {
            code.copy(TEXT, text, Operand::ZERO);
        }
    }
}
