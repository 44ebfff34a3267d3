//! Texts: counted, immutable bytes.
//!
//! They live outside the heap, where a byte would take a whole cell. A text is a handle:
//! 0 is empty, the next 256 are the single bytes, then come the image's literals. Those are not
//! counted. Texts made at run time have handles from [`FIRST_COUNTED`] up.

use std::cmp::Ordering;

use super::{OutOfMemory, reserve, system_has_room_for};
use crate::ir::Cell;
use crate::ir::text::{literal_bytes, short_text};

pub(crate) const FIRST_COUNTED: u32 = 1 << 31;
/// A freed buffer of up to this size is kept for the next text.
const KEPT_CAPACITY: usize = 64;
/// Small buffers add up, so the system is asked for room each time they have taken this much.
const BYTES_BETWEEN_CHECKS: usize = 256 << 10;
/// About what the system's allocator adds to each buffer.
const BUFFER_OVERHEAD: usize = 32;

#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    pub literals: Vec<Box<[u8]>>,
    entries: Vec<Entry>,
    /// The first entry that holds no text.
    vacant: Option<u32>,
    buffer_bytes: usize,
    /// What buffers have taken since the system was last asked for room.
    unchecked_bytes: usize,
    /// Bytes copied so far: a measure of time spent inside single instructions.
    pub work: u64,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    count: u32,
    /// In a vacant entry, the next one, or itself if it is the last. So freeing allocates nothing.
    next_vacant: u32,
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

    /// Zero for the empty text.
    #[inline(always)]
    pub fn first_byte(&self, text: Cell) -> u8 {
        self.get(text).first().copied().unwrap_or(0)
    }

    /// Whether it is empty, one byte or a literal, and so is not counted.
    #[inline(always)]
    pub fn is_constant(text: Cell) -> bool {
        text.low() < FIRST_COUNTED
    }

    #[inline]
    pub fn is_unshared(&self, text: Cell) -> bool {
        self.entries.get(entry_index(text)).is_some_and(|entry| entry.count == 1)
    }

    /// Orders two texts, unless both are longer than `limit`.
    #[inline(never)]
    pub fn compare_if_quick(&self, left: Cell, right: Cell, limit: usize) -> Option<Ordering> {
        let left = self.get(left);
        let right = self.get(right);
        // Single bytes are common, and need no call to `memcmp`.
        if let [left] = left
            && let [right] = right
        {
            return Some(left.cmp(right));
        }
        if left.len().min(right.len()) > limit {
            return None;
        }
        Some(left.cmp(right))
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

    /// Frees each text that `retain_live_ones` does not retain, and counts the others as it does.
    pub fn recount(&mut self, retain_live_ones: impl FnOnce(&mut Self)) {
        let mut occupied = Vec::new();
        for (index, entry) in self.entries.iter_mut().enumerate() {
            if entry.count > 0 {
                entry.count = 0;
                occupied.push(index);
            }
        }
        retain_live_ones(self);
        for index in occupied {
            if self.entries[index].count == 0 {
                self.vacate(index);
            }
        }
    }

    /// Frees an entry for another text.
    #[inline(never)]
    fn vacate(&mut self, index: usize) {
        if let Some(entry) = self.entries.get_mut(index) {
            entry.bytes.clear();
            if entry.bytes.capacity() > KEPT_CAPACITY {
                self.buffer_bytes = self.buffer_bytes.saturating_sub(entry.bytes.capacity());
                entry.bytes = Vec::new();
            }
            entry.next_vacant = self.vacant.unwrap_or(index as u32);
            self.vacant = Some(index as u32);
        }
    }

    /// The index of an entry for a new text.
    fn occupy(&mut self) -> Result<usize, OutOfMemory> {
        if let Some(index) = self.vacant {
            let next = self.entries[index as usize].next_vacant;
            self.vacant = if next == index { None } else { Some(next) };
            return Ok(index as usize);
        }
        let handles_left = (u32::MAX - FIRST_COUNTED) as usize - self.entries.len();
        reserve(&mut self.entries, 1, handles_left)?;
        self.entries.push(Entry::default());
        Ok(self.entries.len() - 1)
    }

    /// Gives the system back the capacity that holds no text.
    pub fn shrink(&mut self) {
        self.entries.shrink_to_fit();
        self.buffer_bytes = 0;
        for entry in &mut self.entries {
            entry.bytes.shrink_to_fit();
            self.buffer_bytes += entry.bytes.capacity();
        }
    }

    /// A text with the given bytes. Texts may grow by `room` bytes.
    pub fn create(&mut self, bytes: &[u8], room: usize) -> Result<Cell, OutOfMemory> {
        if let Some(short) = short_text(bytes) {
            return Ok(short);
        }
        self.build(bytes.len(), room, |_, buffer| buffer.extend(bytes))
    }

    /// [`Self::concat`], if `right` is a one-byte constant and `left` has room to take it in place.
    #[inline(always)]
    pub fn append_byte(&mut self, left: Cell, right: Cell) -> Option<Cell> {
        // The handle of a single byte is one more than that byte.
        let byte = u8::try_from(right.low().wrapping_sub(1)).ok()?;
        let entry = self.entries.get_mut(entry_index(left))?;
        if entry.count != 1 || entry.bytes.len() >= entry.bytes.capacity() {
            return None;
        }
        entry.bytes.push(byte);
        Some(left)
    }

    /// Joins two texts and gives up the reference to `left`. On an error nothing has changed.
    #[inline]
    pub fn concat(&mut self, left: Cell, right: Cell, room: usize) -> Result<Cell, OutOfMemory> {
        let index = entry_index(left);
        let added = self.get(right).len();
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

    /// A text with another byte at `index`, which must be in it. This gives up the reference to
    /// `text`, and changes that in place if nothing else refers to it.
    #[inline]
    pub fn replace_byte(
        &mut self,
        text: Cell,
        index: usize,
        byte: u8,
        room: usize,
    ) -> Result<Cell, OutOfMemory> {
        let mut own = text;
        if !self.is_unshared(text) {
            own = self.build(self.get(text).len(), room, |texts, buffer| {
                buffer.extend_from_slice(texts.get(text));
            })?;
            self.release(text);
        }
        self.entries[entry_index(own)].bytes[index] = byte;
        Ok(own)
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

    /// A new text of `length` bytes, which `fill` writes.
    fn build(
        &mut self,
        length: usize,
        room: usize,
        fill: impl FnOnce(&Self, &mut Vec<u8>),
    ) -> Result<Cell, OutOfMemory> {
        let index = self.occupy()?;
        if let Err(error) = self.extend(index, length, room, fill) {
            self.vacate(index);
            return Err(error);
        }
        self.entries[index].count = 1;
        Ok(Cell::halves(0, FIRST_COUNTED + index as u32))
    }

    /// Makes room for `added` more bytes in an entry, and lets `fill` write them.
    #[inline]
    fn extend(
        &mut self,
        index: usize,
        added: usize,
        room: usize,
        fill: impl FnOnce(&Self, &mut Vec<u8>),
    ) -> Result<(), OutOfMemory> {
        let bytes = &self.entries[index].bytes;
        if bytes.capacity() - bytes.len() < added {
            self.grow_buffer(index, added, room)?;
        }
        // The buffer is taken out meanwhile, so that `fill` can read other texts.
        let mut buffer = std::mem::take(&mut self.entries[index].bytes);
        fill(self, &mut buffer);
        self.entries[index].bytes = buffer;
        self.work += added as u64;
        Ok(())
    }

    fn grow_buffer(&mut self, index: usize, added: usize, room: usize) -> Result<(), OutOfMemory> {
        if self.unchecked_bytes >= BYTES_BETWEEN_CHECKS {
            if !system_has_room_for(0) {
                return Err(OutOfMemory::Refused);
            }
            self.unchecked_bytes = 0;
        }
        let bytes = &mut self.entries[index].bytes;
        let capacity = bytes.capacity();
        reserve(bytes, added, room.saturating_add(capacity - bytes.len()))?;
        let growth = bytes.capacity() - capacity;
        self.buffer_bytes += growth;
        self.unchecked_bytes += growth + BUFFER_OVERHEAD;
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
