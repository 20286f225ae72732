//! The `mrac` command.

// Checking and encoding make many small allocations, and take half the time with this allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    mrac::run_command_line()
}
