//! The TAC for each instruction of the IR.

use super::frame::Home;
use super::{NotPortable, Writer};
use crate::image::listing::mnemonic;
use crate::ir::text::literal_bytes;
use crate::ir::{Arithmetic, FunctionId, Instr, Op, Operand, Place, Reader, Style, Type};

impl Writer<'_> {
    pub(super) fn instruction(&mut self, pc: usize) -> Result<(), NotPortable> {
        let narrowed = self.narrowed_scan(pc);
        let instr = narrowed.as_ref().unwrap_or(&self.image.code[pc]);
        if instr.op == Op::Print(Style::Plain)
            && instr.ty == Type::Text
            && let Operand::Const(text) = instr.args[0]
        {
            self.print_literal(literal_bytes(&self.image.literals, text));
            return Ok(());
        }
        let args = self.load_operands(instr)?;
        match instr.dest {
            Some(dest) => self.compute_into(dest, instr, &args),
            None => self.perform(pc, instr, &args),
        }
    }

    /// A long that is scanned only to be cut to an int is scanned as an int. If the instruction at
    /// `pc` is one of such a pair, this is what takes its place.
    fn narrowed_scan(&self, pc: usize) -> Option<Instr> {
        let code = &self.image.code;
        let op = if scans_and_cuts(&code[pc..]) {
            code[pc].op
        } else if pc > 0 && scans_and_cuts(&code[pc - 1..]) {
            Op::Move
        } else {
            return None;
        };
        Some(Instr { op, ty: Type::Int, ..code[pc].clone() })
    }

    /// Brings the result of an instruction to its destination, of whatever kind that is.
    fn compute_into(
        &mut self,
        dest: Place,
        instr: &Instr,
        args: &[String],
    ) -> Result<(), NotPortable> {
        if self.frame.is_argument(dest) {
            let value = self.result_of(instr, args)?;
            emit!(self, "param {value}");
            return Ok(());
        }
        match self.home(dest, &self.frame.spare()) {
            Home::Direct(dest) => self.compute(instr, &dest, args)?,
            Home::Indirect(cell) => {
                let value = self.result_of(instr, args)?;
                emit!(self, "mov {cell}, {value}");
            }
        }
        Ok(())
    }

    /// An operand that holds the result of an instruction.
    fn result_of(&mut self, instr: &Instr, args: &[String]) -> Result<String, NotPortable> {
        if instr.op == Op::Move {
            return Ok(args[0].clone());
        }
        let result = self.frame.result();
        self.compute(instr, &result, args)?;
        Ok(result)
    }

    /// An instruction with a result. It may use the frame's result temporary on the way.
    fn compute(&mut self, instr: &Instr, dest: &str, args: &[String]) -> Result<(), NotPortable> {
        if is_wide(instr.ty) || matches!(instr.op, Op::Convert(to) if is_wide(to)) {
            return Err(NotPortable);
        }
        if let Some(routine) = runtime_routine(instr) {
            self.call_into(dest, routine, args);
            return Ok(());
        }
        match instr.op {
            Op::Move => emit!(self, "mov {dest}, {}", args[0]),
            Op::Negate => emit!(self, "minus {dest}, {}", args[0]),
            Op::Convert(Type::Float) => emit!(self, "inttofl {dest}, {}", args[0]),
            Op::Convert(_) => emit!(self, "fltoint {dest}, {}", args[0]),
            Op::Arithmetic(_) => {
                emit!(self, "{} {dest}, {}, {}", mnemonic(instr.op), args[0], args[1]);
            }
            Op::Compare(relation) => self.compare(relation, instr, dest, args)?,
            Op::Scan(Reader::Truth) => {
                // Negating twice makes 1 of any number but 0.
                let number = self.frame.result();
                emit!(self, "scani {number}");
                emit!(self, "not {number}, {number}");
                emit!(self, "not {dest}, {number}");
            }
            Op::Scan(Reader::Prefix | Reader::Word | Reader::Field) => {
                let scan = if instr.ty == Type::Float { "scanf" } else { "scani" };
                emit!(self, "{scan} {dest}");
            }
            Op::Unbox => emit!(self, "mov {dest}, {}[1]", args[0]),
            Op::NewArray => {
                let zero = if instr.ty == Type::Float { "0.0" } else { "0" };
                let holds_references = u8::from(instr.ty.is_reference());
                let args = [args[0].clone(), zero.to_owned(), holds_references.to_string()];
                self.call_into(dest, "new_array", &args);
            }
            Op::Element => {
                let element = self.element(args);
                emit!(self, "mov {dest}, {element}");
            }
            Op::Call(callee) => self.call_function(callee, dest),
            _ => return Err(NotPortable),
        }
        Ok(())
    }

    /// An instruction without a result.
    fn perform(&mut self, pc: usize, instr: &Instr, args: &[String]) -> Result<(), NotPortable> {
        if is_wide(instr.ty) {
            return Err(NotPortable);
        }
        match instr.op {
            Op::Print(style) => self.print(style, instr.ty, &args[0]),
            Op::SetBox => self.call("set_box", args),
            Op::SetElement => self.set_element(instr.ty, args),
            Op::Retain => self.call("retain", args),
            Op::Release => match instr.ty {
                Type::List => self.call("release_list", args),
                Type::Box => self.call("release_box", args),
                _ => self.call("release_array", args),
            },
            // A result that is not wanted must still be taken off the stack.
            Op::Call(callee) => self.call_function(callee, &self.frame.result()),
            Op::Jump(target) => emit!(self, "jump {}", self.label(target.index())),
            Op::Branch { relation, then, otherwise } => {
                self.branch(pc, relation, [then, otherwise], args)?;
            }
            Op::Require(relation, failure) => self.require(relation, failure, instr, args)?,
            Op::Fail(failure) => {
                self.fault(failure);
                emit!(self, "return");
            }
            Op::Return => {
                self.epilogue();
                match args.first() {
                    Some(result) => emit!(self, "return {result}"),
                    None => emit!(self, "return"),
                }
            }
            Op::Halt => emit!(self, "jump {}end", self.names.prefix),
            _ => return Err(NotPortable),
        }
        Ok(())
    }

    /// Calls a function of the program, and puts any result in `dest`.
    fn call_function(&mut self, id: FunctionId, dest: &str) {
        let callee = self.image.routine(id);
        emit!(self, "call {}, {}", self.names.function(id), callee.parameters.len());
        if callee.result.is_some() {
            emit!(self, "pop {dest}");
        }
    }

    /// Checks the index `args[1]` of the array `args[0]`, and names that element.
    fn element(&mut self, args: &[String]) -> String {
        let offset = self.frame.result();
        self.call_into(&offset, "offset", &args[..2]);
        format!("{}[{offset}]", args[0])
    }

    fn set_element(&mut self, ty: Type, args: &[String]) {
        let element = self.element(args);
        if ty.is_reference() {
            let old = self.frame.spare();
            emit!(self, "mov {old}, {element}");
            self.call("release_array", &[old]);
        }
        emit!(self, "mov {element}, {}", args[2]);
    }
}

fn scans_and_cuts(code: &[Instr]) -> bool {
    let [scan, cut, ..] = code else { return false };
    scan.op == Op::Scan(Reader::Prefix)
        && scan.ty == Type::Long
        && cut.op == Op::Convert(Type::Int)
        && scan.dest.map(Operand::from) == Some(cut.args[0])
}

/// TAC has no 64-bit numbers.
fn is_wide(ty: Type) -> bool {
    matches!(ty, Type::Long | Type::Double)
}

/// The routine of the runtime that computes an instruction's result from its operands.
fn runtime_routine(instr: &Instr) -> Option<&'static str> {
    let ty = instr.ty;
    match instr.op {
        Op::Arithmetic(Arithmetic::Div) if needs_checked_division(instr) => Some("divide"),
        Op::Arithmetic(Arithmetic::Rem) if needs_checked_division(instr) => Some("remainder"),
        Op::Arithmetic(Arithmetic::Rem) if ty == Type::Float => Some("float_remainder"),
        Op::Cons | Op::Head | Op::Tail | Op::TakeTail | Op::Reverse | Op::Box | Op::TakeList => {
            Some(mnemonic(instr.op))
        }
        Op::Length if ty == Type::Array => Some("length"),
        Op::Scan(Reader::Byte) => Some("scan_byte"),
        Op::Scan(Reader::Word) if ty == Type::Text => Some("scan_word"),
        _ => None,
    }
}

/// TAC 0.11 crashes when it divides an int by 0, or the least int by -1.
fn needs_checked_division(instr: &Instr) -> bool {
    let divisor = instr.args[1].constant();
    instr.ty == Type::Int && divisor.is_none_or(|divisor| matches!(divisor.as_int(), 0 | -1))
}
