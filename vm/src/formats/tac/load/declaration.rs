//! The declarations of the `.table` section.

use super::syntax::{Pair, Rule};
use super::{Loader, Problem, Symbol};
use crate::formats::tac::Variable;
use crate::ir::{Cell, Tag};

/// The cells of a variable.
struct Storage {
    /// The number of elements, if it is an array.
    length: Option<u32>,
    /// Empty if it starts as zeros.
    initial: Vec<Cell>,
}

impl<'a> Loader<'a> {
    /// `declaration = type_name name size? ("=" (constant | string | elements))?`
    ///
    /// A faulty declaration declares nothing.
    pub(super) fn declaration(&mut self, declaration: Pair<'a>) -> Result<(), Problem> {
        let mut parts = declaration.into_inner().peekable();
        let type_name = parts.next().expect("a declaration has a type");
        let name = parts.next().expect("a declaration has a name");
        let size = parts.next_if(|part| part.as_rule() == Rule::size);
        let value = parts.next();

        self.require_unreserved(&name)?;
        let tag = match type_name.as_str() {
            "char" => Tag::Char,
            "float" => Tag::Float,
            _ => Tag::Int,
        };
        if let Some(value) = &value
            && matches!(value.as_rule(), Rule::string | Rule::elements) != size.is_some()
        {
            let message = "an array takes a list or a string, and a plain variable one constant";
            let hint = "write `int x = 1`, `int v[] = {1, 2}` or `char s[] = \"text\"`";
            return Err(Problem::syntax(self.span(value), message).hint(hint));
        }
        let storage = match size {
            Some(size) => self.array(tag, &size, value)?,
            None => self.scalar(tag, value)?,
        };

        let is_new = self.define(&name, Symbol::Variable(self.unit.variables.len()));
        if is_new {
            let variable = Variable {
                name: name.as_str().to_owned(),
                span: self.span(&name),
                tag,
                address: self.unit.table_cells(),
                length: storage.length,
                initial: storage.initial,
            };
            self.unit.variables.push(variable);
        }
        Ok(())
    }

    fn scalar(&mut self, tag: Tag, value: Option<Pair>) -> Result<Storage, Problem> {
        let Some(value) = value else {
            return Ok(Storage { length: None, initial: Vec::new() });
        };
        let cell = self.constant(&value);
        if cell.tag() != tag {
            let message = format!("the variable is {tag}, but its initial value is {}", cell.tag());
            let old_words = format!("invalid constant initializer for type '{tag}'");
            let hint = format!("write `{}`", cell.to(tag).to_literal());
            return Err(self.invalid(&value, message, &old_words).hint(hint));
        }
        Ok(Storage { length: None, initial: vec![cell] })
    }

    fn array(&mut self, tag: Tag, size: &Pair, value: Option<Pair>) -> Result<Storage, Problem> {
        let declared = self.declared_length(size)?;
        let Some(value) = value else {
            if declared.is_none() {
                let message = "an array needs a size or an initialiser";
                return Err(Problem::syntax(self.span(size), message));
            }
            return Ok(Storage { length: declared, initial: Vec::new() });
        };

        let is_string = value.as_rule() == Rule::string;
        let initial = if is_string { self.string(&value) } else { self.elements(&value)? };
        let found = initial[0].tag();
        if found != tag {
            let message = format!("the array is of {tag}, but its initial values are {found}");
            let old_words = format!("invalid constant array initializer for type '{tag}'");
            return Err(self.invalid(&value, message, &old_words));
        }
        let length = initial.len() as u32;
        if let Some(declared) = declared
            && declared != length
        {
            let mut message =
                format!("the array has size {declared}, but its initialiser has size {length}");
            if is_string {
                message += ", counting the final 0";
            }
            return Err(self.invalid(&value, message, "array initializer with incompatible size"));
        }
        Ok(Storage { length: Some(length), initial })
    }

    /// `size = "[" int? "]"`
    fn declared_length(&mut self, size: &Pair) -> Result<Option<u32>, Problem> {
        let Some(number) = size.clone().into_inner().next() else { return Ok(None) };
        let length = self.constant(&number).as_int();
        if length <= 0 {
            let message = "the size of an array must be positive";
            return Err(self.invalid(&number, message, "array size must be a positive integer"));
        }
        Ok(Some(length as u32))
    }

    /// The chars of a string, with the 0 that ends it.
    fn string(&mut self, string: &Pair) -> Vec<Cell> {
        let mut bytes = self.quoted_bytes(string);
        bytes.push(0);
        bytes.into_iter().map(|byte| Cell::char(byte as i8)).collect()
    }

    /// `elements = "{" constant ("," constant)* "}"`
    fn elements(&mut self, list: &Pair) -> Result<Vec<Cell>, Problem> {
        let mut cells: Vec<Cell> = Vec::new();
        for element in list.clone().into_inner() {
            let cell = self.constant(&element);
            let found = cell.tag();
            let expected = cells.first().unwrap_or(&cell).tag();
            if found != expected {
                let message =
                    format!("this element is {found}, but those before it are {expected}");
                let old_words = "different constant types in array initializer";
                return Err(self.invalid(&element, message, old_words));
            }
            cells.push(cell);
        }
        Ok(cells)
    }
}
