//! When a machine compiles to machine code.

/// When to use the native tier. Where there is none, every choice means [`Jit::Never`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// For code that has run long enough to pay for compiling it.
    #[default]
    Auto,
    /// For each function, before it first runs. This is for tests, and is usually slower.
    Always,
    Never,
}
