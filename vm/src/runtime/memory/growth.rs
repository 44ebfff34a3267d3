//! How anything that a program can make large grows.
//!
//! Two things can stop it: the program's own limit, and the system, as under `ulimit -v`. Rust
//! aborts when an ordinary allocation fails, so growth asks in a way that can be refused, and
//! always leaves enough for the report of the fault.

/// What the system must still have after any growth, for the host's ordinary allocations.
const HEADROOM: usize = 2 << 20;
/// A vector of fewer bytes grows without a look at the headroom, which takes system calls.
const SMALL_VECTOR: usize = 128 << 10;

/// Why the program can have no more memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OutOfMemory {
    /// It has used all that it may.
    Limit,
    /// The system has no more to give.
    Refused,
}

/// Whether the system would give this many more bytes, and still leave enough to report an error.
pub fn system_has_room_for(bytes: usize) -> bool {
    system_would_give(bytes.saturating_add(HEADROOM))
}

/// Whether the machine's own records may grow a little. They can use half of the headroom.
pub(super) fn has_room_for_records() -> bool {
    system_would_give(HEADROOM / 2)
}

/// Asks for a block and gives it back. It is never touched, so it takes only address space.
fn system_would_give(bytes: usize) -> bool {
    let mut block = Vec::<u8>::new();
    let is_given = block.try_reserve_exact(bytes).is_ok();
    // The compiler could otherwise drop the allocation, and assume that it succeeds.
    std::hint::black_box(&mut block);
    // Once glibc has seen a large block freed, it grows vectors up to that size by copying them,
    // which needs room for both copies.
    block.shrink_to(1);
    std::hint::black_box(&mut block);
    is_given
}

/// Makes room for `extra` more elements, of `room` that the memory limit still allows.
///
/// Capacity doubles, but never past the limit. Where the system is short of memory, it grows by
/// ever smaller steps, down to `extra`.
pub(crate) fn reserve<T>(
    vector: &mut Vec<T>,
    extra: usize,
    room: usize,
) -> Result<(), OutOfMemory> {
    if extra > room {
        return Err(OutOfMemory::Limit);
    }
    if vector.capacity() - vector.len() >= extra {
        return Ok(());
    }
    let mut step = vector.len().max(8).clamp(extra, room);
    loop {
        if can_spare(vector, step, extra) && vector.try_reserve_exact(step).is_ok() {
            return Ok(());
        }
        if step == extra {
            return Err(OutOfMemory::Refused);
        }
        step = extra.max(step / 4);
    }
}

/// Whether `vector` may grow by `step` elements when it needs `extra`. What it takes beyond its
/// need, it must leave again for the other vectors.
fn can_spare<T>(vector: &[T], step: usize, extra: usize) -> bool {
    let new_size = vector.len().saturating_add(step).saturating_mul(size_of::<T>());
    let elements = step.saturating_add(step - extra);
    new_size < SMALL_VECTOR || system_has_room_for(elements.saturating_mul(size_of::<T>()))
}
