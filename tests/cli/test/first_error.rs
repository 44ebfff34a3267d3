//! A stored case may list only the errors of a compiler that stops at its first syntax error.

use super::check;
use crate::Folder;

/// Each program has an unknown name on line 2, syntax errors on 3 and 4, and a lexical error on 5.
const PORYGON: &str = "void main() {\nwrite(x);\nint a = ;\nint b = ;\nint c = @;\n}\n";
const FORTRS: &str = "BEGINPROG Test\nPRINT(x)\na :=\nb :=\nc := @\nENDPROG\n";
const IFJ22: &str = "<?php declare(strict_types=1);\nx();\n$a = ;\n$b = ;\n$c = @;\n";

fn assert_verdicts(name: &str, program: &str, status: u8, passing: &[&str], failing: &[&str]) {
    let folder = Folder::with(&[(name, program)]);
    let expectations = |lines: &str| {
        let errors: String = lines.split(',').map(|line| format!("error {line}\n")).collect();
        format!("exit {status}\n{errors}")
    };
    for lines in passing {
        folder.write("a.expect", expectations(lines));
        check(&folder, "test .", 0, &["1 passed"]);
        check(&folder, "test --bless .", 0, &["1 passed"]);
        assert_eq!(folder.read("a.expect"), expectations(lines));
    }
    for lines in failing {
        folder.write("a.expect", expectations(lines));
        check(&folder, "test .", 1, &["the errors are on lines [2, 3, 4, 5]"]);
    }
}

#[test]
fn the_first_error_is_enough() {
    assert_verdicts("a.fs", FORTRS, 65, &["2,3,4,5", "3", ""], &["2", "4", "3,4", "1"]);
    assert_verdicts("a.php", IFJ22, 2, &["2,3,4,5", "3", ""], &["2", "5", "3,5"]);
}

#[test]
fn porygon_lists_its_lexical_errors_too() {
    assert_verdicts("a.prg", PORYGON, 65, &["2,3,4,5", "3,5"], &["3", "4,5", ""]);
}

#[test]
fn cipl_lists_them_all() {
    let program = "int main() { int a;\nwrite(x);\na = ;\na = ;\na = @;\n}\n";
    assert_verdicts("a.c", program, 65, &["2,3,4,5"], &["3", "3,5", ""]);
}

#[test]
fn porygon_may_list_one_other_line_after_a_lexical_error() {
    let program = "void main() {\nint a = 1;@\nint b = ;\nint c = ;\nint d = ;\nwrite(a);\n}\n";
    assert_verdicts("a.prg", program, 65, &["2,3,4,5", "2", "2,6"], &["1,2", "6", "2,6,7"]);
    let only_lexical = "void main() {\nint a = 1;@\nwrite(b);\nwrite(c);\nwrite(d);\n}\n";
    assert_verdicts("a.prg", only_lexical, 65, &["2,6"], &["1,2", "2,6,7"]);
    assert_verdicts("a.prg", "void main() {\nint a = ';\n}\n", 65, &["2", "2,3"], &[]);
}
