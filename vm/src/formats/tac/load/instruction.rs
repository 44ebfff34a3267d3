//! The instructions of the `.code` section.
//!
//! The grammar lets any name take any operands. Here they are held to the instruction's [`Form`].

use smallvec::SmallVec;

use super::form::Role;
use super::resolve::Reference;
use super::syntax::{Pair, Rule, leading_name, operands_of, quote};
use super::{Loader, Problem, ProblemKind};
use crate::formats::tac::TEMPORARIES;
use crate::formats::tac::statement::{
    Access, Form, Opcode, Operand, REGISTERS, Register, Statement,
};
use crate::ir::{Cell, Span, Tag};

/// The operands of an instruction as the text has them.
type Written<'a> = SmallVec<[Pair<'a>; 3]>;

impl<'a> Loader<'a> {
    pub(super) fn form_of(&self, instruction: &Pair) -> Result<Form, Problem> {
        let name = leading_name(instruction);
        Form::named(name.as_str()).ok_or_else(|| {
            let message = format!("{} is not an instruction", quote(name.as_str()));
            Problem::new(ProblemKind::UnknownInstruction, self.span(&name), message)
        })
    }

    /// `instruction = name (operand ("," operand)*)?`
    pub(super) fn instruction(
        &mut self,
        instruction: &Pair<'a>,
        form: Form,
    ) -> Result<(), Problem> {
        let span = self.span(instruction);
        let mut opcode = form.opcode;
        let mut roles: SmallVec<[Role; 3]> = form.roles().collect();
        let mut written = self.written_operands(instruction, form)?;
        if let Opcode::Move { to, from } = &mut opcode {
            *to = access_of(&written[0]);
            *from = access_of(&written[1]);
            self.check_move(*to, *from, &written)?;
            unpack_move(&mut written);
            roles = SmallVec::from(move_roles(*from));
        }
        for (pair, &role) in written.iter().zip(&roles) {
            self.check_role(pair, role).map_err(|problem| problem.hint(form.usage()))?;
        }

        let mut operands = SmallVec::new();
        for (position, pair) in written.iter().enumerate() {
            operands.push(self.operand(pair, position));
        }
        if opcode == Opcode::Call {
            match operands.get(1) {
                Some(&count) => self.check_argument_count(count, &written[1]),
                None => operands.push(Operand::Constant(Cell::ZERO)),
            }
        }
        self.warn_of_opcode(opcode, span);
        self.unit.statements.push(Statement { opcode, operands });
        self.spans.push(span);
        Ok(())
    }

    /// The operands, if there are as many as the form takes.
    fn written_operands(&self, instruction: &Pair<'a>, form: Form) -> Result<Written<'a>, Problem> {
        let most = form.roles().count();
        let written: Written = operands_of(instruction).take(most + 1).collect();
        if let Some(extra) = written.get(most) {
            let message = format!("too many operands for `{}`", form.mnemonic);
            return Err(Problem::syntax(self.span(extra), message).hint(form.usage()));
        }
        if written.len() < form.required_operands() {
            let message = format!("too few operands for `{}`", form.mnemonic);
            return Err(Problem::syntax(self.span(instruction).after(), message).hint(form.usage()));
        }
        Ok(written)
    }

    fn check_move(&self, to: Access, from: Access, written: &[Pair]) -> Result<(), Problem> {
        if to == Access::Address {
            let message = "an address cannot be a destination";
            return Err(Problem::syntax(self.span(&written[0]), message));
        }
        if to == Access::Index && from == Access::Index {
            let message = "a `mov` can index only one of its sides";
            let problem = Problem::syntax(self.span(&written[1]), message);
            return Err(problem.hint("move the value through a temporary"));
        }
        Ok(())
    }

    fn check_role(&self, pair: &Pair, role: Role) -> Result<(), Problem> {
        if access_of(pair) != Access::Value {
            let expected = "a plain operand (only `mov` takes `*`, `&` and `[…]`)";
            return Err(self.unexpected(pair, expected));
        }
        let rule = pair.as_rule();
        if rule == Rule::name && role != Role::Count {
            return self.require_unreserved(pair);
        }
        match role {
            Role::Count if rule != Rule::int => Err(self.unexpected(pair, "an int constant")),
            Role::Destination if !matches!(rule, Rule::temporary | Rule::parameter) => {
                Err(self.unexpected(pair, "a variable, a temporary or a parameter"))
            }
            Role::Addressed if rule != Rule::parameter => {
                Err(self.unexpected(pair, "a variable or a parameter"))
            }
            _ => Ok(()),
        }
    }

    fn unexpected(&self, found: &Pair, expected: &str) -> Problem {
        let message = format!("expected {expected}, found {}", quote(found.as_str()));
        Problem::syntax(self.span(found), message)
    }

    fn check_argument_count(&mut self, count: Operand, written: &Pair) {
        if matches!(count, Operand::Constant(count) if count.as_int() < 0) {
            let message = "the number of arguments cannot be negative";
            let old_words = "parameter count must be a non-negative number";
            self.report(self.invalid(written, message, old_words));
        }
    }

    fn warn_of_opcode(&mut self, opcode: Opcode, span: Span) {
        let difference = match opcode {
            Opcode::Cast { from: Tag::Char, to: Tag::Int } => {
                "would store nothing here; `chtofl` and then `fltoint` work there"
            }
            Opcode::Move { to: Access::Dereference, from: Access::Index } => {
                "would print two false warnings for this form of `mov`"
            }
            _ => return,
        };
        self.warn_of_difference(span, difference);
    }

    /// `atom = temporary | name | parameter | constant | register`
    fn operand(&mut self, atom: &Pair<'a>, position: usize) -> Operand {
        match atom.as_rule() {
            Rule::temporary => self.temporary(atom),
            Rule::parameter => Operand::Parameter(number_of(atom)),
            Rule::register => self.register(atom),
            Rule::name => {
                let span = self.span(atom);
                let pc = self.unit.statements.len();
                self.references.push(Reference { name: atom.as_str(), span, pc, position });
                // This holds the place until the name is resolved.
                Operand::Constant(Cell::ZERO)
            }
            _ => Operand::Constant(self.constant(atom)),
        }
    }

    /// `temporary = "$" DIGIT+`
    fn temporary(&mut self, temporary: &Pair) -> Operand {
        let number = number_of(temporary);
        // TAC 0.11 keeps two registers just past its temporaries.
        if number == TEMPORARIES || number == TEMPORARIES + 1 {
            let difference = "would take this for `$s` or `$f`; here it is a fault";
            self.warn_of_difference(self.span(temporary), difference);
        }
        Operand::Temporary { number, slot: None }
    }

    /// `register = "$s" | "$f" | "$pc" | "$ra"`
    fn register(&mut self, written: &Pair) -> Operand {
        let row = REGISTERS.iter().find(|row| row.name == written.as_str());
        let register = row.expect("the grammar lists the same four").register;
        let difference = match register {
            Register::Stack | Register::Frame => {
                "would give an index into the stack here, not an address"
            }
            Register::Counter | Register::ReturnAddress => "would fault on this register",
        };
        self.warn_of_difference(self.span(written), difference);
        Operand::Register(register)
    }
}

/// The number after a `$` or a `#`. One that is too large is as good as the largest.
fn number_of(operand: &Pair) -> u32 {
    operand.as_str()[1..].parse().unwrap_or(u32::MAX)
}

/// `operand = "*" atom | "&" atom | atom "[" atom "]" | atom`
fn access_of(operand: &Pair) -> Access {
    match operand.as_rule() {
        Rule::dereference => Access::Dereference,
        Rule::address => Access::Address,
        Rule::indexed => Access::Index,
        _ => Access::Value,
    }
}

/// Takes the `*`, `&` and `[…]` off the two sides of a move, and puts any index third.
fn unpack_move(written: &mut Written) {
    for side in 0..2 {
        if access_of(&written[side]) == Access::Value {
            continue;
        }
        let mut atoms = written[side].clone().into_inner();
        written[side] = atoms.next().expect("the grammar requires an operand");
        if let Some(index) = atoms.next() {
            written.push(index);
        }
    }
}

/// The roles of the destination, the source and the index of a move.
fn move_roles(from: Access) -> [Role; 3] {
    let source = match from {
        Access::Value => Role::Value,
        Access::Address => Role::Addressed,
        // A pointer must be something that can be stored in.
        Access::Dereference | Access::Index => Role::Destination,
    };
    [Role::Destination, source, Role::Value]
}
