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
use crate::tools::entry::{Answer, Purpose, add_symbol, as_function};
use crate::tree::{
    Expr, ExprKind, Function, Goal, Item, SymbolId, SymbolKind, Symbols, Tree, Type, Typing,
};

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
        if purpose == Purpose::Truth && !tree.answer().is_some_and(|value| has_truth(&value.ty)) {
            return Err("a condition must be something that is true or false".to_owned());
        }
        let (function, answer) = as_function(tree, purpose, &mut scopes);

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

fn has_truth(ty: &Type) -> bool {
    ty.is_number() || matches!(ty, Type::Bool | Type::Char | Type::List(_) | Type::Dynamic(_))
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
