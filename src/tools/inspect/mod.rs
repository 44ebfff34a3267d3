//! Looks at the variables of a stopped program, for the REPL and the debugger. It never changes
//! the machine.
//!
//! A question such as `print a[i]` goes through three steps: `path` reads the text, `value`
//! fetches what it names, and `show` writes that as the program's language would. `fingerprint`
//! tells whether a value has changed. Only `tac` and `ifjcode` know those formats.
//!
//! For a picture of all the data, `areas` lists the variables, and `objects` what they refer to.

mod areas;
mod fingerprint;
mod ifjcode;
pub(crate) mod memory;
mod objects;
mod path;
mod show;
mod tac;
mod value;

use tacvm_vm::{Frame, Machine};

use crate::languages::Language;
use crate::lower::Layout;
use crate::tree::{Symbol, SymbolId, Symbols};

pub(crate) use areas::{Area, Listing};
pub(crate) use objects::{Heap, Object};
pub(crate) use path::{Path, is_name};
pub(crate) use show::{MOST_ELEMENTS, small_value};
pub(crate) use tac::Location;
pub(crate) use value::{NOT_MADE_YET, NamedValue, Value};

/// A stopped machine, with what the compiler knows of the program in it.
pub(crate) struct Inspector<'a> {
    pub machine: &'a Machine,
    pub language: Language,
    pub symbols: &'a Symbols,
    pub layout: &'a Layout,
}

impl Inspector<'_> {
    /// The variables that are in scope in `frame`, outermost first. One that an inner variable
    /// hides is included.
    pub fn in_scope(&self, frame: Option<Frame>) -> Vec<SymbolId> {
        let mut variables = Vec::new();
        for (id, symbol) in self.symbols.iter() {
            let is_in_source = symbol.declaration().is_some();
            if !symbol.is_variable() || !is_in_source {
                continue;
            }
            if symbol.depth == 0 || self.is_local_in_scope(symbol, frame.map(|frame| frame.pc)) {
                variables.push(id);
            }
        }
        variables
    }

    /// Whether the instruction at `pc` belongs to the function of a local symbol, and lies inside
    /// its scope.
    pub fn is_local_in_scope(&self, symbol: &Symbol, pc: Option<usize>) -> bool {
        let image = self.machine.image();
        let owner = symbol.owner.and_then(|owner| self.layout.functions.get(&owner).copied());
        if owner != pc.map(|pc| image.routine_at(pc)) {
            return false;
        }
        let offset = pc.and_then(|pc| image.span(pc)).map_or(0, |span| span.start);
        symbol.visible_from <= offset && offset < symbol.scope_end
    }
}
