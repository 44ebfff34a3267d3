//! What is proved of parameters and results, and above all what must not be.

use crate::formats::tac::statement::Opcode;
use crate::formats::tac::{Input, load};
use crate::ir::Tag::{self, Char, Float, Int};

/// What is proved of the operand of each `print`. In `code`, a `;` ends a line.
fn printed(code: &str) -> Vec<Option<Tag>> {
    let text = format!(".code\n{}\n", code.replace("; ", "\n"));
    let input = Input { bytes: text.as_bytes(), text: &text, base: 0, had_byte_order_mark: false };
    let mut loaded = load(input, &mut |_| {});
    loaded.image.infer_types(loaded.entry);
    let unit = loaded.image.tac().unwrap();
    let mut tags = Vec::new();
    for (pc, statement) in unit.statements.iter().enumerate() {
        if statement.opcode == Opcode::Print {
            tags.push(unit.proved_tag(pc, 0));
        }
    }
    tags
}

#[test]
fn parameters_and_results_have_the_types_that_were_pushed() {
    let code = "f:; print #0; print #1; add $0, #1, #1; return $0; \
        main:; push 'a'; param 1; param 2.0; call f, 2; pop $0; print $0; pop $0; print $0";
    assert_eq!(printed(code), [Some(Int), Some(Float), Some(Float), Some(Char)]);
}

#[test]
fn a_recursive_result_is_known() {
    let code = "f:; brz end, #0; sub $0, #0, 1; param $0; call f, 1; pop $1; print $1; return $1; \
        end:; return 1.0; main:; param 3; call f, 1";
    assert_eq!(printed(code), [Some(Float)]);
}

#[test]
fn calls_that_disagree_prove_nothing() {
    let code = "f:; print #0; return #0; \
        main:; param 1; call f, 1; pop $0; print $0; param 1.0; call f, 1";
    assert_eq!(printed(code), [None, None]);
    let fewer = "f:; print #0; print #1; return; \
        main:; param 1; param 1; call f, 2; param 1; call f, 1";
    assert_eq!(printed(fewer), [Some(Int), None]);
}

#[test]
fn results_that_are_never_popped_hide_only_what_is_under_them() {
    let code = "g:; return 1.0; \
        f:; push 'a'; again:; call g, 0; brnz again, #0; print #0; print #2; \
        pop $0; print $0; pop $0; print $0; print #0; pop $0; print #0; return; \
        main:; param 1; call f, 1";
    assert_eq!(printed(code), [Some(Int), None, Some(Float), None, Some(Int), None]);
}

#[test]
fn a_result_that_may_be_missing_is_unknown() {
    let code = "f:; brz none, #0; return 1; none:; return; \
        main:; push 1.0; param 0; call f, 1; pop $0; print $0";
    assert_eq!(printed(code), [None]);
}

#[test]
fn a_pop_below_the_frame_unsettles_every_caller() {
    let code = "g:; pop $0; pop $0; push 1.0; push 1.0; return 'a'; \
        f:; call g, 0; pop $0; print $0; print #0; return; \
        main:; push 1; param 1; call f, 1; pop $0; print $0";
    assert_eq!(printed(code), [Some(Char), None, None]);
}

#[test]
fn arguments_from_below_the_frame_unsettle_the_caller() {
    let code = "g:; return 1.0; f:; call g, 1; return; main:; push 1; call f, 0; pop $0; print $0";
    assert_eq!(printed(code), [None]);
}

#[test]
fn a_parameter_changes_its_type_only_by_being_popped() {
    let code = "f:; mov #0, 1.5; mov $0, &#0; mov *$0, 'a'; print #0; \
        pop $1; print #0; push 1.0; print #0; return; main:; param 1; call f, 1";
    assert_eq!(printed(code), [Some(Int), None, Some(Float)]);
}

#[test]
fn falling_into_a_routine_counts_as_a_way_in() {
    let code = "f:; nop; g:; print #0; return; main:; param 1.0; call f, 1; param 1; call g, 1";
    assert_eq!(printed(code), [None]);
}

#[test]
fn a_computed_call_leaves_the_stack_unknown() {
    let code = "f:; print #0; return; \
        main:; param 1; call f, 1; mov $0, f; param 1.0; call $0, 1; push 1; pop $1; print $1";
    assert_eq!(printed(code), [None, None]);
}
