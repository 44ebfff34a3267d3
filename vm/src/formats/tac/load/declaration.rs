//! The declarations of the `.table` section.

use super::syntax::{Pair, Rule};
use super::{Loader, Problem, ProblemKind, Symbol};
use crate::formats::tac::Variable;
use crate::ir::{Cell, Tag};

impl<'a> Loader<'a> {
    /// Declares a variable. A faulty declaration declares nothing.
    pub(super) fn declaration(&mut self, declaration: Pair<'a>) -> Result<(), Problem> {
        let mut parts = declaration.into_inner().peekable();
        let (Some(type_name), Some(name)) = (parts.next(), parts.next()) else { return Ok(()) };
        self.require_unreserved(&name)?;
        let tag = [Tag::Char, Tag::Float]
            .into_iter()
            .find(|tag| tag.to_string() == type_name.as_str())
            .unwrap_or(Tag::Int);
        let size = parts.next_if(|part| part.as_rule() == Rule::size);
        let value = parts.next();
        let is_list =
            value.as_ref().map(|value| matches!(value.as_rule(), Rule::string | Rule::elements));

        let (length, initial) = match (size, value) {
            (None, None) => (None, Vec::new()),
            (None, Some(value)) if is_list == Some(false) => {
                (None, vec![self.scalar(tag, &value)?])
            }
            (Some(size), value) if is_list != Some(false) => self.array(tag, &size, value)?,
            (_, value) => {
                let span = self.span(value.as_ref().unwrap_or(&name));
                let problem = Problem::new(
                    ProblemKind::Syntax,
                    span,
                    "an array takes a list or a string, and a plain variable one constant",
                );
                return Err(
                    problem.hint("write `int x = 1`, `int v[] = {1, 2}` or `char s[] = \"text\"`")
                );
            }
        };
        if self.define(&name, Symbol::Variable(self.unit.variables.len()))? {
            let (span, address) = (self.span(&name), self.unit.table_cells());
            self.unit.variables.push(Variable {
                name: name.as_str().to_owned(),
                span,
                tag,
                address,
                length,
                initial,
            });
        }
        Ok(())
    }

    fn scalar(&mut self, tag: Tag, value: &Pair) -> Result<Cell, Problem> {
        let cell = self.constant(value);
        if cell.tag() == tag {
            return Ok(cell);
        }
        let message = format!("the variable is {tag}, but its initial value is {}", cell.tag());
        let problem =
            self.invalid(value, message, format!("invalid constant initializer for type '{tag}'"));
        Err(problem.hint(format!("write `{}`", cell.to(tag).to_literal())))
    }

    fn array(
        &mut self,
        tag: Tag,
        size: &Pair,
        value: Option<Pair>,
    ) -> Result<(Option<u32>, Vec<Cell>), Problem> {
        let declared =
            size.clone().into_inner().next().map(|number| match self.constant(&number).as_int() {
                length @ 1.. => Ok(length as u32),
                _ => Err(self.invalid(
                    &number,
                    "the size of an array must be positive",
                    "array size must be a positive integer",
                )),
            });
        let declared = declared.transpose()?;
        let Some(value) = value else {
            let missing = || {
                Problem::new(
                    ProblemKind::Syntax,
                    self.span(size),
                    "an array needs a size or an initialiser",
                )
            };
            return Ok((Some(declared.ok_or_else(missing)?), Vec::new()));
        };

        let elements = self.elements(&value)?;
        if elements[0].tag() != tag {
            let message =
                format!("the array is of {tag}, but its initial values are {}", elements[0].tag());
            return Err(self.invalid(
                &value,
                message,
                format!("invalid constant array initializer for type '{tag}'"),
            ));
        }
        if let Some(declared) = declared.filter(|&declared| declared as usize != elements.len()) {
            let counting =
                if value.as_rule() == Rule::string { ", counting the final 0" } else { "" };
            let message = format!(
                "the array has size {declared}, but its initialiser has size {}{counting}",
                elements.len()
            );
            return Err(self.invalid(&value, message, "array initializer with incompatible size"));
        }
        Ok((Some(elements.len() as u32), elements))
    }

    /// The elements of a string or a list. There is at least one.
    fn elements(&mut self, value: &Pair) -> Result<Vec<Cell>, Problem> {
        if value.as_rule() == Rule::string {
            return Ok(self
                .quoted_bytes(value)
                .into_iter()
                .chain([0])
                .map(|byte| Cell::char(byte as i8))
                .collect());
        }
        let mut cells: Vec<Cell> = Vec::new();
        for element in value.clone().into_inner() {
            let cell = self.constant(&element);
            if let Some(first) = cells.first().filter(|first| first.tag() != cell.tag()) {
                let message = format!(
                    "this element is {}, but those before it are {}",
                    cell.tag(),
                    first.tag()
                );
                return Err(self.invalid(
                    &element,
                    message,
                    "different constant types in array initializer",
                ));
            }
            cells.push(cell);
        }
        Ok(cells)
    }

    pub(super) fn invalid(
        &self,
        at: &Pair,
        message: impl Into<String>,
        legacy: impl Into<String>,
    ) -> Problem {
        Problem::new(ProblemKind::Invalid(legacy.into()), self.span(at), message)
    }
}
