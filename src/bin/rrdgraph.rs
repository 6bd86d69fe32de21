fn main() -> std::process::ExitCode {
    rrdgraph::cli::main()
}
