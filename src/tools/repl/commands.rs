//! The commands that start with `:`.

use tacvm_vm::{Cell, listing, tac};

use super::{Repl, habits};
use crate::languages::{Language, cipl};
use crate::text::diagnostic::{Diagnostics, Report, quote, suggest_word};
use crate::tools::inspect::Value;
use crate::tree::SymbolId;

/// `:load` and `:quit` need the file system and the terminal, so the caller carries them out.
const COMMANDS: [(&str, &str, &str); 8] = [
    ("help", "", "show this"),
    ("vars", "", "list what is declared, with values"),
    ("type", "EXPR", "show the type of an expression, without running it"),
    ("ir", "NAME", "show a function's IR"),
    ("tac", "NAME", "show a function as TAC"),
    ("load", "FILE", "enter the contents of a file"),
    ("reset", "", "forget everything"),
    ("quit", "", "leave; so does Ctrl-D"),
];

pub(super) fn names() -> impl Iterator<Item = String> {
    COMMANDS.iter().map(|(name, ..)| format!(":{name}"))
}

/// What to say of a word after `:` that is no command.
fn hint_for(word: &str) -> String {
    let bare_word = word.trim_end_matches([';', '(', ')']);
    if let Some(command) = habits::command_for(bare_word) {
        return format!("did you mean `{command}`?");
    }
    let names: Vec<String> = names().collect();
    let near = suggest_word(&format!(":{word}"), names.iter().map(String::as_str));
    near.unwrap_or("`:help` lists them".to_owned())
}

impl Repl {
    pub(super) fn command(&mut self, line: &str) -> Result<String, Report> {
        let (word, argument) = line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let Some(&(name, parameter, _)) = COMMANDS.iter().find(|(name, ..)| name.starts_with(word))
        else {
            let hint = hint_for(word);
            return Err(
                self.error(format!("there is no command {}; {hint}", quote(&format!(":{word}"))))
            );
        };
        match name {
            _ if parameter.is_empty() != argument.is_empty() => {
                Err(self.error(format!("write `{}`", format!(":{name} {parameter}").trim_end())))
            }
            "vars" => Ok(self.variables()),
            "type" => self.type_of(argument),
            "ir" | "tac" => self.code_of(argument, name == "tac"),
            "reset" => {
                *self = Self::new(self.language, self.settings.clone())
                    .expect("this language has a REPL");
                Ok(String::new())
            }
            _ => Ok(self.help()),
        }
    }

    fn help(&self) -> String {
        let introduction = match self.language {
            Language::Tac => {
                "Enter declarations and instructions. An operand alone shows its value. A line that starts\n\
                 with a label begins a routine, which ends at its last `return` or at an empty line.\n"
            }
            _ => {
                "Enter declarations, functions and statements. An expression with no `;` shows its value.\n"
            }
        };
        let lines = COMMANDS.iter().map(|(name, parameter, purpose)| {
            format!("  {:12}{purpose}\n", format!(":{name} {parameter}"))
        });
        introduction.to_owned() + &lines.collect::<String>()
    }

    fn variables(&self) -> String {
        let (inspector, symbols) = (self.inspector(), &self.scopes.symbols);
        let mut lines = Vec::new();
        for (id, symbol) in
            symbols.iter().filter(|&(id, symbol)| self.scopes.lookup(&symbol.name) == Some(id))
        {
            lines.push(match inspector.variable(id, None) {
                Some(value) => format!("{} = {}", symbol.name, self.typed(&value)),
                None => self.signature(id),
            });
        }
        if let Some(unit) = self.machine.image().tac() {
            let is_latest = |index: usize| {
                unit.variables[index + 1..]
                    .iter()
                    .all(|later| later.name != unit.variables[index].name)
            };
            let table = (0..unit.variables.len()).filter(|&index| is_latest(index));
            lines.extend(table.map(|index| {
                format!(
                    "{} = {}",
                    unit.variables[index].name,
                    self.typed(&inspector.table_value(index))
                )
            }));
            let temporaries = self
                .machine
                .frames()
                .take(1)
                .flat_map(|frame| self.machine.slots(frame))
                .filter(|slot| slot.2 != Cell::ZERO);
            lines.extend(
                temporaries.map(|(name, _, value)| {
                    format!("{name} = {}", self.typed(&Value::Tagged(value)))
                }),
            );
            lines.extend(unit.labels.iter().map(|label| format!("{}:", label.name)));
        }
        lines.into_iter().map(|line| line + "\n").collect()
    }

    /// `float half(int x)`.
    fn signature(&self, function: SymbolId) -> String {
        let symbols = &self.scopes.symbols;
        let declared = |id: SymbolId| {
            format!("{} {}", self.language.type_name(&symbols[id].ty), symbols[id].name)
        };
        let parameters: Vec<String> =
            symbols[function].parameters.iter().map(|&id| declared(id)).collect();
        format!("{}({})", declared(function), parameters.join(", "))
    }

    fn type_of(&mut self, text: &str) -> Result<String, Report> {
        if self.language == Language::Tac {
            let value = self.tac_operand(text).ok_or_else(|| {
                self.error(format!("{} is not an operand with a value", quote(text)))
            })?;
            return Ok(self.inspector().type_name(&value) + "\n");
        }
        if let Some(function) =
            self.scopes.lookup(text).filter(|&id| !self.scopes.symbols[id].is_variable())
        {
            return Ok(self.signature(function) + "\n");
        }
        let source = self.source(text.trim_end_matches(';')).admit_to(&mut self.sources)?;
        let (mark, mut diagnostics) = (self.scopes.begin_entry(), Diagnostics::default());
        let tree = cipl::check_entry(&source, &mut self.scopes, &mut diagnostics);
        self.scopes.undo(mark);
        match tree.answer() {
            _ if diagnostics.has_errors() => Err(diagnostics.into_report(&self.sources)),
            Some(answer) if tree.items.is_empty() => Ok(self.language.type_name(&answer.ty) + "\n"),
            _ => Err(self.error("`:type` takes one expression")),
        }
    }

    fn code_of(&self, name: &str, as_tac: bool) -> Result<String, Report> {
        let image = self.machine.image();
        let code = match image.tac() {
            Some(unit) => unit
                .labels
                .iter()
                .rfind(|label| label.name == name)
                .map(|label| listing::tac_from(image, label.pc)),
            None => self
                .scopes
                .lookup(name)
                .and_then(|id| self.layout.functions.get(&id))
                .and_then(|&id| match as_tac {
                    true => {
                        tac::write_routine(image, id, &|span| self.sources.numbered_line(span)).ok()
                    }
                    false => Some(listing::routine(image, image.routine(id))),
                }),
        };
        code.ok_or_else(|| self.error(format!("there is no function {}", quote(name))))
    }
}
