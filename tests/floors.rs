//! Inside each crate, a top-level module uses only those before it in the list.
//! `docs/architecture.md` says what each of these floors is for.

use std::collections::BTreeSet;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

const MACHINE_FLOORS: &[&str] =
    &["groups", "token", "ir", "passes", "runtime", "image", "formats", "machine"];

const COMPILER_FLOORS: &[&str] = &[
    "status",
    "stack",
    "text",
    "syntax",
    "tree",
    "check",
    "languages",
    "warn",
    "lower",
    "compile",
    "run",
    "tools",
    "cli",
];

/// Floors that must not use an earlier one either.
const KEPT_APART: &[(&str, &str)] = &[
    ("tree", "syntax"),
    ("lower", "syntax"),
    ("lower", "languages"),
    ("lower", "status"),
    ("warn", "syntax"),
    ("lower", "warn"),
];

#[test]
fn the_floors_of_the_machine_go_one_way() {
    assert_one_way("vm/src", MACHINE_FLOORS);
}

#[test]
fn the_floors_of_the_compiler_go_one_way() {
    assert_one_way("src", COMPILER_FLOORS);
}

#[test]
fn every_way_to_name_a_floor_is_seen() {
    let code = "use crate::{a::X, b::{Y, Z}}; // crate::comment
        fn f() { m!(crate::c::g()); super::sibling(); super::super::d::h(); }
        mod inner { use super::super::*; use super::super::super::e; }";
    let names = names_at_root(code.parse().unwrap(), 2);
    assert_eq!(Vec::from_iter(names), ["a", "b", "c", "d", "e"]);
}

fn assert_one_way(folder: &str, floors: &[&str]) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut breaches = Vec::new();
    for entry in walkdir::WalkDir::new(&root).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        let file = path.strip_prefix(&root).unwrap();
        let modules = module_path(file);
        if modules.is_empty() {
            continue;
        }
        let floor = modules[0].as_str();
        let Some(level) = floors.iter().position(|known| *known == floor) else {
            breaches.push(format!("{} is on no floor", file.display()));
            continue;
        };
        let code = std::fs::read_to_string(&path).unwrap();
        for name in names_at_root(code.parse().unwrap(), modules.len()) {
            // A name that the root re-exports would hide its floor, so it is a breach too.
            let is_below = floors[..=level].contains(&name.as_str());
            if !is_below || KEPT_APART.contains(&(floor, name.as_str())) {
                breaches.push(format!("{} uses `{name}`", file.display()));
            }
        }
    }
    assert!(breaches.is_empty(), "in {folder}:\n{}", breaches.join("\n"));
}

/// The modules that lead to a file. There are none for a crate's root, or for what is not Rust.
fn module_path(file: &Path) -> Vec<String> {
    if file.extension().is_none_or(|extension| extension != "rs") {
        return Vec::new();
    }
    let mut modules = Vec::new();
    for part in &file.with_extension("") {
        modules.push(part.to_string_lossy().into_owned());
    }
    if modules == ["lib"] || modules == ["main"] || modules[modules.len() - 1] == "mod" {
        modules.pop();
    }
    modules
}

/// The names that code `depth` modules down takes from the root of its crate.
fn names_at_root(code: TokenStream, depth: usize) -> BTreeSet<String> {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let mut names = BTreeSet::new();
    let mut supers_in_a_row = 0;
    for (position, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            let is_module = position >= 2 && is_word(&tokens[position - 2], "mod");
            names.extend(names_at_root(group.stream(), depth + usize::from(is_module)));
        }
        if is_word(token, "super") {
            supers_in_a_row += 1;
        } else if !is_sign(token, ':') {
            supers_in_a_row = 0;
        }
        let is_root =
            is_word(token, "crate") || (is_word(token, "super") && supers_in_a_row == depth);
        if is_root
            && let [colon, _, next, ..] = &tokens[position + 1..]
            && is_sign(colon, ':')
        {
            names.extend(first_names(next));
        }
    }
    names
}

/// `a` for `a`, and `a` and `b` for `{a::X, b}`.
fn first_names(token: &TokenTree) -> Vec<String> {
    let TokenTree::Group(group) = token else {
        return vec![token.to_string()];
    };
    let mut names = Vec::new();
    let mut is_first = true;
    for inner in group.stream() {
        if is_first {
            names.push(inner.to_string());
        }
        is_first = is_sign(&inner, ',');
    }
    names
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}
