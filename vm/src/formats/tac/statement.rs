//! TAC's statements as they are written, with their names resolved.

use smallvec::SmallVec;

use super::Unit;
use crate::ir::{Arithmetic, Cell, Reg, Relation, Tag};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Statement {
    pub opcode: Opcode,
    /// In the order of the text. A move has its destination, its source, then any index.
    pub operands: SmallVec<[Operand; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opcode {
    /// Computes in the type of its first source, or of a fixed destination.
    General(General),
    /// Computes in ints. `None` is `bnot`.
    Integer(Option<Arithmetic>),
    Cast {
        from: Tag,
        to: Tag,
    },
    Move {
        to: Access,
        from: Access,
    },
    Jump,
    /// Jumps if its operand's truth is `when`.
    Branch {
        when: bool,
    },
    Push,
    Param,
    Pop,
    Call,
    Return,
    Print,
    Println,
    Scan(Tag),
    Mema,
    Memf,
    Rand,
    Nop,
    /// Not written: the end of the code.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum General {
    Arithmetic(Arithmetic),
    Compare(Relation),
    And,
    Or,
    Minus,
    Not,
}

/// How a move uses an operand `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// `x`
    Value,
    /// `*x`
    Dereference,
    /// `&x`
    Address,
    /// `x[i]`
    Index,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    /// `$number`. Past the last temporary there is no slot.
    Temporary {
        number: u32,
        slot: Option<Reg>,
    },
    /// `#n`
    Parameter(u32),
    /// A variable, by its address.
    Variable(u32),
    /// A constant, or a label, which is a constant of type addr.
    Constant(Cell),
    Register(Register),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    Stack,
    Frame,
    Counter,
    ReturnAddress,
}

/// The name of each special register, in the order of [`Register`].
pub(crate) const REGISTERS: [(&str, Register); 4] = [
    ("$s", Register::Stack),
    ("$f", Register::Frame),
    ("$pc", Register::Counter),
    ("$ra", Register::ReturnAddress),
];

/// Every mnemonic, with its operands: `d` a destination, `a` any operand, `t` a target, `n` a
/// count. Those in brackets are optional.
pub(crate) const MNEMONICS: [(&str, Opcode, &str); 42] = {
    use Arithmetic as A;
    use Opcode::{Cast, General as G, Integer};
    use Tag::{Char, Float, Int};
    [
        ("mov", Opcode::Move { to: Access::Value, from: Access::Value }, "d, a"),
        ("add", G(General::Arithmetic(A::Add)), "d, a, a"),
        ("sub", G(General::Arithmetic(A::Sub)), "d, a, a"),
        ("mul", G(General::Arithmetic(A::Mul)), "d, a, a"),
        ("div", G(General::Arithmetic(A::Div)), "d, a, a"),
        ("seq", G(General::Compare(Relation::Eq)), "d, a, a"),
        ("slt", G(General::Compare(Relation::Lt)), "d, a, a"),
        ("sleq", G(General::Compare(Relation::Le)), "d, a, a"),
        ("and", G(General::And), "d, a, a"),
        ("or", G(General::Or), "d, a, a"),
        ("minus", G(General::Minus), "d, a"),
        ("not", G(General::Not), "d, a"),
        ("mod", Integer(Some(A::Rem)), "d, a, a"),
        ("band", Integer(Some(A::And)), "d, a, a"),
        ("bor", Integer(Some(A::Or)), "d, a, a"),
        ("bxor", Integer(Some(A::Xor)), "d, a, a"),
        ("shl", Integer(Some(A::Shl)), "d, a, a"),
        ("shr", Integer(Some(A::Shr)), "d, a, a"),
        ("bnot", Integer(None), "d, a"),
        ("chtoint", Cast { from: Char, to: Int }, "d, a"),
        ("chtofl", Cast { from: Char, to: Float }, "d, a"),
        ("inttoch", Cast { from: Int, to: Char }, "d, a"),
        ("inttofl", Cast { from: Int, to: Float }, "d, a"),
        ("fltoch", Cast { from: Float, to: Char }, "d, a"),
        ("fltoint", Cast { from: Float, to: Int }, "d, a"),
        ("jump", Opcode::Jump, "t"),
        ("brz", Opcode::Branch { when: false }, "t, a"),
        ("brnz", Opcode::Branch { when: true }, "t, a"),
        ("push", Opcode::Push, "a"),
        ("param", Opcode::Param, "a"),
        ("pop", Opcode::Pop, "d"),
        ("call", Opcode::Call, "t[, n]"),
        ("return", Opcode::Return, "[a]"),
        ("print", Opcode::Print, "a"),
        ("println", Opcode::Println, "[a]"),
        ("scanc", Opcode::Scan(Char), "d"),
        ("scani", Opcode::Scan(Int), "d"),
        ("scanf", Opcode::Scan(Float), "d"),
        ("mema", Opcode::Mema, "d, a"),
        ("memf", Opcode::Memf, "a"),
        ("rand", Opcode::Rand, "d"),
        ("nop", Opcode::Nop, ""),
    ]
};

impl Opcode {
    pub fn mnemonic(self) -> &'static str {
        // The table has one row for all the forms of a move, and none for the end.
        if matches!(self, Self::Move { .. }) {
            return "mov";
        }
        for &(name, opcode, _) in &MNEMONICS {
            if opcode == self {
                return name;
            }
        }
        "end"
    }

    /// Whether its first operand is a destination, or the pointer to one.
    pub fn has_destination(self) -> bool {
        use Opcode::{Cast, General, Integer, Mema, Move, Pop, Rand, Scan};
        matches!(
            self,
            General(_) | Integer(_) | Cast { .. } | Move { .. } | Pop | Scan(_) | Mema | Rand
        )
    }

    /// Whether its first operand is where control goes.
    pub fn has_target(self) -> bool {
        matches!(self, Self::Jump | Self::Branch { .. } | Self::Call)
    }

    /// Whether the next statement can follow it.
    pub fn falls_through(self) -> bool {
        !matches!(self, Self::Jump | Self::Return | Self::End)
    }
}

impl Statement {
    pub fn end() -> Self {
        Self { opcode: Opcode::End, operands: SmallVec::new() }
    }

    pub fn is_end(&self) -> bool {
        self.opcode == Opcode::End
    }

    /// The position that it jumps to or calls, if that is a valid constant.
    pub fn target(&self, unit: &Unit) -> Option<usize> {
        match self.operands.first() {
            Some(Operand::Constant(address)) if self.opcode.has_target() => {
                unit.position(address.bits())
            }
            _ => None,
        }
    }

    /// Whether it jumps to or calls an address that is known only at run time.
    pub fn is_indirect(&self) -> bool {
        self.opcode.has_target() && !matches!(self.operands[0], Operand::Constant(_))
    }

    /// Whether it jumps, within its frame, to an address that is known only at run time.
    pub fn is_computed_jump(&self) -> bool {
        self.is_indirect() && self.opcode != Opcode::Call
    }

    pub(super) fn display(&self, unit: &Unit) -> String {
        let mut operands: Vec<String> =
            self.operands.iter().map(|operand| operand.display(unit)).collect();
        if let Opcode::Move { to, from } = self.opcode {
            let index = operands.get(2).map_or("", String::as_str);
            operands = vec![to.display(&operands[0], index), from.display(&operands[1], index)];
        }
        format!("{} {}", self.opcode.mnemonic(), operands.join(", ")).trim_end().to_owned()
    }
}

impl Access {
    fn display(self, operand: &str, index: &str) -> String {
        match self {
            Self::Value => operand.to_owned(),
            Self::Dereference => format!("*{operand}"),
            Self::Address => format!("&{operand}"),
            Self::Index => format!("{operand}[{index}]"),
        }
    }
}

impl Operand {
    pub fn display(self, unit: &Unit) -> String {
        match self {
            Self::Temporary { number, .. } => format!("${number}"),
            Self::Parameter(number) => format!("#{number}"),
            Self::Variable(address) => match unit.variable_at(address) {
                Some(variable) => variable.name.clone(),
                None => String::new(),
            },
            Self::Register(register) => {
                let (name, _) = REGISTERS[register as usize];
                name.to_owned()
            }
            Self::Constant(cell) => display_constant(unit, cell),
        }
    }
}

/// The address of a label shows as that label.
fn display_constant(unit: &Unit, cell: Cell) -> String {
    if cell.tag() == Tag::Addr
        && let Some(pc) = unit.position(cell.low())
        && let Some(label) = unit.labels_at(pc).last()
    {
        return label.name.clone();
    }
    cell.to_literal()
}
