//! The statements of a generated C-IPL program. `depth` is how many more blocks may nest.

use std::ops::RangeInclusive;

use super::{Generator, LISTS, LONGEST_LIST, NUMBERS, TYPES, Type};
use crate::tools::generate::budget::STATEMENT;

impl Generator {
    /// Writes the least of `count` whatever it costs, and more while the budget lasts.
    pub(super) fn statements(&mut self, count: RangeInclusive<u64>, depth: u32) {
        let least = *count.start();
        for written in 0..self.dice.within(count) {
            if written < least || self.budget.left() > 0 {
                self.statement(depth);
            }
        }
    }

    fn statement(&mut self, depth: u32) {
        self.budget.spend(STATEMENT);
        let may_loop = depth > 0 && self.budget.affords_loop(LONGEST_LIST);
        match self.dice.below(24) {
            0..=2 if depth > 0 => self.choice(depth - 1),
            3..=5 if may_loop => self.counting_loop(depth - 1),
            6 if may_loop => self.list_loop(depth - 1),
            7 | 8 => self.grow_list(),
            9 | 10 => self.shrink_list(),
            11 => self.division(),
            12 => self.input_or_output(),
            13 if self.plan.has_hazards() => self.hazard(),
            14 if let Some(result) = self.result => {
                let condition = self.comparison(1);
                let value = self.expression(result, 1);
                self.page.line(format!("if {condition} return {value};"));
            }
            15..=17 => self.call_statement(),
            _ => self.assignment(),
        }
    }

    fn assignment(&mut self) {
        let ty = self.dice.pick(&TYPES);
        let converts = ty.is_number() && self.dice.one_in(5);
        let value = if converts { self.number(2) } else { self.expression(ty, 3) };
        self.assign(ty, &value);
    }

    fn call_statement(&mut self) {
        let Some(function) = self.names.callee(&self.budget, &mut self.dice, |_| true) else {
            return self.assignment();
        };
        let call = self.call(&function, 1);
        self.assign(function.result.unwrap_or(Type::Int), &call);
    }

    fn assign(&mut self, ty: Type, value: &str) {
        let target = self.names.target(ty, &mut self.dice);
        self.page.line(format!("{target} = {value};"));
        if ty.is_number() && !self.dice.one_in(3) {
            self.fold(&target, ty);
        }
        // A NaN or an infinity would otherwise spread, and hide every wrong float after it.
        if ty == Type::Float && !self.dice.one_in(3) {
            self.page.line(format!("if (!({target} * {target} < 1e12)) {target} = sum / 65536;"));
        }
    }

    /// Folds a number into the checksum.
    pub(super) fn fold(&mut self, name: &str, ty: Type) {
        self.budget.spend(STATEMENT / 2);
        if ty == Type::Int {
            self.page.line(format!("sum = sum * 31 + {name};"));
        } else {
            self.page.line(format!("mix({name} * 1024);"));
        }
    }

    pub(super) fn show(&mut self, name: &str, ty: Type) {
        if ty.is_number() {
            return self.page.line(format!("writeln({name});"));
        }
        let rest = self.names.fresh("rest");
        self.page.line(format!("{} {rest};", ty.name()));
        self.page
            .line(format!("for ({rest} = {name}; {rest}; {rest} = !{rest}) writeln(?{rest});"));
    }

    fn choice(&mut self, depth: u32) {
        let condition = self.condition(2);
        self.page.open(format!("if ({condition}) {{"));
        self.statements(1..=3, depth);
        if self.dice.one_in(2) {
            self.page.divide("} else {");
            self.statements(1..=3, depth);
        }
        self.page.close("}");
    }

    fn counting_loop(&mut self, depth: u32) {
        let i = self.names.fresh("i");
        let rounds = self.dice.below(LONGEST_LIST + 1);
        let header = match self.dice.below(5) {
            0 => format!("{i} = {rounds}; {i} > 0; {i} = {i} - 1"),
            1 => format!("{i} = 1; {i} <= {}; {i} = {i} + 3", rounds * 3),
            // This one ends by wrapping.
            2 => format!("{i} = 2147483647 - {}; {i} > 0; {i} = {i} + 1", rounds.max(1) - 1),
            _ => format!("{i} = 0; {i} < {rounds}; {i} = {i} + 1"),
        };
        self.page.line(format!("int {i};"));
        self.page.open(format!("for ({header}) {{"));
        self.loop_body(&i, Type::Int, rounds, depth);
    }

    fn list_loop(&mut self, depth: u32) {
        let ty = self.dice.pick(&LISTS);
        let list = self.expression(ty, 1);
        let rest = self.names.fresh("rest");
        let item = self.names.fresh("item");
        self.page.line(format!("{} {rest};", ty.name()));
        self.page.open(format!("for ({rest} = {list}; {rest} != NIL; ) {{"));
        self.page.line(format!("{} {item};\n{item} = ?{rest};", ty.element().name()));
        // The step comes first, because the body may empty the list under another name.
        if self.pops && self.dice.one_in(3) {
            self.page.line(format!("%{rest};"));
        } else {
            self.page.line(format!("{rest} = !{rest};"));
        }
        self.loop_body(&item, ty.element(), LONGEST_LIST, depth);
    }

    fn loop_body(&mut self, variable: &str, ty: Type, rounds: u64, depth: u32) {
        let outer = self.names.variables.len();
        self.names.add_read_only(variable, ty);
        self.budget.enter_loop(rounds);
        self.fold(variable, ty);
        if self.dice.one_in(3) {
            let ty = self.dice.pick(&TYPES);
            self.declare("v", ty);
        }
        self.statements(1..=3, depth);
        self.budget.leave_loop();
        self.names.variables.truncate(outer);
        self.page.close("}");
    }

    fn grow_list(&mut self) {
        self.budget.spend(3 * LONGEST_LIST);
        let ty = self.dice.pick(&LISTS);
        let element = self.number(2);
        let rest = self.names.source(ty, &mut self.dice);
        let list = self.names.target(ty, &mut self.dice);
        let length = format!("count_{}s({list})", ty.element().name());
        self.page.line(format!("{list} = {element} : {rest};"));
        self.page.line(format!("if ({length} > {LONGEST_LIST}) {list} = !(!(!{list}));"));
    }

    fn shrink_list(&mut self) {
        let ty = self.dice.pick(&LISTS);
        let list = self.names.source(ty, &mut self.dice);
        let target = self.names.target(ty, &mut self.dice);
        let operator = if self.pops { self.dice.word("% % !") } else { "!" };
        self.page.open(format!("if ({list} != NIL) {{"));
        self.fold(&format!("?{list}"), ty.element());
        if operator == "%" && self.dice.one_in(2) {
            self.page.line(format!("%{list};"));
        } else {
            self.page.line(format!("{target} = {operator}{list};"));
        }
        self.page.close("}");
    }

    fn division(&mut self) {
        let a = self.leaf(Type::Int);
        let b = self.names.source(Type::Int, &mut self.dice);
        self.page.open(format!("if ({b} != 0) {{"));
        if self.dice.one_in(2) {
            self.assign(Type::Int, &format!("{a} / {b}"));
        } else {
            self.assign(Type::Int, &format!("{a} - {a} / {b} * {b}"));
        }
        self.page.close("}");
    }

    fn input_or_output(&mut self) {
        self.budget.spend(2 * STATEMENT);
        if self.dice.one_in(2) {
            let value = self.number(2);
            return self.page.line(format!("writeln({value});"));
        }
        let ty = self.dice.pick(&NUMBERS);
        let target = self.names.target(ty, &mut self.dice);
        self.page.open("if (unread > 0) {");
        self.page.line(format!("unread = unread - 1;\nread({target});"));
        self.page.close("}");
    }

    /// A statement that faults once `late` is 1.
    pub(super) fn hazard(&mut self) {
        let target = self.names.target(Type::Int, &mut self.dice);
        match self.dice.below(6) {
            0 => self.page.line(format!("{target} = sum / (1 - late);")),
            1 => self.page.line(format!("{target} = sum - sum / (late - 1) * (late - 1);")),
            2 => {
                let one_too_many = "for (; late && unread >= 0; unread = unread - 1)";
                self.page.line(format!("{one_too_many} read({target});"));
            }
            _ => {
                let list = self.names.fresh("last");
                let operator = self.dice.word(if self.pops { "? ! %" } else { "? !" });
                self.page.line(format!("int list {list};\nif (!late) {list} = sum : NIL;"));
                self.page.line(format!("if ({operator}{list}) {target} = {target} + 1;"));
            }
        }
    }
}
