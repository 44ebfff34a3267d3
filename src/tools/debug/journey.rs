//! Commands that run the program forwards, kept as data so that they can be put aside.
//!
//! A console that cannot block says `WouldBlock` instead. The machine then stands
//! at the instruction that it did not complete, and all else that the command needs is in its
//! [`Journey`]. So going on later ends just where waiting would have.

use std::task::Poll;

use tacvm_vm::{Limits, Stop};

use super::breakpoints::Arrival;
use super::motion::{Motion, Moves, Pause};
use super::{Debugger, Refusal};
use crate::run::{Console, would_block};

/// How far a command has come.
pub(super) enum Progress {
    /// With the text to show, or `None` for `quit`.
    Done(Option<String>),
    Moving(Journey),
}

#[derive(Debug)]
pub(super) struct Journey {
    stage: Stage,
    limits: Limits,
    /// What the user should hear of so far.
    text: String,
}

#[derive(Debug)]
enum Stage {
    /// From the start of the program to its first line.
    Starting(AtFirstLine),
    Moving(Moves),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AtFirstLine {
    Stay,
    Continue,
}

impl Debugger {
    /// Goes to the first line of the program, and returns the text that says where that is.
    pub fn start(&mut self, console: &mut dyn Console) -> String {
        self.abandon_journey();
        let limits = self.settings.limits.starting_afresh(&self.machine);
        let end = self.go_to_first_line(&limits, console);
        self.announce_start(end, console)
    }

    /// [`Self::start`], for a console that cannot block: see [`Self::begin`]. If the program has
    /// run already, it starts again as with `run`, but stays at its first line.
    pub fn begin_start(
        &mut self,
        console: &mut dyn Console,
    ) -> Poll<Result<Option<String>, String>> {
        self.abandon_journey();
        let progress = self.restart(AtFirstLine::Stay);
        self.pursue_until_blocked(progress, console).map(Ok)
    }

    /// [`Self::execute`], for a console that cannot block. If its `read` or `tick` fails with
    /// [`std::io::ErrorKind::WouldBlock`] while the program runs forwards, the command is pending, and
    /// [`Self::resume`] goes on with it. Any other command abandons it where the program stands.
    pub fn begin(
        &mut self,
        line: &str,
        console: &mut dyn Console,
    ) -> Poll<Result<Option<String>, String>> {
        let progress = self.interpret(line, console)?;
        self.pursue_until_blocked(progress, console).map(Ok)
    }

    /// Goes on with the pending command, or ends it at once if [`crate::Limits::interrupt`] is set.
    pub fn resume(&mut self, console: &mut dyn Console) -> Poll<Result<Option<String>, String>> {
        let Some(journey) = self.pending.take() else {
            return Poll::Ready(Err("no command is pending".to_owned()));
        };
        // The machine looks at the flag only now and then, and never while it has no input.
        let progress = if self.is_interrupted() {
            self.conclude(journey, Err(Stop::Interrupted), console)
        } else {
            Progress::Moving(journey)
        };
        self.pursue_until_blocked(progress, console).map(Ok)
    }

    /// Here a console that would block has failed, as with any other error.
    pub(super) fn pursue_to_end(
        &mut self,
        mut progress: Progress,
        console: &mut dyn Console,
    ) -> Option<String> {
        loop {
            let mut journey = match progress {
                Progress::Done(text) => return text,
                Progress::Moving(journey) => journey,
            };
            let end = self.advance(&mut journey, console);
            progress = self.conclude(journey, end, console);
        }
    }

    fn pursue_until_blocked(
        &mut self,
        progress: Progress,
        console: &mut dyn Console,
    ) -> Poll<Option<String>> {
        let mut journey = match progress {
            Progress::Done(text) => return Poll::Ready(text),
            Progress::Moving(journey) => journey,
        };
        let end = self.advance(&mut journey, console);
        if end.as_ref().is_err_and(would_block) {
            // The selected call may have returned, and the next command may not be `resume`.
            self.attend_to_innermost_call();
            self.pending = Some(journey);
            return Poll::Pending;
        }
        let progress = self.conclude(journey, end, console);
        self.pursue_until_blocked(progress, console)
    }

    pub(super) fn abandon_journey(&mut self) {
        if let Some(Journey { stage: Stage::Starting(_), .. }) = self.pending.take() {
            self.restart_watches();
        }
    }

    /// Sets out from the start of the program.
    pub(super) fn restart(&mut self, at_first_line: AtFirstLine) -> Progress {
        self.history.restart(&mut self.machine);
        self.outcome = None;
        self.set_out(Stage::Starting(at_first_line), String::new())
    }

    /// Sets out to make a motion `count` times, unless something stops the program first.
    pub(super) fn go(&self, motion: Motion, count: usize) -> Result<Progress, Refusal> {
        self.refuse_if_ended()?;
        Ok(self.set_out(Stage::Moving(self.plan(motion, count)), String::new()))
    }

    fn set_out(&self, stage: Stage, text: String) -> Progress {
        let limits = self.settings.limits.starting_afresh(&self.machine);
        Progress::Moving(Journey { stage, limits, text })
    }

    /// Runs to the end of the journey's stage. After a stop, this can be asked again.
    fn advance(&mut self, journey: &mut Journey, console: &mut dyn Console) -> Result<Pause, Stop> {
        let Journey { stage, limits, text } = journey;
        match stage {
            Stage::Starting(_) => self.go_to_first_line(limits, console),
            Stage::Moving(moves) => self.make_moves(moves, limits, text, console),
        }
    }

    /// Says how a stage has ended, or sets out on the next one.
    fn conclude(
        &mut self,
        journey: Journey,
        end: Result<Pause, Stop>,
        console: &mut dyn Console,
    ) -> Progress {
        let Journey { stage, mut text, .. } = journey;
        match stage {
            Stage::Moving(moves) => text += &self.announce_end(&moves, end, console),
            Stage::Starting(at_first_line) => {
                let is_interrupted = matches!(end, Err(Stop::Interrupted));
                let position = self.announce_start(end, console);
                text += &self.restart_watches();
                let can_go_on = self.outcome.is_none() && !is_interrupted;
                if at_first_line == AtFirstLine::Continue && can_go_on {
                    let Some(hit) = self.breakpoint_here(Arrival::ByCall) else {
                        return self.set_out(Stage::Moving(self.plan(Motion::Continue, 1)), text);
                    };
                    text += &self.announce_hit(hit);
                }
                text += &position;
            }
        }
        self.end_motion(text, console)
    }

    /// Returns a line for each watch that a new run has no call for.
    fn restart_watches(&mut self) -> String {
        let deletions = self.delete_watches_of_later_calls(self.machine.depth());
        self.refresh_watches();
        deletions
    }
}
