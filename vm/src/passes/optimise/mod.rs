//! The optimiser: small passes over a whole program, each in a file of its own.
//!
//! Nothing that a user can see may change, instruction counts aside: not the output, not a
//! fault with its line and call trace, and not the rounding of a float.
//!
//! The passes run before references are counted, so none of them has to think about that. They
//! rely on one rule: on every path, a register is written before it is read.

mod borrow;
mod call_graph;
mod dead_code;
mod division;
mod fixed_copies;
mod fold;
mod inline;
mod invert_loops;
mod lend;
mod propagate;
mod split_boxes;
mod thread_jumps;
mod unbox;
mod values;

use crate::ir::{Function, Module};

/// A pass that needs nothing but the function that it rewrites.
struct FunctionPass {
    name: &'static str,
    run: fn(&mut Function),
}

const THREAD_JUMPS: FunctionPass = FunctionPass { name: "thread-jumps", run: thread_jumps::run };
const DEAD_CODE: FunctionPass = FunctionPass { name: "dead-code", run: dead_code::run };
const DIVISION: FunctionPass = FunctionPass { name: "division", run: division::run };
const FIXED_COPIES: FunctionPass = FunctionPass { name: "fixed-copies", run: fixed_copies::run };
const PROPAGATE: FunctionPass = FunctionPass { name: "propagate", run: propagate::run };
const INVERT_LOOPS: FunctionPass = FunctionPass { name: "invert-loops", run: invert_loops::run };
const LEND: FunctionPass = FunctionPass { name: "lend", run: lend::run };

/// The first three tidy the code for propagation, and the last three tidy what that leaves.
const SIMPLIFY: &[FunctionPass] = &[
    THREAD_JUMPS,
    DEAD_CODE,
    DIVISION,
    FIXED_COPIES,
    PROPAGATE,
    THREAD_JUMPS,
    DEAD_CODE,
    DIVISION,
];

/// These make code longer, so they wait until all inlining has been decided.
const FINISH: &[FunctionPass] = &[INVERT_LOOPS, THREAD_JUMPS];

/// Looks at the code as the passes change it.
pub(crate) trait Watcher {
    /// Is shown each function that `pass` may have changed. It may only number the blocks.
    fn after_pass(&mut self, pass: &'static str, module: &mut Module, position: usize);
}

pub(crate) fn optimise<'a>(module: &'a mut Module, watcher: Option<&'a mut dyn Watcher>) {
    let mut optimiser = Optimiser { module, watcher };
    optimiser.run("split-boxes", Scope::Program, split_boxes::run);
    optimiser.run("unbox", Scope::Program, unbox::run);

    // A callee comes first, so that it is as small as it gets when its callers weigh inlining it.
    let heat = call_graph::heat(optimiser.module);
    for position in call_graph::callees_first(optimiser.module) {
        optimiser.run_each(SIMPLIFY, position);
        let has_inlined = optimiser.run("inline", Scope::Function(position), |module| {
            inline::run(module, position, heat[position])
        });
        if has_inlined {
            optimiser.run_each(SIMPLIFY, position);
        }
    }

    for position in 0..optimiser.module.functions.len() {
        optimiser.run_each(FINISH, position);
    }
    optimiser.run("borrow", Scope::Program, borrow::run);
    for position in 0..optimiser.module.functions.len() {
        optimiser.run_each(&[LEND], position);
    }
}

/// What one run of a pass may change.
#[derive(Clone, Copy)]
enum Scope {
    Program,
    /// The function at this position of the module.
    Function(usize),
}

struct Optimiser<'a> {
    module: &'a mut Module,
    watcher: Option<&'a mut dyn Watcher>,
}

impl Optimiser<'_> {
    fn run_each(&mut self, passes: &[FunctionPass], position: usize) {
        for pass in passes {
            self.run(pass.name, Scope::Function(position), |module| {
                (pass.run)(&mut module.functions[position]);
            });
        }
    }

    /// Every run of every pass goes through here. The module is whole before it and after it.
    fn run<T>(
        &mut self,
        name: &'static str,
        scope: Scope,
        pass: impl FnOnce(&mut Module) -> T,
    ) -> T {
        let outcome = pass(self.module);
        let positions = match scope {
            Scope::Program => 0..self.module.functions.len(),
            Scope::Function(position) => position..position + 1,
        };
        for position in positions {
            let function = &self.module.functions[position];
            debug_assert!(has_all_exits(function), "`{name}` left a block without an exit");
            if let Some(watcher) = &mut self.watcher {
                watcher.after_pass(name, self.module, position);
            }
        }
        outcome
    }
}

fn has_all_exits(function: &Function) -> bool {
    function.blocks.iter().all(|block| block.last().is_some_and(|last| last.op.is_terminator()))
}
