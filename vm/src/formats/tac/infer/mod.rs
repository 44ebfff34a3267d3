//! Infers the types of temporaries and of the cells on the stack, and gives each statement that
//! can raise no warning the typed instruction that compiled code would have. The rest stay checked.
//!
//! ```text
//! checked param 5                checked param 5
//! checked call twice, 1          checked call twice, 1
//! checked pop $0           =>    checked pop $0
//! checked add $1, $0, 1          $1 = add.int $0, 1
//! ```
//!
//! A temporary starts each call as an int, and a variable always has its declared type. A
//! parameter or a result has the type of what was pushed. What comes through a pointer could be
//! anything. `types` and `stack` hold what is known at one point, `flow` follows that through the
//! program, and `typed` translates one statement.

mod flow;
mod stack;
#[cfg(test)]
mod tests;
mod typed;
mod types;

use super::Unit;
use crate::image::listing::{self, Change, Watch};
use crate::image::loaded::{LoadedCode, Next};
use crate::image::{Image, verify};
use crate::ir::Tag;
use types::Types;

impl Image {
    /// Gives loaded TAC typed instructions where it can. It starts at `entry`, and nothing may
    /// be loaded after it.
    pub fn infer_types(&mut self, entry: usize) {
        // No machine takes an image that fails this, and the analysis relies on it too.
        if self.tac().is_none() || entry >= self.code.len() || verify::bounds(self, 0).is_err() {
            return;
        }
        let Some(mut unit) = self.take_loaded::<Unit>() else { return };
        unit.proved_tags = prove_tags(self, &unit, entry);
        for pc in 0..unit.statements.len() {
            if let Some(instr) = typed::instruction(&unit, pc, self.code[pc].site) {
                self.code[pc] = instr;
            }
        }
        self.set_loaded(unit);
    }

    /// [`Self::infer_types`], which tells `watch` what it changed, if anything.
    pub fn infer_types_watched(&mut self, entry: usize, watch: Watch) {
        if self.tac().is_none() {
            return;
        }
        let before = listing::loaded_lines(self);
        self.infer_types(entry);
        let after = listing::loaded_lines(self);
        if !listing::reads_the_same(&before, &after) {
            watch(&Change { pass: "infer-types", function: None, before: &before, after: &after });
        }
    }
}

/// For each statement, the types that its operands are certain to have.
fn prove_tags(image: &Image, unit: &Unit, entry: usize) -> Vec<[Option<Tag>; 3]> {
    let mut at_starts = flow::types_at_starts(image, unit, entry);
    let mut proved_tags = vec![[None; 3]; unit.statements.len()];
    // `None` in code that the analysis did not reach.
    let mut known: Option<Types> = None;
    for (pc, statement) in unit.statements.iter().enumerate() {
        if at_starts[pc].is_some() {
            known = at_starts[pc].take();
        }
        // Such code starts afresh at each statement, as a computed jump may come to any.
        let mut unknown = Types::default();
        let types = known.as_mut().unwrap_or(&mut unknown);
        for (proved, &operand) in proved_tags[pc].iter_mut().zip(&statement.operands) {
            *proved = types.of(unit, operand);
        }
        types.pass(unit, statement);
        if unit.exits(pc).next != Next::Directly {
            known = None;
        }
    }
    proved_tags
}
