//! The command line.

fn main() -> std::process::ExitCode {
    wirecheck::main()
}
