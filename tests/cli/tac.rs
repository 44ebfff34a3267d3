//! `build`, and standing in for TAC 0.11.

use std::fs;

use crate::Folder;

#[test]
fn build_writes_beside_the_program_with_its_names_and_lines() {
    let source = "int total;\nint add(int n) {\n  total = total + n;\n  return total;\n}\nint main() { add(2); writeln(add(3)); }\n";
    let folder = Folder::with(&[("sum.c", source)]);
    folder.tacvm("build sum.c").assert().success().stdout_eq("");
    let text = fs::read_to_string(folder.path("sum.tac")).unwrap();
    assert!(
        text.contains(
            "add_:\n    // n is #0\n    // 3: total = total + n;\n    add total, total, #0\n"
        ),
        "{text}"
    );
    folder.tacvm("build sum.c -o -").assert().stdout_eq(snapbox::Data::text(text).raw());
    folder.tacvm("sum.tac").assert().success().stdout_eq("5\n").stderr_eq("");
}

#[test]
fn a_failed_build_leaves_the_output_as_it_was() {
    let folder = Folder::with(&[
        ("a.c", "int main() { oops }"),
        ("a.tac", "precious"),
        ("ok.c", "int main() {}"),
    ]);
    folder.tacvm("build a.c").assert().code(65);
    folder.tacvm("build a.tac").assert().code(65);
    folder.tacvm("build ok.c -o ok.c").assert().code(2);
    folder.tacvm("build ok.c -o absent/ok.tac").assert().code(74);
    assert_eq!(fs::read_to_string(folder.path("a.tac")).unwrap(), "precious");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 3);
}

#[test]
fn built_tac_holds_more_variables_than_there_are_temporaries() {
    let declarations: String =
        (0..1500).map(|n| format!("int list v{n}; v{n} = depth + {n} : NIL;\n")).collect();
    let source = format!(
        "int sum(int depth) {{ {declarations} if (depth) return sum(depth - 1) + ?v1499; return ?v3; }}
         int main() {{ writeln(sum(2)); }}"
    );
    let folder = Folder::with(&[("wide.c", &source)]);
    folder.tacvm("build wide.c").assert().success();
    folder.tacvm("wide.tac").assert().success().stdout_eq("3004\n").stderr_eq("");
}

#[test]
fn built_tac_keeps_hostile_names_and_text_apart_from_its_own() {
    let source = "int _origin; int list _cons; int _L3; int main_;
        int main() { _cons = 1 : NIL; _origin = ?_cons; write(\"a\\\"b // \\\\ \\x01' é\"); writeln(_origin); }";
    let folder = Folder::with(&[("names.c", source)]);
    folder.tacvm("build names.c").assert().success();
    let run = folder.tacvm("names.tac").assert().success().stderr_eq("");
    assert_eq!(run.get_output().stdout, "a\"b // \\ \x01' é1\n".as_bytes());
}

#[test]
fn literals_are_bytes() {
    let folder = Folder::with(&[]);
    folder.write("split.tac", b".code\nprint '\xc3' // \xff\nprint '\xa9'\n");
    assert_eq!(folder.tacvm("split.tac").assert().success().get_output().stdout, "é".as_bytes());
}

#[test]
fn a_seed_fixes_the_random_numbers() {
    let folder = Folder::with(&[("dice.tac", ".code\nrand $0\nprintln $0\n")]);
    let roll = |words| folder.tacvm(words).output().unwrap().stdout;
    assert_eq!(roll("dice.tac --seed 7"), roll("dice.tac --seed 7"));
    assert_ne!(roll("dice.tac --seed 7"), roll("dice.tac --seed 8"));
}

#[test]
fn compat_has_the_messages_and_statuses_of_tac_0_11() {
    let folder = Folder::with(&[
        ("fault.tac", ".code\n  pop $0\n"),
        ("zero.tac", ".code\ndiv $0, 1, 0\n"),
        ("names.tac", ".table\nint x\nint x\n.code\nprint y\n"),
        ("a.c", "int main() {}"),
    ]);
    folder
        .tacvm("--compat fault.tac")
        .assert()
        .success()
        .stderr_eq("error: fault.tac(2,3): trying to pop empty stack");
    folder.tacvm("--compat zero.tac").assert().code(136);
    folder.tacvm("--compat names.tac").assert().code(255).stderr_eq(
        "error: names.tac(3,5): duplicate symbol 'x', previously defined at (2,5)\nerror: names.tac(5,7): unresolved symbol 'y'\n",
    );
    folder
        .tacvm("--compat absent.tac")
        .assert()
        .code(255)
        .stderr_eq("error: absent.tac: couldn't open input file\n");
    folder.tacvm("--compat a.c").assert().code(2);
}

#[cfg(unix)]
#[test]
fn under_the_name_tac_it_takes_the_old_command_line() {
    let folder = Folder::with(&[("out.txt", ".code\nprintln 3\n")]);
    std::os::unix::fs::symlink(snapbox::cmd::cargo_bin!("tacvm"), folder.path("tac")).unwrap();
    let tac = |words: &[&str]| {
        snapbox::cmd::Command::new(folder.path("tac"))
            .current_dir(folder.path(""))
            .args(words)
            .assert()
    };
    tac(&["out.txt", "-x", "--verb", "ignored"])
        .success()
        .stdout_eq("parsing...\ncompiling...\nrunning...\n3\n")
        .stderr_eq("option 'x' is invalid: ignored\n");
    tac(&[]).code(2);
}
