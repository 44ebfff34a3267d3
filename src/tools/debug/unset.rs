//! Variables that belong to their whole function, and have no value until they are assigned.
//!
//! The compiler records that one is unset only where the program might read it then. The user may
//! look at any time, so under the debugger every variable records it.

use rustc_hash::FxHashSet;
use tacvm_vm::Image;

use crate::compile::Program;
use crate::compile::analysis::{Analysis, Parsed};
use crate::languages::Language;
use crate::tree::{Kinds, SymbolKind};

/// Makes each variable of an IFJ22 program start as unset, and be visible in all of its function.
pub(super) fn let_variables_be_unset(analysis: &mut Analysis) {
    if analysis.language != Language::Ifj22 {
        return;
    }
    let Parsed::Tree(_, symbols) = &mut analysis.parsed else { return };
    for id in symbols.after(0) {
        if symbols[id].kind != SymbolKind::Variable || symbols[id].declaration().is_none() {
            continue;
        }
        // The code that marks the variables has the place of the function's name. In the main body
        // it is at offset 0.
        let function_name = symbols[id].owner.and_then(|owner| symbols[owner].declaration());
        let variable = &mut symbols[id];
        variable.visible_from = function_name.map_or(1, |name| name.end);
        variable.held = variable.held.or(Kinds::UNSET);
    }
}

/// The code that marks the variables of each function as unset. It is no line of the program, so
/// the debugger does not stop in it.
#[derive(Debug, Default)]
pub(super) struct Prologues {
    positions: FxHashSet<usize>,
}

impl Prologues {
    pub fn of(program: &Program, image: &Image) -> Self {
        let mut prologues = Self::default();
        if program.language != Language::Ifj22 {
            return prologues;
        }
        for (&function, &routine) in &program.layout.functions {
            let name = program.symbols[function].declaration().unwrap_or_default();
            let code = &image.routine(routine).code;
            // The last instruction is a return, and so never a part of the prologue.
            for pc in code.start..code.end - 1 {
                if image.span(pc).is_some_and(|span| span != name) {
                    break;
                }
                prologues.positions.insert(pc);
            }
        }
        prologues
    }

    pub fn contain(&self, pc: usize) -> bool {
        self.positions.contains(&pc)
    }

    /// The first instruction after the prologue of the function that starts at `start`.
    pub fn skip(&self, start: usize) -> usize {
        let mut pc = start;
        while self.contain(pc) {
            pc += 1;
        }
        pc
    }
}
