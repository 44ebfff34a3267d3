//! Positions at which the interpreter pauses, so that the run can go on in native code.
//!
//! The handler there is replaced by one that just leaves. So no other instruction pays for this.

use std::collections::BTreeMap;

use super::Threaded;
use super::actions::Defer;
use super::cpu::{Handler, handler};

/// The handlers that were replaced, by position.
#[derive(Debug, Default)]
pub(super) struct Pauses(BTreeMap<usize, Handler>);

impl Pauses {
    /// For when the code from `start` on is translated again.
    pub fn forget_from(&mut self, start: usize) {
        self.0.retain(|&pc, _| pc < start);
    }
}

impl Threaded {
    pub fn pause_at(&mut self, pc: usize) {
        self.pauses.0.entry(pc).or_insert(self.code[pc].handler);
        self.code[pc].handler = handler::<Defer>;
    }

    pub fn stop_pausing_at(&mut self, pc: usize) {
        if let Some(own) = self.pauses.0.remove(&pc) {
            self.code[pc].handler = own;
        }
    }
}
