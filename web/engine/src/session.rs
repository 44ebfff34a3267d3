//! The requests that run code: a plain run, the debugger and the REPL.
//!
//! Each is answered after one short turn, with the console's events and with a `result`, which is
//! null while the work is pending. The page then asks to resume it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;

use serde_json::{Value, json};
use tacvm::{
    Console, Debugger, Draft, Ending, Execution, Outcome, Program, Repl, Report, Settings,
};

use crate::console::PageConsole;
use crate::message;
use crate::request::{Launch, News, options};

#[derive(Default)]
pub struct Session {
    tool: Tool,
    console: PageConsole,
    interrupt: Arc<AtomicBool>,
}

#[derive(Default)]
enum Tool {
    #[default]
    None,
    Run(Box<Execution>),
    Debugger(Box<Debugger>),
    Repl(Box<Repl>),
}

impl Session {
    pub fn run(&mut self, launch: Launch) -> Value {
        let settings = self.start_afresh(&launch);
        let program = match Program::compile(launch.document.source(), options(launch.optimise)) {
            Ok(program) => program,
            Err(errors) => return self.progress(Poll::Ready(rejection(&errors))),
        };
        self.console.report(program.warnings());
        let result = match program.begin(&settings) {
            Ok(mut execution) => {
                let outcome = execution.resume(&mut self.console);
                self.tool = Tool::Run(Box::new(execution));
                outcome
            }
            Err(outcome) => Poll::Ready(outcome),
        };
        self.progress(result.map(ending))
    }

    pub fn debug(&mut self, launch: Launch) -> Value {
        let settings = self.start_afresh(&launch);
        let mut debugger = match Debugger::new(launch.document.source(), settings) {
            Ok(debugger) => Box::new(debugger),
            Err(errors) => {
                self.console.report(&errors);
                return self.progress(Poll::Ready(no_debugger()));
            }
        };
        self.console.report(debugger.warnings());
        let result = debugger.begin_start(&mut self.console);
        let result = result.map(|result| with_state(result, &debugger));
        self.tool = Tool::Debugger(debugger);
        self.progress(result)
    }

    pub fn command(&mut self, line: &str) -> Result<Value, String> {
        let Tool::Debugger(debugger) = &mut self.tool else { return Err(not_started("debugger")) };
        let result = debugger.begin(line, &mut self.console);
        let result = result.map(|result| with_state(result, debugger));
        Ok(self.progress(result))
    }

    pub fn debugger_state(&self) -> Result<Value, String> {
        let Tool::Debugger(debugger) = &self.tool else { return Err(not_started("debugger")) };
        Ok(json!(debugger.state_as_json()))
    }

    pub fn start_repl(&mut self, launch: Launch) -> Result<Value, String> {
        let settings = self.start_afresh(&launch);
        let Some(repl) = Repl::new(launch.document.language, settings) else {
            return Err("there is no memory for a machine".to_owned());
        };
        self.tool = Tool::Repl(Box::new(repl.with_extensions(&launch.document.extensions)));
        Ok(Value::Null)
    }

    pub fn is_whole(&self, entry: &str) -> Result<Value, String> {
        let Tool::Repl(repl) = &self.tool else { return Err(not_started("REPL")) };
        let mut draft = Draft::default();
        let mut is_whole = false;
        for line in entry.split('\n') {
            is_whole = draft.push(line, repl);
        }
        Ok(json!(is_whole))
    }

    pub fn enter(&mut self, entry: &str) -> Result<Value, String> {
        let Tool::Repl(repl) = &mut self.tool else { return Err(not_started("REPL")) };
        // Each entry may ask for input anew.
        self.console.discard_input();
        let result = repl.begin(entry, &mut self.console);
        Ok(self.progress(result.map(answer)))
    }

    pub fn resume(&mut self, news: News) -> Result<Value, String> {
        self.console.add_input(&news.typed);
        if news.ends_input {
            self.console.end_input();
        }
        self.interrupt.store(news.stops, Ordering::Relaxed);
        let result = match &mut self.tool {
            Tool::None => return Err(not_started("program")),
            Tool::Run(execution) => execution.resume(&mut self.console).map(ending),
            Tool::Debugger(debugger) => {
                debugger.resume(&mut self.console).map(|result| with_state(result, debugger))
            }
            Tool::Repl(repl) => repl.resume(&mut self.console).map(answer),
        };
        Ok(self.progress(result))
    }

    /// Drops whatever ran before, and returns the settings for what runs next.
    fn start_afresh(&mut self, launch: &Launch) -> Settings {
        *self = Self::default();
        self.console = PageConsole::starting_with(launch.input.clone());
        let mut settings = launch.settings();
        settings.limits.interrupt = Some(self.interrupt.clone());
        settings
    }

    /// Ends the turn.
    fn progress(&mut self, result: Poll<Value>) -> Value {
        let turn = self.console.take_turn();
        let result = match result {
            Poll::Ready(result) => result,
            Poll::Pending => Value::Null,
        };
        json!({ "events": turn.events(), "lacks_input": turn.lacks_input, "result": result })
    }
}

fn not_started(tool: &str) -> String {
    format!("no {tool} has been started")
}

fn rejection(errors: &Report) -> Value {
    json!({ "ending": "rejected", "status": errors.status(), "report": message::report(errors) })
}

fn ending(outcome: Outcome) -> Value {
    let ending = match outcome.ending() {
        Ending::Finished => "finished",
        Ending::Interrupted => "stopped",
        _ => "fault",
    };
    let report = message::report(outcome.report());
    json!({ "ending": ending, "status": outcome.status(), "report": report })
}

/// What the REPL says to an entry.
fn answer(result: Result<String, Report>) -> Value {
    match result {
        Ok(text) => json!({ "text": text, "report": null }),
        Err(report) => json!({ "text": "", "report": message::report(&report) }),
    }
}

/// What the debugger says to a command, and the state that this leaves.
fn with_state(result: Result<Option<String>, String>, debugger: &Debugger) -> Value {
    let is_refusal = result.is_err();
    let text = match result {
        Ok(Some(text)) | Err(text) => text,
        Ok(None) => return no_debugger(),
    };
    json!({ "text": text, "is_refusal": is_refusal, "state": debugger.state_as_json() })
}

fn no_debugger() -> Value {
    json!({ "text": "", "is_refusal": false, "state": null })
}
