//! Turns a checked entry into a probe: code in the sandbox that can run on the paused program.
//!
//! The entry becomes the body of a function, which is lowered and linked like any other. That
//! function has a frame of its own, so each local variable that it names gets a global as a
//! stand-in, which the sandbox fills before the run.

use tacvm_vm::ir::{self, Builder, FunctionId, Module, Op, Operand, Place};
use tacvm_vm::{Mode, Sandbox, Span, Task};

use super::entry::{Entry, Home};
use super::{Debugger, Refusal};
use crate::check::Scopes;
use crate::lower::{Layout, lower};
use crate::text::Sources;
use crate::text::diagnostic::quote;
use crate::tree::{
    Arm, Expr, ExprKind, Function, Goal, Item, Kinds, Origin, Stmt, StmtKind, SymbolId, SymbolKind,
    Symbols, Tree, Type, Typing,
};

/// What is wanted of an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Value,
    /// The probe's result is 1 if the value is true, and else 0.
    Truth,
    Effect,
}

#[derive(Debug)]
pub(super) struct Probe {
    pub task: Task,
    /// For the places of its faults.
    pub sources: Sources,
}

/// What it takes to read values from the sandbox once a probe has run.
pub(super) struct Findings {
    pub symbols: Symbols,
    pub layout: Layout,
    pub answer: Answer,
}

/// Where the value of an entry is.
pub(super) enum Answer {
    Nowhere,
    /// It is the probe's result.
    Result(Type),
    /// A dynamically typed value takes more than one cell, so it is left in a variable.
    Variable(SymbolId),
}

impl Debugger {
    /// Compiles an entry that was checked for the instruction at `pc`.
    pub(super) fn make_probe(
        &mut self,
        entry: Entry,
        purpose: Purpose,
        pc: Option<usize>,
    ) -> Result<(Probe, Findings), Refusal> {
        let Entry { tree, mut scopes, sources, variables, targets, .. } = entry;
        let typing = tree.typing;
        let (function, answer) = as_function(tree, purpose, &mut scopes)?;

        // A dynamically typed global may have no room for what is assigned to it.
        let mut replaced = variables;
        replaced.retain(|id| {
            let may_outgrow = targets.contains(id) && self.program.layout.dynamic.contains_key(id);
            may_outgrow || self.home_of(*id) == Some(Home::Frame)
        });
        let mut maker = Maker {
            module: self.sandbox()?.machine().image().new_module(),
            debugger: self,
            scopes,
            layout: self.program.layout.clone(),
            stand_ins: Vec::new(),
        };
        let entry_point = match typing {
            Typing::Static(_) => maker.lower_static(function, typing, &replaced, pc)?,
            Typing::Dynamic(_) => maker.lower_dynamic(function, typing, &replaced),
        };
        let Maker { module, scopes, layout, stand_ins, .. } = maker;

        let sandbox = self.sandbox()?;
        sandbox.link(module).map_err(|error| error.to_string())?;
        let mut task = Task::new(sandbox.machine().image().routine(entry_point).code.start);
        for StandIn { place, original } in stand_ins {
            if let Place::Global(global) = place {
                task.add_stand_in(global, original);
            }
        }
        Ok((Probe { task, sources }, Findings { symbols: scopes.symbols, layout, answer }))
    }

    /// The sandbox, which is made when it is first needed.
    pub(super) fn sandbox(&mut self) -> Result<&mut Sandbox, Refusal> {
        let sandbox = match self.sandbox.take() {
            Some(sandbox) => sandbox,
            None => Sandbox::new(&self.machine).map_err(|error| error.to_string())?,
        };
        Ok(self.sandbox.insert(sandbox))
    }
}

/// A function that runs the statements of an entry, and then does with its value what is wanted.
fn as_function(
    tree: Tree,
    purpose: Purpose,
    scopes: &mut Scopes,
) -> Result<(Function, Answer), Refusal> {
    let is_dynamic = matches!(tree.typing, Typing::Dynamic(_));
    let mut body = Vec::new();
    for item in tree.items {
        if let Item::Statement(statement) = item {
            body.push(statement);
        }
    }
    let value = match tree.goal {
        Goal::Answer(value) => Some(value),
        _ => None,
    };

    let mut result = Type::Void;
    let mut answer = Answer::Nowhere;
    match value {
        Some(value) if purpose == Purpose::Truth && has_truth(&value.ty) => {
            result = whole_number(0, is_dynamic).ty.clone();
            let arm = Arm { condition: value, body: vec![returning(whole_number(1, is_dynamic))] };
            body.push(Stmt::implied(StmtKind::If { arms: vec![arm], otherwise: Vec::new() }));
            body.push(returning(whole_number(0, is_dynamic)));
        }
        _ if purpose == Purpose::Truth => {
            return Err("a condition must be something that is true or false".to_owned());
        }
        None => {}
        Some(value) if purpose == Purpose::Effect || value.ty == Type::Void => {
            body.push(Stmt::implied(StmtKind::Evaluate(value)));
        }
        Some(value) if is_dynamic => {
            let ty = value.ty.clone();
            let variable = add_symbol(scopes, SymbolKind::Variable, ty.clone());
            scopes.symbols[variable].held = ty.kinds();
            let target = Expr::leaf(ExprKind::Variable(variable), ty.clone(), value.span);
            let assignment = Expr::new(ExprKind::Assign, ty, value.span, [target, value]);
            body.push(Stmt::implied(StmtKind::Evaluate(assignment)));
            answer = Answer::Variable(variable);
        }
        Some(value) => {
            result = value.ty.clone();
            answer = Answer::Result(result.clone());
            body.push(returning(value));
        }
    }
    let symbol = add_symbol(scopes, SymbolKind::Function, result);
    let function =
        Function { symbol, body, extent: Span::default(), end: None, must_return: false };
    Ok((function, answer))
}

fn has_truth(ty: &Type) -> bool {
    ty.is_number() || matches!(ty, Type::Bool | Type::Char | Type::List(_) | Type::Dynamic(_))
}

fn whole_number(number: i32, is_dynamic: bool) -> Expr {
    if is_dynamic {
        Expr::leaf(ExprKind::Long(number.into()), Type::Dynamic(Kinds::LONG), Span::default())
    } else {
        Expr::leaf(ExprKind::Int(number), Type::Int, Span::default())
    }
}

fn returning(value: Expr) -> Stmt {
    Stmt::implied(StmtKind::Return(Some(value)))
}

fn add_symbol(scopes: &mut Scopes, kind: SymbolKind, ty: Type) -> SymbolId {
    scopes.add_hidden("{expression}", Origin::Predefined, kind, ty)
}

/// A place of the probe, and the place of the program whose value it takes.
struct StandIn {
    place: Place,
    original: Place,
}

/// The state of lowering one probe.
struct Maker<'a> {
    debugger: &'a Debugger,
    module: Module,
    scopes: Scopes,
    /// The program's, but for the variables that have stand-ins.
    layout: Layout,
    stand_ins: Vec<StandIn>,
}

impl Maker<'_> {
    /// Returns the entry point.
    fn lower_static(
        &mut self,
        function: Function,
        typing: Typing,
        replaced: &[SymbolId],
        pc: Option<usize>,
    ) -> Result<FunctionId, Refusal> {
        let machine = &self.debugger.machine;
        for &id in replaced {
            let name = &self.scopes.symbols[id].name;
            let original = self.layout.variables[&id];
            let mut ty = None;
            if let (Place::Reg(reg), Some(pc)) = (original, pc) {
                ty = machine.variable_type(machine.image().routine_at(pc), reg);
            }
            let Some(ty) = ty else { return Err(format!("{} has no value here", quote(name))) };
            let place = Place::Global(self.module.add_global(name, ty));
            self.layout.variables.insert(id, place);
            self.stand_ins.push(StandIn { place, original });
        }

        let result = self.scopes.symbols[function.symbol].ty.clone();
        let call = Expr::leaf(ExprKind::Call(function.symbol), result, Span::default());
        Ok(self.lower(function, Goal::Answer(call), typing))
    }

    /// Returns the entry point. Here lowering itself makes the stand-ins, as it gives globals to
    /// each variable that has no owner.
    fn lower_dynamic(
        &mut self,
        function: Function,
        typing: Typing,
        replaced: &[SymbolId],
    ) -> FunctionId {
        let originals = &self.debugger.program.layout.dynamic;
        let program = add_symbol(&mut self.scopes, SymbolKind::Function, Type::Void);
        for &id in originals.keys() {
            self.scopes.symbols[id].owner = Some(program);
        }
        for id in replaced {
            let symbol = &mut self.scopes.symbols[*id];
            symbol.owner = None;
            symbol.held = symbol.held.or(originals[id].kinds);
            self.layout.dynamic.remove(id);
        }
        let symbol = function.symbol;
        // The entry point that this gives would mark the stand-ins as unset, so it is not used.
        self.lower(function, Goal::Call(symbol), typing);

        let mut code = Builder::entry_point(Some(ir::Type::Long));
        for id in replaced {
            let original = originals[id];
            let stand_in = self.layout.dynamic[id];
            let mut places = vec![(stand_in.tag, original.tag)];
            for kind in original.kinds.iter() {
                places.push((stand_in.payload(kind), original.payload(kind)));
                // A variable that only ever holds one kind has no tag to copy.
                if let (Some(tag), None) = (stand_in.tag, original.tag) {
                    code.copy(ir::Type::Int, tag, Operand::int(kind as i32));
                }
            }
            for pair in places {
                // Two kinds may share a payload.
                if let (Some(place), Some(original)) = pair
                    && !self.stand_ins.iter().any(|known| known.place == place)
                {
                    self.stand_ins.push(StandIn { place, original });
                }
            }
        }

        let call = Op::Call(self.layout.functions[&symbol]);
        let mut result = Operand::ZERO;
        if self.scopes.symbols[symbol].ty == Type::Void {
            code.perform(call, ir::Type::Int, &[]);
        } else {
            result = code.compute(call, ir::Type::Long, &[]);
        }
        code.perform(Op::Halt, ir::Type::Long, &[result]);
        let entry_point = self.module.declare_function();
        self.module.define_function(entry_point, code.finish());
        entry_point
    }

    fn lower(&mut self, function: Function, goal: Goal, typing: Typing) -> FunctionId {
        let tree = Tree { items: vec![Item::Function(function)], goal, typing };
        lower(&tree, &self.scopes.symbols, &mut self.layout, &mut self.module, Mode::Debug)
    }
}
