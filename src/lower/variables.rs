//! Where variables live, and what they start as.
//!
//! A global variable gets a global of the module, and any other a register of its function.

use tacvm_vm::ir::{self, Operand, Place};

use super::{ARRAY, INT, Lowerer, representation};
use crate::tree::{Expr, SymbolId, Type};

/// A global that holds a reference into the heap.
pub(super) struct ReferenceGlobal {
    place: Place,
    ty: ir::Type,
}

/// A string that is an array of chars. It lasts the whole run, so a global holds it.
pub(super) struct StringConstant {
    place: Place,
    bytes: Vec<u8>,
}

impl Lowerer<'_> {
    pub(super) fn declare(&mut self, variable: SymbolId, initializer: Option<&Expr>) {
        let ty = &self.symbols[variable].ty;
        let place = self.allocate(variable);
        let is_global = matches!(place, Place::Global(_));
        let value = match initializer {
            Some(initializer) => {
                let declaration = self.code.span;
                let value = self.value(initializer);
                self.code.span = declaration;
                value
            }
            None => {
                if is_global && ty.is_list() {
                    // The debugger should not stop where a global list is only made empty.
                    self.code.clear_source();
                }
                self.initial_value(ty)
            }
        };
        // A global is zero from the start.
        if is_global && value == representation(ty).zero().into() {
            return;
        }
        self.code.assign(representation(ty), place, value);
    }

    /// Gives a variable a global or a register.
    pub(super) fn allocate(&mut self, variable: SymbolId) -> Place {
        let symbol = &self.symbols[variable];
        let ty = representation(&symbol.ty);
        let place = if symbol.depth == 0 {
            self.global(&symbol.name, ty)
        } else {
            self.code.variable(&symbol.name, ty).into()
        };
        self.layout.variables.insert(variable, place);
        place
    }

    fn global(&mut self, name: &str, ty: ir::Type) -> Place {
        let place = Place::Global(self.module.add_global(name, ty));
        if ty.is_reference() {
            self.reference_globals.push(ReferenceGlobal { place, ty });
        }
        place
    }

    /// Zero, or a new empty value.
    pub(super) fn initial_value(&mut self, ty: &Type) -> Operand {
        match ty {
            Type::List(_) => self.boxed(Operand::ZERO),
            Type::Array(element, Some(length)) => self.zeroed_array(element, *length),
            _ => representation(ty).zero().into(),
        }
    }

    /// The global for a string constant, which [`Self::fill_strings`] gives its value.
    pub(super) fn string_constant(&mut self, bytes: &[u8]) -> Operand {
        let name = format!("string{}", self.reference_globals.len());
        let place = self.global(&name, ARRAY);
        self.unfilled_strings.push(StringConstant { place, bytes: bytes.to_vec() });
        if !self.is_in_function {
            // The entry point itself needs it here.
            let span = self.code.span;
            self.fill_strings();
            self.code.span = span;
        }
        place.into()
    }

    /// Makes the entry point build the new string constants, each with a zero at its end.
    pub(super) fn fill_strings(&mut self) {
        self.code.clear_source();
        for string in std::mem::take(&mut self.unfilled_strings) {
            let mut chars: Vec<Operand> =
                string.bytes.iter().map(|&byte| Operand::int(byte.into())).collect();
            chars.push(Operand::ZERO);
            let array = self.array_of(INT, &chars);
            self.code.assign(ARRAY, string.place, array);
        }
    }

    /// Lets go of what the globals hold, so that a program ends with an empty heap.
    pub(super) fn empty_globals(&mut self) {
        for global in &self.reference_globals {
            self.code.copy(global.ty, global.place, Operand::ZERO);
        }
    }
}
