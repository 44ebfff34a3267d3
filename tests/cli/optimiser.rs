//! What each pass does to the code that `emit ir` shows. That the program's meaning stays is the
//! business of the property tests.

use crate::Folder;

/// The listing of the function `f`.
fn listing(program: &str, flags: &str) -> String {
    let folder = Folder::with(&[("a.c", &format!("{program} int main() {{ return 0; }}"))]);
    let run = folder.tacvm(&format!("emit ir a.c {flags}")).assert().success();
    let all = String::from_utf8(run.get_output().stdout.clone()).unwrap();
    all.split("\n\n").find(|function| function.starts_with("function f(")).unwrap().to_owned()
}

#[test]
fn each_pass_removes_what_it_should() {
    for (program, needless) in [
        ("int f() { int x; x = 6; return x * 7; }", "mul"),
        ("int f(int a) { int b; b = a; return b + 1; }", "b = a"),
        ("int f(int a) { int unused; unused = a * a; return a; }", "mul"),
        ("int f(int a) { if (1 < 2) return a; return -a; }", "neg"),
        ("int half(int n) { return n / 2; } int f(int a) { for (; a; ) a = half(a); }", "call"),
        ("int f(int a, int b) { return a - a / b * b; }", "div"),
        ("int f(int n) { for (; n > 0; n = n - 1) write(n); return 0; }", "    jump"),
        ("int f(int list l) { int n; for (; l; l = !l) n = n + ?l; return n; }", "release"),
        ("int list f(int n) { return n : n : NIL; }", "box"),
    ] {
        assert!(listing(program, "--no-opt").contains(needless), "{program}");
        assert!(!listing(program, "").contains(needless), "{}", listing(program, ""));
    }
}

#[test]
fn what_can_fault_stays_though_unused() {
    let program = "int f(int a, int list l) { int unused; unused = 1 / a; unused = ?l; return 0; }";
    assert!(["div", "head"].iter().all(|op| listing(program, "").contains(op)));
}

#[test]
fn a_trace_shows_inlined_calls() {
    let program = "int ratio(int a, int b) { return a / b; }\n\
                   int twice(int a) { return 2 * ratio(6, a); }\n\
                   int main() { int i; for (i = 1; 1; i = i - 1) writeln(twice(i)); }";
    Folder::with(&[("a.c", program)]).tacvm("a.c").assert().code(70).stdout_eq("12\n").stderr_eq(
        "...\n[..] in ratio at a.c:1:36\n[..] in twice at a.c:2:31\n[..] in main at a.c:3:55\n...",
    );
}

#[test]
fn tac_is_checked_only_where_a_type_is_unknown() {
    let folder = Folder::with(&[("a.tac", ".code\nadd $0, $0, 2\npop $1\nadd $2, $1, $0\n")]);
    folder.tacvm("emit ir a.tac").assert().stdout_eq(
        "    $0 = add.int $0, 2\n    checked pop $1\n    checked add $2, $1, $0\n    halt\n",
    );
}

#[test]
fn a_walk_along_a_list_that_is_kept_counts_nothing() {
    let walk = "int list l; int list rest; l = n : NIL;
                for (rest = l; rest; rest = !rest) write(?rest);";
    let kept = listing(&format!("int list f(int n) {{ {walk} return l; }}"), "");
    assert!(["retain", "release", "take_tail"].iter().all(|op| !kept.contains(op)), "{kept}");
    // Here the walk is the list's last use, so it frees the cells as it goes.
    let dropped = listing(&format!("int f(int n) {{ {walk} return 0; }}"), "");
    assert!(dropped.contains("take_tail"), "{dropped}");
}

#[test]
fn only_the_list_that_is_changed_in_place_gets_a_box() {
    let program = "int drain(int list l) { %l; if (l) drain(l); return 0; }
        int f(int n) { int list l; l = n : NIL; write(?l); l = 2 : n : NIL; drain(l); return ?l; }";
    assert_eq!(listing(program, "").matches("= box").count(), 1);
}
