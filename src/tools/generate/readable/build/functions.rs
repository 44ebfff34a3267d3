//! Functions, procedures and their calls.

use super::expressions::Value;
use super::routine::{Routine, free_names};
use super::{Builder, MEDIUM, SMALL};
use crate::languages::Language;
use crate::tools::generate::readable::tree::Operator::{Add, Concatenate, Multiply, Subtract};
use crate::tools::generate::readable::tree::{Expr, Function, Statement, Type, call, variable};
use crate::tools::grade::Feature;

/// What a procedure's body may be about. The other features belong to the main body.
const IN_PROCEDURES: &[Feature] = &[
    Feature::Variables,
    Feature::Conditions,
    Feature::Logic,
    Feature::Loops,
    Feature::Floats,
    Feature::Strings,
    Feature::Null,
    Feature::Arrays,
    Feature::Lists,
];

/// A function that only computes a result from its small arguments.
#[derive(Clone)]
pub struct Formula {
    name: String,
    parameters: Vec<Type>,
    result: Type,
    bound: u64,
}

impl Builder {
    pub(super) fn function(&mut self) {
        if self.dice.one_in(3) {
            self.procedure();
            return;
        }
        let formula = self.formula();
        for _ in 0..2 {
            self.show_formula(&formula);
        }
    }

    /// A name from `names` that no function has yet.
    pub(super) fn function_name(&mut self, names: &str) -> String {
        let free = free_names(names, |name| self.is_defined(name));
        self.dice.pick(&free)
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.functions.iter().any(|function| function.name == name)
    }

    /// Adds a function, unless one has that name already. `fill` gives it parameters and a body.
    pub(super) fn define(
        &mut self,
        name: &str,
        result: Option<Type>,
        fill: impl FnOnce(&mut Self),
    ) {
        if self.is_defined(name) {
            return;
        }
        let caller = std::mem::take(&mut self.routine);
        fill(self);
        let Routine { parameters, body, .. } = std::mem::replace(&mut self.routine, caller);
        self.functions.push(Function { name: name.to_owned(), parameters, result, body });
        self.lines += 4;
    }

    /// Adds a parameter that expressions may choose. Its arguments must be within [`SMALL`].
    pub(super) fn small_parameter(&mut self, ty: Type) -> Value {
        let names = match ty {
            Type::Float => "x y z",
            Type::String => "first second third",
            _ => "a b c",
        };
        let name = self.routine.free_names(names, ty).remove(0);
        self.routine.add_parameter(&name, ty, Some(SMALL));
        Value { expr: variable(&name), bound: SMALL }
    }

    /// Adds a parameter that no expression chooses by itself.
    pub(super) fn parameter(&mut self, name: &str, ty: Type) -> Expr {
        self.routine.add_parameter(name, ty, None);
        variable(name)
    }

    fn formula(&mut self) -> Formula {
        let name = self.function_name("combine adjust estimate measure compute convert");
        let result = self.scalar_type();
        let mut parameters = vec![result];
        for _ in 0..self.dice.below(3) {
            let is_mixed = result == Type::Float && self.dice.one_in(2);
            parameters.push(if is_mixed { Type::Int } else { result });
        }
        let mut bound = 0;
        let mut calls_a_formula = false;
        self.define(&name, Some(result), |this| {
            bound = this.formula_body(&parameters, result);
            calls_a_formula = this.routine.calls_a_formula;
        });
        let formula = Formula { name, parameters, result, bound };
        // Chains of calls are kept short, or the time would multiply with each link.
        if !calls_a_formula {
            self.formulas.push(formula.clone());
        }
        formula
    }

    /// Gives the bound of the result.
    fn formula_body(&mut self, parameters: &[Type], result: Type) -> u64 {
        let mut value = self.use_of_parameters(parameters, result);
        let mut early_bound = 0;
        match self.dice.below(4) {
            0 if self.has(Feature::Conditions) => {
                let condition = self.condition();
                let early = self.expression(result, MEDIUM);
                early_bound = early.bound;
                self.return_if(condition, early.expr);
            }
            1 if self.has(Feature::Loops) => {
                let operator = if result == Type::String { Concatenate } else { Add };
                value = value.with(operator, self.total_of_a_loop(result));
            }
            2 => {
                let local = self.expression(result, MEDIUM);
                let bound = local.bound;
                let expr = variable(&self.store(local, result));
                let operator = if result == Type::String { Concatenate } else { Subtract };
                value = value.with(operator, Value { expr, bound });
            }
            _ => {}
        }
        self.emit(Statement::Return(value.expr));
        value.bound.max(early_bound)
    }

    /// Adds the parameters, and gives a value that shows if one is lost or they are swapped.
    fn use_of_parameters(&mut self, parameters: &[Type], result: Type) -> Value {
        let first = self.small_parameter(result);
        let mut value = match result {
            Type::String => first.with(Concatenate, self.constant(result)),
            _ => first.with(Multiply, Value::int(self.dice.within(2..=4))),
        };
        let mut operator = Subtract;
        for &ty in parameters.iter().skip(1) {
            let parameter = self.small_parameter(ty);
            value = value.with(if ty == Type::String { Concatenate } else { operator }, parameter);
            operator = Add;
        }
        value
    }

    fn procedure(&mut self) {
        let name = self.function_name("report describe display summarize");
        let mut parameters = Vec::new();
        for _ in 0..self.dice.below(3) {
            parameters.push(self.scalar_type());
        }
        let mut features = self.features.clone();
        features.retain(|feature| IN_PROCEDURES.contains(feature));
        let feature = self.dice.pick(&features);
        self.define(&name, None, |this| {
            for &ty in &parameters {
                let parameter = this.small_parameter(ty);
                this.show(parameter.expr, ty);
            }
            if parameters.is_empty() {
                let start = this.constant(Type::Int);
                this.store(start, Type::Int);
            }
            this.paragraph(feature);
        });
        for _ in 0..2 {
            let arguments = self.small_arguments(&parameters);
            self.emit(Statement::Call(call(&name, arguments)));
        }
    }

    pub(super) fn small_arguments(&mut self, parameters: &[Type]) -> Vec<Expr> {
        let mut arguments = Vec::new();
        for &ty in parameters {
            let mut argument = self.operand(ty, SMALL);
            // In IFJ22 an argument has no operator.
            let may_add = ty == Type::Int && self.language != Language::Ifj22;
            let is_variable = matches!(argument.expr, Expr::Variable(_));
            if may_add && is_variable && argument.bound < SMALL && self.dice.one_in(4) {
                argument = argument.with(Add, Value::int(1));
            }
            arguments.push(argument.expr);
        }
        arguments
    }

    pub(super) fn show_earlier_formula(&mut self) {
        if let Some(formula) = self.dice.pick_if_any(&self.formulas) {
            self.show_formula(&formula);
        }
    }

    fn show_formula(&mut self, formula: &Formula) {
        let value = self.call_of(formula);
        self.show(value.expr, formula.result);
    }

    /// A call of an earlier formula, if one has such a result.
    pub(super) fn call_of_formula(&mut self, result: Type, limit: u64) -> Option<Value> {
        let mut candidates = self.formulas.clone();
        candidates.retain(|formula| formula.result == result && formula.bound <= limit);
        let formula = self.dice.pick_if_any(&candidates)?;
        Some(self.call_of(&formula))
    }

    fn call_of(&mut self, formula: &Formula) -> Value {
        self.routine.calls_a_formula = true;
        let arguments = self.small_arguments(&formula.parameters);
        Value { expr: call(&formula.name, arguments), bound: formula.bound }
    }
}
