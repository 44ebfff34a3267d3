//! Operations, relations and types, each as a Rust type of its own.
//!
//! A handler that is generic over one of these is compiled once for each. In each copy the choice
//! is a constant, so the compiler drops the `match` on it.

use crate::ir::{Arithmetic, Reader, Relation, Tag, Type};

/// A value that is known when a handler is compiled.
pub(super) trait Known<T> {
    const VALUE: T;
}

/// Declares a module with one type for each of these variants of an enum.
macro_rules! known {
    ($module:ident, $enum:ident: $($variant:ident)*) => {
        pub(super) mod $module {
            $(
                pub(in super::super) struct $variant;

                impl super::Known<super::$enum> for $variant {
                    const VALUE: super::$enum = super::$enum::$variant;
                }
            )*
        }
    };
}

known!(arithmetic, Arithmetic: Add Sub Mul Div Rem And Or Xor Shl Shr);
known!(relation, Relation: Eq Ne Lt Le);
known!(readers, Reader: Prefix Field Line More);
known!(tags, Tag: Int Float Char);
known!(types, Type: Int Float Long Double List Box Text);

/// A condition on two values.
pub(super) trait Test {
    fn passes<T: PartialOrd>(left: T, right: T) -> bool;
}

impl<R: Known<Relation>> Test for R {
    #[inline(always)]
    fn passes<T: PartialOrd>(left: T, right: T) -> bool {
        R::VALUE.holds(left, right)
    }
}

/// The failure of a test. As a NaN fails both `<` and `>=`, that is not another relation.
pub(super) struct Not<T>(T);

impl<R: Test> Test for Not<R> {
    #[inline(always)]
    fn passes<T: PartialOrd>(left: T, right: T) -> bool {
        !R::passes(left, right)
    }
}
