//! How each language writes an assignment and a test for equality.

use crate::languages::Language;

pub(super) struct Signs {
    pub assignment: &'static str,
    pub equality: &'static str,
}

impl Signs {
    pub fn of(language: Language) -> Self {
        match language {
            Language::Snupl | Language::Snupl2 | Language::Fortrs => {
                Self { assignment: ":=", equality: "=" }
            }
            Language::Ifj22 => Self { assignment: "=", equality: "===" },
            Language::Cipl | Language::Porygon | Language::Tac | Language::Ifjcode => {
                Self { assignment: "=", equality: "==" }
            }
        }
    }
}
