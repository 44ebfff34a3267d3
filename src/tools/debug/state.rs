//! The whole state of the paused program as JSON, for a front end that draws it.
//!
//! `inspect` finds the variables and the objects, and words their values. This file only gives
//! them the form that `docs/debugger.md` describes.

use serde_json::{Value as Json, json};
use tacvm_vm::Call;

use super::Debugger;
use crate::run::{Ending, Outcome};
use crate::tools::inspect::{Area, Heap, Inspector, Listing, NamedValue, Object};
use crate::tools::positions::Positions;

const MOST_CALLS: usize = 30;

/// The innermost calls, and a count of the others.
#[derive(Default)]
struct Calls<'a> {
    shown: Vec<ShownCall<'a>>,
    omitted: usize,
}

struct ShownCall<'a> {
    call: Call<'a>,
    variables: Listing,
}

impl Debugger {
    /// The calls, their variables, the globals and the heap, as `docs/debugger.md` describes them.
    /// Its size is bounded, however large the program's data is.
    pub fn state_as_json(&self) -> String {
        let inspector = self.inspector();
        let calls = self.calls();
        let areas = inspector.areas();
        let locals = calls.shown.iter().flat_map(|call| &call.variables.shown);
        let others = areas.iter().flat_map(|area| &area.variables.shown);
        let heap = inspector.heap_from(locals.chain(others));
        let picture = Picture { inspector, heap };

        let steps = self.machine.steps();
        let state = json!({
            "status": self.status(),
            "exit_status": self.outcome.as_ref().map(Outcome::status),
            "steps": steps,
            "can_go_back": self.first_line_step.is_some_and(|first| first < steps),
            "output_length": self.history.output_length(),
            "breakpoints": self.breakpoints_as_json(),
            "calls": self.calls_as_json(&calls.shown, &picture),
            "omitted_calls": calls.omitted,
            "areas": picture.areas(&areas),
            "heap": picture.objects(),
            "is_heap_cut": picture.heap.is_cut,
        });
        state.to_string()
    }

    fn status(&self) -> &'static str {
        match self.outcome.as_ref().map(Outcome::ending) {
            None => "paused",
            Some(Ending::Finished) => "ended",
            Some(_) => "faulted",
        }
    }

    fn calls(&self) -> Calls<'_> {
        // A program can end in the middle of its calls, as with IFJcode's `EXIT`.
        if self.has_finished() {
            return Calls::default();
        }
        let inspector = self.inspector();
        let mut backtrace = self.machine.backtrace();
        let mut shown = Vec::new();
        let mut callee = None;
        for call in backtrace.by_ref().take(MOST_CALLS) {
            let variables = inspector.variables_of_call(call.frame, callee);
            shown.push(ShownCall { call, variables });
            callee = Some(call.frame);
        }
        Calls { shown, omitted: backtrace.count() }
    }

    fn breakpoints_as_json(&self) -> Vec<Json> {
        let mut breakpoints = Vec::new();
        for breakpoint in &self.breakpoints {
            breakpoints.push(json!({ "number": breakpoint.number, "line": breakpoint.line }));
        }
        breakpoints
    }

    fn calls_as_json(&self, calls: &[ShownCall], picture: &Picture) -> Vec<Json> {
        let positions = Positions::in_text(self.source());
        let mut objects = Vec::new();
        for ShownCall { call, variables } in calls {
            objects.push(json!({
                "function": call.function,
                "extent": positions.extent(Some(call.span)),
                "variables": picture.slots(variables),
                "omitted": variables.omitted,
            }));
        }
        objects
    }
}

/// Writes values, with their arrows to the objects that are listed.
struct Picture<'a> {
    inspector: Inspector<'a>,
    heap: Heap,
}

impl Picture<'_> {
    fn areas(&self, areas: &[Area]) -> Vec<Json> {
        let mut objects = Vec::new();
        for Area { title, variables } in areas {
            let slots = self.slots(variables);
            objects
                .push(json!({ "title": title, "variables": slots, "omitted": variables.omitted }));
        }
        objects
    }

    fn objects(&self) -> Vec<Json> {
        let mut objects = Vec::new();
        for entry in &self.heap.entries {
            let kind = match entry.object {
                Object::Cell(..) => "cell",
                Object::Array(_) => "array",
                Object::Block(_) => "block",
            };
            objects.push(json!({
                "id": entry.id,
                "kind": kind,
                "fields": self.slots(&entry.fields),
                "omitted": entry.fields.omitted,
            }));
        }
        objects
    }

    fn slots(&self, listing: &Listing) -> Vec<Json> {
        listing.shown.iter().map(|named| self.slot(named)).collect()
    }

    fn slot(&self, NamedValue { name, value }: &NamedValue) -> Json {
        let inspector = &self.inspector;
        let ty = if value.is_unset() { None } else { Some(inspector.type_name(value)) };
        let target = inspector.target(value).filter(|target| self.heap.has(target.id));
        json!({
            "name": name,
            "type": ty,
            "text": inspector.caption(value),
            "target": target.map(|target| json!({ "id": target.id, "field": target.field })),
            "list": inspector.list_object(value),
        })
    }
}
