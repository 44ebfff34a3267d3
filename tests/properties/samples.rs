//! The generated programs that the tests try.

use std::fmt;
use std::fs;
use std::path::Path;

use tacvm::{Generation, Language, Options, Program, Source};

pub const LANGUAGES: [Language; 4] =
    [Language::Cipl, Language::Snupl, Language::Ifj22, Language::Tac];

pub struct Sample {
    pub language: Language,
    pub seed: u64,
    pub generation: Generation,
    pub text: String,
    pub input: Vec<u8>,
}

impl Sample {
    /// One program in four is hot, and one in three ends with a fault.
    pub fn new(language: Language, seed: u64) -> Self {
        Self::with_heat(language, seed, seed.is_multiple_of(4))
    }

    /// A program of some thousands of instructions.
    pub fn brief(language: Language, seed: u64) -> Self {
        Self::with_heat(language, seed, false)
    }

    fn with_heat(language: Language, seed: u64, hot_loops: bool) -> Self {
        let mut generation = Generation::default();
        generation.size = (seed % 7) as u8;
        generation.hot_loops = hot_loops;
        generation.late_fault = seed % 3 == 1;
        let generated = tacvm::generate(language, seed, &generation).unwrap();
        Self { language, seed, generation, text: generated.text, input: generated.input.into() }
    }

    pub fn source(&self) -> Source {
        Source::new("generated", &self.text, self.language)
    }

    pub fn compile(&self) -> Program {
        self.compile_with(Options::default())
    }

    pub fn compile_unoptimised(&self) -> Program {
        let mut options = Options::default();
        options.optimise = false;
        self.compile_with(options)
    }

    fn compile_with(&self, options: Options) -> Program {
        Program::compile(self.source(), options)
            .unwrap_or_else(|report| panic!("{}\n{report}", self.evidence()))
    }

    /// For the message of a failure: the program and its seed. It also saves the program and its
    /// input, so that `tacvm` can be run on them.
    pub fn evidence(&self) -> String {
        let extension = match self.language {
            Language::Cipl => "cipl",
            Language::Snupl => "mod",
            Language::Ifj22 => "php",
            _ => "tac",
        };
        let name = format!("{extension}-{}.{extension}", self.seed);
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&path, &self.text).unwrap();
        fs::write(path.with_extension("in"), &self.input).unwrap();
        format!("{}\n{self}, saved beside its input as {}", self.text, path.display())
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?}, seed {}, {:?}", self.language, self.seed, self.generation)
    }
}
