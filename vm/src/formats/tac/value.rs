//! What TAC makes of a tagged value: how it converts one, and when one is true.

use crate::ir::{Cell, Tag, Type, eval};

impl Cell {
    /// This value as another type, as TAC converts it.
    #[inline]
    pub(crate) fn to(self, tag: Tag) -> Self {
        if self.tag() == tag {
            return self;
        }
        let whole = match self.tag() {
            Tag::Addr if tag == Tag::Float => return Self::float(self.low() as f32),
            Tag::Float => eval::convert(Type::Float, Type::Int, self).as_int(),
            _ => self.as_int(),
        };
        match tag {
            Tag::Int => Self::int(whole),
            Tag::Char => Self::char(whole as i8),
            Tag::Float => Self::float(whole as f32),
            Tag::Addr => Self::addr(whole as u32),
        }
    }

    #[inline(always)]
    pub(crate) fn is_true(self) -> bool {
        if self.high() == Tag::Float as u32 { self.as_float() != 0.0 } else { self.low() != 0 }
    }

    /// Its bits, used as an address. A char is not sign-extended.
    pub(crate) fn bits(self) -> u32 {
        if self.tag() == Tag::Char { self.low() & 0xff } else { self.low() }
    }
}
