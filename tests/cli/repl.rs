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

#[test]
fn a_new_definition_says_who_still_uses_the_old_one() {
    let input = "int f() { return 1; }
        int g() { return f(); }
        int h() { int f; return f; }
        int k() { return f() + g(); }
        int f() { return 2; }
        int g() { return 3; }
        int k() { return 4; }
        int f() { return 5; }
        ";
    repl("", input).stderr_eq(
        "<entry 5>: note: `g` and `k` still use the old `f`, until you enter them again
<entry 6>: note: `k` still uses the old `g`, until you enter it again
",
    );
    let tac =
        "f: return 1\ng: call f\nagain: pop $0\nbrz again, $0\nreturn\nf: nop\nagain: return 2\n";
    repl("--lang tac", tac)
        .stderr_eq("<entry 3>: note: `g` still uses the old `f`, until you enter it again\n");
}

#[test]
fn ast_shows_a_tree_and_runs_nothing() {
    let input = "int n;\nint twice(int a) { return a + a; }\n:ast n = 1 + 2.5\n:ast twice\nn\n";
    repl("", input).stderr_eq("").stdout_eq(snapbox::str![[r#"
assign : int
  variable n : int
  convert : int
    add : float
      convert : float
        constant 1 : int
      constant 2.5 : float
function twice : int
  parameter a : int
  return
    add : int
      variable a : int
      variable a : int
0 : int

"#]]);
    repl("--lang tac", ":ast add $0, 1, 2\n").stderr_eq("").stdout_eq(snapbox::str![[r#"
program
  table
  code
    instruction add $0, 1, 2

"#]]);
}

#[test]
fn load_restores_what_save_wrote() {
    let folder = Folder::with(&[("s.c", "my own program")]);
    let session = "int n;\nread(n);\n41\nint get() { return n; }\nfloat n;\nn = 0.5\nwrong;
        int z; z = 3; z = 1 / (z - z);
        int k; for (;;) k = 7;
        /*\n// ==== tacvm entry ====\n*/ int last;
        :save s.c\n";
    let run = folder.tacvm("repl --max-steps 1000").stdin(session).assert().success();
    run.stderr_eq(
        "...
s.c: note: the old file is kept as s.c.bak
",
    );
    assert_eq!(folder.read("s.c.bak"), "my own program");

    let state = "get()\nn\nz\nk\nlast\n";
    for (words, loading) in [("repl s.c", ""), ("repl", ":load s.c\n")] {
        let run = folder.tacvm(words).stdin(format!("{loading}{state}:save again.c\n")).assert();
        run.stdout_eq("41 : int\n0.5 : float\n3 : int\n7 : int\n0 : int\n");
        assert!(folder.read("again.c").starts_with(&folder.read("s.c")));
    }
}

#[test]
fn a_tac_session_is_saved_too() {
    let folder = Folder::with(&[]);
    let session =
        "int x = 4\nsquare: mul $0, #0, #0\nreturn $0\nparam x\ncall square, 1\n:save s.tac\n";
    folder.tacvm("repl --lang tac").stdin(session).assert().success().stderr_eq("");
    folder.tacvm("repl s.tac").stdin("pop $1\n$1\n").assert().stdout_eq("16 : int\n");
}

#[test]
fn tac_shows_its_stack_its_heap_and_its_instructions() {
    let input = ":stack\npush 7\npush 2.5\n:stack\nmema $0, 2\nmov $0[1], 9\n:heap\n:help mema\n:help nope\n";
    repl("--lang tac", input)
        .stderr_eq("[..]error: there is no help on `nope`; `:help` lists the commands\n")
        .stdout_eq(snapbox::str![[r#"
The stack is empty.
0x55555556  #1   2.5
0x55555555  #0   7
0xaaaaaaaa  ['/0', 9]
mema d, a
  allocates a block of a cells on the heap. d = its address, or 0 if there is no room
  (d is a variable, #n or $n; a and b are any operand; t is a label or an address)

"#]]);
}

#[test]
fn in_ifjcode_a_new_label_replaces_the_old_one_everywhere() {
    let input = "LABEL f\nWRITE int@1\nRETURN\nLABEL g\nCALL f\nRETURN\nLABEL f\nWRITE int@2\nRETURN\nCALL g\n";
    repl("--lang ifjcode", input).stderr_eq("").stdout_eq("2");
}
