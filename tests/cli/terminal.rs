//! The REPL and the debugger in a real pseudo-terminal.

use std::io::Write;

use rexpect::session::PtySession;

use crate::Folder;

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, words: &str) -> Self {
        Self::of_script(folder, &format!("exec \"$TACVM\" {words}"))
    }

    /// A shell script, in which `$TACVM` is the binary.
    fn of_script(folder: &Folder, script: &str) -> Self {
        let mut command = std::process::Command::new("bash");
        command.args(["-c", script]).current_dir(folder.path(""));
        command
            .env("TACVM", snapbox::cmd::cargo_bin!("tacvm"))
            .env("XDG_STATE_HOME", folder.path("state"))
            .env("TERM", "xterm")
            .env_remove("NO_COLOR");
        Self(rexpect::session::spawn_command(command, Some(60_000)).unwrap())
    }

    /// Types as soon as the editor waits for a line, which it shows by enabling bracketed paste.
    fn type_at_prompt(&mut self, keys: &str) -> &mut Self {
        self.expect("\x1b[?2004h").press(keys)
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    fn expect(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    fn leave(&mut self) {
        self.type_at_prompt("\x04").0.exp_eof().unwrap();
    }
}

#[test]
fn an_entry_spans_lines_and_is_coloured() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "");
    terminal.expect(":help").type_at_prompt("int twice(int n) {\r").expect("\x1b[1;34mint\x1b[0m");
    terminal
        .type_at_prompt("")
        .expect(". ")
        .press("return 2 * n; }\r")
        .type_at_prompt("twice(21)\r")
        .expect("42 : int")
        .leave();
}

#[test]
fn a_paste_works_with_and_without_brackets() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "repl");
    terminal.type_at_prompt("\x1b[200~int f() {\r\treturn 6;\r}\r\rif (0) f();\relse writeln(f() * 111);\r\x1b[201~\r").expect("666");
    terminal.type_at_prompt("int g() {\r\treturn 7;\r}\rg() * f()\r").expect("42 : int").leave();
}

#[test]
fn a_pasted_program_does_not_read_itself() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "repl --lang ifj22");
    let program = "<?php declare(strict_types=1);\rwrite(\"n\", \"? \");\r$n = readi();\r$n = $n * 2;\rwrite($n);\r";
    terminal.type_at_prompt(&format!("\x1b[200~{program}\x1b[201~\r")).expect("n? ");
    terminal.press("333\r").expect("666").leave();
}

#[test]
fn history_is_kept_between_runs() {
    let folder = Folder::with(&[]);
    Terminal::open(&folder, "")
        .type_at_prompt("20 +\r")
        .type_at_prompt("22\r")
        .expect("42 : int")
        .leave();
    Terminal::open(&folder, "")
        .type_at_prompt("\x1b[A")
        .expect("22")
        .press("\r")
        .expect("42 : int")
        .leave();
}

#[test]
fn tab_completes_commands_paths_and_names() {
    let folder = Folder::with(&[("some library.c", "int remarkable() { return 99; }")]);
    Terminal::open(&folder, "")
        .type_at_prompt(":lo\t so\t\r")
        .type_at_prompt("rem\t() + 1\r")
        .expect("100 : int")
        .leave();
}

#[test]
fn read_takes_its_input_from_the_terminal() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "");
    terminal
        .type_at_prompt("int n; write(\"n? \"); read(n);\r")
        .type_at_prompt("")
        .expect("n? ")
        .press("12\r");
    terminal.type_at_prompt("n * n\r").expect("144 : int").leave();
}

#[test]
fn ctrl_c_returns_to_the_prompt_with_the_state_intact() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "");
    terminal
        .type_at_prompt("int n; n = 5; writeln(n * 101); for (;;) ;\r")
        .expect("505")
        .press("\x03")
        .expect("interrupted");
    terminal.type_at_prompt("read(n);\r").type_at_prompt("\x03").expect("interrupted");
    terminal
        .type_at_prompt("int unfinished(\r")
        .type_at_prompt("\x03")
        .type_at_prompt("n\r")
        .expect("5 : int")
        .leave();
}

#[test]
fn ctrl_c_shows_where_a_plain_run_was() {
    let folder = Folder::with(&[("spin.c", "int main() {\n  writeln(\"go\");\n  for (;;) ;\n}\n")]);
    let mut terminal = Terminal::open(&folder, "spin.c --message-format short");
    terminal
        .expect("go")
        .press("\x03")
        .expect("spin.c:3:3: error: interrupted")
        .0
        .exp_eof()
        .unwrap();
    assert!(format!("{:?}", terminal.0.process_mut().wait().unwrap()).contains("SIGINT"));
}

#[test]
fn ctrl_c_stops_a_shell_loop() {
    let folder = Folder::with(&[
        ("spin.c", "int main() { writeln(\"go\"); for (;;) ; }"),
        ("spin.tac", ".code\nprint 'g'\nprintln 'o'\nL: jump L\n"),
        ("entries", "writeln(\"go\"); for (;;) ;\nfor (;;) ;\n"),
    ]);
    for words in ["spin.c", "--compat spin.tac", "repl < entries"] {
        let script = format!("for i in 1 2; do \"$TACVM\" {words}; touch next; done");
        let mut terminal = Terminal::of_script(&folder, &script);
        terminal.expect("go").press("\x03").expect("interrupted").0.exp_eof().unwrap();
        assert!(!folder.path("next").exists(), "{words}");
    }
}

#[test]
fn ctrl_c_stops_a_shell_loop_with_every_stream_redirected() {
    let folder = Folder::with(&[("spin.c", "int main() { writeln(1); for (;;) ; }")]);
    let script = "for i in 1 2; do \"$TACVM\" spin.c < spin.c > log 2>&1; touch next; done";
    let mut terminal = Terminal::of_script(&folder, script);
    while std::fs::read(folder.path("log")).unwrap_or_default().is_empty() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    terminal.press("\x03").0.exp_eof().unwrap();
    assert!(folder.read("log").starts_with("1\nerror: interrupted"));
    assert!(!folder.path("next").exists());
}

#[test]
fn a_byte_that_is_not_utf8_costs_only_its_line() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "");
    terminal.type_at_prompt("int n; n = 5;\r").type_at_prompt("");
    let mut keyboard = terminal.0.process().get_file_handle().unwrap();
    keyboard.write_all(b"n = 6; write(\"caf\xe9\");\r").unwrap();
    terminal.expect("not UTF-8").type_at_prompt("n\r").expect("5 : int").leave();
}

#[test]
fn a_dumb_terminal_gets_no_escape_codes() {
    let folder = Folder::with(&[("wrong.c", "int main() { x; }")]);
    let script = "export TERM=dumb; \"$TACVM\" wrong.c; \"$TACVM\"";
    let mut terminal = Terminal::of_script(&folder, script);
    terminal.press("int n; write(100 + 11); read(n);\n6\nundeclared\nn * 7\n:quit\n");
    let screen = terminal.0.exp_eof().unwrap();
    assert!(screen.contains("`x` is not declared") && screen.contains("42 : int"), "{screen}");
    assert!(!screen.contains('\x1b'), "{screen:?}");
    assert_eq!(screen.matches("111").count(), 1);
}

#[test]
fn a_redirected_stdout_gets_only_output_and_values() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "> log");
    terminal.expect(":help").type_at_prompt("int n; write(\"n? \"); read(n); writeln(n);\r");
    terminal.type_at_prompt("6\r").type_at_prompt("n * 7\r").leave();
    assert_eq!(folder.read("log"), "n? 6\n42 : int\n");
}

#[test]
fn a_question_wider_than_the_terminal_is_drawn_once() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::of_script(&folder, "stty cols 40 rows 20; exec \"$TACVM\"");
    terminal.type_at_prompt("int n; for (n = 0; n < 15; n = n + 1) write(1000 + n); read(n);\r");
    terminal.expect("10131014").type_at_prompt("5\r");
    let redrawn = terminal.0.exp_string("\x1b[?2004l").unwrap();
    assert!(!redrawn.contains("1000"), "{redrawn:?}");
    terminal.type_at_prompt("n\r").expect("5 : int").leave();
}

#[test]
fn the_time_limit_stops_an_entry_that_waits_for_a_person() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "--timeout 0.2");
    terminal.type_at_prompt("int n; read(n);\r").expect("time limit").leave();
}

#[test]
fn the_time_limit_holds_on_a_terminal_that_nobody_reads() {
    let folder = Folder::with(&[("flood.c", "int main() { for (;;) writeln(1); }")]);
    let mut terminal = Terminal::open(&folder, "flood.c --timeout 0.2");
    assert!(format!("{:?}", terminal.0.process_mut().wait().unwrap()).ends_with(", 124)"));
}

#[test]
fn the_debugger_steps_backwards() {
    let folder = Folder::with(&[(
        "a.c",
        "int main() {\n  int n;\n  read(n);\n  n = n * 2;\n  writeln(n);\n}\n",
    )]);
    let mut terminal = Terminal::open(&folder, "debug a.c");
    terminal
        .type_at_prompt("n\r")
        .expect("read(n)")
        .type_at_prompt("\r")
        .type_at_prompt("21\r")
        .expect("n = n * 2");
    terminal.type_at_prompt("n\r").type_at_prompt("p n\r").expect("n = 42");
    terminal.type_at_prompt("back 2\r").expect("read(n)").type_at_prompt("p n\r").expect("n = 0");
    terminal.type_at_prompt("c\r").expect("42\r\nThe program ended with status 0.").leave();
}

#[test]
fn ctrl_c_ends_an_expression_and_the_program_goes_on() {
    let folder = Folder::with(&[(
        "a.c",
        "int n;\nint spin() { writeln(5 * 101); for (;;) n = n + 1; }\nint main() {\n  return n;\n}\n",
    )]);
    let mut terminal = Terminal::open(&folder, "debug a.c --max-steps 1000000000000");
    terminal.type_at_prompt("p spin()\r").expect("505").press("\x03").expect("interrupted");
    terminal.type_at_prompt("p n + 1\r").expect("n + 1 = 1");
    terminal.type_at_prompt("c\r").expect("The program ended with status 0.").leave();
}
