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

/// A row of [`REGISTERS`].
pub(crate) struct NamedRegister {
    pub name: &'static str,
    pub register: Register,
}

/// The name of each special register, in the order of [`Register`].
pub(crate) const REGISTERS: [NamedRegister; 4] = [
    NamedRegister { name: "$s", register: Register::Stack },
    NamedRegister { name: "$f", register: Register::Frame },
    NamedRegister { name: "$pc", register: Register::Counter },
    NamedRegister { name: "$ra", register: Register::ReturnAddress },
];

/// How an instruction is written: a row of [`MNEMONICS`].
#[derive(Clone, Copy)]
pub(crate) struct Form {
    pub mnemonic: &'static str,
    pub opcode: Opcode,
    /// A letter for each operand, as in `t[, n]`: `d` a destination, `a` any operand, `t` a target,
    /// `n` a count. Those in brackets are optional.
    pub pattern: &'static str,
}

impl Form {
    const fn new(mnemonic: &'static str, opcode: Opcode, pattern: &'static str) -> Self {
        Self { mnemonic, opcode, pattern }
    }
}

/// The form of every instruction.
pub(crate) const MNEMONICS: [Form; 42] = {
    use Arithmetic as A;
    use Opcode::{Cast, General as G, Integer};
    use Tag::{Char, Float, Int};
    [
        Form::new("mov", Opcode::Move { to: Access::Value, from: Access::Value }, "d, a"),
        Form::new("add", G(General::Arithmetic(A::Add)), "d, a, a"),
        Form::new("sub", G(General::Arithmetic(A::Sub)), "d, a, a"),
        Form::new("mul", G(General::Arithmetic(A::Mul)), "d, a, a"),
        Form::new("div", G(General::Arithmetic(A::Div)), "d, a, a"),
        Form::new("seq", G(General::Compare(Relation::Eq)), "d, a, a"),
        Form::new("slt", G(General::Compare(Relation::Lt)), "d, a, a"),
        Form::new("sleq", G(General::Compare(Relation::Le)), "d, a, a"),
        Form::new("and", G(General::And), "d, a, a"),
        Form::new("or", G(General::Or), "d, a, a"),
        Form::new("minus", G(General::Minus), "d, a"),
        Form::new("not", G(General::Not), "d, a"),
        Form::new("mod", Integer(Some(A::Rem)), "d, a, a"),
        Form::new("band", Integer(Some(A::And)), "d, a, a"),
        Form::new("bor", Integer(Some(A::Or)), "d, a, a"),
        Form::new("bxor", Integer(Some(A::Xor)), "d, a, a"),
        Form::new("shl", Integer(Some(A::Shl)), "d, a, a"),
        Form::new("shr", Integer(Some(A::Shr)), "d, a, a"),
        Form::new("bnot", Integer(None), "d, a"),
        Form::new("chtoint", Cast { from: Char, to: Int }, "d, a"),
        Form::new("chtofl", Cast { from: Char, to: Float }, "d, a"),
        Form::new("inttoch", Cast { from: Int, to: Char }, "d, a"),
        Form::new("inttofl", Cast { from: Int, to: Float }, "d, a"),
        Form::new("fltoch", Cast { from: Float, to: Char }, "d, a"),
        Form::new("fltoint", Cast { from: Float, to: Int }, "d, a"),
        Form::new("jump", Opcode::Jump, "t"),
        Form::new("brz", Opcode::Branch { when: false }, "t, a"),
        Form::new("brnz", Opcode::Branch { when: true }, "t, a"),
        Form::new("push", Opcode::Push, "a"),
        Form::new("param", Opcode::Param, "a"),
        Form::new("pop", Opcode::Pop, "d"),
        Form::new("call", Opcode::Call, "t[, n]"),
        Form::new("return", Opcode::Return, "[a]"),
        Form::new("print", Opcode::Print, "a"),
        Form::new("println", Opcode::Println, "[a]"),
        Form::new("scanc", Opcode::Scan(Char), "d"),
        Form::new("scani", Opcode::Scan(Int), "d"),
        Form::new("scanf", Opcode::Scan(Float), "d"),
        Form::new("mema", Opcode::Mema, "d, a"),
        Form::new("memf", Opcode::Memf, "a"),
        Form::new("rand", Opcode::Rand, "d"),
        Form::new("nop", Opcode::Nop, ""),
    ]
};

impl Opcode {
    pub fn mnemonic(self) -> &'static str {
        // The table has one row for all the forms of a move, and none for the end.
        if matches!(self, Self::Move { .. }) {
            return "mov";
        }
        for form in &MNEMONICS {
            if form.opcode == self {
                return form.mnemonic;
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
            Self::Register(register) => REGISTERS[register as usize].name.to_owned(),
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
