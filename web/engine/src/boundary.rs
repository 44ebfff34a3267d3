//! What the module exports. WebAssembly passes only numbers, so texts go through one buffer.
//!
//! The page calls `make_room`, writes a request there, calls `answer`, and reads `answer_length`
//! bytes at the address that it got. Nothing here follows a pointer from outside: what is `unsafe`
//! is only the claim that no other function has these names.

use std::cell::RefCell;

use crate::Engine;

/// The library measures the stack that is left, which it can do only on one that `stacker` made.
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::default();
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
}

#[unsafe(no_mangle)]
extern "C" fn make_room(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = vec![0; length];
        buffer.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
extern "C" fn answer() -> *const u8 {
    let request = BUFFER.take();
    let answer = stacker::grow(STACK_BYTES, || {
        ENGINE.with_borrow_mut(|engine| engine.answer(&request).to_string())
    });
    BUFFER.set(answer.into_bytes());
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn answer_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}
