//! Native stack for the recursions that a user's program controls.
//!
//! A deeply nested program makes the compiler recurse as deeply. So each such recursion goes
//! through [`deep`], which moves to a new stack before the present one overflows.

use std::alloc::{Layout, handle_alloc_error};
use std::io;

use memmap2::MmapMut;

/// Runs one level of a recursion, on a new stack if need be.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    const ENOUGH_FOR_ONE_LEVEL: usize = 128 << 10;
    const NEW_STACK: usize = 2 << 20;
    with_at_least(ENOUGH_FOR_ONE_LEVEL, NEW_STACK, level)
}

/// Runs `work` on this stack if `needed` bytes of it are left, or else on a new one of `size` bytes.
pub(crate) fn with_at_least<T>(needed: usize, size: usize, work: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|remaining| remaining >= needed) {
        return work();
    }
    // `stacker` would panic. This fails as any other allocation of the compiler does.
    if is_refused(size) {
        handle_alloc_error(Layout::array::<u8>(size).expect("a stack has a modest size"));
    }
    stacker::grow(size, work)
}

/// Whether the system would refuse to map a stack. An ordinary allocation cannot tell, since the
/// allocator may serve it from memory that it already holds.
fn is_refused(size: usize) -> bool {
    const GUARD_PAGES: usize = 256 << 10;
    match MmapMut::map_anon(size + GUARD_PAGES) {
        Ok(_) => false,
        Err(error) => error.kind() == io::ErrorKind::OutOfMemory,
    }
}
