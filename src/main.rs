fn main() -> std::process::ExitCode {
    betascope::main()
}
