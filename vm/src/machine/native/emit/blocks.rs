//! Blocks, jumps and guards.
//!
//! Cranelift wants to be told when all the jumps to a block have been written, which it calls
//! *sealing* the block. Only then can it tell which value a variable has there.

use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use crate::machine::native::context::Reason;

impl Emitter<'_> {
    /// A block that runs as rarely as the present one.
    pub(super) fn new_block(&mut self) -> Block {
        if self.is_rare { self.rare_block() } else { self.code.create_block() }
    }

    /// A block that Cranelift will lay out after all the others.
    pub(super) fn rare_block(&mut self) -> Block {
        let block = self.code.create_block();
        self.code.set_cold_block(block);
        block
    }

    pub(super) fn switch_to(&mut self, block: Block) {
        self.code.switch_to_block(block);
        self.is_rare = self.code.func.layout.is_cold(block);
        self.stand_at(self.pc);
    }

    /// Goes on in a block to which all the jumps have been written.
    pub(super) fn continue_in(&mut self, block: Block) {
        self.code.seal_block(block);
        self.switch_to(block);
    }

    pub(super) fn jump(&mut self, block: Block) {
        self.code.ins().jump(block, &[]);
    }

    /// Ends the present block with the last of the jumps to `block`, and goes on there.
    pub(super) fn join(&mut self, block: Block) {
        self.jump(block);
        self.continue_in(block);
    }

    /// Goes on if the condition holds.
    pub(super) fn guard(&mut self, condition: Value, otherwise: Block) {
        let next = self.new_block();
        self.code.ins().brif(condition, next, &[], otherwise, &[]);
        self.continue_in(next);
    }

    pub(super) fn jump_to(&mut self, pc: usize) {
        let block = self.block_at(pc);
        self.jump(block);
    }

    pub(super) fn branch(&mut self, condition: Value, then: usize, otherwise: usize) {
        let then = self.block_at(then);
        let otherwise = self.block_at(otherwise);
        self.code.ins().brif(condition, then, &[], otherwise, &[]);
    }

    /// The block that begins at a position. Past the end of the unit, it is one that leaves.
    pub(super) fn block_at(&mut self, pc: usize) -> Block {
        if let Some(&block) = self.activation().blocks.get(&pc) {
            return block;
        }
        let block = if self.activation().plan.covers(pc) {
            self.code.create_block()
        } else if let Some(block) = self.activation().beyond_plan {
            block
        } else {
            self.exit_at(pc, Reason::Done)
        };
        self.activations[self.running].blocks.insert(pc, block);
        block
    }
}
