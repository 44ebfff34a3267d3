//! TAC's `print` and scans.

use std::io::Write;

use smallvec::SmallVec;

use super::Checked;
use crate::formats::tac::statement::Operand;
use crate::formats::tac::{Difference, Mismatch, Warning};
use crate::ir::{Cell, Tag, Type};
use crate::machine::Stop;
use crate::machine::input::Scanner;
use crate::machine::scan::number_length;
use crate::runtime::format;
use crate::runtime::memory::HEAP_BASE;

impl Checked<'_> {
    pub(super) fn print(&mut self, value: Option<Operand>, ends_line: bool) -> Result<(), Stop> {
        let mut text = SmallVec::<[u8; 24]>::new();
        if let Some(value) = value.map(|value| self.read(value)).transpose()? {
            match value.tag() {
                Tag::Char => text.write_all(&[value.low() as u8]),
                Tag::Int => write!(text, "{}", value.as_int()),
                Tag::Float => write!(text, "{}", format::general(value.as_float().into())),
                Tag::Addr => write!(text, "{:#08x}", value.low()),
            }
            .expect("a vector takes any write");
            if value.tag() == Tag::Addr && value.low() >= HEAP_BASE && self.state.tac.has_freed {
                self.warn(Warning::Differs(Difference::PrintsReusedAddress))?;
            }
            self.state.tac.last_printed = Some(value.tag());
        }
        text.extend(ends_line.then_some(b'\n'));
        self.state.output(&text, self.host)
    }

    pub(super) fn scan(&mut self, tag: Tag, dest: Operand) -> Result<(), Stop> {
        let place = self.locate(dest)?;
        let room = self.state.room();
        let mut scanner = self.state.input.scanner(self.host, room);
        let first = scanner.skip_space()?;
        let (value, is_exact) = match (first, tag) {
            (None, _) => (Cell::ZERO.to(tag), false),
            (Some(byte), Tag::Char) => {
                scanner.consume(1);
                (Cell::char(byte as i8), true)
            }
            _ => number(&mut scanner, tag)?,
        };
        if let Some(fixed) = self.fixed_type(place) {
            self.expect(Mismatch::Target, tag, fixed)?;
        }
        if first.is_none() || self.state.tac.has_scan_failed {
            self.warn(Warning::Differs(Difference::NothingToScan))?;
        }
        self.state.tac.has_scan_failed |= !is_exact;
        self.store(place, value, true)
    }
}

/// Scans an int or a float, and says whether that went well. A bad one is zero, and one that is
/// out of range is clamped.
fn number(scanner: &mut Scanner, tag: Tag) -> Result<(Cell, bool), Stop> {
    let length = number_length(scanner, if tag == Tag::Float { Type::Float } else { Type::Int })?;
    let has_exponent = scanner.pending()[..length].iter().any(|byte| b"eE".contains(byte));
    // The scan takes what could still have become a number, as C++'s streams do.
    let mut taken = length;
    let mut take = |scanner: &mut Scanner, bytes: &[u8]| -> Result<bool, Stop> {
        let is_next = scanner.peek(taken)?.is_some_and(|byte| bytes.contains(&byte));
        taken += usize::from(is_next);
        Ok(is_next)
    };
    if length == 0 {
        take(scanner, b"+-")?;
        take(scanner, if tag == Tag::Float { b"." } else { b"" })?;
    } else if tag == Tag::Float && !has_exponent && take(scanner, b"eE")? {
        take(scanner, b"+-")?;
    }

    let text = String::from_utf8_lossy(&scanner.pending()[..length]);
    let scanned = if length == 0 || taken > length {
        (Cell::ZERO.to(tag), false)
    } else if tag == Tag::Float {
        let value: f32 = text.parse().unwrap_or_default();
        (Cell::float(value.clamp(f32::MIN, f32::MAX)), value.is_finite())
    } else {
        let clamped = if text.starts_with('-') { i32::MIN } else { i32::MAX };
        text.parse().map_or((Cell::int(clamped), false), |value| (Cell::int(value), true))
    };
    scanner.consume(taken);
    Ok(scanned)
}
