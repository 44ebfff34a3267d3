//! Dynamically typed values, and the variables that hold them.

use tacvm_vm::ir::{self, Op, Operand, Reg, Relation};

use super::Lowerer;
use crate::tree::{Kind, Kinds, Misuse};

pub(super) const TAG: ir::Type = ir::Type::Int;

/// The kinds that have a register. A text comes first, so that it can be computed in place.
const PAYLOADS: [Kind; 3] = [Kind::Text, Kind::Long, Kind::Double];

pub(super) fn representation(kind: Kind) -> Option<ir::Type> {
    match kind {
        Kind::Long => Some(ir::Type::Long),
        Kind::Double => Some(ir::Type::Double),
        Kind::Text => Some(ir::Type::Text),
        Kind::Null | Kind::Unset => None,
    }
}

const fn tag_of(kind: Kind) -> Operand {
    Operand::int(kind as i32)
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    /// None at all for the result of something that is sure to fault.
    pub kinds: Kinds,
    pub tag: Operand,
    pub payloads: [Operand; 3],
}

impl Value {
    pub const NULL: Self =
        Self { kinds: Kinds::NULL, tag: tag_of(Kind::Null), payloads: [Operand::ZERO; 3] };

    pub fn of(kind: Kind, payload: Operand) -> Self {
        Self {
            kinds: Kinds::of(kind),
            tag: tag_of(kind),
            payloads: PAYLOADS.map(|each| if each == kind { payload } else { Operand::ZERO }),
        }
    }

    /// Its value if it is of this kind, and else zero.
    pub fn payload(self, kind: Kind) -> Operand {
        PAYLOADS
            .iter()
            .position(|&each| each == kind)
            .map_or(Operand::ZERO, |position| self.payloads[position])
    }

    /// The same value, now known to have one of these kinds.
    pub fn narrowed(self, kinds: Kinds) -> Self {
        let kinds = self.kinds.and(kinds);
        let tag = if kinds.is_mixed() {
            self.tag
        } else {
            tag_of(kinds.iter().next().unwrap_or(Kind::Null))
        };
        Self {
            kinds,
            tag,
            payloads: PAYLOADS.map(|kind| {
                if kinds.may_be(Kinds::of(kind)) { self.payload(kind) } else { Operand::ZERO }
            }),
        }
    }

    /// The operands that pass it to a parameter of these kinds.
    pub fn spread(self, kinds: Kinds) -> impl Iterator<Item = Operand> {
        let payloads = PAYLOADS.into_iter().filter(move |&kind| kinds.may_be(Kinds::of(kind)));
        payloads.map(move |kind| self.payload(kind)).chain(kinds.is_mixed().then_some(self.tag))
    }
}

/// The registers of a variable.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Storage {
    pub kinds: Kinds,
    pub tag: Option<Reg>,
    payloads: [Option<Reg>; 3],
}

impl Storage {
    pub fn payload(self, kind: Kind) -> Option<Reg> {
        self.payloads[PAYLOADS.iter().position(|&each| each == kind)?]
    }

    /// Room for more kinds. Registers are made in the order that [`Value::spread`] has.
    pub(super) fn widened(
        mut self,
        name: &str,
        kinds: Kinds,
        mut make: impl FnMut(&str, ir::Type) -> Reg,
    ) -> Self {
        self.kinds = self.kinds.or(kinds);
        for (payload, kind) in self.payloads.iter_mut().zip(PAYLOADS) {
            if let Some(ty) = representation(kind)
                .filter(|_| payload.is_none() && self.kinds.may_be(Kinds::of(kind)))
            {
                let suffix =
                    if self.kinds.is_mixed() { format!(".{}", kind.name()) } else { String::new() };
                *payload = Some(make(&format!("{name}{suffix}"), ty));
            }
        }
        self.tag =
            self.tag.or_else(|| self.kinds.is_mixed().then(|| make(&format!("{name}.tag"), TAG)));
        self
    }

    pub(super) fn value(self) -> Value {
        let operand = |reg: Option<Reg>| reg.map_or(Operand::ZERO, Operand::from);
        Value { kinds: self.kinds, tag: operand(self.tag), payloads: self.payloads.map(operand) }
            .narrowed(self.kinds)
    }
}

impl Lowerer<'_> {
    pub(super) fn store(&mut self, storage: Storage, value: Value) {
        let payloads = PAYLOADS
            .into_iter()
            .map(|kind| (storage.payload(kind), representation(kind), value.payload(kind)));
        for (reg, ty, operand) in payloads.chain([(storage.tag, Some(TAG), value.tag)]) {
            if let (Some(reg), Some(ty)) = (reg.filter(|&reg| operand != reg.into()), ty) {
                self.code.assign(ty, reg, operand);
            }
        }
    }

    /// Temporaries for a value that several paths compute.
    pub(super) fn merging(&mut self, kinds: Kinds) -> Storage {
        Storage::default().widened("", kinds, |_, ty| self.code.temporary(ty))
    }

    /// Faults if the value has one of the `refused` kinds.
    pub(super) fn refuse<'m>(
        &mut self,
        value: Value,
        refused: Kinds,
        misuse: impl Fn(Kind) -> Misuse<'m>,
    ) -> Value {
        for kind in value.kinds.and(refused).iter() {
            let failure = self.failure(misuse(kind));
            self.code.perform(Op::Require(Relation::Ne, failure), TAG, &[value.tag, tag_of(kind)]);
        }
        value.narrowed(value.kinds.without(refused))
    }

    /// Emits `case` for a value that is of this kind, and again for one that is not, with what
    /// that tells of it. What cannot happen is left out.
    pub(super) fn split(
        &mut self,
        value: Value,
        kind: Kind,
        mut case: impl FnMut(&mut Self, Value, bool),
    ) {
        let (is, is_not) =
            (value.narrowed(Kinds::of(kind)), value.narrowed(value.kinds.without(Kinds::of(kind))));
        if is.kinds == Kinds::NONE || is_not.kinds == Kinds::NONE {
            return case(self, value, is.kinds != Kinds::NONE);
        }
        let [yes, no, end] = [(); 3].map(|()| self.code.label());
        self.code.branch(Relation::Eq, TAG, [value.tag, tag_of(kind)], yes, no);
        for (label, narrowed, matches) in [(no, is_not, false), (yes, is, true)] {
            self.code.place(label);
            case(self, narrowed, matches);
            self.code.jump(end);
        }
        self.code.place(end);
    }
}
