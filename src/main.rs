//! The `tacvm` command. All printing, all files and the terminal belong to [`cli`].

mod cli;

fn main() -> std::process::ExitCode {
    cli::main(std::env::args_os().collect()).into()
}
