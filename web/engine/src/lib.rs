//! The playground's engine: the library behind one function that takes JSON and gives JSON.
//!
//! It knows no language. Each [`Request`] becomes a call of the library's public items, and
//! `web/src/engine/protocol.ts` has the same requests and their replies for the page.

#[allow(unsafe_code)]
mod boundary;
mod console;
mod document;
mod message;
mod questions;
mod request;
mod session;

use serde_json::{Value, json};

use request::Request;
use session::Session;

/// What one worker of the page remembers between requests.
#[derive(Default)]
struct Engine {
    session: Session,
}

impl Engine {
    /// Answers with `{"reply": …}`, or with `{"refusal": "words for the user"}`.
    fn answer(&mut self, request: &[u8]) -> Value {
        let result = match serde_json::from_slice(request) {
            Ok(request) => self.carry_out(request),
            Err(error) => Err(format!("the request cannot be read: {error}")),
        };
        match result {
            Ok(reply) => json!({ "reply": reply }),
            Err(refusal) => json!({ "refusal": refusal }),
        }
    }

    fn carry_out(&mut self, request: Request) -> Result<Value, String> {
        match request {
            Request::About => Ok(questions::about()),
            Request::Open { name, bytes } => document::open(&name, bytes),
            Request::Save { document } => Ok(document.saved()),
            Request::Colours { document } => Ok(questions::colours(&document).into()),
            Request::Check { document } => Ok(questions::check(&document)),
            Request::View(request) => Ok(questions::view(&request)),
            Request::Compare(request) => Ok(questions::compare(request)),
            Request::RunLikeTac(request) => Ok(questions::run_like_tac(request)),
            Request::Run(launch) => Ok(self.session.run(launch)),
            Request::Debug(launch) => Ok(self.session.debug(launch)),
            Request::Command { line } => self.session.command(&line),
            Request::State => self.session.debugger_state(),
            Request::StartRepl(launch) => self.session.start_repl(launch),
            Request::IsWhole { entry } => self.session.is_whole(&entry),
            Request::Enter { entry } => self.session.enter(&entry),
            Request::Resume(news) => self.session.resume(news),
        }
    }
}
