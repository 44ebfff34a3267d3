//! The numbers by which code refers to things. Each kind has its own type, so none can be mixed up.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A register of a function; after linking, a slot of its frame.
    Reg,
    /// A block of a function; after linking, the position of an instruction.
    Label,
    /// A global of an image.
    GlobalId,
    /// A function of an image.
    FunctionId,
    /// A call that inlining removed.
    InlineId,
}
