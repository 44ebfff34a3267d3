//! Looks at the variables of a stopped program, for the REPL and the debugger. It never changes
//! the machine.
//!
//! A question such as `print a[i]` goes through three steps: `path` reads the text, `value`
//! fetches what it names, and `show` writes that as the program's language would. `fingerprint`
//! tells whether a value has changed. Only `tac` and `ifjcode` know those formats.

mod fingerprint;
mod ifjcode;
mod path;
mod show;
mod tac;
mod value;

use tacvm_vm::{Frame, Machine};

use crate::languages::Language;
use crate::lower::Layout;
use crate::tree::{Symbol, SymbolId, Symbols};

pub(crate) use path::Path;
pub(crate) use show::{MOST_ELEMENTS, small_value};
pub(crate) use value::{NamedValue, Value};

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
            if symbol.depth == 0 || self.is_local_in_scope(symbol, frame) {
                variables.push(id);
            }
        }
        variables
    }

    /// Whether `frame` runs the function of a local variable, and stands inside its scope.
    fn is_local_in_scope(&self, symbol: &Symbol, frame: Option<Frame>) -> bool {
        let owner = symbol.owner.and_then(|owner| self.layout.functions.get(&owner).copied());
        let running = frame.map(|frame| frame.routine);
        if owner != running {
            return false;
        }
        let span = frame.and_then(|frame| self.machine.image().span(frame.pc));
        let offset = span.map_or(0, |span| span.start);
        symbol.visible_from <= offset && offset < symbol.scope_end
    }
}
