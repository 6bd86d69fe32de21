//! The calculator, on its arguments.

fn main() -> std::process::ExitCode {
    rrdgraph_calc::rpnl()
}
