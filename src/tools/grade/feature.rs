//! The parts of a language that a compiler can get right or wrong, one by one.

/// A part of a language. The variants are in the order in which students usually build them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Feature {
    /// Writing constants and texts
    Output,
    /// Comments, layout, and the forms of constants
    Tokens,
    /// Operators on ints, and their precedence
    Arithmetic,
    /// Declarations and assignments
    Variables,
    /// Comparisons, `if` and `else`
    Conditions,
    /// And, or, not
    Logic,
    /// Loops
    Loops,
    /// Floats, and conversions between numbers
    Floats,
    /// Characters and strings as values
    Strings,
    /// Null, and the types that allow it
    Null,
    /// Reading input
    Input,
    /// Calls, parameters and results
    Functions,
    /// Blocks, globals, and names that hide others
    Scopes,
    /// Functions that call themselves
    Recursion,
    /// The functions that come with the language
    Builtins,
    /// Arrays and tables
    Arrays,
    /// Building lists and taking them apart
    Lists,
    /// Map and filter
    MapFilter,
    /// Programs to reject for a lexical or syntax error
    SyntaxErrors,
    /// Programs to reject for a missing or repeated declaration
    NameErrors,
    /// Programs to reject for their types or their counts of arguments
    TypeErrors,
    /// Programs that must end with an error as they run
    RuntimeErrors,
}

impl Feature {
    /// Its name in a report and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Output => "output",
            Self::Tokens => "tokens",
            Self::Arithmetic => "arithmetic",
            Self::Variables => "variables",
            Self::Conditions => "conditions",
            Self::Logic => "logic",
            Self::Loops => "loops",
            Self::Floats => "floats",
            Self::Strings => "strings",
            Self::Null => "null",
            Self::Input => "input",
            Self::Functions => "functions",
            Self::Scopes => "scopes",
            Self::Recursion => "recursion",
            Self::Builtins => "builtins",
            Self::Arrays => "arrays",
            Self::Lists => "lists",
            Self::MapFilter => "map-filter",
            Self::SyntaxErrors => "syntax-errors",
            Self::NameErrors => "name-errors",
            Self::TypeErrors => "type-errors",
            Self::RuntimeErrors => "runtime-errors",
        }
    }
}
