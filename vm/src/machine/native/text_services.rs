//! The operations on texts that native code calls directly, as they are too common for `step`.
//!
//! Each takes handles and numbers, and touches only the texts. One that would take long, or needs
//! memory that it cannot get, changes nothing and answers [`DECLINED`].

use super::context::Context;
use super::run::running;
use crate::ir::Cell;
use crate::runtime::State;

pub(super) const DECLINED: i64 = i64::MIN;

/// The most bytes that are copied or compared without a look at the limits.
const QUICK_BYTES: usize = 256;

/// Takes the context and up to three operands, as cells.
pub(super) type DirectService = unsafe extern "C" fn(*mut Context, u64, u64, u64) -> i64;

/// Declares services. Each has the state, and its operands.
macro_rules! services {
    ($($(#[$doc:meta])* fn $name:ident($state:ident, $a:pat, $b:pat, $c:pat) $body:block)*) => {
        pub(super) const ALL: &[(&str, DirectService)] = &[$((stringify!($name), $name)),*];
        $(
        $(#[$doc])*
        pub(super) unsafe extern "C" fn $name(context: *mut Context, a: u64, b: u64, c: u64) -> i64 {
            // SAFETY: only native code calls this, and the state is not kept.
            let $state: &mut State = unsafe { &mut running(context).machine.core.state };
            let [$a, $b, $c] = [Cell(a), Cell(b), Cell(c)];
            $body
        }
    )*};
}

services! {
    fn retain(state, text, _, _) {
        state.texts.retain(text);
        0
    }

    fn release(state, text, _, _) {
        state.texts.release(text);
        0
    }

    fn length(state, text, _, _) {
        state.texts.get(text).len() as i64
    }

    fn first_byte(state, text, _, _) {
        state.texts.first_byte(text).into()
    }

    /// -1, 0 or 1.
    fn compare(state, left, right, _) {
        let order = state.texts.compare_if_quick(left, right, QUICK_BYTES);
        order.map_or(DECLINED, |order| order as i64)
    }

    fn concat(state, left, right, _) {
        let joined = state.texts.append_byte(left, right);
        handle(joined.or_else(|| state.concat_if_quick(left, right, QUICK_BYTES)))
    }

    fn substring(state, text, start, end) {
        handle(state.substring_if_quick(text, start.as_long(), end.as_long(), QUICK_BYTES))
    }
}

fn handle(text: Option<Cell>) -> i64 {
    text.map_or(DECLINED, |text| text.low().into())
}
