fn main() -> std::process::ExitCode {
    rrdgraph_calc::rpn()
}
