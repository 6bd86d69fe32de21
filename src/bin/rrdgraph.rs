//! The program. Under glibc it has a quicker start than Rust's own.

#![cfg_attr(all(target_os = "linux", target_env = "gnu"), no_main)]

#[global_allocator]
static ALLOCATOR: rrdgraph_system::heap::Allocator = rrdgraph_system::heap::Allocator;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
// SAFETY: under `no_main`, nothing else has this name.
#[unsafe(no_mangle)]
extern "C" fn main() -> std::ffi::c_int {
    rrdgraph_cli::glibc::start(rrdgraph_cli::main)
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn main() -> std::process::ExitCode {
    rrdgraph_cli::main()
}
