//! The arithmetic, conversions, input and output of a generated TAC program.

use super::{Generator, TYPES, Type};
use crate::tools::generate::budget::STATEMENT;

impl Generator {
    pub(super) fn constant(&mut self, ty: Type) -> String {
        let constants = match ty {
            Type::Int => return self.dice.int().to_string(),
            Type::Float => "0.0 -0.0 1.0 2.0 0.1 0.75 -2.5 300.5 1e-40 2147483648.0 -1e10 3e38",
            Type::Char => r"'a' 'z' '0' '\n' '\0' '\x7f' '\x80' '\xff'",
        };
        self.dice.word(constants).to_owned()
    }

    /// An operand of this type, unless the program mixes types.
    pub(super) fn operand(&mut self, ty: Type) -> String {
        let ty = self.perhaps_another(ty);
        if self.dice.one_in(4) { self.constant(ty) } else { self.names.source(ty, &mut self.dice) }
    }

    fn perhaps_another(&mut self, ty: Type) -> Type {
        if self.habits.mixes_types && self.dice.one_in(8) { self.dice.pick(&TYPES) } else { ty }
    }

    /// Writes an instruction whose result has type `ty`, and folds that into the checksum.
    pub(super) fn store(&mut self, mnemonic: &str, ty: Type, sources: &[&str]) {
        let ty = self.perhaps_another(ty);
        let target = self.names.target(ty, &mut self.dice);
        let is_indirect = self.habits.prefers_table && self.dice.one_in(2);
        let mut operands = vec![if is_indirect { "$22" } else { &target }];
        operands.extend(sources);
        self.page.line(format!("{mnemonic} {}", operands.join(", ")));
        if is_indirect {
            self.page.line(format!("mov {target}, $22"));
        }
        self.fold(&target, ty);
        if ty == Type::Float && self.dice.one_in(2) {
            self.tame(&target);
        }
    }

    /// Replaces a NaN or a huge float, which would spread and hide every wrong float after it.
    fn tame(&mut self, name: &str) {
        let tame = self.names.fresh("L");
        self.page.line(format!("mul $20, {name}, {name}\nslt $20, $20, 1e12\nbrnz {tame}, $20"));
        self.page.line(format!("shr $20, sum, 20\ninttofl {name}, $20"));
        self.label(&tame);
    }

    /// Folds a value into the checksum.
    pub(super) fn fold(&mut self, value: &str, ty: Type) {
        let mut int = "$20";
        match ty {
            Type::Int => int = value,
            Type::Float => self.page.line(format!("mul $20, {value}, 1024.0\nfltoint $20, $20")),
            Type::Char => self.page.line(format!("chtoint $20, {value}")),
        }
        self.page.line(format!("mul sum, sum, 31\nadd sum, sum, {int}"));
    }

    pub(super) fn computation(&mut self) {
        let ty = self.dice.pick(&TYPES);
        let a = self.operand(ty);
        let b = self.operand(ty);
        match self.dice.below(12) {
            0 | 1 => self.conversion(ty, &a),
            2 => {
                let mnemonic = self.dice.word("mov minus not");
                self.store(mnemonic, ty, &[&a]);
            }
            3 => {
                let mnemonic = self.dice.word("seq slt sleq and or");
                self.store(mnemonic, ty, &[&a, &b]);
            }
            4 | 5 if ty == Type::Int => self.division(&a, &b),
            // Among mixed types a division could be one of ints, and fault.
            4 | 5 if ty == Type::Float && !self.habits.mixes_types => {
                self.store("div", ty, &[&a, &b]);
            }
            4 if ty == Type::Char => self.store("div", ty, &[&a, r"'\xff'"]),
            6 if ty == Type::Int => self.store("bnot", ty, &[&a]),
            7 | 8 if ty == Type::Int => {
                let mnemonic = self.dice.word("band bor bxor shl shr");
                self.store(mnemonic, ty, &[&a, &b]);
            }
            _ => {
                let mnemonic = self.dice.word("add add sub mul");
                self.store(mnemonic, ty, &[&a, &b]);
            }
        }
    }

    fn conversion(&mut self, from: Type, value: &str) {
        let first_way = self.dice.one_in(2);
        match from {
            Type::Int if first_way => self.store("inttoch", Type::Char, &[value]),
            Type::Int => self.store("inttofl", Type::Float, &[value]),
            Type::Float if first_way => self.store("fltoch", Type::Char, &[value]),
            Type::Float => self.store("fltoint", Type::Int, &[value]),
            Type::Char if first_way => self.store("chtoint", Type::Int, &[value]),
            Type::Char => self.store("chtofl", Type::Float, &[value]),
        }
    }

    fn division(&mut self, dividend: &str, other: &str) {
        let mnemonic = self.dice.word("div mod");
        let constant = self.dice.divisor();
        // The division may be one of chars, so the divisor's low byte must not be zero.
        let survives = constant as i8 != 0 || !self.habits.mixes_types;
        if survives && self.dice.one_in(2) {
            self.store(mnemonic, Type::Int, &[dividend, &constant.to_string()]);
        } else {
            self.page.line(format!("bor $20, {other}, 1"));
            self.store(mnemonic, Type::Int, &[dividend, "$20"]);
        }
    }

    pub(super) fn input_or_output(&mut self) {
        self.budget.spend(2 * STATEMENT);
        match self.dice.below(8) {
            0 => self.store("scani", Type::Int, &[]),
            1 => self.store("scanf", Type::Float, &[]),
            2 => self.store("scanc", Type::Char, &[]),
            3 | 4 => self.store("rand", Type::Int, &[]),
            _ => {
                let ty = self.dice.pick(&TYPES);
                let value = self.operand(ty);
                self.page.line(format!("{} {value}", self.dice.word("print println println")));
            }
        }
    }
}
