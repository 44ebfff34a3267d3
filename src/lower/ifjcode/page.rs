//! The lines of one function, and its temporaries.

/// How many characters of a source line a comment shows.
const LONGEST_COMMENT: usize = 100;

#[derive(Default)]
pub(super) struct Page {
    lines: Vec<Line>,
    /// `GF` or `LF`.
    frame: &'static str,
    /// Temporaries are used like a stack: this many hold values that are still needed.
    pub temporaries_in_use: usize,
    most_temporaries: usize,
    /// The temporary that the last line computed, if no other line writes it.
    just_computed: Option<String>,
    last_source_line: usize,
}

enum Line {
    Instruction { mnemonic: String, operands: Vec<String> },
    Label(String),
    Comment(String),
}

impl Page {
    pub fn in_frame(frame: &'static str) -> Self {
        Self { frame, ..Self::default() }
    }

    pub fn emit(&mut self, mnemonic: &str, operands: &[&str]) {
        let operands = operands.iter().map(|&operand| operand.to_owned()).collect();
        self.push(Line::Instruction { mnemonic: mnemonic.to_owned(), operands });
    }

    pub fn place(&mut self, label: &str) {
        self.push(Line::Label(label.to_owned()));
    }

    /// A comment with a line of the source, unless that was the last one shown.
    pub fn source_line(&mut self, number: usize, text: &str) {
        if number != self.last_source_line {
            self.last_source_line = number;
            let shown: String = text.trim_start().chars().take(LONGEST_COMMENT).collect();
            let shown = shown.replace(char::is_control, " ");
            self.push(Line::Comment(format!("{number}: {}", shown.trim_end())));
        }
    }

    fn push(&mut self, line: Line) {
        self.just_computed = None;
        self.lines.push(line);
    }

    pub fn temporary(&mut self) -> String {
        self.temporaries_in_use += 1;
        self.most_temporaries = self.most_temporaries.max(self.temporaries_in_use);
        format!("{}@%{}", self.frame, self.temporaries_in_use)
    }

    /// Emits an instruction whose result goes to a new temporary, and returns that.
    pub fn compute(&mut self, mnemonic: &str, sources: &[&str]) -> String {
        let result = self.temporary();
        self.emit(mnemonic, &[&[result.as_str()], sources].concat());
        self.just_computed = Some(result.clone());
        result
    }

    /// Copies a value, for the last time. If it was just computed, it is computed in place instead.
    pub fn assign(&mut self, destination: &str, source: &str) {
        if self.just_computed.as_deref() == Some(source)
            && let Some(Line::Instruction { operands, .. }) = self.lines.last_mut()
        {
            operands[0] = destination.to_owned();
            self.just_computed = None;
        } else if destination != source {
            self.emit("MOVE", &[destination, source]);
        }
    }

    /// Drops the last line, if it only copied a value that turns out not to be needed.
    pub fn discard(&mut self, operand: &str) {
        if self.just_computed.as_deref() == Some(operand) {
            if let Some(Line::Instruction { mnemonic, .. }) = self.lines.last()
                && mnemonic == "MOVE"
            {
                self.lines.pop();
            }
            self.just_computed = None;
        }
    }

    /// The lines, after a `DEFVAR` for each variable and temporary. Those stand first because
    /// declaring a variable twice, as in a loop, is a fault.
    pub fn finish(self, variables: &[String]) -> String {
        let mut text = String::new();
        for variable in variables {
            text += &format!("    DEFVAR {variable}\n");
        }
        for number in 1..=self.most_temporaries {
            text += &format!("    DEFVAR {}@%{number}\n", self.frame);
        }
        for line in &self.lines {
            text += &line.text();
            text.push('\n');
        }
        text
    }
}

impl Line {
    fn text(&self) -> String {
        match self {
            Self::Instruction { mnemonic, operands } if operands.is_empty() => {
                format!("    {mnemonic}")
            }
            Self::Instruction { mnemonic, operands } => {
                format!("    {mnemonic} {}", operands.join(" "))
            }
            Self::Label(name) => format!("LABEL {name}"),
            Self::Comment(text) => format!("    # {text}"),
        }
    }
}
