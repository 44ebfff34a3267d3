//! The way from what is known of an instruction at run time to a handler compiled for it.

/// Expands to the handler of an action, given how to choose each of its type parameters.
///
/// `choose!(D = target(dest), A = source(a) => Negate<i32, D, A>)` is a `match` on the kinds of
/// `dest` and `a` with one instance of `handler` in each arm.
macro_rules! choose {
    (=> $action:ty) => { handler::<$action> as Handler };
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
