//! Marks the functions whose calls can lead to recursion.
//!
//! Only their calls count against the depth limit. The others nest to a fixed depth, and
//! inlining them must not move the point where the limit is reached.
//!
//! A function that calls nothing cannot recurse, and neither can one that calls only such
//! functions. The pass clears them one by one, and marks those that are left.

use super::EarlierCode;
use crate::ir::{Module, Op};

pub(crate) fn mark(module: &mut Module, earlier: &dyn EarlierCode) {
    let count = module.functions.len();
    let mut callers = vec![Vec::new(); count];
    // For each function, how many of its calls go to a function that has not been cleared.
    let mut open_calls = vec![0_usize; count];
    for (caller, function) in module.functions.iter().enumerate() {
        for instr in function.instrs() {
            let Op::Call(callee) = instr.op else { continue };
            if let Some(position) = module.position(callee) {
                callers[position].push(caller);
                open_calls[caller] += 1;
            } else if earlier.may_recurse(callee) {
                open_calls[caller] += 1;
            }
        }
    }

    let mut cleared: Vec<usize> = (0..count).filter(|&index| open_calls[index] == 0).collect();
    while let Some(callee) = cleared.pop() {
        for &caller in &callers[callee] {
            open_calls[caller] -= 1;
            if open_calls[caller] == 0 {
                cleared.push(caller);
            }
        }
    }
    for (function, open) in module.functions.iter_mut().zip(open_calls) {
        function.may_recurse = open > 0;
    }
}
