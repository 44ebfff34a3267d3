//! Printing and scanning, called directly by native code: `step` would double their cost.
//!
//! Each is given the position of its instruction. One that answers [`DECLINED`] has changed nothing
//! that `step` would not do again, or has stopped the run.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::context::Context;
use super::run::running;
use super::text_services::{DECLINED, DirectService};
use crate::ir::{Cell, Op};
use crate::runtime::Stop;

pub(super) const ALL: &[(&str, DirectService)] = &[("print", print), ("scan", scan)];

/// Declines when the limits are due for a look, or a signal has cut the write short.
pub(super) unsafe extern "C" fn print(context: *mut Context, pc: u64, value: u64, _: u64) -> i64 {
    // SAFETY: only native code calls this, and the run is not kept.
    let run = unsafe { running(context) };
    let state = &mut run.machine.core.state;
    if state.work() >= run.machine.next_poll {
        return DECLINED;
    }
    let instr = &run.machine.image.code[pc as usize];
    let Op::Print(style) = instr.op else {
        return DECLINED;
    };
    let write = || state.print(style, instr.ty, Cell(value), run.host);
    match catch_unwind(AssertUnwindSafe(write)) {
        Ok(Ok(())) => return 0,
        Ok(Err(Stop::Output(error))) if error.kind() == io::ErrorKind::Interrupted => {}
        Ok(Err(stop)) => run.stop = Some(stop),
        Err(panic) => run.panic = Some(panic),
    }
    DECLINED
}

/// Gives an int or the handle of a text, if it lies whole in the input that has been fetched.
pub(super) unsafe extern "C" fn scan(context: *mut Context, pc: u64, _: u64, _: u64) -> i64 {
    // SAFETY: only native code calls this, and the run is not kept.
    let run = unsafe { running(context) };
    let instr = &run.machine.image.code[pc as usize];
    let Op::Scan(reader) = instr.op else {
        return DECLINED;
    };
    match run.machine.core.state.scan_if_fetched(reader, instr.ty) {
        Some(value) => value.low().into(),
        None => DECLINED,
    }
}
