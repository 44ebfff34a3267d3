//! What is done to a module before it is linked.

pub(crate) mod optimise;
pub(crate) mod ownership;
pub(crate) mod verify;
