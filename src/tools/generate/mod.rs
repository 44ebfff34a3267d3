//! Makes up a valid program from a seed, to test a compiler or a tier of the machine with.
//!
//! Every language's program has the same plan: some functions, then a main part that calls each
//! of them, runs a loop or two, and prints its variables. Values are folded into a checksum on the
//! way, so that a wrong one shows in the output. Three rules make every program end:
//!
//! - No statement assigns to the counter of a loop or to the depth of a recursion.
//! - Lists and texts are cut back when they grow.
//! - A loop or a call is written only if the [`budget`] has room for it.
//!
//! The generators only write text, and know nothing of the compiler that they test. A seed is a
//! name for its program, so a new construct must come behind an option that is off by default.
//!
//! These programs are made to strain a machine. Those of [`readable`] are made for people.

mod budget;
mod cipl;
mod dice;
mod ifj22;
mod names;
mod page;
mod plan;
mod readable;
mod snupl;
mod tac;

pub use readable::Recipe;

use crate::languages::Language;

/// What kind of program to generate. Start from [`Generation::default`] and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generation {
    /// How many functions to make up. The default is 4.
    pub size: u8,
    /// Runs loops for thousands of rounds, and recurses thousands of calls deep. The program then
    /// takes from some hundred thousand to a few million instructions.
    pub hot_loops: bool,
    /// Ends the program with a fault, late in its last loop. The fault may be that of a recursion
    /// without end.
    pub late_fault: bool,
}

impl Default for Generation {
    fn default() -> Self {
        Self { size: 4, hot_loops: false, late_fault: false }
    }
}

/// A generated program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    pub text: String,
    /// What the program expects to read.
    pub input: String,
}

/// Makes up a valid program that ends; `None` if `language` has no generator. C-IPL, SnuPL/1,
/// IFJ22 and TAC have one.
///
/// The same arguments give the same program in every release and on every platform.
///
/// ```
/// use tacvm::{Ending, Generation, Language, Limits, Options, Program, Source};
///
/// let generated = tacvm::generate(Language::Cipl, 7, &Generation::default()).unwrap();
/// let source = Source::new("seed-7.c", &generated.text, Language::Cipl);
/// let program = Program::compile(source, Options::default())?;
/// let run = program.run(generated.input.as_bytes(), &Limits::default());
/// assert_eq!(run.outcome.ending(), Ending::Finished);
/// # Ok::<(), tacvm::Report>(())
/// ```
pub fn generate(language: Language, seed: u64, generation: &Generation) -> Option<Generated> {
    let mut dice = dice::Dice::new(seed);
    let plan = plan::Plan::new(generation, &mut dice);
    match language {
        Language::Cipl => Some(cipl::generate(plan, dice)),
        Language::Snupl => Some(snupl::generate(plan, dice)),
        Language::Ifj22 => Some(ifj22::generate(plan, dice)),
        Language::Tac => Some(tac::generate(plan, dice)),
        Language::Porygon | Language::Snupl2 | Language::Fortrs | Language::Ifjcode => None,
    }
}
