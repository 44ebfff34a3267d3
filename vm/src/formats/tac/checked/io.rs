//! TAC's `print` and scans.
//!
//! A scan never faults. As in C++'s streams, a bad number is zero, and one that is out of range
//! is clamped.

use smallvec::SmallVec;

use super::Checked;
use crate::formats::tac::statement::Operand;
use crate::ir::{Cell, Tag, Type};
use crate::runtime::format::FloatText;
use crate::runtime::input::Scanner;
use crate::runtime::memory::HEAP_BASE;
use crate::runtime::scan::number_length;
use crate::runtime::{Difference, Mismatch, Stop, Warning};

/// What a scan yields.
struct Scanned {
    value: Cell,
    has_failed: bool,
}

impl Scanned {
    fn failure(tag: Tag) -> Self {
        Self { value: Cell::ZERO.to(tag), has_failed: true }
    }
}

impl Checked<'_> {
    /// Prints any value, and then `ending`.
    pub(super) fn print(&mut self, source: Option<Operand>, ending: &[u8]) -> Result<(), Stop> {
        let mut text = SmallVec::<[u8; 24]>::new();
        if let Some(source) = source {
            let value = self.read(source)?;
            match value.tag() {
                Tag::Char => text.push(value.low() as u8),
                Tag::Int => {
                    text.extend_from_slice(itoa::Buffer::new().format(value.as_int()).as_bytes());
                }
                Tag::Float => {
                    text.extend_from_slice(FloatText::default().general(value.as_float().into()));
                }
                Tag::Addr => text.extend_from_slice(format!("{:#08x}", value.low()).as_bytes()),
            }
            let is_in_heap = value.tag() == Tag::Addr && value.low() >= HEAP_BASE;
            if is_in_heap && self.state.history.has_freed {
                self.warn(Warning::Differs(Difference::PrintsReusedAddress))?;
            }
            self.state.history.last_printed = Some(value.tag());
        }
        for &byte in ending {
            text.push(byte);
        }
        self.state.output(&text, self.host)
    }

    pub(super) fn scan(&mut self, tag: Tag, dest: Operand) -> Result<(), Stop> {
        let place = self.locate(dest)?;
        if tag == Tag::Int
            && !self.state.history.has_scan_failed
            && self.fixed_type(place).is_none_or(|fixed| fixed == tag)
            && let Some(value) = self.state.input.take_plain_int()
        {
            // None of the warnings below applies.
            return self.store(place, Cell::int(value));
        }
        let room = self.state.room();
        let mut scanner = self.state.input.scanner(self.host, room);
        let first = scanner.skip_space()?;
        let scanned = match first {
            None => Scanned::failure(tag),
            Some(byte) if tag == Tag::Char => {
                scanner.consume(1);
                Scanned { value: Cell::char(byte as i8), has_failed: false }
            }
            Some(_) if tag == Tag::Float => scan_float(&mut scanner)?,
            Some(_) => scan_int(&mut scanner)?,
        };
        self.expect_to_fit(Mismatch::Target, tag, place)?;
        if first.is_none() || self.state.history.has_scan_failed {
            self.warn(Warning::Differs(Difference::NothingToScan))?;
        }
        self.state.history.has_scan_failed |= scanned.has_failed;
        self.store_narrowly(place, scanned.value)
    }
}

fn scan_int(scanner: &mut Scanner) -> Result<Scanned, Stop> {
    let length = number_length(scanner, Type::Int)?;
    if length == 0 {
        // A scan that fails still takes what could have become a number.
        let taken = scanner.past_one_of(0, b"+-")?;
        scanner.consume(taken);
        return Ok(Scanned::failure(Tag::Int));
    }
    let text = str::from_utf8(&scanner.pending()[..length]).unwrap_or_default();
    let clamped = if text.starts_with('-') { i32::MIN } else { i32::MAX };
    let scanned = match text.parse() {
        Ok(value) => Scanned { value: Cell::int(value), has_failed: false },
        Err(_) => Scanned { value: Cell::int(clamped), has_failed: true },
    };
    scanner.consume(length);
    Ok(scanned)
}

fn scan_float(scanner: &mut Scanner) -> Result<Scanned, Stop> {
    let length = number_length(scanner, Type::Float)?;
    let taken = end_of_attempted_float(scanner, length)?;
    let mut scanned = Scanned::failure(Tag::Float);
    if length > 0 && taken == length {
        let text = str::from_utf8(&scanner.pending()[..length]).unwrap_or_default();
        let value: f32 = text.parse().unwrap_or_default();
        scanned.value = Cell::float(value.clamp(f32::MIN, f32::MAX));
        scanned.has_failed = !value.is_finite();
    }
    scanner.consume(taken);
    Ok(scanned)
}

/// The end of what could have become a float, such as `-.` or `1e+`, given the `length` of the
/// part that is one.
fn end_of_attempted_float(scanner: &mut Scanner, length: usize) -> Result<usize, Stop> {
    if length == 0 {
        let past_sign = scanner.past_one_of(0, b"+-")?;
        return scanner.past_one_of(past_sign, b".");
    }
    let has_exponent = scanner.pending()[..length].iter().any(|byte| b"eE".contains(byte));
    if !has_exponent && matches!(scanner.peek(length)?, Some(b'e' | b'E')) {
        return scanner.past_one_of(length + 1, b"+-");
    }
    Ok(length)
}
