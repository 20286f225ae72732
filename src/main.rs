//! The `mrac` command.

fn main() -> std::process::ExitCode {
    mrac::run_command_line()
}
