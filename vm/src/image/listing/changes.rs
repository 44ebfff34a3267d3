//! Notes what each pass changes, by listing a function before it and after it.
//!
//! The passes know nothing of this, so a new one shows up with no work of its own.

use super::{Line, blocks};
use crate::ir::Module;
use crate::passes::optimise::Watcher;

/// Is told of each change, in the order that they are made.
pub type Watch<'a> = &'a mut dyn FnMut(&Change);

/// One run of a pass that changed something.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Change<'a> {
    pub pass: &'static str,
    /// An entry point is called `entry`. Loaded code has no functions, and is listed whole.
    pub function: Option<&'a str>,
    pub before: &'a [Line],
    pub after: &'a [Line],
}

/// Watches the optimiser, and passes on the runs that made a difference.
pub(crate) struct Recorder<'a> {
    /// One for each function of the module.
    records: Vec<Record>,
    watch: Watch<'a>,
}

/// A function as it was last seen.
#[derive(Default)]
struct Record {
    lines: Vec<Line>,
    /// How many numbers its blocks have been given. None is given twice.
    numbers_used: u32,
}

impl<'a> Recorder<'a> {
    pub fn new(module: &mut Module, watch: Watch<'a>) -> Self {
        let mut records = Vec::new();
        for position in 0..module.functions.len() {
            let mut record = Record::default();
            record.lines = record.list(module, position);
            records.push(record);
        }
        Self { records, watch }
    }
}

impl Watcher for Recorder<'_> {
    fn after_pass(&mut self, pass: &'static str, module: &mut Module, position: usize) {
        // A pass may add a function, which has had no lines so far.
        self.records.resize_with(module.functions.len(), Record::default);
        let record = &mut self.records[position];
        let after = record.list(module, position);
        if !reads_the_same(&record.lines, &after) {
            let function = &module.functions[position];
            let name = if function.is_entry_point() { "entry" } else { function.name() };
            (self.watch)(&Change {
                pass,
                function: Some(name),
                before: &record.lines,
                after: &after,
            });
        }
        record.lines = after;
    }
}

impl Record {
    /// Numbers the blocks that are new, and lists the function.
    fn list(&mut self, module: &mut Module, position: usize) -> Vec<Line> {
        let function = &mut module.functions[position];
        function.block_numbers.resize(function.blocks.len(), None);
        for number in &mut function.block_numbers {
            if number.is_none() {
                *number = Some(self.numbers_used);
                self.numbers_used += 1;
            }
        }
        blocks::lines(module, &module.functions[position])
    }
}

pub(crate) fn reads_the_same(before: &[Line], after: &[Line]) -> bool {
    before.len() == after.len() && before.iter().zip(after).all(|(old, new)| old.text == new.text)
}
