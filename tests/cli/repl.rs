//! The REPL, fed through a pipe.

use snapbox::cmd::OutputAssert;

use crate::Folder;

fn repl(flags: &str, input: &str) -> OutputAssert {
    let folder = Folder::with(&[(
        "my lib.c",
        "int seven() {\r\n return 7;\r\n}\r\nint main() { writeln(1); }",
    )]);
    folder.tacvm(&format!("--message-format short {flags}")).stdin(input).assert().success()
}

#[test]
fn nothing_runs_twice() {
    repl("", "int n;\nwriteln(n = n + 1);\nn\nn + 0.5\n")
        .stdout_eq("1\n1 : int\n1.5 : float\n")
        .stderr_eq("");
}

#[test]
fn an_entry_continues_until_it_is_whole() {
    let input = "int sign(int n)\n{\n\n  /* } a\n b */ if (n < 0) return -1;\n  return 1;\n}\nsign(\n-5) +\n1\nif (0) writeln(1);\nelse writeln(2);\n";
    repl("", input).stdout_eq("0 : int\n2\n").stderr_eq("");
}

#[test]
fn earlier_functions_keep_what_they_saw() {
    let input = "int x;\nx = 1;\nint get() { return x; }\nfloat x;\nx = 2.5;\nget()\nint get() { return x; }\nget()\n";
    repl("", input).stdout_eq("1 : int\n2 : int\n");
}

#[test]
fn a_rejected_entry_declares_nothing_and_a_fault_keeps_the_state() {
    repl("", "int list l;\nl = 1 : NIL;\nfloat l; int extra; oops;\n?!l\n:vars\n")
        .stdout_eq("l = [1] : int list\n")
        .stderr_eq("<entry 3>:1:21: error: `oops` is not declared\n<entry 4>:1:1: error: the list is empty[..]\n");
}

#[test]
fn memory_held_by_abandoned_calls_comes_back() {
    let input = "int hog() { int list l; for (;;) l = 1 : l; }\nint list kept;\nkept = 4 : 5 : NIL;\nhog()\n3 : kept\n";
    repl("--max-memory 1M", input)
        .stdout_eq("[3, 4, 5] : int list\n")
        .stderr_eq("[..]: error: out of memory\n");
}

#[test]
fn read_takes_the_next_lines_and_recovers_from_bad_ones() {
    repl("", "int n;\nread(n);\nword\nread(n);\n12\nn\n").stdout_eq("12 : int\n");
}

#[test]
fn a_long_list_is_shortened() {
    repl("", "int list l; int i;\nfor (i = 0; i < 5000; i = i + 1) l = i : l;\nl\n")
        .stdout_eq("[4999, [..] 4900, ... 4900 more] : int list\n");
}

#[test]
fn commands_load_inspect_and_reset() {
    repl("", ":load my lib.c\nseven()\n:type seven() / 2.0\n:type seven\n:tac seven\n:load absent.c\n:reset\n:vars\n:quit\n1\n")
        .stdout_eq("7 : int\nfloat\nint seven()\nseven:\n    // 2: return 7;\n    return 7\n")
        .stderr_eq("absent.c: error: cannot read the file: [..]\n");
}

#[test]
fn tac_keeps_its_table_stack_and_temporaries() {
    let input = "int x = 5\nfact: brz one, #0\nsub $0, #0, 1\nparam $0\ncall fact, 1\npop $0\nmul $0, $0, #0\nreturn $0\none: return 1\n\
        float late[2]\nparam x\ncall fact, 1\npop $3\njump nowhere\n$3\nlate\nprintln x\n";
    repl("--lang tac", input)
        .stdout_eq("120 : int\n[0, 0] : float[2]\n5\n")
        .stderr_eq("[..]: error: `nowhere` is not defined\n");
}
