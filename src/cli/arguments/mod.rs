//! The commands and their flags. The doc comments here are the text of `--help`.

mod extensions;
mod grading;
mod guess;
mod jit;
mod units;

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use tacvm::{
    Extension, Format, Language, MessageFormat, Options, Settings, Source, Strictness, TacFlags,
    View,
};

use super::files;
use extensions::ExtensionChoice;
pub use grading::{Generate, Grade, GradeFormat, Shape, Shrink, UnderTest};
pub use jit::{JitChoice, default_jit};
use units::{seconds, size};

/// Compile and run the languages of compilers courses on one three-address machine
#[derive(Parser)]
#[command(name = "tacvm", version, max_term_width = 100, args_override_self = true)]
#[command(after_help = "Examples:
  tacvm primes.c          compile and run
  tacvm                   start the REPL
  tacvm program.tac       run three-address code
  tacvm help test         the flags of one command")]
#[command(override_usage = "tacvm FILE [OPTIONS]\n       tacvm COMMAND [OPTIONS]")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// How errors and warnings are written
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        default_value = "human",
        help_heading = "Messages"
    )]
    pub message_format: MessageFormat,
    /// When to use colour; NO_COLOR turns `auto` off
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Messages"
    )]
    pub color: ColorChoice,
}

// Building only the chosen command's flags shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Compile a program and run it; `tacvm FILE` does the same
    #[command(after_help = "Examples:
  tacvm run primes.c
  tacvm run sort.mod --input numbers.txt --timeout 2
  tacvm run --compat -v program.tac")]
    Run(Run),
    /// Try declarations and expressions one at a time; `tacvm` alone does the same
    #[command(after_help = "Examples:
  tacvm repl lists.c
  tacvm repl --lang tac")]
    Repl(ReplArguments),
    /// Report errors and warnings, and run nothing
    #[command(after_help = "Examples:
  tacvm check primes.c
  tacvm check --message-format short submissions/*.prg")]
    Check(Check),
    /// Write a program as TAC, or IFJ22 as IFJcode22, which the courses' interpreters run too
    #[command(after_help = "Examples:
  tacvm build primes.c
  tacvm build primes.c -o - | less
  tacvm build words.php --ext all")]
    Build(Build),
    /// Show what a stage of the compiler makes of a program
    #[command(after_help = "Examples:
  tacvm emit ast primes.c -o tree.svg
  tacvm emit symbols primes.c --format json
  tacvm emit passes primes.c
  tacvm emit ir primes.c --no-opt")]
    Emit(Emit),
    /// Step through a program, forwards and backwards
    #[command(after_help = "Examples:
  tacvm debug primes.c
  tacvm debug program.tac --input numbers.txt")]
    Debug(Debug),
    /// Run programs against their NAME.in, NAME.out and NAME.expect files
    #[command(
        after_help = "Each case has 10 seconds and 512M of memory, unless the flags say otherwise.

Examples:
  tacvm test submissions/
  tacvm test submissions/ --timeout 2 --format json
  tacvm test --bless solutions/"
    )]
    Test(Test),
    /// Compare a program with the TAC or IFJcode that another compiler made from it
    #[command(
        after_help = "Each side has 10 seconds and 512M of memory, unless the flags say otherwise.

Examples:
  tacvm diff primes.c
  tacvm diff primes.c out/primes.tac --input numbers.txt
  tacvm diff tests/"
    )]
    Diff(Diff),
    /// Test a student's compiler, or those of a whole class
    #[command(
        after_help = "This is no sandbox: the build and the compiler can do all that you can.

Examples:
  tacvm grade --suite --generate 200 --compiler './tradutor {}'
  tacvm grade --suite --lang ifj22 --compiler ./ifj22
  tacvm grade tests/ --build make --compiler './tradutor {}' --submission class/* --format csv"
    )]
    Grade(Grade),
    /// Print a valid program that ends, made up from a seed
    #[command(after_help = "Examples:
  tacvm generate --seed 7
  tacvm generate --lang snupl --size 10 --feature loops,arrays -o loops.mod")]
    Generate(Generate),
    /// Cut a program down to a small one on which a compiler fails in the same way
    #[command(after_help = "Examples:
  tacvm shrink big.c --compiler './tradutor {}'
  tacvm shrink big.php --compiler ./ifj22 -o small.php")]
    Shrink(Shrink),
    /// Print the script that completes tacvm's commands in a shell
    #[command(after_help = "Examples:
  tacvm completions bash > ~/.local/share/bash-completion/completions/tacvm
  tacvm completions fish > ~/.config/fish/completions/tacvm.fish")]
    Completions(Completions),
}

#[derive(Args)]
pub struct Run {
    /// The program, or - to read it from stdin
    pub file: PathBuf,
    #[command(flatten)]
    pub compile: Compile,
    /// Give the program this file as its input, in place of stdin
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Print each instruction and the value that it wrote, on stderr
    #[arg(long)]
    pub trace: bool,
    /// Print counts of instructions, calls and memory at the end, on stderr
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub machine: MachineFlags,
    #[command(flatten)]
    pub tac: Tac,
}

#[derive(Args)]
#[command(next_help_heading = "For TAC and IFJcode files")]
pub struct Tac {
    /// Give the stdout, messages and exit status of TAC 0.11
    #[arg(long)]
    pub compat: bool,
    /// Name each phase; in IFJcode, list each instruction before it runs
    #[arg(short, long, overrides_with = "brief")]
    verbose: bool,
    /// Cancel an earlier -v
    #[arg(short, long, overrides_with = "verbose")]
    brief: bool,
    /// List the table and the code before running
    #[arg(short, long)]
    debug: bool,
    /// List each instruction before it runs; in IFJcode, silence DPRINT, BREAK and GROOT
    #[arg(short, long, alias = "silent")]
    step: bool,
    /// Add the labels to the listing of -d
    #[arg(short = 'l', long)]
    show_labels: bool,
}

impl Tac {
    pub fn flags(&self) -> TacFlags {
        TacFlags {
            verbose: self.verbose,
            listing: self.debug,
            labels: self.show_labels,
            step: self.step,
        }
    }

    /// Gives `-s` and `-v` their other meanings for IFJcode, and refuses what does not apply.
    pub fn fit_to(&self, language: Language, settings: &mut Settings) -> Result<(), &'static str> {
        let has_tac_flags = self.compat || self.brief || self.debug || self.show_labels;
        match language {
            Language::Tac => {}
            Language::Ifjcode if !has_tac_flags => {
                settings.tac = TacFlags::default();
                settings.silent = self.step;
                settings.verbose = self.verbose && !self.step;
            }
            Language::Ifjcode => return Err("--compat, -b, -d and -l are for TAC files"),
            _ if has_tac_flags || self.verbose || self.step => {
                return Err("--compat, -v, -b, -d, -s and -l are for TAC files");
            }
            _ => {}
        }
        Ok(())
    }
}

#[derive(Args)]
pub struct Build {
    /// The program, or - to read it from stdin
    pub file: PathBuf,
    /// Where to write, or - for stdout [default: NAME.tac or NAME.ifjcode beside the program; one
    /// of your own is kept as a .bak file]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub compile: Compile,
}

#[derive(Args)]
pub struct Check {
    /// Programs, and folders to search for them
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub compile: Compile,
}

#[derive(Args)]
pub struct Emit {
    /// What to show
    pub view: View,
    /// The program, or - to read it from stdin
    pub file: PathBuf,
    /// The notation [default: by the extension of OUT, or the view's first]
    #[arg(long)]
    pub format: Option<Format>,
    /// For `ir`, `cfg`, `passes` and `asm`: show only this function, or the routine with this label
    #[arg(long, value_name = "NAME")]
    pub function: Option<String>,
    /// For `derivation`: show each sentential form in place of the rule numbers
    #[arg(short, long)]
    pub verbose: bool,
    /// Where to write [default: stdout]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub compile: Compile,
}

#[derive(Args, Default)]
pub struct ReplArguments {
    /// A file to load first
    pub file: Option<PathBuf>,
    /// The language [default: that of the file, or cipl]
    #[arg(long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,
    #[command(flatten)]
    pub extensions: Extensions,
    /// Let `read` take its input from this file
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub machine: MachineFlags,
}

#[derive(Args)]
pub struct Debug {
    /// The program
    pub file: PathBuf,
    /// The language, if the file's extension or opening does not tell
    #[arg(long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,
    #[command(flatten)]
    pub extensions: Extensions,
    /// Give the program this file as its input, in place of what you type
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub machine: MachineFlags,
}

#[derive(Args)]
pub struct Test {
    /// Programs, and folders to search for them
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Record what each program does now as what is expected
    #[arg(long)]
    pub bless: bool,
    /// How the results are written
    #[arg(long, default_value = "text")]
    pub format: TestFormat,
    /// How many cases run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
    /// The output that a case may write, if that is more than it is expected to
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "16M")]
    pub max_output: usize,
    #[command(flatten)]
    pub comparing: Comparing,
    #[command(flatten)]
    pub compile: Compile,
    #[command(flatten)]
    pub machine: MachineFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TestFormat {
    Text,
    Json,
}

#[derive(Args)]
pub struct Diff {
    /// The program, or a folder of programs
    pub source: PathBuf,
    /// Its code, or the folder of theirs [default: NAME.tac or NAME.ifjcode beside each]
    pub tac: Option<PathBuf>,
    /// The input of both [default: NAME.in beside the program, or else stdin]
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// How many pairs run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    pub comparing: Comparing,
    #[command(flatten)]
    pub compile: Compile,
    #[command(flatten)]
    pub machine: MachineFlags,
}

#[derive(Args)]
pub struct Comparing {
    /// Overlook blanks at the ends of lines, blank lines, and the final newline
    #[arg(long)]
    ignore_blanks: bool,
}

impl Comparing {
    pub fn strictness(&self) -> Strictness {
        if self.ignore_blanks { Strictness::IgnoreBlanks } else { Strictness::Exact }
    }
}

#[derive(Args)]
pub struct Completions {
    pub shell: clap_complete::Shell,
}

#[derive(Args)]
pub struct Compile {
    /// The language, if the file's extension or opening does not tell
    #[arg(long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,
    #[command(flatten)]
    pub extensions: Extensions,
    /// Do not optimise; `build` never does
    #[arg(long)]
    no_opt: bool,
}

#[derive(Args, Default)]
pub struct Extensions {
    /// Extensions of IFJ22, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',', ignore_case = true)]
    ext: Vec<ExtensionChoice>,
}

impl Extensions {
    pub fn chosen(&self) -> Vec<Extension> {
        let mut chosen = Vec::new();
        for choice in &self.ext {
            chosen.extend_from_slice(choice.extensions());
        }
        chosen
    }
}

impl Compile {
    /// These flags, to pass on.
    pub fn words(&self) -> Vec<String> {
        let mut words = Vec::new();
        if let Some(language) = &self.lang {
            words.push(format!("--lang={}", word_for(language)));
        }
        for extension in self.extensions.chosen() {
            words.push(format!("--ext={}", extension.name()));
        }
        if self.no_opt {
            words.push("--no-opt".to_owned());
        }
        words
    }

    /// Reads a program as these flags say.
    pub fn read(&self, path: &Path) -> anyhow::Result<Source> {
        Ok(files::read_source(path, self.lang)?.with_extensions(&self.extensions.chosen()))
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.optimise = !self.no_opt;
        options
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Running")]
pub struct MachineFlags {
    /// Make TAC's `rand` give the same numbers in each run
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Stop after this many instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Stop after this much time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The memory that a program may use, such as 64M or 2G
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<usize>,
    /// When to compile to machine code; only speed changes [default: $TACVM_JIT, or auto]
    #[arg(long, value_name = "WHEN")]
    pub jit: Option<JitChoice>,
}

impl MachineFlags {
    /// The settings that were asked for, and otherwise the given ones.
    pub fn over(&self, mut settings: Settings) -> Settings {
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.limits.steps = self.max_steps.or(settings.limits.steps);
        settings.limits.time = self.timeout.or(settings.limits.time);
        settings.limits.memory = self.max_memory.unwrap_or(settings.limits.memory);
        settings.jit = self.jit.map_or(settings.jit, JitChoice::setting);
        settings
    }
}

/// How a value is spelt on the command line.
pub fn word_for(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
