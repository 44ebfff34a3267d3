//! How `step` writes a value, to the output or into the message of a fault.

use std::io::Write;

use smallvec::SmallVec;

use crate::ir::{Cell, Failure, Style, Type, eval};
use crate::runtime::memory::reserve;
use crate::runtime::{EXCERPT_BYTES, Fault, Host, State, Stop, excerpt, format};

impl State {
    pub(crate) fn print(
        &mut self,
        style: Style,
        ty: Type,
        value: Cell,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        if style == Style::Byte {
            return self.output(&[value.low() as u8], host);
        }
        match ty {
            Type::Text => self.output_text(value, host),
            Type::Array => {
                let length = self.characters(value).count();
                let mut bytes = Vec::new();
                reserve(&mut bytes, length, length)?;
                bytes.extend(self.characters(value));
                self.output(&bytes, host)
            }
            _ => self.output(&self.plain_bytes(ty, value), host),
        }
    }

    /// A fault that a language defines. In its message, `{0}` stands for `a` and `{1}` for `b`.
    pub(super) fn defined_fault(&self, failure: Failure, ty: Type, a: Cell, b: Cell) -> Fault {
        let template = String::from_utf8_lossy(self.texts.get(Cell::halves(0, failure.message)));
        let first = excerpt(&self.plain_bytes(ty, a));
        let second = excerpt(&self.plain_bytes(ty, b));
        // Splitting first keeps a value that itself holds `{1}` from being filled in too.
        let parts: Vec<String> =
            template.split("{0}").map(|part| part.replace("{1}", &second)).collect();
        Fault::Defined { message: parts.join(&first), status: failure.status }
    }

    /// The elements of an array as bytes, up to the first zero.
    fn characters(&self, array: Cell) -> impl Iterator<Item = u8> {
        let codes = self.heap.elements(array).map(|element| element.low() as u8);
        codes.take_while(|&byte| byte != 0)
    }

    /// A number as it is printed, or as much of a text or an array as a message shows.
    fn plain_bytes(&self, ty: Type, value: Cell) -> SmallVec<[u8; 24]> {
        let mut bytes = SmallVec::new();
        match ty {
            Type::Text => bytes.extend(self.texts.get(value).iter().copied().take(EXCERPT_BYTES)),
            Type::Array => bytes.extend(self.characters(value).take(EXCERPT_BYTES)),
            // The sign of a NaN depends on the order of operands, which the optimiser may change.
            Type::Float if value.as_float().is_nan() => bytes.extend(*b"nan"),
            Type::Float => bytes.extend(format::general(value.as_float().into()).bytes()),
            Type::Double => bytes.extend(format::hexadecimal(value.as_double()).bytes()),
            _ => write!(bytes, "{}", eval::convert(ty, Type::Long, value).as_long())
                .expect("a vector takes any write"),
        }
        bytes
    }
}
