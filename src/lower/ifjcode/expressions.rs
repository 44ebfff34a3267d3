//! Expressions, as operands.

use tacvm_vm::ifjcode::{float_literal, string_literal};

use super::Writer;
use super::value::{FALSE, NIL, TRUE, Value};
use crate::lower::expressions::operands_of;
use crate::tree::{Arithmetic, Expr, ExprKind, Kind, Kinds, Misuse, Operator, Type};

impl Writer<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Value {
        self.at(Some(expr.span), |writer| writer.value_by_kind(expr))
    }

    fn value_by_kind(&mut self, expr: &Expr) -> Value {
        match &expr.kind {
            ExprKind::Nil => Value::null(),
            // The tree has `false` and `true` as the ints 0 and 1. The language's ints are longs.
            ExprKind::Int(0) => Value::new(FALSE, Kinds::BOOL),
            ExprKind::Int(_) => Value::new(TRUE, Kinds::BOOL),
            ExprKind::Long(number) => Value::new(format!("int@{number}"), Kinds::LONG),
            ExprKind::Double(number) => Value::new(float_literal(*number), Kinds::DOUBLE),
            ExprKind::Text(bytes) => Value::new(string_literal(bytes), Kinds::TEXT),
            ExprKind::Variable(_) | ExprKind::Either => self.read(expr),
            ExprKind::Assign => {
                let [target, source] = operands_of(expr);
                let value = self.value(source);
                self.store(target, &value)
            }
            ExprKind::Update { operator, yields_old } => self.update(expr, *operator, *yields_old),
            ExprKind::Call(function) => self.call(*function, expr),
            ExprKind::Builtin(function, builtin) => {
                let arguments = self.arguments(*function, expr);
                self.builtin(*builtin, &arguments)
            }
            ExprKind::Arithmetic(op) => self.binary(Operator::Arithmetic(*op), expr),
            ExprKind::Concat => self.binary(Operator::Concat, expr),
            ExprKind::Coalesce => self.coalesce(expr),
            // Without BOOLTHEN, a comparison has this plain type, and may only be a condition.
            ExprKind::Compare(_) if expr.ty == Type::Bool => {
                self.evaluate(expr);
                self.fail(Misuse::ComparisonAsValue)
            }
            ExprKind::Compare(_) | ExprKind::Not | ExprKind::And | ExprKind::Or => {
                self.truth_value(expr)
            }
            _ => unreachable!("a dynamically typed program has no {expr:?}"),
        }
    }

    /// Evaluates from left to right. A variable is copied if a later operand might change it.
    pub(super) fn values(&mut self, operands: &[Expr]) -> Vec<Value> {
        let last_with_effects = operands.iter().rposition(|operand| operand.has_effects);
        let mut values = Vec::new();
        for (position, operand) in operands.iter().enumerate() {
            let mut value = self.value(operand);
            if value.is_variable() && last_with_effects.is_some_and(|last| position < last) {
                value = self.compute("MOVE", &[&value.operand], value.kinds);
            }
            values.push(value);
        }
        values
    }

    pub(super) fn operand_values(&mut self, expr: &Expr) -> [Value; 2] {
        let values = self.values(&expr.operands);
        [values[0].clone(), values[1].clone()]
    }

    /// Reads a variable. That is checked only where the tree says that it may be unset.
    fn read(&mut self, variable: &Expr) -> Value {
        let mut if_unset = None;
        if variable.ty.kinds().may_be(Kinds::UNSET) {
            if_unset = Some(self.error_label(Misuse::Unassigned { variable: "" }));
        }
        self.read_or_jump(variable, if_unset.as_deref())
    }

    /// After a `global` statement that may not have run, a name is either the global or the local
    /// variable, and a flag tells which.
    fn read_or_jump(&mut self, variable: &Expr, if_unset: Option<&str>) -> Value {
        let kinds = variable.ty.kinds();
        let if_unset = if_unset.filter(|_| kinds.may_be(Kinds::UNSET));
        let (ExprKind::Either, [flag, global, local]) = (&variable.kind, &variable.operands[..])
        else {
            let name = self.name_of(variable);
            if let Some(target) = if_unset {
                self.jump_if_kind(&name, Kind::Unset, target);
            }
            return Value::new(name, kinds.without(Kinds::UNSET));
        };
        let result = self.page.temporary();
        let end = self.label("end_read");
        let is_local = self.label("local");
        self.page.emit("JUMPIFEQ", &[&is_local, &self.name_of(flag), FALSE]);
        self.page.emit("MOVE", &[&result, &self.name_of(global)]);
        self.page.emit("JUMP", &[&end]);
        self.page.place(&is_local);
        if let Some(target) = if_unset {
            self.jump_if_kind(&self.name_of(local), Kind::Unset, target);
        }
        self.page.emit("MOVE", &[&result, &self.name_of(local)]);
        self.page.place(&end);
        Value::new(result, kinds.without(Kinds::UNSET))
    }

    /// Assigns a value, and gives an operand that holds it afterwards.
    fn store(&mut self, target: &Expr, value: &Value) -> Value {
        let (ExprKind::Either, [flag, global, local]) = (&target.kind, &target.operands[..]) else {
            let name = self.name_of(target);
            self.page.assign(&name, &value.operand);
            return Value::new(name, value.kinds);
        };
        let end = self.label("end_store");
        let is_local = self.label("local");
        self.page.emit("JUMPIFEQ", &[&is_local, &self.name_of(flag), FALSE]);
        self.page.emit("MOVE", &[&self.name_of(global), &value.operand]);
        self.page.emit("JUMP", &[&end]);
        self.page.place(&is_local);
        self.page.emit("MOVE", &[&self.name_of(local), &value.operand]);
        self.page.place(&end);
        value.clone()
    }

    fn name_of(&self, variable: &Expr) -> String {
        let ExprKind::Variable(symbol) = variable.kind else {
            unreachable!("a dynamically typed program assigns only to variables");
        };
        self.variable_name(symbol)
    }

    pub(super) fn update(&mut self, expr: &Expr, operator: Operator, yields_old: bool) -> Value {
        let [target, source] = operands_of(expr);
        let right = self.value(source);
        let mut old = self.read(target);
        if yields_old {
            old = self.compute("MOVE", &[&old.operand], old.kinds);
        }
        let in_use = self.page.temporaries_in_use;
        let result = self.operate(operator, [old.clone(), right], in_use);
        let new = self.store(target, &result);
        if yields_old { old } else { new }
    }

    fn binary(&mut self, operator: Operator, expr: &Expr) -> Value {
        let in_use = self.page.temporaries_in_use;
        let operands = self.operand_values(expr);
        self.operate(operator, operands, in_use)
    }

    /// Of the temporaries, only the first `in_use` outlive the operands.
    fn operate(&mut self, operator: Operator, operands: [Value; 2], in_use: usize) -> Value {
        let [left, right] = operands;
        let (mnemonic, [left, right]) = match operator {
            Operator::Concat => ("CONCAT", [self.joinable(&left), self.joinable(&right)]),
            Operator::Arithmetic(op) => {
                let left = self.arithmetic_operand(&left);
                let right = self.arithmetic_operand(&right);
                match op {
                    // Dividing by zero gives the status that the language wants.
                    Arithmetic::Div => ("DIV", [self.as_float(&left), self.as_float(&right)]),
                    Arithmetic::Add => ("ADD", self.matched_numbers(&left, &right)),
                    Arithmetic::Sub => ("SUB", self.matched_numbers(&left, &right)),
                    _ => ("MUL", self.matched_numbers(&left, &right)),
                }
            }
        };
        self.page.temporaries_in_use = in_use;
        self.compute(mnemonic, &[&left.operand, &right.operand], left.kinds.or(right.kinds))
    }

    /// ```text
    ///       if <a> is unset or null goto null
    ///       result = <a>
    ///       goto end
    /// null: result = <b>
    /// end:
    /// ```
    fn coalesce(&mut self, expr: &Expr) -> Value {
        let [first, second] = operands_of(expr);
        let result = self.page.temporary();
        let in_use = self.page.temporaries_in_use;
        let is_null = self.label("null");
        let end = self.label("end_null");
        let first = match first.kind {
            ExprKind::Variable(_) | ExprKind::Either => self.read_or_jump(first, Some(&is_null)),
            _ => self.value(first),
        };
        if first.kinds.may_be(Kinds::NULL) {
            self.page.emit("JUMPIFEQ", &[&is_null, &first.operand, NIL]);
        }
        self.page.assign(&result, &first.operand);
        self.page.emit("JUMP", &[&end]);

        self.page.place(&is_null);
        let second = self.value(second);
        self.page.assign(&result, &second.operand);
        self.page.place(&end);
        self.page.temporaries_in_use = in_use;
        Value::new(result, first.kinds.without(Kinds::NULL).or(second.kinds))
    }

    fn truth_value(&mut self, condition: &Expr) -> Value {
        let result = self.page.temporary();
        let end = self.label("end_test");
        self.page.emit("MOVE", &[&result, FALSE]);
        self.jump_when(condition, false, &end);
        self.page.emit("MOVE", &[&result, TRUE]);
        self.page.place(&end);
        Value::new(result, Kinds::BOOL)
    }
}
