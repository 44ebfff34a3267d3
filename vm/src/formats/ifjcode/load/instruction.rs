//! A line that holds an instruction: its mnemonic, and the number and kinds of its operands.

use super::syntax::{Rule, Token};
use super::{Loader, Problem, ProblemKind};
use crate::formats::ifjcode::instructions::{Form, Role};
use crate::formats::ifjcode::statement::{Area, Opcode, Operand, Statement};
use crate::formats::loading::quote;
use crate::runtime::dynamic::Kind;

impl<'a> Loader<'a> {
    /// `instruction = name operand*`
    pub(super) fn instruction(
        &mut self,
        mnemonic: &Token<'a>,
        operands: &[Token<'a>],
    ) -> Result<(), Problem> {
        if operands.first().is_some_and(|next| next.text == ":") {
            let problem = Problem::syntax(mnemonic.span, "a label is not defined with `:`");
            return Err(problem.hint(format!("write `LABEL {}`", mnemonic.text)));
        }
        let form = self.form_of(mnemonic)?;
        self.check_tokens(operands, form)?;
        check_count(mnemonic, operands, form)?;

        let mut statement = Statement::bare(form.opcode);
        let mut source_count = 0;
        for (token, role) in operands.iter().zip(form.opcode.roles()) {
            match role {
                Role::Destination => statement.destination = Some(self.destination(token, form)?),
                Role::Source => {
                    statement.sources[source_count] = Some(self.source(token)?);
                    source_count += 1;
                }
                Role::Type => statement.wanted = Some(self.type_named(token)?),
                Role::Label => {
                    self.check_label(token)?;
                    if form.opcode == Opcode::Label {
                        return self.define_label(token);
                    }
                    statement.label = Some(self.unit.label_id(token.text));
                    self.references.push(*token);
                }
            }
        }
        self.unit.statements.push(statement);
        self.spans.push(mnemonic.span.to(operands.last().unwrap_or(mnemonic).span));
        Ok(())
    }

    fn form_of(&self, mnemonic: &Token) -> Result<Form, Problem> {
        self.check_characters(mnemonic)?;
        let Some(form) = Form::named(mnemonic.text) else {
            let message = format!("there is no instruction {}", quote(mnemonic.text));
            return Err(Problem::new(ProblemKind::UnknownInstruction, mnemonic.span, message));
        };
        let year = self.unit.dialect.year();
        if year < form.first_year {
            let message = format!("IFJcode{year} has no `{}`", form.mnemonic);
            let hint = format!("it came with IFJcode{}", form.first_year);
            return Err(Problem::syntax(mnemonic.span, message).hint(hint));
        }
        Ok(form)
    }

    fn destination(&mut self, token: &Token, form: Form) -> Result<Operand, Problem> {
        if token.rule == Rule::variable {
            return self.variable(token);
        }
        let problem = mismatch(token, "a variable");
        if token.rule == Rule::name {
            return Err(problem.hint(format!("a variable has a frame: `GF@{}`", token.text)));
        }
        Err(problem.hint(format!("write `{}`", form.usage())))
    }

    fn source(&mut self, token: &Token) -> Result<Operand, Problem> {
        match token.rule {
            Rule::variable => self.variable(token),
            Rule::name | Rule::header => {
                let hint = match token.text {
                    "nil" | "null" => "write `nil@nil`",
                    "true" => "write `bool@true`",
                    "false" => "write `bool@false`",
                    _ => {
                        "a variable has a frame, as in `GF@x`, and a constant a type, as in `int@1`"
                    }
                };
                Err(mismatch(token, "a variable or a constant").hint(hint))
            }
            _ => {
                let value = self.constant(token)?;
                Ok(self.unit.constant(value))
            }
        }
    }

    /// `variable = ("GF" | "LF" | "TF") "@" word`
    fn variable(&mut self, token: &Token) -> Result<Operand, Problem> {
        self.check_name(token)?;
        let area = Area::named(&token.text[.."GF".len()]).expect("the grammar knows the frames");
        Ok(self.unit.variable(area, token.after_at_sign()))
    }

    fn check_label(&self, token: &Token) -> Result<(), Problem> {
        if token.rule != Rule::name {
            return Err(mismatch(token, "a label"));
        }
        self.check_name(token)
    }

    fn check_name(&self, token: &Token) -> Result<(), Problem> {
        if !self.unit.dialect.has_marks_in_names() && token.text.contains(['!', '?']) {
            let year = self.unit.dialect.year();
            let message = format!("in IFJcode{year} a name cannot hold `!` or `?`");
            return Err(Problem::syntax(token.span, message));
        }
        Ok(())
    }

    fn type_named(&self, token: &Token) -> Result<Kind, Problem> {
        for kind in Kind::TYPES {
            let exists = kind != Kind::Nil || self.unit.dialect.has_nil();
            if exists && kind.name().eq_ignore_ascii_case(token.text) {
                return Ok(kind);
            }
        }
        Err(mismatch(token, "a type").hint("`READ` takes `int`, `float`, `string` or `bool`"))
    }
}

fn check_count(mnemonic: &Token, operands: &[Token], form: Form) -> Result<(), Problem> {
    let wanted = form.opcode.roles().len();
    if operands.len() == wanted {
        return Ok(());
    }
    let span = match operands.get(wanted) {
        Some(extra) => extra.span,
        None => mnemonic.span.to(operands.last().unwrap_or(mnemonic).span),
    };
    let how = if operands.len() < wanted { "few" } else { "many" };
    let message = format!("too {how} operands: `{}` takes {wanted}", form.mnemonic);
    let follows_string = wanted > 0 && operands.get(wanted - 1).is_some_and(is_string);
    let hint = if follows_string && operands.len() > wanted {
        "in a string, a space is written `\\032`".to_owned()
    } else {
        format!("write `{}`", form.usage())
    };
    Err(Problem::syntax(span, message).hint(hint))
}

fn is_string(token: &Token) -> bool {
    token.rule == Rule::string
}

fn mismatch(token: &Token, wanted: &str) -> Problem {
    Problem::syntax(token.span, format!("expected {wanted}, found {}", quote(token.text)))
}
