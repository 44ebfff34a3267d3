//! How `step` writes a value, to the output or into the message of a fault.

use smallvec::SmallVec;

use crate::ir::{Cell, Failure, Style, Type};
use crate::runtime::format::FloatText;
use crate::runtime::memory::reserve;
use crate::runtime::{EXCERPT_BYTES, Fault, Host, State, Stop, excerpt};

/// An array of up to this many characters is printed without an allocation.
const SHORT_ARRAY: usize = 128;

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
            Type::Array => self.print_characters(value, host),
            _ => with_numeral(ty, value, |text| self.output(text, host)),
        }
    }

    #[inline(never)]
    fn print_characters(&mut self, array: Cell, host: &mut dyn Host) -> Result<(), Stop> {
        let length = self.characters(array).count();
        if length <= SHORT_ARRAY {
            let bytes: SmallVec<[u8; SHORT_ARRAY]> = self.characters(array).collect();
            return self.output(&bytes, host);
        }
        let mut bytes = Vec::new();
        reserve(&mut bytes, length, length)?;
        bytes.extend(self.characters(array));
        self.output(&bytes, host)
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
    fn plain_bytes(&self, ty: Type, value: Cell) -> Vec<u8> {
        match ty {
            Type::Text => self.texts.get(value).iter().copied().take(EXCERPT_BYTES).collect(),
            Type::Array => self.characters(value).take(EXCERPT_BYTES).collect(),
            _ => with_numeral(ty, value, <[u8]>::to_vec),
        }
    }
}

/// Lends the text of a number to `take`. It lies on the stack, so printing allocates nothing.
#[inline]
fn with_numeral<T>(ty: Type, value: Cell, take: impl FnOnce(&[u8]) -> T) -> T {
    match ty {
        // The sign of a NaN depends on the order of operands, which the optimiser may change.
        Type::Float if value.as_float().is_nan() => take(b"nan"),
        Type::Float => take(FloatText::default().general(value.as_float().into())),
        Type::Double => take(FloatText::default().hexadecimal(value.as_double())),
        Type::Long => take(itoa::Buffer::new().format(value.as_long()).as_bytes()),
        _ => take(itoa::Buffer::new().format(value.as_int()).as_bytes()),
    }
}
