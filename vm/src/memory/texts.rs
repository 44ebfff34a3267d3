//! Texts: counted, immutable bytes.
//!
//! They live outside the heap, where a byte would take a whole cell. A text is a handle:
//! 0 is empty, the next 256 are the single bytes, then come the image's literals. Those are not
//! counted. Texts made at run time have handles from [`FIRST_COUNTED`] up.

use std::cmp::Ordering;

use super::{OutOfMemory, reserve};
use crate::Cell;

const FIRST_LITERAL: usize = 257;
const FIRST_COUNTED: u32 = 1 << 31;
/// A freed buffer of up to this size is kept for the next text.
const KEPT_CAPACITY: usize = 64;

static EVERY_BYTE: [u8; 256] = {
    let mut bytes = [0; 256];
    let mut index = 0;
    while index < bytes.len() {
        bytes[index] = index as u8;
        index += 1;
    }
    bytes
};

type Literals = [Box<[u8]>];

/// The handle of a text of at most one byte.
#[inline]
pub(crate) fn short_text(bytes: &[u8]) -> Option<Cell> {
    match *bytes {
        [] => Some(Cell::ZERO),
        [byte] => Some(Cell::int(1 + i32::from(byte))),
        _ => None,
    }
}

pub(crate) fn literal_text(index: usize) -> Cell {
    Cell::int((FIRST_LITERAL + index) as i32)
}

/// The bytes of a constant text.
#[inline]
pub(crate) fn literal_bytes(literals: &Literals, text: Cell) -> &[u8] {
    match text.low() as usize {
        0 => &[],
        handle @ 1..FIRST_LITERAL => &EVERY_BYTE[handle - 1..handle],
        handle => literals.get(handle - FIRST_LITERAL).map_or(&[], |bytes| bytes),
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    pub literals: Vec<Box<[u8]>>,
    entries: Vec<Entry>,
    vacant: Vec<usize>,
    buffer_bytes: usize,
    /// Bytes copied so far: a measure of time spent inside single instructions.
    pub work: u64,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    count: u32,
    bytes: Vec<u8>,
}

#[inline(always)]
fn entry_index(text: Cell) -> usize {
    text.low().wrapping_sub(FIRST_COUNTED) as usize
}

impl Texts {
    #[inline]
    pub fn get(&self, text: Cell) -> &[u8] {
        match self.entries.get(entry_index(text)) {
            Some(entry) => &entry.bytes,
            None => literal_bytes(&self.literals, text),
        }
    }

    #[inline]
    pub fn is_unshared(&self, text: Cell) -> bool {
        self.entries.get(entry_index(text)).is_some_and(|entry| entry.count == 1)
    }

    /// Orders two texts, unless both are longer than `limit`.
    #[inline(never)]
    pub fn compare_if_quick(&self, left: Cell, right: Cell, limit: usize) -> Option<Ordering> {
        match (self.get(left), self.get(right)) {
            ([left], [right]) => Some(left.cmp(right)),
            (left, right) => (left.len().min(right.len()) <= limit).then(|| left.cmp(right)),
        }
    }

    #[inline(always)]
    pub fn retain(&mut self, text: Cell) {
        if let Some(entry) = self.entries.get_mut(entry_index(text)) {
            entry.count += 1;
        }
    }

    #[inline(always)]
    pub fn release(&mut self, text: Cell) {
        let index = entry_index(text);
        let Some(entry) = self.entries.get_mut(index) else { return };
        entry.count = entry.count.wrapping_sub(1);
        if entry.count == 0 {
            self.vacate(index);
        }
    }

    #[inline(never)]
    fn vacate(&mut self, index: usize) {
        if let Some(entry) = self.entries.get_mut(index) {
            entry.bytes.clear();
            if entry.bytes.capacity() > KEPT_CAPACITY {
                self.buffer_bytes = self.buffer_bytes.saturating_sub(entry.bytes.capacity());
                entry.bytes = Vec::new();
            }
            self.vacant.push(index);
        }
    }

    /// A text with the given bytes. Texts may grow by `room` bytes.
    pub fn create(&mut self, bytes: &[u8], room: usize) -> Result<Cell, OutOfMemory> {
        short_text(bytes)
            .map_or_else(|| self.build(bytes.len(), room, |_, buffer| buffer.extend(bytes)), Ok)
    }

    /// [`Self::concat`], if `right` is a one-byte constant and `left` has room to take it in place.
    #[inline(always)]
    pub fn append_byte(&mut self, left: Cell, right: Cell) -> Option<Cell> {
        let byte = u8::try_from(right.low().wrapping_sub(1)).ok()?;
        let entry = self.entries.get_mut(entry_index(left))?;
        (entry.count == 1 && entry.bytes.len() < entry.bytes.capacity())
            .then(|| entry.bytes.push(byte))
            .map(|()| left)
    }

    /// Joins two texts and gives up the reference to `left`. On an error nothing has changed.
    #[inline]
    pub fn concat(&mut self, left: Cell, right: Cell, room: usize) -> Result<Cell, OutOfMemory> {
        let (index, added) = (entry_index(left), self.get(right).len());
        if left != right && self.is_unshared(left) {
            self.extend(index, added, room, |texts, buffer| match *texts.get(right) {
                [byte] => buffer.push(byte),
                ref bytes => buffer.extend_from_slice(bytes),
            })?;
            return Ok(left);
        }
        let joined = self.build(self.get(left).len() + added, room, |texts, buffer| {
            buffer.extend_from_slice(texts.get(left));
            buffer.extend_from_slice(texts.get(right));
        })?;
        self.release(left);
        Ok(joined)
    }

    #[inline]
    pub fn substring(
        &mut self,
        text: Cell,
        start: i64,
        end: i64,
        room: usize,
    ) -> Result<Cell, OutOfMemory> {
        let range = start as usize..end as usize;
        let part = self.get(text).get(range.clone()).unwrap_or_default();
        match short_text(part) {
            Some(short) => Ok(short),
            None => {
                self.build(part.len(), room, |texts, buffer| buffer.extend(&texts.get(text)[range]))
            }
        }
    }

    fn build(
        &mut self,
        length: usize,
        room: usize,
        fill: impl FnOnce(&Self, &mut Vec<u8>),
    ) -> Result<Cell, OutOfMemory> {
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() - 1
        });
        self.extend(index, length, room, fill).inspect_err(|_| self.vacant.push(index))?;
        self.entries[index].count = 1;
        Ok(Cell::halves(0, FIRST_COUNTED + index as u32))
    }

    #[inline]
    fn extend(
        &mut self,
        index: usize,
        added: usize,
        room: usize,
        fill: impl FnOnce(&Self, &mut Vec<u8>),
    ) -> Result<(), OutOfMemory> {
        let bytes = &mut self.entries[index].bytes;
        let capacity = bytes.capacity();
        if capacity - bytes.len() < added {
            reserve(bytes, added, room + capacity - bytes.len())?;
            self.buffer_bytes += bytes.capacity() - capacity;
        }
        let mut buffer = std::mem::take(bytes);
        fill(self, &mut buffer);
        self.entries[index].bytes = buffer;
        self.work += added as u64;
        Ok(())
    }

    /// The texts made at run time that are still referred to.
    pub fn live(&self) -> impl Iterator<Item = &[u8]> {
        self.entries.iter().filter(|entry| entry.count > 0).map(|entry| &*entry.bytes)
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.buffer_bytes + size_of_val(self.entries.as_slice())
    }
}
