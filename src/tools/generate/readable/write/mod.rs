//! Spells a program's tree in one language. Nothing is chosen here.

mod cipl;
mod expressions;
mod ifj22;
mod snupl;

pub use cipl::cipl;
pub use ifj22::ifj22;
pub use snupl::snupl;

use crate::tools::generate::page::Page;

const VALUES_IN_A_COMMENT: usize = 12;

/// Says what the program expects to read, so that it can be run without a file of input.
fn input_comment(page: &mut Page, input: &[String]) {
    for values in input.chunks(VALUES_IN_A_COMMENT) {
        page.line(format!("// Input, one value a line: {}", values.join(" ")));
    }
}
