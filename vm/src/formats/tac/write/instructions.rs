//! The TAC for each instruction of the IR.

use super::operands::{Home, SCRATCH};
use super::{NotPortable, Writer};
use crate::image::listing::{mnemonic, quoted};
use crate::ir::{Arithmetic, Cell, Failure, Instr, Op, Operand, Reader, Relation, Style, Type};
use crate::runtime::memory::literal_bytes;

const RESULT: usize = SCRATCH - 2;
const SPARE: usize = SCRATCH - 1;

/// Appends a line of code.
macro_rules! emit {
    ($writer:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $writer.emit(format_args!("{line}"))
    }};
}

impl Writer<'_> {
    pub(super) fn instruction(&mut self, pc: usize) -> Result<(), NotPortable> {
        let instr = &self.image.code[pc];
        if let (Op::Print(Style::Plain), Type::Text, [Operand::Const(text)]) =
            (instr.op, instr.ty, &instr.args[..])
        {
            self.print_literal(literal_bytes(&self.image.literals, *text));
            return Ok(());
        }
        let mut args = Vec::new();
        for (scratch, (&arg, ty)) in
            instr.args.iter().zip(instr.op.signature(instr.ty).args).enumerate()
        {
            args.push(self.source(arg, ty, scratch)?);
        }
        let Some(dest) = instr.dest else { return self.effect(pc, instr, &args) };
        if self.frame.is_argument(dest) && instr.op == Op::Move {
            emit!(self, "param {}", args[0]);
            return Ok(());
        }

        let result = self.frame.scratch(RESULT);
        let spare = self.frame.scratch(SPARE);
        match (!self.frame.is_argument(dest)).then(|| self.home(dest, &spare)) {
            Some(Home::Direct(dest)) => self.compute(instr, &dest, &args)?,
            Some(Home::Indexed(cell)) if instr.op == Op::Move => {
                emit!(self, "mov {cell}, {}", args[0])
            }
            home => {
                self.compute(instr, &result, &args)?;
                match home {
                    Some(cell) => emit!(self, "mov {}, {result}", cell.text()),
                    None => emit!(self, "param {result}"),
                }
            }
        }
        Ok(())
    }

    /// An instruction with a result. It may use the `RESULT` scratch temporary on the way.
    fn compute(&mut self, instr: &Instr, dest: &str, args: &[String]) -> Result<(), NotPortable> {
        let (ty, scratch) = (instr.ty, self.frame.scratch(RESULT));
        let has_safe_divisor = || matches!(instr.args[1], Operand::Const(divisor) if !matches!(divisor.as_int(), 0 | -1));
        let routine = match (instr.op, ty) {
            (_, Type::Long | Type::Double) | (Op::Convert(Type::Long | Type::Double), _) => {
                return Err(NotPortable);
            }
            (Op::Arithmetic(Arithmetic::Div), Type::Int) if !has_safe_divisor() => "divide",
            (Op::Arithmetic(Arithmetic::Rem), Type::Int) if !has_safe_divisor() => "remainder",
            (Op::Arithmetic(Arithmetic::Rem), Type::Float) => "float_remainder",
            (
                Op::Cons
                | Op::Head
                | Op::Tail
                | Op::TakeTail
                | Op::Reverse
                | Op::Box
                | Op::TakeList,
                _,
            ) => mnemonic(instr.op),
            (Op::Length, Type::Array) => "length",
            (Op::Scan(Reader::Byte), _) => "scan_byte",
            (Op::Scan(Reader::Word), Type::Text) => "scan_word",
            _ => "",
        };
        match instr.op {
            _ if !routine.is_empty() => self.call(routine, args, Some(dest)),
            Op::Move => emit!(self, "mov {dest}, {}", args[0]),
            Op::Negate => emit!(self, "minus {dest}, {}", args[0]),
            Op::Convert(Type::Float) => emit!(self, "inttofl {dest}, {}", args[0]),
            Op::Convert(_) => emit!(self, "fltoint {dest}, {}", args[0]),
            Op::Arithmetic(_) => {
                emit!(self, "{} {dest}, {}, {}", mnemonic(instr.op), args[0], args[1])
            }
            Op::Compare(relation) if ty == Type::Int || ty == Type::Float => {
                self.compare_numbers(relation, ty, dest, args)
            }
            Op::Compare(relation) => {
                let (flag, when) = self.test(relation, instr, args)?;
                let done = self.skip_label();
                let copy = self.frame.scratch(0);
                // The flag may be an address, and the result must be an int.
                emit!(self, "mov {scratch}, {flag}");
                emit!(self, "mov {copy}, {}", u8::from(when));
                emit!(self, "brnz {done}, {scratch}");
                emit!(self, "mov {copy}, {}", u8::from(!when));
                self.code += &format!("{done}:\n");
                emit!(self, "mov {dest}, {copy}");
            }
            Op::Scan(Reader::Truth) => {
                emit!(self, "scani {scratch}");
                emit!(self, "not {scratch}, {scratch}");
                emit!(self, "not {dest}, {scratch}");
            }
            Op::Scan(Reader::Prefix | Reader::Word | Reader::Field) => {
                emit!(self, "{} {dest}", if ty == Type::Float { "scanf" } else { "scani" });
            }
            Op::Unbox => emit!(self, "mov {dest}, {}[1]", args[0]),
            Op::NewArray => {
                let fill = if ty == Type::Float { "0.0" } else { "0" };
                self.call(
                    "new_array",
                    &[args[0].clone(), fill.to_owned(), u8::from(ty.is_reference()).to_string()],
                    Some(dest),
                );
            }
            Op::Element => {
                let element = self.element(args);
                emit!(self, "mov {dest}, {element}");
            }
            Op::Call(callee) => {
                emit!(
                    self,
                    "call {}, {}",
                    self.names.function(callee),
                    self.image.routine(callee).parameters.len()
                );
                emit!(self, "pop {dest}");
            }
            _ => return Err(NotPortable),
        }
        Ok(())
    }

    /// An instruction without a result.
    fn effect(&mut self, pc: usize, instr: &Instr, args: &[String]) -> Result<(), NotPortable> {
        let scratch = self.frame.scratch(RESULT);
        match (instr.op, instr.ty) {
            (_, Type::Long | Type::Double) => return Err(NotPortable),
            (Op::Print(Style::Byte), _) => {
                emit!(self, "inttoch {scratch}, {}", args[0]);
                emit!(self, "print {scratch}");
            }
            (Op::Print(_), Type::Int) => emit!(self, "print {}", args[0]),
            (Op::Print(_), Type::Float) => self.call("print_float", args, None),
            (Op::Print(_), ty) => self.call(
                "print_bytes",
                &[args[0].clone(), u8::from(ty == Type::Array).to_string()],
                None,
            ),
            (Op::SetBox, _) => self.call("set_box", args, None),
            (Op::SetElement, ty) => {
                let (element, old) = (self.element(args), self.frame.scratch(SPARE));
                if ty.is_reference() {
                    emit!(self, "mov {old}, {element}");
                    self.call("release_array", &[old], None);
                }
                emit!(self, "mov {element}, {}", args[2]);
            }
            (Op::Retain, _) => self.call("retain", args, None),
            (Op::Release, Type::List) => self.call("release_list", args, None),
            (Op::Release, Type::Box) => self.call("release_box", args, None),
            (Op::Release, _) => self.call("release_array", args, None),

            (Op::Call(id), _) => {
                let callee = self.image.routine(id);
                emit!(self, "call {}, {}", self.names.function(id), callee.parameters.len());
                if callee.result.is_some() {
                    emit!(self, "pop {scratch}");
                }
            }
            (Op::Jump(target), _) => emit!(self, "jump {}", self.label(target.index())),
            (Op::Branch { relation, then, otherwise }, _) => {
                let falls_when_true = then.index() == pc + 1;
                let target = if falls_when_true { otherwise } else { then }.index();
                if target != pc + 1 {
                    self.branch(relation, !falls_when_true, instr, args, &self.label(target))?;
                }
            }
            (Op::Require(relation, failure), _) => {
                let passed = self.skip_label();
                self.branch(relation, true, instr, args, &passed)?;
                self.fault(failure);
                self.code += &format!("{passed}:\n");
            }
            (Op::Fail(failure), _) => {
                self.fault(failure);
                emit!(self, "return");
            }
            (Op::Return, _) => {
                self.epilogue();
                emit!(self, "{}", format!("return {}", args.join("")).trim_end());
            }
            (Op::Halt, _) => emit!(self, "jump {}end", self.names.prefix),
            _ => return Err(NotPortable),
        }
        Ok(())
    }

    /// Goes to `label` if whether the relation holds is `sense`.
    fn branch(
        &mut self,
        relation: Relation,
        sense: bool,
        instr: &Instr,
        args: &[String],
        label: &str,
    ) -> Result<(), NotPortable> {
        let (flag, when) = self.test(relation, instr, args)?;
        emit!(self, "{} {label}, {flag}", if when == sense { "brnz" } else { "brz" });
        Ok(())
    }

    /// An operand, and the truth that it has exactly when the relation holds.
    fn test(
        &mut self,
        relation: Relation,
        instr: &Instr,
        args: &[String],
    ) -> Result<(String, bool), NotPortable> {
        let (flag, [a, b]) = (self.frame.scratch(RESULT), args) else { return Err(NotPortable) };
        let is_zero = |position: usize| instr.args[position] == instr.ty.zero().into();
        match relation {
            Relation::Eq | Relation::Ne if instr.ty == Type::Text => {
                self.call("same_text", args, Some(&flag))
            }
            _ if instr.ty == Type::Text => return Err(NotPortable),
            Relation::Eq | Relation::Ne if is_zero(1) => {
                return Ok((a.clone(), relation == Relation::Ne));
            }
            Relation::Eq | Relation::Ne if is_zero(0) => {
                return Ok((b.clone(), relation == Relation::Ne));
            }
            _ => self.set_flag(relation, &flag, a, b),
        }
        Ok((flag, relation != Relation::Ne))
    }

    /// For `Ne` it sets the opposite, as TAC has no instruction for that.
    fn set_flag(&mut self, relation: Relation, flag: &str, a: &str, b: &str) {
        match relation {
            Relation::Eq | Relation::Ne => emit!(self, "seq {flag}, {a}, {b}"),
            Relation::Lt => emit!(self, "slt {flag}, {a}, {b}"),
            Relation::Le => emit!(self, "sleq {flag}, {a}, {b}"),
            Relation::Gt => emit!(self, "slt {flag}, {b}, {a}"),
            Relation::Ge => emit!(self, "sleq {flag}, {b}, {a}"),
        }
    }

    fn compare_numbers(&mut self, relation: Relation, ty: Type, dest: &str, args: &[String]) {
        let flag = if ty == Type::Float { self.frame.scratch(RESULT) } else { dest.to_owned() };
        self.set_flag(relation, &flag, &args[0], &args[1]);
        if ty == Type::Float {
            emit!(self, "fltoint {dest}, {flag}");
        }
        if relation == Relation::Ne {
            emit!(self, "not {dest}, {dest}");
        }
    }

    /// Checks the index `args[1]` of the array `args[0]`, and names that element.
    fn element(&mut self, args: &[String]) -> String {
        let offset = self.frame.scratch(RESULT);
        self.call("offset", &args[..2], Some(&offset));
        format!("{}[{offset}]", args[0])
    }

    fn print_literal(&mut self, text: &[u8]) {
        let (text, ends_line) = text.strip_suffix(b"\n").map_or((text, false), |line| (line, true));
        // TAC 0.11 reads numeric escapes in its own way, so a string has only those with names.
        let is_plain = |text: &str| {
            !text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t' | '\r'))
        };
        if text.len() > 2 && std::str::from_utf8(text).is_ok_and(is_plain) {
            let (name, pointer) =
                (self.table_constant("char", quoted(text)), self.frame.scratch(0));
            emit!(self, "mov {pointer}, &{name}");
            self.call("print_string", &[pointer], None);
        } else {
            text.iter()
                .for_each(|&byte| emit!(self, "print {}", Cell::char(byte as i8).to_literal()));
        }
        if ends_line {
            emit!(self, "println");
        }
    }

    /// Reads a cell that does not exist: the one way to stop that TAC 0.11 reports and survives.
    fn fault(&mut self, failure: Failure) {
        let message = quoted(literal_bytes(&self.image.literals, Cell::halves(0, failure.message)));
        let (pointer, message) = (
            self.frame.scratch(0),
            message.trim_matches('"').replace("{0}", "…").replace("{1}", "…"),
        );
        emit!(self, "mov {pointer}, &{}origin", self.names.prefix);
        emit!(self, "mov {pointer}, {pointer}[-1] // fault: {message}");
    }

    fn call(&mut self, routine: &'static str, args: &[String], dest: Option<&str>) {
        self.called.insert(routine);
        args.iter().for_each(|arg| emit!(self, "param {arg}"));
        emit!(self, "call {}{routine}, {}", self.names.prefix, args.len());
        dest.into_iter().for_each(|dest| emit!(self, "pop {dest}"));
    }

    fn skip_label(&mut self) -> String {
        self.skips += 1;
        format!("{}skip{}", self.names.prefix, self.skips)
    }
}
