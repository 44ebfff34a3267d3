//! The table of values that [`propagate`](super::propagate) keeps as it walks through a function.
//!
//! It says which value each register holds, and which computations have a known result. It logs
//! its changes, so that the walk can go back to a branch and take the other arm.

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ir::{Cell, GlobalId, Op, Operand, Reg, Type};

/// An ordinary function fits in tables of this size, so they never have to grow.
const ROOM: usize = 28;

/// A constant, or the number of something that is computed as the program runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Constant(Cell),
    Numbered(usize),
}

/// A stretch of code in which no global and no memory is written.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Epoch(usize);

/// An operation on values. Equal computations have equal results.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Computation {
    pub op: Op,
    pub ty: Type,
    /// An operand that the operation does not have is the constant zero.
    pub operands: [Value; 2],
    /// When it reads memory. One that reads none has the default epoch.
    pub epoch: Epoch,
}

/// Something whose value can be looked up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Computation(Computation),
    Global(GlobalId, Epoch),
}

/// Where a numbered value came from, as far as that is known.
#[derive(Clone, Copy)]
struct Origin {
    first_register: Option<Reg>,
    computation: Option<Computation>,
}

/// An entry of the log.
enum Change {
    Held { reg: Reg, before: Option<Value> },
    Known(Key),
}

/// A state of the table to come back to. In the default one, nothing is known.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    changes: usize,
    epoch: Epoch,
}

#[derive(Default)]
pub(super) struct Values {
    /// For each register, its value.
    held: Vec<Option<Value>>,
    /// For each numbered value, its origin.
    origins: Vec<Origin>,
    known: FxHashMap<Key, Value>,
    epoch: Epoch,
    epochs_started: usize,
    changes: Vec<Change>,
}

impl Values {
    pub fn new(registers: usize) -> Self {
        Self {
            held: vec![None; registers],
            origins: Vec::with_capacity(ROOM),
            known: FxHashMap::with_capacity_and_hasher(ROOM, FxBuildHasher),
            changes: Vec::with_capacity(ROOM),
            ..Self::default()
        }
    }

    /// The value of an operand. One that is not known yet gets a new number.
    pub fn value_of(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Const(cell) => Value::Constant(cell),
            Operand::Reg(reg) => match self.held[reg.index()] {
                Some(value) => value,
                None => self.hold_new(reg, None),
            },
            Operand::Global(global) => {
                let key = Key::Global(global, self.epoch);
                if let Some(&value) = self.known.get(&key) {
                    return value;
                }
                let value = self.number(Origin { first_register: None, computation: None });
                self.insert(key, value);
                value
            }
        }
    }

    /// The constant, or the register that first held the value if it still does.
    pub fn best_operand(&self, value: Value) -> Option<Operand> {
        match value {
            Value::Constant(cell) => Some(cell.into()),
            Value::Numbered(number) => {
                let reg = self.origins[number].first_register?;
                if self.held[reg.index()] == Some(value) { Some(reg.into()) } else { None }
            }
        }
    }

    /// The computation that gave a register its value.
    pub fn computation_in(&self, reg: Reg) -> Option<Computation> {
        match self.held[reg.index()]? {
            Value::Constant(_) => None,
            Value::Numbered(number) => self.origins[number].computation,
        }
    }

    pub fn result_of(&self, computation: Computation) -> Option<Value> {
        self.known.get(&Key::Computation(computation)).copied()
    }

    pub fn remember(&mut self, computation: Computation, result: Value) {
        self.insert(Key::Computation(computation), result);
    }

    /// Notes the outcome of a comparison, and with it that of the opposite one.
    pub fn learn(&mut self, test: Computation, holds: bool) {
        self.remember(test, truth(holds));
        // Floats are left out because a relation and its opposite can both fail on NaN.
        if let Op::Compare(relation) = test.op
            && matches!(test.ty, Type::Int | Type::Long | Type::List)
        {
            let opposite = Computation { op: Op::Compare(relation.negated()), ..test };
            self.remember(opposite, truth(!holds));
        }
    }

    pub fn hold(&mut self, reg: Reg, value: Value) {
        self.changes.push(Change::Held { reg, before: self.held[reg.index()] });
        self.held[reg.index()] = Some(value);
    }

    /// Gives a register a value that nothing else has.
    pub fn hold_new(&mut self, reg: Reg, computation: Option<Computation>) -> Value {
        let value = self.number(Origin { first_register: Some(reg), computation });
        self.hold(reg, value);
        value
    }

    pub fn epoch(&self) -> Epoch {
        self.epoch
    }

    /// Makes what is known of globals and memory out of date.
    pub fn start_epoch(&mut self) {
        self.epochs_started += 1;
        self.epoch = Epoch(self.epochs_started);
    }

    pub fn moment(&self) -> Moment {
        Moment { changes: self.changes.len(), epoch: self.epoch }
    }

    /// Forgets what has been noted since `moment`.
    pub fn return_to(&mut self, moment: Moment) {
        // Emptying a small table at once is quicker than removing its keys one by one.
        if moment.changes == 0 && self.known.capacity() <= ROOM {
            self.known.clear();
        }
        for change in self.changes.drain(moment.changes..).rev() {
            match change {
                Change::Held { reg, before } => self.held[reg.index()] = before,
                Change::Known(_) if self.known.is_empty() => {}
                Change::Known(key) => {
                    self.known.remove(&key);
                }
            }
        }
        self.epoch = moment.epoch;
    }

    fn number(&mut self, origin: Origin) -> Value {
        self.origins.push(origin);
        Value::Numbered(self.origins.len() - 1)
    }

    fn insert(&mut self, key: Key, value: Value) {
        self.known.insert(key, value);
        self.changes.push(Change::Known(key));
    }
}

fn truth(holds: bool) -> Value {
    Value::Constant(Cell::int(holds.into()))
}
