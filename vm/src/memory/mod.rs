//! A program's memory: the `mema` heap, the objects that live in it, and texts.

mod heap;
mod objects;
mod texts;

pub(crate) use heap::Heap;
pub(crate) use objects::{element_of, element_type};
pub(crate) use texts::{Texts, literal_bytes, literal_text, short_text};

/// The address of the first heap cell.
pub(crate) const HEAP_BASE: u32 = 0xaaaa_aaaa;

/// The program has used all the memory that it may.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfMemory;

/// Makes room for `extra` more elements, of `room` that the memory limit still allows.
///
/// Capacity doubles, but never past the limit: address space may be limited too.
pub(crate) fn reserve<T>(
    vector: &mut Vec<T>,
    extra: usize,
    room: usize,
) -> Result<(), OutOfMemory> {
    if extra > room {
        return Err(OutOfMemory);
    }
    if vector.capacity() - vector.len() < extra {
        let generous = vector.len().max(8).clamp(extra, room);
        vector
            .try_reserve_exact(generous)
            .or_else(|_| vector.try_reserve_exact(extra))
            .map_err(|_| OutOfMemory)?;
    }
    Ok(())
}
