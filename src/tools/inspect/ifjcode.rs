//! What there is to see in an IFJcode program: its three frames and its data stack.

use tacvm_vm::ifjcode::{self, FrameView, Variable};

use super::areas::{Area, Listing};
use super::{Inspector, NamedValue, Value};

impl Inspector<'_> {
    /// The variable that `LF@x`, or a bare name, stands for now.
    pub(super) fn ifjcode_variable(&self, text: &str) -> Option<Variable> {
        self.machine.ifjcode_memory()?.variable(text)
    }

    pub(super) fn ifjcode_value(&self, variable: Variable) -> Result<Value, String> {
        let value = self.machine.ifjcode_memory().and_then(|memory| memory.value(variable));
        value.map(Value::Ifjcode).ok_or_else(|| "it is not declared now".to_owned())
    }

    pub(super) fn show_ifjcode(&self, value: ifjcode::Value) -> String {
        self.machine.ifjcode_memory().map(|memory| memory.show(value)).unwrap_or_default()
    }

    /// The frames and the data stack. `None` if the program is not IFJcode.
    pub fn ifjcode_memory(&self) -> Option<String> {
        Some(self.machine.ifjcode_memory()?.to_string())
    }

    /// A line for each value of the data stack, the top first. `None` if the program is not IFJcode.
    pub fn ifjcode_stack(&self) -> Option<impl Iterator<Item = String>> {
        let memory = self.machine.ifjcode_memory()?;
        Some(memory.stack().iter().rev().map(move |&value| memory.show(value)))
    }

    /// `GF`, the data stack with its top first, and the other frames from `TF` down. A call owns
    /// none of them. `None` if the program is not IFJcode.
    pub(super) fn ifjcode_areas(&self) -> Option<Vec<Area>> {
        const MOST_COVERED_FRAMES: usize = 10;
        let memory = self.machine.ifjcode_memory()?;
        let [global, local, temporary] = memory.frames();
        let values = memory.stack().iter().enumerate().rev().map(|(index, &value)| NamedValue {
            name: format!("[{index}]"),
            value: Value::Ifjcode(value),
        });
        let stack = Area { title: "data stack".into(), variables: Listing::of_variables(values) };
        let mut areas = vec![frame_area(global), stack, frame_area(temporary), frame_area(local)];
        for distance in 1..=MOST_COVERED_FRAMES {
            let Some(frame) = memory.frame_under_local(distance) else { break };
            areas.push(Area { title: format!("{distance} under LF"), ..frame_area(frame) });
        }
        Some(areas)
    }
}

fn frame_area(frame: FrameView) -> Area {
    let title = frame.name;
    let variables = frame.variables.unwrap_or_default().into_iter().map(|(name, value)| {
        NamedValue { name: format!("{title}@{name}"), value: Value::Ifjcode(value) }
    });
    Area { title: title.into(), variables: Listing::of_variables(variables) }
}
