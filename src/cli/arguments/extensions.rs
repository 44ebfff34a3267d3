//! The value of `--ext`.

use clap::ValueEnum;
use clap::builder::PossibleValue;
use tacvm::Extension;

/// One extension, or all of them.
#[derive(Clone, Copy)]
pub enum ExtensionChoice {
    One(Extension),
    All,
}

impl ExtensionChoice {
    pub fn extensions(&self) -> &[Extension] {
        match self {
            Self::One(extension) => std::slice::from_ref(extension),
            Self::All => Extension::ALL,
        }
    }
}

impl ValueEnum for ExtensionChoice {
    fn value_variants<'a>() -> &'a [Self] {
        &[
            Self::One(Extension::Funexp),
            Self::One(Extension::Operators),
            Self::One(Extension::Cycles),
            Self::One(Extension::Global),
            Self::One(Extension::Boolthen),
            Self::One(Extension::Strnum),
            Self::All,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::One(extension) => extension.name(),
            Self::All => "all",
        }))
    }
}
