//! Values that are the same in every round of a loop, and so can be computed before it.
//!
//! ```text
//! loop:  $1 = sub.int i, 1
//!        $2 = element t, $1       $2 is t[i - 1] in every round
//!        $3 = element $2, j
//!        j = add.int j, 1
//! ```

use super::Plan;
use crate::image::Image;
use crate::ir::{Arithmetic, Op, Operand, Place, Type};

/// How far back the instruction that set an operand is looked for.
const LONGEST_SEARCH: usize = 32;
/// How deeply an invariant may nest.
const DEEPEST: usize = 6;

/// How to compute a value before its loop.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Invariant {
    /// A constant, or something that the loop does not write.
    Operand(Operand),
    /// On ints, and with no fault.
    Arithmetic { op: Arithmetic, left: Box<Self>, right: Box<Self> },
    /// An array in an array. Whoever uses this must know that the loop replaces no row.
    Row { array: Box<Self>, index: Box<Self> },
}

/// A search within one loop.
struct Search<'a> {
    image: &'a Image,
    plan: &'a Plan,
    id: usize,
}

impl Plan {
    /// The first operand of the instruction at `pc`, if it is invariant in the innermost loop.
    pub fn invariant_operand(&self, image: &Image, pc: usize) -> Option<Invariant> {
        let node = self.node(pc);
        let search = Search { image, plan: self, id: self.loops.around(node).next()? };
        search.operand(node, 0, DEEPEST)
    }

    /// Likewise, the instruction's result.
    pub fn invariant_result(&self, image: &Image, pc: usize) -> Option<Invariant> {
        let node = self.node(pc);
        let search = Search { image, plan: self, id: self.loops.around(node).next()? };
        search.result(node, DEEPEST)
    }
}

impl Search<'_> {
    fn operand(&self, node: usize, position: usize, depth_left: usize) -> Option<Invariant> {
        let operand = self.image.code[self.plan.graph.nodes[node].pc].args[position];
        let place = match operand {
            Operand::Const(_) => return Some(Invariant::Operand(operand)),
            Operand::Reg(slot) => Place::Reg(slot),
            Operand::Global(global) => Place::Global(global),
        };
        if !self.plan.changing[self.id].contains(&place) {
            return Some(Invariant::Operand(operand));
        }
        self.result(self.last_writer(node, place)?, depth_left.checked_sub(1)?)
    }

    fn result(&self, node: usize, depth_left: usize) -> Option<Invariant> {
        let instr = &self.image.code[self.plan.graph.nodes[node].pc];
        let operand = |position| self.operand(node, position, depth_left).map(Box::new);
        match (instr.op, instr.ty) {
            (Op::Move, _) => self.operand(node, 0, depth_left),
            (
                Op::Arithmetic(op @ (Arithmetic::Add | Arithmetic::Sub | Arithmetic::Mul)),
                Type::Int,
            ) => Some(Invariant::Arithmetic { op, left: operand(0)?, right: operand(1)? }),
            (Op::Element, Type::Array) => {
                Some(Invariant::Row { array: operand(0)?, index: operand(1)? })
            }
            _ => None,
        }
    }

    /// The instruction that wrote a place last, if only one way leads from it to `node`.
    fn last_writer(&self, mut node: usize, place: Place) -> Option<usize> {
        for _ in 0..LONGEST_SEARCH {
            let [only] = self.plan.graph.nodes[node].predecessors[..] else {
                return None;
            };
            if node == self.plan.loops.all[self.id].header {
                return None;
            }
            if self.plan.touched[only].writes == Some(place) {
                return Some(only);
            }
            node = only;
        }
        None
    }
}
