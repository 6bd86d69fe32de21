//! Links the programs so that they start quickly.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let setting = |name| env::var(name).unwrap_or_default();
    let is_static = setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if setting("TARGET").ends_with("-linux-gnu") && !is_static {
        // At a fixed address, the loader need not patch ten thousand pointers.
        println!("cargo::rustc-link-arg-bins=-no-pie");
        // With its own unwinder, a program need not load libgcc_s.
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-lgcc_eh,--no-whole-archive");
    }
}
