//! Displays: expressions that are shown each time that the program stops.

use super::evaluate::NoValue;
use super::{Debugger, Refusal};
use crate::run::Console;

#[derive(Clone, Debug)]
pub(super) struct Display {
    number: usize,
    text: String,
}

impl Debugger {
    pub(super) fn add_display(
        &mut self,
        text: &str,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        let display = Display { number: self.last_display + 1, text: text.to_owned() };
        let line = self.show_display(&display, console)?;
        self.last_display = display.number;
        self.displays.push(display);
        Ok(line)
    }

    /// A line for each display whose names are in scope.
    pub(super) fn show_displays(&mut self, console: &mut dyn Console) -> String {
        let mut text = String::new();
        if self.has_finished() {
            return text;
        }
        for display in self.displays.clone() {
            text += &self.show_display(&display, console).unwrap_or_default();
        }
        text
    }

    /// It is refused only if it means nothing here. A fault may be gone at the next stop.
    fn show_display(
        &mut self,
        Display { number, text }: &Display,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        match self.show_expression(text, console) {
            Ok(line) => Ok(format!("{number}: {line}")),
            Err(NoValue::Failed(reason)) => Ok(format!("{number}: {text} = <error: {reason}>\n")),
            Err(NoValue::Rejected(reason)) => Err(reason),
        }
    }

    /// Removes one display, or with no number all of them.
    pub(super) fn undisplay(&mut self, number: Option<usize>) -> Result<String, Refusal> {
        let Some(number) = number else {
            self.displays.clear();
            return Ok(String::new());
        };
        let Some(index) = self.displays.iter().position(|each| each.number == number) else {
            return Err(format!("there is no display {number}"));
        };
        self.displays.remove(index);
        Ok(String::new())
    }

    pub(super) fn describe_displays(&self) -> String {
        if self.displays.is_empty() {
            return "There are no displays.\n".to_owned();
        }
        let mut lines = String::new();
        for Display { number, text } in &self.displays {
            lines += &format!("{number}: {text}\n");
        }
        lines
    }
}
