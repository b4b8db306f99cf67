fn main() -> std::process::ExitCode {
    nullcline::run(std::env::args_os())
}
