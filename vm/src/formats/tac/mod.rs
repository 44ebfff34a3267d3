//! TAC text, in and out.
//!
//! A loaded file becomes an [`Image`](crate::image::Image) like any other, with one instruction for each
//! of its statements, so that a code address is a position. Where its types cannot be known, the
//! instruction is [`Op::Checked`](crate::ir::Op::Checked), and the statement says what to do.

mod frames;
mod infer;
pub mod legacy;
mod load;
pub(crate) mod statement;
mod warning;
mod write;

use crate::image::names;
use crate::ir::{Cell, Tag};
use statement::Statement;

pub use crate::image::{CodeLabel as Label, TableVariable as Variable};
pub use load::{
    Input, Loaded, Problem, ProblemKind, TokenKind, is_reserved, load, load_entry, reserved_words,
    tokens,
};
pub use warning::{Difference, Mismatch, Warning};
pub use write::{Names, NotPortable, write, write_routine};

/// The address of the bottom of the stack.
pub const STACK_BASE: u32 = 0x5555_5555;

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
}

impl Unit {
    /// The labels of the statement at `pc`.
    pub fn labels_at(&self, pc: usize) -> &[Label] {
        names::labels_at(&self.labels, pc)
    }

    /// The names of its variables and labels.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.variables
            .iter()
            .map(|variable| &*variable.name)
            .chain(self.labels.iter().map(|label| &*label.name))
    }

    /// The statement at `pc` as TAC text.
    pub fn statement(&self, pc: usize) -> String {
        self.statements[pc].display(self)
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
        (!self.statements.get(pc)?.is_end() || !self.labels_at(pc).is_empty()).then_some(pc)
    }
}

impl Cell {
    /// This value as another type, as TAC converts it.
    #[inline]
    pub(crate) fn to(self, tag: Tag) -> Self {
        use crate::ir::{Type, eval};
        let whole = match self.tag() {
            from if from == tag => return self,
            Tag::Addr if tag == Tag::Float => return Self::float(self.low() as f32),
            Tag::Float => eval::convert(Type::Float, Type::Int, self).as_int(),
            _ => self.as_int(),
        };
        match tag {
            Tag::Int => Self::int(whole),
            Tag::Char => Self::char(whole as i8),
            Tag::Float => Self::float(whole as f32),
            Tag::Addr => Self::addr(whole as u32),
        }
    }

    #[inline(always)]
    pub(crate) fn is_true(self) -> bool {
        if self.high() == Tag::Float as u32 { self.as_float() != 0.0 } else { self.low() != 0 }
    }

    /// Its bits, used as an address. A char is not sign-extended.
    pub(crate) fn bits(self) -> u32 {
        if self.tag() == Tag::Char { self.low() & 0xff } else { self.low() }
    }

    /// This tagged value as TAC text would spell it.
    pub fn to_literal(self) -> String {
        match (self.tag(), self.low() as u8) {
            (Tag::Int, _) => self.as_int().to_string(),
            (Tag::Addr, _) => format!("{:#08x}", self.low()),
            (Tag::Float, _) => format!("{:?}", self.as_float()),
            (Tag::Char, 0) => r"'\0'".to_owned(),
            (Tag::Char, b'"') => "'\"'".to_owned(),
            (Tag::Char, byte) => format!("'{}'", byte.escape_ascii()),
        }
    }
}
