//! Fused instructions: one handler for neighbours, which saves the dispatch between them.
//!
//! Only the first instruction of a pair changes. The second keeps a handler of its own, so it can still
//! be jumped to, and positions, step counts and faults stay as they were.
//!
//! Each family below lists actions that are often executed next to one another, and any two of a
//! family fuse. The lists come from counting executed pairs over the benchmarks, the test cases
//! and public programs of each language. A family costs the square of its size in code.

use std::marker::PhantomData;

use super::actions::*;
use super::checked_actions::{self as tac, Parameter as Arg};
use super::cpu::{Action, Cpu, Handler, Packed, handler};
use super::known::Not;
use super::known::arithmetic::{Add, And, Div, Mul, Rem, Sub};
use super::known::relation::{Eq, Le, Lt, Ne};
use super::known::types::{Float as FloatType, Int as IntType, List};
use super::operands::{Constant as C, Global as G, Local as L, Previous as P};
use crate::ir::Cell;

/// Fuses what it can among instructions that have just been packed.
pub(super) fn fuse(code: &mut [Packed]) {
    // Going backwards, the next instruction may be a pair already, and some pairs fuse once more.
    let mut next_alone = None;
    let mut next_fused = None;
    for instr in code.iter_mut().rev() {
        let alone = instr.handler;
        let fused = join(alone, next_fused).or_else(|| join(alone, next_alone));
        instr.handler = fused.unwrap_or(alone);
        next_alone = Some(alone);
        next_fused = fused;
    }
}

/// The handler that does the work of both, if some family has one.
fn join(first: Handler, second: Option<Handler>) -> Option<Handler> {
    let second = second?;
    let families = [integers, comparisons, globals, lists, arrays, floats, longs, checked];
    families.iter().find_map(|family| family(first, second))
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

/// Declares a function that finds the fused handler for two members of a family. Its three lists
/// are those that only come first, those that can take either place, and those that only come second.
macro_rules! family {
    ($name:ident [$($opener:ty),*] [$($member:ty),*] [$($closer:ty),*]) => {
        fn $name(first: Handler, second: Handler) -> Option<Handler> {
            #[inline(never)]
            fn after<First: Action>(second: Handler) -> Option<Handler> {
                $(if is::<$member>(second) { return Some(handler::<Pair<First, $member>>) })*
                $(if is::<$closer>(second) { return Some(handler::<Pair<First, $closer>>) })*
                None
            }
            $(if is::<$opener>(first) { return after::<$opener>(second) })*
            $(if is::<$member>(first) { return after::<$member>(second) })*
            None
        }
    };
}

type Int<O, D, A, B> = Binary<O, i32, D, A, B>;
type Long<O, D, A, B> = Binary<O, i64, D, A, B>;
type Float<O, D, A, B> = Binary<O, f32, D, A, B>;
type Is<T, D, A, B> = Compare<T, i32, D, A, B>;
type If<T, A, B> = Branch<T, i32, A, B>;
type IfLong<T, A, B> = Branch<T, i64, A, B>;
type Assign = Move<Cell, L, L>;
type Count = Int<Add, L, L, C>;
type CountGlobal = Int<Add, G, G, C>;
/// The end of a counting loop.
type CountTo<Limit> = Pair<Count, If<Lt, P, Limit>>;
/// TAC has no branch on a comparison, so it always takes two instructions.
type IfIs<Comparison, T> = Pair<Comparison, If<T, P, C>>;

family!(integers []
    [
        Count, Int<Add, L, L, L>, Int<Add, L, P, L>, Int<Add, L, P, C>, Int<Sub, L, L, L>,
        Int<Sub, L, P, L>, Int<Sub, L, L, P>, Int<Mul, L, L, C>, Int<Mul, L, L, L>,
        Int<Mul, L, P, L>, Int<Mul, L, P, P>, Int<And, L, L, C>, Int<Rem, L, L, L>,
        Negate<i32, L, L>, ByConstant<Div, L, L>, ByConstant<Rem, L, L>, ByConstant<Rem, L, P>,
        Assign, Move<Cell, L, C>, If<Eq, P, C>, If<Ne, P, C>, If<Eq, L, C>, If<Ne, L, C>,
        If<Eq, L, L>, If<Eq, P, L>, If<Lt, C, L>, If<Lt, L, C>, If<Lt, L, L>, If<Le, L, L>
    ]
    [
        If<Ne, P, L>, If<Lt, P, C>, If<Lt, P, L>, If<Lt, P, G>, If<Lt, L, P>, If<Lt, C, P>,
        If<Le, P, L>, If<Le, P, G>, If<Le, L, P>, Jump, Call, Return<Cell, P>, Return<Cell, L>,
        CountTo<C>, CountTo<L>, Pair<Count, Call>, Pair<Count, Jump>,
        IfIs<Is<Lt, L, P, C>, Ne>, IfIs<Is<Lt, L, P, L>, Ne>
    ]
);
family!(comparisons
    [
        Is<Eq, L, L, L>, Is<Eq, L, L, C>, Is<Eq, L, P, L>, Is<Eq, L, P, C>, Is<Eq, L, G, C>,
        Is<Eq, L, G, G>, Is<Eq, G, G, C>, Is<Eq, G, G, G>, Is<Lt, L, L, L>, Is<Lt, L, L, C>,
        Is<Lt, L, C, L>, Is<Lt, L, P, L>, Is<Lt, L, P, C>, Is<Lt, L, G, C>, Is<Lt, L, C, G>,
        Is<Lt, L, G, G>, Is<Lt, G, G, C>, Is<Lt, G, C, G>, Is<Lt, G, G, G>, Is<Le, L, L, L>,
        Is<Le, L, P, L>, Is<Le, L, G, G>, Is<Le, G, G, G>
    ]
    []
    [If<Eq, P, C>, If<Ne, P, C>]
);
family!(globals []
    [
        CountGlobal, Int<Add, G, P, C>, Int<Add, G, P, G>, Int<Add, G, G, G>, Int<Add, L, G, G>,
        Int<Sub, L, G, G>, Int<Mul, G, G, C>, Int<Mul, L, G, G>, Int<And, L, G, C>,
        ByConstant<Rem, G, G>, Move<Cell, G, P>, Move<Cell, G, G>, Float<Add, G, G, G>,
        Float<Mul, G, G, G>, Float<Div, G, C, P>, Convert<IntType, FloatType, i32, f32, G, P>
    ]
    [
        If<Eq, P, C>, If<Ne, P, C>, If<Lt, P, C>, If<Lt, P, G>, If<Le, P, G>, If<Lt, C, G>, Jump,
        Pair<CountGlobal, Jump>, Pair<CountGlobal, If<Lt, P, C>>, Pair<CountGlobal, If<Lt, P, G>>
    ]
);
family!(lists []
    [
        Head<Cell, L, L>, Head<Cell, L, P>, Follow<L, L>, Take<List, L, L>, Cons<Cell, L, P, L>,
        Cons<Cell, L, L, L>, Retain<List, P>, Retain<List, L>, Assign, Count, Int<Add, L, P, L>,
        Int<Add, L, P, C>, Int<Sub, L, P, L>, Int<Mul, L, L, C>, Int<And, L, L, C>, If<Eq, L, C>,
        If<Eq, P, C>, If<Ne, P, C>
    ]
    [If<Ne, L, C>, If<Le, L, P>, If<Lt, P, L>, Jump, Call, Return<Cell, P>]
);
family!(arrays []
    [
        Element<Cell, L, L, L>, Element<Cell, L, L, P>, Element<Cell, L, G, L>,
        Element<Cell, L, G, P>, Element<Cell, L, G, G>, SetElement<Cell, P, L, L>,
        SetElement<Cell, P, L, G>, SetElement<Cell, C, L, L>, SetElement<Cell, C, L, G>,
        SetElement<Cell, L, P, G>, SetElement<Cell, L, G, P>, Count, CountGlobal,
        Int<Add, L, L, L>, Int<Add, L, P, L>, Int<Mul, L, P, L>
    ]
    [
        If<Eq, P, C>, If<Ne, P, C>, If<Lt, P, L>, If<Lt, L, P>, If<Le, P, L>, If<Le, L, P>,
        CountTo<C>, CountTo<L>
    ]
);
family!(floats []
    [
        Float<Add, L, L, L>, Float<Add, L, P, L>, Float<Add, L, L, C>, Float<Sub, L, L, L>,
        Float<Sub, L, P, L>, Float<Sub, L, L, P>, Float<Mul, L, L, L>, Float<Mul, L, L, C>,
        Float<Mul, L, P, L>, Float<Mul, L, P, C>, Float<Div, L, P, L>, Move<f32, L, L>
    ]
    [
        Count, CountTo<C>, CountTo<L>, Branch<Not<Le>, f32, P, C>, Branch<Not<Lt>, f32, P, C>,
        Branch<Lt, f32, P, C>, Branch<Lt, f32, C, P>
    ]
);
family!(longs []
    [
        Long<Add, L, L, C>, Long<Add, L, L, L>, Long<Add, L, P, L>, Long<Add, L, P, C>,
        Long<Mul, L, L, C>, IfLong<Lt, L, C>, IfLong<Lt, L, L>, IfLong<Le, L, L>, IfLong<Le, C, L>
    ]
    [
        IfLong<Lt, P, C>, IfLong<Le, P, C>, IfLong<Lt, P, L>, IfLong<Le, P, L>, Call,
        Return<Cell, P>, Return<Cell, L>
    ]
);
family!(checked [tac::Allocate<C>]
    [
        tac::Push<L>, tac::Push<Arg>, tac::Pop<L>, tac::Binary<Add, L, L, L>,
        tac::Binary<Sub, L, Arg, C>, tac::Compare<Lt, L, Arg, Arg>, tac::Compare<Lt, L, Arg, C>,
        tac::Load<L, L, C>, tac::Load<L, L, L>, tac::Save<L, L, C>, tac::Save<L, C, L>,
        tac::Save<L, L, L>, tac::Unary<tac::Same, L, L>, tac::BranchIf<Eq, L>, tac::BranchIf<Ne, L>
    ]
    [
        Count, Assign, Pair<Int<Add, L, L, L>, Jump>, Pair<Count, IfIs<Is<Lt, L, P, C>, Ne>>,
        tac::Free<L>, tac::Call, tac::Return<L>, tac::Return<Arg>
    ]
);
