//! Conditions and assignments in TAC and IFJcode, which have operands and no expressions.
//!
//! A constant is read by the format's own loader, as part of a program of one instruction.

use std::cmp::Ordering;

use tacvm_vm::{Cell, Machine, Mode, Tag, Task};

use super::assign::Assignment;
use super::entry::refuse_errors;
use super::probe::Probe;
use super::{Debugger, Refusal};
use crate::compile::Program;
use crate::compile::analysis::Analysis;
use crate::languages::FrontEnd;
use crate::run::{Adapter, Console, Warned};
use crate::text::diagnostic::{Diagnostics, quote};
use crate::tools::inspect::{Location, Value};
use crate::tree::Relation;

/// One that starts another comes after it.
const RELATIONS: [(&str, Relation); 7] = [
    ("==", Relation::Eq),
    ("!=", Relation::Ne),
    ("<=", Relation::Le),
    (">=", Relation::Ge),
    ("<", Relation::Lt),
    (">", Relation::Gt),
    ("=", Relation::Eq),
];

/// `A < B`.
#[derive(Debug)]
pub(super) struct Comparison {
    left: Side,
    relation: Relation,
    right: Side,
}

#[derive(Debug)]
enum Side {
    /// It is looked up each time, since what `LF@x` stands for changes as the program runs.
    Operand(String),
    Constant(Scalar),
}

/// A value that belongs to no machine.
#[derive(Clone, Debug, PartialEq)]
enum Scalar {
    Whole(i64),
    Real(f64),
    Text(Vec<u8>),
    Truth(bool),
    Nil,
}

impl Debugger {
    pub(super) fn read_comparison(&self, text: &str) -> Result<Comparison, Refusal> {
        // Spaces come first, since a constant such as `'<'` or `string@a=b` may hold a sign.
        for padding in [" ", ""] {
            for (sign, relation) in RELATIONS {
                if let Some((left, right)) = text.split_once(&format!("{padding}{sign}{padding}")) {
                    let left = self.read_side(left.trim())?;
                    let right = self.read_side(right.trim())?;
                    return Ok(Comparison { left, relation, right });
                }
            }
        }
        Err("write a condition as `A < B`, with one of ==, !=, <, <=, > and >=".to_owned())
    }

    fn read_side(&self, text: &str) -> Result<Side, Refusal> {
        if let Ok(number) = text.parse() {
            return Ok(Side::Constant(Scalar::Whole(number)));
        }
        let Err(reason) = self.inspector().path(text, self.selected_frame()) else {
            return Ok(Side::Operand(text.to_owned()));
        };
        if let Some((machine, value)) = self.constant(text)
            && let Some(scalar) = Scalar::of(&value, &machine)
        {
            return Ok(Side::Constant(scalar));
        }
        // A variable of a frame is no operand before there is a frame.
        if let Some(code) = self.machine.image().ifjcode() {
            let name = text.rsplit('@').next();
            for (declared, _) in code.declarations(self.machine.image()) {
                if declared.rsplit('@').next() == name {
                    return Ok(Side::Operand(text.to_owned()));
                }
            }
        }
        Err(reason)
    }

    /// Whether a comparison holds in the running call. Values of two types are only unequal.
    pub(super) fn compare(&self, comparison: &Comparison) -> Result<bool, Refusal> {
        let left = self.value_of(&comparison.left)?;
        let right = self.value_of(&comparison.right)?;
        match left.order(&right) {
            Some(order) => Ok(comparison.relation.holds(order, Ordering::Equal)),
            None => Ok(comparison.relation == Relation::Ne),
        }
    }

    fn value_of(&self, side: &Side) -> Result<Scalar, Refusal> {
        let text = match side {
            Side::Constant(scalar) => return Ok(scalar.clone()),
            Side::Operand(text) => text,
        };
        let frame = self.machine.frames().next();
        let inspector = self.inspector();
        let value = inspector.value(&inspector.path(text, frame)?, frame)?;
        Scalar::of(&value, &self.machine)
            .ok_or_else(|| format!("{} has no value to compare", quote(text)))
    }

    /// The value of a constant, in the machine that has loaded it.
    fn constant(&self, text: &str) -> Option<(Machine, Value)> {
        let code = match self.machine.image().ifjcode() {
            Some(code) => format!(".IFJcode{}\nPUSHS {text}", code.year()),
            None => format!(".code\npush {text}"),
        };
        let analysis = Analysis::of(self.entry_source(&code)).ok()?;
        let program = Program::link(analysis, Mode::Debug).ok()?;
        let mut machine = program.start(&self.settings).ok()?;
        let mut warned = Warned::default();
        let mut console = NoConsole;
        let mut host = Adapter::new(&mut console, &program.sources, &mut warned);
        machine.step(&mut host, &tacvm_vm::Limits::default()).ok()?;
        let value = match machine.ifjcode_memory() {
            Some(memory) => Value::Ifjcode(*memory.stack().last()?),
            None => Value::Tagged(*machine.stack().last()?),
        };
        Some((machine, value))
    }

    pub(super) fn assign_operand(&mut self, assignment: &Assignment) -> Result<(), Refusal> {
        if self.machine.image().ifjcode().is_some() {
            return self.assign_by_move(assignment);
        }
        let frame = self.selected_frame();
        let inspector = self.inspector();
        let place = inspector.path(assignment.place, frame)?;
        let location = inspector.tac_location(&place, frame);
        let value = self.tac_cell(assignment.value)?;
        let is_stored = match (location, frame) {
            (Some(Location::Address(address)), _) => self.machine.set_cell(address, value),
            (Some(Location::Temporary(name)), Some(frame)) => {
                self.machine.set_temporary(&name, frame, value)
            }
            _ => false,
        };
        if !is_stored {
            return Err(format!("{} is not a cell that the program has", quote(assignment.place)));
        }
        Ok(())
    }

    /// The value of an operand or a constant of TAC.
    fn tac_cell(&self, text: &str) -> Result<Cell, Refusal> {
        let frame = self.selected_frame();
        let inspector = self.inspector();
        let value = match inspector.path(text, frame) {
            Ok(path) => Some(inspector.value(&path, frame)?),
            Err(_) => self.constant(text).map(|(_, value)| value),
        };
        match value {
            Some(Value::Tagged(cell)) => Ok(cell),
            _ => Err(format!("{} is not a constant or an operand", quote(text))),
        }
    }

    /// IFJcode's variables are found by name, so one more instruction can run among them.
    fn assign_by_move(&mut self, assignment: &Assignment) -> Result<(), Refusal> {
        let FrontEnd::Loader(load) = self.program.language.definition().front_end else {
            unreachable!("IFJcode is loaded")
        };
        let place = self.ifjcode_operand(assignment.place);
        let value = self.ifjcode_operand(assignment.value);
        let source = self.entry_source(&format!("MOVE {place} {value}"));
        let mut sources = self.program.sources.clone();
        let source = sources.add(source.decoded().clone(), self.program.sources.statuses());

        let sandbox = self.sandbox()?;
        let mut diagnostics = Diagnostics::default();
        let loaded = load(&source, Some(sandbox.machine().image().clone()), &mut diagnostics);
        refuse_errors(diagnostics, &sources)?;
        sandbox.extend(loaded.image).map_err(|error| error.to_string())?;

        let probe = Probe { task: Task::new(loaded.entry), sources };
        self.run_probe(&probe, None, None)?;
        if let Some(sandbox) = &mut self.sandbox {
            sandbox.commit(&probe.task, &mut self.machine, None);
        }
        Ok(())
    }

    /// Adds what the debugger lets the user leave out: a variable's frame, or a number's `int@`.
    fn ifjcode_operand(&self, text: &str) -> String {
        if text.parse::<i64>().is_ok() {
            return format!("int@{text}");
        }
        for frame in ["LF", "TF", "GF"] {
            let name = format!("{frame}@{text}");
            if let Some(memory) = self.machine.ifjcode_memory()
                && memory.variable(&name).is_some_and(|variable| memory.value(variable).is_some())
            {
                return name;
            }
        }
        text.to_owned()
    }
}

impl Scalar {
    /// `None` for an array, and for a variable that has yet to be written.
    fn of(value: &Value, machine: &Machine) -> Option<Self> {
        match *value {
            Value::Tagged(cell) if cell.tag() == Tag::Float => {
                Some(Self::Real(cell.as_float().into()))
            }
            Value::Tagged(cell) => Some(Self::Whole(cell.as_int().into())),
            Value::Ifjcode(value) => match value.type_name() {
                "int" => Some(Self::Whole(value.bits().as_long())),
                "float" => Some(Self::Real(value.bits().as_double())),
                "bool" => Some(Self::Truth(value.bits() != Cell::ZERO)),
                "nil" => Some(Self::Nil),
                _ => Some(Self::Text(machine.text(value.text()?).to_vec())),
            },
            _ => None,
        }
    }

    fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Whole(left), Self::Whole(right)) => Some(left.cmp(right)),
            (Self::Whole(left), Self::Real(right)) => (*left as f64).partial_cmp(right),
            (Self::Real(left), Self::Whole(right)) => left.partial_cmp(&(*right as f64)),
            (Self::Real(left), Self::Real(right)) => left.partial_cmp(right),
            (Self::Text(left), Self::Text(right)) => Some(left.cmp(right)),
            (Self::Truth(left), Self::Truth(right)) => Some(left.cmp(right)),
            (Self::Nil, Self::Nil) => Some(Ordering::Equal),
            _ => None,
        }
    }
}

/// The console of an instruction that neither reads nor writes.
struct NoConsole;

impl Console for NoConsole {
    fn read(&mut self, _buffer: &mut [u8]) -> std::io::Result<usize> {
        Ok(0)
    }

    fn write(&mut self, _bytes: &[u8]) -> std::io::Result<()> {
        Ok(())
    }
}
