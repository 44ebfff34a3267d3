//! The flags of the commands that test another compiler. The doc comments are the text of `--help`.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args, ValueEnum, value_parser};
use regex_lite::{Regex, RegexBuilder};
use tacvm::{Feature, Language};

use super::units::{seconds, size};
use super::{Comparing, Compile, MachineFlags};

/// Every case is kept in memory, with its result for each submission.
const MOST_GENERATED: i64 = 100_000;
const TIMEOUT_HELP: &str = "How long the compiler and its code may each take [default: 10]";

#[derive(Args)]
#[command(group = ArgGroup::new("cases").required(true).multiple(true))]
#[command(mut_arg("seed", |seed| seed.help("The first seed of --generate [default: 1]")))]
pub struct Grade {
    /// Programs to compile, and folders to search for them
    #[arg(group = "cases")]
    pub paths: Vec<PathBuf>,
    /// Use the built-in tests of --lang, which is C-IPL by default
    #[arg(long, group = "cases")]
    pub suite: bool,
    /// Try N generated programs, from seed 1 or --seed on, and shrink the first that fails
    #[arg(long, group = "cases", value_name = "N")]
    #[arg(value_parser = value_parser!(u32).range(1..=MOST_GENERATED))]
    pub generate: Option<u32>,
    #[command(flatten)]
    pub shape: Shape,
    /// The students' folders. Each compiler is built and run in a copy of its own
    #[arg(long = "submission", value_name = "FOLDER", num_args = 1..)]
    pub submissions: Vec<PathBuf>,
    /// How the results are written
    #[arg(long, default_value = "text")]
    pub format: GradeFormat,
    /// How many failures the text for one compiler explains [default: 3]
    #[arg(long, value_name = "N")]
    pub explain: Option<usize>,
    /// How many cases run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    pub under_test: UnderTest,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GradeFormat {
    Text,
    Json,
    Csv,
    Junit,
    Gradescope,
}

#[derive(Args)]
pub struct Generate {
    /// The language: cipl, snupl, snupl2 or ifj22 [default: by the extension of OUT, or cipl]
    #[arg(long, value_name = "LANGUAGE", hide_possible_values = true)]
    pub lang: Option<Language>,
    /// The same seed and flags give the same program
    #[arg(long, value_name = "N", default_value = "1")]
    pub seed: u64,
    #[command(flatten)]
    pub shape: Shape,
    /// Where to write; any input that the program reads goes beside it, as NAME.in [default: stdout]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

// What the programs that tacvm supplies are like.
#[derive(Args)]
pub struct Shape {
    /// Only these parts of the language, separated by commas
    #[arg(long = "feature", value_name = "NAMES", value_delimiter = ',', ignore_case = true)]
    pub features: Vec<Feature>,
    /// How long a generated program is, from 1 to 255 [default: 4]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..))]
    pub size: Option<u8>,
}

#[derive(Args)]
pub struct Shrink {
    /// The program on which the compiler fails, or - to read it from stdin
    pub file: PathBuf,
    /// The program's input [default: NAME.in beside it, or none]
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Where to write the small program [default: stdout]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The student's folder. The compiler is built and run in a copy of it
    #[arg(long, value_name = "FOLDER")]
    pub submission: Option<PathBuf>,
    #[command(flatten)]
    pub under_test: UnderTest,
}

// The compiler that is tested, and how it is judged.
#[derive(Args)]
#[command(mut_arg("timeout", |timeout| timeout.help(TIMEOUT_HELP)))]
pub struct UnderTest {
    /// The compiler's command. `{}` stands for the source; without it, the source is on stdin
    #[arg(long, value_name = "COMMAND")]
    pub compiler: String,
    /// The command that builds the compiler, in a copy of --submission or of the current folder
    #[arg(long, value_name = "COMMAND")]
    pub build: Option<String>,
    /// How long that may take
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "300")]
    pub build_timeout: Duration,
    /// Run the compiler's product with this command, in place of tacvm. `{}` stands for the product
    #[arg(long, value_name = "COMMAND")]
    pub runner: Option<String>,
    /// The compiler has rejected a program if what it prints matches this regular expression
    #[arg(long, value_name = "REGEX", value_parser = pattern)]
    pub reject_pattern: Option<Regex>,
    /// The output that the compiler and its code may each write
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "16M")]
    pub max_output: usize,
    #[command(flatten)]
    pub comparing: Comparing,
    #[command(flatten)]
    pub compile: Compile,
    #[command(flatten)]
    pub machine: MachineFlags,
}

/// As for `grep`, `^` and `$` are the ends of a line.
fn pattern(text: &str) -> Result<Regex, regex_lite::Error> {
    RegexBuilder::new(text).multi_line(true).build()
}
