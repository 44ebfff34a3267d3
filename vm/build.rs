//! Enables tail-call dispatch where LLVM turns a call in tail position into a jump.
//! Elsewhere each handler returns to a loop, which is slower but needs no stack. The feature
//! `portable-dispatch` chooses the loop on any target.
//!
//! Enables the native tier where it is wanted and Cranelift has a back end.

use std::env;

fn main() {
    let is_optimised = matches!(setting("OPT_LEVEL").as_str(), "2" | "3");
    let has_enough_argument_registers =
        matches!(setting("CARGO_CFG_TARGET_ARCH").as_str(), "x86_64" | "aarch64")
            && setting("CARGO_CFG_TARGET_FAMILY") == "unix";
    let wants_the_loop = env::var_os("CARGO_FEATURE_PORTABLE_DISPATCH").is_some();

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(tail_calls)");
    if is_optimised && has_enough_argument_registers && !wants_the_loop {
        println!("cargo::rustc-cfg=tail_calls");
    }

    let wants_native_code = env::var_os("CARGO_FEATURE_JIT").is_some();
    let has_back_end = matches!(setting("CARGO_CFG_TARGET_ARCH").as_str(), "x86_64" | "aarch64");
    let is_usual = setting("CARGO_CFG_TARGET_POINTER_WIDTH") == "64"
        && setting("CARGO_CFG_TARGET_ENDIAN") == "little";
    println!("cargo::rustc-check-cfg=cfg(native_tier)");
    if wants_native_code && has_back_end && is_usual {
        println!("cargo::rustc-cfg=native_tier");
    }
}

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}
