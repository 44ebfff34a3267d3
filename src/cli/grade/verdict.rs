//! What can become of one case.

use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Pass,
    /// The output is wrong, or in IFJ22 the status.
    WrongOutput,
    RejectedValid,
    AcceptedInvalid,
    CompilerCrash,
    /// The compiler reached its limit of time or of output.
    CompilerTimeout,
    /// The product cannot be loaded.
    InvalidCode,
    Fault,
    /// The product reached its limit of time, of steps or of output.
    Timeout,
    /// There is no compiler to run.
    BuildFailed,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::WrongOutput => "wrong-output",
            Self::RejectedValid => "rejected-valid",
            Self::AcceptedInvalid => "accepted-invalid",
            Self::CompilerCrash => "compiler-crash",
            Self::CompilerTimeout => "compiler-timeout",
            Self::InvalidCode => "invalid-code",
            Self::Fault => "fault",
            Self::Timeout => "timeout",
            Self::BuildFailed => "build-failed",
        }
    }
}

/// A verdict, with its grounds.
#[derive(Clone)]
pub struct Finding {
    pub verdict: Verdict,
    /// What went wrong, in one line.
    pub summary: String,
    /// Whole lines that show it.
    pub detail: String,
    /// Why a pass may not hold on the course's interpreter.
    pub caveat: Option<String>,
    /// Whether the compiler spoke of an error. It is known only for a failure that is explained.
    pub has_complaint: bool,
    pub time: Duration,
}

impl Finding {
    pub fn pass() -> Self {
        Self::new(Verdict::Pass, "")
    }

    pub fn new(verdict: Verdict, summary: impl Into<String>) -> Self {
        Self {
            verdict,
            summary: summary.into(),
            detail: String::new(),
            caveat: None,
            has_complaint: false,
            time: Duration::ZERO,
        }
    }

    pub fn showing(mut self, lines: &str) -> Self {
        self.detail += lines;
        self
    }

    pub fn has_passed(&self) -> bool {
        self.verdict == Verdict::Pass
    }
}
