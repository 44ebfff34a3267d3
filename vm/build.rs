//! Enables tail-call dispatch where LLVM turns a call in tail position into a jump.
//! Elsewhere each handler returns to a loop, which is slower but needs no stack.

use std::env;

fn main() {
    let setting = |name: &str| env::var(name).unwrap_or_default();
    let optimised = matches!(&*setting("OPT_LEVEL"), "2" | "3");
    let enough_argument_registers =
        matches!(&*setting("CARGO_CFG_TARGET_ARCH"), "x86_64" | "aarch64")
            && setting("CARGO_CFG_TARGET_FAMILY") == "unix";

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(tail_calls)");
    if optimised && enough_argument_registers {
        println!("cargo::rustc-cfg=tail_calls");
    }
}
