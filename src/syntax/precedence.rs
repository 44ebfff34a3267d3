//! Groups a flat run of operands and operators into a tree, by the shunting-yard algorithm.
//!
//! An operator waits on a stack until one that binds less tightly comes, or the run ends. Then it
//! takes its operands as children, and becomes an operand itself.
//!
//! ```text
//! before: 1 + 2 * 3 - 4        after: (- (+ 1 (* 2 3)) 4)
//! ```

use super::{Grammar, MISSING, Role, SyntaxTree};

/// A node that has ended, and has no parent yet.
#[derive(Clone, Copy)]
pub(super) struct Finished {
    pub node: u32,
    pub role: Role,
}

/// An operator whose last operand is not complete yet.
struct Waiting {
    node: u32,
    power: u8,
    operand_count: usize,
}

/// The two stacks. They serve one expression after another, which saves two allocations for each.
#[derive(Default)]
pub(super) struct Grouper {
    operands: Vec<u32>,
    waiting: Vec<Waiting>,
}

impl Grouper {
    /// Gives each operator its operands, and returns the root.
    pub fn group<G: Grammar>(&mut self, tree: &mut SyntaxTree<G>, run: &[Finished]) -> u32 {
        if let [only] = run {
            return only.node;
        }
        let Self { operands, waiting } = self;
        operands.clear();
        for &Finished { node, role } in run {
            match role {
                Role::Prefix(power) => waiting.push(Waiting { node, power, operand_count: 1 }),
                Role::Left(power) | Role::Right(power) => {
                    while let Some(earlier) = waiting.pop_if(|earlier| earlier.binds_before(role)) {
                        apply(tree, earlier, operands);
                    }
                    waiting.push(Waiting { node, power, operand_count: 2 });
                }
                _ => operands.push(node),
            }
        }
        while let Some(operator) = waiting.pop() {
            apply(tree, operator, operands);
        }
        operands.pop().unwrap_or(MISSING)
    }
}

impl Waiting {
    /// Whether the operand between this operator and a later one belongs to this.
    fn binds_before(&self, later: Role) -> bool {
        match later {
            Role::Left(power) => self.power >= power,
            Role::Right(power) => self.power > power,
            _ => false,
        }
    }
}

/// Replaces the latest operands with their operator, whose span grows to cover them.
fn apply<G: Grammar>(tree: &mut SyntaxTree<G>, operator: Waiting, operands: &mut Vec<u32>) {
    for _ in 0..operator.operand_count {
        let Some(operand) = operands.pop() else { break };
        tree.prepend_child(operator.node, operand);
        let child = *tree.data_mut(operand);
        let parent = tree.data_mut(operator.node);
        parent.span = parent.span.to(child.span);
        parent.written_end = parent.written_end.max(child.written_end);
    }
    operands.push(operator.node);
}
