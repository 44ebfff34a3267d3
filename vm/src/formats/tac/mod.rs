//! TAC text, in and out.
//!
//! A loaded file becomes an [`Image`](crate::image::Image) like any other, with one instruction
//! for each of its statements, so that a code address is a position. Where its types cannot be
//! known, the instruction is [`Op::Checked`](crate::ir::Op::Checked), and the statement says what
//! to do.
//!
//! `load` reads the text into the statements of a [`Unit`], `frames` divides those into routines,
//! and `infer` finds the ones that need no checks. `checked` executes the others. `loaded` is all
//! that the rest of the machine sees of this. `write` goes the other way, from compiled code to
//! text.

mod checked;
pub mod compat_texts;
mod frames;
mod infer;
mod load;
mod loaded;
pub(crate) mod statement;
mod value;
mod write;

use crate::image::names;
use crate::ir::Tag;
use statement::Statement;

pub use crate::image::{CodeLabel as Label, TableVariable as Variable};
pub use crate::runtime::memory::STACK_BASE;
pub use crate::runtime::{Difference, Mismatch, Warning};
/// Another name for [`compat_texts`].
pub use compat_texts as legacy;
pub use load::{
    Input, Loaded, Problem, ProblemKind, TokenKind, is_reserved, load, load_entry, reserved_words,
    tokens,
};
pub use write::{Names, NotPortable, write, write_routine};

/// How many temporaries a call has.
pub(crate) const TEMPORARIES: u32 = 1024;

/// What an image keeps of the TAC that was loaded into it.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// In address order.
    pub variables: Vec<Variable>,
    /// In position order.
    pub labels: Vec<Label>,
    /// One for each position.
    pub(crate) statements: Vec<Statement>,
    /// The address of position 0.
    pub(crate) code_base: u32,
    /// For each position, what inference proved of the operands. Empty until it has run.
    proved_tags: Vec<[Option<Tag>; 3]>,
}

impl Unit {
    /// The labels of the statement at `pc`.
    pub fn labels_at(&self, pc: usize) -> &[Label] {
        names::labels_at(&self.labels, pc)
    }

    /// The names of its variables and labels.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let variables = self.variables.iter().map(|variable| variable.name.as_str());
        let labels = self.labels.iter().map(|label| label.name.as_str());
        variables.chain(labels)
    }

    /// The statement at `pc` as TAC text.
    pub fn statement(&self, pc: usize) -> String {
        self.statements[pc].display(self)
    }

    /// The type that an operand is certain to have whenever the statement at `pc` begins. For a
    /// destination, that is the type of the value that is about to be replaced. A `#n` whose
    /// type is proved is also certain to exist.
    pub(crate) fn proved_tag(&self, pc: usize, operand_position: usize) -> Option<Tag> {
        *self.proved_tags.get(pc)?.get(operand_position)?
    }

    /// The variable that holds the cell at `address`.
    pub(crate) fn variable_at(&self, address: u32) -> Option<&Variable> {
        names::variable_at(&self.variables, address)
    }

    pub(crate) fn table_cells(&self) -> u32 {
        self.variables.last().map_or(0, Variable::end)
    }

    /// The position that control reaches by going to `address`. The end of the code counts only
    /// if a label stands there.
    pub(crate) fn position(&self, address: u32) -> Option<usize> {
        let pc = address.checked_sub(self.code_base)? as usize;
        let statement = self.statements.get(pc)?;
        if statement.is_end() && self.labels_at(pc).is_empty() {
            return None;
        }
        Some(pc)
    }
}
