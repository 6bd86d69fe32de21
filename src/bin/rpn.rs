//! The calculator, with a prompt.

fn main() -> std::process::ExitCode {
    rrdgraph_calc::rpn()
}
