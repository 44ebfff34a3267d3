//! The allocator behind `mema` and `memf`.
//!
//! Blocks have no headers, because TAC lays them out one after another. A freed small block
//! waits in a list for its exact size. Free neighbours are merged only by a sweep, which runs
//! when a mostly empty heap would otherwise grow.
//!
//! So a request is served by the first of these that can: a spare block of its size, the open
//! run of free cells, the smallest other run that is long enough, a sweep, or new cells at the end.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::growth::has_room_for_records;
use super::{HEAP_BASE, OutOfMemory, reserve};
use crate::ir::Cell;

/// The largest block with a list of its own.
const SMALL: usize = 32;
/// One for each small size, and an empty one for size 0.
pub(crate) const SPARE_LISTS: usize = SMALL + 1;
/// In `sizes`, a block whose size is in `large_sizes`.
const LARGE: u8 = u8::MAX;
/// The high half of a free cell. No tag, address or length equals it.
pub(crate) const FREE: u32 = 0x8000_0000;
/// Ends a list of spare blocks. It is out of bounds, so following it fails.
pub(crate) const NO_BLOCK: u32 = u32::MAX;
const MAX_CELLS: usize = (u32::MAX - HEAP_BASE) as usize;

#[derive(Clone, Debug)]
pub(crate) struct Heap {
    pub(super) cells: Vec<Cell>,
    /// At the first cell of a block, live or spare, its size; 0 elsewhere.
    pub(super) sizes: Vec<u8>,
    large_sizes: FxHashMap<usize, usize>,
    /// For each small size, the first spare block. Its first cell leads to the next.
    pub(super) spare: [u32; SPARE_LISTS],
    /// Free space, the shortest first.
    runs: BTreeSet<Run>,
    /// Whether the system has refused room for more runs since the last sweep.
    has_most_runs: bool,
    /// The last request that the system refused and a sweep could not serve.
    hopeless: Option<Request>,
    /// The free run that blocks are being cut from.
    open_run: Range<usize>,
    pub(super) live_cells: usize,
    length_at_sweep: usize,
    greatest_length: usize,
    /// Cells filled or swept so far: a measure of time spent inside single instructions.
    pub work: u64,
}

/// Free cells next to one another. Runs are ordered by their length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    length: usize,
    start: usize,
}

/// A size that was asked for, and how full the heap was then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Request {
    size: usize,
    live_cells: usize,
}

impl Default for Heap {
    fn default() -> Self {
        Self {
            cells: Vec::new(),
            sizes: Vec::new(),
            large_sizes: FxHashMap::default(),
            spare: [NO_BLOCK; SPARE_LISTS],
            runs: BTreeSet::new(),
            has_most_runs: false,
            hopeless: None,
            open_run: 0..0,
            live_cells: 0,
            length_at_sweep: 0,
            greatest_length: 0,
            work: 0,
        }
    }
}

/// The position in the heap of an address. Any other address, zero included, is out of bounds.
#[inline(always)]
pub(super) fn index_of(address: u32) -> usize {
    address.wrapping_sub(HEAP_BASE) as usize
}

#[inline(always)]
pub(super) fn address_of(index: usize) -> u32 {
    HEAP_BASE.wrapping_add(index as u32)
}

/// Fills a block. Most have two or three cells, for which a vectorised loop is slow to start.
#[inline(always)]
fn fill_short(block: &mut [Cell], value: Cell) {
    match block {
        [a] => *a = value,
        [a, b] => {
            *a = value;
            *b = value;
        }
        [a, b, c] => {
            *a = value;
            *b = value;
            *c = value;
        }
        _ => block.fill(value),
    }
}

impl Heap {
    /// Allocates `size` cells, at least one, holding `fill`. The heap may grow by `room` bytes.
    pub fn allocate(&mut self, size: usize, fill: Cell, room: usize) -> Result<u32, OutOfMemory> {
        let start = match self.take_spare(size) {
            Some(start) => start,
            None => self.cut(size, room)?,
        };
        self.cells[start..start + size].fill(fill);
        self.work += size as u64;
        Ok(address_of(start))
    }

    /// Frees the block that starts at `address`, if there is one.
    pub fn free(&mut self, address: u32) {
        let start = index_of(address);
        let Some(size) = self.live_block_size(start) else { return };
        self.cells[start..start + size].fill(Cell::halves(FREE, NO_BLOCK));
        if size <= SMALL {
            self.give_spare(start, size);
        } else {
            self.sizes[start] = 0;
            self.large_sizes.remove(&start);
            self.add_run(start, size);
            self.live_cells -= size;
        }
    }

    /// [`Self::allocate`] for `mema`, if a spare block is at hand.
    #[inline(always)]
    pub fn allocate_if_spare(&mut self, size: usize) -> Option<u32> {
        let start = self.take_spare(size)?;
        fill_short(self.cells.get_mut(start..start + size)?, Cell::char(0));
        Some(address_of(start))
    }

    /// [`Self::free`], if a small live block starts at `address`.
    #[inline(always)]
    pub fn free_if_small(&mut self, address: u32) -> Option<()> {
        let start = index_of(address);
        let size = usize::from(*self.sizes.get(start)?);
        let block = self.cells.get_mut(start..start + size)?;
        if size > SMALL || block.first()?.high() == FREE {
            return None;
        }
        fill_short(block, Cell::halves(FREE, NO_BLOCK));
        self.give_spare(start, size);
        Some(())
    }

    /// The cell at `address`, if it is live. Only `mema` and `memf` keep this exact.
    #[inline(always)]
    pub fn cell(&self, address: u32) -> Option<&Cell> {
        self.cells.get(index_of(address)).filter(|cell| cell.high() != FREE)
    }

    #[inline(always)]
    pub fn cell_mut(&mut self, address: u32) -> Option<&mut Cell> {
        self.cells.get_mut(index_of(address)).filter(|cell| cell.high() != FREE)
    }

    /// Whether an address with no live cell once had one.
    pub fn was_freed(&self, address: u32) -> bool {
        index_of(address) < self.greatest_length
    }

    /// Takes a spare block of exactly `size` cells. The caller must overwrite its first cell.
    #[inline(always)]
    pub(super) fn take_spare(&mut self, size: usize) -> Option<usize> {
        let first = self.spare.get_mut(size)?;
        let start = *first as usize;
        *first = self.cells.get(start)?.low();
        self.live_cells += size;
        Some(start)
    }

    /// Frees a small block whose size is known.
    #[inline(always)]
    pub(super) fn give_spare(&mut self, start: usize, size: usize) {
        if let (Some(cell), Some(first)) = (self.cells.get_mut(start), self.spare.get_mut(size)) {
            *cell = Cell::halves(FREE, *first);
            *first = start as u32;
            self.live_cells = self.live_cells.wrapping_sub(size);
        }
    }

    /// Makes sure of a spare block of a small size, and prepares more if there is room.
    pub(super) fn stock(&mut self, size: usize, room: usize) -> Result<(), OutOfMemory> {
        const BATCH: usize = 64;
        if self.spare[size] != NO_BLOCK {
            return Ok(());
        }
        // A batch would pass over the short runs, which single blocks can fill.
        let takes_batch = self.runs.is_empty() || self.open_run.len() >= size * BATCH;
        let mut count = if takes_batch { BATCH } else { 1 };
        let start = match self.find_space(size * count, room) {
            Ok(start) => start,
            Err(_) => {
                count = 1;
                self.find_space(size, room)?
            }
        };
        self.live_cells += size * count;
        for block in (start..start + size * count).step_by(size).rev() {
            self.sizes[block] = size as u8;
            self.give_spare(block, size);
        }
        Ok(())
    }

    /// Makes a new block out of free space.
    fn cut(&mut self, size: usize, room: usize) -> Result<usize, OutOfMemory> {
        if size >= usize::from(LARGE) {
            self.large_sizes.try_reserve(1).map_err(|_| OutOfMemory::Refused)?;
        }
        let start = self.find_space(size, room)?;
        self.sizes[start] = u8::try_from(size).unwrap_or(LARGE);
        if self.sizes[start] == LARGE {
            self.large_sizes.insert(start, size);
        }
        self.live_cells += size;
        Ok(start)
    }

    /// The start of `size` free cells, which are then no longer noted as free.
    fn find_space(&mut self, size: usize, room: usize) -> Result<usize, OutOfMemory> {
        if let Some(start) = self.reuse(size) {
            return Ok(start);
        }
        let length = self.cells.len();
        let most_cells = (length + room / size_of::<Cell>()).min(MAX_CELLS);
        // A sweep is slow, so the heap must have grown by a quarter since the last one.
        let is_wasteful =
            self.live_cells < length / 2 && length + size > self.length_at_sweep / 4 * 5;
        let is_last_resort = length + size > most_cells && self.live_cells + size <= most_cells;
        if is_wasteful || is_last_resort {
            self.sweep();
            if let Some(start) = self.reuse(size) {
                return Ok(start);
            }
        }
        match self.grow(size, most_cells) {
            Err(OutOfMemory::Refused) => self.find_space_after_refusal(size, most_cells),
            grown => grown,
        }
    }

    /// Looks for space among the free cells. A program may ask again and again, and a sweep is
    /// slow, so the same request gets only one.
    fn find_space_after_refusal(
        &mut self,
        size: usize,
        most_cells: usize,
    ) -> Result<usize, OutOfMemory> {
        let request = Request { size, live_cells: self.live_cells };
        if self.live_cells + size > self.cells.len() || self.hopeless == Some(request) {
            return Err(OutOfMemory::Refused);
        }
        self.sweep();
        if let Some(start) = self.reuse(size) {
            return Ok(start);
        }
        self.hopeless = Some(request);
        self.grow(size, most_cells)
    }

    /// Adds `size` cells at the end.
    fn grow(&mut self, size: usize, most_cells: usize) -> Result<usize, OutOfMemory> {
        let start = self.cells.len();
        reserve(&mut self.cells, size, most_cells - start)?;
        reserve(&mut self.sizes, size, most_cells - start)?;
        self.cells.resize(start + size, Cell::halves(FREE, NO_BLOCK));
        self.sizes.resize(start + size, 0);
        self.greatest_length = self.greatest_length.max(start + size);
        Ok(start)
    }

    /// Takes `size` cells from the open run, or else from the smallest run that has them.
    fn reuse(&mut self, size: usize) -> Option<usize> {
        if self.open_run.len() < size {
            let run = *self.runs.range(Run { length: size, start: 0 }..).next()?;
            self.runs.remove(&run);
            let closed = self.open_run.clone();
            self.open_run = run.start..run.start + run.length;
            if !closed.is_empty() {
                self.add_run(closed.start, closed.len());
            }
        }
        let start = self.open_run.start;
        self.open_run.start += size;
        Some(start)
    }

    /// Notes free space. Without room for one more note, the shortest run is forgotten until the
    /// next sweep.
    fn add_run(&mut self, start: usize, length: usize) {
        // A set cannot grow fallibly, so the system is asked before each batch of runs.
        const BATCH: usize = 8192;
        let begins_batch = (self.runs.len() + 1).is_multiple_of(BATCH);
        if begins_batch && !self.has_most_runs {
            self.has_most_runs = !has_room_for_records();
        }
        self.runs.insert(Run { length, start });
        if begins_batch && self.has_most_runs {
            self.runs.pop_first();
        }
    }

    /// Gives the system back the capacity that holds no cell.
    pub fn shrink(&mut self) {
        self.cells.shrink_to_fit();
        self.sizes.shrink_to_fit();
    }

    /// Merges all free space into runs, and gives up the free space at the end.
    fn sweep(&mut self) {
        self.work += self.cells.len() as u64;
        self.spare.fill(NO_BLOCK);
        self.runs.clear();
        self.has_most_runs = false;
        self.open_run = 0..0;
        let mut run_start = 0;
        let mut position = 0;
        while position < self.cells.len() {
            if let Some(size) = self.live_block_size(position) {
                if run_start < position {
                    self.add_run(run_start, position - run_start);
                }
                position += size;
                run_start = position;
            } else {
                self.sizes[position] = 0;
                position += 1;
            }
        }
        self.cells.truncate(run_start);
        self.sizes.truncate(run_start);
        self.length_at_sweep = run_start;
    }

    #[inline]
    pub(super) fn live_block_size(&self, start: usize) -> Option<usize> {
        let size = *self.sizes.get(start)?;
        if size == 0 || self.cells[start].high() == FREE {
            return None;
        }
        if size == LARGE { self.large_sizes.get(&start).copied() } else { Some(size.into()) }
    }

    /// Each live block's address and cells, in address order.
    pub fn blocks(&self) -> impl Iterator<Item = (u32, &[Cell])> {
        (0..self.cells.len()).filter_map(|start| {
            let size = self.live_block_size(start)?;
            Some((address_of(start), &self.cells[start..start + size]))
        })
    }

    /// The address and cells of the live block that has a cell at `address`.
    pub fn block_around(&self, address: u32) -> Option<(u32, &[Cell])> {
        self.cell(address)?;
        let index = index_of(address);
        // Only a large block can start further back, and a search of one could be long.
        let nearby = index.saturating_sub(LARGE.into())..=index;
        let mut starts = nearby.rev().chain(self.large_sizes.keys().copied());
        starts.find_map(|start| {
            let block = start..start + self.live_block_size(start)?;
            block.contains(&index).then(|| (address_of(start), &self.cells[block]))
        })
    }

    pub fn live_cells(&self) -> usize {
        self.live_cells
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.cells.as_slice())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOM: usize = 1 << 30;

    #[test]
    fn blocks_follow_one_another_until_the_first_free() {
        let mut heap = Heap::default();
        let addresses = [2, 300, 1].map(|size| heap.allocate(size, Cell::ZERO, ROOM).unwrap());
        assert_eq!(addresses, [HEAP_BASE, HEAP_BASE + 2, HEAP_BASE + 302]);
    }

    #[test]
    fn only_the_first_address_frees_and_only_once() {
        let mut heap = Heap::default();
        let block = heap.allocate(4, Cell::ZERO, ROOM).unwrap();
        heap.free(block + 1);
        assert_eq!(heap.live_cells(), 4);
        heap.free(block);
        heap.free(block);
        assert_eq!(heap.live_cells(), 0);
        assert_ne!(heap.allocate(4, Cell::ZERO, ROOM), heap.allocate(4, Cell::ZERO, ROOM));
    }

    #[test]
    fn space_freed_in_one_size_serves_another() {
        let mut heap = Heap::default();
        for size in 1..200 {
            let blocks: Vec<_> = (0..10_000 / size)
                .map(|_| heap.allocate(size, Cell::ZERO, ROOM).unwrap())
                .collect();
            for block in blocks {
                heap.free(block);
            }
        }
        assert!(heap.greatest_length < 30_000, "{}", heap.greatest_length);
    }
}
