//! Finds the code that is worth compiling.
//!
//! The interpreter keeps no counts. It pauses every few thousand instructions anyway, and the time
//! since the last pause is put down to wherever it then stands. A loop or a function is *hot* once
//! it has been charged about as much as compiling it would cost. So compiling never takes much
//! longer than interpreting the same code already has, and a short program is never compiled at all.
//!
//! Time is measured in interpreted instructions, so that a run is the same on every computer.

use rustc_hash::FxHashMap;

use super::plan::{Graph, Loops};
use super::{LARGEST_UNIT, Start};
use crate::image::Image;
use crate::ir::FunctionId;
use crate::runtime::State;

/// What compiling costs, for a unit and for each of its instructions.
const COST_OF_A_UNIT: u64 = 250_000;
const COST_OF_AN_INSTRUCTION: u64 = 25_000;
/// Up to this size, compiling takes a millisecond or so, and a wrong bet costs little. So such code
/// is compiled sooner, and an outer loop or a function in preference to the loops inside it.
const SMALL_UNIT: usize = 128;
const HASTE_FOR_SMALL_UNITS: u64 = 4;
/// What finding the loops of a routine costs, for each of its instructions.
const COST_OF_A_NODE: u64 = 200;
/// Finding the loops of a longer routine could outlast a time limit.
const LONGEST_ROUTINE: usize = 500_000;

pub(super) fn cost_of_compiling(instructions: usize) -> u64 {
    COST_OF_A_UNIT + COST_OF_AN_INSTRUCTION * instructions as u64
}

#[derive(Default)]
pub(super) struct Heat {
    routines: FxHashMap<FunctionId, RoutineHeat>,
    charged: FxHashMap<Start, u64>,
}

#[derive(Default)]
struct RoutineHeat {
    charged: u64,
    /// Found once the routine has been charged enough to pay for that.
    shape: Option<Shape>,
}

struct Shape {
    graph: Graph,
    loops: Loops,
}

/// Code that could be compiled as one unit.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub start: Start,
    pub size: usize,
}

/// A position in one of the calls in progress.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub pc: usize,
    /// Where that call's frame begins.
    pub base: usize,
}

impl Spot {
    pub fn caller(self, state: &State) -> Option<Self> {
        let link = state.link_below(self.base)?;
        Some(Self { pc: link.call_pc(), base: self.base - link.window as usize })
    }
}

impl Heat {
    /// Charges a candidate, and says whether it is hot.
    pub fn charge(&mut self, candidate: Candidate, time: u64) -> bool {
        let charged = self.charged.entry(candidate.start).or_default();
        *charged = charged.saturating_add(time);
        let haste = if candidate.size <= SMALL_UNIT { HASTE_FOR_SMALL_UNITS } else { 1 };
        *charged >= cost_of_compiling(candidate.size) / haste
    }

    /// What could be compiled to speed up a place, the best first: the loops around it, and its
    /// function. `time` is charged to its routine.
    ///
    /// A unit is compiled only when the run next arrives at its start. So choosing a function that
    /// is never called again costs nothing, and the loop inside it gets its turn.
    pub fn candidates(
        &mut self,
        image: &Image,
        state: &State,
        spot: Spot,
        time: u64,
    ) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        let id = image.routine_at(spot.pc);
        let length = image.routine(id).code.len();
        let routine = self.routines.entry(id).or_default();
        routine.charged = routine.charged.saturating_add(time);
        if routine.charged < COST_OF_A_NODE * length as u64 || length > LONGEST_ROUTINE {
            return candidates;
        }
        if routine.shape.is_none() {
            routine.shape = Shape::of(image, id);
        }

        if let Some(Shape { graph, loops }) = &routine.shape
            && let Some(node) = graph.node_at(spot.pc)
        {
            for id in loops.around(node) {
                let header = graph.nodes[loops.all[id].header].pc;
                candidates.push(Candidate { start: Start::Loop(header), size: loops.all[id].size });
            }
        }
        // A TAC routine can be called at several labels, so the caller says which function this is.
        if let Some(link) = state.link_below(spot.base)
            && let Some(entry) = image.exits(link.call_pc()).call
        {
            candidates.push(Candidate::function(image, entry));
        }
        let small = candidates.partition_point(|candidate| candidate.size <= SMALL_UNIT);
        candidates[..small].reverse();
        candidates
    }

    /// Whether `pc` is in the loop that begins at `header`, which was a candidate.
    pub fn is_in_loop(&self, image: &Image, header: usize, pc: usize) -> bool {
        let routine = &self.routines[&image.routine_at(header)];
        let Some(Shape { graph, loops }) = &routine.shape else {
            return false;
        };
        let (Some(header), Some(node)) = (graph.node_at(header), graph.node_at(pc)) else {
            return false;
        };
        loops.around(header).next().is_some_and(|id| loops.holds(id, node))
    }
}

impl Candidate {
    /// Its size is a guess, since a TAC routine may hold several functions.
    pub fn function(image: &Image, entry: usize) -> Self {
        let size = image.owner(entry).code.len().min(LARGEST_UNIT);
        Self { start: Start::Function(entry), size }
    }
}

impl Shape {
    fn of(image: &Image, id: FunctionId) -> Option<Self> {
        /// About how much memory the graph takes for each instruction.
        const NODE_BYTES: usize = 300;
        let code = image.routine(id).code.clone();
        if !crate::runtime::memory::system_has_room_for(code.len() * NODE_BYTES) {
            return None;
        }
        let is_inside = |pc: usize| image.routine_at(pc) == id;
        let graph = Graph::explore(image, code, &is_inside, LONGEST_ROUTINE)?;
        let loops = Loops::of(&graph);
        Some(Self { graph, loops })
    }
}
