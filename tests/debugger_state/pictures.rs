//! What the state holds, in each language.

use serde_json::json;
use tacvm::Language;

use super::{Session, items, sketch};

const LISTS: &str = "int list none;
int main() {
    int list a; int list b; int list c;
    a = 1 : 2 : NIL;
    b = a;
    c = 0 : a;
    writeln(?c);
    %b;
    return ?none;
}";

#[test]
fn the_whole_form() {
    let program = "int main() {\n  int list l;\n  l = 7 : NIL;\n  write(10);\n  return 4;\n}";
    let mut session = Session::started(Language::Cipl, program, "");
    let state = session.after("break 5; continue");
    let id = state["heap"][0]["id"].as_u64().unwrap();
    let list = state["calls"][0]["variables"][0]["list"].as_u64().unwrap();
    let target = json!({"id": id, "field": 0});
    let expected = json!({
        "status": "paused", "exit_status": null, "steps": state["steps"].as_u64().unwrap(),
        "can_go_back": true, "output_length": 2,
        "breakpoints": [{"number": 1, "line": 5}],
        "calls": [{
            "function": "main",
            "extent": {"line": 5, "column": 3, "end_line": 5, "end_column": 12},
            "variables": [
                {"name": "l", "type": "int list", "text": "[7]", "target": target, "list": list},
            ],
            "omitted": 0,
        }],
        "omitted_calls": 0,
        "areas": [],
        "heap": [{"id": id, "kind": "cell", "omitted": 0, "fields": [
            {"name": "value", "type": "int", "text": "7", "target": null, "list": null},
            {"name": "rest", "type": "int list", "text": "NIL", "target": null, "list": null},
        ]}],
        "is_heap_cut": false,
    });
    assert_eq!(state, expected);

    let state = session.after("delete 1; continue");
    assert_eq!((&state["status"], &state["exit_status"]), (&json!("ended"), &json!(4)));
    assert_eq!((&state["calls"], &state["breakpoints"]), (&json!([]), &json!([])));
}

#[test]
fn lists_share_cells_and_change_under_both_names() {
    let mut session = Session::started(Language::Cipl, LISTS, "");
    let before = session.after("until 8");
    let expected = "\
main:8 | a = [1, 2] -> @0.0 | b = [1, 2] -> @0.0 | c = [0, 1, 2] -> @1.0
globals | none = NIL
@0 cell | value = 1 | rest = [2] -> @2.0
@1 cell | value = 0 | rest = [1, 2] -> @0.0
@2 cell | value = 2 | rest = NIL";
    assert_eq!(sketch(&before), expected);
    let variables = &before["calls"][0]["variables"];
    assert_eq!(variables[0]["list"], variables[1]["list"]);
    assert_ne!(variables[0]["list"], variables[2]["list"]);

    let after = session.after("next");
    let first_line = "main:9 | a = [2] -> @0.0 | b = [2] -> @0.0 | c = [0, 1, 2] -> @1.0\n";
    assert!(sketch(&after).starts_with(first_line));
    assert_eq!(after["heap"][0]["id"], before["heap"][2]["id"]);
    assert_eq!(session.after("back"), before);
}

#[test]
fn a_fault_keeps_the_calls() {
    let mut session = Session::started(Language::Cipl, LISTS, "");
    let last_line = session.after("until 9");
    let fault = session.after("continue");
    assert_eq!((&fault["status"], &fault["exit_status"]), (&json!("faulted"), &json!(70)));
    assert_eq!(sketch(&fault), sketch(&last_line));
    assert_eq!(session.after("back"), last_line);
}

#[test]
fn the_output_length_follows_the_step_and_leaves_out_notes() {
    let program = ".IFJcode22\nWRITE string@ab\nDPRINT string@note\nWRITE int@123\n";
    let mut session = Session::started(Language::Ifjcode, program, "");
    assert_eq!(session.after("continue")["output_length"], 5);
    assert_eq!(session.after("back")["output_length"], 2);
    assert_eq!(session.after("reverse-continue")["output_length"], 0);
    assert_eq!(session.after("continue")["output_length"], 5);
    assert_eq!(session.keyboard.output, b"ab123");
}

#[test]
fn a_row_passed_by_reference_is_one_object() {
    let program = "module m;
var grid: integer[2][2];
procedure fill(row: integer[]);
begin
  row[1] := 7;
  WriteLn()
end fill;
begin
  fill(grid[1])
end m.";
    let expected = "\
fill:6 | row = [0, 7] -> @0.0
m:9
globals | grid = [[0, 0], [0, 7]] -> @1.0
@0 array | [0] = 0 | [1] = 7
@1 array | [0] = [0, 0] -> @2.0 | [1] = [0, 7] -> @0.0
@2 array | [0] = 0 | [1] = 0";
    for language in [Language::Snupl, Language::Snupl2] {
        let state = Session::started(language, program, "").after("break 6; continue");
        assert_eq!(sketch(&state), expected);
    }
}

#[test]
fn an_array_of_longints_has_a_field_for_each() {
    let program = "module m;\nvar a: longint[2];\nbegin\na[1] := 5000000000L;\nWriteLn()\nend m.";
    let state = Session::started(Language::Snupl2, program, "").after("until 5");
    assert!(sketch(&state).ends_with("@0 array | [0] = 0 | [1] = 5000000000"));
    assert_eq!(state["heap"][0]["omitted"], 0);
}

#[test]
fn a_table_is_an_array_of_named_columns() {
    let program = r#"table int t[] = |("x", "y") : (1, 2), (3, 4)|;
void main() {
    string names[] = ["a", "b"];
    write(names);
}"#;
    let state = Session::started(Language::Porygon, program, "").after("break 4; continue");
    let expected = r#"main:4 | names = ["a", "b"] -> @0.0
globals | t = |"x": [1, 2], "y": [3, 4]| -> @1.0
@0 array | [0] = "a" | [1] = "b"
@1 array | ["x"] = [1, 2] -> @2.0 | ["y"] = [3, 4] -> @3.0
@2 array | [0] = 1 | [1] = 2
@3 array | [0] = 3 | [1] = 4"#;
    assert_eq!(sketch(&state), expected);
}

#[test]
fn fortrs_has_only_globals() {
    let mut session =
        Session::started(Language::Fortrs, include_str!("../../examples/root.fs"), "9");
    assert_eq!(
        sketch(&session.after("next 3")),
        "Root:6\nglobals | n = 9 | estimate = 9 | next = 5"
    );
    assert_eq!(sketch(&session.after("continue")), "globals | n = 9 | estimate = 3 | next = 3");
}

#[test]
fn an_ifj22_variable_may_be_unset() {
    let program = "<?php\ndeclare(strict_types=1);
function f(string $s): int {
    $n = 1;
    return $n;
}
$text = \"hi\";
$result = f($text);";
    let state = Session::started(Language::Ifj22, program, "").after("break 4; continue");
    let expected = "f:4 | $s = \"hi\" | $n = unset\n{main}:8 | $text = \"hi\" | $result = unset";
    assert_eq!(sketch(&state), expected);
    let variables = &state["calls"][0]["variables"];
    assert_eq!((&variables[0]["type"], &variables[1]["type"]), (&json!("string"), &json!(null)));
}

#[test]
fn tac_pointers_go_to_cells_of_blocks_and_arrays() {
    let program = ".table
int row[] = {5, 6}
char message[] = \"a\"
.code
look:
    nop
    return
main:
    mema $0, 2
    mov *$0, $0
    add $1, $0, 1
    mema $2, 1
    memf $2
    mov $3, &row
    add $3, $3, 1
    param $0
    call look, 1";
    let state = Session::started(Language::Tac, program, "").after("break look; continue");
    let expected = "\
look:6 | #0 = 0xaaaaaaaa -> @0.0
main:17 | $0 = 0xaaaaaaaa -> @0.0 | $1 = 0xaaaaaaab -> @0.1 | $2 = 0xaaaaaaac (dangling) \
| $3 = 0x000001 -> @1.1
table | row = [5, 6] -> @1.0 | message = ['a', '\\0']
stack | 0x55555555 = 0xaaaaaaaa -> @0.0
@0 block | [0] = 0xaaaaaaaa -> @0.0 | [1] = '\\0'
@1 array | [0] = 5 | [1] = 6";
    assert_eq!(sketch(&state), expected);
}

#[test]
fn ifjcode_has_frames_and_a_data_stack() {
    let program = include_str!("../../examples/factorial.ifjcode");
    let state = Session::started(Language::Ifjcode, program, "4\n").after("break 20; c; c; c");
    let expected = "\
factorial:20
factorial:20
factorial:20
:7
GF | GF@result = no value
data stack | [2] = int@1 | [1] = int@1 | [0] = int@1
TF | TF@n = int@1
LF | LF@n = int@2
1 under LF | LF@n = int@3
2 under LF | LF@n = int@4";
    assert_eq!(sketch(&state), expected);
}

/// At each instruction, every arrow has its object, and `can_go_back` tells the truth.
#[test]
fn every_step_of_every_language_has_a_state() {
    let programs = [
        (Language::Cipl, LISTS),
        (Language::Cipl, include_str!("../../examples/average.cipl")),
        (Language::Porygon, include_str!("../../examples/rainfall.prg")),
        (Language::Snupl, include_str!("../../examples/pascal.mod")),
        (Language::Snupl2, include_str!("../../examples/pascal.mod")),
        (Language::Fortrs, include_str!("../../examples/root.fs")),
        (Language::Ifj22, include_str!("../../examples/words.php")),
        (Language::Tac, include_str!("../../examples/gcd.tac")),
        (Language::Ifjcode, include_str!("../../examples/factorial.ifjcode")),
    ];
    for (language, program) in programs {
        let mut session = Session::new(language, program, "2\n1\n0\n");
        assert_eq!(session.state()["steps"], 0);
        session.debugger.start(&mut session.keyboard);
        let first = session.state();
        assert_eq!(first["can_go_back"], false);
        assert!(session.execute("back").is_err());

        while session.execute("stepi").is_ok() {
            let state = session.state();
            assert_eq!(state["can_go_back"], true);
            assert!(sketch(&state).lines().count() >= items(&state["heap"]).len());
        }
        assert_eq!(session.after("reverse-continue"), first);
    }
}
