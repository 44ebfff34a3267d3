//! What an image tells of loaded code, whatever its format.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use tacvm_vm::tac::{self, Input};
use tacvm_vm::{Image, listing};

const PROGRAM: &str = ".table\nint v[2]\n.code\nf:\nreturn 1\nmain:\ncall f, 0\npop $0\n";

fn input(text: &str) -> Input<'_> {
    Input { bytes: text.as_bytes(), text, base: 0, had_byte_order_mark: false }
}

#[test]
fn loaded_code_has_labels_a_table_and_a_text() {
    let image = tac::load(input(PROGRAM), &mut |_| {}).image;
    assert!(image.is_loaded());
    assert_eq!(Vec::from_iter(image.loaded_names()), ["v", "f", "main"]);
    assert_eq!(image.table()[0].type_name(), "int[2]");
    assert_eq!(image.labels_at(1)[0].name, "main");
    assert!(image.labels_at(2).is_empty());
    assert_eq!(listing::statements_from(&image, 1), "main:\n    call f, 0\n    pop $0\n");
    assert_eq!(listing::tac_from(&image, 1), listing::statements_from(&image, 1));
}

#[test]
fn compiled_code_has_none_of_those() {
    let image = Image::default();
    assert!(!image.is_loaded());
    assert_eq!(image.loaded_names().count(), 0);
    assert_eq!(listing::statements_from(&image, 0), "");
}

/// The bounds are those that users of [`Image`] rely on, though it holds a trait object.
fn copy<T: Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe>(value: &T) -> T {
    value.clone()
}

#[test]
fn loading_into_a_copy_leaves_the_original_as_it_was() {
    let first = tac::load_entry(input("int x\n"), Image::default(), &mut |_| {}).image;
    let second = tac::load_entry(input("int y\n"), copy(&first), &mut |_| {}).image;
    assert_eq!(Vec::from_iter(first.loaded_names()), ["x"]);
    assert_eq!(Vec::from_iter(second.loaded_names()), ["x", "y"]);
}
