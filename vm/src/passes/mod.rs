//! What is done to a module before it is linked.
//!
//! In order: [`verify`] checks its types, [`recursion`] finds the functions that may recurse,
//! [`optimise`] makes it faster if that is wanted, and [`ownership`] adds reference counting.
//! Passes know only the IR: no image, no file format and no machine.

pub(crate) mod optimise;
pub(crate) mod ownership;
pub(crate) mod recursion;
pub(crate) mod verify;

use crate::ir::{FunctionId, GlobalId, Signature, Type};

/// What passes may know of the functions and globals whose ids come before a module's own.
pub(crate) trait EarlierCode {
    fn signature(&self, function: FunctionId) -> Signature;
    fn global_type(&self, global: GlobalId) -> Type;
    fn may_recurse(&self, function: FunctionId) -> bool;
}
