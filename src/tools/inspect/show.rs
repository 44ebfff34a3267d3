//! Writes values as the program's language would, and cuts long ones short.
//!
//! All the lists and arrays inside one value share a budget of elements, so that an array of
//! arrays is no longer than a flat one.

use tacvm_vm::{Cell, Tag, format, listing};

use super::{Inspector, Value};
use crate::languages::Language;
use crate::tree::{Kind, Type};

/// How many elements of a list or an array are shown.
pub(crate) const MOST_ELEMENTS: usize = 100;

/// How many bytes of a text count as one element.
const BYTES_PER_ELEMENT: usize = 8;

/// How many characters a brief text has, at most.
const BRIEF_LENGTH: usize = 60;
/// How many elements a brief text may show. The first that fits is taken.
const BRIEF_ELEMENTS: [usize; 5] = [16, 8, 4, 2, 1];
/// Many brief texts are made at once, so they do not count the elements of a longer list.
const BRIEF_LONGEST_LIST: usize = 1000;

/// What showing one value may take.
struct Budget {
    /// How many more elements may be shown.
    elements: usize,
    /// Of a longer list, the elements that are left out are not counted.
    longest_list: usize,
}

impl Inspector<'_> {
    pub fn show(&self, value: &Value) -> String {
        self.show_at_most(value, MOST_ELEMENTS)
    }

    pub fn show_at_most(&self, value: &Value, most_elements: usize) -> String {
        self.show_within(value, &mut Budget { elements: most_elements, longest_list: usize::MAX })
    }

    /// A text that fits in a picture, and is quick to make however large the value is.
    pub(super) fn show_briefly(&self, value: &Value) -> String {
        let mut text = String::new();
        for elements in BRIEF_ELEMENTS {
            let mut budget = Budget { elements, longest_list: BRIEF_LONGEST_LIST };
            text = self.show_within(value, &mut budget);
            if text.chars().count() <= BRIEF_LENGTH {
                return text;
            }
        }
        let start: String = text.chars().take(BRIEF_LENGTH - "...".len()).collect();
        start + "..."
    }

    /// `VALUE : TYPE`, unless the value says its type itself.
    pub fn show_with_type(&self, value: &Value) -> String {
        if let Value::Ifjcode(_) = value {
            return self.show(value);
        }
        let shown = self.as_string(value).unwrap_or_else(|| self.show(value));
        format!("{shown} : {}", self.type_name(value))
    }

    /// A SnuPL string is an array of chars that is filled up with zeros.
    fn as_string(&self, value: &Value) -> Option<String> {
        let Value::Typed(array, Type::Array(element, _)) = value else { return None };
        if **element != Type::Char || !matches!(self.language, Language::Snupl | Language::Snupl2) {
            return None;
        }
        let bytes: Vec<u8> = self.machine.array(*array).map(|cell| cell.as_int() as u8).collect();
        let length = bytes.iter().position(|&byte| byte == 0)?;
        let has_more = bytes[length..].iter().any(|&byte| byte != 0);
        if has_more { None } else { Some(show_text(&bytes[..length], MOST_ELEMENTS)) }
    }

    pub fn type_name(&self, value: &Value) -> String {
        match value {
            Value::Typed(_, ty) => self.language.type_name(ty),
            Value::Cells(_, element) => self.language.type_name(&Type::list_of(element.clone())),
            Value::Dynamic(_, kind) => kind.name().to_owned(),
            Value::Tagged(cell) => cell.tag().to_string(),
            Value::TacArray(array) => self.tac_type_name(*array),
            Value::Ifjcode(value) => value.type_name().to_owned(),
        }
    }

    fn show_within(&self, value: &Value, budget: &mut Budget) -> String {
        if value.is_unmade() {
            return "<not made yet>".to_owned();
        }
        match value {
            Value::Typed(cell, Type::Text) | Value::Dynamic(cell, Kind::Text) => {
                show_text(self.machine.text(*cell), budget.elements)
            }
            Value::Typed(_, Type::List(_) | Type::Array(..))
            | Value::Cells(..)
            | Value::TacArray(_) => self.show_elements(value, budget),
            Value::Typed(_, Type::Table(_, names)) => self.show_columns(value, names, budget),
            Value::Typed(cell, Type::Float) if cell.as_float().is_nan() => "nan".to_owned(),
            Value::Typed(cell, Type::Float) => format::general(cell.as_float().into()),
            Value::Typed(cell, Type::Long) => cell.as_long().to_string(),
            Value::Typed(cell, ty) => small_value(cell.as_int(), ty),
            Value::Dynamic(cell, Kind::Long) => cell.as_long().to_string(),
            Value::Dynamic(cell, Kind::Bool) => (cell.as_long() != 0).to_string(),
            Value::Dynamic(cell, Kind::Double) => format!("{:?}", cell.as_double()),
            Value::Dynamic(_, kind) => kind.name().to_owned(),
            Value::Tagged(cell) if cell.tag() == Tag::Float => {
                format::general(cell.as_float().into())
            }
            Value::Tagged(cell) => cell.to_literal(),
            Value::Ifjcode(value) => self.show_ifjcode(*value),
        }
    }

    /// `[1, 2, ... 98 more]`.
    fn show_elements(&self, value: &Value, budget: &mut Budget) -> String {
        let mut elements = self.elements(value);
        let mut shown = Vec::new();
        while budget.elements > 0 {
            let Some(element) = elements.next() else { break };
            budget.elements -= 1;
            shown.push(self.show_within(&element, budget));
        }
        if let Some(next) = elements.next() {
            let length = self.length(value, budget.longest_list);
            match length.map(|length| length.saturating_sub(shown.len())) {
                // One element is shorter than the words that would stand for it.
                Some(1) => shown.push(self.show_within(&next, budget)),
                Some(left_out) => shown.push(format!("... {left_out} more")),
                None => shown.push("...".to_owned()),
            }
        }
        format!("[{}]", shown.join(", "))
    }

    /// `|"x": [1, 2], "y": [3, 4]|`.
    fn show_columns(&self, table: &Value, names: &[Vec<u8>], budget: &mut Budget) -> String {
        let mut shown = Vec::new();
        for (name, column) in names.iter().zip(self.elements(table)) {
            let elements = self.show_within(&column, budget);
            shown.push(format!("{}: {elements}", listing::quoted(name)));
        }
        format!("|{}|", shown.join(", "))
    }
}

/// A text in quotes. Its start is shown even when the budget is spent.
fn show_text(text: &[u8], budget: usize) -> String {
    let most_bytes = (budget + 1) * BYTES_PER_ELEMENT;
    if text.len() <= most_bytes + "... 1 more".len() {
        return listing::quoted(text);
    }
    format!("{}... {} more", listing::quoted(&text[..most_bytes]), text.len() - most_bytes)
}

/// An int, a truth value or a char.
pub(crate) fn small_value(value: i32, ty: &Type) -> String {
    match ty {
        Type::Bool => (value != 0).to_string(),
        Type::Char => Cell::char(value as i8).to_literal(),
        _ => value.to_string(),
    }
}
