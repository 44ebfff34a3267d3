//! What native code knows of how memory is laid out.

use super::Heap;
use crate::ir::Cell;

pub(crate) use super::heap::{FREE, NO_BLOCK, SPARE_LISTS};
pub(crate) use super::objects::{ARRAY_HEADER_CELLS, BOX_CELLS, ELEMENTS_PER_CELL, LIST_CELLS};
pub(crate) use super::texts::FIRST_COUNTED;

/// All of the heap that taking and freeing small blocks involves.
pub(crate) struct HeapParts<'a> {
    pub cells: &'a mut [Cell],
    /// As many as there are cells.
    pub sizes: &'a [u8],
    pub spare: &'a mut [u32; SPARE_LISTS],
    pub live_cells: &'a mut usize,
}

impl Heap {
    #[inline]
    pub fn parts(&mut self) -> HeapParts<'_> {
        HeapParts {
            sizes: &self.sizes[..self.cells.len()],
            cells: &mut self.cells,
            spare: &mut self.spare,
            live_cells: &mut self.live_cells,
        }
    }
}
