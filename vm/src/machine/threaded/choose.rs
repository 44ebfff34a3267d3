//! The way from what is known of an instruction at run time to a handler compiled for it.
//!
//! A type parameter must be chosen when tacvm is compiled, but an operand's kind is known only
//! when a program is loaded. So every combination is compiled, and a `match` picks among them.

/// Expands to the handler of an action, given how to choose each of its type parameters.
///
/// `choose!(D = target(dest), A = source(a) => Negate<i32, D, A>)` is a `match` on the kinds of
/// `dest` and `a` with one instance of `handler` in each arm. The choosers are:
///
/// | Chooser | Picks |
/// | --- | --- |
/// | `target`, `source` | the kind of a typed instruction's destination or operand |
/// | `store`, `fetch` | the same for a checked statement |
/// | `word` | the Rust type that holds values of a type |
/// | `relation` | one of the four relations that have handlers |
/// | `one_of(value; pattern => Type, …)` | the type of the first pattern that matches |
macro_rules! choose {
    // Nothing is left to choose.
    (=> $action:ty) => { handler::<$action> as Handler };
    // Each of these choosers is short for a `one_of`.
    ($T:ident = target($operand:expr) $($rest:tt)*) => {
        choose!($T = one_of($operand.kind; Kind::Global => Global, _ => Local) $($rest)*)
    };
    ($T:ident = source($operand:expr) $($rest:tt)*) => {
        choose!($T = one_of($operand.kind;
            Kind::Local => Local, Kind::Global => Global, Kind::Constant => Constant, Kind::Previous => Previous
        ) $($rest)*)
    };
    ($T:ident = store($operand:expr) $($rest:tt)*) => {
        choose!($T = one_of($operand.kind; Kind::Global => Global, Kind::Parameter => Parameter, _ => Local) $($rest)*)
    };
    ($T:ident = fetch($operand:expr) $($rest:tt)*) => {
        choose!($T = one_of($operand.kind;
            Kind::Local => Local, Kind::Global => Global, Kind::Constant => Constant, Kind::Parameter => Parameter
        ) $($rest)*)
    };
    ($T:ident = word($ty:expr) $($rest:tt)*) => {
        choose!($T = one_of(lane($ty); Lane::Float => f32, Lane::Double => f64, Lane::Cell => Cell) $($rest)*)
    };
    ($T:ident = relation($relation:expr) $($rest:tt)*) => {
        choose!($T = one_of($relation;
            Relation::Eq => relation::Eq, Relation::Ne => relation::Ne, Relation::Lt => relation::Lt, _ => relation::Le
        ) $($rest)*)
    };
    // A `one_of` makes its own choice, and leaves the rest to be made in each of its arms.
    ($T:ident = one_of($value:expr; $($arms:tt)*) $(, $($rest:tt)*)?) => {
        choose!(@match $T, $value, { $($($rest)*)? }, $($arms)*)
    };
    ($T:ident = one_of($value:expr; $($arms:tt)*) => $action:ty) => {
        choose!(@match $T, $value, { => $action }, $($arms)*)
    };
    (@match $T:ident, $value:expr, $rest:tt, $($pattern:pat => $choice:ty),*) => {
        match $value {
            $($pattern => {
                type $T = $choice;
                choose! $rest
            })*
        }
    };
}

pub(super) use choose;
