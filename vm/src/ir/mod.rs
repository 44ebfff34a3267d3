//! The IR: three-address code with static types.
//!
//! A [`Module`] holds globals and functions. A [`Function`] is a list of blocks over registers of
//! one type each, and a block is a list of instructions, each of which does one [`Op`]. Front ends
//! make functions with a [`Builder`]. They write no reference counting, which is added when the
//! module is linked.
//!
//! The IR knows no source language, no file format and no machine. `docs/ir.md` describes it.

mod builder;
pub(crate) mod cell;
mod effects;
pub(crate) mod eval;
mod function;
mod ids;
mod instr;
pub(crate) mod liveness;
mod module;
mod numbering;
mod op;
pub(crate) mod span;
pub(crate) mod text;
mod types;

pub use builder::Builder;
pub use function::Function;
pub use ids::{FunctionId, GlobalId, InlineId, Label, Reg};
pub use instr::{Operand, Place};
pub use module::{MAX_INSTRUCTIONS, Module};
pub use op::{Arithmetic, Failure, Op, Reader, Relation, Style};
pub use types::Type;

pub(crate) use cell::{Cell, Tag};
pub(crate) use effects::Effects;
pub(crate) use function::{Block, FunctionKind};
pub(crate) use instr::{InlinedCall, Instr, Site};
pub(crate) use module::Counts;
pub(crate) use numbering::{Flow, Numbering};
pub(crate) use op::Signature;
pub(crate) use span::Span;
