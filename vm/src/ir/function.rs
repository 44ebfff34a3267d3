//! A function: its registers, and its blocks with the edges between them.

use smallvec::SmallVec;

use super::{Instr, Label, Reg, Signature, Type};

/// A function, as [`Builder`](super::Builder) makes it.
#[derive(Clone, Debug, Default)]
pub struct Function {
    pub(crate) kind: FunctionKind,
    /// The parameters are the first registers.
    pub(crate) parameters: usize,
    pub(crate) result: Option<Type>,
    pub(crate) registers: Vec<Register>,
    /// Execution starts in the first block, and nothing jumps to it.
    pub(crate) blocks: Vec<Block>,
    /// Whether a call of this function can lead to recursion.
    pub(crate) may_recurse: bool,
    /// The number by which a listing knows each block, however it moves. A new block has none
    /// yet, and unless the passes are being watched, this is empty.
    pub(crate) block_numbers: Vec<Option<u32>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum FunctionKind {
    /// Where a run starts. It has no caller, ends in a halt and stays out of call traces.
    #[default]
    EntryPoint,
    /// A function that others call.
    Named(String),
}

/// Instructions, of which the last and no other is a terminator.
pub(crate) type Block = Vec<Instr>;

impl Function {
    pub(crate) fn is_entry_point(&self) -> bool {
        self.kind == FunctionKind::EntryPoint
    }

    /// The name to show for it. An entry point shows none.
    pub(crate) fn name(&self) -> &str {
        match &self.kind {
            FunctionKind::EntryPoint => "",
            FunctionKind::Named(name) => name,
        }
    }

    pub(crate) fn signature(&self) -> Signature {
        let parameters = &self.registers[..self.parameters];
        let args = parameters.iter().map(|parameter| parameter.ty).collect();
        Signature { args, result: self.result }
    }

    /// Whether any of its registers holds a reference.
    pub(crate) fn has_references(&self) -> bool {
        self.registers.iter().any(|register| register.ty.is_reference())
    }

    pub(crate) fn add_register(&mut self, ty: Type) -> Reg {
        self.registers.push(Register { ty, name: None, borrowed: false });
        Reg(self.registers.len() as u32 - 1)
    }

    pub(crate) fn add_block(&mut self, block: Block) -> Label {
        self.blocks.push(block);
        Label(self.blocks.len() as u32 - 1)
    }

    pub(crate) fn instrs(&self) -> impl Iterator<Item = &Instr> {
        self.blocks.iter().flatten()
    }

    pub(crate) fn instr_count(&self) -> usize {
        self.blocks.iter().map(Vec::len).sum()
    }

    /// The terminator of a block.
    pub(crate) fn exit(&self, block: usize) -> &Instr {
        self.blocks[block].last().expect("a block has an exit")
    }

    pub(crate) fn exit_mut(&mut self, block: usize) -> &mut Instr {
        self.blocks[block].last_mut().expect("a block has an exit")
    }

    /// The blocks that control can go to from `block`.
    pub(crate) fn successors(&self, block: usize) -> SmallVec<[Label; 2]> {
        self.blocks[block].last().map(|exit| exit.op.targets()).unwrap_or_default()
    }

    /// For each block, the blocks that control can come from, once for each edge.
    pub(crate) fn predecessors(&self) -> Vec<SmallVec<[Label; 2]>> {
        let mut predecessors = Vec::new();
        predecessors.resize_with(self.blocks.len(), SmallVec::new);
        for block in 0..self.blocks.len() {
            for successor in self.successors(block) {
                predecessors[successor.index()].push(Label(block as u32));
            }
        }
        predecessors
    }

    /// Keeps only the blocks in `layout`, in that order.
    pub(crate) fn reorder_blocks(&mut self, layout: &[Label]) {
        // A jump to a block that is left out gets a label that the verifier rejects.
        const MISSING: Label = Label(u32::MAX);
        let mut renamed = vec![MISSING; self.blocks.len()];
        let mut blocks = Vec::with_capacity(layout.len());
        for label in layout {
            renamed[label.index()] = Label(blocks.len() as u32);
            blocks.push(std::mem::take(&mut self.blocks[label.index()]));
        }
        for block in &mut blocks {
            if let Some(exit) = block.last_mut() {
                exit.op.retarget(|label| renamed[label.index()]);
            }
        }
        if !self.block_numbers.is_empty() {
            self.block_numbers.resize(self.blocks.len(), None);
            let numbers = layout.iter().map(|label| self.block_numbers[label.index()]);
            self.block_numbers = numbers.collect();
        }
        self.blocks = blocks;
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Register {
    pub ty: Type,
    /// The source variable that it holds, if any.
    pub name: Option<Box<str>>,
    /// Holds references that a caller keeps alive, so they are not counted.
    pub borrowed: bool,
}
