//! The optimiser: small passes over a whole program, each in a file of its own.
//!
//! Nothing that a user can see may change, instruction counts aside: not the output, not a
//! fault with its line and call trace, and not the rounding of a float.

mod invert_loops;
mod thread_jumps;

use crate::ir::Module;

pub(crate) fn optimise(module: &mut Module) {
    for function in &mut module.functions {
        thread_jumps::run(function);
        invert_loops::run(function);
        thread_jumps::run(function);
    }
}
