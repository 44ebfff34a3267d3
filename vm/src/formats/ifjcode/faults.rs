//! The words and the exit status of each run-time fault.

use super::execute::{EXIT_STATUSES, Execution};
use super::notation;
use super::operations::Refusal;
use super::statement::{Area, Opcode, Operand, Operation};
use crate::formats::loading::quote;
use crate::runtime::Fault;
use crate::runtime::dynamic::{MAX_FRAMES, Value};

/// A label is missing, or a variable is declared twice.
const SEMANTIC: u8 = 52;
const WRONG_TYPES: u8 = 53;
const NO_VARIABLE: u8 = 54;
const NO_FRAME: u8 = 55;
const NO_VALUE: u8 = 56;
const WRONG_VALUE: u8 = 57;
const WRONG_STRING_USE: u8 = 58;
const INTERNAL: u8 = 60;

fn fault(status: u8, message: String, hint: Option<&str>) -> Fault {
    Fault::Explained { message, hint: hint.map(str::to_owned), status }
}

impl Execution<'_> {
    fn mnemonic(&self) -> &'static str {
        self.statement.opcode.mnemonic()
    }

    fn quoted(&self, operand: Operand) -> String {
        quote(&self.unit.operand_text(operand))
    }

    pub fn stack_too_short(&self) -> Fault {
        let needed = if self.popped_count() == 1 { "a value" } else { "two values" };
        let found = match self.state.dynamic.stack.last() {
            Some(&only) => format!("holds only {}", self.shown(only)),
            None => "is empty".to_owned(),
        };
        let message = format!("`{}` needs {needed}, but the data stack {found}", self.mnemonic());
        fault(NO_VALUE, message, None)
    }

    /// For the variable, or else the instruction, that needs `LF` or `TF`.
    pub fn no_frame(&self, area: Area, variable: Option<Operand>) -> Fault {
        let user = match variable {
            Some(variable) => self.quoted(variable),
            None => quote(self.mnemonic()),
        };
        let (frame, hint) = if area == Area::Local {
            (
                "local",
                "`CREATEFRAME` and then `PUSHFRAME` make one; is there a `POPFRAME` too many?",
            )
        } else {
            ("temporary", "`CREATEFRAME` makes one, and after `PUSHFRAME` that frame is `LF`")
        };
        fault(NO_FRAME, format!("{user} needs a {frame} frame, but there is none"), Some(hint))
    }

    pub fn undeclared(&self, variable: Operand) -> Fault {
        let message = format!("{} is not declared", self.quoted(variable));
        let name = self.unit.name_of(variable.slot);
        for area in Area::FRAMES {
            if let Some(namesake) = self.unit.known_variable(area, name)
                && self.is_declared(namesake)
            {
                let hint = format!("did you mean {}?", self.quoted(namesake));
                return fault(NO_VARIABLE, message, Some(&hint));
            }
        }
        if let Some(other) = self.declared_in_other_case(variable) {
            let hint =
                format!("did you mean {}? Letter case matters in a name", self.quoted(other));
            return fault(NO_VARIABLE, message, Some(&hint));
        }
        let hint = "a frame has a variable only once its `DEFVAR` has run; was that jumped over?";
        fault(NO_VARIABLE, message, Some(hint))
    }

    /// A declared variable of the same frame whose name differs only in letter case.
    fn declared_in_other_case(&self, variable: Operand) -> Option<Operand> {
        let name = self.unit.name_of(variable.slot);
        let names =
            if variable.area == Area::Global { &self.unit.globals } else { &self.unit.locals };
        for (other_name, &slot) in names {
            let other = Operand { area: variable.area, slot };
            if other_name.eq_ignore_ascii_case(name) && self.is_declared(other) {
                return Some(other);
            }
        }
        None
    }

    pub fn declared_twice(&self, variable: Operand) -> Fault {
        let message = format!("{} is already declared", self.quoted(variable));
        let hint = "a `DEFVAR` may run only once for each frame, so it cannot be inside a loop";
        fault(SEMANTIC, message, Some(hint))
    }

    pub fn no_value(&self, variable: Operand) -> Fault {
        let message = format!("{} has no value yet", self.quoted(variable));
        fault(NO_VALUE, message, Some("for such a variable, `TYPE` gives the empty string"))
    }

    pub fn no_label(&self) -> Fault {
        let name = self.unit.label_name(self.statement);
        let message = format!("there is no label {}", quote(name));
        let hint = match self.unit.labels.iter().find(|label| label.name.eq_ignore_ascii_case(name))
        {
            Some(label) => {
                format!("did you mean {}? Letter case matters in a label", quote(&label.name))
            }
            None => "`LABEL` defines one; for a file, `tacvm check` lists all that are missing"
                .to_owned(),
        };
        fault(SEMANTIC, message, Some(&hint))
    }

    pub fn no_call(&self) -> Fault {
        let status = if self.unit.dialect.stray_return_is_semantic() { SEMANTIC } else { NO_VALUE };
        let hint =
            "control falls through a `LABEL`; should a `JUMP` have gone round this function?";
        fault(status, "`RETURN` has no `CALL` to return from".to_owned(), Some(hint))
    }

    pub fn too_many_frames(&self) -> Fault {
        let message = format!("there are too many local frames (more than {MAX_FRAMES})");
        fault(INTERNAL, message, Some("does each `PUSHFRAME` have its `POPFRAME`?"))
    }

    pub fn bad_exit_status(&self, status: Value) -> Fault {
        let (least, greatest) = EXIT_STATUSES.into_inner();
        let found = self.described_source(0, status);
        let message = format!("`EXIT` takes a status from {least} to {greatest}, but {found}");
        fault(WRONG_VALUE, message, Some("the statuses from 50 up are the interpreter's own"))
    }

    /// The fault of an operation that does not take these sources.
    pub fn refused(&self, refusal: Refusal, sources: [Value; 2]) -> Fault {
        let found = self.described_sources(sources);
        let mnemonic = self.mnemonic();
        match refusal {
            Refusal::WrongTypes | Refusal::Laborious => self.wrong_types(&found),
            Refusal::DivisionByZero => {
                fault(WRONG_VALUE, format!("division by zero: {found}"), None)
            }
            Refusal::QuotientTooLarge => {
                fault(WRONG_VALUE, format!("the quotient does not fit in an int: {found}"), None)
            }
            Refusal::NoSuchIndex => {
                let string = match self.statement.opcode {
                    Opcode::SetChar => self.slot(self.destination()).value(),
                    _ => sources[0],
                };
                let length = self.state.texts.get(string.cell).len();
                let message = format!("the index is outside a string of length {length}: {found}");
                fault(WRONG_STRING_USE, message, Some("the first byte has index 0"))
            }
            Refusal::NoSuchByte => {
                let message = format!("`{mnemonic}` takes an int from 0 to 255, but {found}");
                fault(WRONG_STRING_USE, message, None)
            }
            Refusal::EmptyReplacement => {
                let message = format!("`{mnemonic}` has no byte to store: {found}");
                fault(WRONG_STRING_USE, message, None)
            }
        }
    }

    fn wrong_types(&self, found: &str) -> Fault {
        let Requirement { wanted, hint } = match self.statement.opcode {
            Opcode::Read => return fault(WRONG_TYPES, "`READ` cannot read nil".to_owned(), None),
            Opcode::Compute(operation) | Opcode::ComputeOnStack(operation) => {
                requirement(operation)
            }
            Opcode::JumpIf(_) | Opcode::JumpIfOnStack(_) => requirement(Operation::Equal),
            Opcode::Concat => Requirement::of("two strings"),
            Opcode::SetChar => Requirement::of("a string, an int and a string"),
            _ => Requirement::of("an int"),
        };
        fault(WRONG_TYPES, format!("`{}` takes {wanted}, but {found}", self.mnemonic()), hint)
    }

    /// "`GF@x` is int@1, and the second operand is string@a".
    fn described_sources(&self, sources: [Value; 2]) -> String {
        let mut parts = Vec::new();
        if self.statement.opcode == Opcode::SetChar {
            let string = self.destination();
            parts.push(self.described(&self.quoted(string), self.slot(string).value()));
        }
        let written = self.statement.sources.iter().flatten().count();
        for (position, &value) in sources.iter().enumerate().take(written + self.popped_count()) {
            parts.push(self.described_source(position, value));
        }
        parts.join(", and ")
    }

    fn described_source(&self, position: usize, value: Value) -> String {
        let name = match self.statement.sources[position] {
            Some(operand) if operand.area != Area::Constant => self.quoted(operand),
            Some(_) if self.statement.sources[1].is_none() => "the constant".to_owned(),
            Some(_) if position == 0 => "the first value".to_owned(),
            Some(_) => "the second value".to_owned(),
            None if position + 1 == self.popped_count() => "the top of the stack".to_owned(),
            None => "the value below the top".to_owned(),
        };
        self.described(&name, value)
    }

    fn described(&self, name: &str, value: Value) -> String {
        if value == Value::UNSET {
            return format!("{name} has no value");
        }
        format!("{name} is {}", self.shown(value))
    }

    fn shown(&self, value: Value) -> String {
        notation::shown(value, &self.state.texts)
    }
}

/// The types that an instruction takes, and what to do with others.
struct Requirement {
    wanted: &'static str,
    hint: Option<&'static str>,
}

impl Requirement {
    fn of(wanted: &'static str) -> Self {
        Self { wanted, hint: None }
    }

    fn hint(self, hint: &'static str) -> Self {
        Self { hint: Some(hint), ..self }
    }
}

fn requirement(operation: Operation) -> Requirement {
    const NO_CONVERSION: &str =
        "nothing is converted by itself; `INT2FLOAT` makes a float of an int";
    match operation {
        Operation::Add | Operation::Sub | Operation::Mul => {
            Requirement::of("two ints or two floats").hint(NO_CONVERSION)
        }
        Operation::Div => Requirement::of("two floats").hint(NO_CONVERSION),
        Operation::IntDiv => Requirement::of("two ints").hint("`DIV` divides floats"),
        Operation::Less | Operation::Greater => Requirement::of("two values of one type, not nil"),
        Operation::Equal => Requirement::of("two values of one type")
            .hint("values of two types are not just unequal; compare their `TYPE`s first"),
        Operation::And | Operation::Or => Requirement::of("two bools"),
        Operation::Not => Requirement::of("a bool"),
        Operation::IntToFloat | Operation::IntToChar | Operation::IntToString => {
            Requirement::of("an int")
        }
        Operation::FloatToInt | Operation::RoundToEven | Operation::RoundToOdd => {
            Requirement::of("a float")
        }
        Operation::FloatToString => Requirement::of("a float"),
        Operation::ByteAt | Operation::CharAt => Requirement::of("a string and an int"),
        Operation::Length => Requirement::of("a string"),
        Operation::IsInt => Requirement::of("an int or a float"),
        Operation::Type => Requirement::of("any value"),
    }
}
