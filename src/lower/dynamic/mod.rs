//! Lowers a dynamically typed tree to the same, statically typed IR.
//!
//! A value is spread over a tag, which says what kind it has, and a payload for each kind that it
//! may have. The payloads of the other kinds hold zero, which is also what null means to each
//! operator. A variable `x` that may be an int or a string takes three registers:
//!
//! ```text
//!            x.tag   x.int   x.string
//! x = 7      int     7       ""
//! x = "a"    string  0       "a"
//! ```
//!
//! A bool is 0 or 1 in the payload of an int, so arithmetic takes it as it is.
//!
//! The tree says which kinds each variable may have. A value of one known kind needs no tag and no
//! check, and compiles as it would in any other language. The wording and the status of each
//! fault come from the language, through the tree.

mod builtins;
mod cases;
mod conditions;
mod conversions;
mod expressions;
mod functions;
mod globals;
mod loops;
mod operators;
mod ordering;
mod storage;
mod value;
mod variables;

use rustc_hash::FxHashMap;
use tacvm_vm::Mode;
use tacvm_vm::ir::{self, Builder, FunctionId, Label, Module, Op};

use super::control::{ControlFlow, LoopExits};
use super::{Layout, TEXT, set_source, start_function};
use crate::tree::{Expr, Goal, Item, Misuse, Rules, Stmt, StmtKind, SymbolId, Symbols, Tree};

pub(crate) use storage::Storage;

const TAG: ir::Type = ir::Type::Int;
const LONG: ir::Type = ir::Type::Long;
const DOUBLE: ir::Type = ir::Type::Double;

/// Adds a tree to a module, and returns its entry point.
pub(super) fn lower(
    tree: &Tree,
    rules: Rules,
    symbols: &Symbols,
    layout: &mut Layout,
    module: &mut Module,
    mode: Mode,
) -> FunctionId {
    // A function may call those further down, so all are declared first.
    let mut functions = Vec::new();
    for item in &tree.items {
        if let Item::Function(function) = item {
            layout.functions.insert(function.symbol, module.declare_function());
            functions.push(function);
        }
    }

    let globals = globals::allocate(symbols, layout, module);
    let mut locals = locals_by_function(symbols);
    for function in functions {
        let symbol = &symbols[function.symbol];
        let code = start_function(symbol, functions::result_type(&symbol.ty));
        let mut lowerer = Lowerer {
            symbols,
            layout,
            module,
            code,
            rules,
            function: function.symbol,
            loops: Vec::new(),
        };
        lowerer.function(function, &locals.remove(&function.symbol).unwrap_or_default());
        let code = lowerer.code.finish();
        module.define_function(layout.functions[&function.symbol], code);
    }

    let mut code = Builder::entry_point(None);
    globals::mark_unset(&globals, &mut code);
    if let Goal::Call(main) = tree.goal {
        code.perform(Op::Call(layout.functions[&main]), TAG, &[]);
    }
    // A debugger still looks at the globals when the code has ended.
    if mode != Mode::Debug {
        globals::release(&globals, &mut code);
    }
    code.perform(Op::Halt, TAG, &[]);
    let entry_point = module.declare_function();
    module.define_function(entry_point, code.finish());
    entry_point
}

/// The parameters and variables of each function.
pub(super) fn locals_by_function(symbols: &Symbols) -> FxHashMap<SymbolId, Vec<SymbolId>> {
    let mut locals: FxHashMap<SymbolId, Vec<SymbolId>> = FxHashMap::default();
    for (id, symbol) in symbols.iter() {
        if let Some(owner) = symbol.owner {
            locals.entry(owner).or_default().push(id);
        }
    }
    locals
}

/// The state of the walk over one function.
struct Lowerer<'a> {
    symbols: &'a Symbols,
    layout: &'a mut Layout,
    module: &'a mut Module,
    code: Builder,
    rules: Rules,
    function: SymbolId,
    /// The loops around the statement being lowered. The innermost is last.
    loops: Vec<LoopExits>,
}

impl Lowerer<'_> {
    fn statement(&mut self, statement: &Stmt) {
        set_source(&mut self.code, statement.span);
        match &statement.kind {
            StmtKind::Evaluate(expr) => self.evaluate(expr),
            StmtKind::If { arms, otherwise } => self.if_statement(arms, otherwise),
            StmtKind::Loop { start, condition, step, body } => {
                if let Some(start) = start {
                    self.evaluate(start);
                }
                set_source(&mut self.code, statement.span);
                self.loop_with_step(condition.as_deref(), body, step.as_deref());
            }
            StmtKind::Break(levels) => self.code.jump(self.enclosing_loop(*levels).end),
            StmtKind::Continue(levels) => self.code.jump(self.enclosing_loop(*levels).next_pass),
            StmtKind::Return(None) => self.return_nothing(),
            StmtKind::Return(Some(result)) => {
                let value = self.value(result);
                set_source(&mut self.code, statement.span);
                self.return_value(value);
            }
            other => unreachable!("a dynamically typed program has no {other:?}"),
        }
    }

    /// Adds the language's failure for a misuse to the module.
    fn failure(&mut self, misuse: Misuse) -> ir::Failure {
        let failure = (self.rules.describe)(misuse);
        self.module.add_failure(&failure.message, Some(failure.status))
    }
}

impl ControlFlow for Lowerer<'_> {
    fn code(&mut self) -> &mut Builder {
        &mut self.code
    }

    fn statements(&mut self, statements: &[Stmt]) {
        crate::stack::deep(|| {
            for statement in statements {
                self.statement(statement);
            }
        });
    }

    fn test(&mut self, condition: &Expr, then: Label, otherwise: Label) {
        self.condition(condition, then, otherwise);
    }
}
