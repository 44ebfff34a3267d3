//! The one value representation: 64 bits in a register, a global, the stack or the heap.
//!
//! A 32-bit value lies in the low half, with its [`Tag`] in the high half. Typed code never reads
//! a tag, but it writes the right one, so typed code and TAC can share a register.
//! Longs and doubles take all 64 bits; only typed code handles them.

/// One unit of storage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Cell(pub(crate) u64);

/// The run-time type of a cell in a TAC program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    /// Zero, so that a 32-bit result needs no work to tag it.
    Int = 0,
    Char = 1,
    Float = 2,
    Addr = 3,
}

impl Cell {
    /// The int 0, which is also the empty list, array and text.
    pub const ZERO: Self = Self(0);

    pub(crate) const fn halves(high: u32, low: u32) -> Self {
        Self((high as u64) << 32 | low as u64)
    }

    pub const fn int(value: i32) -> Self {
        Self::halves(Tag::Int as u32, value as u32)
    }

    pub const fn char(value: i8) -> Self {
        Self::halves(Tag::Char as u32, value as u32)
    }

    pub const fn float(value: f32) -> Self {
        Self::halves(Tag::Float as u32, value.to_bits())
    }

    pub const fn addr(value: u32) -> Self {
        Self::halves(Tag::Addr as u32, value)
    }

    pub const fn long(value: i64) -> Self {
        Self(value as u64)
    }

    pub const fn double(value: f64) -> Self {
        Self(value.to_bits())
    }

    pub const fn as_int(self) -> i32 {
        self.0 as i32
    }

    pub const fn as_float(self) -> f32 {
        f32::from_bits(self.low())
    }

    pub const fn as_long(self) -> i64 {
        self.0 as i64
    }

    pub const fn as_double(self) -> f64 {
        f64::from_bits(self.0)
    }

    pub(crate) const fn low(self) -> u32 {
        self.0 as u32
    }

    pub(crate) const fn high(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// Meaningful only for the 32-bit types.
    pub const fn tag(self) -> Tag {
        match self.high() & 3 {
            0 => Tag::Int,
            1 => Tag::Char,
            2 => Tag::Float,
            _ => Tag::Addr,
        }
    }
}

impl std::fmt::Display for Tag {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Int => "int",
            Self::Char => "char",
            Self::Float => "float",
            Self::Addr => "addr",
        })
    }
}
