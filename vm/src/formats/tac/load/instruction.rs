//! The instructions of the `.code` section.

use smallvec::SmallVec;

use super::resolve::Reference;
use super::syntax::{Pair, Rule, quote};
use super::{Loader, Problem, ProblemKind};
use crate::formats::tac::TEMPORARIES;
use crate::formats::tac::statement::{
    Access, MNEMONICS, Opcode, Operand, REGISTERS, Register, Statement,
};
use crate::ir::{Cell, Tag};

type Row = (&'static str, Opcode, &'static str);

impl<'a> Loader<'a> {
    pub(super) fn mnemonic(&self, instruction: &Pair) -> Result<Row, Problem> {
        let name = instruction.clone().into_inner().next().expect("an instruction has a name");
        MNEMONICS.iter().find(|row| row.0 == name.as_str()).copied().ok_or_else(|| {
            let message = format!("{} is not an instruction", quote(name.as_str()));
            Problem::new(ProblemKind::UnknownInstruction, self.span(&name), message)
        })
    }

    pub(super) fn instruction(
        &mut self,
        instruction: Pair<'a>,
        (name, mut opcode, form): Row,
    ) -> Result<(), Problem> {
        let span = self.span(&instruction);
        let mut written: SmallVec<[Pair; 3]> = instruction.into_inner().skip(1).take(4).collect();
        let letters = |form: &'static str| form.bytes().filter(u8::is_ascii_alphabetic);
        let (least, most) =
            (letters(form.split('[').next().unwrap_or(form)).count(), letters(form).count());
        if !(least..=most).contains(&written.len()) {
            let (how, span) =
                written.get(most).map_or(("few", span.after()), |extra| ("many", self.span(extra)));
            return Err(Problem::new(
                ProblemKind::Syntax,
                span,
                format!("too {how} operands for `{name}`"),
            )
            .hint(usage(name, form)));
        }

        let mut roles: SmallVec<[u8; 3]> = letters(form).collect();
        if let Opcode::Move { to, from } = &mut opcode {
            (*to, *from) = self.unpack_move(&mut written)?;
            roles[1] = match from {
                Access::Value => b'a',
                Access::Address => b'x',
                _ => b'd',
            };
            roles.push(b'a');
        }
        for (pair, &role) in written.iter().zip(&roles) {
            self.check_role(pair, role).map_err(|problem| problem.hint(usage(name, form)))?;
        }

        let mut operands: SmallVec<[Operand; 3]> = written
            .iter()
            .enumerate()
            .map(|(position, pair)| self.operand(pair, position))
            .collect();
        match (opcode, operands.get(1)) {
            (Opcode::Call, None) => operands.push(Operand::Constant(Cell::ZERO)),
            (Opcode::Call, Some(Operand::Constant(count))) if count.as_int() < 0 => {
                let legacy = "parameter count must be a non-negative number";
                self.report(self.invalid(
                    &written[1],
                    "the number of arguments cannot be negative",
                    legacy,
                ));
            }
            (Opcode::Cast { from: Tag::Char, to: Tag::Int }, _) => {
                self.differs(
                    span,
                    "would store nothing here; `chtofl` and then `fltoint` work there",
                );
            }
            (Opcode::Move { to: Access::Dereference, from: Access::Index }, _) => {
                self.differs(span, "would print two false warnings for this form of `mov`");
            }
            _ => {}
        }
        self.unit.statements.push(Statement { opcode, operands });
        self.spans.push(span);
        Ok(())
    }

    /// Takes the `*`, `&` and `[…]` off a move's operands, and puts any index third.
    fn unpack_move(
        &self,
        written: &mut SmallVec<[Pair<'a>; 3]>,
    ) -> Result<(Access, Access), Problem> {
        let [to, from] = [0, 1].map(|side| match written[side].as_rule() {
            Rule::dereference => Access::Dereference,
            Rule::address => Access::Address,
            Rule::indexed => Access::Index,
            _ => Access::Value,
        });
        if to == Access::Address {
            return Err(Problem::new(
                ProblemKind::Syntax,
                self.span(&written[0]),
                "an address cannot be a destination",
            ));
        }
        if (to, from) == (Access::Index, Access::Index) {
            let problem = Problem::new(
                ProblemKind::Syntax,
                self.span(&written[1]),
                "a `mov` can index only one of its sides",
            );
            return Err(problem.hint("move the value through a temporary"));
        }
        for (side, _) in
            [to, from].into_iter().enumerate().filter(|(_, access)| *access != Access::Value)
        {
            let mut inner = written[side].clone().into_inner();
            written[side] = inner.next().expect("the grammar requires an operand");
            written.extend(inner);
        }
        Ok((to, from))
    }

    fn check_role(&self, pair: &Pair, role: u8) -> Result<(), Problem> {
        let expected = match (role, pair.as_rule()) {
            (_, Rule::dereference | Rule::address | Rule::indexed) => {
                "a plain operand (only `mov` takes `*`, `&` and `[…]`)"
            }
            (b'n', Rule::int) | (b'd', Rule::temporary) | (b'd' | b'x', Rule::parameter) => {
                return Ok(());
            }
            (b'n', _) => "an int constant",
            (_, Rule::name) => return self.require_unreserved(pair),
            (b'd', _) => "a variable, a temporary or a parameter",
            (b'x', _) => "a variable or a parameter",
            _ => return Ok(()),
        };
        Err(Problem::new(
            ProblemKind::Syntax,
            self.span(pair),
            format!("expected {expected}, found {}", quote(pair.as_str())),
        ))
    }

    fn operand(&mut self, pair: &Pair<'a>, position: usize) -> Operand {
        let text = pair.as_str();
        let number = || text[1..].parse().unwrap_or(u32::MAX);
        match pair.as_rule() {
            Rule::temporary => {
                if (TEMPORARIES..TEMPORARIES + 2).contains(&number()) {
                    self.differs(
                        self.span(pair),
                        "would take this for `$s` or `$f`; here it is a fault",
                    );
                }
                Operand::Temporary { number: number(), slot: None }
            }
            Rule::parameter => Operand::Parameter(number()),
            Rule::register => {
                let (_, register) = *REGISTERS
                    .iter()
                    .find(|(name, _)| *name == text)
                    .expect("the grammar lists the same four");
                self.differs(
                    self.span(pair),
                    match register {
                        Register::Stack | Register::Frame => {
                            "would give an index into the stack here, not an address"
                        }
                        _ => "would fault on this register",
                    },
                );
                Operand::Register(register)
            }
            Rule::name => {
                self.references.push(Reference {
                    name: text,
                    span: self.span(pair),
                    pc: self.unit.statements.len(),
                    position,
                });
                Operand::Constant(Cell::ZERO)
            }
            _ => Operand::Constant(self.constant(pair)),
        }
    }
}

/// Whether a part of a line is an instruction that has room for one more operand.
pub(super) fn takes_another_operand(part: &Pair) -> bool {
    if part.as_rule() != Rule::instruction {
        return false;
    }
    let mut words = part.clone().into_inner();
    let name = words.next().expect("an instruction has a name");
    let Some((_, _, form)) = MNEMONICS.iter().find(|row| row.0 == name.as_str()) else {
        return false;
    };
    words.count() < form.bytes().filter(u8::is_ascii_alphabetic).count()
}

fn usage(name: &str, form: &str) -> String {
    let word = |letter: char| match letter {
        'd' => "DESTINATION".to_owned(),
        'a' => "VALUE".to_owned(),
        't' => "LABEL".to_owned(),
        'n' => "COUNT".to_owned(),
        other => other.to_string(),
    };
    format!(
        "the form is `{}`",
        format!("{name} {}", form.chars().map(word).collect::<String>()).trim_end()
    )
}
