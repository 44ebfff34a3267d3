//! A module: the functions, globals and constant texts that are linked in one go.

use rustc_hash::FxHashMap;

use super::{Cell, Failure, Function, FunctionId, GlobalId, InlinedCall, Type, text};

/// How many instructions a module may have. It keeps the compiler within a few gigabytes.
pub const MAX_INSTRUCTIONS: usize = 8_000_000;

/// Code and data to add to an [`Image`](crate::Image). Its ids continue those of the image.
#[derive(Clone, Debug, Default)]
pub struct Module {
    /// The first id of each kind that belongs to this module.
    pub(crate) first: Counts,
    pub(crate) globals: Vec<Global>,
    pub(crate) functions: Vec<Function>,
    pub(crate) literals: Vec<Box<[u8]>>,
    pub(crate) inlined: Vec<InlinedCall>,
    instructions: usize,
    /// So that equal texts are equal constants.
    texts: FxHashMap<Box<[u8]>, Cell>,
}

/// How many of each thing an image holds, which is also the next free id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub globals: usize,
    pub functions: usize,
    pub literals: usize,
    pub inlined: usize,
}

impl Module {
    /// Adds a global that starts as zero, or empty.
    pub fn add_global(&mut self, name: &str, ty: Type) -> GlobalId {
        self.globals.push(Global { name: name.to_owned(), ty });
        GlobalId((self.first.globals + self.globals.len() - 1) as u32)
    }

    /// Reserves an id, so that calls can be built before the function is.
    pub fn declare_function(&mut self) -> FunctionId {
        self.functions.push(Function::default());
        FunctionId((self.first.functions + self.functions.len() - 1) as u32)
    }

    /// Gives the body of a function that this module declared.
    pub fn define_function(&mut self, id: FunctionId, function: Function) {
        self.instructions += function.instrs().count();
        if !self.is_too_large() {
            self.functions[id.index() - self.first.functions] = function;
        }
    }

    /// Whether it was given more than [`MAX_INSTRUCTIONS`]. Then it is incomplete, and
    /// cannot be linked.
    pub fn is_too_large(&self) -> bool {
        self.instructions > MAX_INSTRUCTIONS
    }

    /// A constant of type [`Type::Text`].
    pub fn add_text(&mut self, bytes: &[u8]) -> Cell {
        if let Some(short) = text::short_text(bytes) {
            return short;
        }
        if let Some(&known) = self.texts.get(bytes) {
            return known;
        }
        let handle = text::literal_text(self.first.literals + self.literals.len());
        self.literals.push(bytes.into());
        self.texts.insert(bytes.into(), handle);
        handle
    }

    /// A fault for [`Require`](super::Op::Require) and [`Fail`](super::Op::Fail).
    /// In the message, `{0}` and `{1}` stand for their operands.
    pub fn add_failure(&mut self, message: &str, status: Option<u8>) -> Failure {
        Failure { message: self.add_text(message.as_bytes()).low(), status }
    }

    /// The position in `functions` of a function that belongs to this module.
    pub(crate) fn position(&self, id: FunctionId) -> Option<usize> {
        id.index().checked_sub(self.first.functions)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Global {
    pub name: String,
    pub ty: Type,
}
