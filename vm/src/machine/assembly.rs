//! The machine code that the native tier makes, for people to read.

use crate::image::Image;
use crate::image::verify;

/// The machine code of one function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembly {
    pub name: String,
    /// Empty if the function is too large to be compiled whole.
    pub lines: Vec<AssemblyLine>,
}

/// One machine instruction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AssemblyLine {
    /// From the start of its function, in bytes.
    pub offset: usize,
    pub text: String,
    /// The position of the instruction of the image that it was made for.
    pub pc: Option<usize>,
    /// Whether it runs only for a fault, a limit or another rare case. Such lines come last.
    pub is_rare: bool,
    /// Whether it counts down to the next look at the time limit. Then it has no `pc`.
    pub takes_fuel: bool,
}

impl Image {
    /// The machine code of each function, and of the code that starts at `entry`. It is `None`
    /// where there is no native tier, for IFJcode, and for an image that no machine would take.
    pub fn assembly(&self, entry: usize) -> Option<Vec<Assembly>> {
        if self.ifjcode().is_some() || entry >= self.code.len() || verify::bounds(self, 0).is_err()
        {
            return None;
        }
        #[cfg(native_tier)]
        return super::native::listing::assemble(self, entry);
        #[cfg(not(native_tier))]
        None
    }
}
