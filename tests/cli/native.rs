//! The native tier, as a user meets it: nothing but the speed shows that it is there.
//!
//! That it computes what the interpreter does is the business of `tests/properties/tiers.rs`.

use std::process::Output;

use crate::Folder;

const TIERS: [&str; 3] = ["never", "auto", "always"];

const ENDLESS_LOOP: &str = "int main() { int n; for (;;) n = n + 1; }";
const ENDLESS_RECURSION: &str = "int f(int n) { if (n < 2) return n; return f(n - 1) + f(n - 2); } int main() { return f(99); }";

/// Runs a program on each tier, and returns what all of them showed.
fn agreed(name: &str, program: &str, flags: &str) -> Output {
    let folder = Folder::with(&[(name, program)]);
    let run = |tier| folder.tacvm(&format!("{name} --jit {tier} {flags}")).output().unwrap();
    let expected = run("never");
    assert_eq!(run("auto"), expected);
    assert_eq!(run("always"), expected);
    expected
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[test]
fn a_wrong_choice_is_wrong_usage() {
    let folder = Folder::with(&[("a.c", "int main() { return 3; }")]);
    folder.tacvm("a.c --jit sometimes").assert().code(2);
    folder
        .tacvm("a.c")
        .env("TACVM_JIT", "sometimes")
        .assert()
        .code(2)
        .stderr_eq("[..]TACVM_JIT must be auto, always or never, but it is \"sometimes\"\n...");
    for value in ["", "never", "ALWAYS"] {
        folder.tacvm("a.c").env("TACVM_JIT", value).assert().code(3);
    }
}

#[test]
fn a_late_fault_has_its_line_and_trace() {
    let program = "int ratio(int a, int b) { return a / b; }\n\
                   int deep(int n, int b) { if (n) return deep(n - 1, b) + 1; return ratio(6, b); }\n\
                   int main() { int i; int sum;\n\
                   for (i = 300000; 1; i = i - 1) sum = sum + deep(2, i); }";
    let run = agreed("a.c", program, "");
    assert_eq!(run.status.code(), Some(70));
    snapbox::assert_data_eq!(
        text(&run.stderr),
        "...\n[..] in ratio at a.c:1:36\n[..] in deep at a.c:2:67\n...\n[..] in main at a.c:4:44\n..."
    );
}

#[test]
fn tac_whose_types_change_late_is_still_checked() {
    let program = "\
.table
int limit = 400000
.code
twice: add $0, #0, #0
return $0
main: mov $0, 0
next: param $0
call twice, 1
pop $1
add $0, $0, 1
slt $2, $0, limit
brnz next, $2
println $1
param 1.25
call twice, 1
pop $1
println $1
param 'a'
call twice, 1
pop $1
println $1
";
    let run = agreed("a.tac", program, "");
    assert!(run.stdout.starts_with(b"799998\n2.5\n"), "{run:?}");
}

#[test]
fn counted_runs_are_exact() {
    let program = "int main() { int i; int n; for (i = 0; i < 900000; i = i + 1) n = n * 3 + i; }";
    let run = agreed("a.c", program, "--max-steps 1000001");
    assert_eq!(run.status.code(), Some(124));

    let folder = Folder::with(&[("a.c", program)]);
    let instructions = |tier: &str| {
        let run = folder.tacvm(&format!("a.c --stats --jit {tier}")).output().unwrap();
        text(&run.stderr).lines().find(|line| line.starts_with("instructions")).unwrap().to_owned()
    };
    assert_eq!(instructions("always"), instructions("never"));
}

#[test]
fn the_memory_limit_is_met_at_the_same_place() {
    let program = "int main() { int list l; int n;
        for (;;) { l = n : l; n = n + 1; if (n - n / 1000 * 1000 == 0) writeln(n); } }";
    let run = agreed("a.c", program, "--max-memory 8M");
    assert_eq!(run.status.code(), Some(70));
    assert!(run.stdout.len() > 1000);
}

#[test]
fn the_time_limit_ends_native_loops_and_calls() {
    let printing = "int main() { for (;;) write(1); }";
    let tac = ".code\nl: add $0, $0, 1\njump l\n";
    for (name, program) in
        [("a.c", ENDLESS_LOOP), ("a.c", ENDLESS_RECURSION), ("a.c", printing), ("a.tac", tac)]
    {
        let folder = Folder::with(&[(name, program)]);
        for tier in TIERS {
            folder
                .tacvm(&format!("{name} --jit {tier} --timeout 0.2 --message-format short"))
                .assert()
                .code(124)
                .stderr_eq("a.[..]:[..]:[..]: error: the time limit of 0.2 s was reached\n");
        }
    }
}

#[test]
fn a_huge_function_still_runs() {
    let body = "if (x > i) x = x - i; else x = x + 3;\n".repeat(6000);
    let program = format!(
        "int main() {{ int i; int x; for (i = 0; i < 300; i = i + 1) {{ {body} }} write(x); }}"
    );
    assert!(agreed("a.c", &program, "").status.success());
}

#[cfg(unix)]
#[test]
fn a_million_calls_need_no_native_stack() {
    let recursion = |depth: usize| {
        format!(
            "int f(int n) {{ if (n > 1) return f(n - 1) + 1; return 1; }}
             int main() {{ write(f({depth})); return 0; }}"
        )
    };
    let folder = Folder::with(&[("a.c", &recursion(1_000_000)), ("b.c", &recursion(1_000_001))]);
    for tier in TIERS {
        let run = |name: &str| {
            folder.shell(&format!("ulimit -s 256; exec $TACVM {name} --jit {tier}")).assert()
        };
        run("a.c").success().stdout_eq("1000000");
        run("b.c").code(70).stderr_eq("error: calls are nested too deeply[..]\n...");
    }
}

#[cfg(all(feature = "jit", target_os = "linux"))]
mod while_it_runs {
    use std::io::{BufRead, BufReader};
    use std::process::{Child, Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process};
    use snapbox::cmd::cargo_bin;

    use crate::Folder;

    /// It prints a line once it is hot, and then goes on for ever.
    const HOT: &str = "
        int f(int n) { if (n < 2) return n; return f(n - 1) + f(n - 2); }
        int main() { writeln(f(30)); return f(99); }";

    fn start_hot(tier: &str) -> (Folder, Child) {
        let folder = Folder::with(&[("a.c", HOT)]);
        let mut child = Command::new(cargo_bin!("tacvm"))
            .args(["a.c", "--jit", tier, "--timeout", "60"])
            .current_dir(folder.path(""))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert_eq!(line, "832040\n");
        (folder, child)
    }

    /// The permissions of each executable mapping that no file backs.
    fn generated_code(tier: &str) -> Vec<String> {
        let (_folder, mut child) = start_hot(tier);
        let maps = std::fs::read_to_string(format!("/proc/{}/maps", child.id())).unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        let mut permissions = Vec::new();
        for line in maps.lines() {
            let fields: Vec<&str> = line.split_whitespace().collect();
            let has_name = fields.len() > 5;
            if fields[1].contains('x') && !has_name {
                permissions.push(fields[1].to_owned());
            }
        }
        permissions
    }

    #[test]
    fn hot_code_is_compiled_to_pages_that_cannot_be_written() {
        let permissions = generated_code("auto");
        assert!(!permissions.is_empty());
        assert!(permissions.iter().all(|each| each == "r-xp"), "{permissions:?}");
        assert!(generated_code("never").is_empty());
    }

    #[test]
    fn ctrl_c_ends_it() {
        let (_folder, child) = start_hot("auto");
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
    }
}

#[cfg(all(feature = "jit", any(target_arch = "x86_64", target_arch = "aarch64")))]
#[test]
fn machine_code_is_shown_under_its_source_lines() {
    let program = "int cube(int n) {\n    return n * n * n;\n}\nint main() { return 0; }\n";
    let tac = ".code\nscani $0\nmul $0, $0, $0\nprintln $0\n";
    let folder = Folder::with(&[("a.c", program), ("a.tac", tac), ("b.c", "int main() { x; }")]);
    folder
        .tacvm("emit asm a.c")
        .assert()
        .success()
        .stdout_eq("cube:\n...\n  ; 2: return n * n * n;\n...\n[..]mul [..]\n...\nmain:\n...");
    folder
        .tacvm("emit asm a.tac")
        .assert()
        .success()
        .stdout_eq("...\n  ; 3: mul $0, $0, $0\n...\n[..]mul [..]\n...");
    folder.tacvm("emit asm b.c").assert().code(65).stdout_eq("");
    folder.tacvm("emit asm a.c --format json").assert().code(2);
}
