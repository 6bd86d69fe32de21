fn main() -> std::process::ExitCode {
    rrdgraph::calc::rpnl()
}
