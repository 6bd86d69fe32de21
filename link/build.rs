//! Links the programs so that they start quickly. `docs/performance.md` says at what price.

use std::env;

/// Written by `link/order.py`.
const HOT_CODE: &str = "link/hot.ld";

fn main() {
    println!("cargo::rerun-if-changed={HOT_CODE}");
    let setting = |name| env::var(name).unwrap_or_default();
    // Other linkers, such as mold, read no scripts.
    let has_usual_linker =
        setting("RUSTC_LINKER").is_empty() && !setting("CARGO_ENCODED_RUSTFLAGS").contains("link");
    if !setting("TARGET").contains("-linux-gnu") || !has_usual_linker {
        return;
    }
    if setting("PROFILE") == "release" {
        let folder = setting("CARGO_MANIFEST_DIR");
        println!("cargo::rustc-link-arg-bin=rrdgraph=-T{folder}/{HOT_CODE}");
    }
    if !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static") {
        // At a fixed address, the loader need not patch ten thousand pointers.
        println!("cargo::rustc-link-arg-bins=-no-pie");
        // With its own unwinder, a program need not load libgcc_s.
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-lgcc_eh,--no-whole-archive");
    }
}
