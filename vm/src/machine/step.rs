//! Executes one instruction, in safe code. This is the definition of what instructions do.
//!
//! An instruction that fails leaves the machine as it found it, so a debugger sees the state
//! that caused the fault.

use std::io::Write;

use smallvec::SmallVec;

use super::fault::{EXCERPT_BYTES, excerpt};
use super::state::State;
use super::{Fault, Host, Stop, scan};
use crate::image::Image;
use crate::ir::{Cell, Failure, Instr, Op, Relation, Style, Type, eval};
use crate::runtime::format;
use crate::runtime::memory::{element_of, reserve, short_text};

impl State {
    pub(super) fn step(&mut self, image: &Image, host: &mut dyn Host) -> Result<(), Stop> {
        let Some(instr) = image.code.get(self.pc) else { return Err(Stop::Finished(Cell::ZERO)) };
        let operand = |position| instr.args.get(position).map_or(Cell::ZERO, |&arg| self.read(arg));
        let (a, b, c) = (operand(0), operand(1), operand(2));
        match instr.op {
            Op::Jump(target) => self.pc = target.index(),
            Op::Branch { relation, then, otherwise } => {
                self.pc =
                    if self.holds(relation, instr.ty, a, b) { then } else { otherwise }.index();
            }
            Op::Call(callee) => {
                let callee = image.routine(callee);
                self.enter(
                    callee.code.start,
                    image.owner(self.pc).window(),
                    callee.frame_size,
                    callee.may_recurse,
                )?;
            }
            Op::Return => {
                self.leave();
                self.last_stored = a;
                if let Some(dest) = image.code[self.pc - 1].dest {
                    self.write(dest, a);
                }
            }
            Op::Halt => return self.check_exit(image, host).and(Err(Stop::Finished(a))),
            Op::Checked => self.step_checked(image, host)?,
            _ => {
                let mut result = self.compute(instr, [a, b, c], host);
                if matches!(result, Err(Stop::Fault(Fault::MemoryRefused))) {
                    self.shrink();
                    result = self.compute(instr, [a, b, c], host);
                }
                let result = result?;
                if let Some(dest) = instr.dest {
                    self.write(dest, result);
                }
                self.pc += 1;
            }
        }
        self.steps += 1;
        Ok(())
    }

    /// Performs an instruction that goes on to the next one. Without a result it yields zero.
    fn compute(
        &mut self,
        instr: &Instr,
        [a, b, c]: [Cell; 3],
        host: &mut dyn Host,
    ) -> Result<Cell, Stop> {
        let ty = instr.ty;
        let room = self.room();
        Ok(match instr.op {
            Op::Move => a,
            Op::Negate => eval::negate(ty, a),
            Op::Convert(to) => eval::convert(ty, to, a),
            Op::Arithmetic(op) => eval::arithmetic(op, ty, a, b).ok_or_else(|| {
                Fault::DivisionByZero { dividend: eval::convert(ty, Type::Long, a).as_long() }
            })?,
            Op::Compare(relation) => Cell::int(self.holds(relation, ty, a, b).into()),
            Op::Require(relation, _) if self.holds(relation, ty, a, b) => Cell::ZERO,
            Op::Require(_, failure) | Op::Fail(failure) => {
                return Err(self.failure(failure, ty, [a, b]).into());
            }

            Op::Print(style) => self.print(style, ty, a, host).map(|()| Cell::ZERO)?,
            Op::Scan(reader) => self.scan(reader, ty, host)?,

            Op::Cons => {
                self.heap.prepare(Type::List, room)?;
                self.heap.cons(a, b).ok_or(Fault::OutOfMemory)?
            }
            Op::Head => self.heap.head(a).ok_or(Fault::HeadOfEmptyList)?,
            Op::Tail => self.heap.follow(a).ok_or(Fault::TailOfEmptyList)?,
            Op::TakeTail => self.heap.take(Type::List, a).ok_or(Fault::TailOfEmptyList)?,
            Op::Reverse => self.heap.reverse(a),
            Op::Box => {
                self.heap.prepare(Type::Box, room)?;
                self.heap.new_box(a).ok_or(Fault::OutOfMemory)?
            }
            Op::Unbox => self.heap.follow(a).unwrap_or_default(),
            Op::TakeList => self.heap.take(Type::Box, a).unwrap_or_default(),
            Op::SetBox => {
                self.heap.set_box(a, b);
                Cell::ZERO
            }

            Op::NewArray => self.heap.new_array(ty, a.as_int(), room)?,
            Op::Length if ty == Type::Text => Cell::long(self.texts.get(a).len() as i64),
            Op::Length => Cell::int(self.heap.length(a) as i32),
            Op::Element => element_of(ty, *self.element(a, b)?),
            Op::SetElement => {
                let old = element_of(ty, std::mem::replace(self.element(a, b)?, c.low()));
                self.release(ty, old);
                Cell::ZERO
            }

            Op::Concat => self.texts.concat(a, b, room)?,
            Op::Substring => self.texts.substring(a, b.as_long(), c.as_long(), room)?,
            Op::FirstByte => Cell::long(self.texts.get(a).first().map_or(0, |&byte| byte.into())),
            Op::ByteText => short_text(&[a.low() as u8]).unwrap_or_default(),
            Op::IsNumber => Cell::int(scan::parse_wide(ty, self.texts.get(a)).is_some().into()),
            Op::Parse => scan::parse_wide(ty, self.texts.get(a)).unwrap_or_default(),

            Op::Retain => {
                self.retain(ty, a);
                Cell::ZERO
            }
            Op::Release => {
                self.release(ty, a);
                Cell::ZERO
            }
            Op::Jump(_) | Op::Branch { .. } | Op::Call(_) | Op::Return | Op::Halt | Op::Checked => {
                unreachable!("`step` handles control")
            }
        })
    }

    fn holds(&mut self, relation: Relation, ty: Type, left: Cell, right: Cell) -> bool {
        if ty == Type::Text {
            self.texts.work += self.texts.get(left).len() as u64;
            relation.holds(self.texts.get(left), self.texts.get(right))
        } else {
            eval::compare(relation, ty, left, right)
        }
    }

    fn element(&mut self, array: Cell, index: Cell) -> Result<&mut u32, Fault> {
        let length = self.heap.length(array);
        self.heap.element(array, index).ok_or(Fault::OutOfBounds { index: index.as_int(), length })
    }

    fn failure(&self, failure: Failure, ty: Type, operands: [Cell; 2]) -> Fault {
        let template = String::from_utf8_lossy(self.texts.get(Cell::halves(0, failure.message)));
        let [first, second] = operands.map(|value| excerpt(&self.plain_bytes(ty, value)));
        let parts: Vec<String> =
            template.split("{0}").map(|part| part.replace("{1}", &second)).collect();
        Fault::Defined { message: parts.join(&first), status: failure.status }
    }

    fn print(
        &mut self,
        style: Style,
        ty: Type,
        value: Cell,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        match (style, ty) {
            (Style::Byte, _) => self.output(&[value.low() as u8], host),
            (Style::Plain, Type::Text) => {
                let bytes = self.texts.get(value);
                host.write(bytes).map_err(Stop::Output)?;
                self.written += bytes.len() as u64;
                Ok(())
            }
            (Style::Plain, Type::Array) => {
                let length = self.characters(value).count();
                let mut bytes = Vec::new();
                reserve(&mut bytes, length, length)?;
                bytes.extend(self.characters(value));
                self.output(&bytes, host)
            }
            (Style::Plain, _) => self.output(&self.plain_bytes(ty, value), host),
        }
    }

    pub(crate) fn output(&mut self, bytes: &[u8], host: &mut dyn Host) -> Result<(), Stop> {
        host.write(bytes).map_err(Stop::Output)?;
        self.written += bytes.len() as u64;
        Ok(())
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
