//! The pointers of a generated TAC program, into the table, the stack and the heap, and the
//! hazards, most of which misuse one. `$23` holds the pointer, and `$24` an index.

use super::{Generator, TYPES, Type};
use crate::tools::generate::budget::STATEMENT;

impl Generator {
    pub(super) fn pointer_statement(&mut self) {
        self.budget.spend(STATEMENT);
        let ty = self.dice.pick(&TYPES);
        match self.dice.below(5) {
            0 | 1 => self.table_array(ty),
            2 => self.heap_block(ty),
            _ => self.aliased_variable(ty),
        }
    }

    /// Puts an index from 0 to 7 in `$24`.
    fn index(&mut self) {
        let value = self.operand(Type::Int);
        self.page.line(format!("band $24, {value}, 7"));
    }

    fn table_array(&mut self, ty: Type) {
        let value = self.operand(ty);
        self.page.line(format!("mov $23, &{}s", ty.name()));
        self.index();
        self.page.line(format!("mov $23[$24], {value}"));
        self.index();
        if self.habits.mixes_types && self.dice.one_in(2) {
            self.page.line("add $23, $23, $24");
            self.store("mov", ty, &["*$23"]);
        } else {
            self.store("mov", ty, &["$23[$24]"]);
        }
    }

    fn heap_block(&mut self, ty: Type) {
        let value = self.operand(ty);
        self.page.line(format!("mema $23, {}", self.dice.within(8..=12)));
        self.index();
        self.page.line(format!("mov $23[$24], {value}\nmov *$23, $23[$24]"));
        // A cell that was not written is the char 0.
        if self.habits.mixes_types {
            self.index();
        }
        self.store("mov", ty, &["$23[$24]"]);
        self.page.line("memf $23");
    }

    /// Changes a variable or a stack cell through a pointer, between two uses by its name.
    fn aliased_variable(&mut self, ty: Type) {
        let variable = self.names.target(ty, &mut self.dice);
        // A temporary has no address.
        if variable.starts_with('$') {
            return self.table_array(ty);
        }
        let value = self.operand(ty);
        self.fold(&variable, ty);
        match variable.strip_prefix('#') {
            Some(cell) if self.habits.plays_tricks => {
                self.page.line(format!("mov $23, $f\nmov $23[{cell}], {value}"));
            }
            _ => self.page.line(format!("mov $23, &{variable}\nmov *$23, {value}")),
        }
        self.fold(&variable, ty);
    }

    /// Instructions that fault once `late` is 1.
    pub(super) fn hazard(&mut self) {
        let skip = self.names.fresh("L");
        let kinds = if self.habits.plays_tricks { 8 } else { 6 };
        match self.dice.below(kinds) {
            0 | 1 => {
                let mnemonic = self.dice.word("div mod");
                self.page.line(format!("sub $20, 1, late\n{mnemonic} $20, sum, $20"));
            }
            2 => self.page.line("mov $23, &ints\nmul $24, late, 100000\nmov $20, $23[$24]"),
            3 => self.page.line("mema $23, 2\nmul $24, late, -100000\nmov $23[$24], 1\nmemf $23"),
            4 => {
                self.page.line(format!("mema $23, 2\nbrz {skip}, late\nmemf $23"));
                self.label(&skip);
                self.page.line("mov $20, $23[1]\nmemf $23");
            }
            5 => {
                self.page.line(format!("brz {skip}, late\nmov $20, #100000"));
                self.label(&skip);
            }
            6 => {
                self.page.line(format!("mov $21, {skip}\nmul $24, late, 100000"));
                self.page.line("add $21, $21, $24\njump $21");
                self.label(&skip);
            }
            _ => {
                let again = self.names.fresh("L");
                self.label(&again);
                self.page.line(format!("brz {skip}, late\npop $20\njump {again}"));
                self.label(&skip);
            }
        }
    }
}
