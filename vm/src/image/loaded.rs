//! The one interface between an image and a low-level format.
//!
//! Compiled code says all that it does in typed instructions. A file of low-level code, such as
//! TAC, cannot be translated so fully, because its types are known only as it runs. Its loader
//! therefore gives the image one instruction for each statement, and leaves the statements
//! themselves with it as [`LoadedCode`]. An instruction is [`Op::Checked`](crate::ir::Op::Checked)
//! unless a typed one is known to do the same.
//!
//! Listings, graphs, the verifier and the machine ask their questions here, and never look at a
//! statement. So a new format is one folder in `formats/` that implements this trait.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::{CodeLabel, Image, TableVariable};
use crate::ir::Span;
use crate::passes::verify::Check;
use crate::runtime::{Host, State, Stop};

/// The statements and the data of a loaded file. A statement is named by its position, `pc`.
pub(crate) trait LoadedCode: Any + Debug + Send + Sync + RefUnwindSafe {
    /// How many statements there are. The end of each loaded text counts as one.
    fn statement_count(&self) -> usize;

    /// Whether the statement is the end of a text, which nobody wrote.
    fn is_end(&self, pc: usize) -> bool;

    /// The statement as it would be written.
    fn text(&self, pc: usize) -> String;

    fn mnemonic(&self, pc: usize) -> &'static str;

    fn exits(&self, pc: usize) -> Exits;

    fn stores(&self, pc: usize) -> Stores;

    /// What the statement has just stored, if it stores anything.
    fn describe_stored(&self, pc: usize, state: &State) -> Option<String>;

    /// In the order of their positions.
    fn labels(&self) -> &[CodeLabel];

    /// The line that defines a label.
    fn label_line(&self, label: &CodeLabel) -> String;

    /// The label that a call goes to, unless that is computed as it runs.
    fn called_label(&self, pc: usize) -> Option<&CodeLabel>;

    /// Whether a run starts at this label.
    fn is_start_label(&self, label: &CodeLabel) -> bool;

    /// What to call code that has no name, as no label leads into it.
    fn unnamed_code_title(&self) -> &'static str;

    /// Where the parameters of a caller begin on the stack, given its callee's frame.
    fn caller_stack_start(&self, state: &State, callee_base: usize) -> usize;

    /// In the order of their addresses. Their cells are the machine's globals.
    fn table(&self) -> &[TableVariable];

    /// Makes room for the data that `state` does not have yet.
    fn reserve_data(&self, state: &mut State) -> Result<(), DataTooLarge>;

    /// Adds the data that [`Self::reserve_data`] made room for.
    fn adopt_data(&self, state: &mut State);

    /// Proves of a checked statement what [`bounds`](super::verify::bounds) promises. The fast
    /// tiers rely on this for their safety.
    fn check_bounds(&self, image: &Image, pc: usize) -> Check;

    /// Whether this is `earlier`, in the same format, with only statements and data added.
    fn continues(&self, earlier: &dyn LoadedCode) -> bool;

    /// Executes the statement at `state.pc`, and moves on.
    fn execute(&self, image: &Image, state: &mut State, host: &mut dyn Host) -> Result<(), Stop>;

    /// Does what the format does when a program ends.
    fn finish(&self, state: &State, host: &mut dyn Host) -> Result<(), Stop>;
}

/// Where control can go from an instruction. A target that is computed as it runs is left out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exits {
    /// Where it can jump, in the same frame.
    pub jump: Option<usize>,
    /// What it calls.
    pub call: Option<usize>,
    pub next: Next,
}

/// Whether the next instruction can follow one without a jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    Never,
    Directly,
    AfterCall,
}

impl Exits {
    pub fn falls_through(self) -> bool {
        self.next != Next::Never
    }
}

/// What a statement leaves in [`State::last_stored`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stores {
    Nothing,
    Value,
    /// The address of a heap block that it allocated.
    NewBlock,
}

/// The data of loaded code does not fit in memory.
pub(crate) struct DataTooLarge {
    pub largest_variable: Span,
}

impl Image {
    /// Whether this is low-level code that was loaded from a file, and not compiled.
    pub fn is_loaded(&self) -> bool {
        self.loaded.is_some()
    }

    pub(crate) fn loaded(&self) -> Option<&dyn LoadedCode> {
        self.loaded.as_deref()
    }

    /// The loaded code, if it is of the format `Code`.
    pub(crate) fn loaded_as<Code: LoadedCode>(&self) -> Option<&Code> {
        let loaded: &dyn Any = self.loaded()?;
        loaded.downcast_ref()
    }

    /// Takes the loaded code out, for its loader to add to it. Code of another format is dropped.
    pub(crate) fn take_loaded<Code: LoadedCode + Clone>(&mut self) -> Option<Code> {
        let loaded: Arc<dyn Any + Send + Sync> = self.loaded.take()?;
        let code = loaded.downcast::<Code>().ok()?;
        Some(Arc::unwrap_or_clone(code))
    }

    pub(crate) fn set_loaded(&mut self, code: impl LoadedCode) {
        self.loaded = Some(Arc::new(code));
    }
}
