//! Fused instructions: one handler for two neighbours, which saves the dispatch between them.
//!
//! Only the first slot of a pair changes. The second keeps a handler of its own, so it can still
//! be jumped to, and positions, step counts and faults stay as they were.
//!
//! Each family below lists actions that are often executed next to one another, and any two of a
//! family fuse. The lists come from counting executed pairs over the benchmarks, the test cases
//! and public programs of each language. A family costs the square of its size in code.

use std::marker::PhantomData;

use super::actions::arithmetic::{Add, And, Div, Mul, Rem, Sub};
use super::actions::relation::{Eq, Le, Lt, Ne};
use super::actions::types::List;
use super::actions::*;
use super::guarded::{self as tac, Parameter as Arg};
use super::operands::{Constant as C, Global as G, Local as L, Previous as P};
use super::{Action, Cpu, Handler, Slot, handler};
use crate::Cell;

/// Fuses what it can among slots that `select` has just made.
pub(super) fn fuse(slots: &mut [Slot]) {
    for position in 1..slots.len() {
        let (first, second) = (slots[position - 1].handler, slots[position].handler);
        let families = [integers, lists, arrays, floats, longs, checked];
        if let Some(fused) = families.iter().find_map(|family| family(first, second)) {
            slots[position - 1].handler = fused;
        }
    }
}

struct Pair<First, Second>(PhantomData<(First, Second)>);

impl<First: Action, Second: Action> Action for Pair<First, Second> {
    #[inline(always)]
    unsafe fn perform(cpu: &mut Cpu) -> Option<()> {
        let next = cpu.ip.wrapping_add(1);
        // SAFETY: `select` chose `First` for this slot and `Second` for the next.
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

/// Declares a function that finds the fused handler for two members of a family. Those after
/// `then` only ever come second.
macro_rules! family {
    ($name:ident: $($member:ty),+; then $($closer:ty),+) => {
        fn $name(first: Handler, second: Handler) -> Option<Handler> {
            #[inline(never)]
            fn after<First: Action>(second: Handler) -> Option<Handler> {
                $(if is::<$member>(second) { return Some(handler::<Pair<First, $member>>) })+
                $(if is::<$closer>(second) { return Some(handler::<Pair<First, $closer>>) })+
                None
            }
            $(if is::<$member>(first) { return after::<$member>(second) })+
            None
        }
    };
}

type Int<O, D, A, B> = Binary<O, i32, D, A, B>;
type Long<O, D, A, B> = Binary<O, i64, D, A, B>;
type Float<O, D, A, B> = Binary<O, f32, D, A, B>;
type If<T, A, B> = Branch<T, i32, A, B>;
type IfLong<T, A, B> = Branch<T, i64, A, B>;
type Count = Int<Add, L, L, C>;
type Copy = Move<Cell, L, L>;

family!(integers:
    Count, Int<Add, L, L, L>, Int<Add, L, P, L>, Int<Add, L, P, C>, Int<Add, G, G, C>,
    Int<Add, G, P, C>, Int<Add, G, P, G>, Int<Sub, L, L, L>, Int<Sub, L, P, L>, Int<Sub, L, L, P>,
    Int<Mul, L, L, C>, Int<Mul, L, L, L>, Int<Mul, L, P, L>, Int<Mul, L, P, P>, Int<Mul, G, G, C>,
    Int<And, L, L, C>, Int<Rem, L, L, L>, Negate<i32, L, L>, ByConstant<Div, L, L>,
    ByConstant<Rem, L, L>, ByConstant<Rem, L, P>, ByConstant<Rem, G, G>, Copy, Move<Cell, L, C>,
    Compare<Lt, i32, L, P, C>, Compare<Lt, i32, L, L, L>, Compare<Lt, i32, G, G, G>,
    If<Eq, P, C>, If<Ne, P, C>, If<Eq, L, C>, If<Ne, L, C>, If<Eq, L, L>, If<Eq, P, L>,
    If<Lt, C, L>, If<Lt, L, C>, If<Lt, L, L>, If<Le, L, L>;
    then If<Ne, P, L>, If<Lt, P, C>, If<Lt, P, L>, If<Lt, P, G>, If<Lt, L, P>, If<Lt, C, P>,
    If<Le, P, L>, If<Le, P, G>, If<Le, L, P>, Jump, Call, Return<Cell, P>, Return<Cell, L>
);
family!(lists:
    Head<Cell, L, L>, Head<Cell, L, P>, Follow<L, L>, Take<List, L, L>, Cons<Cell, L, P, L>,
    Cons<Cell, L, L, L>, Retain<List, P>, Retain<List, L>, Copy, Count, Int<Add, L, P, L>,
    Int<Add, L, P, C>, Int<Sub, L, P, L>, Int<Mul, L, L, C>, Int<And, L, L, C>, If<Eq, L, C>,
    If<Eq, P, C>, If<Ne, P, C>;
    then If<Ne, L, C>, If<Le, L, P>, If<Lt, P, L>, Jump, Call, Return<Cell, P>
);
family!(arrays:
    Element<Cell, L, L, L>, Element<Cell, L, L, P>, Element<Cell, L, G, L>, Element<Cell, L, G, P>,
    Element<Cell, L, G, G>, SetElement<Cell, P, L, L>, SetElement<Cell, P, L, G>,
    SetElement<Cell, C, L, L>, SetElement<Cell, C, L, G>, SetElement<Cell, L, P, G>,
    SetElement<Cell, L, G, P>, Count, Int<Add, G, G, C>, Int<Add, L, L, L>, Int<Add, L, P, L>,
    Int<Mul, L, P, L>;
    then If<Eq, P, C>, If<Ne, P, C>, If<Lt, P, L>, If<Lt, L, P>, If<Le, P, L>, If<Le, L, P>
);
family!(floats:
    Float<Add, L, L, L>, Float<Add, L, P, L>, Float<Add, L, L, C>, Float<Add, G, G, G>,
    Float<Sub, L, L, L>, Float<Sub, L, P, L>, Float<Sub, L, L, P>, Float<Mul, L, L, L>,
    Float<Mul, L, L, C>, Float<Mul, L, P, L>, Float<Mul, L, P, C>, Float<Div, L, P, L>,
    Move<f32, L, L>;
    then Count, Int<Add, G, G, C>, Branch<Not<Le>, f32, P, C>, Branch<Not<Lt>, f32, P, C>,
    Branch<Lt, f32, P, C>, Branch<Lt, f32, C, P>
);
family!(longs:
    Long<Add, L, L, C>, Long<Add, L, L, L>, Long<Add, L, P, L>, Long<Add, L, P, C>,
    Long<Mul, L, L, C>, IfLong<Lt, L, C>, IfLong<Lt, L, L>, IfLong<Le, L, L>, IfLong<Le, C, L>;
    then IfLong<Lt, P, C>, IfLong<Le, P, C>, IfLong<Lt, P, L>, IfLong<Le, P, L>, Call,
    Return<Cell, P>, Return<Cell, L>
);
family!(checked:
    tac::Push<L>, tac::Push<Arg>, tac::Pop<L>, tac::Binary<Add, L, L, L>,
    tac::Binary<Sub, L, Arg, C>, tac::Compare<Lt, L, Arg, Arg>, tac::Compare<Lt, L, Arg, C>,
    tac::Load<L, L, C>, tac::Load<L, L, L>, tac::Save<L, L, C>, tac::Save<L, C, L>,
    tac::BranchIf<Eq, L>, tac::BranchIf<Ne, L>;
    then Count, tac::Call, tac::Return<L>, tac::Return<Arg>
);
