//! The views.

use serde_json::{Value, json};

use crate::Folder;

const AWKWARD: &str = r#"int main() { write("\"q\" \\ <&> % _ $ {}"); }"#;

fn emit(program: &str, words: &str) -> String {
    let run =
        Folder::with(&[("a.c", program)]).tacvm(&format!("emit {words} a.c")).output().unwrap();
    String::from_utf8(run.stdout).unwrap()
}

fn emit_json(program: &str, view: &str) -> Value {
    serde_json::from_str(&emit(program, &format!("{view} --format json"))).unwrap()
}

#[test]
fn a_string_stays_text_in_every_format() {
    assert_eq!(emit_json(AWKWARD, "tokens")[7]["text"], r#""\"q\" \\ <&> % _ $ {}""#);
    assert_eq!(
        emit_json(AWKWARD, "ast")["children"][0]["children"][0]["children"][0]["value"],
        r#""q" \ <&> % _ $ {}"#
    );
    for (views, expected) in [
        (&["tokens", "ast", "ir"][..], r#""\"q\" \\ <&> % _ $ {}""#),
        (&["ast --format dot", "cfg"], r#"\"\\\"q\\\" \\\\ <&amp;> % _ $ {}\""#),
        (&["ast --format svg", "cfg --format svg"], r#""\"q\" \\ &lt;&amp;&gt; % _ $ {}""#),
        (&["ast --format latex"], r"\textbackslash{}\textbackslash{}\ <{}\&>{}\ \%\ \_\ \$\ \{\}"),
    ] {
        for view in views {
            assert!(emit(AWKWARD, view).contains(expected), "{}", emit(AWKWARD, view));
        }
    }
}

#[test]
fn a_rejected_program_still_shows_what_parsed() {
    let folder = Folder::with(&[("a.c", "float f;\nint main() { f = * ; f = 1; }")]);
    folder.tacvm("emit ast a.c").assert().code(65).stdout_eq(
        "program\n  declare f : float\n  function main : int\n    error f = * ;\n    assign : float\n      variable f : float\n      \
         convert : float\n        constant 1 : int\n",
    );
    folder.tacvm("emit symbols a.c").assert().code(65).stdout_eq("name [..]\nf [..]\nmain [..]\n");
    folder.tacvm("emit ir a.c").assert().code(65).stdout_eq("");
}

#[test]
fn symbols_have_their_tac_names() {
    let symbols =
        emit_json("int add(int n) {\n  float x;\n  return n;\n}\nint main() {}", "symbols");
    let first = json!({
        "name": "add", "type": "int", "scope": "global", "depth": 0, "line": 1, "column": 5,
        "kind": "function", "parameters": 1, "tac_name": "add_", "uses": [],
        "signature": "int add(int n)",
        "extent": { "line": 1, "column": 5, "end_line": 1, "end_column": 8 }
    });
    assert_eq!(symbols[0], first);
    assert_eq!(
        (&symbols[1]["tac_name"], &symbols[2]["tac_name"], &symbols[2]["scope"]),
        (&json!("#0"), &json!("$1"), &json!("add"))
    );
}

#[test]
fn the_output_name_picks_the_format() {
    let folder = Folder::with(&[("a.c", AWKWARD)]);
    folder.tacvm("emit ast a.c -o tree.SVG").assert().success().stdout_eq("");
    assert!(std::fs::read_to_string(folder.path("tree.SVG")).unwrap().starts_with("<svg"));
    folder
        .tacvm("emit ir a.c -o code.svg")
        .assert()
        .code(2)
        .stderr_eq("tacvm: error: the view ir has no format svg; it has text, json\n");
}

#[test]
fn tac_has_every_view() {
    let folder = Folder::with(&[(
        "a.tac",
        ".table\nint n\n.code\nf: return\nmain: call f\nbrz main, n\nprint 1\n",
    )]);
    folder
        .tacvm("emit tokens a.tac")
        .assert()
        .stdout_eq("line [..]\n1 [..] keyword  .table\n...\n");
    folder
        .tacvm("emit ast a.tac")
        .assert()
        .stdout_eq("program\n  table\n    declare n : int\n  code\n    label f\n...\n");
    folder.tacvm("emit symbols a.tac").assert().stdout_eq("name [..]\nn [..]\nf [..]\nmain [..]\n");
    folder.tacvm("emit cfg a.tac").assert().stdout_eq(
        "...\n    label=\"f\";\n...\n    b1 -> b3;\n    b1 -> b1 [label=taken[..]\n...\n",
    );
}

const TWO_FUNCTIONS: &str = "int twice(int n) {
    if (n > 9) return twice(n - 9);
    return n * (1 + 1);
}
int main() {
    int n;
    read(n);
    return twice(n) + (2 + 3);
}
";

#[test]
fn a_view_of_code_can_be_narrowed_to_one_function() {
    let tac = ".code\ntwice: mov $0, 1\nadd $0, $0, $0\nreturn $0\nmain: mov $1, 2\ncall twice\n";
    let folder = Folder::with(&[("p.c", TWO_FUNCTIONS), ("p.tac", tac)]);
    let mut views = vec!["ir", "cfg", "cfg --format svg", "passes", "passes --format json"];
    if folder.tacvm("emit asm p.c").output().unwrap().status.success() {
        views.push("asm");
    }
    for view in views {
        for (file, own, other) in [("p.c", "twice", "main"), ("p.tac", "$0", "$1")] {
            let run =
                folder.tacvm(&format!("emit {view} {file} --function twice")).output().unwrap();
            let text = String::from_utf8(run.stdout).unwrap();
            assert!(text.contains(own) && !text.contains(other), "{view} {file}: {text}");
        }
    }
}

#[test]
fn a_function_that_cannot_be_shown_is_wrong_usage() {
    let folder = Folder::with(&[("p.c", TWO_FUNCTIONS)]);
    for view in ["ir", "passes"] {
        let run = folder.tacvm(&format!("emit {view} p.c --function twcie")).assert().code(2);
        run.stdout_eq("").stderr_eq("error: there is no function `twcie`\n...\n[..]`twice`?\n...");
    }
    folder.tacvm("emit ast p.c --function twice").assert().code(2).stdout_eq("");
}

#[test]
fn the_blocks_of_a_graph_show_their_source_lines() {
    let folder = Folder::with(&[("p.c", TWO_FUNCTIONS)]);
    for (format, line) in [("dot", "; 2: if (n > 9) return"), ("svg", "; 2: if (n &gt; 9) return")]
    {
        let run = folder.tacvm(&format!("emit cfg p.c --format {format}")).output().unwrap();
        assert!(String::from_utf8(run.stdout).unwrap().contains(line), "{format}");
    }
}

#[test]
fn main_stands_for_a_main_body_of_any_name() {
    let module = "module m; var i: integer; procedure p(); begin end p; begin i := 1 + 2 end m.";
    let folder = Folder::with(&[("p.mod", module)]);
    folder.tacvm("emit ir p.mod --function main").assert().stdout_eq("function m()\n...");
    folder.tacvm("emit passes p.mod --function main").assert().stdout_eq("== [..] in m ==\n...");
}
