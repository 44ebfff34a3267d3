//! The state stays small, however large the program's data is.

use tacvm::Language;

use super::{Session, items, pointee};

/// Two lists of `length` cells each.
fn two_lists(length: usize) -> serde_json::Value {
    let program = format!(
        "int main() {{
    int list a; int list b; int i;
    for (i = 0; i < {length}; i = i + 1) {{ a = 1 : a; b = 2 : b; }}
    return 0;
}}"
    );
    Session::started(Language::Cipl, &program, "").after("until 4")
}

#[test]
fn long_lists_share_the_objects_fairly() {
    let state = two_lists(100);
    assert_eq!((items(&state["heap"]).len(), &state["is_heap_cut"]), (200, &false.into()));
    let text = &state["calls"][0]["variables"][0]["text"];
    assert_eq!(text, "[1, 1, 1, 1, 1, 1, 1, 1, ... 92 more]");

    let state = two_lists(20_000);
    assert_eq!((items(&state["heap"]).len(), &state["is_heap_cut"]), (200, &true.into()));
    let mut slot = &state["calls"][0]["variables"][1];
    for _ in 0..100 {
        slot = &pointee(&state, slot)["fields"][1];
    }
    assert!(slot["target"].is_null());
    assert_eq!(slot["text"], format!("[{}...]", "2, ".repeat(16)));
}

#[test]
fn deep_calls_are_counted() {
    let program = "int f(int n) { return f(n + 1); }\nint main() { return f(1); }";
    let state = Session::started(Language::Cipl, program, "").after("continue");
    assert_eq!(state["status"], "faulted");
    assert_eq!(items(&state["calls"]).len(), 30);
    assert_eq!(state["calls"][0]["variables"][0]["text"], "1000000");
    assert_eq!(state["omitted_calls"], 1_000_001 - 30);
}

#[test]
fn large_blocks_and_stacks_are_cut() {
    let program = ".code
    mema $0, 1000000
    add $0, $0, 999999
again:
    push $0
    add $1, $1, 1
    slt $2, $1, 150
    brnz again, $2
    nop";
    let state = Session::started(Language::Tac, program, "").after("until 9");
    let stack = &state["areas"][0];
    assert_eq!((items(&stack["variables"]).len(), &stack["omitted"]), (100, &50.into()));
    assert_eq!(state["calls"][0]["omitted"], 53);
    assert_eq!(stack["variables"][0]["target"]["field"], 999_999);
    let block = pointee(&state, &stack["variables"][0]);
    assert_eq!((items(&block["fields"]).len(), &block["omitted"]), (32, &999_968.into()));
}

#[test]
fn a_long_text_is_cut() {
    let program = format!("void main() {{\nstring s = \"{}\";\nwrite(s);\n}}", "a".repeat(500));
    let state = Session::started(Language::Porygon, &program, "").after("until 3");
    let text = format!("\"{}\"... 460 more", "a".repeat(40));
    assert_eq!(state["calls"][0]["variables"][0]["text"], text);
}
