//! The counted objects of compiled code, laid out in heap cells.
//!
//! An object's first cell is its header: the count in the low half, and in the high half the
//! next list cell, the boxed list or the length. Zero is the empty list and the empty array.
//!
//! | Object | Cells |
//! | --- | --- |
//! | list cell | header, element |
//! | box | header |
//! | array | header, kind of element, elements two to a cell |
//!
//! Every access is bounds-checked, so even a wrong count cannot reach undefined behaviour. The
//! same check detects the empty list for free. A method that returns `None` has changed nothing.

use super::heap::{Heap, address_of, index_of};
use super::{OutOfMemory, Texts};
use crate::ir::{Cell, Type};

pub(crate) const LIST_CELLS: usize = 2;
pub(crate) const BOX_CELLS: usize = 1;
pub(crate) const ARRAY_HEADER_CELLS: usize = 2;
/// Every element has 32 bits. Packing them halves what a sieve asks of the cache.
pub(crate) const ELEMENTS_PER_CELL: usize = 2;

#[inline(always)]
pub(super) fn reference(address: u32) -> Cell {
    Cell::halves(0, address)
}

/// The size of a box or of a list cell.
#[inline(always)]
fn cells_of(ty: Type) -> usize {
    if ty == Type::Box { BOX_CELLS } else { LIST_CELLS }
}

/// The type that an array's second cell names. A list cell's element is never a char.
pub(crate) fn element_type(kind: Cell) -> Option<Type> {
    [Type::Int, Type::Float, Type::Array, Type::Text]
        .into_iter()
        .find(|&ty| kind == Cell::char(ty as i8))
}

impl Heap {
    #[inline(always)]
    pub(super) fn header(&self, object: Cell) -> Option<Cell> {
        self.cells.get(index_of(object.low())).copied()
    }

    #[inline(always)]
    pub fn retain(&mut self, object: Cell) {
        if let Some(header) = self.cells.get_mut(index_of(object.low())) {
            header.0 = header.0.wrapping_add(1);
        }
    }

    /// Counts one reference fewer, unless it is the last. Then it returns the header instead.
    #[inline(always)]
    pub fn release_if_shared(&mut self, object: Cell) -> Option<Cell> {
        let header = self.cells.get_mut(index_of(object.low()))?;
        if header.low() == 1 {
            return Some(*header);
        }
        header.0 = header.0.wrapping_sub(1);
        None
    }

    #[inline(always)]
    pub fn release_list(&mut self, mut list: Cell) {
        while let Some(header) = self.release_if_shared(list) {
            self.give_spare(index_of(list.low()), LIST_CELLS);
            list = reference(header.high());
        }
    }

    #[inline(always)]
    pub fn release_box(&mut self, boxed: Cell) {
        if let Some(header) = self.release_if_shared(boxed) {
            self.give_spare(index_of(boxed.low()), BOX_CELLS);
            self.release_list(reference(header.high()));
        }
    }

    pub fn release_array(&mut self, array: Cell, texts: &mut Texts) {
        /// An array of arrays that is being freed.
        struct Matrix {
            array: Cell,
            rows_released: u32,
        }
        // This stands in for recursion. It holds one for each dimension, however many rows there are.
        let mut unfinished = Vec::new();
        if self.release_unless_matrix(array, texts) {
            unfinished.push(Matrix { array, rows_released: 0 });
        }
        while let Some(mut matrix) = unfinished.pop() {
            let index = Cell::halves(0, matrix.rows_released);
            let Some(&mut row) = self.element(matrix.array, index) else {
                self.free(matrix.array.low());
                continue;
            };
            matrix.rows_released += 1;
            unfinished.push(matrix);
            let row = reference(row);
            if self.release_unless_matrix(row, texts) {
                unfinished.push(Matrix { array: row, rows_released: 0 });
            }
        }
    }

    /// Releases an array. Returns true if that was the last reference to an array of arrays, which
    /// the caller must then release and free.
    fn release_unless_matrix(&mut self, array: Cell, texts: &mut Texts) -> bool {
        let Some(header) = self.release_if_shared(array) else { return false };
        let start = index_of(array.low());
        let kind = self.cells.get(start + 1).copied().and_then(element_type);
        if kind == Some(Type::Array) {
            self.cells[start] = Cell::halves(header.high(), 0);
            return true;
        }
        if kind == Some(Type::Text) {
            for text in self.elements(array) {
                texts.release(text);
            }
        }
        self.free(array.low());
        false
    }

    /// Makes sure that the next [`Self::cons`] or [`Self::new_box`] finds a block.
    pub fn prepare(&mut self, ty: Type, room: usize) -> Result<(), OutOfMemory> {
        self.stock(cells_of(ty), room)
    }

    #[inline(always)]
    pub fn cons(&mut self, element: Cell, rest: Cell) -> Option<Cell> {
        let start = self.take_spare(LIST_CELLS)?;
        *self.cells.get_mut(start)? = Cell::halves(rest.low(), 1);
        *self.cells.get_mut(start + 1)? = element;
        Some(reference(address_of(start)))
    }

    #[inline(always)]
    pub fn head(&self, list: Cell) -> Option<Cell> {
        self.cells.get(index_of(list.low()) + 1).copied()
    }

    /// The tail of a list, or the list in a box.
    #[inline(always)]
    pub fn follow(&self, object: Cell) -> Option<Cell> {
        self.header(object).map(|header| reference(header.high()))
    }

    /// [`Self::follow`], giving up the reference to `object` for one to the result.
    #[inline(always)]
    pub fn take(&mut self, ty: Type, object: Cell) -> Option<Cell> {
        let list = self.follow(object)?;
        if self.release_if_shared(object).is_some() {
            self.give_spare(index_of(object.low()), cells_of(ty));
        } else {
            self.retain(list);
        }
        Some(list)
    }

    pub fn reverse(&mut self, mut list: Cell) -> Cell {
        let mut reversed = Cell::ZERO;
        while let Some(header) = self.cells.get_mut(index_of(list.low())) {
            let rest = reference(header.high());
            *header = Cell::halves(reversed.low(), header.low());
            reversed = list;
            list = rest;
        }
        reversed
    }

    #[inline(always)]
    pub fn new_box(&mut self, list: Cell) -> Option<Cell> {
        let start = self.take_spare(BOX_CELLS)?;
        *self.cells.get_mut(start)? = Cell::halves(list.low(), 1);
        Some(reference(address_of(start)))
    }

    #[inline(always)]
    pub fn set_box(&mut self, boxed: Cell, list: Cell) {
        if let Some(header) = self.cells.get_mut(index_of(boxed.low())) {
            let old = reference(header.high());
            *header = Cell::halves(list.low(), header.low());
            self.release_list(old);
        }
    }

    pub fn new_array(
        &mut self,
        element: Type,
        length: i32,
        room: usize,
    ) -> Result<Cell, OutOfMemory> {
        let length = u32::try_from(length).map_err(|_| OutOfMemory::Limit)?;
        let size = ARRAY_HEADER_CELLS + (length as usize).div_ceil(ELEMENTS_PER_CELL);
        let address = self.allocate(size, Cell::ZERO, room)?;
        self.cells[index_of(address)] = Cell::halves(length, 1);
        self.cells[index_of(address) + 1] = Cell::char(element as i8);
        Ok(reference(address))
    }

    #[inline(always)]
    pub fn length(&self, array: Cell) -> u32 {
        self.header(array).map_or(0, Cell::high)
    }

    /// The bits of an element.
    #[inline(always)]
    pub fn element(&mut self, array: Cell, index: Cell) -> Option<&mut u32> {
        if index.low() >= self.header(array)?.high() {
            return None;
        }
        let first = (index_of(array.low()) + ARRAY_HEADER_CELLS) * ELEMENTS_PER_CELL;
        bytemuck::cast_slice_mut(&mut self.cells).get_mut(first + index.low() as usize)
    }

    pub fn elements(&self, array: Cell) -> impl ExactSizeIterator<Item = Cell> {
        let start = index_of(array.low());
        let kind = self.cells.get(start + 1).copied();
        let ty = kind.and_then(element_type).unwrap_or(Type::Int);
        let cells = self.cells.get(start + ARRAY_HEADER_CELLS..).unwrap_or_default();
        let halves: &[u32] = bytemuck::cast_slice(cells);
        let elements = halves.get(..self.length(array) as usize).unwrap_or_default();
        elements.iter().map(move |&bits| element_of(ty, bits))
    }
}

/// The value of an element of type `ty`, from its bits.
#[inline(always)]
pub(crate) fn element_of(ty: Type, bits: u32) -> Cell {
    Cell::halves(ty.zero().high(), bits)
}
