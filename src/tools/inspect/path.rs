//! Reads what the user wants to see, and resolves the names in it. It fetches no value, so a
//! watch can read its path once and evaluate it after every instruction.

use tacvm_vm::{Frame, ifjcode};

use super::Inspector;
use super::tac::Operand;
use crate::text::diagnostic::{nearest, quote};
use crate::tree::{SymbolId, SymbolKind, Symbols};

/// `path = atom { "[" atom "]" }`
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(super) root: Atom,
    pub(super) subscripts: Vec<Atom>,
}

/// A number or a name.
#[derive(Clone, Debug)]
pub(super) enum Atom {
    Int(i32),
    Variable(SymbolId),
    Tac(Operand),
    Ifjcode(ifjcode::Variable),
}

impl Path {
    /// Whether any part of it belongs to a call, and so ends when that call returns.
    pub fn is_local(&self, symbols: &Symbols) -> bool {
        self.root.is_local(symbols) || self.subscripts.iter().any(|atom| atom.is_local(symbols))
    }
}

impl Atom {
    fn is_local(&self, symbols: &Symbols) -> bool {
        match self {
            // A frame of IFJcode is not tied to a call.
            Self::Int(_) | Self::Ifjcode(_) => false,
            Self::Variable(id) => symbols[*id].depth > 0,
            Self::Tac(operand) => operand.is_local(),
        }
    }
}

impl Inspector<'_> {
    /// Reads `name` or `name[i][2]`, with the names that are in scope in `frame`.
    pub fn path(&self, text: &str, frame: Option<Frame>) -> Result<Path, String> {
        let text = text.trim();
        if let Some(pointer) = self.tac_dereferenced(text) {
            // `*p` means `p[0]`.
            let root = self.atom(pointer, frame)?;
            return Ok(Path { root, subscripts: vec![Atom::Int(0)] });
        }

        let mut parts = text.split('[');
        let root = self.atom(parts.next().unwrap_or_default(), frame)?;
        let mut subscripts = Vec::new();
        for part in parts {
            let Some(subscript) = part.trim().strip_suffix(']') else {
                return Err(format!("cannot read {}", quote(text)));
            };
            subscripts.push(self.atom(subscript, frame)?);
        }
        Ok(Path { root, subscripts })
    }

    fn atom(&self, text: &str, frame: Option<Frame>) -> Result<Atom, String> {
        let text = text.trim();
        if let Ok(number) = text.parse() {
            return Ok(Atom::Int(number));
        }
        if let Some(operand) = self.tac_operand(text) {
            return Ok(Atom::Tac(operand));
        }
        if let Some(variable) = self.ifjcode_variable(text) {
            return Ok(Atom::Ifjcode(variable));
        }
        // An inner variable hides an outer one. The `$` of a PHP name may be left out.
        for id in self.in_scope(frame).into_iter().rev() {
            let name = &*self.symbols[id].name;
            if name == text || name.strip_prefix('$') == Some(text) {
                return Ok(Atom::Variable(id));
            }
        }
        Err(self.unknown_name(text, frame))
    }

    /// The message for a text that names nothing.
    fn unknown_name(&self, text: &str, frame: Option<Frame>) -> String {
        if !is_name(text) {
            return format!("{} is not a variable or an element of one", quote(text));
        }
        for (_, symbol) in self.symbols.iter() {
            if symbol.kind == SymbolKind::Function && *symbol.name == *text {
                return format!("{} is a function, and not a variable", quote(text));
            }
        }
        let mut names = Vec::new();
        for id in self.in_scope(frame) {
            names.push(&*self.symbols[id].name);
        }
        names.extend(self.tac_variable_names());

        let mut message = format!("there is no variable {} here", quote(text));
        if let Some(near) = nearest(text, names.into_iter()) {
            message += &format!("; did you mean `{near}`?");
        }
        message
    }
}

/// Whether a text is one word, such as a variable would have for its name.
pub(crate) fn is_name(text: &str) -> bool {
    text.chars().all(may_be_in_name)
}

fn may_be_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '#' | '@')
}
