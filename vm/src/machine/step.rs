//! Executes one instruction, in safe code. This is the definition of what instructions do.
//!
//! An instruction that fails leaves the machine as it found it, so a debugger sees the state
//! that caused the fault. As in the description of [`Op`], its operands are `a`, `b` and `c`.

use crate::image::{Image, Routine};
use crate::ir::{Arithmetic, Cell, Instr, Op, Relation, Type, eval};
use crate::runtime::decimal::leading_literal;
use crate::runtime::memory::{element_of, short_text};
use crate::runtime::{Fault, Host, State, Stop, format, scan};

impl State {
    pub(super) fn step(&mut self, image: &Image, host: &mut dyn Host) -> Result<(), Stop> {
        let Some(instr) = image.code.get(self.pc) else { return Err(Stop::Finished(Cell::ZERO)) };
        let a = self.operand(instr, 0);
        let b = self.operand(instr, 1);
        let c = self.operand(instr, 2);
        match instr.op {
            Op::Jump(target) => self.pc = target.index(),
            Op::Branch { relation, then, otherwise } => {
                let target = if self.holds(relation, instr.ty, a, b) { then } else { otherwise };
                self.pc = target.index();
            }
            Op::Call(callee) => self.call(image.owner(self.pc), image.routine(callee))?,
            Op::Return => self.return_with(image, a),
            Op::Halt => {
                if let Some(loaded) = image.loaded() {
                    loaded.finish(self, host)?;
                }
                return Err(Stop::Finished(a));
            }
            Op::Checked => {
                let loaded = image.loaded().expect("the verifier found its statement");
                loaded.execute(image, self, host)?;
            }
            _ => {
                let mut outcome = self.compute(instr, [a, b, c], host);
                if matches!(outcome, Err(Stop::Fault(Fault::MemoryRefused))) {
                    // The system may have room once it has our spare capacity back.
                    self.shrink();
                    outcome = self.compute(instr, [a, b, c], host);
                }
                let result = outcome?;
                if let Some(dest) = instr.dest {
                    self.write(dest, result);
                }
                self.pc += 1;
            }
        }
        self.steps += 1;
        Ok(())
    }

    /// The value of an operand; zero if the instruction has no such operand.
    #[inline]
    fn operand(&self, instr: &Instr, position: usize) -> Cell {
        match instr.args.get(position) {
            Some(&operand) => self.read(operand),
            None => Cell::ZERO,
        }
    }

    fn call(&mut self, caller: &Routine, callee: &Routine) -> Result<(), Fault> {
        // Other calls may have been inlined, which must not move the point of the fault.
        if callee.may_recurse {
            self.check_depth()?;
        }
        self.enter(callee.code.start, caller.window(), callee.frame_size)
    }

    pub(super) fn return_with(&mut self, image: &Image, result: Cell) {
        self.leave();
        self.last_stored = result;
        let call = &image.code[self.pc - 1];
        if let Some(dest) = call.dest {
            self.write(dest, result);
        }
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
        let mut result = Cell::ZERO;
        match instr.op {
            Op::Move => result = a,
            Op::Negate => result = eval::negate(ty, a),
            Op::Convert(Type::Text) => {
                result = self.texts.create(numeral(ty, a).as_bytes(), room)?
            }
            Op::Convert(to) => result = eval::convert(ty, to, a),
            Op::Arithmetic(op) => result = arithmetic(op, ty, a, b)?,
            Op::Compare(relation) => result = Cell::int(self.holds(relation, ty, a, b).into()),
            Op::Require(relation, failure) => {
                if !self.holds(relation, ty, a, b) {
                    return Err(self.defined_fault(failure, ty, a, b).into());
                }
            }
            Op::Fail(failure) => return Err(self.defined_fault(failure, ty, a, b).into()),

            Op::Print(style) => self.print(style, ty, a, host)?,
            Op::Scan(reader) => result = self.scan(reader, ty, host)?,

            Op::Cons => result = self.cons(a, b, room)?,
            Op::Head => result = self.heap.head(a).ok_or(Fault::HeadOfEmptyList)?,
            Op::Tail => result = self.heap.follow(a).ok_or(Fault::TailOfEmptyList)?,
            Op::TakeTail => result = self.heap.take(Type::List, a).ok_or(Fault::TailOfEmptyList)?,
            Op::Reverse => result = self.heap.reverse(a),
            Op::Box => result = self.new_box(a, room)?,
            Op::Unbox => result = self.heap.follow(a).unwrap_or_default(),
            Op::TakeList => result = self.heap.take(Type::Box, a).unwrap_or_default(),
            Op::SetBox => self.heap.set_box(a, b),

            Op::NewArray => result = self.heap.new_array(ty, a.as_int(), room)?,
            Op::Length if ty == Type::Text => result = Cell::long(self.texts.get(a).len() as i64),
            Op::Length => result = Cell::int(self.heap.length(a) as i32),
            Op::Element => result = element_of(ty, *self.element(a, b)?),
            Op::SetElement => self.set_element(ty, a, b, c)?,

            Op::Concat => result = self.texts.concat(a, b, room)?,
            Op::Substring => result = self.texts.substring(a, b.as_long(), c.as_long(), room)?,
            Op::FirstByte => result = Cell::long(self.texts.first_byte(a).into()),
            Op::ByteText => result = short_text(&[a.low() as u8]).unwrap_or_default(),
            Op::IsNumber if ty == Type::Text => {
                let literal = leading_literal(self.texts.get(a));
                result = Cell::int(literal.is_some_and(|literal| literal.is_whole_text).into());
            }
            Op::Parse if ty == Type::Text => {
                if let Some(literal) = leading_literal(self.texts.get(a)) {
                    result = self.texts.create(literal.numeral.as_bytes(), room)?;
                }
            }
            Op::IsNumber => result = Cell::int(self.parse(ty, a).is_some().into()),
            Op::Parse => result = self.parse(ty, a).unwrap_or_default(),

            Op::Retain => self.retain(ty, a),
            Op::Release => self.release(ty, a),
            Op::Jump(_) | Op::Branch { .. } | Op::Call(_) | Op::Return | Op::Halt | Op::Checked => {
                unreachable!("`step` handles control")
            }
        }
        Ok(result)
    }

    fn holds(&mut self, relation: Relation, ty: Type, left: Cell, right: Cell) -> bool {
        if ty == Type::Text {
            self.texts.work += self.texts.get(left).len() as u64;
            relation.holds(self.texts.get(left), self.texts.get(right))
        } else {
            eval::compare(relation, ty, left, right)
        }
    }

    fn cons(&mut self, element: Cell, rest: Cell, room: usize) -> Result<Cell, Stop> {
        self.heap.prepare(Type::List, room)?;
        Ok(self.heap.cons(element, rest).ok_or(Fault::OutOfMemory)?)
    }

    fn new_box(&mut self, list: Cell, room: usize) -> Result<Cell, Stop> {
        self.heap.prepare(Type::Box, room)?;
        Ok(self.heap.new_box(list).ok_or(Fault::OutOfMemory)?)
    }

    fn element(&mut self, array: Cell, index: Cell) -> Result<&mut u32, Fault> {
        let length = self.heap.length(array);
        self.heap.element(array, index).ok_or(Fault::OutOfBounds { index: index.as_int(), length })
    }

    fn set_element(
        &mut self,
        ty: Type,
        array: Cell,
        index: Cell,
        value: Cell,
    ) -> Result<(), Fault> {
        let element = self.element(array, index)?;
        let old = element_of(ty, *element);
        *element = value.low();
        self.release(ty, old);
        Ok(())
    }

    fn parse(&self, ty: Type, text: Cell) -> Option<Cell> {
        scan::parse_wide(ty, self.texts.get(text))
    }
}

fn numeral(ty: Type, number: Cell) -> String {
    if ty == Type::Double {
        format::general(number.as_double())
    } else {
        number.as_long().to_string()
    }
}

fn arithmetic(op: Arithmetic, ty: Type, a: Cell, b: Cell) -> Result<Cell, Fault> {
    match eval::arithmetic(op, ty, a, b) {
        Some(result) => Ok(result),
        None => Err(Fault::DivisionByZero { dividend: eval::convert(ty, Type::Long, a).as_long() }),
    }
}
