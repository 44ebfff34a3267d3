//! Fused instructions: one handler for two neighbours, which saves the dispatch between them.
//!
//! Only the first instruction of a pair changes. The second keeps a handler of its own, so it can
//! still be jumped to, and positions, step counts and faults stay as they were.
//!
//! Every pair costs a handler, and so time to build tacvm. The rules below are therefore few, and
//! each follows from how any program is compiled, not from the loop of some benchmark. Rules for
//! floats and for the pushes before a call gained nothing measurable, so there are none.

use std::marker::PhantomData;

use super::actions::{
    Binary, Branch, ByConstant, Call, Compare, Element, Follow, Head, Jump, Move, Return, Take,
};
use super::cpu::{Action, Cpu, Handler, Packed, handler};
use super::known::arithmetic::{Add, And, Mul, Rem, Sub};
use super::known::relation::{Eq, Le, Lt, Ne};
use super::known::types::List;
use super::operands::{Constant as C, Global as G, Local as L, Previous as P};
use crate::ir::Cell;

/// Fuses what it can among instructions that have just been packed.
pub(super) fn fuse(code: &mut [Packed]) {
    for pc in 1..code.len() {
        if let Some(fused) = join(code[pc - 1].handler, code[pc].handler) {
            code[pc - 1].handler = fused;
        }
    }
}

/// The handler that does the work of both, if some rule has one.
fn join(first: Handler, second: Handler) -> Option<Handler> {
    let rules = [value_then_test, comparison_then_branch, update_then_transfer, chain_of_ints];
    rules.iter().find_map(|rule| rule(first, second))
}

/// One action and then, unless it jumped, the next.
struct Pair<First, Second>(PhantomData<(First, Second)>);

impl<First: Action, Second: Action> Action for Pair<First, Second> {
    #[inline(always)]
    unsafe fn perform(cpu: &mut Cpu) -> Option<()> {
        let next = cpu.ip.wrapping_add(1);
        // SAFETY: `First` was selected for this instruction, and `Second` for the next.
        unsafe {
            First::perform(cpu)?;
            if cpu.ip == next { Second::perform(cpu) } else { Some(()) }
        }
    }
}

/// Two handlers share an address only if they are the same code, so a match is never wrong.
fn is<A: Action>(candidate: Handler) -> bool {
    std::ptr::fn_addr_eq(candidate, handler::<A> as Handler)
}

/// Declares a function that fuses any action of the first list with any of the second.
macro_rules! rule {
    ($(#[$doc:meta])* $name:ident: [$($first:ty),*] then [$($second:ty),*]) => {
        $(#[$doc])*
        fn $name(first: Handler, second: Handler) -> Option<Handler> {
            #[inline(never)]
            fn after<First: Action>(second: Handler) -> Option<Handler> {
                $(if is::<$second>(second) { return Some(handler::<Pair<First, $second>>) })*
                None
            }
            $(if is::<$first>(first) { return after::<$first>(second) })*
            None
        }
    };
}

// After the operation come the kinds of the destination, if there is one, and of the operands.
type Int<O, D, A, B> = Binary<O, i32, D, A, B>;
type Is<T, D, A, B> = Compare<T, i32, D, A, B>;
type If<T, A, B> = Branch<T, i32, A, B>;

rule! {
    /// A loop steps its counter or its list and tests it, and a condition tests what it has just
    /// loaded or divided.
    value_then_test: [
        Int<Add, L, L, C>, Int<Add, G, G, C>, Int<Add, L, L, L>, Int<And, L, L, C>,
        Int<Rem, L, L, L>, ByConstant<Rem, L, L>, Element<Cell, L, L, L>, Element<Cell, L, G, L>,
        Element<Cell, L, G, G>, Head<Cell, L, L>, Follow<L, L>, Take<List, L, L>
    ] then [
        If<Eq, P, C>, If<Ne, P, C>, If<Eq, P, L>, If<Ne, P, L>, If<Lt, P, C>, If<Lt, P, L>,
        If<Lt, P, G>, If<Le, P, C>, If<Le, P, L>, If<Le, P, G>, If<Lt, L, P>, If<Le, L, P>
    ]
}

rule! {
    /// TAC has no branch on a comparison, so it always takes two instructions.
    comparison_then_branch: [
        Is<Eq, L, L, L>, Is<Eq, L, L, C>, Is<Eq, L, P, C>, Is<Eq, L, G, C>, Is<Eq, L, G, G>,
        Is<Lt, L, L, L>, Is<Lt, L, L, C>, Is<Lt, L, P, C>, Is<Lt, L, G, C>, Is<Lt, L, G, G>,
        Is<Le, L, L, L>, Is<Le, L, L, C>, Is<Le, L, P, C>, Is<Le, L, G, C>, Is<Le, L, G, G>
    ] then [If<Eq, P, C>, If<Ne, P, C>]
}

rule! {
    /// A block ends by setting an argument, a result or a variable, and going elsewhere.
    update_then_transfer: [
        Move<Cell, L, L>, Move<Cell, L, C>, Move<Cell, G, P>, Int<Add, L, L, C>, Int<Add, G, G, C>,
        Int<Add, L, L, L>, Int<Add, L, L, P>, Int<Add, L, P, L>, Int<Add, L, P, C>
    ] then [Jump, Call, Return<Cell, P>, Move<Cell, L, L>, Int<Add, L, L, C>]
}

rule! {
    /// In an expression, each operation takes the result of the one before.
    chain_of_ints: [
        Int<Add, L, L, L>, Int<Add, L, L, C>, Int<Sub, L, L, L>, Int<Mul, L, L, L>,
        Int<Mul, L, L, C>, Head<Cell, L, L>
    ] then [
        Int<Add, L, P, L>, Int<Add, L, P, C>, Int<Add, L, L, P>, Int<Sub, L, P, L>,
        Int<Sub, L, L, P>, Int<Mul, L, P, L>, ByConstant<Rem, L, P>
    ]
}
